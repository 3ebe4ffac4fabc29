"""The conflicts of integer programs."""

import json
import pickle
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import count

import pytest

import exactlp
from certificates import Column, Problem, Row, check, dumps
from exactlp import InputError, LimitReached, analysis
from exactlp.analysis import Side, deletion_filter
from tests.solver.mip import models
from tests.support import EXAMPLES

TRUCKS, THREE_SAT = EXAMPLES / "trucks.lp", EXAMPLES / "three_sat.lp"


def holds(problem, member, point):
    if not isinstance(member, Side):
        return point[member].denominator == 1
    item = member.item(problem)
    terms = item.terms if member.kind == "row" else [(problem.column_index[member.name], 1)]
    value = sum(a * point[problem.columns[j].name] for j, a in terms)
    return value >= item.lower if member.which == "lower" else value <= item.upper


def assert_proved(problem, found):
    """Each member is undecided or has its point, and the stored certificate says the same."""
    members = [*found.sides, *found.integers]
    assert Counter([*found.points, *found.undecided]) == Counter(members)
    for member, point in found.points.items():
        assert [m for m in members if not holds(problem, m, point)] == [member]
    verdict = check(problem, json.loads(dumps(found.certificate)))
    assert verdict and ("not proved irreducible" in verdict.statement) == bool(found.undecided)
    assert verdict.relaxed == (not found.integers)
    assert bool(found.stopped) == bool(found.undecided)


def boxed(problem, reach):
    """Enumeration needs a bound on each side of an integer column."""
    columns = [
        c._replace(
            lower=-reach if c.lower is None else c.lower,
            upper=reach if c.upper is None else c.upper,
        )
        if c.integer
        else c
        for c in problem.columns
    ]
    return replace(problem, columns=columns)


def thin_problem(rng):
    """Narrow strips around a fractional point, so that often only integrality is at fault."""
    problem = models.random_problem(rng, continuous=1)
    centre = [(c.lower or 0) + Fraction(rng.randint(0, 4), 4) for c in problem.columns]
    rows = []
    for row in problem.rows:
        value = sum(a * centre[j] for j, a in row.terms)
        lower, upper = (
            value - Fraction(rng.randint(0, 2), 2),
            value + Fraction(rng.randint(0, 2), 2),
        )
        lower, upper = rng.choice([(lower, upper), (lower, upper), (lower, None), (None, upper)])
        rows.append(row._replace(lower=lower, upper=upper))
    return replace(problem, rows=rows)


@pytest.mark.parametrize("seed", range(6))
def test_against_enumeration(seed):
    rng, kinds = random.Random(seed), Counter()
    for k in range(40):
        problem = thin_problem(rng) if k % 4 else models.random_problem(rng)
        if models.enumerate_optimum(problem)[0] != "infeasible":
            with pytest.raises(InputError, match="the model is feasible"):
                analysis.conflict(problem)
            kinds["feasible"] += 1
            continue
        found = analysis.conflict(problem)
        assert_proved(problem, found)
        assert not found.undecided
        assert models.enumerate_optimum(boxed(found.to_problem(), 3))[0] == "infeasible"
        assert bool(found.integers) == (exactlp.solve(problem, relax=True).status != "infeasible")
        kinds[bool(found.integers)] += 1
    assert kinds[True] >= 4 and kinds["feasible"] >= 4


@pytest.mark.parametrize("seed", range(3))
def test_integer_columns_without_bounds(seed):
    rng, seen = random.Random(seed), 0
    while seen < 4:
        problem = models.random_unbounded_problem(rng)
        if (result := exactlp.solve(problem)).status == "infeasible":
            assert_proved(problem, found := analysis.conflict(result))
            assert exactlp.solve(found.to_problem()).status == "infeasible"
            seen += bool(found.integers)


