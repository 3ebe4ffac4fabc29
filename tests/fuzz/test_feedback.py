"""Mutants of the cases that did something new, a user's corpus, and a user's family."""

import json
import shutil
import sys

import pytest

import exactlp
from certificates import Column, InputWarning, Problem
from exactlp.core.limits import NO_LIMIT
from exactlp.fuzz import Case, fuzz, generate
from exactlp.fuzz.corpus import read_corpus
from tests.support import EXAMPLES, data

DEPTH = 16


def one_column(rng, size):
    return Problem([Column("x", 1, 0, 5)])


def fails_deep(problem):
    """It is wrong only on more rows than one round of mutations can add to `one_column`."""
    if len(problem.rows) >= DEPTH:
        return "infeasible or unbounded"
    result = exactlp.solve(problem, pure=True)
    return {"status": result.status, "statistics": {f"{len(problem.rows)} rows": 1}}


def silent(problem):
    reply = fails_deep(problem)
    return reply if isinstance(reply, str) else reply["status"]


def test_feedback_leads_deeper_and_not_by_the_number_of_workers():
    arguments = {"families": [one_column, "mutant", "mutant"], "count": 700, "shrink": False}
    one, three = (fuzz(fails_deep, jobs=jobs, **arguments) for jobs in (1, 3))
    assert one.report() == three.report()
    assert one.findings[0].case.history[0] == "mutant"
    assert fuzz(silent, **arguments).findings == ()


def test_a_real_solvers_campaign_does_not_depend_on_the_number_of_workers():
    arguments = {"families": ["presolve-lp", "mutant"], "count": 200}
    one, two = (fuzz("highs", jobs=jobs, shrink=False, **arguments) for jobs in (1, 2))
    assert one.report() == two.report()


def test_a_named_family_keeps_its_cases_beside_mutants():
    families = ["optimal", "mutant"]
    campaign = fuzz(
        lambda _: "infeasible", families=families, seed=4, count=3, tolerance=0, shrink=False
    )
    assert campaign.findings[0].problem == generate(4, 0, families=["optimal"]).problem


def test_a_corpus_is_tried_as_it_is_and_then_mutated(tmp_path):
    (tmp_path / "deep").mkdir()
    shutil.copy(EXAMPLES / "knapsack.lp", tmp_path / "deep")
    shutil.copy(EXAMPLES / "knapsack.lp", tmp_path / "same.lp")
    (tmp_path / "package.json").write_text("{}")
    original = exactlp.read(EXAMPLES / "knapsack.lp")

    def picky(problem):
        return "unbounded" if problem.rows == original.rows else "infeasible"

    with pytest.warns(InputWarning, match="package.json.*left out of the corpus"):
        campaign = fuzz(picky, corpus=tmp_path, count=12, shrink=False, tolerance=0)
    verbatim, mutant = campaign.findings[:2]
    assert (verbatim.origin, verbatim.case.history) == (0, ("corpus", "same.lp"))
    assert mutant.case.history[1] == "from same.lp"


@pytest.mark.parametrize("path", [("netlib", "25fv47.mps.gz"), ("miplib", "p0548.mps.gz")])
def test_a_large_model_is_cut_into_feasible_pieces(path):
    with pytest.warns(InputWarning, match=f"only pieces are tried: {path[1]}"):
        pieces = read_corpus(data(*path), 0, 4, NO_LIMIT)
    assert len({piece.problem.columns for piece in pieces}) == 8
    for piece in pieces:
        assert 0 < len(piece.problem.rows) <= 64 >= len(piece.problem.columns) > 8
        assert Case(piece.problem).status in ("optimal", "unbounded")


def test_a_family_in_a_file_may_build_a_model(cli, tmp_path):
    (tmp_path / "my_family.py").write_text(
        "import exactlp\n"
        "def draw(rng, size):\n"
        "    model = exactlp.Model()\n"
        "    model.maximize(model.variable('x', upper=rng.randint(1, size)))\n"
        "    return model\n"
        "def broken(rng, size):\n"
        "    return 1 / 0\n"
        "def flaky(rng, size):\n"
        "    print('noise')\n"
        "    return (draw if rng.random() < 0.6 else broken)(rng, size)\n"
    )
    path, arguments = list(sys.path), ("fuzz", "--solver", "exactlp-pure", "--count", 5, "--family")
    assert "5 exact" in cli(*arguments, f"{tmp_path / 'my_family.py'}:draw").stdout
    done = cli(*arguments, f"{tmp_path / 'my_family.py'}:broken")
    assert (done.returncode, sys.path) == (2, path)
    assert "broken raised ZeroDivisionError at my_family.py:7" in done.stderr
    done = cli(*arguments, f"{tmp_path / 'my_family.py'}:flaky", "--json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["exact"] + len(report["errors"])) == (2, 5)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"families": ["mutant"]}, "the first cases"),
        ({"families": "optimal"}, "must be a list"),
        ({"families": ["nice"]}, "unknown family"),
        ({"corpus": "no-such-folder"}, "no-such-folder"),
    ],
)
def test_bad_sources_are_refused(arguments, cause):
    with pytest.raises(exactlp.InputError, match=cause):
        fuzz("exactlp-pure", count=1, **arguments)
