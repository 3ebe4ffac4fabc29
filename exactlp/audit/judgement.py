"""The verdict on an answer with its evidence: as data, in words, and as JSON."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from certificates.claims import BoundCertificate, Certificate
from certificates.errors import printable
from certificates.integer import IntegerBoundCertificate
from certificates.rationals import Rational

from ..display import decimal, fraction_and_decimal, table
from ..results import Optimal, Result, Stopped
from .answer import Answer, Status
from .tolerance import Violation

Reason = Literal[
    "wrong status",
    "infeasible point",
    "not optimal",
    "wrong objective",
    "wrong duals",
    "wrong ray",
    "singular basis",
]
Figure = Literal[
    "violation", "gap", "distance", "objective", "dual_violation", "dual_gap", "ray_violation"
]

_FIGURES: Mapping[Figure, str] = {
    "violation": "the point's largest violation",
    "gap": "the point's objective",
    "distance": "the point's farthest value",
    "objective": "the stated objective",
    "dual_violation": "the duals' largest wrong sign",
    "dual_gap": "the duality gap",
    "ray_violation": "the ray's largest violation",
}
_MEANINGS = {
    "exact": "the answer as given proves its claim",
    "confirmed": "the claim is true, and nothing given is off by more than the tolerance",
}
_MOST_VIOLATIONS = 5


class Fault(NamedTuple):
    """One ground on which an answer is refuted."""

    reason: Reason
    message: str
    #: The rows and columns at fault, with the worst first.
    violations: tuple[Violation, ...] = ()


@dataclass(frozen=True, kw_only=True, repr=False)
class Judgement:
    """What `certify` found. It is truthy when `exact` or `confirmed`, and prints as the report."""

    verdict: Literal["exact", "confirmed", "refuted", "undecided"]
    #: What is proved about the model, whatever the answer claims.
    status: Status | Literal["unknown"]
    answer: Answer
    #: The exact result. The checker has accepted its certificate.
    truth: Result
    tolerance: Fraction
    faults: tuple[Fault, ...] = ()
    #: How far off each figure of the answer is.
    errors: Mapping[Figure, Fraction] = field(default_factory=dict)
    #: A checked bound on the optimum, from the answer's duals a relaxation or an unfinished search.
    bound: BoundCertificate | IntegerBoundCertificate | None = None
    #: For an infeasible model that was called feasible, the least total violation of its rows.
    least_violation: Fraction | None = None
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.verdict in _MEANINGS

    @property
    def reasons(self) -> tuple[Reason, ...]:
        """Why the answer is refuted, with the gravest first; empty if it is not."""
        return tuple(dict.fromkeys(fault.reason for fault in self.faults))

    @property
    def certificate(self) -> Certificate | None:
        """The proof of the truth, or of what is known so far."""
        return self.truth.certificate

    @property
    def objective(self) -> Fraction | None:
        """The exact optimum, if one is proved."""
        return self.truth.objective if isinstance(self.truth, Optimal) else None

    @property
    def best(self) -> Fraction | None:
        """Short of the optimum, the objective of the best point that is proved feasible."""
        return self.truth.best if isinstance(self.truth, Stopped) else None

    def __repr__(self) -> str:
        reasons = f", reasons={self.reasons!r}" if self.faults else ""
        return f"Judgement(verdict={self.verdict!r}, status={self.status!r}{reasons})"

    def __str__(self) -> str:
        lines = [f"verdict: {self.verdict} ({self._meaning()})"]
        if claim := self.answer.claim:
            source = f" ({self.answer.source})" if self.answer.source else ""
            lines.append(f"claimed: {claim}{source}")
        relaxed = self.certificate is not None and self.certificate.relaxed
        about = " (from the linear relaxation)" if relaxed else ""
        lines.append(f"status: {self.status}{about}")
        if self.objective is not None:
            lines.append(f"objective: {fraction_and_decimal(self.objective)}")
        if self.best is not None:
            lines.append(f"best feasible objective: {fraction_and_decimal(self.best)}")
        for fault in self.faults:
            lines += [f"{fault.reason}: {fault.message}", *_listed(fault.violations)]
        if self.least_violation is not None:
            least = fraction_and_decimal(self.least_violation)
            lines.append(f"nearest to feasible: a total violation of {least}")
        if self.errors and self.verdict != "exact":
            lines.append(f"absolute errors (the relative tolerance is {_short(self.tolerance)}):")
            shown = [key for key in _FIGURES if key in self.errors]
            lines += table([(_FIGURES[key], _short(self.errors[key])) for key in shown])
        if self.bound is not None and self.verdict != "exact":
            origin = "the relaxation" if self.bound.relaxed else "the duals"
            origin = "the search" if isinstance(self.bound, IntegerBoundCertificate) else origin
            beyond = "at most" if self.truth.problem.maximize else "at least"
            value = fraction_and_decimal(self.bound.objective)
            lines.append(f"bound from {origin}: any objective is {beyond} {value}")
        lines += [f"note: {note}" for note in self.notes]
        lines.append("The checker accepted the proof." if self.certificate else "No proof yet.")
        return "\n".join(map(printable, lines))

    def _meaning(self) -> str:
        if self.verdict == "undecided":
            return self.truth.reason if isinstance(self.truth, Stopped) else "it is not proved"
        return _MEANINGS.get(self.verdict) or ", ".join(self.reasons)

    def report(self) -> dict[str, object]:
        """The object that `exactlp certify --json` prints."""
        return {
            "verdict": self.verdict,
            "status": self.status,
            "claimed": self.answer.claim,
            "source": self.answer.source,
            "objective": self.objective,
            "relaxed": bool(self.certificate and self.certificate.relaxed),
            "checked": self.certificate is not None,
            "tolerance": self.tolerance,
            "reasons": self.reasons,
            "faults": [
                fault._asdict() | {"violations": [v._asdict() for v in fault.violations]}
                for fault in self.faults
            ],
            "errors": self.errors,
            "bound": self.bound and self.bound.objective,
            "best": self.best,
            "nodes": self.truth.nodes,
            "least_violation": self.least_violation,
            "stopped": self._meaning() if self.verdict == "undecided" else None,
            "notes": self.notes,
        }


def _listed(violations: tuple[Violation, ...]) -> list[str]:
    lines = table(
        [
            (f"{kind} {name}", f"{_short(amount)} {condition}", f"({_short(allowed)} allowed)")
            for kind, name, condition, amount, allowed in violations[:_MOST_VIOLATIONS]
        ]
    )
    more = len(violations) - _MOST_VIOLATIONS
    return [*lines, f"  ... and {more:,} more"] if more > 0 else lines


def _short(value: Rational) -> str:
    return decimal(value, 3)
