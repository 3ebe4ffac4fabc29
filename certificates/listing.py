"""A problem as it was read, for a person to compare with the model that they meant."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator

from .errors import printable
from .problem import Column, Problem, Row
from .rationals import Rational, format_number


def list_problem(problem: Problem) -> Iterator[str]:
    """The objective, each row and each column on a line, with every number in full."""
    names = [_shown(column.name) for column in problem.columns]
    costs = [(name, column.cost) for name, column in zip(names, problem.columns, strict=True)]
    if problem.name:
        yield f"problem {printable(problem.name)}"
    yield "maximize" if problem.maximize else "minimize"
    yield f"  {_sum([*costs, ('', problem.constant)])}"
    yield "subject to"
    for row in problem.rows:
        yield f"  {_shown(row.name)}: {_between(row, _sum((names[j], a) for j, a in row.terms))}"
    yield "bounds"
    for name, column in zip(names, problem.columns, strict=True):
        yield f"  {_between(column, name)}{', integer' if column.integer else ''}"


def _shown(name: str) -> str:
    """A name, in quotes if it could be taken for a number or for part of a formula."""
    plain = name[0] not in '0123456789."' and not any(c in " +-<>=:" for c in name)
    return name if plain and name.isprintable() else printable(json.dumps(name, ensure_ascii=False))


def _sum(terms: Iterable[tuple[str, Rational]]) -> str:
    parts = []
    for name, value in terms:
        if value:
            size = "" if name and abs(value) == 1 else format_number(abs(value))
            parts += ["-" if value < 0 else "+", size, name]
    return " ".join(filter(None, parts)).removeprefix("+ ") or "0"


def _between(item: Row | Column, body: str) -> str:
    lower, upper = (None if s is None else format_number(s) for s in (item.lower, item.upper))
    if lower is None:
        return f"{body} free" if upper is None else f"{body} <= {upper}"
    if upper is None:
        return f"{body} >= {lower}"
    return f"{body} = {upper}" if lower == upper else f"{lower} <= {body} <= {upper}"
