"""A vector of a certificate: numbers by name, over one denominator."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from types import MappingProxyType

from .rationals import Integer, Rational, exact, to_fraction


class Vector(Mapping[str, Fraction]):
    """A read-only mapping whose value at `name` is `entries[name] / denominator`.

    The entries of a large answer share most of one huge denominator. Keeping it apart spares a gcd
    for each entry; the division happens only for the entries that somebody looks up.
    """

    __slots__ = ("_denominator", "_entries")

    def __init__(
        self, entries: Mapping[str, Rational | Integer], denominator: Rational | Integer = 1
    ) -> None:
        divisor = exact(denominator)
        if divisor <= 0 or divisor.denominator != 1:
            raise ValueError("the denominator of a vector must be a positive integer")
        self._denominator = divisor.numerator
        self._entries = {
            name: value if type(value) is Integer else exact(value)
            for name, value in entries.items()
        }

    @classmethod
    def of(cls, values: Mapping[str, Rational | Integer]) -> Vector:
        """`values` itself if it is a `Vector`, and else a `Vector` of it."""
        return values if isinstance(values, Vector) else cls(values)

    @property
    def entries(self) -> Mapping[str, Rational | Integer]:
        """The values before their division by `denominator`."""
        return MappingProxyType(self._entries)

    @property
    def denominator(self) -> Integer:
        """The positive integer that divides every entry."""
        return self._denominator

    def __getitem__(self, name: str) -> Fraction:
        return to_fraction(Rational(self._entries[name]) / self._denominator)

    def __contains__(self, name: object) -> bool:
        return name in self._entries

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return repr(dict(self))
