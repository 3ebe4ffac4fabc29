"""When a certificate of a linear program holds. This file multiplies, adds and compares.

Let s = +1 when minimising and −1 when maximising. For any multipliers y, put z = c − Aᵀy. Then
c·x = y·(Ax) + z·x for every x. If x is feasible, each term on the right is limited by a side:

    bound(y) = c0 + Σ y_i·(rl_i if s·y_i > 0 else ru_i) + Σ z_j·(l_j if s·z_j > 0 else u_j)

So s·(c·x + c0) ≥ s·bound(y) for every feasible x, provided that the sides used are finite.

  optimal     a feasible point whose objective equals bound(y): nothing can be better
  bound       s·bound(y) ≥ s·objective
  infeasible  bound(y) > 0 with c = 0, c0 = 0 and s = +1: a feasible point would give 0 > 0
  unbounded   a feasible point, and an improving direction that no side ever stops

Each function returns if its claim holds and raises `Rejection` otherwise. Vectors are held as
their entries times a positive `scale`, and sides are multiplied by that scale to compare them.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from operator import mul
from typing import NamedTuple

from .claims import (
    BoundCertificate,
    CrossedCertificate,
    FarkasCertificate,
    FeasibleCertificate,
    OptimalCertificate,
    UnboundedCertificate,
    Values,
)
from .problem import Column, Problem, Row
from .rationals import ZERO, Integer, Rational, exact
from .vector import Vector
from .verdict import Rejection

Number = Rational | Integer


class Scaled(NamedTuple):
    """One number for each column and one for each row, all multiplied by `scale`."""

    columns: Sequence[Number]
    rows: Sequence[Number]
    scale: Integer


def check_optimal(problem: Problem, certificate: OptimalCertificate) -> None:
    """The point is feasible, and c·x + c0 = objective = bound(dual)."""
    objective = exact(certificate.objective)
    point = feasible_point(problem, certificate.primal, certificate.relaxed)
    if gap := cost(problem, point) + problem.constant - objective:
        raise Rejection("the point's value differs from the stated objective", None, gap)
    duals = multipliers(problem, certificate.dual, [column.cost for column in problem.columns])
    if gap := bound(problem, duals, problem.sense) + problem.constant - objective:
        raise Rejection("the duals' bound differs from the stated objective", None, gap)
    if certificate.strict:
        _check_strict(problem, point, duals)


def _check_strict(problem: Problem, point: Scaled, duals: Scaled) -> None:
    """Strict complementarity: every active inequality or bound has a nonzero multiplier."""
    pairs = zip(_each(problem, point), _each(problem, duals), strict=True)
    for (item, value), (_, multiplier) in pairs:
        if multiplier or item.lower == item.upper:
            continue
        if any(side is not None and value == side * point.scale for side in _sides(item)):
            raise Rejection("not strict: it sits on a side with a zero multiplier", _name(item))


def check_bound(problem: Problem, certificate: BoundCertificate) -> None:
    """s·bound(dual) ≥ s·objective."""
    duals = multipliers(problem, certificate.dual, [column.cost for column in problem.columns])
    proved = bound(problem, duals, problem.sense) + problem.constant
    shortfall = problem.sense * (exact(certificate.objective) - proved)
    if shortfall > 0:
        raise Rejection("the duals' bound is weaker than the stated one", None, shortfall)


def check_farkas(problem: Problem, certificate: FarkasCertificate) -> None:
    """bound(farkas) > 0, with no objective."""
    farkas = multipliers(problem, certificate.farkas, [ZERO] * len(problem.columns))
    proved = bound(problem, farkas, 1)
    if proved <= 0:
        raise Rejection("the Farkas bound falls short of being positive", None, -proved)


def check_crossed(problem: Problem, certificate: CrossedCertificate) -> None:
    """The lower side of the named row or column exceeds its upper side."""
    item: Row | Column
    if certificate.kind == "row":
        item = problem.rows[_position(problem.row_index, "row", certificate.name)]
    else:
        item = problem.columns[_position(problem.column_index, "column", certificate.name)]
    if item.lower is None or item.upper is None:
        raise Rejection("its sides do not cross: one is infinite", _name(item))
    if item.lower <= item.upper:
        raise Rejection("its sides do not cross", _name(item), item.upper - item.lower)


def check_unbounded(problem: Problem, certificate: UnboundedCertificate) -> None:
    """The point is feasible, no side stops the ray, and the ray improves the objective.

    A rational ray has whole multiples, so this proves an integer program unbounded as well.
    """
    feasible_point(problem, certificate.primal, certificate.relaxed)
    ray = activities(problem, certificate.ray)
    for item, move in _each(problem, ray):
        if move < 0 and item.lower is not None:
            raise Rejection("the ray runs into its lower side", _name(item), _true(-move, ray))
        if move > 0 and item.upper is not None:
            raise Rejection("the ray runs into its upper side", _name(item), _true(move, ray))
    loss = problem.sense * cost(problem, ray)
    if loss >= 0:
        raise Rejection("the ray fails to improve the objective", None, loss)


def check_feasible(problem: Problem, certificate: FeasibleCertificate) -> None:
    """The point is feasible."""
    feasible_point(problem, certificate.primal, certificate.relaxed)


def feasible_point(problem: Problem, primal: Values, relaxed: bool) -> Scaled:
    """x and Ax, once they are seen to respect every side and, unless `relaxed`, integrality."""
    point = activities(problem, primal)
    for item, value in _each(problem, point):
        if item.lower is not None and value < item.lower * point.scale:
            amount = item.lower - _true(value, point)
            raise Rejection("the point is below its lower side", _name(item), amount)
        if item.upper is not None and value > item.upper * point.scale:
            amount = _true(value, point) - item.upper
            raise Rejection("the point is above its upper side", _name(item), amount)
    for column, value in zip(problem.columns, point.columns, strict=True):
        if column.integer and not relaxed and (part := value % point.scale):
            raise Rejection("the point is above a whole number", _name(column), _true(part, point))
    return point


def activities(problem: Problem, values: Values) -> Scaled:
    """x and the row activities Ax. A row's entries of x are fetched together, for the cache."""
    x, scale = _by_position(values, problem.column_index, "column")
    ax = [_dot(row.values, [*map(x.__getitem__, row.indices)]) for row in problem.rows]
    return Scaled(x, ax, scale)


