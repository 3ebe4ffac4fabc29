"""Every command, snippet and example of the manual runs, and prints what the manual says.

A `console` block holds commands after `$ `, each followed by its output, in which `...` stands for
any text. `pycon` blocks are doctests and `python` blocks are scripts. A page shares one state.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import sysconfig

import pytest

from tests.support import EXAMPLES, ROOT, program, python

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|pycon|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
#: What a page needs beyond exactlp's own dependencies, by the word that gives it away.
PROGRAMS = {"glpsol": "glpsol", "--solver glpk": "glpsol", "--solver clp": "clp", "cbc ": "cbc"}
MODULES = ["scipy", "networkx", "pulp", "pyomo", "cvxpy", "ortools", "pyscipopt", "gurobipy"]


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def run_commands(block):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path, "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, shown = re.split(r"(?<!\\)\n", step, maxsplit=1)
        done = subprocess.run(
            ["bash", "-c", command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env=environment,
            timeout=300,
            check=False,
        )
        if shown.strip():
            matches = doctest.OutputChecker().check_output(shown, done.stdout, FLAGS)
            assert matches, f"$ {command}\n{done.stdout}"
        else:
            assert done.returncode == 0, f"$ {command}\n{done.stdout}"


@pytest.mark.filterwarnings("ignore::certificates.InputWarning")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.name)
def test_page(page, tmp_path, monkeypatch):
    code = "".join(text for _, text in blocks(page))
    for word, name in PROGRAMS.items():
        if word in code:
            program(name)
    for module in MODULES:
        if re.search(rf"(import|from) {module}\b", code):
            pytest.importorskip(module)
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])
    names = {"__name__": "__main__"}
    for kind, text in blocks(page):
        if kind == "console":
            run_commands(text)
        elif kind == "python":
            exec(compile(text, page.name, "exec"), names)  # noqa: S102
        else:
            test = doctest.DocTestParser().get_doctest(text, names, page.name, page.name, 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs


@pytest.mark.parametrize("script", sorted(EXAMPLES.rglob("*.py")), ids=lambda path: path.name)
def test_example_script(script, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    done = python(script.relative_to(ROOT), cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert done.stdout or "print(" not in script.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "model", sorted([*EXAMPLES.rglob("*.lp"), *EXAMPLES.rglob("*.mps")]), ids=lambda path: path.name
)
def test_example_model(model, cli):
    assert cli("solve", model).stdout.endswith("The checker accepted the proof.\n")


def test_notebook(tmp_path):
    nbformat, nbclient = pytest.importorskip("nbformat"), pytest.importorskip("nbclient")
    notebook = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert "the optimum is 67/2" in "".join(output.get("text", "") for output in outputs)
    assert sum("<svg" in output.get("data", {}).get("text/html", "") for output in outputs) == 2
