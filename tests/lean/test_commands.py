"""Theorems and the verified checker, from the command line and from Python."""

import json
import os
import shutil
import sys

import pytest

import certificates
import exactlp
from certificates import InputError, InputWarning
from exactlp.lean import checker, theorem_file
from tests import support
from tests.lean.running import proved
from tests.support import EXAMPLES, ROOT, data, program

MODEL, PROOF = EXAMPLES / "production.lp", EXAMPLES / "production.certificate.json"
CONFIRMED = "confirmed by the verified checker\n"


@pytest.mark.usefixtures("beside_examples")
@pytest.mark.parametrize(
    ("command", "theorems"),
    [
        (["solve", "examples/overbooked.lp", "--short"], ["Model.infeasible"]),
        (["solve", "examples/knapsack.lp", "--gap", "0.1"], ["Model.bound", "Model.attained"]),
        (["explain", "examples/furniture.txt"], ["Model.bound", "Model.attained"]),
        (
            ["explain", "examples/knapsack.lp", "--method", "gomory"],
            ["Model.bound", "Model.attained"],
        ),
        (
            ["analyze", MODEL, "--implies", "x1 + x2 = 12"],
            ["Model1.counterexample", "Model2.bound"],
        ),
        (
            ["certify", "examples/shares.lp", "examples/shares.csv", "--up-to-tolerance"],
            ["Model1.infeasible", "Model2.bound", "Model2.attained"],
        ),
    ],
    ids=lambda value: str(value[0]),
)
def test_each_command_writes_a_theorem(cli, command, theorems):
    done = cli(*command, "--certificate", "a.lean")
    assert "warning" not in done.stderr
    assert proved("a.lean") == theorems


def test_a_stored_proof_gives_the_same_bytes_as_the_solve(cli, tmp_path):
    for name in "a.json", "a.LEAN":
        cli("solve", EXAMPLES / "knapsack.lp", "--certificate", tmp_path / name)
    done = cli(
        "check", EXAMPLES / "knapsack.lp", tmp_path / "a.json", "--export", tmp_path / "b.lean"
    )
    assert (done.returncode, done.stdout) == (0, "valid: the optimum is 51\n")
    assert (tmp_path / "b.lean").read_bytes() == (tmp_path / "a.LEAN").read_bytes()


def test_a_proof_of_scip_becomes_a_theorem(cli, tmp_path):
    done = cli(
        "check", data("vipr", "valid", "scip_tiny_milp.vipr"), "--export", tmp_path / "a.lean"
    )
    assert done.returncode == 0
    assert proved(tmp_path / "a.lean") == ["Model.bound", "Model.attained"]


def test_an_invalid_proof_is_neither_exported_nor_confirmed(cli, tmp_path):
    program("lake")
    arguments = (
        "check",
        EXAMPLES / "degenerate.lp",
        PROOF,
        "--lean",
        "--export",
        tmp_path / "a.lean",
    )
    done = cli(*arguments)
    assert (done.returncode, done.stdout.startswith("invalid")) == (1, True)
    assert CONFIRMED not in done.stdout
    assert "was not written" in done.stderr
    assert json.loads(cli(*arguments, "--json").stdout)["lean"] is False
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(InputError, match="for this problem the certificate is invalid"):
        exactlp.save(certificates.load(PROOF), tmp_path / "a.lean", problem=arguments[1])


def test_the_remarks_say_how_the_problem_differs_from_the_file(cli, tmp_path):
    (model := tmp_path / "a.lp").write_text(
        "max\n x\nst\n 2 x <= 1\nbounds\n x <= 1e30\ngeneral\n x\nend\n"
    )
    cli("solve", model, "--relax", "--certificate", tmp_path / "a.lean")
    remarks = (tmp_path / "a.lean").read_text("utf-8").partition("\ntheorem bound\n")[0]
    assert remarks.splitlines()[-2:] == [
        "-- Read as infinite: the upper bound 1e30 of column x.",
        "-- This is the model's linear relaxation: no variable has to be an integer.",
    ]


@pytest.mark.parametrize(
    ("arguments", "caveat"),
    [
        ([MODEL, "--change", "rhs r2 = 10"], "is for the model without the changes"),
        ([MODEL, "--question", "ranges"], "does not cover the ranges"),
        ([MODEL, "--sensitivity"], "does not cover the ranges"),
        ([EXAMPLES / "parametric.txt", "--parameter", "t"], "is for t = 0"),
    ],
)
def test_a_theorem_that_says_less_than_the_worked_solution_says_so(
    cli, tmp_path, arguments, caveat
):
    done = cli("explain", *arguments, "--certificate", tmp_path / "a.lean")
    assert f"note: the certificate {caveat}\n" in done.stderr
    assert f"-- Note: the certificate {caveat}.\n" in (tmp_path / "a.lean").read_text("utf-8")


def test_a_vipr_file_becomes_json_only_with_its_model(cli, tmp_path):
    model, proof, export = EXAMPLES / "knapsack.lp", tmp_path / "a.vipr", tmp_path / "a.json"
    cli("solve", model, "--certificate", proof)
    assert "give the MODEL" in cli("check", proof, "--export", export).stderr
    assert cli("check", model, proof, "--export", export).returncode == 0
    assert str(exactlp.check(model, certificates.load(export))) == "valid: the optimum is 51"


