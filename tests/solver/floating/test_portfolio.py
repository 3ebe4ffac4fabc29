"""Each of the methods that race gives an exactly optimal basis, and the same one each time."""

import random
from collections import Counter

import pytest

import certificates
import exactlp
from benchmarks.families import random_sparse
from certificates import Column, Problem, Row
from exactlp.core.limits import NO_LIMIT
from exactlp.core.problems import crossed
from exactlp.solver.driver import Solver
from exactlp.solver.floating import guess, metering, portfolio
from exactlp.solver.floating.floats import float_form
from exactlp.solver.floating.highs import NO_OPTIMUM, Status, get_basis
from exactlp.solver.floating.race import Meter
from exactlp.solver.simplex.form import ComputationalForm
from tests.small_models import random_problem

LANES = {
    "simplex": lambda floats: portfolio._simplex_lane(floats, None, Meter()),
    "interior point": lambda floats: portfolio._interior_point_lane(floats, Meter()),
}


def wide(seed, height=12, width=600):
    """A covering model with every kind of bound."""
    rng = random.Random(seed)
    bounds = [(0, None)] * 20 + [(0, 1), (0, 0), (-1, 2), (1, None), (None, 0), (2, 2)]
    columns = []
    for j in range(width):
        lower, upper = rng.choice(bounds)
        columns.append(
            Column(f"x{j}", rng.randint(5, 60) * (-99 if lower is None else 1), lower, upper)
        )
    rows = []
    for i in range(height):
        terms = {j: rng.randint(1, 5) for j in rng.sample(range(width), width // 4)}
        rows.append(Row.of(f"r{i}", terms, 900, rng.choice([None, 900, 950])))
    return Problem(columns, rows)


def is_optimal(problem, highs):
    form = ComputationalForm.of(problem)
    return Solver().evaluate(form, get_basis(highs)).optimum() is not None


@pytest.mark.parametrize("lane", LANES)
def test_each_lane_on_small_models_of_every_kind(lane, monkeypatch):
    monkeypatch.setattr(metering, "_FIRST_ITERATIONS", 1)
    monkeypatch.setattr(portfolio, "_WIDE", 2)
    rng, seen = random.Random(0), Counter()
    for _ in range(300):
        problem = random_problem(rng, 6, 6)
        if crossed(problem) or not problem.nonzeros:
            continue
        highs = LANES[lane](float_form(ComputationalForm.of(problem)))
        status = exactlp.solve(problem, pure=True).status
        assert highs.getModelStatus() in ((Status.kOptimal,) if status == "optimal" else NO_OPTIMUM)
        assert status != "optimal" or is_optimal(problem, highs)
        seen[status] += 1
    assert len(seen) == 3


@pytest.mark.parametrize("seed", range(4))
def test_sifting_leaves_the_whole_model_nothing_to_do(seed):
    problem = wide(seed)
    highs = LANES["simplex"](float_form(ComputationalForm.of(problem)))
    assert is_optimal(problem, highs)
    assert highs.getInfo().simplex_iteration_count == 0


def test_the_primal_method_takes_over_from_a_dual_run_that_never_ends(monkeypatch):
    def never_ends(highs, floats, meter):
        while True:
            meter.charge(1e8)
            yield True

    monkeypatch.setattr(portfolio, "_dual", never_ends)
    problem = random_sparse(200, 5).problem
    assert is_optimal(problem, LANES["simplex"](float_form(ComputationalForm.of(problem))))


def test_long_rows_keep_a_model_out_of_presolve(monkeypatch):
    floats = float_form(ComputationalForm.of(wide(0)))
    assert portfolio._presolve(floats, Meter(), 1)
    monkeypatch.setattr(portfolio, "_MOST_SQUARES", 12 * 150**2)
    assert portfolio._presolve(floats, Meter(), 1) is None


def test_a_degenerate_model_gets_the_same_certificate_each_time(monkeypatch):
    monkeypatch.setattr(guess, "_LARGE", 1)
    problem = wide(1, 60, 800)
    problem = Problem(
        [c._replace(cost=-1 if c.lower is None else 1) for c in problem.columns], problem.rows
    )
    texts = {certificates.dumps(exactlp.solve(problem).certificate) for _ in range(4)}
    assert len(texts) == 1


def test_a_start_that_is_far_off_goes_into_the_race(monkeypatch):
    monkeypatch.setattr(guess, "_LARGE", 1)
    monkeypatch.setattr(guess, "_FEW_ITERATIONS", 2)
    problem, certificate = random_sparse(300, 5)
    form = ComputationalForm.of(problem)
    basis = guess.FloatLP(form).propose(form.number_basis(exactlp.Basis()), NO_LIMIT)
    assert exactlp.solve(problem, basis=form.name_basis(basis)).basis == form.name_basis(basis)
    assert exactlp.solve(problem, basis=exactlp.Basis()).objective == certificate.objective
