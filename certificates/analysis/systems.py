"""Findings about the constraints alone. Each rests on combinations of sides, and on points.

A conflict may rest on a rank in place of points. Let k sides have multipliers λ > 0 with Σλ·a = 0,
and let their normals have rank k − 1. Every dependence among them is then a multiple of λ, and so
uses all k. The normals of a proper subset are thus independent, and a·x = β has a solution there.

The two sides of one row or column are two members, whose normals add only one to the rank. No other
side or bound of the model takes part, and the solution need not be whole.
"""

from __future__ import annotations

from dataclasses import dataclass

from .. import lp_checks
from ..problem import Problem
from ..rationals import Rational
from ..vector import Vector
from ..verdict import Rejection, show_number
from .derived import (
    all_sides,
    combined,
    inequality,
    is_fixed,
    items,
    number,
    slacks,
    support,
    system,
    title,
    with_objective,
)
from .rank import Rank
from .records import Finding, Record, expression, listed, require

_NO_CONTRADICTION = "the multipliers add up to no contradiction"


@dataclass(frozen=True, kw_only=True)
class Needed(Record):
    """A point that breaks one side of a set, and no other."""

    side: str
    point: Vector

    def check(self, sides: Problem) -> None:
        """`sides` is the `system` of the set."""
        broken = [label for label, slack in slacks(sides, self.point).items() if slack < 0]
        require(broken == [self.side], "its point must break this side and no other", self.side)


@dataclass(frozen=True, kw_only=True)
class Conflict(Finding):
    """An IIS: the members add up to 0 ≥ β > 0, and without any one there is a feasible point.

    Either `members` lists them with those points, or they are the sides that have a multiplier,
    and `rank` proves that the points exist.
    """

    finding = "conflict"
    multipliers: Vector
    members: tuple[Needed, ...] = ()
    rank: Rank | None = None

    def check(self, problem: Problem) -> list[str]:
        require(combined(problem, self.multipliers) > 0, _NO_CONTRADICTION)
        labels = self._by_rank(problem, self.rank) if self.rank else self._by_points(problem)
        return [f"the problem is infeasible, and an irreducible conflict is {{{listed(labels)}}}"]

    def _by_points(self, problem: Problem) -> list[str]:
        labels = [member.side for member in self.members]
        require(support(self.multipliers) <= set(labels), "a multiplier is outside the conflict")
        sides = system(problem, labels)
        for member in self.members:
            member.check(sides)
        return labels

    def _by_rank(self, problem: Problem, rank: Rank) -> list[str]:
        require(not self.members, "give only one of members and rank")
        labels = [label for label, weight in self.multipliers.entries.items() if weight]
        chosen = {number(problem, label.partition(" ")[2]) for label in labels}
        proved = rank.among(problem, chosen)
        require(proved == len(labels) - 1, "the rank does not make the conflict irreducible")
        return labels


@dataclass(frozen=True, kw_only=True)
class Relaxation(Finding):
    """The least sum of violations of the rows' sides and, with `bounds`, of the columns' too.

    With multipliers λ ≤ 1 on those sides, any x has Σ violation ≥ Σ λ·(β − a·x) = total.
    """

    finding = "relaxation"
    total: Rational
    bounds: bool = False
    point: Vector
    multipliers: Vector

    def check(self, problem: Problem) -> list[str]:
        violation: lp_checks.Number = 0
        for label, slack in slacks(system(problem, all_sides(problem)), self.point).items():
            if self.bounds or label.split(" ")[1] == "row":
                violation += max(-slack, 0)
                weight = self.multipliers.entries.get(label, 0)
                require(weight <= self.multipliers.denominator, "its multiplier exceeds 1", label)
            else:
                require(slack >= 0, "the point breaks a bound that must stay", label)
        require(violation == self.total * self.point.denominator, "the point's total differs")
        require(combined(problem, self.multipliers) == self.total, "the multipliers' total differs")
        movable = "rows and bounds" if self.bounds else "rows"
        return [f"the least total relaxation of the {movable} is {show_number(self.total)}"]


