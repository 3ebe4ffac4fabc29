"""Absolute values, min–max, norms and fitting."""

import random
import runpy
from fractions import Fraction
from math import inf
from statistics import median

import pytest

import exactlp
from exactlp.modeling.aids import absolute, fit, maximum, minimum, norm
from exactlp.modeling.model import Model
from tests.support import EXAMPLES


def test_an_absolute_value_in_the_objective_and_in_a_row():
    model = Model()
    x = model.variable("x", lower=None)
    model.add(absolute(model, x - 5, "near") <= 2)
    model.minimize(absolute(model, 3 * x + 1, "size"))
    result = exactlp.solve(model)
    assert (result.objective, result.primal[x]) == (10, 3)


def test_min_max_and_max_min():
    model = Model()
    x = model.variable("x", lower=None)
    model.minimize(maximum(model, [x - 9, -2 * x, -7], "worst"))
    assert exactlp.solve(model).objective == -6
    model.maximize(minimum(model, {"a": x, "b": 1 - 2 * x}, "least"))
    assert exactlp.solve(model).objective == Fraction(1, 3)


def test_a_constant_is_fitted_by_the_median_and_by_the_midrange():
    rng = random.Random(1)
    values = [Fraction(rng.randint(-99, 99), 7) for _ in range(9)]
    ones = [[1]] * len(values)
    assert fit(ones, values).coefficients == (median(values),)
    assert fit(ones, values, order=inf).coefficients == ((min(values) + max(values)) / 2,)


def test_the_best_line_through_a_parabola_equioscillates():
    found = fit([[1, t] for t in (0, 0.5, 1)], [0, 0.25, 1], order=inf)
    eighth = Fraction(1, 8)
    assert (found.coefficients, found.error) == ((-eighth, 1), eighth)
    assert found.residuals == (-eighth, eighth, -eighth)


def test_a_refused_call_leaves_the_model_as_it_was():
    model = Model()
    x = model.variable("x")
    model.add(x <= 1, "taken(1)")
    model.variable("sum(1)")
    before = model.to_problem()
    for call in (
        lambda: maximum(model, [x, x], "taken"),
        lambda: norm(model, [x, x], 1, "sum"),
        lambda: norm(model, [x], 2, "euclid"),
        lambda: maximum(model, [], "empty"),
        lambda: fit([[1], [1, 2]], [1, 2]),
    ):
        with pytest.raises(exactlp.InputError):
            call()
    assert model.to_problem() == before


def test_both_strategies_of_a_game_secure_its_value():
    solve_game, rng = runpy.run_path(EXAMPLES / "zero_sum_game.py")["solve_game"], random.Random(2)
    for _ in range(20):
        payoffs = [[rng.randint(-3, 3) for _ in range(4)] for _ in range(3)]
        value, p, q = solve_game(payoffs)
        assert sum(p) == sum(q) == 1 and min(p + q) >= 0
        assert value == min(sum(p[i] * payoffs[i][j] for i in range(3)) for j in range(4))
        assert value == max(sum(q[j] * row[j] for j in range(4)) for row in payoffs)
