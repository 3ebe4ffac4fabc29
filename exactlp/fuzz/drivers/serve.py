"""Take a driver through its steps. As a program, do that for each line of standard input."""

from __future__ import annotations

import json
import os
import sys
import tempfile
import traceback
from contextlib import contextmanager
from importlib import import_module
from typing import IO, TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Iterator


def attempt(driver: Any, model: Any, options: Any) -> dict[str, Any]:
    """Return the result with the solver's `log`, or else the `step` that failed, and how."""
    step = "options"
    with tempfile.TemporaryFile() as log:
        try:
            with _printing_to(log):
                solver = driver.Solver(options)
                step = "load"
                solver.load(model)
                step = "solve"
                solver.solve()
                step = "result"
                reply: dict[str, Any] = solver.result()
        except NotImplementedError as error:
            reply = {"note": str(error)}
        except Exception as error:
            reply = {"step": step, "type": type(error).__name__, "text": str(error)}
            reply["traceback"] = traceback.format_exc(limit=-10)
        log.seek(0)
        return {**reply, "log": log.read().decode("utf-8", "replace")}


@contextmanager
def _printing_to(file: IO[bytes]) -> Iterator[None]:
    saved = os.dup(1)
    os.dup2(file.fileno(), 1)
    try:
        yield
    finally:
        sys.stdout.flush()
        os.dup2(saved, 1)
        os.close(saved)


def main(module: str) -> None:
    """Answer `null` with the version, and `[model, options]` with what `attempt` returns."""
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    driver = import_module(module)
    for line in sys.stdin:
        request = json.loads(line)
        reply = attempt(driver, *request) if request else driver.VERSION
        print(json.dumps(reply), "done", sep="\n", file=replies, flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
