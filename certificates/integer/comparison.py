"""Whether the problem in a VIPR file is a given model.

It is, if the variables can be paired so that both have the same integer variables, the same
half-spaces and the same objective. Writers differ in what does not change a problem, so none of
these count: order, the names of constraints, a positive factor on a constraint or the objective,
an equation or a range as two inequalities, a weaker copy of a constraint, a side that is rounded
where the left side is always whole, and a maximum written as the minimum of the negated objective.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd
from typing import NamedTuple

from ..problem import Column, Problem, Row
from ..rationals import Rational
from ..verdict import Rejection
from .constraints import AT_LEAST, AT_MOST, Constraint, Number, Sum, round_inward
from .verification import integers_of, objective_of, sides_of
from .vipr_reader import Statement

_WHERE = "the file's problem is not the model"

#: For each coprime a, the greatest β such that a·x ≥ β is stated, and the name of that statement.
_HalfSpaces = dict[frozenset[tuple[int, int]], tuple[Number, str]]


class Reading(NamedTuple):
    """How to read the file's objective as the model's, and whether the file drops integrality."""

    factor: Number
    constant: Rational
    relaxed: bool

    def of(self, value: Number | None) -> Rational | None:
        """A value of the file's objective, as a value of the model's."""
        return None if value is None else self.factor * value + self.constant


def compare(statement: Statement, problem: Problem) -> Reading:
    """Raise `Rejection` unless the file states the model, or the model's linear relaxation."""
    position = pairing(statement.names, problem)

    def moved(left: Sum) -> Sum:
        return Sum({position[j]: a for j, a in left.terms.items()}, left.denominator)

    relaxed = problem.has_integers and not statement.integers
    integers = integers_of(problem, relaxed)
    if differing := integers ^ {position[j] for j in statement.integers}:
        name = problem.columns[min(differing)].name
        raise Rejection(f"{name} is an integer variable in only one of them", _WHERE)
    sign = statement.sense * problem.sense
    factor = _factor(moved(statement.objective), objective_of(problem), sign)
    theirs = [(name, c._replace(left=moved(c.left))) for name, c in statement.constraints]
    ours = [
        (f"a bound of column {column.name}", side)
        for j, column in enumerate(problem.columns)
        for side in sides_of(column, Sum({j: 1}))
    ] + [
        (f"row {row.name}", side)
        for row in problem.rows
        for side in sides_of(row, Sum.of(dict(row.terms)))
    ]
    in_file, in_model = half_spaces(theirs, integers), half_spaces(ours, integers)
    _require_within(in_file, in_model, "the model lacks the file's constraint")
    _require_within(in_model, in_file, "the file lacks")
    return Reading(factor, problem.constant, relaxed)


def own_problem(statement: Statement) -> Problem:
    """The file's problem, with all its constraints as rows. Repeated names get their positions."""
    costs, scale = statement.objective
    columns = [
        Column(name, Rational(costs.get(j, 0), scale), None, None, j in statement.integers)
        for j, name in enumerate(_distinct(statement.names))
    ]
    rows = []
    names = _distinct([name for name, _ in statement.constraints])
    for name, (_, (left, sense, side)) in zip(names, statement.constraints, strict=True):
        terms = {j: Rational(a, left.denominator) for j, a in left.terms.items()}
        sides = [None if sense == -wanted else Rational(side) for wanted in (AT_LEAST, AT_MOST)]
        rows.append(Row.of(name, terms, *sides))
    return Problem(columns, rows, maximize=statement.sense < 0)


def _distinct(names: Sequence[str]) -> Sequence[str]:
    repeated = len(set(names)) < len(names)
    return [f"{name}#{k}" for k, name in enumerate(names)] if repeated else names


def pairing(names: Sequence[str], problem: Problem) -> Sequence[int]:
    """The column of each variable: by name, by name without SCIP's `t_`, or else by position."""
    index = problem.column_index
    if len(names) != len(index):
        raise Rejection(f"it has {len(names)} variables, and the model {len(index)}", _WHERE)
    for spelling in names, [name.removeprefix("t_") for name in names]:
        if set(spelling) == set(index):
            return [index[name] for name in spelling]
    return range(len(names))


def _factor(theirs: Sum, ours: Sum, sign: int) -> Rational:
    """The number with this sign that turns one objective into the other."""
    sizes = [Rational(gcd(*left.terms.values()) or 1, left.denominator) for left in (theirs, ours)]
    factor = sign * sizes[1] / sizes[0]
    if Sum.of({j: factor * a / theirs.denominator for j, a in theirs.terms.items()}) != ours:
        raise Rejection("their objectives differ", _WHERE)
    return factor


def half_spaces(
    constraints: Iterable[tuple[str, Constraint]], integers: frozenset[int]
) -> _HalfSpaces:
    spaces: _HalfSpaces = {}
    for name, ((terms, denominator), sense, side) in constraints:
        divisor = gcd(*terms.values()) or 1
        for sign in [sense] if sense else [AT_LEAST, AT_MOST]:
            least: Number = Rational(sign * side) * denominator / divisor
            if not terms:
                if least <= 0:
                    continue
                least = 1
            elif integers.issuperset(terms):
                least = round_inward(least, AT_LEAST)
            key = frozenset((j, sign * a // divisor) for j, a in terms.items())
            if key not in spaces or least > spaces[key][0]:
                spaces[key] = least, name
    return spaces


def _require_within(some: _HalfSpaces, others: _HalfSpaces, complaint: str) -> None:
    for key, (least, name) in some.items():
        if key not in others or others[key][0] < least:
            raise Rejection(f"{complaint} {name}", _WHERE)
