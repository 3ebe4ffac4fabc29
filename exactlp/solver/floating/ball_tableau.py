"""A dense simplex tableau in ball arithmetic: each entry is a long float with a bound on its error.

A ball that holds zero counts as zero, so there is no tolerance, and the radii tell when the
precision has run out. Many pivots are made at once, by FLINT's fast product of matrices.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from threading import RLock
from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_mat, ctx

from certificates.rationals import Rational

from ...core.limits import Limit
from ..simplex.form import ComputationalForm, NumberedBasis

Array = np.ndarray[Any, Any]

#: So many pivots at most go into one block, which bounds the time between checks of the limit.
_BLOCK = 64
#: Doubles choose a block's pivots, down to this share of the largest scaled entry.
_SMALLEST_PIVOT = 2.0**-30
_NONE = -1e9  # the logarithm of zero
_PRECISION = RLock()  # FLINT's precision is one setting for all threads


class Rounded(NamedTuple):
    """Numbers as fraction · 2^exponent, since they may be beyond the range of a double."""

    fractions: Array
    exponents: Array

    @classmethod
    def of(cls, balls: Array) -> Rounded:
        """Round an array of balls."""
        fractions, exponents = np.zeros(balls.shape), np.zeros(balls.shape, dtype=np.int64)
        nonzero, parts = balls != 0, []
        for ball in balls[nonzero]:
            mantissa, exponent = map(int, ball.mid().man_exp())
            length = mantissa.bit_length()
            parts.append((mantissa / (1 << length), exponent + length))
        if parts:
            fractions[nonzero], exponents[nonzero] = zip(*parts, strict=True)
        return cls(fractions, exponents)

    def equilibrated(self) -> tuple[Array, Array, Array]:
        """The matrix in doubles, and the powers of two by which its rows and columns are scaled.

        Geometric scaling comes first. Sinkhorn's iteration then evens out the sums of the lines,
        so that an entry is small only if no scaling could help it.
        """
        nonzero = self.fractions != 0
        logs, columns = self.exponents.astype(float), np.zeros(nonzero.shape[1])
        for _ in range(4):
            rows = -((logs + columns) * nonzero).sum(1) / np.maximum(1, nonzero.sum(1))
            columns = -((logs.T + rows) * nonzero.T).sum(1) / np.maximum(1, nonzero.sum(0))
        logs[~nonzero] = _NONE
        for total in [_log_sums] * 20 + [lambda lines: lines.max(1)]:
            rows = np.where(nonzero.any(1), -total(logs + columns), 0)
            columns = np.where(nonzero.any(0), -total(logs.T + rows), 0)
        rows, columns = np.rint(rows).astype(np.int64), np.rint(columns).astype(np.int64)
        return np.ldexp(self.fractions, self.exponents + rows[:, None] + columns), rows, columns


def _log_sums(logs: Array) -> Array:
    peaks = logs.max(1)
    sums: Array = peaks + np.log2(np.exp2(np.maximum(logs - peaks[:, None], -60)).sum(1))
    return sums


class BallTableau:
    """The basic variables, and in a last row the objective, in terms of the nonbasic ones."""

    def __init__(self, form: ComputationalForm, precision: int, limit: Limit) -> None:
        self._form, self.precision, self._limit = form, precision, limit
        width, height = form.matrix.width, form.matrix.height
        self.basic, self.nonbasic = np.array(form.logicals), np.arange(width)
        self.entries = np.full((height + 1, width), arb(0))
        with self._working():
            for i, row in enumerate(form.matrix.rows):
                self.entries[i, list(row.indices)] = _balls(row.values)
            self.entries[-1] = _balls(form.cost[:width])

    @contextmanager
    def _working(self) -> Iterator[None]:
        self._limit.check()
        with _PRECISION, ctx.workprec(self.precision):
            yield

    def exchange(self, entering: Collection[int], leaving: Collection[int]) -> None:
        """Pivot as many of the entering variables in as can replace one of the leaving ones."""
        while True:
            rows = np.flatnonzero(np.isin(self.basic, list(leaving)))
            columns = np.flatnonzero(np.isin(self.nonbasic, list(entering)))
            block = Rounded.of(self.entries[np.ix_(rows, columns)])
            if not block.fractions.any():
                return
            in_rows, in_columns = _complete_pivoting(block.equilibrated()[0])
            self._pivot(rows[in_rows], columns[in_columns])

    def _pivot(self, rows: Array, columns: Array) -> None:
        """Solve the rows for the variables of the columns, and substitute in the other rows."""
        entries, others = self.entries, np.setdiff1d(np.arange(len(self.entries)), rows)
        with self._working():
            inverse = _matrix(entries[np.ix_(rows, columns)]).inv()
            factors = _matrix(entries[np.ix_(others, columns)])
            entries[:, columns] = arb(0)
            entries[rows, columns] = arb(-1)
            solved = -inverse * _matrix(entries[rows])
            entries[others] = _array(_matrix(entries[others]) + factors * solved)
            entries[rows] = _array(solved)
        self.basic[rows], self.nonbasic[columns] = self.nonbasic[columns], self.basic[rows]

    def basic_solution(self, basis: NumberedBasis) -> tuple[Array, Array, Array]:
        """Reduced costs, and bounds less values, by variable. A missing bound counts as zero."""
        form = self._form
        with self._working():
            point, cost = _balls(form.resting_values(basis)), np.full(len(form), arb(0))
            moved = np.flatnonzero(point[self.nonbasic] != 0)
            if moved.size:
                point[self.basic] = self.entries[:-1, moved] @ point[self.nonbasic[moved]]
            cost[self.nonbasic] = self.entries[-1]
            return cost, _balls(form.lower) - point, _balls(form.upper) - point


def _complete_pivoting(matrix: Array) -> tuple[list[int], list[int]]:
    """The rows and columns of the first pivots of Gaussian elimination, which uses up `matrix`."""
    rows, columns = list[int](), list[int]()
    while len(rows) < _BLOCK:
        p, q = divmod(int(np.abs(matrix).argmax()), matrix.shape[1])
        if abs(matrix[p, q]) < _SMALLEST_PIVOT:
            break
        rows.append(p)
        columns.append(q)
        matrix -= np.outer(matrix[:, q], matrix[p] / matrix[p, q])
    return rows, columns


def _balls(numbers: Iterable[Rational | None]) -> Array:
    balls = [arb(int(a.numerator)) / int(a.denominator) if a else arb(0) for a in numbers]
    return np.fromiter(balls, object)


def _matrix(entries: Array) -> Any:
    return arb_mat(len(entries), entries.shape[1], entries.ravel().tolist())


def _array(matrix: Any) -> Array:
    return np.fromiter(matrix.entries(), object).reshape(matrix.nrows(), matrix.ncols())
