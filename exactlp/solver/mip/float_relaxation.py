"""A node's LP relaxation in floating point, with its duals rounded for a safe dual bound.

Rounded duals prove nearly the bound that HiGHS claims. That is not enough if a node ties with the
incumbent, or if a column without bounds needs a reduced cost of exactly zero. The second try is
therefore the simple fractions nearest to the duals, and the last is the exact solver.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from certificates.integer.constraints import Number

from ..driver import Solver
from ..floating.floats import Floats
from ..floating.nodes import NodeLP, Status, Unfit, to_floats
from ..floating.sparse import Sparse
from ..simplex.form import NumberedBasis
from .program import Multipliers, Program
from .relaxation import Estimate, Real, Relaxation

_MOST_BITS = 52
#: Reduced costs must confine one in so many of the free integer columns to be worth a proof.
_DEAR_SHARE = 10
#: With more integer columns than this, a tree without the cuts costs more than exact solves do.
_MOST_UNCUT = 300
_NOISE = 1e-11
_LARGEST_DENOMINATOR = 10**6
_STRONG_BRANCH_ITERATIONS = 40


class FloatRelaxation(Relaxation):
    """A `Relaxation` that uses HiGHS. Raises `Unfit` if the numbers are beyond floating point."""

    tolerance = 1e-6

    def __init__(self, program: Program, solver: Solver) -> None:
        super().__init__(program, solver, None)
        cost = program.objective.terms
        columns = sorted(set(program.free_columns()).union(cost, *program.rows))
        self.lp = NodeLP(program.width, columns, cost, solver.limit)
        self.lp.add_columns(program.lower, program.upper)
        program.changed.clear()
        self._integer_array = np.array(self._integers, dtype=int)
        self._is_integer = np.array([program.integer[j] for j in columns])
        self._height = 0
        self.add_rows()

    def add_rows(self) -> None:
        program, first = self._program, self._program.width + self._height
        self.lp.add_rows(program.rows[self._height :], program.lower[first:], program.upper[first:])
        program.changed = {v for v in program.changed if v < program.width}
        self._basis = None
        super().add_rows()
        vars(self).pop("_sensitivity", None)

    def drop_rows(self, variables: Sequence[int]) -> None:
        self.lp.drop_rows([v - self._program.width for v in variables])
        self._basis = None
        super().drop_rows(variables)

    def basic_variables(self) -> Collection[int]:
        return set(self.lp.basic_variables())

    @cached_property
    def _sensitivity(self) -> float:
        """How much of a bound is lost, at most, when every scaled dual moves by 1."""
        program = self._program
        ranges = to_floats(program.upper, math.inf) - to_floats(program.lower, -math.inf)
        matrix = Sparse.of(program.rows)
        spreads = matrix.sums(abs(matrix.values) * ranges[matrix.columns]) / self.lp.row_units
        return math.ldexp(spreads.sum(), self.lp.cost_shift)

    def number(self, value: Number) -> Real:
        try:
            return float(value)
        except OverflowError:
            raise Unfit from None

    def solve(self, cutoff: Number | None) -> Estimate | None:
        status = self._run(cutoff)
        if status == "infeasible":
            ray = self.lp.farkas()
            return None if ray is None else Estimate(None, partial(self._rays, ray))
        if status not in ("optimal", "cut off"):
            return None
        value = self.lp.value()
        if status == "cut off":
            duals = self.lp.duals()
            is_finite = math.isfinite(value + duals.sum())
            return Estimate(value, partial(self._duals, duals)) if is_finite else None
        point, duals = self.lp.solution()
        if not math.isfinite(value + point.sum() + duals.sum()):
            return None
        values = point[self._integer_array]
        fractional = self._integer_array[np.abs(values - np.rint(values)) > self.tolerance]
        return Estimate(value, partial(self._duals, duals), point.tolist(), fractional.tolist())

    def solve_without_cuts(self, cutoff: Number | None) -> Estimate | None:
        if len(self._integers) > _MOST_UNCUT:
            return None
        program, free = self._program, [None] * len(self._program.lower)
        cuts = {
            v for v in program.row_variables() if v >= program.first_cut and not program.integer[v]
        }
        program.changed -= cuts
        self.lp.set_bounds(cuts, free, free)
        try:
            return self.solve(cutoff)
        finally:
            program.changed |= cuts

    def strays(self, estimate: Estimate) -> Sequence[int]:
        values = np.array(estimate.point)[self._integer_array]
        offsets = np.abs(values - np.rint(values))
        order = np.argsort(-offsets, kind="stable")
        return list(self._integer_array[order[offsets[order] > _NOISE]].tolist())

    def too_dear(self, gap: Real) -> Sequence[int]:
        costs, ranges = self.lp.reduced_costs(), self.lp.ranges * self._is_integer
        dear = np.flatnonzero(np.abs(costs) * ranges > 1.02 * gap)
        are_enough = len(dear) * _DEAR_SHARE > np.count_nonzero(ranges)
        return list(self.lp.columns[dear].tolist()) if are_enough else ()

    def _value(self, cutoff: Number | None) -> Real | None:
        status = self._run(cutoff, _STRONG_BRANCH_ITERATIONS)
        return None if status in ("infeasible", "cut off") else self.lp.value()

    def save(self) -> object:
        return self.lp.save()

    def restore(self, saved: object) -> None:
        self.lp.restore(saved)

    def start_from(self, basis: NumberedBasis) -> None:
        self.lp.start_from(basis)

    def basis(self) -> NumberedBasis | None:
        return self.lp.basis()

    def inverse_rows(self, columns: Iterable[int]) -> Iterator[Floats]:
        """For basic columns, the multipliers of the scaled rows that give their tableau rows."""
        for row in self.lp.inverse_rows(columns):
            if np.isfinite(row).all():
                row[np.abs(row) < 1e-11 * np.abs(row).max()] = 0
                yield row

    def exact_row(self, row: Floats) -> Multipliers:
        """Such multipliers as simple fractions if possible, and else rounded."""
        return self._simple(row, 0) or self._rounded(row, 0, _MOST_BITS)

    def _run(self, cutoff: Number | None, iterations: int | None = None) -> Status:
        """Send HiGHS the bounds that have changed, and reoptimise."""
        program, past = self._program, math.inf
        if program.changed:
            self.lp.set_bounds(program.changed, program.lower, program.upper)
            program.changed.clear()
        if cutoff is not None:  # Go so far past it that rounding the duals cannot bring it back.
            value = self.number(cutoff)
            past = value + 1e-7 * abs(value) + math.ldexp(1e-5, self.lp.cost_shift)
        return self.lp.run(past, iterations)

    def _duals(self, duals: Floats, margin: Real) -> Iterator[Multipliers]:
        """Yield the duals rounded to the fewest bits that lose under `margin`, and as fractions."""
        shift = self.lp.cost_shift
        if margin > 0:
            ratio = self._sensitivity / margin
            bits = math.frexp(ratio)[1] + 1 if math.isfinite(ratio) else _MOST_BITS
            yield self._rounded(duals, shift, min(max(bits, 0), _MOST_BITS))
        if simple := self._simple(duals, shift):
            yield simple
        if margin <= 0:
            yield self._rounded(duals, shift, _MOST_BITS)

    def _rays(self, ray: Floats, _margin: Real) -> Iterator[Multipliers]:
        size = np.abs(ray).max(initial=0)
        if 0 < size < math.inf:
            yield self._rounded(ray / size, 0, 40)
            if simple := self._simple(ray, 0):
                yield simple

    def _rounded(self, scaled: Floats, shift: int, bits: int) -> Multipliers:
        """2^shift times multipliers of the scaled rows, rounded to `bits` after the point."""
        whole = np.rint(np.ldexp(np.clip(scaled, -1e200, 1e200), bits))
        rows = np.flatnonzero(whole).tolist()
        shifts = [self.lp.row_shifts[i] for i in rows]
        top = max([shift - bits, *shifts])
        pairs = zip(rows, whole[rows].tolist(), shifts, strict=True)
        return Multipliers({i: int(y) << (top - k) for i, y, k in pairs}, 1 << (bits + top - shift))

    def _simple(self, scaled: Floats, shift: int) -> Multipliers | None:
        """Reconstruct the multipliers as fractions with a small common denominator, if possible."""
        rows = np.flatnonzero(np.abs(scaled) > 1e-12).tolist()
        values = np.ldexp(scaled[rows], [shift - self.lp.row_shifts[i] for i in rows] or 0)
        denominator = 1
        while np.abs(values).max(initial=0) * denominator < 1e13:
            multiples = values * denominator
            errors = np.abs(multiples - np.rint(multiples)) / np.abs(multiples)
            if errors.max(initial=0) < 1e-11:
                whole = map(int, np.rint(multiples).tolist())
                return Multipliers(dict(zip(rows, whole, strict=True)), denominator)
            worst = Fraction(float(multiples[errors.argmax()]))
            factor = worst.limit_denominator(_LARGEST_DENOMINATOR // denominator).denominator
            if factor == 1:
                break
            denominator *= factor
        return None
