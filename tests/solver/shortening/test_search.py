"""`solve(short=True)`: valid, never longer, reproducible, and on small models the shortest."""

import pickle
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, count
from random import Random

import pytest

import exactlp
from benchmarks.entropy_inequalities import inequality
from certificates import Column, InputError, InputWarning, Problem, Row, check, dumps
from certificates.analysis.derived import all_sides
from exactlp.analysis.conflicts import subsystem
from exactlp.solver.driver import Solver
from exactlp.solver.floating.walk import FloatWalk
from exactlp.solver.shortening.outcomes import optimality
from exactlp.solver.shortening.search import shorten
from exactlp.solver.simplex.form import ComputationalForm
from exactlp.solver.simplex.sides import by_side
from tests.small_models import random_problem
from tests.support import EXAMPLES, data, python

MUTUAL = inequality("mutual", 5)


def terms(result):
    """The rows and bounds with a multiplier, from the duals or the Farkas vector alone."""
    problem, is_optimal = result.problem, result.status == "optimal"
    y = result.dual if is_optimal else result.farkas
    z = [column.cost * is_optimal for column in problem.columns]
    for row in problem.rows:
        for j, a in row.terms:
            z[j] -= a * y[row.name]
    return len(y.nonzero()) + sum(map(bool, z))


def test_the_mutual_information_takes_six_terms_in_place_of_twelve():
    assert set(exactlp.solve(MUTUAL).dual.values()) == {0, Fraction(1, 2)}
    result = exactlp.solve(MUTUAL, short=True)
    assert (result.short.plain_terms, terms(result)) == (12, 6)
    assert list(result.short.values()) == [1] * 6
    assert check(MUTUAL, result.certificate)


@pytest.mark.parametrize("options", [{"pure": True}, {"warm": True}], ids=str)
@pytest.mark.parametrize(("seed", "lower"), [(0, 0), (1, None)])
def test_it_does_so_in_any_order_with_or_without_bounds(options, seed, lower):
    rows = Random(seed).sample(MUTUAL.rows, len(MUTUAL.rows))
    problem = replace(MUTUAL, rows=rows, columns=[c._replace(lower=lower) for c in MUTUAL.columns])
    result = exactlp.solve(problem, short=True, **options)
    assert [value for value in result.dual.values() if value] == [1] * 6
    assert terms(result) == 6


@pytest.mark.parametrize("warm", [False, True])
def test_random_proofs_are_valid_and_never_longer(warm):
    shorter = 0
    for seed in range(150):
        problem = random_problem(Random(seed), 7, 4)
        plain = exactlp.solve(problem, warm=warm)
        if plain.status == "unbounded":
            continue
        result = exactlp.solve(problem, short=True, warm=warm)
        assert result.status == plain.status
        assert check(problem, result.certificate)
        assert len(result.short) == terms(result) <= terms(plain) == result.short.plain_terms
        shorter += terms(result) < terms(plain)
    assert shorter >= 5


def test_small_contradictions_are_as_short_as_brute_force_finds():
    problems = (random_problem(Random(seed), 6, 3) for seed in range(80))
    infeasible = [p for p in problems if exactlp.solve(p).status == "infeasible"]
    assert len(infeasible) > 20
    for problem in infeasible:
        proof = exactlp.solve(problem, short=True).short
        for labels in combinations(all_sides(problem), len(proof) - 1):
            assert exactlp.solve(subsystem(problem, labels)).status == "optimal"
        assert all(value.denominator == 1 for value in proof.values())


def test_a_bound_counts_as_a_term():
    columns = [Column(name, 1) for name in "xyz"]
    problem = Problem(columns, [Row.of("all", {0: 2, 1: 2, 2: 2}, 0, None)])
    result = exactlp.solve(problem, short=True)
    assert (result.short.plain_terms, dict(result.dual)) == (3, {"all": Fraction(1, 2)})


def test_of_equally_many_terms_whole_multipliers_win():
    result = exactlp.solve(EXAMPLES / "degenerate.lp", short=True)
    assert dict(result.dual) == {"machine": 1, "labour": 0, "storage": 1}


