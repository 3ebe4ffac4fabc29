"""Vertices of the polyhedron of multipliers in exact arithmetic, within a budget of work."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Sequence
from typing import Protocol

from certificates.rationals import Rational

from ..budget import Budget
from ..linalg.elimination import eliminate
from ..linalg.vectors import Sparse, magnitude, transposed
from ..simplex.form import ComputationalForm, NumberedBasis
from ..simplex.outcomes import Optimum, Pivot
from ..simplex.phases import minimise_violations, two_phases
from ..simplex.primal import primal_simplex
from ..simplex.state import State
from .multipliers import Claim

#: A vertex, roughly: for each column with a nonzero multiplier, about log₂ of that.
Sizes = dict[int, int]


class Walk(Protocol):
    """A warm-started LP solver that goes from vertex to vertex. What it says is only a guess."""

    def minimise(self, factors: Sequence[int], powers: Sequence[int]) -> Sizes | None:
        """The vertex with the least Σ factor·2^power·λ, or `None` if this solver fails."""

    def basic(self) -> list[int]:
        """The basic columns at that vertex."""


class ExactWalk:
    """A `Walk` by the exact primal simplex method, which starts from a basis with `support`."""

    def __init__(self, form: ComputationalForm, support: Iterable[int], budget: Budget) -> None:
        self._budget, self._state = budget, _state(form, support, budget)
        _follow(minimise_violations(self._state), self._state, budget)

    def minimise(self, factors: Sequence[int], powers: Sequence[int]) -> Sizes:
        state, least = self._state, min(powers)
        weights = enumerate(zip(factors, powers, strict=True))
        state.set_costs({j: Rational(factor << (power - least)) for j, (factor, power) in weights})
        self._budget.spend(20 + len(state.form) + state.form.matrix.nonzeros // 8)
        _follow(primal_simplex(state), state, self._budget)
        return {j: magnitude(value) for j, value in _multipliers(state).items()}

    def basic(self) -> list[int]:
        return sorted(j for j in self._state.basic if j < self._state.form.matrix.width)


def vertex_within(claim: Claim, start: Iterable[int], budget: Budget) -> Sparse | None:
    """A vertex with the most gain, if the claim's sides hold a proof. `start` are likely ones."""
    sides = list(claim.gains)
    chosen = set(start)
    state = _state(claim.polyhedron(), [j for j, k in enumerate(sides) if k in chosen], budget)
    if not isinstance(_follow(two_phases(state), state, budget), Optimum):
        return None
    return {sides[j]: value for j, value in _multipliers(state).items()}


def _state(form: ComputationalForm, support: Iterable[int], budget: Budget) -> State:
    """Factorise a basis with as many of these columns as are independent."""
    matrix = form.matrix
    budget.require(50 + 4 * len(form) + matrix.nonzeros)
    columns = {j: matrix.columns[j] for j in support}
    # A trial run, since fill-in and long numbers can take any amount of work.
    steps = []
    for step in eliminate(transposed(columns, range(matrix.height)), columns):
        budget.spend(2 * step.work)
        steps.append(step)
    uncovered = set(range(matrix.height)).difference(step.row for step in steps)
    basic = [step.column for step in steps] + [matrix.width + i for i in sorted(uncovered)]
    return State(form, NumberedBasis(basic), budget.limit)


def _follow(pivots: Generator[Pivot, None, object], state: State, budget: Budget) -> object:
    """Make the pivots, and pay for each."""
    while True:
        before = state.work
        try:
            next(pivots)
        except StopIteration as end:
            return end.value
        budget.spend(1 + state.work - before)


def _multipliers(state: State) -> Sparse:
    values, width = state.values, state.form.matrix.width
    return {j: values[j] for j in sorted(state.basic) if j < width and values[j]}
