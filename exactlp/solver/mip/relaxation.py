"""A node's LP relaxation, solved exactly. `float_relaxation` overrides it with HiGHS's guesses.

An answer is only ever a suggestion. Its multipliers become a proof in `Program.dual_bound`.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from certificates.integer.constraints import Number, Sum
from certificates.problem import Row
from certificates.rationals import ZERO, Rational

from ..driver import Solver
from ..linalg.vectors import Scaled
from ..simplex.evaluation import objective
from ..simplex.form import ComputationalForm, Matrix, NumberedBasis
from ..simplex.outcomes import Contradiction
from ..simplex.state import State
from .domain import Bound
from .program import Multipliers, Program
from .proof_dag import Inequality

#: A float or an exact number, whichever the relaxation computes with.
Real = Any
#: Multipliers to try in turn, given how much of their bound may be lost in rounding them.
Duals = Callable[[Real], Iterable[Multipliers]]


class FixedDuals(tuple[Multipliers, ...]):
    """`Duals` that are the same whatever may be lost."""

    def __call__(self, _margin: Real) -> Iterable[Multipliers]:
        """All of them."""
        return self


class Estimate(NamedTuple):
    """The solution of a node's LP, which may be approximate.

    With no `value` it is infeasible, and `duals` are Farkas vectors. With a value and no `point`,
    the solve ended early because that value is past the cut-off.
    """

    value: Real | None
    duals: Duals
    #: The value of every variable.
    point: Any = None
    #: The integer columns whose values are not whole.
    fractional: Sequence[int] = ()


class Relaxation:
    """The linear program of the present node. It is told when the rows change."""

    #: How far from whole a value must be to count as fractional.
    tolerance: Real = ZERO

    def __init__(self, program: Program, solver: Solver, start: NumberedBasis | None) -> None:
        self._program, self._solver, self._basis = program, solver, start
        self._integers = [j for j in program.free_columns() if program.integer[j]]
        self._height = len(program.rows)

    def add_rows(self) -> None:
        """Take in the rows that the program has gained."""
        new = self._program.row_variables()[self._height :]
        self._basis = self._basis and self._basis._replace(basic=[*self._basis.basic, *new])
        self._height += len(new)
        vars(self).pop("_form", None)

    def drop_rows(self, variables: Sequence[int]) -> None:
        """Remove basic rows, given in order, that the program has lost."""
        if self._basis is not None:
            basic = [v - bisect(variables, v) for v in self._basis.basic if v not in variables]
            at_upper = frozenset(v - bisect(variables, v) for v in self._basis.at_upper)
            self._basis = NumberedBasis(basic, at_upper)
        self._height -= len(variables)
        vars(self).pop("_form", None)

    def basic_variables(self) -> Collection[int]:
        """The basic variables."""
        return set(self._basis.basic) if self._basis else ()

    def number(self, value: Number) -> Real:
        """Convert an exact number to the type that this relaxation computes with."""
        return Rational(value)

    def solve(self, cutoff: Number | None) -> Estimate | None:
        """Solve it, at least up to the cut-off; `None` on a numerical failure."""
        return self.solve_exactly()

    def solve_without_cuts(self, cutoff: Number | None) -> Estimate | None:
        """The same, but where it helps to prove a tie, over the model's own rows alone."""
        return self.solve(cutoff)

    def solve_exactly(self) -> Estimate:
        """Solve it, with multipliers that are sure to prove what the estimate says."""
        form = self._present_form()
        outcome = self._solver.solve_bounded(form, self.basis())
        self._basis = outcome.basis
        if isinstance(outcome, Contradiction):
            return Estimate(None, _only(outcome.farkas))
        point = [outcome.point.value(v) for v in range(len(form))]
        fractional = [j for j in self._integers if point[j].denominator != 1]
        return Estimate(objective(form, outcome.point), _only(outcome.duals), point, fractional)

    def strays(self, estimate: Estimate) -> Sequence[int]:
        """The integer columns that are not whole but within the tolerance, the furthest first."""
        return ()

    def too_dear(self, gap: Real) -> Sequence[int]:
        """The integer columns that reduced costs confine, given the gap, if they are many."""
        return ()

    def probe(self, variable: int, sense: int, bound: int, cutoff: Number | None) -> Real | None:
        """Strong branching: the value with one more bound; `None` if infeasible or cut off."""
        self._program.tighten(Bound(variable, Inequality({}, sense, bound, "assume")))
        try:
            value = self._value(cutoff)
        finally:
            self._program.undo()
        return value if value is None or cutoff is None or value <= self.number(cutoff) else None

    def _value(self, cutoff: Number | None) -> Real | None:
        """The value alone, as strong branching needs it."""
        outcome = self._solver.solve_bounded(form := self._present_form(), self._basis)
        return None if isinstance(outcome, Contradiction) else objective(form, outcome.point)

    def save(self) -> object:
        """The present basis, for `restore`."""
        return self._basis

    def restore(self, saved: object) -> None:
        """Start the next solve from a saved basis."""
        self._basis = saved if isinstance(saved, NumberedBasis) else None

    def start_from(self, basis: NumberedBasis) -> None:
        """Start the next solve from the basis of another relaxation of the same program."""
        self._basis = basis

    def basis(self) -> NumberedBasis | None:
        """The present basis."""
        return self._basis

    def tableau(self, variables: Iterable[int]) -> Iterator[Multipliers]:
        """For basic variables, the multipliers that give their rows of the tableau."""
        if self._basis is not None:
            state = State(self._present_form(), self._basis, self._solver.limit)
            for variable in filter(state.basic.__contains__, variables):
                yield Multipliers(*Sum.of(state.row(variable).multipliers))

    def _present_form(self) -> ComputationalForm:
        lower, upper = (
            [None if bound is None else Rational(bound) for bound in bounds]
            for bounds in (self._program.lower, self._program.upper)
        )
        return replace(self._form, lower=lower, upper=upper)

    @cached_property
    def _form(self) -> ComputationalForm:
        """The rows and the costs, without bounds."""
        program = self._program
        rows = [
            Row(f"row {i}", tuple(terms), tuple(map(Rational, terms.values())))
            for i, terms in enumerate(program.rows)
        ]
        names = [*program.names, *(row.name for row in rows)]
        cost = [Rational(program.objective.terms.get(v, 0)) for v in range(len(names))]
        return ComputationalForm(Matrix(rows, program.width), cost, [], [], names)


def _only(vector: Scaled) -> Duals:
    rows, denominator = Sum.of(vector.entries)
    return FixedDuals([Multipliers(rows, denominator * int(vector.denominator))])
