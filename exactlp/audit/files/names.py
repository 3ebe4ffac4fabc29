"""Matching the names in an answer file with those of the model.

Solvers drop or replace the spaces in a name, make up names for rows that have none, add a column
for each ranged row, and drop free rows. All that is undone here. Any other name is an error.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Literal

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import abridge

from ...display import count
from .sheet import Entry, Sheet, T

OTHER_MODEL = "is this the answer to another model?"
RANGE_COLUMNS = (
    "this basis is for another model, or for a copy with a column for each ranged row; "
    "give the solution instead"
)

#: What solvers call an unnamed row, and the number of the first.
_MADE_UP = {"HiGHS_R": 0, "R": 0, "cons": 0, "C": 1, "c": 1}
_NUMBERED = re.compile(r"(\D+)(\d{1,9})")
_RANGE_COLUMN = re.compile(r"(?:MPS_)?Rg(.+)")


class Names:
    """Finds the model's columns, or its rows, by the names that one file gives them."""

    def __init__(
        self, problem: Problem, kind: Literal["column", "row"], sheet: Sheet, file: str
    ) -> None:
        self._problem, self._kind, self._sheet, self._file = problem, kind, sheet, file
        self._index = problem.column_index if kind == "column" else problem.row_index
        #: The names that a complete list holds.
        self.needed = list(self._index)
        if kind == "row":
            self.needed = [r.name for r in problem.rows if (r.lower, r.upper) != (None, None)]

    def bind(self, entries: Sequence[Entry[T]], *, dense: bool) -> dict[str, T]:
        """The entries by the model's names."""
        if dense and (ordered := self._by_position(entries)) is not None:
            return dict(zip(ordered, (entry.value for entry in entries), strict=True))
        found: dict[str, T] = {}
        for entry in entries:
            if entry.name is None:
                sizes = f"{count(len(entries), self._kind)} and the model {len(self._index):,}"
                raise InputError(f"the answer has {sizes}; {OTHER_MODEL}", self._file)
            name = entry.name if entry.name in self._index else self._other_name(entry.name)
            if name is None and self.is_range_column(entry.name):
                continue
            if name is None:
                raise entry.line.error(self._unknown(entry.name))
            if name in found:
                raise entry.line.error(f"{self._kind} {abridge(name)} is given twice")
            found[name] = entry.value
        if dense and (missing := [name for name in self.needed if name not in found]):
            cause = f"the answer lacks {count(len(missing), self._kind)} of the model"
            advice = "it is cut off, or the answer to another model"
            raise InputError(f"{cause}, such as {abridge(missing[0])}: {advice}", self._file)
        return found

    def is_range_column(self, name: str | None) -> bool:
        """Whether this is a column that Gurobi or CPLEX added for a ranged row."""
        match = _RANGE_COLUMN.fullmatch(name or "")
        is_new = self._kind == "column" and name not in self._index
        return is_new and match is not None and match[1] in self._problem.row_index

    def _by_position(self, entries: Sequence[Entry[T]]) -> list[str] | None:
        """The model's names in order, if the file's names leave no doubt that this is right."""
        for names in (list(self._index), self.needed):
            if len(names) == len(entries) and all(
                entry.name in (None, name) or self._is_unnamed(name)
                for entry, name in zip(entries, names, strict=True)
            ):
                by_name = {entry.name for entry in entries} == set(names)
                return None if by_name and entries else names
        return None

    def _is_unnamed(self, name: str) -> bool:
        return self._kind == "row" and name.rstrip("_") == f"r{self._index[name] + 1}"

    def _other_name(self, name: str) -> str | None:
        if alias := self._aliases.get(name.casefold() if self._sheet.typed else name):
            return alias
        match = _NUMBERED.fullmatch(name)
        if self._kind == "row" and match and match[1] in _MADE_UP and not self._sheet.typed:
            position, rows = int(match[2]) - _MADE_UP[match[1]], self._problem.rows
            position -= self._highest_label if match[1] == "c" else 0
            if 0 <= position < len(rows) and self._is_unnamed(rows[position].name):
                return rows[position].name
        return None

    @cached_property
    def _highest_label(self) -> int:
        """CPLEX counts on from the highest label in the model that looks like one of its own."""
        matches = filter(None, map(_NUMBERED.fullmatch, self._index))
        return max((int(match[2]) for match in matches if match[1] == "c"), default=0)

    @cached_property
    def _aliases(self) -> Mapping[str, str]:
        """Other spellings that fit one name only."""
        pairs = {
            (alias.casefold() if self._sheet.typed else alias, name)
            for name in self._index
            for alias in (name, name.replace(" ", ""), name.replace(" ", "_"))
        }
        uses = Counter(alias for alias, _ in pairs)
        return {alias: name for alias, name in pairs if uses[alias] == 1}

    def _unknown(self, name: str) -> str:
        cause = f"the model has no {self._kind} {abridge(name)}"
        longer = [abridge(other) for other in self._index if other.startswith(name)]
        if longer and len(name) >= 8:  # no program clips a name to less
            which = " or ".join(longer[:2]) + (" or others" if len(longer) > 2 else "")
            return f"{cause}; it may be {which}, clipped: write the answer with names in full"
        if self._kind == "column" and name in self._problem.row_index:
            return f"{cause}, but a row of that name; give duals in a second file, with --duals"
        return f"{cause}; {OTHER_MODEL}"
