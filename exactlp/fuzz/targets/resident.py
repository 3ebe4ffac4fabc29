"""A program that stays alive between cases: it reads a line, and prints lines up to `done`."""

from __future__ import annotations

import re
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

_DONE = re.compile(rb"done(?: +(\d{1,3}))?\s*")


class Exchange(NamedTuple):
    """What a program printed for one case, and its exit status or the number after `done`."""

    status: int
    output: str
    errors: str
    #: Whether it ended before it was done.
    ended: bool = False


class Resident:
    """It lives in our child's process group, so it ends with that, and its time counts there."""

    def __init__(self, words: Sequence[str]) -> None:
        self._words = words
        self._process: subprocess.Popen[bytes] | None = None
        self._errors = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (it lasts as the child does)

    def ask(self, line: str) -> Exchange:
        """Send a line. A process that has served before and dies now gets one fresh successor."""
        is_fresh = self._process is None
        exchange = self._exchange(line)
        return self._exchange(line) if exchange.ended and not is_fresh else exchange

    def _exchange(self, line: str) -> Exchange:
        self._errors.seek(0)
        self._errors.truncate()
        pipe = subprocess.PIPE
        process = self._process = self._process or subprocess.Popen(
            self._words, stdin=pipe, stdout=pipe, stderr=self._errors
        )
        lines, done = [], None
        with suppress(BrokenPipeError):
            process.stdin.write(f"{line}\n".encode())  # type: ignore[union-attr]
            process.stdin.flush()  # type: ignore[union-attr]
        for printed in process.stdout or ():
            if done := _DONE.fullmatch(printed):
                break
            lines.append(printed)
        if done is None:
            process.communicate()
            self._process = None
        self._errors.seek(0)
        output, errors = (
            b.decode("utf-8", "replace") for b in (b"".join(lines), self._errors.read())
        )
        return Exchange(int(done[1] or 0) if done else process.returncode, output, errors, not done)
