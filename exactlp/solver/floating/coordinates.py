"""A change of coordinates, with which HiGHS can make the pivots of an ill-conditioned model.

Take the nonbasic variables of the present basis as the coordinates. The model is then its tableau,
the basis is the identity, and nearby bases are well-conditioned, however bad they are in the
original coordinates. So round the tableau to doubles, magnify the violations as `refinement`
does, let HiGHS solve that, and make its exchanges in the long tableau. A few rounds are enough.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.limits import Limit
from ..simplex.form import ComputationalForm, NumberedBasis
from .ball_tableau import Array, BallTableau, Rounded
from .floats import LARGEST_BITS, FloatForm, FloatMatrix
from .highs import DUAL, PRIMAL, get_basis, load, run_simplex, set_basis, set_options

_LEAST_PRECISION, _MOST_PRECISION = 512, 16_384
#: The scaled tableau must be right to so many bits.
_ACCURACY = 128
_ROUNDS = 100


def change_coordinates(form: ComputationalForm, limit: Limit) -> tuple[NumberedBasis, bool]:
    """The last basis that the rounds reach, and whether it seems optimal."""
    free = {j for j in range(len(form)) if form.lower[j] is None and form.upper[j] is None}
    tableau, basis = None, NumberedBasis(form.logicals)
    precision, seen = _LEAST_PRECISION, list[NumberedBasis]()
    while len(seen) < _ROUNDS and precision <= _MOST_PRECISION:
        if fresh := tableau is None:
            tableau = BallTableau(form, precision, limit)
        try:
            wanted = set(basis.basic)
            tableau.exchange(wanted, set(range(len(form))) - wanted)
            tableau.exchange(free, set(range(len(form))) - free)
            basis = basis._replace(basic=sorted(tableau.basic.tolist()))
            local = _LocalForm(form, tableau, basis)
        except ZeroDivisionError:
            local = None
        if local is None or local.accuracy < _ACCURACY:  # the radii grow with each exchange
            tableau, precision = None, precision * 2 if fresh else precision * 5 // 4
            continue
        if not local.violations or basis in seen:
            return basis, not local.violations
        seen.append(basis)
        basis = local.solve(limit) or basis
    return basis, False


class _LocalForm:
    """The model in doubles, with the origin at the basic solution and the tableau as its matrix."""

    def __init__(self, form: ComputationalForm, tableau: BallTableau, basis: NumberedBasis) -> None:
        self._order = order = np.concatenate([tableau.nonbasic, tableau.basic])
        self._width, self._at_upper = len(tableau.nonbasic), basis.at_upper
        rounded = Rounded.of(tableau.entries[:-1])
        matrix, row_shifts, column_shifts = rounded.equilibrated()
        self.accuracy = _accuracy(tableau.entries[:-1], matrix)

        units = np.concatenate([column_shifts, -row_shifts])
        cost, lower, upper = (Rounded.of(balls[order]) for balls in tableau.basic_solution(basis))
        lower.fractions[[form.lower[j] is None for j in order]] = -np.inf
        upper.fractions[[form.upper[j] is None for j in order]] = np.inf
        bounds = Rounded(
            np.stack([lower.fractions, upper.fractions]),
            np.stack([lower.exponents, upper.exponents]) - units,
        )
        primal = np.stack([lower.fractions > 0, upper.fractions < 0])
        dual = np.where(cost.fractions > 0, lower.fractions, upper.fractions) != 0
        dual &= cost.fractions != 0
        self.violations = np.count_nonzero(primal) + np.count_nonzero(dual)

        kept = np.abs(matrix) > 1e-12
        starts = np.concatenate([[0], np.cumsum(kept.sum(1))]).astype(np.int32)
        self._floats = FloatForm(
            FloatMatrix(starts, np.nonzero(kept)[1].astype(np.int32), matrix[kept], []),
            _magnified(Rounded(cost.fractions, cost.exponents + units), dual),
            *_magnified(bounds, primal),
        )

    def solve(self, limit: Limit) -> NumberedBasis | None:
        """A better basis. HiGHS may fail once it is far from the start, so then stop it sooner."""
        order, size = self._order.tolist(), len(self._order)
        at_upper = frozenset(k for k in range(self._width) if order[k] in self._at_upper)
        start = NumberedBasis(range(self._width, size), at_upper)
        for iterations in (20 * size, size, size // 4, size // 16, 1):
            for strategy in (PRIMAL, DUAL):
                highs: Any = load(self._floats)
                if highs is None:
                    return None
                set_options(highs, simplex_scale_strategy=0)
                set_basis(highs, self._floats, start)
                run_simplex(highs, strategy, iterations, limit)
                if (basis := get_basis(highs)) and basis != (list(start.basic), at_upper):
                    return NumberedBasis(
                        sorted(order[k] for k in basis.basic),
                        frozenset(order[k] for k in basis.at_upper),
                    )
        return None


def _accuracy(balls: Array, scaled: Array) -> float:
    """−log₂ of the largest radius in the scaled tableau, among the entries that matter."""
    large = np.abs(scaled) > 2.0**-40
    bits = np.array([ball.rel_accuracy_bits() for ball in balls[large]], dtype=float)
    return float((bits - np.log2(np.abs(scaled[large]))).min(initial=np.inf))


def _magnified(numbers: Rounded, violated: Array) -> Array:
    """In doubles, with the worst violation near 1, or else a typical number."""
    present = numbers.exponents[np.isfinite(numbers.fractions) & (numbers.fractions != 0)]
    typical = int(np.median(present)) if present.size else 0
    shift = numbers.exponents[violated].max() if violated.any() else typical
    floats: Array = np.ldexp(numbers.fractions, np.minimum(numbers.exponents - shift, LARGEST_BITS))
    return floats
