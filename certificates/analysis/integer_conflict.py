"""The IIS of an integer program, whose members are sides and the integrality of columns.

Dropping constraints keeps every feasible point, so if the members alone have none, the model has
none. A point that breaks just one member satisfies every subset that lacks it. With such a point
for each member, no proper subset is infeasible.
"""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass
from typing import Any

from .. import integer
from ..integer import IntegerInfeasibleCertificate
from ..problem import Column, Problem
from ..rationals import ZERO
from ..vector import Vector
from .derived import Item, slacks, system, title
from .records import Finding, Record, listed, require


@dataclass(frozen=True, kw_only=True)
class Member(Record):
    """The label of a side, or `integer column x`; and perhaps a point that breaks it alone."""

    member: str
    point: Vector | None = None


@dataclass(frozen=True, kw_only=True)
class IntegerConflict(Finding):
    """`proof` shows that the members cannot all hold. Each that has a point is needed for that."""

    finding = "integer_conflict"
    integral = True
    members: tuple[Member, ...]
    proof: IntegerInfeasibleCertificate

    def check(self, problem: Problem) -> list[str]:
        labels = [member.member for member in self.members]
        require(len(chosen := set(labels)) == len(labels), "a member is listed twice")
        integers = {f"integer {title(c)}": c.name for c in problem.columns if c.integer}
        whole = {label: integers[label] for label in labels if label in integers}
        sides = system(problem, (label for label in labels if label not in whole))
        integer.verify(_subsystem(problem, chosen), self.proof)
        for member in self.members:
            if (x := member.point) is not None:
                broken = [label for label, slack in slacks(sides, x).items() if slack < 0]
                broken += [k for k, name in whole.items() if x.entries.get(name, 0) % x.denominator]
                only_it = broken == [member.member]
                require(only_it, "its point must break this member and no other", member.member)
        irreducible = all(member.point is not None for member in self.members)
        kind = "an irreducible conflict" if irreducible else "a conflict, not proved irreducible,"
        return [f"the problem is infeasible, and {kind} is {{{listed(labels)}}}"]


def _subsystem(problem: Problem, members: Container[str]) -> Problem:
    """The same rows and columns with no objective, and only the members as constraints."""

    def kept(item: Item, which: str) -> Any:
        return getattr(item, which) if f"{which} {title(item)}" in members else None

    columns = [
        Column(c.name, ZERO, kept(c, "lower"), kept(c, "upper"), bool(kept(c, "integer")))
        for c in problem.columns
    ]
    rows = [r._replace(lower=kept(r, "lower"), upper=kept(r, "upper")) for r in problem.rows]
    return Problem(columns, rows)
