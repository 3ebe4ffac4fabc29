"""Whatever the floating-point side says or fails to say, the answer is right."""

import random

import pytest

import exactlp
from benchmarks.dense_families import minimax
from benchmarks.families import GAP, random_sparse
from certificates.rationals import ONE
from exactlp.solver import driver as solver
from exactlp.solver.floating import guess, refinement
from exactlp.solver.linalg.vectors import Scaled
from exactlp.solver.simplex.form import NumberedBasis
from tests.small_models import random_problem
from tests.support import EXAMPLES, python


def answer(result):
    return result.status, getattr(result, "objective", None)


def test_wrong_guesses_are_overruled(monkeypatch):
    rng = random.Random(0)

    def nonsense(lp, *_):
        form = lp.form
        basic = rng.sample(range(len(form)), min(len(form), form.matrix.height + rng.randint(0, 1)))
        return rng.choice([None, NumberedBasis(sorted(basic), frozenset({0} - {*basic}))])

    monkeypatch.setattr(guess.FloatLP, "propose", nonsense)
    monkeypatch.setattr(guess.FloatLP, "correct", nonsense)
    for _ in range(400):
        problem = random_problem(rng, 5, 5)
        if problem.columns:
            truth = answer(exactlp.solve(problem, pure=True))
            assert answer(exactlp.solve(problem, warm=True)) == truth


@pytest.mark.parametrize(("blocked", "mode"), [("highspy", "warm"), ("numpy", "pure")])
def test_without_floating_point_libraries(blocked, mode):
    script = (
        f"import sys; sys.modules[{blocked!r}] = None; import exactlp;"
        f"print(exactlp.solve(exactlp.read(sys.argv[1]), {mode}=True, strict=True).objective)"
    )
    assert python("-c", script, EXAMPLES / "production.lp").stdout == "28\n"


def test_a_small_model_imports_nothing_heavy():
    script = (
        "import sys; from exactlp.cli.main import run; run(['solve', sys.argv[1]]);"
        "print({'numpy', 'scipy', 'highspy', 'sympy', 'rich'} & set(sys.modules))"
    )
    assert python("-c", script, EXAMPLES / "production.lp").stdout.endswith("proof.\nset()\n")


def test_refinement_mends_what_floats_cannot_see(monkeypatch):
    problem, certificate = random_sparse(60, 6, margin=GAP)
    rounds, improve = [], refinement.Refinement.improve
    monkeypatch.setattr(
        refinement.Refinement, "improve", lambda *a: rounds.append(1) or improve(*a)
    )
    result = exactlp.solve(problem, warm=True)
    assert (result.objective, result.pivots) == (certificate.objective, 0)
    assert rounds


def test_a_small_model_that_takes_much_work_goes_on_to_highs():
    problem, certificate = random_sparse(70, 8)
    result = exactlp.solve(problem)
    assert result.objective == certificate.objective
    assert 0 < result.pivots < exactlp.solve(problem, pure=True).pivots


def test_a_wrong_answer_of_ours_never_reaches_the_user(monkeypatch, cli):
    run = solver.run_simplex
    monkeypatch.setattr(
        solver, "run_simplex", lambda *a, **k: run(*a, **k)._replace(duals=Scaled({0: -ONE}))
    )
    with pytest.raises(exactlp.InternalError, match="rejected our own"):
        exactlp.solve(exactlp.read(EXAMPLES / "production.lp"))
    outcome = cli("solve", EXAMPLES / "production.lp")
    assert (outcome.returncode, outcome.stdout) == (4, "")


@pytest.mark.parametrize("size", [1500, 5000], ids=["in this thread", "in another"])
def test_a_stop_request_reaches_into_highs(size):
    problem = random_sparse(size, 6).problem
    polls = []
    result = exactlp.solve(problem, stop=lambda: polls.append(1) or len(polls) > 2)
    assert (result.status, result.reason, result.certificate) == ("limit", "interrupted", None)
    assert len(polls) < 10


def test_without_flint():
    script = (
        "import sys; sys.modules['flint'] = None; import exactlp;"
        "from benchmarks.dense_families import minimax;"
        "print(exactlp.solve(minimax(24, 50), warm=True).objective)"
    )
    assert python("-c", script).stdout == f"{exactlp.solve(minimax(24, 50)).objective}\n"
