"""The benchmark's own logic. No test here depends on how fast anything is."""

import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import certificates
from benchmarks import compare, families, proofs, report, runs
from benchmarks.models import Answer, select
from benchmarks.processes import measure
from benchmarks.profile_plot import ratios
from benchmarks.solvers import HIGHS_SETTINGS
from exactlp.formats.reading import read
from tests.support import program

# Its names have blanks, and its objective has a constant: the optimum is 1/3 + 5.
BLANKS = """\
NAME          blanks
ROWS
 N  cost
 G  row one
COLUMNS
    x one     cost      1              row one   3
RHS
    rhs       cost      -5             row one   1
ENDATA
"""


@pytest.fixture
def folder(tmp_path):
    models = tmp_path / "models"
    models.mkdir()
    (models / "blanks.mps").write_text(BLANKS)
    (models / "expected.tsv").write_text("file\tstatus\tobjective\nblanks.mps\toptimal\t16/3\n")
    return models


def test_all_solvers_agree_and_a_second_run_resumes(folder, tmp_path, capsys):
    program("soplex"), program("esolver")
    results = tmp_path / "runs.jsonl"
    arguments = [str(folder), "--results", str(results)]
    assert compare.main(arguments) == 0
    stored = runs.load(results)["models", "blanks"]
    exact = [stored[solver].answer for solver in ("exactlp", "soplex", "qsopt")]
    assert exact == [Answer("optimal", "16/3")] * 3
    assert stored["highs"].answer and not report.is_wrong(stored["highs"])
    assert "read" in stored["exactlp"].phases
    assert ElementTree.parse(tmp_path / "runs.svg").getroot().tag.endswith("svg")

    results.write_text(results.read_text()[:-20])
    assert compare.main(arguments) == 0
    assert "3 runs come from" in capsys.readouterr().out
    assert runs.load(results)["models", "blanks"].keys() == stored.keys()


@pytest.mark.parametrize("setting", HIGHS_SETTINGS)
def test_highs_takes_each_setting(folder, tmp_path, setting):
    [model] = select([folder])
    job = model, *model.for_all_solvers(tmp_path), 600
    run = compare.run_one("best-highs", *job, HIGHS_SETTINGS[setting])
    assert run.answer.agrees_with(model.expected, rounded=True)


def test_approximate_values_and_held_out_models_in_any_folder(folder, tmp_path, capsys):
    table = "file\tstatus\tapproximate_objective\nblanks.mps\toptimal\t5.3\n"
    (folder / "expected.tsv").write_text(table)
    arguments = [str(folder), "--results", str(tmp_path / "runs.jsonl"), "--solvers", "exactlp"]
    assert compare.main([*arguments, "best-highs", "--held-out", "blanks"]) == 0
    text = capsys.readouterr().out
    assert "held out of tuning: blanks" in text
    assert "differs from the approximate value" in text
    with pytest.raises(SystemExit):
        compare.main([*arguments, "--held-out", "blank"])


def test_proofs_in_each_mode_and_a_wrong_expectation(folder, capsys):
    assert proofs.main([str(folder), "--mode", "strict"]) == 0
    assert proofs.main([str(folder), "--mode", "reversed"]) == 0
    assert "1 unbounded" in capsys.readouterr().out
    (folder / "expected.tsv").write_text("file\tstatus\tobjective\nblanks.mps\toptimal\t5\n")
    assert proofs.main([str(folder)]) == 1
    assert "not the expected answer" in capsys.readouterr().out


def test_a_process_is_killed_at_the_limit_and_has_its_own_peak():
    assert measure([sys.executable, "-c", "import time; time.sleep(600)"], 0.1).timed_out
    ballast = b"x" * 200_000_000
    process = measure([sys.executable, "-c", "b'x' * int(5e7); exit(3)"], 600)
    assert (process.status, process.timed_out) == (3, False)
    assert 50 < process.megabytes < len(ballast) / 2e6


def test_how_time_outs_and_failures_count():
    facts = {"folder": "f", "folder_size": 1, "model": "m", "limit": 120, "cpu": 0, "megabytes": 0}
    ours = runs.Run(solver="exactlp", outcome="solved", seconds=3, **facts)
    crash = replace(ours, solver="soplex", outcome="failed", seconds=1)
    late = replace(ours, solver="qsopt", outcome="time-out", seconds=121)
    counted = [ours, crash, late, replace(ours, outcome="failed")]
    assert list(map(report.charged, counted)) == [3, 1, 120, 120]
    assert report.shifted_mean([ours, replace(ours, seconds=15)]) == pytest.approx(7)
    columns = {run.solver: [run] for run in (ours, crash, late)}
    assert ratios(columns) == {"exactlp": [1], "soplex": [], "qsopt": []}


@pytest.mark.filterwarnings("ignore:.*1e20 or more")
def test_generated_files_hold_their_problems_and_the_planted_pairs_are_optimal(tmp_path):
    for planted in (families.hilbert(12), families.random_sparse(10, 6, exponent=40)):
        assert certificates.check(*planted)
    for name, problem, _ in families.hard_for_floats():
        (tmp_path / "model.mps").write_text(families.plain_mps(problem))
        assert read(tmp_path / "model.mps") == replace(problem, name="generated"), name
