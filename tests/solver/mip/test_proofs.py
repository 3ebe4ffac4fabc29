"""Exact SCIP's proofs, and what becomes of proofs that are spoilt."""

import copy
import random
import subprocess
from dataclasses import replace
from fractions import Fraction
from itertools import count

import pytest

import certificates
import exactlp
from certificates.integer.vipr import check_vipr, check_vipr_lines
from exactlp.formats.writers.vipr import to_vipr
from tests.certificates.both_ways import plain_certificates
from tests.solver.mip import models
from tests.support import EXAMPLES, data, program


@pytest.mark.parametrize(
    "name", ["knapsack.lp", "facility_weak.lp", "three_sat.lp", "p0033", "flugpl", "egout"]
)
def test_proofs_that_exact_scip_writes(name, tmp_path):
    model = EXAMPLES / name if name.endswith(".lp") else data("miplib", f"{name}.mps.gz")
    proof = tmp_path / "proof.vipr"
    script = f"set exact enable TRUE set presolving emphasis off set certificate filename {proof}"
    command = [program("scip"), "-c", f"{script} read {model} optimize quit"]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    problem = exactlp.read(model)
    verdict, result = check_vipr(proof, problem), exactlp.solve(problem)
    assert verdict, verdict
    assert (verdict.claim, verdict.objective) == (result.status, getattr(result, "objective", None))


def is_true(verdict, problem):
    """Whether enumeration bears a valid verdict out."""
    status, value = models.enumerate_optimum(problem)
    if verdict.claim == "bound":
        return status == "infeasible" or (
            status == "optimal" and problem.sense * (value - verdict.objective) >= 0
        )
    return (
        status != "infeasible"
        if verdict.claim == "feasible"
        else (status, value) == (verdict.claim, verdict.objective)
    )


def proved_by_search(seed):
    """A small model whose optimum takes derivations that the relaxation cannot give."""
    for attempt in count(1000 * seed):
        problem = models.random_problem(random.Random(attempt), continuous=1)
        result = exactlp.solve(problem, pure=True)
        if result.status == "optimal" and len(result.certificate.derivations) > 6:
            return problem, result
    raise AssertionError


def spoil_step(step, rng):
    key = rng.choice(list(step))
    value = step[key]
    if key == "rule":
        step[key] = rng.choice(["combine", "round"])
    elif key == "sense":
        step[key] = rng.choice([">=", "<="])
    elif key in ("side", "denominator"):
        step[key] = str(Fraction(value) + rng.choice([1, -1, Fraction(1, 2), 100, -100]))
    elif isinstance(value, list) and value:
        k = rng.randrange(len(value))
        if key == "multipliers":
            value[k] = str(Fraction(value[k]) * rng.choice([-1, 0, 2]))
        else:
            value[k] += rng.choice([-2, -1, 1])
    elif isinstance(value, dict) and value:
        value[rng.choice(list(value))] = rng.choice(["0", "1/2", "-1", "3"])


@pytest.mark.parametrize("seed", range(20))
def test_no_spoilt_json_proof_shows_a_false_bound(seed, monkeypatch):
    """The claim is made false, and the last lines to fit it. No change may then mend the proof."""
    monkeypatch.setattr("exactlp.solver.mip.cuts.rounds._ROUNDS", 30 * (seed % 2))
    rng, (problem, result) = random.Random(seed), proved_by_search(seed)
    plain = plain_certificates.Problem(
        problem.columns, problem.rows, maximize=problem.maximize, constant=problem.constant
    )
    original = certificates.to_json(result.certificate)
    assert plain_certificates.check(plain, original)
    gain = problem.sense * Fraction(1, 7)
    false = {**original, "claim": "bound", "objective": str(result.objective + gain)}
    for key in "primal", "denominators":
        false.pop(key, None)
    for _ in range(60):
        document = copy.deepcopy(false)
        steps = document["derivations"]
        for step in steps[rng.randrange(len(steps)) :]:
            if step.get("terms") == "objective":
                step["side"] = str(Fraction(step["side"]) + gain)
        for _ in range(rng.randint(0, 3)):
            spoil_step(rng.choice(steps), rng)
        assert not certificates.check(problem, document)
        assert not plain_certificates.check(plain, document)


def neighbours(problem, rng):
    """Models that differ a little, and mostly have more feasible points."""
    for _ in range(25):
        columns, rows = list(problem.columns), list(problem.rows)
        items = rng.choice([columns, rows])
        k = rng.randrange(len(items))
        item = items[k]
        changes = [
            {"lower": None if item.lower is None else item.lower - 1},
            {"upper": None if item.upper is None else item.upper + 1},
        ]
        if items is columns:
            changes += [{"integer": False}, {"cost": item.cost + rng.choice([-1, 1])}]
        elif item.values:
            changes.append({"values": (item.values[0] + 1, *item.values[1:])})
        items[k] = item._replace(**rng.choice(changes))
        yield replace(problem, columns=columns, rows=rows)


@pytest.mark.parametrize("seed", range(12))
def test_a_proof_holds_for_a_changed_model_only_if_its_claim_does(seed):
    problem, result = proved_by_search(seed)
    lines = to_vipr(problem, result.certificate).splitlines()
    rejected = 0
    for other in neighbours(problem, random.Random(seed)):
        for verdict in (
            certificates.check(other, result.certificate),
            check_vipr_lines(lines, other),
        ):
            rejected += not verdict
            assert not verdict or is_true(verdict, other)
    assert rejected


@pytest.mark.parametrize("seed", range(12))
def test_no_spoilt_vipr_file_shows_a_false_conclusion(seed, monkeypatch):
    monkeypatch.setattr("exactlp.solver.mip.cuts.rounds._ROUNDS", 30 * (seed % 2))
    rng, (problem, result) = random.Random(seed), proved_by_search(seed)
    text = to_vipr(problem, result.certificate)
    value = result.objective - problem.constant
    better = value + problem.sense * Fraction(1, 7)
    ends = f"-inf {better}" if problem.maximize else f"{better} inf"
    # Without a solution in the file, only the derivations stand between it and the false claim.
    head, tail = text[: text.index("RTP")], text[text.index("DER ") :]
    words = ["asm", "lin", "rnd", "sol", "L", "G", "E", "OBJ", "0", "1", "-1", "2", "1/2", "9"]
    for _ in range(150):
        claim = rng.choice([f"range {ends}", "infeas"])
        parts = [
            line.split() for line in tail.replace(f" {value} OBJ", f" {better} OBJ").splitlines()
        ]
        for _ in range(rng.randint(0, 3)):
            line = rng.choice(parts)
            line[rng.randrange(len(line))] = rng.choice(words + line)
        lines = [*head.splitlines(), f"RTP {claim}", "SOL 0", *map(" ".join, parts)]
        try:
            assert not check_vipr_lines(lines)
        except exactlp.InputError as error:
            assert error.line is not None
