"""Classify a solver's reply: right, unanswered, unreadable, or a fault with its symptom."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, get_args

from certificates.errors import InputError

from ..audit.answer import Answer
from ..audit.judge import judge
from ..audit.judgement import Reason
from ..audit.residuals import BEYOND_TOLERANCE, Settings
from ..report.display import decimal
from .basis_history import Trail
from .case import Case
from .solver_tolerances import SolverTolerances

Kind = Literal[
    "wrong status",
    "infeasible point",
    "not optimal",
    "wrong duals",
    "cycle",
    "stall",
    "hang",
    "crash",
]
KINDS: tuple[Kind, ...] = get_args(Kind)


class Symptom(NamedTuple):
    """What faults must share to be one group, and what shrinking preserves."""

    kind: Kind
    #: Such as the two statuses, or the exception and where it was raised.
    detail: str = ""
    #: Whether a solver that works to its tolerance may answer so.
    within_tolerance: bool = False

    def __str__(self) -> str:
        return f"{self.kind} ({self.detail})" if self.detail else self.kind


OUT_OF_MEMORY = Symptom("crash", "out of memory")


@dataclass(frozen=True)
class Fault:
    """A symptom, with the message and the evidence of one case."""

    symptom: Symptom
    message: str
    answer: Answer | None = field(default=None, repr=False)
    trail: Trail | None = field(default=None, repr=False)
    #: A traceback, the last that the solver printed, or a program's answer as it wrote it.
    output: str = field(default="", repr=False)
    #: A program's exit status, if that is the fault or states the wrong claim.
    ending: int | None = field(default=None, repr=False)


class Unanswered(NamedTuple):
    """The solver refused the problem or gave up on it, or the truth is too hard to find."""

    reason: str


class Unreadable(NamedTuple):
    """We failed to make the case, to hand it over or to read the answer. No solver is blamed."""

    reason: str


class Right(NamedTuple):
    """The answer is true: to the last digit if `exact`, and else but for rounding."""

    exact: bool


Reply = Answer | Fault | Unanswered | Unreadable
Outcome = Right | Fault | Unanswered | Unreadable

STATED_OBJECTIVE = "the stated objective"
_CLASSES: Mapping[Reason, tuple[Kind, str]] = {
    "wrong status": ("wrong status", ""),
    "infeasible point": ("infeasible point", ""),
    "not optimal": ("not optimal", ""),
    "wrong objective": ("not optimal", STATED_OBJECTIVE),
    "singular basis": ("not optimal", "a singular basis"),
    "wrong duals": ("wrong duals", ""),
    "wrong ray": ("wrong duals", "a ray or Farkas vector"),
}


def classify(case: Case, answer: Answer, tolerance: Fraction) -> Outcome:
    """Judge an answer by the exact solution of just the problem that the solver was given."""
    if case.status == "limit":
        return Unanswered("the exact solver did not find the truth in its budget of nodes")
    try:
        judgement = judge(case.problem, answer, Settings(tolerance=tolerance, truth=case.truth))
    except InputError as error:
        return Unreadable(error.cause)
    if not judgement.faults:
        return Right(exact=not any(judgement.errors.values()))
    tolerances = SolverTolerances(case, answer, tolerance)
    unexplained = (f for f in judgement.faults if not (tolerance and tolerances.explain(f.reason)))
    real = next(unexplained, None)
    fault = real or judgement.faults[0]
    (kind, detail), message = _CLASSES[fault.reason], fault.message
    if kind == "wrong status":
        detail = f"says {answer.claim}, is {case.status}"
        message = f"it says {answer.claim}, but {message}"
    if not tolerance:
        message = message.removesuffix(BEYOND_TOLERANCE)
    for worst in fault.violations[:1]:
        message += f": {worst.kind} {worst.name} is {decimal(worst.amount, 3)} {worst.condition}"
    return Fault(Symptom(kind, detail, within_tolerance=real is None), message, answer)


def degeneracy_fault(bases: Trail) -> Fault:
    """Report a cycle or a stall as a fault."""
    return Fault(Symptom(bases.kind), bases.describe(most=12)[0], trail=bases)
