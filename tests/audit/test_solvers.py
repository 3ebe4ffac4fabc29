"""Real solvers, run by us."""

import json
import os
import pickle
from fractions import Fraction

import pytest

from certificates import InputError, check
from certificates.claims import FeasibleCertificate
from exactlp.audit import SOLVERS, certify
from exactlp.audit.solvers import Runner
from exactlp.formats.reading import read
from tests.audit.cases import case, model, model_path
from tests.support import data, expected, python

MIP_SOLVERS = ["highs", "scipy", "glpk", "cbc", "scip", "gurobi", "cplex"]
CASES = [(s, m) for s in ("optimal", "infeasible", "unbounded") for m in (False, True)]


def runner(name):
    return SOLVERS[name] if SOLVERS[name].installed else pytest.skip(f"{name} is not installed")


def run_apart(name, problems):
    """Solve in one other process: some versions of OR-Tools and highspy cannot share ours."""
    script = (
        "import pickle, sys; from exactlp.audit import SOLVERS;"
        "problems = pickle.loads(bytes.fromhex(sys.stdin.read()));"
        "print('\\n' + pickle.dumps([SOLVERS[sys.argv[1]].run(p) for p in problems]).hex())"
    )
    done = python("-c", script, runner(name).name, input=pickle.dumps(problems).hex())
    assert done.returncode == 0, done.stderr
    return pickle.loads(bytes.fromhex(done.stdout.split()[-1]))


@pytest.mark.parametrize("name", SOLVERS)
def test_live_answers(name):
    problems = [case(status, maximize) for status, maximize in CASES]
    for (status, _), problem, answer in zip(
        CASES, problems, run_apart(name, problems), strict=True
    ):
        judgement = certify(problem, answer)
        assert judgement.status == status
        assert judgement, str(judgement)
        if status == "optimal":
            assert "gap" in judgement.errors
            assert name == "scip" or all(answer.dual[row.name] for row in problem.rows[:5])


@pytest.mark.parametrize("name", MIP_SOLVERS)
def test_live_integer_answers(name):
    judgement = certify(model("milp"), runner(name).run(model("milp")))
    assert (judgement.verdict, judgement.status) == ("confirmed", "optimal")
    assert dict(judgement.certificate.primal) == {"x": 3, "y": 1, "z": 1}


@pytest.mark.filterwarnings("ignore::certificates.InputWarning")
@pytest.mark.parametrize("name", MIP_SOLVERS)
def test_live_answers_to_reported_integer_models(name):
    """These models have fooled solvers. An answer passes exactly if it is right."""
    data("reports")
    cases = [row.values[0] for row in expected("reports") if row.values[0]["integer"] == "yes"]
    assert cases
    for row in cases:
        problem = read(row["path"])
        answer = runner(name).run(problem)
        if answer.claim is None:  # GLPK refuses integer columns with fractional bounds.
            assert name == "glpk"
            continue
        judgement = certify(problem, answer)
        optimum = Fraction(row["objective"]) if row["status"] == "optimal" else None
        assert (judgement.status, judgement.objective) == (row["status"], optimum)
        right = row["status"] in answer.claim
        if right and optimum is not None:
            x = {
                column: Fraction(answer.primal.get(column, 0)).limit_denominator(1000)
                for column in problem.column_index
            }
            right = (
                bool(check(problem, FeasibleCertificate(primal=x)))
                and abs(answer.objective - optimum) < 1e-5
            )
        assert (bool(judgement), bool(judgement.faults)) == (right, not right), (
            f"{row['file']}: {judgement}"
        )


@pytest.mark.parametrize("name", SOLVERS)
def test_the_command_runs_a_solver(cli, name):
    done = cli("certify", model_path("opt"), "--solver", runner(name).name, "--json")
    report = json.loads(done.stdout)
    verdict = "exact" if name == "esolver" else "confirmed"
    assert (done.returncode, report["verdict"], report["objective"]) == (0, verdict, "1217/77")
    assert report["source"][-1].isdigit()


def test_a_solver_that_cannot_take_the_model(cli):
    done = cli("certify", model_path("milp"), "--solver", runner("clp").name)
    assert (done.returncode, "does not solve integer models" in done.stderr) == (2, True)
    assert cli("certify", model_path("milp"), "--solver", "clp", "--relax").returncode == 0


def test_a_missing_solver(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "put glpsol on the PATH" in cli("certify", model_path("opt"), "--solver", "glpk").stderr


def test_a_solver_is_stopped_at_the_time_limit(cli):
    path = data("netlib", "qap12.mps.gz")
    done = cli("certify", path, "--solver", runner("glpk").name, "--time-limit", "1")
    assert (done.returncode, "time limit, before glpk answered" in done.stdout) == (3, True)


class Crashing(Runner):
    def run(self, problem):
        return os._exit(7) if self.name == "exits" else divmod(1, 0)


@pytest.mark.parametrize(("name", "how"), [("exits", "status 7"), ("raises", "ZeroDivisionError")])
def test_a_solver_that_crashes_is_an_input_error(monkeypatch, name, how):
    monkeypatch.setitem(SOLVERS, name, Crashing(name, "", package="exactlp"))
    with pytest.raises(InputError, match=f"the solver {name} crashed: .*{how}"):
        certify(model("opt"), solver=name)


def test_a_model_that_is_infeasible_by_a_hair():
    problem = read(data("reports", "infeasible-by-1e-13.lp"))
    judgement = certify(problem, runner("highs").run(problem))
    assert (judgement.reasons, judgement.least_violation) == (("wrong status",), Fraction("1e-13"))


def test_an_unbounded_model_that_a_presolver_has_called_infeasible():
    problem = read(data("reports", "presolve-says-infeasible.lp"))
    answer = runner("highs").run(problem)
    judgement = certify(problem, answer)
    assert (judgement.status, bool(judgement)) == ("unbounded", answer.status != "infeasible")
    assert certify(problem, status="infeasible").reasons == ("wrong status",)
