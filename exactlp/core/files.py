"""Writing files: whole or not at all, and never over an input. `-` is standard output."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import TextIO

from certificates.errors import InputError
from certificates.text import file_name

Path = str | os.PathLike[str]

STANDARD_OUTPUT = ("-", "/dev/stdout")

#: The module, class and settings that pack a stream. Those of zlib give a gzip file with no date.
_PACKERS: dict[str, tuple[str, str, *tuple[int, ...]]] = {
    ".gz": ("zlib", "compressobj", 9, 8, 31),
    ".bz2": ("bz2", "BZ2Compressor"),
    ".xz": ("lzma", "LZMACompressor"),
}


def require_writable(path: Path, *, inputs: Iterable[Path] = ()) -> None:
    """Refuse an output path that cannot work, before any time is spent on its contents."""
    name = os.fspath(path)
    if name in STANDARD_OUTPUT:
        return
    for source in inputs:
        if os.path.exists(name) and os.path.exists(source) and os.path.samefile(name, source):
            raise InputError("this is an input file; choose another name for the output", name)
    if os.path.isdir(name) or not os.path.basename(name):
        raise InputError("this is a folder; name a file to write", name or os.curdir)
    if os.path.exists(name) and not os.access(name, os.W_OK):
        raise InputError("cannot write it: it is read-only", name)
    if _stays_in_place(name):
        return
    folder = os.path.dirname(os.path.realpath(name))
    if not os.path.isdir(folder):
        raise InputError("cannot write it: its folder does not exist", name)
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError("cannot write it: its folder is read-only", name)


def require_folder(path: Path) -> None:
    """Make a folder for output, or say why that cannot be done."""
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        cause = "a file has this name" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot make this folder: {cause}", os.fspath(path)) from None


def write_file(
    path: Path, content: str | bytes | Iterator[str], *, inputs: Iterable[Path] = ()
) -> None:
    """Write a file beside its destination, then move it there in one step.

    Text is written as UTF-8, and may come in pieces. A name that ends in `.gz`, `.bz2` or `.xz` is
    packed.
    """
    require_writable(path, inputs=inputs)
    name = os.fspath(path)
    data: Iterable[bytes] = (
        piece.encode("utf-8", "backslashreplace") if isinstance(piece, str) else piece
        for piece in (content if isinstance(content, Iterator) else [content])
    )
    if (ending := os.path.splitext(name)[1].lower()) in _PACKERS:
        data = _packed(data, *_PACKERS[ending])
    if name in STANDARD_OUTPUT:
        for piece in data:
            _write_standard_output(piece)
        return
    with writing(name):
        if _stays_in_place(name):
            with suppress(BrokenPipeError), open(name, "ab") as stream:
                stream.writelines(data)
        else:
            _replace(os.path.realpath(name), data)


def _packed(data: Iterable[bytes], module: str, maker: str, *settings: int) -> Iterator[bytes]:
    packer = getattr(import_module(module), maker)(*settings)
    yield from map(packer.compress, data)
    yield packer.flush()


@contextmanager
def writing(name: str) -> Iterator[None]:
    """For a block that writes one file, so that a failure names it."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror}", name) from None


@contextmanager
def about_file(path: Path) -> Iterator[None]:
    """For a block that works on one file's contents, so that a refusal names it."""
    try:
        yield
    except InputError as error:
        raise (error if error.file else InputError(error.cause, file_name(path))) from None


@contextmanager
def printing() -> Iterator[None]:
    """For a block that prints on standard output. That its reader has left is no error."""
    try:
        yield
    except OSError as error:
        give_up(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            raise OSError(f"<stdout>: cannot write it: {error.strerror}") from None


def give_up(stream: TextIO) -> None:
    """Send the rest of a failed stream nowhere. Python would try it again on exit, and complain."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _write_standard_output(data: bytes) -> None:
    """The bytes that a file would get, whatever the terminal's encoding."""
    if not hasattr(sys.stdout, "buffer"):  # as in a notebook
        print(data.decode(), end="")
        return
    with printing():
        sys.stdout.flush()
        rest = memoryview(data)
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.flush()


def _stays_in_place(name: str) -> bool:
    """Whether this is a pipe, a device, or a stream that the shell opened, as in `2>>log`."""
    is_stream = name == "/dev/stderr" or name.startswith("/dev/fd/")
    return is_stream or (os.path.exists(name) and not os.path.isfile(name))


def _replace(target: str, data: Iterable[bytes]) -> None:
    draft = os.path.join(os.path.dirname(target), f".exactlp-{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as stream:
            stream.writelines(data)
        if os.path.exists(target):
            os.chmod(draft, os.stat(target).st_mode)
        os.replace(draft, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)
