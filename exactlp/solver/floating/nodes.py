"""HiGHS inside branch and bound: the nodes' LP relaxations, and the primal heuristic.

The data are whole numbers. Each row, and the costs, are scaled by a power of two, so that a
multiplier goes back to the caller's scale by a shift. Runs end after a count of iterations or of
nodes, and so at the same point every time.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, Literal, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from certificates.rationals import Rational

from ...core.limits import Limit, LimitReached
from ..simplex.form import NumberedBasis
from .floats import Floats, Indices
from .highs import basic_variables, get_basis, new_highs, set_options, watch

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
_WATCHED_NONZEROS = 15_000
#: A bound beyond this counts as missing, so that sums and products of bounds stay finite.
_HUGE = 1e150
_MOST_BITS = 200
#: HiGHS need only find points, so it is spared what serves its own proof of optimality.
_FOR_POINTS = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_rel_gap": 1e-7,
    "mip_abs_gap": 0.0,
    "mip_allow_cut_separation_at_nodes": False,
    "parallel": "off",
}


class Unfit(Exception):
    """The model's numbers are beyond the range in which floating point can guide a search."""


class Box(NamedTuple):
    """Where a heuristic looks: by column the bounds and the integrality, and so many first rows."""

    lower: Floats
    upper: Floats
    integer: NDArray[np.bool_]
    height: int


class Guess(NamedTuple):
    """What a heuristic found, and whether it believes that its box holds nothing better."""

    point: Floats | None
    is_complete: bool


