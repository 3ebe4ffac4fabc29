"""The kernel's use of memory and of the stack."""

import json

import pytest

from certificates import check, check_file
from certificates.errors import InputError
from certificates.integer import kernel
from tests.certificates.both_ways import both_ways, document
from tests.certificates.integer.derivations import (
    CASES,
    MODEL,
    OBJECTIVE,
    SUM,
    TWO,
    bound,
    combine,
    rounded,
    row,
)


@both_ways
def test_a_deep_proof_needs_no_recursion(checker):
    derivations = [row("half")]
    for _ in range(3000):
        derivations.append(combine({"x": "2"}, ">=", 1, {len(derivations) - 1: 1}))
    derivations.append(rounded(OBJECTIVE, ">=", 1, {len(derivations) - 1: "1/2"}))
    assert bound(checker, 1, derivations)


def test_the_limit_on_open_assumptions_names_the_file(monkeypatch, tmp_path):
    monkeypatch.setattr(kernel, "MOST_ASSUMPTIONS", 1)
    monkeypatch.setattr(kernel, "ASSUMPTIONS_A_LINE", 0)
    path = tmp_path / "proof.json"
    derivations = [*CASES, combine({}, ">=", 0, {0: 1, 1: 1})]
    path.write_text(json.dumps(document("infeasible", derivations=derivations)))
    with pytest.raises(InputError, match=r"proof\.json: at derivation 1, .* open assumptions"):
        check_file(MODEL, path)


def test_a_line_is_freed_after_its_last_use(monkeypatch):
    freed = []
    monkeypatch.setattr(kernel.Kernel, "forget", lambda _, number: freed.append(number))
    derivations = [*TWO, combine(OBJECTIVE, ">=", 2, {0: 1})]
    assert check(SUM, document("bound", objective=2, derivations=derivations))
    assert freed == [1, 0, 2]
