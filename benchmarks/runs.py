"""One solver's run on one model, and the file that keeps runs as JSON lines."""

from __future__ import annotations

import json
import sys
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal

from .models import Answer


@dataclass(frozen=True, kw_only=True)
class Run:
    """`phases` is where our own time went; `complaint` is why a run failed.

    For a solver that tries several settings, `setting` is the fastest, and the figures are its own.
    """

    folder: str
    folder_size: int
    model: str
    solver: str
    outcome: Literal["solved", "time-out", "failed"]
    limit: float
    seconds: float
    cpu: float
    megabytes: float
    answer: Answer | None = None
    expected: Answer | None = None
    complaint: str = ""
    setting: str = ""
    phases: dict[str, float] = field(default_factory=dict)


#: For each folder and model, the run of each solver.
Runs = dict[tuple[str, str], dict[str, Run]]


def append(path: Path, run: Run) -> None:
    """Store a run at once, on a line of its own even if the last line was cut short."""
    cut_short = path.exists() and path.read_bytes()[-1:] not in (b"", b"\n")
    with path.open("a", encoding="utf-8") as stream:
        stream.write("\n" * cut_short + json.dumps(asdict(run)) + "\n")


def load(path: Path) -> Runs:
    """The stored runs. Of two with the same model and solver, the later one counts."""
    runs: Runs = {}
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    for number, line in enumerate(lines, start=1):
        try:
            fields = json.loads(line)
        except json.JSONDecodeError:
            print(f"{path}:{number}: skipped a line that is incomplete", file=sys.stderr)
            continue
        answers = {key: Answer(**fields[key]) for key in ("answer", "expected") if fields[key]}
        run = Run(**fields | answers)
        runs.setdefault((run.folder, run.model), {})[run.solver] = run
    return runs
