"""Sifting, for a model with far more columns than rows: solve over a few, and price the rest.

The working set starts with artificial columns of a high cost, so that it is always feasible. A
column outside the set rests at a lower bound of zero; any other column is in it from the start.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..simplex.form import NumberedBasis
from .floats import FloatForm
from .highs import DUAL, PRIMAL, Status, get_basis, new_highs, set_basis
from .metering import Steps, pass_work, simplex
from .race import Meter

_ARTIFICIAL_COST = 100  # times the largest true cost
_TOLERANCE = 1e-7


def sift(whole: Any, floats: FloatForm, meter: Meter) -> Steps:
    """Solve `whole`, which holds `floats`. Its own simplex run goes on from where sifting ends."""
    height, width = whole.getNumRow(), whole.getNumCol()
    cost, lower, upper = floats.cost[:width], floats.lower[:width], floats.upper[:width]
    starts, columns, values, *_ = floats.matrix
    rows, row_of = np.arange(height, dtype=np.int32), np.repeat(np.arange(height), np.diff(starts))
    norms = np.sqrt(1 + np.bincount(columns, values**2, width))

    part = new_highs()
    part.addRows(height, floats.lower[width:], floats.upper[width:], 0, [], [], [])
    high = np.full(height, _ARTIFICIAL_COST * np.abs(cost).max() + 1)
    bounds = np.zeros(height), np.full(height, np.inf)
    for sign in (1.0, -1.0):
        part.addCols(height, high, *bounds, height, rows, rows, np.full(height, sign))

    working, new = np.empty(0, dtype=np.int32), np.flatnonzero(lower).astype(np.int32)
    while True:
        meter.charge(10 * pass_work(whole))
        if len(new):
            entries = whole.getColsEntries(len(new), new)[1:]
            part.addCols(len(new), cost[new], lower[new], upper[new], len(entries[1]), *entries)
            working = np.concatenate([working, new])
        yield from simplex(part, DUAL if 2 * len(new) > height else PRIMAL, meter)
        if part.getModelStatus() != Status.kOptimal:
            break
        duals = np.array(part.getSolution().row_dual)
        slopes = (cost - np.bincount(columns, values * duals[row_of], width)) / norms
        slopes[working], slopes[upper == 0] = 0, 0
        if not (improving := np.flatnonzero(slopes < -_TOLERANCE)).size:
            break
        steepest = np.argsort(slopes[improving], kind="stable")[: 2 * height + 500]
        new = np.sort(improving[steepest]).astype(np.int32)
        yield True
    if basis := get_basis(part):
        origin = np.concatenate([width + rows, width + rows, working, width + rows]).tolist()
        at_upper = frozenset(origin[k] for k in basis.at_upper)
        set_basis(whole, floats, NumberedBasis([origin[k] for k in basis.basic], at_upper))
    return (yield from simplex(whole, DUAL, meter))
