"""The dense generators, against known mathematics at small sizes."""

from dataclasses import replace
from fractions import Fraction

import pytest

import exactlp
from benchmarks import compare, dense, runs
from benchmarks.dense_families import cohn_elkies, delsarte, kissing, minimax
from benchmarks.families import plain_mps
from benchmarks.suites import suite_of
from exactlp.formats.reading import read
from tests.support import program

pytestmark = pytest.mark.filterwarnings("ignore:.*read as an exact fraction")

SMALL = {
    "delsarte": delsarte(10, 4),
    "minimax": minimax(4, 6),
    "cohn-elkies": cohn_elkies(3, 6),
    "kissing": kissing(8, 6, 3),
}


def optimum(problem):
    return exactlp.solve(problem).objective


@pytest.mark.parametrize(("length", "distance", "words"), [(7, 3, 16), (16, 6, 256), (24, 8, 4096)])
def test_the_hamming_nordstrom_robinson_and_golay_codes_meet_the_bound(length, distance, words):
    assert 1 - optimum(delsarte(length, distance)) == words


@pytest.mark.parametrize(("dimension", "degree", "spheres"), [(8, 6, 240), (24, 10, 196_560)])
def test_the_kissing_numbers_of_e8_and_the_leech_lattice(dimension, degree, spheres):
    assert 1 + optimum(kissing(dimension, degree, 6)) == spheres


@pytest.mark.parametrize(("degree", "error"), [(1, "1/2"), (2, "1/8"), (3, "1/8"), (4, "0")])
def test_the_best_polynomials_for_the_absolute_value_on_five_points(degree, error):
    assert optimum(minimax(degree, 4)) == Fraction(error)


def test_the_sphere_packing_bound_falls_towards_that_of_e8():
    # A sign change at 12.6, not 4π, admits a ratio f(0)/f̂(0) down to (4π/12.6)⁴ = 0.9893….
    low, high = (optimum(cohn_elkies(degree, 60)) for degree in (11, 3))
    assert 0.989 < low < 1 < high


@pytest.mark.parametrize("name", SMALL)
def test_a_file_holds_its_problem(name, tmp_path):
    (tmp_path / "model.mps").write_text(plain_mps(SMALL[name]))
    assert read(tmp_path / "model.mps") == replace(SMALL[name], name="generated")


def test_the_longest_numbers_fit_the_line_that_soplex_reads():
    text = plain_mps(dense.MODELS["cohn-elkies-50-250"]())
    assert max(map(len, text.splitlines())) < 255


def test_the_held_out_models_exist():
    assert set(suite_of("dense").held_out) < dense.MODELS.keys()


def test_the_exact_peers_read_the_files_exactly(tmp_path, monkeypatch):
    program("soplex"), program("esolver")
    monkeypatch.setattr(dense, "MODELS", {name: lambda p=p: p for name, p in SMALL.items()})
    dense.write_models(tmp_path / "dense")
    compare.main([str(tmp_path / "dense"), "--results", str(tmp_path / "runs.jsonl")])
    stored = runs.load(tmp_path / "runs.jsonl")
    for name, problem in SMALL.items():
        values = {solver: run.answer.objective for solver, run in stored["dense", name].items()}
        assert values == dict.fromkeys(("exactlp", "soplex", "qsopt"), str(optimum(problem)))
