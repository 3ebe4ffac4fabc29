"""A form in floating point, scaled by powers of two where HiGHS could not take it as it is.

HiGHS drops tiny entries, refuses huge ones, and reads large bounds and costs as infinite. Scaling
changes no basis, so a guess for the scaled form needs no translation back.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import chain, repeat
from operator import is_not
from typing import TYPE_CHECKING, Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from gmpy2 import sign

from certificates.rationals import Rational

from ..linalg.vectors import magnitude
from ..simplex.form import ComputationalForm, Matrix

if TYPE_CHECKING:
    from numpy.typing import NDArray

Floats = np.ndarray[Any, np.dtype[np.float64]]
Indices = np.ndarray[Any, np.dtype[np.integer[Any]]]

#: Entries in this range go to HiGHS unscaled; it does some scaling of its own.
_SMALLEST_ENTRY, _LARGEST_ENTRY = 1e-11, 1e12
#: So do bounds, and costs, if the largest of them is in this range.
_SMALLEST_PEAK, _LARGEST_PEAK = 1e-3, 1e15
_MANY = 500
#: Magnified costs and bounds are cut off at 2^this, which keeps HiGHS's own arithmetic sound.
LARGEST_BITS = 30


class FloatMatrix(NamedTuple):
    """A in compressed sparse rows (CSR), with variable j measured in units of 2^units[j]."""

    starts: NDArray[np.int32]
    indices: NDArray[np.int32]
    values: Floats
    units: Sequence[int]
    #: False if the values are just the entries, rounded. Otherwise some may even be cut off.
    is_scaled: bool = False


class FloatForm(NamedTuple):
    """The costs and bounds of every variable, logicals included."""

    matrix: FloatMatrix
    cost: Floats
    lower: Floats
    upper: Floats
    #: False if the entries and costs are those of the form, rounded.
    is_scaled: bool = True


_converted: WeakKeyDictionary[Matrix, FloatMatrix] = WeakKeyDictionary()


def float_matrix(matrix: Matrix) -> FloatMatrix:
    """Convert a matrix, once for all the forms that share it."""
    if matrix not in _converted:
        _converted[matrix] = _convert_matrix(matrix)
    return _converted[matrix]


def convert_extension(old: Matrix, new: Matrix) -> bool:
    """Whether `new` begins with the rows of `old`, and needs no scaling.

    If so, just the added rows are converted, and `float_matrix` has the result from then on.
    """
    if old.width > new.width or old.height > new.height:
        return False
    if any(a[1:3] != b[1:3] for a, b in zip(old.rows, new.rows, strict=False)):
        return False
    top, bottom = float_matrix(old), _convert_matrix(Matrix(new.rows[old.height :], new.width))
    if top.is_scaled or bottom.is_scaled:
        return False
    _converted[new] = FloatMatrix(
        np.concatenate([top.starts[:-1], bottom.starts + top.starts[-1]]),
        np.concatenate([top.indices, bottom.indices]),
        np.concatenate([top.values, bottom.values]),
        [0] * (new.width + new.height),
    )
    return True


def _convert_matrix(matrix: Matrix) -> FloatMatrix:
    rows, width = matrix.rows, matrix.width
    starts = np.cumsum([0] + [len(row.indices) for row in rows], dtype=np.int32)
    indices = np.fromiter(chain.from_iterable(row.indices for row in rows), np.int32)
    values = to_floats(list(chain.from_iterable(row.values for row in rows)))
    sizes = np.abs(values)
    if ((sizes > _SMALLEST_ENTRY) & (sizes < _LARGEST_ENTRY)).all():
        return FloatMatrix(starts, indices, values, [0] * (width + matrix.height))
    units = matrix.units
    values = to_floats(
        [
            times_power_of_two(value, units[j] - units[width + i])
            for i, row in enumerate(rows)
            for j, value in row.terms
        ]
    )
    values = np.clip(values, -_LARGEST_ENTRY, _LARGEST_ENTRY)
    return FloatMatrix(starts, indices, values, units, is_scaled=True)


def float_form(form: ComputationalForm) -> FloatForm:
    """Convert a form."""
    matrix = float_matrix(form.matrix)
    cost, shift = _scaled(form.cost, matrix.units)
    bounds = [*form.lower, *form.upper]
    finite = np.fromiter(map(is_not, bounds, repeat(None)), bool, len(bounds))
    shifts = (-np.tile(matrix.units, 2)[finite]).tolist() if any(matrix.units) else []
    floats = np.repeat([-math.inf, math.inf], len(form))
    floats[finite] = _scaled([b for b in bounds if b is not None], shifts)[0]
    lower, upper = np.split(floats, 2)
    return FloatForm(matrix, cost, lower, upper, bool(shift) or matrix.is_scaled)


def _scaled(values: Sequence[Rational], shifts: Sequence[int]) -> tuple[Floats, int]:
    """Each value times 2^shift, and all by one more power of two if they need it; and that one."""
    if any(shifts):
        values = list(map(times_power_of_two, values, shifts))
    floats = to_floats(values)
    if _SMALLEST_PEAK < np.abs(floats).max(initial=0) < _LARGEST_PEAK or not any(values):
        return floats, 0
    peak = max(magnitude(value) for value in values if value)
    shift = (40 if peak > 0 else 0) - peak
    return to_floats([times_power_of_two(value, shift) for value in values]), shift


def to_floats(values: Sequence[Rational]) -> Floats:
    """The nearest floats; infinite where a value is too large."""
    try:
        return convert_each(values, float, float)
    except OverflowError:
        return np.array([float(v) if magnitude(v) < 1000 else math.inf * sign(v) for v in values])


def convert_each(
    values: Sequence[Rational], convert: Callable[[Rational], object], dtype: type
) -> np.ndarray[Any, Any]:
    """An array of the converted values. Readers share equal numbers, so few need converting."""
    if len(values) < _MANY:
        return np.fromiter(map(convert, values), dtype, len(values))
    distinct, inverse = np.unique(np.fromiter(map(id, values), np.uint64), return_inverse=True)
    places = np.empty(len(distinct), dtype=np.intp)
    places[inverse] = np.arange(len(values))
    return np.fromiter([convert(values[k]) for k in places.tolist()], dtype)[inverse]


def times_power_of_two(value: Rational, exponent: int) -> Rational:
    """value · 2^exponent, exactly."""
    return value * (1 << exponent) if exponent >= 0 else value / (1 << -exponent)
