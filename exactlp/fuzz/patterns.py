"""The patterns that presolve looks for. Each adds a few rows or columns to a draft.

None cuts off the draft's point, so a model that is built of them is feasible. One that finds
nothing to work on, such as a clique in a model without binaries, does nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import combinations

from certificates.problem import Column
from certificates.rationals import ONE, ZERO, Rational

from .draft import Draft, is_binary, is_bounded, is_integer
from .edits import map_bounds, scale_row

Pattern = Callable[[Draft], None]

_MULTIPLES = tuple(Rational(k, 2) for k in (2, 2, -2, -2, 4, -4, 6, 1))
#: A column in more rows gets no twin: the rows would double with each.
_MOST_COPIES = 4


def general_row(model: Draft) -> None:
    model.through(model.entries(model.some(model.rng.randint(3, 7))))


def unit_row(model: Draft) -> None:
    """Coefficients ±1, as in a balance or a cardinality constraint."""
    signs = model.rng.choice(((1,), (1, -1)))
    model.through({j: model.rng.choice(signs) for j in model.some(model.rng.randint(2, 6))})


def doubleton_equation(model: Draft) -> None:
    """Presolve substitutes one of its columns for the other."""
    columns = model.some(2) if model.chance(0.6) else [*model.some(1), model.fresh()]
    model.through(model.entries(columns, model.rng.choice((1, 3, None))), "=")


def doubleton_inequality(model: Draft) -> None:
    terms = model.entries(model.some(2), model.rng.choice((1, 3, None)))
    model.through(terms, model.rng.choice("<>"))


def singleton_row(model: Draft) -> None:
    model.through(model.entries(model.some(1)), model.rng.choice("<>"))


def variable_bound(model: Draft) -> None:
    """x ≤ b + M·y, or x ≥ b + M·y, with a switch y."""
    for switch in model.some(1, is_binary) or model.some(1):
        for j in model.some(model.rng.randint(1, 3)):
            if j != switch:
                terms = {j: ONE, switch: model.entry(model.rng.choice((5, 20, 100)))}
                model.through(terms, model.rng.choice("<>"))


def indicator(model: Draft) -> None:
    """A row that a binary switches off with a big M, which coefficient tightening shrinks."""
    for switch in model.some(1, is_binary):
        big = model.rng.choice((10, 64, 1000)) * (1 if model.point[switch] else -1)
        model.through(model.entries(model.some(model.rng.randint(2, 4))) | {switch: big}, "<")


def clique(model: Draft) -> None:
    """At most one, or just one, of some literals is true: in one row, or in one for each pair."""
    members = model.some(model.rng.randint(2, 5), is_binary)
    if len(members) < 2:
        return
    true = model.rng.choice(members)
    signs = {j: 1 if bool(model.point[j]) == (j == true) else -1 for j in members}
    is_pairwise = model.chance(0.4)
    for group in combinations(members, 2) if is_pairwise else [members]:
        most = 1 - sum(signs[j] < 0 for j in group)
        least = None if is_pairwise or model.chance(0.6) else most
        model.row({j: signs[j] for j in group}, least, most)


def conjunction(model: Draft) -> None:
    """The product of two binaries, linearised."""
    if len(pair := model.some(2, is_binary)) == 2:
        column = Column("", model.cost(), ZERO, ONE, model.chance(0.5))
        product = model.add(column, model.point[pair[0]] * model.point[pair[1]])
        for j in pair:
            model.row({product: 1, j: -1}, None, 0)
        model.row({product: -1, **dict.fromkeys(pair, 1)}, None, 1)


def knapsack(model: Draft) -> None:
    items = model.some(model.rng.randint(3, 8), is_integer)
    model.through(model.weights(items, 1, 3 * model.style.largest_entry), model.rng.choice("<<>"))


def common_factor(model: Draft) -> None:
    """All coefficients of integer columns share a factor, or all but one."""
    factor = model.rng.choice((2, 3, 4, 6, 7))
    terms = {j: factor * a for j, a in model.entries(model.some(4, is_integer), 5).items()}
    model.through(terms | model.entries(model.some(model.rng.randint(0, 1))))


def implied_integer(model: Draft) -> None:
    """An equation makes a continuous column whole, or a multiple of a fraction."""
    terms = model.weights(model.some(model.rng.randint(1, 4), is_integer), -4, 4)
    pivot = model.rng.choice((1, 1, -1, 2, -4))
    for j in model.some(1, lambda column: not column.integer) or [model.fresh(integer=False)]:
        multiples = {k: a * model.rng.choice((1, pivot)) for k, a in terms.items()}
        model.through(multiples | {j: pivot}, "=")


def forcing_row(model: Draft) -> None:
    """A row that holds only with each of its columns on a bound, or nearly."""
    terms = {}
    for j in model.some(model.rng.randint(2, 4), is_bounded):
        column, value = model.columns[j], model.point[j]
        if value in (column.lower, column.upper):
            terms[j] = abs(model.entry()) * (1 if value == column.lower else -1)
    if terms:
        model.row(terms, None, model.activity(terms) + model.rng.choice((0, 0, 1)))


def singleton_column(model: Draft) -> None:
    """One or more columns that occur in one row alone, as a slack does."""
    if model.rows:
        i = model.rng.randrange(len(model.rows))
        columns = [model.fresh() for _ in range(model.rng.choice((1, 1, 2, 3)))]
        model.extend(i, model.entries(columns, model.rng.choice((1, None))))


def parallel_row(model: Draft) -> None:
    """A multiple of a row with other sides, perhaps with one term more."""
    if model.rows:
        row = scale_row(model.rng.choice(model.rows), model.rng.choice(_MULTIPLES))
        terms = dict(row.terms)
        if model.chance(0.3):
            terms[model.fresh()] = model.entry()
        model.through(terms)


def parallel_column(model: Draft) -> None:
    """A multiple of a column, whose cost is the same multiple or not."""
    for j in model.some(1):
        factor, twin = model.rng.choice(_MULTIPLES), model.fresh()
        for i, a in model.entries_of(j).items():
            model.extend(i, {twin: factor * a})
        if model.chance(0.7):
            model.columns[twin] = model.columns[twin]._replace(cost=factor * model.columns[j].cost)


def dominated_column(model: Draft) -> None:
    """A column like another, but no cheaper and of no more help in any inequality."""
    for j in model.some(1):
        column, entries = model.columns[j], model.entries_of(j)
        worse = column._replace(cost=column.cost + model.rng.randint(0, 2))
        twin = model.add(worse, model.point[j])
        for i, a in entries.items():
            harm = (model.rows[i].lower is None) - (model.rows[i].upper is None)
            model.extend(i, {twin: a + harm * model.rng.randint(0, 2)})


def mixed_rows(model: Draft) -> None:
    """A row plus a multiple of another. Sparsifying, or a test of dependence, undoes that."""
    if len(model.rows) >= 2:
        first, second = model.rng.sample(model.rows, 2)
        model.rows.append(first)
        model.extend(-1, dict(scale_row(second, model.rng.choice(_MULTIPLES)).terms))
        if model.chance(0.5):
            model.rows.remove(first)


def symmetry(model: Draft) -> None:
    """Some columns get twins, with a copy of each of their rows, and one row that links them."""
    sparse = [j for j in model.some(2) if len(model.entries_of(j)) <= _MOST_COPIES]
    twins = {j: model.add(model.columns[j], model.point[j]) for j in sparse}
    for row in [row for row in model.rows if twins.keys() & row.indices]:
        model.rows.append(row._replace(indices=tuple(twins.get(j, j) for j in row.indices)))
    linked = model.entries(twins, 3)
    model.through(linked | {twins[j]: a for j, a in linked.items()})


def complemented_column(model: Draft) -> None:
    """x becomes k − x, as when a modeller counts what is left in place of what is used."""
    for j in model.some(1):
        step, column = Rational(model.rng.randint(-1, 1)), model.columns[j]
        for i, a in model.entries_of(j).items():
            row = map_bounds(model.rows[i], ONE, -a * step)
            model.rows[i] = row._replace(values=tuple(-v if k == j else v for k, v in row.terms))
        model.columns[j] = map_bounds(column, -ONE, step)._replace(cost=-column.cost)
        model.point[j] = step - model.point[j]


PATTERNS: Mapping[str, Pattern] = {
    pattern.__name__.replace("_", " "): pattern
    for pattern in (
        *(general_row, unit_row, doubleton_equation, doubleton_inequality, singleton_row),
        *(variable_bound, indicator, clique, conjunction, knapsack, common_factor),
        *(implied_integer, forcing_row, singleton_column, parallel_row, parallel_column),
        *(dominated_column, mixed_rows, symmetry, complemented_column),
    )
}
