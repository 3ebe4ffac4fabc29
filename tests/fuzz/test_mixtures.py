"""The models for presolve, cuts and branching, and the seeds that users have recorded."""

import hashlib
from random import Random
from statistics import median

import pytest

import exactlp
from certificates import check
from certificates.claims import FeasibleCertificate
from exactlp.fuzz import fuzz, generate
from exactlp.fuzz.draft import Draft, Style
from exactlp.fuzz.families import INTEGER, LINEAR, MIXES
from exactlp.fuzz.mixtures import add_patterns
from exactlp.fuzz.mutations import MUTATIONS, mutate, parent_of
from exactlp.fuzz.options import Setup
from exactlp.fuzz.patterns import PATTERNS, general_row
from tests.support import EXAMPLES

NEW = ("presolve", "applied", "branching", "presolve-lp", "stalling")


def draft(seed):
    rng = Random(seed)
    model = Draft(rng, Style.draw(rng, integer=True))
    for _ in range(10):
        model.fresh()
    for _ in range(4):
        general_row(model)
    return model


def holds_at_its_point(model):
    problem = model.problem()
    point = dict(zip(problem.column_index, model.point, strict=True))
    return check(problem, FeasibleCertificate(primal=point))


@pytest.mark.parametrize("name", PATTERNS)
def test_a_pattern_changes_the_model_and_keeps_its_point(name):
    changed = 0
    for seed in range(40):
        before = (model := draft(seed)).problem()
        PATTERNS[name](model)
        assert holds_at_its_point(model)
        changed += model.problem() != before
    assert changed >= 10


def test_patterns_on_top_of_each_other_keep_the_point_and_stay_in_proportion():
    for seed in range(100):
        add_patterns(model := draft(seed), 40)
        assert holds_at_its_point(model)
        assert len(model.rows) < 400


def test_recorded_seeds_give_the_cases_of_the_first_release():
    """The digest was taken with that release."""
    digest = hashlib.sha256()
    for families in (["small-linear"], ["small-integer"]):
        for size in (8, 20):
            for index in range(90):
                problem = generate(5, index, families=families, size=size).problem
                columns = [tuple(map(str, column)) for column in problem.columns]
                rows = [(r.indices, *map(str, (*r.values, r.lower, r.upper))) for r in problem.rows]
                digest.update(
                    repr((problem.maximize, str(problem.constant), columns, rows)).encode()
                )
    assert digest.hexdigest()[:16] == "78dc2a1971113f65"
    assert (MIXES["small-linear"], MIXES["small-integer"]) == (LINEAR, INTEGER)


@pytest.mark.parametrize("family", NEW)
def test_a_family_works_at_any_size_and_grows_with_it(family):
    widths = [
        median(len(generate(1, k, families=[family], size=size).problem.columns) for k in range(7))
        for size in (2, 30, 200)
    ]
    assert widths == sorted(widths)
    assert 3 * widths[0] < widths[-1]


@pytest.mark.parametrize("family", NEW)
def test_the_truth_is_found_and_survives_the_rounding_to_doubles(family):
    cases = [generate(2, k, families=[family]) for k in range(12)]
    assert [case.status for case in cases].count("optimal") >= 4
    assert all(check(case.problem, case.certificate) for case in cases)
    assert all(Setup.of("highs").prepared(case) is case for case in cases)
    assert {case.problem.has_integers for case in cases} == {family in NEW[:3]}


def test_highs_presolves_cuts_and_branches():
    campaign = fuzz("highs", seed=1, count=144, families=["all-integer"], shrink=False)
    share = {name: count / campaign.cases for name, count in campaign.statistics.items()}
    assert share["reduced"] >= 0.8
    assert share["columns left"] >= 0.4
    assert share["cuts"] >= 0.3
    assert share["branched"] >= 0.15


def test_the_large_lps_are_degenerate_and_take_many_pivots():
    pivots = []
    exactlp.solve(generate(1, 1, families=["stalling"]).problem, pure=True, on_pivot=pivots.append)
    assert len(pivots) > 50


@pytest.mark.parametrize("name", ["production.lp", "knapsack.lp"])
def test_a_mutant_keeps_the_kind_and_sense_of_its_parent(name):
    problem = exactlp.read(EXAMPLES / name)
    parent, made = parent_of(name, problem, exactlp.solve(problem).primal), set()
    for seed in range(120):
        mutant = mutate(Random(seed), parent, "mutant")
        made.update(mutant.history)
        assert mutant.problem.has_integers == problem.has_integers
        assert mutant.problem.maximize == problem.maximize
    assert made >= {*MUTATIONS, *PATTERNS, f"from {name}"}
