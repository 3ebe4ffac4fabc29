"""Our network simplex against NetworkX's, on a folder of DIMACS files with an expected.tsv.

    python -m benchmarks.networks ../shared/data/network

Both start from a graph in memory, and get a maximum flow as the same circulation. Our time for
checking, which includes building the linear program for the checker, is shown apart.
"""

from __future__ import annotations

import argparse
import csv
import gc
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from time import perf_counter, process_time
from typing import Any
from unittest.mock import patch

import networkx

from certificates import check
from exactlp.core.timing import recording
from exactlp.network import Dimacs, max_flow, min_cost_flow, read_dimacs
from exactlp.report.display import table


def timed(work: Callable[[], Any], clock: Callable[[], float]) -> tuple[Any, float]:
    """The result, and its seconds."""
    gc.collect()
    start = clock()
    return work(), clock() - start


def ours(file: Dimacs) -> Any:
    """Our checked result."""
    if file.kind == "max":
        return max_flow(file.network, file.source, file.sink)
    return min_cost_flow(file.network)


def their_graph(file: Dimacs) -> Any:
    """The same problem in Python's own integers. Lower bounds must be zero."""
    graph = networkx.MultiDiGraph()
    for node, supply in file.network.supplies.items():
        graph.add_node(node, demand=-int(supply))
    for arc in file.network.arcs:
        graph.add_edge(arc.tail, arc.head, weight=int(arc.cost), capacity=int(arc.capacity))
    if file.kind == "max":
        graph.add_edge(file.sink, file.source, weight=-1)
    return graph


def measure(file: Dimacs, expected: Fraction, clock: Callable[[], float]) -> list[float]:
    """Our seconds without checking and with it, and NetworkX's."""
    with patch("exactlp.core.timing.perf_counter", clock), recording() as stages:
        result, seconds = timed(partial(ours, file), clock)
    if not (result.objective == expected and check(result.problem, result.certificate)):
        raise SystemExit(f"expected {expected}, not {result!r}")
    del result
    (cost, _), theirs = timed(partial(networkx.network_simplex, their_graph(file)), clock)
    if (-cost if file.kind == "max" else cost) != expected:
        raise SystemExit(f"expected {expected}, but NetworkX found {cost}")
    return [seconds - stages["check"], seconds, theirs]


def main() -> None:
    """Print the seconds for each file, their totals, and the ratios."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    seconds = {}
    with (folder / "expected.tsv").open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream, delimiter="\t"):
            run = partial(measure, read_dimacs(folder / row["file"]), Fraction(row["objective"]))
            seconds[row["file"]] = run(process_time) + run(perf_counter)
    total = seconds["total"] = [sum(column) for column in zip(*seconds.values(), strict=True)]
    header = ["file", "CPU: ours", "checked", "NetworkX", "wall: ours", "checked", "NetworkX"]
    rows = [[name, *(f"{s:.3f}" for s in figures)] for name, figures in seconds.items()]
    print(*table([header, *rows], indent=""), sep="\n")
    for clock, (alone, checked, theirs) in (("CPU", total[:3]), ("wall", total[3:])):
        print(f"{clock} time over NetworkX's: {alone / theirs:.2f}, checked {checked / theirs:.2f}")


if __name__ == "__main__":
    main()
