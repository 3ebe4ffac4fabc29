"""The Lean package builds, rests on the standard axioms alone, and proves what it checks."""

import re
import subprocess

import pytest

from exactlp.lean import package
from exactlp.lean.goals import CHECKS
from exactlp.lean.names import KEYWORDS
from tests.lean.running import STANDARD_AXIOMS, axioms, lean
from tests.support import ROOT, program

SOURCES = {name: text.decode() for name, text in package.files().items() if name.endswith(".lean")}
MODULES = [name[8:-5] for name in SOURCES if name.startswith("ExactLP/")]


def test_it_builds_with_no_warning_and_only_the_standard_axioms(tmp_path):
    for name, content in package.files().items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
    lines = [f"import ExactLP.{module}" for module in MODULES]
    lines += [f"#print axioms ExactLP.{check}_sound" for check in CHECKS]
    (tmp_path / "Axioms.lean").write_text("\n".join(lines))
    for arguments in ["build", "--wfail", "ExactLP", "+Main"], ["env", "lean", "Axioms.lean"]:
        command = [program("lake"), *arguments]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert run.returncode == 0, run.stdout + run.stderr
    assert axioms(run.stdout) == {f"ExactLP.{check}_sound": STANDARD_AXIOMS for check in CHECKS}


@pytest.mark.parametrize("name", SOURCES)
def test_nothing_steps_around_the_kernel(name):
    assert not re.findall(
        r"sorry|native|\baxiom\b|unsafe|implemented_by|extern|csimp|\bmacro|notation|set_option",
        SOURCES[name],
    )
    assert set(re.findall(r"^import (\w+)", SOURCES[name], re.MULTILINE)) <= {"ExactLP"}
    assert max(map(len, SOURCES[name].splitlines())) <= 100


def test_the_trusted_definitions_fit_on_one_screen():
    assert len(SOURCES["ExactLP/Problem.lean"].splitlines()) <= 45


def test_the_checks_have_the_same_numbers_on_both_sides():
    numbered = re.findall(r"\| (\d+) => return answer \(@(\w+)_sound", SOURCES["Main.lean"])
    assert numbered == [(str(k), check) for k, check in enumerate(CHECKS)]


def test_a_check_that_forgets_a_condition_has_no_theorem(tmp_path):
    text, condition = package.inlined(["Rules"]), "(!rounded || goal.sum.isWhole integers)"
    assert condition in text
    (tmp_path / "a.lean").write_text(text.replace(condition, "true"), encoding="utf-8")
    assert lean(tmp_path / "a.lean").returncode == 1


def test_the_keywords_are_those_of_lean(tmp_path):
    (tmp_path / "tokens.lean").write_text(
        """import Lean
open Lean
#eval show IO Unit from unsafe do
  enableInitializersExecution
  let env ← importModules #[{module := `Init}] {} (loadExts := true)
  for token in (Parser.getTokenTable env).values do IO.println token
""",
        encoding="utf-8",
    )
    tokens = lean(tmp_path / "tokens.lean").stdout
    assert set(re.findall(r"^[A-Za-z]\w*$", tokens, re.MULTILINE | re.ASCII)) == KEYWORDS


def test_one_release_of_lean_is_named_everywhere():
    assert f"lean4={package.VERSION}" in (ROOT / ".ci" / "run").read_text()
    assert f"lean4={package.VERSION}" in (ROOT / "docs" / "guides" / "lean.md").read_text("utf-8")
