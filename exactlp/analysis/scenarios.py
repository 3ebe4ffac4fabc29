"""Reoptimisation from the old basis: what-if analysis, and lexicographic objectives."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certificates.analysis import optima
from certificates.analysis.derived import Change, changed, face, with_objective
from certificates.claims import OptimalCertificate
from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import abridge
from certificates.vector import Vector

from ..core.conversion import to_rational, to_side
from ..core.limits import Stop
from ..core.problems import name_of, position, unused_name
from ..core.reporting import MOST_LINES
from ..core.results import Infeasible, Optimal, Unbounded
from ..report import sections, summary
from ..report.combinations import expression, literal
from ..report.display import assignments, fraction_and_decimal, sparse
from ..report.document import (
    Block,
    Inline,
    Paragraph,
    math,
    text,
)
from ..solver.lp import solve_within
from .answers import Certified
from .context import Study, Subject
from .inputs import by_column, read_inequality, read_terms, several

Solution = Optimal | Infeasible | Unbounded
_AIMS = ("min", "minimize", "minimise", "max", "maximize", "maximise")


@dataclass(frozen=True, kw_only=True, repr=False)
class WhatIf(Certified):
    """The outcome after some changes. The certificate is for the model as it was."""

    #: An ordinary result, whose `problem` is the changed one.
    result: Solution

    heading = "After the changes"

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        lines = summary.describe(self.result, most=most)[:-1]
        return [f"after the changes, {lines[0]}", *lines[1:]]

    def blocks(self, most: int | None) -> Iterator[Block]:
        yield from sections.stated(self.result.problem)
        yield from sections.solution(self.result, most)

    def report(self) -> dict[str, object]:
        return {"what_if": summary.report(self.result)}


def what_if(
    model: Subject,
    *,
    costs: Mapping[Any, object] | None = None,
    sides: Mapping[Any, object] | None = None,
    bounds: Mapping[Any, object] | None = None,
    entries: Mapping[tuple[Any, Any], object] | None = None,
    new_rows: Iterable[object] = (),
    new_columns: Iterable[str] = (),
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> WhatIf:
    """Change some data and solve again.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        costs: New costs, by column.
        sides: New sides, by row: a pair (lower, upper), or a number for its one side or equation.
        bounds: New bounds, by column, in the same way.
        entries: New coefficients, by (row, column).
        new_rows: Constraints to add, such as `"cap: x + y <= 4"`.
        new_columns: Columns to add. They are nonnegative and empty until other changes fill them.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        The result for the changed model, with a certificate about the model as it was.

    Examples:
        >>> what_if("examples/production.lp", costs={"x3": 3}, new_rows=["x1 <= 7"]).result
        Optimal(objective=Fraction(27, 1))
    """
    study = Study.of(model, relax, time_limit, stop)
    taken = dict.fromkeys(study.problem.column_index)
    column_names = tuple(_claim(taken, "column", name_of(key)) for key in several(new_columns))
    added = [read_inequality(row, taken) for row in several(new_rows)]
    taken, row_names = dict.fromkeys(study.problem.row_index), []
    for row in added:
        name = row.name or unused_name(f"r{len(taken) + 1}", taken)
        row_names.append(_claim(taken, "row", name))
    larger = optima.extended(study.problem, column_names, tuple(row_names))

    sides, entries = dict(sides or {}), dict(entries or {})
    for name, row in zip(row_names, added, strict=True):
        sides = {name: (row.lower, row.upper)} | sides
        entries = {(name, column): a for column, a in row.terms.items()} | entries
    changes = [*_sides(larger, "row", sides), *_sides(larger, "column", bounds or {})]
    for key, cost in (costs or {}).items():
        title = _title(larger, "column", key)
        changes.append(Change(what="cost", of=title, value=to_rational(cost, where=title)))
    for (key, column), entry in entries.items():
        title, value = _title(larger, "row", key), to_rational(entry, where="an entry")
        position(larger, "column", column)
        changes.append(Change(what="entry", of=title, column=name_of(column), value=value))
    edits = tuple({str(change): change for change in changes}.values())

    result = _solve(study, changed(larger, edits))
    finding = optima.Solved(
        new_columns=column_names, new_rows=tuple(row_names), changes=edits, proof=result.certificate
    )
    return WhatIf(certificate=study.certify(finding), result=result)


def _claim(taken: dict[str, None], kind: str, name: str) -> str:
    if name in taken or not name:
        raise InputError(f"a new {kind} needs a name of its own, not {abridge(name)!r}")
    taken[name] = None
    return name


def _title(problem: Problem, kind: str, key: object) -> str:
    position(problem, kind, key)
    return f"{kind} {name_of(key)}"


def _sides(problem: Problem, kind: str, values: Mapping[Any, object]) -> Iterator[Change]:
    for key, value in values.items():
        title = _title(problem, kind, key)
        if isinstance(value, tuple | list) and len(value) == 2:
            yield Change(what="lower", of=title, value=to_side(value[0], "lower", where=title))
            yield Change(what="upper", of=title, value=to_side(value[1], "upper", where=title))
            continue
        new = to_rational(value, where=title)
        both = [Change(what=which, of=title, value=new) for which in ("lower", "upper")]
        finite = [change for change in both if change.datum(problem) is not None]
        if len({change.datum(problem) for change in finite}) != 1:
            raise InputError(f"{title} has no single side to change; give both, lower and upper")
        yield from finite


def _solve(study: Study, problem: Problem) -> Solution:
    """Solve from the study's basis, if it has one."""
    basis = study.start and study.form.name_basis(study.start)
    return solve_within(problem, study.solver.limit, basis)


