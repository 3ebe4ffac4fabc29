"""The guess in long floating-point numbers: it should leave the exact simplex nothing to do."""

import random
from collections import Counter

import pytest

import exactlp
from benchmarks.families import TEN, hilbert, random_sparse
from certificates import Column, Problem, Row
from certificates.rationals import Rational
from exactlp.core.limits import NO_LIMIT, Limit, LimitReached
from exactlp.core.problems import crossed
from exactlp.solver.floating.precision_boosting import boost
from exactlp.solver.simplex.form import ComputationalForm, NumberedBasis
from exactlp.solver.simplex.outcomes import Optimum
from exactlp.solver.simplex.phases import run_simplex
from tests.small_models import random_problem


def finish(form, start=None):
    pivots = []
    return run_simplex(form, boost(form, start, NO_LIMIT), on_pivot=pivots.append), pivots


def test_every_kind_of_bound_from_any_basis():
    rng, seen = random.Random(0), Counter()
    for _ in range(400):
        form = ComputationalForm.of(problem := random_problem(rng, 5, 5))
        if crossed(problem) or not (form.matrix.width and form.matrix.height):
            continue
        basic = rng.sample(range(len(form)), rng.randint(0, len(form)))
        outcome, pivots = finish(form, NumberedBasis(sorted(basic)))
        assert type(outcome) is type(run_simplex(form))
        assert not (pivots and isinstance(outcome, Optimum))
        seen[type(outcome)] += 1
    assert len(seen) == 3
    assert min(seen.values()) > 10


@pytest.mark.parametrize(
    "planted", [hilbert(25), random_sparse(40, 6, exponent=40, unit=TEN**-15)], ids=["H", "wide"]
)
def test_models_beyond_doubles(planted):
    outcome, pivots = finish(ComputationalForm.of(planted.problem))
    assert isinstance(outcome, Optimum)
    assert not pivots


def test_solve_turns_to_it_when_exact_pivots_are_slow(monkeypatch):
    problem, certificate = random_sparse(40, 6, exponent=40, unit=TEN**-15)
    boosted = exactlp.solve(problem, warm=True)
    monkeypatch.setattr("exactlp.solver.driver._MOST_ENTRIES", 0)
    plain = exactlp.solve(problem, warm=True)
    assert boosted.objective == plain.objective == certificate.objective
    assert boosted.pivots < plain.pivots / 2


@pytest.mark.parametrize("entry", [Rational(2**31 - 1), Rational(1, 2**31 - 1)])
def test_a_multiple_of_the_prime_only_spoils_the_guess(entry):
    rows = [Row.of("a", {0: entry, 1: 1}, None, entry), Row.of("b", {0: 1, 1: entry}, 1, 7)]
    outcome, _ = finish(ComputationalForm.of(Problem([Column("x", -1), Column("y", 1)], rows)))
    assert outcome.point.rationals()[0] == 1


def test_it_can_be_stopped():
    with pytest.raises(LimitReached):
        boost(ComputationalForm.of(hilbert(5).problem), None, Limit(stop=lambda: True))
