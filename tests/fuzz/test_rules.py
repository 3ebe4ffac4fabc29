import json
from dataclasses import replace

import pytest

import exactlp
from certificates import InputError
from exactlp.fuzz import Trail, examine, fuzz, generate
from exactlp.fuzz.families import FOR_RULES
from exactlp.teach import Rule, primal_simplex, tableau_of
from tests.support import data, python


@pytest.fixture(scope="module")
def dantzig(tmp_path_factory):
    out = tmp_path_factory.mktemp("dantzig")
    (finding,) = fuzz(rule="dantzig", seed=5, count=60, out=out).findings
    return finding, out / finding.folder


def test_dantzigs_cycle_is_shrunk_and_replays(dantzig):
    finding, folder = dantzig
    assert (finding.kind, finding.shape) == ("cycle", (2, 4))
    run = primal_simplex(tableau_of(exactlp.read(folder / "model.lp")), "dantzig")
    assert [p.before.point for p in run.cycle] == [
        tableau.point for tableau in finding.trail.replay(finding.problem)[:-1]
    ]
    assert len(json.loads((folder / "answer.json").read_text())["pivots"]) == 6
    assert "a cycle" in python("-I", "-S", folder / "reproduce.py").stderr


def invariants(problem):
    """The cross-ratios of the rows through the origin, which no scaling or order changes."""
    rows = [dict(row.terms) for row in problem.rows if row.upper == 0]
    return {
        top[j] * low[k] / (top[k] * low[j])
        for top in rows
        for low in rows
        for j in top.keys() & low.keys()
        for k in top.keys() & low.keys()
    }


def test_the_cycles_are_not_the_textbooks(dantzig):
    known = [invariants(exactlp.read(path)) for path in data("cycling").glob("*.lp")]
    found = [invariants(generate(5, k, families=FOR_RULES).problem) for k in dantzig[0].cases]
    new = {frozenset(ratios) for ratios in found if not any(old <= ratios for old in known)}
    assert len(known) == 9
    assert len(new) >= 5


@pytest.mark.parametrize("rule", ["bland", "lexicographic"])
def test_the_finite_rules_never_cycle(rule):
    campaign = fuzz(rule=rule, seed=5, count=150)
    assert (campaign.cases, campaign.findings, campaign.unanswered) == (150, (), ())


@pytest.mark.parametrize(
    ("rule", "kind"),
    [
        (Rule("dantzig", leaving_tie="largest-pivot"), "cycle"),
        ("tests.fuzz.misfits:LastImproving", "cycle"),
        ("tests.fuzz.misfits:IgnoresTheRatioTest", "crash"),
    ],
)
def test_a_users_rule_is_searched(rule, kind):
    assert kind in {finding.kind for finding in fuzz(rule=rule, count=240, shrink=False).findings}


def test_a_stall_is_found_at_the_length_asked_for():
    (finding,) = fuzz(rule="bland", count=30, stall=3, shrink=False).findings
    assert finding.kind == "stall"
    assert len(finding.trail.replay(finding.problem)) > 4


def test_false_evidence_does_not_replay(dantzig):
    problem, bases = dantzig[0].problem, dantzig[0].trail.bases
    for wrong in (bases[:-1], bases[::-1], bases[:1]):
        with pytest.raises(InputError):
            Trail("cycle", wrong).replay(problem)
    loose = replace(problem, rows=tuple(row._replace(upper=1) for row in problem.rows))
    with pytest.raises(InputError):
        dantzig[0].trail.replay(loose)


def test_a_rule_needs_a_feasible_start_and_two_methods():
    with pytest.raises(InputError, match="slack basis"):
        examine(generate(0, families=["assignment"]).problem, rule="bland")
    with pytest.raises(InputError, match="no pivot rule"):
        fuzz(rule="os:getcwd")
