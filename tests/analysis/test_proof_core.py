"""What a proof of infeasibility rests on."""

from certificates import Column, Problem, Row, check, from_json
from certificates.integer import IntegerInfeasibleCertificate
from exactlp.analysis.conflicts import subsystem
from exactlp.analysis.proof_core import core_of
from exactlp.core.limits import NO_LIMIT
from tests.certificates.both_ways import document
from tests.certificates.integer.derivations import OBJECTIVE, assume, combine, rounded, row, step

X, Y = {"x": "1"}, {"y": "1"}
MODEL = Problem(
    [Column("x", 2, 0, 9, True), Column("y", 0, 0, 9, True)],
    [Row.of("low", {0: 2}, 1, 30), Row.of("cap", {0: 2, 1: 1}, None, 1), Row.of("idle", {1: 1}, 0)],
)


def core(*derivations):
    proof = from_json(document("infeasible", derivations=list(derivations)))
    assert check(MODEL, proof)
    members, steps = core_of(MODEL, proof.derivations, NO_LIMIT)
    assert check(subsystem(MODEL, members), IntegerInfeasibleCertificate(derivations=steps))
    return members, len(steps)


NEEDED = {"lower row low", "upper row cap", "lower column y", "integer column x"}


def test_an_unnamed_bound_is_kept_and_lines_that_lead_nowhere_are_not():
    assert core(
        row("low", "<="),
        rounded(Y, "<=", 9, {}),
        row("low"),
        rounded(X, ">=", 1, {2: "1/2"}),
        row("cap", "<="),
        combine({}, "<=", -1, {4: 1}, bounds=[1]),
    ) == (NEEDED, 4)


def test_a_split_cites_integrality_and_the_objective_is_spelt_out():
    assert core(
        row("low"),
        row("cap", "<="),
        assume(X, "<=", 0),
        assume(X, ">=", 1),
        combine({}, ">=", 1, {0: 1}, bounds=[2]),
        combine(OBJECTIVE, ">=", 2, {3: 2}),
        step("split", OBJECTIVE, ">=", 2, lines=[4, 5], cases=[2, 3]),
        combine({}, ">=", 1, {6: 1, 1: -1}),
    ) == (NEEDED, 8)


def test_an_absurd_sum_needs_neither_its_bounds_nor_its_rounding():
    assert core(
        row("idle"),
        row("low"),
        rounded(X, ">=", 1, {1: "1/2"}),
        row("cap", "<="),
        combine(X, "<=", "1/2", {3: "1/2"}),
        rounded(Y, ">=", 99, {2: 1, 4: -1}, bounds=[-1, 40]),
        combine({}, ">=", 1, {5: 1}),
    ) == (NEEDED | {"upper column y"}, 6)
