"""A finding's folder, and the script that shows the finding to a solver's authors."""

import json
import shlex
import sys
import warnings
from fractions import Fraction

import pytest
import sympy

import certificates
import exactlp
from exactlp.audit import SOLVERS
from exactlp.fuzz import Case, Finding, examine, fuzz, shrink
from exactlp.fuzz.classify import Fault, Symptom
from exactlp.fuzz.folders import write_finding
from exactlp.fuzz.options import Setup
from tests.support import EXAMPLES, python


def without_exactlp(script):
    """Run a script where importing exactlp fails."""
    block = "import sys, runpy; sys.modules['exactlp'] = sys.modules['certificates'] = None; "
    return python("-c", block + "runpy.run_path(sys.argv[1])", script)


@pytest.mark.skipif(not sympy.__version__.startswith("1.14."), reason="these are SymPy 1.14's")
def test_sympys_faults_are_found_shrunk_and_shown_without_exactlp(tmp_path):
    campaign = fuzz("sympy", seed=1, count=200, shrink=False, case_limit=0.5)
    finding = next(f for f in campaign.findings if f.kind == "wrong status")
    small = shrink(finding.problem, "sympy", out=tmp_path, case_limit=0.5)
    assert max(small.shape) <= 4
    folder = tmp_path / small.folder
    for model in ("model.lp", "model.mps", "model.json"):
        problem = exactlp.read(folder / model)
        assert certificates.check_file(problem, folder / "certificate.json")
    assert json.loads((folder / "answer.json").read_text())["solver"].startswith("SymPy 1.14")
    done = without_exactlp(folder / "reproduce.py")
    assert (done.returncode, done.stderr) == (1, "")
    assert (folder / "reproduce.py").read_text() in (folder / "report.md").read_text()


@pytest.mark.parametrize("name", [*SOLVERS, "sympy", "exactlp"])
def test_each_solvers_script_gives_it_the_model(name, tmp_path):
    if name in SOLVERS and not SOLVERS[name].installed:
        pytest.skip(f"{name} is not installed")
    finding = Finding(
        solver=name,
        fault=Fault(Symptom("not optimal"), '"""\nraise SystemExit(9)'),
        case=Case(exactlp.read(EXAMPLES / "production.lp")),
        original_shape=(3, 3),
    )
    script = tmp_path / write_finding(tmp_path, finding, Setup.of(name)).folder / "reproduce.py"
    done = python(script) if name == "exactlp" else without_exactlp(script)
    assert done.returncode == 0, done.stderr
    said = "\n".join(line for line in done.stdout.splitlines() if not line.startswith("expected"))
    assert any(text in said for text in ("28", "27.99999", "2.8000", "The answer is right"))


def test_a_template_meets_no_shell(tmp_path):
    trap = tmp_path / "trap"
    template = shlex.join([sys.executable, "-S", "-c", "print('status infeasible')"])
    template += f" {{lp}} ; touch {trap} $(touch {trap})"
    finding = shrink(EXAMPLES / "production.lp", template, out=tmp_path, trials=3)
    done = without_exactlp(tmp_path / finding.folder / "reproduce.py")
    assert "status infeasible\n\nexit status: 0\nexpected: optimal" in done.stdout
    assert not trap.exists()


def test_names_stay_text(tmp_path):
    name = "x```\n# <script>'\"\x1b[31m"
    problem = certificates.Problem([certificates.Column(name, 1, 1)])
    finding = shrink(problem, lambda _: {"primal": [0]}, out=tmp_path, trials=0)
    assert "\x1b" not in str(finding)
    report = (tmp_path / finding.folder / "report.md").read_text()
    assert "\x1b" not in report
    fence = None
    for line in report.splitlines():
        if fence is None and line.startswith("```"):
            fence = line.rstrip("abcdefghijklmnopqrstuvwxyz")
        elif line == fence:
            fence = None
        else:
            assert "script" not in line or (fence is not None and len(fence) > 3)
    assert exactlp.read(tmp_path / finding.folder / "model.json") == problem


def test_writing_neither_warns_nor_touches_the_warning_filters(tmp_path, monkeypatch):
    problem = certificates.Problem([certificates.Column("x", Fraction(1, 3))])
    finding = examine(problem, lambda _: "infeasible", tolerance=0)
    with monkeypatch.context() as patch:
        patch.delattr(warnings, "catch_warnings")
        patch.delattr(warnings, "warn")
        written = write_finding(tmp_path, finding, Setup.of("exactlp"))
    assert "1/3" in (tmp_path / written.folder / "model.lp").read_text()
