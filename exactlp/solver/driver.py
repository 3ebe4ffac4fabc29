"""How a solve goes: guess a basis, solve it exactly, and repair it if it is not optimal.

1. A small model goes straight to the exact simplex, which is quicker than importing HiGHS.
2. Otherwise HiGHS proposes a basis, which is solved exactly. Usually it is optimal.
3. If it is not, iterative refinement proposes better ones.
4. If HiGHS sees no optimum, two auxiliary problems are solved in the same way to prove why.
5. If doubles are too short for the model, HiGHS pivots in the coordinates of a long tableau.
6. If that fails too and exact pivots prove slow, long floats make the pivots themselves.
7. The exact simplex finishes from whatever basis there is. It alone is sure to end, so it has the
   last word whenever HiGHS is wrong, fails or is missing.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from ..core.errors import InternalError
from ..core.limits import NO_LIMIT, Limit, LimitReached
from ..core.timing import stage
from .auxiliary import Elastic, recession_cone
from .linalg.system import SingularMatrix
from .linalg.vectors import Lines
from .memory import Memory
from .simplex.evaluation import BasicSolution, Screen, objective
from .simplex.form import ComputationalForm, NumberedBasis
from .simplex.outcomes import Contradiction, Halt, Optimum, Outcome, Pivot, Ray
from .simplex.phases import OVER_BUDGET, run_simplex

if TYPE_CHECKING:
    from .floating.dependence import Substitution
    from .floating.guess import FloatLP
    from .linalg.lifting import Approximation

#: A model is small if its rows times its size is at most this.
_SMALL = 120_000
#: It gets this much exact work, which takes about as long as importing HiGHS would.
_BUDGET = 35_000
#: Refinement may end so many times on a basis that only the exact solve shows to be wrong.
_EXACT_SOLVES = 4
#: A dense tableau may have so many entries, or so many if the model is dense itself.
_MOST_ENTRIES, _MOST_DENSE_ENTRIES = 400_000, 2_000_000


class _Guess(NamedTuple):
    """The optimum, or else the last basis if there is one, and whether doubles were at fault."""

    optimum: Optimum | None = None
    basis: NumberedBasis | None = None
    beyond_doubles: bool = False


@dataclass
class Solver:
    """The exact LP solver, with one set of options and one limit. It checks no certificate."""

    pure: bool = False
    warm: bool = False
    limit: Limit = NO_LIMIT
    on_pivot: Callable[[Pivot], object] | None = None
    #: The exact pivots made so far.
    pivots: int = field(default=0, init=False)

    def solve(
        self,
        form: ComputationalForm,
        start: NumberedBasis | None = None,
        memory: Memory | None = None,
    ) -> Outcome:
        """Solve a form without crossed bounds. If `start` is optimal, that is the answer."""
        if self.pure:
            return self._simplex(form, start)
        matrix = form.matrix
        if not self.warm and matrix.height * (matrix.nonzeros + len(form)) <= _SMALL:
            outcome = self._simplex(form, start, _BUDGET)
            if not _over_budget(outcome):
                return outcome
        try:
            return self._warm_start(form, start, memory or Memory())
        except LimitReached as reached:
            return Halt(str(reached), start)

    def solve_bounded(
        self, form: ComputationalForm, start: NumberedBasis | None = None
    ) -> Optimum | Contradiction:
        """Solve a form that cannot be unbounded. Raises `LimitReached`."""
        outcome = self.solve(form, start)
        if isinstance(outcome, Halt):
            raise LimitReached(outcome.reason)
        if isinstance(outcome, Ray):
            raise InternalError("an auxiliary problem that must be bounded is not")
        return outcome

    def optimum(self, form: ComputationalForm, start: NumberedBasis | None = None) -> Optimum:
        """Solve a form that is known to have an optimum. Raises `LimitReached`."""
        if isinstance(outcome := self.solve_bounded(form, start), Contradiction):
            raise InternalError("an auxiliary problem that must be feasible is not")
        return outcome

    def evaluate(self, form: ComputationalForm, basis: NumberedBasis) -> BasicSolution:
        """The exact basic solution of a basis. Raises `SingularMatrix` and `LimitReached`."""
        return BasicSolution(form, basis, None if self.pure else _float_factors, self.limit)

    def _warm_start(
        self, form: ComputationalForm, start: NumberedBasis | None, memory: Memory
    ) -> Outcome:
        """Solve from a basis that floating point proposes: steps 2 to 7."""
        grown = memory.lp is not None and len(memory.lp.form) < len(form)
        if start and not grown and (optimum := self._if_optimal(self._factorised(form, start))):
            return optimum
        if not has_highs():
            return self._simplex(form, start)
        guess = self._guess(form, start, memory)
        if guess.optimum:
            return guess.optimum
        nearest = None
        if not (guess.beyond_doubles and _is_dense(form)):
            proof, nearest = self._explain_no_optimum(form)
            if proof:
                return proof
        with stage("repair"):
            return self._repair(form, guess.basis or nearest or start)

    def _guess(
        self,
        form: ComputationalForm,
        start: NumberedBasis | None = None,
        memory: Memory | None = None,
    ) -> _Guess:
        """Ask HiGHS for a basis, and refine it."""
        from .floating.guess import FloatLP

        with stage("guess"):
            memory = memory or Memory()
            earlier, memory.lp = memory.lp, None
            basis = (lp := FloatLP(form, earlier)).propose(start, self.limit)
            memory.lp = lp
        if basis is None:
            return _Guess(beyond_doubles=lp.is_rescaled or not lp.saw_no_optimum)
        return self._refine(lp, basis)

    def _refine(self, lp: FloatLP, basis: NumberedBasis) -> _Guess:
        """Solve a basis exactly, and mend it. If that is costly, an estimate has to pass first."""
        form, solution = lp.form, self._factorised(lp.form, basis)
        solved = solution is None or solution.system.is_factorised
        if solved and (optimum := self._if_optimal(solution, lp.screen)):
            return _Guess(optimum)
        from .floating.refinement import Refinement

        refinement = Refinement(lp, self.limit)
        for _ in range(_EXACT_SOLVES):
            better, promising, substitution = refinement.improve(basis)
            if substitution is not None:
                with stage("repair"):
                    return self._substitute(substitution, better)
            if not promising:
                return _Guess(None, better, lp.is_rescaled or not lp.saw_no_optimum)
            if better != basis:
                basis, solution = better, self._factorised(form, better)
            if optimum := self._if_optimal(solution, lp.screen):
                return _Guess(optimum)
            if solution is None or not refinement.look_deeper(solution):
                break
        return _Guess(None, basis, beyond_doubles=True)

    def _substitute(self, substitution: Substitution, basis: NumberedBasis) -> _Guess:
        """Guess again, in a form whose free columns are not nearly dependent."""
        from .floating.guess import FloatLP

        lp = FloatLP(substitution.form, may_substitute=False)
        better = lp.propose(None, self.limit)
        if better is None or (optimum := self._refine(lp, better).optimum) is None:
            return _Guess(None, basis)
        return _Guess(substitution.original_optimum(optimum), optimum.basis)

    def _explain_no_optimum(
        self, form: ComputationalForm
    ) -> tuple[Outcome | None, NumberedBasis | None]:
        """Seek a Farkas vector or a ray with HiGHS. Also return the least infeasible basis."""
        from .floating.guess import FloatLP

        elastic = Elastic(form)
        nearest, theirs, _ = self._guess(elastic.form)
        theirs = nearest.basis if nearest else theirs
        basis = None if theirs is None else elastic.original_basis(theirs)
        if nearest is None or basis is None:
            return None, basis
        if objective(elastic.form, nearest.point) > 0:
            return Contradiction(nearest.duals, basis), basis
        cone = recession_cone(form)
        if (steepest := self._guess(cone).optimum) is None:
            return None, basis
        if objective(cone, steepest.point) < 0:
            return Ray(elastic.original_point(nearest.point), steepest.point, basis), basis
        return self._refine(FloatLP(form), basis)[:2]  # there is an optimum after all

    def _repair(self, form: ComputationalForm, start: NumberedBasis | None) -> Outcome:
        """Steps 5 to 7. Exact pivots go first, for a share of a dense tableau's cost."""
        height, width = form.matrix.height, form.matrix.width
        if not 0 < height * width <= (_MOST_DENSE_ENTRIES if _is_dense(form) else _MOST_ENTRIES):
            return self._simplex(form, start)
        from .floating.coordinates import change_coordinates
        from .floating.precision_boosting import boost

        dense, budget = _is_dense(form), height * height * width // 16
        if not dense and not _over_budget(outcome := self._simplex(form, start, budget)):
            return outcome
        basis, promising = change_coordinates(form, self.limit)
        if promising and (optimum := self._if_optimal(self._factorised(form, basis))):
            return optimum
        if dense and not _over_budget(outcome := self._simplex(form, basis, budget)):
            return outcome
        return self._simplex(form, boost(form, basis, self.limit))

    def _factorised(self, form: ComputationalForm, basis: NumberedBasis) -> BasicSolution | None:
        """The basis, ready to be solved, unless it is plainly singular."""
        with stage("exact solve"), suppress(SingularMatrix):
            return self.evaluate(form, basis)
        return None

    def _if_optimal(
        self, solution: BasicSolution | None, screen: Screen | None = None
    ) -> Optimum | None:
        with stage("exact solve"), suppress(SingularMatrix):
            return solution.optimum(screen) if solution else None
        return None

    def _simplex(
        self, form: ComputationalForm, start: NumberedBasis | None, budget: int | None = None
    ) -> Outcome:
        def on_pivot(pivot: Pivot) -> None:
            self.pivots += 1
            if self.on_pivot is not None:
                self.on_pivot(pivot)

        with stage("exact solve"):
            return run_simplex(form, start, limit=self.limit, on_pivot=on_pivot, budget=budget)


def _is_dense(form: ComputationalForm) -> bool:
    """Whether a dense tableau is not much larger than the model."""
    entries = form.matrix.height * form.matrix.width
    return entries <= min(6 * form.matrix.nonzeros, _MOST_DENSE_ENTRIES)


def _over_budget(outcome: Outcome) -> bool:
    return isinstance(outcome, Halt) and outcome.reason == OVER_BUDGET


def has_highs() -> bool:
    """Whether HiGHS and NumPy can be imported."""
    with stage("import"):
        try:
            import_module(".floating.guess", __package__)
        except ImportError:
            return False
    return True


def _float_factors(
    rows: Lines, columns: Sequence[int]
) -> tuple[Approximation, Approximation] | None:
    if not has_highs():
        return None
    from .floating.factors import factorise

    return factorise(rows, columns)
