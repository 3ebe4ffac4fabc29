"""Rounds of cutting planes at the root.

Each round solves the LP, removes the cuts that have been slack for a while, and adds new ones.
Every node pays for the cuts that stay, so their size is limited.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from ..program import Program
from ..proof_dag import Inequality
from ..relaxation import Estimate, Real, Relaxation

_ROUNDS = 30
#: So many rounds in a row that each close under one part in `_SLOW` of the gap end the loop.
_STALLED, _SLOW = 3, 50
#: Cuts have paid if they close one part in so many of the gap.
_FAIR_GAIN = 5
#: A cut leaves the LP after being slack in so many rounds.
_AGE = 2
#: The cuts may have so many nonzeros, and so many more for each of the model's.
_ROOM, _ROOM_A_NONZERO = 3000, 1


class Separator(Protocol):
    """Finds cuts."""

    def separate(self, estimate: Estimate, room: int) -> list[Inequality]:
        """Cuts that the estimate's point violates, with so many nonzeros at most."""

    def retire(self, cut: Inequality) -> None:
        """Learn of a cut that leaves the LP."""

    def restrict(self, cut: Inequality) -> None:
        """Take a cut with at most one term as a bound."""


class CutLoop:
    """The rounds on one relaxation. A higher `effort` allows more and slower ones."""

    def __init__(
        self, program: Program, relaxation: Relaxation, separator: Separator, effort: int = 1
    ) -> None:
        self._program, self._relaxation, self._separator = program, relaxation, separator
        self._effort, self._first = effort, program.first_cut - program.width
        self._room = (_ROOM + _ROOM_A_NONZERO * sum(map(len, program.rows[: self._first]))) * effort
        self._values: list[Real] = []

    def run(self, done: Callable[[Estimate], bool]) -> Estimate | None:
        """Add cuts until `done` or until the bound stalls; return the last estimate.

        It may be called again, once a better incumbent has narrowed the gap. Raises `Closed`.
        """
        program, relaxation = self._program, self._relaxation
        ages = [0] * (len(program.rows) - self._first)
        del self._values[-1:]
        while True:
            estimate = relaxation.solve(None)
            if estimate is None or estimate.point is None or done(estimate):
                return estimate
            self._values.append(estimate.value)
            slack = relaxation.basic_variables()
            ages = [age + 1 if v in slack else 0 for v, age in enumerate(ages, program.first_cut)]
            cuts = []
            if estimate.fractional and not self._is_stalled():
                rows = zip(program.rows[self._first :], ages, strict=True)
                room = self._room - sum(len(terms) for terms, age in rows if not age)
                cuts = self._separator.separate(estimate, room)
            ages = self._drop(ages, _AGE if cuts else 1)
            for cut in cuts:
                if len(cut.terms) > 1:
                    program.set_row(program.add_row({}), [cut])
                    ages.append(0)
                else:
                    self._separator.restrict(cut)
            relaxation.add_rows()
            if not cuts:
                return relaxation.solve(None)

    def is_idle(self) -> bool:
        """Whether there are cuts and an objective, and yet the bound has not moved."""
        program, values = self._program, self._values
        if not values or not program.objective.terms or len(program.rows) == self._first:
            return False
        return bool(10**9 * (values[-1] - values[0]) < 1 + abs(values[0]))

    def has_paid(self) -> bool:
        """Whether the cuts have raised the bound, by a fair part of the gap if that is known."""
        if not (values := self._values):
            return False
        cutoff = self._program.cutoff
        gap = 0 if cutoff is None else self._relaxation.number(cutoff.rhs) - values[0]
        return bool(_FAIR_GAIN * (values[-1] - values[0]) > gap + (1 + abs(values[0])) / 10**6)

    def _drop(self, ages: list[int], oldest: int) -> list[int]:
        """Move the cuts of this age to the pool, and return the ages of the others."""
        program = self._program
        gone = [v for v, age in enumerate(ages, program.first_cut) if age >= oldest]
        for v in gone:
            self._separator.retire(program.sides(v)[0])
        program.drop_rows(gone)
        self._relaxation.drop_rows(gone)
        return [age for age in ages if age < oldest]

    def _is_stalled(self) -> bool:
        """Without an incumbent, the gap is taken to be half of what has been gained."""
        values, cutoff, window = self._values, self._program.cutoff, _STALLED * self._effort
        if len(values) > _ROUNDS * self._effort or len(values) <= window:
            return len(values) > _ROUNDS * self._effort
        gap = (values[-1] - values[0]) / 2
        if cutoff is not None:
            gap = self._relaxation.number(cutoff.rhs) - values[-1]
        gain = values[-1] - values[-1 - window] - (1 + abs(values[-1])) / 10**9
        return bool(_SLOW * gain <= _STALLED * gap)
