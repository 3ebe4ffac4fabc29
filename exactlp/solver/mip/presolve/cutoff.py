"""Reductions that follow from having to improve on the incumbent.

Reduced-cost fixing: the root's duals add the rows and the cut-off up to one inequality, whose
coefficients are the reduced costs. Propagating it fixes the columns that are too dear to move.

Min-max objectives: where the objective is one continuous column z, a row a·z + S ≥ b with a whole S
is rounded by a split. Up to some whole value of S, z is no better than at the incumbent.
"""

from __future__ import annotations

from math import gcd

from certificates.integer.constraints import AT_LEAST, AT_MOST

from ....core.timing import tally
from ..program import Multipliers, Program
from ..proof_dag import Inequality

#: Every later line of the proof carries one assumption for each such row.
_MOST_OBJECTIVE_ROWS = 100


def dual_proof(program: Program, duals: Multipliers) -> Inequality | None:
    """The sum of the cut-off and the multiples of the rows, as reduced costs·x ≤ rhs."""
    if program.cutoff is None:
        return None
    multiples = [(program.cutoff, duals.denominator)]
    multiples += [(side, -y) for side, y in program.multiples(duals.rows)]
    rest, _ = program.residual({}, multiples)
    return program.derive({j: -a for j, a in rest.items() if a}, AT_MOST, multiples)


def split_on_objective_rows(program: Program) -> None:
    """Add the rows S ≥ k that hold wherever a min-max objective improves."""
    objective, cutoff = program.objective, program.cutoff
    if cutoff is None or objective.step or len(objective.terms) != 1:
        return
    [(z, cost)] = objective.terms.items()
    sides = [
        side
        for side in program.inequalities()
        if side.sense * cost * side.terms.get(z, 0) > 0
        and len(side.terms) > 1
        and all(program.integer[j] for j in side.terms if j != z)
    ]
    lines = []
    for side in sides if len(sides) <= _MOST_OBJECTIVE_ROWS else ():
        size = abs(side.terms[z])
        divisor = gcd(*(a for j, a in side.terms.items() if j != z))
        whole = {j: side.sense * a // divisor for j, a in side.terms.items() if j != z}
        below = int((side.sense * side.rhs - size * cutoff.rhs) // divisor)
        no_better, better = Inequality.disjunction(whole, below)
        multiples = [(side, side.sense), (no_better, -divisor)]
        closing = objective.dual_bound(program.derive(objective.terms, AT_LEAST, multiples, size))
        program.suppose(better, no_better, closing)
        lines.append([better])
    tally("objective row", len(lines))
    program.insert_rows(lines)
