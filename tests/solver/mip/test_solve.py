"""Integer solves against enumeration and known answers, in every mode."""

import json
import random
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import count

import pytest

import certificates
import exactlp
from certificates import Column, Problem, Row
from certificates.readers import parse
from exactlp.core.results import Progress
from exactlp.report.summary import describe_progress
from exactlp.solver.mip import branch_and_bound as solver
from tests import support
from tests.solver.mip import models
from tests.support import EXAMPLES, data, expected, python

MODES = {"default": {}, "pure": {"pure": True}, "warm": {"warm": True}}
modes = pytest.mark.parametrize("mode", MODES.values(), ids=MODES)


def answer(result):
    return result.status, getattr(result, "objective", None)


@pytest.fixture
def no_cuts(monkeypatch):
    """Cuts settle most small models at the root, and would leave the tree untested."""
    monkeypatch.setattr("exactlp.solver.mip.cuts.rounds._ROUNDS", 0)


def known(*folders):
    rows = [row for folder in folders for row in expected(folder)]
    return [row for row in rows if row.values[0].get("integer", "yes") == "yes"]


@modes
@pytest.mark.filterwarnings("ignore::certificates.InputWarning")
@pytest.mark.parametrize("row", known("reports", "textbook"))
def test_known_models(row, mode):
    value = None if row["objective"] == "-" else Fraction(row["objective"])
    result = exactlp.solve(exactlp.read(row["path"]), **mode)
    assert answer(result) == (row["status"], value)
    assert not result.certificate.relaxed


@pytest.mark.filterwarnings("ignore::certificates.InputWarning")
@pytest.mark.parametrize(
    "name", ["b-ball", "enlight9", "neos-530627", "neos-796608", "opt1217", "sp150x300d", "vpm1"]
)
def test_models_that_need_presolve_and_cuts(name):
    path = data("mip", f"{name}.mps.gz")
    [row] = [row.values[0] for row in expected("mip") if row.values[0]["path"] == path]
    result = exactlp.solve(exactlp.read(path), time_limit=120)
    assert result.status == row["status"]
    if result.status == "optimal":
        assert float(result.objective) == pytest.approx(float(row["approximate_objective"]))


@pytest.mark.parametrize("name", ["p0033", "flugpl", "egout", "gt2", "gen", "khb05250", "misc06"])
def test_miplib_sample(name):
    path = data("miplib", f"{name}.mps.gz")
    [row] = [row.values[0] for row in expected("miplib") if row.values[0]["path"] == path]
    assert answer(exactlp.solve(exactlp.read(path))) == ("optimal", Fraction(row["objective"]))


@pytest.mark.parametrize("seed", range(120))
def test_random_models_agree_with_enumeration(seed, monkeypatch):
    problem = models.random_problem(random.Random(seed))
    truth = models.enumerate_optimum(problem)
    for rounds in 30, 0:
        monkeypatch.setattr("exactlp.solver.mip.cuts.rounds._ROUNDS", rounds)
        assert answer(exactlp.solve(problem, pure=True)) == truth
        assert answer(exactlp.solve(problem, warm=True)) == truth


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(40))
def test_sizes_beyond_floating_point(seed):
    rng = random.Random(seed)
    problem = models.random_problem(rng) if seed % 4 else models.random_knapsacks(rng, 6, 2)
    distorted = models.distorted(problem, rng)
    assert answer(exactlp.solve(distorted, warm=True)) == answer(exactlp.solve(problem))


@modes
@pytest.mark.parametrize(
    ("objective", "rows", "truth"),
    [
        ("0 x", "2 x - 2 y = 1", ("infeasible", None)),
        ("0 x", "x - 2 y = 0\n x - 2 z = 1", ("infeasible", None)),
        ("x", "x - 2 y = 0\n x - 2 z = 1", ("infeasible", None)),
        ("0 x", "3 x - 3 y + 6 z - t = 1\n t <= 1", ("infeasible", None)),
        ("t", "x - 6 y = 0\n x - 4 z + t = 1", ("optimal", 1)),
        ("t", "1001 x - 1000 y = 7\n 17 x - 19 z - t = 3", ("optimal", 0)),
        ("x", "7 x - 5 y = 3\n 3 y - 11 z = 1", ("unbounded", None)),
    ],
)
def test_free_integer_columns(objective, rows, truth, mode, monkeypatch, no_cuts):
    monkeypatch.setattr(solver, "_FIRST_NODES", 20)
    bounds = "Bounds\n x free\n y free\n z free\nGeneral\n x y z\nEnd\n"
    problem = parse(f"Minimize\n {objective} + 0 y + 0 z\nSubject To\n {rows}\n{bounds}", "lp")
    assert answer(exactlp.solve(problem, **mode)) == truth


