"""The tree of branch and bound.

Each node assumes one more bound than its parent. A node is closed by a fact: a contradiction, or a
bound on the objective that the incumbent cannot beat. When both children of a node are closed, a
split closes it, and the fact that closes the root is the proof.

The search takes the open node with the best bound and dives from it until a node closes. Nothing
here recurses, so a tree may be as deep as memory allows.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count

from certificates.integer.constraints import AT_LEAST, AT_MOST, Number

from ..errors import InternalError
from ..limits import Limit
from .branching import PseudoCosts, branch_side, distance
from .facts import Fact, split
from .incumbent import Incumbent
from .program import Bound, Program
from .propagation import Propagator
from .relaxation import Duals, Estimate, Real, Relaxation

#: In a fair search, a dive ends after so many nodes, and nodes deeper than this are solved exactly.
_FAIR_DEPTH = 50


@dataclass(slots=True, eq=False, repr=False)
class Node:
    """`bounds` are its branching and what that implies. `value` is its parent's until it is solved."""

    parent: Node | None
    depth: int
    bounds: list[Bound]
    value: Real
    #: How far its branching moved the variable, and the basis to start from.
    distance: Real = 0
    basis: object = None
    duals: Duals | None = None
    children: Sequence[Node] = ()
    fact: Fact | None = None


