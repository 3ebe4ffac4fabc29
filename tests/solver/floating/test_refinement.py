"""Estimates agree with exact solutions, and refinement mends a basis without solving it exactly."""

import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import exactlp
from benchmarks.families import GAP, TEN, hilbert, random_sparse
from certificates import Column, Problem, Row
from certificates.rationals import Rational
from exactlp.core.limits import NO_LIMIT
from exactlp.core.problems import crossed
from exactlp.solver import driver
from exactlp.solver.floating.estimates import FixedPointForm, Stalled
from exactlp.solver.floating.guess import FloatLP
from exactlp.solver.floating.highs import basic_variables, set_options
from exactlp.solver.floating.refinement import Refinement
from exactlp.solver.linalg.system import SingularMatrix
from exactlp.solver.simplex.form import ComputationalForm, NumberedBasis
from tests.small_models import random_problem


def random_solutions(count):
    """Random bases of random models with fractions, in units that may need scaling."""
    rng = random.Random(0)
    while count:
        problem = random_problem(rng, 5, 5)
        unit = rng.choice([Rational(1, 3), Rational(7, 10), TEN**-20, TEN**30])
        rows = [row._replace(values=tuple(a * unit for a in row.values)) for row in problem.rows]
        form = ComputationalForm.of(replace(problem, rows=rows))
        if crossed(problem) or not problem.nonzeros:
            continue
        basic = sorted(rng.sample(range(len(form)), len(rows)))
        at_upper = frozenset(j for j in range(len(form)) if j not in basic and rng.random() < 0.5)
        try:
            solution = driver.Solver().evaluate(form, NumberedBasis(basic, at_upper))
            _ = solution.point, solution.duals
        except SingularMatrix:
            continue
        count -= 1
        yield FloatLP(form), solution


def test_an_estimate_has_the_zeros_and_the_digits_of_the_exact_solution():
    for lp, solution in random_solutions(300):
        lp.hold(solution.basis)
        estimate = FixedPointForm(lp.form, 96).estimate(lp.highs, solution.basis, 96, NO_LIMIT)
        for j, unit in enumerate(lp.floats.matrix.units):
            cost = solution.reduced_costs.value(j) * Rational(2) ** (estimate.dual_zoom + unit)
            assert estimate.cost[j] == pytest.approx(float(cost), rel=1e-12, abs=1)
            assert cost or not estimate.cost[j]
            if (lower := lp.form.lower[j]) is not None:
                gap = (lower - solution.point.value(j)) * Rational(2) ** (
                    estimate.primal_zoom - unit
                )
                assert estimate.lower[j] == pytest.approx(float(gap), rel=1e-12, abs=1)
                assert gap or not estimate.lower[j]


def test_screening_passes_over_no_wrong_sign():
    spared = 0
    for lp, solution in random_solutions(400):
        doubtful = lp.screen(solution)
        assert dict(solution.dual_violations(doubtful)) == dict(solution.dual_violations())
        spared += doubtful is not None and len(doubtful) < lp.form.matrix.width
    assert spared > 50


def test_screening_doubts_a_cost_that_only_rounding_makes_positive():
    tenth = Rational(1, 10)
    columns = [Column("x", tenth), Column("y", 3 * tenth), Column("z", 4 * tenth - GAP)]
    rows = [Row.of("a", {0: 1, 2: 1}, 1), Row.of("b", {1: 1, 2: 1}, 1)]
    form = ComputationalForm.of(Problem(columns, rows))
    solution = driver.Solver().evaluate(form, NumberedBasis([0, 1]))
    assert FloatLP(form).screen(solution) == {2}
    assert solution.optimum(FloatLP(form).screen) is None


def test_an_estimate_gives_up_on_a_hilbert_matrix():
    lp, basis = FloatLP(ComputationalForm.of(hilbert(20).problem)), NumberedBasis(range(20))
    lp.hold(basis)
    with pytest.raises(Stalled):
        FixedPointForm(lp.form, 96).estimate(lp.highs, basis, 96, NO_LIMIT)


def test_basic_variables_after_interior_point_alone():
    lp = FloatLP(ComputationalForm.of(random_sparse(30, 4).problem))
    highs = exactlp.solver.floating.highs.load(lp.floats)
    set_options(highs, solver="ipx", presolve="off")
    highs.run()
    assert len(np.unique(basic_variables(highs))) == 30


@pytest.mark.parametrize("margin", [TEN**-12, GAP, TEN**-100])
def test_margins_of_any_depth_are_mended_with_few_exact_solves(margin, monkeypatch):
    problem, certificate = random_sparse(60, 6, margin=margin)
    solves, evaluate = [], driver.Solver.evaluate
    monkeypatch.setattr(driver.Solver, "evaluate", lambda *a: solves.append(1) or evaluate(*a))
    result = exactlp.solve(problem, warm=True)
    assert (result.objective, result.pivots) == (certificate.objective, 0)
    assert len(solves) <= 3


def nearly_dependent(size):
    """Two free columns that differ by rounding only. In floats the optimum is `size`; it is 0."""
    third, rounded = Fraction(1, 3), Fraction(333333333333, 10**12)
    columns = [
        Column("u", 0, None),
        Column("v", 0, None),
        *(Column(f"s{i}", 1) for i in range(size)),
    ]
    rows = [Row.of("same", {0: 1, 1: 1}, 0, 0)]
    rows += [Row.of(f"r{i}", {0: third, 1: rounded, 2 + i: 1}, 1) for i in range(size)]
    return Problem(columns, rows)


def test_free_columns_that_are_dependent_but_for_rounding():
    problem = nearly_dependent(20)
    lp = FloatLP(ComputationalForm.of(problem))
    basis = lp.propose(None, NO_LIMIT)
    assert lp.highs.getObjectiveValue() == pytest.approx(20)
    assert Refinement(lp, NO_LIMIT).improve(basis).substitution is not None
    result = exactlp.solve(problem, warm=True)
    assert (result.objective, result.pivots) == (0, 0)
    assert exactlp.solve(problem, basis=result.basis, pure=True).primal == result.primal


def test_entries_that_no_scaling_brings_into_range_are_not_screened():
    big = TEN**15
    columns = [Column("x", TEN**13), Column("y", TEN**13), Column("z", 1)]
    rows = [Row.of("a", {0: big, 1: 1 / big, 2: 1}, 1), Row.of("b", {0: 1 / big, 1: big, 2: 1}, 0)]
    assert exactlp.solve(Problem(columns, rows), warm=True).objective == Fraction(1, 100)
