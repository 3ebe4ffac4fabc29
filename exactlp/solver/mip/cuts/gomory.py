"""Gomory's mixed-integer (GMI) cut from any combination of rows, with its proof.

Multiples of the rows give an equation in the variables. Write each variable as its distance t ≥ 0
from one of its bounds, and move the whole part of each integer variable's coefficient into D:

    D + P − N = ⌊b⌋ + f,    0 < f < 1,

where D is always whole, and P and N are sums of distances with positive coefficients. If D ≤ ⌊b⌋
then P ≥ f, and if D ≥ ⌊b⌋ + 1 then N ≥ 1 − f. In both cases

    (1 − f)·P + f·N ≥ f·(1 − f),

which is the cut, and the same as mixed-integer rounding (MIR) gives. Its coefficients are then
shortened, in directions that bounds can pay for, and its right-hand side is derived in each case.
"""

from __future__ import annotations

from collections.abc import Callable
from math import gcd

from certificates.integer.constraints import AT_LEAST, AT_MOST, round_inward
from certificates.rationals import Rational

from ..domain import Terms, rounded
from ..program import Multipliers, Program
from ..proof_dag import Inequality, split

#: For a variable, the sense of the bound from which it is measured.
Anchors = Callable[[int], int]

#: No coefficient of a shortened cut is larger than this.
_LARGEST = 2**30
#: A cut whose exact coefficients are within this is not shortened.
_LARGEST_EXACT = 2**50
#: One that is smaller than this after shortening is dropped or raised: an LP solver may lose it.
_SMALLEST = 2**6
#: A term that cannot change the activity by this much is dropped too.
_NEGLIGIBLE = 2**8


def gomory_cut(program: Program, rows: Multipliers, anchors: Anchors) -> Inequality | None:
    """Derive the cut from Σ rows[i]·(A_i·x − v_i) = 0 at the root, if there is one."""
    width, bounds = program.width, program.bounds
    weights = {width + i: y for i, y in rows.rows.items() if y and program.sides(width + i)}
    equation = program.combination(weights) | {v: -y for v, y in weights.items()}
    senses = {v: anchors(v) for v in equation}
    b = -sum([a * (bounds[senses[v]][v] or 0) for v, a in equation.items()])
    scale = int(b.denominator)
    one, b = rows.denominator * scale, int(b.numerator)  # from here on, all is over `one`
    below, f = divmod(b, one)
    if not f:
        return None
    whole, cut, first, second = {}, {}, {}, {}
    for v, a in equation.items():
        sense, fixed = senses[v], program.is_fixed(v)
        g, bound = sense * a * scale, bounds[sense][v]
        if program.integer[v] and not fixed:
            units, g = divmod(g, one)
            if g > f:
                units, g = units + 1, g - one
            if units:
                whole[v] = sense * units
                below += sense * units * int(bound or 0)
        if g and bound is None:
            return None
        weight = 0 if fixed else (one - f) * g if g > 0 else -f * g
        if weight:
            cut[v] = sense * weight
        if v >= width:
            first[v - width] = sense * (weight - (one - f) * g)
            second[v - width] = sense * (weight + f * g)
    terms, factor = _shorten(program, program.combination(cut), anchors)
    up, down = int(factor.numerator), int(factor.denominator)
    cases = Inequality.disjunction(program.combination(whole), below)
    lines = []
    for case, multipliers, weight in zip(cases, (first, second), (f - one, f), strict=True):
        multiples = [(side, y * up) for side, y in program.multiples(multipliers)]
        line = program.try_derive(terms, AT_LEAST, [*multiples, (case, weight * one * up)], down)
        if line is None:
            return None
        lines.append(line)
    proof = split(lines[0], lines[1], cases)
    if all(program.integer[j] for j in terms):
        return rounded(proof)
    if proof.rhs.denominator > _LARGEST_EXACT:
        proof.rhs = Rational(round_inward(proof.rhs * _LARGEST, AT_MOST), _LARGEST)
    return proof


def _shorten(program: Program, terms: Terms, anchors: Anchors) -> tuple[Terms, Rational]:
    """Small coefficients near factor·terms, where bounds limit the difference; and the factor."""
    divisor, largest = gcd(*terms.values()) or 1, max(map(abs, terms.values()), default=0)
    smallest = min(map(abs, terms.values()), default=0)
    if largest <= _LARGEST_EXACT * divisor and largest * _SMALLEST <= smallest * _LARGEST:
        return {j: a // divisor for j, a in terms.items()}, Rational(1, divisor)
    short = {}
    for j, a in terms.items():
        units, rest = divmod(a * _LARGEST, largest)
        lower, upper, up = program.lower[j], program.upper[j], anchors(j) == AT_LEAST
        units += bool(rest) and up  # which costs nothing at the anchor
        if lower is not None and upper is not None and abs(units) * (upper - lower) < _NEGLIGIBLE:
            continue
        if abs(units) < _SMALLEST:
            units = _SMALLEST * (max(units, 0) > 0 if up else -(min(units, 0) < 0))
        if units:
            short[j] = units
    return short, Rational(_LARGEST, largest)
