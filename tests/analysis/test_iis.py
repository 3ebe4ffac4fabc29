"""The IIS is infeasible, irreducible, and has short evidence."""

import pickle
import random
from fractions import Fraction

import pytest

import exactlp
from certificates import Column, Problem, Row, dumps
from exactlp.analysis import Side, conflict
from tests.analysis import oracle
from tests.support import EXAMPLES, data


def assert_irreducible(problem, found):
    assert not oracle.feasible(oracle.keeping(problem, found.sides))
    assert not oracle.feasible(found.to_problem())
    assert sorted(oracle.sides(found.to_problem())) == sorted(found.sides)
    for side in found.sides:
        assert oracle.feasible(oracle.keeping(problem, set(found.sides) - {side}))
        point = found.points[side]
        for other in found.sides:
            activity = sum(
                a * point[name] for name, a in oracle.normal(problem, *other[1:]).items()
            )
            slack = (activity - other.value(problem)) * (1 if other.which == "lower" else -1)
            assert (slack < 0) == (other == side)


def test_conflicts_are_irreducible_and_add_up_to_0_at_least_1():
    for problem in [*oracle.sample("infeasible", 150, 6, 5), *oracle.CROSSED]:
        found = conflict(problem)
        assert_irreducible(problem, found)
        weights = found.multipliers.items()
        assert sum(weight * side.value(problem) for side, weight in weights) == 1
        for column in problem.column_index:
            assert not sum(w * oracle.normal(problem, *s[1:]).get(column, 0) for s, w in weights)


def test_the_example_conflict():
    found = conflict(exactlp.read(EXAMPLES / "overbooked.lp"))
    assert (found.rows, found.columns) == (("seats", "orders", "hours"), ("stools",))
    assert found.multipliers[Side("upper", "row", "hours")] == Fraction(-1, 10)


@pytest.mark.parametrize("name", ["itest6", "bgprtr", "forest6", "cplex2", "klein1"])
def test_published_models_give_short_evidence(name):
    problem = exactlp.read(data("infeasible", f"{name}.mps.gz"))
    found = conflict(problem)
    assert exactlp.solve(found.to_problem()).status == "infeasible"
    assert len(dumps(found.certificate)) < 1000 + 500 * len(found.sides)


def timetable(n, *more, equations=False, lower=0):
    """Each of the times t0 … tn is at least 1 after the one before. The rows are shuffled."""
    rows = [Row.of(f"p{i}", {i: -1, i + 1: 1}, 1, 1 if equations else None) for i in range(n)]
    rows += more
    random.Random(n).shuffle(rows)
    return Problem([Column(f"t{j}", 0, lower) for j in range(n + 1)], rows)


def due(n):
    return Row.of("due", {n: 1}, None, n - 1)


#: Models with one conflict, and its members beyond the n rows of the timetable.
SPARSE = {
    "chain": (lambda n: timetable(n, due(n)), 2),
    "equations": (lambda n: timetable(n, due(n), equations=True), 2),
    "cycle": (lambda n: timetable(n, Row.of("back", {0: 1, n: -1}, 1 - n), lower=None), 1),
}


@pytest.mark.parametrize("family", SPARSE)
def test_a_sparse_conflict_has_a_certificate_of_linear_size(family):
    build, others = SPARSE[family]
    for n in 120, 1200:
        found = conflict(build(n))
        assert len(found.sides) == n + others
        assert len(dumps(found.certificate)) < 80 * n


@pytest.mark.parametrize("n", [30, 1200])
def test_a_short_conflict_is_found_beside_a_long_one(n):
    """Moving the due date repairs both, and the long one is the more violated."""
    shortcut = Row.of("shortcut", {0: -1, n: 1}, n - Fraction(1, 2))
    assert set(conflict(timetable(n, due(n), shortcut)).rows) == {"shortcut", "due"}


def test_long_points_are_rounded_and_survive_pickling():
    problem = timetable(100, due(100))
    found = conflict(problem)
    first = found.sides[0]
    assert found.points.keys() == set(found.sides) and found.points[first]["t50"].denominator == 1
    assert pickle.loads(pickle.dumps(found)).points == found.points
    assert found.points.get(Side("upper", "column", "t0")) is None
    rows = [Row.of(f"p{i}", {i: -(10**9 + i), i + 1: 10**9}, 1) for i in range(6)]
    long = Problem([Column(f"t{j}") for j in range(7)], [*rows, Row.of("due", {6: 1}, None, 0)])
    assert_irreducible(long, conflict(long))
