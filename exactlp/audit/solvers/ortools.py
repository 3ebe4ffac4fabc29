"""OR-Tools' `pywraplp.Solver`, and its own LP solver, GLOP."""

from __future__ import annotations

from typing import Any

import ortools
from ortools.linear_solver import linear_solver_pb2, pywraplp

from certificates.problem import Problem

from ...modeling.conversion import Floats
from ..answer import Answer, Status
from .exchange import Assembly, SolverFailure, answer_from, float_sides, not_linear, to_float

_STATUSES: dict[int, Status] = {0: "optimal", 1: "feasible", 2: "infeasible", 3: "unbounded"}


def adapt(solver: Any, result: object, floats: Floats) -> tuple[Problem, Answer]:
    """The model in a solver, and the outcome of its last `Solve`."""
    if not hasattr(solver, "ExportModelToProto"):
        raise TypeError(f"of OR-Tools, expected a pywraplp.Solver, not a {type(solver).__name__}")
    proto, model = linear_solver_pb2.MPModelProto(), Assembly(floats)
    solver.ExportModelToProto(proto)
    if proto.general_constraint or proto.HasField("quadratic_objective"):
        raise not_linear("general constraints or a quadratic objective")
    for v in proto.variable:
        model.column(v.name, v.objective_coefficient, v.lower_bound, v.upper_bound, v.is_integer)
    for row in proto.constraint:
        terms = zip(row.var_index, row.coefficient, strict=True)
        model.row(row.name, terms, row.lower_bound, row.upper_bound)
    problem = model.problem(maximize=proto.maximize, constant=proto.objective_offset)
    return problem, _answer(solver, problem, floats)


def _answer(solver: Any, problem: Problem, floats: Floats) -> Answer:
    response = linear_solver_pb2.MPSolutionResponse()
    solver.FillSolutionResponseProto(response)
    status = _STATUSES.get(response.status)
    if status not in ("optimal", "feasible"):
        return answer_from(problem, version(), status)
    return answer_from(
        problem,
        version(),
        status,
        floats,
        objective=response.objective_value,
        primal=response.variable_value,
        dual=response.dual_value or None,
    )


def run(problem: Problem) -> Answer:
    """Solve with GLOP."""
    if problem.has_integers:
        raise SolverFailure("GLOP does not solve integer models; use --relax or another solver")
    solver = pywraplp.Solver.CreateSolver("GLOP")
    objective, variables = solver.Objective(), []
    for column in problem.columns:
        variables.append(solver.NumVar(*float_sides(column), ""))
        objective.SetCoefficient(variables[-1], to_float(column.cost))
    objective.SetOffset(to_float(problem.constant))
    objective.SetOptimizationDirection(problem.maximize)
    for row in problem.rows:
        constraint = solver.RowConstraint(*float_sides(row), "")
        for j, value in row.terms:
            constraint.SetCoefficient(variables[j], to_float(value))
    solver.Solve()
    return _answer(solver, problem, "decimal")


def version() -> str:
    """The name and version."""
    return f"OR-Tools {ortools.__version__}"
