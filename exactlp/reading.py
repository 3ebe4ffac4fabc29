"""Reading a model file of any format that exactlp knows."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from certificates import readers
from certificates.errors import InputError, InputWarning
from certificates.problem import Problem
from certificates.text import Path, clean, ending, file_name, read_text

__all__ = ["FORMATS", "TEXT_ENDINGS", "read", "showing"]

FORMATS = (*readers.FORMATS, "text", "ine")
TEXT_ENDINGS = ("txt", "tex")

#: What LP files have and sheets do not: a section's heading, a comment, or lp_solve's objective.
_LIKE_LP = re.compile(
    r"^[ \t]*(?:(?:end|bounds?|generals?|binary|binaries)[ \t]*$|\\[ *]|/[*/]|m(?:ax|in)\w*:.*;)",
    re.IGNORECASE | re.MULTILINE,
)
#: How an LP file starts, even one that is cut off: the objective has a label.
_LP_START = re.compile(r"\s*m(?:ax|in)\w*\s+\w+\s*:", re.IGNORECASE)

_show: ContextVar[Callable[[str], None] | None] = ContextVar("show", default=None)


def read(path: Path, *, format: str | None = None) -> Problem:
    """Read a model from an MPS, LP, JSON or .ine file or textbook text; `-` is standard input.

    `format` or else the file's ending picks the reader; without either, the content does. Raises
    `InputError` where no reading is safe, and warns with `InputWarning` where programs disagree.
    """
    file = file_name(path)
    if format is not None and format.lower() not in FORMATS:
        raise InputError(f"unknown format {format!r}; expected one of {', '.join(FORMATS)}", file)
    if (format or ending(path)).lower() == "ine":
        from .modeling.ine import read_ine

        return read_ine(path)
    text = read_text(path, verbatim=True)
    format = format or ("text" if ending(path) in TEXT_ENDINGS else readers.format_of_name(path))
    if format is None and _is_textbook(text):
        cause = "read as textbook text, judging by its content; --format chooses the reader"
        warnings.warn(InputWarning(cause, file), stacklevel=2)
        format = "text"
    if format is None or format.lower() != "text":
        return readers.parse(text, format, file=file)

    from .modeling.textbook import as_read, parse_textbook

    problem = parse_textbook(text, file=file, latex=ending(path) == "tex")
    if show := _show.get():
        show(as_read(problem, file))
    return problem


@contextmanager
def showing(show: Callable[[str], None] | None) -> Iterator[None]:
    """Within this block, `read` tells `show` how it understood any textbook text."""
    token = _show.set(show)
    try:
        yield
    finally:
        _show.reset(token)


def _is_textbook(text: str) -> bool:
    if readers.format_of_content(text) == "mps":
        return False
    from .modeling.textbook import MAX_SIZE, looks_like_textbook

    if len(text) > MAX_SIZE:
        return False
    text = clean(text)
    return not (_LIKE_LP.search(text) or _LP_START.match(text)) and looks_like_textbook(text)