@dataclass(frozen=True, kw_only=True)
class Implication(Finding):
    """Whether every feasible point has terms·x ≥ side. One of the last three fields says why."""

    finding = "implication"
    terms: Vector
    side: Rational
    multipliers: Vector | None = None
    contradiction: Vector | None = None
    counterexample: Vector | None = None

    def check(self, problem: Problem) -> list[str]:
        goal = with_objective(problem, self.terms)
        claim = f"{expression(self.terms)} >= {show_number(self.side)}"
        match self.multipliers, self.contradiction, self.counterexample:
            case Vector() as multipliers, None, None:
                proved = combined(problem, multipliers, self.terms)
                require(proved >= self.side, "the multipliers prove a weaker inequality")
                return [f"the constraints imply {claim}"]
            case None, Vector() as multipliers, None:
                require(combined(problem, multipliers) > 0, _NO_CONTRADICTION)
                return [f"the constraints are infeasible, and so imply {claim}"]
            case None, None, Vector() as point:
                value = lp_checks.cost(goal, lp_checks.feasible_point(goal, point, True))
                require(value < self.side, "the counterexample satisfies the inequality")
                return [f"the constraints do not imply {claim}"]
        raise Rejection("give exactly one of multipliers, contradiction and counterexample")


@dataclass(frozen=True, kw_only=True)
class Implied(Record):
    """A side, and the multipliers by which others imply it."""

    side: str
    multipliers: Vector


@dataclass(frozen=True, kw_only=True)
class Redundancy(Finding):
    """Sides that can be dropped in turn, and sides that are needed once those are gone."""

    finding = "redundancy"
    dropped: tuple[Implied, ...] = ()
    needed: tuple[Needed, ...] = ()

    def check(self, problem: Problem) -> list[str]:
        gone: dict[str, None] = {}
        for implied in self.dropped:
            label, row = implied.side, inequality(problem, implied.side)
            gone[label] = None
            circular = support(implied.multipliers) & gone.keys()
            require(not circular, "its proof uses a side that was dropped", label)
            terms = Vector({problem.columns[j].name: value for j, value in row.terms})
            proved = combined(problem, implied.multipliers, terms)
            require(proved >= (row.lower or 0), "the multipliers prove a weaker inequality", label)
        kept = system(problem, (label for label in all_sides(problem) if label not in gone))
        for needed in self.needed:
            needed.check(kept)
        return [
            f"the feasible set is the same without {{{listed(gone)}}}, and then needs each of "
            f"{{{listed(needed.side for needed in self.needed)}}}"
        ]


@dataclass(frozen=True, kw_only=True)
class Equalities(Finding):
    """Implicit equalities: the sides with a multiplier add up to 0 ≥ 0, so are always tight.

    `point` is feasible, and off every other side but those of equations.
    """

    finding = "equalities"
    point: Vector
    multipliers: Vector

    def check(self, problem: Problem) -> list[str]:
        require(combined(problem, self.multipliers) == 0, "the multipliers must add up to 0 >= 0")
        equations = {title(item) for item in items(problem) if is_fixed(item)}
        held, implicit = support(self.multipliers), []
        for label, slack in slacks(system(problem, all_sides(problem)), self.point).items():
            require(slack >= 0, "the point breaks this side", label)
            if not slack and label.partition(" ")[2] not in equations:
                require(label in held, "the point is on it, but it has no multiplier", label)
                implicit.append(label)
        return [f"the implicit equalities are exactly {{{listed(implicit)}}}"]


@dataclass(frozen=True, kw_only=True)
class StrictSystem(Finding):
    """Motzkin's alternative: a point off the strict sides, or a sum 0 ≥ β > 0 or 0 > 0."""

    finding = "strict"
    strict: tuple[str, ...]
    point: Vector | None = None
    multipliers: Vector | None = None

    def check(self, problem: Problem) -> list[str]:
        strict = system(problem, self.strict)
        statement = f"with {{{listed(self.strict)}}} strict, the constraints are"
        match self.point, self.multipliers:
            case Vector() as point, None:
                lp_checks.feasible_point(problem, point, True)
                for label, slack in slacks(strict, point).items():
                    require(slack > 0, "the point is on a strict side", label)
                return [f"{statement} feasible"]
            case None, Vector() as multipliers:
                total = combined(problem, multipliers)
                uses_strict = not support(multipliers).isdisjoint(self.strict)
                require(total > 0 or (total == 0 and uses_strict), _NO_CONTRADICTION)
                return [f"{statement} infeasible"]
        raise Rejection("give exactly one of point and multipliers")
