"""Generate models that reach a solver's presolve, cuts and branching, or that make it stall.

Each case draws its own style of numbers and its own few `patterns`. A fault that needs many of one
pattern, or the absence of another, would hardly ever show if all cases had the same mix.
"""

from __future__ import annotations

from dataclasses import replace
from math import isqrt
from random import Random

from certificates.problem import Column
from certificates.rationals import ZERO, Rational

from . import planting, structured
from .case import Case
from .draft import Draft, Style
from .patterns import PATTERNS, general_row

#: About so many integer columns still let the exact solver find the truth in a moment.
_MOST_INTEGERS = 40
_MOST_ROWS = 600


def add_patterns(model: Draft, count: int) -> tuple[str, ...]:
    """Add so many patterns, of a few kinds, and return the names of those that were used."""
    rng = model.rng
    names = rng.choices(rng.sample(list(PATTERNS), rng.choice((2, 4, 8, 14))), k=count)
    for name in names:
        PATTERNS[name](model)
    return tuple(dict.fromkeys(names))


def presolve(rng: Random, size: int, *, integer: bool) -> Case:
    """Draw a model that is made of patterns, around a feasible point."""
    width, style = rng.randint(size + 2, 4 * size), Style.draw(rng, integer=integer)
    model = Draft(rng, replace(style, integer=min(style.integer, _MOST_INTEGERS / width)))
    model.fresh(integer=integer)
    for _ in range(width - 1):
        model.fresh()
    for _ in range(width * rng.choice((0, 1, 2, 2)) // 5):
        general_row(model)
    made = add_patterns(model, width * rng.choice((3, 4, 6, 8)) // 4)
    return Case(model.problem(), None, ("presolve", *made))


def applied(rng: Random, size: int) -> Case:
    """Draw the structure of an application, with patterns in side columns that are tied to it."""
    model, structure = Draft(rng), rng.choice(structured.ALL_STRUCTURES)
    structure(model, min(rng.randint(size + 4, 3 * size + 4), _MOST_INTEGERS))
    return _with_annex(model, size, structure.__name__)


def branching(rng: Random, size: int) -> Case:
    """Draw a small core that neither presolve nor cuts can close, and an annex."""
    model = Draft(rng)
    structure = rng.choice((structured.market_split, structured.dense_knapsacks))
    structure(model, rng.randint(9, 10 + min(size // 8, 4)))
    return _with_annex(model, size, structure.__name__)


def _with_annex(model: Draft, size: int, structure: str) -> Case:
    """Add a model of patterns, whose columns also help or hinder in a few of the core's rows.

    We know no point of the core. But the annex has one, at which the core's rows are as they were.
    """
    rng, style = model.rng, Style.draw(model.rng, integer=True)
    width = rng.randint(2, max(2, size // 2))
    annex = Draft(rng, replace(style, integer=min(style.integer, 3 / width), open_ended=0))
    for _ in range(width):
        annex.fresh()
    made = add_patterns(annex, rng.randint(width // 2 + 1, width + 1))
    height, offset = len(model.rows), len(model.columns)
    for column, value in zip(annex.columns, annex.point, strict=True):
        model.add(column, value)
    model.rows += [
        row._replace(indices=tuple(offset + j for j in row.indices)) for row in annex.rows
    ]
    for j in annex.some(rng.randint(1, 1 + width // 2)) if height else ():
        model.extend(rng.randrange(height), {offset + j: annex.entry(3)})
    return Case(model.problem(), None, ("", structure.strip("_").replace("_", " "), *made))


def stalling(rng: Random, size: int) -> Case:
    """Draw an LP that takes hundreds of pivots, most of them degenerate. Its optimum is planted."""
    height = min(rng.randint(8 * size, 24 * size), _MOST_ROWS)
    if rng.random() < 0.2:
        return planting.assignment(rng, isqrt(2 * height))
    model = Draft(rng, Style(largest_entry=rng.choice((1, 1, 2, 9))))
    positive, tight = rng.choice((0.02, 0.1, 0.3)), rng.choice((0.8, 1))
    for _ in range(height * rng.randint(3, 6) // 4):
        model.add(Column(""), Rational(rng.randint(1, 3) * model.chance(positive)))
    duals, priced = [], rng.choice((0.2, 0.5, 0.8))
    for _ in range(height):
        terms = model.entries(model.some(rng.randint(3, 9)))
        value, is_tight = model.activity(terms), model.chance(tight)
        model.row(terms, value - (not is_tight), value if is_tight and model.chance(0.1) else None)
        duals.append(Rational(rng.randint(1, 3) * (is_tight and model.chance(priced))))
    costs = [ZERO if value else Rational(rng.choice((0, 0, 1, 2))) for value in model.point]
    for row, dual in zip(model.rows, duals, strict=True):
        for j, a in row.terms:
            costs[j] += dual * a
    model.columns = [Column("", cost) for cost in costs]
    problem = model.problem()
    return Case(problem, planting.optimum_at(problem, model.point, duals), ("stalling",))
