"""The form that the simplex method works on:

    minimise  c·v   subject to   [A  −I]·v = 0,   lower ≤ v ≤ upper

The first n variables are the model's columns. Variable n + i is the *logical* of row i: it equals
the row's activity and has the row's sides as its bounds. So rows and columns are treated alike,
the logicals are always a basis, and the reduced cost of a logical is its row's dual value.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, islice
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from certificates.problem import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Integer, Rational, lcm

from ...core.basis import Basis, BasisStatus
from ..linalg.vectors import Sparse, magnitude, over_one_denominator

MINUS_ONE = -ONE
_NEAR_ONE = 128
_numerator, _denominator = attrgetter("numerator"), attrgetter("denominator")


class Variable(NamedTuple):
    """A column, or the logical variable of a row."""

    kind: Literal["column", "row"]
    name: str


class NumberedBasis(NamedTuple):
    """A basis by number: the basic variables, and the nonbasic ones at their upper bound."""

    basic: Sequence[int]
    at_upper: frozenset[int] = frozenset()


class Matrix:
    """The constraint matrix [A  −I], stored by rows. Its other views are built on first use."""

    def __init__(self, rows: Sequence[Row], width: int) -> None:
        self.rows, self.width, self.height = rows, width, len(rows)

    @cached_property
    def nonzeros(self) -> int:
        """The number of entries of A."""
        return sum(len(row.indices) for row in self.rows)

    @cached_property
    def columns(self) -> list[Sparse]:
        """The column of every variable."""
        columns: list[Sparse] = [{} for _ in range(self.width)]
        for i, row in enumerate(self.rows):
            for j, value in row.terms:
                columns[j][i] = value
        return columns + [{i: MINUS_ONE} for i in range(self.height)]

    @cached_property
    def units(self) -> list[int]:
        """Scaling: for each variable, log₂ of a unit in which the matrix's entries are near 1."""
        sizes = list(map(abs, chain.from_iterable([row.values for row in self.rows])))
        if not sizes or (max(sizes) <= _NEAR_ONE and min(sizes) * _NEAR_ONE >= 1):
            return [0] * (self.width + self.height)
        return self._geometric_units()

    def _geometric_units(self) -> list[int]:
        """Scale geometrically: centre the entries' sizes in each row, then each column, twice."""
        rows = [(row.indices, [magnitude(value) for value in row.values]) for row in self.rows]
        column_units = [0] * self.width
        for _ in range(2):
            sizes: list[list[int]] = [[] for _ in range(self.width)]
            row_units = []
            for indices, logs in rows:
                unit = _middle(
                    [log + column_units[j] for j, log in zip(indices, logs, strict=True)]
                )
                row_units.append(unit)
                for j, log in zip(indices, logs, strict=True):
                    sizes[j].append(unit - log)
            column_units = [_middle(logs) for logs in sizes]
        return column_units + row_units

    def combine(self, multipliers: Mapping[int, Rational]) -> tuple[dict[int, Integer], Integer]:
        """Combine rows: yᵀ·[A  −I], as nonzero integers over one positive denominator."""
        if not multipliers:
            return {}, Integer(1)
        rows = self._integer_rows
        weights, denominator = over_one_denominator(
            {i: y if rows[i][1] == 1 else y / rows[i][1] for i, y in multipliers.items()}
        )
        size = self.width + self.height
        few = 8 * sum([len(rows[i][0]) for i in weights]) < size
        total: Any = defaultdict(int) if few else [0] * size
        for i, weight in weights.items():
            for j, value in rows[i][0]:
                total[j] += weight * value
        if few:
            return {j: value for j, value in total.items() if value}, denominator
        return dict(compress(enumerate(total), total)), denominator

    @cached_property
    def _integer_rows(self) -> list[tuple[list[tuple[int, Integer]], Integer]]:
        """Each row's terms as integers, and the denominator that they share."""
        rows, one = [], Integer(1)
        for logical, row in enumerate(self.rows, start=self.width):
            scale = lcm(one, *map(_denominator, row.values))
            values = row.values if scale == 1 else [value * scale for value in row.values]
            terms = zip(row.indices, map(_numerator, values), strict=True)
            rows.append(([*terms, (logical, -scale)], scale))
        return rows


