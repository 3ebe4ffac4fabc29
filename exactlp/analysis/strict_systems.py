"""Which sides can hold strictly: implicit equalities, and systems with strict inequalities.

A strictly complementary pair for the objective 0 is a point that is off every side that it can
leave, with multipliers that hold all the others tight.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from certificates.analysis import systems
from certificates.rationals import ONE, ZERO

from ..core.errors import InternalError
from ..core.limits import Stop
from ..core.reporting import MOST_LINES
from ..core.results import Values
from ..report import sections
from ..report.combinations import Combination, Side, side_reports
from ..report.display import assignments, listed, sparse
from ..report.document import (
    Block,
    Paragraph,
)
from ..solver.linalg.vectors import Scaled
from ..solver.shortening.multipliers import Claim
from ..solver.shortening.outcomes import infeasibility, nothing_to_shorten
from ..solver.simplex.form import ComputationalForm
from ..solver.simplex.outcomes import Ray
from ..solver.simplex.sides import by_side, finite_sides, tight_sides
from ..solver.strict_complementarity import strictly_complementary
from .answers import Certified
from .context import FarkasProof, Study, Subject
from .extreme_rays import extreme_combination
from .geometry import combine, total_rhs, with_costs
from .shortening import Short, short_multipliers


@dataclass(frozen=True, kw_only=True, repr=False)
class Equalities(Certified):
    """The sides that are tight at every feasible point, although they are not equations."""

    sides: tuple[Side, ...]
    #: Multipliers that add those sides, and equations, up to 0 ≥ 0.
    multipliers: Combination
    #: A feasible point that is off all other sides.
    point: Values

    heading = "Implicit equalities"

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        proof = ["these add up to 0 >= 0, so none has slack:", *self.multipliers.describe(most)]
        return [f"implicit equalities: {listed(self.sides, most)}", *(proof if self.sides else [])]

    def blocks(self, most: int | None) -> Iterator[Block]:
        if not self.sides:
            yield Paragraph("No inequality is tight at every feasible point.", strong=True)
        else:
            sides = sections.enumerated((side.in_words() for side in self.sides), most)
            yield Paragraph.of("These are tight at every feasible point: {}.", sides, strong=True)
            yield Paragraph.of("These multiples add up to $0 ≥ 0$, so none has slack:")
            yield from self.multipliers.blocks(most)
        others = "other inequality" if self.sides else "inequality"
        yield Paragraph.of("Every {} has slack at {}.", others, sections.point(self.point, most))

    def report(self) -> dict[str, object]:
        facts = {"sides": side_reports(self.sides), "multipliers": self.multipliers.report()}
        return {"equalities": facts | {"point": sparse(self.point)}}


def implicit_equalities(
    model: Subject,
    *,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Equalities:
    """Find the inequalities that hold with equality at every feasible point.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        Those sides, and a point in the relative interior of the feasible set.

    Examples:
        >>> implicit_equalities("examples/production.lp").sides
        ()
    """
    study = Study.of(model, relax, time_limit, stop)
    form = with_costs(study.form, {})
    point, duals, _ = strictly_complementary(form, study.feasible(form), study.solver)
    weights = by_side(form, duals)
    finding = systems.Equalities(point=study.columns(point), multipliers=study.labelled(weights))
    return Equalities(
        certificate=study.certify(finding),
        sides=tuple(study.side(k) for k in sorted(weights.entries) if k // 2 not in form.fixed),
        multipliers=Combination(study.problem, finding.multipliers),
        point=study.values(finding.point),
    )


@dataclass(frozen=True, kw_only=True, repr=False)
class StrictSystem(Certified):
    """Motzkin's alternative for a system with strict sides. It is truthy if there is a point."""

    point: Values | None
    #: Without a point: multipliers that add up to 0 ≥ β > 0, or with a strict side to 0 > 0.
    multipliers: Combination | None

    heading = "The strict system"

    def __bool__(self) -> bool:
        return self.point is not None

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        if self.multipliers is None:
            return [f"the strict system has a solution: {assignments(self.point or {}, most)}"]
        heading = "the strict system has no solution; these add up to 0 > 0, or worse:"
        return [heading, *self.multipliers.describe(most)]

    def blocks(self, most: int | None) -> Iterator[Block]:
        if self.multipliers is None:
            point = sections.point(self.point or {}, most)
            yield Paragraph.of("The strict system has a solution: {}.", point, strong=True)
            return
        yield Paragraph("The strict system has no solution.", strong=True)
        yield Paragraph.of(
            "With the chosen sides strict, these multiples add up to $0 > 0$, or worse:"
        )
        yield from self.multipliers.blocks(most)

    def report(self) -> dict[str, object]:
        point = None if self.point is None else sparse(self.point)
        multipliers = None if self.multipliers is None else self.multipliers.report()
        return {"strict": {"feasible": bool(self), "point": point, "multipliers": multipliers}}


