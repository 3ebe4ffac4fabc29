"""Names and values as people type them, or as a spreadsheet saves them.

The table has a name and a value in each line, or the names in one line and the values in the next.
Whatever stands above it is a title. A header may say which cells hold values and which duals, and
the names `status` and `objective` give those, unless the model uses them.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from certificates.errors import InputError
from certificates.rationals import Rational, abridge

from ..answer import STATUSES
from .sheet import Entry, Line, Numbers, Sheet, Source

_VALUE_TITLES = {"value", "values", "primal", "solution", "activity", "level", "final value", "x"}
_DUAL_TITLES = {"dual", "duals", "dual value", "shadow price", "marginal", "pi", "price", "y"}
_OBJECTIVE_NAMES = {"objective", "objective value", "obj", "=obj="}
_NUMERAL = re.compile(r"[-+(]?\s?[.,]?\d[\d.,' /]*(?:[eE][-+]?\d+)?\)?")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{others}]\d{{3}})+(?:[{mark}]\d*)?")
    for mark, others in ((".", ",' "), (",", ".' "))
}
_SAMPLE = 200


class _Record(NamedTuple):
    cells: list[str]
    line: Line


def read(source: Source) -> Sheet:
    """A table of values, or of duals if it is the second file."""
    problem = source.problem
    names = {name.casefold() for name in (*problem.column_index, *problem.row_index)}
    lines = [line for line in source if not _is_comment(line, names)]
    records, delimiter = _records(lines, names)
    sheet = Sheet(format="names and values", typed=True)
    stated = [r for r in records if _keyword(r.cells, names)]
    records = [r for r in records if not _keyword(r.cells, names)]
    values, duals = _entries(source, _transposed(records, names), names)
    objectives = [(r.cells, r.line) for r in stated if _keyword(r.cells, names) == "objective"]
    texts = [entry.value for entry in values + duals] + [_filled(c)[-1] for c, _ in objectives]
    marks = _DecimalMark(texts, delimiter)
    for cells, line in stated:
        text = " ".join(_filled(cells)[1:])
        if _keyword(cells, names) == "objective":
            sheet.objective = marks.parse(_filled(cells)[-1], line)
        elif (status := next((s for s in STATUSES if s == text.lower()), None)) is None:
            raise line.error(f"the status must be one of: {', '.join(STATUSES)}")
        else:
            sheet.status = status
    primal, dual = (
        [Entry(e.name, marks.parse(e.value, e.line), e.line) for e in part]
        for part in (values, duals)
    )
    return _completed(sheet, primal or None, dual or None, source)


def _completed(sheet: Sheet, primal: Numbers | None, dual: Numbers | None, source: Source) -> Sheet:
    sheet.primal, sheet.dual = primal, dual
    if primal and (missing := len(source.problem.columns) - len(primal)) > 0:
        sheet.notes.append(f"the file omits {missing:,} of the columns, which are taken as zero")
    return sheet


def _is_comment(line: Line, names: set[str]) -> bool:
    firsts = line.key.split()[0], re.split(r"[,;=]", line.key, maxsplit=1)[0].strip()
    return line.key.startswith(("#", "//")) and names.isdisjoint(firsts)


def _records(lines: Sequence[Line], names: set[str]) -> tuple[list[_Record], str | None]:
    """Split the lines at whichever delimiter sets the most of the model's names apart."""

    def score(delimiter: str | None) -> int:
        found = (_filled(_split(line, delimiter)) for line in lines[:_SAMPLE])
        return sum(
            sum(cell.casefold() in names or bool(_keyword([cell, "0"], names)) for cell in cells)
            for cells in found
            if len(cells) > 1
        )

    delimiter = max((";", "\t", None, ","), key=score)
    records = [_Record(_split(line, delimiter), line) for line in lines]
    return [record for record in records if any(record.cells)], delimiter


