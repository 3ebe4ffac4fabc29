import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from scipy import optimize, sparse

from certificates import InputError
from exactlp.modeling.arrays import from_arrays, is_array

A = [[0.1, 0], [2, -0.25]]


@pytest.mark.parametrize(
    "matrix",
    [
        (("1/10", 0), (2, Fraction(-1, 4))),
        np.array(A),
        np.array(A, dtype=np.float32),
        np.array(A, dtype=object),
        list(np.array(A, dtype=np.float32)),
        sparse.csr_matrix(A),
        sparse.csr_matrix(A).todense(),
        sparse.csc_array(np.array(A, dtype=np.float32)),
        sparse.lil_array(np.array(A)),
        sparse.coo_array(([0.3, -0.2, 2, -0.25, 0], ([0, 0, 1, 1, 0], [0, 0, 0, 1, 1]))),
        sympy.Matrix(A),
        mpmath.matrix(A),
        mpmath.mp.clone().matrix(A),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_every_kind_of_matrix_gives_the_same_rows(matrix):
    rows = from_arrays([1, 1], matrix, [1, 2]).rows
    assert [dict(row.terms) for row in rows] == [{0: Fraction(1, 10)}, {0: 2, 1: Fraction(-1, 4)}]


@pytest.mark.parametrize(
    "c", [(1, 2), [[1, 2]], [[1], [2]], np.array([[1], [2]]), range(1, 3), sympy.Matrix([1, 2])]
)
def test_vectors_may_have_extra_dimensions_of_one(c):
    assert from_arrays(c) == from_arrays([1, 2])


def test_a_list_that_mixes_floats_and_huge_integers_is_not_rounded():
    assert from_arrays([0.5, 10**30 + 1]).columns[1].cost == 10**30 + 1


@pytest.mark.parametrize(
    ("bounds", "sides"),
    [
        (None, [(0, None)] * 2),
        ([], [(0, None)] * 2),
        ((None, None), [(None, None)] * 2),
        ([(1, 2)], [(1, 2)] * 2),
        ([[1], [2]], [(1, 2)] * 2),
        ([(1, 2), (-math.inf, 4)], [(1, 2), (None, 4)]),
        (np.array([[1, 2], [3, np.inf]]), [(1, 2), (3, None)]),
        (optimize.Bounds(1, [2, np.inf]), [(1, 2), (1, None)]),
    ],
)
def test_bounds(bounds, sides):
    assert [(c.lower, c.upper) for c in from_arrays([1, 1], bounds=bounds).columns] == sides


def test_integrality():
    assert [c.integer for c in from_arrays([1, 1], integrality=1).columns] == [True, True]
    mask = np.array([False, True])
    assert [c.integer for c in from_arrays([1, 1], integrality=mask).columns] == [False, True]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"c": []}, "c is empty"),
        ({"c": [[1, 2], [3, 4]]}, "one dimension"),
        ({"c": {0: 1, 1: 2}}, "not a dict"),
        ({"c": [1, math.inf]}, r"c\[1\]: \+infinity"),
        ({"c": np.ma.array([1, 2], mask=[0, 1])}, "masked"),
        ({"A_ub": [[1, 1]]}, "A_ub has 1 rows, but b_ub has 0"),
        ({"b_eq": [1]}, "A_eq has 0 rows"),
        ({"A_ub": [1, 1], "b_ub": [1]}, "two dimensions"),
        ({"A_ub": [[1, 1], [1]], "b_ub": [1, 1]}, r"A_ub\[1\] has 1 entries"),
        ({"A_ub": np.ones((1, 3)), "b_ub": [1]}, r"shape \(1, 3\)"),
        ({"A_ub": [[1, None]], "b_ub": [1]}, r"A_ub\[0\]\[1\]: .*None"),
        ({"A_eq": np.array([[1, np.nan]]), "b_eq": [1]}, r"A_eq\[0\]\[1\]: NaN"),
        ({"A_ub": [[1, 1]], "b_ub": [None]}, "None"),
        ({"A_eq": [[1, 1]], "b_eq": [math.inf]}, "infinity"),
        ({"bounds": [(0, 1)] * 3}, "2 such pairs"),
        ({"bounds": 1}, "one pair"),
        ({"bounds": (0, math.nan)}, "NaN"),
        ({"integrality": [0, 2]}, "semi-continuous"),
        ({"floats": "exact"}, "floats must be"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        from_arrays(**{"c": [1, 1], **arguments})


def test_mpmath_matrices_serve_as_every_argument_and_keep_their_digits():
    long = 2**100 + 1
    lists = [long, 1], [[1, long], [0, 2]], [3, long], [[1, 1]], [1], [[0, long], [-math.inf, 4]]
    with mpmath.workprec(200):
        matrices = list(map(mpmath.matrix, lists))
    assert from_arrays(*matrices) == from_arrays(*lists)
    assert not is_array(matrices[0])
