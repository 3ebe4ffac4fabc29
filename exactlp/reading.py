"""Reading a model file of any format that exactlp knows."""

from __future__ import annotations

from certificates import readers
from certificates.problem import Problem
from certificates.text import Path

__all__ = ["FORMATS", "read"]

FORMATS = readers.FORMATS


def read(path: Path, *, format: str | None = None) -> Problem:
    """Read a model from an MPS, LP or JSON file, or from standard input for `-`.

    `format` or else the file's ending picks the reader; without either, the content does. Raises
    `InputError` where no reading is safe, and warns with `InputWarning` where programs disagree.
    """
    return readers.read(path, format=format)
