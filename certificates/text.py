"""The one way in which text is opened: a file as people really save it reads like a clean one.

A path, or `-` for standard input, is unpacked if it is gzip, bzip2 or xz, whatever its name. It is
decoded as UTF-16 or UTF-32 if it looks so, else as UTF-8, else as Windows-1252. LF, CRLF and CR
end a line, and nothing else does. Whatever goes wrong on the way is an `InputError`.
"""

from __future__ import annotations

import codecs
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from importlib import import_module
from itertools import chain, islice
from types import SimpleNamespace

from .errors import InputError

__all__ = [
    "MAX_LINE_LENGTH",
    "MAX_SIZE",
    "Path",
    "clean",
    "ending",
    "file_name",
    "iter_lines",
    "read_text",
    "split_lines",
]

Path = str | os.PathLike[str]

MAX_SIZE = 512 * 2**20  # bytes of a text that is read whole, once unpacked
MAX_LINE_LENGTH = 128 * 2**20  # characters of a line that is streamed
MAX_PACKING_RATIO = 200  # bytes unpacked for each byte read, once past the allowance
PACKING_ALLOWANCE = 4 * 2**20  # bytes that may be packed as tightly as they like

_BLOCK = 2**18
_SIP = 2**13  # what a packer gets at a time, so that we know how much it has used
_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
_PACKED_ENDINGS = (".gz", ".bz2", ".xz")
_OTHER_FILES = {
    b"PK\x03\x04": "a ZIP archive or an office document",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "an RTF document",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard",
}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_WIDE_SPACES = "\u00a0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_NOT_TEXT = "this is not a text file"


def file_name(path: Path) -> str:
    """What messages call a file."""
    name = os.fspath(path)
    return "<stdin>" if name == "-" else name


def ending(path: Path) -> str:
    """The ending that tells a file's format, in lower case: `mps` for `AFIRO.MPS.gz`."""
    stem, last = os.path.splitext(os.fspath(path).lower())
    return (os.path.splitext(stem)[1] if last in _PACKED_ENDINGS else last)[1:]


def read_text(path: Path, *, verbatim: bool = False) -> str:
    """The whole text of a file, made `clean`."""
    name = file_name(path)
    content = bytearray()
    with _opened(path) as blocks:
        for block in blocks:
            if not content:
                _Decoder(name).decode(block)  # refuses a binary file before the rest is read
            if len(content) + len(block) > MAX_SIZE:
                raise InputError(f"its text is larger than the limit of {MAX_SIZE >> 20} MiB", name)
            content += block
    return clean(_Decoder(name).decode(content, final=True), verbatim=verbatim)


def iter_lines(path: Path) -> Iterator[str]:
    """The `clean` lines of a file of any size, without their ends, read as they are asked for."""
    return chain.from_iterable(_line_blocks(_streamed_text(path), file_name(path)))


def split_lines(text: str) -> Iterator[str]:
    """The lines of a `clean` text, without their ends, and without a copy of the whole."""
    pieces = (text[start : start + _BLOCK] for start in range(0, len(text), _BLOCK))
    return chain.from_iterable(_line_blocks(pieces))


def clean(text: str, *, verbatim: bool = False) -> str:
    """End lines with LF, make every kind of space a plain one, and drop invisible marks.

    With `verbatim`, the characters within lines are left alone, as the strings of JSON need.
    """
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not (verbatim or text.isascii()):
        for space in _WIDE_SPACES:
            text = text.replace(space, " ")
        for mark in _INVISIBLE:
            text = text.replace(mark, "")
    return text.removeprefix("\ufeff").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z


def _line_blocks(pieces: Iterable[str], name: str | None = None) -> Iterator[list[str]]:
    unfinished: list[str] = []
    for piece in pieces:
        *lines, rest = piece.split("\n")
        if lines:
            lines[0] = "".join([*unfinished, lines[0]])
            unfinished.clear()
            yield lines
        unfinished.append(rest)
        if name is not None and sum(map(len, unfinished)) > MAX_LINE_LENGTH:
            cause = f"a line is longer than the limit of {MAX_LINE_LENGTH:,} characters"
            raise InputError(cause, name)
    if any(unfinished):
        yield ["".join(unfinished)]


def _streamed_text(path: Path) -> Iterator[str]:
    name = file_name(path)
    decoder, line_ends = _Decoder(name), io.IncrementalNewlineDecoder(None, translate=True)
    with _opened(path) as blocks:
        for block in blocks:
            yield clean(line_ends.decode(decoder.decode(block)))
    yield clean(line_ends.decode(decoder.decode(b"", final=True), final=True))


