import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, strategies as st

from certificates import Column, InputError, Problem, Row
from exactlp.modeling.model import Model
from exactlp.solver.entry import solve


@pytest.fixture
def xy():
    model = Model()
    return model, model.variable("x"), model.variable("y")


def test_a_model_becomes_the_problem_that_was_written():
    model = Model("mix")
    x = model.variable("x", lower=None, upper="5/2")
    n = model.variable("n", lower=-3, upper=math.inf, integer=True)
    b = model.variable("b", binary=True)
    model.maximize(2 * (x + 1) - n / 4)
    model.add(x + 1 <= 3 - n, "first")
    model.add(1 - b >= x)
    model.add(x - x + n == 0.1)
    model.add((x + b + 1).between(0, 4))
    assert model.to_problem() == Problem(
        [
            Column("x", 2, None, Fraction(5, 2)),
            Column("n", Fraction(-1, 4), -3, None, True),
            Column("b", 0, 0, 1, True),
        ],
        [
            Row.of("first", {0: 1, 1: 1}, None, 2),
            Row.of("r2", {0: -1, 2: -1}, -1, None),
            Row.of("r3", {1: 1}, Fraction(1, 10), Fraction(1, 10)),
            Row.of("r4", {0: 1, 2: 1}, -1, 3),
        ],
        maximize=True,
        constant=2,
        name="mix",
    )


@pytest.mark.parametrize(
    "tenth",
    [
        *(0.1, "1/10", Decimal("0.1"), Fraction(1, 10), np.float32(0.1), np.float64(0.1)),
        *(gmpy2.mpq(1, 10), gmpy2.mpfr("0.1"), sympy.Rational(1, 10), sympy.Float(0.1)),
        *(mpmath.mpf("0.1"), mpmath.mpf("0.1", prec=300)),
    ],
    ids=repr,
)
def test_every_number_works_on_either_side(xy, tenth):
    _, x, _ = xy
    assert repr(tenth * x) == repr(x * tenth) == "1/10*x"
    assert repr(tenth + x) == repr(x + tenth) == "x + 1/10"
    assert repr(tenth - x) == repr(-(x - tenth)) == "-x + 1/10"
    assert repr(x / tenth) == "10*x"
    assert repr(tenth <= x) == repr(x >= tenth) == "x >= 1/10"


def test_a_long_mpf_on_the_left_loses_no_digits():
    x, long = Model(floats="binary").variable("x"), mpmath.mpf(2**100 + 1, prec=200)
    assert repr(long * x) == f"{2**100 + 1}*x"
    assert repr(long - x) == f"-x + {2**100 + 1}"
    assert (long <= x).lower == (long >= x).upper == (long == x).lower == 2**100 + 1


def test_the_model_says_what_a_float_means():
    assert repr(Model(floats="simplest").variable("x") * (1 / 3)) == "1/3*x"
    assert Model(floats="binary").variable("x", upper=0.1).upper == Fraction(0.1)


def test_results_are_looked_up_by_variable_and_constraint(xy):
    model, x, y = xy
    z = model.variable("z", upper=4)
    model.maximize(2 * x + y)
    limit = x + y <= z
    model.add(limit)
    result = solve(model)
    assert (result.primal[x], result.dual[limit], result.reduced_costs[z]) == (4, 2, 2)
    assert (x / 3 + 1).value(result.primal) == Fraction(7, 3)
    assert x in result.primal
    assert x + y not in result.primal
    z.upper = 5
    assert solve(model).objective == 10


def test_families():
    model = Model()
    x = model.variables("x", 2, {"b", "a"})
    y = model.variables("y", [(1, 2), (2, 3)], upper={(1, 2): 5, (2, 3): None})
    rows = model.add_all({k: x[0, k] + x[1, k] <= 1 for k in "ab"}, "once")
    model.add_all(v >= 1 for v in y.values())
    model.add(model.sum([]) <= 1)
    model.minimize(model.sum(y))
    problem = model.to_problem()
    assert list(problem.column_index) == [
        "x(0,a)",
        "x(0,b)",
        "x(1,a)",
        "x(1,b)",
        "y(1,2)",
        "y(2,3)",
    ]
    assert list(problem.row_index) == ["once(a)", "once(b)", "r3", "r4", "r5"]
    assert (rows["b"].name, y[1, 2].upper, y[2, 3].upper) == ("once(b)", 5, None)
    assert solve(model).objective == 2


