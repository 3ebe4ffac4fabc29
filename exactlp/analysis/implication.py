"""What the constraints imply: inequalities, redundant sides, equalities, and strict systems.

By duality, a feasible system implies a·x ≥ β exactly when the minimum of a·x is at least β, and
the duals of that minimum are the multipliers. A strictly complementary pair for the objective 0 is
a point that is off every side that it can leave, with multipliers that hold all the others tight.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from certificates.analysis import systems
from certificates.errors import InputError
from certificates.rationals import ONE, ZERO, Rational
from certificates.vector import Vector

from ..core.errors import InternalError
from ..core.limits import Stop
from ..core.reporting import MOST_LINES
from ..core.results import Values
from ..report import sections
from ..report.combinations import Combination, Side, expression, literal, side_reports
from ..report.display import assignments, listed, sparse
from ..report.document import (
    Block,
    Math,
    Paragraph,
    detail,
    text,
)
from ..report.statement import between
from ..solver.budget import WORK
from ..solver.linalg.vectors import Scaled, Sparse
from ..solver.shortening.multipliers import Claim
from ..solver.shortening.outcomes import infeasibility, nothing_to_shorten, optimality
from ..solver.simplex.evaluation import objective
from ..solver.simplex.form import ComputationalForm
from ..solver.simplex.outcomes import Optimum, Ray
from ..solver.simplex.sides import by_side, finite_sides, rhs, tight_sides
from ..solver.strict_complementarity import strictly_complementary
from .answers import Certified, optional
from .context import FarkasProof, Outcome, Study, Subject
from .extreme_rays import extreme_combination
from .geometry import combine, total_rhs, with_costs
from .inputs import by_column, read_inequality
from .shortening import Short, short_multipliers


@dataclass(frozen=True, kw_only=True, repr=False)
class Implication(Certified):
    """Whether the constraints imply an inequality. It is truthy if they do."""

    #: For each side of the inequality, multipliers that prove it, with an upper side negated.
    multipliers: Mapping[Literal["lower", "upper"], Combination]
    #: A feasible point that breaks the inequality.
    counterexample: Values | None
    #: Whether it holds only because no point is feasible; the multipliers then show that.
    vacuous: bool
    _text: str = field(compare=False)
    _claim: Math | None = field(default=None, compare=False)

    heading = "An implied inequality"

    def __bool__(self) -> bool:
        return self.counterexample is None

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        if self.counterexample is not None:
            point = assignments(self.counterexample, most)
            return [f"{self._text} is not implied:", f"  this feasible point breaks it: {point}"]
        why = (
            "no point is feasible"
            if self.vacuous
            else "these add up to it, or to something stronger"
        )
        lines = []
        for which, combination in self.multipliers.items():
            part = f" (its {which} side)" if len(self.multipliers) > 1 else ""
            how = f"{why}:" if combination else "no constraint is needed"
            lines += [f"{self._text}{part} is implied; {how}", *combination.describe(most)]
        return lines

    def blocks(self, most: int | None) -> Iterator[Block]:
        claim = self._claim or self._text
        if self.counterexample is not None:
            yield Paragraph.of("The constraints do not imply {}.", claim, strong=True)
            point = sections.point(self.counterexample, most)
            yield Paragraph.of("This feasible point breaks it: {}.", point)
            return
        yield Paragraph.of("The constraints imply {}.", claim, strong=True)
        for which, combination in self.multipliers.items():
            part = f"its {which} side" if len(self.multipliers) > 1 else "it"
            why = (
                "a contradiction, so no point is feasible"
                if self.vacuous
                else f"{part}, or to something stronger"
            )
            yield Paragraph(
                f"These multiples add up to {why}:"
                if combination
                else f"No constraint is needed for {part}."
            )
            yield from combination.blocks(most)

    def report(self) -> dict[str, object]:
        facts: dict[str, object] = {"implied": bool(self), "vacuous": self.vacuous}
        if self.counterexample is not None:
            facts["counterexample"] = sparse(self.counterexample)
        facts["multipliers"] = {which: c.report() for which, c in self.multipliers.items()}
        return {"implication": facts}


def implies(
    model: Subject,
    inequality: object,
    *,
    short: bool = False,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Implication:
    """Decide whether every feasible point satisfies an inequality.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        inequality: Text in the syntax of LP files, or a constraint of a `Model`.
        short: Look for few and small multipliers, within a budget of work. Each combination is then
            a `ShortProof`. A limit that ends this search raises nothing, and keeps the best so far.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        Multipliers that prove it, or a counterexample.

    Examples:
        >>> bool(implies("examples/production.lp", "x1 + x2 <= 12"))
        True
    """
    study = Study.of(model, relax, time_limit, stop)
    terms, lower, upper, _ = read_inequality(inequality, study.problem.column_index)
    costs, left = by_column(study.problem, terms), expression(terms.items())
    goals: dict[Literal["lower", "upper"], tuple[Sparse, Rational]] = {}
    if lower is not None:
        goals["lower"] = costs, lower
        left = f"{left} >= {literal(lower)}" if upper is None else f"{literal(lower)} <= {left}"
    if upper is not None:
        goals["upper"] = {j: -a for j, a in costs.items()}, -upper
        left = f"{left} <= {literal(upper)}"
    if not goals:
        raise InputError("the inequality has no finite side")
    outcomes = {
        which: study.solve(with_costs(study.form, goal), study.start)
        for which, (goal, _) in goals.items()
    }
    findings = {which: _at_least(study, *goals[which], outcomes[which]) for which in goals}
    broken = [f.counterexample for f in findings.values() if f.counterexample is not None]
    multipliers = {
        which: Combination(study.problem, f.multipliers or f.contradiction or Vector({}))
        for which, f in findings.items()
        if not broken
    }
    if short and broken:
        nothing_to_shorten("the inequality is not implied")
    for which in multipliers if short else ():
        _, vector, multipliers[which] = _shortened(study, *goals[which], outcomes[which], which)
        key = "multipliers" if findings[which].contradiction is None else "contradiction"
        changes: dict[str, Any] = {key: vector}
        findings[which] = replace(findings[which], **changes)
    return Implication(
        certificate=study.certify(*findings.values()),
        multipliers=multipliers,
        counterexample=study.values(broken[0]) if broken else None,
        vacuous=any(f.contradiction is not None for f in findings.values()),
        _text=left,
        _claim=between(optional(lower), sections.terms(terms.items()), optional(upper)),
    )


def _at_least(study: Study, costs: Sparse, side: Rational, outcome: Outcome) -> systems.Implication:
    """Whether costs·x ≥ side, from the outcome of minimising that."""
    form = with_costs(study.form, costs)
    claim = systems.Implication(terms=study.columns(Scaled(costs)), side=side)
    if isinstance(outcome, FarkasProof):
        return replace(claim, contradiction=study.labelled(outcome.multipliers))
    point, slack = outcome.point, objective(form, outcome.point) - side
    if isinstance(outcome, Optimum) and slack >= 0:
        return replace(claim, multipliers=study.labelled(by_side(form, outcome.duals)))
    if isinstance(outcome, Ray) and slack >= 0:
        steps = slack // -objective(form, outcome.direction) + ONE
        point = combine((ONE, point), (steps, outcome.direction))
    return replace(claim, counterexample=study.columns(point))


def _shortened(study: Study, costs: Sparse, side: Rational, outcome: Outcome, which: str) -> Short:
    """A short proof that costs·x ≥ side, which is true."""
    form = with_costs(study.form, costs)
    if isinstance(outcome, FarkasProof):
        return short_multipliers(study, infeasibility(form), outcome.multipliers)
    if isinstance(outcome, Ray):
        raise InternalError("an inequality was found implied although its left side is unbounded")
    if objective(form, outcome.point) == side:
        claim = optimality(form, outcome.point)
    else:  # A proof of less than the minimum may be shorter, and may use any side.
        claim = Claim.inequality(form, finite_sides(form, range(len(form))), costs, side)
    return short_multipliers(study, claim, by_side(form, outcome.duals), at_most=which == "upper")


@dataclass(frozen=True, kw_only=True, repr=False)
class Redundancy(Certified):
    """Sides that can all be dropped together, and sides that are needed once they are gone."""

    #: The redundant sides, each with the multipliers that imply it.
    redundant: Mapping[Side, Combination]
    #: The other sides that were tried, each with a point that breaks it alone among those kept.
    needed: Mapping[Side, Values]

    heading = "Redundancy"

    @property
    def rows(self) -> tuple[str, ...]:
        """The rows that can be dropped whole."""
        kept = {side.name for side in self.needed if side.kind == "row"}
        rows = (side.name for side in self.redundant if side.kind == "row")
        return tuple(name for name in dict.fromkeys(rows) if name not in kept)

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        lines = [
            f"redundant sides, which can all go together: {listed(list(self.redundant), most)}"
        ]
        for side, combination in list(self.redundant.items())[:most]:
            source = "the sum of:" if combination else "no other side"
            lines += [f"{listed([side], 1)} follows from {source}", *combination.describe(most)]
        return lines

    def blocks(self, most: int | None) -> Iterator[Block]:
        sides = sections.enumerated((side.in_words() for side in self.redundant), most)
        found = text("These can all be dropped together: {}.", sides)
        yield Paragraph(
            found if self.redundant else "None of those tried is redundant.", strong=True
        )
        for side, combination in list(self.redundant.items())[:most]:
            source = "these multiples:" if combination else "no other side."
            yield detail(
                Paragraph.of("We get {} from {}", side.in_words(), source),
                *combination.blocks(most),
            )

    def report(self) -> dict[str, object]:
        proofs = {side: combination.report() for side, combination in self.redundant.items()}
        sides = side_reports(self.redundant, multipliers=proofs)
        return {"redundant": {"rows": self.rows, "sides": sides}}


def redundancy(
    model: Subject,
    *,
    rows: Iterable[object] | None = None,
    columns: Iterable[object] | None = (),
    short: bool = False,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Redundancy:
    """Drop every side that the others imply, from the last row to the first, and then the bounds.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        rows: The rows whose sides are tried; `None` is all. Of two equal rows the first is kept.
        columns: The columns whose bounds are tried; `None` is all.
        short: Shorten each proof, as `implies` does. The proofs share one budget of work.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        The redundant sides and the needed ones, each with its proof.

    Examples:
        >>> redundancy("examples/degenerate.lp").rows
        ('storage',)
    """
    study = Study.of(model, relax, time_limit, stop)
    form = with_costs(study.form, {})
    basis = _feasible(study, form).basis
    variables = study.variables("column", columns) + study.variables("row", rows)
    sides = list(finite_sides(form, variables))
    plain: dict[int, Scaled] = {}
    needed = []
    for done, k in enumerate(reversed(sides)):
        study.progress(f"looking for redundant sides, {done:,} of {len(sides):,}")
        trial = with_costs(_with_rhs(form, k, rhs(form, k) - 1), study.normal(k))
        point, duals, last = study.solver.optimum(trial, basis)
        if objective(trial, point) < rhs(form, k):
            needed.append(systems.Needed(side=str(study.side(k)), point=study.columns(point)))
        else:
            plain[k] = by_side(trial, duals)
            form, basis = _with_rhs(form, k, None), last
    dropped, proofs = [], {}
    for k, (vector, proof) in zip(plain, _proofs_of_sides(study, plain, short), strict=True):
        dropped.append(systems.Implied(side=str(study.side(k)), multipliers=vector))
        proofs[study.side(k)] = proof
    if short and not dropped:
        nothing_to_shorten("no side is redundant")
    return Redundancy(
        certificate=study.certify(systems.Redundancy(dropped=tuple(dropped), needed=tuple(needed))),
        redundant=dict(reversed(proofs.items())),
        needed={Side.of(n.side): study.values(n.point) for n in needed[::-1]},
    )


def _proofs_of_sides(
    study: Study, plain: Mapping[int, Scaled], short: bool
) -> Iterator[tuple[Vector, Combination]]:
    """For each side that is dropped in turn, its proof from the sides that are still there."""
    form = study.form
    left = {k: rhs(form, k) for k in finite_sides(form, range(len(form)))} if short else {}
    for k, weights in plain.items():
        if short:
            del left[k]
            claim, work = Claim(form, left, study.normal(k), rhs(form, k)), WORK // len(plain)
            yield short_multipliers(study, claim, weights, at_most=k % 2 == 1, work=work)[1:]
        else:
            vector = study.labelled(weights)
            yield vector, Combination(study.problem, vector)


def _with_rhs(form: ComputationalForm, k: int, new: Rational | None) -> ComputationalForm:
    lower, upper = list(form.lower), list(form.upper)
    (upper if k % 2 else lower)[k // 2] = -new if new and k % 2 else new
    return replace(form, lower=lower, upper=upper)


def _feasible(study: Study, form: ComputationalForm) -> Optimum:
    outcome = study.solve(form, study.start)
    if not isinstance(outcome, Optimum):
        raise InputError("the model is infeasible, so it implies everything; analyze says why")
    return outcome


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
    point, duals, _ = strictly_complementary(form, _feasible(study, form), study.solver)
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
        tight = sorted(tight_sides(form, _feasible(study, with_costs(form, {})).point))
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