def _middle(logs: list[int]) -> int:
    return (min(logs) + max(logs)) // 2 if logs else 0


@dataclass(frozen=True)
class ComputationalForm:
    """A linear program to minimise. `dataclasses.replace` changes costs or bounds cheaply.

    No lower bound may exceed its upper bound: see `core.problems.crossed`.
    """

    matrix: Matrix
    cost: Sequence[Rational]
    lower: Sequence[Rational | None]
    upper: Sequence[Rational | None]
    names: Sequence[str]

    @classmethod
    def of(cls, problem: Problem) -> ComputationalForm:
        """The relaxation of a problem, without its constant, and negated if it maximises."""
        return cls.build(problem.columns, problem.rows, negate=problem.maximize)

    @classmethod
    def build(
        cls, columns: Sequence[Column], rows: Sequence[Row], *, negate: bool = False
    ) -> ComputationalForm:
        """A form from parts. Their names need not be distinct, but rows must hold no zeros."""
        items: list[Column | Row] = [*columns, *rows]
        return cls(
            Matrix(rows, len(columns)),
            [-column.cost if negate else column.cost for column in columns] + [ZERO] * len(rows),
            [item.lower for item in items],
            [item.upper for item in items],
            [item.name for item in items],
        )

    def __len__(self) -> int:
        return len(self.cost)

    @property
    def logicals(self) -> range:
        """The logical variables."""
        return range(self.matrix.width, len(self))

    @cached_property
    def fixed(self) -> frozenset[int]:
        """The variables whose bounds are equal."""
        bounds = enumerate(zip(self.lower, self.upper, strict=True))
        return frozenset(j for j, (low, up) in bounds if low is not None and low == up)

    @cached_property
    def spans(self) -> list[Rational | None]:
        """The distance between each variable's bounds, if it has both."""
        bounds = zip(self.lower, self.upper, strict=True)
        return [None if low is None or up is None else up - low for low, up in bounds]

    def variable(self, j: int) -> Variable:
        """The column or row that variable j stands for."""
        return Variable("column" if j < self.matrix.width else "row", self.names[j])

    def resting_values(self, basis: NumberedBasis) -> list[Rational]:
        """The nonbasic values: the bound of each basis status, else the other, else 0. Basic: 0."""
        values = [
            lower if lower is not None else upper if upper is not None else ZERO
            for lower, upper in zip(self.lower, self.upper, strict=True)
        ]
        for j in basis.at_upper:
            if (upper := self.upper[j]) is not None:
                values[j] = upper
        for j in basis.basic:
            values[j] = ZERO
        return values

    def number_basis(self, basis: Basis) -> NumberedBasis:
        """Translate basis statuses by name into numbers. Unknown names are passed over."""
        width = self.matrix.width
        statuses = [basis.columns.get(name, "lower") for name in self.names[:width]]
        statuses += [basis.rows.get(name, "basic") for name in self.names[width:]]
        if unknown := set(statuses) - {"basic", "lower", "upper"}:
            raise ValueError(f"a basis holds 'basic', 'lower' or 'upper', not {unknown.pop()!r}")
        return NumberedBasis(
            [j for j, status in enumerate(statuses) if status == "basic"],
            frozenset(j for j, status in enumerate(statuses) if status == "upper"),
        )

    def name_basis(self, basis: NumberedBasis) -> Basis:
        """Invert `number_basis`. Each nonbasic status names a finite bound, if there is one."""
        statuses: list[BasisStatus] = [
            "upper" if upper is not None and (lower is None or j in basis.at_upper) else "lower"
            for j, (lower, upper) in enumerate(zip(self.lower, self.upper, strict=True))
        ]
        for j in basis.basic:
            statuses[j] = "basic"
        named = zip(self.names, statuses, strict=True)
        return Basis(dict(islice(named, self.matrix.width)), dict(named))
