"""Lifted knapsack cover cuts.

With its other columns at their bounds, a row is a knapsack Σ w_j·z_j ≤ b in binary literals z. Of a
cover C, a set that is too heavy, at most |C| − 1 fit. Letchford and Souli's lifting then gives each
heavier item a larger coefficient α_j, whatever the order.

The proof assumes that the cut is violated, and branches on how many items of each α are taken. In
each case the lightest way to violate the cut, which a greedy choice finds, is too heavy.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np

from certificates.integer.constraints import AT_LEAST, AT_MOST
from certificates.rationals import Rational

from ..program import Program
from ..proof_dag import Inequality, either, split
from .vertex import Candidates, Vertex

_MOST_CASES = 40
#: The knapsacks of a round have about so many items at most.
_MOST_ITEMS = 30_000


def cover_cuts(vertex: Vertex, random: np.random.Generator) -> Candidates:
    """A cut from each knapsack that has a fractional item and a violated lifted cover."""
    program, matrix, width = vertex.program, vertex.matrix, vertex.width
    usable = (matrix.sums(vertex.fractional[matrix.columns]) > 0) & (matrix.lengths > 2)
    usable &= (vertex.units[width:] > 1) & (vertex.distances[width:] < vertex.units[width:])
    rows = random.permutation(np.flatnonzero(usable[: program.first_cut - width]))
    cuts = []
    for i in rows[np.cumsum(matrix.lengths[rows]) < _MOST_ITEMS].tolist():
        for side in program.sides(width + i):
            if found := _lifted_cover(program, side, vertex.values):
                lifted, most = found
                terms, rhs = _in_columns(program, side, lifted, most)
                negated = {j: -float(a) for j, a in terms.items()}
                cuts.append((negated, -float(rhs), partial(_prove, program, side, lifted, most)))
    return Candidates.of("cover", cuts)


def _lifted_cover(
    program: Program, side: Inequality, point: list[float]
) -> tuple[dict[int, int], int] | None:
    """The α_j and the right-hand side of a violated cut Σ α_j·z_j ≤ |C| − 1."""
    if (best := program.extreme(side.terms, -side.sense)) is None:
        return None
    capacity = side.sense * (best - side.rhs)
    weights = {j: abs(a) for j, a in side.terms.items() if program.is_binary(j)}
    values = {
        j: abs(point[j] - int(program.bounds[-side.sense if a > 0 else side.sense][j] or 0))
        for j, a in side.terms.items()
        if j in weights
    }
    cover, total = [], 0
    for j in sorted(weights, key=lambda j: ((1 - values[j]) / weights[j], -weights[j])):
        if total <= capacity and values[j] > 0:
            cover.append(j)
            total += weights[j]
    if total <= capacity or capacity <= 0:
        return None
    for j in sorted(cover, key=values.__getitem__):
        if total - weights[j] > capacity:
            cover.remove(j)
            total -= weights[j]
    # Cut the cover's heaviest items down to one level, at which it fits exactly.
    heaviest, count = sorted([weights[j] for j in cover], reverse=True), 1
    excess = total - capacity
    while count < len(cover) and sum(heaviest[:count]) - excess < count * heaviest[count]:
        count += 1
    level = Rational(sum(heaviest[:count]) - excess) / count
    steps = list(accumulate(min(weight, level) for weight in heaviest))
    lifted = {j: bisect_left(steps, weight) for j, weight in weights.items() if weight > level}
    lifted |= {j: 1 for j in cover if j not in lifted}
    violated = sum([alpha * values[j] for j, alpha in lifted.items()]) > len(cover) - 1 + 1e-4
    return (lifted, len(cover) - 1) if violated else None


def _in_columns(
    program: Program, side: Inequality, alphas: Mapping[int, int], rhs: int
) -> tuple[dict[int, int], int]:
    """Σ α_j·z_j and a right-hand side for it, with the literals written out."""
    terms = {j: alpha if side.sense * side.terms[j] < 0 else -alpha for j, alpha in alphas.items()}
    return terms, rhs + int(program.extreme(terms, AT_LEAST) or 0)


def _prove(
    program: Program, side: Inequality, lifted: Mapping[int, int], most: int
) -> Inequality | None:
    holds, violated = Inequality.disjunction(*_in_columns(program, side, lifted, most))
    groups: defaultdict[int, list[int]] = defaultdict(list)
    for j in sorted(lifted, key=lambda j: abs(side.terms[j])):
        groups[lifted[j]].append(j)
    weights = {alpha: [abs(side.terms[j]) for j in group] for alpha, group in groups.items()}
    capacity, left = (
        side.sense * ((program.extreme(side.terms, -side.sense) or 0) - side.rhs),
        _MOST_CASES,
    )

    def refute(cases: Mapping[tuple[int, int], tuple[int, Inequality]]) -> Inequality | None:
        """`cases` has, by α and sense, the bounds on the numbers of items and their assumptions."""
        nonlocal left
        least = {a: cases[a, AT_LEAST][0] if (a, AT_LEAST) in cases else 0 for a in groups}
        limit = {
            a: cases[a, AT_MOST][0] if (a, AT_MOST) in cases else len(groups[a]) for a in groups
        }
        need, price, critical = most + 1 - sum(a * k for a, k in least.items()), Rational(0), None
        for ratio, alpha, k in sorted(
            (Rational(weights[a][k], a), a, k) for a in groups for k in range(least[a], limit[a])
        ):
            if need > 0:
                need, price, critical = need - alpha, ratio, (alpha, k)
        price = Rational(capacity + 1) if need > 0 else price
        multiples: list[tuple[Inequality, Any]] = [(side, side.sense), (violated, price)]
        for (alpha, sense), (count, case) in cases.items():
            margin = weights[alpha][count - (sense == AT_LEAST)] - price * alpha
            multiples.append((case, margin if margin * sense > 0 else 0))
        if (line := program.derive({}, AT_LEAST, multiples)).is_absurd:
            return line
        if need >= 0 or critical is None or (left := left - 2) < 0:
            return None
        alpha, k = critical
        pair = Inequality.disjunction(
            *_in_columns(program, side, dict.fromkeys(groups[alpha], 1), k)
        )
        first = refute({**cases, (alpha, AT_MOST): (k, pair[0])})
        second = first and refute({**cases, (alpha, AT_LEAST): (k + 1, pair[1])})
        return first and second and split(first, second, pair)

    contradiction = refute({})
    return contradiction and either(contradiction, (violated, holds))
