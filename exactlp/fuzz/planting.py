"""Linear programs that are built around their answers.

An optimum is planted as a basis. Choose A with a nonsingular block, a point x, and multipliers y
and z that are zero on the basic rows and columns. Put a side through x wherever a variable is
nonbasic, and set c = Aᵀy + z. Then x and y are complementary, and so optimal. The basis is

    primal degenerate   in each basic variable that sits on a side all the same,
    dual degenerate     in each nonbasic variable whose multiplier is zero.

The other answers come from such a model. A row that asks for more than the optimum makes it
infeasible, and a column that completes an improving ray makes it unbounded.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from random import Random

from certificates import lp_checks
from certificates.claims import FarkasCertificate, OptimalCertificate, UnboundedCertificate
from certificates.errors import InputError
from certificates.problem import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Rational, exact

from ..modeling.forms import fresh
from .case import Case

Matrix = list[list[Rational]]
Sides = tuple[Rational | None, Rational | None]

#: Where a variable stands: on its lower side, between its sides, or on its upper side.
_LOWER, _BETWEEN, _UPPER = 1, 0, -1


def random_matrix(rng: Random, rows: int, columns: int) -> Matrix:
    """Small whole numbers, which tie often."""
    largest, density = rng.choice((1, 2, 3, 9)), rng.choice((0.5, 0.8, 1.0))
    return [
        [
            Rational(rng.randint(-largest, largest)) if rng.random() < density else ZERO
            for _ in range(columns)
        ]
        for _ in range(rows)
    ]


def dot(first: Sequence[Rational], second: Sequence[Rational]) -> Rational:
    """The inner product."""
    return sum([a * b for a, b in zip(first, second, strict=True)], ZERO)


def optimal(
    rng: Random,
    rows: int,
    columns: int,
    *,
    primal_degeneracy: float = 0.0,
    dual_degeneracy: float = 0.0,
    general: bool = True,
    margin: Rational = ONE,
    matrix: Matrix | None = None,
) -> Case:
    """A model with an optimal basis of which these shares are degenerate.

    Without `general`, it has x ≥ 0 and one-sided rows only. About half of the slacks and
    multipliers that are not zero are as small as `margin`.
    """
    if rows < 0 or columns < 1:
        raise InputError(f"cannot plant a model with {rows} rows and {columns} columns")
    if not (0 <= primal_degeneracy <= 1 and 0 <= dual_degeneracy <= 1):
        raise InputError("a degree of degeneracy is a share, from 0 to 1")
    A = random_matrix(rng, rows, columns) if matrix is None else [list(row) for row in matrix]
    rank = rng.randint(min(1, rows), min(rows, columns))
    _make_nonsingular(A, rank)
    # Variables are numbered columns first. The block's columns are basic, and its rows are not.
    basic = [*range(rank), *range(columns + rank, columns + rows)]
    nonbasic = list(range(rank, columns + rank))
    on_side = {*nonbasic, *rng.sample(basic, round(primal_degeneracy * rows))}
    priced = {*nonbasic} - {*rng.sample(nonbasic, round(dual_degeneracy * columns))}

    def amount() -> Rational:
        return rng.randint(1, 4) * rng.choice((ONE, exact(margin)))

    places = [
        (rng.choice((_LOWER, _UPPER)) if general or k >= columns else _LOWER) * (k in on_side)
        for k in range(columns + rows)
    ]
    x = [ZERO if place else amount() for place in places[:columns]]
    if general:
        x = [value + rng.choice((0, 0, 0, -3, -1, 2)) for value in x]
    values = x + [dot(row, x) for row in A]
    sides = [
        _sides(rng, value, place, amount(), general) if general or k >= columns else (ZERO, None)
        for k, (value, place) in enumerate(zip(values, places, strict=True))
    ]
    sense = rng.choice((1, -1))
    prices = [sense * place * amount() * (k in priced) for k, place in enumerate(places)]
    y = prices[columns:]
    costs = [prices[j] + dot([row[j] for row in A], y) for j in range(columns)]
    problem = Problem(
        [Column(f"x{j + 1}", costs[j], *sides[j]) for j in range(columns)],
        [Row.of(f"r{i + 1}", dict(enumerate(A[i])), *sides[columns + i]) for i in range(rows)],
        maximize=sense < 0,
        constant=Rational(rng.choice((0, 0, 0, 5, -2)) if general else 0),
    )
    return Case(problem, optimum_at(problem, x, y), ("optimal",))


def optimum_at(
    problem: Problem, x: Sequence[Rational], y: Sequence[Rational]
) -> OptimalCertificate:
    """The claim that x and y, by position, are optimal."""
    return OptimalCertificate(
        objective=dot([column.cost for column in problem.columns], x) + problem.constant,
        primal=dict(zip(problem.column_index, x, strict=True)),
        dual=dict(zip(problem.row_index, y, strict=True)),
    )


def _make_nonsingular(A: Matrix, rank: int) -> None:
    """Eliminate in the leading block, and add 1 to each diagonal entry whose pivot is zero."""
    block = [row[:rank] for row in A[:rank]]
    for k in range(rank):
        if not block[k][k]:
            A[k][k] += 1
            block[k][k] += 1
        for i in range(k + 1, rank):
            factor = block[i][k] / block[k][k]
            block[i] = [a - factor * b for a, b in zip(block[i], block[k], strict=True)]


def _sides(rng: Random, value: Rational, place: int, room: Rational, general: bool) -> Sides:
    """Sides around a value. In general there may be two or none, and the two may coincide."""
    kind = rng.choice(("one", "one", "one", "two", "other")) if general else "one"
    if kind == "other":
        return (value, value) if place else (None, None)
    direction = place or rng.choice((_LOWER, _UPPER))
    near = value if place else value - direction * room
    far = value + direction * rng.randint(1, 4) if kind == "two" else None
    return (near, far) if direction == _LOWER else (far, near)


def as_equations(case: Case) -> Case:
    """Each row becomes an equation through the planted optimum, which stays one."""
    problem, proof = case.problem, case.planted
    if not isinstance(proof, OptimalCertificate):
        raise InputError("this needs a case with a planted optimum")
    point = lp_checks.activities(problem, proof.primal)
    sides = [Rational(value) / point.scale for value in point.rows]
    rows = [row._replace(lower=b, upper=b) for row, b in zip(problem.rows, sides, strict=True)]
    return Case(replace(problem, rows=tuple(rows)), proof, case.history)


def beyond_optimum(rng: Random, case: Case, *, gap: Rational = ONE) -> Case:
    """Infeasible: a new row asks for `gap` more than the optimum. The objective is drawn anew."""
    problem, proof = case.problem, case.planted
    if not isinstance(proof, OptimalCertificate) or gap <= 0:
        raise InputError("this needs a case with a planted optimum, and a positive gap")
    sense, name = problem.sense, fresh(f"r{len(problem.rows) + 1}", {*problem.row_index})
    terms = {j: -sense * column.cost for j, column in enumerate(problem.columns)}
    row = Row.of(name, terms, gap - sense * (exact(proof.objective) - problem.constant))
    columns = [column._replace(cost=Rational(rng.randint(-3, 3))) for column in problem.columns]
    farkas = {key: sense * y for key, y in proof.dual.items()} | {name: ONE}
    return Case(
        replace(problem, columns=tuple(columns), rows=(*problem.rows, row)),
        FarkasCertificate(farkas=farkas),
        ("infeasible",),
    )


def inconsistent(rng: Random, case: Case, *, gap: Rational = ONE) -> Case:
    """Infeasible: a new equation is a sum of the others, but for `gap` in its side."""
    problem = case.problem
    weights = {
        row: Rational(rng.choice((1, 1, -1, 2)))
        for row in problem.rows
        if row.lower is not None and row.lower == row.upper
    }
    terms: dict[int, Rational] = {}
    for row, weight in weights.items():
        for j, a in row.terms:
            terms[j] = terms.get(j, ZERO) + weight * a
    side = gap + sum((weight * (row.lower or ZERO) for row, weight in weights.items()), ZERO)
    new = Row.of(fresh(f"r{len(problem.rows) + 1}", {*problem.row_index}), terms, side, side)
    farkas = {row.name: -weight / gap for row, weight in weights.items()} | {new.name: 1 / gap}
    longer = replace(problem, rows=(*problem.rows, new))
    return Case(longer, FarkasCertificate(farkas=farkas), ("inconsistent",))


def with_ray(rng: Random, case: Case, *, gain: Rational = ONE) -> Case:
    """A new column completes a ray, along which the objective improves by `gain` a step.

    A model with an optimum becomes unbounded. An infeasible one stays so, and its dual becomes
    infeasible too: the ray keeps clear of the rows and columns in the contradiction.
    """
    problem, proof = case.problem, case.planted
    if gain <= 0:
        raise InputError("the gain along a ray must be positive")
    if isinstance(proof, OptimalCertificate):
        widened, ray = _completed(rng, problem, exact(gain), ())
        return Case(widened, UnboundedCertificate(primal=proof.primal, ray=ray), ("unbounded",))
    if not isinstance(proof, FarkasCertificate):
        raise InputError("this needs a case with a planted optimum or contradiction")
    used = lp_checks.multipliers(problem, proof.farkas, [ZERO] * len(problem.columns))
    still = [k for k, multiplier in enumerate([*used.columns, *used.rows]) if multiplier]
    return Case(_completed(rng, problem, exact(gain), still)[0], proof, ("both-infeasible",))


def _completed(
    rng: Random, problem: Problem, gain: Rational, still: Collection[int]
) -> tuple[Problem, Mapping[str, Rational]]:
    """Choose how each column and row moves. The new column, which moves by 1, makes it so."""
    items: list[Column | Row] = [*problem.columns, *problem.rows]
    moves = [
        ZERO if k in still else Rational(rng.randint(-2 * (i.lower is None), 2 * (i.upper is None)))
        for k, i in enumerate(items)
    ]
    width = len(problem.columns)
    rows = []
    for row, move in zip(problem.rows, moves[width:], strict=True):
        entry = move - sum(a * moves[j] for j, a in row.terms)
        rows.append(row._replace(indices=(*row.indices, width), values=(*row.values, entry)))
    cost = -problem.sense * gain - dot([column.cost for column in problem.columns], moves[:width])
    new = Column(fresh(f"x{width + 1}", {*problem.column_index}), cost)
    widened = replace(problem, columns=(*problem.columns, new), rows=tuple(rows))
    return widened, dict(zip(widened.column_index, [*moves[:width], ONE], strict=True))
