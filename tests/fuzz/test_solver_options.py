"""Options and sweeps, with real solvers, and a library in another environment."""

import json
import os
import subprocess
import sys
from contextlib import closing
from fractions import Fraction

import pytest

import exactlp
from certificates import Column, Problem, Row
from exactlp.audit import SOLVERS
from exactlp.fuzz import examine, fuzz, replay, shrink
from exactlp.fuzz.options import Setup
from exactlp.fuzz.runner import SolverRunner
from tests.support import EXAMPLES

MODEL = EXAMPLES / "production.lp"
#: What a build may lack: SCIP's PaPILO.
OPTIONAL = {"presolving/milp/maxrounds"}


def installed(name):
    return name if SOLVERS[name].installed else pytest.skip(f"{name} is not installed")


@pytest.fixture
def old_highs():
    return os.environ.get("OLD_HIGHS") or pytest.skip("OLD_HIGHS names no venv with highspy 1.11.0")


@pytest.mark.parametrize("name", SOLVERS)
def test_a_solver_takes_each_swept_option_and_refuses_an_unknown_one(name):
    with closing(SolverRunner(Setup.of(installed(name)))) as runner:
        profile = runner.setup.target.profile
        axes = profile.axes(integer=False) + profile.axes(integer=True)
        settings = {*profile.switch_settings(), *(setting for axis in axes for setting in axis)}
        for setting in settings:
            profile.require_fair(dict([setting]), runner.setup.tolerance)
        assert {s[0] for s in settings if runner.refusal(dict([s]))} <= OPTIONAL
        assert runner.refusal({"nonsense": "1"})


@pytest.mark.parametrize("name", SOLVERS)
def test_a_solver_is_right_on_plain_models_and_reports_figures(name):
    families = ["optimal", "transport", "infeasible", "presolve-lp"]
    campaign = fuzz(installed(name), seed=3, count=12, families=families, shrink=False)
    assert campaign.exact + campaign.rounded == 12
    assert any(figure.startswith("iterations") for figure in campaign.statistics)


@pytest.mark.parametrize(
    ("name", "option", "said"),
    [
        ("highs", {"presolve": "off"}, "without presolve"),
        ("scip", {"presolving/maxrounds": 0}, "presolving (0 rounds"),
        ("cbc", {"presolve": "off"}, "presolve changed from on to off"),
        ("glpk", {"nopresol": None}, "--nopresol"),
    ],
)
def test_an_option_reaches_the_solver(name, option, said):
    with closing(SolverRunner(Setup.of(installed(name), solver_options=option))) as runner:
        case = runner.setup.prepared(exactlp.fuzz.Case(MODEL))
        runner.examine(case, {})
        assert said not in runner.log
        runner.examine(case, runner.setup.solver_options)
        assert said in runner.log


def needs_two(problem, options):
    if options.get("a") == "1" and "c" in options and len(problem.rows) > 1:
        return "infeasible"
    return exactlp.solve(problem, pure=True)


def test_a_finding_keeps_just_the_options_that_it_needs(tmp_path):
    given = {"a": 1, "b": True, "c": None}
    finding = shrink(MODEL, needs_two, solver_options=given, out=tmp_path)
    assert finding.options == {"a": "1", "c": None}
    assert "it needs a=1 and c" in (tmp_path / finding.folder / "report.md").read_text()
    assert [r.state for r in replay(tmp_path, needs_two).regressions] == ["fails"]
    assert replay(tmp_path, needs_two, solver_options={"a": 2}).having("passes")


def test_a_sweep_finds_a_fault_that_needs_an_option():
    """GLPK's exact simplex has no rule against cycling."""
    arguments = {"count": 24, "families": ["cycling"], "case_limit": 0.2, "shrink": False}
    campaign = fuzz(installed("glpk"), sweep=True, **arguments)
    assert ("hang", {"exact": None}) in [(f.kind, f.options) for f in campaign.findings]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("highs", "--option", "presolve=maybe"), "refuses the option presolve=maybe"),
        (("highs", "--option", "time_limit=soon"), "refuses the option time_limit=soon"),
        (("highs", "--option", "presolve"), "needs a value"),
        (("highs", "--option", "--presolve=off"), "no dash"),
        (("highs", "--option", "a=1", "--option", "a=2"), "two different values"),
        (("highs", "--option", "mip_rel_gap=0.01"), "tolerance to at least 0.0001"),
        (("highs", "--option", "solve_relaxation=true"), "changes the problem"),
        (("exactlp", "--option", "a=1"), "it has no options"),
        (("tests.fuzz.misfits:gives_up", "--option", "a=1"), "no parameter named options"),
        (("sympy", "--sweep"), "no options of SymPy"),
        (("highs", "--python", "no-such-python"), "no-such-python: there is no such Python"),
        (("glpk", "--python", sys.executable), "another Python goes with"),
        (("highs", "--python", "true"), "it is no Python"),
        (("highs", "--keep-alive"), "go with a command"),
    ],
)
def test_bad_options_are_one_message(cli, arguments, cause):
    done = cli("fuzz", "--count", 1, "--solver", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_another_environment_does_not_borrow_our_packages(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path], check=True)
    with pytest.raises(exactlp.InputError, match="No module named 'highspy'"):
        examine(MODEL, "highs", python=tmp_path)


def test_a_driver_that_does_not_fit_its_library_blames_nobody(tmp_path, monkeypatch):
    (tmp_path / "pyscipopt.py").write_text("__version__ = '0.1'\nclass Model: pass\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(exactlp.InputError, match=r"exactlp's driver failed.*addVar"):
        fuzz("scip", python=sys.executable, count=3)


def test_an_old_highs_is_caught_and_the_current_one_passes(old_highs, tmp_path, cli):
    arguments = {"families": ["presolve"], "seed": 201, "count": 20, "out": tmp_path}
    campaign = fuzz("highs", python=old_highs, **arguments)
    finding = campaign.findings[0]
    assert campaign.solver == "HiGHS 1.11.0"
    assert sum(finding.shape) <= 12 < sum(finding.original_shape)
    assert "presolve=off" in finding.gone_with
    script = tmp_path / finding.folder / "reproduce.py"
    for python, status in ((os.path.join(old_highs, "bin", "python"), 1), (sys.executable, 0)):
        done = subprocess.run([python, script], capture_output=True, text=True)
        assert (done.returncode, "Traceback" in done.stderr) == (status, False)
        done = cli("fuzz", "--solver", "highs", "--python", python, "--replay", tmp_path, "--json")
        assert done.returncode == status
        assert json.loads(done.stdout)["regressions"][0]["folder"] == finding.folder


def test_an_option_that_asks_for_accuracy_is_never_dropped():
    """Without it, HiGHS may rightly give the same answer."""
    model = exactlp.Model()
    x, y = model.variable("x", upper=1), model.variable("y", upper=1)
    model.add(x + y == 1), model.add(x + y == 1 + Fraction(1, 2**30))
    finding = shrink(
        model, "highs", solver_options={"mip_rel_gap": 0, "random_seed": 1}, tolerance=0, trials=0
    )
    assert finding.options == {"mip_rel_gap": "0"}


@pytest.mark.parametrize("name", ["highs", "scipy", "scip"])
@pytest.mark.parametrize(("entry", "side"), [("1e-10", "1e-5"), ("1", "1e20")])
def test_a_library_is_not_blamed_beyond_its_range_of_numbers(name, entry, side):
    problem = Problem([Column("x", 1)], [Row.of("r", {0: Fraction(entry)}, Fraction(side))])
    with pytest.raises(exactlp.InputError, match=r"for zero|for infinite"):
        examine(problem, installed(name))
