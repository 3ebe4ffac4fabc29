"""Performance profiles: the share of models that each solver solves within τ times the best time.

The best time is that of the fastest exact solver, so plain HiGHS, which proves nothing, may lie
left of 1. A time-out, a failure or a wrong answer is never solved.
"""

from __future__ import annotations

import io
from collections.abc import Mapping
from pathlib import Path

from exactlp.core.files import write_file

from .report import Columns, is_wrong
from .solvers import BEST_FLOOR, FLOOR, IN_FLOATS, OURS, QSOPT, SOPLEX

_STYLES = {
    OURS: ("exactlp, with its check", "#0072b2", "-"),
    SOPLEX: ("exact SoPlex", "#d55e00", "--"),
    QSOPT: ("QSopt_ex", "#009e73", "-."),
    FLOOR: ("HiGHS in floats, no proof", "#777777", ":"),
    BEST_FLOOR: ("HiGHS in floats, best setting", "#000000", ":"),
}


def ratios(columns: Columns) -> dict[str, list[float]]:
    """For each solver, its time over the best on each model that it solved, in rising order."""
    result: dict[str, list[float]] = {solver: [] for solver in columns}
    for runs in zip(*columns.values(), strict=True):
        solved = [run for run in runs if run.outcome == "solved" and not is_wrong(run)]
        best = min((run.seconds for run in solved if run.solver not in IN_FLOATS), default=None)
        for run in solved:
            result[run.solver].append(run.seconds / (best or run.seconds))
    return {solver: sorted(values) for solver, values in result.items()}


def plot(groups: Mapping[str, Columns], path: Path) -> None:
    """Write an SVG file with a panel for each set of models."""
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5.5 * len(groups), 4), layout="constrained")
    for position, (title, columns) in enumerate(groups.items(), start=1):
        axes = figure.add_subplot(1, len(groups), position)
        count, curves = len(next(iter(columns.values()))), ratios(columns)
        every = [1.0, *(ratio for curve in curves.values() for ratio in curve)]
        left, right = min(every) / 1.2, 2 * max(every)
        for solver, curve in curves.items():
            label, colour, dashes = _STYLES[solver]
            shares = [100 * k / count for k in (*range(len(curve) + 1), len(curve))]
            axes.step(
                [left, *curve, right], shares, dashes, where="post", color=colour, label=label
            )
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.set(title=f"{title} ({count} models)", xlim=(left, right), ylim=(0, 102))
        axes.set(xlabel="time, as a multiple of the fastest exact solver's", ylabel="% solved")
        axes.grid(alpha=0.3)
        axes.legend(loc="lower right")
    image = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "exactlp"}):
        figure.savefig(image, format="svg", metadata={"Date": None})
    write_file(path, image.getvalue())
