"""The search of branch and bound: which node is next, and whether it closes or branches.

The search dives until a node closes. It then goes on from the open node with the best bound, or
from the latest if many are open: that keeps the tree small in memory, and its bound quick to prove
at a limit. A node's estimate only suggests what to do. It closes on an exact proof alone, and where
an estimate neither leads to one nor shows where to branch, the exact solver decides.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count

from certificates.integer.constraints import AT_LEAST

from ...core.errors import InternalError
from ...core.limits import Limit
from ...core.timing import stage, tally
from .branching import PseudoCosts, Rules, branch_bound, distance
from .domain import Bound
from .incumbent import Incumbent
from .learning import Learner
from .program import Program
from .proof_dag import Inequality
from .pruning import Pruner
from .relaxation import Estimate, Real, Relaxation
from .tree import Node, Tree, note_depths

#: In a fair search, a dive ends after so many nodes, and nodes deeper than this are solved exactly.
_FAIR_DEPTH = 50
#: Without the cuts, a point is a guide only if at most so many of its columns are fractional.
_NEARLY_WHOLE = 10
#: The best bound goes first while so many nodes are open, and one more for so many solved.
_FEW_OPEN, _NODES_AN_OPEN = 1000, 50
#: Never while more are open: each holds its whole path in memory.
_MOST_OPEN = 8000


@dataclass
class Search:
    """A tree over one relaxation. `run` may be called again to go on."""

    program: Program
    relaxation: Relaxation
    incumbent: Incumbent
    limit: Limit
    #: Is told how many more nodes have been solved.
    on_nodes: Callable[[int], object]
    brancher: PseudoCosts
    rules: Rules
    few_open: int = _FEW_OPEN

    def __post_init__(self) -> None:
        self._learner = Learner(self.program)
        self._pruner = Pruner(self.program, self.relaxation, self.incumbent, self._learner)
        self.tree = Tree(self.program, self._learner.propagator)
        self.nodes, self._serial = 0, count()
        self._heap: list[tuple[Real, int, Node]] = []
        #: The node that `run` solves first, and the open nodes that other processes are solving.
        self.next: Node | None = self.tree.root
        self.lent: set[Node] = set()
        self._dive = 0
        self._near_miss: Real | None = None

    def run(self, most: int) -> Inequality | None:
        """Solve up to so many nodes, and return the proof if that ends the search."""
        with stage("search"):
            for _ in range(most):
                self.limit.check()
                self.next = self.select()
                if self.next is None:
                    break
                self.next = self._visit(self.next)
                self.count(1)
                if self.tree.root.proof is not None:
                    break
        return self.tree.root.proof

    def count(self, nodes: int) -> None:
        """Note that so many more nodes have been solved."""
        self.nodes += nodes
        self.on_nodes(nodes)

    def select(self) -> Node | None:
        """Take the node whose turn it is from the open ones."""
        node, self.next, waiting = self.next, None, self.tree.open
        if node is None and (node := self._first()):
            room = min(self.few_open + self.nodes // _NODES_AN_OPEN, _MOST_OPEN)
            if len(waiting) > room and not self.rules.is_fair:
                node = next(reversed(waiting))
            del waiting[node]
            self._dive = 0
        return node

    def postpone(self, node: Node) -> None:
        """Put a node among the open ones."""
        self.tree.open[node], key = None, node.depth if self.rules.is_fair else node.value
        heapq.heappush(self._heap, (key, -next(self._serial), node))

    def lowest(self) -> Real | None:
        """Estimate the global dual bound: the least value of an open node."""
        waiting = self.tree.open if self.rules.is_fair else [self._first()]
        nodes = [self.next, *waiting, *self.lent]
        return min((n.value for n in nodes if n and n.value is not None), default=None)

    def is_young(self) -> bool:
        """Whether under half of the search seems done, by the gap or by the tree's shape."""
        first, lowest, cutoff = self.tree.root.value, self.lowest(), self.incumbent.cutoff
        if cutoff is None or lowest is None or not self.tree.is_half_closed:
            return not self.tree.is_half_closed
        return bool(2 * (lowest - first) < self.relaxation.number(cutoff) - first)

    def _first(self) -> Node | None:
        """The open node with the best bound, or in a fair search the highest."""
        heap, waiting = self._heap, self.tree.open
        if len(heap) > 2 * len(waiting) + 100:
            heap[:] = sorted(entry for entry in heap if entry[2] in waiting)
        while heap and heap[0][2] not in waiting:
            heapq.heappop(heap)
        return heap[0][2] if heap else None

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
        pruner, relaxation = self._pruner, self.relaxation
        if node.duals is not None and (proof := pruner.fathom(Estimate(node.value, node.duals))):
            return proof
        if node.parent is not None and (proof := self._learner.propagate(node.bounds)):
            return proof
        if node.basis is not None:
            relaxation.restore(node.basis)
            node.basis = None
        is_trusted = not self.rules.is_fair or node.depth < _FAIR_DEPTH
        if is_trusted and (found := self._guess(node)):
            return found
        tally("exact node")
        estimate = relaxation.solve_exactly()
        if proof := pruner.fathom(estimate, exact=True):
            return proof
        value = relaxation.number(estimate.value or 0)
        self._near_miss = value if self._near_miss is None else max(value, self._near_miss)
        return estimate

    def _guess(self, node: Node) -> Inequality | Estimate | None:
        """The same from the relaxation's own solve, if that is enough."""
        pruner, relaxation = self._pruner, self.relaxation
        if (estimate := relaxation.solve(self.incumbent.cutoff)) is None:
            return None
        self._update_pseudo_costs(node, estimate)
        if self._near_miss is not None and estimate.point is not None and self._ties(estimate):
            # Shortened cuts miss a tie by a hair, so the model's own rows must show the way.
            if proof := pruner.fathom(estimate._replace(point=None)):
                return proof
            uncut = relaxation.solve_without_cuts(self.incumbent.cutoff)
            if uncut is not None and len(uncut.fractional) <= _NEARLY_WHOLE:
                estimate = uncut
        known = len(node.bounds)
        if proof := pruner.fathom(estimate):
            return proof
        if node.parent is not None and (proof := pruner.fix(estimate, node.bounds)):
            return proof
        if len(node.bounds) > known and not self._all_divide(estimate):
            if (estimate := relaxation.solve(self.incumbent.cutoff)) is None:
                return None
            if proof := pruner.fathom(estimate):
                return proof
        if (point := estimate.point) is None:
            return None
        if not estimate.fractional:
            # Shortened cuts may let a point stray a little from the integer one that it means.
            strays = [j for j in relaxation.strays(estimate) if self._divides(j, point[j])]
            return estimate._replace(fractional=strays) if strays else None
        if pruner.may_tie(estimate.value) and not self._is_near_miss(estimate.value):
            return None
        return estimate if self._all_divide(estimate) else None

    def _ties(self, estimate: Estimate) -> bool:
        return not estimate.fractional and self._pruner.may_tie(estimate.value)

    def _all_divide(self, estimate: Estimate) -> bool:
        point, divides = estimate.point, self._divides
        return all(divides(j, point[j]) for j in estimate.fractional)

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
        far.basis = relaxation.save()
        self.postpone(far)
        self._dive += 1
        if self.rules.is_fair and self._dive > _FAIR_DEPTH:
            near.basis = far.basis
            self.postpone(near)
            return None
        return near

    def _eligible(self, point: Sequence[Real], fractional: Sequence[int]) -> dict[int, Real]:
        """The variables that may be branched on, with their values."""
        for group in self.rules.priorities:
            if values := self._fractional(point, group):
                return values
        return {j: point[j] for j in fractional} | self._fractional(point, self.rules.rivals)

    def _fractional(self, point: Sequence[Real], variables: Sequence[int]) -> dict[int, Real]:
        least = self.relaxation.tolerance if isinstance(point[0], float) else 0
        terms_of = self.program.terms_of
        values = {v: sum([a * point[j] for j, a in terms_of(v).items()]) for v in variables}
        return {
            v: x for v, x in values.items() if least < x % 1 < 1 - least and self._divides(v, x)
        }
