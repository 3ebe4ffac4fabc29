import inspect
import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize

import certificates
from exactlp.scipy_style import linprog
from tests.support import python

SMALL = ([-1, -1], [[3, 1], [1, 3]], [1, 1])


def random_lp(seed):
    """Data with many digits, so that both optimal solutions are unique."""
    rng = random.Random(seed)
    width, inequalities, equations = rng.randint(2, 5), rng.randint(0, 4), rng.randint(0, 1)

    def draw(*shape):
        return np.reshape([rng.randint(-999, 999) / 100 for _ in range(math.prod(shape))], shape)

    kinds = [(0, None), (None, None), (-2, 3), (None, 1), (-1, 4)]
    return {
        "c": draw(width),
        "A_ub": draw(inequalities, width),
        "b_ub": draw(inequalities),
        "A_eq": draw(equations, width),
        "b_eq": draw(equations),
        "bounds": rng.choices(kinds, k=width),
    }


def test_every_field_agrees_with_scipy():
    statuses = set()
    for seed in range(120):
        lp = random_lp(seed)
        ours, theirs = linprog(**lp), optimize.linprog(**lp, options={"presolve": False})
        statuses.add(ours.status)
        assert (ours.status, ours.success) == (theirs.status, theirs.success), seed
        assert certificates.check(ours.problem, ours.certificate)
        if not ours.success:
            assert (ours.x, ours.fun, ours.slack, ours.lower.marginals) == (None,) * 4
            continue
        pairs = [(ours[key], theirs[key]) for key in ("x", "fun", "slack", "con")]
        for group in ("ineqlin", "eqlin", "lower", "upper"):
            pairs += [(ours[group][key], theirs[group][key]) for key in ("residual", "marginals")]
        for exact, rounded in pairs:
            np.testing.assert_allclose(np.array(exact, dtype=float), rounded, atol=1e-7)
    assert statuses == {0, 2, 3}


def test_the_signature_starts_as_scipys_does():
    ours, theirs = (
        [(p.name, p.default) for p in inspect.signature(f).parameters.values()]
        for f in (linprog, optimize.linprog)
    )
    assert ours[: len(theirs)] == theirs


def test_values_are_fractions_in_the_kind_of_vector_that_was_given():
    result = linprog(*SMALL)
    assert result.x == [Fraction(1, 4)] * 2
    assert result["fun"] is result.fun
    assert all(isinstance(v, Fraction) for v in [result.fun, *result.ineqlin.marginals])
    assert list(4 * linprog(*map(np.array, SMALL)).x) == [1, 1]
    assert pickle.loads(pickle.dumps(result)).x == result.x
    assert "fun: Fraction(-1, 2)" in repr(result)
    assert not hasattr(result, "other")


def test_an_infinite_side_and_crossed_bounds():
    assert linprog([1], [[1]], [math.inf]).slack == [math.inf]
    assert linprog([1], bounds=(2, 1)).status == 2


def test_lists_need_no_heavy_import():
    code = (
        f"import sys; from exactlp.scipy_style import linprog; linprog(*{SMALL});"
        "print({'numpy', 'scipy', 'sympy', 'highspy'} & set(sys.modules))"
    )
    assert python("-c", code).stdout == "set()\n"


def test_limits_give_status_one():
    assert linprog(*SMALL, options={"maxiter": 1}).status == 1
    assert linprog(*SMALL, options={"maxiter": 100, "time_limit": 100}).status == 0
    assert linprog(*SMALL, options={"time_limit": 1e-9}).status == 1


@pytest.mark.filterwarnings("error")
def test_methods_and_tolerances_change_nothing():
    result = linprog(*SMALL, method="Highs-IPM", options={"presolve": False, "tol": 0.5})
    assert result.fun == Fraction(-1, 2)


def test_what_would_not_be_done_is_said():
    with pytest.raises(ValueError, match="unknown method 'newton'"):
        linprog(*SMALL, method="newton")
    with pytest.raises(NotImplementedError, match="callback"):
        linprog(*SMALL, callback=print)
    with pytest.warns(certificates.InputWarning, match="x0"):
        linprog(*SMALL, x0=[0, 0])
    with pytest.warns(certificates.InputWarning, match="mip_max_nodes"):
        linprog(*SMALL, options={"mip_max_nodes": 1})
