"""Reductions that follow from having to improve on the incumbent.

Reduced-cost fixing: the root's duals add the rows and the cut-off up to one inequality, whose
coefficients are the reduced costs. Propagating it fixes the columns that are too dear to move.

Min-max objectives: where the objective is one continuous column z, a row a·z + S ≥ b with a whole S
is rounded by a split. Up to some whole value of S, z is no better than at the incumbent.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd

from certificates.integer.constraints import AT_LEAST, AT_MOST
from certificates.rationals import ZERO, Rational

from ....core.timing import tally
from ..program import Multipliers, Program
from ..proof_dag import Inequality
from ..propagation import Propagator

#: Every later line of the proof carries one assumption for each such row.
_MOST_OBJECTIVE_ROWS = 100


def dual_proof(program: Program, candidates: Iterable[Multipliers]) -> Inequality | None:
    """The sum of the cut-off and the multiples of the rows, as reduced costs·x ≤ rhs."""
    for duals in candidates if program.cutoff else ():
        multiples = [(side, -y) for side, y in program.multiples(duals.rows)]
        multiples += [(cutoff, duals.denominator) for cutoff in filter(None, [program.cutoff])]
        rest, _ = program.residual({}, multiples)
        return program.derive({j: -a for j, a in rest.items() if a}, AT_MOST, multiples)
    return None


def share_fixed(program: Program, line: Inequality) -> Rational:
    """The share of the free integer columns that propagating a dual proof would fix."""
    integers = [j for j in program.free_columns() if program.integer[j]]
    if (least := program.extreme(line.terms, AT_LEAST)) is None or not integers:
        return ZERO
    slack = line.rhs - least
    return Rational(sum(abs(line.terms.get(j, 0)) > slack for j in integers), len(integers))


def fix_by_reduced_costs(program: Program, line: Inequality) -> None:
    """Tighten the root's bounds by a dual proof. Raises `Closed`."""
    tally("reduced-cost fixing", Propagator(program, [line], continuous=False).restrict())
    if any(None in (program.lower[j], program.upper[j]) for j in program.free_columns()):
        # Finite bounds let any duals prove a bound, however they were rounded.
        lines = [*program.inequalities(), *filter(None, [program.cutoff])]
        Propagator(program, lines, continuous=True).restrict()


def has_coarser_objective(program: Program) -> bool:
    """Whether the objective moves in larger steps, now that some of its columns are fixed."""
    terms = {j: c for j, c in program.objective.terms.items() if not program.is_fixed(j)}
    columns = program.problem.columns
    is_whole = bool(terms) and all(columns[j].integer for j in terms)
    return is_whole and gcd(*terms.values()) > program.objective.step


def objective_rows(program: Program) -> list[Inequality]:
    """The rows to round, if the objective is of the min-max kind and there is a cut-off."""
    objective = program.objective
    if program.cutoff is None or objective.step or len(objective.terms) != 1:
        return []
    [(z, cost)] = objective.terms.items()
    sides = [
        side
        for side in program.inequalities()
        if side.sense * cost * side.terms.get(z, 0) > 0
        and len(side.terms) > 1
        and all(program.integer[j] for j in side.terms if j != z)
    ]
    return sides if len(sides) <= _MOST_OBJECTIVE_ROWS else []


def split_on_objective_rows(program: Program) -> None:
    """Add the rows S ≥ k that hold wherever a min-max objective improves."""
    objective, cutoff, lines = program.objective, program.cutoff, []
    for side in objective_rows(program):
        [z] = objective.terms
        size = abs(side.terms[z])
        divisor = gcd(*(a for j, a in side.terms.items() if j != z))
        whole = {j: side.sense * a // divisor for j, a in side.terms.items() if j != z}
        below = int((side.sense * side.rhs - size * (cutoff.rhs if cutoff else 0)) // divisor)
        no_better, better = Inequality.disjunction(whole, below)
        multiples = [(side, side.sense), (no_better, -divisor)]
        closing = objective.dual_bound(program.derive(objective.terms, AT_LEAST, multiples, size))
        program.suppose(better, no_better, closing)
        lines.append([better])
    tally("objective row", len(lines))
    program.insert_rows(lines)
