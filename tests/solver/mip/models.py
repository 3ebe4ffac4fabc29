"""Small random integer programs, and their answers by enumeration."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import ceil, floor

from certificates import Column, Problem, Row
from tests.small_models import brute_force

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)


def random_problem(rng, continuous=2):
    """Integer columns have bounds, perhaps fractional. The others have every kind of bound."""
    columns = []
    for j in range(rng.randint(1, 4)):
        low = rng.choice([0, 0, 0, -2, 1, -HALF])
        cost = rng.choice([-7, -4, -2, 0, 2, 3, 6, 5 * HALF])
        columns.append(Column(f"i{j}", cost, low, low + rng.choice([1, 1, 2, 3, 7 * HALF]), True))
    for j in range(rng.randint(0, continuous)):
        bounds = rng.choice([(0, None), (0, None), (None, 2), (None, None), (-THIRD, 3)])
        columns.append(Column(f"c{j}", rng.choice([-1, 0, 0, 1, THIRD]), *bounds))
    rng.shuffle(columns)
    centre = [(c.lower or 0) + Fraction(rng.randint(0, 8), 5) for c in columns]
    rows = []
    for i in range(rng.randint(1, 4)):
        values = [rng.choice([-5, -3, -1, 0, 0, 1, 2, 4, 7, 3 * HALF]) for _ in columns]
        side = Fraction(round(2 * sum(a * x for a, x in zip(values, centre, strict=True))), 2)
        sides = [(side - 1, None), (None, side + 1)] * 3 + [(side, side), (side - 2, side + 1)]
        rows.append(Row.of(f"r{i}", dict(enumerate(values)), *rng.choice(sides)))
    return Problem(columns, rows, maximize=rng.random() < 0.5, constant=rng.choice([0, THIRD]))


def enumerate_optimum(problem):
    """The status and optimum, from every choice of the integer columns."""
    integers = {j: c for j, c in enumerate(problem.columns) if c.integer}
    others = [j for j in range(len(problem.columns)) if j not in integers]
    values = []
    for choice in product(*(range(ceil(c.lower), floor(c.upper) + 1) for c in integers.values())):
        fixed = dict(zip(integers, choice, strict=True))
        rest = replace(
            problem,
            columns=[problem.columns[j] for j in others],
            rows=[_without(row, fixed, others) for row in problem.rows],
            constant=problem.constant + sum(integers[j].cost * x for j, x in fixed.items()),
        )
        status, value = brute_force(rest)
        if status == "unbounded":
            return status, None
        values += [value] if status == "optimal" else []
    if not values:
        return "infeasible", None
    return "optimal", (max if problem.maximize else min)(values)


def _without(row, fixed, others):
    used = sum(a * fixed[j] for j, a in row.terms if j in fixed)
    terms = {others.index(j): a for j, a in row.terms if j not in fixed}
    sides = (None if side is None else side - used for side in (row.lower, row.upper))
    return Row.of(row.name, terms, *sides)


def random_unbounded_problem(rng):
    """Free and half-bounded integer columns, under equations and thin strips."""
    width = rng.randint(2, 5)
    columns = [
        Column(f"x{j}", rng.choice([0, 0, 0, 1]), rng.choice([None, None, 0]), None, j != 4)
        for j in range(width)
    ]
    rows = []
    for i in range(rng.randint(1, min(3, width))):
        terms = {j: rng.choice([-6, -4, -3, -2, 0, 0, 1, 2, 3, 4, 9]) for j in range(width)}
        side = rng.randint(-3, 3)
        rows.append(Row.of(f"r{i}", terms, side, rng.choice([side, side, side + 1, None])))
    return Problem(columns, rows)


def distorted(problem, rng):
    """The same optimum, but with sizes that floating point cannot handle."""
    sizes = [1, 1, 10**8, Fraction(1, 10**9), 10**17, 10**40, Fraction(1, 10**400)]
    units = [1 if column.integer else rng.choice(sizes) for column in problem.columns]
    shifts = [rng.choice([0, 0, 0, 10**9, -(10**18), 10**350]) for _ in problem.columns]

    def moved(side, factor, shift):
        return None if side is None else side * factor + shift

    columns = [
        Column(c.name, c.cost / u, moved(c.lower, u, s), moved(c.upper, u, s), c.integer)
        for c, u, s in zip(problem.columns, units, shifts, strict=True)
    ]
    rows = []
    for row in problem.rows:
        factor = rng.choice(sizes)
        terms = {j: a * factor / units[j] for j, a in row.terms}
        shift = sum(a * shifts[j] for j, a in terms.items())
        sides = (moved(side, factor, shift) for side in (row.lower, row.upper))
        rows.append(Row.of(row.name, terms, *sides))
    constant = problem.constant - sum(c.cost * s for c, s in zip(columns, shifts, strict=True))
    return replace(problem, columns=columns, rows=rows, constant=constant)


def steiner_cover():
    """Meet every line of the affine space of 27 points. It takes 18, and thousands of nodes."""
    points = list(product(range(3), repeat=3))
    lines = {
        frozenset(map(points.index, (p, q, tuple(-(a + b) % 3 for a, b in zip(p, q, strict=True)))))
        for p, q in combinations(points, 2)
    }
    rows = [
        Row.of(f"r{i}", dict.fromkeys(line, 1), 1)
        for i, line in enumerate(sorted(map(sorted, lines)))
    ]
    return Problem([Column(f"x{j}", 1, 0, 1, True) for j in range(len(points))], rows)


def random_knapsacks(rng, width=12, height=3):
    """Close-fitting rows on 0/1 columns and one continuous one, which take a real tree."""
    columns = [Column(f"b{j}", rng.randint(20, 40), 0, 1, True) for j in range(width)]
    columns.append(Column("c", rng.choice([0, -THIRD]), 0, rng.choice([None, 5])))
    rows = []
    for i in range(height):
        terms = {j: rng.randint(15, 45) for j in range(width)}
        side = sum(terms.values()) // 2
        rows.append(Row.of(f"r{i}", terms, None, side))
    rows.append(Row.of("soft", {**{j: rng.randint(-3, 3) for j in range(width)}, width: 1}, 2))
    return Problem(columns, rows, maximize=True)
