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
from .draft import Draft, Style, is_bounded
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
    width, style = rng.randint(2 * size, 5 * size), Style.draw(rng, integer=integer)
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
    scale = min(rng.randint(size + 4, 3 * size + 4), _MOST_INTEGERS)
    if model.chance(0.7):
        structure(model, scale)
        return _with_annex(model, size, structure.__name__)
    structure(model, max(4, scale // 2))
    _mirror(model)
    return Case(model.problem(), None, ("applied", _words(structure.__name__), "mirrored"))


def _mirror(model: Draft) -> None:
    """Add a second copy of the model, and a row that limits what the two use together."""
    width, shared = len(model.columns), model.some(model.rng.randint(2, 6), is_bounded)
    weights = model.weights(shared, 1, 9)
    most = sum(a * (model.columns[j].upper or ZERO) for j, a in weights.items())
    _append(model, model)
    model.row(weights | {width + j: a for j, a in weights.items()}, None, most + 1)


def _append(model: Draft, other: Draft) -> None:
    """Add the columns and rows of another draft, or a copy of the model's own."""
    offset = len(model.columns)
    model.rows += [r._replace(indices=tuple(offset + j for j in r.indices)) for r in other.rows]
    model.columns, model.point = model.columns + other.columns, model.point + other.point


def _words(name: str) -> str:
    return name.strip("_").replace("_", " ")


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
    _append(model, annex)
    for j in annex.some(rng.randint(1, 1 + width // 2)) if height else ():
        model.extend(rng.randrange(height), {offset + j: annex.entry(3)})
    return Case(model.problem(), None, ("", _words(structure), *made))


def stalling(rng: Random, size: int) -> Case:
    """Draw an LP that takes hundreds of pivots, most of them degenerate. Its optimum is planted."""
    height = min(rng.randint(16 * size, 40 * size), _MOST_ROWS)
    if rng.random() < 0.2:
        return planting.assignment(rng, isqrt(2 * height))
    model = Draft(rng, Style(largest_entry=rng.choice((1, 1, 2, 9))))
    positive, tight = rng.choice((0, 0.02, 0.1, 0.3)), rng.choice((0.9, 1))
    for _ in range(height * rng.randint(3, 6) // 4):
        model.add(Column(""), Rational(rng.randint(1, 3) * model.chance(positive)))
    duals, priced = [], rng.choice((0.2, 0.5, 0.8))
    for _ in range(height):
        terms = model.entries(model.some(rng.randint(4, 12)))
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
