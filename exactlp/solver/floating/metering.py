"""HiGHS's methods in short steps, each charged to a meter.

The charges come from a fit to measured times. For most models they are within a factor of
three, although the time of a simplex iteration per nonzero varies a thousandfold between models.
That variation lies in how dense the inverse of the basis is, so it is sampled between the steps.
"""

from __future__ import annotations

from collections.abc import Generator
from math import inf
from typing import Any

import numpy as np

from .highs import NO_OPTIMUM, PRIMAL, Status, has_factors, set_options, tight_tolerances
from .race import Meter

#: A method yields whether each step made progress, and returns whether it came to a conclusion.
Steps = Generator[bool, None, bool]

_FIRST_ITERATIONS = 400
#: A step may not call back, so this bounds the time that it takes to stop.
_LONGEST_STEP = 1e9
_SAMPLES = 12
#: Starting a run takes about so many passes over the model.
_START = 60
#: A step does at least the work of so many starts.
_STARTS_A_STEP = 5
#: A dual run whose infeasibilities do not fall seldom wins, and its B⁻¹ fills in faster than the
#: samples show. So it is charged so many times over.
_STALLING = 3


def simplex(highs: Any, strategy: int, meter: Meter) -> Steps:
    """Run the primal or dual simplex method from the present basis, in steps that grow."""
    set_options(highs, solver="simplex", presolve="off", simplex_strategy=strategy)
    done, previous, fewest, progress, least = 0, 0, inf, True, _least_work(highs)
    while done < 10_000 + 20 * (highs.getNumRow() + highs.getNumCol()):
        work = (least + _work_in_inverse(highs)) * (1 if progress else _STALLING)
        worth_a_start = int(_STARTS_A_STEP * _START * pass_work(highs) / work) if done else 0
        iterations = max(_FIRST_ITERATIONS, 2 * done // 3, worth_a_start)
        iterations = min(iterations, 100 + int(_LONGEST_STEP / work))
        set_options(highs, simplex_iteration_limit=iterations)
        _run(highs, meter, work, paid=min(previous, iterations))
        if highs.getModelStatus() != Status.kIterationLimit:
            return _concluded(highs)
        info = highs.getInfo()
        count = info.num_primal_infeasibilities + info.num_dual_infeasibilities
        progress, fewest = count < fewest or strategy == PRIMAL, min(count, fewest)
        done, previous = done + iterations, iterations
        yield progress
    return False


def interior_point(highs: Any, meter: Meter) -> bool:
    """Run interior point and crossover, which take the dual of a tall model by themselves."""
    set_options(highs, solver="ipx", presolve="off", simplex_iteration_limit=0)
    with tight_tolerances(highs):
        _run(highs, meter, 0)
    return _concluded(highs)


def _concluded(highs: Any) -> bool:
    status = highs.getModelStatus()
    if status == Status.kOptimal:
        return bool(highs.getInfo().basis_validity)
    return status in NO_OPTIMUM


def pass_work(highs: Any) -> float:
    """The work of one pass over the model."""
    return float(highs.getNumNz() + 5 * (highs.getNumRow() + highs.getNumCol()))


def _run(highs: Any, meter: Meter, iteration_work: float, paid: int = 0) -> None:
    """Run, and charge the meter from the callbacks.

    Interior point calls back at each step of its iterative linear solver. The simplex method is
    silent until it has made as many iterations as in its last run, so those are `paid` ahead.
    """
    meter.charge(_START * pass_work(highs) + paid * iteration_work)
    pass_over_a, counted = 25_000 + 0.7 * highs.getNumNz(), paid

    def count(iterations: int) -> None:
        nonlocal counted
        meter.work += max(0, iterations - counted) * iteration_work
        counted = max(counted, iterations)

    def on_simplex(event: Any) -> None:
        count(event.data_out.simplex_iteration_count)
        event.interrupt(meter.beaten)

    def on_interior_point(event: Any) -> None:
        meter.work += pass_over_a
        if meter.beaten:
            event.interrupt()

    highs.cbSimplexInterrupt.subscribe(on_simplex)
    highs.cbIpmInterrupt.subscribe(on_interior_point)
    highs.run()
    highs.clearCallbacks()
    count(highs.getInfo().simplex_iteration_count)
    meter.charge(0)


def _least_work(highs: Any) -> float:
    """The work of a simplex iteration if B⁻¹ is sparse: it prices a row, more often a long one."""
    height = highs.getNumRow()
    starts = highs.getRowsEntries(height, np.arange(height))[1] if highs.getNumNz() else []
    lengths = np.diff(starts, append=highs.getNumNz()).astype(float)
    return float(25_000 + highs.getNumCol() / 2 + 25 * lengths @ lengths / max(1, lengths.sum()))


def _work_in_inverse(highs: Any) -> float:
    """What the density of B⁻¹ adds to that, in solving for a column and in pricing."""
    if not has_factors(highs):
        return 0
    height = highs.getNumRow()
    sample = np.linspace(0, height - 1, _SAMPLES, dtype=int)
    rows = [np.flatnonzero(highs.getBasisInverseRow(position)[1]) for position in sample]
    columns = [np.flatnonzero(highs.getBasisInverseCol(i)[1]) for row in rows for i in row[-1:]]
    in_row, in_column = (sum(map(len, lines)) / _SAMPLES for lines in (rows, columns))
    return float(110 * in_column + 10 * (in_row / height) ** 0.5 * highs.getNumNz())
