"""The family of LP certificates: how each is read and written, and which check decides it."""

from __future__ import annotations

from dataclasses import fields
from functools import partial
from typing import Any

from . import claims, lp_checks
from .json_fields import Fields, write_vectors
from .problem import Problem
from .rationals import format_number
from .verdict import Rejection, Verdict, show_number


def verify(problem: Problem, certificate: claims.Certificate) -> Verdict:
    """Return a valid verdict, or raise `Rejection`."""
    proved = partial(_proved, certificate)
    match certificate:
        case claims.OptimalCertificate(objective=value, strict=strict):
            lp_checks.check_optimal(problem, certificate)
            pair = ", with a strictly complementary pair" if strict else ""
            statement = f"the optimum is {show_number(value)}{pair}"
            return proved(objective=value, strict=strict, statement=statement)
        case claims.BoundCertificate(objective=value):
            lp_checks.check_bound(problem, certificate)
            beyond = "above" if problem.maximize else "below"
            statement = f"no feasible point has an objective {beyond} {show_number(value)}"
            return proved(objective=value, statement=statement)
        case claims.FarkasCertificate():
            lp_checks.check_farkas(problem, certificate)
            return proved(statement="the problem is infeasible")
        case claims.CrossedCertificate():
            lp_checks.check_crossed(problem, certificate)
            return proved(statement="the problem is infeasible")
        case claims.UnboundedCertificate():
            lp_checks.check_unbounded(problem, certificate)
            return proved(statement="the problem is unbounded")
        case claims.FeasibleCertificate():
            lp_checks.check_feasible(problem, certificate)
            return proved(statement="the point is feasible")
    raise Rejection(f"{type(certificate).__name__} is not a kind of certificate")


def _proved(certificate: claims.Certificate, **facts: Any) -> Verdict:
    return Verdict(valid=True, claim=certificate.claim, relaxed=certificate.relaxed, **facts)


def read(source: Fields) -> claims.Certificate:
    """Read a claim and its evidence, and refuse any key that is left over."""
    claim, relaxed = source.text("claim"), source.flag("relaxed")
    certificate: claims.Certificate
    match claim:
        case "optimal":
            certificate = claims.OptimalCertificate(
                objective=source.number("objective"),
                primal=source.vector("primal"),
                dual=source.vector("dual"),
                strict=source.flag("strict"),
                relaxed=relaxed,
            )
        case "infeasible" if "crossed" in source:
            certificate = _read_crossed(Fields(source.take("crossed"), "crossed"), relaxed)
        case "infeasible":
            certificate = claims.FarkasCertificate(farkas=source.vector("farkas"), relaxed=relaxed)
        case "unbounded":
            certificate = claims.UnboundedCertificate(
                primal=source.vector("primal"), ray=source.vector("ray"), relaxed=relaxed
            )
        case "feasible":
            certificate = claims.FeasibleCertificate(
                primal=source.vector("primal"), relaxed=relaxed
            )
        case "bound":
            certificate = claims.BoundCertificate(
                objective=source.number("objective"), dual=source.vector("dual"), relaxed=relaxed
            )
        case _:
            raise Rejection(f"unknown claim {claim[:40]!r}", "key claim")
    source.ignore("note")
    source.finish()
    return certificate


def _read_crossed(source: Fields, relaxed: bool) -> claims.CrossedCertificate:
    kind: Any = "row" if "row" in source else "column"
    certificate = claims.CrossedCertificate(kind=kind, name=source.text(kind), relaxed=relaxed)
    source.finish()
    return certificate


def write(certificate: claims.Certificate) -> dict[str, object]:
    """A claim and its evidence, as `read` reads them."""
    document: dict[str, object] = {"claim": certificate.claim}
    values = {field.name: getattr(certificate, field.name) for field in fields(certificate)}
    document |= {flag: True for flag in ("relaxed", "strict") if values.get(flag)}
    if "objective" in values:
        document["objective"] = format_number(values["objective"])
    if isinstance(certificate, claims.CrossedCertificate):
        document["crossed"] = {certificate.kind: certificate.name}
    vectors = {key: values[key] for key in claims.VECTOR_FIELDS if key in values}
    return document | write_vectors(vectors)
