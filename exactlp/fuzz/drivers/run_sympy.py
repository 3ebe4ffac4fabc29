"""SymPy's `linprog`. Its model is to minimise c·x subject to Ax ≤ b and x ≥ 0, in fractions."""

from __future__ import annotations

from typing import Any

import sympy
from sympy.solvers import simplex

VERSION = f"SymPy {sympy.__version__}"


class Solver:
    def __init__(self, options: dict[str, str]) -> None:
        if options:
            raise ValueError("it has no options")

    def load(self, model: dict[str, Any]) -> None:
        self.c, self.b = ([sympy.Rational(entry) for entry in model[key]] for key in "cb")
        self.A = [[sympy.Rational(entry) for entry in row] for row in model["A"]]

    def solve(self) -> None:
        try:
            self.status, self.found = "optimal", simplex.linprog(self.c, self.A, self.b)
        except simplex.InfeasibleLPError:
            self.status = "infeasible"
        except simplex.UnboundedLPError:
            self.status = "unbounded"

    def result(self) -> dict[str, Any]:
        if self.status != "optimal":
            return {"status": self.status}
        least, x = self.found
        return {"status": "optimal", "objective": str(least), "primal": [*map(str, x)]}