@dataclass
class Search:
    """A tree over one relaxation. `run` may be called again to go on."""

    program: Program
    relaxation: Relaxation
    propagator: Propagator
    incumbent: Incumbent
    limit: Limit
    on_node: Callable[[], None]
    #: Groups of variables to branch on before any other. With them the search is fair: every open
    #: node is reached in the end, even in an infinite tree.
    priorities: Sequence[Sequence[int]] | None = None
    root: Node = field(default_factory=lambda: Node(None, 0, [], None))

    def __post_init__(self) -> None:
        self._costs = PseudoCosts()
        self._path = [self.root]
        self._serial = count()
        self._open: list[tuple[Real, int, Node]] = []
        self._next: Node | None = self.root
        self._dive = 0

    def run(self, most: int | None = None) -> Fact | None:
        """Solve up to so many nodes, and return the proof if that ends the search."""
        for _ in count() if most is None else range(most):
            if self.root.fact is not None:
                break
            self.limit.check()
            if self._next is None:
                self._next, self._dive = heapq.heappop(self._open)[2], 0
            self._next = self._visit(self._next)
            self.on_node()
        return self.root.fact

    def lowest(self) -> Real | None:
        """An estimate of the least value that an open node may hold."""
        entries = self._open if self.priorities is not None else self._open[:1]
        nodes = [self._next, *(entry[2] for entry in entries)]
        return min((n.value for n in nodes if n and n.value is not None), default=None)

    def _visit(self, node: Node) -> Node | None:
        """Close a node or branch on it. Returns the child to dive into."""
        self._enter(node)
        if node.parent is not None:
            fact = self._prune(node.value, node.parent.duals)
            if fact := fact or self.propagator.after(node.bounds[0], node.bounds):
                self._close(node, fact)
                return None
        if node.basis is not None:
            self.relaxation.restore(node.basis)
            node.basis = None
        trusted = self.priorities is None or node.depth < _FAIR_DEPTH
        estimate = self.relaxation.solve(self.incumbent.cutoff) if trusted else None
        if estimate is not None:
            self._learn(node, estimate)
            if fact := self._settle(estimate):
                self._close(node, fact)
                return None
        if estimate is None or not self._can_branch(estimate):
            estimate = self.relaxation.solve_exactly()
            if fact := self._settle(estimate, exact=True):
                self._close(node, fact)
                return None
        return self._branch(node, estimate)

    def _settle(self, estimate: Estimate, *, exact: bool = False) -> Fact | None:
        """The fact that closes the present node, if the estimate leads to one."""
        if estimate.value is None:
            return next(filter(None, map(self.program.contradiction, estimate.duals(0))), None)
        if fact := self._prune(estimate.value, estimate.duals, always=exact):
            return fact
        if estimate.point is None or estimate.fractional:
            return None
        (self.incumbent.take if exact else self.incumbent.repair)(estimate.point)
        return self._prune(estimate.value, estimate.duals, always=exact)

    def _prune(self, value: Real, duals: Duals | None, *, always: bool = False) -> Fact | None:
        """A proof that the present node holds nothing better than the incumbent."""
        cutoff, best = self.incumbent.cutoff, self.incumbent.value
        if cutoff is None or best is None or duals is None:
            return None
        margin = 0 if always else value - self.relaxation.number(cutoff)
        if margin < 0 and (self.program.step or -margin > self._noise(cutoff)):
            return None
        for multipliers in duals(margin):
            fact = self.program.bound(multipliers)
            if fact is not None and self.program.value(fact) >= best:
                return fact
        return None

    def _noise(self, cutoff: Number) -> Real:
        """How far below the cut-off the estimate of a node may be that in truth ties with it."""
        return self.relaxation.tolerance / 1000 * (1 + abs(self.relaxation.number(cutoff)))

    def _can_branch(self, estimate: Estimate) -> bool:
        """Whether to branch on an estimate that closed nothing, rather than ask for the truth."""
        cutoff, point = self.incumbent.cutoff, estimate.point
        if point is None or not estimate.fractional:
            return False
        if cutoff is not None:
            margin = estimate.value - self.relaxation.number(cutoff)
            if margin > self._noise(cutoff) * (1 if self.program.step else -1):
                return False
        return all(self._divides(j, point[j]) for j in estimate.fractional)

    def _divides(self, variable: int, value: Real) -> bool:
        lower, upper = self.program.lower[variable], self.program.upper[variable]
        return (lower is None or value > lower) and (upper is None or value < upper)

    def _learn(self, node: Node, estimate: Estimate) -> None:
        if node.parent is None or node.distance <= self.relaxation.tolerance:
            return
        value, cutoff = estimate.value, self.incumbent.cutoff
        if value is None and cutoff is not None:
            value = self.relaxation.number(cutoff)
        if value is not None:
            variable, fact = node.bounds[0]
            self._costs.record(variable, fact.sense, value - node.value, node.distance)

    def _branch(self, node: Node, estimate: Estimate) -> Node | None:
        relaxation, point = self.relaxation, estimate.point
        if point is None or not estimate.fractional:
            raise InternalError(
                "an exact solve neither closed a node nor left anything to branch on"
            )
        variables = self._eligible(point, estimate.fractional)
        node.value, node.duals = relaxation.number(estimate.value or 0), estimate.duals
        # An exact point may be fractional by less than the relaxation can tell.
        rough = {v: relaxation.number(point[v]) for v in variables}
        candidates = {v: x for v, x in rough.items() if _fractional(x, relaxation.tolerance)}
        variable, preferred = variables[0], AT_LEAST
        if candidates:
            cutoff = self.incumbent.cutoff
            variable, preferred = self._costs.choose(relaxation, candidates, node.value, cutoff)
        terms = self.program.terms_of(variable)
        children = []
        for sense in (preferred, -preferred):
            case = Fact(terms, sense, branch_side(point[variable], sense), "assume")
            moved = distance(rough[variable], sense)
            children.append(Node(node, node.depth + 1, [Bound(variable, case)], node.value, moved))
        node.children = near, far = children
        self._postpone(far)
        self._dive += 1
        if self.priorities is not None and self._dive > _FAIR_DEPTH:
            self._postpone(near)
            return None
        return near

    def _eligible(self, point: Sequence[Real], fractional: Sequence[int]) -> Sequence[int]:
        for group in self.priorities or ():
            tolerance = self.relaxation.tolerance if isinstance(point[0], float) else 0
            if found := [
                v for v in group if _fractional(point[v], tolerance) and self._divides(v, point[v])
            ]:
                return found
        return fractional

    def _postpone(self, node: Node) -> None:
        node.basis = self.relaxation.save()
        key = node.value if self.priorities is None else node.depth
        heapq.heappush(self._open, (key, -next(self._serial), node))

    def _close(self, node: Node, fact: Fact) -> None:
        """Close a node, and each ancestor whose other child is closed."""
        node.fact, node.basis = fact, None
        while (parent := node.parent) and (
            joined := _join(parent, [c.fact for c in parent.children])
        ):
            parent.fact, parent.children = joined, ()
            node = parent

    def _enter(self, node: Node) -> None:
        """Give the program the bounds of a node."""
        descent, path = [], self._path
        step: Node | None = node
        while step is not None and not (step.depth < len(path) and path[step.depth] is step):
            descent.append(step)
            step = step.parent
        while path[-1] is not step:
            self.program.undo(len(path.pop().bounds))
        for step in reversed(descent):
            path.append(step)
            for bound in step.bounds:
                self.program.tighten(bound)

    def leave(self) -> None:
        """Give the program the bounds of the root again."""
        self._enter(self.root)

    def proved_so_far(self, fallback: Fact) -> Fact:
        """A bound for the whole of an unfinished tree. `fallback` holds at every node.

        The tree is cut off at the highest nodes whose duals prove as much as the worst open node.
        """
        lowest = self.lowest()
        facts: dict[Node, Fact | None] = {}
        stack = [self.root]
        while stack:
            node = stack.pop()
            if node in facts:
                facts[node] = _join(node, [facts.pop(child) for child in node.children])
                continue
            facts[node] = node.fact
            high = lowest is not None and node.value is not None and node.value >= lowest
            if (high and node.duals) or not (node.fact or node.children):
                self._enter(node)
                own = self._best_effort(node, lowest)
                facts[node] = node.fact or own
                if own and node.fact and node.duals:
                    facts[node] = own
            if facts[node] is None and node.children:
                stack += [node, *node.children]
            elif facts[node] is None:
                facts[node] = fallback
        self.leave()
        return max(facts[self.root] or fallback, fallback, key=self._strength)

    def _best_effort(self, node: Node, lowest: Real) -> Fact | None:
        duals = node.duals or (node.parent and node.parent.duals)
        for multipliers in duals(node.value - lowest) if duals else ():
            if fact := self.program.bound(multipliers):
                return fact
        return None

    def _strength(self, fact: Fact) -> tuple[bool, Number]:
        return fact.absurd, 0 if fact.absurd else self.program.value(fact)


def _join(node: Node, facts: Sequence[Fact | None]) -> Fact | None:
    """The split of a node, if there is a fact for each child."""
    first, second = facts
    if first is None or second is None:
        return None
    return split(first, node.children[0].bounds[0].fact, second, node.children[1].bounds[0].fact)


def _fractional(value: Real, tolerance: Real) -> bool:
    return bool(min(distance(value, AT_MOST), distance(value, AT_LEAST)) > tolerance)
