"""A proof that a square part M of the matrix is nonsingular, by triangular factors modulo m.

Step k names a row and a column, and gives row k of a unit lower triangular L. That fixes row k of
U in M ≡ L·U: it is the named row less multiples of earlier rows of U. If U is upper triangular
and its diagonal is prime to m, then det M is a unit modulo m, and so is not zero.

The modulus need not be prime. Working modulo it keeps every number short, where rational factors
would run to thousands of digits.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from math import gcd

from ..problem import Problem
from ..rationals import Rational
from .derived import number
from .records import Record, require


@dataclass(frozen=True, kw_only=True)
class Step(Record):
    """A pivot, and the entries `times` of L in the columns `earlier`, which count from 0."""

    row: str
    column: str
    earlier: tuple[int, ...] = ()
    times: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Rank(Record):
    """The steps of an elimination."""

    modulus: int
    steps: tuple[Step, ...] = ()

    def among(self, problem: Problem, chosen: Collection[int]) -> int:
        """A proved lower bound on the rank of the normals of some items.

        The normals of the chosen columns are unit vectors. Each step adds one, if it lies in a
        chosen row and in a column that is not chosen.
        """
        modulus, width = self.modulus, len(problem.columns)
        require(2 <= modulus < 2**64, "the modulus must be at least 2 and below 2^64")
        turn = {number(problem, f"column {s.column}"): k for k, s in enumerate(self.steps)}
        require(len(turn) == len(self.steps), "two steps of a rank proof share a column")
        require(not any(j in chosen for j in turn), "a step uses a column that is on its side")
        upper: list[dict[int, int]] = []
        for k, step in enumerate(self.steps):
            where = f"row {step.row}"
            i = number(problem, where)
            require(i in chosen, "a step uses a row that need not be on its side", where)
            terms = problem.rows[i - width].terms
            row = {turn[j]: self._residue(value) for j, value in terms if j in turn}
            require(len(step.earlier) == len(step.times), "earlier and times differ", where)
            for earlier, times in zip(step.earlier, step.times, strict=True):
                require(0 <= earlier < k, "a step may use only earlier steps", where)
                for column, value in upper[earlier].items():
                    row[column] = row.get(column, 0) - times * value
            row = {column: rest for column, value in row.items() if (rest := value % modulus)}
            require(min(row, default=-1) == k, "the factor is not triangular", where)
            require(gcd(row[k], modulus) == 1, "the pivot is not prime to the modulus", where)
            upper.append(row)
        return len(upper) + sum(k < width for k in chosen)

    def _residue(self, value: Rational) -> int:
        denominator = int(value.denominator)
        require(gcd(denominator, self.modulus) == 1, "a denominator is not prime to the modulus")
        return int(value.numerator) * pow(denominator, -1, self.modulus) % self.modulus
