"""Learning in the tree: a node's dual proof becomes a constraint, which later nodes propagate.

The combination of rows that refutes a node holds everywhere. Only the bounds that complete it are
the node's own. Those that the contradiction can spare give way to the root's, the deepest first,
so that it may close ancestors too. What is left is a short inequality on the other columns.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from certificates.integer.constraints import AT_LEAST, Number, plain

from ...core.timing import tally
from .domain import Bound, Multiples
from .program import Program
from .proof_dag import Inequality
from .propagation import Propagator
from .tree import note_depths

#: A row this short is worth following at the nodes even where it never rounds.
_SHORT_ROW = 8
_MOST_LEARNED, _LONGEST_LEARNED = 50, 40
#: A constraint costs this much credit. Each refuted node earns 1, and one that it closes more.
_COST, _REWARD = 10, 30


class Learner:
    """Propagates the rows that may round, the cut-off and the learned constraints."""

    def __init__(self, program: Program) -> None:
        self._program, self._root = program, program.snapshot()
        self.propagator = Propagator(program, _worth_propagating(program), continuous=False)
        self._cutoff: tuple[Inequality, int] | None = None
        #: The place of each learned constraint in the propagator, the least recently used first.
        self._places: dict[Inequality, int] = {}
        self._fixing: int | None = None
        self._credit = _MOST_LEARNED * 10

    def propagate(self, bounds: list[Bound]) -> Inequality | None:
        """Add what a node's branching implies to its bounds, or find a contradiction."""
        cutoff, propagator = self._program.cutoff, self.propagator
        if cutoff is not None and (self._cutoff is None or self._cutoff[0] is not cutoff):
            self._cutoff = cutoff, propagator.watch(cutoff, self._cutoff and self._cutoff[1])
        return self._spread(bounds)

    def fix(
        self, multiples: Multiples, columns: Sequence[int], bounds: list[Bound]
    ) -> Inequality | None:
        """Reduced-cost fixing: tighten these columns by multiples that nearly refute the node."""
        rest, total = self._program.residual({}, multiples)
        kept = {*columns, *[j for _, j, _ in self._local_bounds(rest)]}
        terms = {j: -a for j in sorted(kept) if (a := rest.pop(j, 0))}
        least = self._root.extreme(rest, AT_LEAST)
        if least is None or any(premise.depths for premise, _ in multiples):
            return None
        premises, multipliers = zip(*multiples, strict=True)
        reason = premises, multipliers, 1, self._supposed(rest)
        line = Inequality(terms, AT_LEAST, int((total + least) // 1), "combine", *reason)
        self._fixing = self.propagator.watch(line, self._fixing)
        self.propagator.wake(self._fixing)
        tally("reduced-cost fixing at a node")
        return self._spread(bounds)

    def _spread(self, bounds: list[Bound]) -> Inequality | None:
        known = len(bounds)
        contradiction = self.propagator.propagate(bounds)
        used, depths = None, 0
        for _, line in bounds[known:]:
            if line.bounds is not used:  # the bounds from one inequality share their premises
                note_depths(line)
                used, depths = line.bounds, line.depths
            line.depths = depths
        if contradiction and (learned := contradiction.premises[0]) in self._places:
            tally("learned constraint")
            self._places[learned] = self._places.pop(learned)
            self._credit += _REWARD
        return contradiction

    def refute(self, multiples: Multiples) -> Inequality | None:
        """Prove that the present node is infeasible, if these multiples show it."""
        program, root = self._program, self._root
        rest, total = program.residual({}, multiples)
        if (least := program.extreme(rest, AT_LEAST)) is None or (excess := total + least) <= 0:
            return None
        kept = []
        for _, j, bound in sorted(self._local_bounds(rest)):
            widest = root.bounds[bound.sense][j]
            if widest is not None and (loss := rest[j] * (bound.rhs - widest)) < excess:
                excess -= loss
            else:
                kept.append((j, bound))
        premises, multipliers = zip(*multiples, strict=True)
        terms = {j: -rest.pop(j) for j, _ in kept}
        bounds = self._supposed(rest)
        if not any(premise.depths for premise in premises) and 0 < len(terms) <= _LONGEST_LEARNED:
            rhs = excess + sum([terms[j] * bound.rhs for j, bound in kept])
            self._learn(
                Inequality(terms, AT_LEAST, rhs // 1, "combine", premises, multipliers, 1, bounds)
            )
        bounds = [*bounds, *[bound for _, bound in kept]]
        return Inequality(
            {}, AT_LEAST, plain(min(1, excess)), "combine", premises, multipliers, 1, bounds
        )

    def _local_bounds(self, rest: Mapping[int, Number]) -> list[tuple[int, int, Inequality]]:
        """The node's own bounds that limit rest·x from below, after −depths and the column."""
        proofs = self._program.proofs
        return [
            (-bound.depths, j, bound)
            for j, sense in {entry[:2] for entry in self._program.trail}
            if rest.get(j, 0) * sense > 0 and (bound := proofs[sense][j])
        ]

    def _supposed(self, rest: Mapping[int, Number]) -> list[Inequality]:
        """The root's bounds that do so and must be cited."""
        return self._root.bounds_used(rest, AT_LEAST) if self._program.has_suppositions else []

    def _learn(self, line: Inequality) -> None:
        self._credit += 1
        if self._credit >= _COST:
            self._credit -= _COST
            is_full = len(self._places) == _MOST_LEARNED
            place = self._places.pop(next(iter(self._places))) if is_full else None
            line.rhs = plain(line.rhs)
            self._places[line] = self.propagator.watch(line, place)


def _worth_propagating(program: Program) -> list[Inequality]:
    """The rows whose propagation may round, and short ones that carry the results on."""
    lines, integer = list(program.inequalities()), program.integer
    rounding = {line for line in lines if _may_round(program, line)}
    involved = {j for line in rounding for j in line.terms if integer[j]}
    return [
        line
        for line in lines
        if line in rounding
        or (len(line.terms) <= _SHORT_ROW and not involved.isdisjoint(line.terms))
    ]


def _may_round(program: Program, line: Inequality) -> bool:
    integers = [a for j, a in line.terms.items() if program.integer[j]]
    if len(integers) == len(line.terms):
        return any(abs(a) != 1 for a in integers)
    return bool(integers)
