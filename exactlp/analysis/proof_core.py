"""The core of a MIP's proof of infeasibility: the sides and the integrality that it rests on.

The kernel follows the proof once, and each line notes its premises, the bounds that complete it
included. Only what the contradiction reaches is kept. A bound that is dropped was never the
tightest where one was needed, so those lines are still a proof, about the core alone.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from certificates.integer.claims import Derivation, RowSide
from certificates.integer.constraints import Constraint
from certificates.integer.kernel import Combine, Kernel, Reason, Split, references
from certificates.integer.verification import Replay, last_uses, objective_of, stated
from certificates.problem import Problem

from ..core.completion import completion
from ..core.limits import Limit

_WHICH = {1: "lower", -1: "upper"}


class Core(NamedTuple):
    """The labels of some constraints, and derivations that refute them with no objective."""

    members: frozenset[str]
    derivations: list[Derivation]


def core_of(problem: Problem, steps: Sequence[Derivation], limit: Limit) -> Core:
    """Trim a valid proof that the problem is infeasible."""
    replay, last_use, objective = Replay(problem, False), last_uses(steps), objective_of(problem)
    #: For each line: the earlier lines, by number, and the members, by label, that it cites.
    cites: list[tuple[int | str, ...]] = []
    labels = _Labels(problem)
    for number, step in enumerate(steps):
        limit.check()
        if isinstance(step, RowSide):
            cites.append((f"{_WHICH[step.sense]} row {step.name}",))
            replay.take_line(step)
            continue
        goal = stated(step, problem.column_index, objective)
        cites.append(tuple(_cited(replay.kernel, goal, step.reason, labels)))
        replay.take_line(step)
        for earlier in references(step.reason):
            if last_use[earlier] == number:
                replay.kernel.forget(earlier)

    reached: set[int | str] = {len(cites) - 1}
    for number in reversed(range(len(cites))):
        if number in reached:
            reached.update(cites[number])
    costs = {column.name: column.cost for column in problem.columns if column.cost}
    kept, places = list[Derivation](), dict[int, int]()
    for number, step in enumerate(steps):
        if number in reached:
            if not isinstance(step, RowSide):
                terms = costs if step.terms is None else step.terms
                step = step._replace(terms=terms, reason=_renumbered(step.reason, places))
            places[number] = len(kept)
            kept.append(step)
    return Core(frozenset(label for label in reached if isinstance(label, str)), kept)


class _Labels:
    """The labels of each column's constraints, made once, since lines share them."""

    def __init__(self, problem: Problem) -> None:
        names = problem.column_index
        self.integer = [f"integer column {name}" for name in names]
        self.bound = {
            s: [f"{which} column {name}" for name in names] for s, which in _WHICH.items()
        }


def _cited(
    kernel: Kernel, goal: Constraint, reason: Reason, labels: _Labels
) -> Iterable[int | str]:
    if isinstance(reason, Split):
        yield from reason
        yield from (labels.integer[j] for j in kernel.line(reason.first_case).constraint.left.terms)
    elif isinstance(reason, Combine):
        yield from reason.lines
        if (completed := completion(kernel, goal, reason)) is not None:
            for _, (j, sense, _, line) in completed.shortfalls:
                yield labels.bound[sense][j] if line is None else line
            if reason.rounded:
                yield from (labels.integer[j] for j in goal.left.terms)


def _renumbered(reason: Reason, places: Mapping[int, int]) -> Reason:
    """The reason among the lines that are kept. A listed bound that is not was never used."""
    if isinstance(reason, Split):
        return Split(*(places[line] for line in reason))
    if isinstance(reason, Combine):
        bounds = reason.bounds and [places[line] for line in reason.bounds if line in places]
        return reason._replace(lines=[places[line] for line in reason.lines], bounds=bounds)
    return reason
