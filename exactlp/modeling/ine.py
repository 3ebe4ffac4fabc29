"""The H-representation files of cdd and lrs.

    linearity 1 2           optional: how many rows are equations, and which
    begin
    m d+1 rational          or integer, or real
    b  a1 ... ad            m times, each meaning b + a·x ≥ 0
    end
    maximize c0 c1 ... cd   optional, or minimize

The columns are free, and named x1, x2, …; the rows are r1, r2, …. Other lines before `begin` are
comments. Options that would change the polyhedron are followed or refused, and never ignored.
"""

from __future__ import annotations

from collections.abc import Iterator

from certificates.problem import Column, Problem, Row
from certificates.rationals import ZERO, Rational, abridge
from certificates.readers.numerals import Numerals
from certificates.readers.source import Source
from certificates.text import Path, file_name, read_text, split_lines

MOST_COLUMNS = 100_000

_EQUATIONS = ("linearity", "equality", "partial_enum")
_SENSES = {"maximize": True, "maximise": True, "minimize": False, "minimise": False}
_REFUSED = ("v-representation", "hull", "project", "eliminate", "extract", "strict_inequality")


def read_ine(path: Path) -> Problem:
    """Read a cdd or lrs `.ine` file. Raises `InputError`."""
    return _Reader(Source(read_text(path), file_name(path))).read()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source, self._numerals = source, Numerals(source)
        self._lines = self._worded_lines()
        #: The words of the current line that are still to be read, last first.
        self._words: list[str] = []
        self._equations: dict[int, int | None] = {}
        self._nonnegative = False

    def _worded_lines(self) -> Iterator[list[str]]:
        for number, line in enumerate(split_lines(self._source.text), start=1):
            self._source.line, words = number, line.split()
            if words and (words[0] == "*****" or words[0][0] not in "*#%"):
                yield words[::-1]

    def _peek(self) -> str:
        """The next word in lower case, on whichever line; empty at the end of the file."""
        self._words = self._words or next(self._lines, [])
        return self._words[-1].lower() if self._words else ""

    def _take(self, what: str) -> str:
        if self._peek() in ("", "end"):
            raise self._source.error(f"expected {what}, but the data end here")
        return self._words.pop()

    def _number(self) -> Rational:
        return self._numerals[self._take("a number")]

    def _count(self, what: str) -> int:
        word = self._take(what)
        if not (word.isascii() and word.isdigit() and len(word) < 10):
            raise self._source.error(f"expected {what}, not {abridge(word)!r}")
        return int(word)

    def read(self) -> Problem:
        while (word := self._peek()) != "begin":
            if not word:
                raise self._source.error("there is no line with the word begin")
            self._option()
        self._words.pop()
        width, numbers = self._matrix()
        maximize, objective = False, [ZERO] * (width + 1)
        while word := self._peek():
            if word == "begin":
                raise self._source.error("a second matrix is not supported")
            if word not in _SENSES:
                self._option()
                continue
            self._words.pop()
            if self._peek()[:1] in tuple("0123456789+-.−"):
                maximize, objective = _SENSES[word], [self._number() for _ in objective]
                if self._words:
                    raise self._source.error("the objective has more numbers than a row")
        for i, line in self._equations.items():
            if not 1 <= i <= len(numbers):
                self._source.line = line
                raise self._source.error(f"there is no row {i} to be an equation")
        lower = ZERO if self._nonnegative else None
        return Problem(
            [Column(f"x{j}", cost, lower) for j, cost in enumerate(objective[1:], start=1)],
            [
                Row.of(f"r{i}", dict(enumerate(a)), -b, -b if i in self._equations else None)
                for i, (b, *a) in enumerate(numbers, start=1)
            ],
            maximize=maximize,
            constant=objective[0],
        )

    def _option(self) -> None:
        """Read an option outside the matrix, or pass over a line that starts with none."""
        word = self._words.pop().lower()
        if word in _REFUSED:
            raise self._source.error(
                f"{word} is not supported; give the inequalities of a polyhedron"
            )
        if word in _SENSES:
            raise self._source.error("the objective belongs after the word end")
        if word in _EQUATIONS:
            for _ in range(self._count("the number of equations")):
                row = self._count("the number of a row")
                self._equations[row] = self._source.line
            if self._words and self._words[-1].isdigit():
                raise self._source.error("more rows are listed than the count says")
        if word == "nonnegative" and self._words and self._words[-1][0] not in "*#%":
            raise self._source.error("is this the option nonnegative, or a title? Start one with *")
        self._nonnegative |= word == "nonnegative"
        if word not in ("h-representation", *_EQUATIONS):  # another option may follow those
            self._words = []

    def _matrix(self) -> tuple[int, list[list[Rational]]]:
        """The number of columns, and the rows. lrs writes `*****` for a count that it lacks."""
        height = None
        if self._peek() == "*****":
            self._words.pop()
        else:
            height = self._count("the number of rows")
        length = self._count("the number of columns plus one")
        if not 1 <= length <= MOST_COLUMNS:
            raise self._source.error(f"a row must have from 1 to {MOST_COLUMNS:,} numbers")
        if self._take("a number type").lower() not in ("integer", "rational", "real"):
            raise self._source.error("the number type must be integer, rational or real")
        rows: list[list[Rational]] = []
        while self._peek() != "end" if height is None else len(rows) < height:
            rows.append([self._number() for _ in range(length)])
        if self._peek() != "end":
            raise self._source.error(f"expected the word end after {len(rows):,} rows")
        self._words.pop()
        return length - 1, rows