class _Source:
    """Bytes that we can look ahead in and count, even when they come from a pipe."""

    def __init__(self, read: Callable[[int], bytes]) -> None:
        self._read = read
        self.head = read(8)
        self.consumed = 0

    def read(self, size: int) -> bytes:
        data = self.head[self.consumed : self.consumed + size]
        data += self._read(size - len(data))
        self.consumed += len(data)
        return data


@contextmanager
def _opened(path: Path) -> Iterator[Iterator[bytes]]:
    """The unpacked blocks of a file."""
    name = file_name(path)
    try:
        with ExitStack() as stack:
            if os.fspath(path) != "-":
                source = _Source(stack.enter_context(open(path, "rb")).read)
            elif sys.stdin is None:
                raise InputError("standard input is closed", name)
            else:
                source = _Source(sys.stdin.buffer.read)
            yield _blocks(source, name)
    except FileNotFoundError:
        raise InputError("there is no such file", name) from None
    except OSError as error:
        cause = "this is a folder, not a file" if os.path.isdir(path) else error.strerror
        raise InputError(f"cannot read it: {cause or error}", name) from None


def _blocks(source: _Source, name: str) -> Iterator[bytes]:
    packer = next((p for magic, p in _PACKERS.items() if source.head.startswith(magic)), None)
    if packer is None:
        return iter(partial(source.read, _BLOCK), b"")
    blocks = _in_proportion(_unpacked(source, packer, name), source, name)
    # Most files that unpack out of proportion show it here, before any time goes into parsing.
    return chain(list(islice(blocks, PACKING_ALLOWANCE // _BLOCK + 1)), blocks)


def _unpacked(source: _Source, packer: str, name: str) -> Iterator[bytes]:
    sips = SimpleNamespace(read=lambda size: source.read(min(size, _SIP)))
    try:
        with import_module(packer).open(sips) as stream:
            yield from iter(partial(stream.read, _BLOCK), b"")
    except Exception as error:  # each packer has errors of its own, and Python may lack a packer
        cause = "it is cut off" if isinstance(error, EOFError) else str(error) or repr(error)
        raise InputError(f"cannot unpack it: {cause}", name) from None


def _in_proportion(blocks: Iterable[bytes], source: _Source, name: str) -> Iterator[bytes]:
    """The same blocks, for as long as a small file does not turn into a huge text."""
    size = 0
    for block in blocks:
        size += len(block)
        if size > max(PACKING_ALLOWANCE, MAX_PACKING_RATIO * source.consumed):
            cause = f"it unpacks to more than the limit of {MAX_PACKING_RATIO} times its size"
            raise InputError(f"{cause}; unpack it yourself if that is intended", name)
        yield block


class _Decoder:
    """Decodes a file block by block. The first block that is not plain ASCII fixes the encoding."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._started = False
        self._may_be_windows = False
        self._codec: codecs.IncrementalDecoder | None = None  # None stands for Windows-1252

    def decode(self, block: bytes | bytearray, *, final: bool = False) -> str:
        if not self._started:
            self._start(bytes(block[:256]))
        try:
            text = self._codec.decode(block, final) if self._codec else _decode_windows(block)
        except UnicodeDecodeError as error:
            if not self._may_be_windows:
                cause = f"it starts as {error.encoding.upper()} text, but is damaged or mixed"
                raise InputError(cause, self._name) from None
            self._codec, text = None, _decode_windows(error.object)
        if "\0" in text:
            raise InputError(_NOT_TEXT, self._name)
        self._may_be_windows &= text.isascii()
        return text

    def _start(self, head: bytes) -> None:
        for magic, kind in _OTHER_FILES.items():
            if head.startswith(magic):
                raise InputError(f"{_NOT_TEXT}: it is {kind}", self._name)
        encoding = _evident_encoding(head)
        self._started, self._may_be_windows = True, encoding is None
        self._codec = codecs.getincrementaldecoder(encoding or "utf-8")()


def _evident_encoding(head: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)  # in UTF-16, half of ASCII's bytes are 0
    if abs(even - odd) > len(head) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_windows(block: bytes | bytearray) -> str:
    return codecs.charmap_decode(block, "strict", _windows_table())[0]


@cache
def _windows_table() -> str:
    """Windows-1252. Its five unassigned bytes are read as Windows reads them, as in Latin-1."""
    return "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
