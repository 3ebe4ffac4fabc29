"""The limit on numbers that are short to write and long to hold.

`1e9999` takes six characters, but 4 kB of memory, so a small file of such numbers could fill any
machine. No floating-point number has an exponent of 400 or more, and a file may have only so many.
"""

from __future__ import annotations

import re

from .errors import InputError

__all__ = ["MAX_LARGE_EXPONENTS", "LargeExponents", "limit_large_exponents"]

MAX_LARGE_EXPONENTS = 1_000

_EXPONENT = r"[eEdD][-+−]?0*+(?:[4-9][0-9]{2}|[1-9][0-9]{3})"
_ANYWHERE = re.compile(_EXPONENT)  # quick to look for, but also found in names
_IN_A_NUMBER = re.compile(rf'(?<![\w.])[0-9.]++{_EXPONENT}[0-9]*+(?!\w|"\s*:)')
_CAUSE = (
    f"more than the limit of {MAX_LARGE_EXPONENTS:,} numbers have an exponent of 400 or more; "
    "scale them down"
)


class LargeExponents:
    """Counts them in a file that is read piece by piece."""

    def __init__(self) -> None:
        self._count = 0

    def count(self, text: str) -> bool:
        """Tell whether a number, or a line, has any. Raises `ValueError` past the limit."""
        if not _ANYWHERE.search(text):
            return False
        found = sum(1 for _ in _IN_A_NUMBER.finditer(text))
        self._count += found
        if self._count > MAX_LARGE_EXPONENTS:
            raise ValueError(_CAUSE)
        return found > 0


def limit_large_exponents(text: str, file: str | None) -> None:
    """Refuse a whole text that has too many."""
    if _ANYWHERE.search(text):
        for count, match in enumerate(_IN_A_NUMBER.finditer(text), start=1):
            if count > MAX_LARGE_EXPONENTS:
                raise InputError(_CAUSE, file, text.count("\n", 0, match.start()) + 1)
