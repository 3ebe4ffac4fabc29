"""The results of fuzzing and shrinking, as text and as JSON."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from certificates.errors import InputError, held_warnings, printable
from certificates.problem import Problem

from ..core.plural import count
from ..core.reporting import MOST_LINES, Report
from ..formats import writers
from .basis_history import Trail
from .case import Case
from .classify import Fault, Kind, Symptom
from .profiles import spelled

Group = tuple[Symptom, str]


def options_label(needed: Sequence[str]) -> str:
    """Name the one swept option that a fault needs. Each set of them would make too many groups."""
    return "several options" if len(needed) > 1 else "".join(needed)


@dataclass(frozen=True, kw_only=True)
class Finding(Report):
    """One symptom, with the smallest case that is known to show it."""

    #: The solver's name and version.
    solver: str
    fault: Fault
    case: Case
    #: The rows and columns of the case before it was shrunk.
    original_shape: tuple[int, int]
    #: In a campaign, the numbers of all cases with this symptom, and that of `case`.
    cases: tuple[int, ...] = ()
    origin: int | None = None
    #: Whether a process that had seen no other case showed it again.
    reproduced: bool = True
    #: The name of its folder, if one was written.
    folder: str | None = None
    #: The solver's options that the fault needs. A flag has the value `None`.
    options: Mapping[str, str | None] = field(default_factory=dict)
    #: The settings of which each, if it is added, makes the answer right.
    gone_with: tuple[str, ...] = ()
    #: The limit that ended its shrinking early, if one did.
    cut_short: str | None = None
    #: The problem before it was shrunk.
    original: Problem | None = field(default=None, repr=False)
    #: Beside the symptom, what the cases of its group share: see `options_label`.
    label: str = field(default="", repr=False)

    @property
    def group(self) -> Group:
        """What all of its cases have in common."""
        return self.fault.symptom, self.label

    @property
    def title(self) -> str:
        """The symptom, and the option that its cases need."""
        return f"{self.fault.symptom}{self.label and ' with '}{self.label}"

    @property
    def kind(self) -> Kind:
        """The class of the fault."""
        return self.fault.symptom.kind

    @property
    def within_tolerance(self) -> bool:
        """Whether a solver that works to its tolerance may answer so."""
        return self.fault.symptom.within_tolerance

    @property
    def problem(self) -> Problem:
        """The problem, with exactly the numbers that the solver was given."""
        return self.case.problem

    @property
    def trail(self) -> Trail | None:
        """The bases of a cycle or a stall."""
        return self.fault.trail

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self.problem.rows), len(self.problem.columns)

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        """The fault, and then the whole model."""
        tolerated = ["This is within the tolerance."] * self.within_tolerance
        model = map(printable, model_text(self.problem).split("\n"))
        return [*self.summary(), *tolerated, "", *model]

    def remarks(self) -> list[str]:
        """What is known of the options, and what limits the finding."""
        lines = [f"it needs {' and '.join(spelled(self.options))}"] if self.options else []
        if self.label and not self.options:
            lines.append("once shrunk, it needs no option")
        if self.gone_with:
            lines.append(f"gone with {', or '.join(self.gone_with)}")
        if self.cut_short:
            lines.append(f"shrinking was cut short ({self.cut_short}): a smaller model may exist")
        if not self.reproduced:
            lines.append("a fresh process did not repeat this: it may depend on earlier cases")
        return lines

    def summary(self) -> list[str]:
        """The title, and under it the size, the message, the remarks and the folder."""
        title, size = self.title, "{} × {}".format(*self.original_shape)
        if self.cases:
            title += f": {count(len(self.cases), 'case')}"
        if self.origin is not None:
            size = f"case {self.origin} ({self.case.history[0]}), {size}"
        if self.shape != self.original_shape:
            size += ", shrunk to {} × {}".format(*self.shape)
        lines = [size, self.fault.message, *self.remarks()]
        if self.folder is not None:
            lines.append(f"in the folder {self.folder}")
        return [printable(title), *(f"  {printable(line)}" for line in lines)]

    def report(self) -> dict[str, object]:
        """Its entry in the list `findings` or `within_tolerance` of `--json`."""
        return {
            "kind": self.kind,
            "detail": self.fault.symptom.detail,
            "message": self.fault.message,
            "count": len(self.cases) or 1,
            "cases": self.cases,
            "case": self.origin,
            "history": self.case.history,
            "rows": self.shape[0],
            "columns": self.shape[1],
            "original": dict(zip(("rows", "columns"), self.original_shape, strict=True)),
            "reproduced": self.reproduced,
            "bases": self.trail and self.trail.bases,
            "folder": self.folder,
            "options": self.options,
            "gone_with": self.gone_with,
            "cut_short": self.cut_short,
        }


def new_finding(solver: str, fault: Fault, case: Case, **fields: Any) -> Finding:
    """Start a finding from a case that is not shrunk yet."""
    problem = case.problem
    shape = len(problem.rows), len(problem.columns)
    return Finding(
        solver=solver, fault=fault, case=case, original_shape=shape, original=problem, **fields
    )


@dataclass(frozen=True, kw_only=True)
class Campaign(Report):
    """The outcome of the first `cases` cases of a seed. It holds no times."""

    solver: str
    seed: int
    cases: int
    #: How many answers were right to the last digit, and how many but for rounding.
    exact: int
    rounded: int
    findings: tuple[Finding, ...]
    #: Wrong answers that a solver's tolerance allows. They are no findings.
    within_tolerance: tuple[Finding, ...]
    #: The cases in which nothing could be judged, and the first reason for that.
    unanswered: tuple[int, ...] = field(repr=False)
    first_reason: str | None = None
    #: Why it ended before its count, if it did.
    stopped: str | None = None
    #: The findings that were set aside as known.
    known: tuple[Finding, ...] = ()
    #: The cases that could not be made, or whose answer could not be read, and the first reason.
    errors: tuple[int, ...] = field(default=(), repr=False)
    first_error: str | None = None
    #: For each figure that the solver reports, the number of cases in which it was not zero.
    statistics: Mapping[str, int] = field(default_factory=dict, repr=False)

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        early = f" (stopped: {self.stopped})" if self.stopped else ""
        tally = {
            "exact": self.exact,
            "right but for rounding": self.rounded,
            "within the tolerance": sum(len(f.cases) for f in self.within_tolerance),
            "unanswered": len(self.unanswered),
            "with an error": len(self.errors),
            "known": sum(len(f.cases) for f in self.known),
            "faulty": sum(len(f.cases) for f in self.findings),
        }
        lines = [
            f"{self.solver}, seed {self.seed}: {count(self.cases, 'case')}{early}",
            ", ".join(f"{number:,} {words}" for words, number in tally.items() if number),
            *(f"unanswered, as case {k}: {self.first_reason}" for k in self.unanswered[:1]),
            *(f"an error, as in case {k}: {self.first_error}" for k in self.errors[:1]),
        ]
        found = [line for finding in self.findings for line in ("", *finding.summary())]
        lines += found or [self._without_findings()]
        if self.known:
            lines += ["", "Known, and set aside:"]
            lines += [f"  {f.summary()[0]}, such as {f.origin}" for f in self.known]
        if self.within_tolerance:
            lines += ["", "Wrong, but within the tolerance:"]
        for finding in self.within_tolerance:
            summary = finding.summary()
            shown = summary if finding.folder else [f"{summary[0]}, such as {finding.origin}"]
            lines += [f"  {line}" for line in shown]
        return [printable(line) for line in lines]

    def _without_findings(self) -> str:
        if self.errors:
            return "There is no verdict: a case with an error may hide a fault."
        if not self.cases:
            return "There is no verdict: no case was tried."
        fault = "No new fault" if self.known else "No fault"
        return f"{fault} was found{' among the answers' if self.unanswered else ''}."

    def report(self) -> dict[str, object]:
        return {
            "solver": self.solver,
            "seed": self.seed,
            "cases": self.cases,
            "exact": self.exact,
            "rounded": self.rounded,
            "unanswered": self.unanswered,
            "stopped": self.stopped,
            **_listed([*self.findings, *self.within_tolerance]),
            "known": [finding.report() for finding in self.known],
            "errors": self.errors,
            "first_reason": self.first_reason,
            "first_error": self.first_error,
            "statistics": self.statistics,
        }


@dataclass(frozen=True)
class ShrinkReport(Report):
    """The result of `shrink` as the command shows it, with no finding if the solver is right."""

    finding: Finding | None

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        if self.finding is None:
            return ["The answer is right, so there is nothing to shrink."]
        return self.finding.describe()

    def report(self) -> dict[str, object]:
        model = self.finding and model_text(self.finding.problem)
        return {**_listed([self.finding] if self.finding else []), "model": model}


def _listed(findings: list[Finding]) -> dict[str, object]:
    return {
        "findings": [f.report() for f in findings if not f.within_tolerance],
        "within_tolerance": [f.report() for f in findings if f.within_tolerance],
    }


def model_files(problem: Problem) -> dict[str, str]:
    """Write the model in each format that can hold it. JSON always can."""
    files = {}
    with held_warnings():
        for ending in ("lp", "mps", "json"):
            with suppress(InputError):
                files[f"model.{ending}"] = writers.dumps(problem, ending)
    return files


def model_text(problem: Problem) -> str:
    """Write the model for people: in the LP format, if that can hold it."""
    return next(iter(model_files(problem).values())).rstrip()
