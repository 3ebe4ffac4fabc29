"""The checker's entry point: run the check that fits a certificate, and say what it proved."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from . import claims, lp_checks
from .certificate_file import from_json
from .problem import Problem
from .verdict import Rejection, Verdict, show_number


def check(problem: Problem, certificate: claims.Certificate | Mapping[str, object]) -> Verdict:
    """Decide whether a certificate, or the parsed JSON of one, is valid for a problem."""
    try:
        if not isinstance(certificate, claims.Certificate):
            certificate = from_json(certificate)
        return verify(problem, certificate)
    except Rejection as rejection:
        return Verdict.invalid(rejection)


def verify(problem: Problem, certificate: claims.Certificate) -> Verdict:
    """Return a valid verdict, or raise `Rejection`."""
    proved = Verdict(valid=True, claim=certificate.claim, relaxed=certificate.relaxed)
    match certificate:
        case claims.OptimalCertificate(objective=value, strict=strict):
            lp_checks.check_optimal(problem, certificate)
            pair = ", with a strictly complementary pair" if strict else ""
            statement = f"the optimum is {show_number(value)}{pair}"
            return replace(proved, objective=value, strict=strict, statement=statement)
        case claims.BoundCertificate(objective=value):
            lp_checks.check_bound(problem, certificate)
            beyond = "above" if problem.maximize else "below"
            statement = f"no feasible point has an objective {beyond} {show_number(value)}"
            return replace(proved, objective=value, statement=statement)
        case claims.FarkasCertificate():
            lp_checks.check_farkas(problem, certificate)
            return replace(proved, statement="the problem is infeasible")
        case claims.CrossedCertificate():
            lp_checks.check_crossed(problem, certificate)
            return replace(proved, statement="the problem is infeasible")
        case claims.UnboundedCertificate():
            lp_checks.check_unbounded(problem, certificate)
            return replace(proved, statement="the problem is unbounded")
        case claims.FeasibleCertificate():
            lp_checks.check_feasible(problem, certificate)
            return replace(proved, statement="the point is feasible")
    raise Rejection(f"{type(certificate).__name__} is not a kind of certificate")
