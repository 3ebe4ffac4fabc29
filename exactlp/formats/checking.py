"""`check`: the checker, for a model and a certificate in any of their forms."""

from __future__ import annotations

import os
from collections.abc import Mapping

import certificates
from certificates.file_checks import Report, examine

from ..core.files import Path
from ..core.problems import ModelLike, as_problem


def check(
    problem: ModelLike,
    certificate: certificates.Certificate | Mapping[str, object] | Path,
    *,
    lean: bool = False,
) -> certificates.Verdict:
    """Decide whether a certificate is valid for a model, in exact arithmetic.

    Args:
        problem: A `Problem`, a `Model` or a path.
        certificate: A certificate, its parsed JSON, or the path of a JSON or VIPR file.
        lean: Have the verified checker confirm a valid verdict. That needs Lean.

    Returns:
        A verdict, which is true exactly when the certificate is valid, and else says what fails.

    Raises:
        InputError: With `lean`, if Lean is missing or has no check for this kind of certificate.

    Examples:
        >>> print(exactlp.check("examples/production.lp", "examples/production.certificate.json"))
        valid: the optimum is 28
    """
    problem = as_problem(problem)
    if isinstance(certificate, str | os.PathLike):
        report = examine(problem, certificate, keep=lean)
    else:
        verdict = certificates.check(problem, certificate)
        if not (lean and verdict):
            return verdict
        if isinstance(certificate, Mapping):
            certificate = certificates.from_json(certificate)
        report = Report(problem, verdict, certificate)
    if lean and report.verdict:
        from ..lean.checker import confirm

        confirm(problem, certificate_of(report))
    return report.verdict


def certificate_of(report: Report) -> certificates.Certificate:
    """The proof of a valid report, as one of our certificates even if the file was VIPR."""
    if isinstance(report.proof, certificates.Certificate):
        return report.proof
    from .vipr_import import from_vipr

    return from_vipr(report.proof or [], report.problem, report.verdict)
