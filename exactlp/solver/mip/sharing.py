"""One search, shared among processes or the workers of a cluster.

A task is some open nodes with the paths that lead to them. A worker searches below them for a fixed
count of nodes, and sends its tree back with the lines that it derived. These are checked here, so
nothing rests on trust in a worker. A task depends on nothing but what it was sent, and can be run
again if its worker dies. Outcomes are taken in the order of sending, whichever comes first: the
proof does not depend on the clock.
"""

from __future__ import annotations

import pickle
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import ExitStack
from itertools import islice
from typing import NamedTuple

from certificates.integer.constraints import Number

from ...core.timing import stage
from ...workers.pool import Pool, cores
from ..driver import Solver
from ..simplex.form import ComputationalForm, NumberedBasis
from .branching import PseudoCosts, Rules
from .domain import Bound
from .incumbent import Enough, Incumbent
from .ledger import Ledger
from .proof_dag import Inequality, reachable
from .relaxation import Duals, FixedDuals, Real
from .root import new_relaxation
from .search import Search
from .tree import Node

#: A cluster is taken to have so many workers, unless `jobs` says otherwise.
_CLUSTER_JOBS = 16
#: A task starts from so many open nodes at most, and tries to leave no more than twice as many.
_MOST_LENT = 32
#: It ends when its nodes times the model's nonzeros reach this, within the two counts of nodes.
_WORK, _FEWEST_NODES, _MOST_NODES = 4_000_000, 100, 1000


class _Twig(NamedTuple):
    """A node as it travels. A tree is a list of them, with each parent before its subtree."""

    depth: int
    #: Which child of its parent it is.
    side: int
    #: Those of its bounds that the receiver lacks.
    bounds: Sequence[Bound]
    value: Real
    duals: Duals | None
    distance: Real
    proof: Inequality | None
    is_open: bool


class _Setting(NamedTuple):
    """What all the tasks of a search have in common, besides the program."""

    rules: Rules
    basis: NumberedBasis | None
    enough: Enough | None
    exact: bool
    pure: bool
    #: The nodes that a task may take.
    nodes: int


class _Outcome(NamedTuple):
    #: The new lines come first and in order, so that pickle never has to recurse through a proof.
    lines: list[Inequality]
    twigs: list[_Twig]
    brancher: PseudoCosts
    point: list[Number] | None
    nodes: int
    pivots: int


class _NoTool:
    def close(self) -> None:
        """A task keeps nothing for the next."""


