"""Sparse matrices by rows, with the few operations that separation needs, on all rows at once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

#: A sum that is this much smaller than its terms has cancelled.
_CANCELLED = 1e-11


@dataclass(frozen=True)
class Sparse:
    """The entries in the order of their rows."""

    rows: Array
    columns: Array
    values: Array
    height: int

    @classmethod
    def of(cls, rows: Sequence[Mapping[int, Any]]) -> Sparse:
        """The matrix with these rows, rounded."""
        return cls(
            np.repeat(np.arange(len(rows)), [len(row) for row in rows]),
            np.fromiter(chain.from_iterable(rows), np.int64),
            np.fromiter(chain.from_iterable(row.values() for row in rows), float),
            len(rows),
        )

    @classmethod
    def summed(cls, rows: Array, columns: Array, values: Array, height: int) -> Sparse:
        """The matrix with these entries in any order. Those in one place are added up."""
        keys = (rows << 32) | columns
        order = np.argsort(keys, kind="stable")
        keys, values = keys[order], values[order]
        first = np.flatnonzero(np.diff(keys, prepend=-1))
        sums, sizes = (
            np.add.reduceat(v, first) if len(first) else v for v in (values, abs(values))
        )
        kept = abs(sums) > _CANCELLED * sizes
        keys = keys[first[kept]]
        return cls(keys >> 32, keys & 0xFFFFFFFF, sums[kept], height)

    @classmethod
    def stacked(cls, parts: Sequence[Sparse]) -> Sparse:
        """The rows of several matrices."""
        tops = np.cumsum([0, *(part.height for part in parts)])
        return cls(
            np.concatenate([part.rows + top for part, top in zip(parts, tops, strict=False)]),
            np.concatenate([part.columns for part in parts]),
            np.concatenate([part.values for part in parts]),
            int(tops[-1]),
        )

    @cached_property
    def lengths(self) -> Array:
        """The number of entries in each row."""
        return np.bincount(self.rows, minlength=self.height)

    @cached_property
    def starts(self) -> Array:
        """The position of each row's first entry."""
        return np.asarray(np.cumsum(self.lengths) - self.lengths)

    def positions(self, rows: Array) -> tuple[Array, Array]:
        """For each entry of some rows: the place of its row among them, and its position."""
        lengths = self.lengths[rows]
        owners = np.repeat(np.arange(len(rows)), lengths)
        shifts = self.starts[rows] - (np.cumsum(lengths) - lengths)
        return owners, shifts[owners] + np.arange(len(owners))

    def take(self, rows: Array) -> Sparse:
        """The matrix of some rows."""
        owners, positions = self.positions(rows)
        return Sparse(owners, self.columns[positions], self.values[positions], len(rows))

    def where(self, kept: Array) -> Sparse:
        """The matrix of some entries."""
        return Sparse(self.rows[kept], self.columns[kept], self.values[kept], self.height)

    def with_values(self, values: Array) -> Sparse:
        """The matrix with other values in the same places."""
        return Sparse(self.rows, self.columns, values, self.height)

    def row(self, i: int) -> tuple[Array, Array]:
        """The columns and the values of one row."""
        entries = slice(self.starts[i], self.starts[i] + self.lengths[i])
        return self.columns[entries], self.values[entries]

    def sums(self, values: Array) -> Array:
        """Add up by row a number for each entry."""
        return np.bincount(self.rows, values, self.height).astype(float)

    def maxima(self, values: Array) -> Array:
        """By row, the largest of 0 and a number for each entry."""
        result = np.zeros(self.height)
        np.maximum.at(result, self.rows, values)
        return result

    def dot(self, vector: Array) -> Array:
        """The product with a dense vector."""
        return self.sums(self.values * vector[self.columns])

    def transposed(self, width: int) -> Sparse:
        """The matrix by columns."""
        order = np.argsort(self.columns, kind="stable")
        return Sparse(self.columns[order], self.rows[order], self.values[order], width)

    def __add__(self, other: Sparse) -> Sparse:
        parts = zip(
            (self.rows, self.columns, self.values),
            (other.rows, other.columns, other.values),
            strict=True,
        )
        rows, columns, values = map(np.concatenate, parts)
        return Sparse.summed(rows, columns, values, self.height)

    def __matmul__(self, other: Sparse) -> Sparse:
        owners, positions = other.positions(self.columns)
        values = self.values[owners] * other.values[positions]
        return Sparse.summed(self.rows[owners], other.columns[positions], values, self.height)


def best_of_each(groups: Array, scores: Array, count: int = 1) -> Array:
    """The positions of the `count` highest scores in each group."""
    if count == 1 and len(groups):
        highest = np.full(groups.max() + 1, -np.inf)
        np.maximum.at(highest, groups, scores)
        best = np.flatnonzero(scores == highest[groups])
        return best[np.unique(groups[best], return_index=True)[1]]
    order = np.lexsort((-scores, groups))
    ranks = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return order[ranks < count]
