"""Substitute a column that an equation defines.

The column leaves every other row, by adding a multiple of the equation. The equation itself becomes
the row that keeps the column's bounds. Where a continuous column is a sum of integer ones, an
*implied integer*, the rows that it leaves behind are integer, and so can be rounded.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from math import gcd

from ....core.limits import Limit
from ....core.timing import tally
from ..domain import SENSES
from ..objective import Substitution
from ..program import Program
from ..proof_dag import Inequality

#: An implied integer may add so many nonzeros, and any other column none.
_MOST_FILL = 100
#: The pivot may be so many times smaller than another coefficient of its equation.
_LARGEST_RATIO = 10**4
#: Substitution multiplies coefficients, which must stay within the reach of floating point.
_MOST_BITS = 64


def substitute_columns(program: Program, limit: Limit) -> int:
    """Substitute where that makes the model smaller or more integer; count the columns."""
    equations = [v for v in range(program.width, program.first_cut) if program.is_fixed(v)]
    rows_of: defaultdict[int, set[int]] = defaultdict(set)
    for v, terms in enumerate(program.rows if equations else (), program.width):
        for j in terms:
            rows_of[j].add(v)
    before = len(program.substitutions)
    for v in equations:
        if program.is_fixed(v) and (chosen := _choose(program, v, rows_of)):
            limit.check()
            tally(chosen[1])
            _substitute(program, v, chosen[0], rows_of)
    return len(program.substitutions) - before


def _choose(program: Program, v: int, rows_of: Mapping[int, set[int]]) -> tuple[int, str] | None:
    """The column to take out of an equation, and the name of that reduction."""
    terms = program.terms_of(v)
    if len(terms) < 2:
        return None
    continuous = [j for j in terms if not program.integer[j]]
    largest = max(map(abs, terms.values()))
    for j in sorted(continuous or terms, key=lambda j: (len(rows_of[j]), -abs(terms[j]))):
        others, pivot = len(rows_of[j]) - 1, abs(terms[j])
        fill = others * (len(terms) - 2)
        if program.is_fixed(j) or (not continuous and (pivot != 1 or len(terms) > 2)):
            continue
        if others and (largest > pivot * _LARGEST_RATIO or _bits(program, j, rows_of) > _MOST_BITS):
            continue
        if len(continuous) == 1 and fill <= _MOST_FILL:
            return j, "implied integer"
        if not fill:
            return j, "substitution"
    return None


def _bits(program: Program, j: int, rows_of: Mapping[int, set[int]]) -> int:
    """Bound the size of the coefficients that substituting a column would make."""
    sizes = [max(map(abs, program.terms_of(v).values())).bit_length() for v in rows_of[j]]
    return sum(sorted(sizes)[-2:])


def _substitute(program: Program, v: int, j: int, rows_of: Mapping[int, set[int]]) -> None:
    equation, sides = program.terms_of(v), {side.sense: side for side in program.sides(v)}
    program.substitutions.append(Substitution(j, sides))
    for other in sorted(rows_of[j] - {v}):
        old = program.terms_of(other)
        divisor = gcd(old[j], equation[j]) * (1 if equation[j] > 0 else -1)
        scale, weight = equation[j] // divisor, -old[j] // divisor
        terms = {k: scale * a for k, a in old.items()}
        for k, a in equation.items():
            terms[k] = terms.get(k, 0) + weight * a
            if terms[k]:
                rows_of[k].add(other)
            else:
                del terms[k]
                rows_of[k].remove(other)
        lines = []
        for side in program.sides(other):
            partner = sides[side.sense if weight > 0 else -side.sense]
            rhs = scale * side.rhs + weight * partner.rhs
            lines.append(
                Inequality(terms, side.sense, rhs, "combine", [side, partner], [scale, weight])
            )
        program.set_row(other, lines)
        for k in () if lines else terms:
            rows_of[k].discard(other)
    rest = {k: a for k, a in equation.items() if k != j}
    bounds = [line for s in SENSES if (line := program.try_derive(rest, s, [(sides[s], 1)]))]
    program.set_row(v, bounds)
    for k in [j] if bounds else equation:
        rows_of[k].discard(v)
