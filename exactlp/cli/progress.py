"""While a long computation runs: a line of progress on a terminal, and a gentle Ctrl-C."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from certificates.errors import printable

_QUIET_SECONDS = 1.0


@contextmanager
def progress(describe: Callable[[], str]) -> Iterator[None]:
    """Show `describe()` on standard error, if that is a terminal and the block takes a while."""
    if not sys.stderr.isatty():
        yield
        return
    done = threading.Event()
    thread = threading.Thread(target=_show, args=(describe, done), daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _show(describe: Callable[[], str], done: threading.Event) -> None:
    start = monotonic()
    if done.wait(_QUIET_SECONDS):
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as status:
        while not done.is_set():
            status.update(Text(f"{monotonic() - start:.0f} s  {printable(describe())}"))
            done.wait(0.2)


@contextmanager
def interruption() -> Iterator[Callable[[], bool]]:
    """Turn the first Ctrl-C into a request to stop, so that what is proved can be reported.

    Yields the function that tells whether it came. A second Ctrl-C ends the command at once.
    """
    requested = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield requested.is_set
        return

    def request(*_: object) -> None:
        requested.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, request)
    try:
        yield requested.is_set
    finally:
        signal.signal(signal.SIGINT, previous)
