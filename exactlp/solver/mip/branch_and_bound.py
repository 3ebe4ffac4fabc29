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
from .cuts.rounds import add_cuts
from .domain import Closed
from .incumbent import Enough, Incumbent
from .lattice import directions
from .ledger import Ledger
from .presolve.cutoff import dual_proof
from .presolve.probing import Prober
from .presolve.rounds import presolve
from .program import Program
from .proof_dag import Inequality
from .propagation import Propagator
from .relaxation import Estimate, Real, Relaxation
from .search import Search

import os, sys, time
T0 = time.time()
def log(*a):
    if os.environ.get("V"): print(f"{time.time()-T0:6.2f}", *a, file=sys.stderr, flush=True)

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
        self.nodes = 0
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
            self._add_cuts(relaxation)
            if proof := self._new_search(relaxation).run(_TINY_NODES):
                return proof
        incumbent.cuts_off = True
        if not solver.pure and has_highs():
            from ..floating.nodes import Unfit
            from .heuristics import Heuristics

            self._heuristics = Heuristics(program, incumbent)
            with suppress(Unfit):
                return self._restarting(floats=True)
        return self._restarting(floats=False)

    def _restarting(self, *, floats: bool) -> Inequality:
        program = self.program
        while True:
            self._abandon()
            with stage("presolve"):
                self.incumbent.refresh()
                presolve(program, self._prober, self._solver.limit)
                self.incumbent.refresh()
            log("presolved", program.first_cut - program.width, len(program.rows), len(program.free_columns()), program.nonzeros, "step", program.objective.step)
            if proof := self._attempt(floats):
                return proof
            tally("restart")

    def _attempt(self, floats: bool) -> Inequality | None:
        """Cut and search the presolved model, until it is proved or a restart is due."""
        program, incumbent = self.program, self.incumbent
        if floats:
            from .float_relaxation import FloatRelaxation

            relaxation: Relaxation = FloatRelaxation(program, self._solver)
        else:
            relaxation = Relaxation(program, self._solver, None)
        root = self._add_cuts(relaxation)
        log("cuts", len(program.rows), program.nonzeros, root and root.value is not None and float(program.objective.in_model(root.value)))
        guided = floats and root is not None and root.point is not None and bool(root.fractional)
        if guided and not self._is_cut_off(root):
            self._heuristics.near(relaxation, root)
            log("near", incumbent.objective and float(incumbent.objective))
        search, due, seen = None, _FIRST_NODES, None
        while True:
            if incumbent.objective != seen and root is not None and root.point is not None and not self._is_cut_off(root):
                seen = incumbent.objective
                if self._restart_is_due(root, search):
                    return None
            search = search or self._new_search(relaxation)
            if proof := search.run(min(_BATCH, due - search.nodes)):
                return proof
            log("nodes", search.nodes, len(search.tree.open), incumbent.objective and float(incumbent.objective), float(program.objective.in_model(search.lowest())), search.tree.closed_share())
            search.tree.leave()
            if search.nodes < due:
                closed = [node.proof for node in search.tree.root.subtree() if node.proof]
                self._ledger.write(closed, incumbent.primal)
                continue
            if guided:
                self._heuristics.anywhere(relaxation, root, due // 4)
                log("anywhere", incumbent.objective and float(incumbent.objective), self._heuristics.is_exhausted)
            if due == _FIRST_NODES:
                with stage("search"):
                    search = self._make_finite(search)
            due *= _GROWTH

    def _restart_is_due(self, root: Estimate, search: Search | None) -> bool:
        """Fix columns by the root's reduced costs, if they are many enough to start again."""
        program = self.program
        if search is not None and (search.is_fair or search.tree.closed_share() > 0.5):
            return False
        with stage("presolve"):
            line = next(filter(None, (dual_proof(program, y) for y in root.duals(0))), None)
            if line is None:
                return False
            if len(program.objective.terms) == 1 and not program.objective.step:
                return program.cutoff.rhs != getattr(self, "_split_at", None) and not setattr(self, "_split_at", program.cutoff.rhs)
            integers = [j for j in program.free_columns() if program.integer[j]]
            least = program.extreme(line.terms, AT_LEAST)
            fixed = 0 if least is None else sum(abs(line.terms.get(j, 0)) > line.rhs - least for j in integers)
            log("fixable", fixed, len(integers))
            is_due = fixed * _RESTART_SHARE > len(integers)
            if is_due or search is None:
                self._abandon()
                tally("reduced-cost fixing", Propagator(program, [line], continuous=False).restrict())
            return is_due

    def _add_cuts(self, relaxation: Relaxation) -> Estimate | None:
        program, limit = self.program, self._solver.limit
        with stage("cuts"):
            if type(relaxation) is Relaxation:
                separator = ExactSeparator(program, relaxation, limit)
            else:
                from .cuts.separation import Separator

                separator = Separator(program, relaxation, limit)
            return add_cuts(program, relaxation, separator, self._see_root)

    def _see_root(self, estimate: Estimate) -> bool:
        if os.environ.get("V") == "2":
            log("  round", float(self.program.objective.in_model(estimate.value)), len(estimate.fractional), len(self.program.rows), self.program.nonzeros)
        return self._is_cut_off(estimate)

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

    def _is_cut_off(self, estimate: Estimate) -> bool:
        cutoff, goal, value = self.incumbent.cutoff, self.incumbent.goal, estimate.value
        cutoff = cutoff if goal is None else goal - self.program.objective.step
        return cutoff is not None and value is not None and bool(value > cutoff)

    def _suffices(self, proof: Inequality) -> bool:
        """Whether a dual bound proves the incumbent optimal, or within the allowed MIP gap."""
        self.incumbent.refresh()
        target = self.incumbent.value if self.incumbent.goal is None else self.incumbent.goal
        return target is not None and self.program.reaches(proof, target)

    def _count_node(self) -> None:
        self.nodes += 1
        if self._on_node is not None and self.search is not None:
            search, best = self.search, self.incumbent.objective
            # In a fair search, the lowest node is not at hand.
            lowest = search.tree.root.value if search.is_fair else search.lowest()
            bound = best if lowest is None else self.program.objective.in_model(lowest)
            self._on_node(Progress(self.nodes, _shown(best), _shown(bound)))


def _shown(value: Real | None) -> Fraction | None:
    return None if value is None else to_fraction(value)
