"""The MPS reader: sections and lines. `mps_model` says what they mean.

One layout holds for a whole file. It is read as free, and as fixed if that fails. Should both
succeed and differ, its neat columns are no accident: the fixed reading is taken, with a warning.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from contextlib import suppress
from functools import partial

from ..errors import InputError
from ..problem import Problem
from ..rationals import abridge
from ..text import split_lines
from .mps_layout import (
    NotFixed,
    fixed_fields,
    may_hide_a_spaced_name,
    name_is_blank,
    without_card_number,
)
from .mps_model import BOUNDS_WITH_VALUE, BOUNDS_WITHOUT_VALUE, MpsModel
from .source import Source

_DATA_SECTIONS = ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS")
_SETTINGS = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
_UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets (SOS)"),
    **dict.fromkeys(
        ("LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS"), "lazy constraints and user cuts"
    ),
    "CSECTION": "conic constraints",
    "GENCONS": "general constraints",
    "INDICATORS": "indicator constraints",
    "PWLOBJ": "piecewise-linear objectives",
    "SCENARIOS": "scenarios",
}
SECTIONS = frozenset((*_DATA_SECTIONS, *_SETTINGS, *_UNSUPPORTED, "ENDATA"))


def parse(source: Source) -> Problem:
    """Read an MPS file, fixed or free."""
    try:
        problem = _Reader(source, fixed=False).read()
    except InputError as free_error:
        source.restart()
        try:
            return _Reader(source, fixed=True).read()
        except NotFixed:
            raise free_error from None
        except InputError as fixed_error:  # the reading that got further knows the real fault
            raise max(free_error, fixed_error, key=lambda error: error.line or 0) from None
    if may_hide_a_spaced_name(source.text):
        with suppress(NotFixed, InputError):
            if (
                _Reader(Source(source.text, source.file, source.infinity), fixed=True).read()
                != problem
            ):
                source.restart()
                source.warn("read as fixed MPS, with spaces in names; as free MPS it would differ")
                return _Reader(source, fixed=True).read()
    return problem


class _Reader:
    """One pass over the lines, in one layout."""

    def __init__(self, source: Source, *, fixed: bool) -> None:
        self.source = source
        self.model = MpsModel(source)
        self.split: Callable[[str], list[str]] = str.split
        if fixed:
            self.split = partial(fixed_fields, self.model.has_name)
        self.lines = enumerate(split_lines(source.text), start=1)
        self.text = ""  # of the current line
        self.section = ""
        self.heading: list[str] = []  # the fields that follow the section's name
        self.set_name = ""
        self.column, self.position = "", -1
        self.in_markers = False

    def read(self) -> Problem:
        for _ in self._records():
            raise self.source.error("expected an MPS section, such as NAME or ROWS")
        seen = set()
        while self.section != "ENDATA":
            if self.section in seen:
                raise self.source.error(f"a second {self.section} section")
            seen.add(self.section)
            self._read_section()
        if "ROWS" not in seen:
            raise self.source.error("there is no ROWS section")
        self._read_past_the_end()
        return self.model.build()

    def _read_section(self) -> None:
        section, self.set_name = self.section, ""
        if section in _DATA_SECTIONS and _before_comment(self.heading, 0):
            raise self.source.error(f"expected nothing after {section} on its line")
        if section in _UNSUPPORTED:
            start = self.source.line
            for _ in self._records():  # an empty section does no harm
                self.source.line = start
                raise self.source.unsupported(_UNSUPPORTED[section])
        elif section == "NAME":
            self.model.name = without_card_number(self.text).strip()[len(section) :].strip()
            for _ in self._records():
                raise self.source.error("expected an MPS section, such as ROWS")
        elif section == "OBJNAME":
            self._read_setting(self.model.name_objective)
        elif section in _SETTINGS:
            self._read_setting(self.model.set_sense)
        elif section == "COLUMNS":
            if self.model.index:
                raise self.source.error("COLUMNS must come before BOUNDS")
            self._read_columns()
        else:
            read_line = {"ROWS": self._row, "BOUNDS": self._bound}.get(section, self._sides)
            for fields in self._records():
                read_line(fields)

    def _records(self) -> Iterator[list[str]]:
        """The fields of each line of data, up to the next section."""
        for number, text in self.lines:
            self.source.line, self.text = number, text
            fields = self._fields()
            if fields and self._starts_section(fields):
                return
            if fields:
                yield fields
        raise self._cut_off()

    def _cut_off(self) -> InputError:
        return self.source.error("there is no ENDATA: the file may be cut off")

    def _fields(self) -> list[str]:
        """The fields of the current line; a comment has none."""
        if self.text[:1] == "*":
            self.model.read_comment(self.text)
            return []
        words = self.text.split()
        if not words or (words[0] in ("*", "$") and self.model.terms.keys().isdisjoint(words[1:2])):
            return []
        return words if self.split is str.split else self.split(self.text)

    def _starts_section(self, fields: list[str]) -> bool:
        """Move on if the line names a section. A column or a set may have such a name too."""
        word = fields[0].upper()
        if word not in SECTIONS:
            if len(fields) == 1 and self.section in _DATA_SECTIONS and self.text[0].isalpha():
                raise self.source.error(f"unknown section {abridge(fields[0])}")
            return False
        if self.section in _DATA_SECTIONS and len(_before_comment(fields, 1, self.model.terms)) > 1:
            has_a_row_and_more = len(fields) > 2 and fields[1] in self.model.terms
            if self.text[0].isspace() or word in _DATA_SECTIONS or has_a_row_and_more:
                return False
        self.section, self.heading = fields[0].upper(), fields[1:]
        return True

    def _read_setting(self, store: Callable[[str], None]) -> None:
        """A section with one value, on the section's own line or the next."""
        section = self.section
        fields = _before_comment(self.heading, 0) or next(self._records(), [])
        if fields:
            store(" ".join(_before_comment(fields, 1)))
        if not fields or next(self._records(), None):
            raise self.source.error(f"{section} needs exactly one value")

    def _row(self, fields: list[str]) -> None:
        if len(fields) != 2:
            fields = _before_comment(fields, 2)
            if len(fields) == 6 and fields[0].upper() == "N":  # priority, weight and tolerances
                raise self.source.unsupported("several objectives")
            if len(fields) != 2:
                hint = "; rename a row or column whose name has a space" * (len(fields) > 2)
                raise self.source.error(f"expected a row's type and its name{hint}")
        self.model.add_row(fields[0].upper(), fields[1])

    def _read_columns(self) -> None:
        """Most of a file is here, so lines of the two usual shapes are stored without a call."""
        source, split = self.source, self.split
        terms, numerals = self.model.terms.get, self.model.numerals
        column, j = None, -1
        for source.line, text in self.lines:
            fields = split(text) if text and text[0] != "*" else []
            if len(fields) == 5:
                name, row, value, second_row, second_value = fields
                first, second = terms(row), terms(second_row)
                if first is not None and second is not None and first is not second:
                    if name != column:
                        column, j = name, self._start_column(name)
                    if j not in first and j not in second:
                        first[j], second[j] = numerals[value], numerals[second_value]
                        continue
            elif len(fields) == 3:
                name, row, value = fields
                first = terms(row)
                if first is not None:
                    if name != column:
                        column, j = name, self._start_column(name)
                    if j not in first:
                        first[j] = numerals[value]
                        continue
            self.text, column = text, None
            fields = self._fields()
            if fields and self._starts_section(fields):
                return
            if fields:
                self._unusual_column_line(fields)
        raise self._cut_off()

    def _start_column(self, name: str) -> int:
        if name != self.column:
            self.column, self.position = name, self.model.add_column(name, integer=self.in_markers)
        return self.position

    def _unusual_column_line(self, fields: list[str]) -> None:
        """A marker, a line with a comment or a blank name, or a fault."""
        words = [field.upper().strip("'\"") for field in _before_comment(fields, 2)]
        if words[-2:-1] == ["MARKER"] and len(words) <= 4 and fields[-2] not in self.model.terms:
            self._marker(words[-1])
            return
        name, pairs = self._pairs(fields)
        if name is None and not (self.column and name_is_blank(self.text)):
            raise self.source.error("expected a column, then one or two rows, each with a number")
        j = self._start_column(name or self.column)
        for row, value in pairs:
            self.model.add_coefficient(row, j, value)

    def _marker(self, word: str) -> None:
        if word in ("SOSORG", "SOSEND"):
            raise self.source.unsupported(_UNSUPPORTED["SOS"])
        if word not in ("INTORG", "INTEND"):
            raise self.source.error("expected 'INTORG' or 'INTEND' after 'MARKER'")
        self.in_markers, self.column = word == "INTORG", ""

    def _pairs(self, fields: list[str]) -> tuple[str | None, list[tuple[str, str]]]:
        """A name, which may be left out, and then one or two rows with their numbers."""
        if "$" in self.text:
            fields = _before_comment(fields, 2, self.model.terms)
        if not 2 <= len(fields) <= 5:
            raise self.source.error("expected a name, then one or two rows, each with a number")
        name = fields.pop(0) if len(fields) % 2 else None
        return name, list(zip(fields[::2], fields[1::2], strict=True))

    def _sides(self, fields: list[str]) -> None:
        name, pairs = self._pairs(fields)
        self.set_name = name or self.set_name
        for row, value in pairs:
            self.model.add_side(self.section, self.set_name, row, value)

    def _bound(self, fields: list[str]) -> None:
        if "$" in self.text:
            fields = _before_comment(fields, 3 - name_is_blank(self.text), self.model.index)
        kind, *rest = fields
        kind = kind.upper()
        if kind in ("SC", "SI"):
            raise self.source.unsupported("semi-continuous variables")
        if kind not in BOUNDS_WITH_VALUE and kind not in BOUNDS_WITHOUT_VALUE:
            raise self.source.error(f"unknown type of bound {abridge(kind)}")
        if len(rest) == 3 or (len(rest) == 2 and self._is_set_and_column(kind, *rest)):
            self.set_name = rest.pop(0)
        if not (2 if kind in BOUNDS_WITH_VALUE else 1) <= len(rest) <= 2:
            raise self.source.error("expected a type of bound, a set, a column and a number")
        self.model.add_bound(kind, self.set_name, *rest)

    def _is_set_and_column(self, kind: str, first: str, second: str) -> bool:
        """Tell `FR BND x` from `UP x 4` and `BV x 1`, whose set is left out."""
        columns = self.model.index
        if first not in columns:
            return second in columns or (kind in BOUNDS_WITHOUT_VALUE and not second[0].isdigit())
        return kind in BOUNDS_WITHOUT_VALUE and second in columns and not name_is_blank(self.text)

    def _read_past_the_end(self) -> None:
        """Some writers put a quadratic objective after the first ENDATA."""
        first = None
        for number, text in self.lines:
            self.source.line = number
            if text.strip() and text[0] != "*":
                first, word = first or number, text.split()[0].upper()
                if word in _UNSUPPORTED:
                    raise self.source.unsupported(_UNSUPPORTED[word])
                if word in _DATA_SECTIONS:
                    raise self.source.error(f"the model goes on after ENDATA, with {word}")
        if first:
            self.source.line = first
            self.source.warn("the text after ENDATA is ignored")


def _before_comment(fields: list[str], least: int, names: Container[str] = ()) -> list[str]:
    """Cut a line at a field that starts with `$`, unless that field is needed or a known name."""
    for position in range(least, len(fields)):
        if fields[position][0] == "$" and fields[position] not in names:
            return fields[:position]
    return fields
