"""Find the model files in a folder, at any depth."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator

from certificates.errors import InputError
from certificates.readers import format_of_name


def models_in(folder: str, other_endings: Iterable[str] = ()) -> Iterator[str]:
    """List them in order, following links once. Hidden files and certificates are none."""

    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read it: {error.strerror}", error.filename)

    others = (".certificate.json", *map(str.lower, other_endings))
    seen: set[str] = set()
    for root, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        if (real := os.path.realpath(root)) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if format_of_name(name) and not (name.startswith(".") or name.lower().endswith(others)):
                yield os.path.normpath(os.path.join(root, name))
