"""Learning in the tree: a node's dual proof becomes a constraint, which later nodes propagate.

The combination of rows that refutes a node holds everywhere. Only the bounds that complete it are
the node's own. Those that the contradiction can spare are replaced by the root's, the deepest first,
so that it may close ancestors too. What is left is a short inequality on the other columns.
"""

from __future__ import annotations

from operator import attrgetter

from certificates.integer.constraints import AT_LEAST, plain

from ...core.timing import tally
from .domain import Bound
from .program import Program
from .proof_dag import Inequality
from .propagation import Propagator
from .tree import note_depths

#: A row this short is worth following at the nodes even where it never rounds.
_SHORT_ROW = 8
_MOST_LEARNED, _LONGEST_LEARNED = 100, 40
#: Learning goes on while each node that it closes pays for so many constraints.
_CREDIT, _FIRST_CREDIT = 10, 100


class Learner:
    """Propagates the rows that may round, the cut-off and the learned constraints."""

    def __init__(self, program: Program) -> None:
        self._program, self._root = program, program.snapshot()
        self.propagator = Propagator(program, _worth_propagating(program), continuous=False)
        self._cutoff: tuple[Inequality, int] | None = None
        #: The place of each learned constraint in the propagator, the least recently used first.
        self._places: dict[Inequality, int] = {}
        self._credit = _FIRST_CREDIT * _CREDIT

    def propagate(self, bounds: list[Bound]) -> Inequality | None:
        """Add what a node's branching implies to its bounds, or find a contradiction."""
        cutoff, propagator = self._program.cutoff, self.propagator
        if cutoff is not None and (self._cutoff is None or self._cutoff[0] is not cutoff):
            self._cutoff = cutoff, propagator.watch(cutoff, self._cutoff and self._cutoff[1])
        contradiction = propagator.propagate(bounds)
        used = None
        for _, line in bounds[1:]:
            if line.bounds is not used:  # the bounds from one inequality share their premises
                note_depths(line)
                used, depths = line.bounds, line.depths
            line.depths = depths
        if contradiction and (learned := contradiction.premises[0]) in self._places:
            tally("learned constraint")
            self._places[learned] = self._places.pop(learned)
            self._credit += _CREDIT * _CREDIT
        return contradiction

    def learn(self, proof: Inequality) -> Inequality:
        """Learn from the proof that closes the present node, and return one with fewer bounds."""
        self._credit += 1
        if self._credit < _CREDIT or not proof.is_absurd or not proof.bounds:
            return proof
        self._credit -= _CREDIT
        if any(premise.depths for premise in proof.premises):
            return proof
        program, root = self._program, self._root
        multiples = list(zip(proof.premises, proof.multipliers, strict=True))
        rest, total = program.residual({}, multiples)
        excess, terms = total + (program.extreme(rest, AT_LEAST) or 0), {}
        for bound in sorted(proof.bounds, key=attrgetter("depths"), reverse=True):
            [j] = bound.terms
            widest = root.bounds[bound.sense][j]
            if widest is not None and (loss := rest[j] * (bound.rhs - widest)) < excess:
                excess -= loss
            else:
                terms[j] = -rest[j]
        line = root.derive(terms, AT_LEAST, multiples)
        if len(terms) <= _LONGEST_LEARNED:
            is_full = len(self._places) == _MOST_LEARNED
            place = self._places.pop(next(iter(self._places))) if is_full else None
            self._places[line] = self.propagator.watch(line, place)
        kept = [bound for bound in proof.bounds if next(iter(bound.terms)) in terms]
        return Inequality({}, AT_LEAST, min(1, plain(excess)), "combine", [line], [1], 1, kept)


def _worth_propagating(program: Program) -> list[Inequality]:
    """The rows whose propagation may round, and short ones that carry the results on."""
    lines, integer = list(program.inequalities()), program.integer
    rounding = {line for line in lines if _may_round(program, line)}
    involved = {j for line in rounding for j in line.terms if integer[j]}
    return [
        line
        for line in lines
        if line in rounding or (len(line.terms) <= _SHORT_ROW and not involved.isdisjoint(line.terms))
    ]


def _may_round(program: Program, line: Inequality) -> bool:
    integers = [a for j, a in line.terms.items() if program.integer[j]]
    if len(integers) == len(line.terms):
        return any(abs(a) != 1 for a in integers)
    return bool(integers)
