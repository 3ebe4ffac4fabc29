"""Gurobi, through gurobipy. A ranged row goes to it as two rows."""

from __future__ import annotations

from contextlib import suppress
from math import inf
from typing import Any

import gurobipy

VERSION = "Gurobi " + ".".join(map(str, gurobipy.gurobi.version()))
#: UNBOUNDED (5) says that there is a ray, and nothing about a point.
STATUSES = {
    2: "optimal",
    3: "infeasible",
    4: "infeasible or unbounded",
    5: "infeasible or unbounded",
}


class Solver:
    def __init__(self, options: dict[str, str]) -> None:
        self.gurobi = gurobipy.Model()
        for name, text in options.items():
            info = self.gurobi.getParamInfo(name)
            if info is None or (info[1] is not str and not info[3] <= float(text) <= info[4]):
                raise ValueError("it has no such option or value")
            self.gurobi.setParam(name, info[1](text))

    def load(self, model: dict[str, Any]) -> None:
        gurobi, self.height = self.gurobi, len(model["rows"])
        x = [gurobi.addVar(low, high, cost, "CI"[k]) for cost, low, high, k in model["columns"]]
        self.origins = []
        for i, (terms, lower, upper) in enumerate(model["rows"]):
            for sense, side in [("=", lower)] if lower == upper else [(">", lower), ("<", upper)]:
                if abs(side) < inf:
                    gurobi.addLConstr(gurobipy.LinExpr([(a, x[j]) for j, a in terms]), sense, side)
                    self.origins.append(i)
        gurobi.ModelSense, gurobi.ObjCon = -1 if model["maximize"] else 1, model["constant"]

    def solve(self) -> None:
        try:
            self.gurobi.optimize()
        except gurobipy.GurobiError as error:
            if error.errno == gurobipy.GRB.Error.SIZE_LIMIT_EXCEEDED:
                raise NotImplementedError("the model is too large for Gurobi's licence") from None
            raise

    def result(self) -> dict[str, Any]:
        gurobi = self.gurobi
        status = STATUSES.get(
            gurobi.Status, "feasible" if gurobi.IsMIP and gurobi.SolCount else None
        )
        result: dict[str, Any] = {"status": status, "note": f"Gurobi's status is {gurobi.Status}"}
        with suppress(gurobipy.GurobiError, AttributeError):  # It has no duals or rays.
            if status in ("optimal", "feasible"):
                result["objective"] = gurobi.ObjVal
                result["primal"] = gurobi.getAttr("X", gurobi.getVars())
                result["dual"] = self._by_row("Pi", 1)
            elif status == "infeasible" and any(self._by_row("FarkasDual", -1)):
                result["farkas"] = self._by_row("FarkasDual", -1)
            elif gurobi.Status == gurobipy.GRB.UNBOUNDED:
                result["ray"] = gurobi.getAttr("UnbdRay", gurobi.getVars())
        return result

    def _by_row(self, attribute: str, sign: int) -> list[float]:
        totals = [0.0] * self.height
        for k, value in enumerate(self.gurobi.getAttr(attribute, self.gurobi.getConstrs())):
            totals[self.origins[k]] += sign * value
        return totals
