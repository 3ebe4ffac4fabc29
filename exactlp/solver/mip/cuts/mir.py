"""Mixed-integer rounding (MIR) in floating point, on many combinations of rows at once.

The cut of `gomory` depends on the number by which the combination is divided, and on the bound
from which each variable is measured. Marchand and Wolsey's heuristic tries as divisors the
coefficients of the integer columns that are between their bounds, and then complements them.
Only the variables that are off their bounds decide whether a cut is violated, so a trial is cheap.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...floating.sparse import Array, Sparse, best_of_each
from ..program import Multipliers
from ..proof_dag import Inequality
from .gomory import gomory_cut
from .vertex import Candidates, Vertex

#: The fractional part f must be so far from 0 and from 1.
_AWAY = 1e-4
_LEAST_VIOLATION = 1e-3
#: For one combination: the divisors to try, the columns to complement, the trials to finish.
_DIVISORS, _COMPLEMENTS, _FINISHED = 6, 4, 2
_HALVINGS = 4


class Trials(NamedTuple):
    """Ways to round: each divides a combination by a column's coefficient over 2^halvings."""

    combinations: Array
    columns: Array
    halvings: Array
    divisors: Array
    #: For each, `_COMPLEMENTS` columns that are measured from their further bound, or −1.
    complemented: Array

    @classmethod
    def dividing(cls, combinations: Array, columns: Array, divisors: Array) -> Trials:
        """Trials with no halving and no complement."""
        count = len(combinations)
        none = np.full((count, _COMPLEMENTS), -1)
        return cls(combinations, columns, np.zeros(count, dtype=int), divisors, none)

    def take(self, which: Array) -> Trials:
        """Some of the trials."""
        return Trials(*(field[which] for field in self))


def gomory_cuts(
    vertex: Vertex, kind: str, multipliers: Sparse, exact: Callable[[int], Multipliers]
) -> Candidates:
    """The GMI cuts from combinations as they are. `exact` gives one's exact multipliers."""
    count = multipliers.height
    trials = Trials.dividing(np.arange(count), np.full(count, -1), np.ones(count))
    terms, rhs = _cuts(vertex, multipliers @ vertex.equations, trials)
    return Candidates(
        kind, terms, rhs, lambda k: gomory_cut(vertex.program, exact(k), vertex.anchor)
    )


def mir_cuts(
    vertex: Vertex, equations: Sparse, exact: Callable[[int], dict[int, int]]
) -> Candidates:
    """The best MIR cuts from equations. `exact` gives a multiple of one's row multipliers."""
    trials = _search(vertex, equations)
    terms, rhs = _cuts(vertex, equations, trials)
    program = vertex.program

    def prove(k: int) -> Inequality | None:
        rows, column = exact(int(trials.combinations[k])), int(trials.columns[k])
        divisor = abs(sum([y * program.rows[i].get(column, 0) for i, y in rows.items()]))
        halvings, turned = int(trials.halvings[k]), set(trials.complemented[k].tolist())
        multipliers = Multipliers({i: y << halvings for i, y in rows.items()}, divisor)

        def anchor(v: int) -> int:
            return -vertex.anchor(v) if v in turned else vertex.anchor(v)

        return gomory_cut(program, multipliers, anchor) if divisor else None

    return Candidates("MIR", terms, rhs, prove)


