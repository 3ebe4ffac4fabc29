"""Dense, ill-conditioned LPs whose columns are the coefficients of a polynomial or its transform.

Each is a minimum with no constant, in columns `x0`, `x1`, … and rows `r0`, `r1`, …. Where a
condition should hold on an interval, it is imposed on a grid, so the optimum only approximates
the bound of the theorem. The orthogonal polynomials come from their three-term recurrences.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import comb, lcm

from certificates import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Rational

#: The coefficient of every column, the lower side and the upper side.
Constraint = tuple[Sequence[Rational], Rational | None, Rational | None]

#: The order α = n/2 − 1 of the Laguerre polynomials, in dimension n = 8.
_ALPHA = 3
#: Just above 2πr² for the shortest vectors of the lattice E8, which have r² = 2.
_SIGN_CHANGE = Rational(63, 5)


def delsarte(length: int, distance: int) -> Problem:
    """Delsarte's bound: a binary code has at most 1 − optimum words.

    The columns are the distance distribution A_i ≥ 0, for i from `distance` to n = `length`.
    With the Krawtchouk polynomials K_k, minimise −ΣA_i subject to ΣK_k(i)·A_i ≥ −C(n, k), for
    k = 1, …, n.
    """
    columns = [_krawtchouk(length, i) for i in range(distance, length + 1)]
    rows = [
        ([column[k] for column in columns], -Rational(comb(length, k)), None)
        for k in range(1, length + 1)
    ]
    return _problem([-ONE] * len(columns), rows)


def minimax(degree: int, steps: int) -> Problem:
    """The least uniform error of a polynomial for |x|, on [−1, 1] cut into equal `steps`.

    The columns are the free coefficients of 1, x, x², …, and then the error e ≥ 0. Each point
    gives the rows p(x) + e ≥ |x| and p(x) − e ≤ |x|.
    """
    rows: list[Constraint] = []
    for step in range(steps + 1):
        x = Rational(2 * step, steps) - 1
        powers = [x**k for k in range(degree + 1)]
        rows += [([*powers, ONE], abs(x), None), ([*powers, -ONE], None, abs(x))]
    return _problem([ZERO] * (degree + 1) + [ONE], rows, free=degree + 1)


def cohn_elkies(degree: int, points: int) -> Problem:
    """Cohn and Elkies's bound on sphere packings in dimension 8. The lattice E8 puts it near 1.

    With u = 2π|x|², the radial functions L_k(u)·exp(−u/2) of the Laguerre polynomials of order 3
    are eigenfunctions of the Fourier transform, with eigenvalues (−1)^k. The columns are the free
    coefficients of f in this basis. Minimise f(0) subject to f̂(0) = 1, and to f̂(u) ≥ 0 and
    f(u + 12.6) ≤ 0 at u = 5·degree·t², for t = 1/points, 2/points, …, 1. Rows are scaled to
    integers.
    """

    def transformed(values: Sequence[Rational]) -> list[Rational]:
        return [-value if k % 2 else value for k, value in enumerate(values)]

    at_origin = _laguerre(degree, ZERO)
    rows: list[Constraint] = [(transformed(at_origin), ONE, ONE)]
    for point in range(1, points + 1):
        u = 5 * degree * Rational(point, points) ** 2
        rows.append((transformed(_integral(_laguerre(degree, u))), ZERO, None))
        rows.append((_integral(_laguerre(degree, u + _SIGN_CHANGE)), None, ZERO))
    return _problem(at_origin, rows, free=degree + 1)


def kissing(dimension: int, degree: int, steps: int) -> Problem:
    """The linear programming bound on the kissing number, which is 1 + optimum.

    The columns are the coefficients f_k ≥ 0 of the Gegenbauer polynomials G_1, …, G_degree, with
    G_k(1) = 1. Minimise Σf_k subject to Σf_k·G_k(t) ≤ −1, on [−1, 1/2] cut into equal `steps`.
    Rows are scaled to integers.
    """
    rows = []
    for step in range(steps + 1):
        t = Rational(3 * step, 2 * steps) - 1
        constant, *values = _integral(_gegenbauer(dimension, degree, t))
        rows.append((values, None, -constant))
    return _problem([ONE] * degree, rows)


def _krawtchouk(n: int, i: int) -> list[Rational]:
    values = [ONE, Rational(n - 2 * i)]
    for k in range(1, n):
        values.append(((n - 2 * i) * values[k] - (n - k + 1) * values[k - 1]) / (k + 1))
    return values


def _laguerre(degree: int, u: Rational) -> list[Rational]:
    values = [ONE, 1 + _ALPHA - u]
    for k in range(1, degree):
        following = (2 * k + 1 + _ALPHA - u) * values[k] - (k + _ALPHA) * values[k - 1]
        values.append(following / (k + 1))
    return values[: degree + 1]


def _gegenbauer(n: int, degree: int, t: Rational) -> list[Rational]:
    values = [ONE, t]
    for k in range(1, degree):
        values.append(((2 * k + n - 2) * t * values[k] - k * values[k - 1]) / (k + n - 2))
    return values[: degree + 1]


def _integral(values: Sequence[Rational]) -> list[Rational]:
    """The values times their least common denominator."""
    scale = lcm(*(int(value.denominator) for value in values))
    return [value * scale for value in values]


def _problem(costs: Sequence[Rational], rows: Iterable[Constraint], free: int = 0) -> Problem:
    """The first `free` columns have no bounds, and the others are nonnegative."""
    return Problem(
        [Column(f"x{j}", cost, None if j < free else ZERO) for j, cost in enumerate(costs)],
        [Row.of(f"r{i}", dict(enumerate(a)), low, high) for i, (a, low, high) in enumerate(rows)],
    )
