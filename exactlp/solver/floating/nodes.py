"""HiGHS inside branch and bound: the nodes' LP relaxations, and the primal heuristic.

The data are whole numbers. Each row, and the costs, are scaled by a power of two, so that a
multiplier goes back to the caller's scale by a shift. Runs end after a count of iterations or of
nodes, and so at the same point every time.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, Literal

import highspy
import numpy as np

from certificates.rationals import Rational

from ...core.limits import Limit
from ..simplex.form import NumberedBasis
from .floats import FloatForm, FloatMatrix, Floats
from .highs import get_basis, load, set_basis, set_options, watch

Bounds = Sequence[int | Rational | None]

_Model = highspy.HighsModelStatus
Status = Literal["optimal", "infeasible", "cut off", "unfinished", "unknown"]
_STATUSES: dict[Any, Status] = {
    _Model.kOptimal: "optimal",
    _Model.kInfeasible: "infeasible",
    _Model.kObjectiveBound: "cut off",
    _Model.kIterationLimit: "unfinished",
}
#: A column with one bound is made to look this much better in its unbounded direction. Its true
#: reduced cost then keeps the sign that a finite bound needs, whatever the rounding does.
_TILT = 2.0**-32
#: Integer columns are boxed in for HiGHS's own search, which need not end otherwise.
_BOX = 1e7
#: On a larger model, one solve may take long enough to need interrupting.
_WATCHED_NONZEROS = 200_000
_MOST_BITS = 200
#: HiGHS need only find points, so it is spared what serves its own proof of optimality.
_FOR_POINTS = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_rel_gap": 1e-7,
    "mip_abs_gap": 0.0,
    "parallel": "off",
}


class Unfit(Exception):
    """The model's numbers are beyond the range in which floating point can guide a search."""