@pytest.mark.parametrize("name", ["p.v", "p.smt2", "p.olean", "p.v.gz"])
def test_an_unknown_ending_gets_json_and_a_warning(cli, tmp_path, name):
    done = cli("solve", MODEL, "--certificate", tmp_path / name)
    assert f"{name}: this file is JSON" in done.stderr
    assert cli("check", MODEL, tmp_path / name).returncode == 0


@pytest.mark.parametrize("name", ["p.json", "p.JSON.gz", "proof", "p.vipr", "p.lean"])
def test_a_known_ending_or_none_gets_no_warning(cli, tmp_path, name):
    assert cli("solve", MODEL, "--certificate", tmp_path / name).stderr == ""


def test_a_theorem_beyond_the_kernel_gets_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr(theorem_file, "KERNEL_REACH", 10)
    with pytest.warns(InputWarning, match="check --lean"):
        exactlp.save(certificates.load(PROOF), tmp_path / "a.lean", problem=MODEL)


def test_check_sends_a_theorem_to_lean_but_opens_json_of_that_name(cli, tmp_path):
    cli("solve", MODEL, "--certificate", tmp_path / "theorem.lean")
    done = cli("check", MODEL, tmp_path / "theorem.lean")
    assert (done.returncode, "check it with `lean FILE`" in done.stderr) == (2, True)
    assert cli("check", MODEL, shutil.copy(PROOF, tmp_path / "old.lean")).returncode == 0


@pytest.mark.parametrize(
    "command",
    [["analyze"], ["analyze", "--implies", "x1 <= 9", "--redundant"], ["vertices"]],
    ids=" ".join,
)
def test_another_analysis_is_refused_before_the_work(cli, tmp_path, command):
    done = cli(command[0], MODEL, *command[1:], "--certificate", tmp_path / "a.lean")
    assert (done.returncode, done.stdout) == (2, "")
    assert "Lean can state only `analyze --implies`" in done.stderr


@pytest.mark.parametrize("option", [["--lean"], ["--export", "a.lean"]], ids=lambda o: o[0])
def test_a_stored_analysis_is_refused_by_its_finding(cli, tmp_path, monkeypatch, option):
    program("lake")
    monkeypatch.chdir(tmp_path)
    cli("analyze", EXAMPLES / "overbooked.lp", "--certificate", "a.json")
    done = cli("check", EXAMPLES / "overbooked.lp", "a.json", *option)
    assert (done.returncode, CONFIRMED in done.stdout) == (2, False)
    assert done.stdout.startswith("valid: the problem is infeasible")
    assert "Lean has no check for the finding 'conflict'" in done.stderr
    assert not os.path.exists("a.lean")


def test_the_checker_is_built_once_into_the_cache(tmp_path):
    program("lake")
    cache = tmp_path / "a cache"
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "XDG_CACHE_HOME": str(cache)}
    first, second = (
        support.exactlp("check", MODEL, "-", "--lean", env=environment, input=PROOF.read_text())
        for _ in range(2)
    )
    assert first.stdout == second.stdout == f"valid: the optimum is 28\n{CONFIRMED}"
    assert (
        f"building the verified checker, once, into {cache}" in first.stderr,
        second.stderr,
    ) == (True, "")
    assert [path.name for path in cache.glob("exactlp/*/*")] == ["checker"]


def test_without_lean_a_theorem_is_written_and_the_checker_says_how_to_get_it(
    cli, tmp_path, monkeypatch
):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert cli("check", MODEL, PROOF, "--export", tmp_path / "a.lean").returncode == 0
    done = cli("check", MODEL, PROOF, "--lean")
    assert (done.returncode, done.stdout) == (2, "")
    assert "conda install -c conda-forge lean4" in done.stderr


def script(path, code):
    path.write_text(f"#!{sys.executable}\n{code}\n")
    path.chmod(0o755)
    return path


def test_a_failed_build_names_its_error_and_leaves_no_program(cli, tmp_path, monkeypatch):
    script(tmp_path / "lake", "print('error: unknown module'); raise SystemExit(1)")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    done = cli("check", MODEL, PROOF, "--lean")
    assert (done.returncode, "(error: unknown module)" in done.stderr) == (2, True)
    assert list(tmp_path.glob("exactlp/*/*")) == []


@pytest.mark.parametrize(
    ("code", "status"),
    [("print('invalid')", 4), ("", 2), ("print('valid'); raise SystemExit(134)", 2)],
)
def test_only_a_clean_valid_from_lean_confirms(cli, tmp_path, monkeypatch, code, status):
    monkeypatch.setattr(checker, "program", lambda **_: script(tmp_path / "checker", code))
    done = cli("check", MODEL, PROOF, "--lean")
    assert (done.returncode, CONFIRMED in done.stdout) == (status, False)


def test_python_asks_lean_about_a_certificate_in_any_form(monkeypatch):
    program("lake")
    asked, answers = [], checker.answers
    monkeypatch.setattr(checker, "answers", lambda some: asked.append(some) or answers(some))
    for proof in PROOF, certificates.load(PROOF), json.loads(PROOF.read_text()):
        assert exactlp.check(MODEL, proof, lean=True) == exactlp.check(MODEL, proof)
    assert not exactlp.check(MODEL, {"claim": "optimal"}, lean=True)
    assert asked == asked[:1] * 3
