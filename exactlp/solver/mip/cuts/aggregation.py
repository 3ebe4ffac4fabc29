"""Combinations of rows for MIR cuts: paths, with variable bounds substituted.

A continuous column that is far from its bounds weakens a cut, so a path adds another tight row that
eliminates it. In a network, that grows a set of nodes. A continuous column with a variable bound,
x ≤ u·y, is then replaced by u·y less that row's slack, which brings in the integer y. Rounding such
combinations gives flow cover, dicut and path inequalities.

All paths grow in step, one row at a time.
"""

from __future__ import annotations

from math import gcd

import numpy as np

from ...floating.sparse import Array, Sparse, best_of_each
from .mir import mir_cuts
from .vertex import TOLERANCE, Candidates, Vertex

_LONGEST_PATH = 12
#: All the combinations of a round have about so many entries at most.
_MOST_ENTRIES = 60_000
#: A row is no use if its slack is more than this, in units of its largest coefficient.
_LOOSE = 0.5
_LONGEST_ROW = 1000
#: A path has so many rows to choose from, to eliminate a column.
_CHOICES = 3


class _VariableBounds:
    """For each continuous column, the row of its variable bound, where that is the nearest."""

    def __init__(self, vertex: Vertex) -> None:
        matrix, width = vertex.matrix, vertex.width
        continuous = ~vertex.integer[matrix.columns]
        self.is_one = (matrix.lengths == 2) & (matrix.sums(continuous) == 1)
        entries = matrix.where(continuous & self.is_one[matrix.rows])
        distances = vertex.distances[width + entries.rows] / abs(entries.values)
        partners = matrix.sums(vertex.fractional[matrix.columns])[entries.rows]
        nearest = best_of_each(entries.columns, TOLERANCE * partners - distances)
        columns, distances = entries.columns[nearest], distances[nearest]
        self.rows, self.coefficients = np.full(width, -1), np.ones(width)
        self.rows[columns], self.coefficients[columns] = (
            entries.rows[nearest],
            entries.values[nearest],
        )
        #: The sense of each, as a bound on its column, and how much nearer it is than a plain one.
        self._senses, self._leads = np.zeros(width), np.full(width, -np.inf)
        self._senses[columns] = vertex.senses[width + self.rows[columns]] * np.sign(
            self.coefficients[columns]
        )
        self._leads[columns] = vertex.distances[columns] - distances
        self.distances = vertex.distances[:width].copy()
        self.distances[columns] = np.minimum(self.distances[columns], distances)
        self.distances[vertex.integer[:width]] = 0

    def chosen(self, sums: Sparse) -> Sparse:
        """The entries to substitute in rows Σ a·x ≤ b. At a tie, those whose slack MIR drops."""
        leads = self._leads[sums.columns]
        dropped = self._senses[sums.columns] * sums.values > 0
        return sums.where((leads > TOLERANCE) | ((leads >= -TOLERANCE) & dropped))


def path_cuts(vertex: Vertex, random: np.random.Generator) -> Candidates:
    """The MIR cuts from single rows and from paths."""
    bounds = _VariableBounds(vertex)
    multipliers, paths, pivots = _grow(vertex, bounds, random)
    count = multipliers.height
    multipliers = Sparse.stacked([multipliers, multipliers.with_values(-multipliers.values)])
    entries = bounds.chosen(multipliers @ vertex.matrix)
    kept = _distinct(entries, multipliers, random)
    entries = entries.take(kept)
    weights = -entries.values / bounds.coefficients[entries.columns]
    substituted = Sparse(entries.rows, bounds.rows[entries.columns], weights, len(kept))
    equations = (multipliers.take(kept) + substituted) @ vertex.equations

    def exact(k: int) -> dict[int, int]:
        path, columns = kept[k] % count, entries.row(k)[0]
        rows, eliminated = (items[items >= 0].tolist() for items in (paths[path], pivots[path]))
        return _eliminate(
            vertex, rows, bounds.rows[columns].tolist(), eliminated + columns.tolist()
        )

    return mir_cuts(vertex, equations, exact)


