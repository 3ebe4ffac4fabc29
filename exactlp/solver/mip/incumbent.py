"""The incumbent: the best point so far. Whatever its source, it counts only if exactly feasible."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from certificates.checker import check
from certificates.claims import FeasibleCertificate, Values
from certificates.integer.constraints import Number, plain
from certificates.problem import Problem
from certificates.rationals import Rational

from ..driver import Solver
from ..simplex.form import ComputationalForm, NumberedBasis
from ..simplex.outcomes import Optimum
from .program import Program
from .proof_dag import Inequality
from .relaxation import Real

#: A MIP gap: from the incumbent's objective, the dual bound at which the search may stop.
Enough = Callable[[Rational], Rational]


class Incumbent:
    """`point`, its `value` W·x, and the `cutoff`: a node whose bound is above it is pruned.

    Where the objective has no step the cut-off is the value itself, and reaching it is enough.
    Where a gap is allowed, a node also closes on a bound that reaches the lower `goal`.
    """

    def __init__(
        self,
        program: Program,
        form: ComputationalForm,
        solver: Solver,
        basis: NumberedBasis | None,
        enough: Enough | None,
    ) -> None:
        self._program, self._form, self._solver, self._basis = program, form, solver, basis
        self._integers = [j for j in range(program.width) if program.integer[j]]
        self.point: list[Number] | None = None
        #: The point's nonzero values by name, and its objective in the model's terms.
        self.primal: Values | None = None
        self.objective: Rational | None = None
        self.value: Number | None = None
        self.cutoff: Number | None = None
        self.enough = enough
        self.goal: Number | None = None
        self._cuts_off = False

    def start_cutting_off(self) -> None:
        """From now on, let proofs cite the cut-off. Those of tiny models read better without."""
        self._cuts_off = True
        self.refresh()

    def is_settled_by(self, proof: Inequality) -> bool:
        """Whether a dual bound proves the point optimal, or within the allowed MIP gap."""
        target = self.value if self.goal is None else self.goal
        return target is not None and self._program.reaches(proof, target)

    def take(self, point: Sequence[Number]) -> None:
        """Make a point of the model the incumbent, if it is feasible and better."""
        problem, point = self._program.problem, list(map(plain, point))
        pairs = zip(problem.columns, point, strict=True)
        objective = problem.constant + sum([column.cost * x for column, x in pairs if x])
        is_better = self.objective is None or problem.sense * (objective - self.objective) < 0
        if is_better and (feasible := prove_feasible(problem, point)):
            self.point, self.primal, self.objective = point, feasible.primal, objective
            self.refresh()

    def refresh(self) -> None:
        """State the point's value in the terms of the program's present objective."""
        if self.objective is not None:
            objective = self._program.objective
            self.value = objective.ceiling(objective.from_model(self.objective))
            self.cutoff = self.value - objective.step
            if self.enough is not None:
                goal = objective.ceiling(objective.from_model(self.enough(self.objective)))
                self.goal = goal if goal < self.value else None
            if self._cuts_off:
                self._program.cut_off(self.objective)

    def take_reduced(self, point: Sequence[Real], *, exact: bool) -> None:
        """Try a point of the reduced model: as it is if it is exact, and else by `repair`."""
        program = self._program
        values = {
            j: point[j] if exact else _nearest(point[j])
            for j in program.free_columns()
            if exact or program.integer[j]
        }
        (self.take if exact else self.repair)(program.postsolve(values))

    def repair(self, guess: Sequence[Real]) -> None:
        """Round the integer columns, find the best values of the others, and `take` the result."""
        form, width = self._form, self._program.width
        whole = {j: _nearest(guess[j]) for j in self._integers}
        if len(whole) == width:
            self.take(list(whole.values()))
            return
        lower, upper = list(form.lower), list(form.upper)
        for j, value in whole.items():
            low, up = lower[j], upper[j]
            if (low is not None and value < low) or (up is not None and value > up):
                return
            lower[j] = upper[j] = Rational(value)
        fixed = replace(form, lower=lower, upper=upper)
        outcome = self._solver.solve_bounded(fixed, self._basis)
        if isinstance(outcome, Optimum):
            self._basis = outcome.basis
            self.take([outcome.point.value(j) for j in range(width)])


def _nearest(value: Real) -> int:
    return int((2 * value + 1) // 2)


def prove_feasible(problem: Problem, point: Sequence[Number]) -> FeasibleCertificate | None:
    """The certificate that a point is feasible, if the checker accepts it."""
    values = list(zip(problem.columns, point, strict=True))
    if any(column.integer and x.denominator != 1 for column, x in values):  # the quick way out
        return None
    certificate = FeasibleCertificate(primal={c.name: Rational(x) for c, x in values if x})
    return certificate if check(problem, certificate) else None
