"""The ratio tests of sensitivity analysis, along one line of the tableau or along all of them.

Every variable has *room* to fall and to rise: a basic one in its value, until it meets a bound, and
a nonbasic one in its reduced cost, until the sign is wrong. With T = B⁻¹·[A  −I],

    raising the cost of a basic p by t   lowers each reduced cost d_j by t·T_pj,
    raising a nonbasic j by t            lowers each basic value v_p by t·T_pj.

So the *reach* of either is the same test, on a row of T or on a column: the least room over rate.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from certificates.rationals import ZERO, Integer, Rational

from ..linalg.vectors import Number, Scaled
from ..simplex.evaluation import BasicSolution
from .inverse import InverseRow, inverse_rows

#: How far something may fall, and how far it may rise. `None` is without limit.
Room = tuple[Rational | None, Rational | None]
DOWN, UP = 0, 1


class Block(NamedTuple):
    """How far a change can go, and the variable whose room is used up there."""

    distance: Rational
    variable: int


#: What stops a change downward, and what stops it upward.
Reach = list[Block | None]


def rooms_of(solution: BasicSolution) -> list[Room]:
    """The room of every variable at an optimal basis."""
    form, basic = solution.form, set(solution.basis.basic)
    rooms: list[Room] = []
    for j, (lower, upper) in enumerate(zip(form.lower, form.upper, strict=True)):
        if j in form.fixed:
            rooms.append((ZERO, ZERO) if j in basic else (None, None))
            continue
        value = solution.point.value(j)
        if j in basic:
            below = None if lower is None else value - lower
            rooms.append((below, None if upper is None else upper - value))
        else:
            cost = solution.reduced_costs.value(j)
            rooms.append((None if value == upper else cost, None if value == lower else -cost))
    return rooms


def tighten(reach: Reach, way: int, block: Block) -> bool:
    """Record a block, and say so, if it comes before the one that is known."""
    known = reach[way]
    if known is None or block.distance < known.distance:
        reach[way] = block
        return True
    return False


def _blocks(room: Room, k: int, fall: Number, scale: Integer, way: int) -> Block | None:
    """Where k stops a change, if it falls by fall / scale for each unit upward."""
    space = room[DOWN if (fall > 0) == (way == UP) else UP]
    return None if space is None or not fall else Block(space and abs(space * scale / fall), k)


def reach_along(rooms: list[Room], falls: Scaled, among: Iterable[int]) -> Reach:
    """The ratio test in both ways, among some variables that fall at the given rates."""
    reach: Reach = [None, None]
    for k in among:
        for way in (DOWN, UP):
            if block := _blocks(rooms[k], k, falls.entries[k], falls.denominator, way):
                tighten(reach, way, block)
    return reach


def all_reaches(
    solution: BasicSolution, rooms: list[Room], on_row: Callable[[int], object]
) -> list[Reach]:
    """The reach of every variable. Only the entries of T that may decide one are computed."""
    from .screening import Screen

    form = solution.form
    screen = Screen(form.matrix, solution.basis.basic, rooms)
    reaches: list[Reach] = [[None, None] for _ in rooms]
    for done, (p, row) in enumerate(inverse_rows(solution)):
        on_row(done)
        entries = _TableauRow(row, form.matrix.columns)
        screen.look_at(row)
        for way in (DOWN, UP):
            for j in screen.may_stop_row(way) if p < form.matrix.width else ():
                if block := _blocks(rooms[j], j, entries[j], row.denominator, way):
                    tighten(reaches[p], way, block)
                    if not block.distance:
                        break
            for j in screen.may_be_stopped(p, way):
                block = _blocks(rooms[p], p, entries[j], row.denominator, way)
                if block and tighten(reaches[j], way, block):
                    screen.stopped(j, way, block.distance)
    return reaches


class _TableauRow(dict[int, Number]):
    """A row of T, over the denominator of that row of B⁻¹. An entry is computed when asked for."""

    def __init__(self, row: InverseRow, columns: list[dict[int, Rational]]) -> None:
        self._row: Mapping[int, Integer] = row.entries
        self._columns = columns

    def __missing__(self, j: int) -> Number:
        row = self._row
        self[j] = sum([a * row[i] for i, a in self._columns[j].items() if i in row])
        return self[j]
