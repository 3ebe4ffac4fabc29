"""Post-optimal analysis: IIS, uniqueness, sensitivity ranging, parametric LP, what-if, redundancy.

Each answer has a certificate that was checked. A question that does not apply, such as the IIS of
a feasible model, raises `InputError`.
"""

from ..core.limits import LimitReached
from ..report.combinations import Combination, Side
from ..report.short_proofs import ShortProof
from .conflicts import Conflict
from .feasibility_relaxation import Relaxation, least_relaxation
from .iis import conflict
from .implication import Implication, implies
from .optima import OptimalRanges, Uniqueness, optimal_ranges, uniqueness
from .overview import Analysis, Growth, analyze, growth
from .parametric_analysis import parametric
from .redundant_sides import Redundancy, redundancy
from .scenarios import Priorities, WhatIf, prioritize, what_if
from .sensitivity_analysis import Degeneracy, Range, Sensitivity, Slope, degeneracy, sensitivity
from .strict_systems import Equalities, StrictSystem, implicit_equalities, solve_strict
from .value_function import Piece, ValueFunction

__all__ = [
    "Analysis", "Combination", "Conflict", "Degeneracy", "Equalities", "Growth", "Implication",
    "LimitReached", "OptimalRanges", "Piece", "Priorities", "Range", "Redundancy", "Relaxation",
    "Sensitivity", "ShortProof", "Side", "Slope", "StrictSystem", "Uniqueness", "ValueFunction",
    "WhatIf", "analyze", "conflict", "degeneracy", "growth", "implicit_equalities", "implies",
    "least_relaxation", "optimal_ranges", "parametric", "prioritize", "redundancy", "sensitivity",
    "solve_strict", "uniqueness", "what_if",
]  # fmt: skip
