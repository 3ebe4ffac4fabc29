"""CPLEX, through a `cplex.Cplex`."""

from __future__ import annotations

from typing import Any

import cplex

from certificates.problem import Problem

from ...modeling.conversion import Floats
from ..answer import Answer, Status
from ..files.cplex import status_of
from .exchange import (
    Assembly,
    SolverFailure,
    answer_from,
    by_row,
    float_sides,
    not_linear,
    one_sided,
    to_float,
)

_SENSES = {"<": "L", ">": "G", "=": "E"}
_LINEAR_TYPES = ("LP", "MILP")


def adapt(lp: Any, result: object, floats: Floats) -> tuple[Problem, Answer]:
    """The model that CPLEX holds."""
    extras = (lp.SOS, lp.indicator_constraints, lp.pwl_constraints, lp.quadratic_constraints)
    lazy = lp.get_problem_type() and lp.linear_constraints.advanced.get_num_lazy_constraints()
    if lp.problem_type[lp.get_problem_type()] not in _LINEAR_TYPES or lp.multiobj.get_num() > 1:
        raise not_linear("quadratic terms or several objectives")
    if lazy or any(part.get_num() for part in extras):
        raise not_linear("constraints that are not plain rows")
    model, columns, rows = Assembly(floats, cplex.infinity), lp.variables, lp.linear_constraints
    kinds = columns.get_types() if lp.get_problem_type() else "C" * columns.get_num()
    bounds = columns.get_lower_bounds(), columns.get_upper_bounds()
    for name, cost, lower, upper, kind in zip(
        _names(columns), lp.objective.get_linear(), *bounds, kinds, strict=True
    ):
        if kind not in "CIB":
            raise not_linear("semi-continuous columns")
        if kind == "B":
            model.binary(name, cost, lower, upper)
        else:
            model.column(name, cost, lower, upper, kind == "I")
    facts = rows.get_rows(), rows.get_senses(), rows.get_rhs(), rows.get_range_values()
    for name, line, sense, side, span in zip(_names(rows), *facts, strict=True):
        ends = sorted([model.number(side), model.number(side) + model.number(span)])
        sides = {"L": (None, side), "G": (side, None), "E": (side, side), "R": ends}[sense]
        model.row(name, zip(line.ind, line.val, strict=True), *sides)
    maximize = lp.objective.get_sense() == lp.objective.sense.maximize
    problem = model.problem(maximize=maximize, constant=lp.objective.get_offset())
    status, parts = _outcome(lp)
    return problem, answer_from(problem, version(), status, floats, **parts)


def _names(items: Any) -> list[str | None]:
    try:
        return list(items.get_names())
    except cplex.exceptions.CplexError:
        return [None] * items.get_num()


def _outcome(lp: Any) -> tuple[Status | None, dict[str, Any]]:
    solution = lp.solution
    status = status_of(solution.get_status(), bool(solution.is_primal_feasible()))
    if status not in ("optimal", "feasible"):
        return status, {}
    parts = {"objective": solution.get_objective_value(), "primal": solution.get_values()}
    if status == "optimal" and not lp.get_problem_type():
        parts["dual"] = solution.get_dual_values()
    return status, parts


def run(problem: Problem) -> Answer:
    """Solve with CPLEX. A ranged row goes to it as two rows."""
    sides, columns = one_sided(problem), problem.columns
    try:
        with cplex.Cplex() as lp:
            for stream in ("log", "error", "warning", "results"):
                getattr(lp, f"set_{stream}_stream")(None)
            lower, upper = ([float_sides(column)[k] for column in columns] for k in (0, 1))
            kinds = "".join("CI"[c.integer] for c in columns) if problem.has_integers else ""
            lp.variables.add([to_float(column.cost) for column in columns], lower, upper, kinds)
            rows = [problem.rows[i] for i, _, _ in sides]
            lp.linear_constraints.add(
                [[list(row.indices), list(map(to_float, row.values))] for row in rows],
                "".join(_SENSES[sense] for _, sense, _ in sides),
                [side for _, _, side in sides],
            )
            lp.objective.set_sense(problem.sense)
            lp.objective.set_offset(to_float(problem.constant))
            lp.solve()
            status, parts = _outcome(lp)
    except cplex.exceptions.CplexError as error:
        raise SolverFailure(str(error).strip()) from None
    if "dual" in parts:
        parts["dual"] = by_row(problem, sides, parts["dual"])
    return answer_from(problem, version(), status, **parts)


def version() -> str:
    """The name and version."""
    return f"CPLEX {cplex.__version__}"
