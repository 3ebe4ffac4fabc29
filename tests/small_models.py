"""Small degenerate problems, and their answers by brute force."""

from fractions import Fraction
from itertools import combinations

from certificates import Column, Problem, Row


def random_sides(rng):
    low = rng.choice([0, 0, 0, -1, 1])
    return rng.choice(
        [(low, None)] * 3 + [(None, low), (low, low + 1), (low, low + 2), (low, low), (None, None)]
    )


def random_problem(rng, most_rows=4, most_columns=4):
    """Few distinct numbers, so that ties are everywhere. Every kind of row and bound occurs."""
    width = rng.randint(0, most_columns)
    columns = [
        Column(f"x{j}", rng.choice([-2, -1, 0, 0, 1, 2]), *random_sides(rng)) for j in range(width)
    ]
    rows = []
    for i in range(rng.randint(0, most_rows)):
        terms = {j: rng.choice([-2, -1, 0, 0, 1, 1, Fraction(1, 2)]) for j in range(width)}
        if rows and rng.random() < 0.15:
            terms = dict(rng.choice(rows).terms)
        rows.append(Row.of(f"r{i}", terms, *random_sides(rng)))
    return Problem(columns, rows, maximize=rng.random() < 0.5, constant=rng.choice([0, 3]))


def fraction(value):
    return Fraction(int(value.numerator), int(value.denominator))


def solve_square(equations):
    """Gauss–Jordan on rows [a..., b]; None if singular."""
    rows = [list(map(fraction, row)) for row in equations]
    for k in range(len(rows)):
        pivot = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if pivot is None:
            return None
        rows[k], rows[pivot] = rows[pivot], rows[k]
        rows[k] = [value / rows[k][k] for value in rows[k]]
        for i, row in enumerate(rows):
            if i != k and row[k]:
                rows[i] = [a - row[k] * b for a, b in zip(row, rows[k], strict=True)]
    return [row[-1] for row in rows]


def brute_force(problem):
    """The status and optimum, from every basis of the problem within two large boxes."""
    near, far = (_best_vertex(problem, box) for box in (10**6, 10**7))
    if near is None:
        return "infeasible", None
    return ("optimal", near) if near == far else ("unbounded", None)


def _best_vertex(problem, box):
    width = len(problem.columns)
    ranges = [
        (
            [int(k == j) for k in range(width)],
            -box if c.lower is None else c.lower,
            box if c.upper is None else c.upper,
        )
        for j, c in enumerate(problem.columns)
    ]
    ranges += [
        ([dict(r.terms).get(j, 0) for j in range(width)], r.lower, r.upper) for r in problem.rows
    ]
    planes = {(*a, side) for a, *sides in ranges for side in sides if side is not None}
    values = []
    for chosen in combinations(planes, width):
        x = solve_square(chosen)
        if x is not None and all(_within(_dot(a, x), low, up) for a, low, up in ranges):
            values.append(_dot([c.cost for c in problem.columns], x) + problem.constant)
    return (max if problem.maximize else min)(values, default=None)


def _dot(a, x):
    return sum(p * q for p, q in zip(a, x, strict=True))


def _within(value, lower, upper):
    return (lower is None or value >= lower) and (upper is None or value <= upper)
