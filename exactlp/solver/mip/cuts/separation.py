"""One round of separation in floating point: the candidates, the pool, and the selection.

A cut's efficacy is the distance by which it cuts the point off. The most efficacious are selected,
with a preference for short ones and no two nearly parallel, and only these are derived exactly.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ....core.limits import Limit
from ....core.timing import tally
from ...floating.sparse import Sparse
from ..float_relaxation import FloatRelaxation
from ..implications import Implications
from ..program import Program
from ..proof_dag import Inequality
from ..relaxation import Estimate
from .aggregation import path_cuts
from .cliques import probing_cuts
from .covers import cover_cuts
from .mir import gomory_cuts
from .vertex import Candidates, Vertex
from .zero_half import zero_half_cuts

_LEAST_EFFICACY = 1e-5
_LARGEST = 2**400
_MOST_PARALLEL = 0.95
_MOST_PER_ROUND = 200
#: A round's rows of the tableau read about this many entries of the matrix.
_TABLEAU_WORK, _MOST_TABLEAU_ROWS = 400_000, 200
#: A cut that has left the LP is forgotten after so many rounds in which it was not violated.
_POOL_AGE = 10


class FloatSeparator:
    """Finds the cuts of each round. Cuts that have gone slack wait in its pool."""

    def __init__(self, program: Program, relaxation: FloatRelaxation, limit: Limit) -> None:
        self._program, self._relaxation, self._limit = program, relaxation, limit
        self._random = np.random.default_rng(len(program.root_proofs))
        self._pool: dict[Inequality, int] = {}

    @cached_property
    def _implications(self) -> Implications:
        return Implications(self._program)

    def retire(self, cut: Inequality) -> None:
        """Put a cut that leaves the LP into the pool."""
        self._pool[cut] = 0

    def restrict(self, cut: Inequality) -> None:
        """Take a cut with at most one term as a bound, with all that it implies."""
        self._implications.propagator.restrict(self._program.as_bound(cut))

    def separate(self, estimate: Estimate, room: int) -> list[Inequality]:
        """Cuts that the estimate's point violates, with so many nonzeros at most."""
        vertex = Vertex(self._program, np.asarray(estimate.point))
        with np.errstate(all="ignore"):
            found = list(self._candidates(vertex))
            chosen = _select(vertex, found, room)
        cuts = []
        for candidates, k in chosen:
            self._limit.check()
            if (cut := candidates.prove(k)) and _efficacy(cut, vertex.values) > _LEAST_EFFICACY / 2:
                tally(f"{candidates.kind} cut")
                self._pool.pop(cut, None)
                cuts.append(cut)
        self._pool = {cut: age + 1 for cut, age in self._pool.items() if age < _POOL_AGE}
        return cuts

    def _candidates(self, vertex: Vertex) -> Iterator[Candidates]:
        pool = list(self._pool)
        terms, senses = (
            Sparse.of([cut.terms for cut in pool]),
            np.array([cut.sense for cut in pool]),
        )
        rhs = senses * np.array([float(cut.rhs) for cut in pool])
        yield Candidates(
            "pooled", terms.with_values(terms.values * senses[terms.rows]), rhs, pool.__getitem__
        )
        yield self._tableau_cuts(vertex)
        for separator in path_cuts, cover_cuts, zero_half_cuts:
            self._limit.check()
            yield separator(vertex, self._random)
        yield from probing_cuts(vertex, self._implications)

    def _tableau_cuts(self, vertex: Vertex) -> Candidates:
        columns = np.flatnonzero(vertex.fractional)
        offsets = abs(vertex.point[columns] % 1 - 0.5)
        central = columns[np.argsort(offsets + self._random.uniform(0, 0.1, len(columns)))]
        central = central[abs(vertex.point[central] % 1 - 0.5) < 0.499]
        rows, work = [], 0
        for row in self._relaxation.inverse_rows(central[:_MOST_TABLEAU_ROWS].tolist()):
            rows.append(row)
            if (work := work + vertex.matrix.lengths[row != 0].sum()) > _TABLEAU_WORK:
                break
        dense = np.reshape(rows, (len(rows), vertex.matrix.height)) / self._relaxation.lp.row_units
        owners, places = np.nonzero(dense)
        multipliers = Sparse(owners, places, dense[owners, places], len(rows))
        return gomory_cuts(
            vertex, "Gomory", multipliers, lambda k: self._relaxation.exact_row(rows[k])
        )


def _select(vertex: Vertex, found: list[Candidates], room: int) -> list[tuple[Candidates, int]]:
    terms = Sparse.stacked([candidates.terms for candidates in found])
    origins = [(candidates, k) for candidates in found for k in range(len(candidates.rhs))]
    violations = np.concatenate([candidates.rhs for candidates in found]) - terms.dot(vertex.point)
    norms = np.sqrt(terms.sums(terms.values**2)) + 1e-100
    efficacies = violations / norms
    scores = efficacies / np.sqrt(10 + terms.lengths)
    order = np.flatnonzero(efficacies > _LEAST_EFFICACY)
    order = order[np.argsort(-scores[order], kind="stable")][: 10 * _MOST_PER_ROUND]
    terms = terms.with_values(terms.values / norms[terms.rows]).take(order)
    by_column = terms.transposed(vertex.width)
    is_left = np.ones(len(order), dtype=bool)
    chosen: list[tuple[Candidates, int]] = []
    for k, length in enumerate(terms.lengths.tolist()):
        if is_left[k] and length <= room and len(chosen) < _MOST_PER_ROUND:
            chosen.append(origins[order[k]])
            room -= length
            columns, values = terms.row(k)
            owners, positions = by_column.positions(columns)
            products = by_column.values[positions] * values[owners]
            is_left &= (
                np.bincount(by_column.columns[positions], products, len(order)) < _MOST_PARALLEL
            )
    return chosen


def _efficacy(cut: Inequality, point: list[float]) -> float:
    if not -_LARGEST < cut.rhs < _LARGEST:  # as when huge bounds have paid for its rounding
        return 0.0
    activity = sum([float(a) * point[j] for j, a in cut.terms.items()])
    norm = sum([float(a) ** 2 for a in cut.terms.values()]) ** 0.5
    return float(cut.sense * (float(cut.rhs) - activity) / (norm or 1e-100))
