"""Strict access to the keys of a JSON object in a certificate."""

from __future__ import annotations

from collections.abc import Mapping

from .rationals import Integer, Rational, abridge, exact, format_number, parse_number
from .vector import Vector
from .verdict import Rejection


class Fields:
    """Hands out each key once, with its type checked. `finish` rejects the keys nobody took."""

    def __init__(self, document: object, what: str) -> None:
        self._what = what
        self._left = _object(document, what)
        self._denominators: Fields | None = None

    def __contains__(self, key: str) -> bool:
        return key in self._left

    def take(self, key: str) -> object:
        """The value of a key that must be present."""
        if key not in self._left:
            raise Rejection(f"missing from {self._what}", f"key {key}")
        return self._left.pop(key)

    def ignore(self, key: str) -> None:
        """Allow a key, whatever it holds."""
        self._left.pop(key, None)

    def text(self, key: str) -> str:
        """A string."""
        value = self.take(key)
        if not isinstance(value, str):
            raise Rejection("must be a string", f"key {key}")
        return value

    def flag(self, key: str) -> bool:
        """`true` or `false`; an absent flag is false."""
        value = self._left.pop(key, False)
        if not isinstance(value, bool):
            raise Rejection("must be true or false", f"key {key}")
        return value

    def whole(self, key: str) -> Integer:
        """A JSON integer."""
        value = self.take(key)
        if not _is_integer(value):
            raise Rejection("must be an integer", f"key {key}")
        return exact(value).numerator

    def number(self, key: str) -> Rational:
        """A number, written as a string or as a JSON integer."""
        return read_number(self.take(key), f"key {key}")

    def items(self, key: str) -> list[object]:
        """A list."""
        value = self.take(key)
        if not isinstance(value, list):
            raise Rejection("must be a list", f"key {key}")
        return value

    def vector(self, key: str) -> Vector:
        """Numbers by name, divided by this key's entry in `denominators` if it has one."""
        entries = {
            name: read_number(value, f"{key} entry {name}")
            for name, value in _object(self.take(key), key).items()
        }
        if "denominators" in self:
            self._denominators = Fields(self.take("denominators"), "denominators")
        if self._denominators is None or key not in self._denominators:
            return Vector(entries)
        denominator = self._denominators.number(key)
        if denominator <= 0 or denominator.denominator != 1:
            raise Rejection("must be a positive integer", f"the denominator of {key}")
        return Vector(entries, denominator)

    def finish(self) -> None:
        """Reject the object if it has a key that was not asked for."""
        if self._left:
            key = abridge(next(iter(self._left)))
            raise Rejection(f"not allowed in {self._what}", f"key {key}")
        if self._denominators is not None:
            self._denominators.finish()


def write_vectors(vectors: Mapping[str, Vector]) -> dict[str, object]:
    """The keys that hold some vectors, as `Fields.vector` reads them. Zeros are left out."""
    denominators = {
        key: format_number(vector.denominator)
        for key, vector in vectors.items()
        if vector.denominator != 1
    }
    document: dict[str, object] = {"denominators": denominators} if denominators else {}
    for key, vector in vectors.items():
        document[key] = {name: format_number(v) for name, v in vector.entries.items() if v}
    return document


def read_number(value: object, where: str) -> Rational:
    """A number, written as a string or as a JSON integer."""
    if isinstance(value, str):
        try:
            return parse_number(value)
        except ValueError as error:
            raise Rejection(str(error), where) from None
    if _is_integer(value):
        return exact(value)
    raise Rejection('a number must be a string such as "0.25" or "1/4", or an integer', where)


def _is_integer(value: object) -> bool:
    return type(value) in (int, Integer)


def _object(value: object, what: str) -> dict[str, object]:
    if not isinstance(value, Mapping) or not all(isinstance(key, str) for key in value):
        raise Rejection(f"{what} must be a JSON object")
    return dict(value)
