"""From HiGHS's guess to an exact outcome, with no exact pivot. This module needs HiGHS."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..core.limits import Limit
from ..core.timing import stage
from .auxiliary import Elastic, recession_cone
from .floating.dependence import Substitution
from .floating.guess import FloatLP
from .simplex.evaluation import BasicSolution, objective, optimum_of
from .simplex.form import ComputationalForm, NumberedBasis
from .simplex.outcomes import Contradiction, Optimum, Outcome, Ray

#: Refinement may end so many times on a basis that only the exact solve shows to be wrong.
_EXACT_SOLVES = 4


class Guess(NamedTuple):
    """The optimum if it was found, the last basis if any, and whether doubles were at fault."""

    optimum: Optimum | None = None
    basis: NumberedBasis | None = None
    beyond_doubles: bool = False


@dataclass
class Guesser:
    """`evaluate` gives the basic solution of a basis, or `None` if that is plainly singular."""

    evaluate: Callable[[ComputationalForm, NumberedBasis], BasicSolution | None]
    limit: Limit

    def guess(self, lp: FloatLP, start: NumberedBasis | None = None) -> Guess:
        """Ask HiGHS for a basis, and refine it."""
        with stage("guess"):
            basis = lp.propose(start, self.limit)
        return Guess(None, None, lp.is_doubtful) if basis is None else self._refine(lp, basis)

    def _refine(self, lp: FloatLP, basis: NumberedBasis) -> Guess:
        """Solve a basis exactly, and mend it. If that is costly, an estimate has to pass first."""
        solution = self.evaluate(lp.form, basis)
        is_cheap = solution is not None and solution.system.is_factorised
        if is_cheap and (optimum := optimum_of(solution, lp.screen)):
            return Guess(optimum, basis)
        from .floating.refinement import Refinement

        refinement = Refinement(lp, self.limit)
        for _ in range(_EXACT_SOLVES):
            better, promising, substitution = refinement.improve(basis)
            if substitution is not None:
                with stage("repair"):
                    return self._substitute(substitution, better)
            if not promising:
                return Guess(None, better, lp.is_doubtful)
            if better != basis:
                basis, solution = better, self.evaluate(lp.form, better)
            if optimum := optimum_of(solution, lp.screen):
                return Guess(optimum, basis)
            if solution is None or not refinement.look_deeper(solution):
                break
        return Guess(None, basis, beyond_doubles=True)

    def _substitute(self, substitution: Substitution, basis: NumberedBasis) -> Guess:
        """Guess again, in a form whose free columns are not nearly dependent."""
        optimum = self.guess(FloatLP(substitution.form, may_substitute=False)).optimum
        if optimum is None:
            return Guess(None, basis)
        return Guess(substitution.original_optimum(optimum), optimum.basis)

    def explain_no_optimum(
        self, form: ComputationalForm
    ) -> tuple[Outcome | None, NumberedBasis | None]:
        """Seek a Farkas vector or a ray. Also return the least infeasible basis."""
        elastic = Elastic(form)
        nearest, theirs, _ = self.guess(FloatLP(elastic.form))
        basis = None if theirs is None else elastic.original_basis(theirs)
        if nearest is None or basis is None:
            return None, basis
        if objective(elastic.form, nearest.point) > 0:
            return Contradiction(nearest.duals, basis), basis
        cone = recession_cone(form)
        if (steepest := self.guess(FloatLP(cone)).optimum) is None:
            return None, basis
        if objective(cone, steepest.point) < 0:
            return Ray(elastic.original_point(nearest.point), steepest.point, basis), basis
        after_all = self._refine(FloatLP(form), basis)  # there is an optimum
        return after_all.optimum, after_all.basis
