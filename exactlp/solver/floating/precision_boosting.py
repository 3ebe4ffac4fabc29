"""Precision boosting: guess a basis in multiple precision, where doubles are too short.

On a Hilbert matrix, or with entries from 1e-40 to 1e40, HiGHS sees nothing, and each exact pivot
is slow for its gcds. Here the tableau is kept twice: rounded to hundreds of bits, which
gives signs and sizes, and modulo a prime, which tells a true zero from what rounding leaves of
one. So there is no tolerance. The basis at the end is only a guess, like any other.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from certificates.rationals import Rational

from ...core.limits import Limit
from ..simplex.form import ComputationalForm, NumberedBasis

Array = np.ndarray[Any, Any]

_LEAST_BITS = 512
_PRIME = 2**31 - 1  # The product of two residues fits a machine integer.


class _Numbers(NamedTuple):
    rounded: Array
    residues: Array


class _Breakpoint(NamedTuple):
    """A bound in the ratio test: the basic variable's in `row`, or else the entering one's."""

    step: Any
    #: How much less steeply the objective falls beyond it.
    loss: Any
    row: int | None
    bounds: _Numbers


def boost(form: ComputationalForm, start: NumberedBasis | None, limit: Limit) -> NumberedBasis:
    """Run the primal simplex method, and return its last basis whether or not it is optimal."""
    data = chain(form.cost, form.lower, form.upper, *(row.values for row in form.matrix.rows))
    longest = max(max(abs(a.numerator), a.denominator) for a in data if a is not None)
    with gmpy2.context(precision=max(_LEAST_BITS, 4 * longest.bit_length())):
        tableau = _Tableau(form, start or NumberedBasis(form.logicals), limit)
        for _ in range(10 * len(form)):  # Nothing else rules out a cycle.
            limit.check()
            if not tableau.step():
                break
        return tableau.basis()


class _Tableau:
    """The basic variables, and in a last row the objective, in terms of the nonbasic ones."""

    def __init__(self, form: ComputationalForm, start: NumberedBasis, limit: Limit) -> None:
        width, height = form.matrix.width, form.matrix.height
        self._basic, self._nonbasic = np.array(form.logicals), np.arange(width)
        self._units = np.array(form.matrix.units)
        self._rounded = np.full((height + 1, width), gmpy2.mpfr(0), dtype=object)
        self._residues = np.zeros((height + 1, width), dtype=np.int64)
        lines = [(list(row.indices), row.values) for row in form.matrix.rows]
        for i, (indices, values) in enumerate([*lines, (list(range(width)), form.cost[:width])]):
            self._rounded[i, indices], self._residues[i, indices] = _both(values)
        self._lower, self._upper = _both(form.lower, "-inf"), _both(form.upper, "inf")
        self._reach(set(start.basic), limit)

        resting = form.resting_values(NumberedBasis(self._basic.tolist(), start.at_upper))
        self._values, self._value_residues = _both(resting)
        for q, j in enumerate(self._nonbasic):
            self._follow(q, self._values[j], self._value_residues[j])

    def _reach(self, wanted: set[int], limit: Limit) -> None:
        """Pivot the wanted columns in, each on its largest entry. Dependent ones stay out."""
        for q in sorted(wanted.intersection(self._nonbasic.tolist())):
            limit.check()
            rows = np.flatnonzero(self._residues[:-1, q]).tolist()
            if rows := [p for p in rows if self._basic[p] not in wanted]:
                self._exchange(max(rows, key=lambda p: abs(self._rounded[p, q])), q)

    def step(self) -> bool:
        """Make one pivot or bound flip, if one improves and some bound stops it."""
        values, basic = self._values, self._basic
        below, above = (values < self._lower.rounded)[basic], (values > self._upper.rounded)[basic]
        costs = self._violation_costs(below, above) if (below | above).any() else self._rounded[-1]
        if (q := self._entering(costs)) is None:
            return False
        if (stop := self._ratio_test(q, costs[q], below, above)) is None:
            return False
        p, (bounds, bound_residues) = stop.row, stop.bounds
        entering = self._nonbasic[q]
        j = entering if p is None else basic[p]
        step, residue = bounds[j] - values[j], int(bound_residues[j] - self._value_residues[j])
        if p is not None:
            step /= self._rounded[p, q]
            residue *= pow(int(self._residues[p, q]), -1, _PRIME)
        values[entering] += step
        self._value_residues[entering] = (int(self._value_residues[entering]) + residue) % _PRIME
        self._follow(q, step, residue % _PRIME)
        if p is not None:
            self._exchange(p, q)
        return True

    def _violation_costs(self, below: Array, above: Array) -> Array:
        """The reduced costs of the sum of the violations, each in its variable's own unit."""
        rows = np.flatnonzero(below | above)
        units = self._units[self._basic[rows]].tolist()
        signs = np.where(above[rows], 1, -1).tolist()
        rounded, residues = _both(s * Rational(2) ** -u for s, u in zip(signs, units, strict=True))
        costs: Array = rounded @ self._rounded[rows]
        costs[(residues[:, None] * self._residues[rows] % _PRIME).sum(axis=0) % _PRIME == 0] = 0
        return costs

    def _entering(self, costs: Array) -> int | None:
        """Price by steepest edge, from the exponents of the entries."""
        nonbasic, values = self._nonbasic, self._values[self._nonbasic]
        rises = (costs < 0) & (values < self._upper.rounded[nonbasic])
        falls = (costs > 0) & (values > self._lower.rounded[nonbasic])
        if not (candidates := np.flatnonzero(rises | falls)).size:
            return None
        rows, columns = np.nonzero(self._residues[:-1, candidates])
        sizes = _sizes(self._rounded[rows, candidates[columns]]) - self._units[self._basic[rows]]
        squares = -2.0 * self._units[nonbasic[candidates]]
        np.logaddexp2.at(squares, columns, 2 * sizes)
        return int(candidates[np.argmax(_sizes(costs[candidates]) - squares / 2)])

    def _ratio_test(self, q: int, cost: Any, below: Array, above: Array) -> _Breakpoint | None:
        """Where the step ends. In phase one it passes violated bounds while the sum still falls."""
        lower, upper, values, entering = self._lower, self._upper, self._values, self._nonbasic[q]
        direction, slope = (1 if cost < 0 else -1), abs(cost)
        span = upper.rounded[entering] - lower.rounded[entering]
        stops = [_Breakpoint(span, slope, None, upper if cost < 0 else lower)]
        for p in np.flatnonzero(self._residues[:-1, q]).tolist():
            j, rate = self._basic[p], direction * self._rounded[p, q]
            near, far = (lower, upper) if rate > 0 else (upper, lower)
            if below[p] if rate < 0 else above[p]:
                continue
            if below[p] or above[p]:
                loss = abs(rate) * Rational(2) ** -int(self._units[j])
                stops.append(_Breakpoint((near.rounded[j] - values[j]) / rate, loss, p, near))
            stops.append(_Breakpoint((far.rounded[j] - values[j]) / rate, slope, p, far))
        stop = None
        for stop in sorted((s for s in stops if gmpy2.is_finite(s.step)), key=lambda s: s.step):
            if (slope := slope - stop.loss) <= 0:
                break
        return stop

    def _follow(self, q: int, step: Any, residue: int) -> None:
        """Update the basic values for a step in column q. Residues show which are on a bound."""
        values, residues = self._values, self._value_residues
        if residue:
            values[self._basic] += self._rounded[:-1, q] * step
            residues[self._basic] += self._residues[:-1, q] * residue
            residues %= _PRIME
        for bounds, bound_residues in (self._lower, self._upper):
            on_bound = residues == bound_residues
            values[on_bound] = bounds[on_bound]

    def _exchange(self, p: int, q: int) -> None:
        """Solve row p for the variable of column q, and substitute that in the other rows."""
        rounded, residues = self._rounded, self._residues
        rows, columns = np.flatnonzero(residues[:, q]), np.flatnonzero(residues[p])
        block = np.ix_(rows, columns)
        inverses = 1 / rounded[p, q], pow(int(residues[p, q]), -1, _PRIME)
        for table, inverse in zip((rounded, residues), inverses, strict=True):
            factors, table[p, q] = table[rows, q], -1
            line = table[p, columns] * -inverse
            if table is residues:
                line %= _PRIME
            table[rows, q] = 0
            table[block] += np.outer(factors, line)
            table[p, columns] = line
        residues[block] %= _PRIME
        cancelled = np.nonzero(residues[block] == 0)
        rounded[rows[cancelled[0]], columns[cancelled[1]]] = gmpy2.mpfr(0)
        self._basic[p], self._nonbasic[q] = self._nonbasic[q], self._basic[p]

    def basis(self) -> NumberedBasis:
        """The basis as it stands."""
        nonbasic = self._nonbasic
        at_upper = nonbasic[self._values[nonbasic] == self._upper.rounded[nonbasic]]
        return NumberedBasis(sorted(self._basic.tolist()), frozenset(at_upper.tolist()))


def _sizes(numbers: Array) -> Array:
    """log₂ of each, to within 1. The numbers themselves may be beyond the range of a double."""
    return np.fromiter(map(gmpy2.get_exp, numbers), np.float64, len(numbers))


def _both(numbers: Iterable[Rational | None], missing: str = "nan") -> _Numbers:
    """The numbers rounded, and their residues. A missing one has no residue."""
    listed = list(numbers)
    rounded = [gmpy2.mpfr(missing if a is None else a) for a in listed]
    residues = [-1 if a is None else _residue(a) for a in listed]
    return _Numbers(np.array(rounded, dtype=object), np.array(residues, dtype=np.int64))


def _residue(number: Rational) -> int:
    """Fermat's inverse never fails. A denominator that the prime divides just spoils the guess."""
    return int(number.numerator * pow(number.denominator, _PRIME - 2, _PRIME) % _PRIME)
