"""SciPy's `linprog`, which only minimises, and only knows ≤ and =."""

from __future__ import annotations

import json
import re
import warnings
from contextlib import suppress
from math import inf
from typing import Any

import scipy
from scipy.optimize import OptimizeWarning, linprog

VERSION = f"SciPy {scipy.__version__}"
#: By HiGHS's own code, which SciPy puts in the message. Its own 2 also stands for a bad model.
STATUSES = {"7": "optimal", "8": "infeasible", "9": "infeasible or unbounded", "10": "unbounded"}
#: The older methods may find a ray before they have a point.
OLD_STATUSES = {0: "optimal", 2: "infeasible", 3: "infeasible or unbounded"}


class Solver:
    def __init__(self, options: dict[str, str]) -> None:
        self.options: dict[str, Any] = {"disp": True, **options}
        self.method = self.options.pop("method", "highs")
        for name in self.options.keys() & options.keys():
            with suppress(ValueError):  # It is a word.
                self.options[name] = json.loads(options[name].lower())
        if options:  # SciPy only warns of what it does not know.
            with warnings.catch_warnings():
                warnings.simplefilter("error", OptimizeWarning)
                linprog(
                    [1], [[1]], [1], method=self.method, options={**self.options, "disp": False}
                )

    def load(self, model: dict[str, Any]) -> None:
        columns, self.height = model["columns"], len(model["rows"])
        self.sense, self.constant = -1 if model["maximize"] else 1, model["constant"]
        self.arguments: dict[str, Any] = {
            "c": [self.sense * column[0] for column in columns],
            "bounds": [column[1:3] for column in columns],
        }
        if any(column[3] for column in columns):
            if self.method != "highs" or not hasattr(scipy.optimize, "milp"):
                raise NotImplementedError("this method does not solve integer programs")
            self.arguments["integrality"] = [int(column[3]) for column in columns]
        #: For each constraint of each kind, its row and its sign.
        self.origins: dict[str, list[tuple[int, int]]] = {"ub": [], "eq": []}
        for i, (terms, lower, upper) in enumerate(model["rows"]):
            kind, entries = "eq" if lower == upper else "ub", dict(terms)
            for sign, side in [(1, upper)] if lower == upper else [(-1, lower), (1, upper)]:
                if abs(side) < inf:
                    row = [sign * entries.get(j, 0.0) for j in range(len(columns))]
                    self.arguments.setdefault(f"A_{kind}", []).append(row)
                    self.arguments.setdefault(f"b_{kind}", []).append(sign * side)
                    self.origins[kind].append((i, sign))

    def solve(self) -> None:
        self.found = linprog(**self.arguments, method=self.method, options=self.options)

    def result(self) -> dict[str, Any]:
        found = self.found
        code = re.search(r"HiGHS Status (\d+)", found.message)
        status = STATUSES.get(code[1]) if code else OLD_STATUSES.get(found.status)
        result: dict[str, Any] = {"status": status, "note": found.message}
        if status != "optimal" or found.x is None:
            return result
        result.update(objective=self.sense * float(found.fun) + self.constant)
        result.update(primal=found.x.tolist())
        if "ineqlin" in found and "integrality" not in self.arguments:
            result["dual"] = dual = [0.0] * self.height
            for kind, part in (("ub", found.ineqlin), ("eq", found.eqlin)):
                for k, (i, sign) in enumerate(self.origins[kind]):
                    dual[i] += self.sense * sign * float(part.marginals[k])
        return result
