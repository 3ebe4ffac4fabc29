"""Rounds of cutting planes at the root.

Each round solves the LP, removes the cuts that have been slack for a while, and adds new ones. Every
node pays for the cuts that stay, so their size is limited, and all go if they gain nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Protocol

from ..program import Program
from ..proof_dag import Inequality
from ..relaxation import Estimate, Real, Relaxation

_ROUNDS = 100
#: So many rounds in a row that each close under one part in `_SLOW` of the gap end the loop.
_STALLED, _SLOW = 4, 200
#: A cut leaves the LP after being slack in so many rounds.
_AGE = 2
#: The cuts may have so many nonzeros, and so many more for each of the model's.
_ROOM, _ROOM_A_NONZERO = 3000, 2


class Separator(Protocol):
    """Finds cuts."""

    def separate(self, estimate: Estimate, room: int) -> list[Inequality]:
        """Cuts that the estimate's point violates, with so many nonzeros at most."""

    def retire(self, cut: Inequality) -> None:
        """Learn of a cut that leaves the LP."""

    def restrict(self, cut: Inequality) -> None:
        """Take a cut with at most one term as a bound."""


def add_cuts(
    program: Program,
    relaxation: Relaxation,
    separator: Separator,
    done: Callable[[Estimate], bool],
) -> Estimate | None:
    """Add cuts until `done` or until the bound stalls; return the last estimate. Raises `Closed`."""
    first = program.first_cut - program.width
    allowance = _ROOM + _ROOM_A_NONZERO * sum(map(len, program.rows[:first]))
    values: list[Real] = []
    ages = [0] * (len(program.rows) - first)
    while True:
        estimate = relaxation.solve(None)
        if estimate is None or estimate.point is None or done(estimate):
            return estimate
        values.append(estimate.value)
        slack = relaxation.basic_variables()
        ages = [age + 1 if v in slack else 0 for v, age in enumerate(ages, program.first_cut)]
        cuts = []
        if estimate.fractional and len(values) <= _ROUNDS and not _stalled(program, values):
            kept = zip(program.rows[first:], ages, strict=True)
            cuts = separator.separate(estimate, allowance - sum(len(terms) for terms, age in kept if not age))
        oldest = _AGE if cuts else 1
        gone = [v for v, age in enumerate(ages, program.first_cut) if age >= oldest]
        for v in gone:
            separator.retire(program.sides(v)[0])
        ages = [age for age in ages if age < oldest]
        program.drop_rows(gone)
        relaxation.drop_rows(gone)
        for cut in cuts:
            if len(cut.terms) > 1:
                program.set_row(program.add_row({}), [cut])
                ages.append(0)
            else:
                separator.restrict(cut)
        relaxation.add_rows()
        if not cuts:
            return relaxation.solve(None)


def _stalled(program: Program, values: Sequence[Real]) -> bool:
    if len(values) <= _STALLED:
        return False
    gap = values[-1] - values[0]
    if program.cutoff is not None:
        gap = min(gap, type(gap)(program.cutoff.rhs) - values[-1])
    noise = (1 + abs(values[-1])) / 10**9
    return bool(_SLOW * (values[-1] - values[-1 - _STALLED] - noise) <= _STALLED * gap)
