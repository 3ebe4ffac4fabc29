"""The text of the numbers in a proof. There are millions, and nearly all are short."""

from __future__ import annotations

import re

from ..rationals import Rational, format_number, parse_number
from .constraints import Number, plain

_SHORT = re.compile(r"(-?[0-9]{1,300})(?:/([1-9][0-9]{0,300}))?")


def parse(text: str) -> Number:
    """What `parse_number` reads, but sooner. Raises `ValueError`."""
    if (match := _SHORT.fullmatch(text)) is None:
        return plain(parse_number(text))
    return int(text) if match[2] is None else plain(Rational(int(match[1]), int(match[2])))


def show(value: Number) -> str:
    """What `format_number` writes, but sooner."""
    return str(value) if type(value) is int and value.bit_length() < 999 else format_number(value)
