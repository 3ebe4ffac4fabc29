"""The root node: presolve, rounds of cuts and heuristics, restarted while the model shrinks."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from certificates.integer.constraints import AT_LEAST, Sum
from certificates.rationals import Rational

from ...core.timing import stage, tally
from ..driver import Solver
from ..simplex.outcomes import Optimum
from .cuts.exact import ExactSeparator
from .cuts.rounds import CutLoop, Separator
from .domain import Closed
from .incumbent import Incumbent
from .presolve.cutoff import (
    dual_proof,
    fix_by_reduced_costs,
    has_coarser_objective,
    objective_rows,
    share_fixed,
)
from .presolve.probing import Prober
from .presolve.rounds import presolve
from .program import Program
from .propagation import Propagator
from .relaxation import Estimate, Relaxation

if TYPE_CHECKING:
    from .float_relaxation import FloatRelaxation
    from .heuristics import Heuristics

#: A restart must fix one in so many of the integer columns.
_RESTART_SHARE = 8
_MORE_EFFORT = 3
#: The relative error that is allowed for in the root's estimate.
_NOISE = Rational(1, 10**10)


class Root:
    """Prepares the program for a search. Its methods raise `Closed` and `LimitReached`."""

    def __init__(
        self, program: Program, incumbent: Incumbent, solver: Solver, optimum: Optimum | None
    ) -> None:
        self._program, self._incumbent, self._solver = program, incumbent, solver
        self._prober, self._effort, self._cuts_pay = Prober(program), 1, False
        self._heuristics: Heuristics | None = None
        self._estimate: Estimate | None = None
        #: The incumbent's objective at the last presolve, and when fixing was last considered.
        self._presolved_for: Rational | None = None
        self._seen: Rational | None = None
        objective, duals = program.objective, optimum.duals.rationals() if optimum else {}
        rows, denominator = Sum.of({i: y * objective.scale for i, y in duals.items()})
        multiples = [(program.model_rows[i][1 if y > 0 else -1], y) for i, y in rows.items()]
        line = program.derive(objective.terms, AT_LEAST, multiples, denominator)
        #: The best dual bound that holds at every node.
        self.bound = objective.dual_bound(line)

    def solve_as_given(self, optimum: Optimum) -> Relaxation:
        """Tighten bounds and add exact cuts, but keep the model's own rows and columns."""
        program, solver = self._program, self._solver
        Propagator(program, program.inequalities(), continuous=True).restrict()
        relaxation = Relaxation(program, solver, optimum.basis)
        CutLoop(program, relaxation, ExactSeparator(program, relaxation, solver.limit)).run(
            self._see
        )
        return relaxation

    def solve(self, *, exact: bool) -> Relaxation:
        """Presolve, cut and look for points. Returns the LP that the search starts from."""
        program, incumbent = self._program, self._incumbent
        if exact:
            self._heuristics = None
        elif self._heuristics is None:
            from .heuristics import Heuristics

            self._heuristics = Heuristics(program, incumbent)
        while True:
            with stage("presolve"):
                try:
                    presolve(program, self._prober, self._solver.limit)
                finally:
                    incumbent.refresh()
            self._presolved_for = incumbent.objective
            if relaxation := self._cut(exact=exact):
                return relaxation
            tally("restart")

    def look_for_points(self, relaxation: Relaxation, nodes: int) -> None:
        """Run the heuristics again, with an effort that fits a tree of so many nodes."""
        if self._heuristics and self._estimate and self._estimate.point is not None:
            self._heuristics.in_tree(cast("FloatRelaxation", relaxation), self._estimate, nodes)

    def try_harder(self) -> bool:
        """Allow the next `solve` more rounds of cuts, once, and only if they have been of use."""
        if is_worth := self._cuts_pay and self._effort < _MORE_EFFORT:
            self._effort = _MORE_EFFORT
        return is_worth

    def restart_is_due(self) -> bool:
        """Whether a new incumbent reduces the model so much that a search should start again."""
        return self._seen != self._incumbent.objective and self._fix_columns(always=False)

    def _cut(self, *, exact: bool) -> Relaxation | None:
        """Add cuts and look for points. Returns the LP, unless a restart is due."""
        program, solver, incumbent = self._program, self._solver, self._incumbent
        with stage("cuts"):
            relaxation = new_relaxation(program, solver, exact=exact)
            loop = CutLoop(
                program, relaxation, _separator(program, relaxation, solver), self._effort
            )
            self._estimate = loop.run(self._see)
        known = incumbent.objective
        if self._heuristics and (estimate := self._open()):
            self._heuristics.at_root(cast("FloatRelaxation", relaxation), estimate)
        if incumbent.objective != known and self._open():
            if self._fix_columns(always=True):
                return None
            with stage("cuts"):
                self._estimate = loop.run(self._see)
        self._cuts_pay |= loop.has_paid()
        if self._fix_columns(always=True):
            return None
        if self._open() and not self._cuts_pay and loop.is_idle():
            program.drop_rows(range(program.first_cut, len(program.integer)))
            relaxation = new_relaxation(program, solver, exact=exact)
            self._estimate = relaxation.solve(None)
        return relaxation

    def _fix_columns(self, *, always: bool) -> bool:
        """Say if fixing by reduced costs earns a restart, and fix if it does, or `always`."""
        program, estimate, self._seen = self._program, self._open(), self._incumbent.objective
        with stage("presolve"):
            if estimate is None or (line := dual_proof(program, estimate.duals(0))) is None:
                return False
            is_due = share_fixed(program, line) * _RESTART_SHARE > 1
            is_due |= self._presolved_for != self._seen and bool(objective_rows(program))
            if is_due or always:
                fix_by_reduced_costs(program, line)
            return is_due or (always and has_coarser_objective(program))

    def _see(self, estimate: Estimate) -> bool:
        """Keep the bound of a round of cuts for a stop, and say if it seems to be enough."""
        self._estimate = estimate
        bound = next(filter(None, map(self._program.dual_bound, estimate.duals(0))), None)
        if bound is not None and self._incumbent.is_settled_by(bound):
            raise Closed(bound)
        if bound is not None and bound.sense * (bound.rhs - self.bound.rhs) > 0:
            self.bound = bound
        return not self._open()

    def _open(self) -> Estimate | None:
        """The root's solution, if it is fractional and its bound seems not to be enough."""
        estimate, incumbent, step = self._estimate, self._incumbent, self._program.objective.step
        if estimate is None or estimate.point is None or not estimate.fractional:
            return None
        cutoff = incumbent.cutoff if incumbent.goal is None else incumbent.goal - step
        if cutoff is None or estimate.value is None:
            return estimate
        noise = (1 + max(cutoff, -cutoff)) * (_NOISE if step else -_NOISE)
        return estimate if estimate.value < cutoff + noise else None


def new_relaxation(program: Program, solver: Solver, *, exact: bool) -> Relaxation:
    """The program's LP. Unless it is `exact`, this raises `Unfit` on numbers beyond floats."""
    if exact:
        return Relaxation(program, solver, None)
    from .float_relaxation import FloatRelaxation

    return FloatRelaxation(program, solver)


def _separator(program: Program, relaxation: Relaxation, solver: Solver) -> Separator:
    if not relaxation.tolerance:
        return ExactSeparator(program, relaxation, solver.limit)
    from .cuts.separation import FloatSeparator

    return FloatSeparator(program, cast("FloatRelaxation", relaxation), solver.limit)
