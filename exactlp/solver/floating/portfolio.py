"""The methods that race for the first basis of a large model, in two lanes.

No method is best on more than about half of all models, and the shape of a model does not tell
which one will be. So one lane runs the simplex method, and the other interior point:

    simplex          the dual method without presolve, by sifting if the model is wide. If it does
                     not end soon, presolve takes its turn, and later the primal method a share.
    interior point   with presolve; if that fails without it; and last the primal method.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import partial
from typing import Any

import highspy
import numpy as np

from ...core.limits import Limit
from .floats import FloatForm
from .highs import DUAL, OK, PRIMAL, Status, load, new_highs, set_options
from .metering import Steps, interior_point, pass_work, simplex
from .race import Meter, race
from .sifting import sift

_Presolved = highspy.HighsPresolveStatus

#: A model is wide from so many columns for each row.
_WIDE = 15
#: The dual method runs for so many passes over the model before presolve is tried, …
_BEFORE_PRESOLVE = 1500
#: … and for so many before the primal method gets a third of the lane.
_BEFORE_PRIMAL = 40_000
#: The dual method starts again on the presolved model if that keeps at most this share of the rows.
_WORTH_A_RESTART = 0.75
#: Presolve cannot be stopped, and some of its rules are quadratic in the length of a row or column.
#: It is left out if the squares of those lengths add up to more than this.
_MOST_SQUARES = 1e10
#: The searches for dependent equations, which ends by the clock, and for parallel rows and columns.
_SLOW_RULES = 1 << 10 | 1 << 13


def race_methods(floats: FloatForm, warm: Any, limit: Limit) -> Any:
    """A `Highs` object that has come to a conclusion on the form, or `None`.

    `warm`, if any, holds the form and a start. The race takes it over.
    """
    lanes = partial(_simplex_lane, floats, warm), partial(_interior_point_lane, floats)
    return race(lanes, limit)


def _simplex_lane(floats: FloatForm, warm: Any, meter: Meter) -> Any:
    if (highs := warm or load(floats)) is None:
        return None
    unit = pass_work(highs)
    runs = {_dual(highs, floats, meter): 0.0, _primal(floats, meter): _BEFORE_PRIMAL * unit}
    weights = dict(zip(runs, (1, 2), strict=True))
    while runs:
        run, before = min(runs, key=runs.__getitem__), meter.work
        try:
            next(run)
        except StopIteration as end:
            if end.value is not None:
                return end.value
            del runs[run]
        else:
            runs[run] += (meter.work - before) * weights[run]
    return None


def _dual(highs: Any, floats: FloatForm, meter: Meter) -> Generator[None, None, Any]:
    cold = not highs.getBasis().valid
    wide = cold and highs.getNumCol() >= _WIDE * highs.getNumRow()
    steps = sift(highs, floats, meter) if wide else simplex(highs, DUAL, meter)
    presolve_from: float | None = _BEFORE_PRESOLVE * pass_work(highs) if cold and not wide else None
    while True:
        try:
            yield next(steps)
        except StopIteration as end:
            return highs if end.value else None
        if presolve_from is not None and meter.work > presolve_from:
            presolve_from, method = None, partial(simplex, strategy=DUAL, meter=meter)
            if solved := (yield from _presolved(floats, meter, method, _WORTH_A_RESTART)):
                return solved


def _primal(floats: FloatForm, meter: Meter) -> Generator[None, None, Any]:
    highs = load(floats)
    return highs if (yield from simplex(highs, PRIMAL, meter)) else None


def _interior_point_lane(floats: FloatForm, meter: Meter) -> Any:
    def method(highs: Any) -> Steps:
        if interior_point(highs, meter):
            return True
        return highs.getInfo().basis_validity and (yield from simplex(highs, DUAL, meter))

    if (highs := load(floats)) is None:
        return None
    if solved := _to_the_end(_presolved(floats, meter, method, 1)):
        return solved
    return highs if _to_the_end(method(highs)) else _to_the_end(_primal(floats, meter))


def _to_the_end(steps: Generator[None, None, Any]) -> Any:
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def _presolved(
    floats: FloatForm, meter: Meter, method: Callable[[Any], Steps], share: float
) -> Generator[None, None, Any]:
    """Apply a method to the presolved model, if that keeps at most `share` of the rows."""
    lengths = np.diff(floats.matrix.starts), np.bincount(floats.matrix.indices)
    if (squares := sum(np.square(n, dtype=float).sum() for n in lengths)) > _MOST_SQUARES:
        return None
    highs = load(floats)
    meter.charge(500 * pass_work(highs) + squares / 10)
    set_options(highs, presolve_rule_off=_SLOW_RULES, simplex_iteration_limit=0)
    highs.presolve()
    status = highs.getModelPresolveStatus()
    if status in (_Presolved.kInfeasible, _Presolved.kUnboundedOrInfeasible):
        return highs
    reduced = new_highs()
    if status not in (_Presolved.kReduced, _Presolved.kReducedToEmpty):
        return None
    if reduced.passModel(highs.getPresolvedLp()) != OK:
        return None
    if reduced.getNumRow() > share * highs.getNumRow():
        return None
    if status == _Presolved.kReduced:
        if not (yield from method(reduced)):
            return None
        if reduced.getModelStatus() != Status.kOptimal:
            return reduced
    highs.postsolve(reduced.getSolution(), reduced.getBasis())
    if not highs.getInfo().basis_validity:
        return None
    return highs if (yield from simplex(highs, DUAL, meter)) else None
