"""GLOP, through OR-Tools."""

from __future__ import annotations

from typing import Any

import ortools
from ortools.linear_solver import pywraplp

VERSION = f"OR-Tools {ortools.__version__}"
#: With presolve, GLOP calls an unbounded model infeasible.
STATUSES = {0: "optimal", 1: "feasible", 2: "infeasible or unbounded", 3: "infeasible or unbounded"}


class Solver:
    def __init__(self, options: dict[str, str]) -> None:
        self.glop = pywraplp.Solver.CreateSolver("GLOP")
        text = " ".join(f"{name}: {value}" for name, value in options.items())
        if options and not self.glop.SetSolverSpecificParametersAsString(text):
            raise ValueError("it has no such option or value")

    def load(self, model: dict[str, Any]) -> None:
        glop, objective = self.glop, self.glop.Objective()
        for cost, lower, upper, integer in model["columns"]:
            if integer:
                raise NotImplementedError("GLOP does not solve integer programs")
            objective.SetCoefficient(glop.NumVar(lower, upper, ""), cost)
        objective.SetOffset(model["constant"])
        objective.SetOptimizationDirection(model["maximize"])
        x = glop.variables()
        for terms, lower, upper in model["rows"]:
            row = glop.RowConstraint(lower, upper, "")
            for j, a in terms:
                row.SetCoefficient(x[j], a)

    def solve(self) -> None:
        self.code = self.glop.Solve()

    def result(self) -> dict[str, Any]:
        glop, status = self.glop, STATUSES.get(self.code)
        result: dict[str, Any] = {"status": status, "note": f"GLOP's status is {self.code}"}
        if status in ("optimal", "feasible"):
            print("statistic iterations", glop.iterations())
            result["objective"] = glop.Objective().Value()
            result["primal"] = [variable.solution_value() for variable in glop.variables()]
            result["dual"] = [row.dual_value() for row in glop.constraints()]
        return result
