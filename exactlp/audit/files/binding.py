"""From what a file says to an `Answer`, once it is seen to be about this model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from certificates import lp_checks
from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import ZERO, Rational, abridge, to_fraction
from certificates.vector import Vector

from ...basis import Basis
from ...display import count, decimal
from ..answer import Answer
from ..tolerance import DEFAULT_TOLERANCE, Rule
from .names import OTHER_MODEL, RANGE_COLUMNS, Names
from .sheet import Numbers, Sheet

#: Row activities that are this far off, in the terms of the tolerance rule, are not the model's.
_GROSS = Rational(1, 100)


def bind(sheet: Sheet, problem: Problem, file: str) -> Answer:
    """The answer on a sheet, by the model's names."""
    _require_same_shape(sheet, problem, file)
    if sheet.status not in (None, "optimal", "feasible") and not sheet.typed:
        sheet.objective = sheet.dual = None  # those of the last iterate, which are no claim
    if sheet.status in ("infeasible", "infeasible or unbounded"):
        sheet.mentioned, sheet.primal = sheet.mentioned or sheet.primal, None
    columns, rows = Names(problem, "column", sheet, file), Names(problem, "row", sheet, file)

    def vector(names: Names, entries: Numbers | None, dense: bool = False) -> Vector | None:
        return None if entries is None else Vector(names.bind(entries, dense=dense))

    vector(columns, sheet.mentioned, sheet.dense)
    answer = Answer(
        status=sheet.status,
        objective=sheet.objective,
        primal=vector(columns, sheet.primal, sheet.dense),
        dual=vector(rows, sheet.dual, sheet.dense),
        basis=_basis(sheet, columns, rows),
        ray=vector(columns, sheet.ray),
        farkas=vector(rows, sheet.farkas),
        precision=sheet.precision,
        dual_precision=sheet.dual_precision or sheet.precision,
        objective_error=to_fraction(
            (sheet.objective_precision or sheet.precision).error(sheet.objective or ZERO)
        ),
        source=sheet.format,
        notes=tuple(sheet.notes),
    )
    if answer.primal is not None and sheet.activities:
        stated = rows.bind(sheet.activities, dense=sheet.dense)
        answer = replace(answer, notes=answer.notes + _compare(problem, answer, stated, file))
    return answer


def _require_same_shape(sheet: Sheet, problem: Problem, file: str) -> None:
    if sheet.width not in (None, len(problem.columns)):
        sizes = f"{count(sheet.width or 0, 'column')} and the model {len(problem.columns):,}"
        raise InputError(f"the answer has {sizes}; {OTHER_MODEL}", file)
    if sheet.maximize not in (None, problem.maximize):
        goals = ("minimises", "maximises")
        cause = f"the answer {goals[bool(sheet.maximize)]}, but the model {goals[problem.maximize]}"
        raise InputError(f"{cause}; state the sense in the model (in MPS, with OBJSENSE)", file)


def _basis(sheet: Sheet, columns: Names, rows: Names) -> Basis | None:
    if sheet.column_places is None or sheet.row_places is None:
        return None
    for entry in sheet.column_places:
        if columns.is_range_column(entry.name):
            if sheet.primal is None and sheet.status is None:
                raise entry.line.error(RANGE_COLUMNS)
            return None
    return Basis(
        columns.bind(sheet.column_places, dense=sheet.dense),
        rows.bind(sheet.row_places, dense=sheet.dense),
    )


def _compare(
    problem: Problem, answer: Answer, stated: Mapping[str, Rational], file: str
) -> tuple[str, ...]:
    """Hold the file's row activities against Ax: a note if some differ, an error if most do."""
    point = lp_checks.activities(problem, answer.primal or {})
    rule = Rule(problem, _GROSS, answer.precision)
    residuals, active = {}, 0
    for name, value in stated.items():
        row, own = problem.rows[i := problem.row_index[name]], point.rows[i]
        active += bool(value or own)
        if abs(value - own) > _GROSS * abs(value) + DEFAULT_TOLERANCE and (
            abs(value - own) > rule.row_allowance(row, point, value, 1)
        ):
            residuals[i] = value - own
    if not residuals:
        return ()
    row, own = problem.rows[i := next(iter(residuals))], Rational(point.rows[i])
    cause = (
        f"the file gives row {abridge(row.name)} the activity {decimal(stated[row.name])}, "
        f"but its point gives it {decimal(own)} in this model"
    )
    if 2 * len(residuals) >= active and not _one_value_explains(problem, residuals):
        raise InputError(f"{cause}: the file is cut off, or the answer to another model", file)
    return (f"{cause}; {OTHER_MODEL}",)


def _one_value_explains(problem: Problem, residuals: Mapping[int, Rational]) -> bool:
    """Whether the residuals are a multiple of one column: then the point alone is wrong."""
    shifts: dict[int, list[Rational]] = {}
    for i, residual in residuals.items():
        for j, a in problem.rows[i].terms:
            shifts.setdefault(j, []).append(residual / a)
    others = {j for i, row in enumerate(problem.rows) if i not in residuals for j in row.indices}
    return any(
        len(found) == len(residuals)
        and max(found) - min(found) <= _GROSS * abs(found[0])
        and (len(found) > 1 or j not in others)
        for j, found in shifts.items()
    )
