"""`analyze`: the status with its proof, and then the next answers, quick ones first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from certificates.analysis import AnalysisCertificate, optima
from certificates.claims import FarkasCertificate, UnboundedCertificate
from certificates.errors import InputError
from certificates.markers import marker_notes
from certificates.problem import Problem
from certificates.rationals import to_fraction

from ..core.limits import Limit, LimitReached, Stop
from ..core.problems import ModelLike, crossed
from ..core.reporting import MOST_LINES, Report
from ..core.results import Optimal, Result, Values
from ..report import sections, summary
from ..report.combinations import number
from ..report.display import assignments, sparse, table
from ..report.document import (
    Block,
    Document,
    Inline,
    Name,
    Paragraph,
    Step,
    detail,
)
from ..report.pictures import Scene, can_draw
from ..report.short_proofs import ShortProof
from ..solver.linalg.vectors import Scaled
from ..solver.shortening.outcomes import nothing_to_shorten
from ..solver.simplex.evaluation import objective
from ..solver.simplex.outcomes import Ray
from ..solver.simplex.sides import by_row
from .answers import Certified, closing_words
from .conflicts import Conflict, IntegerConflict
from .context import FarkasProof, Study, Subject
from .feasibility_relaxation import Relaxation, least_relaxation
from .geometry import combine
from .iis import conflict, integer_search
from .optima import OptimalRanges, Uniqueness, optimal_ranges, uniqueness
from .sensitivity_analysis import Degeneracy, Sensitivity, degeneracy, is_small, sensitivity
from .shortening import ShortOptimum, short_optimum

_Answer = TypeVar("_Answer", bound=Certified)


@dataclass(frozen=True, kw_only=True, repr=False)
class OptimalPair(Certified):
    """The optimal pair that the other answers speak of."""

    result: Optimal

    heading = "The optimum"

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        return summary.describe(self.result, most=most)[1:-1]

    def blocks(self, most: int | None) -> Iterator[Block]:
        return sections.solution(self.result, most)

    def report(self) -> dict[str, object]:
        facts = summary.report(self.result)
        return {key: facts[key] for key in ("objective", "primal", "dual")}


@dataclass(frozen=True, kw_only=True, repr=False)
class Infeasibility(Certified):
    """The bare status of an infeasible model. A conflict proves more, and takes its place."""

    heading = "Infeasibility"

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        return ["status: infeasible"]

    def blocks(self, most: int | None) -> Iterator[Block]:
        yield Paragraph("The problem is infeasible.", strong=True)

    def report(self) -> dict[str, object]:
        return {}


def _infeasibility(study: Study, farkas: Scaled) -> Infeasibility:
    """Have the checker confirm the status. The multipliers of the rows' sides are the duals."""
    vector = study.rows(by_row(study.form, farkas))
    proof = crossed(study.problem) or FarkasCertificate(farkas=vector)
    return Infeasibility(certificate=study.certify(optima.Solved(proof=proof)))


@dataclass(frozen=True, kw_only=True, repr=False)
class Growth(Certified):
    """The ray of an unbounded model: `start + t·step` is feasible for every t ≥ 0."""

    start: Values
    step: Values
    #: The change in the objective with each step.
    gain: Fraction
    #: The change in each row's activity with each step, where it is not zero.
    rows: Mapping[str, Fraction]
    _costs: Mapping[str, Fraction] = field(compare=False)
    _whole: Problem | None = field(default=None, compare=False)

    heading = "An improving ray"

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        def change(amount: Fraction) -> str:
            return f"{'grows' if amount > 0 else 'falls'} by {number(abs(amount))}"

        def worth(name: str) -> str:
            share = self._share(name)
            return f"which adds {number(share)} to the objective" if share else ""

        moving = self.step.nonzero()
        columns = ((name, change(self.step[name]), worth(name)) for name in moving)
        rows = ((f"row {name}", change(amount)) for name, amount in self.rows.items())
        return [
            f"the objective {change(self.gain)} with each step, and no constraint ends the steps:",
            *table(columns, most=most, total=len(moving)),
            "these rows move where they have no side:" if self.rows else "no row moves",
            *table(rows, most=most, total=len(self.rows)),
            f"a feasible start: {assignments(self.start, most)}",
        ]

    def blocks(self, most: int | None) -> Iterator[Block]:
        yield Paragraph("The problem is unbounded.", strong=True)
        yield Paragraph.of(
            "The point with {} is feasible. No constraint ends the following steps from it, and "
            "each changes the objective by {}.",
            *(sections.point(self.start, most), sections.amount(self.gain)),
        )
        moving = self.step.nonzero()
        columns: Iterator[list[Inline]] = (
            [Name(n), sections.amount(self.step[n]), sections.amount(self._share(n))]
            for n in moving
        )
        yield from sections.table(
            ["variable", "step", "adds to the objective"], columns, len(moving), most
        )
        rows: Iterator[list[Inline]] = ([n, sections.amount(move)] for n, move in self.rows.items())
        yield from sections.table(
            ["constraint", "change in its left side"], rows, len(self.rows), most
        )
        if self._whole is not None and can_draw(self._whole):
            ray = UnboundedCertificate(primal=self.start, ray=self.step)
            yield detail(Scene(self._whole, [self.start], ray).figure())

    def report(self) -> dict[str, object]:
        facts = {"start": sparse(self.start), "step": sparse(self.step), "rows": self.rows}
        return {"growth": facts | {"gain": self.gain}}

    def _share(self, name: str) -> Fraction:
        """What a column's step adds to the objective."""
        return self._costs[name] * self.step[name]


