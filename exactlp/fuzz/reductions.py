"""The shrinker's reductions of a problem, and the order that says which problem is simpler.

A reduction lists its candidates as functions, so that skipping one costs nothing. None needs to
keep the problem's answer: the shrinker solves each candidate anew.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from typing import Any

from certificates.problem import Problem, Row
from certificates.rationals import ONE, ZERO, Rational, exact, format_number, parse_number

from ..report.display import decimal
from ..solver.linalg.vectors import magnitude
from .edits import activity, combination, scale_costs, scale_row, substitute, without

Candidates = Iterator[Callable[[], Problem]]
Reduction = Callable[[Problem], Candidates]
#: Gives a feasible point of the problem that is being reduced, by name. It may be empty.
Point = Callable[[], Mapping[str, object]]

#: Reductions with a candidate for each pair of things wait until there are at most so many.
_FEW = 24
_MIDDLING = 10
#: A larger number is not made smaller one by one, which would use up any budget.
_COUNTED_DOWN = 20


def _numbers(problem: Problem) -> list[Rational]:
    items = problem.columns + problem.rows
    numbers = [problem.constant, *(column.cost for column in problem.columns)]
    numbers += [a for row in problem.rows for a in row.values]
    numbers += [side for item in items for side in (item.lower, item.upper) if side]
    return [number for number in numbers if number]


def largest_number(problem: Problem) -> Rational:
    return max(map(abs, _numbers(problem)), default=ZERO)


def complexity(problem: Problem) -> tuple[int, int, int, int, Rational]:
    """Rank a problem: by its rows and columns, then bounds and nonzeros, then digits."""
    items, numbers = problem.columns + problem.rows, _numbers(problem)
    unusual = sum((c.lower != 0) + (c.upper is not None) + c.integer for c in problem.columns)
    unusual += sum(None not in (r.lower, r.upper) and r.lower != r.upper for r in problem.rows)
    length = sum(map(_length, numbers))
    return len(items), unusual, len(numbers), length, sum(map(abs, numbers), ZERO)


def _length(value: Rational) -> int:
    """Count a fraction's characters. The double nearest to a short decimal counts as middling."""
    length = len(format_number(abs(value)))
    with suppress(OverflowError):
        if length > _MIDDLING and Rational(*(double := float(value)).as_integer_ratio()) == value:
            return min(length, _MIDDLING + len(repr(abs(double))))
    return length


def reductions(problem: Problem, point: Point) -> Iterator[Reduction]:
    """Yield a round of reductions, boldest first. Blocks halve in size, as in delta debugging."""
    block = 1 << max(len(problem.rows), len(problem.columns)).bit_length()
    while block := block // 2:
        yield partial(_drop_rows, block)
        yield partial(_drop_columns, block, point)
    yield from (
        _drop_pairs,
        _eliminate,
        _merge_columns,
        _simplify_bounds,
        _rescale,
        _simplify_numbers,
    )


def _size(problem: Problem) -> int:
    return len(problem.rows) + len(problem.columns)


def _blocks(count: int, block: int) -> Iterator[range]:
    return (range(start, min(start + block, count)) for start in range(0, count, block))


def _drop_rows(block: int, problem: Problem) -> Candidates:
    for rows in _blocks(len(problem.rows), block):
        yield partial(without, problem, rows, {})


def _drop_columns(block: int, point: Point, problem: Problem) -> Candidates:
    """Fix them at zero, or else at a feasible point, or on their lower or their upper bounds."""
    x = point()
    choices = [
        (ZERO, exact(x.get(column.name, 0)), column.lower or ZERO, column.upper or ZERO)
        for column in problem.columns
    ]
    for columns in _blocks(len(problem.columns), block):
        for values in dict.fromkeys(zip(*(choices[j] for j in columns), strict=True)):
            yield partial(without, problem, (), dict(zip(columns, values, strict=True)))


def _drop_pairs(problem: Problem) -> Candidates:
    if _size(problem) <= _FEW:
        for i, j in product(range(len(problem.rows)), range(len(problem.columns))):
            yield partial(without, problem, (i,), {j: ZERO})


def _eliminate(problem: Problem) -> Candidates:
    """Make a row active, and solve it for a column. The column's bounds become a row, or go."""
    if _size(problem) <= 4 * _FEW:
        for i, row in enumerate(problem.rows):
            sides = dict.fromkeys(side for side in (row.lower, row.upper) if side is not None)
            for side, j in product(sides, row.indices):
                yield partial(_eliminated, problem, i, j, side)


def _eliminated(problem: Problem, i: int, j: int, side: Rational) -> Problem:
    """Rows are multiplied by the pivot, and not divided, so that decimals stay decimals."""
    equation, column = problem.rows[i]._replace(lower=side, upper=side), problem.columns[j]
    pivot = activity(equation, {j: ONE})

    def reduced(row: Row) -> Row:
        if not (entry := activity(row, {j: ONE})):
            return row
        weights = [(row, abs(pivot)), (equation, -entry if pivot > 0 else entry)]
        return combination(weights)._replace(name=row.name)

    rows = list(problem.rows)
    rows[i] = Row(rows[i].name, (j,), (ONE,), column.lower, column.upper)
    costs = dict(reduced(Row.of("", dict(enumerate(c.cost for c in problem.columns)))).terms)
    columns = tuple(c._replace(cost=costs.get(k, ZERO)) for k, c in enumerate(problem.columns))
    substituted = replace(problem, columns=columns, rows=tuple(map(reduced, rows)))
    return without(substituted, (), {j: ZERO})


