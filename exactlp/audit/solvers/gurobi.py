"""Gurobi, through a `gurobipy.Model`."""

from __future__ import annotations

from functools import cache
from typing import Any

import gurobipy

from certificates.problem import Problem

from ...modeling.conversion import Floats
from ..answer import Answer, Status
from ..files.gurobi import PLACES, STATUSES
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

_EXTRAS = {
    "NumQNZs": "a quadratic objective",
    "NumQConstrs": "quadratic constraints",
    "NumSOS": "special ordered sets",
    "NumGenConstrs": "general constraints",
    "NumPWLObjVars": "a piecewise-linear objective",
    "IsMultiObj": "several objectives",
    "NumScenarios": "several scenarios",
}


def adapt(gurobi: Any, result: object, floats: Floats) -> tuple[Problem, Answer]:
    """The model as Gurobi holds it, where a ranged row is an equation with a column of its own."""
    gurobi.update()
    for attribute, what in _EXTRAS.items():
        if gurobi.getAttr(attribute):
            raise not_linear(what)
    model = Assembly(floats, 1e20)
    for v in gurobi.getVars():
        if v.VType not in "CIB":
            raise not_linear("semi-continuous columns")
        if v.VType == "B":
            model.binary(v.VarName, v.Obj, v.LB, v.UB)
        else:
            model.column(v.VarName, v.Obj, v.LB, v.UB, v.VType == "I")
    for row in gurobi.getConstrs():
        line = gurobi.getRow(row)
        terms = [(line.getVar(k).index, line.getCoeff(k)) for k in range(line.size())]
        sides = (None if row.Sense == sense else row.RHS for sense in "<>")
        model.row(row.ConstrName, terms, *sides)
    problem = model.problem(maximize=gurobi.ModelSense < 0, constant=gurobi.ObjCon)
    status, parts = _outcome(gurobi)
    columns, rows = _get(gurobi, "VBasis", "getVars"), _get(gurobi, "CBasis", "getConstrs")
    if columns is not None and rows is not None:
        parts["places"] = [PLACES[code] for code in columns + rows]
    return problem, answer_from(problem, version(), status, floats, **parts)


def _outcome(gurobi: Any) -> tuple[Status | None, dict[str, Any]]:
    status = STATUSES.get(gurobi.Status, "feasible" if gurobi.SolCount else None)
    if status in ("optimal", "feasible"):
        primal, dual = _get(gurobi, "X", "getVars"), _get(gurobi, "Pi", "getConstrs")
        return status, {"objective": gurobi.ObjVal, "primal": primal, "dual": dual}
    if status == "infeasible" and (farkas := _get(gurobi, "FarkasDual", "getConstrs")):
        return status, {"farkas": [-y for y in farkas]} if any(farkas) else {}
    return status, {"ray": _get(gurobi, "UnbdRay", "getVars") or None}


def _get(gurobi: Any, attribute: str, items: str) -> list[Any] | None:
    """An attribute of all variables or constraints, if Gurobi has it."""
    try:
        return list(gurobi.getAttr(attribute, getattr(gurobi, items)()))
    except (gurobipy.GurobiError, AttributeError):
        return None


@cache
def _environment() -> Any:
    return gurobipy.Env(params={"OutputFlag": 0})


def run(problem: Problem) -> Answer:
    """Solve with Gurobi. A ranged row goes to it as two rows."""
    sides = one_sided(problem)
    try:
        with gurobipy.Model(env=_environment()) as gurobi:
            variables = [
                gurobi.addVar(*float_sides(c), to_float(c.cost), "I" if c.integer else "C")
                for c in problem.columns
            ]
            for i, sense, side in sides:
                terms = [(to_float(value), variables[j]) for j, value in problem.rows[i].terms]
                gurobi.addLConstr(gurobipy.LinExpr(terms), sense, side)
            gurobi.ModelSense, gurobi.ObjCon = problem.sense, to_float(problem.constant)
            gurobi.optimize()
            status, parts = _outcome(gurobi)
    except gurobipy.GurobiError as error:
        raise SolverFailure(f"Gurobi says: {error}") from None
    for key in ("dual", "farkas"):
        if parts.get(key) is not None:
            parts[key] = by_row(problem, sides, parts[key])
    return answer_from(problem, version(), status, **parts)


def version() -> str:
    """The name and version."""
    return "Gurobi " + ".".join(map(str, gurobipy.gurobi.version()))
