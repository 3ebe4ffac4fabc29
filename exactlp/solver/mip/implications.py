"""Probing: what propagation derives from each value of a binary column.

A *literal* is a column with a sense: at its upper value for ≥, and at its lower value for ≤.
Presolve fixes columns by these implications, and clique and implied-bound cuts are made of them.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from certificates.integer.constraints import AT_LEAST, plain
from certificates.rationals import Rational

from .domain import Bound
from .program import Program
from .proof_dag import Inequality
from .propagation import Propagator

Literal = tuple[int, int]

#: A probe ends after so many bounds, and so many more for each row of its column.
_MOST_BOUNDS, _BOUNDS_A_ROW = 1000, 10


class Probe(NamedTuple):
    """An assumed literal, and the bounds by column and sense, or the contradiction, under it."""

    case: Inequality
    bounds: Mapping[Literal, Inequality]
    contradiction: Inequality | None

    def opposite(self) -> Inequality:
        """The assumption of the other value."""
        case = self.case
        return Inequality(case.terms, -case.sense, case.rhs - case.sense, "assume")


class Implications:
    """Probes the program's rows as they are now, at the root."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self.propagator = Propagator(program, program.inequalities(), continuous=True)
        self._known: dict[Literal, Probe] = {}

    @contextmanager
    def probing(self, literal: Literal, height: int = 0) -> Iterator[Probe]:
        """For a block in which the program has the bounds that follow from a literal.

        `height` is the number of the column's rows.
        """
        program, (j, sense) = self._program, literal
        case = Inequality({j: 1}, sense, program.bounds[-sense][j] or 0, "assume")
        found = [Bound(j, case)]
        self.propagator.tighten(found[0])
        contradiction = self.propagator.propagate(found, _MOST_BOUNDS + _BOUNDS_A_ROW * height)
        contradiction = contradiction and _condensed(program, contradiction, found)
        try:
            yield Probe(case, {(k, line.sense): line for k, line in found}, contradiction)
        finally:
            self.propagator.backtrack(0)

    def of(self, literal: Literal) -> Probe:
        """The probe of a literal, made once."""
        if literal not in self._known:
            with self.probing(literal) as probe:
                self._known[literal] = probe
        return self._known[literal]


def _condensed(program: Program, contradiction: Inequality, found: Sequence[Bound]) -> Inequality:
    """Cite the rows in place of the bounds that they gave without rounding, which saves lines."""
    weights = dict(zip(contradiction.premises, contradiction.multipliers, strict=True))
    rest, _ = program.residual({}, list(weights.items()))
    for j, bound in reversed(found):
        if bound.rule == "combine" and rest.get(j, 0) * bound.sense > 0:
            [row] = bound.premises
            weight = plain(Rational(rest[j]) / row.terms[j])
            weights[row] = weights.get(row, 0) + weight
            for k, a in row.terms.items():
                rest[k] = rest.get(k, 0) - weight * a
    line = program.try_derive({}, AT_LEAST, list(weights.items()))
    return line if line and line.is_absurd else contradiction


def implied_bound(program: Program, probes: Sequence[Probe], k: int, sense: int) -> Inequality:
    """Join the bounds of x_k under the two values of a binary x_j: x_k + slope·x_j ≥ or ≤ rhs."""
    lines = [probe.bounds.get((k, sense)) for probe in probes]
    first, second = (line.rhs if line else program.bounds[sense][k] or 0 for line in lines)
    cases = [probe.case for probe in probes]
    [j], slope = cases[0].terms, cases[0].sense * (second - first)
    multiples = [
        [*([(line, 1)] if line else []), (case, slope if slope * case.sense * sense > 0 else 0)]
        for line, case in zip(lines, cases, strict=True)
    ]
    return program.by_cases({k: 1, j: slope}, sense, cases, multiples)
