"""Generate MIPs with the structures that presolve, cuts and branching look for.

Each model has about `size` integer columns, all bounded. Some get a few side constraints as well,
of the kinds that modelling leaves behind: an implication, a defined column, a repeated row.
"""

from __future__ import annotations

from itertools import combinations
from math import isqrt
from random import Random

from certificates.rationals import Rational

from .case import Case
from .draft import Draft

#: Beyond this, the exact answer would take too long to find.
_LARGEST = 40


def _lot_sizing(model: Draft, size: int) -> None:
    """Each period makes, up to a capacity and after a set-up, or draws on its stock."""
    rng = model.rng
    stock: dict[int, int] = {}
    for _ in range(size // 2):
        made, left = (model.column(rng.randint(1, 3), None, integer=False) for _ in range(2))
        demand = rng.randint(1, 15)
        model.row({**stock, made: 1, left: -1}, demand, demand)
        model.row({made: 1, model.column(rng.randint(10, 60)): -rng.choice((17, 30, 999))}, None, 0)
        stock = {left: 1}


def _facilities(model: Draft, size: int) -> None:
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


def _stable_set(model: Draft, size: int) -> None:
    """One row for each edge of a graph, which leaves its cliques and odd cycles to be found."""
    density = model.rng.choice((0.15, 0.3, 0.5))
    for pair in combinations(model.binaries(size, -9, -5), 2):
        if model.rng.random() < density:
            model.row(dict.fromkeys(pair, 1), None, 1)


def _knapsacks(model: Draft, size: int) -> None:
    items = model.binaries(2 + size // 2, -40, -20)
    for _ in range(model.rng.randint(1, 4)):
        weights = model.weights(items, 10, 60)
        model.row(weights, None, sum(weights.values()) // model.rng.randint(2, 4))


def _makespan(model: Draft, size: int) -> None:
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


def _lights_out(model: Draft, size: int) -> None:
    """Each light must be switched an odd, or an even, number of times."""
    switches = model.binaries(3 + size // 4, 1, 2)
    for _ in switches:
        terms, odd = dict.fromkeys(model.rng.sample(switches, 3), 1), model.rng.randint(0, 1)
        model.row({**terms, model.column(0, 2): -2}, odd, odd)


def _coins(model: Draft, size: int) -> None:
    """Pay an exact sum. The values lie near a plane, which is hard for branching on columns."""
    rng = model.rng
    unit, factor = rng.randint(50, 2000), rng.choice((1, 1, 6))
    coins = [model.column(rng.randint(0, 3), 200) for _ in range(min(2 + size // 6, 6))]
    values = {j: unit * rng.randint(1, 5) + rng.randint(-9, 9) for j in coins}
    total = rng.randint(10 * unit, 150 * unit)
    model.row({j: a * (factor if j else 1) for j, a in values.items()}, total, total)


def _covering(model: Draft, size: int) -> None:
    """Choose sets so that each element is in at least one, or in just one."""
    rng, sets = model.rng, model.binaries(size, 2, 5)
    for _ in range(rng.randint(size, 2 * size)):
        members = rng.sample(sets, min(size, rng.randint(3, 5)))
        model.row(dict.fromkeys(members, 1), 1, 1 if model.chance(0.05) else None)


def _network_design(model: Draft, size: int) -> None:
    """Flow goes from node 0 to the others, on arcs that have a fixed charge."""
    rng, nodes = model.rng, range(2 + size // 4)
    demands = [rng.randint(0, 9) for _ in nodes[1:]]
    arcs = [(rng.randrange(head), head) for head in nodes[1:]]
    balances: list[dict[int, int]] = [{} for _ in nodes]
    for k, (tail, head) in enumerate([*arcs, *(rng.sample(nodes, 2) for _ in range(size // 2))]):
        flow = model.column(rng.randint(0, 3), None, integer=False)
        capacity = sum(demands) if k < len(arcs) else rng.randint(3, 15)
        model.row({flow: 1, model.column(rng.randint(5, 40)): -capacity}, None, 0)
        balances[tail][flow], balances[head][flow] = -1, 1
    for balance, demand in zip(balances[1:], demands, strict=True):
        model.row(balance, demand, demand)


def _sequencing(model: Draft, size: int) -> None:
    """Jobs start after their release, one at a time. A binary orders each pair, with a big M."""
    rng = model.rng
    lengths = [rng.randint(1, 9) for _ in range(max(2, isqrt(size)))]
    horizon, is_whole = sum(lengths) + 9, model.chance(0.3)
    starts = [model.column(rng.randint(1, 5), horizon, integer=is_whole) for _ in lengths]
    for start in starts:
        model.row({start: 1}, rng.randint(0, 9), None)
    for (a, first), (b, second) in combinations(zip(starts, lengths, strict=True), 2):
        order = model.column(0)
        model.row({b: 1, a: -1, order: 2 * horizon}, first, None)
        model.row({a: 1, b: -1, order: -2 * horizon}, second - 2 * horizon, None)


def _bin_packing(model: Draft, size: int) -> None:
    """Items go into bins that are all alike, so that each solution has many mirror images."""
    rng = model.rng
    weights = [rng.randint(2, 9) for _ in range(2 + size // 5)]
    capacity = max(9, sum(weights) // 2)
    loads = [{used: -capacity} for used in model.binaries(3, 1, 1)]
    for weight in weights:
        places = model.binaries(len(loads), 0, 0)
        model.row(dict.fromkeys(places, 1), 1, 1)
        for load, place in zip(loads, places, strict=True):
            load[place] = weight
    for load in loads:
        model.row(load, None, 0)


def market_split(model: Draft, size: int) -> None:
    """Meet a few targets with whole amounts, as nearly as can be. The relaxation meets them all."""
    rng, most = model.rng, model.rng.choice((1, 1, 2, 3, 6))
    count = max(2, size // most.bit_length() + (most > 1))
    items = [model.column(rng.choice((0, 0, 1, -1)), most) for _ in range(count)]
    for _ in range(rng.randint(2, 3)):
        weights = model.weights(items, 1, 99)
        target = sum(weights.values()) * most // 2
        over, under = (model.column(rng.randint(1, 3), None, integer=False) for _ in range(2))
        model.row(weights | {over: -1, under: 1}, target, target)


def dense_knapsacks(model: Draft, size: int) -> None:
    """Several knapsacks over general integers, with profits that follow the weights."""
    rng = model.rng
    items = [model.column(0, rng.choice((1, 2, 5))) for _ in range(size)]
    rows = [model.weights(items, 20, 99) for _ in range(rng.randint(2, 4))]
    for j in items:
        profit = sum(weights[j] for weights in rows) + rng.randint(0, 9)
        model.columns[j] = model.columns[j]._replace(cost=Rational(-profit))
    for weights in rows:
        model.row(weights, None, sum(weights.values()) * rng.randint(5, 9) // 10)


_STRUCTURES = (_lot_sizing, _facilities, _stable_set, _knapsacks, _makespan, _lights_out, _coins)
ALL_STRUCTURES = (*_STRUCTURES, _covering, _network_design, _sequencing, _bin_packing)


def _side_constraint(model: Draft) -> None:
    rng = model.rng
    integers = [j for j, column in enumerate(model.columns) if column.integer]
    first, second = rng.choice(integers), rng.choice(integers)
    kind = rng.randrange(4)
    if kind == 0 and model.rows:
        model.rows.append(rng.choice(model.rows))
    elif kind == 1:
        defined = model.column(rng.randint(0, 1), rng.randint(3, 200), integer=False)
        model.row({**model.weights((first, second), 1, 3), defined: -1}, 0, 0)
    elif kind == 2:
        model.row({first: 1, model.column(rng.randint(-1, 1)): -rng.randint(1, 9)}, None, 0)
    else:
        model.row({first: 1, second: -1}, rng.choice((None, 0)), 0)


def draw(rng: Random, size: int) -> Case:
    """Draw one of the structures, with up to three side constraints."""
    model, size = Draft(rng), min(size, _LARGEST)
    rng.choice(_STRUCTURES)(model, rng.randint(max(2, size // 2), size))
    for _ in range(rng.randint(0, 3)):
        _side_constraint(model)
    return Case(model.problem(), None, ("structured",))
