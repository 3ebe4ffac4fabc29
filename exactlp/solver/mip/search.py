"""The search of branch and bound: node selection, pruning and branching.

The search dives until a node closes. It then goes on from the open node with the best bound, or from
the latest if many are open: that keeps the tree small in memory, and its bound quick to prove at a
limit. A node's estimate only suggests what to do. It closes on an exact proof alone, and where an
estimate neither leads to one nor shows where to branch, the exact solver decides.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import count, islice

from certificates.integer.constraints import AT_LEAST, AT_MOST, Number

from ...core.errors import InternalError
from ...core.limits import Limit
from ...core.timing import stage, tally
from .branching import PseudoCosts, branch_bound, distance
from .domain import Bound
from .incumbent import Incumbent
from .learning import Learner
from .program import Multipliers, Program
from .proof_dag import Inequality
from .relaxation import Duals, Estimate, Real, Relaxation
from .tree import Node, Tree, note_depths

#: In a fair search, a dive ends after so many nodes, and nodes deeper than this are solved exactly.
_FAIR_DEPTH = 50
#: Rounded duals may lose one part in so many of a node's lead over the goal.
_LEAD_LOST = 16
#: The best bound goes first while so many nodes are open, and one more for so many solved.
_FEW_OPEN, _NODES_AN_OPEN = 1000, 25


@dataclass
class Search:
    """A tree over one relaxation. `run` may be called again to go on."""

    program: Program
    relaxation: Relaxation
    incumbent: Incumbent
    limit: Limit
    on_node: Callable[[], None]
    brancher: PseudoCosts
    #: Groups of variables to branch on before any other.
    priorities: Sequence[Sequence[int]] = ()
    #: In a fair search, every open node is reached in the end, even in an infinite tree.
    is_fair: bool = False

    def __post_init__(self) -> None:
        self._learner = Learner(self.program)
        self.tree = Tree(self.program, self._learner.propagator)
        self.nodes, self._serial = 0, count()
        self._heap: list[tuple[Real, int, Node]] = []
        self._next: Node | None = self.tree.root
        self._dive = 0
        self._near_miss: Real | None = None

    def run(self, most: int) -> Inequality | None:
        """Solve up to so many nodes, and return the proof if that ends the search."""
        with stage("search"):
            for _ in range(most):
                if self.tree.root.proof is not None:
                    break
                self.limit.check()
                self._next = self._next or self._select()
                self._next = self._visit(self._next)
                self.nodes += 1
                self.on_node()
        return self.tree.root.proof

    def lowest(self) -> Real | None:
        """Estimate the global dual bound: the least value of an open node."""
        nodes = [self._next, *(self.tree.open if self.is_fair else [self._first()])]
        return min((n.value for n in nodes if n and n.value is not None), default=None)

    def progress(self) -> Real:
        """Estimate the share of the search that is done, by the tree's shape and by the gap."""
        share, first, lowest = self.tree.closed_share(), self.tree.root.value, self.lowest()
        if (cutoff := self.incumbent.cutoff) is None or lowest is None:
            return share
        gap = self.relaxation.number(cutoff) - first
        return min(share, (lowest - first) / gap) if gap > 0 else share

    def _first(self) -> Node | None:
        """The open node with the best bound, or in a fair search the highest."""
        heap, waiting = self._heap, self.tree.open
        if len(heap) > 2 * len(waiting) + _FEW_OPEN:
            heap[:] = sorted(entry for entry in heap if entry[2] in waiting)
        while heap and heap[0][2] not in waiting:
            heapq.heappop(heap)
        return heap[0][2] if heap else None

    def _select(self) -> Node:
        waiting, first, self._dive = self.tree.open, self._first(), 0
        is_crowded = len(waiting) > _FEW_OPEN + self.nodes // _NODES_AN_OPEN and not self.is_fair
        node = next(reversed(waiting)) if first is None or is_crowded else first
        del waiting[node]
        return node

    def _visit(self, node: Node) -> Node | None:
        """Close a node or branch on it. Returns the child to dive into."""
        self.tree.enter(node)
        found = self._examine(node)
        if isinstance(found, Estimate):
            return self._branch(node, found)
        note_depths(found)
        self.tree.close(node, found)
        return None

    def _examine(self, node: Node) -> Inequality | Estimate:
        """The proof that closes the present node, or else the estimate to branch on."""
        if node.parent is not None:
            proof = self._prune(node.value, node.duals, exact=False)
            proof = proof or self._within_gap(node.value, node.duals)
            if proof := proof or self._learner.propagate(node.bounds):
                return proof
        if node.basis is not None:
            self.relaxation.restore(node.basis)
            node.basis = None
        trusted = not self.is_fair or node.depth < _FAIR_DEPTH
        estimate = self.relaxation.solve(self.incumbent.cutoff) if trusted else None
        if estimate is not None:
            self._update_pseudo_costs(node, estimate)
            if proof := self._fathom(estimate) or self._fix(node, estimate):
                return proof
            if not self._all_divide(estimate) and (estimate := self.relaxation.solve(self.incumbent.cutoff)):
                if proof := self._fathom(estimate):
                    return proof
        if estimate is not None and estimate.point is not None and not estimate.fractional:
            # Shortened cuts may let a point stray a little from the integer one that it means.
            if strays := [j for j in self.relaxation.strays(estimate) if self._divides(j, estimate.point[j])]:
                return estimate._replace(fractional=strays)
        if estimate is None or not self._can_branch(estimate):
            tally("exact node")
            from .branch_and_bound import log; log("EXACT", node.depth, estimate and (estimate.value, self.incumbent.cutoff and float(self.incumbent.cutoff), estimate.point is None, len(estimate.fractional), [(b:=self.program.dual_bound(y)) and float(self.program.objective.value(b)) for y in estimate.duals(0)] if estimate.value else 0))
            estimate = self.relaxation.solve_exactly()
            if proof := self._fathom(estimate, exact=True):
                return proof
            value = self.relaxation.number(estimate.value or 0)
            self._near_miss = value if self._near_miss is None else max(value, self._near_miss)
        return estimate

    def _fathom(self, estimate: Estimate, *, exact: bool = False) -> Inequality | None:
        """Prove that the present node is infeasible or cannot improve, if the estimate allows."""
        if estimate.value is None:
            sums = (self.program.multiples(farkas.rows) for farkas in estimate.duals(0))
            return next(filter(None, map(self._learner.refute, sums)), None)
        if proof := self._prune(estimate.value, estimate.duals, exact=exact):
            return proof
        if estimate.point is not None and not estimate.fractional:
            self.incumbent.take_reduced(estimate.point, exact=exact)
            proof = self._prune(estimate.value, estimate.duals, exact=exact)
        return proof or self._within_gap(estimate.value, estimate.duals)

    def _prune(self, value: Real, duals: Duals | None, *, exact: bool) -> Inequality | None:
        """Prune by bound: prove that the present node holds nothing better than the incumbent."""
        cutoff, best = self.incumbent.cutoff, self.incumbent.value
        if cutoff is None or best is None or duals is None:
            return None
        margin = 0 if exact else value - self.relaxation.number(cutoff)
        if margin < 0 and (self.program.objective.step or -margin > self._noise(cutoff)):
            return None
        line = self.program.cutoff
        if line is not None and (lead := value - self.relaxation.number(line.rhs)) > 0:
            for rows, denominator in duals(0 if exact else lead / _LEAD_LOST):
                multiples = [*self.program.multiples(rows), (line, -denominator)]
                if proof := self._learner.refute(multiples):
                    return proof
        return self._reaching(best, duals(margin))

    def _within_gap(self, value: Real, duals: Duals | None) -> Inequality | None:
        """Prune by the allowed MIP gap: prove that the node's bound reaches the incumbent's goal.

        A node that may tie with the incumbent is left to `_prune`, so that an allowed gap does not
        spoil a proof of optimality that is at hand.
        """
        if (goal := self.incumbent.goal) is None or duals is None:
            return None
        lead = value - self.relaxation.number(goal - self.program.objective.step)
        if lead < 0 or self._may_tie(value):
            return None
        return self._reaching(goal, duals(lead / _LEAD_LOST))

    def _reaching(self, target: Number, candidates: Iterable[Multipliers]) -> Inequality | None:
        """The first dual bound from these multipliers that reaches a target for C·x."""
        for multipliers in candidates:
            proof = self.program.dual_bound(multipliers)
            if proof is not None and self.program.reaches(proof, target):
                return proof
        return None

    def _noise(self, cutoff: Number) -> Real:
        """How far below the cut-off the estimate of a node may be that in truth ties with it."""
        return self.relaxation.tolerance / 1000 * (1 + abs(self.relaxation.number(cutoff)))

    def _can_branch(self, estimate: Estimate) -> bool:
        """Whether to branch on an estimate that closed nothing, rather than solve exactly."""
        point = estimate.point
        if point is None or not estimate.fractional:
            return False
        if self._may_tie(estimate.value) and not self._is_near_miss(estimate.value):
            return False
        return self._all_divide(estimate)

    def _all_divide(self, estimate: Estimate) -> bool:
        return all(self._divides(j, estimate.point[j]) for j in estimate.fractional)

    def _fix(self, node: Node, estimate: Estimate) -> Inequality | None:
        """Tighten the node's bounds by its reduced costs. That may end in a contradiction."""
        line = self.program.cutoff
        if line is None or node.parent is None or not estimate.fractional:
            return None
        gap = self.relaxation.number(line.rhs) - estimate.value
        if gap <= 0 or not (columns := self.relaxation.too_dear(gap)):
            return None
        for rows, denominator in islice(estimate.duals(gap / 100), 1):
            multiples = [*self.program.multiples(rows), (line, -denominator)]
            return self._learner.fix(multiples, columns, node.bounds)
        return None

    def _may_tie(self, value: Real) -> bool:
        """Whether a node with this estimate may in truth be no better than the incumbent."""
        if (cutoff := self.incumbent.cutoff) is None:
            return False
        margin = value - self.relaxation.number(cutoff)
        return bool(margin > self._noise(cutoff) * (1 if self.program.objective.step else -1))

    def _is_near_miss(self, value: Real) -> bool:
        """Whether an exact solve has already failed to close a node with so high a bound."""
        missed, cutoff = self._near_miss, self.relaxation.number(self.incumbent.cutoff or 0)
        return missed is not None and bool(value - missed < (cutoff - missed) / 2)

    def _divides(self, variable: int, value: Real) -> bool:
        lower, upper = self.program.lower[variable], self.program.upper[variable]
        return (lower is None or value > lower) and (upper is None or value < upper)

    def _update_pseudo_costs(self, node: Node, estimate: Estimate) -> None:
        if node.parent is None or node.distance <= self.relaxation.tolerance:
            return
        value, cutoff = estimate.value, self.incumbent.cutoff
        if value is None and cutoff is not None:
            value = self.relaxation.number(cutoff)
        if value is not None:
            variable, proof = node.bounds[0]
            self.brancher.record(variable, proof.sense, value - node.value, node.distance)

    def _branch(self, node: Node, estimate: Estimate) -> Node | None:
        relaxation, point = self.relaxation, estimate.point
        if point is None or not estimate.fractional:
            raise InternalError(
                "an exact solve neither closed a node nor left anything to branch on"
            )
        node.value, node.duals = relaxation.number(estimate.value or 0), estimate.duals
        values = self._eligible(point, estimate.fractional)
        # A point may be fractional by less than the relaxation can tell.
        number, least, most = relaxation.number, relaxation.tolerance, 1 - relaxation.tolerance
        candidates = {v: y for v, x in values.items() if least < (y := number(x)) % 1 < most}
        variable, preferred = next(iter(values)), AT_LEAST
        if candidates:
            cutoff = self.incumbent.cutoff
            variable, preferred = self.brancher.choose(relaxation, candidates, node.value, cutoff)
        terms = self.program.terms_of(variable)
        children = []
        for sense in (preferred, -preferred):
            case = Inequality(terms, sense, branch_bound(values[variable], sense), "assume")
            case.depths = 2 << node.depth
            moved = distance(number(values[variable]), sense)
            bounds = [Bound(variable, case)]
            children.append(Node(node, node.depth + 1, bounds, node.value, node.duals, moved))
        node.children = near, far = children
        self._postpone(far)
        self._dive += 1
        if self.is_fair and self._dive > _FAIR_DEPTH:
            self._postpone(near)
            return None
        return near

    def _eligible(self, point: Sequence[Real], fractional: Sequence[int]) -> dict[int, Real]:
        """The variables that may be branched on, with their values."""
        tolerance = self.relaxation.tolerance if isinstance(point[0], float) else 0
        for group in self.priorities:
            values = {v: sum([a * point[j] for j, a in self.program.terms_of(v).items()]) for v in group}
            if found := {
                v: x for v, x in values.items() if tolerance < x % 1 < 1 - tolerance and self._divides(v, x)
            }:
                return found
        return {j: point[j] for j in fractional}

    def _postpone(self, node: Node) -> None:
        node.basis = self.relaxation.save()
        self.tree.open[node], key = None, node.depth if self.is_fair else node.value
        heapq.heappush(self._heap, (key, -next(self._serial), node))
