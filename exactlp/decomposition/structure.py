"""The block structure of a problem: without its linking rows, it falls apart into blocks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import abridge


class Block(NamedTuple):
    """Rows, and the columns that occur in them, by position."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]


@dataclass(frozen=True)
class Structure:
    """No two blocks share a column."""

    problem: Problem
    linking: tuple[int, ...]
    blocks: tuple[Block, ...]
    #: The columns that occur in no block's rows.
    loose: tuple[int, ...]


def structure_of(
    problem: Problem,
    linking: Iterable[object] | None = None,
    blocks: Iterable[Iterable[object]] | None = None,
) -> Structure:
    """From the linking rows, the finest blocks; or from the blocks' rows, the linking ones."""
    if linking is not None and blocks is None:
        groups = _components(problem, set(row_positions(problem, linking)))
    elif blocks is not None and linking is None:
        groups = [row_positions(problem, rows) for rows in blocks]
    else:
        raise InputError("give either the linking rows or the blocks")
    row_home: dict[int, int] = {}
    column_home: dict[int, int] = {}
    found = []
    for number, rows in enumerate(groups, start=1):
        columns = sorted({j for i in rows for j in problem.rows[i].indices})
        for kind, items, positions, home in (
            ("row", problem.rows, rows, row_home),
            ("column", problem.columns, columns, column_home),
        ):
            for k in positions:
                if home.setdefault(k, number) != number:
                    raise InputError(
                        f"{kind} {items[k].name} is in the blocks {home[k]} and {number}; "
                        "merge them, or make the rows that join them linking ones"
                    )
        found.append(Block(tuple(rows), tuple(columns)))
    return Structure(
        problem,
        tuple(i for i in range(len(problem.rows)) if i not in row_home),
        tuple(block for block in found if block.rows),
        tuple(j for j in range(len(problem.columns)) if j not in column_home),
    )


def row_position(problem: Problem, row: object) -> int:
    """The position of a row that is given by its name, or as a model's constraint."""
    name = getattr(row, "name", row)
    if not isinstance(name, str) or name not in problem.row_index:
        raise InputError(f"the model has no row named {abridge(str(name))}")
    return problem.row_index[name]


def row_positions(problem: Problem, rows: Iterable[object]) -> list[int]:
    """The positions of several rows, in the model's order. One name may stand alone."""
    return sorted(
        {row_position(problem, row) for row in ([rows] if isinstance(rows, str) else rows)}
    )


def _components(problem: Problem, linking: set[int]) -> list[Sequence[int]]:
    """The other rows, in groups that are joined by their columns."""
    rows_of: dict[int, list[int]] = {}
    others = [i for i in range(len(problem.rows)) if i not in linking]
    for i in others:
        for j in problem.rows[i].indices:
            rows_of.setdefault(j, []).append(i)
    groups: list[Sequence[int]] = []
    seen: set[int] = set()
    for first in others:
        if first not in seen:
            seen.add(first)
            group = [first]
            for i in group:
                for j in problem.rows[i].indices:
                    joined = [k for k in rows_of.pop(j, ()) if k not in seen]
                    seen.update(joined)
                    group += joined
            groups.append(sorted(group))
    return groups
