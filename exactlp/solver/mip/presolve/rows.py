"""Reductions of single rows and of pairs of rows.

Coefficient tightening: measure each column from the bound at which it helps the row least, so that
the row reads Σ a_j·t_j ≥ r with all a_j, t_j ≥ 0. One unit of an integer t_j with a_j > r is more
than enough, so r serves as its coefficient. One split proves that for all such columns together:
either they are all 0, or their sum is at least 1.
"""

from __future__ import annotations

from collections.abc import Mapping

from certificates.integer.constraints import AT_LEAST, AT_MOST, Number

from ....core.limits import Limit
from ....core.timing import tally
from ..domain import Bound, shortened
from ..program import Program
from ..proof_dag import Inequality

#: A coefficient is tightened only if that takes one part in so many off it.
_LEAST_GAIN = 1000


def simplify_rows(program: Program, limit: Limit) -> int:
    """Take out fixed columns, tighten coefficients and drop redundant rows; count the changes."""
    fixed = set(filter(program.is_fixed, range(program.width)))
    gone, changes = [], 0
    for v in program.row_variables():
        if v % 1024 == 0:
            limit.check()
        for side in program.sides(v):
            extreme = program.extreme(side.terms, side.sense)
            if extreme is not None and side.sense * (extreme - side.rhs) >= 0:
                program.drop_side(v, side.sense)
        if (sides := program.sides(v)) and not fixed.isdisjoint(sides[0].terms):
            terms = {j: a for j, a in sides[0].terms.items() if j not in fixed}
            program.set_row(v, [program.derive(terms, side.sense, [(side, 1)]) for side in sides])
            sides = program.sides(v)
        if not sides or len(sides[0].terms) <= 1:
            for bound in [bound for side in sides for bound in program.as_bound(side)]:
                program.restrict(bound)
            gone.append(v)
        elif len(sides) == 1 and (tighter := _tighten_coefficients(program, sides[0])):
            program.set_row(v, [tighter])
            changes += 1
    program.drop_rows(gone)
    tally("coefficient tightening", changes)
    tally("redundant row", len(gone))
    return changes + len(gone)


def _tighten_coefficients(program: Program, side: Inequality) -> Inequality | None:
    terms, sense = side.terms, side.sense
    if (worst := program.extreme(terms, sense)) is None or sense * (side.rhs - worst) <= 0:
        return None
    need = sense * (side.rhs - worst)
    largest = max([abs(a) for j, a in terms.items() if program.integer[j]], default=0)
    if largest * (_LEAST_GAIN - 1) <= need * _LEAST_GAIN:
        return None
    enough = shortened(need, AT_MOST)
    signs = {
        j: sense if a > 0 else -sense
        for j, a in terms.items()
        if abs(a) > enough and program.integer[j]
    }
    tighter: Mapping[int, Number] = {**terms, **{j: sense * s * enough for j, s in signs.items()}}
    none, some = Inequality.disjunction(signs, program.extreme(signs, AT_LEAST) or 0)
    multiples = [(side, 1), (none, -sense * largest)], [(some, sense * enough)]
    return program.by_cases(tighter, sense, (none, some), multiples)


def merge_parallel_rows(program: Program) -> int:
    """Give the sides of rows that are multiples of each other to the first; count the others."""
    first: dict[frozenset[tuple[int, int]], int] = {}
    gone = []
    for v, terms in enumerate(program.rows, program.width):
        sign = 1 if not terms or terms[min(terms)] > 0 else -1
        key = frozenset(terms.items() if sign > 0 else [(j, -a) for j, a in terms.items()])
        if (kept := first.setdefault(key, v)) != v:
            own = program.terms_of(kept)
            turn = 1 if own == terms else -1
            for side in program.sides(v):
                line = Inequality(
                    own, turn * side.sense, turn * side.rhs, "combine", [side], [turn]
                )
                program.restrict(Bound(kept, line))
            gone.append(v)
    program.drop_rows(gone)
    tally("parallel row", len(gone))
    return len(gone)
