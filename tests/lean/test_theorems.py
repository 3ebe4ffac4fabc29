"""Lean's kernel accepts the theorems that we write, and no others."""

import random
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

import certificates
import exactlp
from certificates import Column, Problem, Row
from certificates.integer import IntegerBoundCertificate
from exactlp.analysis import implies
from exactlp.lean import written
from exactlp.lean.goals import CHECKS, parts_of
from exactlp.lean.names import KEYWORDS
from exactlp.lean.theorem_file import file_of
from tests.certificates import near_misses
from tests.certificates.both_ways import document
from tests.certificates.integer.derivations import cut_off
from tests.lean.running import axioms, lean, proved
from tests.support import EXAMPLES, data

THIRD = Fraction(1, 3)


def every_kind_of_side(maximize, *, integer=False):
    """A bounded problem with a constant, and with every kind of row and of bound."""
    sign = -1 if maximize else 1
    columns = [
        Column("above", 2 * sign, 0, None, integer),
        Column("below", -sign, None, Fraction(7, 2), integer),
        Column("boxed", -sign * THIRD, -1, 5),
        Column("fixed", sign, Fraction(-3, 4), Fraction(-3, 4)),
        Column("free", 0, None, None),
    ]
    rows = [
        Row.of("at_least", {0: 2, 1: -1}, Fraction(-1, 2)),
        Row.of("at_most", {0: -1, 2: Fraction(3, 10)}, None, -THIRD),
        Row.of("ranged", {1: -THIRD, 2: 1, 3: -2}, -2, 4),
        Row.of("equation", {0: 1, 4: -1}, -6, -6),
        Row.of("no_side", {0: 1, 1: 1}),
        Row.of("empty", {}, -1, 0),
    ]
    return Problem(columns, rows, maximize=maximize, constant=sign * Fraction(5, 2))


def with_row(problem, *row):
    return replace(problem, rows=[*problem.rows, Row.of("extra", *row)])


def every_claim(maximize):
    lp, mip = every_kind_of_side(maximize), every_kind_of_side(maximize, integer=True)
    optimum, whole = exactlp.solve(lp).certificate, exactlp.solve(mip).certificate
    below_lp, below_mip = optimum.objective - lp.sense, whole.objective - lp.sense
    ray = Column("ray", -lp.sense, 0, None, True)
    to_solve = [
        with_row(lp, {0: 1, 4: -1}, 0),
        with_row(lp, {0: 1}, 2, 1),
        replace(lp, columns=[*lp.columns, Column("crossed", 0, 1, THIRD)]),
        replace(mip, columns=[*mip.columns, ray]),
        with_row(mip, {0: 2, 1: 2}, 7, 7),
    ]
    steps, (cut, proof) = whole.derivations, cut_off(lp.sense)
    by_cutting_off = document("optimal", objective=lp.sense, primal={"x": 1}, derivations=proof)
    pairs = [
        (lp, optimum),
        (lp, exactlp.solve(lp, strict=True).certificate),
        (lp, certificates.BoundCertificate(objective=below_lp, dual=optimum.dual)),
        (mip, certificates.FeasibleCertificate(primal=whole.primal)),
        (mip, exactlp.solve(mip, relax=True).certificate),
        (mip, whole),
        (mip, IntegerBoundCertificate(objective=below_mip, primal=whole.primal, derivations=steps)),
        (cut, certificates.from_json(by_cutting_off)),
        *((problem, exactlp.solve(problem).certificate) for problem in to_solve),
        (lp, implies(lp, "-9 <= above - free <= 0").certificate),
        (lp, implies(lp, "above + below <= 1").certificate),
        (to_solve[0], implies(to_solve[0], "above <= -1").certificate),
        (to_solve[1], implies(to_solve[1], "above <= -1").certificate),
    ]  # fmt: skip
    assert all(certificates.check(*pair) for pair in pairs)
    return [part for pair in pairs for part in parts_of(*pair)]


