"""Where the time goes, and how often each method acts. Nothing is decided by these records."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from time import perf_counter

_seconds: ContextVar[dict[str, float] | None] = ContextVar("seconds", default=None)
_counts: ContextVar[Counter[str] | None] = ContextVar("counts", default=None)


@contextmanager
def counting() -> Iterator[Counter[str]]:
    """Collect what is passed to `tally`."""
    counts: Counter[str] = Counter()
    token = _counts.set(counts)
    try:
        yield counts
    finally:
        _counts.reset(token)


def tally(name: str, times: int = 1) -> None:
    """Note that a reduction or a cut was used."""
    if times and (counts := _counts.get()) is not None:
        counts[name] += times


@contextmanager
def recording() -> Iterator[dict[str, float]]:
    """Collect the seconds that are spent in each stage."""
    seconds: dict[str, float] = {}
    token = _seconds.set(seconds)
    try:
        yield seconds
    finally:
        _seconds.reset(token)


def stage(name: str) -> AbstractContextManager[None]:
    """Charge a block to a stage, and with it any stages inside it."""
    seconds = _seconds.get()
    return nullcontext() if seconds is None else _charged(seconds, name)


@contextmanager
def _charged(seconds: dict[str, float], name: str) -> Iterator[None]:
    start, token = perf_counter(), _seconds.set(None)
    try:
        yield
    finally:
        _seconds.reset(token)
        seconds[name] = seconds.get(name, 0.0) + perf_counter() - start
