"""Our proofs as VIPR, in its strict syntax."""

import random
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import pytest

import certificates
import exactlp
from certificates import Column, Problem, Row
from certificates.integer.claims import IntegerOptimalCertificate, Step
from certificates.integer.constraints import AT_MOST, EQUAL
from certificates.integer.kernel import Combine, CutOff
from certificates.integer.vipr import check_vipr_lines
from certificates.integer.vipr_reader import Reader
from exactlp.formats.writers.vipr import to_vipr
from tests import small_models
from tests.certificates.both_ways import STORED_SAMPLES, document
from tests.certificates.integer.derivations import assume, combine, cutoff, rounded, row, step
from tests.solver.mip import models
from tests.support import EXAMPLES

SAMPLES = STORED_SAMPLES / "integer-version-1"
NUMBER = r"-?\d+(/\d+)?"
STRICT = re.compile(
    rf"D\d+ [LG] {NUMBER} (OBJ|\d+( \d+ {NUMBER})*) "
    rf"\{{ (asm|sol|uns( \d+){{4}}|(lin|rnd) \d+( \d+ {NUMBER})*) \}} -?\d+"
)


def assert_round_trip(problem, result):
    assert_written(problem, result.certificate)


def assert_written(problem, certificate):
    """The file proves the same, and keeps the rules by which the reference checker is stricter."""
    lines = to_vipr(problem, certificate).splitlines()
    ours, theirs = certificates.check(problem, certificate), check_vipr_lines(lines, problem)
    assert ours and theirs, (ours, theirs)
    assert (theirs.objective, theirs.relaxed) == (ours.objective, ours.relaxed)
    assert theirs.claim == ours.claim or theirs.statement == ours.statement
    assert check_vipr_lines(lines)
    start = next(k for k, line in enumerate(lines) if line.startswith("DER "))
    assert all(map(STRICT.fullmatch, lines[start + 1 :]))
    reader = Reader(lines)
    statement = reader.statement()
    known = [constraint for _, constraint in statement.constraints]
    assert known
    for entry in reader.derivations():
        if isinstance(entry.reason, Combine) and entry.reason.rounded:
            assert any(known[k].sense != EQUAL for k in entry.reason.lines)
        if isinstance(entry.reason, CutOff):
            assert statement.sense > 0 and entry.constraint.sense == AT_MOST
            assert entry.constraint.left is statement.objective
        known.append(entry.constraint)
    if ours.objective is not None:
        assert " OBJ " in lines[-1]
    return lines


@pytest.mark.parametrize("seed", range(60))
def test_our_proofs_as_vipr(seed):
    rng = random.Random(seed)
    mixed = models.random_problem(rng) if seed % 10 else models.random_knapsacks(rng, 9)
    for problem, relax in (mixed, False), (mixed, True), (small_models.random_problem(rng), False):
        result = exactlp.solve(problem, relax=relax, warm=seed % 2 == 0)
        if result.status != "unbounded":
            assert_round_trip(problem, result)


def test_stops_crossed_sides_and_awkward_names_as_vipr():
    problem, seen = models.random_knapsacks(random.Random(1), 16), []
    assert_round_trip(
        problem, exactlp.solve(problem, on_node=seen.append, stop=lambda: len(seen) > 9)
    )
    assert_round_trip(problem, exactlp.solve(problem, start={"c": 2}, time_limit=0))
    for problem in (
        Problem([Column("a b", 1, 2, 1)]),
        Problem([Column("%", 1)], [Row.of("r", {0: 1}, 2, 1)]),
        Problem([Column("é", 1, 0, 9, True), Column("x0", 3)], [Row.of("r", {0: 2, 1: 1}, 3)]),
    ):
        assert_round_trip(problem, exactlp.solve(problem))


