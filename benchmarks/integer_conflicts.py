"""The conflicts of integer models: `python -m benchmarks.integer_conflicts [--models NAME...]`.

Each MIPLIB 3 model is made infeasible by a row that asks for an objective 0.1% better than its
optimum, or 1 better if that is more. The limit counts CPU time.
"""

from __future__ import annotations

import argparse
import csv
import time
from dataclasses import replace
from fractions import Fraction

import exactlp
from certificates import Problem, Row, dumps
from certificates.analysis.derived import all_sides
from exactlp.analysis import analyze

from .models import DATA


def too_ambitious(problem: Problem, optimum: Fraction) -> Problem:
    """The minimised problem, with a row that no integer point meets."""
    goal = optimum - max(1, abs(optimum) // 1000) - problem.constant
    costs = {j: column.cost for j, column in enumerate(problem.columns)}
    return replace(problem, rows=(*problem.rows, Row.of("goal", costs, None, goal)))


def outcome(problem: Problem, limit: float) -> str:
    """The size of the conflict, and how much of it is proved to be needed."""
    start = time.process_time()
    found = analyze(problem, stop=lambda: time.process_time() - start > limit).conflict
    seconds = f"{time.process_time() - start:6.1f} s CPU"
    if found is None:
        return f"{seconds}  no conflict"
    candidates = len(list(all_sides(problem))) + sum(column.integer for column in problem.columns)
    return (
        f"{seconds}  {len(found.sides + found.integers):,} of {candidates:,} members, "
        f"{len(found.integers):,} of them integer columns, {len(found.undecided):,} undecided, "
        f"{len(dumps(found.certificate)):,} bytes"
    )


def main() -> None:
    """Print one line for each model."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", nargs="+", default=[], metavar="NAME")
    parser.add_argument("--limit", type=float, default=60, help="CPU seconds for each model")
    options, folder = parser.parse_args(), DATA / "miplib"
    with (folder / "expected.tsv").open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream, delimiter="\t"):
            name = row["file"].partition(".")[0]
            if not options.models or name in options.models:
                model = exactlp.read(folder / row["file"])
                problem = too_ambitious(model, Fraction(row["objective"]))
                print(f"{name:10} {outcome(problem, options.limit)}", flush=True)


if __name__ == "__main__":
    main()
