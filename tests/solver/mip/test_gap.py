"""`solve(gap=G)` stops as soon as a point is proved to be within G, and never claims more."""

import json
import random
from fractions import Fraction

import pytest

from certificates import InputError, check
from exactlp import Optimal, solve, write
from tests.audit.test_mip import knapsack
from tests.solver.mip.models import enumerate_optimum, random_problem
from tests.support import EXAMPLES


@pytest.mark.parametrize("how", [{}, {"warm": True}, {"pure": True}], ids=str)
def test_the_optimum_lies_within_the_gap_that_is_proved(how):
    rng, stops = random.Random(5), 0
    for seed in range(60):
        problem = random_problem(rng) if seed % 3 else knapsack(seed, 8, 3)
        gap = rng.choice([Fraction(1, 20), Fraction(4, 5)])
        status, optimum = enumerate_optimum(problem)
        result = solve(problem, gap=gap, **how)
        assert check(problem, result.certificate)
        if result.status != "limit":
            assert (result.status, getattr(result, "objective", None)) == (status, optimum)
            continue
        stops += 1
        assert result.reason == "gap limit"
        assert 0 < result.gap <= gap
        assert min(result.best, result.bound) <= optimum <= max(result.best, result.bound)
    assert stops


@pytest.mark.parametrize("seed", [2, 3])
def test_a_wider_gap_takes_fewer_nodes(seed):
    problem = knapsack(seed, 16, 3)
    exact, near, far = (solve(problem, gap=gap) for gap in (0, 0.01, "5e-2"))
    assert isinstance(exact, Optimal)
    assert exact.certificate == solve(problem).certificate
    assert min(exact.nodes, near.nodes) > far.nodes
    assert near.gap <= Fraction(1, 100)


@pytest.mark.parametrize("gap", [-0.1, 1, "1%", float("nan")])
def test_a_gap_is_a_share(gap):
    with pytest.raises(InputError, match="the gap must be"):
        solve(knapsack(0, 3), gap=gap)


def test_the_command(cli, tmp_path):
    model, proof = tmp_path / "model.json", tmp_path / "proof.vipr"
    write(knapsack(2, 14, 3), model)
    done = cli("solve", model, "--gap", "0.5", "--json", "--certificate", proof)
    report = json.loads(done.stdout)
    assert (done.returncode, report["status"], report["reason"]) == (3, "limit", "gap limit")
    assert 0 < Fraction(report["gap"]) <= Fraction(1, 2)
    assert cli("check", model, proof).returncode == 0
    assert json.loads(cli("solve", model, "--json").stdout)["gap"] == "0"
    assert cli("solve", EXAMPLES / "production.lp", "--gap", "0.5").returncode == 0
