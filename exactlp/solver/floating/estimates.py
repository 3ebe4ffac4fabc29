"""The basic solution of a basis to a few hundred bits, at a small share of the exact one's cost.

HiGHS's factors solve for each correction in doubles, and the residuals are kept in long floats.
All variables are measured in the units of the scaled form that HiGHS holds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from certificates.rationals import Rational

from ...core.limits import Limit
from ..simplex.form import ComputationalForm, NumberedBasis
from .floats import Floats, Indices, float_matrix
from .highs import basic_variables

#: An array of `gmpy2.mpfr`.
Longs = np.ndarray[Any, np.dtype[Any]]

#: A step must gain so many bits, and an error is taken to be up to so many beyond the last step.
_GAIN, _MARGIN = 4, 12


class Stalled(Exception):
    """The basis is singular, or too ill-conditioned for factors in doubles."""


class Estimate(NamedTuple):
    """For each variable: its reduced cost, and its bounds less its value. Mere noise is zero."""

    cost: Longs
    lower: Longs
    upper: Longs


class LongForm:
    """A form in floats of the precision that gmpy2's context has."""

    def __init__(self, form: ComputationalForm) -> None:
        matrix, width = float_matrix(form.matrix), form.matrix.width
        self._width, self._height = width, form.matrix.height
        self._rows = np.repeat(np.arange(self._height), np.diff(matrix.starts))
        self._columns = matrix.indices
        self._values = _longs(chain.from_iterable(row.values for row in form.matrix.rows))
        self._cost = _longs(form.cost)
        self._lower, self._upper = _longs(form.lower, "-inf"), _longs(form.upper, "inf")
        self._has_lower = np.array([bound is not None for bound in form.lower])
        self._has_upper = np.array([bound is not None for bound in form.upper])
        if any(matrix.units):
            units = np.array([gmpy2.exp2(unit) for unit in matrix.units])
            self._values *= units[self._columns] / units[width + self._rows]
            self._cost *= units
            self._lower /= units
            self._upper /= units

    def estimate(self, highs: Any, basis: NumberedBasis, bits: int, limit: Limit) -> Estimate:
        """The estimate for the basis that `highs` holds. Raises `Stalled`."""
        basic = basic_variables(highs)
        if basic is None or sorted(basic.tolist()) != sorted(basis.basic):
            raise Stalled
        signs = np.where(basic < self._width, 1.0, -1.0)  # HiGHS has +I where we have −I
        at_upper = ~self._has_lower
        at_upper[list(basis.at_upper)] = True
        point = np.where(self._has_lower, self._lower, gmpy2.mpfr(0))
        point = np.where(at_upper & self._has_upper, self._upper, point)
        point[basic] = gmpy2.mpfr(0)

        square = self._part(basic)
        moved = np.flatnonzero(point)
        point[basic], primal_noise = _solve(
            square.times,
            lambda rhs: highs.getBasisSolve(rhs)[1] * signs,
            -self._part(moved).times(point[moved]),
            bits,
            limit,
        )
        duals, dual_noise = _solve(
            square.transposed_times,
            lambda rhs: highs.getBasisTransposeSolve(rhs * signs)[1],
            self._cost[basic],
            bits,
            limit,
        )
        cost = self._cost - self._part(np.arange(len(point))).transposed_times(duals)
        cost[basic] = gmpy2.mpfr(0)
        lower, upper = self._lower - point, self._upper - point
        for values, noise in ((cost, dual_noise), (lower, primal_noise), (upper, primal_noise)):
            values[np.abs(values) <= noise] = gmpy2.mpfr(0)
        return Estimate(cost, lower, upper)

    def _part(self, variables: Indices) -> _Sparse:
        """Some columns of [A  −I]."""
        position = np.full(self._width + self._height, -1)
        position[variables] = np.arange(len(variables))
        kept = np.flatnonzero(position[self._columns] >= 0)
        logicals = variables[variables >= self._width]
        return _Sparse(
            np.concatenate([self._rows[kept], logicals - self._width]),
            position[np.concatenate([self._columns[kept], logicals])],
            np.concatenate([self._values[kept], np.full(len(logicals), gmpy2.mpfr(-1))]),
            (self._height, len(variables)),
        )


class _Sparse(NamedTuple):
    rows: Indices
    columns: Indices
    values: Longs
    shape: tuple[int, int]

    def times(self, vector: Longs) -> Longs:
        total = np.full(self.shape[0], gmpy2.mpfr(0))
        met = np.flatnonzero(vector.astype(bool)[self.columns])
        np.add.at(total, self.rows[met], self.values[met] * vector[self.columns[met]])
        return total

    def transposed_times(self, vector: Longs) -> Longs:
        return _Sparse(self.columns, self.rows, self.values, self.shape[::-1]).times(vector)


def _solve(
    times: Callable[[Longs], Longs],
    approximate: Callable[[Floats], Floats],
    rhs: Longs,
    bits: int,
    limit: Limit,
) -> tuple[Longs, Any]:
    """Solve a square system by iterative refinement: the solution, and a bound on its noise."""
    solution, residual = np.full(len(rhs), gmpy2.mpfr(0)), rhs
    noise, goal = gmpy2.mpfr("inf"), None
    while peak := np.abs(residual).max(initial=0):
        limit.check()
        unit = gmpy2.exp2(gmpy2.get_exp(peak))
        step = approximate((residual / unit).astype(float))
        size = np.abs(step).max() * unit
        if not 0 < size * 2**_GAIN < noise:
            raise Stalled
        noise, goal = size, goal or size / gmpy2.exp2(bits)
        if noise <= goal:
            return solution, noise * 2**_MARGIN
        correction = step.astype(object) * unit
        solution, residual = solution + correction, residual - times(correction)
    return solution, goal or 0


def _longs(numbers: Iterable[Rational | None], missing: str = "nan") -> Longs:
    return np.fromiter([gmpy2.mpfr(missing if a is None else a) for a in numbers], object)
