"""Conflicts, least relaxations and rays."""

from fractions import Fraction

import pytest

import exactlp
from certificates import Column, Problem, Row, dumps
from exactlp.analysis import Side, conflict, growth, least_relaxation
from tests.analysis import oracle
from tests.support import EXAMPLES, data

CROSSED = [
    Problem([Column("x", 0, 2, 1)]),
    Problem([Column("x", 0, None)], [Row.of("r", {0: 1}, 2, 1)]),
    Problem([Column("x")], [Row.of("r", {}, 1, 0)]),
    Problem([Column("x", 0, 2, 1)], [Row.of("r", {0: 1}, 5, 3)]),
]


def assert_irreducible(problem, found):
    assert not oracle.feasible(oracle.keeping(problem, found.sides))
    assert not oracle.feasible(found.to_problem())
    assert sorted(oracle.sides(found.to_problem())) == sorted(found.sides)
    for side in found.sides:
        assert oracle.feasible(oracle.keeping(problem, set(found.sides) - {side}))


def test_conflicts_are_irreducible_and_add_up_to_0_at_least_1():
    for problem in [*oracle.sample("infeasible", 150, 6, 5), *CROSSED]:
        found = conflict(problem)
        assert_irreducible(problem, found)
        weights = found.multipliers.items()
        assert sum(weight * side.value(problem) for side, weight in weights) == 1
        for column in problem.column_index:
            assert not sum(w * oracle.normal(problem, *s[1:]).get(column, 0) for s, w in weights)


@pytest.mark.parametrize("bounds", [False, True])
def test_the_least_relaxation_is_least_and_enough(bounds):
    for problem in [*oracle.sample(None, 80), *CROSSED]:
        found = least_relaxation(problem, bounds=bounds)
        assert found.total == oracle.least_violation(problem, found.bounds)
        assert found.total == sum(found.moves.values())
        assert oracle.feasible(found.to_problem())


def test_the_example_conflict():
    found = conflict(exactlp.read(EXAMPLES / "overbooked.lp"))
    assert (found.rows, found.columns) == (("seats", "orders", "hours"), ("stools",))
    assert found.multipliers[Side("upper", "row", "hours")] == Fraction(-1, 10)


@pytest.mark.parametrize("name", ["itest6", "bgprtr", "forest6", "cplex2", "klein1"])
def test_published_models_give_short_evidence(name):
    problem = exactlp.read(data("infeasible", f"{name}.mps.gz"))
    found = conflict(problem)
    assert exactlp.solve(found.to_problem()).status == "infeasible"
    assert len(dumps(found.certificate)) < 1000 + 40 * len(found.sides) ** 2


def test_a_ray_gains_what_it_says():
    for problem in oracle.sample("unbounded", 60):
        found = growth(problem)
        assert max(map(abs, found.step.values())) == 1
        assert found.gain == sum(c.cost * found.step[c.name] for c in problem.columns)
        far = problem
        for name in problem.column_index:
            value = found.start[name] + 1000 * found.step[name]
            old = oracle.item(problem, "column", name)
            assert (old.lower is None or old.lower <= value) and (
                old.upper is None or value <= old.upper
            )
            far = oracle.edited(far, "column", name, lower=value, upper=value)
        assert oracle.feasible(far)


@pytest.mark.parametrize("question", [conflict, growth])
def test_a_model_with_an_optimum_has_neither(question):
    with pytest.raises(exactlp.InputError, match="the model is"):
        question(exactlp.read(EXAMPLES / "production.lp"))
