"""Fuzz solvers and pivot rules with models whose answers are proved, and shrink what fails.

case, families, corpus                      a problem with its proof, and where cases come from
planting, cycling, integer                  the generators of small models
draft, patterns, structured, mixtures       those of models for presolve, cuts and branching
changes, mutations, edits                   changes that keep the answer, and those that need not
targets, drivers, sources, user_answer      the solvers and rules that can be tested
profiles                                    the options and logs of the solvers that we know
options, runner                             running one of them in a child process
classify, solver_tolerances, basis_history  what is wrong with a reply
campaign, plan, tasks, tally, feedback      trying many cases
shrinking, reductions                       making a failing one small
findings, folders, scripts, junit           what is reported and written
saved, regressions                          reading that back, and running it again
"""

from .basis_history import Trail
from .campaign import fuzz
from .case import Case
from .changes import CHANGES
from .families import FAMILIES, generate
from .findings import Campaign, Finding
from .regressions import Replay, replay
from .shrinking import examine, shrink

__all__ = [
    "CHANGES",
    "FAMILIES",
    "Campaign",
    "Case",
    "Finding",
    "Replay",
    "Trail",
    "examine",
    "fuzz",
    "generate",
    "replay",
    "shrink",
]
