"""The stages of a MIP solve, once the LP relaxation is known to be bounded.

1. The user's point and the relaxation's are tried.
2. A tiny model is searched with the exact simplex, which is quicker than importing HiGHS.
3. Otherwise, or if that takes too many nodes: presolve, rounds of cuts, heuristics, and the search.
4. Whenever the incumbent lets many columns be fixed, all of that restarts on the smaller model.
5. If general integer columns keep the tree growing, a search on lattice directions takes over.

Stages end after counts of nodes, never by the clock, so the proof is the same every time.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction

from certificates.integer import (
    IntegerBoundCertificate,
    IntegerInfeasibleCertificate,
    IntegerOptimalCertificate,
)
from certificates.integer.claims import DerivedCertificate
from certificates.integer.constraints import AT_LEAST, Sum
from certificates.problem import Problem
from certificates.rationals import Rational, to_fraction

from ...core.limits import LimitReached
from ...core.results import Progress, Result
from ...core.timing import stage, tally
from ..driver import Solver, has_highs
from ..proofs import result_of
from ..simplex.form import ComputationalForm
from ..simplex.outcomes import Optimum
from .branching import PseudoCosts
from .cuts.exact import ExactSeparator
from .cuts.rounds import CutLoop, Separator
from .domain import Closed
from .incumbent import Enough, Incumbent
from .lattice import directions
from .ledger import Ledger
from .presolve.cutoff import dual_proof, fix_by_reduced_costs, objective_rows, share_fixed
from .presolve.probing import Prober
from .presolve.rounds import presolve
from .program import Program
from .proof_dag import Inequality
from .propagation import Propagator
from .relaxation import Estimate, Real, Relaxation
from .search import Search

import os, sys, time
T0 = time.process_time()
def log(*a):
    if os.environ.get("V"): print(f"{time.process_time()-T0:6.2f}", *a, file=sys.stderr, flush=True)

#: The reason for stopping short of the optimum, within the allowed MIP gap.
GAP_REACHED = "gap limit"

#: A model is tiny if it has at most so many nonzeros and columns together.
_TINY = 100
_TINY_NODES = 40
#: The nodes before HiGHS is first asked for a point, and before unbounded columns are looked into.
_FIRST_NODES = 300
#: HiGHS is asked again whenever the tree has grown this many times.
_GROWTH = 4
#: Closed subtrees are written after so many nodes.
_BATCH = 1000
#: A restart must fix one in so many of the integer columns.
_RESTART_SHARE = 8
_MORE_EFFORT = 3


def _is_tiny(problem: Problem) -> bool:
    return sum(len(row.values) for row in problem.rows) + len(problem.columns) <= _TINY


def needs_exact_root(problem: Problem, solver: Solver) -> bool:
    """Whether to solve the relaxation before presolve: to see if it is bounded, or as it is quick."""
    sense = problem.sense
    ends = (c.lower if sense * c.cost > 0 else c.upper for c in problem.columns if c.cost)
    return solver.pure or _is_tiny(problem) or None in ends


class BranchAndBound:
    """One solve. The relaxation `form` has the optimum `root`, or else bounds alone limit it."""

    def __init__(
        self,
        problem: Problem,
        form: ComputationalForm,
        root: Optimum | None,
        solver: Solver,
        enough: Enough | None,
        on_node: Callable[[Progress], object] | None,
    ) -> None:
        self.program = program = Program(problem)
        self._root, self._solver, self._on_node = root, solver, on_node
        self.incumbent = Incumbent(program, form, solver, root and root.basis, enough)
        self._ledger, self._prober, self._brancher = Ledger(program), Prober(program), PseudoCosts()
        self.search: Search | None = None
        self.nodes, self._effort, self._cuts_pay = 0, 1, True
        self._shown: tuple[object, tuple[Fraction | None, Fraction | None]] = None, (None, None)
        self._presolved_for: Rational | None = None
        objective, duals = program.objective, root.duals.rationals() if root else {}
        rows, denominator = Sum.of({i: y * objective.scale for i, y in duals.items()})
        multiples = [(program.model_rows[i][1 if y > 0 else -1], y) for i, y in rows.items()]
        line = program.derive(objective.terms, AT_LEAST, multiples, denominator)
        #: The best dual bound that holds at every node.
        self.root_bound = objective.dual_bound(line)

    def solve(self, start: Sequence[Rational] | None) -> Result:
        """Return the checked result."""
        program, incumbent, reason = self.program, self.incumbent, GAP_REACHED
        try:
            proof = self._run_stages(start)
        except Closed as closed:
            proof = closed.proof
        except LimitReached as reached:
            incumbent.refresh()
            with stage("search"):
                proof = self._proved_so_far()
            reason = reason if self._suffices(proof) else str(reached)
        log("done", self.nodes)
        proof = program.discharged(program.objective.rounded(proof))
        self._ledger.write_last(proof, incumbent.primal)
        steps, primal, best = self._ledger.derivations, incumbent.primal, incumbent.objective
        bound, problem = program.problem.constant + proof.rhs, program.problem
        certificate: DerivedCertificate
        if primal is None or best is None:
            certificate = IntegerBoundCertificate(objective=bound, derivations=steps)
            if proof.is_absurd:
                certificate = IntegerInfeasibleCertificate(derivations=steps)
        elif proof.is_absurd or problem.sense * (bound - best) >= 0:
            certificate = IntegerOptimalCertificate(objective=best, primal=primal, derivations=steps)
        else:
            certificate = IntegerBoundCertificate(objective=bound, primal=primal, derivations=steps)
        self._ledger.accept(certificate)
        stopped = reason if certificate.claim == "bound" else None
        return result_of(problem, certificate, stopped, pivots=self._solver.pivots, nodes=self.nodes)

    def _run_stages(self, start: Sequence[Rational] | None) -> Inequality:
        """Return the inequality that closes the root. Raises `Closed` and `LimitReached`."""
        program, incumbent, solver, root = self.program, self.incumbent, self._solver, self._root
        with stage("incumbents"):
            if start is not None:
                incumbent.take(start)
                incumbent.repair(start)
            if root is not None:
                incumbent.take([root.point.value(j) for j in range(program.width)])
        if self._suffices(self.root_bound):
            return self.root_bound
        with stage("presolve"):
            program.load()
        if root and not solver.pure and not solver.warm and _is_tiny(program.problem):
            Propagator(program, program.inequalities(), continuous=True).restrict()
            relaxation = Relaxation(program, solver, root.basis)
            CutLoop(program, relaxation, ExactSeparator(program, relaxation, solver.limit), 1).run(self._see_root)
            if proof := self._new_search(relaxation).run(_TINY_NODES):
                return proof
        incumbent.cuts_off = True
        if not solver.pure and has_highs():
            from ..floating.nodes import Unfit
            from .heuristics import Heuristics

            with suppress(Unfit):
                return self._restarting(Heuristics(program, incumbent))
        return self._restarting(None)

    def _restarting(self, heuristics: Heuristics | None) -> Inequality:
        """Presolve, cut and search, as often as a restart is due. Exactly, if without heuristics."""
        program, solver = self.program, self._solver
        while True:
            self._abandon()
            with stage("presolve"):
                self.incumbent.refresh()
                presolve(program, self._prober, solver.limit)
                self.incumbent.refresh()
            log("presolved", program.first_cut - program.width, len(program.rows), len(program.free_columns()), program.nonzeros, "step", program.objective.step)
            self._presolved_for = self.incumbent.objective
            if (found := self._solve_root(heuristics)) and (proof := self._grow_tree(*found, heuristics)):
                return proof
            tally("restart")

    def _solve_root(self, heuristics: Heuristics | None) -> tuple[Relaxation, Estimate | None] | None:
        """Add cuts and look for points. Returns the LP and its solution, unless a restart is due."""
        program, solver, incumbent = self.program, self._solver, self.incumbent
        with stage("cuts"):
            relaxation, separator = _relaxation(program, solver, exact=heuristics is None)
            loop = CutLoop(program, relaxation, separator, self._effort)
            root = loop.run(self._see_root)
        log("cuts", len(program.rows), program.nonzeros, root and root.value is not None and float(program.objective.in_model(root.value)))
        known = incumbent.objective
        if heuristics and root and self._is_open(root):
            heuristics.at_root(relaxation, root)
            log("near", incumbent.objective and float(incumbent.objective))
        if incumbent.objective != known and root and self._is_open(root):
            if self._restart_is_due(root):
                return None
            with stage("cuts"):
                root = loop.run(self._see_root)
            log("cuts", len(program.rows), program.nonzeros, root and root.value is not None and float(program.objective.in_model(root.value)))
        return None if root and self._is_open(root) and self._restart_is_due(root) else (relaxation, root)

    def _grow_tree(
        self, relaxation: Relaxation, root: Estimate | None, heuristics: Heuristics | None
    ) -> Inequality | None:
        """Search until the root is closed, or a restart is due."""
        incumbent, search = self.incumbent, self._new_search(relaxation)
        known, due = incumbent.objective, _FIRST_NODES
        while (proof := search.run(min(_BATCH, due - search.nodes))) is None:
            log("nodes", search.nodes, len(search.tree.open), incumbent.objective and float(incumbent.objective), float(self.program.objective.in_model(search.lowest())), float(search.progress()))
            search.tree.leave()
            is_young = not search.is_fair and 2 * search.progress() < 1
            if search.nodes == due:
                if heuristics and root and root.point is not None and is_young:
                    heuristics.in_tree(relaxation, root, self.nodes)
                    log("anywhere", incumbent.objective and float(incumbent.objective), heuristics.is_exhausted)
                if due == _FIRST_NODES:
                    search = self._make_finite(search)
                elif is_young and self._cuts_pay and self._effort == 1:
                    self._effort = _MORE_EFFORT
                    return None
                due *= _GROWTH
            if incumbent.objective != known and is_young and root and self._is_open(root):
                known = incumbent.objective
                if self._restart_is_due(root):
                    return None
            if search.nodes > _BATCH:
                closed = [node.proof for node in search.tree.root.subtree() if node.proof]
                self._ledger.write(closed, incumbent.primal)
        return proof

    def _restart_is_due(self, root: Estimate) -> bool:
        """Whether the incumbent reduces the model much. Outside a search, fix columns anyway."""
        program = self.program
        with stage("presolve"):
            if (line := dual_proof(program, root.duals(0))) is None:
                return False
            is_due = share_fixed(program, line) * _RESTART_SHARE > 1
            log("fixable", float(share_fixed(program, line)))
            is_due |= self._presolved_for != self.incumbent.objective and bool(objective_rows(program))
            if is_due or self.search is None:
                self._abandon()
                fix_by_reduced_costs(program, line)
            return is_due

    def _see_root(self, estimate: Estimate) -> bool:
        """Keep the bound of a round of cuts for a stop, and say if it is enough."""
        if os.environ.get("V") == "2":
            log("  round", float(self.program.objective.in_model(estimate.value)), len(estimate.fractional), len(self.program.rows), self.program.nonzeros)
        bound = next(filter(None, map(self.program.dual_bound, estimate.duals(0))), None)
        if bound is not None and self._suffices(bound):
            raise Closed(bound)
        if bound is not None and bound.sense * (bound.rhs - self.root_bound.rhs) > 0:
            self.root_bound = bound
        return not self._is_open(estimate)

    def _abandon(self) -> None:
        """Give the search up, so that the rows may change."""
        if self.search is not None:
            self.search.tree.leave()
            self.search = None

    def _new_search(self, relaxation: Relaxation, priorities: Sequence[Sequence[int]] = ()) -> Search:
        parts = self.program, relaxation, self.incumbent, self._solver.limit, self._count_node
        self.search = Search(*parts, self._brancher, priorities, bool(priorities))
        return self.search

    def _make_finite(self, search: Search) -> Search:
        """Restart with branching on lattice directions, if unbounded integer columns need it."""
        program, solver = self.program, self._solver
        levels = [True] if self.incumbent.point is not None else [False, True]
        found = [d for level in levels if (d := directions(program, solver, level=level))]
        if not found:
            return search
        self._abandon()
        priorities = [
            [next(iter(terms)) if len(terms) == 1 else program.add_row(terms) for terms in group]
            for group in [*(d.bounded for d in found), found[-1].unbounded]
        ]
        search.relaxation.add_rows()
        return self._new_search(search.relaxation, priorities)

    def _proved_so_far(self) -> Inequality:
        """The best dual bound that the unfinished search proves."""
        if self.search is None:
            return self.root_bound
        return self.search.tree.proved_so_far(self.search.lowest(), self.root_bound)

    def _is_open(self, root: Estimate) -> bool:
        """Whether the root's solution is fractional, and its bound seems not to be enough."""
        cutoff, goal, step = self.incumbent.cutoff, self.incumbent.goal, self.program.objective.step
        cutoff = cutoff if goal is None else goal - step
        if root.point is None or not root.fractional:
            return False
        return cutoff is None or bool(root.value < cutoff + (1 + abs(cutoff)) * (2 * step - 1) * Rational(1, 10**10))

    def _suffices(self, proof: Inequality) -> bool:
        """Whether a dual bound proves the incumbent optimal, or within the allowed MIP gap."""
        target = self.incumbent.value if self.incumbent.goal is None else self.incumbent.goal
        return target is not None and self.program.reaches(proof, target)

    def _count_node(self) -> None:
        self.nodes += 1
        if self._on_node is not None and self.search is not None:
            search, best = self.search, self.incumbent.objective
            # In a fair search, the lowest node is not at hand.
            lowest = search.tree.root.value if search.is_fair else search.lowest()
            if self._shown[0] != (key := (best, lowest)):
                bound = best if lowest is None else self.program.objective.in_model(lowest)
                self._shown = key, (_fraction(best), _fraction(bound))
            self._on_node(Progress(self.nodes, *self._shown[1]))


def _relaxation(program: Program, solver: Solver, *, exact: bool) -> tuple[Relaxation, Separator]:
    if exact:
        relaxation = Relaxation(program, solver, None)
        return relaxation, ExactSeparator(program, relaxation, solver.limit)
    from .cuts.separation import FloatSeparator
    from .float_relaxation import FloatRelaxation

    floats = FloatRelaxation(program, solver)
    return floats, FloatSeparator(program, floats, solver.limit)


def _fraction(value: Real | None) -> Fraction | None:
    return None if value is None else to_fraction(value)
