"""Model rotation: from a point that breaks one member of a conflict, points that break another.

Mend the broken member by moving one column. The members cannot all hold, so some other now breaks.
If it is the only one, it is needed too, and the search goes on from there, all without a solve.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence

from certificates.analysis.derived import system
from certificates.integer.constraints import round_inward
from certificates.problem import Problem
from certificates.rationals import ZERO, Rational, exact
from certificates.vector import Vector

from ..core.limits import Limit


def rotate(
    problem: Problem,
    members: Sequence[str],
    start: Mapping[str, Rational],
    known: Container[str],
    limit: Limit,
) -> Iterator[tuple[str, Vector]]:
    """Members that are not `known`, each with a point that breaks it alone.

    `problem` is the members' subsystem. Nothing is found if `start` breaks more than one.
    """
    names = list(problem.column_index)
    integers = {f"integer column {c.name}": j for j, c in enumerate(problem.columns) if c.integer}
    integrality = {j: label for label, j in integers.items()}
    sides = {
        row.name: row for row in system(problem, (m for m in members if m not in integers)).rows
    }
    entries: list[list[tuple[str, Rational]]] = [[] for _ in names]
    for label, row in sides.items():
        for j, a in row.terms:
            entries[j].append((label, a))

    def mending(
        member: str, x: list[Rational], slacks: dict[str, Rational]
    ) -> Iterator[tuple[int, Rational]]:
        if member in integers:
            j = integers[member]
            yield from ((j, Rational(round_inward(x[j], way))) for way in (1, -1))
            return
        for j, a in sides[member].terms:
            yield j, (value := x[j] - slacks[member] / a)
            if j in integrality and value.denominator != 1:
                yield j, Rational(round_inward(value, 1 if a > 0 else -1))

    x = [exact(start[name]) if name in start else ZERO for name in names]
    slacks = {
        label: sum([a * x[j] for j, a in row.terms], -(row.lower or ZERO))
        for label, row in sides.items()
    }
    broken = [label for label, slack in slacks.items() if slack < 0]
    broken += [label for label, j in integers.items() if x[j].denominator != 1]
    stack, seen = [(broken[0], x, slacks)] if len(broken) == 1 else [], set(broken)
    while stack:
        member, x, slacks = stack.pop()
        if member not in known:
            yield member, Vector({name: v for name, v in zip(names, x, strict=True) if v})
        limit.check()
        for j, value in mending(member, x, slacks):
            moved = {label: slacks[label] + a * (value - x[j]) for label, a in entries[j]}
            broken = [label for label, slack in moved.items() if slack < 0]
            broken += [integrality[j]] if j in integrality and value.denominator != 1 else []
            if len(broken) == 1 and broken[0] not in seen:
                seen.add(broken[0])
                stack.append((broken[0], [*x[:j], value, *x[j + 1 :]], slacks | moved))
