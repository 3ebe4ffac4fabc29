"""The network simplex method, in whole numbers.

An arc whose reduced cost has the wrong sign enters the tree and closes a cycle. Flow is pushed
round the cycle until an arc is empty or full. Of those arcs, the last one from the cycle's highest
node leaves, which keeps the tree strongly feasible: the method ends whichever arc enters.

Phase one minimises the flow on the artificial arcs that leave the root, which is the demand not yet
met. Afterwards those that remain are empty and point up, so no cycle can put flow on them again.
A large network first lets the true costs break the ties of phase one, which saves many pivots.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from math import isqrt
from typing import Literal, NamedTuple

from .tree import Graph, Leg, Tree

#: A network of no more arcs is solved as in a textbook: a plain phase one, and Dantzig's rule.
_SMALL = 64


class Move(NamedTuple):
    """A pivot that is about to be made. Without a `leaving` arc, nothing limits the `amount`."""

    phase: Literal[1, 2]
    entering: int
    reduced_cost: int
    cycle: list[Leg]
    amount: int | None
    leaving: int | None


def network_simplex(graph: Graph, tree: Tree) -> Iterator[Move]:
    """Yield each move before it is made. The tree is left optimal, unless the last move has no
    leaving arc (the problem is unbounded) or artificial arcs still carry flow (it is infeasible).
    """
    pricing = _Pricing(graph, tree)
    unmet = [int(tail == tree.root) for tail in tree.tail[tree.arcs :]]
    if not tree.feasible and tree.arcs > _SMALL:
        guide = [max(cost, 0) for cost in graph.cost]
        dear = 1 + sum(guide)
        yield from _phase(1, tree, guide + [dear * cost for cost in unmet], pricing)
    if not tree.feasible:
        yield from _phase(1, tree, [0] * tree.arcs + unmet, pricing)
    if tree.feasible:
        yield from _phase(2, tree, graph.cost + [0] * tree.root, pricing)


def _phase(phase: Literal[1, 2], tree: Tree, cost: list[int], pricing: _Pricing) -> Iterator[Move]:
    tree.set_costs(cost)
    pricing.restart(cost)
    while (entering := pricing.choose()) is not None:
        tail, head = tree.tail[entering], tree.head[entering]
        reduced_cost = cost[entering] - tree.potential[tail] + tree.potential[head]
        cycle = tree.cycle(entering)
        amount, last = _ratio_test(tree, cycle)
        if amount is None:
            yield Move(phase, entering, reduced_cost, cycle, None, None)
            return
        leaving, sign = cycle[last]
        yield Move(phase, entering, reduced_cost, cycle, amount, leaving)

        if amount:
            for arc, along in cycle:
                tree.flow[arc] += along * amount
        if leaving != entering:
            direction = tree.direction[entering]
            start, end = (tail, head)[::direction]
            top = start if last < cycle.index((entering, direction)) else end
            pricing.reconsider(tree.exchange(entering, leaving, top, reduced_cost))
        if leaving < tree.arcs:
            tree.direction[leaving] = -sign


def _ratio_test(tree: Tree, cycle: Sequence[Leg]) -> tuple[int | None, int]:
    """The most that the cycle can carry, and the place of the last arc that allows no more."""
    amount, last = None, 0
    for place, room in enumerate(map(tree.room, cycle)):
        if room is not None and (amount is None or room <= amount):
            amount, last = room, place
    return amount, last


class _Pricing:
    """Chooses the best arc of a block. Only arcs at a node whose potential moved are looked at.

    Invariant: each arc that could enter has an end in the queue.
    """

    def __init__(self, graph: Graph, tree: Tree) -> None:
        self._tree = tree
        self._block = max(2 * _SMALL, isqrt(tree.arcs) // 2)  # an arc is seen from both its ends
        self._cost: Sequence[int] = ()
        self._incident: list[list[int]] = [[] for _ in graph.supply]
        for ends in (graph.tail, graph.head):
            for arc, node in enumerate(ends):
                self._incident[node].append(arc)
        self._queue: deque[int] = deque()
        self._queued = [False] * len(graph.supply)

    def restart(self, cost: Sequence[int]) -> None:
        """Look at every arc, under new costs."""
        tree, potential, self._cost = self._tree, self._tree.potential, cost
        arcs = zip(tree.direction, cost, tree.tail, tree.head, strict=False)
        self.reconsider([h for way, c, t, h in arcs if way * (c - potential[t] + potential[h]) < 0])

    def reconsider(self, nodes: Iterable[int]) -> None:
        """Look at the arcs of these nodes again."""
        queue, queued = self._queue, self._queued
        for node in nodes:
            if not queued[node]:
                queued[node] = True
                queue.append(node)

    def choose(self) -> int | None:
        """An entering arc, or `None` if the tree is optimal."""
        tree, cost, queue = self._tree, self._cost, self._queue
        tail, head, potential, direction = tree.tail, tree.head, tree.potential, tree.direction
        best, steepest, seen, promising = None, 0, 0, []
        while queue and (best is None or seen < self._block):
            node, improves = queue.popleft(), False
            for arc in self._incident[node]:
                slope = direction[arc] * (cost[arc] - potential[tail[arc]] + potential[head[arc]])
                if slope < 0:
                    improves = True
                    if slope < steepest:
                        best, steepest = arc, slope
            if improves:
                promising.append(node)
            self._queued[node] = improves
            if best is not None:
                seen += len(self._incident[node])
        queue.extend(promising)
        return best
