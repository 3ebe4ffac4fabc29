"""Problems and evidence as values of the Lean library's types, with positions in place of names.

Nothing here judges a proof. It only refuses what cannot be expressed, such as an unknown name.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from certificates.claims import Values
from certificates.integer.claims import Derivation, RowSide
from certificates.integer.constraints import AT_LEAST, AT_MOST, Number, Sum
from certificates.integer.kernel import Assume, Combine, CutOff, references
from certificates.integer.verification import objective_of, stated
from certificates.problem import Column, Problem, Row
from certificates.rationals import Integer, Rational, lcm
from certificates.vector import Vector
from certificates.verdict import Rejection


class Terms(list[tuple[int, Integer]]):
    """Pairs of a position and a whole number."""


class Maybe(NamedTuple):
    """An `Option`."""

    value: Value | None


class Call(NamedTuple):
    """A function or constructor with its arguments. `tag` tells it from others of its type."""

    name: str
    arguments: tuple[Value, ...] = ()
    tag: int | None = None


#: A tuple is a structure's fields.
Value: TypeAlias = "Integer | Rational | Terms | Maybe | Call | list[Value] | tuple[Value, ...]"

_SENSES = {AT_LEAST: Call(".atLeast", tag=0), AT_MOST: Call(".atMost", tag=1)}
#: In a step, the sum that is the problem's cost.
COST = Call("problem.cost", tag=0)


def linear(left: Sum) -> Value:
    """A `Linear`, with its terms in the order that Lean merges them in."""
    return Terms(sorted(left.terms.items())), left.denominator


def bounded(problem: Problem) -> list[tuple[int, Column]]:
    """The columns that have a bound, with their positions."""
    return [(j, c) for j, c in enumerate(problem.columns) if (c.lower, c.upper) != (None, None)]


def problem_fields(problem: Problem) -> dict[str, Value]:
    """The fields of a `Problem`."""

    def row(item: Row | Column, left: Sum) -> Value:
        return Maybe(item.lower), linear(left), Maybe(item.upper)

    return {
        "maximize": problem.maximize,
        "cost": linear(objective_of(problem)),
        "constant": problem.constant,
        "rows": [row(r, Sum.of(dict(r.terms))) for r in problem.rows],
        "bounds": [row(column, Sum({j: 1})) for j, column in bounded(problem)],
        "integers": [j for j, column in enumerate(problem.columns) if column.integer],
    }


def position(index: Mapping[str, int], name: str) -> int:
    """Where a row or column stands."""
    if name not in index:
        raise Rejection("the model has no such name", name)
    return index[name]


def whole(entries: Iterable[tuple[int, Number]], denominator: Integer) -> tuple[Terms, Integer]:
    """The same vector with whole entries, over one denominator."""
    entries = list(entries)
    common = lcm(1, *{a.denominator for _, a in entries})
    if common != 1:
        entries = [(k, a.numerator * (common // a.denominator)) for k, a in entries]
    return Terms((k, a.numerator) for k, a in entries), denominator * common


def vector(values: Values, index: Mapping[str, int]) -> tuple[Terms, Integer]:
    """The nonzero entries of a certificate's vector, and their denominator."""
    given = Vector.of(values)
    placed = [(position(index, name), a) for name, a in given.entries.items()]
    return whole(sorted(entry for entry in placed if entry[1]), given.denominator)


def point(values: Values, problem: Problem) -> Value:
    """A `Point`."""
    return Call("Point.of", vector(values, problem.column_index))


def duals(values: Values, problem: Problem) -> Value:
    """`Duals`."""
    terms, denominator = vector(values, problem.row_index)
    by_row = dict(terms)
    return Call("Duals.mk", ([by_row.get(i, 0) for i in range(len(problem.rows))], denominator))


def steps(derivations: Iterable[Derivation], problem: Problem) -> Value:
    """A list of `Step`."""
    cost = objective_of(problem)
    return [_step(derivation, problem, cost) for derivation in derivations]


def _step(step: Derivation, problem: Problem, cost: Sum) -> Call:
    if isinstance(step, RowSide):
        return Call(".row", (position(problem.row_index, step.name), _SENSES[step.sense]), 0)
    left, sense, side = stated(step, problem.column_index, cost)
    goal = COST if left is cost else Call("", (linear(left),), 1), _SENSES[sense], Rational(side)
    reason = step.reason
    if min(references(reason), default=0) < 0:
        raise Rejection("a line's number is negative")
    if isinstance(reason, Assume):
        return Call(".assume", (goal,), 1)
    if isinstance(reason, CutOff):
        return Call(".cutoff", (goal,), 2)
    if not isinstance(reason, Combine):
        return Call(".split", (goal, *reason), 4)
    if not len(set(reason.lines)) == len(reason.lines) == len(reason.multipliers):
        raise Rejection("it must name each line once, with one multiplier")
    multipliers = whole(zip(reason.lines, reason.multipliers, strict=True), reason.denominator)
    return Call(".combine", (goal, multipliers, [*(reason.bounds or ())], reason.rounded), 3)
