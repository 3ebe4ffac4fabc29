"""Exact solutions of a dense system by FLINT, whose modular methods ignore the condition number."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpz_mat

from certificates.rationals import ZERO, Integer, Rational

from .vectors import Lines, Scaled, over_one_denominator


class DenseSystem:
    """A square matrix with each row scaled to integers. If singular: `ZeroDivisionError`."""

    def __init__(self, rows: Lines, columns: Sequence[int]) -> None:
        self._rows, self._columns = list(rows), columns
        scaled = [over_one_denominator(row) for row in rows.values()]
        self._scales = [scale for _, scale in scaled]
        self._matrix = fmpz_mat([[int(row.get(j, 0)) for j in columns] for row, _ in scaled])

    def solve(self, rhs: Mapping[int, Rational]) -> Scaled:
        """Solve B·x = rhs."""
        scaled = [
            rhs.get(i, ZERO) * scale for i, scale in zip(self._rows, self._scales, strict=True)
        ]
        values, denominator = _solve(self._matrix, scaled)
        return Scaled({self._columns[k]: v for k, v in values.items()}, denominator)

    def solve_transposed(self, rhs: Mapping[int, Rational]) -> Scaled:
        """Solve Bᵀ·y = rhs."""
        values, denominator = _solve(
            self._matrix.transpose(), [rhs.get(j, ZERO) for j in self._columns]
        )
        return Scaled({self._rows[k]: v * self._scales[k] for k, v in values.items()}, denominator)


def _solve(matrix: Any, rhs: Sequence[Rational]) -> Scaled:
    numerators, common = over_one_denominator(dict(enumerate(rhs)))
    column = fmpz_mat([[int(b)] for b in numerators.values()])
    solution, denominator = matrix.solve(column).numer_denom()
    entries = {k: Integer(int(v)) for k, v in enumerate(solution.entries()) if v}
    return Scaled(entries, common * int(denominator))
