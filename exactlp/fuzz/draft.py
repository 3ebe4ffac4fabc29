"""A model that is being drawn or mutated, with a point around which its rows are laid."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from random import Random

from certificates.problem import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Rational

Number = int | Rational
Terms = Mapping[int, Number]
Wanted = Callable[[Column], bool]


@dataclass(frozen=True)
class Style:
    """What the numbers of one model look like. All are dyadic, so a double holds each exactly."""

    largest_entry: int = 9
    #: The shares of columns that are integer, binary if so, shifted off zero, open-ended, free of
    #: cost, and on a bound at the point.
    integer: float = 0.0
    binary: float = 0.5
    shifted: float = 0.0
    open_ended: float = 0.0
    costless: float = 0.0
    on_bound: float = 0.5
    #: The shares of numbers that are fractions, and of general rows that are equations.
    fractional: float = 0.0
    equations: float = 0.2
    #: The most slack that a row has at the point.
    slack: int = 3
    #: The share of columns with a bound that is not whole, as one computed from data may be.
    ragged: float = 0.0

    @classmethod
    def draw(cls, rng: Random, *, integer: bool) -> Style:
        return cls(
            largest_entry=rng.choice((1, 2, 3, 5, 9, 30, 100)),
            integer=rng.choice((0.3, 0.3, 0.5, 0.5, 0.7, 0.7, 1)) * integer,
            binary=rng.choice((0.1, 0.3, 0.3, 0.6)),
            shifted=rng.choice((0, 0.3, 0.6)),
            open_ended=rng.choice((0, 0, 0.3, 0.6)),
            costless=rng.choice((0, 0, 0.3, 0.6)),
            on_bound=rng.choice((0, 0, 0.3, 0.6)),
            fractional=rng.choice((0, 0, 0.1, 0.3)),
            equations=rng.choice((0.1, 0.3, 0.5)),
            slack=rng.choice((1, 3, 3, 10)),
            ragged=rng.choice((0, 0, 0, 0.4)),
        )


def is_binary(column: Column) -> bool:
    return column.integer and column.lower == 0 and column.upper == 1


def is_integer(column: Column) -> bool:
    return column.integer


def is_bounded(column: Column) -> bool:
    return column.lower is not None and column.upper is not None


def _side(value: Number | None) -> Rational | None:
    return None if value is None else Rational(value)


class Draft:
    """It minimises. A row that `through` adds holds at `point`; one that `row` adds need not."""

    def __init__(self, rng: Random, style: Style | None = None) -> None:
        self.rng, self.style = rng, style or Style()
        self.columns: list[Column] = []
        self.rows: list[Row] = []
        self.point: list[Rational] = []

    @classmethod
    def of(cls, rng: Random, problem: Problem, point: Sequence[Rational]) -> Draft:
        """Go on from a problem, without its constant, in a style that is drawn anew."""
        draft = cls(rng, Style.draw(rng, integer=problem.has_integers))
        draft.columns = [c._replace(cost=problem.sense * c.cost) for c in problem.columns]
        draft.rows, draft.point = list(problem.rows), list(point)
        return draft

    def problem(self) -> Problem:
        """The model, with each column and row named for its position."""
        return Problem(
            [column._replace(name=f"x{j + 1}") for j, column in enumerate(self.columns)],
            [row._replace(name=f"r{i + 1}") for i, row in enumerate(self.rows)],
        )

    def chance(self, share: float) -> bool:
        return self.rng.random() < share

    # Columns.

    def column(self, cost: Number, upper: Number | None = 1, *, integer: bool = True) -> int:
        """Add a column from 0 to `upper`, which is 0 at the point, and return its index."""
        return self.add(Column("", Rational(cost), ZERO, _side(upper), integer), ZERO)

    def add(self, column: Column, value: Rational) -> int:
        self.columns.append(column)
        self.point.append(value)
        return len(self.columns) - 1

    def binaries(self, count: int, least: int, most: int) -> list[int]:
        return [self.column(self.rng.randint(least, most)) for _ in range(count)]

    def fresh(self, *, integer: bool | None = None) -> int:
        """Add a column in the style."""
        rng, style = self.rng, self.style
        integer = self.chance(style.integer) if integer is None else integer
        if integer and self.chance(style.binary):
            return self.add(Column("", self.cost(), ZERO, ONE, True), Rational(rng.randint(0, 1)))
        least = Rational(rng.randint(-10, 4) if self.chance(style.shifted) else 0)
        width, steps = rng.choice((1, 2, 3, 5, 10, 20)), 1 if integer else rng.choice((1, 1, 4))
        value = least + Rational(rng.randint(0, steps * width), steps)
        if self.chance(style.on_bound):
            value = least + rng.choice((0, width))
        below, above = (rng.randint(0, 3) * self.chance(style.ragged) / (4 * ONE) for _ in "lu")
        column = Column("", self.cost(), least - below, least + width + above, integer)
        if not integer and self.chance(style.open_ended):
            column = self._opened(column)
        return self.add(column, value)

    def _opened(self, column: Column) -> Column:
        """Drop a bound or both. Mostly the cost then pushes towards the one that is left."""
        cost, is_wild = abs(column.cost), self.chance(0.1)
        opened = self.rng.choice(
            (
                column._replace(upper=None, cost=cost),
                column._replace(upper=None, cost=cost),
                column._replace(lower=None, cost=-cost),
                column._replace(lower=None, upper=None, cost=ZERO),
            )
        )
        return opened._replace(cost=column.cost) if is_wild else opened

    def some(self, count: int, wanted: Wanted | None = None) -> list[int]:
        """Draw so many of the wanted columns, or all if there are fewer."""
        found = [j for j, column in enumerate(self.columns) if wanted is None or wanted(column)]
        return self.rng.sample(found, min(count, len(found)))

    # Numbers.

    def fraction(self) -> Rational:
        """Mostly 0, and else so many quarters."""
        return Rational(self.rng.randint(1, 3), 4) if self.chance(self.style.fractional) else ZERO

    def entry(self, largest: int | None = None) -> Rational:
        """Draw a coefficient other than zero."""
        size = self.rng.randint(1, largest or self.style.largest_entry) - self.fraction()
        return self.rng.choice((1, -1)) * size

    def cost(self) -> Rational:
        return ZERO if self.chance(self.style.costless) else self.entry(9)

    def entries(self, columns: Iterable[int], largest: int | None = None) -> dict[int, Rational]:
        return {j: self.entry(largest) for j in columns}

    def weights(self, columns: Iterable[int], least: int, most: int) -> dict[int, int]:
        return {j: self.rng.randint(least, most) for j in columns}

    def slack(self) -> Rational:
        return Rational(self.rng.randint(0, 2 * self.style.slack), 2)

    # Rows.

    def row(self, terms: Terms, lower: Number | None, upper: Number | None) -> None:
        values = {j: Rational(a) for j, a in terms.items()}
        self.rows.append(Row.of("", values, _side(lower), _side(upper)))

    def activity(self, terms: Terms) -> Rational:
        return sum((a * self.point[j] for j, a in terms.items()), ZERO)

    def through(self, terms: Terms, sense: str = "") -> None:
        """Add a row that holds at the point: `<`, `>`, `=`, a range `<>`, or any of them."""
        if not sense:
            is_equation = self.chance(self.style.equations)
            sense = "=" if is_equation else self.rng.choice(("<", "<", ">", ">", "<>"))
        if terms:
            value = self.activity(terms)
            lower = value - self.slack() if ">" in sense else value if sense == "=" else None
            upper = value + self.slack() if "<" in sense else value if sense == "=" else None
            self.row(terms, lower, upper)

    def entries_of(self, j: int) -> dict[int, Rational]:
        """A column's coefficients, by row."""
        rows = enumerate(self.rows)
        return {i: row.values[row.indices.index(j)] for i, row in rows if j in row.indices}

    def extend(self, i: int, terms: Terms) -> None:
        """Add terms to a row, and move its sides so that its slack at the point stays."""
        row, step = self.rows[i], self.activity(terms)
        merged = dict(row.terms)
        merged |= {j: merged.get(j, ZERO) + a for j, a in terms.items()}
        lower, upper = (None if side is None else side + step for side in (row.lower, row.upper))
        self.rows[i] = Row.of("", {j: a for j, a in merged.items() if a}, lower, upper)
