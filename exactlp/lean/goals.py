"""What a certificate asks of the Lean library: which check, of which problem and evidence."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Literal, cast

from certificates import claims
from certificates.analysis import AnalysisCertificate
from certificates.analysis.derived import Item, items, with_objective
from certificates.analysis.systems import Implication
from certificates.errors import InputError
from certificates.integer.claims import (
    DerivedCertificate,
    IntegerBoundCertificate,
    IntegerInfeasibleCertificate,
    IntegerOptimalCertificate,
)
from certificates.lp_checks import activities, cost
from certificates.nearby import NearbyCertificate, changed_problem
from certificates.problem import Problem, Row
from certificates.rationals import ZERO, Rational, exact
from certificates.vector import Vector

from . import data

Claim = Literal[
    "feasible",
    "attained",
    "counterexample",
    "bound",
    "optimal",
    "strict",
    "infeasible",
    "unbounded",
]

#: The library's checks, in the order of their numbers in `Main.lean`, and what each proves.
CHECKS: dict[str, Claim] = {
    "checkFeasible": "feasible",
    "checkAttains": "attained",
    "checkCounterexample": "counterexample",
    "checkBound": "bound",
    "checkOptimal": "optimal",
    "checkStrict": "strict",
    "checkFarkas": "infeasible",
    "checkCrossed": "infeasible",
    "checkRay": "unbounded",
    "checkDerivedInfeasible": "infeasible",
    "checkDerivedBound": "bound",
    "checkDerivedOptimal": "optimal",
}
_MOST_MARKERS = 10


@dataclass(frozen=True)
class Goal:
    """One call of a check. Its arguments are the problem, the evidence, and any `value`."""

    check: str
    evidence: dict[str, data.Value]
    value: Rational | None = None


@dataclass(frozen=True)
class Part:
    """The goals about one problem. Most certificates have one part."""

    problem: Problem
    goals: list[Goal]
    #: How the problem differs from the model, in words.
    remarks: list[str] = field(default_factory=list)


def parts_of(problem: Problem, certificate: claims.Certificate) -> list[Part]:
    """Raises `Rejection` if the certificate does not fit the problem's names, and `InputError` if
    the library has no check for it."""
    if isinstance(certificate, NearbyCertificate):
        [changed] = parts_of(changed_problem(problem, certificate.changes), certificate.changed)
        changed.remarks.append(
            "This is not the model, but a copy with some sides or costs changed."
        )
        return [*parts_of(problem, certificate.exact), changed]
    markers, remarks = problem.origin.markers, [f"Note: {note}." for note in problem.origin.notes]
    remarks += [f"Read as infinite: {marker}." for marker in markers[:_MOST_MARKERS]]
    if (more := len(markers) - _MOST_MARKERS) > 0:
        remarks.append(f"So were {more:,} more sides.")
    if certificate.relaxed and problem.has_integers:
        columns = tuple(column._replace(integer=False) for column in problem.columns)
        problem = replace(problem, columns=columns)
        remarks.append("This is the model's linear relaxation: no variable has to be an integer.")
    if not isinstance(certificate, AnalysisCertificate):
        return [Part(problem, _goals(problem, certificate), remarks)]
    for finding in certificate.findings:
        if not isinstance(finding, Implication):
            cause = f"Lean has no check for the finding '{finding.finding}'"
            raise InputError(f"{cause}: of an analysis, it takes only implied inequalities")
    findings = cast(tuple[Implication, ...], certificate.findings)
    parts = [Part(*_implication(problem, finding), [*remarks]) for finding in findings]
    for part in parts:
        if CHECKS[part.goals[0].check] == "infeasible":
            part.remarks.append("No point is feasible, so the constraints imply any inequality.")
        else:
            part.remarks.append("In place of the objective stands the sum that was asked about.")
    return parts


def _goals(problem: Problem, certificate: claims.Certificate) -> list[Goal]:
    evidence: dict[str, data.Value] = {}
    if (primal := getattr(certificate, "primal", None)) is not None:
        evidence["primal"] = data.point(primal, problem)
    for name in "dual", "farkas":
        if hasattr(certificate, name):
            evidence[name] = data.duals(getattr(certificate, name), problem)
    if isinstance(certificate, DerivedCertificate):
        evidence["steps"] = data.steps(certificate.derivations, problem)
    match certificate:
        case claims.OptimalCertificate(objective=value, strict=strict):
            return [Goal("checkStrict" if strict else "checkOptimal", evidence, exact(value))]
        case claims.BoundCertificate(objective=value):
            return [Goal("checkBound", evidence, exact(value))]
        case claims.FarkasCertificate():
            return [Goal("checkFarkas", evidence)]
        case claims.CrossedCertificate():
            return [Goal("checkCrossed", {"place": _place(problem, certificate)})]
        case claims.UnboundedCertificate(ray=ray):
            return [Goal("checkRay", evidence | {"ray": data.vector(ray, problem.column_index)[0]})]
        case claims.FeasibleCertificate():
            return [Goal("checkFeasible", evidence)]
        case IntegerInfeasibleCertificate():
            return [Goal("checkDerivedInfeasible", evidence)]
        case IntegerOptimalCertificate(objective=value):
            return [Goal("checkDerivedOptimal", evidence, exact(value))]
        case IntegerBoundCertificate(objective=value):
            steps, best = evidence.pop("steps"), None
            if primal is not None:
                best = cost(problem, activities(problem, primal)) + problem.constant
            bound = Goal(
                "checkDerivedBound", {"best": data.Maybe(best), "steps": steps}, exact(value)
            )
            return [bound] if best is None else [bound, Goal("checkAttains", evidence, best)]
    raise InputError(f"Lean has no check for a {type(certificate).__name__}")


def _place(problem: Problem, crossed: claims.CrossedCertificate) -> int:
    """A position among the rows and then the bounds."""
    if crossed.kind == "row":
        return data.position(problem.row_index, crossed.name)
    places = {column.name: k for k, (_, column) in enumerate(data.bounded(problem))}
    return len(problem.rows) + data.position(places, crossed.name)


def _implication(problem: Problem, finding: Implication) -> tuple[Problem, list[Goal]]:
    """terms·x ≥ side, as a bound on an objective. Mostly negative terms are turned round."""
    signs = [1 if a > 0 else -1 for a in finding.terms.entries.values() if a]
    sign = -1 if (sum(signs) or sum(signs[:1])) < 0 else 1
    terms = Vector({name: sign * exact(a) for name, a in finding.terms.items()})
    problem, side = with_objective(problem, terms, maximize=sign < 0), sign * finding.side
    if finding.counterexample is not None:
        evidence = {"primal": data.point(finding.counterexample, problem)}
        return problem, [Goal("checkCounterexample", evidence, side)]
    proof: claims.Certificate
    if crossed := next(filter(_is_crossed, items(problem)), None):
        kind: Literal["row", "column"] = "row" if isinstance(crossed, Row) else "column"
        proof = claims.CrossedCertificate(kind=kind, name=crossed.name)
    elif finding.contradiction is not None:
        proof = claims.FarkasCertificate(farkas=_by_row(finding.contradiction, 1))
    else:
        dual = _by_row(finding.multipliers or Vector({}), sign)
        proof = claims.BoundCertificate(objective=side, dual=dual)
    return problem, _goals(problem, proof)


def _is_crossed(item: Item) -> bool:
    return item.lower is not None and item.upper is not None and item.lower > item.upper


def _by_row(multipliers: Vector, sign: int) -> Vector:
    """The multipliers of sides as duals. Those of bounds are reduced costs, which Lean finds."""
    duals: defaultdict[str, Rational] = defaultdict(lambda: ZERO)
    for label, weight in multipliers.entries.items():
        which, kind, name = label.split(" ", 2)
        if kind == "row":
            duals[name] += sign * (weight if which == "lower" else -weight)
    return Vector(duals, multipliers.denominator)