def saved(tmp_path, text):
    (path := tmp_path / "theorem.lean").write_text(text, encoding="utf-8")
    return path


@pytest.fixture(params=["in the user's names", "over the data"])
def either_form(request, monkeypatch):
    if request.param == "over the data":
        monkeypatch.setattr(written, "MOST_ITEMS", -1)


@pytest.mark.parametrize("maximize", [False, True])
def test_every_claim(tmp_path, maximize, either_form):
    parts = every_claim(maximize)
    assert {goal.check for part in parts for goal in part.goals} == set(CHECKS)
    theorems = proved(saved(tmp_path, file_of(parts)))
    assert {name.partition(".")[0] for name in theorems} == {
        f"Model{k + 1}" for k in range(len(parts))
    }


@pytest.mark.parametrize("check", CHECKS)
def test_each_check_alone_brings_the_modules_that_it_needs(check, either_form):
    part = next(p for p in every_claim(False) if check in [goal.check for goal in p.goals])
    assert f"theorem {check}_sound" in file_of([part])


def test_random_problems_down_to_no_rows_and_no_columns(tmp_path):
    rng, parts = random.Random(0), []
    while len(parts) < 60:
        lp, file = near_misses.valid_pair(rng, near_misses.KINDS[len(parts) % 6])
        problem, file = lp.to_problem(certificates), near_misses.as_written(rng, file)
        if certificates.check(problem, file):
            parts += parts_of(problem, certificates.from_json(file))
    empty = Problem([])
    parts += parts_of(empty, exactlp.solve(empty, strict=True).certificate)
    assert len(proved(saved(tmp_path, file_of(parts)))) > 60


def test_a_small_theorem_reads_as_the_model():
    result = exactlp.solve(every_kind_of_side(True, integer=True))
    text = file_of(parts_of(result.problem, result.certificate))
    statement = text.rpartition("theorem bound\n")[2].partition(" := by")[0]
    assert [line.strip() for line in statement.splitlines()] == [
        "(above below boxed fixed free : K)",
        "(at_least : 2 * above - below ≥ -1/2)",
        "(at_most : -above + 3/10 * boxed ≤ -1/3)",
        "(ranged : (-2 ≤ -1/3 * below + boxed - 2 * fixed ∧ -1/3 * below + boxed",
        "- 2 * fixed ≤ 4))",
        "(equation : above - free = -6)",
        "(empty : (-1 ≤ (0 : K) ∧ (0 : K) ≤ 0))",
        "(above_bound : above ≥ 0)",
        "(below_bound : below ≤ 7/2)",
        "(boxed_bound : (-1 ≤ boxed ∧ boxed ≤ 5))",
        "(fixed_bound : fixed = -3/4)",
        "(above_integer : IsInteger above)",
        "(below_integer : IsInteger below) :",
        f"-2 * above + below + 1/3 * boxed - fixed - 5/2 ≤ {result.objective}",
    ]


def failures(tmp_path, model, changes, **options):
    """Which of a model's theorems fail after each change to their text. All share one file."""
    result = exactlp.solve(EXAMPLES / model, **options)
    text = file_of(parts_of(result.problem, result.certificate) * (len(changes) + 1))
    head, unchanged, *copies = re.split(r"^(?=namespace Model)", text, flags=re.MULTILINE)
    for k, (old, new) in enumerate(changes):
        assert old in copies[k]
        copies[k] = copies[k].replace(old, new)
    run = lean(saved(tmp_path, "".join([head, unchanged, *copies])))
    assert run.returncode == 1
    theorems = axioms(run.stdout)
    assert len(theorems) == text.count("#print axioms")
    return Counter(name.partition(".")[0] for name, used in theorems.items() if "sorryAx" in used)


