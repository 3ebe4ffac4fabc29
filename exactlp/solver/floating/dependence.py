"""Free columns that are dependent but for the rounding of the data.

HiGHS leaves one of them out of the basis, as it finds no pivot for it. Yet exactly it must enter,
and that can change the optimum by any amount. So replace it by what is left when the basic free
columns are subtracted, magnified. Free variables may be combined at will: the new form is exactly
equivalent, whatever the errors in the multipliers, and it has the same duals and optimal bases.
"""

from __future__ import annotations

from dataclasses import replace
from math import frexp

import numpy as np

from certificates.problem import Row
from certificates.rationals import ZERO, Rational

from ..linalg.vectors import Sparse, subtract_multiple
from ..simplex.form import ComputationalForm, Matrix
from ..simplex.outcomes import Optimum
from .floats import Floats
from .guess import FloatLP
from .highs import basic_variables

#: A column is nearly dependent if its entries in the tableau are below this, but for free rows.
_NO_PIVOT = 1e-7
_MULTIPLIER_BITS = 52
_MOST_COLUMNS = 100


class Substitution:
    """A form in which some free columns stand for combinations of the original free columns."""

    def __init__(self, original: ComputationalForm, combinations: dict[int, Sparse]) -> None:
        self._combinations, matrix = combinations, original.matrix
        rows, cost = [dict(row.terms) for row in matrix.rows], list(original.cost)
        for j, combination in combinations.items():
            column = dict.fromkeys(matrix.columns[j], ZERO)
            for k, weight in combination.items():
                subtract_multiple(column, -weight, matrix.columns[k])
            for i, value in column.items():
                rows[i][j] = value
            cost[j] = sum([weight * original.cost[k] for k, weight in combination.items()], ZERO)
        new_rows = [Row.of("", {j: v for j, v in sorted(row.items()) if v}) for row in rows]
        self.form = replace(original, matrix=Matrix(new_rows, matrix.width), cost=cost)

    def original_optimum(self, optimum: Optimum) -> Optimum | None:
        """An optimum of the new form in the original variables, if it is basic there too."""
        point, basic = optimum.point, set(optimum.basis.basic)
        if any(j in basic and not basic.issuperset(c) for j, c in self._combinations.items()):
            return None
        entries = {j: Rational(v) for j, v in point.entries.items() if j not in self._combinations}
        for j, combination in self._combinations.items():
            subtract_multiple(entries, -point.entries.get(j, 0), combination)
        return optimum._replace(
            point=point._replace(entries={j: v for j, v in entries.items() if v})
        )


def separate_free_columns(lp: FloatLP, reduced_costs: Floats) -> Substitution | None:
    """The substitution for the free columns that should enter the basis and have no pivot."""
    form, width, units = lp.form, lp.form.matrix.width, lp.floats.matrix.units
    free = np.isinf(lp.floats.lower) & np.isinf(lp.floats.upper)
    outside = np.flatnonzero((free & (reduced_costs != 0))[:width])[:_MOST_COLUMNS].tolist()
    if not outside or (basic := basic_variables(lp.highs)) is None:
        return None
    combinations = {}
    for j in outside:
        column = lp.highs.getReducedColumn(j)[1]
        pivot, peak = np.abs(column[~free[basic]]).max(initial=0), np.abs(column).max(initial=0)
        if not 0 < pivot < _NO_PIVOT * min(1, peak):
            continue
        grid = _MULTIPLIER_BITS - frexp(peak)[1]
        used = free[basic] & (basic < width)
        weights = zip(basic[used].tolist(), np.rint(np.ldexp(column[used], grid)), strict=True)
        combination = {k: -int(w) * Rational(2) ** (units[k] - grid) for k, w in weights if w}
        combination[j] = Rational(2) ** units[j]
        zoom = Rational(2) ** (-frexp(pivot)[1] - units[j])
        combinations[j] = {k: weight * zoom for k, weight in combination.items()}
    return Substitution(form, combinations) if combinations else None