def _split(line: Line, delimiter: str | None) -> list[str]:
    text = line.text.replace("\u2212", "-")
    if delimiter is None:
        cells = [cell for cell in text.split() if cell not in ("=", ":")]
        if len(cells) == 1 and "=" in cells[0]:
            cells = cells[0].rsplit("=", 1)
        return [cells[0].removesuffix(":"), *cells[1:]] if cells else []
    if '"' not in text:
        return [cell.strip() for cell in text.split(delimiter)]
    try:
        return [
            c.strip() for c in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise line.error(f"cannot read this line as CSV: {error}") from None


def _filled(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if cell]


def _keyword(cells: Sequence[str], names: set[str]) -> str | None:
    """`"status"` or `"objective"`, if the cells give that."""
    filled = _filled(cells)
    if len(filled) < 2 or filled[0].casefold() in names:
        return None
    if filled[0].casefold().rstrip(":") == "status":
        return "status"
    label = " ".join(filled[:-1]).casefold().rstrip(":")
    return "objective" if label in _OBJECTIVE_NAMES and _NUMERAL.fullmatch(filled[-1]) else None


def _transposed(records: list[_Record], names: set[str]) -> list[_Record]:
    """A line of names above a line of values, as one line for each name."""
    if len(records) < 2:
        return records
    (above, _), (below, line) = records[-2:]
    known = sum(cell.casefold() in names for cell in above)
    if known < 2 or not all(_NUMERAL.fullmatch(cell) for cell in _filled(below)):
        return records
    if any(cell.casefold() in names for cell in below) or len(_filled(above)) != len(
        _filled(below)
    ):
        return records
    return [_Record(list(pair), line) for pair in zip(_filled(above), _filled(below), strict=True)]


def _entries(
    source: Source, records: list[_Record], names: set[str]
) -> tuple[list[Entry[str]], list[Entry[str]]]:
    """The values and the duals, as text."""
    start = _first_of_table(records, names)
    if start is None:
        if records:
            cause = "cannot tell what kind of answer this is: it has no name with a value"
            raise records[0].line.error(cause)
        return [], []
    for cells, line in records[:start]:
        filled = _filled(cells)
        if filled[0].casefold() in names and not {c.casefold() for c in filled[1:]} & _VALUE_TITLES:
            raise line.error(f"{abridge(filled[0])} has no value that is a number")
    header = [cell.casefold() for cell in records[start - 1].cells] if start else []
    first = records[start].cells
    if len(header) < len(_trimmed(first)):
        header = []
    known = [k for k, cell in enumerate(first) if cell.casefold() in names]
    name_at = known[0] if known else next(k for k, cell in enumerate(first) if cell)
    value_at, dual_at = (
        next((k for k, title in enumerate(header) if title in titles and k != name_at), None)
        for titles in (_VALUE_TITLES, _DUAL_TITLES)
    )
    return _sorted_out(source, _cells(source, records[start:], name_at, value_at, dual_at))


def _first_of_table(records: list[_Record], names: set[str]) -> int | None:
    """Where the data begin. `Report 2027` above a header is a title, and not a name and a value."""
    start = None
    for k, (cells, _) in enumerate(records):
        if not _is_data(cells, names):
            start = None
        elif any(cell.casefold() in names for cell in cells):
            return k if start is None else start
        elif start is None:
            start = k
    return start


def _is_data(cells: Sequence[str], names: set[str]) -> bool:
    """Whether a line has a name and a number, unlike a title that mentions a year."""
    filled = _filled(cells)
    words = sum(not _NUMERAL.fullmatch(cell) for cell in filled)
    known = any(cell.casefold() in names for cell in filled)
    return len(filled) > max(words, 1) and (known or words <= 1)


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max(k for k, cell in enumerate(cells) if cell) + 1]


def _cells(
    source: Source, records: list[_Record], name_at: int, value_at: int | None, dual_at: int | None
) -> Iterator[tuple[str, str | None, str | None, Line]]:
    """Each line's name, value and dual."""
    for cells, line in records:
        name, *rest = cells[name_at:] or [""]
        if value_at is None and dual_at is None:
            if len(rest := _filled(rest)) > 1:
                raise line.error(
                    "expected a name and one value; with more, a header must mark the 'value'"
                )
            value, dual = rest[0] if rest else "", ""
        else:
            value, dual = (
                "" if k is None else "".join(cells[k : k + 1]) for k in (value_at, dual_at)
            )
        if not name or not (value or dual):
            raise InputError("expected a name and a value", source.file, line.number, line.text)
        yield name, value or None, dual or None, line


def _sorted_out(
    source: Source, cells: Iterator[tuple[str, str | None, str | None, Line]]
) -> tuple[list[Entry[str]], list[Entry[str]]]:
    """A column gives its value and a row its dual. Activities and reduced costs are implied."""
    problem = source.problem
    columns = {name.casefold() for name in problem.column_index}
    rows = {name.casefold() for name in problem.row_index}
    values, duals = [], []
    for name, value, dual, line in cells:
        is_column, is_row = name.casefold() in columns, name.casefold() in rows
        if source.second and (is_row or not is_column):
            duals.append(Entry(name, dual or value or "", line))
        elif is_row and not is_column and dual is not None:
            duals.append(Entry(name, dual, line))
        elif not source.second:
            values.append(Entry(name, value or "", line))
    return values, duals


class _DecimalMark:
    """Reads numerals by the one decimal mark that a file uses."""

    def __init__(self, texts: Sequence[str], delimiter: str | None) -> None:
        marks = {max(".,", key=text.rfind) for text in texts if self._shows_mark(text)}
        # Without evidence, 1.234 is a decimal unless semicolons suggest a decimal comma.
        self._mark = marks.pop() if len(marks) == 1 else None
        self._mixed = len(marks) > 1
        self._doubtful = ".," if delimiter == ";" else ","

    @staticmethod
    def _shows_mark(text: str) -> bool:
        """Whether the last point or comma in a numeral cannot be a separator of thousands."""
        found = [c for c in text if c in ".,"]
        if len(set(found)) != 1:
            return bool(found)
        return not _GROUPED["," if found[0] == "." else "."].fullmatch(text)

    def parse(self, text: str, line: Line) -> Rational:
        if text.startswith("(") and text.endswith(")"):
            text = "-" + text[1:-1]
        found = [c for c in text if c in ".,"]
        mark = self._mark
        if mark is None and found:
            if self._mixed and "," in found:
                raise line.error("the file mixes decimal points and decimal commas")
            if not self._mixed and len(found) == 1 and found[0] in self._doubtful:
                cause = f"{abridge(text)} may be a decimal or a number of thousands"
                raise line.error(
                    f"{cause}; save the values without separators, or with more digits"
                )
            mark = "," if found.count(".") > 1 else "."
        if _GROUPED[mark := mark or "."].fullmatch(text):
            text = "".join(c for c in text if c.isdigit() or c in "-" + mark)
        return line.parse(text.replace(",", ".") if mark == "," else text)
