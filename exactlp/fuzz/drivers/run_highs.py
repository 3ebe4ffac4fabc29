"""HiGHS, through highspy."""

from __future__ import annotations

from typing import Any

import highspy

_SAMPLE: Any = highspy.Highs()  # type: ignore[no-untyped-call]
VERSION = f"HiGHS {_SAMPLE.versionMajor()}.{_SAMPLE.versionMinor()}.{_SAMPLE.versionPatch()}"
STATUSES = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "infeasible or unbounded",
}
FEASIBLE = 2


class Solver:
    def __init__(self, options: dict[str, str]) -> None:
        self.highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("presolve_rule_logging", True)
        self.has_method = "solver" in options
        for name, text in options.items():
            known, default = self.highs.getOptionValue(name)
            value = float(text) if isinstance(default, float) else text
            if "kError" in (known.name, self.highs.setOptionValue(name, value).name):
                raise ValueError("it has no such option or value")

    def load(self, model: dict[str, Any]) -> None:
        highs, replies = self.highs, []
        for j, (cost, lower, upper, integer) in enumerate(model["columns"]):
            replies.append(highs.addCol(cost, lower, upper, 0, [], []))
            if integer:
                replies.append(highs.changeColIntegrality(j, highspy.HighsVarType.kInteger))
        for terms, lower, upper in model["rows"]:
            indices, values = [j for j, _ in terms], [a for _, a in terms]
            replies.append(highs.addRow(lower, upper, len(terms), indices, values))
        highs.changeObjectiveOffset(model["constant"])
        if model["maximize"]:
            highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        if highspy.HighsStatus.kError in replies:
            raise NotImplementedError("HiGHS refuses the model")
        self.is_mip = any(column[3] for column in model["columns"])

    def solve(self) -> None:
        self.highs.run()

    def result(self) -> dict[str, Any]:
        highs = self.highs
        info, solution, basis = highs.getInfo(), highs.getSolution(), highs.getBasis()
        if self.is_mip and self.has_method and info.mip_node_count < 0:
            raise NotImplementedError("with the option solver, HiGHS ignores integrality")
        code, has_point = highs.getModelStatus().name, info.primal_solution_status == FEASIBLE
        status = STATUSES.get(code, "feasible" if has_point and "Error" not in code else None)
        result: dict[str, Any] = {"status": status, "note": f"HiGHS's status is {code}"}
        if basis.valid and not self.is_mip:
            names = {1: "basic", 2: "upper"}
            codes = [*basis.col_status, *basis.row_status]
            result["basis"] = [names.get(int(code), "lower") for code in codes]
        if status == "optimal" or (has_point and status in ("feasible", "unbounded")):
            result["primal"] = list(solution.col_value)
        if status in ("optimal", "feasible"):
            result["objective"] = info.objective_function_value
        if status == "optimal" and solution.dual_valid and not self.is_mip:
            result["dual"] = list(solution.row_dual)
        # Asking for a ray that HiGHS does not hold would make it solve again.
        if hasattr(highs, "getDualRayExist"):
            if status == "infeasible" and highs.getDualRayExist()[1]:
                result["farkas"] = highs.getDualRay()[2].tolist()
            if status == "unbounded" and highs.getPrimalRayExist()[1]:
                result["ray"] = highs.getPrimalRay()[2].tolist()
        return result
