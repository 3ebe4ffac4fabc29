"""`short=True` in the analyses: the same answers, with proofs that are no longer."""

import pickle
import warnings
from itertools import count
from random import Random

import pytest

import exactlp
from benchmarks.entropy_inequalities import inequality
from certificates import Column, InputWarning, Problem, Row, check
from exactlp.analysis import ShortProof, analyze, conflict, implies, redundancy, solve_strict
from tests.small_models import random_problem
from tests.support import EXAMPLES, data

PROBLEMS = [p for seed in range(90) if (p := random_problem(Random(seed), 7, 3)).columns]


def both(question, *arguments, **options):
    """The plain answer, and the short one, whose certificate must pass the checker."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        short = question(*arguments, short=True, **options)
    assert check(arguments[0], short.certificate)
    assert str(pickle.loads(pickle.dumps(short))) == str(short)
    return question(*arguments, **options), short


def is_no_longer(short, plain):
    return isinstance(short, ShortProof) and len(short) <= short.plain_terms == len(plain)


def test_the_mutual_information_is_implied_by_six_terms():
    plain, short = both(implies, inequality("mutual", 5), "H(ABC) + H(DE) - H(ABCDE) >= 0")
    assert len(plain.multipliers["lower"]) == 12
    assert list(short.multipliers["lower"].values()) == [1] * 6
    assert list(short.certificate.findings[0].multipliers.values()) == [1] * 6


def test_a_weaker_bound_may_have_a_shorter_proof():
    columns = [Column(name, 0, 0, 1) for name in "xyz"]
    problem = Problem(columns, [Row.of("all", {0: 1, 1: 1, 2: 1}, None, 4)])
    for side, expected in (3, 3), (4, 1), (5, 1):
        proof = implies(problem, f"x + y + z <= {side}", short=True).multipliers["upper"]
        assert (proof.plain_terms, len(proof)) == (3, expected)


def test_random_implications():
    proved = 0
    for problem in PROBLEMS:
        plain, short = both(implies, problem, "-3 <= x0 <= 3")
        assert (bool(short), short.vacuous) == (bool(plain), plain.vacuous)
        assert all(is_no_longer(short.multipliers[k], c) for k, c in plain.multipliers.items())
        proved += bool(short) and not short.vacuous
    assert proved > 5


def test_random_conflicts_stay_irreducible():
    shorter = 0
    for problem in PROBLEMS:
        if exactlp.solve(problem).status == "infeasible":
            plain, short = both(conflict, problem)
            assert is_no_longer(short.multipliers, plain.multipliers)
            assert set(dict(short.points)) == set(short.sides)  # each point is checked
            shorter += len(short.sides) < len(plain.sides)
    assert shorter


def test_random_redundancy():
    shorter = 0
    for problem in PROBLEMS:
        if exactlp.solve(problem).status != "infeasible":
            plain, short = both(redundancy, problem, columns=None)
            assert list(short.redundant) == list(plain.redundant)
            assert all(is_no_longer(short.redundant[s], c) for s, c in plain.redundant.items())
            shorter += any(len(c) < c.plain_terms for c in short.redundant.values())
    assert shorter


def test_random_strict_systems():
    sums = set()
    for problem in PROBLEMS:
        plain, short = both(solve_strict, problem, rows=None)
        assert bool(short) == bool(plain)
        if not short:
            assert is_no_longer(short.multipliers, plain.multipliers)
            sums.add(" ".join(short.multipliers.describe(None)[-2].split()))
    assert "sum: 0 > 0" in sums


def test_crossed_bounds_are_a_conflict_of_two():
    _, short = both(conflict, Problem([Column("x", 0, 3, 1)]))
    assert short.multipliers.describe(None)[-2].split() == ["sum:", "0", ">=", "2"]


def test_a_netlib_conflict_shrinks():
    plain, short = both(conflict, exactlp.read(data("infeasible", "bgprtr.mps.gz")))
    assert len(short.sides) < len(plain.sides)


def test_an_optimum_gets_one_more_section_and_keeps_the_others():
    plain, short = both(analyze, exactlp.read(EXAMPLES / "degenerate.lp"))
    facts = short.to_json()
    assert facts.pop("short")["terms"] == len(short.short) == 2
    assert (facts, plain.short) == (plain.to_json(), None)


@pytest.mark.parametrize(
    "question",
    [
        lambda **options: conflict(EXAMPLES / "overbooked.lp", **options).multipliers,
        lambda **options: implies(
            EXAMPLES / "production.lp", "0 <= x1 + x2 <= 20", **options
        ).multipliers["lower"],
    ],
)
def test_a_limit_in_the_search_loses_no_answer(question):
    calls = count()
    plain = question(stop=lambda: next(calls) < 0)
    calls = count(-next(calls))
    short = question(short=True, stop=lambda: next(calls) >= 0)
    assert (short.stopped, set(short)) == ("interrupted", set(plain))


@pytest.mark.parametrize(
    ("question", "why"),
    [
        (lambda: analyze(Problem([Column("x", -1)]), short=True), "unbounded"),
        (lambda: analyze(EXAMPLES / "trucks.lp", short=True), "takes integrality"),
        (lambda: implies(EXAMPLES / "production.lp", "x1 <= 1", short=True), "not implied"),
        (lambda: redundancy(EXAMPLES / "production.lp", rows=[], short=True), "no side"),
        (lambda: solve_strict(EXAMPLES / "production.lp", short=True), "has a solution"),
    ],
)
def test_an_answer_without_multipliers_says_so(question, why):
    with pytest.warns(InputWarning, match=why):
        question()
