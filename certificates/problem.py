"""The one form of a problem:

    minimise or maximise  c·x + c0   subject to   rl ≤ Ax ≤ ru,   l ≤ x ≤ u,   some x integer

A side is a rational, or `None` where there is none (−∞ below, +∞ above). A `Problem` validates
itself when it is made, so nothing downstream meets a float, a repeated name or a stray index.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import index, lt
from types import MappingProxyType
from typing import NamedTuple

from .errors import InputError
from .rationals import ZERO, Rational, abridge, exact, format_number


class Column(NamedTuple):
    """A variable, with its cost and bounds."""

    name: str
    cost: Rational = ZERO
    lower: Rational | None = ZERO
    upper: Rational | None = None
    integer: bool = False


class Row(NamedTuple):
    """The constraint lower ≤ Σ values[k]·x[indices[k]] ≤ upper."""

    name: str
    indices: tuple[int, ...]
    values: tuple[Rational, ...]
    lower: Rational | None = None
    upper: Rational | None = None

    @classmethod
    def of(
        cls,
        name: str,
        terms: Mapping[int, Rational],
        lower: Rational | None = None,
        upper: Rational | None = None,
    ) -> Row:
        """Make a row from a mapping of column indices to coefficients."""
        return cls(name, tuple(terms), tuple(terms.values()), lower, upper)

    @property
    def terms(self) -> Iterator[tuple[int, Rational]]:
        """The pairs of a column index and its coefficient."""
        return zip(self.indices, self.values, strict=True)


class Marker(NamedTuple):
    """A side that a file gives as a huge number, and that was read as infinite."""

    #: `"row"` or `"column"`.
    kind: str
    name: str
    #: +1 for an upper side, and −1 for a lower one.
    outward: int
    side: Rational

    def __str__(self) -> str:
        text = format_number(self.side)
        digits = text.rstrip("0")
        if len(text) - len(digits) > 6 and "/" not in text:
            text = f"{digits}e{len(text) - len(digits)}"
        which = "upper" if self.outward > 0 else "lower"
        noun = "side" if self.kind == "row" else "bound"
        return f"the {which} {noun} {abridge(text)} of {self.kind} {abridge(self.name)}"


class Origin(NamedTuple):
    """Where a problem came from, and what reading it had to assume. It proves nothing."""

    #: A file's name, or a library's name and version.
    source: str = ""
    format: str = ""
    #: False for an MPS file with no sense, which is minimised only by convention.
    states_sense: bool = True
    #: What was assumed or undone, for the report of a verdict.
    notes: tuple[str, ...] = ()
    markers: tuple[Marker, ...] = ()


_UNKNOWN = Origin()


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """An immutable linear or mixed-integer program. Derive others with `dataclasses.replace`.

    Numbers may be given as integers or fractions of any type. Each row is stored with increasing
    indices and no zeros, so equal problems compare equal.
    """

    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    maximize: bool
    constant: Rational
    name: str
    origin: Origin = field(compare=False)

    def __init__(
        self,
        columns: Iterable[Column],
        rows: Iterable[Row] = (),
        *,
        maximize: bool = False,
        constant: Rational = ZERO,
        name: str = "",
        origin: Origin = _UNKNOWN,
    ) -> None:
        columns = tuple(map(_validated_column, columns))
        rows = tuple([_validated_row(row, len(columns)) for row in rows])
        _require_distinct_names("column", columns)
        _require_distinct_names("row", rows)
        constant = _number(constant, "the objective's", "constant")
        vars(self).update(columns=columns, rows=rows, maximize=bool(maximize), constant=constant)
        vars(self).update(name=name, origin=origin)

    @property
    def sense(self) -> int:
        """The sign s: +1 when minimising and −1 when maximising."""
        return -1 if self.maximize else 1

    @property
    def nonzeros(self) -> int:
        """The number of entries of A."""
        return sum(len(row.indices) for row in self.rows)

    @cached_property
    def has_integers(self) -> bool:
        """Whether any column is integer."""
        return any(column.integer for column in self.columns)

    @property
    def column_index(self) -> Mapping[str, int]:
        """The position of each column, by name."""
        return MappingProxyType(self._positions[0])

    @property
    def row_index(self) -> Mapping[str, int]:
        """The position of each row, by name."""
        return MappingProxyType(self._positions[1])

    @cached_property
    def _positions(self) -> tuple[dict[str, int], dict[str, int]]:
        return (
            {column.name: j for j, column in enumerate(self.columns)},
            {row.name: i for i, row in enumerate(self.rows)},
        )

    def __repr__(self) -> str:
        goal = "maximise" if self.maximize else "minimise"
        return f"<Problem {self.name!r}: {goal}, {len(self.rows)} × {len(self.columns)}>"


def name_rows(names: Sequence[str | None]) -> list[str]:
    """Name unnamed rows `r1`, `r2`, … by position, with `_` appended while that name is taken."""
    taken = set(names)
    result = []
    for position, name in enumerate(names, start=1):
        if name is None:
            name = f"r{position}"
            while name in taken:
                name += "_"
        result.append(name)
    return result


_SIDE_TYPES = (Rational, type(None))


def _number(value: object, kind: str, name: str) -> Rational:
    try:
        return exact(value)
    except TypeError as error:
        raise InputError(f"{kind} {name}: {error}") from None


def _side(value: object, kind: str, name: str) -> Rational | None:
    return None if value is None else _number(value, kind, name)


def _validated_column(column: Column) -> Column:
    name, cost, lower, upper, integer = column
    if type(cost) is Rational and type(lower) in _SIDE_TYPES and type(upper) in _SIDE_TYPES:
        return column
    return Column(
        name,
        _number(cost, "column", name),
        _side(lower, "column", name),
        _side(upper, "column", name),
        integer,
    )


def _validated_row(row: Row, width: int) -> Row:
    name, values = row.name, tuple(row.values)
    try:
        indices = tuple(map(index, row.indices))
    except TypeError:
        raise InputError(f"row {name} has an index that is not an integer") from None
    if len(indices) != len(values):
        raise InputError(f"row {name} has {len(indices)} indices but {len(values)} values")
    if not set(map(type, values)) <= {Rational}:
        values = tuple([_number(value, "row", name) for value in values])
    if not (all(values) and all(map(lt, indices, indices[1:]))):
        terms = dict(zip(indices, values, strict=True))
        if len(terms) < len(indices):
            raise InputError(f"row {name} has two coefficients for one column")
        indices = tuple(sorted(j for j, value in terms.items() if value))
        values = tuple([terms[j] for j in indices])
    if indices and not (indices[0] >= 0 and indices[-1] < width):
        raise InputError(f"row {name} refers to a column that does not exist")
    return Row(name, indices, values, _side(row.lower, "row", name), _side(row.upper, "row", name))


def _require_distinct_names(kind: str, items: Sequence[Row] | Sequence[Column]) -> None:
    names = [item.name for item in items]
    for name in names:
        if not (isinstance(name, str) and name):
            raise InputError(f"a {kind} needs a name that is nonempty text, not {name!r}")
    if len(set(names)) < len(names):
        repeated = next(name for name, count in Counter(names).items() if count > 1)
        raise InputError(f"two {kind}s are named {repeated}")
