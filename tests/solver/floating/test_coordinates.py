"""The change of coordinates ends on an exactly optimal basis, where doubles alone see nothing."""

import random
from collections import Counter

import pytest

import exactlp
from benchmarks.dense_families import cohn_elkies, delsarte, kissing, minimax
from benchmarks.families import hilbert
from certificates import Row
from exactlp.core.limits import NO_LIMIT, Limit, LimitReached
from exactlp.core.problems import crossed
from exactlp.solver.driver import Solver
from exactlp.solver.floating import coordinates
from exactlp.solver.floating.coordinates import change_coordinates
from exactlp.solver.simplex.form import ComputationalForm
from tests.small_models import random_problem

MODELS = {
    "delsarte": lambda: delsarte(80, 12),
    "minimax": lambda: minimax(30, 70),
    "cohn-elkies": lambda: cohn_elkies(24, 60),
    "kissing": lambda: kissing(24, 40, 120),
    "hilbert": lambda: hilbert(30).problem,
}


def ends_optimal(problem):
    form = ComputationalForm.of(problem)
    basis, promising = change_coordinates(form, NO_LIMIT)
    assert promising == (Solver().evaluate(form, basis).optimum() is not None)
    return promising


@pytest.mark.parametrize("name", MODELS)
def test_models_of_computer_assisted_proofs(name):
    assert ends_optimal(problem := MODELS[name]())
    assert exactlp.solve(problem, warm=True).pivots == 0


def test_every_kind_of_bound():
    rng, seen = random.Random(0), Counter()
    for _ in range(300):
        problem = random_problem(rng, 5, 5)
        if problem.nonzeros and not crossed(problem):
            seen[status := exactlp.solve(problem, pure=True).status] += 1
            assert ends_optimal(problem) == (status == "optimal")
    assert len(seen) == 3


def test_the_precision_grows_when_it_runs_out(monkeypatch):
    monkeypatch.setattr(coordinates, "_LEAST_PRECISION", 40)
    assert ends_optimal(MODELS["minimax"]())


def test_ill_conditioned_models_without_an_optimum():
    problem = MODELS["minimax"]()
    error, columns = exactlp.solve(problem).objective, problem.columns
    beyond = Row.of("beyond", {len(columns) - 1: 1}, None, error - error / 10**20)
    assert exactlp.solve(exactlp.Problem(columns, [*problem.rows, beyond])).status == "infeasible"
    assert (
        exactlp.solve(exactlp.Problem(columns, problem.rows, maximize=True)).status == "unbounded"
    )


def test_it_can_be_stopped():
    with pytest.raises(LimitReached):
        change_coordinates(ComputationalForm.of(hilbert(5).problem), Limit(stop=lambda: True))
