"""Generate MIPs with the structures that presolve, cuts and branching look for.

Each model has about `size` integer columns, all bounded. Some get a few side constraints as well,
of the kinds that modelling leaves behind: an implication, a defined column, a repeated row.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import combinations
from math import isqrt
from random import Random

from certificates.problem import Column, Problem, Row
from certificates.rationals import Rational

from .case import Case

#: Beyond this, the exact answer would take too long to find.
_LARGEST = 40


class _Draft:
    """A model that is being drawn. It minimises."""

    def __init__(self, rng: Random) -> None:
        self.rng = rng
        self.columns: list[Column] = []
        self.rows: list[Row] = []

    def column(self, cost: int, upper: int | None = 1, *, integer: bool = True) -> int:
        bound = None if upper is None else Rational(upper)
        name = f"x{len(self.columns) + 1}"
        self.columns.append(Column(name, Rational(cost), Rational(0), bound, integer))
        return len(self.columns) - 1

    def row(self, terms: Mapping[int, int], lower: int | None, upper: int | None) -> None:
        sides = (None if side is None else Rational(side) for side in (lower, upper))
        values = {j: Rational(a) for j, a in terms.items()}
        self.rows.append(Row.of(f"r{len(self.rows) + 1}", values, *sides))

    def binaries(self, count: int, least: int, most: int) -> list[int]:
        return [self.column(self.rng.randint(least, most)) for _ in range(count)]

    def weights(self, columns: Iterable[int], least: int, most: int) -> dict[int, int]:
        return {j: self.rng.randint(least, most) for j in columns}


def _lot_sizing(model: _Draft, size: int) -> None:
    """Each period makes, up to a capacity and after a set-up, or draws on its stock."""
    rng = model.rng
    stock: dict[int, int] = {}
    for _ in range(size // 2):
        made, left = (model.column(rng.randint(1, 3), None, integer=False) for _ in range(2))
        demand = rng.randint(1, 15)
        model.row({**stock, made: 1, left: -1}, demand, demand)
        model.row({made: 1, model.column(rng.randint(10, 60)): -rng.choice((17, 30, 999))}, None, 0)
        stock = {left: 1}


def _facilities(model: _Draft, size: int) -> None:
    """Customers are served, perhaps each by one site, from the open sites' capacities."""
    rng, is_single = model.rng, model.rng.random() < 0.5
    sites = model.binaries(isqrt(size), 10, 40)
    loads = [{site: -rng.randint(2 * size // 3, 3 * size)} for site in sites]
    for _ in range(size // len(sites)):
        shares = [model.column(rng.randint(1, 20), integer=is_single) for _ in sites]
        model.row(dict.fromkeys(shares, 1), 1, 1)
        demand = rng.randint(2, 12)
        for load, share in zip(loads, shares, strict=True):
            load[share] = demand
    for load in loads:
        model.row(load, None, 0)


def _stable_set(model: _Draft, size: int) -> None:
    """One row for each edge of a graph, which leaves its cliques and odd cycles to be found."""
    density = model.rng.choice((0.15, 0.3, 0.5))
    for pair in combinations(model.binaries(size, -9, -5), 2):
        if model.rng.random() < density:
            model.row(dict.fromkeys(pair, 1), None, 1)


def _knapsacks(model: _Draft, size: int) -> None:
    items = model.binaries(2 + size // 2, -40, -20)
    for _ in range(model.rng.randint(1, 4)):
        weights = model.weights(items, 10, 60)
        model.row(weights, None, sum(weights.values()) // model.rng.randint(2, 4))


def _makespan(model: _Draft, size: int) -> None:
    """Jobs go to machines so that the last one finishes soonest: a min-max objective."""
    span = model.column(1, None, integer=False)
    loads = [{span: -model.rng.randint(2, 3)} for _ in range(model.rng.randint(2, 3))]
    for _ in range(1 + size // 5):
        places = model.weights(model.binaries(len(loads), 0, 0), 3, 20)
        model.row(dict.fromkeys(places, 1), 1, 1)
        for load, (place, time) in zip(loads, places.items(), strict=True):
            load[place] = time
    for load in loads:
        model.row(load, None, 0)


def _lights_out(model: _Draft, size: int) -> None:
    """Each light must be switched an odd, or an even, number of times."""
    switches = model.binaries(3 + size // 4, 1, 2)
    for _ in switches:
        terms, odd = dict.fromkeys(model.rng.sample(switches, 3), 1), model.rng.randint(0, 1)
        model.row({**terms, model.column(0, 2): -2}, odd, odd)


def _coins(model: _Draft, size: int) -> None:
    """Pay an exact sum. The values lie near a plane, which is hard for branching on columns."""
    rng = model.rng
    unit, factor = rng.randint(50, 2000), rng.choice((1, 1, 6))
    coins = [model.column(rng.randint(0, 3), 200) for _ in range(min(2 + size // 6, 6))]
    values = {j: unit * rng.randint(1, 5) + rng.randint(-9, 9) for j in coins}
    total = rng.randint(10 * unit, 150 * unit)
    model.row({j: a * (factor if j else 1) for j, a in values.items()}, total, total)


_STRUCTURES = (_lot_sizing, _facilities, _stable_set, _knapsacks, _makespan, _lights_out, _coins)


def _side_constraint(model: _Draft) -> None:
    rng = model.rng
    integers = [j for j, column in enumerate(model.columns) if column.integer]
    first, second = rng.choice(integers), rng.choice(integers)
    kind = rng.randrange(4)
    if kind == 0 and model.rows:
        row = rng.choice(model.rows)
        model.rows.append(row._replace(name=f"r{len(model.rows) + 1}"))
    elif kind == 1:
        defined = model.column(rng.randint(0, 1), rng.randint(3, 200), integer=False)
        model.row({**model.weights((first, second), 1, 3), defined: -1}, 0, 0)
    elif kind == 2:
        model.row({first: 1, model.column(rng.randint(-1, 1)): -rng.randint(1, 9)}, None, 0)
    else:
        model.row({first: 1, second: -1}, rng.choice((None, 0)), 0)


def draw(rng: Random, size: int) -> Case:
    """Draw one of the structures, with up to three side constraints."""
    model, size = _Draft(rng), min(size, _LARGEST)
    rng.choice(_STRUCTURES)(model, rng.randint(max(2, size // 2), size))
    for _ in range(rng.randint(0, 3)):
        _side_constraint(model)
    return Case(Problem(model.columns, model.rows), None, ("structured",))