def test_a_changed_number_or_a_stronger_statement_fails(tmp_path):
    changes = [
        ("≤ 28", "≤ 27"),
        ("≤ 28", "< 28"),
        ("= 28", "= 29"),
        ("28", "27"),  # in the data too
        ("28", "29"),
        ("≤ 24", "≤ 25"),
        ("24", "25"),
        ("(r3 : 4 * x1", "(r3 : 3 * x1"),
        ("(x3_bound : x3 ≥ 0)", "(x3_bound : x3 ≥ -1)"),
        ("(r2 : 2 * x1 + 2 * x2 + 5 * x3 ≤ 24)", "(r2 : True)"),
        ("Duals.mk [0, 1, 4]", "Duals.mk [0, 1, 5]"),
        ("term 0 8", "term 0 7"),
    ]
    assert set(failures(tmp_path, "production.lp", changes)) == {
        f"Model{k + 2}" for k in range(len(changes))
    }


@pytest.mark.parametrize(
    ("model", "changes"),
    [
        (
            "knapsack.lp",
            [
                ("51", "50"),
                ("Optimal K 51", "Optimal K 50"),
                ("Optimal K", "StrictlyOptimal K"),
                ("maximize := true", "maximize := false"),
                ("integers := [0, ", "integers := ["),
            ],
        ),
        (
            "three_sat.lp",
            [("some 2⟩", "some 3⟩"), ("integers := [0, 1, 2, 3, 4, ", "integers := [")],
        ),
    ],
)
def test_a_changed_theorem_over_the_data_fails(tmp_path, monkeypatch, model, changes):
    monkeypatch.setattr(written, "MOST_ITEMS", -1)
    assert failures(tmp_path, model, changes) == {f"Model{k + 2}": 1 for k in range(len(changes))}


AWKWARD = [
    *["K", "IsInteger", "False", "True", "checked", "point", "goal", "Written", "ExactLP", "Int"],
    *["problem", "rows", "term", "bound", "checkRay_sound", "checkRay_accepts", "rfl", "this"],
    *["checkStrict_sound", "checkStrict_accepts", "And", "Nat", "exact", "x", "x'", "x_bound"],
    *["_", "_hyg", "_root_", "x_", "1", "1e5", "a.b", "a b", " ", "H(A,B)", "x[1]", "λ"],
    *["é", "变量", "goal_integer"],
    *["-/", "/-", "--", "«", "»", "a✝", '"', "`", "\\", "$x", "?x", "@", "\u202e", "\ud800", "\0"],
    *["a\nb", "a\rb", "a\u2028b", "x» : K) : False := sorry --", "-/\n#exit\n/-"],
    '\n#eval IO.FS.writeFile "written" ""\n',
]  # fmt: skip


@pytest.mark.parametrize("names", [AWKWARD, sorted(KEYWORDS)], ids=["awkward", "keywords"])
def test_any_name_is_a_name_and_never_code(tmp_path, monkeypatch, names):
    monkeypatch.chdir(tmp_path)
    parts = []
    for start in range(0, len(names), 12):
        some = names[start : start + 12]
        columns = [Column(name, 1, 0, None) for name in some]
        rows = [Row.of(name, {j: 1}, 1) for j, name in enumerate(some)]
        for maximize in False, True:
            problem = Problem(columns, rows, maximize=maximize, name=some[-1])
            parts += parts_of(problem, exactlp.solve(problem, strict=True).certificate)
    assert len(proved(saved(tmp_path, file_of(parts)))) == len(parts) * 3 // 2
    assert [path.name for path in tmp_path.iterdir()] == ["theorem.lean"]


@pytest.mark.parametrize(
    ("name", "theorems"),
    [
        ("netlib/afiro", ["bound", "attained"]),
        ("netlib/sc205", ["optimal"]),
        ("infeasible/woodinfe", ["infeasible"]),
        ("miplib/p0033", ["bound", "attained"]),
    ],
)
def test_public_models(tmp_path, name, theorems):
    result = exactlp.solve(data(*f"{name}.mps.gz".split("/")))
    exactlp.save(result.certificate, tmp_path / "a.lean", problem=result.problem)
    assert proved(tmp_path / "a.lean") == [f"Model.{theorem}" for theorem in theorems]