def _search(vertex: Vertex, equations: Sparse) -> Trials:
    """For each equation, the few ways to round it whose cuts are violated most."""
    columns, sizes = equations.columns, abs(equations.values)
    is_integer = vertex.integer[columns] & (columns < vertex.width)
    inner = np.flatnonzero(is_integer & (vertex.distances[columns] > 0))
    has_fractional = equations.sums(vertex.fractional[columns]) > 0
    inner = inner[has_fractional[equations.rows[inner]]]
    largest = np.flatnonzero(is_integer & has_fractional[equations.rows])
    largest = largest[best_of_each(equations.rows[largest], sizes[largest])]
    chosen = inner[best_of_each(equations.rows[inner], vertex.distances[columns[inner]], _DIVISORS)]
    chosen = np.concatenate([chosen, largest])
    chosen = chosen[np.unique(equations.rows[chosen] + 1j * sizes[chosen], return_index=True)[1]]
    trials = Trials.dividing(equations.rows[chosen], columns[chosen], sizes[chosen])
    active = equations.where(vertex.distances[columns] > 0)

    def best(trials: Trials, count: int) -> tuple[Trials, Array]:
        scores = _violations(vertex, active, trials)
        which = best_of_each(trials.combinations, scores, count)
        return trials.take(which), scores[which]

    first, _ = best(trials, 1)
    halved = [
        first._replace(halvings=first.halvings + k, divisors=first.divisors / 2**k)
        for k in range(1, _HALVINGS)
    ]
    trials, scores = best(
        Trials(*map(np.concatenate, zip(trials, *halved, strict=True))), _FINISHED
    )
    boxed = inner[np.isfinite((vertex.upper - vertex.lower)[columns[inner]])]
    boxed = boxed[
        best_of_each(equations.rows[boxed], vertex.distances[columns[boxed]], _COMPLEMENTS)
    ]
    options = equations.where(boxed)
    for k in range(_COMPLEMENTS):
        which = np.flatnonzero(options.lengths[trials.combinations] > k)
        turned = trials.take(which)
        turned.complemented[:, k] = options.columns[options.starts[turned.combinations] + k]
        new = _violations(vertex, active, turned)
        better = new > scores[which] + 1e-9
        scores[which[better]] = new[better]
        trials.complemented[which[better]] = turned.complemented[better]
    return trials.take(scores > _LEAST_VIOLATION)


def _round(vertex: Vertex, equations: Sparse, trials: Trials) -> tuple[Sparse, Array, Array, Array]:
    """The cuts Σ ψ·t ≥ 1: the matrix ψ, by entry the sense and the value of t, and by cut f."""
    part = equations.take(trials.combinations)
    columns, senses, distances = (
        part.columns,
        vertex.senses[part.columns],
        vertex.distances[part.columns],
    )
    if len(
        turned := np.flatnonzero((trials.complemented[part.rows] == columns[:, None]).any(axis=1))
    ):
        senses[turned] *= -1
        distances[turned] = (vertex.upper - vertex.lower)[columns[turned]] - distances[turned]
    g = senses * part.values / trials.divisors[part.rows]
    free = np.isinf(distances)
    distances[free] = vertex.point[columns[free]]
    f = part.sums(g * distances) % 1
    f = np.where((f > _AWAY) & (f < 1 - _AWAY), f, np.nan)
    own = f[part.rows]
    fractions = g - np.floor(g + 1e-11)
    g = np.where(vertex.integer[columns], fractions - (fractions > own), g)
    weights = np.where(g > 0, g / own, -g / (1 - own))
    weights[vertex.fixed[columns] | (abs(g) * vertex.units[columns] < 1e-10)] = 0
    weights[free & (weights > 0)] = np.nan
    return part.with_values(weights), senses, distances, f


def _violations(vertex: Vertex, equations: Sparse, trials: Trials) -> Array:
    """By how much each trial's cut is violated, as a share of its right-hand side."""
    cuts, _, distances, f = _round(vertex, equations, trials)
    violations: Array = 1 - cuts.sums(cuts.values * distances) + 0 * f
    return np.nan_to_num(violations, nan=-np.inf)


def _cuts(vertex: Vertex, equations: Sparse, trials: Trials) -> tuple[Sparse, Array]:
    """The trials' cuts in terms of the columns. Where there is none, the right-hand side is NaN."""
    cuts, senses, distances, f = _round(vertex, equations, trials)
    violations = 1 - cuts.sums(cuts.values * distances) + 0 * f
    terms = cuts.with_values(senses * cuts.values).where(cuts.values > 0) @ vertex.in_columns
    return terms, terms.dot(vertex.point) + violations
