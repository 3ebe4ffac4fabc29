"""Parity and divisibility in equations on integer columns.

If g divides every coefficient of an equation but that of x, the equation reads g·w + a·x = b with a
whole w, and so x is known modulo g: its bounds move to the nearest such values. Sums of equations
give more of this form, which Gaussian elimination modulo 2 finds.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import accumulate
from math import gcd

from ....core.timing import tally
from ..domain import SENSES, Bound, rounded
from ..program import Program
from ..proof_dag import Inequality

#: Elimination takes time in proportion to the square of this.
_MOST_EQUATIONS = 2000


def use_divisibility(program: Program) -> int:
    """Move bounds to the values that single equations allow; count them. Raises `Closed`."""
    count = 0
    for v in _equations(program):
        terms = program.terms_of(v)
        before = list(accumulate(terms.values(), gcd, initial=0))
        after = list(accumulate(reversed(list(terms.values())), gcd, initial=0))[::-1]
        for k, j in enumerate(terms):
            if (modulus := gcd(before[k], after[k + 1])) > 1:
                count += _restrict(program, {v: pow(terms[j], -1, modulus)}, j, modulus)
    tally("divisibility", count)
    return count


def use_parity(program: Program) -> int:
    """Use the sums of equations that have at most one odd coefficient. Raises `Closed`."""
    equations = _equations(program)[:_MOST_EQUATIONS]
    odd = [sum(1 << j for j, a in program.terms_of(v).items() if a % 2) for v in equations]
    count = 0
    for columns, rows in _eliminate(odd):
        if rows.bit_count() > 1 and columns.bit_count() <= 1:
            weights = {equations[k]: 1 for k in members(rows)}
            if columns:
                count += _restrict(program, weights, columns.bit_length() - 1, 2)
            elif sum(program.lower[v] or 0 for v in weights) % 2:
                tally("parity")
                terms = program.combination(weights)
                sides = [program.derive(terms, s, _sides(program, weights, s)) for s in SENSES]
                program.set_row(program.add_row({}), sides)
    tally("parity", count)
    return count


def members(bits: int) -> Iterator[int]:
    """The positions of the ones in a set of bits."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def _equations(program: Program) -> list[int]:
    rows = range(program.width, program.first_cut)
    return [v for v in rows if program.integer[v] and program.is_fixed(v)]


def _eliminate(rows: list[int]) -> list[tuple[int, int]]:
    """The reduced echelon form modulo 2. Each row comes with the set of rows that it sums."""
    reduced = [(row, 1 << k) for k, row in enumerate(rows)]
    for k in range(len(reduced)):
        row, origin = reduced[k]
        pivot = row & -row
        for i in [i for i, (other, _) in enumerate(reduced) if other & pivot and i != k]:
            reduced[i] = reduced[i][0] ^ row, reduced[i][1] ^ origin
    return reduced


def _sides(
    program: Program, weights: Mapping[int, int], sense: int
) -> list[tuple[Inequality, int]]:
    return [(side, y) for v, y in weights.items() if (side := program.proofs[sense][v])]


def _restrict(program: Program, weights: Mapping[int, int], j: int, modulus: int) -> int:
    """Use a sum of equations, with positive weights, that reads modulus·w + x_j = b."""
    b, count = sum(y * (program.lower[v] or 0) for v, y in weights.items()), 0
    for sense in SENSES:
        if (bound := program.bounds[sense][j]) is not None and (b - bound) % modulus:
            terms = program.combination(weights)
            whole = {k: q for k, a in terms.items() if (q := (a - (k == j)) // modulus)}
            w = rounded(program.derive(whole, -sense, _sides(program, weights, -sense), modulus))
            line = program.derive({j: 1}, sense, [*_sides(program, weights, sense), (w, -modulus)])
            count += program.restrict(Bound(j, line))
    return count
