import json
import signal
import subprocess
import sys

import pytest

from tests.batch.waiting import wait_until
from tests.support import EXAMPLES, exactlp


def test_nothing_found_is_status_0(cli):
    done = cli("fuzz", "--solver", "exactlp-pure", "--seed", 3, "--count", 20, "--json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["cases"], report["findings"]) == (0, 20, [])


def test_a_users_file_is_fuzzed_and_its_finding_repeats(tmp_path):
    (tmp_path / "my solver.py").write_text("def solve(problem):\n    return 1 / 0\n")
    arguments = ("--solver", "my solver.py:solve", "--count", 3, "--out", "found", "--json")
    done = exactlp("fuzz", *arguments, cwd=tmp_path)
    (finding,) = json.loads(done.stdout)["findings"]
    assert done.returncode == 1
    assert (finding["kind"], finding["count"], finding["rows"]) == ("crash", 3, 0)
    assert (tmp_path / "found" / "summary.json").read_text() == done.stdout
    again = subprocess.run(
        [sys.executable, f"found/{finding['folder']}/reproduce.py"],
        cwd=tmp_path,
        capture_output=True,
    )
    assert again.returncode == 1
    assert b"ZeroDivisionError at my solver.py:2" in again.stdout


def test_a_time_budget_ends_a_campaign(cli):
    arguments = ("fuzz", "--solver", "exactlp-pure", "--time-limit", 0.5, "--json")
    done = cli(*arguments)
    assert (done.returncode, json.loads(done.stdout)["stopped"]) == (0, "time limit")
    assert cli(*arguments, "--count", 10**9).returncode == 3


def test_ctrl_c_reports_what_was_found(tmp_path):
    (tmp_path / "wrong.py").write_text(
        "def solve(problem):\n    print('.', file=open('calls', 'a'))\n    return 'infeasible'\n"
    )
    arguments = ["fuzz", "--solver", "wrong:solve", "--count", "1000000000", "--json"]
    command, calls = [sys.executable, "-m", "exactlp", *arguments], tmp_path / "calls"
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        try:
            wait_until(lambda: calls.exists() and calls.stat().st_size > 20)
            process.send_signal(signal.SIGINT)
            report = json.loads(process.communicate(timeout=120)[0])
        finally:
            process.kill()
    assert (process.returncode, report["stopped"]) == (1, "interrupted")
    assert report["findings"]


def test_shrink_keeps_names_and_says_when_there_is_no_fault(cli):
    model = EXAMPLES / "production.lp"
    assert cli("shrink", model, "--solver", "exactlp-pure").returncode == 0
    done = cli("shrink", model, "--solver", "tests.fuzz.misfits:always_infeasible")
    assert done.returncode == 1
    assert "3 × 3, shrunk to 0 × 1" in done.stdout
    assert " x3" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "either a solver or a pivot rule"),
        (("--solver", "simplex"), "unknown solver"),
        (("--solver", "no_such_module:solve"), "No module named"),
        (("--solver", "missing.py:solve"), "no such file"),
        (("--solver", "no-such-program {model}"), "no program"),
        (("--solver", "'open {model}"), "cannot split"),
        (("--rule", "best"), "dantzig"),
        (("--solver", "highs", "--leaving-tie", "top-row"), "classical rules"),
        (("--solver", "highs", "--tolerance", "2"), "tolerance"),
        (("--solver", "highs", "--case-limit", "nan"), "not a number"),
        (("--solver", "highs", "--out", EXAMPLES / "production.lp"), "a file has this name"),
        (("--solver", "highs", "--jobs", "2", "--scheduler", "x"), "either a number of jobs"),
        (("--solver", "sympy", "--integer", "--count", "2"), "does not solve integer"),
    ],
)
def test_bad_usage_is_one_message(cli, arguments, cause):
    done = cli("fuzz", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
