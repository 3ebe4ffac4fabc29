"""What a CI job needs: findings that survive a kill, budgets, replays, known findings and JUnit."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import certificates
import exactlp
from exactlp.fuzz import examine, fuzz, replay, shrink
from tests.batch.waiting import wait_until
from tests.support import EXAMPLES, data

WRONG = "tests.fuzz.misfits:always_infeasible"
#: It is wrong in two ways, and then waits for ever, all within one batch of cases.
STUCK = """
import itertools, time, exactlp
calls = itertools.count()
def solve(problem):
    call = next(calls)
    if call == 49:
        open("stuck", "w").close()
        time.sleep(1000)
    return {45: "infeasible", 47: "unbounded"}.get(call) or exactlp.solve(problem, pure=True)
"""


def folders(out):
    return sorted(path.name for path in out.iterdir() if path.is_dir())


def test_a_killed_campaign_has_left_every_finding(tmp_path):
    (tmp_path / "stuck.py").write_text(STUCK)
    arguments = [
        "--solver",
        "stuck:solve",
        "--family",
        "optimal",
        "--case-limit",
        "999",
        "-o",
        "out",
    ]
    with subprocess.Popen(
        [sys.executable, "-m", "exactlp", "fuzz", *arguments], cwd=tmp_path
    ) as run:
        try:
            wait_until((tmp_path / "stuck").exists)
        finally:
            run.kill()
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert (summary["stopped"], [f["case"] for f in summary["findings"]]) == (
        "unfinished",
        [44, 46],
    )
    assert folders(tmp_path / "out") == sorted(f["folder"] for f in summary["findings"])
    for folder in (tmp_path / "out" / name for name in folders(tmp_path / "out")):
        assert certificates.check_file(
            exactlp.read(folder / "model.lp"), folder / "certificate.json"
        )


def test_the_shrunk_finding_replaces_only_this_runs_unshrunk_one(tmp_path):
    (small,) = fuzz(WRONG, count=1, out=tmp_path / "a").findings
    assert folders(tmp_path / "a") == [small.folder]
    assert exactlp.read(tmp_path / "a" / small.folder / "original.json") == small.original
    (large,) = fuzz(WRONG, count=1, out=tmp_path / "b", shrink=False).findings
    fuzz(WRONG, count=1, out=tmp_path / "b")
    assert folders(tmp_path / "b") == sorted([small.folder, large.folder])


@pytest.mark.parametrize(
    ("budget", "reason"),
    [({"trials": 1}, "trial limit"), ({"shrink_limit": 0}, "time limit"), ({}, None)],
)
def test_shrinking_says_when_it_was_cut_short(budget, reason, tmp_path):
    (finding,) = fuzz(WRONG, count=1, out=tmp_path, **budget).findings
    assert finding.cut_short == finding.report()["cut_short"] == reason
    assert ("cut short" in (tmp_path / finding.folder / "report.md").read_text()) == bool(reason)


def test_an_interrupted_shrink_says_so():
    assert shrink(EXAMPLES / "production.lp", WRONG, stop=lambda: True).cut_short == "interrupted"


def test_known_findings_are_set_aside_and_new_ones_are_not(cli, tmp_path):
    known, report = tmp_path / "known", tmp_path / "report.xml"
    fuzz(WRONG, count=1, out=known)
    arguments = ("fuzz", "--solver", WRONG, "--known", known, "--junit", report, "--seed", 9)
    done = cli(*arguments, "--family", "optimal", "--count", 3, "--out", tmp_path / "new")
    assert (done.returncode, folders(tmp_path / "new")) == (0, [])
    assert "No new fault was found." in done.stdout
    assert cli(*arguments, "--count", 4).returncode == 1
    suite = ElementTree.parse(report).find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["3", "1", "1"]
    assert (
        suite.find("testcase[failure]").get("name")
        == "wrong status (says infeasible, is unbounded)"
    )


def test_a_replay_tells_each_findings_state(cli, tmp_path):
    first, second = fuzz(WRONG, count=22, out=tmp_path / "saved").findings
    shutil.copytree(tmp_path / "saved" / first.folder, tmp_path / "known")

    def states(solver, *more):
        done = cli("fuzz", "--solver", solver, "--replay", tmp_path / "saved", "--json", *more)
        found = {r["folder"]: r["state"] for r in json.loads(done.stdout)["regressions"]}
        return done.returncode, found[first.folder], found[second.folder]

    assert states("exactlp") == (0, "passes", "passes")
    assert states(WRONG) == (1, "fails", "fails")
    assert states(WRONG, "--known", tmp_path / "known") == (1, "known", "fails")
    assert states(WRONG, "--known", tmp_path / "saved", "-j", 2) == (0, "known", "known")
    assert states("tests.fuzz.misfits:gives_up") == (2, "not judged", "not judged")
    crashing = ("tests.fuzz.misfits:returns_nonsense", "--known", tmp_path / "saved")
    assert states(*crashing, "--junit", tmp_path / "j.xml") == (1, "fails", "fails")
    assert len(ElementTree.parse(tmp_path / "j.xml").findall(".//failure")) == 2


def test_a_finding_of_the_first_release_is_replayed():
    assert replay(data("findings"), "exactlp").having("passes")
    assert replay(data("findings"), lambda _: "optimal", known=data("findings")).having("known")


def test_junit_stays_well_formed_whatever_a_solver_says(cli, tmp_path):
    (tmp_path / "rude.py").write_text(
        "def solve(_):\n    raise ValueError('\\0\\x1b]]></a>\\ud800')"
    )
    cli("fuzz", "--solver", f"{tmp_path}/rude.py:solve", "--count", 1, "--junit", tmp_path / "j")
    assert "]]></a>" in ElementTree.parse(tmp_path / "j").find(".//failure").get("message")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{\n,", "answer.json:2: this is not JSON"),
        ("[]", "its kind is missing"),
        (None, "no finding"),
    ],
)
def test_a_damaged_or_empty_folder_is_an_error(cli, tmp_path, text, cause):
    if text is not None:
        (tmp_path / "answer.json").write_text(text)
    done = cli("fuzz", "--solver", "exactlp", "--replay", tmp_path)
    assert (done.returncode, cause in done.stderr) == (2, True)


def test_a_replay_refuses_the_options_of_a_campaign(cli):
    done = cli("fuzz", "--solver", "exactlp", "--replay", data("findings"), "--seed", 1)
    assert (done.returncode, "--seed does not go with --replay" in done.stderr) == (2, True)


def test_the_time_limit_hides_no_hang_and_clears_nobody_on_no_case(cli):
    spinning = fuzz(
        "tests.fuzz.misfits:spins",
        families=["presolve"],
        time_limit=0.1,
        case_limit=0.6,
        shrink=False,
    )
    assert ([f.kind for f in spinning.findings], spinning.stopped) == (["hang"], "time limit")
    done = cli("fuzz", "--solver", WRONG, "--time-limit", 0)
    assert (done.returncode, "no case was tried" in done.stdout) == (3, True)


def slightly_off(problem):
    result = exactlp.solve(problem, pure=True)
    return {"objective": result.objective + Fraction(1, 10**9), "primal": dict(result.primal)}


def test_a_replay_judges_by_the_tolerance_of_the_finding(tmp_path):
    examine(EXAMPLES / "production.lp", slightly_off, tolerance=0, out=tmp_path)
    assert replay(tmp_path, slightly_off).having("fails")
    assert replay(tmp_path, slightly_off, tolerance="1e-6").having("passes")


def test_the_first_unanswered_model_is_saved(tmp_path):
    def shy(problem):
        return None if len(problem.rows) >= 5 else exactlp.solve(problem, pure=True)

    campaign = fuzz(shy, count=4, out=tmp_path / "new", known=tmp_path / "new")
    assert "No fault was found among the answers." in str(campaign)
    assert len(exactlp.read(tmp_path / "new" / "unanswered-model.lp").rows) >= 5
