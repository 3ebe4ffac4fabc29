"""Pruning: turn a node's estimate into the exact proof that closes it, where there is one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from certificates.integer.constraints import Number

from .domain import Bound
from .incumbent import Incumbent
from .learning import Learner
from .program import Multipliers, Program
from .proof_dag import Inequality
from .relaxation import Duals, Estimate, Real, Relaxation

#: Rounded duals may lose one part in so many of a node's lead over the goal.
_LEAD_LOST = 16


@dataclass
class Pruner:
    """Works on the node whose bounds the program has."""

    program: Program
    relaxation: Relaxation
    incumbent: Incumbent
    learner: Learner

    def fathom(self, estimate: Estimate, *, exact: bool = False) -> Inequality | None:
        """Prove that the node is infeasible or cannot improve, if the estimate allows."""
        if estimate.value is None:
            sums = (self.program.multiples(farkas.rows) for farkas in estimate.duals(0))
            return next(filter(None, map(self.learner.refute, sums)), None)
        if proof := self._by_bound(estimate.value, estimate.duals, exact=exact):
            return proof
        if estimate.point is not None and not estimate.fractional:
            self.incumbent.take_reduced(estimate.point, exact=exact)
            proof = self._by_bound(estimate.value, estimate.duals, exact=exact)
        return proof or self._within_gap(estimate.value, estimate.duals)

    def fix(self, estimate: Estimate, bounds: list[Bound]) -> Inequality | None:
        """Add to the node's bounds by its reduced costs. That may end in a contradiction."""
        line = self.program.cutoff
        if line is None or not estimate.fractional:
            return None
        gap = self.relaxation.number(line.rhs) - estimate.value
        if gap <= 0 or not (columns := self.relaxation.too_dear(gap)):
            return None
        for rows, denominator in islice(estimate.duals(gap / 100), 1):
            multiples = [*self.program.multiples(rows), (line, -denominator)]
            return self.learner.fix(multiples, columns, bounds)
        return None

    def may_tie(self, value: Real) -> bool:
        """Whether a node with this estimate may in truth be no better than the incumbent."""
        if (cutoff := self.incumbent.cutoff) is None:
            return False
        margin = value - self.relaxation.number(cutoff)
        return bool(margin > self._noise(cutoff) * (1 if self.program.objective.step else -1))

    def _by_bound(self, value: Real, duals: Duals, *, exact: bool) -> Inequality | None:
        """Prove that the node holds nothing better than the incumbent."""
        cutoff, best = self.incumbent.cutoff, self.incumbent.value
        if cutoff is None or best is None:
            return None
        margin = 0 if exact else value - self.relaxation.number(cutoff)
        # Where the objective's steps are finer than the noise, any lead at all may be a real one.
        if not (exact or self.may_tie(value) or (margin >= 0 and 10 * self._noise(cutoff) > 1)):
            return None
        line = self.program.cutoff
        if line is not None and (lead := value - self.relaxation.number(line.rhs)) > 0:
            for rows, denominator in duals(0 if exact else lead / _LEAD_LOST):
                multiples = [*self.program.multiples(rows), (line, -denominator)]
                if proof := self.learner.refute(multiples):
                    return proof
        return self._reaching(best, duals(margin))

    def _within_gap(self, value: Real, duals: Duals) -> Inequality | None:
        """Prune by the allowed MIP gap: prove that the node's bound reaches the incumbent's goal.

        A node that may tie with the incumbent is left to `_by_bound`, so that an allowed gap does
        not spoil a proof of optimality that is at hand.
        """
        if (goal := self.incumbent.goal) is None:
            return None
        lead = value - self.relaxation.number(goal - self.program.objective.step)
        if lead < 0 or self.may_tie(value):
            return None
        return self._reaching(goal, duals(lead / _LEAD_LOST))

    def _reaching(self, target: Number, candidates: Iterable[Multipliers]) -> Inequality | None:
        """The first dual bound from these multipliers that reaches a target for W·x."""
        for multipliers in candidates:
            proof = self.program.dual_bound(multipliers)
            if proof is not None and self.program.reaches(proof, target):
                return proof
        return None

    def _noise(self, cutoff: Number) -> Real:
        """How far below the cut-off the estimate of a node may be that in truth ties with it."""
        return self.relaxation.tolerance / 1000 * (1 + abs(self.relaxation.number(cutoff)))
