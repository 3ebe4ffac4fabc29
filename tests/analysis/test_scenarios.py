"""What-if and objectives in order of priority, against the same models built by hand."""

import random
from dataclasses import replace

import pytest

import exactlp
from certificates import Column, Problem, Row, check
from exactlp.analysis import prioritize, what_if
from tests.analysis import oracle
from tests.support import EXAMPLES, data


def test_every_kind_of_change():
    rng = random.Random(1)
    for problem in oracle.sample(None, 100):
        column, row = rng.choice(problem.columns), rng.choice(problem.rows)
        a, b, c = (rng.randint(-2, 2) for _ in range(3))
        found = what_if(
            exactlp.solve(problem),
            costs={column.name: column.cost + a, "new": b},
            sides={row.name: (c, None)},
            bounds={"new": (None, 2)},
            entries={(row.name, "new"): a},
            new_rows=[f"extra: {column.name} - new <= {b}"],
            new_columns=["new"],
        )
        terms = {problem.column_index[column.name]: 1, len(problem.columns): -1}
        columns, rows = (
            [*problem.columns, Column("new", b, None, 2)],
            [*problem.rows, Row.of("extra", terms, None, b)],
        )
        by_hand = replace(problem, columns=columns, rows=rows)
        by_hand = oracle.shifted(by_hand, "column", column.name, "cost", a)
        by_hand = oracle.shifted(by_hand, "column", "new", "entry", a, row.name)
        by_hand = oracle.edited(by_hand, "row", row.name, lower=c, upper=None)
        assert found.result.problem == by_hand
        assert getattr(found.result, "objective", found.result.status) == oracle.outcome(by_hand)
        assert check(problem, found.certificate)


def test_the_old_basis_is_used():
    before = exactlp.solve(exactlp.read(data("netlib", "afiro.mps.gz")), pure=True)
    after = what_if(before, costs={"X02": "-0.41"}).result
    assert before.pivots > 0 and after.pivots == 0 and after.objective < before.objective


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"costs": {"x9": 1}}, "no column named x9"),
        ({"sides": {"x1": 1}}, "no row named x1"),
        ({"costs": {"x1": "much"}}, "not a number"),
        ({"new_columns": ["x1"]}, "a name of its own"),
        ({"new_rows": ["r1: x1 <= 2"]}, "a name of its own"),
        ({"new_rows": ["x1 + y <= 2"]}, "no column named y"),
        ({"new_rows": ["a: 1 <= x1 <= 2"], "sides": {"a": 1}}, "no single side"),
    ],
)
def test_changes_that_make_no_sense_are_refused(changes, cause):
    with pytest.raises(exactlp.InputError, match=cause):
        what_if(exactlp.read(EXAMPLES / "production.lp"), **changes)


def test_priorities():
    rng = random.Random(2)
    for problem in oracle.sample(None, 120):
        goals = [
            (
                rng.choice(["min", "max"]),
                {name: rng.randint(-1, 1) for name in problem.column_index},
            )
            for _ in range(2)
        ]
        expected, stage = [oracle.outcome(problem)], problem
        for sense, terms in goals:
            if not isinstance(expected[-1], str):
                stage = oracle.aimed(oracle.optima(stage), terms, sense == "max")
                expected.append(oracle.outcome(stage))
        results = prioritize(problem, goals).results
        assert [getattr(result, "objective", result.status) for result in results] == expected


@pytest.mark.parametrize(("constant", "line"), [(5, "2 x + 5: 7"), (-3, "2 x - 3: -1")])
def test_the_first_objective_is_shown_with_its_constant(constant, line):
    problem = Problem([Column("x", 2, 1)], constant=constant)
    lines = prioritize(problem, "max x").describe()
    assert lines[1:3] == [f"  minimise {line}", "  maximise x: 1"]