def test_numbers_beyond_floats_are_no_obstacle():
    huge = Fraction(10) ** 400
    rows = [row._replace(values=tuple(a * huge for a in row.values)) for row in MUTUAL.rows[:40]]
    problem = replace(MUTUAL, rows=[*rows, *MUTUAL.rows[40:]])
    assert terms(exactlp.solve(problem, short=True, warm=True)) == 6


def test_the_same_input_gives_the_same_bytes():
    problem = inequality("shearer", 6)
    first, second = (exactlp.solve(problem, short=True) for _ in range(2))
    assert dumps(first.certificate) == dumps(second.certificate)
    assert len(first.short) < first.short.plain_terms
    assert str(pickle.loads(pickle.dumps(first))) == str(second)


def test_without_a_budget_the_plain_proof_stays():
    form, solver = ComputationalForm.of(MUTUAL), Solver()
    point, duals, _ = solver.optimum(form)
    plain = by_side(form, duals)
    assert shorten(optimality(form, point), plain, solver, work=0) == (plain, None)


def test_a_limit_keeps_the_best_proof_so_far():
    calls, lengths = count(), []
    exactlp.solve(MUTUAL, stop=lambda: next(calls) < 0)
    solving = next(calls)
    for allowed in (0, 2000):
        calls = count(-solving - allowed)
        result = exactlp.solve(MUTUAL, short=True, stop=lambda calls=calls: next(calls) >= 0)
        assert (result.status, result.short.stopped) == ("optimal", "interrupted")
        assert "stopped: interrupted, in shortening the proof" in result.describe()
        assert result.report()["stopped"] == "interrupted"
        lengths.append(terms(result))
    assert lengths == [12, 6]


@pytest.mark.parametrize("guess", [None, {0: 0, 1: 0}], ids=["none", "wrong"])
def test_a_bad_guess_decides_nothing(guess, monkeypatch):
    monkeypatch.setattr(FloatWalk, "minimise", lambda *_: guess)
    result = exactlp.solve(MUTUAL, short=True, warm=True)
    assert check(MUTUAL, result.certificate)
    assert terms(result) <= (result.short.plain_terms if guess else 6)


def test_multipliers_too_small_for_floats_are_recovered():
    result = exactlp.solve(data("infeasible", "qual.mps.gz"), short=True)
    assert terms(result) < 200 < result.short.plain_terms


def test_pure_loads_no_floating_point_and_a_plain_solve_no_search():
    code = (
        "import sys, exactlp; from exactlp.cli.main import run;"
        "from benchmarks.entropy_inequalities import inequality;"
        "run(['solve', sys.argv[1]]); print([m for m in sys.modules if 'short' in m]);"
        "exactlp.solve(inequality('processing', 6), short=True, pure=True);"
        "print([m for m in sys.modules if m in ('numpy', 'highspy') or 'floating' in m])"
    )
    done = python("-c", code, EXAMPLES / "production.lp")
    assert done.stdout.splitlines()[-2:] == ["[]", "[]"], done.stderr


@pytest.mark.parametrize(
    ("problem", "options", "why"),
    [
        (Problem([Column("x", -1)]), {}, "the model is unbounded"),
        (Problem([Column("x", 0, 2, 1)]), {}, "two sides cross"),
        (MUTUAL, {"time_limit": 0}, "the solve was stopped"),
    ],
)
def test_a_result_without_multipliers_says_so(problem, options, why):
    with pytest.warns(InputWarning, match=why):
        assert exactlp.solve(problem, short=True, **options).short is None


def test_strict_pairs_and_integer_programs_are_refused():
    with pytest.raises(InputError, match="exclude each other"):
        exactlp.solve(MUTUAL, short=True, strict=True)
    with pytest.raises(InputError, match="add --relax"):
        exactlp.solve(EXAMPLES / "knapsack.lp", short=True)
    assert exactlp.solve(EXAMPLES / "knapsack.lp", short=True, relax=True).certificate.relaxed
