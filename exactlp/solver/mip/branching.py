"""Reliability branching: choose the variable by pseudo-costs, initialised by strong branching.

A variable's pseudo-cost, down or up, is the mean rise of the bound for each unit by which a
branching moved it. Until it has been seen often enough, it is measured by trying the two branches.
The choice is the variable with the largest product of expected rises.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from certificates.integer.constraints import AT_LEAST, AT_MOST, Number

from .relaxation import Real, Relaxation

#: A pseudo-cost is trusted after so many observations.
_RELIABLE = 3
#: Strong branching at a node ends after so many candidates in a row have found nothing better.
_LOOKAHEAD = 6


class Rules(NamedTuple):
    """What a search may branch on besides columns, which are variables of rows without sides."""

    #: Groups of variables that go before all others, and variables that compete with the columns.
    priorities: Sequence[Sequence[int]] = ()
    rivals: Sequence[int] = ()
    #: In a fair search, every open node is reached in the end, even in an infinite tree.
    is_fair: bool = False


class PseudoCosts:
    """The observed gains of branching. The key `None` stands for all variables together."""

    def __init__(self) -> None:
        #: By sense and variable: the mean rise for a unit, and the number of observations.
        self._means: dict[int, dict[int | None, Real]] = {AT_MOST: {}, AT_LEAST: {}}
        self._counts: dict[int, Counter[int | None]] = {AT_MOST: Counter(), AT_LEAST: Counter()}

    def record(self, variable: int, sense: int, rise: Real, distance: Real) -> None:
        """Note that moving a variable by `distance` raised the bound by `rise`."""
        means, counts, gain = self._means[sense], self._counts[sense], max(rise, 0) / distance
        for key in variable, None:
            counts[key] += 1
            mean = means.get(key, 0)
            means[key] = mean + (gain - mean) / counts[key]

    def absorb(self, other: PseudoCosts) -> None:
        """Take over the pseudo-costs that a copy has observed more often."""
        for sense, counts in other._counts.items():
            for key, count in counts.items():
                if count > self._counts[sense][key]:
                    self._counts[sense][key] = count
                    self._means[sense][key] = other._means[sense][key]

    def choose(
        self,
        relaxation: Relaxation,
        candidates: Mapping[int, Real],
        value: Real,
        cutoff: Number | None,
    ) -> tuple[int, int]:
        """Choose the branching variable, and the sense of the child with the better bound."""
        down, up = self._means[AT_MOST], self._means[AT_LEAST]
        usual_down, usual_up = down.get(None, 0), up.get(None, 0)
        tiny = relaxation.number(1) / 10**6 * (usual_up or 1)
        rises = {
            v: [down.get(v, usual_down) * (x % 1) + tiny, up.get(v, usual_up) * (-x % 1) + tiny]
            for v, x in candidates.items()
        }
        scores = {v: below * above for v, (below, above) in rises.items()}
        ranked = sorted(scores, key=scores.__getitem__, reverse=True)
        best, fruitless, basis = ranked[0], 0, None
        for v in ranked if len(ranked) > 1 else ():
            if min(self._counts[AT_MOST][v], self._counts[AT_LEAST][v]) < _RELIABLE:
                basis = basis or relaxation.save()
                for k, sense in enumerate((AT_MOST, AT_LEAST)):
                    probed = relaxation.probe(v, sense, branch_bound(candidates[v], sense), cutoff)
                    relaxation.restore(basis)
                    if probed is None:  # one child closes at once, which no other choice can beat
                        if cutoff is not None:
                            self.record(v, sense, relaxation.number(cutoff) - value, 1)
                        return v, -sense
                    rises[v][k] = max(probed - value, 0) + tiny
                    self.record(v, sense, probed - value, distance(candidates[v], sense))
                scores[v] = rises[v][0] * rises[v][1]
            if scores[v] > scores[best]:
                best, fruitless = v, 0
            elif (fruitless := fruitless + 1) > _LOOKAHEAD:
                break
        return best, AT_LEAST if rises[best][1] <= rises[best][0] else AT_MOST


def branch_bound(value: Real, sense: int) -> int:
    """The bound of the down branch (≤) or the up branch (≥) at a fractional value."""
    return int(value // 1) + (sense == AT_LEAST)


def distance(value: Real, sense: int) -> Real:
    """How far that branch moves the value."""
    return abs(value - branch_bound(value, sense))
