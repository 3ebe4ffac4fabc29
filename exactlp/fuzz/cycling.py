"""New models on which the simplex method cycles or stalls.

All are  maximise c·x  subject to  Ax ≤ b, x ≥ 0  with b ≥ 0, so the slacks are a feasible basis.

The core is a tableau that two pivots turn into itself with its columns moved on by two, as in the
examples of Hall and McKinnon. Take a 2 × 2 matrix M with M² + M + I = 0, so that M³ = I:

    rows  [M  M²  I] = 0        gains  [a  a(M + I)  0]

Pivoting on the diagonal of M gives [I  M  M²] and [0  a  a(M + I)], and six pivots close the cycle.
With M = [[p, q], [−(1 + p + p²)/q, −1 − p]] and a = (p, θq), both pivots are legal when p > 0 and
(θ − 1)·q > 0. The parameters then decide which rules choose them.
"""

from __future__ import annotations

import math
from dataclasses import replace
from random import Random
from typing import Literal

from certificates.problem import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Rational

from ..modeling.forms import fresh
from .case import Case
from .planting import Matrix, dot, random_matrix

Tie = Literal["lowest-index", "largest-pivot"]

_TWO = Rational(2)


def dantzig_cycle(rng: Random, *, leaving_tie: Tie = "lowest-index") -> Case:
    """A model on which Dantzig's rule cycles, if it settles ties in the ratio test in this way.

    With t = 1 + p + p², the wanted column has the largest gain at both pivots when

        q < 0,   p²/t < θ < 1,   (1 − θ)·|q| > (1 + p)² − θt,   and then the top row must leave, or
        q > 0,   θ > (2 + p)/(1 + p),   θq < p,   and then with q < 1 the largest pivot must.
    """
    p = Rational(rng.randint(1, 12), 4)
    t = 1 + p + p * p
    if leaving_tie == "lowest-index":
        theta = Rational(rng.randint(int(16 * p * p / t) + 1, 15), 16)
        q = -ONE
        while (1 - theta) * -q <= (1 + p) ** 2 - theta * t:
            q *= 2
        q *= rng.choice((1, 1, 2, 4))
    else:
        theta, q = Rational(rng.randint(8, 16), 4), 1 / _TWO
        while theta * q >= p:
            q /= 2
    return Case(_rotating(p, q, theta), None, ("cycling",))


def rotating(rng: Random, *, third_row: bool = False) -> Case:
    """A model with a cycle of legal pivots, aimed at no rule in particular."""
    p, sign = Rational(rng.randint(1, 16), 8), rng.choice((-1, 1))
    theta = 1 + Rational(rng.randint(1, 15), 16) * (-1 if sign < 0 else 4)
    loose = [ZERO, -(_TWO ** rng.randint(2, 6))] if third_row else None
    return Case(_rotating(p, sign * _TWO ** rng.randint(-4, 4), theta, loose), None, ("rotating",))


def _rotating(
    p: Rational, q: Rational, theta: Rational, w: list[Rational] | None = None
) -> Problem:
    """A third row [w  w(M + I)  0] ≤ 1 turns as the gains do. It changes the lengths of edges."""
    r = -(1 + p + p * p) / q

    def turning(a: list[Rational]) -> list[Rational]:
        return [*a, dot(a, [1 + p, r]), dot(a, [q, -p])]

    A = [[p, q, -1 - p, -q], [r, -1 - p, -r, p], *([turning(w)] if w else [])]
    return _canonical(turning([p, theta * q]), A, [ZERO, ZERO, ONE][: len(A)])


def with_own_slacks(rng: Random, case: Case) -> Case:
    """A copy of each slack becomes a column, and the slack itself gets a price that keeps it out.

    The cycle then runs through columns alone, which can be put in any order. That matters to rules
    that go by the index, since slacks always come last.
    """
    problem = case.problem
    width, gains = len(problem.columns), [column.cost for column in problem.columns]
    price = _TWO ** rng.randint(1, 6) * math.ceil(max(map(abs, gains)))
    A = [
        [dict(row.terms).get(j, ZERO) for j in range(width)]
        + [Rational(row is other) for other in problem.rows]
        for row in problem.rows
    ]
    gains += [ZERO] * len(A)
    gains = [gain + price * sum(row[j] for row in A) for j, gain in enumerate(gains)]
    return case.changed("own slacks", _canonical(gains, A, [ZERO] * len(A)), None)


def cone(rng: Random, rows: int, columns: int) -> Case:
    """Nearly every row passes through the origin, so that nearly every pivot is degenerate."""
    gains = [Rational(rng.randint(-2, 6)) for _ in range(columns)]
    sides = [Rational(rng.random() < 0.1) for _ in range(rows)]
    return Case(_canonical(gains, random_matrix(rng, rows, columns), sides), None, ("cone",))


def _canonical(gains: list[Rational], A: Matrix, sides: list[Rational]) -> Problem:
    return Problem(
        [Column(f"x{j + 1}", gain) for j, gain in enumerate(gains)],
        [Row.of(f"r{i + 1}", dict(enumerate(A[i])), None, side) for i, side in enumerate(sides)],
        maximize=True,
    )


# Changes that keep a cycle of Dantzig's rule at the origin, whatever the ties.


def add_loose_row(rng: Random, case: Case) -> Case:
    """A row with a positive side never wins a ratio test whose least ratio is zero."""
    problem, least = case.problem, rng.choice((1, 0, -3))
    terms = {j: Rational(rng.randint(least, 4)) for j in range(len(problem.columns))}
    name = fresh(f"r{len(problem.rows) + 1}", {*problem.row_index})
    row = Row.of(name, terms, None, Rational(rng.randint(1, 5)))
    return case.changed("loose row", replace(problem, rows=(*problem.rows, row)), None)


def add_weak_column(rng: Random, case: Case) -> Case:
    """Half the mean of two columns, at a worse price, never has the largest positive gain."""
    problem = case.problem
    width = len(problem.columns)
    pair = rng.sample(range(width), 2)
    gain = sum((problem.columns[j].cost for j in pair), ZERO) / 4 - rng.randint(0, 2)
    rows = [
        row._replace(
            indices=(*row.indices, width),
            values=(*row.values, sum((a for j, a in row.terms if j in pair), ZERO) / 4),
        )
        for row in problem.rows
    ]
    column = Column(fresh(f"x{width + 1}", {*problem.column_index}), gain)
    widened = replace(problem, columns=(*problem.columns, column), rows=tuple(rows))
    return case.changed("weak column", widened, None)


def multiply_gains(rng: Random, case: Case) -> Case:
    """A positive multiple of the objective ranks the columns as before."""
    factor = rng.choice((2, 3, 4, 5, 8, 16))
    columns = tuple(column._replace(cost=factor * column.cost) for column in case.problem.columns)
    return case.changed("multiplied gains", replace(case.problem, columns=columns), None)


KEEPING_A_CYCLE = (add_loose_row, add_weak_column, multiply_gains)
