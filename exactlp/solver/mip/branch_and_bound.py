"""The stages of a MIP solve, once the LP relaxation is known to be bounded.

1. The user's point and the relaxation's are tried.
2. A tiny model is searched with the exact simplex, which is quicker than importing HiGHS.
3. Otherwise, or if that takes too many nodes: presolve, cuts and heuristics, and then the search.
4. Whenever the incumbent lets many columns be fixed, all of that restarts on the smaller model.
5. If the tree keeps growing, a search that may branch on lattice directions takes over.

Stages end after counts of nodes, never by the clock, so the proof is the same every time.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING

from certificates.problem import Problem
from certificates.rationals import Rational, to_fraction

from ...core.limits import LimitReached
from ...core.results import Progress, Result
from ...core.timing import stage, tally
from ..driver import Solver, has_highs
from ..proofs import result_of
from ..simplex.form import ComputationalForm
from ..simplex.outcomes import Optimum
from .branching import PseudoCosts, Rules
from .domain import Closed
from .incumbent import Enough, Incumbent
from .lattice import finite_rules
from .ledger import Ledger
from .program import Program
from .proof_dag import Inequality
from .reduced_basis import thin_rules
from .relaxation import Real, Relaxation
from .root import Root
from .search import Search

if TYPE_CHECKING:
    from .sharing import Crew

#: The reason for stopping short of the optimum, within the allowed MIP gap.
GAP_REACHED = "gap limit"

#: A model is tiny if it has at most so many nonzeros and columns together.
_TINY = 100
_TINY_NODES = 40
#: The search is reviewed after so many nodes, and again whenever it has grown so many times.
_FIRST_NODES, _GROWTH = 300, 4
#: Closed subtrees are written after so many nodes.
_BATCH = 1000


def _is_tiny(problem: Problem) -> bool:
    return sum(len(row.values) for row in problem.rows) + len(problem.columns) <= _TINY


def needs_exact_root(problem: Problem, solver: Solver) -> bool:
    """Whether to solve the relaxation before presolve: if it is quick, or may be unbounded."""
    sense = problem.sense
    ends = (c.lower if sense * c.cost > 0 else c.upper for c in problem.columns if c.cost)
    return solver.pure or _is_tiny(problem) or None in ends


class BranchAndBound:
    """One solve. The relaxation `form` has the `optimum`, or else bounds alone limit it."""

    def __init__(
        self,
        problem: Problem,
        form: ComputationalForm,
        optimum: Optimum | None,
        solver: Solver,
        enough: Enough | None,
        on_node: Callable[[Progress], object] | None,
        crew: Crew | None,
    ) -> None:
        self._program = program = Program(problem)
        self._optimum, self._solver, self._on_node, self._crew = optimum, solver, on_node, crew
        self._incumbent = Incumbent(program, form, solver, optimum and optimum.basis, enough)
        self._root = Root(program, self._incumbent, solver, optimum)
        self._ledger, self._brancher = Ledger(program), PseudoCosts()
        self._search: Search | None = None
        self._nodes = 0
        self._shown: tuple[object, tuple[Fraction | None, Fraction | None]] = None, (None, None)

    def solve(self, start: Sequence[Rational] | None) -> Result:
        """Return the checked result."""
        program, incumbent, reason = self._program, self._incumbent, GAP_REACHED
        try:
            proof = self._run_stages(start)
        except Closed as closed:
            proof = closed.proof
        except LimitReached as reached:
            with stage("search"):
                proof = self._proved_so_far()
            reason = reason if incumbent.is_settled_by(proof) else str(reached)
        proof = program.discharged(program.objective.rounded(proof))
        certificate = self._ledger.conclude(proof, incumbent.primal, incumbent.objective)
        stopped = reason if certificate.claim == "bound" else None
        pivots = self._solver.pivots
        return result_of(program.problem, certificate, stopped, pivots=pivots, nodes=self._nodes)

    def _run_stages(self, start: Sequence[Rational] | None) -> Inequality:
        """Return the inequality that closes the root. Raises `Closed` and `LimitReached`."""
        program, incumbent, solver, root = self._program, self._incumbent, self._solver, self._root
        with stage("incumbents"):
            if start is not None:
                incumbent.take(start)
                incumbent.repair(start)
            if self._optimum is not None:
                incumbent.take([self._optimum.point.value(j) for j in range(program.width)])
        if incumbent.is_settled_by(root.bound):
            return root.bound
        with stage("presolve"):
            program.load()
        if self._optimum and not solver.pure and not solver.warm and _is_tiny(program.problem):
            search = self._new_search(root.solve_as_given(self._optimum), Rules())
            if proof := search.run(_TINY_NODES):
                return proof
        incumbent.start_cutting_off()
        if not solver.pure and has_highs():
            from ..floating.nodes import Unfit

            with suppress(Unfit):
                return self._restarting(exact=False)
        return self._restarting(exact=True)

    def _restarting(self, *, exact: bool) -> Inequality:
        """Solve the root and search, as often as a restart is due."""
        while True:
            self._abandon()
            if proof := self._grow_tree(self._new_search(self._root.solve(exact=exact), Rules())):
                return proof
            tally("restart")

    def _grow_tree(self, search: Search) -> Inequality | None:
        """Search until the root is closed, or a restart is due."""
        root, due = self._root, _FIRST_NODES
        while (proof := self._advance(search, min(_BATCH, due - search.nodes))) is None:
            search.tree.leave()
            if search.nodes >= due:
                if search.is_young() or self._incumbent.point is None:
                    root.look_for_points(search.relaxation, self._nodes)
                if due == _FIRST_NODES:
                    search = self._on_lattice(search)
                elif search.is_young() and root.try_harder():
                    return None
                due = max(due, search.nodes) * _GROWTH
            if search.is_young() and root.restart_is_due():
                return None
            if search.nodes > _BATCH:
                self._ledger.write(search.tree.take_closed(), self._incumbent.primal)
        return proof

    def _advance(self, search: Search, nodes: int) -> Inequality | None:
        if self._crew is None or search.nodes < _FIRST_NODES:
            return search.run(nodes)
        return self._crew.run(search, self._ledger, self._solver, nodes)

    def _on_lattice(self, search: Search) -> Search:
        """Start again with branching on lattice directions, if the model has any to offer."""
        program, solver, is_feasible = self._program, self._solver, bool(self._incumbent.point)
        with stage("search"):
            rules = finite_rules(program, solver, is_feasible=is_feasible)
            rules = thin_rules(program, solver, rules, self._root.bound)
        if rules == Rules():
            return search
        self._abandon()
        search.relaxation.add_rows()
        return self._new_search(search.relaxation, rules)

    def _new_search(self, relaxation: Relaxation, rules: Rules) -> Search:
        parts = self._program, relaxation, self._incumbent, self._solver.limit
        self._search = Search(*parts, self._count_nodes, self._brancher, rules)
        return self._search

    def _abandon(self) -> None:
        """Give the search up, so that the rows may change."""
        if self._search is not None:
            self._search.tree.leave()
            self._search = None

    def _proved_so_far(self) -> Inequality:
        """The best dual bound that the unfinished search proves."""
        if self._search is None:
            return self._root.bound
        return self._search.tree.proved_so_far(self._search.lowest(), self._root.bound)

    def _count_nodes(self, nodes: int) -> None:
        self._nodes += nodes
        if self._on_node is not None and self._search is not None:
            search, best = self._search, self._incumbent.objective
            # In a fair search, the lowest node is not at hand.
            lowest = search.tree.root.value if search.rules.is_fair else search.lowest()
            if self._shown[0] != (key := (best, lowest)):
                bound = best if lowest is None else self._program.objective.in_model(lowest)
                self._shown = key, (_fraction(best), _fraction(bound))
            self._on_node(Progress(self._nodes, *self._shown[1]))


def _fraction(value: Real | None) -> Fraction | None:
    return None if value is None else to_fraction(value)
