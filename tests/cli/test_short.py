"""`--short` on the command line, and `solve -o`."""

import json

import pytest

import exactlp
from benchmarks.entropy_inequalities import inequality
from exactlp.core.limits import LimitReached
from exactlp.solver.budget import Budget
from tests.support import EXAMPLES

CLAIM = "H(ABC) + H(DE) - H(ABCDE) >= 0"


@pytest.fixture
def model(tmp_path):
    exactlp.write(inequality("mutual", 5), tmp_path / "entropy.json")
    return tmp_path / "entropy.json"


@pytest.mark.parametrize("command", [["solve"], ["analyze", "--implies", CLAIM]], ids=str)
def test_the_text_the_certificate_and_the_latex_have_the_six_terms(cli, model, tmp_path, command):
    proof, paper = tmp_path / "proof.json", tmp_path / "proof.tex"
    done = cli(*command, model, "--short", "--certificate", proof, "-o", paper)
    assert (done.returncode, done.stderr, done.stdout.count("1 × I(")) == (0, "", 6)
    assert "(6 terms, where the plain proof has 12)" in done.stdout
    assert proof.read_text().count("I(") == paper.read_text().count("I(") == 6
    assert cli("check", model, proof).returncode == 0


def test_json_holds_the_short_multipliers(cli, model):
    facts = json.loads(cli("solve", model, "--short", "--json").stdout)
    assert list(facts["dual"].values()) == ["1"] * 6
    assert (facts["short"]["terms"], facts["short"]["plain_terms"]) == (6, 12)
    assert [side["name"] for side in facts["short"]["multipliers"]] == list(facts["dual"])
    assert "short" not in json.loads(cli("solve", model, "--json").stdout)


@pytest.mark.parametrize("command", [["solve"], ["analyze", "--implies", CLAIM]], ids=str)
def test_a_limit_in_the_search_keeps_the_proof(cli, model, tmp_path, monkeypatch, command):
    def late(*_):
        raise LimitReached("time limit")

    monkeypatch.setattr(Budget, "spend", late)
    done = cli(*command, model, "--short", "--json", "--certificate", tmp_path / "proof.json")
    assert (done.returncode, json.loads(done.stdout)["stopped"]) == (3, "time limit")
    assert cli("check", model, tmp_path / "proof.json").returncode == 0


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("solve production.lp --strict", 2, "exclude each other"),
        ("solve knapsack.lp", 2, "add --relax"),
        ("solve production.lp -o proof.docx", 2, ".tex"),
        ("analyze production.lp --equalities", 2, "--short has no effect with --equalities"),
        ("analyze production.lp --set-cost x1 2", 2, "--short has no effect with --set-cost"),
        ("analyze production.lp --implies x1<=1", 0, "warning: the inequality is not implied"),
    ],
)
def test_it_is_never_passed_over_in_silence(cli, command, status, message):
    name, file, *options = command.split()
    done = cli(name, EXAMPLES / file, *options, "--short")
    assert done.returncode == status
    assert message in done.stderr


@pytest.mark.parametrize(
    ("file", "shown"), [("production.lp", "No feasible point does better"), ("knapsack.lp", "51")]
)
def test_solve_writes_a_document_without_short_too(cli, tmp_path, file, shown):
    done = cli("solve", EXAMPLES / file, "-o", tmp_path / "out.txt", "--title", "Mine")
    assert done.stdout == cli("solve", EXAMPLES / file).stdout
    written = " ".join((tmp_path / "out.txt").read_text("utf-8").split())
    assert written.startswith("Mine")
    assert shown in written


@pytest.mark.parametrize("command", [["solve"], ["analyze", "--implies", "x1 <= 9"]], ids=" ".join)
def test_a_fragment_has_no_preamble(cli, tmp_path, command):
    arguments = *command, EXAMPLES / "production.lp", "--short", "--fragment"
    assert cli(*arguments, "-o", tmp_path / "a.tex").returncode == 0
    lines = (tmp_path / "a.tex").read_text("utf-8").splitlines()
    assert [
        line for line in lines if line.startswith((r"\documentclass", r"\begin{document}"))
    ] == []
    assert "--fragment is for a .tex or an .html file" in cli(*arguments).stderr


def test_the_typeset_proof_adds_the_constant_of_the_objective(cli, tmp_path):
    (model := tmp_path / "a.lp").write_text("min\n x - 7\nst\n x >= 2\nend\n")
    cli("solve", model, "--short", "-o", tmp_path / "a.txt")
    assert "Then add the constant -7." in (tmp_path / "a.txt").read_text("utf-8").replace("−", "-")


def test_an_inequality_that_needs_no_constraint(cli):
    done = cli("analyze", EXAMPLES / "production.lp", "--implies", "0 x1 <= 20", "--short")
    assert "is implied; no constraint is needed\n" in done.stdout
