"""Whether the constraints imply an inequality.

By duality, a feasible system implies a·x ≥ β exactly when the minimum of a·x is at least β, and
the duals of that minimum are the multipliers.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from certificates.analysis import systems
from certificates.errors import InputError
from certificates.rationals import ONE, Rational
from certificates.vector import Vector

from ..core.errors import InternalError
from ..core.limits import Stop
from ..core.reporting import MOST_LINES
from ..core.results import Values
from ..report import sections
from ..report.combinations import Combination, expression, literal
from ..report.display import assignments, sparse
from ..report.document import (
    Block,
    Math,
    Paragraph,
)
from ..report.statement import between
from ..solver.linalg.vectors import Scaled, Sparse
from ..solver.shortening.multipliers import Claim
from ..solver.shortening.outcomes import infeasibility, nothing_to_shorten, optimality
from ..solver.simplex.evaluation import objective
from ..solver.simplex.outcomes import Optimum, Ray
from ..solver.simplex.sides import by_side, finite_sides
from .answers import Certified, optional
from .context import FarkasProof, Outcome, Study, Subject
from .geometry import combine, with_costs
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
