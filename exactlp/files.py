"""Writing files: whole or not at all, and never over an input."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module

from certificates.errors import InputError

Path = str | os.PathLike[str]

_PACKERS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


def require_writable(path: Path, *, inputs: Iterable[Path] = ()) -> None:
    """Refuse an output path that cannot work, before any time is spent on its contents."""
    name = os.fspath(path)
    for source in inputs:
        if os.path.exists(name) and os.path.exists(source) and os.path.samefile(name, source):
            raise InputError("this is an input file; choose another name for the output", name)
    if os.path.isdir(name):
        raise InputError("this is a folder; name a file to write", name)
    if not os.path.isdir(os.path.dirname(os.path.realpath(name))):
        raise InputError("cannot write it: its folder does not exist", name)


def write_file(path: Path, content: str | bytes, *, inputs: Iterable[Path] = ()) -> None:
    """Write a file beside its destination, then move it there in one step.

    Text is written as UTF-8. A name that ends in `.gz`, `.bz2` or `.xz` is packed.
    """
    require_writable(path, inputs=inputs)
    name = os.fspath(path)
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    packer = _PACKERS.get(os.path.splitext(name)[1].lower())
    if packer is not None:
        repeatable = {"mtime": 0} if packer == "gzip" else {}
        data = import_module(packer).compress(data, **repeatable)
    try:
        if os.path.exists(name) and not os.path.isfile(name):  # a pipe or a device stays in place
            with open(name, "wb") as stream:
                stream.write(data)
        else:
            _replace(os.path.realpath(name), data)
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror}", name) from None


def _replace(target: str, data: bytes) -> None:
    draft = os.path.join(os.path.dirname(target), f".exactlp-{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as stream:
            stream.write(data)
        if os.path.exists(target):
            os.chmod(draft, os.stat(target).st_mode)
        os.replace(draft, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)
