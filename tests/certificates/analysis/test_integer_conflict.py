"""The finding `integer_conflict`, true and false."""

import json

import pytest

from certificates import Column, Problem, Row, check, from_json, to_json
from tests.certificates.analysis.findings import certificate, checked, finding, solved
from tests.certificates.integer.derivations import OBJECTIVE, combine, cutoff, rounded, row

#: 2x ≥ 1 and 2x + y ≤ 1 with y ≥ 0 leave only x = 1/2.
MODEL = Problem(
    [Column("x", 1, 0, 9, True), Column("y", 0, 0, 9, True), Column("z", 0, 0, 1)],
    [Row.of("low", {0: 2}, 1, 30), Row.of("cap", {0: 2, 1: 1}, -5, 1), Row.of("idle", {2: 1}, 5)],
)
LOW, CAP, FLOOR, WHOLE = "lower row low", "upper row cap", "lower column y", "integer column x"
POINTS = {LOW: {"z": "7"}, CAP: {"x": "1", "y": "1/2"}, FLOOR: {"x": "1", "y": "-1"}}
POINTS |= {WHOLE: {"x": "1/2"}}
PROOF = [
    row("low"),
    rounded({"x": "1"}, ">=", 1, {0: "1/2"}),
    row("cap", "<="),
    combine({}, "<=", -1, {2: 1}),
]
MEMBERS = f"{{{LOW}, {CAP}, {FLOOR}, {WHOLE}}}"


def conflict(points=POINTS, derivations=PROOF, **proof):
    pairs = points.items() if isinstance(points, dict) else points
    members = [{"member": m} | ({} if x is None else {"point": x}) for m, x in pairs]
    proof = {"claim": "infeasible", "derivations": derivations} | proof
    return finding("integer_conflict", members=members, proof=proof)


def without(member):
    return {m: None for m in POINTS if m != member}


def test_with_a_point_for_each_member_it_is_irreducible():
    expected = f"valid: the problem is infeasible, and an irreducible conflict is {MEMBERS}"
    assert str(checked(MODEL, conflict())) == expected
    file = certificate(conflict())
    assert json.loads(json.dumps(to_json(from_json(file)))) == file


@pytest.mark.parametrize("member", POINTS)
def test_without_one_point_it_is_only_a_conflict(member):
    statement = checked(MODEL, conflict(POINTS | {member: None})).statement
    assert statement.endswith(f"a conflict, not proved irreducible, is {MEMBERS}")


@pytest.mark.parametrize(
    ("member", "x", "valid"), [(WHOLE, 2, True), (WHOLE, 4, False), (CAP, 4, True), (CAP, 6, False)]
)
def test_a_denominator_counts_in_what_is_whole(member, x, valid):
    scaled = conflict(without(None) | {member: {"x": x}})
    scaled["members"][list(POINTS).index(member)]["denominators"] = {"point": 4}
    assert bool(checked(MODEL, scaled)) == valid


ONLY_IT = "must break this member and no other"
FALSE = {
    "a row that is no member": (conflict(without(LOW)), "row low has no such side"),
    "the other side of a row": (
        conflict(without(CAP) | {"lower row cap": None}),
        "row cap has no such side",
    ),
    "a bound that is no member": (conflict(without(FLOOR)), "needs a lower bound on y"),
    "integrality that is no member": (conflict(without(WHOLE)), "x, which is not an integer"),
    "another column's integrality": (
        conflict(without(WHOLE) | {"integer column y": None}),
        "x, which is not an integer",
    ),
    "an upper bound that is no member": (
        conflict({"lower row idle": None}, [row("idle"), combine({}, ">=", 1, {0: 1})]),
        "needs an upper bound on z",
    ),
    "a continuous column as integer": (
        conflict(POINTS | {"integer column z": None}),
        "no such side",
    ),
    "a row as integer": (conflict(POINTS | {"integer row low": None}), "no such side"),
    "a side that the model lacks": (conflict(POINTS | {"upper row idle": None}), "no such side"),
    "a member twice": (conflict([*POINTS.items(), (WHOLE, None)]), "a member is listed twice"),
    "a point that breaks two": (conflict(POINTS | {LOW: {"y": "2"}}), ONLY_IT),
    "a point that breaks another": (conflict(POINTS | {LOW: POINTS[CAP]}), ONLY_IT),
    "a point that is not whole": (conflict(POINTS | {LOW: {"x": "1/4"}}), ONLY_IT),
    "a member that is not needed": (
        conflict(without(None) | {"upper column x": {"x": "10", "y": "-19"}}),
        ONLY_IT,
    ),
    "no contradiction": (conflict(derivations=PROOF[:2]), "not a contradiction"),
    "a cut-off": (conflict(derivations=[cutoff("<=", -1)]), "there is no solution"),
    "the model's objective": (
        conflict(derivations=[*PROOF[:2], combine(OBJECTIVE, ">=", 1, {1: 1}), *PROOF[2:]]),
        "needs an upper bound on x",
    ),
    "a bound for a proof": (conflict(claim="bound", objective="0"), "proof must be of type"),
    "a relaxed proof that rounds": (conflict(relaxed=True), "x, which is not an integer"),
}


@pytest.mark.parametrize("name", FALSE)
def test_false_conflicts(name):
    false, cause = FALSE[name]
    verdict = checked(MODEL, false)
    assert not verdict and cause in verdict.condition


def test_it_says_nothing_of_the_relaxation_and_lets_no_other_finding_in():
    assert "no such side" in checked(MODEL, conflict(), relaxed=True).condition
    assert "must say relaxed" in checked(MODEL, conflict(), solved()).condition


def test_a_linear_program_may_have_one_too():
    problem = Problem([MODEL.columns[2]], [Row.of("idle", {0: 1}, 5)])
    points = {"lower row idle": {}, "upper column z": {"z": "5"}}
    proof = [row("idle"), combine({}, ">=", 1, {0: 1})]
    assert check(problem, certificate(conflict(points, proof)))
