"""Edits of a problem that the generators, the metamorphic changes and the shrinker share."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from certificates.problem import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Rational

from ..core.problems import unused_name

Item = TypeVar("Item", Row, Column)
Sparse = Mapping[int, Rational]


def map_bounds(item: Item, factor: Rational, offset: Rational = ZERO) -> Item:
    """Give a row or column the bounds of factor·item + offset."""
    sides = [None if side is None else factor * side + offset for side in (item.lower, item.upper)]
    return item._replace(lower=sides[factor < 0], upper=sides[factor > 0])


def scale_row(row: Row, factor: Rational) -> Row:
    """Multiply a row's coefficients and sides by a nonzero factor."""
    return map_bounds(row, factor)._replace(values=tuple(factor * a for a in row.values))


def scale_costs(problem: Problem, factor: Rational, **fields: Any) -> Problem:
    """Multiply the objective's coefficients, and replace any other `fields` of the problem."""
    columns = tuple(column._replace(cost=factor * column.cost) for column in problem.columns)
    return replace(problem, columns=columns, **fields)


def flip_sense(problem: Problem) -> Problem:
    """Turn minimise c·x into maximise −c·x, or the reverse."""
    return scale_costs(problem, -ONE, maximize=not problem.maximize, constant=-problem.constant)


def substitute(problem: Problem, origins: Sparse, units: Sparse) -> Problem:
    """Substitute x_j = origin_j + unit_j·x′_j, by default 0 and 1. The constant is not adjusted."""
    columns = list(problem.columns)
    for j in origins.keys() | units.keys():
        column, origin, unit = columns[j], origins.get(j, ZERO), units.get(j, ONE)
        columns[j] = map_bounds(column, 1 / unit, -origin / unit)._replace(cost=column.cost * unit)
    rows = [
        map_bounds(row, ONE, -activity(row, origins))._replace(
            values=tuple(a * units.get(j, ONE) for j, a in row.terms)
        )
        for row in problem.rows
    ]
    return replace(problem, columns=tuple(columns), rows=tuple(rows))


def without(problem: Problem, rows: Collection[int], fixed: Mapping[int, Rational]) -> Problem:
    """Drop these rows, and fix these columns at these values."""
    kept = [j for j in range(len(problem.columns)) if j not in fixed]
    position = {j: k for k, j in enumerate(kept)}
    remaining = []
    for i, row in enumerate(problem.rows):
        if i not in rows:
            moved = map_bounds(row, ONE, -activity(row, fixed))
            terms = {position[j]: a for j, a in row.terms if j in position}
            remaining.append(Row.of(row.name, terms, moved.lower, moved.upper))
    return replace(problem, columns=tuple(problem.columns[j] for j in kept), rows=tuple(remaining))


def activity(row: Row, x: Sparse) -> Rational:
    """The row's value at a sparse point."""
    return sum((a * x[j] for j, a in row.terms if j in x), ZERO)


def combination(weighted: Iterable[tuple[Row, Rational]], slack: Rational = ZERO) -> Row:
    """The unnamed row that a weighted sum of rows implies, with its sides loosened by `slack`."""
    terms: dict[int, Rational] = {}
    lower: Rational | None = -slack
    upper: Rational | None = slack
    for row, weight in weighted:
        part = scale_row(row, weight)
        terms |= {j: terms.get(j, ZERO) + a for j, a in part.terms}
        lower = None if lower is None or part.lower is None else lower + part.lower
        upper = None if upper is None or part.upper is None else upper + part.upper
    return Row.of("", terms, lower, upper)


def append_row(problem: Problem, row: Row) -> Problem:
    """Add a row, and name it for its position."""
    name = unused_name(f"r{len(problem.rows) + 1}", problem.row_index)
    return replace(problem, rows=(*problem.rows, row._replace(name=name)))


def append_column(problem: Problem, column: Column, entries: Iterable[Rational]) -> Problem:
    """Add a column with one entry for each row, and name it for its position."""
    j = len(problem.columns)
    named = column._replace(name=unused_name(f"x{j + 1}", problem.column_index))
    rows = tuple(
        row._replace(indices=(*row.indices, j), values=(*row.values, entry))
        for row, entry in zip(problem.rows, entries, strict=True)
    )
    return replace(problem, columns=(*problem.columns, named), rows=rows)
