"""Reading a `.dec` file, the format in which GCG and others name the rows of each block.

    NBLOCKS 2
    BLOCK 1  wood_north labour_north
    BLOCK 2  wood_south labour_south
    MASTERCONSS  market

Any white space separates words, and a backslash starts a comment. Rows in no block are linking.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import count

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import abridge
from certificates.readers.source import Source
from certificates.text import Path, file_name, read_text, split_lines

from ..solving.entry import Builder, as_problem
from .structure import structure_of

SPARE_WORDS = 100_000

_NUMBERED = ("PRESOLVED", "NBLOCKS", "CONSDEFAULTMASTER", "BLOCK", "BLOCKCONSS", "BLOCKVARS")
_PLAIN = ("MASTERCONSS", "MASTERCONS", "MASTERVARS", "MASTERVAR", "LINKINGVARS", "LINKINGVAR")
_ROW_SECTIONS = ("BLOCK", "BLOCKCONSS", "MASTERCONSS", "MASTERCONS")
_WORD = re.compile(r"\S+")


def read_dec(path: Path, problem: Problem | Builder) -> list[list[str]]:
    """The names of the rows of each block, once they are seen to fit the problem."""
    source, problem = Source(read_text(path), file_name(path)), as_problem(problem)
    blocks = _Reader(source, problem).read()
    try:
        structure_of(problem, blocks=blocks)
    except InputError as error:
        raise InputError(error.cause, source.file) from None
    for warning in source.warnings():
        warnings.warn(warning, stacklevel=2)
    return blocks


class _Reader:
    def __init__(self, source: Source, problem: Problem) -> None:
        self._source, self._problem = source, problem
        self._words = self._each_word()
        self._section = ""
        self._blocks: dict[int, list[str]] = {}
        self._rows: list[str] = []  # of the present section
        self._listed: set[str] = set()
        self._declared: tuple[int, int | None] | None = None

    def _each_word(self) -> Iterator[str]:
        """A file that fits the model has a few words and lines for each row and column."""
        most = SPARE_WORDS + 10 * (len(self._problem.rows) + len(self._problem.columns))
        too_long = f"it is too long for this model: the limit is {most:,} words or lines"
        if self._source.text.count("\n") > most:
            raise self._source.error(too_long)
        words = count(1)
        for number, line in enumerate(split_lines(self._source.text), start=1):
            self._source.line = number
            for match in _WORD.finditer(line.partition("\\")[0]):
                if next(words) > most:
                    raise self._source.error(too_long)
                yield match[0]

    def read(self) -> list[list[str]]:
        """The blocks, in the order of their numbers."""
        titled = False
        for word in self._words:
            is_row = self._section in _ROW_SECTIONS and word in self._problem.row_index
            if word.upper() in _NUMBERED + _PLAIN and not is_row:
                self._open(word.upper())
            elif self._section:
                self._name(word)
            elif not titled:
                titled = True
                self._source.warn("text above the first keyword is passed over")
        self._source.line = None
        if not self._blocks:
            raise self._source.error("it names no block; expected 'BLOCK 1' and the names of rows")
        if self._declared is not None and self._declared[0] != len(self._blocks):
            declared, self._source.line = self._declared
            raise self._source.error(f"NBLOCKS is {declared}, but {len(self._blocks)} are listed")
        if unlisted := len(self._problem.rows) - len(self._listed):
            self._source.warn("rows that it does not list are linking ones: {:,}", unlisted)
        return [rows for _, rows in sorted(self._blocks.items())]

    def _open(self, keyword: str) -> None:
        self._section, self._rows = keyword, []
        number = self._number(keyword) if keyword in _NUMBERED else 0
        if keyword == "PRESOLVED" and number:
            raise self._source.error("it describes a presolved model, which is not the one given")
        if keyword == "NBLOCKS":
            self._declared = number, self._source.line
        if keyword in ("BLOCK", "BLOCKCONSS"):
            self._rows = self._blocks.setdefault(number, [])

    def _number(self, keyword: str) -> int:
        word, most = next(self._words, ""), max(1, len(self._problem.rows))
        if not (word.isascii() and word.isdigit() and len(word) < 20 and int(word) <= most):
            raise self._source.error(
                f"{keyword} needs a whole number, no greater than the model's count of rows"
            )
        return int(word)

    def _name(self, name: str) -> None:
        if self._section.startswith("LINKINGVAR"):
            raise self._source.unsupported("linking variables")
        if self._section in ("BLOCKVARS", "MASTERVARS", "MASTERVAR"):  # the rows imply their places
            if name not in self._problem.column_index:
                raise self._source.error(f"the model has no column named {abridge(name)}")
            return
        if self._section not in _ROW_SECTIONS:
            raise self._source.error(f"expected a keyword such as BLOCK, not {abridge(name)}")
        if name not in self._problem.row_index:
            alike = get_close_matches(name[:100].lower(), list(self._problem.row_index)[:5000], 1)
            hint = f"; is it {alike[0]}?" if alike else ""
            raise self._source.error(f"the model has no row named {abridge(name)}{hint}")
        if name in self._listed:
            raise self._source.error(f"row {name} is listed twice")
        self._listed.add(name)
        self._rows.append(name)
