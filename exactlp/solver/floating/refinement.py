"""Iterative refinement: a better basis from one that is optimal only within tolerances.

Move the origin to the basic solution v and replace the costs by the reduced costs d. That is the
same problem, with the same bases, and now the errors are its smallest numbers. Magnify the bounds
until the worst primal error is about 1, and the costs likewise, and HiGHS can see what to mend:

    minimise  2^q·d·w   subject to   [A  −I]·w = 0,   2^p·(lower − v) ≤ w ≤ 2^p·(upper − v)

The rounds need v and d only to a few hundred bits, so none of them solves the basis exactly.
"""

from __future__ import annotations

from contextlib import suppress
from math import frexp
from typing import NamedTuple

import numpy as np

from ...core.limits import Limit
from ...core.timing import stage
from ..linalg.system import SingularMatrix
from ..linalg.vectors import magnitude
from ..simplex.evaluation import BasicSolution
from ..simplex.form import NumberedBasis
from .dependence import Substitution, separate_free_columns
from .estimates import Estimate, FixedPointForm, Stalled
from .floats import LARGEST_BITS, FloatForm, Floats
from .guess import FloatLP

_ROUNDS = 30
#: Each estimate looks so many bits deeper than the smallest violation so far.
_DEPTH = 96
#: HiGHS is sure to see a violation of 2^−this.
_VISIBLE_BITS = 14


class Mended(NamedTuple):
    """The last basis, whether it may be optimal, and a better form to go on with, if any."""

    basis: NumberedBasis
    promising: bool
    substitution: Substitution | None = None


class Refinement:
    """Iterative refinement of the bases of one form."""

    def __init__(self, lp: FloatLP, limit: Limit) -> None:
        self._lp, self._limit = lp, limit
        self._fixed: FixedPointForm | None = None
        #: Violations as small as 2^−this have been seen.
        self._smallest = 0
        #: p and q. With no violation each stays, so that what was mended is not undone.
        self._primal_zoom = self._dual_zoom = 0

    def look_deeper(self, solution: BasicSolution) -> bool:
        """Have the next estimate see this solution's violations, unless depth was not the fault."""
        before = self._smallest
        with suppress(SingularMatrix):
            for violations, vector in (
                (solution.primal_violations(), solution.point),
                (solution.dual_violations(), solution.reduced_costs),
            ):
                if (worst := max((magnitude(v) for _, v in violations), default=None)) is not None:
                    largest = max(map(magnitude, vector.entries.values()), default=worst)
                    self._smallest = max(self._smallest, largest - worst)
        return self._smallest > max(before, _DEPTH // 2)

    def improve(self, basis: NumberedBasis) -> Mended:
        """Mend a basis until its estimate shows no violation, or HiGHS gets no further."""
        lp, seen = self._lp, [basis]
        while len(seen) <= _ROUNDS:
            bits = max(self._smallest, self._primal_zoom, self._dual_zoom) + _DEPTH
            try:
                with stage("exact solve" if len(seen) == 1 else "repair"):
                    if self._fixed is None or self._fixed.bits < bits:
                        self._fixed = FixedPointForm(lp.form, bits + _DEPTH)
                    lp.hold(basis)
                    estimate = self._fixed.estimate(lp.highs, basis, bits, self._limit)
            except Stalled:
                return Mended(basis, True)
            if (correction := self._correction(estimate)) is None:
                return Mended(basis, True)
            if lp.may_substitute and (substitution := separate_free_columns(lp, estimate.cost)):
                return Mended(basis, False, substitution)
            with stage("repair"):
                better = lp.correct(correction, self._limit)
            if better is None or better in seen:
                break
            seen.append(basis := better)
        return Mended(basis, False)

    def _correction(self, estimate: Estimate) -> FloatForm | None:
        """The magnified problem, unless there is nothing to mend."""
        cost, lower, upper, primal_zoom, dual_zoom = estimate
        primal = np.concatenate([lower[lower > 0], upper[upper < 0]])
        dual = cost[((cost > 0) & (lower != 0)) | ((cost < 0) & (upper != 0))]
        if not (primal.size or dual.size):
            return None
        if primal.size:
            self._primal_zoom = primal_zoom + _zoom(primal, np.concatenate([lower, upper]))
        if dual.size:
            self._dual_zoom = dual_zoom + _zoom(dual, cost)
        costs = _magnified(cost, self._dual_zoom - dual_zoom)
        lower, upper = (_magnified(b, self._primal_zoom - primal_zoom) for b in (lower, upper))
        # HiGHS has no costs on rows, so those of the logicals go to the columns that make them up.
        matrix, width = self._lp.floats.matrix, self._lp.form.matrix.width
        duals = np.repeat(np.where(lower == upper, 0, costs)[width:], np.diff(matrix.starts))
        costs[:width] += np.bincount(matrix.indices, matrix.values * duals, width)
        return FloatForm(matrix, costs, lower, upper)


def _zoom(violations: Floats, numbers: Floats) -> int:
    """The power of two that brings the worst violation to 1, or near it if less is then cut off."""
    wanted = -frexp(np.abs(violations).max())[1]
    whole = LARGEST_BITS - 4 - frexp(np.abs(numbers[np.isfinite(numbers)]).max())[1]
    return min(wanted, whole) if whole >= wanted - _VISIBLE_BITS else wanted


def _magnified(numbers: Floats, zoom: int) -> Floats:
    fractions, exponents = np.frexp(numbers)
    magnified: Floats = np.ldexp(fractions, np.minimum(exponents + zoom, LARGEST_BITS))
    return magnified
