"""Separation with no floating point, for tiny models and `--pure`: GMI cuts alone.

The combinations to cut from are the tableau's rows of fractional columns, and single tight rows
divided by one of their coefficients.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

from certificates.integer.constraints import AT_LEAST, AT_MOST, Number
from certificates.rationals import Rational

from ....core.limits import Limit
from ..domain import Terms
from ..program import Multipliers, Program
from ..proof_dag import Inequality
from ..relaxation import Estimate, Relaxation
from .gomory import gomory_cut

#: A round reads about this many entries of the matrix to find its candidates.
_ROUND_WORK = 400_000
_MOST_PER_ROUND = 60
_DIVISORS = 4


class ExactSeparator:
    """Keeps the most efficacious cuts for their size, no two nearly parallel."""

    def __init__(self, program: Program, relaxation: Relaxation, limit: Limit) -> None:
        self._program, self._relaxation, self._limit = program, relaxation, limit

    def retire(self, cut: Inequality) -> None:
        """There is no pool."""

    def restrict(self, cut: Inequality) -> None:
        """Take a cut with at most one term as a bound."""
        for bound in self._program.as_bound(cut):
            self._program.restrict(bound)

    def separate(self, estimate: Estimate, room: int) -> list[Inequality]:
        """Cuts that the estimate's point violates, with so many nonzeros at most."""
        program, point, scores = self._program, estimate.point or [], {}
        most = min(2 * _MOST_PER_ROUND, 2 + _ROUND_WORK // (1 + program.nonzeros))
        central = sorted(estimate.fractional, key=lambda j: abs(2 * (point[j] % 1) - 1))[:most]
        for rows in chain(self._relaxation.tableau(central), _single_rows(program, estimate)):
            self._limit.check()
            if cut := gomory_cut(program, rows, partial(_nearer, program, point)):
                violation = cut.rhs - sum(a * point[j] for j, a in cut.terms.items())
                length = _dot(cut.terms, cut.terms)
                if violation > 0 and violation * violation * 10**10 > length:
                    scores[cut] = Rational(violation**2) / (length or 1) / (10 + len(cut.terms))
        chosen: list[Inequality] = []
        for cut in sorted(scores, key=scores.__getitem__, reverse=True):
            fits = len(cut.terms) <= room and len(chosen) < _MOST_PER_ROUND
            if fits and not any(_parallel(cut.terms, other.terms) for other in chosen):
                chosen.append(cut)
                room -= len(cut.terms)
        return chosen


def _nearer(program: Program, point: Sequence[Number], v: int) -> int:
    lower, upper = program.lower[v], program.upper[v]
    is_upper = upper is not None and (lower is None or 2 * point[v] > lower + upper)
    return AT_MOST if is_upper else AT_LEAST


def _single_rows(program: Program, estimate: Estimate) -> Iterator[Multipliers]:
    point, fractional = estimate.point or [], set(estimate.fractional)
    for v in range(program.width, program.first_cut):
        sizes = {abs(a) for j, a in program.terms_of(v).items() if j in fractional}
        slack = min((abs(point[v] - side.rhs) for side in program.sides(v)), default=None)
        for divisor in sorted(sizes, reverse=True)[:_DIVISORS]:
            if slack is not None and slack < divisor and (divisor > 1 or not program.integer[v]):
                yield Multipliers({v - program.width: 1}, divisor)


def _parallel(first: Terms, second: Terms) -> bool:
    product = _dot(first, second)
    return product > 0 and 100 * product**2 > 95 * _dot(first, first) * _dot(second, second)


def _dot(first: Terms, second: Terms) -> int:
    return sum([a * second[j] for j, a in first.items() if j in second])