class Crew(ExitStack):
    """A context that holds the workers. Local ones start only when they are first given a task."""

    def __init__(self, jobs: int, scheduler: str | None) -> None:
        super().__init__()
        local = jobs if scheduler is None or jobs < 0 else 1
        self._pool = self.enter_context(Pool(_NoTool, jobs=local, scheduler=scheduler, heavy=True))
        workers = _CLUSTER_JOBS if scheduler is not None and jobs <= 1 else jobs or cores()
        #: So many tasks are under way, so that a worker which is done finds another waiting.
        self._width = 2 * workers
        self._search: Search | None = None
        self._setting = b""
        self._sent: deque[tuple[list[Node], Future[bytes]]] = deque()

    def run(self, search: Search, ledger: Ledger, solver: Solver, least: int) -> Inequality | None:
        """Have about so many nodes solved, and return the proof if that ends the search."""
        tree, goal = search.tree, search.nodes + least
        with stage("search"):
            if search is not self._search:
                self._start(search, ledger, solver)
            while tree.root.proof is None and search.nodes < goal:
                while len(self._sent) < self._width and (tree.open or search.next):
                    self._send(search, ledger)
                self._receive(search, ledger, solver)
        return tree.root.proof

    def _start(self, search: Search, ledger: Ledger, solver: Solver) -> None:
        while self._sent:
            self._sent.pop()[1].cancel()
        program, relaxation, incumbent = search.program, search.relaxation, search.incumbent
        ledger.write(program.lines(), incumbent.primal)
        exact = not relaxation.tolerance
        nodes = min(max(_WORK // (program.nonzeros + 1), _FEWEST_NODES), _MOST_NODES)
        basis = relaxation.basis()
        setting = _Setting(search.rules, basis, incumbent.enough, exact, solver.pure, nodes)
        self._search, self._setting = search, pickle.dumps((program, setting))

    def _send(self, search: Search, ledger: Ledger) -> None:
        share = min(_MOST_LENT, 1 + len(search.tree.open) // self._width)
        nodes = list(islice(iter(search.select, None), share))
        search.lent.update(nodes)
        on_paths: set[Node] = set()
        for node in nodes:
            step: Node | None = node
            while step is not None and step not in on_paths:
                on_paths.add(step)
                step = step.parent
        twigs = [
            _twig(node, node.bounds, None, is_open=not node.children)
            for node in search.tree.root.subtree(on_paths)
        ]
        ledger.write(_lines(twigs), search.incumbent.primal)
        work = pickle.dumps((twigs, search.brancher, search.incumbent.objective))
        self._sent.append((nodes, self._pool.submit(_work, (self._setting, work))))

    def _receive(self, search: Search, ledger: Ledger, solver: Solver) -> None:
        # The nodes keep alive the lines that were sent, until those that cite them are written.
        nodes, future = self._sent.popleft()
        outcome: _Outcome = pickle.loads(self._pool.wait(future, solver.limit))
        if outcome.point is not None:
            search.incumbent.take(outcome.point)
        ledger.write(outcome.lines, search.incumbent.primal)
        search.lent.difference_update(nodes)
        _graft(search, outcome.twigs)
        search.brancher.absorb(outcome.brancher)
        solver.pivots += outcome.pivots
        search.count(outcome.nodes)


def _work(_: _NoTool, task: tuple[bytes, bytes]) -> bytes:
    """What a worker does."""
    program, setting = pickle.loads(task[0])
    twigs, brancher, best = pickle.loads(task[1])
    solver, form = Solver(pure=setting.pure), ComputationalForm.of(program.problem)
    incumbent = Incumbent(program, form, solver, None, setting.enough)
    incumbent.objective = best
    incumbent.start_cutting_off()
    relaxation = new_relaxation(program, solver, exact=setting.exact)
    if setting.basis is not None:
        relaxation.start_from(setting.basis)
    parts = program, relaxation, incumbent, solver.limit
    search = Search(*parts, lambda _: None, brancher, setting.rules, few_open=2 * _MOST_LENT)
    search.next = None
    _graft(search, twigs)
    search.run(setting.nodes)
    twigs = list(_grown(search))
    lines = list(reachable(_lines(twigs)))
    outcome = _Outcome(lines, twigs, brancher, incumbent.point, search.nodes, solver.pivots)
    return pickle.dumps(outcome)


def _grown(search: Search) -> Iterator[_Twig]:
    """A worker's tree, with what it has added. A node without bounds is another worker's."""
    fixed: dict[int, Duals] = {}  # Children share their parent's duals.
    for node in search.tree.root.subtree():
        if node.duals is not None and id(node.duals) not in fixed:
            fixed[id(node.duals)] = FixedDuals(node.duals(0))
        if node.bounds or node.parent is None:
            own = node.bounds[:1] if node.proof else node.bounds
            bounds = [bound for bound in own if bound.proof.written is None]
            is_open = node in search.tree.open or node is search.next
            yield _twig(node, bounds, fixed.get(id(node.duals)), is_open=is_open)


def _twig(node: Node, bounds: Sequence[Bound], duals: Duals | None, *, is_open: bool) -> _Twig:
    side = node.parent.children.index(node) if node.parent else 0
    return _Twig(node.depth, side, bounds, node.value, duals, node.distance, node.proof, is_open)


def _lines(twigs: Iterable[_Twig]) -> Iterator[Inequality]:
    for twig in twigs:
        yield from (bound.proof for bound in twig.bounds)
        yield from filter(None, [twig.proof])


def _graft(search: Search, twigs: Iterable[_Twig]) -> None:
    """Merge a tree into the search's own, except below nodes that have closed meanwhile."""
    tree, closed = search.tree, []
    path: list[Node] = []
    for twig in twigs:
        del path[twig.depth :]
        if len(path) < twig.depth:
            continue
        if path and not (parent := path[-1]).children:
            parent.children = [Node(parent, twig.depth, [], None, None) for _ in range(2)]
        node = path[-1].children[twig.side] if path else tree.root
        if node.proof is None:
            path.append(node)
            node.bounds += twig.bounds
            node.value, node.duals, node.distance = (
                twig.value,
                twig.duals or node.duals,
                twig.distance,
            )
            if twig.proof is not None:
                closed.append((node, twig.proof))
            elif twig.is_open:
                search.postpone(node)
    for node, proof in closed:
        if node.proof is None and (node.parent is None or node in node.parent.children):
            tree.close(node, proof)
