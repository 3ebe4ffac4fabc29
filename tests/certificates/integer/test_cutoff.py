"""The rule `cutoff`, and proofs that are checked while their point improves."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

from certificates import Column, FeasibleCertificate, Problem, Row, check, from_json, to_json
from certificates.integer.json_form import read_derivation
from certificates.integer.verification import Replay
from certificates.verdict import Rejection
from tests.certificates.both_ways import both_ways, document
from tests.certificates.integer.derivations import OBJECTIVE, combine, cutoff, model, row

NO_POINT = "derivation 0: it cuts off at the best solution, but there is no solution"
TOO_FAR = "derivation 0: it does not follow from improving on the best solution"
BEYOND = "the claim: it goes beyond the value of a feasible point"
HALF = Fraction(1, 2)


def least(cost=1, integer=True, constant=0):
    """Minimise cost·x + constant over 2x ≥ 1, so x = 1 is best if x is integer."""
    rows = [Row.of("half", {0: 2}, 1)]
    return Problem([Column("x", cost, 0, 5, integer)], rows, constant=constant)


MOST = Problem([Column("x", 1, 0, 5, True)], [Row.of("cap", {0: 2}, None, 7)], maximize=True)


def refuted(side, cost=1):
    """The cut-off cost·x ≤ side, against 2x ≥ 1."""
    return [cutoff("<=", side), row("half"), combine({}, ">=", 1, {0: -2, 1: cost})]


def verdict(problem, claim, derivations, objective=None, x=None, **more):
    more |= {} if objective is None else {"objective": str(objective)}
    more |= {} if x is None else {"primal": {"x": str(x)}}
    return str(check(problem, document(claim, derivations=derivations, **more)))


@both_ways
def test_a_contradiction_under_the_cut_off_proves_the_point_optimal(checker):
    point = {"x": "1", "z": "1"}
    file = document("optimal", objective="1", primal=point, derivations=refuted(0))
    assert str(checker.check(model(checker), file)) == "valid: the optimum is 1"
    assert checker.to_json(checker.from_json(file)) == file


def test_under_max_the_cut_off_is_from_below():
    proof = [cutoff(">=", 4), row("cap", "<="), combine({}, ">=", 1, {0: 2, 1: -1})]
    assert verdict(MOST, "optimal", proof, 3, x=3) == "valid: the optimum is 3"
    assert TOO_FAR in verdict(MOST, "optimal", proof, 2, x=2)
    assert BEYOND in verdict(MOST, "bound", proof, 2, x=3)
    # This would be right for a minimum, and leaves no point either.
    wrong_way = [cutoff("<=", -1), combine({}, "<=", -1, {0: 1})]
    assert TOO_FAR in verdict(MOST, "optimal", wrong_way, 0, x=0)
    assert TOO_FAR in verdict(MOST, "optimal", [cutoff("<=", 2)], 2, x=2)


def test_the_cut_offs_of_earlier_points_still_hold():
    proof = [*refuted(0)[:2], cutoff("<=", 3), cutoff("<=", 1, {"x": "1"}), refuted(0)[2]]
    assert verdict(least(), "optimal", proof, 1, x=1) == "valid: the optimum is 1"


def test_a_weaker_bound_follows_too():
    assert verdict(least(), "bound", refuted(0), HALF, x=1) == (
        "valid: no feasible point has an objective below 1/2, and a feasible point has the "
        "objective 1"
    )


@pytest.mark.parametrize(
    ("problem", "arguments", "more", "cause"),
    [
        (least(), ("bound", refuted(0), 1), {}, NO_POINT),
        (least(), ("infeasible", refuted(0)), {}, NO_POINT),
        (least(), ("infeasible", refuted(0)), {"x": 1}, "key primal: not allowed"),
        (least(), ("optimal", refuted(0), 2), {"x": 2}, TOO_FAR),
        (least(), ("optimal", refuted(0), 0), {"x": 0}, "below its lower side"),
        (least(), ("bound", refuted(0), 2), {"x": 1}, f"{BEYOND} (by 1)"),
        (least(), ("optimal", refuted(0), 1), {"x": 1, "relaxed": True}, TOO_FAR),
        (least(integer=False), ("optimal", refuted(0), 1), {"x": 1}, TOO_FAR),
        (least(HALF), ("optimal", refuted(0, HALF), 1), {"x": 2}, TOO_FAR),
        (least(constant=-1), ("optimal", refuted(0), 1), {"x": 2}, TOO_FAR),
        (least(constant=-1), ("bound", refuted(0), 1), {"x": 1}, f"{BEYOND} (by 1)"),
        (least(2), ("optimal", [cutoff("<=", 3, {"x": "1"})], 4), {"x": 2}, TOO_FAR),
        (least(), ("optimal", [cutoff("<=", 1)], 2), {"x": 2}, "does not imply the claimed bound"),
    ],
    ids=[
        *("no point", "infeasible", "infeasible with a point", "one too far", "infeasible point"),
        *("beyond the point", "relaxed", "continuous", "fractional", "constant in the side"),
        *("constant in the claim", "other terms", "not refuted"),
    ],
)
def test_false_proofs(problem, arguments, more, cause):
    found = verdict(problem, *arguments, **more)
    assert found.startswith("invalid") and cause in found


def test_a_fractional_constant_leaves_the_steps_whole():
    found = verdict(least(constant=HALF), "optimal", refuted(0), 3 * HALF, x=1)
    assert found == "valid: the optimum is 3/2"


def test_without_whole_steps_the_cut_off_is_at_the_point():
    proof = [cutoff("<=", HALF), row("half"), combine(OBJECTIVE, ">=", HALF, {1: HALF})]
    assert verdict(least(integer=False), "optimal", proof, HALF, x=HALF).startswith("valid")


def test_no_point_improves_on_a_constant_objective():
    assert verdict(least(0), "optimal", [cutoff("<=", -1)], 0, x=3) == "valid: the optimum is 0"
    assert BEYOND in verdict(least(0), "bound", [cutoff("<=", -1)], 1, x=3)


def test_an_accepted_cut_off_keeps_every_better_point():
    rng, accepted = random.Random(0), 0
    for _ in range(400):
        columns = [Column(n, rng.choice([-2, 0, 1, HALF]), 0, 2, rng.random() < 0.8) for n in "xy"]
        problem = Problem(columns, maximize=rng.random() < 0.5, constant=rng.choice([0, HALF, 3]))
        relaxed = rng.random() < 0.2
        grids = [[k * HALF for k in range(0, 5, 1 + (c.integer > relaxed))] for c in columns]
        values = {p: columns[0].cost * p[0] + columns[1].cost * p[1] for p in product(*grids)}
        point, sense = rng.choice(list(values)), rng.choice([1, -1])
        side = values[point] + rng.randint(-3, 3) * HALF
        replay = Replay(problem, relaxed)
        replay.take_point(FeasibleCertificate(primal=dict(zip("xy", point, strict=True))))
        try:
            replay.take_line(read_derivation(0, cutoff(">=" if sense > 0 else "<=", side)))
        except Rejection:
            continue
        accepted += 1
        better = [v for v in values.values() if problem.sense * (v - values[point]) < 0]
        assert all(sense * (v - side) >= 0 for v in better)
    assert accepted > 100


def at(x, claim="optimal", objective=None):
    fields = {"objective": str(objective or x), "primal": {"x": str(x)}}
    return from_json(document(claim, derivations=refuted(0), **fields))


def replayed(*points):
    replay = Replay(least(), False)
    for x in points:
        replay.take_point(FeasibleCertificate(primal={"x": x}))
    for step in at(1).derivations:
        replay.take_line(step)
    return replay


def test_the_point_may_improve_while_lines_are_taken():
    assert replayed(3, 3, 1).conclude(at(1)) == check(least(), at(1))
    replay = Replay(MOST, False)
    for x in 1, 3:
        replay.take_point(FeasibleCertificate(primal={"x": x}))
    with pytest.raises(Rejection, match="worse than one at which"):
        replay.take_point(FeasibleCertificate(primal={"x": 2}))


def test_a_worse_point_cannot_follow_a_better_one():
    with pytest.raises(Rejection, match="worse than one at which"):
        replayed(1, 2)


@pytest.mark.parametrize(
    ("certificate", "cause"),
    [
        (at(2), "worse than one at which"),
        (at(2, "bound", 1), "worse than one at which"),
        (replace(at(1, "bound"), primal=None), "worse than one at which"),
        (from_json(document("infeasible", derivations=refuted(0))), "worse than one at which"),
        (at(1, objective=HALF), "value differs"),
        (replace(at(1), primal={}), "below its lower side"),
        (replace(at(1), relaxed=True), "whether integrality counts"),
        (FeasibleCertificate(primal={"x": 1}), "not a kind of certificate"),
    ],
)
def test_a_replay_concludes_only_what_the_stored_certificate_proves(certificate, cause):
    with pytest.raises(Rejection, match=cause):
        replayed(1).conclude(certificate)
    assert not check(least(), to_json(certificate)) or certificate.claim == "feasible"


def test_a_point_of_the_relaxation_concludes_nothing_about_integers():
    lines = [row("half"), combine(OBJECTIVE, ">=", HALF, {0: HALF})]
    file = document("optimal", objective="1/2", primal={"x": "1/2"}, derivations=lines)
    replay = Replay(least(), True)
    for step in from_json(file).derivations:
        replay.take_line(step)
    assert replay.conclude(from_json(file | {"relaxed": True})).relaxed
    with pytest.raises(Rejection, match="whether integrality counts"):
        replay.conclude(from_json(file))
