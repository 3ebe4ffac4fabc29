"""Homework: worked solutions, pivoting by hand, grading and exercises.

    system, tableau     a problem as equations, and a basis of them as an immutable value
    rules, pivoting     choosing pivots, and the two simplex methods as records of them
    methods             the courses' ways to a first feasible basis
    narration, proofs   those records, and certificates, as documents
    integer, derived    branch and bound and Gomory's cuts, and their proofs
    work, work_reader   a student's work as data, and reading it
    marking, grading    following that work, and judging it
    document            documents and drawings as data, and their renderers

Names are loaded on first use, so that `exactlp.teach.document` can be imported on its own.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .big_m import BigM
    from .exercises import Exercise, exercise
    from .explaining import Solution, explain
    from .grading import Grade, grade
    from .integer.solutions import IntegerSolution, branch_and_bound, gomory
    from .notation import Notation
    from .pivoting import Pivot, Run, dual_simplex, primal_simplex
    from .rules import PivotRule, Rule
    from .system import tableau_of
    from .tableau import IllegalPivot, Tableau

__all__ = [
    "BigM",
    "Exercise",
    "Grade",
    "IllegalPivot",
    "IntegerSolution",
    "Notation",
    "Pivot",
    "PivotRule",
    "Rule",
    "Run",
    "Solution",
    "Tableau",
    "branch_and_bound",
    "dual_simplex",
    "exercise",
    "explain",
    "gomory",
    "grade",
    "primal_simplex",
    "tableau_of",
]

_MODULES = {
    "big_m": ("BigM",),
    "exercises": ("Exercise", "exercise"),
    "explaining": ("Solution", "explain"),
    "grading": ("Grade", "grade"),
    "integer.solutions": ("IntegerSolution", "branch_and_bound", "gomory"),
    "notation": ("Notation",),
    "pivoting": ("Pivot", "Run", "dual_simplex", "primal_simplex"),
    "rules": ("PivotRule", "Rule"),
    "system": ("tableau_of",),
    "tableau": ("IllegalPivot", "Tableau"),
}


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
