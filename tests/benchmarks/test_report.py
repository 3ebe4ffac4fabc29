"""How the large and the dense set are judged, on runs with made-up times."""

from dataclasses import replace

import pytest

from benchmarks import compare, report, runs
from benchmarks.models import Answer
from benchmarks.suites import suite_of

ONE, TWO = Answer("optimal", "1"), Answer("optimal", "2")


def run(model, solver, seconds, answer=ONE, **fields):
    fields = {"outcome": "solved" if answer else "failed", "folder": "", **fields}
    facts = {"folder_size": 2, "limit": 60, "cpu": 0, "megabytes": 0}
    return runs.Run(model=model, solver=solver, seconds=seconds, answer=answer, **facts, **fields)


@pytest.fixture
def judge(capsys):
    def judge(folder, *made):
        stored = {}
        for one in made:
            stored.setdefault((folder, one.model), {})[one.solver] = one
        [(suite, columns)] = report.groups(stored, {folder: suite_of(folder)}).items()
        met = report.print_report(suite, columns)
        return met, " ".join(capsys.readouterr().out.split())

    return judge


@pytest.mark.parametrize(
    ("plain", "mended", "soplex", "missed"),
    [
        (2, 4, 5, None),
        (2, 4, 3, "slower than soplex: world"),
        (2, 4.5, 5, "total / best-highs's: 3.250"),
        (2.5, 3, 5, "total / best-highs's, on the 1 solved with no repair: 2.500"),
    ],
)
def test_each_target_of_the_large_set(judge, plain, mended, soplex, missed):
    met, text = judge(
        "large",
        run("nw14", "exactlp", plain),
        run("nw14", "soplex", 1, None, outcome="time-out"),
        run("nw14", "best-highs", 1, setting="no presolve"),
        run("world", "exactlp", mended, phases={"repair": 1}),
        run("world", "soplex", soplex),
        run("world", "best-highs", 1, setting="interior point"),
    )
    assert met == (missed is None)
    assert met or (text.count("MISSED") == 1 and f"MISSED {missed}" in text)
    assert "held out of tuning: nw14" in text
    assert f"{plain:.2f} 60.00 1.00 no presolve" in text


def test_a_difference_from_an_approximate_value_is_listed_and_is_not_wrong(judge):
    close, far = (Answer("optimal", value, approximate=True) for value in ("1.0000001", "0.95"))
    ours = run("l30", "exactlp", 1, expected=far)
    met, text = judge("large", ours, run("gen2", "exactlp", 1, expected=close))
    assert met
    assert "l30 exactlp differs from the approximate value: by 0.05" in text
    assert text.count("differs") == 1
    assert not judge("large", replace(ours, expected=TWO))[0]


@pytest.mark.parametrize(("answer", "ratio"), [(ONE, "6.000"), (TWO, "0.100"), (None, "0.100")])
def test_a_peer_that_fails_or_errs_on_a_dense_model_is_charged_the_limit(judge, answer, ratio):
    met, text = judge("dense", run("m", "exactlp", 6), run("m", "soplex", 1, answer))
    assert met == (answer != ONE)
    assert f"the only peer: {ratio}" in text


@pytest.mark.parametrize(("model", "met"), [("minimax-45-260", True), ("minimax-50-300", False)])
def test_the_dense_targets_leave_out_the_held_out_models(judge, model, met):
    assert judge("dense", run("m", "exactlp", 1), run(model, "exactlp", 31))[0] == met


def test_the_best_setting_ends_optimal_and_cuts_later_ones_off(monkeypatch):
    ends, cutoffs = iter([(1, Answer("infeasible")), (9, ONE), (4, ONE), (2, None)]), []

    def run_one(solver, model, file, problem, limit, arguments):
        cutoffs.append(limit)
        return replace(run("m", solver, *next(ends)), limit=limit)

    monkeypatch.setattr(compare, "run_one", run_one)
    best = compare.run_best_highs(None, None, None, 60)
    assert (best.setting, best.seconds, best.limit) == ("default", 4, 60)
    assert cutoffs == [60, 60, 9, 4]