def solve_strict(
    model: Subject,
    *,
    rows: Iterable[object] | None = (),
    columns: Iterable[object] | None = (),
    sides: Iterable[Side] = (),
    short: bool = False,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> StrictSystem:
    """Solve the constraints with some of them strict: < for ≤, and > for ≥.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        rows: The rows whose sides are strict; `None` is all.
        columns: The columns whose bounds are strict; `None` is all.
        sides: Single sides that are strict.
        short: Shorten the multipliers, as `implies` does.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        A point, or multipliers that prove that there is none.

    Examples:
        >>> bool(solve_strict("examples/production.lp", rows=None, columns=None))
        True
    """
    study = Study.of(model, relax, time_limit, stop)
    form = with_costs(study.form, {})
    variables = study.variables("column", columns) + study.variables("row", rows)
    strict = sorted({*finite_sides(form, variables), *map(study.side_number, sides)})
    finding = systems.StrictSystem(strict=tuple(str(study.side(k)) for k in strict))
    found = _motzkin(study, form, strict)
    if isinstance(found, FarkasProof):
        weights = study.labelled(found.multipliers)
        proof = Combination(study.problem, weights)
        if short:
            _, weights, proof = _short_motzkin(study, strict, found.multipliers)
        certificate = study.certify(replace(finding, multipliers=weights))
        return StrictSystem(certificate=certificate, point=None, multipliers=proof)
    if short:
        nothing_to_shorten("the strict system has a solution")
    point = study.columns(found)
    certificate = study.certify(replace(finding, point=point))
    return StrictSystem(certificate=certificate, point=study.values(point), multipliers=None)


def _short_motzkin(study: Study, strict: list[int], plain: Scaled) -> Short:
    """Shorten 0 ≥ β > 0, or else 0 > 0."""
    form, chosen = study.form, set(strict)
    if total_rhs(form, plain) > 0:
        claim = infeasibility(form)
    else:  # Sides that are tight at one point add up to 0 ≥ 0 whenever their normals cancel.
        tight = sorted(tight_sides(form, study.feasible(with_costs(form, {})).point))
        claim = Claim(form, {k: ONE if k in chosen else ZERO for k in tight}, None, ONE)
    return short_multipliers(study, claim, plain, strict=frozenset(map(study.side, strict)))


def _motzkin(study: Study, form: ComputationalForm, strict: list[int]) -> Scaled | FarkasProof:
    outcome = study.solve(form, study.start)
    if isinstance(outcome, Ray):
        raise InternalError("a problem without costs was found unbounded")
    if isinstance(outcome, FarkasProof):
        return outcome
    point, duals, _ = strictly_complementary(form, outcome, study.solver)
    stuck = sorted(tight_sides(form, point).intersection(strict))
    if not stuck:
        return point
    if (j := stuck[0] // 2) in form.fixed:
        return FarkasProof(Scaled({2 * j: ONE, 2 * j + 1: ONE}))
    gains = {k: ONE if k == stuck[0] else ZERO for k in by_side(form, duals).entries}
    weights = extreme_combination(study, gains)
    return FarkasProof(combine((1 / weights.value(stuck[0]), weights)))
