"""Fuzz solvers and pivot rules with models whose answers are proved, and shrink what fails.

case, families                              a problem with its proof, and where cases come from
planting, cycling, integer, structured      the generators
changes, edits                              the metamorphic changes
targets, sources, user_answer               the solvers and rules that can be tested
options, runner                             running one of them in a child process
classify, solver_tolerances, basis_history  what is wrong with a reply
campaign, shrinking, reductions             trying many cases, and making a failing one small
findings, folders, scripts                  what is reported and written
"""

from .basis_history import Trail
from .campaign import fuzz
from .case import Case
from .changes import CHANGES
from .families import FAMILIES, generate
from .findings import Campaign, Finding
from .shrinking import examine, shrink

__all__ = [
    "CHANGES",
    "FAMILIES",
    "Campaign",
    "Case",
    "Finding",
    "Trail",
    "examine",
    "fuzz",
    "generate",
    "shrink",
]