def test_writing_vipr_holds_no_more_assumptions_than_checking_does(monkeypatch):
    """Else a proof that the checker accepted could be past its limit for the writer."""
    problem = models.random_knapsacks(random.Random(1), 16)
    result = exactlp.solve(problem, pure=True)
    assert result.nodes > 50
    monkeypatch.setattr("certificates.integer.kernel.ASSUMPTIONS_A_LINE", 0)
    for most in range(50, 1000, 10):
        monkeypatch.setattr("certificates.integer.kernel.MOST_ASSUMPTIONS", most)
        with suppress(exactlp.InputError):
            assert certificates.check(problem, result.certificate)
            break
    assert_round_trip(problem, result)


def test_saving_as_vipr(cli, tmp_path):
    model, proof = EXAMPLES / "three_sat.lp", tmp_path / "proof.vipr.gz"
    assert cli("solve", model, "--certificate", proof).returncode == 0
    assert cli("check", model, proof).stdout == "valid: the problem is infeasible\n"
    result = exactlp.solve(exactlp.read(model))
    with pytest.raises(exactlp.InputError, match="pass problem="):
        exactlp.save(result.certificate, proof)
    with pytest.raises(exactlp.InputError, match="invalid"):
        exactlp.save(result.certificate, proof, problem=exactlp.read(EXAMPLES / "knapsack.lp"))
    unbounded, target = tmp_path / "unbounded.lp", tmp_path / "none.vipr"
    unbounded.write_text("Maximize\n x\nSubject To\n x >= 1\nGeneral\n x\nEnd\n")
    run = cli("solve", unbounded, "--certificate", target)
    assert (run.returncode, target.exists()) == (2, False)
    assert "status: unbounded" in run.stdout
    assert "VIPR cannot state" in run.stderr


def certificate(claim, derivations, **fields):
    return certificates.from_json(document(claim, derivations=derivations, **fields))


X, DIFFERENCE = {"x": "1"}, {"x": "1", "y": "-1"}
ODD = Problem(
    [Column("x", 1, 0, 5, True), Column("y", 0, 0, 5, True)], [Row.of("c", {0: 2, 1: -2}, 1, 1)]
)
BY_PARITY = [
    row("c"),
    rounded(DIFFERENCE, ">=", 1, {0: "1/2"}),
    row("c", "<="),
    combine({}, ">=", 1, {1: 2, 2: -1}),
]


def test_an_equation_becomes_an_inequality_before_it_is_rounded():
    assert assert_written(ODD, certificate("infeasible", BY_PARITY))[-3:-1] == [
        "D5 G 1/2 2 0 1 1 -1 { lin 1 4 1/2 } 6",
        "D6 G 1 2 0 1 1 -1 { rnd 1 5 1 } 7",
    ]
    assert_round_trip(ODD, exactlp.solve(ODD))


FIXED = Problem([Column("x", 1, None, None, True)], [Row.of("two", {0: 1}, 2, 2)])
EDGES = {
    "rounding an empty sum": [rounded({}, ">=", 0, {})],
    "rounding a sum that an equation completes": [row("two"), rounded(X, ">=", 2, {})],
    "rounding both sides of an equation": [
        row("two"),
        row("two", "<="),
        rounded({}, ">=", 0, {0: 1, 1: -1}),
    ],
    "an equation as a case": [
        row("two"),
        assume(X, "<=", 1),
        combine({}, ">=", 1, {0: 1, 1: -1}),
        step("split", X, ">=", 2, lines=[2, 0], cases=[1, 0]),
    ],
    "one side of an equation before a tighter bound": [
        row("two"),
        assume(X, "<=", 1),
        combine(X, "<=", 1, {}, bounds=[0, 1]),
    ],
    "an absurd sum with idle bounds": [
        row("two"),
        assume(X, "<=", 1),
        rounded(X, ">=", 9, {0: 1, 1: -1}, bounds=[-1, 7, 2]),
    ],
}


@pytest.mark.parametrize("name", EDGES)
def test_whatever_json_may_do_with_an_equation(name):
    proof = [*EDGES[name], row("two")]
    assert_written(FIXED, certificate("optimal", proof, objective="2", primal={"x": "2"}))


