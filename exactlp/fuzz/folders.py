"""Write a finding's folder: the model, its certificate, the answer, a script and a report."""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from importlib.metadata import version

from certificates import certificate_file
from certificates.errors import printable
from certificates.problem import Problem
from certificates.rationals import exact, format_number

from ..audit.answer import vectors_of
from ..core.errors import InternalError
from ..core.files import Path, require_folder, write_file, writing
from ..core.results import Result
from ..formats.writers import dumps
from ..report.display import brief, decimal
from .classify import Unreadable
from .findings import Campaign, Finding, Group, model_files, model_text
from .options import Setup
from .profiles import spelled
from .scripts import script
from .targets import OWN_NAMES


def write_finding(
    out: Path, finding: Finding, setup: Setup, seed: int | None = None, inputs: Iterable[Path] = ()
) -> Finding:
    """Write a finding's folder, and return the finding with the folder's name.

    The name ends in a digest of the solver, the symptom and the model. So a run that is repeated
    writes the same folders again, and no other finding is ever overwritten.
    """
    truth, files = _truth(finding, setup), model_files(finding.problem)
    needs = [finding.label, *spelled(finding.options)] if finding.label or finding.options else []
    identity = json.dumps([finding.solver, finding.fault.symptom, files["model.json"], *needs])
    digest = hashlib.sha256(identity.encode()).hexdigest()[:8]
    name = "-".join([*["tolerated"] * finding.within_tolerance, *finding.kind.split(), digest])
    if truth is not None and truth.certificate is not None:
        files["certificate.json"] = certificate_file.dumps(truth.certificate)
    if finding.original is not None and finding.original != finding.problem:
        files["original.json"] = dumps(finding.original, "json")
    files["answer.json"] = _answer_file(finding, setup)
    if (text := script(finding, setup, truth)) is not None:
        files["reproduce.py"] = text
    files["report.md"] = _report(finding, setup, truth, seed, text)
    folder = os.path.join(out, name)
    # A new folder gets its name once it is whole, so that a killed run leaves no half of one.
    draft = folder if os.path.isdir(folder) else os.path.join(out, f".{name}.part")
    require_folder(draft)
    for file, content in files.items():
        write_file(os.path.join(draft, file), content, inputs=inputs)
    with writing(folder):
        os.rename(draft, folder)
    return replace(finding, folder=name)


class Archive:
    """A campaign's folder. It holds the best finding so far of each group, and a summary."""

    def __init__(self, out: Path, setup: Setup, seed: int) -> None:
        require_folder(out)
        self._out, self._setup, self._seed = out, setup, seed
        self._earlier = set(os.listdir(out))
        self._folders: dict[Group, str | None] = {}

    def save(self, finding: Finding) -> Finding:
        """Write a finding, and only then remove the one of this run that it supersedes."""
        saved = write_finding(self._out, finding, self._setup, self._seed)
        old, self._folders[saved.group] = self._folders.get(saved.group), saved.folder
        if old is not None and old not in {*self._earlier, saved.folder}:
            hidden = os.path.join(self._out, f".{old}.part")
            with suppress(OSError):
                os.rename(os.path.join(self._out, old), hidden)
                shutil.rmtree(hidden)
        return saved

    def save_unjudged(self, outcome: object, problem: Problem | None) -> None:
        """Write the model of the first case that went unanswered, or that ended in an error."""
        if problem is not None:
            name, text = next(iter(model_files(problem).items()))
            kind = "unreadable" if isinstance(outcome, Unreadable) else "unanswered"
            write_file(os.path.join(self._out, f"{kind}-{name}"), text)

    def summarise(self, campaign: Campaign) -> None:
        write_file(os.path.join(self._out, "summary.json"), json.dumps(campaign.to_json()) + "\n")


def _truth(finding: Finding, setup: Setup) -> Result | None:
    """Solve the finding's model, unless the fault is one of the exact solver itself."""
    if finding.kind in ("hang", "crash") and setup.target.name.partition(" ")[0] in OWN_NAMES:
        return None if finding.case.planted is None else finding.case.truth
    with suppress(InternalError):
        return finding.case.truth
    return None


def _answer_file(finding: Finding, setup: Setup) -> str:
    fault = finding.fault
    members: dict[str, object] = {
        "solver": finding.solver,
        "kind": finding.kind,
        "detail": fault.symptom.detail,
        "within_tolerance": finding.within_tolerance,
        "message": fault.message,
        "options": dict(finding.options),
        "group": finding.label,
        "settings": setup.settings(),
    }
    if (answer := fault.answer) is not None:
        members["status"] = answer.claim
        if answer.objective is not None:
            members["objective"] = format_number(answer.objective)
        for key, values in vectors_of(answer).items():
            members[key] = {name: format_number(exact(value)) for name, value in values.items()}
    if fault.trail is not None:
        members |= {"bases": fault.trail.bases, "pivots": fault.trail.pivots}
    if fault.output:
        members["output"] = fault.output
    return "{" + ",\n ".join(f'"{k}": {json.dumps(v)}' for k, v in members.items()) + "}\n"


def _fenced(text: str, language: str = "text") -> str:
    """Fence text as a block of Markdown that no name or message can end early."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    lines = "\n".join(printable(line.expandtabs()) for line in text.rstrip().split("\n"))
    return f"{fence}{language}\n{lines}\n{fence}"


def _report(
    finding: Finding, setup: Setup, truth: Result | None, seed: int | None, script: str | None
) -> str:
    """Write `report.md`. All that came from the user or the solver stands in fenced blocks."""
    fault, (rows, columns) = finding.fault, finding.shape
    seen = [f"solver: {finding.solver}", f"{finding.kind}: {fault.message}", *finding.remarks()]
    if (answer := fault.answer) is not None:
        number = decimal if setup.tolerance else brief
        seen.append(f"status: {answer.claim}")
        seen += [f"objective: {number(answer.objective)}"] if answer.objective is not None else []
        for key, values in vectors_of(answer).items():
            pairs = [f"{name} = {number(exact(v))}" for name, v in values.items() if v]
            seen.append(f"{key}: {', '.join(pairs) or 'all zero'}")
    if fault.trail is not None:
        seen += ["bases, with each slack named for its row:"]
        seen += [f"  {' '.join(basis)}" for basis in fault.trail.bases]
    parts = [
        f"# {finding.kind.capitalize()} on a model of size {rows} × {columns}",
        "## The model",
        _fenced(model_text(finding.problem)),
        "## What happens",
        _fenced("\n".join([*map(printable, seen), fault.output])),
    ]
    if finding.within_tolerance:
        parts.append(f"This is within a tolerance of {decimal(setup.tolerance)}.")
    if truth is not None:
        parts += ["## The exact answer", _fenced(str(truth))]
    if script is not None:
        parts += ["## To reproduce it", _fenced(script, "python")]
    origin = "" if seed is None else f", from case {finding.origin} of seed {seed}"
    parts.append(
        f"Found with exactlp {version('exactlp')}{origin}. "
        "`exactlp check model.json certificate.json` verifies the exact answer."
    )
    return "\n\n".join(parts) + "\n"
