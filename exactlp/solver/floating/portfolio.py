"""The methods that race for the first basis of a large model, in two lanes.

No method is best on more than about half of all models, and the shape of a model does not tell
which one will be. So one lane runs the simplex method, and the other interior point:

    simplex          the dual method without presolve, by sifting if the model is wide. Once its
                     infeasibilities stop falling, it starts again with presolve. A long run shares
                     the lane with the primal method.
    interior point   with presolve, and if that fails the primal method.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import partial
from typing import Any

import highspy
import numpy as np

from ...core.limits import Limit
from .floats import FloatForm
from .highs import DUAL, NO_OPTIMUM, PRIMAL, load, new_highs, set_options
from .metering import Steps, interior_point, pass_work, simplex
from .race import Meter, race
from .sifting import sift

_Presolved = highspy.HighsPresolveStatus
#: Steps that return a `Highs` object with its conclusion, or `None`.
_Run = Generator[bool, None, Any]

#: A model is wide from so many columns for each row.
_WIDE = 15
#: The simplex method is ahead by so many passes over the model, so that a short run need not wait.
_HEAD_START = 2000
#: The dual method runs for so many passes before the primal method gets a third of the lane.
_BEFORE_PRIMAL = 40_000
#: The share of a model that presolve may keep, for the dual method to start again on it, and for
#: interior point to use it at all.
_WORTH_A_RESTART, _WORTH_A_POSTSOLVE = 0.75, 0.95
#: If crossover ends this close to feasible, the simplex method finishes its work.
_NEARLY_FEASIBLE = 0.01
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
            meter.rest()
    return None


def _dual(highs: Any, floats: FloatForm, meter: Meter) -> _Run:
    if highs.getBasis().valid:
        return highs if (yield from simplex(highs, DUAL, meter)) else None
    if highs.getNumCol() >= _WIDE * highs.getNumRow():
        return highs if (yield from sift(highs, floats, meter)) else None
    steps = simplex(highs, DUAL, meter)
    try:
        while next(steps):
            yield True
    except StopIteration as end:
        return highs if end.value else None
    method = partial(simplex, strategy=DUAL, meter=meter)
    presolved = _presolve(floats, meter, _WORTH_A_RESTART)
    if presolved and (solved := (yield from _solve_presolved(*presolved, method, meter))):
        return solved
    return highs if (yield from steps) else None


def _primal(floats: FloatForm, meter: Meter) -> _Run:
    highs = load(floats)
    return highs if highs and (yield from simplex(highs, PRIMAL, meter)) else None


def _interior_point_lane(floats: FloatForm, meter: Meter) -> Any:
    def method(highs: Any) -> Steps:
        if interior_point(highs, meter):
            return True
        info = highs.getInfo()
        near = info.basis_validity and info.max_primal_infeasibility < _NEARLY_FEASIBLE
        return near and (yield from simplex(highs, DUAL, meter))

    meter.charge(_HEAD_START * (len(floats.matrix.values) + 5 * len(floats.cost)))
    if presolved := _presolve(floats, meter, _WORTH_A_POSTSOLVE):
        solved = _to_the_end(_solve_presolved(*presolved, method, meter))
    else:
        solved = highs if (highs := load(floats)) and _to_the_end(method(highs)) else None
    return solved or _to_the_end(_primal(floats, meter))


def _to_the_end(steps: _Run) -> Any:
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def _presolve(floats: FloatForm, meter: Meter, share: float) -> tuple[Any, Any] | None:
    """The model and its presolved form, if that has at most `share` of the rows or entries."""
    lengths = np.diff(floats.matrix.starts), np.bincount(floats.matrix.indices)
    if (squares := sum(np.square(n, dtype=float).sum() for n in lengths)) > _MOST_SQUARES:
        return None
    if (highs := load(floats)) is None:
        return None
    reduced = new_highs()
    meter.charge(500 * pass_work(highs) + squares / 10)
    set_options(highs, presolve_rule_off=_SLOW_RULES, simplex_iteration_limit=0)
    highs.presolve()
    if highs.getModelStatus() in NO_OPTIMUM:
        return highs, reduced
    if highs.getModelPresolveStatus() not in (_Presolved.kReduced, _Presolved.kReducedToEmpty):
        return None
    if reduced.passModel(highs.getPresolvedLp()) == highspy.HighsStatus.kError:
        return None
    fewer_rows = reduced.getNumRow() <= share * highs.getNumRow()
    return (
        (highs, reduced) if fewer_rows or reduced.getNumNz() <= share * highs.getNumNz() else None
    )


def _solve_presolved(
    highs: Any, reduced: Any, method: Callable[[Any], Steps], meter: Meter
) -> _Run:
    """Apply a method to the presolved form, and carry its basis back."""
    if highs.getModelStatus() in NO_OPTIMUM:
        return highs
    basis, solution = highspy.HighsBasis(), highspy.HighsSolution()
    basis.valid = solution.value_valid = solution.dual_valid = True
    if highs.getModelPresolveStatus() == _Presolved.kReduced:
        if not (yield from method(reduced)):
            return None
        if reduced.getModelStatus() in NO_OPTIMUM:
            return reduced
        basis, solution = reduced.getBasis(), reduced.getSolution()
    highs.postsolve(solution, basis)
    if not highs.getInfo().basis_validity:
        return None
    return highs if (yield from simplex(highs, DUAL, meter)) else None
