"""Reading a student's work into entries, without judging it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from certificates.errors import InputError
from certificates.rationals import abridge, to_fraction
from certificates.text import clean

from ..modeling.textbook.statements import Statement, lines_of
from ..modeling.textbook.sums import NAME, Sum, parse_sum
from ..modeling.textbook.typography import normalized
from .big_m import Cost, cost
from .methods import METHODS

MAX_SIZE = 2**24  # characters
MAX_LINES = 200_000

_KEYWORD = re.compile(r"([A-Za-z]+)(?:\s*[:;,]\s*|\s+|(?=\()|\.?$)(.*)")
_VECTORS = {
    **dict.fromkeys(("point", "solution", "primal"), "point"),
    **dict.fromkeys(("duals", "dual", "prices"), "duals"),
    "farkas": "farkas",
    "ray": "ray",
}
_TITLE_LINES = 10
_STATUSES = ("optimal", "infeasible", "unbounded")
_VALUE_HEADINGS = ("value", "rhs", "solution", "b")
_BASIS_HEADINGS = ("basis", "basic", "bv")
_RULE = re.compile(r'[-─═━┼+=_|│:;,"\s]+|sep=.?|```\w*')
_COMMA_IN_A_NUMBER = re.compile(r"(?<![\w.,{/])([0-9]+),([0-9]++)(?!/)")
_NOT_WORK = (
    "this is no part of a tableau or dictionary, and does not start with a keyword such as pivot, "
    "tableau, point or duals; a comment starts with #"
)
_PIVOT = re.compile(
    r"(\S+?)\s*/\s*(\S+)|(\S+) (?:enters|in),? (?:and )?(\S+) (?:leaves|out)\.?|(\S+) (\S+)"
)


@dataclass(frozen=True)
class Setting:
    """`method`, `slacks`, `artificials`, `basis` or `phase`, with its words."""

    place: Statement
    keyword: str
    words: list[str]


@dataclass(frozen=True)
class Goal:
    """A temporary objective."""

    place: Statement
    maximize: bool
    name: str
    terms: dict[str, Cost]


@dataclass(frozen=True)
class WrittenPivot:
    """A pivot by name."""

    place: Statement
    entering: str
    leaving: str


@dataclass(frozen=True)
class WrittenRow:
    """A row's numbers as they were written, by variable. The key `""` holds its value."""

    place: Statement
    label: str
    numbers: dict[str, Cost]


@dataclass(frozen=True)
class WrittenSheet:
    """A tableau or a dictionary."""

    place: Statement
    layout: str
    header: list[str] = field(default_factory=list)
    rows: list[WrittenRow] = field(default_factory=list)


@dataclass(frozen=True)
class Claim:
    """A status, the `objective`, or a vector whose entries have names, or `None` for names."""

    place: Statement
    kind: str
    values: list[tuple[str | None, Fraction]] = field(default_factory=list)


Entry = Setting | Goal | WrittenPivot | WrittenSheet | Claim


def parse_work(text: str, file: str | None = None, *, symbol: str | None = "M") -> list[Entry]:
    """The entries of a piece of work. `symbol` is the name of the big M."""
    too_long = f"work is limited to {MAX_SIZE:,} characters and {MAX_LINES:,} lines"
    if len(text) > MAX_SIZE:
        raise InputError(too_long, file)
    entries: list[Entry] = []
    titles: list[Statement] = []
    for count, place in enumerate(lines_of(clean(text), file), start=1):
        if count > MAX_LINES:
            raise InputError(too_long, file)
        line = _without_padding(place.text)
        if line and not _RULE.fullmatch(line):
            with place.blamed():
                entries += _read(line, place, entries[-1] if entries else None, symbol)
            titles += [] if entries else [place]
    for title in titles:
        if not entries:
            raise title.error(_NOT_WORK)
        title.warn("this text before the work is taken as a title")
    entries = [entry for written in entries for entry in _settled(written)]
    if all(isinstance(entry, Setting | Goal) for entry in entries):
        raise InputError("there is no work in it", file)
    return entries


def _without_padding(line: str) -> str:
    """A line without its comment, and without the empty cells and quotes of a spreadsheet."""
    line = re.sub(r'(?:^"?|\s)#.*', "", line)
    line = re.sub(r'"([^"]*)"', lambda cell: cell[0 if "," in cell[1] else 1], line).strip(",; ")
    return line[1:-1] if re.fullmatch(r'"[^"]*"', line) else line


