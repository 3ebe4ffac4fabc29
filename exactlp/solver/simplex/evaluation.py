"""Evaluate a given basis from scratch: its exact basic solution, and how far that is from optimal.

This is one iteration of the simplex method that makes no pivot. It needs no factors that can be
updated, so it may use lifting, and it keeps each vector over one denominator.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Set
from contextlib import suppress
from functools import cached_property
from itertools import compress

from certificates.rationals import Rational

from ...core.limits import NO_LIMIT, Limit
from ...core.timing import stage
from ..linalg.system import FloatFactoriser, SingularMatrix, System
from ..linalg.vectors import Number, Scaled, Sparse
from .form import MINUS_ONE, ComputationalForm, NumberedBasis
from .outcomes import Optimum


class BasicSolution:
    """The primal and dual solutions of a basis. Raises `SingularMatrix` if it is singular."""

    def __init__(
        self,
        form: ComputationalForm,
        basis: NumberedBasis,
        factorise: FloatFactoriser | None = None,
        limit: Limit = NO_LIMIT,
    ) -> None:
        self.form, self.basis = form, basis
        self._resting = form.resting_values(basis)
        basic, width = set(basis.basic), form.matrix.width
        rows: dict[int, Sparse] = {}
        for i, row in enumerate(form.matrix.rows):
            rows[i] = dict(compress(row.terms, map(basic.__contains__, row.indices)))
            if width + i in basic:
                rows[i][width + i] = MINUS_ONE
        self.system = System(rows, sorted(basic), factorise, limit)

    @cached_property
    def point(self) -> Scaled:
        """The value of every variable."""
        matrix, resting = self.form.matrix, self._resting
        nonbasic = dict(compress(enumerate(resting), resting))
        any_column = min(nonbasic, default=matrix.width) < matrix.width
        rhs = {}
        for i, row in enumerate(matrix.rows):
            b = resting[matrix.width + i]
            if any_column and not nonbasic.keys().isdisjoint(row.indices):
                b -= sum([value * nonbasic[j] for j, value in row.terms if j in nonbasic])
            if b:
                rhs[i] = b
        entries, denominator = self.system.solve(rhs)
        others = {j: value * denominator for j, value in nonbasic.items()}
        return Scaled({**entries, **others}, denominator)

    @cached_property
    def duals(self) -> Scaled:
        """The dual value of every row."""
        cost = self.form.cost
        return self.system.solve_transposed({j: cost[j] for j in self.basis.basic if cost[j]})

    @cached_property
    def reduced_costs(self) -> Scaled:
        """The reduced cost of every variable."""
        return reduced_costs(self.form, self.duals)

    def primal_violations(self) -> Iterator[tuple[int, Number]]:
        """The primal infeasibilities by variable, times the point's denominator."""
        entries, denominator = self.point
        for j in self.basis.basic:
            value, lower, upper = entries.get(j, 0), self.form.lower[j], self.form.upper[j]
            if lower is not None and value < lower * denominator:
                yield j, value - lower * denominator
            elif upper is not None and value > upper * denominator:
                yield j, value - upper * denominator

    def dual_violations(self, among: Set[int] | None = None) -> Iterator[tuple[int, Number]]:
        """The dual infeasibilities: the scaled reduced costs that have the wrong sign."""
        lower, upper, resting = self.form.lower, self.form.upper, self._resting
        costs = self.reduced_costs if among is None else _some_costs(self.form, self.duals, among)
        for j, cost in costs.entries.items():
            bound = lower[j] if cost > 0 else upper[j]
            if bound is None or bound != resting[j]:
                yield j, cost

    def optimum(self, screen: Screen | None = None) -> Optimum | None:
        """The optimal pair, if the basis is optimal."""
        if any(self.primal_violations()) or any(self.dual_violations(screen and screen(self))):
            return None
        return Optimum(self.point, self.duals, self.basis)


#: Gives the variables whose reduced cost may have the wrong sign, or `None` for all.
Screen = Callable[[BasicSolution], Set[int] | None]


def optimum_of(solution: BasicSolution | None, screen: Screen | None = None) -> Optimum | None:
    """The optimal pair of a solution, if there is one, and it is neither singular nor wrong."""
    with stage("exact solve"), suppress(SingularMatrix):
        return solution.optimum(screen) if solution else None
    return None


def reduced_costs(form: ComputationalForm, duals: Scaled) -> Scaled:
    """The reduced costs c − yᵀ·[A  −I], over the denominator of y."""
    matrix, denominator = form.matrix, duals.denominator
    costs = [cost * denominator for cost in form.cost]
    for i, dual in duals.entries.items():
        for j, value in matrix.rows[i].terms:
            costs[j] -= value * dual
        costs[matrix.width + i] += dual
    return Scaled(dict(compress(enumerate(costs), costs)), denominator)


def _some_costs(form: ComputationalForm, duals: Scaled, among: Set[int]) -> Scaled:
    matrix, costs = form.matrix, {j: form.cost[j] * duals.denominator for j in among}
    for i, dual in duals.entries.items():
        row = matrix.rows[i]
        for j, value in compress(row.terms, map(among.__contains__, row.indices)):
            costs[j] -= value * dual
        if matrix.width + i in among:
            costs[matrix.width + i] += dual
    return Scaled({j: cost for j, cost in costs.items() if cost}, duals.denominator)


def objective(form: ComputationalForm, point: Scaled) -> Rational:
    """The objective value c·v."""
    cost = form.cost
    total = sum([cost[j] * value for j, value in point.entries.items() if cost[j]])
    return Rational(total) / point.denominator
