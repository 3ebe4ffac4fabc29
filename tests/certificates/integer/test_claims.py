"""What derivations prove, and the stored samples of their format."""

import copy
import importlib
import json

import pytest

from certificates import check, check_file, from_json, read, to_json
from tests.certificates.both_ways import STORED_SAMPLES, both_ways, document
from tests.certificates.integer.derivations import (
    SUM,
    TRUE,
    TWO,
    model,
)

SAMPLES = STORED_SAMPLES / "integer-version-1"
SAMPLE = json.loads((SAMPLES / "optimal.json").read_text())


def sample_model(checker):
    return importlib.import_module(f"{checker.__name__}.readers").read(SAMPLES / "model.lp")


@both_ways
@pytest.mark.parametrize(
    ("claim", "fields", "cause"),
    [
        ("optimal", {"objective": "1", "primal": {"x": "2", "z": "2"}}, "value differs"),
        ("optimal", {"objective": "2", "primal": {"x": "2", "z": "2"}}, "does not imply"),
        ("optimal", {"objective": "1/2", "primal": {"x": "1/2", "z": "1/2"}}, "whole number"),
        ("optimal", {"objective": "1", "primal": {"x": "1"}}, "above its upper side"),
        ("optimal", {"objective": "1"}, "missing"),
        ("optimal", {"objective": "1", "primal": {}, "strict": True}, "not allowed"),
        ("bound", {"objective": "1", "primal": {}}, "below its lower side"),
        ("infeasible", {}, "not a contradiction"),
        ("unbounded", {}, "prove no claim"),
    ],
)
def test_true_derivations_under_false_claims(checker, claim, fields, cause):
    verdict = checker.check(model(checker), document(claim, derivations=TRUE["round"], **fields))
    assert not verdict
    assert cause in verdict.condition


@both_ways
def test_the_stored_sample_is_valid_and_is_written_as_it_was_read(checker):
    verdict = checker.check_file(sample_model(checker), SAMPLES / "optimal.json")
    assert str(verdict) == "valid: the optimum is 7"
    assert checker.to_json(checker.from_json(SAMPLE)) == SAMPLE


@both_ways
def test_the_constant_counts_in_a_bound(checker):
    claim = {**copy.deepcopy(SAMPLE), "claim": "bound", "objective": "6"}
    del claim["primal"]
    assert not checker.check(sample_model(checker), claim)
    assert checker.check(sample_model(checker), {**claim, "objective": "7"})


POINT = {"x": 4, "y": 1}


@pytest.mark.parametrize(
    ("claim", "objective", "expected"),
    [
        ("optimal", 5, "invalid: the point's value differs from the stated objective (by -1)"),
        (
            "bound",
            2,
            "valid: no feasible point has an objective below 2, and a feasible point has the "
            "objective 4",
        ),
    ],
)
def test_a_bound_and_a_point(claim, objective, expected):
    file = document(claim, objective=objective, primal=POINT, derivations=TWO, note="any")
    assert str(check(SUM, file)) == expected


def test_a_bound_alone_is_written_as_it_was_read():
    file = document("bound", objective="2", derivations=TWO)
    assert to_json(from_json(file)) == file


@pytest.mark.parametrize(
    ("model", "name", "statement"),
    [
        ("odd.lp", "infeasible.json", "the problem is infeasible"),
        ("model.lp", "optimal.vipr", "the optimum is 7"),
        ("model.lp", "cutoff.json", "the optimum is 7"),
        (
            "model.lp",
            "bound.json",
            "for the relaxation, no feasible point has an objective above 8, and a feasible point "
            "has the objective 2",
        ),
    ],
)
def test_stored_samples_stay_valid(model, name, statement):
    assert str(check_file(read(SAMPLES / model), SAMPLES / name)) == f"valid: {statement}"
    if name.endswith(".json"):
        file = json.loads((SAMPLES / name).read_text())
        assert to_json(from_json(file)) == file
