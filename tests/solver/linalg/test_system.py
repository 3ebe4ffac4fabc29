import random

import numpy as np
import pytest

from certificates.rationals import Integer, Rational
from exactlp.core.limits import NO_LIMIT
from exactlp.solver.floating.factors import factorise
from exactlp.solver.linalg.lifting import LiftingStalled, lift
from exactlp.solver.linalg.reconstruction import simplest_denominator
from exactlp.solver.linalg.system import SingularMatrix, System
from exactlp.solver.linalg.vectors import Scaled, transposed


def random_rows(rng, size, digits):
    def entry():
        return Rational(rng.randint(1, 10**digits) * rng.choice([-1, 1]), 10 ** (digits - 1))

    return {i: {j: entry() for j in [i, *rng.sample(range(size), 5)]} for i in range(size)}


def residuals(rows, solution, sides):
    values = solution.rationals()
    return {
        sum(value * values.get(j, 0) for j, value in row.items()) - sides.get(i, 0)
        for i, row in rows.items()
    }


@pytest.mark.parametrize("digits", [1, 6, 17, 40], ids=lambda d: f"{d} digits")
@pytest.mark.parametrize(
    "size_of_sides", [1, 10**200, Rational(1, 3**150)], ids=["1", "big", "tiny"]
)
def test_lifting_is_exact(digits, size_of_sides):
    rng = random.Random(digits)
    rows = random_rows(rng, 40, digits)
    sides = {i: Rational(rng.randint(-99, 99), 7) * size_of_sides for i in rows}
    solve, solve_transposed = factorise(rows, range(40))
    x = lift(rows, range(40), sides, solve, hint=Integer(1), limit=NO_LIMIT)
    assert residuals(rows, x, sides) == {0}
    columns = transposed(rows, range(40))
    for hint in (x.denominator, Integer(11) ** 300):
        y = lift(columns, range(40), sides, solve_transposed, hint=hint, limit=NO_LIMIT)
        assert residuals(columns, y, sides) == {0}


@pytest.mark.parametrize("guess", [lambda b: b * np.nan, lambda b: b, np.zeros_like])
def test_a_bad_approximation_cannot_decide(guess):
    rows, sides = random_rows(random.Random(0), 60, 6), {0: Rational(1)}
    with pytest.raises(LiftingStalled):
        lift(rows, range(60), sides, guess, hint=Integer(1), limit=NO_LIMIT)
    asked = []
    system = System(rows, range(60), lambda *matrix: asked.append(matrix) or (guess, guess))
    assert residuals(rows, system.solve(sides), sides) == {0}
    assert asked


@pytest.mark.parametrize("floats", [None, factorise])
def test_triangular_parts_around_a_kernel(floats):
    rng = random.Random(1)
    rows = random_rows(rng, 60, 5)
    for k in range(60, 70):  # a row singleton that feeds the kernel
        rows[k] = {k: Rational(3), **({k - 1: Rational(1, 7)} if k > 60 else {})}
        rows[rng.randrange(60)][k] = Rational(5, 2)
    for k in range(70, 80):  # a column singleton that depends on it
        rows[k] = {k: Rational(-2, 3), k - 1: Rational(1), rng.randrange(60): Rational(4)}
    sides = {i: Rational(i - 30, 11) for i in rows}
    system = System(rows, range(80), floats)
    assert residuals(rows, system.solve(sides), sides) == {0}
    assert residuals(transposed(rows, range(80)), system.solve_transposed(sides), sides) == {0}


def test_hilbert_matrices_are_beyond_floats_but_not_beyond_us():
    rows = {i: {j: Rational(1, i + j + 1) for j in range(30)} for i in range(30)}
    sides = {i: sum(row.values()) for i, row in rows.items()}
    assert System(rows, range(30), factorise).solve(sides).rationals() == dict.fromkeys(rows, 1)


def test_a_dense_matrix_with_long_entries_needs_no_floats():
    rng = random.Random(3)

    def entry():
        return Rational(rng.randint(-(10**40), 10**40), rng.randint(1, 99))

    rows = {2 * i: {j + 5: entry() for j in range(25)} for i in range(25)}
    system = System(rows, range(5, 30), lambda *_: pytest.fail("floats were asked for"))
    sides, costs = {0: entry(), 8: entry()}, {5: entry(), 29: entry()}
    assert residuals(rows, system.solve(sides), sides) == {0}
    assert residuals(transposed(rows, range(5, 30)), system.solve_transposed(costs), costs) == {0}
    with pytest.raises(SingularMatrix):
        System(rows | {0: rows[2]}, range(5, 30), factorise).solve(sides)


@pytest.mark.parametrize("floats", [None, factorise])
def test_a_singular_matrix_is_reported(floats):
    rows = random_rows(random.Random(2), 60, 6)
    rows[0] = {j: 3 * value for j, value in rows[1].items()}
    with pytest.raises(SingularMatrix):
        System(rows, range(60), floats).solve({0: Rational(1)})


@pytest.mark.parametrize("bits", [1, 30, 2000, 9000])
def test_reconstruction_needs_twice_the_digits(bits):
    rng = random.Random(bits)
    value = Rational(rng.getrandbits(bits + 5) - 2**bits, rng.getrandbits(bits) | 1 << bits)

    def attempt(shift):
        return simplest_denominator((value.numerator << shift) // value.denominator + 5, shift, 8)

    assert attempt(2 * bits + 50) == value.denominator
    assert bits < 30 or attempt(bits + 20) is None


def test_unrelated_denominators_are_not_multiplied_together():
    blocks = Scaled({k: Rational(1, 2**61 + k) for k in range(100)})
    assert blocks.simplified() == blocks
    assert Scaled({0: Rational(1, 6), 1: Rational(3, 4)}).simplified() == ({0: 2, 1: 9}, 12)