class NodeLP:
    """minimise cost·x subject to lower ≤ (x, Ax) ≤ upper, kept in HiGHS between the solves.

    HiGHS has only the `columns`, out of so many as `width` says. The others are in no row.
    """

    def __init__(
        self, width: int, columns: Sequence[int], cost: Mapping[int, int], limit: Limit
    ) -> None:
        self._width, self._limit, self.columns = width, limit, np.array(columns, dtype=np.int32)
        self._places = np.full(width, -1, dtype=np.int32)
        self._places[self.columns] = np.arange(len(columns))
        self._place_of = {j: k for k, j in enumerate(columns)}
        #: Row i is divided by row_units[i] = 2^row_shifts[i], and the costs by 2^cost_shift.
        self.row_shifts: list[int] = []
        self.row_units = np.ones(0)
        self.cost_shift = _middle_bits(cost.values())
        self._cost = np.ldexp([float(cost.get(j, 0)) for j in columns], -self.cost_shift)
        self._highs = new_highs()
        set_options(self._highs, presolve="off", solver="simplex")
        self._options: tuple[float, int] | None = None
        self._is_watched = False

    def add_columns(self, lower: Bounds, upper: Bounds) -> None:
        """Enter the columns, with the bounds that they have at the root."""
        low, up = (
            to_floats(lower, -math.inf)[self.columns],
            to_floats(upper, math.inf)[self.columns],
        )
        #: The width of each column's present bounds, or a large number.
        self.ranges = np.minimum(up - low, _BOX)
        tilt = _TILT * (np.isinf(low).astype(float) - np.isinf(up))
        self._require(self._highs.addVars(len(low), low, up))
        self._require(self._highs.changeColsCost(len(low), np.arange(len(low)), self._cost + tilt))

    def add_rows(self, rows: Sequence[Mapping[int, int]], lower: Bounds, upper: Bounds) -> None:
        """Add rows with their sides. They are basic."""
        shifts = [_middle_bits(terms.values()) for terms in rows]
        units, lengths = np.ldexp(1.0, np.array(shifts, dtype=int)), [len(terms) for terms in rows]
        values = np.fromiter(chain.from_iterable(terms.values() for terms in rows), float)
        columns = self._places[np.fromiter(chain.from_iterable(rows), np.int32)]
        sides = to_floats(lower, -math.inf) / units, to_floats(upper, math.inf) / units
        entries = np.cumsum([0, *lengths])[:-1], columns, values / np.repeat(units, lengths)
        self._require(self._highs.addRows(len(rows), *sides, len(values), *entries))
        self.row_shifts += shifts
        self.row_units = np.concatenate([self.row_units, units])
        if not self._is_watched and self._highs.getNumNz() > _WATCHED_NONZEROS:
            watch(self._highs, self._limit)
            self._is_watched = True

    def drop_rows(self, rows: Sequence[int]) -> None:
        """Remove basic rows, given in order."""
        if rows:
            self._highs.deleteRows(len(rows), np.array(rows, dtype=np.int32))
            self.row_shifts = np.delete(self.row_shifts, rows).tolist()
            self.row_units = np.delete(self.row_units, rows)

    @staticmethod
    def _require(status: object) -> None:
        if status == highspy.HighsStatus.kError:
            raise Unfit

    def set_bounds(self, variables: Collection[int], lower: Bounds, upper: Bounds) -> None:
        """Send HiGHS the bounds of some variables."""
        place_of = self._place_of
        columns = sorted(place_of.keys() & variables)
        places = np.array([place_of[j] for j in columns], dtype=np.int32)
        low = to_floats([lower[j] for j in columns], -math.inf)
        up = to_floats([upper[j] for j in columns], math.inf)
        self._highs.changeColsBounds(len(columns), places, low, up)
        self.ranges[places] = np.minimum(up - low, _BOX)
        if len(columns) < len(variables):
            for v in sorted(v for v in variables if v >= self._width):
                bounds = _to_float(lower[v], -math.inf), _to_float(upper[v], math.inf)
                unit = self.row_units[v - self._width]
                self._highs.changeRowBounds(v - self._width, *(side / unit for side in bounds))

    def run(self, cutoff: float, iterations: int | None) -> Status:
        """Reoptimise from the present basis with the dual simplex method."""
        iterations = iterations or 1000 + 20 * (len(self.columns) + len(self.row_shifts))
        if (cutoff, iterations) != self._options:
            bound = math.ldexp(cutoff, -self.cost_shift)
            set_options(self._highs, objective_bound=bound, simplex_iteration_limit=iterations)
            self._options = cutoff, iterations
        self._highs.run()
        self._limit.check()
        return _STATUSES.get(self._highs.getModelStatus(), "unknown")

    def value(self) -> float:
        """The objective after the last run."""
        return math.ldexp(self._highs.getObjectiveValue(), self.cost_shift)

    def duals(self) -> Floats:
        """After the last run: the duals of the scaled rows."""
        return np.array(self._highs.getSolution().row_dual)

    def reduced_costs(self) -> Floats:
        """After the last run: the reduced costs of `columns`."""
        return np.asarray(np.ldexp(self._highs.getSolution().col_dual, self.cost_shift))

    def solution(self) -> tuple[Floats, Floats]:
        """After the last run: the value of every column, and the duals of the scaled rows."""
        solution, point = self._highs.getSolution(), np.zeros(self._width)
        point[self.columns] = solution.col_value
        return point, np.array(solution.row_dual)

    def farkas(self) -> Floats | None:
        """HiGHS's dual ray: an approximate Farkas vector for the scaled rows."""
        if not self._highs.getDualRayExist()[1]:
            return None
        ray: Floats = self._highs.getDualRay()[2]
        return ray

    def basic_variables(self) -> list[int]:
        """The basic variables, in the order of the rows of the inverse basis."""
        basic = basic_variables(self._highs) if self.row_shifts else None
        return [] if basic is None else list(self._variables()[basic].tolist())

    def inverse_rows(self, columns: Iterable[int]) -> Iterator[Floats]:
        """The rows of the inverse basis, for the scaled rows, that belong to basic columns."""
        row_of = {v: k for k, v in enumerate(self.basic_variables())}
        for j in filter(row_of.__contains__, columns):
            yield self._highs.getBasisInverseRow(row_of[j])[1]

    def _variables(self) -> Indices:
        return np.concatenate([self.columns, self._width + np.arange(len(self.row_shifts))])

    def save(self) -> object:
        """HiGHS's own record of the basis."""
        return self._highs.getBasis()

    def restore(self, saved: object) -> None:
        """Return to a basis that `save` gave."""
        self._highs.setBasis(saved)

    def start_from(self, basis: NumberedBasis) -> None:
        """Take a basis that `basis` gave for the same rows and columns."""
        status, basic = highspy.HighsBasisStatus, set(basis.basic)
        statuses = [
            status.kBasic if v in basic else status.kUpper if v in basis.at_upper else status.kLower
            for v in self._variables().tolist()
        ]
        theirs, width = highspy.HighsBasis(), len(self.columns)
        theirs.col_status, theirs.row_status, theirs.alien = (
            statuses[:width],
            statuses[width:],
            True,
        )
        self._highs.setBasis(theirs)

    def basis(self) -> NumberedBasis | None:
        """The present basis."""
        if (basis := get_basis(self._highs)) is None:
            return None
        variables = self._variables().tolist()
        at_upper = frozenset(variables[k] for k in basis.at_upper)
        return NumberedBasis([variables[k] for k in basis.basic], at_upper)

    def guess_point(self, box: Box, nodes: int, worst: float, best: float) -> Guess:
        """Use HiGHS's MIP solver as a primal heuristic, for so many nodes within a box.

        It looks for a value below `worst`, and stops on reaching `best`.
        """
        highs, columns = new_highs(), self.columns
        lower, upper, integer = box.lower[columns], box.upper[columns], box.integer[columns]
        lower, upper = (
            np.where(integer, np.maximum(lower, np.minimum(upper, 0) - _BOX), lower),
            np.where(integer, np.minimum(upper, np.maximum(lower, 0) + _BOX), upper),
        )
        highs.passModel(self._highs.getLp())
        count, places = len(columns), np.arange(len(columns), dtype=np.int32)
        highs.changeColsCost(count, places, self._cost)
        highs.changeColsBounds(count, places, lower, upper)
        highs.changeColsIntegrality(count, places, integer.astype(np.uint8))
        cuts = np.arange(box.height, len(self.row_shifts), dtype=np.int32)
        highs.deleteRows(len(cuts), cuts)
        set_options(highs, mip_max_nodes=nodes, **_FOR_POINTS)
        worst, best = math.ldexp(worst, -self.cost_shift), math.ldexp(best, -self.cost_shift)
        set_options(highs, objective_bound=worst, objective_target=best)
        if self._limit.remaining is not None:
            set_options(highs, time_limit=self._limit.remaining + 0.01)
        _run_search(highs, self._limit)
        solution, point = highs.getSolution(), np.zeros(self._width)
        if is_found := solution.value_valid and np.isfinite(solution.col_value).all():
            point[columns] = solution.col_value
        is_complete = highs.getModelStatus() in (_Model.kOptimal, _Model.kInfeasible)
        return Guess(point if is_found else None, is_complete)


