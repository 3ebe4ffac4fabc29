"""Metamorphic changes: each turns a case into another, and carries its certificate along.

    permute, rename, scale, shift, add_implied_row,
    add_dependent_row, duplicate_row, duplicate_column    the same status and optimum
    negate_objective                                      the same status; the optimum changes sign
    dualise                                               the same optimum; an unbounded model
                                                          becomes infeasible, and an infeasible one
                                                          unbounded or infeasible

All but `dualise` hold for integer programs too.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import Any, TypeVar

from certificates import lp_checks
from certificates.claims import (
    Certificate,
    FarkasCertificate,
    OptimalCertificate,
    UnboundedCertificate,
)
from certificates.errors import InputError
from certificates.problem import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Rational, exact

from ..modeling.forms import dual_form, fresh
from .case import Case

Change = Callable[[Random, Case], Case]
Values = Mapping[str, Rational]
Item = TypeVar("Item", Row, Column)

_MILD = tuple(Rational(k, 2) for k in (2, 2, 4, 1, -2, -4))


def _carried(proof: Certificate | None, **maps: Callable[[Any], object]) -> Certificate | None:
    """A certificate with each of these fields, if it has it, mapped. Other kinds are dropped."""
    if not isinstance(proof, OptimalCertificate | FarkasCertificate | UnboundedCertificate):
        return None
    new: dict[str, Any] = {k: f(getattr(proof, k)) for k, f in maps.items() if hasattr(proof, k)}
    return replace(proof, **new)


def stretched(item: Item, factor: Rational, offset: Rational = ZERO) -> Item:
    """The sides of factor·item + offset."""
    sides = [None if side is None else factor * side + offset for side in (item.lower, item.upper)]
    return item._replace(lower=sides[factor < 0], upper=sides[factor > 0])


def permute(rng: Random, case: Case) -> Case:
    """Put the rows and the columns in another order. They keep their names."""
    problem = case.problem
    order = rng.sample(range(len(problem.columns)), len(problem.columns))
    place = {old: new for new, old in enumerate(order)}
    rows = [
        row._replace(indices=tuple(place[j] for j in row.indices))
        for row in rng.sample(problem.rows, len(problem.rows))
    ]
    moved = replace(problem, columns=tuple(problem.columns[j] for j in order), rows=tuple(rows))
    return case.changed("permuted", moved, case.planted)


def rename(case: Case) -> Case:
    """Call the columns x1, x2, … and the rows r1, r2, …, by position."""
    problem = case.problem
    columns = {name: f"x{j + 1}" for name, j in problem.column_index.items()}
    rows = {name: f"r{i + 1}" for name, i in problem.row_index.items()}

    def by(names: Mapping[str, str]) -> Callable[[Values], Values]:
        return lambda values: {names[name]: value for name, value in values.items()}

    renamed = replace(
        problem,
        columns=tuple(column._replace(name=columns[column.name]) for column in problem.columns),
        rows=tuple(row._replace(name=rows[row.name]) for row in problem.rows),
    )
    proof = _carried(
        case.planted, primal=by(columns), ray=by(columns), dual=by(rows), farkas=by(rows)
    )
    return Case(renamed, proof, case.history)


def scale(rng: Random, case: Case, *, factors: Sequence[Rational] = _MILD) -> Case:
    """Multiply each row, and each continuous column, by one of these nonzero factors."""
    problem = case.problem
    across = [ONE if c.integer else exact(rng.choice(factors)) for c in problem.columns]
    down = [exact(rng.choice(factors)) for _ in problem.rows]
    columns = [
        stretched(column, 1 / factor)._replace(cost=column.cost * factor)
        for column, factor in zip(problem.columns, across, strict=True)
    ]
    rows = [
        stretched(row, factor)._replace(values=tuple(factor * a * across[j] for j, a in row.terms))
        for row, factor in zip(problem.rows, down, strict=True)
    ]

    def point(values: Values) -> Values:
        return {name: exact(x) / across[problem.column_index[name]] for name, x in values.items()}

    def prices(values: Values) -> Values:
        return {name: exact(y) / down[problem.row_index[name]] for name, y in values.items()}

    proof = _carried(case.planted, primal=point, ray=point, dual=prices, farkas=prices)
    return case.changed("scaled", replace(problem, columns=tuple(columns), rows=tuple(rows)), proof)


def shift(rng: Random, case: Case) -> Case:
    """Move the origin by whole steps."""
    problem = case.problem
    steps = [Rational(rng.choice((0, 0, 1, -1, 3))) for _ in problem.columns]
    pairs = list(zip(problem.columns, steps, strict=True))
    moved = replace(
        problem,
        columns=tuple(stretched(column, ONE, step) for column, step in pairs),
        rows=tuple(
            stretched(row, ONE, sum((a * steps[j] for j, a in row.terms), ZERO))
            for row in problem.rows
        ),
        constant=problem.constant - sum(column.cost * step for column, step in pairs),
    )
    proof = _carried(
        case.planted, primal=lambda x: {c.name: exact(x.get(c.name, 0)) + d for c, d in pairs}
    )
    return case.changed("shifted", moved, proof)


def negate_objective(_: Random, case: Case) -> Case:
    """Maximise −c·x for minimise c·x, or the reverse."""
    proof = _carried(
        case.planted, objective=lambda z: -z, dual=lambda y: {name: -y[name] for name in y}
    )
    return case.changed("negated objective", negated(case.problem), proof)


def negated(problem: Problem) -> Problem:
    """The same goal, stated in the other sense."""
    columns = tuple(column._replace(cost=-column.cost) for column in problem.columns)
    return replace(
        problem, columns=columns, maximize=not problem.maximize, constant=-problem.constant
    )


def add_implied_row(rng: Random, case: Case) -> Case:
    """Add a sum of rows' sides, perhaps loosened."""
    rows = _bounded_rows(case)
    chosen = [
        (row, rng.randint(1, 2) * (-1 if row.lower is None else 1))
        for row in rng.sample(rows, min(len(rows), rng.randint(2, 3)))
    ]
    return _with_sum(case, "implied row", chosen, rng.choice((0, 0, 1)))


