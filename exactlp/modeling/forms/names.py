"""Naming new variables, and ordering them as courses do."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

_NUMBERED = re.compile(r"([^\W\d_]+_?)([0-9]{1,9})")


def fresh(name: str, taken: set[str]) -> str:
    """Take `name`, with `_` appended while it is in use."""
    while name in taken:
        name += "_"
    taken.add(name)
    return name


def natural_order(names: Sequence[str]) -> list[str]:
    """x2 before x10, and x before y, in whatever order they were met. Other names stay put."""
    if all(len(name) == 1 for name in names):
        return sorted(names)
    stems: dict[str, int] = {}

    def place(name: str) -> tuple[int, int]:
        match = _NUMBERED.fullmatch(name.rstrip("'"))
        stem, number = (match[1], int(match[2])) if match else (name, -1)
        return stems.setdefault(stem, len(stems)), number

    return sorted(names, key=place)


def next_numbers(names: Collection[str]) -> tuple[str, int] | None:
    """`("x", 4)` if the variables are x1, x2 and x3; `None` if they are not numbered alike."""
    matches = [_NUMBERED.fullmatch(name.rstrip("'")) for name in names]
    stems = {match[1] if match else None for match in matches}
    stem = stems.pop() if len(stems) == 1 else None
    return None if stem is None else (stem, 1 + max(int(match[2]) for match in matches if match))
