"""Branching directions that make the search finite although integer columns are unbounded.

Branching on columns alone may go on for ever: x − 2y = 0 and x − 2z = 1 leave a fractional point in
every box that is large enough. Let L be the span of the directions in which the relaxation is
unbounded. Every whole vector d that is orthogonal to L has d·x bounded, so branching on a basis of
that lattice ends. And where all those d·x are whole, the relaxation is so wide within what they
leave free that it holds an integer point, which a fair search finds. It finds one soonest if it
branches on the vectors that complete that basis to one of all whole vectors.

With the objective held from rising, the same argument gives an integer point that is as good as the
node's bound, which closes the node.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from certificates.integer.constraints import Sum
from certificates.problem import Column, Row
from certificates.rationals import ONE, ZERO, Rational

from ...core.limits import Limit
from ..driver import Solver
from ..linalg.vectors import Sparse, subtract_multiple
from ..simplex.form import ComputationalForm
from .branching import Rules
from .domain import Terms
from .program import Program


class Directions(NamedTuple):
    """A basis of the whole vectors d on the integer columns, by whether d·x is bounded."""

    bounded: list[Terms]
    unbounded: list[Terms]


def finite_rules(program: Program, solver: Solver, *, is_feasible: bool) -> Rules:
    """The rules of a search that is sure to end. Its directions are added as rows."""
    levels = [True] if is_feasible else [False, True]
    found = [d for level in levels if (d := directions(program, solver, level=level))]
    if not found:
        return Rules()
    groups = [*(d.bounded for d in found), found[-1].unbounded]
    return Rules([list(map(program.variable_for, group)) for group in groups], is_fair=True)


def directions(program: Program, solver: Solver, *, level: bool) -> Directions | None:
    """Compute the branching directions, or `None` if the relaxation bounds every integer column.

    With `level`, only the points of a level set count: those whose objective is below some value.
    """
    width, lower, upper = program.width, program.lower, program.upper
    columns = program.free_columns()
    loose = {j for j in columns if lower[j] is None or upper[j] is None}
    integers = {j for j in loose if program.integer[j]}
    if not integers:
        return None
    cost = program.objective.terms
    equations: list[Terms] = []
    inequalities: list[Terms] = [{j: -c for j, c in cost.items() if j in loose}] if level else []
    for v in (*columns, *range(width, program.first_cut)):
        terms = {j: a for j, a in program.terms_of(v).items() if j in loose}
        if lower[v] is not None:
            (inequalities if upper[v] is None else equations).append(terms)
        elif upper[v] is not None:
            inequalities.append({j: -a for j, a in terms.items()})
    equations += _always_tight(equations, inequalities, width, solver)
    normals = _eliminate(equations, loose - integers, solver.limit)
    if len(normals) == len(integers):
        return None
    found = _saturate(normals, integers, solver.limit)
    found.bounded.extend({j: 1} for j in columns if program.integer[j] and j not in loose)
    return found


def _always_tight(
    equations: list[Terms], inequalities: list[Terms], width: int, solver: Solver
) -> list[Terms]:
    """Find the implicit equalities of a cone: the a·r ≥ 0 that no direction r makes strict.

    Maximise Σt subject to a·r ≥ t and 0 ≤ t ≤ 1. In a cone, each t that can be positive reaches 1.
    """

    def row(terms: Terms, upper: Rational | None) -> Row:
        return Row.of("cone", {j: Rational(a) for j, a in terms.items() if a}, ZERO, upper)

    columns = [Column("r", ZERO, None, None)] * width
    columns += [Column("t", -ONE, ZERO, ONE)] * len(inequalities)
    rows = [row(terms, ZERO) for terms in equations]
    rows += [row({**terms, width + k: -1}, None) for k, terms in enumerate(inequalities)]
    point = solver.optimum(ComputationalForm.build(columns, rows)).point
    return [terms for k, terms in enumerate(inequalities) if not point.value(width + k)]


def _eliminate(
    equations: Iterable[Terms], continuous: Collection[int], limit: Limit
) -> list[Terms]:
    """Eliminate the continuous columns from equations, and return a basis of what is left."""
    pivots: dict[int, Sparse] = {}
    for equation in sorted(equations, key=len):
        limit.check()
        row = {j: Rational(a) for j, a in equation.items()}
        for j, pivot_row in pivots.items():
            if row.get(j):
                subtract_multiple(row, row[j] / pivot_row[j], pivot_row)
        if row := {j: a for j, a in row.items() if a}:
            pivots[min(row, key=lambda j: (j not in continuous, j))] = row
    return [Sum.of(row).terms for j, row in pivots.items() if j not in continuous]


def _saturate(normals: list[Terms], columns: Collection[int], limit: Limit) -> Directions:
    """A basis of all the whole vectors in the span of independent rows, and its completion.

    Euclid's algorithm on the columns makes the rows triangular: M = T·W, where W stays unimodular.
    The rows of W that T uses are then the basis.
    """
    rows = [dict(normal) for normal in normals]
    unimodular = {j: {j: 1} for j in sorted(columns)}
    used: list[int] = []
    for k, row in enumerate(rows):
        while len(left := [j for j, a in row.items() if a and j not in used]) > 1:
            limit.check()
            pivot = min(left, key=lambda j: abs(row[j]))
            for j in left:
                if j != pivot and (quotient := row[j] // row[pivot]):
                    for later in rows[k:]:
                        if later.get(pivot):
                            later[j] = later.get(j, 0) - quotient * later[pivot]
                    target = unimodular[pivot]
                    for column, a in unimodular[j].items():
                        target[column] = target.get(column, 0) + quotient * a
        used += left
    basis = {k: {j: a for j, a in sorted(row.items()) if a} for k, row in unimodular.items()}
    return Directions([basis.pop(k) for k in used], list(basis.values()))