def test_the_command(cli, tmp_path):
    proof, part = tmp_path / "proof.json", tmp_path / "part.lp"
    run = cli("analyze", TRUCKS, "--json", "--certificate", proof, "--write-conflict", part)
    report = json.loads(run.stdout)
    assert (run.returncode, report["status"], report["relaxed"]) == (0, "infeasible", False)
    assert report["conflict"] == {
        "rows": ["load", "budget"],
        "columns": ["vans"],
        "sides": [
            {"kind": "row", "name": "load", "side": "lower", "multiplier": None},
            {"kind": "row", "name": "budget", "side": "upper", "multiplier": None},
            {"kind": "column", "name": "vans", "side": "lower", "multiplier": None},
        ],
        "integers": ["trucks"],
        "irreducible": True,
        "undecided": [],
    }
    assert cli("check", TRUCKS, proof).stdout == (
        "valid: the problem is infeasible, and an irreducible conflict is {lower row load, "
        "upper row budget, integer column trucks, lower column vans}\n"
    )
    assert [column.integer for column in exactlp.read(part).columns] == [True, False]
    assert cli("analyze", part).stdout == cli("analyze", TRUCKS).stdout


@pytest.mark.parametrize("question", [["--redundant"], ["--move-bounds"], ["--row", "load"]])
def test_other_questions_still_need_relax(cli, question):
    run = cli("analyze", TRUCKS, *question)
    assert run.returncode == 2 and "--relax" in run.stderr
    with pytest.raises(InputError, match="relax=True"):
        analysis.analyze(TRUCKS, rows=["load"])


def test_a_feasible_model_is_told_where_to_go(cli):
    run = cli("analyze", EXAMPLES / "knapsack.lp")
    assert run.returncode == 2
    assert all(words in run.stderr for words in ("is feasible", "solve finds", "--relax"))
    with pytest.raises(InputError, match="is feasible"):
        analysis.conflict(Problem([Column("x", -1, 0, None, True)]))


def test_an_infeasible_relaxation_needs_no_integrality():
    problem = Problem([Column("x", 0, 0, 1, True)], [Row.of("a", {0: 2}, 3)])
    found = analysis.analyze(problem)
    assert (found.status, found.relaxed, found.relaxation) == ("infeasible", False, None)
    assert (found.conflict.integers, len(found.conflict.multipliers)) == ((), 2)
    assert "Integrality plays no part" in str(found)
    assert_proved(problem, found.conflict)
    assert analysis.analyze(problem, relax=True).relaxation.total == 1


def test_bounds_with_no_integer_between_and_names_like_labels():
    name = "integer column x"
    problem = Problem([Column(name, 1, Fraction(1, 3), Fraction(2, 3), True), Column("x")])
    found = analysis.conflict(problem)
    assert (found.rows, found.columns, found.integers) == ((), (name,), (name,))
    assert_proved(problem, found)


@cache
def whole_answer():
    return analysis.analyze(THREE_SAT)


def test_the_answer_is_the_same_every_time_and_survives_pickle():
    found = whole_answer()
    assert (found.status, found.stopped) == ("infeasible", None)
    assert found.answers == (found.conflict,)
    for twin in analysis.analyze(THREE_SAT), pickle.loads(pickle.dumps(found)):
        assert (str(twin), dumps(twin.certificate)) == (str(found), dumps(found.certificate))


@pytest.fixture
def solves(monkeypatch):
    """The problems that the deletion filter solves."""
    seen, solve = [], deletion_filter.solve_integer

    def spy(problem, *arguments, **options):
        seen.append(problem)
        return solve(problem, *arguments, **options)

    monkeypatch.setattr(deletion_filter, "solve_integer", spy)
    return seen


def test_what_no_proof_cites_costs_no_solve(solves):
    problem = exactlp.read(TRUCKS)
    columns = [Column(f"y{k}", 1, 0, 5, True) for k in range(200)]
    rows = [Row.of(f"idle{k}", {2 + k: 1, 2 + (k + 1) % 200: 1}, None, 7) for k in range(200)]
    padded = Problem([*problem.columns, *columns], [*rows, *problem.rows])
    assert analysis.conflict(padded).rows == ("load", "budget")
    assert len(solves) <= 6


