"""`python subtour_rounds.py CITIES SEED WAY`: the subtour LP of random cities, with lazy rows.

It prints the optimum, the rounds, and the CPU seconds of building and solving, without those of
finding the cuts. It uses nothing newer than the first release, unless WAY is `generate_rows`.
"""

from __future__ import annotations

import json
import math
import random
import sys
from collections.abc import Iterator
from itertools import combinations
from time import process_time
from typing import Any

import networkx

import exactlp


class Tour:
    """The degree constraints of a travelling salesman, and the separation of subtours."""

    def __init__(self, cities: int, seed: int) -> None:
        rng, self._cities, self.model = random.Random(seed), range(cities), exactlp.Model()
        places = [(rng.random() * 10_000, rng.random() * 10_000) for _ in self._cities]
        edges = list(combinations(self._cities, 2))
        self._x = x = self.model.variables("x", edges, upper=1)
        self.model.minimize(sum(round(math.dist(places[i], places[j])) * x[i, j] for i, j in edges))
        self.model.add_all(self._leaving({city}) == 2 for city in self._cities)
        self.rounds, self.separating = 0, 0.0

    def _leaving(self, inside: set[int]) -> Any:
        outside = [j for j in self._cities if j not in inside]
        return self.model.sum(self._x[min(i, j), max(i, j)] for i in inside for j in outside)

    def cuts(self, result: Any) -> list[Any]:
        """A row for each connected component, or else for the minimum cut if that is violated."""
        start, graph = process_time(), networkx.Graph()
        values = ((edge, result.primal[x]) for edge, x in self._x.items())
        graph.add_weighted_edges_from((*edge, value) for edge, value in values if value)
        rows = [self._leaving(inside) >= 2 for inside in _subtours(graph)]
        self.rounds, self.separating = self.rounds + 1, self.separating + process_time() - start
        return rows


def _subtours(graph: Any) -> Iterator[set[int]]:
    if not networkx.is_connected(graph):
        yield from networkx.connected_components(graph)
    elif (cut := networkx.stoer_wagner(graph))[0] < 2:
        yield set(cut[1][0])


def solve(tour: Tour, way: str) -> Any:
    """Add cuts until there is none: by `generate_rows`, or by hand, with or without `basis`."""
    if way == "generate_rows":
        from exactlp.decomposition import generate_rows

        return generate_rows(tour.model, tour.cuts)
    result = exactlp.solve(tour.model)
    while rows := tour.cuts(result):
        tour.model.add_all(rows)
        result = exactlp.solve(tour.model, basis=result.basis if way == "basis" else None)
    return result


if __name__ == "__main__":
    salesman = Tour(int(sys.argv[1]), int(sys.argv[2]))
    begun = process_time()
    optimum = str(solve(salesman, sys.argv[3]).objective)
    seconds = process_time() - begun - salesman.separating
    print(json.dumps({"optimum": optimum, "rounds": salesman.rounds, "seconds": seconds}))
