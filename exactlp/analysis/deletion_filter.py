"""The IIS of an integer program whose relaxation is feasible, by a deletion filter.

The members always have a proof of infeasibility. A trial solves the subsystem without some of them.

- If it is infeasible, only the core of the new proof stays, which often drops many more.
- If it has a point that breaks one member alone, that member is needed in every smaller conflict.
- If it runs out of nodes, the member waits for the next round, which has a larger budget.

Rows are tried first, since each that goes makes the later trials smaller. Bounds come last, since
integer columns without them can make a trial very hard. Budgets count nodes, not time, so the same
model gives the same conflict. Trials keep the objective, though any point ends them, because
branching is several times worse without one.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import count

from certificates.analysis import AnalysisCertificate, integer_conflict
from certificates.analysis.derived import all_sides
from certificates.errors import InputError
from certificates.integer import IntegerInfeasibleCertificate
from certificates.problem import Problem
from certificates.vector import Vector

from ..core.errors import InternalError
from ..core.limits import NO_LIMIT, Limit, LimitReached
from ..core.results import Infeasible, Progress, Result, Stopped
from ..report.combinations import Side
from ..solver.driver import Solver
from ..solver.lp import solve_relaxation
from ..solver.mip.entry import solve_integer
from .conflicts import NODE_LIMIT, IntegerConflict, subsystem
from .context import Study
from .proof_core import core_of
from .rotation import rotate

#: A trial of the first round gets so many nodes, and twice those of the first proof.
_LEAST_NODES = 400
#: Each round multiplies the budget. With a time limit, the rounds go on until then.
_ROUNDS, _GROWTH = 3, 4


class DeletionFilter:
    """Starts from a proof that the model is infeasible, or raises `InputError` if it is not."""

    def __init__(self, study: Study) -> None:
        self._study, self._limit, whole = study, study.solver.limit, study.problem
        found = study.earlier
        if found is None or isinstance(found, Stopped):
            found = self._solve(whole, None)
        if not isinstance(found, Infeasible):
            raise InputError(
                "the model is feasible, so it has no conflict, and with integer columns it has no "
                "duals or ranges: solve finds its optimum, and --relax (relax=True) analyses its "
                "linear relaxation"
            )
        self._first_budget = _LEAST_NODES + 2 * found.nodes
        sides = list(map(Side.of, all_sides(whole)))
        self._members = [str(side) for side in sides if side.kind == "row"]
        self._members += [f"integer column {c.name}" for c in whole.columns if c.integer]
        self._members += [str(side) for side in sides if side.kind == "column"]
        #: For each member that is proved to be needed, a point that breaks no other.
        self._points: dict[str, Vector] = {}
        self._adopt(found, NO_LIMIT)  # The status is proved, and a limit must not lose that.

    def certificate(self) -> AnalysisCertificate:
        """What is proved so far, once the checker has accepted it."""
        members = tuple(
            integer_conflict.Member(member=label, point=self._points.get(label))
            for label in self._members
        )
        finding = integer_conflict.IntegerConflict(members=members, proof=self._proof)
        return self._study.certify(finding)

    def run(self) -> IntegerConflict:
        """Shrink the conflict until it is irreducible, or a limit is reached."""
        reason = NODE_LIMIT
        try:
            for budget in self._budgets():
                self._round(budget)
        except LimitReached as reached:
            reason = str(reached)
        study, undecided = self._study, self._undecided(self._members)
        study.doing = "checking the conflict"
        return IntegerConflict.of(
            study.problem,
            self.certificate(),
            {label: self._points.get(label) for label in self._members},
            reason if undecided else None,
        )

    def _budgets(self) -> Iterator[int]:
        for done in range(_ROUNDS) if self._limit.remaining is None else count():
            if not self._undecided(self._members):
                return
            yield self._first_budget * _GROWTH**done

    def _undecided(self, labels: Collection[str]) -> list[str]:
        members = set(self._members)
        return [label for label in labels if label in members and label not in self._points]

    def _round(self, budget: int) -> None:
        """Try each undecided member. While members can go, ever more are tried at once."""
        waiting, size = self._members, 1
        while waiting := self._undecided(waiting):
            members, needed = len(self._members), len(self._points)
            self._study.progress(f"shrinking a conflict of {members:,}, of which {needed:,} stay")
            group = set(waiting[:size])
            others = [label for label in self._members if label not in group]
            found = self._solve(subsystem(self._problem, others, objective=True), budget)
            if isinstance(found, Infeasible):
                self._adopt(found, self._limit)
                size *= 2
                continue
            if found.primal is not None:
                known = self._points
                for label, x in rotate(
                    self._problem, self._members, found.primal, known, self._limit
                ):
                    known[label] = x
            waiting, size = waiting[len(group) == 1 :], max(1, len(group) // 2)

    def _adopt(self, found: Infeasible, limit: Limit) -> None:
        """Keep only the members that a new proof rests on."""
        if not isinstance(found.certificate, IntegerInfeasibleCertificate):
            raise InternalError("a subsystem of a feasible relaxation has a Farkas proof")
        members, derivations = core_of(found.problem, found.certificate.derivations, limit)
        self._members = [label for label in self._members if label in members]
        self._proof = IntegerInfeasibleCertificate(derivations=derivations)
        self._problem = subsystem(found.problem, self._members, objective=True)

    def _solve(self, problem: Problem, budget: int | None) -> Result:
        """Find a point, or prove that there is none. Only a spent budget leaves that open."""
        outer, last = self._limit, Progress(0, None, None)

        def see(progress: Progress) -> None:
            nonlocal last
            last = progress
            if budget is None:
                self._study.doing = f"looking for a feasible point: {last.nodes:,} nodes"

        def is_spent() -> bool:
            return budget is not None and last.nodes >= budget

        def stop() -> bool:
            return last.best is not None or is_spent() or bool(outer.reason)

        solver = Solver(limit=Limit(outer.remaining, stop))
        if problem.has_integers:
            found = solve_integer(problem, solver, on_node=see)
        else:
            found = solve_relaxation(problem, solver)
        if isinstance(found, Stopped) and found.primal is None and not is_spent():
            raise LimitReached(outer.reason or found.reason)
        return found
