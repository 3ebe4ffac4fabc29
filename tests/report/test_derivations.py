"""Written proofs about integer programs that cut the objective off."""

from certificates import Column, Problem, from_json, load, read
from exactlp.report import derivations
from exactlp.report.document import Document, Step, render
from exactlp.report.proofs import proof
from tests.certificates.both_ways import STORED_SAMPLES, document
from tests.certificates.integer.derivations import OBJECTIVE, combine, cutoff

SAMPLES = STORED_SAMPLES / "integer-version-1"
MODEL, CUT_OFF = read(SAMPLES / "model.lp"), load(SAMPLES / "cutoff.json")


def written(problem, certificate):
    return " ".join(render(Document("", [Step("", proof(problem, certificate))])).split())


def test_a_contradiction_under_a_cut_off_shows_that_no_point_is_better():
    words = written(MODEL, CUT_OFF)
    assert "Each line holds at every better feasible point" in words
    assert "[1] z ≥ 8. A better point has z > 7, and z moves in whole steps." in words
    assert "So there is no better point, and every feasible point has z ≤ 7." in words


def test_a_proof_without_a_cut_off_speaks_of_every_point():
    assert "better" not in written(MODEL, load(SAMPLES / "optimal.json"))


def test_a_cut_off_at_the_point_itself_under_a_weaker_claim():
    lines = [cutoff("<=", 2), combine(OBJECTIVE, ">=", 0, {})]
    file = document("bound", objective="0", primal={"x": "2"}, derivations=lines)
    words = written(Problem([Column("x", 1)]), from_json(file))
    assert "[1] z ≤ 2. A better point has z < 2. " in words
    assert "So every feasible point, better or not, has z ≥ 0." in words


def test_a_cut_off_of_a_constant_objective():
    file = document("optimal", objective="3", primal={}, derivations=[cutoff("<=", -1)])
    words = written(Problem([Column("x")], constant=3), from_json(file))
    assert "No point is better, as z is constant." in words


def test_a_long_proof_with_a_cut_off_gives_only_its_conclusion(monkeypatch):
    monkeypatch.setattr(derivations, "MAX_LINES", 3)
    words = written(MODEL, CUT_OFF)
    assert "4 lines, which are too many to show. So every feasible point has z ≤ 7." in words