def test_one_point_proves_many_members_needed(solves):
    """1/2 ≤ x0 ≤ x1 ≤ … ≤ x30 ≤ 3/4, where only x0 is integer."""
    columns = [Column(f"x{k}", 0, Fraction(1, 2), None, k == 0) for k in range(31)]
    rows = [Row.of(f"r{k}", {k + 1: 1, k: -1}, 0) for k in range(30)]
    problem = Problem(columns, [*rows, Row.of("end", {30: 4}, None, 3)])
    assert_proved(problem, found := analysis.conflict(problem))
    assert len(found.rows) == 31 and len(solves) <= 4


def test_an_earlier_proof_is_not_found_again(solves):
    result = exactlp.solve(TRUCKS)
    assert analysis.conflict(result).integers == ("trucks",)
    assert result.problem not in solves


def test_a_stop_at_any_moment_keeps_what_is_proved():
    problem, outcomes = exactlp.read(THREE_SAT), set()
    for patience in (k**3 for k in count()):
        calls = count()
        found = analysis.analyze(problem, stop=lambda c=calls, most=patience: next(c) >= most)
        if found.stopped is None:
            break
        assert found.stopped == "interrupted"
        outcomes.add((found.status, found.conflict and bool(found.conflict.points)))
        if found.conflict:
            assert_proved(problem, found.conflict)
            assert "may not be minimal" in str(found) and "? " in str(found)
    assert {("limit", None), ("infeasible", True)} <= outcomes
    assert str(found) == str(whole_answer())
    with pytest.raises(LimitReached):
        analysis.conflict(problem, time_limit=0)


@pytest.fixture
def starved(monkeypatch):
    """Trials that never end within the budget of the first three rounds."""
    solve, budgets = deletion_filter.DeletionFilter._solve, {}

    def hard(self, problem, budget):
        if budget is None or budgets.setdefault(budget, len(budgets)) >= 3:
            return solve(self, problem, budget)
        return exactlp.Stopped(problem=problem, reason="interrupted")

    monkeypatch.setattr(deletion_filter.DeletionFilter, "_solve", hard)


def test_budgets_that_run_out_are_a_limit(cli, tmp_path, starved):
    proof = tmp_path / "proof.json"
    run = cli("analyze", TRUCKS, "--certificate", proof)
    assert run.returncode == 3 and "stopped: node limit" in run.stdout
    assert "?  integer:  trucks" in run.stdout and "With --time-limit" in run.stdout
    assert "a conflict, not proved irreducible, is" in cli("check", TRUCKS, proof).stdout
    report = json.loads(cli("analyze", TRUCKS, "--json").stdout)
    assert (report["status"], report["stopped"]) == ("infeasible", "node limit")
    assert not report["conflict"]["irreducible"]
    assert "integer column trucks" in report["conflict"]["undecided"]


def test_with_a_time_limit_the_budgets_keep_growing(starved):
    assert analysis.conflict(TRUCKS, time_limit=600).undecided == ()


def test_a_trial_stops_at_its_budget(monkeypatch):
    problem = models.random_knapsacks(random.Random(1), 16)
    goal = exactlp.solve(problem).objective + Fraction(1, 7)
    costs = {j: column.cost for j, column in enumerate(problem.columns)}
    problem = replace(problem, rows=[*problem.rows, Row.of("goal", costs, goal)])
    result = replace(exactlp.solve(problem), nodes=0)
    monkeypatch.setattr(deletion_filter, "_LEAST_NODES", 1)
    monkeypatch.setattr(deletion_filter, "_ROUNDS", 1)
    found = analysis.conflict(result)
    assert found.stopped == "node limit"
    assert_proved(problem, found)