def growth(
    model: Subject,
    *,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Growth:
    """Find an improving ray of an unbounded model.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        A feasible start, and a step along the ray in which the largest move is 1.

    Examples:
        >>> growth(exactlp.Problem([certificates.Column("x", cost=-2)])).gain
        Fraction(-2, 1)
    """
    study = Study.of(model, relax, time_limit, stop)
    if not isinstance(ray := study.outcome, Ray):
        raise InputError("the model is not unbounded")
    largest = max(abs(v) for j, v in ray.direction.rationals().items() if j < study.width)
    step = combine((1 / largest, ray.direction))
    proof, problem = study.unbounded(ray._replace(direction=step)), study.problem
    moves = {j: to_fraction(step.value(j)) for j in sorted(step.entries) if j >= study.width}
    return Growth(
        certificate=study.certify(optima.Solved(proof=proof)),
        start=study.values(proof.primal),
        step=study.values(proof.ray),
        gain=to_fraction(problem.sense * objective(study.form, step)),
        rows={study.form.names[j]: move for j, move in moves.items()},
        _costs={column.name: to_fraction(column.cost) for column in problem.columns},
        _whole=problem,
    )


#: The answers that prove a status. One of them comes first, if the status is asked for.
_STATUSES = {
    OptimalPair: "optimal",
    Infeasibility: "infeasible",
    Conflict: "infeasible",
    IntegerConflict: "infeasible",
    Growth: "unbounded",
}


def _answer(kind: type[_Answer]) -> cached_property[_Answer | None]:
    """An attribute of an analysis that is its answer of one kind."""
    return cached_property(
        lambda self: next((a for a in self.answers if isinstance(a, kind)), None)
    )


@dataclass(frozen=True, kw_only=True, repr=False)
class Analysis(Report):
    """The answers for one model. Those that do not apply, or were not reached, are `None`."""

    #: `optimal`, `infeasible` or `unbounded`; `limit` if the solve itself was stopped. It is empty
    #: if the command was asked only questions that do not state it.
    status: str
    answers: tuple[Certified, ...]
    #: Why the analysis ended early, if it did.
    stopped: str | None = None
    #: Whether the answers are about the linear relaxation of a model with integer columns.
    relaxed: bool = False
    #: Where the answers rest on a huge side that was read as infinite.
    notes: tuple[str, ...] = ()
    _whole: Problem | None = field(default=None, compare=False)

    #: Whether the optimum is unique, and the optimal partition.
    uniqueness = _answer(Uniqueness)
    #: Where the basis is degenerate.
    degeneracy = _answer(Degeneracy)
    #: The columns' ranges over all optima, if there is more than one optimum.
    optimal_ranges = _answer(OptimalRanges)
    #: The ranges of the costs, right-hand sides and bounds.
    sensitivity = _answer(Sensitivity)
    #: An IIS, if the model is infeasible. At a limit, an integer model's may not be minimal.
    conflict = _answer(Conflict)
    #: The least relaxation that makes it feasible.
    relaxation = _answer(Relaxation)
    #: An improving ray, if the model is unbounded.
    growth = _answer(Growth)

    @property
    def certificate(self) -> AnalysisCertificate | None:
        """The findings of all answers, each of which the checker has accepted."""
        findings = tuple(f for answer in self.answers for f in answer.certificate.findings)
        return replace(self.answers[0].certificate, findings=findings) if findings else None

    @property
    def result(self) -> Optimal | None:
        """The optimal pair."""
        return next((a.result for a in self.answers if isinstance(a, OptimalPair)), None)

    @property
    def short(self) -> ShortProof | None:
        """With `short=True`, the short proof of the optimum or of the conflict."""
        if self.conflict and isinstance(self.conflict.multipliers, ShortProof):
            return self.conflict.multipliers
        return next((a.proof for a in self.answers if isinstance(a, ShortOptimum)), None)

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        sections = (section(a, most, first=k == 0) for k, a in enumerate(self.answers))
        return [line for lines in sections for line in lines] + closing(self)

    def document(self, *, most: int | None = MOST_LINES) -> Document:
        """The typeset report. Each list is cut off after `most` entries, or with `None` never."""
        steps = [Step(answer.heading, list(answer.blocks(most))) for answer in self.answers]
        words = [f"The analysis was stopped: {self.stopped}."] * bool(self.stopped)
        words += closing_words(self.relaxed, proved=bool(self.answers))
        words += [f"Note: {note}." for note in self.notes]
        return sections.report("Analysis", self._whole, steps, words)

    def report(self) -> dict[str, object]:
        facts = {"status": self.status, "stopped": self.stopped}
        report: dict[str, object] = {key: value for key, value in facts.items() if value}
        for answer in self.answers:
            report |= answer.report()
        report |= {"relaxed": self.relaxed, "checked": bool(self.answers)}
        return report | ({"notes": self.notes} if self.notes else {})

    def __repr__(self) -> str:
        return f"<Analysis: {self.status}, {', '.join(type(a).__name__ for a in self.answers)}>"


def section(answer: Certified, most: int | None, *, first: bool) -> list[str]:
    """The lines for one answer of an analysis. The command prints them as soon as it has them."""
    if isinstance(answer, Infeasibility):
        return answer.describe()
    status = first and _STATUSES.get(type(answer))
    return [*([f"status: {status}"] if status else []), *answer.describe(most=most), ""]


def closing(analysis: Analysis) -> list[str]:
    """The lines that follow the last answer."""
    lines = [f"stopped: {analysis.stopped}"] if analysis.stopped else []
    lines += closing_words(analysis.relaxed, proved=bool(analysis.answers))
    return lines + [f"note: {note}" for note in analysis.notes]


def gather(study: Study, stream: Iterable[Certified]) -> Analysis:
    """Collect answers until they end, or the study's limit is reached."""
    answers, stopped = list[Certified](), None
    try:
        for answer in stream:
            if isinstance(answer, Conflict):
                answers = [a for a in answers if not isinstance(a, Infeasibility)]
                stopped = answer.stopped
            answers.append(answer)
    except LimitReached as reached:
        stopped = str(reached)
    stopped = stopped or study.cut_short
    status = _STATUSES.get(type(answers[0])) if answers else None
    found = Analysis(
        status=status or ("limit" if stopped else ""),
        answers=tuple(answers),
        stopped=stopped,
        relaxed=study.problem.has_integers and not study.integral,
        _whole=study.problem,
    )
    return replace(found, notes=marker_notes(study.problem, found.certificate))


def usual_answers(
    study: Study,
    rows: Iterable[object] | None = None,
    columns: Iterable[object] | None = None,
    entries: Iterable[tuple[object, object]] = (),
    *,
    ranges: bool = True,
    bounds: bool = False,
    short: bool = False,
) -> Iterator[Certified]:
    """The answers that suit the status, each as soon as it is checked."""
    problem, names, entries = study.problem, study.form.names, list(entries)
    rows = None if rows is None else [names[j] for j in study.variables("row", rows)]
    columns = None if columns is None else [names[j] for j in study.variables("column", columns)]
    study.progress("solving")
    if isinstance(study.outcome, FarkasProof):
        yield _infeasibility(study, study.outcome.multipliers)
        yield conflict(study, short=short)
        if not study.integral:  # The repaired relaxation need not have an integer point.
            yield least_relaxation(study, bounds=bounds)
        return
    if study.integral:
        yield Infeasibility(certificate=integer_search(study).certificate())
        yield conflict(study, short=short)
        return
    if isinstance(study.outcome, Ray):
        if short:
            nothing_to_shorten("the model is unbounded")
        yield growth(study)
        return
    certificate = study.certify(optima.Solved(proof=study.optimal))
    basis = study.form.name_basis(study.optimum.basis)
    result = Optimal(problem=problem, certificate=study.optimal, basis=basis)
    yield OptimalPair(certificate=certificate, result=result)
    if short:
        yield short_optimum(study, result)
    yield (unique := uniqueness(study))
    yield degeneracy(study)
    if ranges:
        yield sensitivity(study, rows=rows, columns=columns, entries=entries)
        whole = rows is None and columns is None and not entries
        if not unique.unique_primal and (columns or (whole and is_small(study))):
            yield optimal_ranges(study, columns=columns)


def analyze(
    model: ModelLike | Result,
    *,
    rows: Iterable[object] | None = None,
    columns: Iterable[object] | None = None,
    entries: Iterable[tuple[object, object]] = (),
    ranges: bool = True,
    short: bool = False,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Analysis:
    """Solve a model, and then find its IIS, its ray, or its uniqueness and sensitivity ranges.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        rows: The rows to range, as for `sensitivity`.
        columns: The columns to range.
        entries: The entries to range.
        ranges: Whether to find any ranges, which are the slow part.
        short: Look for a short conflict, or add a short proof of the optimum.
        relax: Ignore integrality. Without it, an integer model has only an IIS, if any.
        time_limit: Return the answers so far after so many seconds.
        stop: Return the answers so far once this returns true.

    Returns:
        The answers that suit the status. `stopped` tells if a limit ended them early.

    Examples:
        >>> analyze("examples/overbooked.lp")
        <Analysis: infeasible, Conflict, Relaxation>
    """
    entries = list(entries)
    selects = rows is not None or columns is not None or bool(entries)
    study = Study(model, relax, Limit(time_limit, stop), integers=not selects)
    return gather(study, usual_answers(study, rows, columns, entries, ranges=ranges, short=short))
