"""The family of analysis certificates, which docs/reference/analysis-certificates.md specifies.

A certificate is a list of *findings*. Each is checked on its own, against the model alone.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from .. import claims
from ..json_fields import Fields
from ..problem import Problem
from ..rationals import abridge
from ..verdict import Rejection, Verdict
from . import bases, curves, optima, polyhedra, systems
from .integer_conflict import IntegerConflict
from .records import Finding, read_record, require, write_record

__all__ = ["AnalysisCertificate", "read", "statements", "verify", "write"]

_KINDS: tuple[type[Finding], ...] = (
    *(systems.Conflict, systems.Relaxation, systems.Implication, systems.Redundancy),
    *(systems.Equalities, systems.StrictSystem, IntegerConflict),
    *(optima.Solved, optima.Uniqueness, optima.Extents, optima.Priorities),
    *(bases.BasisRanges, bases.BasicSolutions, curves.Piece, curves.Nowhere, polyhedra.Generators),
)
_BY_NAME = {kind.finding: kind for kind in _KINDS}
_MOST_STATEMENTS = 8


@dataclass(frozen=True, kw_only=True)
class AnalysisCertificate(claims.Certificate):
    """Findings about a linear or an integer program."""

    claim = "analysis"
    family = "analysis"
    findings: tuple[Finding, ...]


def statements(problem: Problem, certificate: claims.Certificate) -> list[str]:
    """Everything that a certificate proves, in words. Raises `Rejection` if any of it fails."""
    findings = _findings(certificate)
    if problem.has_integers and (certificate.relaxed or not all(f.integral for f in findings)):
        require(certificate.relaxed, "findings ignore integrality, so they must say relaxed")
        columns = tuple(column._replace(integer=False) for column in problem.columns)
        problem = replace(problem, columns=columns)
    proved = []
    for place, finding in enumerate(findings, start=1):
        try:
            proved += finding.check(problem)
        except Rejection as fault:
            where = ", ".join(filter(None, [f"finding {place} ({finding.finding})", fault.where]))
            raise Rejection(fault.condition, where, fault.amount) from None
    require(proved, "the certificate claims nothing")
    return proved


def verify(problem: Problem, certificate: claims.Certificate) -> Verdict:
    """Return a valid verdict, or raise `Rejection`."""
    proved = statements(problem, certificate)
    if (more := len(proved) - _MOST_STATEMENTS) > 1:
        proved[_MOST_STATEMENTS:] = [
            f"and {more} further statements, as the certificate gives them"
        ]
    statement = "; ".join(proved)
    return Verdict(valid=True, claim="analysis", relaxed=certificate.relaxed, statement=statement)


def read(source: Fields) -> AnalysisCertificate:
    """Read the findings, and refuse any key that is left over."""
    require(source.text("claim") == "analysis", 'the claim must be "analysis"', "key claim")
    findings = []
    for document in source.items("findings"):
        fields = Fields(document, "a finding")
        name = fields.text("finding")
        require(name in _BY_NAME, f"unknown finding {abridge(name)!r}", "key finding")
        findings.append(read_record(_BY_NAME[name], fields))
    certificate = AnalysisCertificate(findings=tuple(findings), relaxed=source.flag("relaxed"))
    source.ignore("note")
    source.finish()
    return certificate


def write(certificate: claims.Certificate) -> dict[str, object]:
    """The keys that `read` reads."""
    findings = [{"finding": f.finding, **write_record(f)} for f in _findings(certificate)]
    relaxed = {"relaxed": True} if certificate.relaxed else {}
    return {"claim": "analysis", **relaxed, "findings": findings}


def _findings(certificate: claims.Certificate) -> tuple[Finding, ...]:
    if not isinstance(certificate, AnalysisCertificate):
        raise Rejection(f"{type(certificate).__name__} is not a kind of certificate")
    findings = tuple(certificate.findings)
    require(all(type(finding) in _KINDS for finding in findings), "unknown kind of finding")
    return findings
