"""A Pyomo model, and the results of solving it."""

from __future__ import annotations

from typing import Any

import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn
from pyomo.version import version

from certificates.errors import InputError
from certificates.problem import Problem

from ...modeling.conversion import Floats
from ..answer import Answer, Precision, Status
from .exchange import Assembly, answer_from, not_linear, rounded_as

_STATUSES: dict[str, Status] = {
    **dict.fromkeys(("optimal", "globallyOptimal", "convergenceCriteriaSatisfied"), "optimal"),
    **dict.fromkeys(("infeasible", "provenInfeasible"), "infeasible"),
    "unbounded": "unbounded",
    "infeasibleOrUnbounded": "infeasible or unbounded",
    "feasible": "feasible",
}
_LINEAR_PARTS = (
    *(pyo.Var, pyo.Constraint, pyo.Objective, pyo.Param, pyo.Set, pyo.SetOf, pyo.RangeSet),
    *(pyo.Expression, pyo.Block, pyo.Suffix, pyo.BuildAction, pyo.BuildCheck),
)


def adapt(block: Any, results: Any, floats: Floats) -> tuple[Problem, Answer]:
    """Fixed variables are constants. Without `results`, loaded values claim to be optimal."""
    for kind in block.collect_ctypes(active=True):
        if kind not in _LINEAR_PARTS:
            raise not_linear(f"a component of the kind {kind.__name__}")
    objectives = list(block.component_data_objects(pyo.Objective, active=True))
    if len(objectives) > 1:
        raise InputError("the model has several active objectives; deactivate all but one")
    constraints = list(block.component_data_objects(pyo.Constraint, active=True))
    goal = _linear(objectives[0].expr if objectives else 0, "objective")
    bodies = [_linear(row.body, f"constraint, {row.name}") for row in constraints]
    variables = {id(v): v for part in (goal, *bodies) for v in part.linear_vars}
    index = {key: j for j, key in enumerate(variables)}
    costs = dict(zip(map(id, goal.linear_vars), goal.linear_coefs, strict=True))
    model = Assembly(floats)
    for key, v in variables.items():
        if not (v.is_integer() or v.is_continuous()):
            raise not_linear(f"a variable, {v.name}, whose domain has gaps")
        model.column(v.name, costs.get(key, 0), v.lb, v.ub, v.is_integer())
    for row, body in zip(constraints, bodies, strict=True):
        terms = zip((index[id(v)] for v in body.linear_vars), body.linear_coefs, strict=True)
        model.row(row.name, terms, row.lb, row.ub, body.constant)
    maximize = bool(objectives) and objectives[0].sense == pyo.maximize
    problem = model.problem(maximize=maximize, constant=goal.constant, name=block.name)

    values = [variable.value for variable in variables.values()]
    status = ("optimal" if None not in values else None) if results is None else _status(results)
    source = f"Pyomo {version}"
    if status not in ("optimal", "feasible") or None in values:
        return problem, answer_from(problem, source, status)
    suffix, dual = block.component("dual"), None
    if isinstance(suffix, pyo.Suffix) and all(row in suffix for row in constraints):
        dual = [suffix[row] for row in constraints]
    answer = answer_from(problem, source, status, floats, primal=values, dual=dual)
    return problem, rounded_as(answer, Precision(digits=8)) if _is_cbc(results) else answer


def _linear(expression: Any, what: str) -> Any:
    form = generate_standard_repn(expression, quadratic=False)
    if not form.is_linear():
        raise not_linear(f"a nonlinear {what}")
    return form


def _status(results: Any) -> Status | None:
    """The classic results are a dict with a part for the solver; the newer ones are flat."""
    holder = results["Solver"] if isinstance(results, dict) else results
    return _STATUSES.get(holder.termination_condition.name)


def _is_cbc(results: Any) -> bool:
    """Whether the values came through CBC's file: only its results have a `Black box` part."""
    return isinstance(results, dict) and "black box" in str(results["Solver"]).lower()
