"""Extreme rays of the cone of combinations λ ≥ 0 of sides with Σλ·a = 0.

A vertex of a bounded slice of the cone lies on an extreme ray, so a linear program finds one. The
row that slices is dense, which makes each of its pivots cost as much as the whole matrix.

So within the support of a known combination, sides are first merged in series. If only two of them
have a term in some column, their multipliers have the same ratio in every combination, and they
act as one side. A chain or a cycle of any length becomes a single side, and a cut a few.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from certificates.problem import Column, Row
from certificates.rationals import ONE, ZERO, Rational

from ..solver.linalg.vectors import Lines, Scaled, Sparse, subtract_multiple, transposed
from ..solver.simplex.form import ComputationalForm
from ..solver.simplex.sides import rhs
from .context import Study


def extreme_combination(study: Study, gains: Sparse) -> Scaled:
    """A vertex of {λ ≥ 0, Σλ·a = 0, Σλ ≤ 1} with the most gain, among the sides that have one."""
    return _vertex(study, {k: study.normal(k) for k in gains}, gains, dict.fromkeys(gains, ONE))


def extreme_farkas(study: Study, farkas: Scaled) -> Scaled:
    """An extreme ray with Σλ·β > 0, within the support of a Farkas vector."""
    normals = {k: study.normal(k) for k in sorted(farkas.entries)}
    shares: dict[int, Sparse] = {}
    merged, gains, sizes = {}, {}, {}
    for sides in _series(normals):
        first, largest = sides[0], max(farkas.entries[k] for k in sides)
        share = shares[first] = {k: Rational(farkas.entries[k]) / largest for k in sides}
        normal: Sparse = {}
        for k in sides:
            subtract_multiple(normal, -share[k], normals[k])
        merged[first] = {j: a for j, a in normal.items() if a}
        gains[first] = sum([share[k] * rhs(study.form, k) for k in sides], ZERO)
        # Weighing a side by its size keeps the search from piling up sides for their large gains.
        sizes[first] = sum([share[k] * (1 + abs(rhs(study.form, k))) for k in sides], ZERO)
    entries, denominator = _vertex(study, merged, gains, sizes)
    weights = {k: w * part for first, w in entries.items() for k, part in shares[first].items()}
    return Scaled(weights, denominator)


def _series(normals: Lines) -> Iterator[list[int]]:
    """The connected components of the sides, where a column with just two terms joins two."""
    users = defaultdict(list)
    for k, normal in normals.items():
        for j in normal:
            users[j].append(k)
    seen = set()
    for first in normals:
        if first in seen:
            continue
        component = [first]
        seen.add(first)
        for k in component:
            joined = {i for j in normals[k] if len(users[j]) == 2 for i in users[j]} - seen
            seen |= joined
            component += joined
        yield component


def _vertex(study: Study, normals: Lines, gains: Sparse, sizes: Sparse) -> Scaled:
    """A vertex of {λ ≥ 0, Σλ·a = 0, Σλ·size ≤ 1} with the most gain."""
    sides = sorted(normals)
    columns = sorted({j for normal in normals.values() for j in normal})
    balances = transposed({place: normals[k] for place, k in enumerate(sides)}, columns)
    rows = [Row.of("", terms, ZERO, ZERO) for terms in balances.values()]
    rows.append(Row.of("", {place: sizes[k] for place, k in enumerate(sides)}, None, ONE))
    form = ComputationalForm.build([Column("", -gains[k]) for k in sides], rows)
    point = study.solver.optimum(form).point
    weights = {sides[place]: value for place, value in point.entries.items() if place < len(sides)}
    return Scaled(weights, point.denominator)
