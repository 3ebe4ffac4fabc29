"""Keep the cases on which the solver did something new, as the parents of later mutants.

A case's features are its status with each figure that the solver reported, to the nearest power of
two. Cases are looked at in their order, and a mutant's parent lies well behind it. So which parent
it gets depends neither on the number of workers nor on their speed.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping
from random import Random

from .mutations import Parent

#: A case of which the exact solver needs more nodes would have costly mutants.
MOST_NODES = 200


def features_of(status: str, statistics: Mapping[str, int]) -> frozenset[str]:
    return frozenset(f"{status} {name} {count.bit_length()}" for name, count in statistics.items())


def horizon(index: int) -> int:
    """A mutant's parent comes before this case. The lag leaves room for work in parallel."""
    return index - 60 - index // 8


class Feedback:
    """The features of the cases before `complete`, and the cases that first showed them."""

    def __init__(self) -> None:
        self.complete = 0
        self._seen: set[str] = set()
        self._numbers: list[int] = []
        self._parents: list[Parent] = []
        self._early: dict[int, tuple[frozenset[str], Parent | None]] = {}

    def add(self, index: int, features: frozenset[str], parent: Parent | None) -> None:
        """Take a case, in any order. One that is unfit to be mutated comes without a `parent`."""
        self._early[index] = features, parent
        while self.complete in self._early:
            features, parent = self._early.pop(self.complete)
            if parent is not None and not features <= self._seen:
                self._seen |= features
                self._numbers.append(self.complete)
                self._parents.append(parent)
            self.complete += 1

    def parent(self, rng: Random, index: int) -> Parent | None:
        """Draw a kept case before the `horizon`: rather a late one, whose features are rare."""
        count = bisect_left(self._numbers, horizon(index))
        return self._parents[max(rng.choices(range(count), k=3))] if count else None
