"""Solve one square linear system, and its transpose, exactly.

The triangular part is solved by substitution. The kernel is eliminated exactly while that stays
cheap; once the factors fill in or their numbers grow, lifting takes over, and if lifting stalls
the elimination goes on. A dense kernel goes to FLINT instead, at once if its entries are long.
The choice depends only on the matrix.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from certificates.rationals import Integer, Rational

from ...core.limits import NO_LIMIT, Limit
from .elimination import Step, eliminate
from .lu import LU
from .triangular import peel
from .vectors import (
    Lines,
    Number,
    Scaled,
    Sparse,
    over_one_denominator,
    subtract_multiple,
    transposed,
)

if TYPE_CHECKING:
    from .dense import DenseSystem
    from .lifting import Approximation

#: From a matrix's rows and the order of its columns: approximate solvers for it and its transpose.
FloatFactoriser = Callable[[Lines, Sequence[int]], "tuple[Approximation, Approximation] | None"]

#: A kernel is dense if one entry in so many is nonzero.
_SPARSEST = 8
_WORD = 50


class SingularMatrix(Exception):
    """The matrix has no inverse, or is not square."""


class System:
    """A square matrix, given by its rows and the indices of its columns."""

    def __init__(
        self,
        rows: Lines,
        columns: Sequence[int],
        factorise: FloatFactoriser | None = None,
        limit: Limit = NO_LIMIT,
    ) -> None:
        self._rows, self._columns = rows, transposed(rows, columns)
        self._peeling = peel(self._rows, self._columns)
        self._kernel = _Kernel(self._peeling.kernel, self._peeling.kernel_columns, factorise, limit)

    @property
    def is_factorised(self) -> bool:
        """Whether the exact factors were cheap enough to be had, so that a solve is cheap too."""
        return self._kernel.is_eliminated

    def solve(self, rhs: Mapping[int, Rational]) -> Scaled:
        """Solve B·x = rhs."""
        first, last = self._peeling.row_singletons, self._peeling.column_singletons
        return self._solve(rhs, self._columns, first, last, transpose=False)

    def solve_transposed(self, rhs: Mapping[int, Rational]) -> Scaled:
        """Solve Bᵀ·y = rhs."""
        first = [(j, i) for i, j in self._peeling.column_singletons]
        last = [(j, i) for i, j in self._peeling.row_singletons]
        return self._solve(rhs, self._rows, first, last, transpose=True)

    def _solve(
        self,
        rhs: Mapping[int, Rational],
        lines: Lines,
        first: list[tuple[int, int]],
        last: list[tuple[int, int]],
        *,
        transpose: bool,
    ) -> Scaled:
        """Substitute through the pivots `first`, solve the kernel, and substitute back."""
        left = dict(rhs)
        before = _substitute(first, lines, left)
        inner, denominator = self._kernel.solve(left, transpose).simplified()
        left = {i: left[i] * denominator for i, _ in last if i in left}
        waiting = {i for i, _ in last}
        for unknown, value in inner.items():
            line = lines[unknown]
            subtract_multiple(left, value, {i: line[i] for i in waiting.intersection(line)})
        solution: dict[int, Number] = {j: value * denominator for j, value in before.items()}
        solution.update(inner)
        solution.update(_substitute(last[::-1], lines, left))
        return Scaled(solution, denominator).simplified()


def _substitute(pivots: list[tuple[int, int]], lines: Lines, rhs: Sparse) -> Sparse:
    solution = {}
    for equation, unknown in pivots:
        if b := rhs.get(equation):
            line = lines[unknown]
            solution[unknown] = value = b / line[equation]
            if len(line) > 1:
                subtract_multiple(rhs, value, line)
    return solution


class _Kernel:
    """The kernel (nucleus): what is left of the matrix when the singletons are removed."""

    def __init__(
        self, rows: Lines, columns: list[int], factorise: FloatFactoriser | None, limit: Limit
    ) -> None:
        self._rows, self._columns, self._limit = rows, transposed(rows, columns), limit
        if len(rows) != len(columns) or not (all(rows.values()) and all(self._columns.values())):
            raise SingularMatrix
        self._elimination = eliminate(self._rows, self._columns)
        self._steps: list[Step] = []
        self._lu: LU | None = None
        self._last_denominator = Integer(1)
        self._factorise, entries = factorise, sum(map(len, rows.values()))
        self.is_eliminated = factorise is None or self._eliminate(2000 + 3 * entries)
        self._is_dense = len(rows) ** 2 <= _SPARSEST * entries

    def _eliminate(self, budget: int | None = None) -> bool:
        """Go on with the exact elimination, and say whether it ended within the budget."""
        for step in self._elimination:
            self._steps.append(step)
            self._limit.check()
            if budget is not None and (budget := budget - step.work) < 0:
                return False
        return True

    def solve(self, rhs: Mapping[int, Rational], transpose: bool) -> Scaled:
        equations = self._columns if transpose else self._rows
        rhs = {i: b for i, b in rhs.items() if b and i in equations}
        if not self.is_eliminated:
            if not (self._is_dense and self._is_wide) and (solution := self._lift(rhs, transpose)):
                return solution
            if self._is_dense:
                with suppress(ImportError):
                    return self._solve_densely(rhs, transpose)
        lu = self._exact_factors()
        return Scaled(lu.solve_transposed(rhs) if transpose else lu.solve(rhs))

    @cached_property
    def _is_wide(self) -> bool:
        """Whether most rows, scaled to integers, are too long for lifting's machine words."""
        peaks = [
            max(map(abs, over_one_denominator(row)[0].values())) for row in self._rows.values()
        ]
        return 2 * sum(peak.bit_length() > _WORD for peak in peaks) > len(peaks)

    @cached_property
    def _approximations(self) -> tuple[Approximation, Approximation] | None:
        return self._factorise and self._factorise(self._rows, list(self._columns))

    def _lift(self, rhs: Sparse, transpose: bool) -> Scaled | None:
        if self._approximations is None:
            return None
        from .lifting import LiftingStalled, lift

        equations, unknowns = (self._columns, self._rows)[:: 1 if transpose else -1]
        approximate, hint = self._approximations[transpose], self._last_denominator
        try:
            solution = lift(
                equations, list(unknowns), rhs, approximate, hint=hint, limit=self._limit
            )
        except LiftingStalled:
            self._approximations = None
            return None
        self._last_denominator = solution.denominator
        return solution

    @cached_property
    def _dense(self) -> DenseSystem:
        from .dense import DenseSystem

        return DenseSystem(self._rows, list(self._columns))

    def _solve_densely(self, rhs: Sparse, transpose: bool) -> Scaled:
        self._limit.check()
        try:
            return self._dense.solve_transposed(rhs) if transpose else self._dense.solve(rhs)
        except ZeroDivisionError:
            raise SingularMatrix from None

    def _exact_factors(self) -> LU:
        if self._lu is None:
            self._eliminate()
            if len(self._steps) < len(self._rows):
                raise SingularMatrix
            self._lu = LU(self._steps)
        return self._lu