def _run_search(highs: Any, limit: Limit) -> None:
    """Run HiGHS's MIP solver, which would swallow what `stop` raises."""
    raised: list[BaseException] = []

    def poll(_kind: object, _text: str, _state: object, reply: Any, _data: object) -> None:
        try:
            limit.check()
        except BaseException as error:
            raised.append(error)
        reply.user_interrupt = bool(raised)

    highs.setCallback(poll, None)
    highs.startCallback(highspy.cb.HighsCallbackType.kCallbackMipInterrupt)
    highs.run()
    # A limit that still holds is noticed again, once the point has been taken.
    if raised and not (isinstance(raised[0], LimitReached) and limit.reason):
        raise raised[0]


def _middle_bits(values: Iterable[int]) -> int:
    """log₂ of a size halfway between the smallest and the largest of some nonzero numbers."""
    sizes = list(map(abs, values)) or [1]
    least, most = min(sizes).bit_length() - 1, max(sizes).bit_length() - 1
    if most > _MOST_BITS:
        raise Unfit
    return max((least + most) // 2, most - 20)


def to_floats(bounds: Bounds, missing: float) -> Floats:
    """Round bounds. One that is missing, or huge, becomes `missing`."""
    try:
        values = np.array([missing if bound is None else bound for bound in bounds], dtype=float)
    except OverflowError:
        values = np.array([_to_float(bound, missing) for bound in bounds])
    values[np.abs(values) > _HUGE] = missing
    return values


def _to_float(bound: int | Rational | None, missing: float) -> float:
    return float(bound) if bound is not None and -_HUGE < bound < _HUGE else missing
