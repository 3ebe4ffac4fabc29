"""Findings as plain typed data, and as JSON objects with one key for each field.

A field's annotation is its format: `bool`, `int`, `str`, `Rational`, `Vector`, a certificate or
another record; or one of these `| None`; or a tuple of them. A field at its default is left out.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import MISSING, dataclass, fields
from functools import cache
from typing import Any, ClassVar, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

from ..claims import Certificate
from ..families import family
from ..json_fields import Fields, write_vectors
from ..problem import Problem
from ..rationals import Integer, Rational, abridge, exact, format_number
from ..vector import Vector
from ..verdict import Rejection, show_number


@dataclass(frozen=True, kw_only=True)
class Record:
    """Data whose fields are sure to have their declared types, so that no float gets in."""

    def __post_init__(self) -> None:
        for key, (kind, many, default) in _layout(type(self)).items():
            value = getattr(self, key)
            if many:
                object.__setattr__(self, key, tuple([_typed(kind, v, key) for v in value]))
            elif not (value is None and default is None):
                object.__setattr__(self, key, _typed(kind, value, key))


@dataclass(frozen=True, kw_only=True)
class Finding(Record):
    """A claim about a model, with its evidence."""

    finding: ClassVar[str]
    #: Whether it heeds integrality. Any other is checked only against a problem without integers.
    integral: ClassVar[bool] = False

    def check(self, problem: Problem) -> list[str]:
        """Say what is proved about a problem, or raise `Rejection`."""
        raise NotImplementedError


def require(holds: object, condition: str, where: str | None = None) -> None:
    """Reject, with the condition that fails, unless something holds."""
    if not holds:
        raise Rejection(condition, where)


def quoted(name: str) -> str:
    """A name that a certificate may have chosen, so written that it cannot pass for our words."""
    return name if re.fullmatch(r"[\w.,#()\[\]-]+", name, re.ASCII) else repr(name)


def listed(names: Iterable[str], most: int = 6) -> str:
    """Some names for a statement."""
    names = list(names)
    more = f", and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(abridge, names[:most])) + more or "none"


def expression(terms: Vector) -> str:
    """A linear expression for a statement."""
    names = [name for name, entry in terms.entries.items() if entry]
    parts = [f"{show_number(terms[name])} {abridge(name)}" for name in names[:12]]
    more = f" + {len(names) - 12} more terms" if len(names) > 12 else ""
    return " + ".join(parts) + more or "0"


def interval(low: Rational | None, high: Rational | None) -> str:
    """A closed interval for a statement."""
    left = "(-inf" if low is None else f"[{show_number(low)}"
    return f"{left}, {'inf)' if high is None else show_number(high) + ']'}"


_Record = TypeVar("_Record", bound=Record)


class _Format(NamedTuple):
    kind: Any
    many: bool
    default: object


def _formats(record: type) -> dict[str, _Format]:
    hints = get_type_hints(record)
    return {
        f.name: _Format(
            (*get_args(hints[f.name]), hints[f.name])[0],
            get_origin(hints[f.name]) is tuple,
            f.default,
        )
        for f in fields(record)
    }


_layout: Callable[[type], dict[str, _Format]] = cache(_formats)


def _typed(kind: Any, value: Any, key: str) -> object:
    if kind is Rational:
        return exact(value)
    if kind is Vector:
        return Vector.of(value)
    if kind is int and type(value) is Integer:
        return int(value)
    if type(value) is kind or (kind is Certificate and isinstance(value, kind)):
        return value
    raise TypeError(f"{key} must be of type {kind.__name__}, not {type(value).__name__}")


def read_record(record: type[_Record], source: Fields) -> _Record:
    """Read the fields of a record, and refuse any key that is left over."""
    values: dict[str, Any] = {}
    for key, (kind, many, default) in _layout(record).items():
        if key not in source and default is not MISSING:
            continue
        if many:
            values[key] = [_read_part(kind, item, key) for item in source.items(key)]
        elif kind is Rational:
            values[key] = source.number(key)
        elif kind is Vector:
            values[key] = source.vector(key)
        else:
            values[key] = _read_part(kind, source.take(key), key)
    source.finish()
    try:
        return record(**values)
    except TypeError as error:
        raise Rejection(str(error)) from None


def _read_part(kind: Any, value: object, key: str) -> object:
    require(value is not None, "must not be null", f"key {key}")
    if issubclass(kind, Record):
        return read_record(kind, Fields(value, key))
    return family(kind.family).read(Fields(value, key)) if issubclass(kind, Certificate) else value


def write_record(record: Record) -> dict[str, object]:
    """The keys that `read_record` reads."""
    document: dict[str, object] = {}
    vectors = {}
    for key, (_, many, default) in _layout(type(record)).items():
        value = getattr(record, key)
        if isinstance(value, Vector):
            vectors[key] = value
        elif value != default:
            document[key] = list(map(_write_part, value)) if many else _write_part(value)
    return document | write_vectors(vectors)


def _write_part(value: object) -> object:
    if isinstance(value, Record):
        return write_record(value)
    if isinstance(value, Certificate):
        return family(value.family).write(value)
    return format_number(value) if isinstance(value, Rational) else value
