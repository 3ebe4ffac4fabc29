"""The Lean package that ships in `library/`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

FOLDER = Path(__file__).with_name("library")
#: The release of Lean that the package is tested with.
VERSION = (FOLDER / "lean-toolchain").read_text(encoding="ascii").strip().rpartition(":v")[2]
_IMPORT = re.compile(r"^import ExactLP\.(\w+)\n", re.MULTILINE)


def files() -> dict[str, bytes]:
    """The contents of each of its files, by relative path."""
    patterns = "lakefile.toml", "lean-toolchain", "Main.lean", "ExactLP/*.lean"
    paths = (path for pattern in patterns for path in sorted(FOLDER.glob(pattern)))
    return {path.relative_to(FOLDER).as_posix(): path.read_bytes() for path in paths}


def inlined(modules: Iterable[str]) -> str:
    """Some modules, after all that they import, as one text that imports nothing."""
    texts: dict[str, str] = {}

    def add(module: str) -> None:
        if module not in texts:
            text = (FOLDER / "ExactLP" / f"{module}.lean").read_text(encoding="utf-8")
            for imported in _IMPORT.findall(text):
                add(imported)
            texts[module] = _IMPORT.sub("", text)

    for module in modules:
        add(module)
    return "\n".join(texts.values())
