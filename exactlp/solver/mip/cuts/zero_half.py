"""Zero-half cuts: half the sum of some integer rows, rounded.

Measure every variable, slacks included, from its nearer bound. A sum of rows whose right-hand side
is then odd shows that the variables with odd coefficients add up to at least 1. Elimination
modulo 2 looks for sums in which they add up to less at the point, by removing the largest first.
"""

from __future__ import annotations

import numpy as np

from ...floating.sparse import Sparse
from ..presolve.parity import members
from ..program import Multipliers
from .mir import gomory_cuts
from .vertex import Candidates, Vertex

_MOST_ROWS, _MOST_CUTS = 600, 100
#: The odd variables may add up to this.
_MOST_WEIGHT = 0.95


def zero_half_cuts(vertex: Vertex, random: np.random.Generator) -> Candidates:
    """The cuts from the sums that are violated most."""
    width, distances = vertex.width, vertex.distances
    usable = (
        vertex.integer[width:] & (distances[width:] < _MOST_WEIGHT) & (vertex.units[width:] < 2**20)
    )
    usable &= vertex.matrix.sums(vertex.fractional[vertex.matrix.columns]) > 0
    chosen = random.permutation(np.flatnonzero(usable))
    chosen = chosen[np.argsort(distances[width + chosen], kind="stable")][:_MOST_ROWS]
    equations = vertex.equations.take(chosen)
    odd = equations.where(equations.values % 2 == 1)
    anchors = np.where(np.isfinite(vertex.anchors), vertex.anchors, 0)
    parities = (odd.sums(anchors[odd.columns] % 2) % 2).astype(int).tolist()
    odd = odd.where(distances[odd.columns] > 0)
    variables = np.unique(odd.columns)
    variables = variables[np.argsort(-distances[variables], kind="stable")]
    places = np.zeros(len(distances), dtype=int)
    places[variables] = np.arange(len(variables))
    # Bit 0 of a row is its parity, the next are its variables, and the last the rows that it sums.
    top = len(variables) + 1
    rows = [parity | 1 << (top + k) for k, parity in enumerate(parities)]
    for k, place in zip(odd.rows.tolist(), places[odd.columns].tolist(), strict=True):
        rows[k] |= 2 << place
    sums = _search(rows, distances[variables].tolist())
    found = [{int(chosen[k]): 1 for k in members(row >> top)} for row in sums]
    halves = Sparse.of(found)
    return gomory_cuts(
        vertex,
        "zero-half",
        halves.with_values(halves.values / 2),
        lambda k: Multipliers(found[k], 2),
    )


def _search(rows: list[int], weights: list[float]) -> list[int]:
    """The odd sums of least weight, among those that elimination comes across."""
    mask, seen = (2 << len(weights)) - 2, set(rows)
    for place in range(len(weights)):
        if having := [k for k, row in enumerate(rows) if row >> place & 2]:
            pivot = rows[first := min(having, key=lambda k: rows[k].bit_count())]
            for k in having:
                rows[k] ^= pivot
            seen.update([rows[k] for k in having if rows[k] & 1])
            del rows[first]
    found = []
    for row in seen:
        weight = 0.0
        for place in members((row & mask) >> 1) if row & 1 else ():
            if (weight := weight + weights[place]) > _MOST_WEIGHT:
                break
        if row & 1 and weight <= _MOST_WEIGHT:
            found.append((round(weight, 2), row.bit_count(), row))
    return [row for _, _, row in sorted(found)[:_MOST_CUTS]]
