"""Clique and implied-bound cuts, from probing the binary columns that are fractional.

If a literal implies a bound on another column, the line between that bound and the global one is an
implied-bound cut. If each of some literals excludes the others, they are a clique, and at most one
of them holds. The proof of that takes them one by one: either the next holds and excludes those
before it, or it does not and the clique so far is enough.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from certificates.integer.constraints import AT_LEAST, AT_MOST

from ..domain import SENSES
from ..implications import Implications, Literal, Probe, implied_bound
from ..program import Program
from ..proof_dag import Inequality, either
from .vertex import Candidates, Vertex

_Cut = tuple[dict[int, float], float, Callable[[], Inequality | None]]

#: The work of probing, and the implications read, in one round.
_MOST_WORK, _MOST_READ = 150_000, 60_000
_LEAST_VIOLATION = 1e-3
#: A clique is extended by so many literals that are 0 at the point.
_MOST_EXTENSIONS = 20


def probing_cuts(vertex: Vertex, implications: Implications) -> list[Candidates]:
    """The implied-bound cuts and the clique cuts."""
    program, point = vertex.program, vertex.values
    columns = np.flatnonzero(vertex.fractional & (vertex.upper - vertex.lower == 1))
    columns = columns[np.argsort(-vertex.distances[columns], kind="stable")]
    most, read, probes = implications.propagator.work + _MOST_WORK, 0, {}
    for j in columns.tolist():
        for sense in SENSES if implications.propagator.work < most and read < _MOST_READ else ():
            probes[j, sense] = implications.of((j, sense))
            read += len(probes[j, sense].bounds)
    lower, upper = vertex.lower.tolist(), vertex.upper.tolist()

    def truth(literal: Literal) -> float:
        j, sense = literal
        return float(point[j] - lower[j] if sense == AT_LEAST else upper[j] - point[j])

    bounds = {AT_LEAST: lower, AT_MOST: upper}
    implied = [
        cut
        for literal, probe in probes.items()
        for cut in _implied_bounds(program, probe, truth(literal), point, bounds)
    ]
    cliques = []
    for clique in _cliques(probes, truth):
        if implications.propagator.work < most:
            clique = _extended(program, implications, clique)
        terms = {j: -float(sense) for j, sense in clique}
        rhs = -1 - sum([sense * bounds[sense][j] for j, sense in clique])
        cliques.append((terms, rhs, partial(_prove_clique, program, implications, clique)))
    return [Candidates.of("implied bound", implied), Candidates.of("clique", cliques)]


def _implied_bounds(
    program: Program, probe: Probe, truth: float, point: list[float], bounds: dict[int, list[float]]
) -> Iterator[_Cut]:
    [j], case, other = probe.case.terms, probe.case, probe.opposite()
    if probe.contradiction:
        fixing = partial(either, probe.contradiction, (case, other))
        yield {j: float(other.sense)}, other.sense * float(other.rhs), fixing
        return
    for (k, sense), line in probe.bounds.items():
        gain = sense * (float(line.rhs) - bounds[sense][k])
        if 0 < gain < 1e9 and sense * (point[k] - bounds[sense][k]) < gain * (
            truth - _LEAST_VIOLATION
        ):
            prove = partial(implied_bound, program, (probe, Probe(other, {}, None)), k, sense)
            rhs = sense * bounds[sense][k] - gain * case.sense * float(other.rhs)
            yield {k: float(sense), j: -gain * case.sense}, rhs, prove


def _excludes(probe: Probe, literal: Literal) -> bool:
    return (literal[0], -literal[1]) in probe.bounds and literal[0] not in probe.case.terms


def _cliques(
    probes: dict[Literal, Probe], truth: Callable[[Literal], float]
) -> Iterator[list[Literal]]:
    """Greedy cliques that the point violates. Each literal's probe excludes those before it."""
    neighbours: dict[Literal, set[Literal]] = {literal: set() for literal in probes}
    for literal, probe in probes.items():
        for j, sense in probe.bounds:
            if (j, -sense) in neighbours and j != literal[0]:
                neighbours[j, -sense].add(literal)
    seen = set()
    for literal in probes:
        clique, left = [literal], neighbours[literal]
        for other in sorted(left, key=lambda other: (-truth(other), other)):
            if other in left:
                clique.append(other)
                left = left & neighbours[other]
        is_violated = len(clique) > 2 and sum(map(truth, clique)) > 1 + _LEAST_VIOLATION
        if is_violated and (key := frozenset(clique)) not in seen:
            seen.add(key)
            yield clique


def _extended(program: Program, implications: Implications, clique: list[Literal]) -> list[Literal]:
    common = set.intersection(*(set(implications.of(literal).bounds) for literal in clique))
    options = [(j, -sense) for j, sense in sorted(common) if program.is_binary(j)]
    for literal in options[:_MOST_EXTENSIONS]:
        if all(_excludes(implications.of(literal), member) for member in clique):
            clique = [*clique, literal]
    return clique


def _prove_clique(
    program: Program, implications: Implications, clique: Sequence[Literal]
) -> Inequality:
    line = program.derive(dict(clique[:1]), AT_MOST, ())
    for size, literal in enumerate(clique[1:], 1):
        probe = implications.of(literal)
        cases = probe.case, probe.opposite()
        excluded = [(probe.bounds[j, -sense], sense) for j, sense in clique[:size]]
        multiples = excluded, [(line, 1), (cases[1], literal[1])]
        line = program.by_cases(dict(clique[: size + 1]), AT_MOST, cases, multiples)
    return line
