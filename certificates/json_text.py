"""Strict JSON, for problems and certificates alike.

Python's own parser keeps the last of two equal keys, accepts NaN, rounds decimals to floats, and
fails on long integers and deep nesting. Here the first two are errors, the numbers keep their
digits, and nesting has a stated limit.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

from .errors import InputError
from .exponents import limit_large_exponents
from .rationals import MAX_NUMBER_LENGTH, abridge, parse_number
from .text import Path, clean, file_name, read_text

__all__ = ["MAX_NESTING", "Numeral", "RepeatedKeyError", "parse_json", "read_json"]

MAX_NESTING = 200

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_ESCAPED_PART_OF_A_NUMBER = re.compile(r"\\u00(2[b-fB-F]|3[0-9]|[46]5)")


class RepeatedKeyError(InputError):
    """Text that is JSON, but has the same key twice in one object."""


@dataclass(frozen=True)
class Numeral:
    """A JSON number with a point or an exponent, or one that is too long, as it was written."""

    text: str


def read_json(path: Path) -> object:
    """The value in a JSON file."""
    return parse_json(read_text(path, verbatim=True), file_name(path))


def parse_json(text: str, file: str | None = None) -> object:
    """The value of a JSON text. Its numbers are `Integer` or `Numeral`, and never floats."""
    if not text.isascii():  # odd spaces are cleaned between the strings, and never inside them
        pieces = re.split(f"({_STRING})", text)
        text = "".join(piece if piece[:1] == '"' else clean(piece) for piece in pieces)
    if not text or text.isspace():
        raise InputError("the file is empty", file)
    _limit_nesting(text, file)
    limit_large_exponents(_ESCAPED_PART_OF_A_NUMBER.sub(lambda m: chr(int(m[1], 16)), text), file)
    repeated = False

    def build_object(pairs: list[tuple[str, object]]) -> dict[str, object]:
        nonlocal repeated
        members = dict(pairs)
        repeated |= len(members) < len(pairs)
        return members

    def refuse_constant(word: str) -> None:
        position = next(token.start() for token in _scan(text, word) if token[0] == word)
        raise json.JSONDecodeError(f"{word} is not a number", text, position)

    try:
        value = json.loads(
            text,
            object_pairs_hook=build_object,
            parse_int=_integer,
            parse_float=Numeral,
            parse_constant=refuse_constant,
        )
    except json.JSONDecodeError as error:
        cause = f"this is not JSON: {error.msg.removesuffix(' at')} at column {error.colno}"
        raise InputError(cause, file, *_place(text, error.pos)) from None
    if repeated:
        key, position = next(_repeated_keys(text))
        cause = f"the key {abridge(key)!r} is repeated"
        raise RepeatedKeyError(cause, file, *_place(text, position))
    return value


def _integer(text: str) -> object:
    return Numeral(text) if len(text) > MAX_NUMBER_LENGTH else parse_number(text).numerator


def _scan(text: str, pattern: str) -> Iterator[re.Match[str]]:
    """Every string, and every match of a pattern outside the strings."""
    return re.finditer(f"{_STRING}|{pattern}", text)


def _place(text: str, position: int) -> tuple[int, str]:
    """The line of a position, and the text around it on that line."""
    start = max(text.rfind("\n", 0, position) + 1, position - 40)
    return text.count("\n", 0, position) + 1, text[start : position + 40].partition("\n")[0]


def _limit_nesting(text: str, file: str | None) -> None:
    if text.count("{") + text.count("[") <= MAX_NESTING:
        return
    depth = 0
    for token in _scan(text, r"([\[{])|([\]}])"):
        depth += bool(token[1]) - bool(token[2])
        if depth > MAX_NESTING:
            cause = f"it is nested deeper than the limit of {MAX_NESTING} levels"
            raise InputError(cause, file, *_place(text, token.start()))


def _repeated_keys(text: str) -> Iterator[tuple[str, int]]:
    """Each key of a valid JSON text that its object already has, with its position."""
    open_objects: list[set[str]] = []
    string, position = "", 0
    for token in _scan(text, "[{}:]"):
        if token[0] == "{":
            open_objects.append(set())
        elif token[0] == "}":
            open_objects.pop()
        elif token[0] != ":":
            string, position = token[0], token.start()
        elif (key := json.loads(string)) in open_objects[-1]:
            yield key, position
        else:
            open_objects[-1].add(key)