@pytest.mark.parametrize("rows", [[], [Row.of("free", {0: 1})]])
def test_a_model_with_no_constraint_is_given_a_trivial_one(rows):
    problem = Problem([Column("x", 0, None, None, True)], rows)
    assert "CON 1 0" in assert_written(problem, exactlp.solve(problem).certificate)


@pytest.mark.parametrize("name", ["rounded-equation", "no-constraints"])
def test_files_from_before_those_rules_are_still_read(name):
    path = SAMPLES / f"{name}.vipr"
    assert exactlp.check(path.with_suffix(".lp"), path)


def test_a_maximum_that_is_cut_off_is_written_as_a_minimum():
    problem = exactlp.read(SAMPLES / "model.lp")
    lines = assert_written(problem, certificates.load(SAMPLES / "cutoff.json"))
    assert lines[6:8] == ["OBJ min", "2 0 -2 1 -2"] and "RTP range -6 -6" in lines
    assert lines[-4] == "D4 L -7 OBJ { sol } 5"
    assert lines[-1] == "D7 G -6 OBJ { lin 1 6 -1 } -1"
    assert "OBJ max" in assert_written(problem, certificates.load(SAMPLES / "optimal.json"))


@pytest.mark.parametrize("maximize", [False, True])
def test_a_cut_off_of_a_constant_objective_may_state_anything(maximize):
    problem = Problem([Column("x", 0, 0, 1, True)], maximize=maximize, constant=3)
    proof = [cutoff(">=", 9, X), combine({}, ">=", 8, {0: 1})]
    assert_written(problem, certificate("optimal", proof, objective="3", primal={}))


def test_a_row_that_is_the_negated_objective_may_close_a_case():
    problem = Problem([Column("x", 1, 0, 9, True)], [Row.of("cap", {0: 1}, None, 3)], maximize=True)
    proof = [
        cutoff(">=", 4, X),
        row("cap", "<="),
        combine({}, ">=", 1, {0: 1, 1: -1}),
        step("split", "objective", "<=", 3, lines=[1, 2], cases=[1, 0]),
    ]
    assert_written(problem, certificate("bound", proof, objective="7/2", primal={"x": "3"}))


class Streamed(Sequence):
    """Derivations that can be counted and iterated, but not indexed."""

    def __init__(self, steps):
        self.steps, self.passes = steps, 0

    def __len__(self):
        return len(self.steps)

    def __iter__(self):
        self.passes += 1
        return iter(self.steps)

    def __getitem__(self, _):
        raise AssertionError("indexed")


@pytest.mark.parametrize("seed", range(40))
def test_a_proof_that_ends_by_refuting_the_cut_off(seed):
    rng, result = random.Random(seed), None
    while not isinstance(getattr(result, "certificate", None), IntegerOptimalCertificate):
        problem = models.random_problem(rng, seed % 2) if seed % 8 else models.random_knapsacks(rng)
        result = exactlp.solve(problem)
    steps, sense = list(result.certificate.derivations), problem.sense
    best, last = result.objective - problem.constant, len(steps) - 1
    steps.append(Step(None, sense, best, Combine([last], [1])))
    if all(c.integer and c.cost.denominator == 1 for c in problem.columns if c.cost):
        steps.append(Step(None, -sense, best - sense, CutOff()))
        steps.append(Step({}, sense, sense, Combine([last + 1, last + 2], [1, -1])))
    else:
        steps.append(Step(None, -sense, best, CutOff()))
        steps.append(Step(None, sense, best, Combine([last + 1, last + 2], [2, -1])))
    assert any(
        "{ sol }" in line
        for line in assert_written(problem, replace(result.certificate, derivations=steps))
    )


def test_derivations_are_iterated_and_may_wait_on_disk(monkeypatch):
    problem = models.random_knapsacks(random.Random(1), 16)
    whole = exactlp.solve(problem).certificate
    expected, streamed = to_vipr(problem, whole), Streamed(list(whole.derivations))
    monkeypatch.setattr("exactlp.formats.writers.vipr._MOST_IN_MEMORY", 100)
    assert to_vipr(problem, replace(whole, derivations=streamed)) == expected
    assert streamed.passes <= 3
