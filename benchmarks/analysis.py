"""How long the analyses take: `python -m benchmarks.analysis [FOLDER...] [--models NAME...]`.

Each model is read and given to `analyze`, and each `.ine` file to `vertices`, with the checks. The
limit counts CPU time, so that a busy machine changes no verdict.
"""

from __future__ import annotations

import argparse
import csv
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from certificates import dumps
from exactlp.analysis import analyze
from exactlp.polyhedra import read_ine, vertices

from .models import DATA, STANDARD, ModelFile, add_selection, select

#: Does one task, and returns whether it succeeded and what it found.
Task = Callable[[], tuple[bool, str]]


def _analyze(model: ModelFile, limit: float) -> tuple[bool, str]:
    deadline = time.process_time() + limit
    analysis = analyze(model.read(), stop=lambda: time.process_time() > deadline)
    if found := analysis.conflict:
        return True, f"{len(found.sides)} members, {len(dumps(found.certificate)):,} bytes"
    if analysis.uniqueness and analysis.sensitivity:
        unique = analysis.uniqueness.unique_primal, analysis.uniqueness.unique_dual
        return True, f"unique: {unique}, {len(analysis.sensitivity.ranges):,} ranges"
    return False, f"stopped after {[type(answer).__name__ for answer in analysis.answers]}"


def _enumerate(path: Path, counts: list[int]) -> tuple[bool, str]:
    found = vertices(read_ine(path))
    sizes = [len(found.vertices), len(found.rays), len(found.lines)]
    return sizes == counts, f"vertices, rays and lines: {sizes}"


def _polyhedra(folder: Path) -> Iterator[tuple[str, Task]]:
    with (folder / "expected.tsv").open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream, delimiter="\t"):
            counts = [int(row[key]) for key in ("vertices", "rays", "lines")]
            yield row["file"], partial(_enumerate, folder / row["file"], counts)


def main() -> None:
    """Print one line for each task, and the count of those done within the limit."""
    parser = argparse.ArgumentParser(description=__doc__)
    add_selection(parser)
    parser.add_argument("--skip", nargs="+", default=[], metavar="NAME", help="count as not done")
    parser.add_argument("--limit", type=float, default=60, help="CPU seconds for each model")
    options = parser.parse_args()
    for folder in options.folders or [*STANDARD, DATA / "polyhedra"]:
        if any(folder.glob("*.ine")):
            tasks = dict(_polyhedra(folder))
        else:
            tasks = {m.name: partial(_analyze, m, options.limit) for m in select([folder])}
        tasks = {n: task for n, task in tasks.items() if not options.models or n in options.models}
        done = 0
        for name, task in tasks.items():
            cpu, wall = time.process_time(), time.perf_counter()
            succeeded, outcome = (False, "skipped") if name in options.skip else task()
            cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
            done += succeeded and cpu <= options.limit
            print(f"{name:16} {cpu:6.2f} s CPU {wall:7.2f} s wall  {outcome}", flush=True)
        print(f"{folder.name}: {done} of {len(tasks)} within {options.limit:g} s")


if __name__ == "__main__":
    main()