def _merge_columns(problem: Problem) -> Candidates:
    """Substitute one column for another, so that the two have one value."""
    if _size(problem) <= _FEW:
        for j, k in combinations(range(len(problem.columns)), 2):
            yield partial(_merged, problem, j, k)


def _merged(problem: Problem, j: int, k: int) -> Problem:
    rows = []
    for row in problem.rows:
        terms = dict(row.terms)
        terms[j] = terms.get(j, ZERO) + terms.get(k, ZERO)
        rows.append(Row.of(row.name, terms, row.lower, row.upper))
    cost = problem.columns[j].cost + problem.columns[k].cost
    return without(_with_column(replace(problem, rows=tuple(rows)), j, cost=cost), (), {k: ZERO})


def _with_column(problem: Problem, j: int, **fields: Any) -> Problem:
    columns = list(problem.columns)
    columns[j] = columns[j]._replace(**fields)
    return replace(problem, columns=tuple(columns))


def _with_row(problem: Problem, i: int, **fields: Any) -> Problem:
    rows = list(problem.rows)
    rows[i] = rows[i]._replace(**fields)
    return replace(problem, rows=tuple(rows))


def _simplify_bounds(problem: Problem) -> Candidates:
    """Move towards no constant, no objective, x ≥ 0 and one-sided rows."""
    yield partial(scale_costs, problem, ONE, constant=ZERO)
    yield partial(scale_costs, problem, ZERO, constant=ZERO)
    for j, column in enumerate(problem.columns):
        # An integer column keeps its bounds, without which a search need not end.
        for fields in ({"integer": False} if column.integer else {"upper": None}, {"lower": ZERO}):
            yield partial(_with_column, problem, j, **fields)
        for sign, side in ((ONE, column.lower), (-ONE, column.upper), (-ONE, ZERO)):
            if side is not None:
                yield partial(substitute, problem, {j: side}, {j: sign})
    for i, row in enumerate(problem.rows):
        for sides in ((row.lower, None), (None, row.upper), (row.lower,) * 2, (row.upper,) * 2):
            yield partial(_with_row, problem, i, lower=sides[0], upper=sides[1])


def _rescale(problem: Problem) -> Candidates:
    """Multiply the objective, a row or a column so that its numbers are whole, or near 1."""
    for factor in _factors([column.cost for column in problem.columns]):
        yield partial(scale_costs, problem, factor, constant=ZERO)
    for i, row in enumerate(problem.rows):
        for factor in _factors([*row.values, row.lower or ZERO, row.upper or ZERO]):
            yield partial(_with_row, problem, i, **scale_row(row, factor)._asdict())
    for j, column in enumerate(problem.columns if _size(problem) <= 4 * _FEW else ()):
        entries = [a for row in problem.rows for k, a in row.terms if k == j]
        for factor in _factors([column.cost, *entries]):
            yield partial(substitute, problem, {}, {j: factor})


def _factors(numbers: list[Rational]) -> list[Rational]:
    if not any(numbers):
        return []
    common = math.lcm(*(int(number.denominator) for number in numbers))
    whole = Rational(common, math.gcd(*(int(number * common) for number in numbers)))
    return [whole, 1 / _power_of_two_near(max(map(abs, numbers)))]


def _power_of_two_near(value: Rational) -> Rational:
    return Rational(2) ** magnitude(value)


def _simplify_numbers(problem: Problem) -> Candidates:
    for j, column in enumerate(problem.columns):
        for key in ("cost", "lower", "upper"):
            for value in _simpler(getattr(column, key)):
                yield partial(_with_column, problem, j, **{key: value})
    for i, row in enumerate(problem.rows):
        for keys in [("lower", "upper")] if row.lower == row.upper else [("lower",), ("upper",)]:
            for value in _simpler(getattr(row, keys[0])):
                yield partial(_with_row, problem, i, **dict.fromkeys(keys, value))
        for k, entry in enumerate(row.values):
            for value in _simpler(entry):
                values = (*row.values[:k], value, *row.values[k + 1 :])
                yield partial(_with_row, problem, i, values=values)


def _simpler(value: Rational | None) -> list[Rational]:
    if not value:
        return []
    sign, whole = (1 if value > 0 else -1), math.trunc(value)
    tries = [0, sign, 2 * sign, math.trunc(value / 16), math.trunc(value / 2), whole, whole + sign]
    last = [Rational(whole - sign)] * (abs(whole) <= _COUNTED_DOWN)
    rounded = [parse_number(decimal(value, digits)) for digits in (1, 2, 4, 8, 12)]
    units = [_power_of_two_near(value) / 2**bits for bits in (0, 3, 10)]
    rounded += [unit * round(value / unit) for unit in units]
    found = dict.fromkeys([*map(Rational, tries), *rounded, *last])
    return [new for new in found if new != value]
