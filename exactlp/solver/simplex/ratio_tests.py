"""The primal and dual ratio tests: how long a step may be, and which variables block it.

Each returns all the variables that tie, and `perturbation` chooses among them.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from heapq import heapify, heappop, heappush

from certificates.rationals import ONE, ZERO, Integer, Rational

from ..linalg.vectors import Sparse
from .state import State, TableauRow

Rates = dict[int, Integer]


def primal_ratio_test(
    state: State, entering: int, direction: int, column: Sparse, outside: Collection[int]
) -> tuple[Rational | None, Sparse]:
    """Return the longest step, and the rate of fall of each variable that then meets a bound.

    The entering variable is among them if it reaches its own other bound, which is a bound flip.
    """
    values, lower, upper = state.values, state.form.lower, state.form.upper
    step = state.form.spans[entering]
    blocking = {} if step is None else {entering: ONE}
    for p, entry in column.items():
        fall = entry if direction > 0 else -entry
        if p not in outside:
            bound = lower[p] if fall > 0 else upper[p]
        elif (fall > 0) == (state.cost[p] > 0):
            bound = upper[p] if fall > 0 else lower[p]
        else:
            continue
        if bound is None:
            continue
        if values[p] == bound:
            ratio = ZERO
        elif step is ZERO:
            continue
        else:
            ratio = (values[p] - bound) / fall
        if step is None or ratio < step:
            step, blocking = ratio, {p: fall}
        elif ratio == step:
            blocking[p] = fall
    return step, blocking


def dual_ratio_test(
    state: State, leaving: int, violation: Rational, row: TableauRow
) -> tuple[list[int], Rates]:
    """The bound-flipping (long-step) ratio test: the variables to flip, and those tied to enter.

    As the duals move, the reduced costs fall at the rates in the pivot row and reach zero one
    after another. A boxed variable may be passed, and flipped to its other bound, as long as some
    of the violation is left after that. If no variable can enter, the row is infeasible.
    """
    fixed, move_direction, sign = state.form.fixed, state.move_direction, 1 if violation > 0 else -1
    rates = {
        j: sign * entry
        for j, entry in row.entries.items()
        if move_direction[j] != (-sign if entry > 0 else sign) and j not in fixed and j != leaving
    }
    left = abs(violation) * row.denominator
    flips: list[int] = []
    for group in _breakpoints(state.costs.entries, rates):
        for j, rate in group.items():
            span = state.form.spans[j]
            if span is None or (left := left - abs(rate) * span) <= 0:
                return flips, group
        flips.extend(group)
    return flips, {}


def _breakpoints(costs: Mapping[int, Integer], rates: Rates) -> Iterator[Rates]:
    """Group the variables by the ratio of reduced cost to rate, in increasing order.

    Bit lengths sort the ratios to within a factor of four, so most are never computed.
    """
    if at_zero := {j: rate for j, rate in rates.items() if j not in costs}:
        yield at_zero
    rough = [(costs[j].bit_length() - r.bit_length(), j) for j, r in rates.items() if j in costs]
    heapify(rough)
    close: list[tuple[Rational, int, int]] = []  # a heap of exact ratios, with their rough sizes
    while rough or close:
        largest = (close[0][1] if close else rough[0][0]) + 1
        while rough and rough[0][0] <= largest:
            size, j = heappop(rough)
            heappush(close, (Rational(costs[j], rates[j]), size, j))
        least, group = close[0][0], {}
        while close and close[0][0] == least:
            j = heappop(close)[2]
            group[j] = rates[j]
        yield group
