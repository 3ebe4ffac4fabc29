"""SCIP, through PySCIPOpt. Its duals are not read: presolving leaves them undefined."""

from __future__ import annotations

from typing import Any

import pyscipopt

VERSION = f"PySCIPOpt {pyscipopt.__version__}"
STATUSES = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "inforunbd": "infeasible or unbounded",
}
#: As in SCIP's shell, these are `off`, `fast` or `aggressive`.
EMPHASES = {
    "presolving/emphasis": "setPresolve",
    "separating/emphasis": "setSeparating",
    "heuristics/emphasis": "setHeuristics",
}
BOOLEANS = {"true": True, "on": True, "1": True, "false": False, "off": False, "0": False}
INFINITY = 1e20


class Solver:
    def __init__(self, options: dict[str, str]) -> None:
        self.scip = scip = pyscipopt.Model()
        for name, text in sorted(options.items(), key=lambda option: option[0] not in EMPHASES):
            if name in EMPHASES:
                getattr(scip, EMPHASES[name])(getattr(pyscipopt.SCIP_PARAMSETTING, text.upper()))
            else:
                kind = type(scip.getParam(name))
                scip.setParam(name, BOOLEANS[text.lower()] if kind is bool else kind(text))

    def load(self, model: dict[str, Any]) -> None:
        scip = self.scip
        self.x = [
            scip.addVar("", "CI"[integer], max(lower, -INFINITY), min(upper, INFINITY), cost)
            for cost, lower, upper, integer in model["columns"]
        ]
        for terms, lower, upper in model["rows"]:
            total = pyscipopt.quicksum(a * self.x[j] for j, a in terms)
            scip.addCons((total >= max(lower, -INFINITY)) <= min(upper, INFINITY))
        scip.addObjoffset(model["constant"])
        if model["maximize"]:
            scip.setMaximize()

    def solve(self) -> None:
        self.scip.optimize()

    def result(self) -> dict[str, Any]:
        scip = self.scip
        scip.printStatistics()
        status = STATUSES.get(scip.getStatus(), "feasible" if scip.getNSols() else None)
        result = {"status": status, "note": f"SCIP's status is {scip.getStatus()}"}
        if status in ("optimal", "feasible"):
            best = scip.getBestSol()
            primal = [scip.getSolVal(best, variable) for variable in self.x]
            return {**result, "objective": scip.getSolObjVal(best), "primal": primal}
        return result
