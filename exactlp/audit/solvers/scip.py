"""SCIP, through a `pyscipopt.Model`. Its duals are not read: presolving leaves them undefined."""

from __future__ import annotations

from typing import Any

import pyscipopt

from certificates.problem import Problem

from ...modeling.conversion import Floats
from ..answer import Answer, Status
from .exchange import Assembly, answer_from, float_sides, not_linear, to_float

_STATUSES: dict[str, Status] = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "inforunbd": "infeasible or unbounded",
}


def adapt(scip: Any, result: object, floats: Floats) -> tuple[Problem, Answer]:
    """The original model, as it was before presolving."""
    model, variables = Assembly(floats, scip.infinity()), scip.getVars(transformed=False)
    index = {variable.ptr(): j for j, variable in enumerate(variables)}
    for v in variables:
        bounds = v.getLbOriginal(), v.getUbOriginal()
        model.column(v.name, v.getObj(), *bounds, v.vtype() in ("BINARY", "INTEGER"))
    for row in scip.getConss(transformed=False):
        if row.getConshdlrName() != "linear":
            raise not_linear(f"a constraint of the kind {row.getConshdlrName()}")
        places = [index[variable.ptr()] for variable in scip.getConsVars(row)]
        terms = zip(places, scip.getConsVals(row), strict=True)
        model.row(row.name, terms, scip.getLhs(row), scip.getRhs(row))
    maximize = scip.getObjectiveSense() == "maximize"
    problem = model.problem(maximize=maximize, constant=scip.getObjoffset(original=True))
    return problem, _answer(scip, variables, problem, floats)


def _answer(scip: Any, variables: list[Any], problem: Problem, floats: Floats) -> Answer:
    started = scip.getStage() > pyscipopt.SCIP_STAGE.PROBLEM
    status = _STATUSES.get(scip.getStatus(), "feasible" if started and scip.getNSols() else None)
    if status not in ("optimal", "feasible"):
        return answer_from(problem, version(), status)
    best = scip.getBestSol()
    primal = [scip.getSolVal(best, variable) for variable in variables]
    value = scip.getSolObjVal(best)
    return answer_from(problem, version(), status, floats, objective=value, primal=primal)


def run(problem: Problem) -> Answer:
    """Solve with SCIP."""
    scip = pyscipopt.Model()
    scip.hideOutput()
    variables = []
    for column in problem.columns:
        lower, upper = (max(-1e20, min(side, 1e20)) for side in float_sides(column))
        kind = "I" if column.integer else "C"
        variables.append(scip.addVar(vtype=kind, lb=lower, ub=upper, obj=to_float(column.cost)))
    for row in problem.rows:
        lower, upper = (max(-1e20, min(side, 1e20)) for side in float_sides(row))
        total = pyscipopt.quicksum(to_float(value) * variables[j] for j, value in row.terms)
        scip.addCons(pyscipopt.ExprCons(total, lhs=lower, rhs=upper))
    scip.addObjoffset(to_float(problem.constant))
    if problem.maximize:
        scip.setMaximize()
    scip.optimize()
    return _answer(scip, variables, problem, "decimal")


def version() -> str:
    """The name and version."""
    return f"PySCIPOpt {pyscipopt.__version__}"
