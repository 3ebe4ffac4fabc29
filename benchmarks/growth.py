"""How whole commands grow, in time and in certificate, when a linear job is ten times as large.

Each run is a fresh process, with its own check, and its least CPU time counts. The sizes take
turns, so that a slow spell of the machine falls on both.
"""

from __future__ import annotations

import argparse
import random
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from certificates import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Rational
from exactlp.formats.writers import write

from .processes import byte_compile, exactlp, measure
from .targets import at_most, print_table, verdict

_MOST_GROWTH = 15


def knapsack(columns: int) -> Problem:
    """A continuous knapsack: one row, which half of the items fill."""
    rng = random.Random(1)
    weights = [Rational(rng.randint(10, 1000)) for _ in range(columns)]
    items = [Column(f"x{j}", Rational(rng.randint(10, 1000)), ZERO, ONE) for j in range(columns)]
    capacity = Row.of("capacity", dict(enumerate(weights)), None, sum(weights, ZERO) / 2)
    return Problem(items, [capacity], maximize=True)


def chain(rows: int) -> Problem:
    """Precedences that miss their due date by 1, so that every row is in the conflict."""
    last = rows - 1
    precedences = [Row.of(f"p{i}", {i: -ONE, i + 1: ONE}, ONE) for i in range(last)]
    due = Row.of("due", {last: ONE}, None, last - ONE)
    return Problem([Column(f"t{j}") for j in range(rows)], [*precedences, due])


class Job(NamedTuple):
    """A command, and its models of any size. `size` is that of the smaller one."""

    model: Callable[[int], Problem]
    size: int
    unit: str


JOBS = {"solve": Job(knapsack, 10_000, "columns"), "analyze": Job(chain, 300, "rows")}


def grows_linearly(command: str, job: Job, folder: Path, repeat: int, limit: float) -> bool:
    """Print a command's figures at both sizes, and say whether their ratios meet the target."""
    sizes = job.size, 10 * job.size
    for size in sizes:
        write(job.model(size), folder / f"{size}.lp")
    times: dict[int, list[float]] = {size: [] for size in sizes}
    for size in sizes * repeat:
        files = folder / f"{size}.lp", "--certificate", folder / f"{size}.json"
        process = measure(exactlp(command, *files), limit)
        if process.timed_out or process.status:
            why = f"more than {limit:g} s" if process.timed_out else process.complaint
            return verdict(f"{command}, {size:,} {job.unit}", why, "an answer", False)
        times[size].append(process.cpu)
    figures = {
        "seconds": [min(times[size]) for size in sizes],
        "MB of certificate": [(folder / f"{size}.json").stat().st_size / 1e6 for size in sizes],
    }
    rows = [[what, *(f"{figure:.3f}" for figure in pair)] for what, pair in figures.items()]
    print_table([[f"{command}, {job.unit}", *(f"{size:,}" for size in sizes)], *rows])
    met = [at_most(f"growth of {what}", b / a, _MOST_GROWTH) for what, (a, b) in figures.items()]
    return all(met)


def main() -> int:
    """Measure each command in turn."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--commands", nargs="+", choices=JOBS, default=list(JOBS))
    parser.add_argument("--repeat", type=int, default=3)
    parser.add_argument("--limit", type=float, default=60, help="seconds for each process")
    options = parser.parse_args()
    byte_compile()
    met = []
    for command in options.commands:
        with TemporaryDirectory() as scratch:
            job, folder = JOBS[command], Path(scratch)
            met.append(grows_linearly(command, job, folder, options.repeat, options.limit))
        print()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