def _cells(line: str) -> list[str]:
    """A comma separates cells, unless something else does and it is a number's only comma."""
    pieces = re.findall(r'"[^"]*"|[^\s|│;"]+', line)
    cells: list[str] = []
    for piece in (piece.strip('" ') for piece in pieces):
        is_number = len(pieces) > 1 and piece.count(",") == 1 and _COMMA_IN_A_NUMBER.search(piece)
        cells += [piece] if is_number else filter(None, piece.split(","))
    return cells


def _read(line: str, place: Statement, last: Entry | None, symbol: str | None) -> list[Entry]:
    """The entries that a line starts. A row is added to the sheet before it, a title to none."""
    sheet = last if isinstance(last, WrittenSheet) else None
    cells = _cells(line)
    named = [cell.lower() for cell in cells if cell.lower() != "ratio"]
    if sheet and sheet.layout == "tableau" and not sheet.header:
        sheet.header.extend(_header(cells))
        return []
    if len(named) > 2 and named[0] in _BASIS_HEADINGS and named[-1] in _VALUE_HEADINGS[:3]:
        return [WrittenSheet(place, "tableau", _header(cells))]
    if (keyword := _KEYWORD.fullmatch(line)) and not keyword[2].startswith("|"):
        word, rest = keyword[1].lower(), keyword[2]
        is_row = sheet and sheet.layout == "dictionary" and rest.startswith("=")
        if not (is_row and word != "objective") and (found := _keyword(word, rest, place, symbol)):
            return found
    if sheet and sheet.layout == "tableau" and "=" not in line:
        sheet.rows.append(_tableau_row(cells, sheet.header, place, symbol))
        return []
    if line.count("=") > 1 or re.search(r"=\s*\(.*,", line):
        return [
            Claim(place, "duals" if re.match(r"y\*?\s*=\s*\(", line) else "point", _values(line))
        ]
    if last is None and place.line <= _TITLE_LINES and _is_title(line, cells):
        return []
    if "=" not in line:
        raise ValueError(_NOT_WORK)
    label, _, body = line.partition("=")
    row = WrittenRow(place, label.strip(), _by_variable(_sum(body, symbol), symbol))
    if sheet and sheet.layout != "tableau":
        sheet.rows.append(row)
        return []
    return [WrittenSheet(place, "equations", rows=[row])]


def _is_title(line: str, cells: list[str]) -> bool:
    """Words such as `Homework 3, Ann Lee`, with no pivot and no row of numbers among them."""
    numbers = sum(not re.search(r"[^\W\d_]", cell) for cell in cells)
    is_pivot = re.search(r"\b[^\W\d_]\w*+\s*/\s*[^\W\d_]|\benters\b", line)
    return bool(re.fullmatch(r"(?=.*[^\W\d_]{3})[^=|│]*", line)) and numbers <= 2 and not is_pivot


def _keyword(word: str, rest: str, place: Statement, symbol: str | None) -> list[Entry]:
    if word in ("tableau", "dictionary"):
        return [WrittenSheet(place, word)]
    if word in ("pivot", "pivots"):
        moves = re.split(r"[,;\s]+", re.sub(r"\s*/\s*", "/", rest)) if "/" in rest else [rest]
        matches = [_PIVOT.fullmatch(move) for move in moves]
        if not all(matches):
            raise ValueError("write a pivot as entering/leaving, as in `pivot x1/x6`")
        return [WrittenPivot(place, *filter(None, m.groups())) for m in matches if m]
    if word in ("method", "slacks", "artificials", "basis", "phase"):
        words = rest.replace(",", " ").split()
        if word == "method" and rest.lower() not in METHODS:
            raise ValueError(f"the method must be one of {', '.join(METHODS)}")
        return [Setting(place, word, words)]
    if re.fullmatch("(max|min)(imi[sz]e)?", word):
        name, _, body = rest.partition("=")
        return [
            Goal(place, word[:3] == "max", name.strip(), _by_variable(_sum(body, symbol), symbol))
        ]
    if word == "status" or word in _STATUSES:
        status = (rest if word == "status" else word + rest).lower().rstrip(".")
        if status not in _STATUSES:
            raise ValueError(f"a status is one of {', '.join(_STATUSES)}, alone on its line")
        return [Claim(place, status)]
    if word == "objective":
        return [Claim(place, "objective", [(None, _number(rest.rpartition("=")[2]))])]
    return [Claim(place, _VECTORS[word], _values(rest))] if word in _VECTORS else []


