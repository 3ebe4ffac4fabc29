"""The basic solution of a basis to a few hundred bits, at a small share of the exact one's cost.

HiGHS's factors solve for each correction in doubles, and the residuals are kept in fixed point, as
arrays of Python's integers. Variables are measured in the units of the form that HiGHS holds.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from math import frexp
from typing import Any, NamedTuple

import numpy as np

from certificates.rationals import ZERO, Rational

from ...core.limits import Limit
from ..linalg.vectors import magnitude
from ..simplex.form import ComputationalForm, NumberedBasis
from .floats import Floats, Indices, convert_each, float_matrix
from .highs import basic_variables

_Integers = np.ndarray[Any, np.dtype[Any]]

#: A step must gain so many bits, and an error is taken to be up to so many beyond the last step.
_GAIN, _MARGIN = 4, 12
#: The data have so many bits more than an estimate, which covers what conditioning may lose.
_SPARE = 128
_DIGIT, _FLOAT_RANGE = 56, 900


class Stalled(Exception):
    """The basis is singular, or too ill-conditioned for factors in doubles."""


class Estimate(NamedTuple):
    """For each variable: its reduced cost, and its bounds less its value. Mere noise is zero."""

    cost: Floats
    lower: Floats
    upper: Floats
    #: The costs are magnified by 2^dual_zoom, and the bounds by 2^primal_zoom.
    primal_zoom: int
    dual_zoom: int


class FixedPointForm:
    """A form in fixed point, long enough for estimates of so many `bits`."""

    def __init__(self, form: ComputationalForm, bits: int) -> None:
        matrix, width = float_matrix(form.matrix), form.matrix.width
        self.bits, self._width, self._height = bits, width, form.matrix.height
        self._rows = np.repeat(np.arange(self._height), np.diff(matrix.starts))
        self._columns = matrix.indices
        self._has_lower = np.array([bound is not None for bound in form.lower])
        self._has_upper = np.array([bound is not None for bound in form.upper])
        units = np.array(matrix.units)
        values = list(chain.from_iterable(row.values for row in form.matrix.rows))
        shifts = units[self._columns] - units[width + self._rows]
        self._values, self._point = _fixed(values, shifts, bits)
        self._cost, self._cost_point = _fixed(form.cost, units, bits)
        bounds = [ZERO if bound is None else bound for bound in chain(form.lower, form.upper)]
        both, self._bound_point = _fixed(bounds, -np.tile(units, 2), bits)
        self._lower, self._upper = np.split(both, 2)

    def estimate(self, highs: Any, basis: NumberedBasis, bits: int, limit: Limit) -> Estimate:
        """The estimate for the basis that `highs` holds. Raises `Stalled`."""
        basic = basic_variables(highs)
        if basic is None or sorted(basic.tolist()) != sorted(basis.basic):
            raise Stalled
        signs = np.where(basic < self._width, 1.0, -1.0)  # HiGHS has +I where we have −I
        at_upper = ~self._has_lower
        at_upper[list(basis.at_upper)] = True
        point = np.where(at_upper & self._has_upper, self._upper, self._lower)
        point[basic] = 0

        square, moved = self._part(basic), np.flatnonzero(point)
        rhs = -self._part(moved).times(point[moved])
        point[basic], primal_noise = square.solve(
            rhs, lambda b: highs.getBasisSolve(b)[1] * signs, bits, limit
        )
        duals, dual_noise = square.transposed().solve(
            self._cost[basic] << self._point,
            lambda c: highs.getBasisTransposeSolve(c * signs)[1],
            bits,
            limit,
        )
        cost, nonbasic = np.zeros_like(point), np.setdiff1d(np.arange(len(point)), basic)
        prices = self._part(nonbasic).transposed().times(duals)
        cost[nonbasic] = self._cost[nonbasic] - (prices >> self._point)
        return Estimate(
            _above_noise(cost, dual_noise),
            np.where(self._has_lower, _above_noise(self._lower - point, primal_noise), -np.inf),
            np.where(self._has_upper, _above_noise(self._upper - point, primal_noise), np.inf),
            self._bound_point - primal_noise,
            self._cost_point - dual_noise,
        )

    def _part(self, variables: Indices) -> _Sparse:
        """Some columns of [A  −I]."""
        position = np.full(self._width + self._height, -1)
        position[variables] = np.arange(len(variables))
        kept = np.flatnonzero(position[self._columns] >= 0)
        logicals = variables[variables >= self._width]
        return _Sparse(
            np.concatenate([self._rows[kept], logicals - self._width]),
            position[np.concatenate([self._columns[kept], logicals])],
            np.concatenate([self._values[kept], np.full(len(logicals), -1 << self._point, object)]),
            (self._height, len(variables)),
            self._point,
        )


class _Sparse(NamedTuple):
    """A matrix by its entries, which have so many bits after the `point`."""

    rows: Indices
    columns: Indices
    values: _Integers
    shape: tuple[int, int]
    point: int

    def transposed(self) -> _Sparse:
        return _Sparse(self.columns, self.rows, self.values, self.shape[::-1], self.point)

    def times(self, vector: _Integers) -> _Integers:
        total = np.zeros(self.shape[0], object)
        met = np.flatnonzero(vector.astype(bool)[self.columns])
        np.add.at(total, self.rows[met], self.values[met] * vector[self.columns[met]])
        return total

    def solve(
        self, rhs: _Integers, approximate: Callable[[Floats], Floats], bits: int, limit: Limit
    ) -> tuple[_Integers, int]:
        """Solve by iterative refinement: the solution, and how many of its last bits are noise."""
        solution, residual = np.zeros(len(rhs), object), rhs
        noise, goal = None, None
        while peak := max(residual.max(initial=0), -residual.min(initial=0)):
            limit.check()
            drop = max(0, peak.bit_length() - _DIGIT)
            step = approximate((residual >> drop).astype(float))
            if not 0 < (largest := np.abs(step).max()) < np.inf:
                raise Stalled
            exponent = frexp(largest)[1]
            size = exponent + drop - self.point
            goal = max(_DIGIT, size - bits) if goal is None else goal
            if size <= goal:
                break
            if noise is not None and size > noise - _GAIN:
                raise Stalled
            digits = np.ldexp(step, _DIGIT - exponent).astype(np.int64).astype(object)
            solution += digits << (size - _DIGIT)
            residual, noise = residual - (self.times(digits) << (size - _DIGIT)), size
        return solution, (_DIGIT if goal is None else goal) + _MARGIN


def _fixed(numbers: Sequence[Rational], shifts: Indices, bits: int) -> tuple[_Integers, int]:
    """Each number times 2^shift in fixed point, and the bits after the point. None loses `bits`."""
    sizes = convert_each(numbers, lambda a: magnitude(a) if a else np.inf, float) + shifts
    point = bits + _SPARE - int(sizes.min(initial=0))
    top = point + int(shifts.max(initial=0))
    whole = convert_each(numbers, lambda a: int((a.numerator << top) // a.denominator), object)
    return whole >> (top - point - shifts).astype(object) if shifts.any() else whole, point


def _above_noise(numbers: _Integers, noise: int) -> Floats:
    """In doubles, in units of 2^noise."""
    rounded = (numbers + (1 << noise - 1)) >> noise
    try:
        return np.array(rounded, float)
    except OverflowError:
        return np.array(np.clip(rounded, -1 << _FLOAT_RANGE, 1 << _FLOAT_RANGE), float)