def test_a_family_iterates_over_its_variables_and_not_its_indices():
    x = Model().variables("x", 2, upper=[3, 4])
    assert repr(sum(x)) == "x(0) + x(1)"
    assert repr(np.array([2, 3]) @ x) == "2*x(0) + 3*x(1)"
    assert [(index, v.upper) for index, v in x.items()] == [(0, 3), (1, 4)]
    assert (1 in x, 2 in x, len(x), list(x.keys())) == (True, False, 2, [0, 1])


def test_numpy_arrays_of_variables(xy):
    model, x, y = xy
    model.add_all(row <= 1 for row in np.array([[1, 2], [0.1, 0]]) @ np.array([x, y]))
    assert [row.values for row in model.to_problem().rows] == [(1, 2), (Fraction(1, 10),)]


@given(st.lists(st.tuples(st.integers(0, 50), st.integers(0, 50), st.integers(-2, 2)), max_size=30))
def test_expressions_that_share_terms_never_change(steps):
    variables = Model().variables("x", 3)
    point = {"x(0)": 1, "x(1)": 10**20, "x(2)": 10**40}
    pool = [(x, point[x.name]) for x in variables.values()]
    for i, j, k in steps:
        (a, a_value), (b, b_value) = pool[i % len(pool)], pool[j % len(pool)]
        pool.append((a + b, a_value + b_value) if k == 1 else (a - k * b, a_value - k * b_value))
    assert [e.value(point) for e, _ in pool] == [value for _, value in pool]


def test_sum_appends_to_one_list_and_so_takes_linear_time():
    first, *others = Model().variables("x", 50).values()
    total = first + others.pop()
    for x in others:
        total = total + x if len(x.name) % 2 else 2 * x + total
        assert total._terms is first._terms


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda m, x, y: 0 <= x <= 1, "chained comparison"),
        (lambda m, x, y: x == y == 1, "chained comparison"),
        (lambda m, x, y: max(x, y), "strict"),
        (lambda m, x, y: x < 1, "strict inequality"),
        (lambda m, x, y: x + y > 1, "strict inequality"),
        (lambda m, x, y: x != 1, "!="),
        (lambda m, x, y: x * (y + 1), r"\(x\) \* \(y \+ 1\) is nonlinear"),
        (lambda m, x, y: 1 / x, "nonlinear"),
        (lambda m, x, y: x**2, "nonlinear"),
        (lambda m, x, y: 2**x, "nonlinear"),
        (lambda m, x, y: abs(x), "nonlinear"),
        (lambda m, x, y: x <= math.nan, "NaN"),
        (lambda m, x, y: x == math.inf, "infinity"),
        (lambda m, x, y: x * math.inf, "infinity"),
        (lambda m, x, y: x <= None, "None"),
        (lambda m, x, y: x + Model().variable("x"), "another model"),
        (lambda m, x, y: m.add(Model().variable("x") <= 1), "another model"),
        (lambda m, x, y: m.minimize(Model().variable("x")), "another model"),
        (lambda m, x, y: m.minimize(x <= 1), "Constraint"),
        (lambda m, x, y: m.add(sum([]) <= 1), "already evaluated it to True"),
        (lambda m, x, y: m.add(x + y), "use <="),
        (lambda m, x, y: m.add([x <= 1]), "add_all"),
        (lambda m, x, y: m.add_all([x <= 1] * 2), "in the model already, as r1"),
        (lambda m, x, y: m.variable("x"), "named x"),
        (lambda m, x, y: m.variable(""), "nonempty"),
        (lambda m, x, y: m.variables("z", [1, "1"]), r"named z\(1\)"),
        (lambda m, x, y: m.variables("z", 2, upper={0: 1}), "no key 1"),
        (lambda m, x, y: m.variables("z", 3, upper=[1, 2]), "2 bounds for 3"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(xy, build, cause):
    before = xy[0].to_problem()
    with pytest.raises(InputError, match=cause):
        build(*xy)
    assert xy[0].to_problem() == before


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
def test_a_copy_is_an_equal_and_separate_model(xy, clone):
    model, x, y = xy
    model.add(x + y <= 1)
    model.maximize(x)
    twin = clone(model)
    assert twin.to_problem() == model.to_problem()
    x.upper = 7
    assert twin.to_problem().columns[0].upper is None
