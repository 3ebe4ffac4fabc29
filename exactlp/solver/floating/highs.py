"""The interface to HiGHS: models, options and bases."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import highspy
import numpy as np

from ...core.limits import Limit
from ..simplex.form import NumberedBasis
from .floats import FloatForm, Indices

Status = highspy.HighsModelStatus
OK = highspy.HighsStatus.kOk
NO_OPTIMUM = (Status.kInfeasible, Status.kUnbounded, Status.kUnboundedOrInfeasible)
#: Values of the options `simplex_strategy` and `simplex_dual_edge_weight_strategy`.
DUAL, PRIMAL, DEVEX = 1, 4, 1
TIGHT, _USUAL = 1e-10, 1e-7

_Status = highspy.HighsBasisStatus
_BY_ROWS = 2


def new_highs() -> Any:
    """A silent `Highs` object. It is never told of a deadline: it would presolve differently."""
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    set_options(highs, output_flag=False, small_matrix_value=1e-12, ipm_iteration_limit=300)
    set_options(highs, simplex_callback_frequency=20)
    return highs


def load(floats: FloatForm) -> Any:
    """Pass the form to a new `Highs` object; `None` if HiGHS refuses it."""
    matrix = floats.matrix
    height = len(matrix.starts) - 1
    width = len(floats.cost) - height
    highs = new_highs()
    status = highs.passModel(
        *(width, height, len(matrix.values), _BY_ROWS, 1, 0.0, floats.cost[:width]),
        *(floats.lower[:width], floats.upper[:width], floats.lower[width:], floats.upper[width:]),
        *(matrix.starts, matrix.indices, matrix.values, np.zeros(width, dtype=np.int32)),
    )
    return None if status == highspy.HighsStatus.kError else highs


def extend(highs: Any, floats: FloatForm) -> None:
    """Add the columns and rows that `floats` has beyond the model's. The basis and factors stay."""
    starts, indices, values, *_ = floats.matrix
    first, height = highs.getNumRow(), len(starts) - 1
    zeros = np.zeros(len(floats.cost) - height - highs.getNumCol())
    highs.addVars(len(zeros), zeros, zeros)
    zeros, skip = np.zeros(height - first), starts[first]
    entries = starts[first:-1] - skip, indices[skip:], values[skip:]
    highs.addRows(len(zeros), zeros, zeros, len(values) - skip, *entries)
    set_numbers(highs, floats)


def set_numbers(highs: Any, floats: FloatForm) -> None:
    """Take the costs and bounds of a form with the same matrix."""
    width, height = highs.getNumCol(), highs.getNumRow()
    highs.changeColsCost(width, np.arange(width), floats.cost[:width])
    highs.changeColsBounds(width, np.arange(width), floats.lower[:width], floats.upper[:width])
    highs.changeRowsBounds(height, np.arange(height), floats.lower[width:], floats.upper[width:])


def set_options(highs: Any, **options: object) -> None:
    """Set options by their names in HiGHS."""
    for name, value in options.items():
        highs.setOptionValue(name, value)


@contextmanager
def tight_tolerances(highs: Any) -> Iterator[None]:
    """HiGHS's least tolerances. Each violation that they remove spares a round of refinement."""
    names = "primal_feasibility_tolerance", "dual_feasibility_tolerance"
    set_options(highs, **dict.fromkeys(names, TIGHT))
    yield
    set_options(highs, **dict.fromkeys(names, _USUAL))


def run_simplex(highs: Any, strategy: int, iterations: int, limit: Limit) -> Any:
    """Run the simplex method in this thread, and return the model's status.

    A count of iterations, unlike a time, ends a slow run at the same point on every machine.
    """
    limit.check()
    set_options(highs, solver="simplex", simplex_strategy=strategy)
    set_options(highs, simplex_iteration_limit=iterations)
    watch(highs, limit)
    highs.run()
    highs.clearCallbacks()
    limit.check()
    return highs.getModelStatus()


def watch(highs: Any, limit: Limit) -> None:
    """Have HiGHS call back into Python as it runs, so that Ctrl-C and `limit` can stop it."""

    def poll(event: Any) -> None:
        if limit.reason:
            event.interrupt()

    highs.cbSimplexInterrupt.subscribe(poll)
    highs.cbIpmInterrupt.subscribe(poll)


def set_basis(highs: Any, floats: FloatForm, basis: NumberedBasis) -> None:
    """Start from a basis. HiGHS mends it if it is singular or of the wrong size."""
    has_lower, has_upper = np.isfinite(floats.lower).tolist(), np.isfinite(floats.upper).tolist()
    lower, upper, zero, basic = _Status.kLower, _Status.kUpper, _Status.kZero, _Status.kBasic
    statuses = [
        upper if up and (j in basis.at_upper or not low) else lower if low else zero
        for j, (low, up) in enumerate(zip(has_lower, has_upper, strict=True))
    ]
    for j in basis.basic:
        statuses[j] = basic
    width, theirs = highs.getNumCol(), highspy.HighsBasis()
    theirs.col_status, theirs.row_status, theirs.alien = statuses[:width], statuses[width:], True
    highs.setBasis(theirs)


def has_factors(highs: Any) -> bool:
    """Whether HiGHS has the LU factors of a basis."""
    return bool(highs.getNumRow() and highs.getBasisInverseRow(0)[0] == OK)


def basic_variables(highs: Any) -> Indices | None:
    """The basic variables in the order of HiGHS's factors, if it has or can make them."""
    if highs is None:
        return None
    if not has_factors(highs):  # asking now would crash, if its simplex method has never run
        theirs = highs.getBasis()
        theirs.alien = True
        if not theirs.valid or highs.setBasis(theirs) != OK:
            return None
    status, order = highs.getBasicVariables()
    basic: Indices = np.where(order >= 0, order, highs.getNumCol() - 1 - order)
    return basic if status == OK else None


def get_basis(highs: Any) -> NumberedBasis | None:
    """The present basis, if HiGHS has one."""
    theirs = highs.getBasis()
    if not theirs.valid:
        return None
    statuses = np.frombuffer(bytes(theirs.col_status + theirs.row_status), np.uint8)
    return NumberedBasis(
        np.flatnonzero(statuses == int(_Status.kBasic)).tolist(),
        frozenset(np.flatnonzero(statuses == int(_Status.kUpper)).tolist()),
    )
