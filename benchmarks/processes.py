"""Whole processes, measured from their start to their exit."""

from __future__ import annotations

import compileall
import json
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Process:
    """A process that has ended. `megabytes` is its peak of resident memory."""

    seconds: float
    cpu: float
    megabytes: float
    status: int
    timed_out: bool
    stdout: str
    stderr: str

    @property
    def complaint(self) -> str:
        """Its exit status, and its status line or last words, for when it failed."""
        said = [line for line in self.stdout.splitlines() if "status" in line]
        last = said[-1:] or (self.stderr.strip() or self.stdout.strip()).splitlines()[-2:]
        return f"exit status {self.status}: {' '.join(last)[-200:]}"


def measure(command: Command, limit: float) -> Process:
    """Run a command in the repository's root, and kill it after `limit` seconds."""
    with TemporaryDirectory() as folder:
        streams = [Path(folder, name) for name in ("out", "err")]
        stopwatch = [sys.executable, "-I", "-S", Path(__file__).with_name("stopwatch.py")]
        arguments = list(map(str, [*stopwatch, limit, *streams, *command]))
        usage = json.loads(subprocess.check_output(arguments, cwd=ROOT))
        stdout, stderr = (path.read_text("utf-8", "replace") for path in streams)
    return Process(**usage, stdout=stdout, stderr=stderr)


def exactlp(*arguments: str | Path) -> Command:
    """Our command as users run it: the installed script, if there is one."""
    script = Path(sysconfig.get_path("scripts"), "exactlp")
    return (
        [script, *arguments] if script.exists() else [sys.executable, "-m", "exactlp", *arguments]
    )


def byte_compile() -> None:
    """Do what an install does. Under PYTHONDONTWRITEBYTECODE every run would compile afresh."""
    for package in ("exactlp", "certificates"):
        compileall.compile_dir(ROOT / package, quiet=1)
