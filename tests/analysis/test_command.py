"""`exactlp analyze`."""

import json
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest

import exactlp
from tests.support import EXAMPLES, ROOT

PRODUCTION, OVERBOOKED = EXAMPLES / "production.lp", EXAMPLES / "overbooked.lp"
QUESTIONS = {
    "unique_primal": [],
    "ranges": ["--row", "r*", "--column", "x1", "--entry", "r2", "x3"],
    "parametric": ["--along-costs", "x1 - x2"],
    "implication": ["--implies", "x1 + x2 <= 12"],
    "redundant": ["--redundant"],
    "equalities": ["--equalities"],
    "strict": ["--strict-row", "r1", "--strict-column", "*"],
    "priorities": ["--then", "max x2", "--then", "min x1"],
    "what_if": [
        *("--set-cost", "x1", "-1/2", "--set-side", "r1", "2", "--set-sides", "r2", "1", "inf"),
        *("--add-column", "y", "--set-bounds", "y", "-inf", "3", "--set-entry", "r1", "y", "0.5"),
        *("--add-row", "x1 + y >= 1"),
    ],
}


@pytest.mark.parametrize("key", QUESTIONS)
def test_each_question_writes_a_certificate_that_check_accepts(cli, tmp_path, key):
    proof = tmp_path / "proof.json"
    run = cli("analyze", PRODUCTION, *QUESTIONS[key], "--certificate", proof, "--json")
    assert run.returncode == 0 and key in json.loads(run.stdout)
    assert cli("check", PRODUCTION, proof).stdout.startswith("valid")
    assert cli("check", EXAMPLES / "degenerate.lp", proof).returncode == 1
    assert cli("analyze", PRODUCTION, *QUESTIONS[key]).stdout.endswith("accepted the proof.\n")


def test_the_contract_for_a_conflict(cli, tmp_path):
    run = cli(
        "analyze", EXAMPLES / "overbooked.lp", "--json", "--write-conflict", tmp_path / "c.lp"
    )
    report = json.loads(run.stdout)
    assert report["status"] == "infeasible" and report["relaxation"]["total"] == "2"
    assert report["conflict"]["rows"] == ["seats", "orders", "hours"]
    assert report["conflict"]["columns"] == ["stools"]
    bound = {"kind": "column", "name": "stools", "side": "upper", "multiplier": "-1/10"}
    assert bound in report["conflict"]["sides"]
    assert exactlp.solve(exactlp.read(tmp_path / "c.lp")).status == "infeasible"


def test_the_time_limit(cli, tmp_path):
    run = cli("analyze", PRODUCTION, "--time-limit", 0, "--certificate", tmp_path / "p.json")
    assert run.returncode == 3 and "Nothing is proved" in run.stdout and "not written" in run.stderr


#: The command, in which each step after the status waits for a line. `stop` is a time limit.
GATED = """
import sys
from exactlp import LimitReached
from exactlp.analysis import overview
from exactlp.cli.main import run

def gated(step):
    def wait_and_go(*arguments, **options):
        if input() == "stop":
            raise LimitReached("time limit")
        return step(*arguments, **options)
    return wait_and_go

overview.conflict, overview.least_relaxation = map(
    gated, [overview.conflict, overview.least_relaxation]
)
sys.exit(run(sys.argv[1:]))
"""


@contextmanager
def gated(*arguments):
    """A process with buffered pipes. If it holds its output back, it is killed and a test fails."""
    command = [sys.executable, "-E", "-c", GATED, "analyze", OVERBOOKED, *arguments]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=ROOT, encoding="utf-8", **pipes) as process:
        watchdog = threading.Timer(120, process.kill)
        watchdog.start()
        try:
            yield process
        finally:
            watchdog.cancel()


def test_each_answer_is_printed_before_the_next_is_sought():
    whole = f"{exactlp.analyze(OVERBOOKED)}\n"
    with gated() as process:
        status = process.stdout.readline()
        assert status == "status: infeasible\n"
        print(file=process.stdin, flush=True)
        conflict = "".join(process.stdout.readline() for _ in range(7))
        assert conflict.endswith("the others can all hold.\n\n")
        print(file=process.stdin, flush=True)
        assert status + conflict + process.stdout.read() == whole
    assert process.returncode == 0


def test_a_limit_leaves_the_status_and_its_proof(cli, tmp_path):
    with gated("--certificate", tmp_path / "p.json") as process:
        text, _ = process.communicate("stop\n")
    assert process.returncode == 3 and text.startswith("status: infeasible\nstopped: time limit\n")
    assert cli("check", OVERBOOKED, tmp_path / "p.json").stdout.startswith("valid")
    with gated("--json") as process:
        report = json.loads(process.communicate("stop\n")[0])
    assert (report["status"], report["stopped"]) == ("infeasible", "time limit")


def test_a_change_to_an_infeasible_model_follows_its_conflict(cli):
    text = cli("analyze", OVERBOOKED, "--set-side", "orders", "6").stdout
    assert text.startswith("status: infeasible\nan irreducible conflict")


def test_integers_need_relax(cli, tmp_path):
    model, proof = tmp_path / "m.lp", tmp_path / "p.json"
    model.write_text("max\n x\nst\n c: 2 x <= 3\ngeneral\n x\nend\n")
    assert cli("analyze", model).returncode == 2
    assert "relaxation" in cli("analyze", model, "--relax", "--certificate", proof).stdout
    assert "for the relaxation" in cli("check", model, proof).stdout
    for question in (["--then", "min x"], ["--set-cost", "x", "2"], ["--implies", "x <= 1"]):
        assert cli("analyze", model, "--relax", *question).returncode == 0


@pytest.mark.parametrize(
    "arguments",
    [
        ["--row", "nothing"],
        ["--entry", "r1", "nothing"],
        ["--entry", "r1", "x1"],
        ["--plot", "p.svg"],
        ["--along-sides", "r1", "--plot", "p.png"],
        ["--along-sides", "r1", "--along-costs", "x1"],
        ["--along-sides", "r1 + 3"],
        ["--along-costs", ""],
        ["--then", "x1"],
        ["--set-cost", "x1", "inf"],
        ["--certificate", PRODUCTION],
        ["--certificate", "same.json", "--write-conflict", "same.json"],
    ],
)
def test_bad_usage(cli, arguments):
    run = cli("analyze", PRODUCTION, *arguments)
    assert run.returncode == 2 and "rror" in run.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--add-row", "x1 <= 2", "--implies", "x1 <= 2"], "--add-row excludes --implies"),
        (["--set-side", "r2", "12", "--along-sides", "r2"], "--set-side excludes --along-sides"),
        (["--set-cost", "x1", "2", "--row", "r1"], "--row has no effect with --set-cost"),
        (["--equalities", "--column", "x1"], "--column has no effect with --equalities"),
        (["--redundant", "--entry", "r2", "x3"], "--entry has no effect with --redundant"),
        (["--no-ranges", "--row", "r1"], "--no-ranges excludes"),
        (["--certificate", "proof.vipr"], "proof.vipr: VIPR cannot state an analysis"),
    ],
)
def test_options_that_would_mislead_are_refused_before_any_answer(cli, arguments, cause):
    run = cli("analyze", PRODUCTION, *arguments)
    assert (run.returncode, run.stdout) == (2, "") and cause in run.stderr


def test_questions_about_the_same_model_go_together(cli):
    run = cli("analyze", PRODUCTION, "--redundant", "--row", "r1", "--equalities", "--json")
    assert json.loads(run.stdout).keys() >= {"redundant", "equalities"}
