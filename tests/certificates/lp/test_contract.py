"""The checker accepts a certificate exactly when the naive contract does."""

import json
import random
from collections import Counter
from math import inf

import pytest

from tests.certificates.both_ways import both_ways
from tests.certificates.contract import Dense, bound, holds
from tests.certificates.near_misses import (
    KINDS,
    as_written,
    spoil_certificate,
    spoil_problem,
    swap_problem,
    valid_pair,
)


@both_ways
@pytest.mark.parametrize("kind", KINDS)
def test_the_checker_agrees_with_the_contract(checker, kind):
    rng, seen = random.Random(kind), Counter()
    for _ in range(1200):
        lp, file = valid_pair(rng, kind)
        spoil = rng.choice([None, swap_problem, *[spoil_certificate, spoil_problem] * 2])
        if spoil:
            spoil(rng, lp, file)
        file, problem = as_written(rng, file), lp.to_problem(checker)
        verdict = checker.check(problem, file)
        assert bool(verdict) == holds(lp, file), (lp, file, str(verdict))
        seen[bool(spoil), bool(verdict)] += 1
        if verdict:
            assert (verdict.claim, verdict.relaxed) == (file["claim"], file["relaxed"])
            assert verdict.strict == file.get("strict", False)
            again = json.loads(checker.dumps(checker.from_json(file)))
            assert checker.check(problem, again) == verdict
        else:
            assert verdict.condition in str(verdict)
    assert min(seen[False, True], seen[True, True], seen[True, False]) >= 30, seen


def test_the_naive_bound_on_a_worked_example():
    lp = Dense([[1, 1]], [2, 3], 5, 1, [(4, inf)], [(0, inf), (1, 9)], [False] * 2)
    assert bound(lp, [2], lp.c, lp.c0, lp.s) == 5 + 2 * 4 + 1 * 1
    assert bound(lp, [-1], lp.c, lp.c0, lp.s) is None
