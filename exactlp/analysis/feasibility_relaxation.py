"""Feasibility relaxation: the least total move of the sides, from an elastic LP."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from certificates.analysis import systems
from certificates.analysis.derived import Change, changed
from certificates.problem import Problem
from certificates.rationals import ZERO, to_fraction

from ..core.limits import Stop
from ..core.problems import crossed
from ..core.reporting import MOST_LINES
from ..core.results import Values
from ..report import sections
from ..report.combinations import Side, number, side_reports
from ..report.display import fraction_and_decimal, table
from ..report.document import (
    Block,
    Inline,
    Paragraph,
)
from ..solver.auxiliary import UNLIMITED, Elastic
from ..solver.linalg.vectors import Scaled, Sparse
from ..solver.simplex.sides import by_side, finite_sides, rhs
from .answers import Certified
from .context import Study, Subject
from .geometry import total_rhs

#: Up to this size, solving afresh takes no time.
_FEW_VARIABLES = 500


@dataclass(frozen=True, kw_only=True, repr=False)
class Relaxation(Certified):
    """Moves of sides, with the least sum, after which `point` is feasible."""

    total: Fraction
    #: How far outward each side moves, where it does.
    moves: Mapping[Side, Fraction]
    point: Values
    #: Whether the columns' bounds were allowed to move.
    bounds: bool
    _whole: Problem = field(compare=False)

    heading = "The least relaxation"

    def _new_value(self, side: Side) -> Fraction:
        return side.value(self._whole) + self.moves[side] * (1 if side.which == "upper" else -1)

    def to_problem(self) -> Problem:
        """The model with its sides moved."""
        changes = [
            Change(what=side.which, of=f"{side.kind} {side.name}", value=self._new_value(side))
            for side in self.moves
        ]
        return changed(self._whole, changes)

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        moves = ((side, side.value(self._whole), self._new_value(side)) for side in self.moves)
        rows = ((str(side), f"from {number(old)}", f"to {number(new)}") for side, old, new in moves)
        movable = "rows and bounds" if self.bounds else "rows"
        return [
            f"the least total relaxation of the {movable}: {fraction_and_decimal(self.total)}",
            *table(rows, most=most, total=len(self.moves)),
        ]

    def blocks(self, most: int | None) -> Iterator[Block]:
        movable = "sides and bounds" if self.bounds else "sides of the rows"
        least = "To make the problem feasible, the {} must move by {} in all. These moves do:"
        yield Paragraph.of(least, movable, sections.amount(self.total))
        rows: Iterator[list[Inline]] = (
            [
                side.in_words(),
                *map(sections.amount, (side.value(self._whole), self._new_value(side), by)),
            ]
            for side, by in self.moves.items()
        )
        yield from sections.table(["move", "from", "to", "by"], rows, len(self.moves), most)

    def report(self) -> dict[str, object]:
        moves = side_reports(self.moves, by=self.moves)
        return {"relaxation": {"total": self.total, "bounds": self.bounds, "moves": moves}}


def least_relaxation(
    model: Subject,
    *,
    bounds: bool = False,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Relaxation:
    """Move the rows' sides outward, by the least sum that makes the model feasible.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        bounds: Let the columns' bounds move too, as they always do if two of them cross.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        The feasibility relaxation: the moves, their sum, and a point that is then feasible.

    Examples:
        >>> least_relaxation("examples/overbooked.lp").moves
        {Side(which='lower', kind='row', name='orders'): Fraction(2, 1)}
    """
    study = Study.of(model, relax, time_limit, stop)
    study.progress("finding the least relaxation")
    crossing = crossed(study.problem)
    bounds = bool(bounds or (crossing and crossing.kind == "column"))
    soft = range(0 if bounds else study.width, len(study.form))
    point, multipliers, moves = _from_phase_one(study, soft) or _from_elastic(study, soft)
    finding = systems.Relaxation(
        total=total_rhs(study.form, multipliers),
        bounds=bounds,
        point=study.columns(point),
        multipliers=study.labelled(multipliers),
    )
    return Relaxation(
        certificate=study.certify(finding),
        total=to_fraction(finding.total),
        moves={study.side(k): to_fraction(move) for k, move in moves.items()},
        point=study.values(finding.point),
        bounds=bounds,
        _whole=study.problem,
    )


class _Solution(NamedTuple):
    """An optimal pair of the elastic LP. The multipliers and the violations are by side."""

    point: Scaled
    multipliers: Scaled
    violations: Sparse


def _from_elastic(study: Study, soft: range) -> _Solution:
    """Solve the elastic LP in which the sides of some variables may move."""
    elastic = Elastic(study.form, dict.fromkeys(soft, UNLIMITED))
    point, duals, _ = study.solver.optimum(elastic.form)
    # The violations come between the columns and the logicals, and have no sides in the model.
    origins = {j: j for j in range(study.width)}
    origins.update(zip(elastic.form.logicals, elastic.origins, strict=True))
    multipliers = by_side(elastic.form, duals).entries.items()
    weights = {2 * origins[k // 2] + k % 2: w for k, w in multipliers if k // 2 in origins}
    return _Solution(point, Scaled(weights, duals.denominator), _violations(study, point))


def _from_phase_one(study: Study, soft: range) -> _Solution | None:
    """The pair that proved a large model infeasible, if it is optimal: that was this LP too."""
    if len(study.form) <= _FEW_VARIABLES or study.farkas is None or study.farkas.basis is None:
        return None
    multipliers, basis = study.farkas.multipliers, study.farkas.basis
    if any(w > multipliers.denominator for k, w in multipliers.entries.items() if k // 2 in soft):
        return None
    point = study.solver.evaluate(study.form, basis).point
    violations = _violations(study, point)
    is_feasible = all(k // 2 in soft for k in violations)
    if is_feasible and sum(violations.values()) == total_rhs(study.form, multipliers):
        return _Solution(point, multipliers, violations)
    return None


def _violations(study: Study, point: Scaled) -> Sparse:
    """By how much a point breaks each side that it does break."""
    form, violations = study.form, {}
    for k in finite_sides(form, range(len(form))):
        activity = sum([a * point.entries.get(j, 0) for j, a in study.normal(k).items()], ZERO)
        if (shortfall := rhs(form, k) * point.denominator - activity) > 0:
            violations[k] = shortfall / point.denominator
    return violations