@dataclass(frozen=True, kw_only=True, repr=False)
class Priorities(Certified):
    """The results of several objectives, each over the optima of those before it."""

    #: One result for each objective, up to the first that has no optimum.
    results: tuple[Solution, ...]

    heading = "Objectives in order of priority"

    @property
    def result(self) -> Solution:
        """The last result. If it is optimal, its point is best for all objectives in turn."""
        return self.results[-1]

    @property
    def objectives(self) -> tuple[Fraction, ...]:
        """The optimal values."""
        return tuple(r.objective for r in self.results if isinstance(r, Optimal))

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        lines = ["objectives in order of priority:"]
        for r in self.results:
            aim = "maximise" if r.problem.maximize else "minimise"
            terms = expression((column.name, column.cost) for column in r.problem.columns)
            if constant := r.problem.constant:
                terms += f" {'+' if constant > 0 else '-'} {literal(abs(constant))}"
            outcome = fraction_and_decimal(r.objective) if isinstance(r, Optimal) else r.status
            lines.append(f"  {aim} {terms}: {outcome}")
        if isinstance(self.result, Optimal):
            lines.append(f"a point that attains them all: {assignments(self.result.primal, most)}")
        return lines

    def blocks(self, most: int | None) -> Iterator[Block]:
        rows: list[list[Inline]] = []
        for rank, r in enumerate(self.results, start=1):
            goal = sections.terms((column.name, column.cost) for column in r.problem.columns)
            if constant := r.problem.constant:
                goal = math(goal, " + " if constant > 0 else " − ", abs(constant))
            aim = text("{} {}", "maximise" if r.problem.maximize else "minimise", goal)
            rows.append(
                [
                    str(rank),
                    aim,
                    sections.amount(r.objective) if isinstance(r, Optimal) else r.status,
                ]
            )
        yield from sections.table(
            ["priority", "objective", "optimum"], rows, len(rows), None, "rlr"
        )
        if isinstance(self.result, Optimal):
            point = sections.point(self.result.primal, most)
            yield Paragraph.of("One point attains them all: {}.", point, strong=True)

    def report(self) -> dict[str, object]:
        facts: dict[str, object] = {"status": self.result.status, "objectives": self.objectives}
        if isinstance(self.result, Optimal):
            facts["primal"] = sparse(self.result.primal)
        return {"priorities": facts}


def prioritize(
    model: Subject,
    goals: Iterable[object],
    *,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Priorities:
    """Optimise lexicographically: the model's objective, then each goal over the optima so far.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        goals: Each is text such as `"max x + 2 y"`, or a pair such as `("min", x + y)`.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        One result for each objective, up to the first that has no optimum.

    Examples:
        >>> print(*prioritize("examples/degenerate.lp", ["max x"]).objectives)
        10 2
    """
    study = Study.of(model, relax, time_limit, stop)
    problem = study.problem
    aims = [_goal(problem, goal) for goal in several(goals)]
    results = [_solve(study, problem)]
    proofs: list[optima.Goal] = []
    for terms, maximize in aims:
        last = results[-1]
        if not isinstance(last.certificate, OptimalCertificate):
            break
        study.progress(f"objective {len(results) + 1} of {len(aims) + 1}")
        problem = with_objective(face(problem, last.certificate), terms, maximize)
        results.append(solve_within(problem, study.solver.limit, last.basis))
        proofs.append(optima.Goal(terms=terms, maximize=maximize, proof=results[-1].certificate))
    finding = optima.Priorities(first=results[0].certificate, goals=tuple(proofs))
    return Priorities(certificate=study.certify(finding), results=tuple(results))


def _goal(problem: Problem, goal: object) -> tuple[Vector, bool]:
    parts = goal.split(maxsplit=1) if isinstance(goal, str) else goal
    if not isinstance(parts, tuple | list) or len(parts) != 2 or str(parts[0]).lower() not in _AIMS:
        raise InputError(f"a goal is min or max and then an expression, not {abridge(repr(goal))}")
    terms = read_terms(parts[1], problem.column_index)
    by_column(problem, terms)
    return Vector(terms), parts[0].lower().startswith("max")
