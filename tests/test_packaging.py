"""The project works outside its checkout. These tests install packages, so they need an index."""

import os
import subprocess
import sys

import pytest

from tests.support import EXAMPLES, ROOT, program

pytestmark = pytest.mark.skipif(not os.environ.get("CI"), reason="needs a package index: CI=true")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_runs_the_first_example(source, tmp_path):
    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, ROOT)
        (requirement,) = tmp_path.glob("*.whl")
    else:
        program("git")
        requirement = f"git+{ROOT.as_uri()}"
    run(sys.executable, "-m", "venv", tmp_path / "env")
    scripts, proof = tmp_path / "env" / "bin", tmp_path / "proof.json"
    run(scripts / "pip", "install", "--no-compile", requirement)
    away = {"cwd": tmp_path, "env": {"PATH": os.environ["PATH"], "PYTHONUTF8": "1"}}
    away["env"] |= {key: os.environ[key] for key in ["XDG_CACHE_HOME"] if key in os.environ}
    model = EXAMPLES / "production.lp"
    solved = run(scripts / "exactlp", "solve", model, "--warm", "--certificate", proof, **away)
    assert "objective: 28\n" in solved
    assert run(scripts / "python", "-m", "certificates", model, proof, **away).startswith("valid")
    assert run(scripts / "exactlp", "check", model, proof, "--lean", **away).endswith("checker\n")
    page = tmp_path / "page.html"  # made from files that are not Python, which must be packaged too
    run(scripts / "exactlp", "explain", model, "-o", page, **away)
    assert "<script>" in page.read_text(encoding="utf-8")
