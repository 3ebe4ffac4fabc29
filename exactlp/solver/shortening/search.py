"""Few and small multipliers, by iterated reweighted L1 minimisation.

The fewest are NP-hard to find. Minimising Σλ is no help where all proofs have the same sum, as
those of many entropy inequalities do. But if w_k is 1/λ_k, then Σw·λ counts the terms. So:

1. *Descend.* Weigh each side in use by the inverse of its multiplier, make the others dearer, and
   minimise. Repeat while terms drop out. Random factors in the weights break the ties.
2. *Kick.* Put a prohibitive weight on a few terms of the current proof, and descend. Move there
   unless it is longer.
3. *Restart* from no proof once kicks stop helping, and end once restarts do.

The weights are integers, and the random numbers have a fixed seed. A walk only proposes sets of
sides: their multipliers are solved for exactly, and replace the best proof only if they are
shorter. So the result is never longer than the start, and nothing says that it is the shortest.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import NamedTuple

from certificates.rationals import ONE

from ...core.limits import LimitReached
from ..budget import WORK, Budget, Spent
from ..driver import Solver, has_highs
from ..linalg.vectors import Scaled, Sparse
from .multipliers import Claim, Length
from .vertices import ExactWalk, Sizes, Walk, vertex_within

#: Up to so many rows times nonzeros, exact pivots are about as quick as HiGHS with its import.
_SMALL = 15_000
#: log₂ of how much dearer a side is made: if it is not in use, and if it is kicked out.
_UNUSED, _KICKED = 2, 10
_MOST_KICKED = 3
#: So many kicks in a row may fail before a restart, and so many restarts before the end.
_KICKS, _RESTARTS = 20, 8


class Shortened(NamedTuple):
    """Multipliers by side, and the limit that ended the search for them early, if one did."""

    multipliers: Scaled
    stopped: str | None


def shorten(claim: Claim, plain: Scaled, solver: Solver, work: int = WORK) -> Shortened:
    """A proof of the claim that is no longer than `plain`. At a limit, it is the best so far.

    `solver` has the limit, and says whether floating point may guess. Unless it is a contradiction,
    `plain` should be a vertex, as the duals of a basis are.
    """
    if not plain.entries:
        return Shortened(plain, None)
    start, stopped = plain.rationals(), None
    search = _Search(claim, start, Budget(solver.limit, work))
    try:
        with suppress(Spent):
            search.run(solver)
    except LimitReached as reached:
        stopped = str(reached)
    return Shortened(plain if search.best == start else Scaled(search.best), stopped)


class _Search:
    """The best proof so far, and the moves that propose others."""

    def __init__(self, claim: Claim, plain: Sparse, budget: Budget) -> None:
        self.best = claim.tidied(plain)
        self._length = Length.of(self.best)
        if claim.terms is None:  # Neither the multipliers nor their gain should look like zero.
            claim = replace(claim, level=max(ONE, claim.gain(plain) / max(plain.values())))
        self._claim, self._budget, self._random = claim, budget, Random(0)
        #: For each column of the polyhedron, its side, and log₂ of a unit for its multiplier.
        self._sides: list[int] = []
        self._units: list[int] = []
        #: The sets of columns that walks have proposed.
        self._seen: set[frozenset[int]] = set()

    def run(self, solver: Solver) -> None:
        """Search until that stops helping. Raises `Spent` and `LimitReached`."""
        claim, budget = self._claim, self._budget
        if claim.terms is None:
            self._solve(claim.among(sorted(self.best)), list(self.best))
        budget.require(claim.form.matrix.nonzeros + len(claim.gains))
        claim = claim.without_useless_sides()
        if len(claim.gains) == len(self.best):
            return
        form = claim.polyhedron()
        self._sides, self._units = list(claim.gains), form.matrix.units[: form.matrix.width]
        support = [j for j, k in enumerate(self._sides) if k in self.best]
        is_small = form.matrix.height * form.matrix.nonzeros <= _SMALL and not solver.warm
        if not (solver.pure or is_small) and has_highs():
            from ..floating.walk import FloatWalk

            self._explore(FloatWalk(form, support, budget))
        if not self._seen:
            self._explore(ExactWalk(form, support, budget))

    def _explore(self, walk: Walk) -> None:
        """Restart and kick. If that leads to no second vertex, there seems to be none."""
        failures = 0
        while failures < _RESTARTS:
            before, current, kicks = self._length, self._descend(walk, {}, []), 0
            while current and kicks < min(_KICKS, 2 * len(current)):
                count = min(1 + self._random.randrange(_MOST_KICKED), len(current))
                other = self._descend(walk, current, self._random.sample(list(current), count))
                kicks = 0 if other and len(other) < len(current) else kicks + 1
                if other and len(other) <= len(current):
                    current = other
            if len(self._seen) <= 1:
                return
            failures = 0 if self._length < before else failures + 1

    def _descend(self, walk: Walk, start: Sizes, kicked: Sequence[int]) -> Sizes | None:
        """Reweight until no term drops out, and return the vertex with the fewest."""
        factors = [16 + byte // 16 for byte in self._random.randbytes(len(self._sides))]
        powers, fewest = self._powers(start), None
        for j in kicked:
            powers[j] += _KICKED
        while found := walk.minimise(factors, powers):
            self._consider(walk, frozenset(found))
            if fewest is not None and len(found) >= len(fewest):
                break
            powers, fewest = self._powers(found), found
        return fewest

    def _powers(self, vertex: Sizes) -> list[int]:
        """log₂ of the weights. An unused side is expected to need the median multiplier."""
        sizes = sorted(size - self._units[j] for j, size in vertex.items()) or [0]
        unused = _UNUSED - sizes[len(sizes) // 2]
        powers = [unused - unit for unit in self._units]
        for j, size in vertex.items():
            powers[j] = -size
        return powers

    def _consider(self, walk: Walk, columns: frozenset[int]) -> None:
        """Solve exactly for the multipliers of these columns, if they may beat the best."""
        if columns in self._seen:
            return
        self._seen.add(columns)
        claim, sides = self._claim, [self._sides[j] for j in sorted(columns)]
        # A vertex that proves just the level, where more is true, can spare a side.
        terms = len(sides) - (claim.terms is not None and claim.level is not None)
        if Length.least(terms) >= self._length or self.best.keys() == set(sides):
            return
        if not self._solve(claim.among(sides), sides) and terms < len(self.best):
            # Floats have missed some tiny multipliers. Those of the best proof can make up for it.
            basic = [self._sides[j] for j in walk.basic()]
            self._solve(claim.among(sorted({*basic, *self.best})).without_useless_sides(), basic)

    def _solve(self, claim: Claim, start: Sequence[int]) -> bool:
        """Whether the claim's sides hold a proof. It is kept if it is the shortest so far."""
        if (found := vertex_within(claim, start, self._budget)) is None:
            return False
        found = claim.tidied(found)
        if (length := Length.of(found)) < self._length:
            self.best, self._length = found, length
        return True
