"""PuLP's `LpProblem`."""

from __future__ import annotations

from typing import Any

import pulp

from certificates.errors import InputError
from certificates.problem import Problem

from ...modeling.conversion import Floats
from ..answer import Answer, Precision, Status
from .exchange import Assembly, answer_from, not_linear, rounded_as

_STATUSES: dict[int, Status] = {1: "optimal", -1: "infeasible", -2: "unbounded"}


def adapt(lp: Any, result: object, floats: Floats) -> tuple[Problem, Answer]:
    """Duals are left out: their sign depends on the solver that PuLP called."""
    if lp.sos1 or lp.sos2:
        raise not_linear("special ordered sets")
    model, objective = Assembly(floats), lp.objective
    costs = {} if objective is None else {v.name: cost for v, cost in objective.items()}
    variables = [v for v in lp.variables() if v.name != "__dummy"]
    index = {variable.name: j for j, variable in enumerate(variables)}
    if len(index) < len(variables):
        raise InputError("two variables of the model have one name")
    for v in variables:
        model.column(v.name, costs.get(v.name, 0), v.lowBound, v.upBound, v.cat == pulp.LpInteger)
    for name, row in _constraints(lp):
        terms = [(index[v.name], value) for v, value in row.items() if v.name in index]
        lower, upper = (0 if row.sense >= 0 else None), (0 if row.sense <= 0 else None)
        model.row(name, terms, lower, upper, row.constant)
    constant = 0 if objective is None else objective.constant
    problem = model.problem(maximize=lp.sense == pulp.LpMaximize, constant=constant, name=lp.name)

    status = _STATUSES.get(lp.status)
    if lp.sol_status == pulp.LpSolutionIntegerFeasible:
        status = "feasible"
    values = [variable.varValue for variable in variables]
    solved = status in ("optimal", "feasible") and None not in values
    source = f"PuLP {pulp.__version__}"
    answer = answer_from(problem, source, status, floats, primal=values if solved else None)
    if isinstance(lp.solver, pulp.COIN_CMD):  # PuLP reads CBC's values from a file with 8 digits
        answer = rounded_as(answer, Precision(digits=8))
    return problem, answer


def _constraints(lp: Any) -> list[tuple[str | None, Any]]:
    """Newer versions list their constraints through a call, and older ones in a dict."""
    if callable(lp.constraints):
        return [(row.name, row) for row in lp.constraints()]
    return list(lp.constraints.items())