@pytest.mark.parametrize("seed", range(60))
def test_random_models_with_unbounded_columns_end(seed, monkeypatch, no_cuts):
    monkeypatch.setattr(solver, "_FIRST_NODES", 10)
    problem = models.random_unbounded_problem(random.Random(seed))
    nodes = []
    results = [
        exactlp.solve(problem, **mode, on_node=nodes.append, stop=lambda: len(nodes) > 20_000)
        for mode in (MODES["pure"], MODES["warm"])
    ]
    assert results[0].status != "limit"
    assert answer(results[0]) == answer(results[1])


def test_a_deep_tree_needs_no_recursion(monkeypatch, no_cuts):
    """Each branching moves x or y up by one, from the origin to the first point of the strip."""
    monkeypatch.setattr(solver, "_FIRST_NODES", 10_000)
    monkeypatch.setattr("exactlp.solver.mip.root.presolve", lambda *_: None)
    monkeypatch.setattr("exactlp.solver.mip.learning.Learner.propagate", lambda *_: None)
    columns = [Column("x", 1, 0, None, True), Column("y", 0, 0, None, True)]
    problem = Problem(columns, [Row.of("strip", {0: 1201, 1: -1200}, 600, 600)])
    result = exactlp.solve(problem, pure=True)
    assert answer(result) == ("optimal", 600)
    depths = {}
    for number, step in enumerate(result.certificate.derivations):
        if type(reason := getattr(step, "reason", None)).__name__ == "Split":
            depths[number] = 1 + max(depths.get(line, 0) for line in reason)
    assert max(depths.values()) > 1000


