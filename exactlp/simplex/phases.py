"""The two phases, which solve any linear program from any basis.

Phase one gives every reduced cost the right sign, by moving its variable to the other bound or
else by changing the cost, and the dual method then finds a feasible basis or proves that there is
none. Phase two restores the costs, and the primal method finishes. A basis that is already
feasible skips the first phase, and one that needed no change of costs ends it optimal.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from operator import mul

from certificates.rationals import ZERO

from ..limits import NO_LIMIT, Limit, LimitReached
from .crash import crash_basis
from .dual import dual_simplex
from .form import Form, NumberedBasis
from .outcomes import Contradiction, Halt, Optimum, Outcome, Pivot, Ray
from .primal import primal_simplex
from .state import State

OVER_BUDGET = "over budget"


def two_phases(state: State) -> Generator[Pivot, None, Optimum | Contradiction | Ray]:
    """Yield each pivot, and return the outcome."""
    improving, spans = state.improving(state.costs.entries), state.form.spans
    if state.violations(state.basic) or all(spans[j] for j in improving):
        make_dual_feasible(state)
        if contradiction := (yield from dual_simplex(state)):
            return contradiction
        if not state.costs.true:
            state.restore_costs()
    return (yield from primal_simplex(state))


def make_dual_feasible(state: State) -> None:
    """Flip each improving variable that has two bounds, and reverse the cost of the others."""
    costs, spans = state.costs, state.form.spans
    state.flip(j for j in state.improving(costs.entries) if spans[j])
    for j in state.improving(costs.entries):
        costs.true = False
        if state.sides[j] == 0:
            del costs.entries[j]
        else:
            costs.entries[j] = -costs.entries[j]


def run_simplex(
    form: Form,
    start: NumberedBasis | None = None,
    *,
    limit: Limit = NO_LIMIT,
    on_pivot: Callable[[Pivot], object] | None = None,
    budget: int | None = None,
) -> Outcome:
    """Solve a form exactly. The start may be singular or of the wrong size.

    At the limit, or beyond the budget of work, the outcome is a `Halt`.
    """
    state = None
    try:
        limit.check()
        state = State(form, start or crash_basis(form), limit)
        pivots = two_phases(state)
        while True:
            try:
                pivot = next(pivots)
            except StopIteration as end:
                outcome: Outcome = end.value
                return outcome
            if on_pivot is not None:
                on_pivot(pivot)
            limit.check()
            if budget is not None and state.work > budget:
                return Halt(OVER_BUDGET)
    except LimitReached as reached:
        return Halt(str(reached), start) if state is None else _halt(str(reached), state)


def _halt(reason: str, state: State) -> Halt:
    """What the present basis proves."""
    if not state.violations(state.basic):
        return Halt(reason, state.basis(), point=state.point())
    if state.costs.true and not state.improving(state.costs.entries):
        objective = sum(map(mul, state.form.cost, state.values), ZERO)
        return Halt(reason, state.basis(), bound=(state.duals(), objective))
    return Halt(reason, state.basis())
