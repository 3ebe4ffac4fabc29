"""The compiled checker agrees with the Python checker. Neither is told the other's answer."""

import random
import subprocess
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import cycle, islice, product

import pytest

import certificates
import exactlp
from exactlp.lean import checker
from exactlp.lean.goals import parts_of
from exactlp.lean.wire import requests
from tests.certificates import near_misses
from tests.certificates.both_ways import document
from tests.certificates.integer import derivations
from tests.certificates.integer.test_rules import FALSE
from tests.lean.running import verified
from tests.lean.spoiling import spoiled
from tests.solver.mip.models import distorted, random_knapsacks, random_problem
from tests.support import EXAMPLES, data, program


def agreed(pairs):
    """How often Lean said valid and invalid, and how often it could not be asked."""
    theirs = verified(pairs)
    for (problem, file), answer in zip(pairs, theirs, strict=True):
        verdict = certificates.check(problem, file)
        assert bool(answer) == bool(verdict), (problem.columns, problem.rows, file, str(verdict))
    return Counter(theirs)


def solved(problem):
    return problem, certificates.to_json(exactlp.solve(problem).certificate)


@pytest.mark.parametrize("kind", near_misses.KINDS)
def test_spoiled_certificates_of_linear_programs(kind):
    rng, pairs = random.Random(f"lean {kind}"), []
    for _ in range(1000):
        lp, file = near_misses.valid_pair(rng, kind)
        rng.choice([near_misses.spoil_certificate, near_misses.spoil_problem])(rng, lp, file)
        pairs.append((lp.to_problem(certificates), near_misses.as_written(rng, file)))
    seen = agreed(pairs)
    assert min(seen[True], seen[False]) >= 80, seen


@pytest.mark.parametrize("family", ["small", "distorted", "trees"])
def test_spoiled_certificates_with_derivations(family):
    rng = random.Random(family)
    if family == "trees":
        problems = [random_knapsacks(rng, 8, 2) for _ in range(12)]
        problems.append(exactlp.read(EXAMPLES / "three_sat.lp"))
    else:
        problems = [random_problem(rng) for _ in range(150)]
        problems = problems if family == "small" else [distorted(p, rng) for p in problems[:60]]
    proofs = [pair for pair in map(solved, problems) if "derivations" in pair[1]]
    assert agreed(proofs) == {True: len(proofs)}
    seen = agreed([spoiled(rng, *pair) for pair in islice(cycle(proofs), 1500)])
    assert min(seen[True], seen[False]) >= 200, seen


@pytest.mark.parametrize(
    "name",
    ["netlib/kb2", "netlib/boeing2", "infeasible/forest6", "miplib/p0033", "miplib/flugpl"],
)
def test_spoiled_certificates_of_public_models(name):
    rng, pair = random.Random(name), solved(exactlp.read(data(*f"{name}.mps.gz".split("/"))))
    seen = agreed([pair, *(spoiled(rng, *pair) for _ in range(100))])
    assert min(seen[True], seen[False]) >= 10, seen


def test_a_true_and_a_false_proof_for_each_condition_of_each_rule():
    def claiming_one(steps):
        return derivations.model(certificates), document("bound", objective="1", derivations=steps)

    assert all(verified([claiming_one(steps) for steps in derivations.TRUE.values()]))
    seen = agreed([claiming_one(steps) for steps, _ in FALSE.values()])
    assert seen[False] >= 20, seen


def test_cut_offs_in_both_senses_with_and_without_a_whole_objective():
    pairs = []
    for sign, cost, integer, beyond, value in product(
        [1, -1], [1, Fraction(1, 2)], [True, False], [0, Fraction(1, 2), 1, 2], [1, 2]
    ):
        problem, proof = derivations.cut_off(sign, cost, integer, beyond)
        claim = document("optimal", objective=str(sign * cost * value), derivations=proof)
        pairs.append((problem, claim | {"primal": {"x": str(value)}}))
    assert agreed(pairs) == {True: 4, False: 60}


def test_long_numbers_and_long_lists():
    width, huge = 150_000, 7**20_000
    columns = [certificates.Column(f"x{j}", 1, huge if j == 0 else 1) for j in range(width)]
    row = certificates.Row.of("all", dict.fromkeys(range(width), 1), 0)
    problem = certificates.Problem(columns, [row])
    least = huge + width - 1
    asked = [
        requests(parts_of(problem, certificates.BoundCertificate(objective=v, dual={})))[0]
        for v in (least, least + 1)
    ]
    program("lake")
    assert checker.answers(asked) == [True, False]


@pytest.mark.parametrize("cut", [slice(0, -1), slice(0, -4), slice(0, 30)])
def test_a_request_that_is_cut_short_gets_no_answer(cut):
    program("lake")
    result = exactlp.solve(EXAMPLES / "production.lp")
    [request] = requests(parts_of(result.problem, result.certificate))
    run = subprocess.run([checker.program()], input=request[cut], capture_output=True, check=False)
    assert (run.returncode, run.stdout) == (1, b"")
    assert b"ends too soon" in run.stderr


def test_a_bound_with_a_point_needs_that_point_to_be_feasible():
    problem = derivations.model(certificates)
    claim = document("bound", objective="1", derivations=derivations.TRUE["round"])
    pairs = [(problem, claim | {"primal": {"x": "2", "z": z}}) for z in ("2", "1")]
    assert verified(pairs) == [True, False]
    assert verified([(replace(problem, maximize=True), pairs[0][1])]) == [False]
