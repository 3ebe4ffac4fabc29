"""Presolve, cuts, learning and lattice branching: each acts, and no answer changes."""

import random
import traceback
from collections import Counter
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction

import highspy
import pytest
from flint import fmpz_mat

import exactlp
from certificates import Column, Problem, Row, check
from certificates.integer.vipr import check_vipr_lines
from certificates.readers import parse
from exactlp.core.limits import NO_LIMIT
from exactlp.core.timing import counting
from exactlp.formats.writers.vipr import to_vipr
from exactlp.fuzz import generate
from exactlp.solver.linalg.lll import reduced_dual
from tests.solver.mip.models import steiner_cover
from tests.support import data

METHODS = {
    *("bound tightening", "coefficient tightening", "redundant row", "parallel row"),
    *("substitution", "implied integer", "probing", "probed coefficient", "probed equation"),
    *("parity", "divisibility", "objective row", "reduced-cost fixing", "restart"),
    *(f"{kind} cut" for kind in ("Gomory", "MIR", "cover", "clique", "implied bound", "zero-half")),
    *("pooled cut", "learned constraint", "reduced-cost fixing at a node", "reduced basis"),
}


def optimum_by_highs(problem, path):
    exactlp.write(problem, path)
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(path))
    highs.run()
    is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return pytest.approx(highs.getObjectiveValue(), abs=1e-4) if is_solved else None


@pytest.mark.filterwarnings("ignore::certificates.InputWarning")
def test_every_method_acts_and_its_proof_stands_alone(tmp_path):
    used = Counter()
    for index in range(150):
        problem = generate(1, index, families=["structured"], size=30).problem
        with counting() as counts:
            result = exactlp.solve(problem, warm=True)
        used.update(counts)
        assert check(problem, result.certificate)
        assert check_vipr_lines(to_vipr(problem, result.certificate).splitlines(), problem)
        value = float(result.objective) if result.status == "optimal" else None
        assert value == optimum_by_highs(problem, tmp_path / "model.mps"), index
    assert METHODS - set(used) == set()


@pytest.mark.parametrize("mode", [{"pure": True}, {"warm": True}], ids=str)
@pytest.mark.parametrize(
    ("method", "rows"),
    [
        ("parity", "a + b - 2 x = 1\n b + c - 2 y = 1\n a + c - 2 z = 1"),
        ("divisibility", "6 x + 12 y - 18 z + a + 0 b = 4"),
        ("implied integer", "x + y - t = 0\n 3 t >= 4\n 3 t + a <= 5"),
    ],
)
def test_presolve_alone_refutes(method, rows, mode):
    kinds = "Binary\n a b c\nGeneral\n x y z\nEnd\n"
    text = f"Minimize\n a + b + c + x + y + z\nSubject To\n {rows}\n{kinds}"
    result = exactlp.solve(parse(text, "lp"), **mode)
    assert (result.status, result.nodes) == ("infeasible", 0), method


@pytest.mark.parametrize(
    ("name", "pure", "optimum", "most_nodes"),
    [
        ("equality-knapsack", False, None, 1000),
        ("equality-knapsack", True, None, 1000),
        ("periodic", False, 5190, 30_000),
    ],
)
def test_lattice_directions_end_a_long_search(name, pure, optimum, most_nodes):
    nodes = []
    result = exactlp.solve(
        data("faults", "integer", f"{name}.lp"),
        pure=pure,
        on_node=nodes.append,
        stop=lambda: len(nodes) > most_nodes,
    )
    assert result.status == ("infeasible" if optimum is None else "optimal")
    assert getattr(result, "objective", None) == optimum


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("huge", [10**308, 10**400])
@pytest.mark.parametrize("index", range(25))
def test_huge_bounds_in_the_place_of_none_change_nothing(index, huge):
    problem = generate(2, index, families=["structured", "integer"], size=16).problem
    columns = [
        c._replace(upper=huge) if c.upper is None and c.cost * problem.sense >= 0 else c
        for c in problem.columns
    ]
    plain, boxed = (
        exactlp.solve(p, warm=True) for p in (problem, replace(problem, columns=columns))
    )
    if plain.status != "unbounded":
        assert getattr(boxed, "objective", None) == getattr(plain, "objective", None)


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError, None])
def test_a_stop_or_an_error_inside_the_search_for_points_is_not_lost(error):
    calls = []

    def stop():
        if calls or not any(frame.name == "guess_point" for frame in traceback.extract_stack()):
            return False
        calls.append(True)
        if error:
            raise error
        return True

    with pytest.raises(error) if error else nullcontext():
        assert exactlp.solve(steiner_cover(), stop=stop).status == "limit"


def test_a_step_of_the_objective_that_floats_cannot_see_still_prunes():
    nodes = []
    path = data("mip", "drayage-100-23.mps.gz")
    result = exactlp.solve(path, on_node=nodes.append, stop=lambda: len(nodes) > 2000)
    assert (result.status, result.nodes < 2000) == ("optimal", True)


def test_a_market_split_takes_few_nodes():
    """Branching on columns is far from done after so many."""
    rng = random.Random(4)
    weights = [[rng.randrange(1, 100) for _ in range(30)] for _ in range(4)]
    rows = [
        Row.of(f"r{i}", dict(enumerate(a)), sum(a) // 2, sum(a) // 2) for i, a in enumerate(weights)
    ]
    nodes, problem = [], Problem([Column(f"x{j}", 0, 0, 1, True) for j in range(30)], rows)
    result = exactlp.solve(problem, on_node=nodes.append, stop=lambda: len(nodes) > 5000)
    assert result.status == "infeasible"


@pytest.mark.parametrize("pure", [True, False])
@pytest.mark.parametrize("seed", range(5))
def test_a_reduced_basis_meets_the_conditions_of_lovasz(seed, pure):
    rng = random.Random(seed)
    basis = [[int(i == j) for j in range(7)] + [rng.randrange(10**9)] for i in range(7)]
    dual = fmpz_mat(reduced_dual(basis, NO_LIMIT, pure=pure))
    assert dual.det() in (1, -1)
    orthogonal = []
    for row in (dual.transpose().inv() * fmpz_mat(basis)).tolist():
        rest, mu = [Fraction(int(a)) for a in row], 0
        for other in orthogonal:
            mu = dot(rest, other) / dot(other, other)
            assert abs(mu) <= 0.51
            rest = [a - mu * b for a, b in zip(rest, other, strict=True)]
        assert not orthogonal or dot(rest, rest) >= (0.98 - mu**2) * dot(other, other)
        orthogonal.append(rest)


def dot(first, second):
    return sum(a * b for a, b in zip(first, second, strict=True))
