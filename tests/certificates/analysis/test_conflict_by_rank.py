"""A conflict that is proved irreducible by a rank: forgeries, edge cases and brute force."""

import random
from collections import Counter
from itertools import permutations

import pytest

from certificates import Column, Problem, Row
from tests.analysis import oracle
from tests.certificates.analysis.findings import checked, finding, model, rank

CLASH = model("min; x; st; a: x <= -1; b: x <= -2; c: x + y <= -1")
CYCLE = model("min; x; st; a: x - y >= 1; b: y - z >= 1; c: z - x >= 1")
#: Two conflicts, each of two rows.
PAIRS = model("min; x; st; a: x + y >= 1; b: x + y <= 0; c: x - y >= 1; d: x - y <= 0")
EQUATION = model("min; x; st; a: x = -1")
EMPTY = Problem([Column("x")], [Row.of("a", {}, 1, 0)])
A_AND_X = {"upper row a": 1, "lower column x": 1}
AROUND = {"lower row a": 1, "lower row b": 1, "lower row c": 1}
BOTH_PAIRS = {"lower row a": 1, "upper row b": 1, "lower row c": 1, "upper row d": 1}
BOTH_SIDES = {"lower row a": 1, "upper row a": 1}
TOO_LOW = "does not make the conflict irreducible"


def conflict(multipliers, *steps, modulus=101):
    return finding("conflict", multipliers=multipliers, rank=rank(*steps, modulus=modulus))


@pytest.mark.parametrize(
    ("rule", "problem", "forgery"),
    [
        ("no contradiction", CLASH, conflict({})),
        ("no contradiction", EQUATION, conflict(BOTH_SIDES, ("a", "x"))),
        ("wrong sign", CYCLE, conflict({"lower row a": 1, "lower row b": 1}, ("a", "x"))),
        ("wrong sign", CLASH, conflict({"upper row a": -1, "upper row b": 1}, ("a", "x"))),
        ("no such side", CLASH, conflict(A_AND_X | {"lower row b": 0})),
        (TOO_LOW, CYCLE, conflict(AROUND, ("a", "x"))),
        (TOO_LOW, CLASH, conflict({"upper row a": 1, "upper row b": 1, "lower column x": 2})),
        (TOO_LOW, EQUATION, conflict({"lower row a": 1, "upper row a": 2, "lower column x": 1})),
        (TOO_LOW, EMPTY, conflict(BOTH_SIDES)),
        (TOO_LOW, PAIRS, conflict(BOTH_PAIRS, ("a", "x"), ("c", "y", [0], [1]))),
        ("share a column", PAIRS, conflict(BOTH_PAIRS, ("a", "x"), ("c", "y"), ("b", "x"))),
        ("not triangular", CYCLE, conflict(AROUND, ("a", "x"), ("a", "y", [0], [1]))),
        ("not triangular", EMPTY, conflict(BOTH_SIDES, ("a", "x"))),
        (
            "need not be on its side",
            CLASH,
            conflict(
                {"upper row a": 1, "upper row b": 1, "upper row c": 0, "lower column x": 2},
                ("c", "y"),
            ),
        ),
        (
            "column that is on its side",
            CLASH,
            conflict({"upper row a": 1, "upper row b": 1, "lower column x": 2}, ("a", "x")),
        ),
        ("outside the conflict", CLASH, finding("conflict", multipliers=A_AND_X)),
        (
            "only one of",
            CLASH,
            conflict(A_AND_X) | {"members": [{"side": "upper row b", "point": {}}]},
        ),
    ],
)
def test_a_forgery_fails_by_its_rule(rule, problem, forgery):
    verdict = checked(problem, forgery)
    assert not verdict and rule in verdict.condition


@pytest.mark.parametrize(
    ("problem", "proof", "members"),
    [
        (CLASH, conflict(A_AND_X | {"upper row b": 0}), "upper row a, lower column x"),
        (CYCLE, conflict(AROUND, ("a", "x"), ("b", "y")), "lower row a, lower row b, lower row c"),
        (EMPTY, conflict({"lower row a": 1}), "lower row a"),
        (
            Problem([Column("x", 0, 2, 1)]),
            conflict({"lower column x": 1, "upper column x": 1}),
            "lower column x, upper column x",
        ),
        (
            Problem([Column("x y", 0, None)], [Row.of("a", {0: 1}, 2, 1)]),
            conflict(BOTH_SIDES, ("a", "x y")),
            "lower row a, upper row a",
        ),
    ],
)
def test_the_members_are_the_sides_with_a_multiplier(problem, proof, members):
    assert checked(problem, proof).statement.endswith(f"conflict is {{{members}}}")


def test_a_rank_says_nothing_about_integers():
    """The two sides of row a have no whole solution, so the bound would not be needed."""
    problem = Problem([Column("x", 0, 1, None, True)], [Row.of("a", {0: 2}, 1, 1)])
    proof = conflict({"upper row a": 1, "lower column x": 2})
    assert not checked(problem, proof)
    assert checked(problem, proof, relaxed=True).relaxed


def test_of_random_sums_to_zero_just_the_irreducible_ones_have_a_proof():
    rng, verdicts = random.Random(0), Counter()
    for _ in range(250):
        normals = [[rng.randint(-1, 1) for _ in "xy"] for _ in range(rng.randint(0, 3))]
        bounded = [name for name in "xy" if rng.random() < 0.25]
        normals.append([-sum(a[j] for a in normals) - (n in bounded) for j, n in enumerate("xy")])
        rows = [
            Row.of(f"r{i}", dict(enumerate(a)), rng.randint(0, 1)) for i, a in enumerate(normals)
        ]
        problem = Problem([Column(n, 0, 0 if n in bounded else None) for n in "xy"], rows)
        sides = set(oracle.sides(problem))
        irreducible = not oracle.feasible(problem) and all(
            oracle.feasible(oracle.keeping(problem, sides - {side})) for side in sides
        )
        # With entries so small, a multiplier of L modulo 7 is found by trying each.
        pivots = [(row.name, name) for row in rows for name in "xy"]
        proofs = [(), *((pivot,) for pivot in pivots)]
        if len(sides) == 3:
            proofs += [(p, (*q, [0], [t])) for p, q in permutations(pivots, 2) for t in range(7)]
        multipliers = {" ".join(side): 1 for side in sides}
        proved = any(checked(problem, conflict(multipliers, *s, modulus=7)) for s in proofs)
        assert proved == irreducible, (problem.columns, problem.rows)
        verdicts[proved] += 1
    assert min(verdicts[True], verdicts[False]) > 40
