"""`analyze`, and the ray of an unbounded model."""

import json
from itertools import count

import pytest

import exactlp
from certificates import check, dumps
from exactlp.analysis import analyze, conflict, growth
from tests.analysis import oracle
from tests.support import EXAMPLES


def test_any_model_is_described_and_its_certificate_survives_a_file():
    for problem in oracle.sample(None, 60):
        found = analyze(problem)
        assert str(found).startswith(f"status: {exactlp.solve(problem).status}")
        text = dumps(found.certificate)
        assert check(problem, json.loads(text)) and text == dumps(analyze(problem).certificate)


def test_a_stop_keeps_the_answers_so_far():
    problem, lengths = exactlp.read(EXAMPLES / "degenerate.lp"), set()
    for calls in range(0, 60, 2):
        clock = count()
        found = analyze(problem, stop=lambda: next(clock) >= calls)  # noqa: B023
        assert found.stopped == "interrupted"
        assert check(problem, found.certificate) if found.answers else found.status == "limit"
        lengths.add(len(found.answers))
    assert lengths >= {0, 1, 3}


@pytest.mark.parametrize("problem", [exactlp.read(EXAMPLES / "overbooked.lp"), *oracle.CROSSED])
def test_a_stop_before_the_conflict_keeps_the_proof_of_infeasibility(problem):
    for calls in range(100):
        clock = count()
        found = analyze(problem, stop=lambda: next(clock) >= calls)  # noqa: B023
        if found.answers:
            break
    assert (found.status, found.conflict, found.stopped) == ("infeasible", None, "interrupted")
    assert str(found).startswith("status: infeasible\nstopped: interrupted\n")
    assert (
        found.to_json()["checked"] and "infeasible" in check(problem, found.certificate).statement
    )


def test_a_ray_gains_what_it_says():
    for problem in oracle.sample("unbounded", 60):
        found = growth(problem)
        assert max(map(abs, found.step.values())) == 1
        assert found.gain == sum(c.cost * found.step[c.name] for c in problem.columns)
        far = problem
        for name in problem.column_index:
            value = found.start[name] + 1000 * found.step[name]
            old = oracle.item(problem, "column", name)
            assert (old.lower is None or old.lower <= value) and (
                old.upper is None or value <= old.upper
            )
            far = oracle.edited(far, "column", name, lower=value, upper=value)
        assert oracle.feasible(far)


@pytest.mark.parametrize("question", [conflict, growth])
def test_a_model_with_an_optimum_has_neither(question):
    with pytest.raises(exactlp.InputError, match="the model is"):
        question(exactlp.read(EXAMPLES / "production.lp"))
