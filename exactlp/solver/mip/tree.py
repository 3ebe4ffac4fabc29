"""The tree of branch and bound, and the proof that it amounts to.

Each node assumes one more bound than its parent. A node is closed by a contradiction, or by a dual
bound that the incumbent cannot beat. When both children of a node are closed, a split closes it,
and the inequality that closes the root is the proof.

Nothing here recurses, so a tree may be as deep as memory allows.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass

from .domain import Bound
from .program import Program
from .proof_dag import Inequality, split
from .propagation import Propagator
from .relaxation import Duals, Real

_WHOLE = 1 << 60


@dataclass(slots=True, eq=False, repr=False)
class Node:
    """A subproblem. `bounds` are its branching bound, and then what propagation derives."""

    parent: Node | None
    depth: int
    bounds: list[Bound]
    #: Its estimate: until it has branched, that of its parent.
    value: Real
    duals: Duals | None
    #: How far its branching moved the variable, and the basis to start from.
    distance: Real = 0
    basis: object = None
    children: Sequence[Node] = ()
    proof: Inequality | None = None

    def subtree(self, within: Container[Node] | None = None) -> Iterator[Node]:
        """This node and those below it, depth first; or only those `within` a smaller tree."""
        stack = [self]
        while stack:
            node = stack.pop()
            if within is None or node in within:
                stack += node.children
                yield node


def note_depths(line: Inequality) -> None:
    """Record the branchings on which a line rests, from those of its premises."""
    depths = 0
    for needed in (*line.premises, *line.bounds):
        depths |= needed.depths
    line.depths = depths


def join(node: Node, first: Inequality, second: Inequality) -> Inequality:
    """Discharge a node's split, given a proof for each child."""
    proof = split(first, second, [child.bounds[0].proof for child in node.children])
    proof.depths = (first.depths | second.depths) & ~(2 << node.depth)
    return proof


class Tree:
    """The root, and the path from it to the node whose bounds the program has."""

    def __init__(self, program: Program, propagator: Propagator) -> None:
        self._program, self._propagator = program, propagator
        self.root = Node(None, 0, [], None, None)
        self._path = [self.root]
        #: The nodes that wait to be solved, the latest last.
        self.open: dict[Node, None] = {}
        #: The share of the search that is done, out of `_WHOLE`, if splits make equal halves.
        self._done = 0
        self._closed: dict[Node, Inequality] = {}

    def enter(self, node: Node) -> None:
        """Give the program the bounds of a node. Only its own are left to be propagated."""
        descent, path = [], self._path
        step: Node | None = node
        while step is not None and not (step.depth < len(path) and path[step.depth] is step):
            descent.append(step)
            step = step.parent
        length = len(self._program.trail)
        while path[-1] is not step:
            length -= len(path.pop().bounds)
        for step in reversed(descent):
            self._propagator.backtrack(length)
            path.append(step)
            for bound in step.bounds:
                self._propagator.tighten(bound)
            length += len(step.bounds)
        if not descent:
            self._propagator.backtrack(length)

    def leave(self) -> None:
        """Give the program the bounds of the root again."""
        self.enter(self.root)

    def close(self, node: Node, proof: Inequality) -> None:
        """Close a node, and each ancestor that this settles.

        A proof that does not rest on the node's own branching closes its parent too (backjumping).
        """
        while True:
            for below in node.subtree() if node.children else (node,):
                self.open.pop(below, None)
                self._closed.pop(below, None)
                self._done += 0 if below.children or below.proof else _WHOLE >> below.depth
                below.children, below.basis, below.duals = (), None, None
            node.proof = self._closed[node] = proof
            if (parent := node.parent) is None:
                return
            if proof.depths >> node.depth & 1:
                first, second = (child.proof for child in parent.children)
                if first is None or second is None:
                    return
                proof = join(parent, first, second)
            node = parent

    def take_closed(self) -> list[Inequality]:
        """The proofs of the subtrees that have closed since the last call."""
        closed, self._closed = self._closed, {}
        return list(closed.values())

    @property
    def is_half_closed(self) -> bool:
        """Whether, by its shape, half of the search is done."""
        return 2 * self._done >= _WHOLE

    def proved_so_far(self, lowest: Real | None, fallback: Inequality) -> Inequality:
        """Prove a dual bound for an unfinished tree. `fallback` holds at every node.

        No bound can be better than `lowest`, the estimate of the worst open node. So the tree is
        cut off at the highest nodes whose duals prove that much.
        """
        proofs: dict[Node, Inequality] = {}
        stack = [self.root]
        while stack:
            node = stack.pop()
            if node in proofs:
                proofs[node] = join(node, *[proofs.pop(child) for child in node.children])
            elif proof := node.proof or self._at_least(node, lowest):
                proofs[node] = proof
            else:
                proofs[node] = fallback
                stack += [node, *node.children] if node.children else []
        self.leave()
        best, sense = proofs[self.root], fallback.sense
        return fallback if not best.is_absurd and sense * best.rhs < sense * fallback.rhs else best

    def _at_least(self, node: Node, lowest: Real | None) -> Inequality | None:
        if lowest is None or node.duals is None or node.value < lowest:
            return None
        self.enter(node)
        candidates = node.duals(node.value - lowest)
        return next(filter(None, map(self._program.dual_bound, candidates)), None)
