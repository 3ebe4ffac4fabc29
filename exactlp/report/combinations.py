"""Sides of rows and bounds, and their multipliers, in the user's own terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from certificates.errors import printable
from certificates.problem import Column, Problem, Row
from certificates.rationals import ONE, Rational, to_fraction
from certificates.vector import Vector

from . import sections
from .display import NARROW, brief, table
from .document import (
    Block,
    Inline,
    Math,
    Name,
    Paragraph,
    Passage,
    Text,
    detail,
    formula,
    text,
)

_MOST_TERMS = 8


def number(value: Rational | None, way: int = 1) -> str:
    """Format a number for a table. `None` is the infinite end of an interval, of sign `way`."""
    return brief(value, NARROW) if value is not None else "inf" if way > 0 else "-inf"


def literal(value: Rational) -> str:
    """Format a coefficient or a right-hand side as people write it."""
    return brief(value, NARROW, decimals=True)


def expression(
    terms: Iterable[tuple[str, Rational]],
    most: int | None = _MOST_TERMS,
    *,
    write: Callable[[Rational], str] = literal,
) -> str:
    """Format a linear expression, such as `2 x - y`."""
    parts = [
        f"{'-' if a < 0 else '+'} {'' if abs(a) == 1 else write(abs(a)) + ' '}{name}"
        for name, a in terms
        if a
    ]
    if most is not None and len(parts) > most + 1:
        parts[most:] = [f"+ ({len(parts) - most:,} more terms)"]
    text = " ".join(parts) or "+ 0"
    return printable(text[2:] if text[0] == "+" else "-" + text[2:])


class Side(NamedTuple):
    """One side of a row, or one bound of a column. It prints as `upper row r1`."""

    which: Literal["lower", "upper"]
    kind: Literal["column", "row"]
    name: str

    @classmethod
    def of(cls, label: str) -> Side:
        """Parse a label such as `upper row r1`."""
        parts: list[Any] = label.split(" ", 2)
        return cls(*parts)

    def __str__(self) -> str:
        return " ".join(self)

    def item(self, problem: Problem) -> Column | Row:
        """Its row or column."""
        if self.kind == "row":
            return problem.rows[problem.row_index[self.name]]
        return problem.columns[problem.column_index[self.name]]

    def value(self, problem: Problem) -> Fraction:
        """The right-hand side, or the value of the bound."""
        return to_fraction(getattr(self.item(problem), self.which))

    def constraint(self, problem: Problem, *, whole: bool = False) -> str:
        """Format it as `x + 2 y <= 4`. Unless `whole`, a long row is cut short."""
        left = expression(self.terms(problem), None if whole else _MOST_TERMS)
        return f"{left} {'>=' if self.which == 'lower' else '<='} {literal(self.value(problem))}"

    def typeset(self, problem: Problem, *, whole: bool = False) -> Math:
        """The same, as a formula."""
        left = sections.terms(self.terms(problem), whole=whole)
        return formula("{} {} {}", left, "≥" if self.which == "lower" else "≤", self.value(problem))

    def in_words(self) -> Text:
        """`the upper side of r1`, or `the lower bound of x`."""
        if self.kind == "row":
            return text("the {} side of {}", self.which, self.name)
        return text("the {} bound of {}", self.which, Name(self.name))

    def terms(self, problem: Problem) -> list[tuple[str, Rational]]:
        """The coefficients of its left side, by name."""
        if isinstance(item := self.item(problem), Row):
            return [(problem.columns[j].name, a) for j, a in item.terms]
        return [(item.name, ONE)]


class Combination(Mapping[Side, Fraction]):
    """Multipliers of sides: positive on lower ones and negative on upper ones, as duals are.

    Each product is then an inequality with ≥, so they can be added up.
    """

    def __init__(self, problem: Problem, multipliers: Vector) -> None:
        self._problem, self._multipliers = problem, multipliers

    def __getitem__(self, side: Side) -> Fraction:
        weight = self._multipliers[" ".join(side)]
        return weight if side[0] == "lower" else to_fraction(-weight)

    def __iter__(self) -> Iterator[Side]:
        return iter(sorted(map(Side.of, self._multipliers), key=lambda side: side.kind != "row"))

    def __len__(self) -> int:
        return len(self._multipliers)

    def __repr__(self) -> str:
        return repr({str(side): weight for side, weight in self.items()})

    def describe(self, most: int | None) -> list[str]:
        """A table of the multipliers with their constraints."""
        rows = (
            (
                f"{number(weight)} ×",
                f"{side.name}:" if side.kind == "row" else "bound:",
                side.constraint(self._problem, whole=most is None),
            )
            for side, weight in self.items()
        )
        return table(rows, most=most, total=len(self))

    def blocks(self, most: int | None) -> Iterator[Block]:
        """The same table, typeset. It is a proof, so it is never rounded to decimals."""
        rows: Iterator[list[Inline]] = (
            [
                side.name if side.kind == "row" else "bound",
                sections.amount(weight),
                side.typeset(self._problem, whole=most is None),
            ]
            for side, weight in self.items()
        )
        table = sections.table(["from", "multiplier", "inequality"], rows, len(self), most, "lrl")
        yield Passage(table, exact=True)
        if any(side.which == "upper" for side in self):
            yield detail(Paragraph("A negative multiplier turns its inequality around."))

    def report(self) -> list[dict[str, object]]:
        """A JSON object for each side, with its multiplier."""
        return side_reports(self, multiplier=self)


def side_reports(sides: Iterable[Side], **facts: Mapping[Side, object]) -> list[dict[str, object]]:
    """Sides for JSON, each with some facts about it."""
    return [
        {"kind": side.kind, "name": side.name, "side": side.which}
        | {key: values[side] for key, values in facts.items()}
        for side in sides
    ]
