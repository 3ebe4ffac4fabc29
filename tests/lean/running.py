"""Running Lean's kernel, and the compiled checker."""

import re
import subprocess

import certificates
from certificates.verdict import Rejection
from exactlp.lean.checker import answers
from exactlp.lean.goals import parts_of
from exactlp.lean.wire import requests
from tests.support import program

STANDARD_AXIOMS = {"propext", "Classical.choice", "Quot.sound"}


def lean(path):
    """Plain `lean` on a file."""
    command = [program("lean"), str(path)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, timeout=900)


def axioms(output):
    """For each theorem in the output of `#print axioms`, the axioms that it rests on."""
    found = re.findall(r"^'(\S+)' depends on axioms: \[([^]]*)\]", output, re.MULTILINE)
    return {name: set(listed.replace(",", " ").split()) for name, listed in found}


def proved(path):
    """The names of a file's theorems, once Lean has accepted it without a word of complaint."""
    run = lean(path)
    complaints = re.sub(r"(?m)^'\S+' depends on axioms: \[[^]]*\]\n", "", run.stdout)
    assert (run.returncode, complaints + run.stderr) == (0, ""), complaints[:3000]
    theorems = axioms(run.stdout)
    assert theorems
    assert all(used <= STANDARD_AXIOMS for used in theorems.values())
    return list(theorems)


def verified(pairs):
    """The compiled checker's own answer for each problem and JSON certificate.

    It is `None` where the certificate cannot even be put to Lean, as with an unknown name.
    """
    program("lake")
    asked = []
    for problem, document in pairs:
        try:
            asked.append(requests(parts_of(problem, certificates.from_json(document))))
        except Rejection:
            asked.append(None)
    given = iter(answers([request for some in asked if some for request in some]))
    return [some and all([next(given) for _ in some]) for some in asked]  # noqa: C419
