"""CPLEX. A ranged row goes to it as two rows."""

from __future__ import annotations

from functools import reduce
from math import inf
from typing import Any

import cplex

VERSION = f"CPLEX {cplex.__version__}"
STATUSES = {
    **dict.fromkeys((1, 5, 101, 102, 115), "optimal"),
    **dict.fromkeys((3, 103), "infeasible"),
    **dict.fromkeys((2, 4, 118, 119), "infeasible or unbounded"),
}
#: These say that there is a ray. With a point, that makes the model unbounded.
RAY = (2, 118)
BEYOND_THE_LICENCE = 1016


class Solver:
    def __init__(self, options: dict[str, str]) -> None:
        self.lp = cplex.Cplex()
        for name, text in options.items():
            parameter = reduce(getattr, name.split("."), self.lp.parameters)
            parameter.set(parameter.type()(text))

    def load(self, model: dict[str, Any]) -> None:
        lp, self.height = self.lp, len(model["rows"])
        costs, lowers, uppers, integers = ([c[k] for c in model["columns"]] for k in range(4))
        self.is_mip, self.origins = any(integers), []
        lp.variables.add(costs, lowers, uppers, "".join("CI"[k] for k in integers) * self.is_mip)
        for i, (terms, lower, upper) in enumerate(model["rows"]):
            row = [[j for j, _ in terms], [a for _, a in terms]]
            for sense, side in [("E", lower)] if lower == upper else [("G", lower), ("L", upper)]:
                if abs(side) < inf:
                    lp.linear_constraints.add([row], sense, [side])
                    self.origins.append(i)
        lp.objective.set_sense(-1 if model["maximize"] else 1)
        lp.objective.set_offset(model["constant"])

    def solve(self) -> None:
        try:
            self.lp.solve()
        except cplex.exceptions.CplexSolverError as error:
            if error.args[2] == BEYOND_THE_LICENCE:
                raise NotImplementedError("the model is too large for CPLEX's licence") from None
            raise

    def result(self) -> dict[str, Any]:
        solution = self.lp.solution
        code, has_point = solution.get_status(), solution.is_primal_feasible()
        status = STATUSES.get(code, "feasible" if has_point else None)
        status = "unbounded" if code in RAY and has_point else status
        result: dict[str, Any] = {"status": status, "note": f"CPLEX's status is {code}"}
        if status in ("optimal", "feasible"):
            print("statistic iterations", solution.progress.get_num_iterations())
            if self.is_mip:
                print("statistic nodes", solution.progress.get_num_nodes_processed())
            result.update(objective=solution.get_objective_value(), primal=solution.get_values())
        if status == "optimal" and not self.is_mip:
            result["dual"] = dual = [0.0] * self.height
            for k, value in enumerate(solution.get_dual_values() if self.origins else ()):
                dual[self.origins[k]] += value
        return result
