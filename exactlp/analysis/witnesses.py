"""For each member of an IIS, a point that satisfies all the others.

Without any one member the others are independent, so they can all be given whatever values we like.
One square matrix therefore gives every point. Together the points take quadratic time and space,
and the proof needs none of them, so each is found, and checked, only when it is looked up.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from certificates.analysis.derived import system
from certificates.claims import FeasibleCertificate
from certificates.problem import Problem

from ..core.results import Values
from ..report.combinations import Side
from ..solver.linalg.vectors import Scaled
from ..solver.proofs import checked
from ..solver.simplex.sides import rhs
from .context import Study
from .modular import eliminations, square_solver

#: If the multipliers take more bits in all, the points are rounded to keep them short.
_SHORT_BITS = 256


class Witnesses(Mapping[Side, Values]):
    """The points, by member. `members` numbers the sides, and `weights` is their Farkas vector."""

    def __init__(self, problem: Problem, members: Mapping[Side, int], weights: Scaled) -> None:
        self._problem, self._members, self._weights = problem, members, weights
        self._found: dict[Side, Values] = {}

    def __getitem__(self, side: Side) -> Values:
        if side not in self._found:
            k = self._members[side]
            self._found[side] = self._point_without(k)
        return self._found[side]

    def __contains__(self, side: object) -> bool:
        return side in self._members

    def __iter__(self) -> Iterator[Side]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)

    def __repr__(self) -> str:
        return repr(dict(self))

    def __reduce__(self) -> tuple[type[Witnesses], tuple[object, ...]]:
        return Witnesses, (self._problem, self._members, self._weights)

    @cached_property
    def _point_without(self) -> Callable[[int], Values]:
        """Factorise once. Each point then meets the other members, by a margin if it is rounded."""
        study, weights = Study(self._problem, relax=True), self._weights
        members = list(self._members.values())
        normals = {k: study.normal(k) for k in members}
        targets = {k: rhs(study.form, k) for k in members}
        entries = weights.entries.values()
        bits = sum(w.numerator.bit_length() + w.denominator.bit_length() for w in entries)
        rounded = bits > _SHORT_BITS
        for k in members if rounded else ():
            if k // 2 >= study.width or targets[k].denominator != 1:
                targets[k] += sum(map(abs, normals[k].values()))
        # Σλ·(a·x) = 0 everywhere, so the member that is left out takes up this whole excess.
        excess = sum(weights.value(k) * targets[k] for k in members)

        columns = sorted({j for normal in normals.values() for j in normal})
        attempts = eliminations(normals, columns, study.solver.limit)
        steps = next(found.steps for found in attempts if len(found.steps) == len(members) - 1)
        square = {step.row: normals[step.row] for step in steps}
        solve = square_solver(study, square, [step.column for step in steps])
        sides = system(self._problem, map(str, self._members))

        def point_without(k: int) -> Values:
            values = targets | {k: targets[k] - excess / weights.value(k)}
            x = solve({i: values[i] for i in square})
            if rounded:
                x = Scaled({j: low for j, v in x.entries.items() if (low := v // x.denominator)})
            others = tuple(row for i, row in zip(members, sides.rows, strict=True) if i != k)
            proof = FeasibleCertificate(primal=study.columns(x))
            return study.values(checked(replace(sides, rows=others), proof).primal)

        return point_without
