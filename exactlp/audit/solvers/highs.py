"""HiGHS, through a `highspy.Highs`."""

from __future__ import annotations

from itertools import accumulate
from typing import Any

import highspy

from certificates.problem import Problem

from ...basis import Place
from ...modeling.conversion import Floats
from ..answer import Answer, Status
from .exchange import Assembly, SolverFailure, answer_from, float_sides, not_linear, to_float

_STATUSES: dict[str, Status] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "infeasible or unbounded",
}
_PLACES: dict[int, Place] = {1: "basic", 2: "upper"}
_FEASIBLE, _BY_ROWS = 2, 2


def adapt(highs: Any, result: object, floats: Floats) -> tuple[Problem, Answer]:
    """The model that HiGHS holds, from which it has dropped entries of 1e-9 or less."""
    lp, model = highs.getLp(), Assembly(floats)
    kinds = [int(kind) for kind in lp.integrality_] or [0] * lp.num_col_
    if highs.getHessianNumNz():
        raise not_linear("a quadratic objective")
    if not set(kinds) <= {0, 1}:
        raise not_linear("semi-continuous columns")
    names = lp.col_names_ or [None] * lp.num_col_
    for column in zip(names, lp.col_cost_, lp.col_lower_, lp.col_upper_, kinds, strict=True):
        model.column(*column)
    matrix = lp.a_matrix_
    starts, indices, values = matrix.start_, matrix.index_, matrix.value_
    by_columns = matrix.format_ == highspy.MatrixFormat.kColwise
    terms: list[list[tuple[int, float]]] = [[] for _ in range(lp.num_row_)]
    for line in range(len(starts) - 1):
        for k in range(starts[line], starts[line + 1]):
            i, j = (indices[k], line) if by_columns else (line, indices[k])
            terms[i].append((j, values[k]))
    names = lp.row_names_ or [None] * lp.num_row_
    for row in zip(names, terms, lp.row_lower_, lp.row_upper_, strict=True):
        model.row(*row)
    maximize = lp.sense_ == highspy.ObjSense.kMaximize
    problem = model.problem(maximize=maximize, constant=lp.offset_, name=lp.model_name_)
    return problem, _answer(highs, problem, floats)


def _answer(highs: Any, problem: Problem, floats: Floats) -> Answer:
    info, solution, basis = highs.getInfo(), highs.getSolution(), highs.getBasis()
    feasible = info.primal_solution_status == _FEASIBLE
    status = _STATUSES.get(highs.getModelStatus().name, "feasible" if feasible else None)
    parts: dict[str, Any] = {}
    if basis.valid and not problem.has_integers:
        parts["places"] = [
            _PLACES.get(int(s), "lower") for s in basis.col_status + basis.row_status
        ]
    if status == "optimal" or (feasible and status in ("feasible", "unbounded")):
        parts["primal"] = solution.col_value
    if status in ("optimal", "feasible"):
        parts["objective"] = info.objective_function_value
    if status == "optimal" and solution.dual_valid:
        parts["dual"] = solution.row_dual
    # Asking for a ray that HiGHS does not hold would make it solve again.
    if status == "infeasible" and highs.getDualRayExist()[1]:
        parts["farkas"] = highs.getDualRay()[2].tolist()
    if status == "unbounded" and highs.getPrimalRayExist()[1]:
        parts["ray"] = highs.getPrimalRay()[2].tolist()
    return answer_from(problem, version(), status, floats, **parts)


def load(problem: Problem) -> Any:
    """A silent `Highs` that holds the problem."""
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    columns, rows = problem.columns, problem.rows
    column_sides, row_sides = list(map(float_sides, columns)), list(map(float_sides, rows))
    status = highs.passModel(
        *(len(columns), len(rows), problem.nonzeros, _BY_ROWS, problem.sense),
        *(to_float(problem.constant), [to_float(column.cost) for column in columns]),
        *([sides[k] for sides in part] for part in (column_sides, row_sides) for k in (0, 1)),
        [0, *accumulate(len(row.indices) for row in rows)],
        [j for row in rows for j in row.indices],
        [to_float(value) for row in rows for value in row.values],
        [int(column.integer) for column in columns],
    )
    if status == highspy.HighsStatus.kError:
        raise SolverFailure("HiGHS refuses the model")
    return highs


def run(problem: Problem) -> Answer:
    """Solve with HiGHS."""
    highs = load(problem)
    highs.run()
    return _answer(highs, problem, "decimal")


def version() -> str:
    """The name and version."""
    parts = highspy.HIGHS_VERSION_MAJOR, highspy.HIGHS_VERSION_MINOR, highspy.HIGHS_VERSION_PATCH
    return "HiGHS " + ".".join(map(str, parts))