def add_dependent_row(rng: Random, case: Case) -> Case:
    """Add a combination of equations, so that their matrix loses rank; else an implied row."""
    equations = [row for row in _bounded_rows(case) if row.lower == row.upper]
    if not equations:
        return add_implied_row(rng, case)
    chosen = [(row, rng.choice((1, -1, 2))) for row in equations]
    return _with_sum(case, "dependent row", chosen, 0)


def duplicate_row(rng: Random, case: Case) -> Case:
    """Add a multiple of a row."""
    if not case.problem.rows:
        return case
    chosen = [(rng.choice(case.problem.rows), rng.choice((1, 1, -1, 2)))]
    return _with_sum(case, "duplicate row", chosen, 0)


def _bounded_rows(case: Case) -> list[Row]:
    return [row for row in case.problem.rows if (row.lower, row.upper) != (None, None)]


def _with_sum(case: Case, how: str, chosen: Sequence[tuple[Row, int]], slack: int) -> Case:
    problem, terms = case.problem, dict[int, Rational]()
    lower: Rational | None = Rational(-slack)
    upper: Rational | None = Rational(slack)
    for row, factor in chosen:
        for j, a in row.terms:
            terms[j] = terms.get(j, ZERO) + factor * a
        part = stretched(row, Rational(factor))
        lower = None if lower is None or part.lower is None else lower + part.lower
        upper = None if upper is None or part.upper is None else upper + part.upper
    new = Row.of(fresh(f"r{len(problem.rows) + 1}", {*problem.row_index}), terms, lower, upper)
    return case.changed(how, replace(problem, rows=(*problem.rows, new)), _carried(case.planted))


def duplicate_column(rng: Random, case: Case) -> Case:
    """Add a copy x ≥ 0 of a column that has no upper bound, at the same price or a worse one."""
    problem, width = case.problem, len(case.problem.columns)
    open_ended = [j for j, column in enumerate(problem.columns) if column.upper is None]
    if not open_ended:
        return case
    j = rng.choice(open_ended)
    copy = problem.columns[j]._replace(
        name=fresh(f"x{width + 1}", {*problem.column_index}),
        cost=problem.columns[j].cost + problem.sense * rng.choice((0, 0, 1)),
        lower=ZERO,
    )
    rows = [
        row._replace(
            indices=(*row.indices, width), values=(*row.values, dict(row.terms).get(j, ZERO))
        )
        for row in problem.rows
    ]
    widened = replace(problem, columns=(*problem.columns, copy), rows=tuple(rows))
    return case.changed("duplicate column", widened, _carried(case.planted))


def dualise(_: Random, case: Case) -> Case:
    """The dual problem. That of a problem with no side but x ≥ 0 has no column, and is skipped."""
    problem, proof = case.problem, case.planted
    if problem.has_integers:
        raise InputError("an integer program has no dual")
    form = dual_form(problem)
    dual = form.problem
    if not dual.columns:
        return case
    if isinstance(proof, UnboundedCertificate):
        farkas = {name: -problem.sense * move for name, move in proof.ray.items()}
        return case.changed("dualised", dual, FarkasCertificate(farkas=farkas))
    if not isinstance(proof, OptimalCertificate):
        return case.changed("dualised", dual, None)
    # Each side has a variable of its own sign, and a bound's variable occurs in one row alone.
    prices = lp_checks.multipliers(problem, proof.dual, [c.cost for c in problem.columns])
    owner = {k: j for j, row in enumerate(dual.rows) for k in row.indices}
    point = {}
    for k, column in enumerate(dual.columns):
        origin = form.column_origins.get(column.name)
        value = prices.rows[problem.row_index[origin.name]] if origin else prices.columns[owner[k]]
        fits = (column.lower is None or value >= 0) and (column.upper is None or value <= 0)
        point[column.name] = Rational(value) / prices.scale if fits else ZERO
    swapped = OptimalCertificate(objective=proof.objective, primal=point, dual=proof.primal)
    return case.changed("dualised", dual, swapped)


CHANGES: Mapping[str, Change] = {
    change.__name__: change
    for change in (
        permute,
        scale,
        shift,
        negate_objective,
        add_implied_row,
        add_dependent_row,
        duplicate_row,
        duplicate_column,
        dualise,
    )
}