def _grow(
    vertex: Vertex, bounds: _VariableBounds, random: np.random.Generator
) -> tuple[Sparse, Array, Array]:
    """Every path and its beginnings: the multipliers, rows and eliminated columns, or −1."""
    matrix, width = vertex.matrix, vertex.width
    slacks = vertex.distances[width:] / np.maximum(vertex.units[width:], 1)
    is_model = np.arange(matrix.height) < vertex.program.first_cut - width
    usable = is_model & ~bounds.is_one & (slacks < _LOOSE)
    inner = vertex.fractional[:width] | (~vertex.integer[:width] & (vertex.distances[:width] > 0))
    starts = random.permutation(np.flatnonzero(usable & (matrix.sums(inner[matrix.columns]) > 0)))
    starts = starts[
        np.cumsum(matrix.lengths[starts]) < _MOST_ENTRIES + matrix.lengths.max(initial=0)
    ]
    usable &= (matrix.lengths <= _LONGEST_ROW) & (slacks < TOLERANCE)
    links = matrix.where(usable[matrix.rows] & (bounds.distances[matrix.columns] > TOLERANCE))
    merits = np.where(vertex.fixed[width:], 1, 0.01)
    shuffled = merits[links.rows] * random.uniform(0.2, 1, len(links.rows))
    links = links.where(np.sort(best_of_each(links.columns, shuffled, _CHOICES))).transposed(width)
    multipliers = Sparse(
        np.arange(len(starts)), starts, 1 / vertex.units[width + starts], len(starts)
    )
    paths = np.full((len(starts), _LONGEST_PATH), -1)
    pivots = paths.copy()
    paths[:, 0] = starts
    levels, room = [], _MOST_ENTRIES
    for length in range(1, _LONGEST_PATH + 1):
        levels.append((multipliers, paths, pivots))
        sums = multipliers @ matrix
        room -= len(sums.values)
        entries, options = links.positions(sums.columns)
        unused = (paths[sums.rows[entries]] != links.columns[options, None]).all(axis=1)
        entries, options = entries[unused], options[unused]
        if room < 0 or length == _LONGEST_PATH or not len(entries):
            break
        harm = abs(sums.values[entries]) * np.minimum(bounds.distances[sums.columns[entries]], 1e20)
        scores = harm * merits[links.columns[options]] * random.uniform(0.2, 1, len(harm))
        best = best_of_each(sums.rows[entries], scores)
        best = best[np.cumsum(sums.lengths[sums.rows[entries[best]]]) < room]
        entries, options = entries[best], options[best]
        grown, rows = sums.rows[entries], links.columns[options]
        added = Sparse(
            np.arange(len(grown)), rows, -sums.values[entries] / links.values[options], len(grown)
        )
        multipliers, paths, pivots = multipliers.take(grown) + added, paths[grown], pivots[grown]
        paths[:, length], pivots[:, length] = rows, sums.columns[entries]
    all_multipliers, all_paths, all_pivots = zip(*levels, strict=True)
    return Sparse.stacked(all_multipliers), np.concatenate(all_paths), np.concatenate(all_pivots)


def _distinct(entries: Sparse, multipliers: Sparse, random: np.random.Generator) -> Array:
    """The combinations that differ in their rows or in the columns that are substituted."""
    prints = np.zeros(multipliers.height)
    for part in entries, multipliers:
        marks = random.integers(2**36, size=part.columns.max(initial=0) + 1)
        prints += part.sums(marks[part.columns])
    return np.sort(np.unique(prints, return_index=True)[1])


def _eliminate(
    vertex: Vertex, path: list[int], bounds: list[int], columns: list[int]
) -> dict[int, int]:
    """Exact multipliers: start with the first row, and eliminate one column with each other."""
    matrix, multipliers = vertex.program.rows, {path[0]: 1}
    for i, j in zip(path[1:] + bounds, columns, strict=True):
        present = sum([multipliers[k] * matrix[k].get(j, 0) for k in path if k in multipliers])
        divisor = gcd(present, matrix[i][j]) * (1 if matrix[i][j] > 0 else -1)
        if (scale := matrix[i][j] // divisor) != 1:
            multipliers = {k: y * scale for k, y in multipliers.items()}
        multipliers[i] = -present // divisor
    return multipliers
