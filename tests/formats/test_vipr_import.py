"""A valid VIPR proof becomes one of our certificates, with the same verdict."""

import random
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest

import certificates
import exactlp
from certificates.integer.vipr import check_vipr_alone, check_vipr_lines
from exactlp.formats.vipr_import import from_vipr
from exactlp.formats.writers.vipr import to_vipr
from tests.certificates.vipr.files import ANY_POINT, MODEL, PROOF, X, Y, changed, vipr
from tests.solver.mip.models import random_knapsacks, random_problem
from tests.support import data, program


def converted(lines, problem=None):
    if problem is None:
        problem, verdict = check_vipr_alone(lines)
    else:
        verdict = check_vipr_lines(lines, problem)
    assert verdict, str(verdict)
    certificate = certificates.to_json(from_vipr(lines, problem, verdict))
    again = certificates.check(problem, certificate)
    assert (again.valid, again.claim, again.objective) == (True, verdict.claim, verdict.objective)
    assert again.relaxed == verdict.relaxed
    return certificate


def test_the_public_examples():
    paths = sorted((data("miplib").parent / "vipr" / "valid").glob("*.vipr"))
    assert len(paths) == 10
    for path in paths:
        converted(path.read_text().splitlines())


def test_our_own_proofs_come_back():
    rng, seen = random.Random(5), set()
    problems = [random_problem(rng) for _ in range(150)] + [random_knapsacks(rng) for _ in range(4)]
    for problem in problems:
        result = exactlp.solve(problem, relax=rng.random() < 0.2)
        if result.status != "unbounded":
            lines = to_vipr(problem, result.certificate).splitlines()
            converted(lines)
            seen |= {step["rule"] for step in converted(lines, problem)["derivations"]}
    assert seen == {"row", "assume", "combine", "round", "split"}


def test_proofs_that_exact_scip_writes(tmp_path):
    rng = random.Random(2)
    for scale in [1, 4, Fraction(1, 2), Fraction(1, 10)] * 2:
        problem = random_knapsacks(rng, 10, 2)
        columns = [c._replace(cost=c.cost * scale * c.integer) for c in problem.columns]
        exactlp.write(problem := replace(problem, columns=columns), tmp_path / "a.mps")
        settings = (
            "set exact enable TRUE set presolving emphasis off set certificate filename a.vipr"
        )
        command = [program("scip"), "-c", f"{settings} read a.mps optimize quit"]
        subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
        converted((tmp_path / "a.vipr").read_text().splitlines(), problem)


@pytest.mark.parametrize(
    "changes",
    [
        (),
        ("row G 3 2 0 2 1 2", "row L -1 2 0 -1/2 1 -1/2", "rnd 1 2 1/2", "lin 1 2 -2"),
        (
            "OBJ min\n2 0 1 1 1",
            "OBJ max\n2 0 -3 1 -3",
            "2 2\nSOL",
            "-6 -6\nSOL",
            "G 2 OBJ { rnd 1 2 1/2",
            "L -6 OBJ { rnd 1 2 -3/2",
            "row G 3",
            "row G 4",
        ),
        ("INT 2\n0 1", "INT 0", "range 2 2", "range 3/2 2", "G 2 OBJ { rnd", "G 3/2 OBJ { lin"),
    ],
    ids=["as it is", "a scaled and rounded row", "a scaled objective", "the relaxation"],
)
def test_a_file_that_writes_the_model_otherwise(changes):
    converted(changed(PROOF, *changes).splitlines(), certificates.parse(MODEL, "lp"))


@pytest.mark.parametrize("sense", "GLE")
@pytest.mark.parametrize("sign", [1, -1])
def test_equations_that_contradict_each_other(sense, sign):
    side = {"G": 1, "L": -1, "E": sign}[sense]
    step = f"{sense} {side} 0 {{ lin 2 0 {sign} 1 {-sign} }} -1"
    assert converted(vipr(f"E 1 {X}", f"E 2 {X}", steps=[step]))["claim"] == "infeasible"


@pytest.mark.parametrize(
    "lines",
    [
        vipr(f"E 1 {X}", claim="range 1 inf"),
        vipr(f"E 1 {X}", claim="range -inf 1", goal=f"max {X}"),
        vipr("G -1 0", "E 3 0"),
        vipr(f"G 0 {Y}", claim=ANY_POINT, points=[X]),
        vipr(f"G 0 {Y}", claim="range 0 inf", goal="min 0", steps=["G 0 OBJ { lin 0 } -1"]),
    ],
)
def test_small_edges(lines):
    converted(lines)


@pytest.mark.parametrize("objective", ["min x", "min 0.5 x", "min 4 x", "max -x", "max -0.1 x"])
def test_a_cut_off_on_any_scale_whose_bound_completes_a_later_sum(objective):
    goal = objective.replace(" ", "\n", 1)
    model = certificates.parse(f"{goal}\nst\n x >= 0\nbounds\n x free\ngeneral\n x\nend", "lp")
    steps = ["L -1 OBJ { sol } -1", "G 1 0 { lin weak { 0 } 1 0 1 } -1"]
    lines = vipr(f"G 0 {X}", claim="range 0 0", points=["0"], steps=steps, names="x", whole="0")
    assert converted(lines, model)["claim"] == "optimal"
