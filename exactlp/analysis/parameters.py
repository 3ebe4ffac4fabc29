"""The parameters that can move: costs, right-hand sides, bounds and entries of the matrix."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, NamedTuple

from certificates.analysis.derived import Change
from certificates.rationals import ONE, ZERO, Rational

from ..solver.linalg.vectors import Sparse
from ..solver.simplex.sides import finite_sides
from .context import Study

What = Literal["cost", "lower", "upper", "both", "entry"]


class Direction(NamedTuple):
    """The rates of some costs by column, in the model's sense, or of some sides by number."""

    costs: bool
    rates: Mapping[int, Rational]

    def changes(self, study: Study) -> tuple[Change, ...]:
        """The direction as the checker reads it."""
        return tuple(
            Change(what="cost", of=study.title(k), value=rate)
            if self.costs
            else Change(what=study.side(k).which, of=study.title(k // 2), value=rate)
            for k, rate in self.rates.items()
        )


class Parameter(NamedTuple):
    """A parameter of a variable of the form. An entry is a column's, in the row with this index."""

    what: What
    variable: int
    row: int = -1

    def current(self, study: Study) -> Rational:
        """Its value in the model."""
        form, j = study.form, self.variable
        if self.what == "cost":
            return study.problem.columns[j].cost
        if self.what == "entry":
            return form.matrix.columns[j].get(self.row, ZERO)
        return (form.upper if self.what == "upper" else form.lower)[j] or ZERO

    def direction(self) -> Direction:
        """A unit change of a cost or a side."""
        j = self.variable
        if self.what == "cost":
            return Direction(True, {j: ONE})
        sides: Sparse = {} if self.what == "upper" else {2 * j: ONE}
        return Direction(False, sides if self.what == "lower" else sides | {2 * j + 1: ONE})

    def changes(self, study: Study) -> tuple[Change, ...]:
        """A unit change, as the checker reads it."""
        if self.what != "entry":
            return self.direction().changes(study)
        row, column = study.title(study.width + self.row), study.form.names[self.variable]
        return (Change(what="entry", of=row, column=column, value=ONE),)


def parameters_of(study: Study, variables: Iterable[int]) -> Iterator[Parameter]:
    """List the cost of each column, and the finite sides of each variable."""
    form = study.form
    for j in variables:
        if j < study.width:
            yield Parameter("cost", j)
        if j in form.fixed:
            yield Parameter("both", j)
        else:
            yield from (Parameter(study.side(k).which, j) for k in finite_sides(form, [j]))
