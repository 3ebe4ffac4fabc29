"""Mutate a model that has earned it, or a user's. A mutant's answer is found anew."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from random import Random
from typing import NamedTuple

from certificates.problem import Problem, Row
from certificates.rationals import ONE, ZERO, Rational, exact

from .case import Case
from .draft import Draft, is_bounded
from .edits import flip_sense, map_bounds
from .patterns import PATTERNS, Pattern


class Parent(NamedTuple):
    """A model to mutate, with a point that is feasible or nearly so, and the name to cite it by."""

    name: str
    problem: Problem
    point: tuple[Rational, ...]


def parent_of(name: str, problem: Problem, primal: Mapping[str, object] | None) -> Parent:
    """Round a point to quarters, so that rows through it have short sides, and into the bounds."""
    point = []
    for column in problem.columns:
        steps = 1 if column.integer else 4
        value = Rational(round(exact((primal or {}).get(column.name, 0)) * steps), steps)
        value = value if column.lower is None else max(value, column.lower)
        point.append(value if column.upper is None else min(value, column.upper))
    return Parent(name, problem, tuple(point))


def _changed_costs(model: Draft) -> None:
    for j in model.some(model.rng.randint(1, 4), is_bounded) or model.some(1):
        column = model.columns[j]
        cost = model.rng.choice((-column.cost, 2 * column.cost, ZERO, column.cost + model.cost()))
        model.columns[j] = column._replace(cost=cost)


def _changed_bounds(model: Draft) -> None:
    for j in model.some(model.rng.randint(1, 2)):
        lower, upper = (model.point[j] + sign * model.rng.choice((0, 1, 5)) for sign in (-1, 1))
        sides = model.rng.choice(({"lower": lower}, {"upper": upper}))
        model.columns[j] = model.columns[j]._replace(**sides)  # type: ignore[arg-type]


def _changed_type(model: Draft) -> None:
    """An LP stays one, and so does a MIP."""
    integers = sum(column.integer for column in model.columns)
    for j in model.some(1, is_bounded) if integers else ():
        column = model.columns[j]
        model.columns[j] = column._replace(integer=integers == 1 or not column.integer)


def _changed_entry(model: Draft) -> None:
    if model.rows:
        i = model.rng.randrange(len(model.rows))
        columns = [*model.rows[i].indices, *model.some(1)]
        model.extend(i, {model.rng.choice(columns): model.entry(3)})


def _of_a_row(change: Callable[[Draft, Row], list[Row]]) -> Pattern:
    def mutation(model: Draft) -> None:
        if model.rows:
            i = model.rng.randrange(len(model.rows))
            model.rows[i : i + 1] = change(model, model.rows[i])

    return mutation


def _tightened(model: Draft, row: Row) -> list[Row]:
    value = model.activity(dict(row.terms))
    return [row._replace(lower=value, upper=value)]


MUTATIONS: Mapping[str, Pattern] = {
    "costs": _changed_costs,
    "bounds": _changed_bounds,
    "type": _changed_type,
    "entry": _changed_entry,
    "sides": _of_a_row(lambda model, row: [map_bounds(row, ONE, model.entry(2))]),
    "equation": _of_a_row(_tightened),
    "dropped row": _of_a_row(lambda model, row: []),
}


def mutate(rng: Random, parent: Parent, family: str) -> Case:
    """Make a few changes, of which about half add a pattern."""
    model, made = Draft.of(rng, parent.problem, parent.point), []
    for _ in range(rng.choice((1, 2, 4, 8))):
        choices = rng.choice((MUTATIONS, PATTERNS))
        made.append(rng.choice(list(choices)))
        choices[made[-1]](model)
    problem = flip_sense(model.problem()) if parent.problem.maximize else model.problem()
    return Case(problem, None, (family, f"from {parent.name}", *made))
