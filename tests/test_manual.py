"""Every command, snippet and example of the manual runs, and prints what the manual says.

Its lists are complete too: the API, the commands, the examples and the code map.

A `console` block holds commands after `$ `, each followed by its output, in which `...` stands for
any text. `pycon` blocks are doctests and `python` blocks are scripts. A page shares one state.
"""

import doctest
import os
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig

import pytest

from exactlp.cli.main import group
from tests import public
from tests.support import EXAMPLES, ROOT, program, python

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
INDEX = (EXAMPLES / "README.md").read_text("utf-8")
BLOCK = re.compile(r"^```(console|pycon|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
#: What a page needs beyond exactlp's own dependencies, by the word that gives it away.
PROGRAMS = {"glpsol": "glpsol", "--solver glpk": "glpsol", "--solver clp": "clp", "cbc ": "cbc"}
PROGRAMS |= {"$ lean ": "lean"}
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
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page)], ids=lambda p: p.relative_to(ROOT).as_posix()
)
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


def test_the_index_lists_every_example():
    files = [path for path in EXAMPLES.rglob("*.*") if path.suffix != ".pyc"]
    names = {path.relative_to(EXAMPLES).as_posix() for path in files} - {"README.md"}
    assert set(re.findall(r"`([\w/.]+\.\w+)`", INDEX)) == names


@pytest.mark.usefixtures("beside_examples")
@pytest.mark.parametrize("command", re.findall(r"`exactlp ([^`]+)`", INDEX))
def test_command_of_the_index(command, cli, monkeypatch):
    monkeypatch.chdir("examples")
    done = cli(*shlex.split(command))
    assert done.returncode in (0, 1), done.stderr  # some examples are meant to be refuted


def test_the_api_pages_show_each_export_once():
    text = "\n".join(page.read_text("utf-8") for page in DOCS.glob("api/*.md"))
    shown = [pkgutil.resolve_name(name) for name in re.findall(r"^::: (\S+)", text, re.MULTILINE)]
    counts = {name: sum(v is value for v in shown) for name, value in public.exports().items()}
    assert {name: count for name, count in counts.items() if count != 1} == {}


def test_each_command_has_its_table_of_options():
    sections = (DOCS / "reference/commands.md").read_text("utf-8").split("\n## ")
    listed = [text.split()[0] for text in sections if "<!-- options -->" in text]
    assert sorted(listed) == group.list_commands(None)


def paths_in(page):
    """The files and folders of the repository that a project page names, as it writes them."""
    text = re.sub(r"\]\(.*?\)|\.\./\S+", "", (DOCS / "project" / page).read_text("utf-8"))
    return set(re.findall(r"(?<![\w./])(?:[a-z_/]+/(?!\w)|[a-z_/]+\.(?:py|txt|toml)\b)", text))


@pytest.mark.parametrize("page", ["code-map.md", "contributing.md"])
def test_the_paths_that_a_page_names_exist(page):
    homes = ROOT, ROOT / "exactlp"
    assert [p for p in paths_in(page) if not any((home / p).exists() for home in homes)] == []


def test_the_names_that_the_recipes_place_in_a_file_are_there():
    text = (DOCS / "project/contributing.md").read_text("utf-8")
    placed = re.findall(r"`(\w+)`\s+(?:in|from)\s+`([\w/]+\.py)`", text)
    assert placed
    assert [pair for pair in placed if pair[0] not in (ROOT / pair[1]).read_text("utf-8")] == []


def test_the_code_map_names_every_package_on_one_screen():
    files = [*ROOT.glob("exactlp/*/**/__init__.py"), *ROOT.glob("certificates/**/__init__.py")]
    packages = {f"{f.parent.relative_to(ROOT).as_posix()}/".removeprefix("exactlp/") for f in files}
    assert packages - paths_in("code-map.md") == set()
    assert len((DOCS / "project/code-map.md").read_text("utf-8").splitlines()) <= 40


def test_notebook(tmp_path):
    nbformat, nbclient = pytest.importorskip("nbformat"), pytest.importorskip("nbclient")
    notebook = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert "the optimum is 67/2" in "".join(output.get("text", "") for output in outputs)
    assert sum("<svg" in output.get("data", {}).get("text/html", "") for output in outputs) == 2