class NodeLP:
    """minimise cost·x subject to lower ≤ (x, Ax) ≤ upper, kept in HiGHS between the solves."""

    def __init__(
        self,
        rows: Sequence[Mapping[int, int]],
        cost: Sequence[int],
        bounds: tuple[Bounds, Bounds],
        start: NumberedBasis | None,
        limit: Limit,
    ) -> None:
        self._width, self._limit = len(cost), limit
        #: Row i is divided by 2^row_shifts[i], and the costs by 2^cost_shift.
        self.row_shifts = [_middle_bits(terms.values()) for terms in rows]
        self.cost_shift = _middle_bits([c for c in cost if c])
        self._units = np.ldexp(1.0, [0] * self._width + self.row_shifts)
        lengths = [len(terms) for terms in rows]
        values = np.array([float(a) for terms in rows for a in terms.values()])
        matrix = FloatMatrix(
            np.cumsum([0, *lengths], dtype=np.int32),
            np.fromiter(chain.from_iterable(rows), np.int32),
            values / np.repeat(self._units[self._width :], lengths),
            (),
        )
        lower = np.array([_to_float(bound, -math.inf) for bound in bounds[0]]) / self._units
        upper = np.array([_to_float(bound, math.inf) for bound in bounds[1]]) / self._units
        costs = np.ldexp([*map(float, cost), *[0.0] * len(rows)], -self.cost_shift)
        costs += _TILT * (np.isinf(lower).astype(float) - np.isinf(upper))
        self._floats = FloatForm(matrix, costs, lower, upper)
        self._highs = self._load(self._floats)
        self._iterations = 1000 + 20 * len(costs)
        set_options(self._highs, presolve="off", solver="simplex")
        if len(values) > _WATCHED_NONZEROS:
            watch(self._highs, limit)
        if start is not None:
            set_basis(self._highs, self._floats, start)
        self._options: dict[str, float] = {}

    @staticmethod
    def _load(floats: FloatForm) -> Any:
        if (highs := load(floats)) is None:
            raise Unfit
        return highs

    def sensitivity(self) -> float:
        """How much of a bound is lost, at most, when every scaled dual moves by 1."""
        matrix, _, lower, upper, _ = self._floats
        return float(np.abs(matrix.values) @ (upper - lower)[matrix.indices])

    def set_bounds(self, variables: Collection[int], lower: Bounds, upper: Bounds) -> None:
        """Send HiGHS the bounds of some variables."""
        columns = sorted(v for v in variables if v < self._width)
        self._highs.changeColsBounds(
            len(columns),
            np.array(columns, dtype=np.int32),
            np.array([_to_float(lower[j], -math.inf) for j in columns]),
            np.array([_to_float(upper[j], math.inf) for j in columns]),
        )
        if len(columns) < len(variables):
            for v in sorted(v for v in variables if v >= self._width):
                bounds = _to_float(lower[v], -math.inf), _to_float(upper[v], math.inf)
                self._highs.changeRowBounds(v - self._width, *(s / self._units[v] for s in bounds))

    def run(self, cutoff: float, iterations: int | None) -> Status:
        """Reoptimise from the present basis with the dual simplex method."""
        wanted = {
            "objective_bound": math.ldexp(cutoff, -self.cost_shift),
            "simplex_iteration_limit": iterations or self._iterations,
        }
        if wanted != self._options:
            set_options(self._highs, **wanted)
            self._options = wanted
        self._highs.run()
        self._limit.check()
        return _STATUSES.get(self._highs.getModelStatus(), "unknown")

    def value(self) -> float:
        """The objective after the last run."""
        return math.ldexp(self._highs.getObjectiveValue(), self.cost_shift)

    def solution(self) -> tuple[Floats, Floats]:
        """After the last run: the value of every variable, and the duals of the scaled rows."""
        solution = self._highs.getSolution()
        point = np.array(solution.col_value + solution.row_value) * self._units
        return point, np.array(solution.row_dual)

    def farkas(self) -> Floats | None:
        """HiGHS's dual ray: an approximate Farkas vector for the scaled rows."""
        if not self._highs.getDualRayExist()[1]:
            return None
        ray: Floats = self._highs.getDualRay()[2]
        return ray

    def inverse_rows(self, variables: Iterable[int]) -> Iterable[Floats]:
        """The rows of the inverse basis, for the scaled rows, that belong to basic variables."""
        status, basic = self._highs.getBasicVariables()
        if status == highspy.HighsStatus.kOk:
            row_of = {v if v >= 0 else self._width - 1 - v: k for k, v in enumerate(basic.tolist())}
            for v in filter(row_of.__contains__, variables):
                yield self._highs.getBasisInverseRow(row_of[v])[1] * self._units[v]

    def save(self) -> object:
        """HiGHS's own record of the basis."""
        return self._highs.getBasis()

    def restore(self, saved: object) -> None:
        """Return to a basis that `save` gave."""
        self._highs.setBasis(saved)

    def basis(self) -> NumberedBasis | None:
        """The present basis."""
        return get_basis(self._highs)

    def guess_point(
        self, integers: Sequence[int], nodes: int, known: Sequence[float] | None
    ) -> list[float] | None:
        """Use HiGHS's MIP solver as a primal heuristic: its best point after so many nodes."""
        matrix, cost, lower, upper, _ = self._floats
        lower, upper, indices = lower.copy(), upper.copy(), np.array(integers, dtype=np.int32)
        lower[indices] = np.maximum(lower, np.minimum(upper, 0) - _BOX)[indices]
        upper[indices] = np.minimum(upper, np.maximum(lower, 0) + _BOX)[indices]
        highs = self._load(FloatForm(matrix, np.where(abs(cost) > _TILT, cost, 0), lower, upper))
        highs.changeColsIntegrality(len(indices), indices, np.ones(len(indices), dtype=np.uint8))
        set_options(highs, mip_max_nodes=nodes, **_FOR_POINTS)
        if known is not None:
            highs.setSolution(len(known), np.arange(len(known), dtype=np.int32), np.array(known))
        if self._limit.remaining is not None:
            set_options(highs, time_limit=self._limit.remaining + 0.01)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(self._limit.reason)))
        highs.run()
        solution = highs.getSolution()
        point: list[float] = solution.col_value
        return point if solution.value_valid and np.isfinite(point).all() else None


def _middle_bits(values: Iterable[int]) -> int:
    """log₂ of a size halfway between the smallest and the largest of some nonzero numbers."""
    bits = [abs(value).bit_length() - 1 for value in values] or [0]
    if max(bits) > _MOST_BITS:
        raise Unfit
    return max((min(bits) + max(bits)) // 2, max(bits) - 20)


def _to_float(bound: int | Rational | None, missing: float) -> float:
    try:
        return missing if bound is None else float(bound)
    except OverflowError:
        return missing