@modes
def test_a_stop_at_any_moment_leaves_a_true_certificate(mode):
    problem = models.random_knapsacks(random.Random(8), 10)
    calls = count()
    best = exactlp.solve(problem, **mode, stop=lambda: next(calls) < 0).objective
    total, bounds = next(calls), set()
    for moment in [0, 1, 5, *range(total // 8, total, total // 8)]:
        calls = count(-moment)
        result = exactlp.solve(problem, **mode, stop=lambda calls=calls: next(calls) >= 0)
        if result.status == "limit" and result.bound is not None:
            assert result.bound >= best >= (result.best or best)
            assert not result.certificate.relaxed
            bounds.add(result.bound)
    assert len(bounds) > 2


def test_a_stop_gives_the_best_point_and_the_gap(no_cuts):
    problem, seen = models.random_knapsacks(random.Random(1), 16), []
    result = exactlp.solve(problem, on_node=seen.append, stop=lambda: len(seen) >= 70)
    assert (result.status, result.reason, result.nodes) == ("limit", "interrupted", 70)
    assert [progress.nodes for progress in seen] == list(range(1, 71))
    assert result.best == seen[-1].best < result.bound
    assert result.gap == (result.bound - result.best) / result.bound
    verdict = certificates.check(problem, json.loads(certificates.dumps(result.certificate)))
    assert (verdict.claim, verdict.objective) == ("bound", result.bound)
    assert "a feasible point has the objective" in verdict.statement


def test_start():
    problem = exactlp.read(EXAMPLES / "facility_weak.lp")
    best = exactlp.solve(problem).objective
    for start in {"open_south": 1}, {"open_south": 0.9999999, "south_a": 0.3}:
        seen = []
        assert exactlp.solve(problem, start=start, on_node=seen.append).objective == best
        calls = []
        first = exactlp.solve(problem, start=start, pure=True, stop=lambda c=calls: c.append(0))
        stops = (count(-k) for k in range(len(calls)))
        results = (
            exactlp.solve(problem, start=start, stop=lambda c=c: next(c) >= 0) for c in stops
        )
        assert next(r.best for r in results if r.best is not None) == 149 > first.objective
    assert exactlp.solve(problem, start={}).objective == best
    for start, cause in ({"nowhere": 1}, "no column nowhere"), ({"open_east": None}, "open_east"):
        with pytest.raises(exactlp.InputError, match=cause):
            exactlp.solve(problem, start=start)


def test_an_optimal_start_is_the_answer_and_a_feasible_one_outlives_a_limit():
    problem = parse("Maximize\n x + y\nSubject To\n 2 x + 2 y <= 3\nBinary\n x y\nEnd\n", "lp")
    for name in "xy":
        assert exactlp.solve(problem, start={name: 1}).primal.nonzero() == [name]
    assert exactlp.solve(problem, start={"y": 1}, time_limit=0).best == 1


def test_what_has_no_meaning_is_refused():
    problem = exactlp.read(EXAMPLES / "knapsack.lp")
    result = exactlp.solve(problem)
    assert (result.activities["weight"], result.has_duals) == (26, False)
    for name in "dual", "reduced_costs", "row_partition", "column_partition":
        with pytest.raises(ValueError, match="no duals"):
            getattr(result, name)
    with pytest.raises(exactlp.InputError, match="no strictly complementary pair"):
        exactlp.solve(problem, strict=True)
    assert exactlp.solve(problem, strict=True, relax=True).has_duals


def test_crossed_and_empty_ranges():
    for lower, upper in (2, 1), (Fraction(1, 3), Fraction(2, 3)):
        result = exactlp.solve(Problem([Column("x", 1, lower, upper, True)]))
        assert (result.status, result.certificate.relaxed) == ("infeasible", False)
    alone = Problem([Column("x", 1, Fraction(1, 2), None, True)])
    assert answer(exactlp.solve(alone, warm=True)) == ("optimal", 1)
    assert exactlp.solve(replace(alone, maximize=True)).status == "unbounded"


@pytest.mark.parametrize(
    ("name", "optimum", "relaxation"),
    [
        ("knapsack", 51, Fraction(421, 8)),
        ("facility_weak", 143, 92),
        ("facility_strong", 143, 143),
        ("three_sat", None, 0),
    ],
)
def test_examples(name, optimum, relaxation):
    problem = exactlp.read(EXAMPLES / f"{name}.lp")
    assert answer(exactlp.solve(problem)) == ("optimal" if optimum else "infeasible", optimum)
    assert exactlp.solve(problem, relax=True).objective == relaxation


SCRIPT = """
import sys
for name in sys.argv[2:]:
    sys.modules[name] = None
import exactlp
print(exactlp.solve(exactlp.read(sys.argv[1]), pure=len(sys.argv) == 2).status)
print(sorted({"highspy", "numpy", "exactlp.solver.mip", "certificates.integer"} & set(sys.modules)))
"""


def test_what_is_imported():
    pure = python("-c", SCRIPT, EXAMPLES / "three_sat.lp").stdout
    assert pure == "infeasible\n['certificates.integer', 'exactlp.solver.mip']\n"
    assert python("-c", SCRIPT, EXAMPLES / "production.lp").stdout == "optimal\n[]\n"
    assert python("-c", SCRIPT, EXAMPLES / "three_sat.lp", "highspy").stdout[:11] == "infeasible\n"


def test_pure_computes_with_no_float():
    seen = set()

    def watch(frame, event, value):
        if event == "return" and "solver" in frame.f_code.co_filename:
            seen.update(type(v).__name__ for v in (value, *frame.f_locals.values()))

    problem = models.random_knapsacks(random.Random(8), 9)
    sys.setprofile(watch)
    try:
        result = exactlp.solve(problem, pure=True, on_node=lambda _: None)
    finally:
        sys.setprofile(None)
    assert result.nodes > 5
    assert "mpq" in seen
    assert not seen & {"float", "mpfr"}


def test_the_same_input_gives_the_same_bytes(tmp_path):
    """This model takes enough nodes for HiGHS's own search to be asked."""
    paths = [tmp_path / "first.json", tmp_path / "second.json"]
    for path in paths:
        run = support.exactlp(
            "solve", data("miplib", "lseu.mps.gz"), "--certificate", path, "--json"
        )
        assert json.loads(run.stdout)["nodes"] > solver._FIRST_NODES + solver._TINY_NODES
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_the_command(cli, tmp_path):
    model, proof = EXAMPLES / "knapsack.lp", tmp_path / "proof.json"
    solved = cli("solve", model, "--certificate", proof)
    assert solved.returncode == 0
    assert "objective: 51" in solved.stdout
    assert "duals" not in solved.stdout
    assert cli("check", model, proof).stdout == "valid: the optimum is 51\n"
    report = json.loads(cli("solve", model, "--json").stdout)
    assert (report["objective"], report["relaxed"], "dual" in report) == ("51", False, False)
    assert cli("solve", model, "--strict").returncode == 2
    assert cli("solve", model, "--time-limit", "0").returncode == 3
    assert "status: infeasible" in cli("solve", EXAMPLES / "three_sat.lp").stdout


def test_the_line_of_progress():
    assert describe_progress(Progress(1, None, Fraction(5, 2))) == "1 node, bound 2.5, no point yet"
    line = describe_progress(Progress(1200, Fraction(30), Fraction(27)))
    assert line == "1,200 nodes, best 30, bound 27, gap 10%"
