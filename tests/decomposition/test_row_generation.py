"""Lazy rows give the optimum of the model that has them all."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import count

import pytest

import exactlp
from benchmarks.subtour_rounds import Tour, solve
from exactlp.decomposition import NewRow, generate_rows
from tests.small_models import random_problem


def square(**options):
    model = exactlp.Model(**options)
    x, y = model.variable("x", upper=10), model.variable("y", upper=10)
    model.maximize(x + y)
    return model, x, y


def test_against_the_whole_model():
    rng, statuses = random.Random(0), set()
    for _ in range(300):
        whole = random_problem(rng, 5, 5)
        names = list(whole.column_index)
        rows = [NewRow({names[j]: a for j, a in r.terms}, r.lower, r.upper) for r in whole.rows]
        truth, master = exactlp.solve(whole), replace(whole, rows=())
        statuses.add(truth.status)
        if truth.status == "unbounded":
            with pytest.raises(exactlp.InputError, match="master is unbounded"):
                generate_rows(master, lambda _, rows=rows: rows)
        else:
            result = generate_rows(master, lambda _, rows=rows: rows)
            assert result.status == truth.status
            assert truth.status == "infeasible" or result.objective == truth.objective
    assert len(statuses) == 3


def test_subtours_in_each_way():
    results = [solve(Tour(30, 1), way) for way in ("basis", "plain", "generate_rows")]
    assert len({result.objective for result in results}) == 1
    assert all(len(result.problem.rows) > 30 for result in results)


def test_only_violated_rows_are_added_once_and_the_model_stays():
    model, x, y = square()
    rows = [x <= 99, x + 2 * y <= 12, x + 2 * y <= 12, NewRow({x: 1}, upper=0.1, name="thin")]
    result = generate_rows(model, lambda _: rows)
    assert list(result.dual.items()) == [("g1", Fraction(1, 2)), ("thin", Fraction(1, 2))]
    assert (result.primal[x], model.to_problem().rows) == (Fraction(1, 10), ())


def test_floats_mean_what_they_mean_in_the_model():
    model, x, _ = square(floats="binary")
    assert generate_rows(model, lambda _: [NewRow({x: 1}, upper=0.1)]).primal[x] == Fraction(0.1)


@pytest.mark.parametrize(("relax", "optimum"), [(False, 12), (True, Fraction(25, 2))])
def test_integer_columns(relax, optimum):
    model, x, y = square()
    z = model.variable("z", upper=9, integer=True)
    model.maximize(x + z)
    assert generate_rows(model, lambda _: [2 * z + y <= 5], relax=relax).objective == optimum


def test_a_stop_leaves_a_bound_and_no_point():
    model, x, _ = square()
    seen = []

    def halve(result):
        seen.append(result.objective)
        return [x <= result.primal[x] / 2]

    result = generate_rows(model, halve, stop=lambda: len(seen) == 2)
    assert (result.status, result.certificate.claim, result.bound) == ("limit", "bound", 15)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (NewRow({"z": 1}, upper=0), "no column named z"),
        (square()[1] <= 1, "belongs to another model"),
        (True, "must give a NewRow or a constraint, not True"),
        (NewRow({"x": "much"}, upper=0), "a new row"),
        (NewRow({"x": 1}, upper=0, name="cap"), "already has a row named cap"),
    ],
)
def test_refusals(row, cause):
    model, x, _ = square()
    model.add(x <= 5, "cap")
    with pytest.raises(exactlp.InputError, match=cause):
        generate_rows(model, lambda _: [row])


def test_a_separation_without_end_can_be_stopped():
    model, x, _ = square()
    offers = count()
    endless = (x <= 99 + k for k in offers)
    result = generate_rows(model, lambda _: endless, stop=lambda: next(offers) > 500)
    assert (result.status, result.bound) == ("limit", 20)