def cost(problem: Problem, x: Scaled) -> Rational:
    """c·x."""
    return _true(_dot([column.cost for column in problem.columns], x.columns), x)


def _dot(coefficients: Sequence[Rational], x: Sequence[Number]) -> Number:
    """Σ coefficients[k]·x[k], without the terms in which x is zero."""
    total: Number = sum(map(mul, compress(coefficients, x), compress(x, x)))
    return total


def multipliers(problem: Problem, values: Values, costs: Sequence[Rational]) -> Scaled:
    """The reduced costs z = c − Aᵀy, and the duals y."""
    y, scale = _by_position(values, problem.row_index, "row")
    z = [c * scale for c in costs]
    for row, multiplier in zip(problem.rows, y, strict=True):
        if multiplier:
            for j, coefficient in row.terms:
                z[j] -= coefficient * multiplier
    return Scaled(z, y, scale)


def bound(problem: Problem, duals: Scaled, sense: int) -> Rational:
    """The dual objective bound(y), without the constant c0."""
    total = ZERO
    for item, multiplier in _each(problem, duals):
        if multiplier:
            which, side = ("lower", item.lower) if sense * multiplier > 0 else ("upper", item.upper)
            if side is None:
                condition = f"it has no {which} side, so its multiplier has the wrong sign"
                raise Rejection(condition, _name(item), abs(_true(multiplier, duals)))
            if side:
                total += multiplier * side
    return _true(total, duals)


def _by_position(
    values: Values, index: Mapping[str, int], kind: str
) -> tuple[list[Number], Integer]:
    vector = Vector.of(values)
    entries: list[Number] = [Integer(0)] * len(index)
    for name, entry in vector.entries.items():
        entries[_position(index, kind, name)] = entry
    return entries, vector.denominator


def _position(index: Mapping[str, int], kind: str, name: str) -> int:
    if name not in index:
        raise Rejection(f"the model has no such {kind}", f"{kind} {name}")
    return index[name]


def _each(problem: Problem, numbers: Scaled) -> Iterator[tuple[Row | Column, Number]]:
    yield from zip(problem.columns, numbers.columns, strict=True)
    yield from zip(problem.rows, numbers.rows, strict=True)


def _true(value: Number, source: Scaled) -> Rational:
    return Rational(value) / source.scale


def _sides(item: Row | Column) -> tuple[Rational | None, Rational | None]:
    return item.lower, item.upper


def _name(item: Row | Column) -> str:
    return f"{'row' if isinstance(item, Row) else 'column'} {item.name}"