def _settled(entry: Entry) -> Iterator[Entry]:
    """Equations with no keyword are a dictionary, unless they only give numbers."""
    if not isinstance(entry, WrittenSheet):
        yield entry
        return
    if not entry.rows:
        raise entry.place.error(f"this {entry.layout} has no rows")
    firsts: dict[str, WrittenRow] = {}
    for row in entry.rows:
        if firsts.setdefault(row.label, row) is not row:
            raise row.place.error(
                f"{row.label} has two rows; start each tableau or dictionary with that word"
            )
    numbers = [(row.label, row.numbers.get("", Fraction(0))) for row in entry.rows]
    if entry.layout != "equations":
        yield entry
    elif any(name for row in entry.rows for name in row.numbers):
        yield WrittenSheet(entry.place, "dictionary", rows=entry.rows)
    else:
        yield Claim(entry.place, "point", [(n, v) for n, v in numbers if isinstance(v, Fraction)])


def _header(cells: list[str]) -> list[str]:
    names = cells[cells[0].lower() in _BASIS_HEADINGS :]
    names = names[:-1] if names and names[-1].lower() == "ratio" else names
    if not names or names[-1].lower() not in _VALUE_HEADINGS:
        raise ValueError("a tableau starts with a header such as `basis x1 x2 s1 s2 rhs`")
    if len(set(names)) < len(names):
        raise ValueError("the header names a column twice")
    return [*names[:-1], ""]


def _tableau_row(
    cells: list[str], header: list[str], place: Statement, symbol: str | None
) -> WrittenRow:
    label, *written = cells
    has_ratios = len(re.split("[|│]", place.text.strip("|│ "))) == 4
    if not len(header) <= len(written) <= len(header) + has_ratios:
        raise ValueError(
            f"this row has {len(written)} numbers after its name, for {len(header)} columns; "
            "write zeros out, and an entry such as 2M-1 without spaces"
        )
    numbers = {name: _entry(cell, symbol) for name, cell in zip(header, written, strict=False)}
    return WrittenRow(place, label, numbers)


@lru_cache(maxsize=1024)  # tableaus repeat few numbers
def _entry(cell: str, symbol: str | None) -> Cost:
    value = _by_variable(_sum(cell.strip("[]*"), symbol), symbol)
    if set(value) != {""}:
        raise ValueError(f"{abridge(cell)} is not a number")
    return value[""]


def _sum(written: str, symbol: str | None) -> Sum:
    return parse_sum(normalized(_COMMA_IN_A_NUMBER.sub(_with_point, written)), symbol=symbol)


def _with_point(number: re.Match[str]) -> str:
    whole, decimals = number.groups()
    if len(decimals) == 3 and len(whole) <= 3 and whole[0] != "0":
        raise ValueError(
            f"{number[0]} may be thousands or a decimal; write {whole}{decimals} or "
            f"{whole}.{decimals}"
        )
    return f"{whole}.{decimals}"


def _by_variable(expression: Sum, symbol: str | None) -> dict[str, Cost]:
    result: dict[str, Cost] = {}
    for names, value in expression.items():
        name = next((name for name in names if name != symbol), "")
        amount = cost(to_fraction(value), Fraction(0)) if symbol in names else to_fraction(value)
        result[name] = result.get(name, Fraction(0)) + amount
    return result


@lru_cache(maxsize=1024)
def _number(written: str) -> Fraction:
    value = _sum(written, None)
    if set(value) != {()}:
        raise ValueError(f"{abridge(written.strip())} is not a number")
    return to_fraction(value[()])


def _items(written: str) -> list[str]:
    """Between semicolons or spaces, a comma is a decimal comma."""
    if ";" in written:
        return written.split(";")
    if re.search(r", | ,", written):
        if doubtful := _COMMA_IN_A_NUMBER.search(written):
            raise ValueError(
                f"{doubtful[0]} may be one number or two; write a point, or a space after the comma"
            )
        return written.split(",")
    return written.split() if " " in written else written.split(",") if written else []


def _values(written: str) -> list[tuple[str | None, Fraction]]:
    """`x1 = 8, x2 = 4`, `8, 4, 0`, `8 4 0` or `x = (8, 4, 0)`."""
    written = re.sub(rf"^(?:{NAME}\*?\s*)?=\s*(?=\(.*,)|\.$", "", written.strip())
    written = re.sub(r"^\((.*)\)$", r"\1", written) if "," in written else written.strip("()")
    if "=" not in written:
        return [(None, _number(item)) for item in _items(written)]
    pairs = [item.partition("=") for item in re.split(r"[,;]\s*(?=[^,;=]+=)", written)]
    return [(name.strip(), _number(value)) for name, _, value in pairs]
