"""All basic solutions of a small model, feasible or not, as a course would list them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product
from math import comb
from typing import NamedTuple

from certificates.analysis import bases
from certificates.errors import InputError
from certificates.rationals import to_fraction

from ..analysis.context import Study, Subject
from ..analysis.modular import prove_basis
from ..core.basis import Basis
from ..core.limits import LimitReached, Stop
from ..core.plural import count
from ..core.problems import crossed
from ..core.results import Values
from ..report import sections
from ..report.combinations import number
from ..report.display import listed
from ..report.document import (
    Block,
    Color,
    Inline,
    Name,
    Paragraph,
    Text,
    detail,
    joined,
)
from ..report.statement import objective_name
from ..solver.linalg.system import SingularMatrix
from ..solver.simplex import evaluation
from ..solver.simplex.form import NumberedBasis
from .enumeration import Listing, certified, label, point_table

MOST_BASES = 20_000


class BasicSolution(NamedTuple):
    """A basis and its point. A degenerate point appears once for each of its bases."""

    basis: Basis
    point: Values
    objective: Fraction
    feasible: bool


@dataclass(frozen=True, kw_only=True, repr=False)
class BasicSolutions(Listing):
    """The basic solutions. A basic row is one whose slack is basic."""

    solutions: tuple[BasicSolution, ...]

    heading = "The basic solutions"

    def _text(self, most: int | None) -> list[str]:
        found = self.solutions
        notes = [
            ["objective", *(number(s.objective) for s in found)],
            ["feasible", *("yes" if s.feasible else "no" for s in found)],
            ["basic", *(listed(_basic(s.basis), None) for s in found)],
        ]
        feasible = sum(s.feasible for s in found)
        heading = f"basic solutions: {len(found):,}, of which {feasible:,} feasible"
        return [heading, *point_table([s.point for s in found], most, notes)]

    def blocks(self, most: int | None) -> Iterator[Block]:
        found = self.solutions
        total, feasible = count(len(found), "basic solution"), sum(s.feasible for s in found)
        yield Paragraph(f"The problem has {total}, of which {feasible:,} feasible.", strong=True)
        yield detail(Paragraph("A constraint in a basis stands for its slack."))

        def basic(k: int) -> Text:
            basis = found[k].basis
            columns = [Name(name) for name, status in basis.columns.items() if status == "basic"]
            return joined([*columns, *_basic(basis)[len(columns) :]])

        more: dict[Inline, Callable[[int], Inline]] = {}
        if self._has_goal:
            more[objective_name(self._whole)] = lambda k: sections.amount(found[k].objective)
        more |= {"feasible": lambda k: "yes" if found[k].feasible else "no", "basis": basic}
        yield from self._table("", "B", [s.point for s in found], more, most)
        colors: dict[bool, Color] = {True: "ink", False: "red"}
        dots = [(label("B", k), colors[s.feasible], s.point) for k, s in enumerate(found)]
        red = " The red ones are infeasible." * (feasible < len(found))
        yield from self._figure(
            dots, [], f"The labelled dots are the basic solutions.{red}" * bool(found)
        )

    def _keys(self) -> dict[str, object]:
        return {"basic_solutions": [s._asdict() | {"basis": vars(s.basis)} for s in self.solutions]}


def _basic(basis: Basis) -> list[str]:
    statuses = *basis.columns.items(), *basis.rows.items()
    return [name for name, status in statuses if status == "basic"]


def basic_solutions(
    model: Subject,
    *,
    most: int = MOST_BASES,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> BasicSolutions:
    """List the basic solutions: every choice of basic variables, and every side for the others.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        most: Refuse a model with more choices than this.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        Each basis with its point, feasible or not. A free variable that is nonbasic is zero.

    Examples:
        >>> len(basic_solutions("examples/degenerate.lp").solutions)
        10
    """
    study = Study.of(model, relax, time_limit, stop)
    problem, form = study.problem, study.form
    if comb(len(form), form.matrix.height) > most:
        raise InputError(f"too large to list its bases: there are more than {most:,} to try")
    proofs, solutions = [], list[BasicSolution]()
    for solution in _solutions(study):
        study.progress(f"listing bases, {len(solutions):,} found")
        if len(solutions) == most:
            raise LimitReached(f"more than {most:,} basic solutions")
        point = study.columns(solution.point)
        feasible = not crossed(problem) and not any(solution.primal_violations())
        basis = prove_basis(study, solution.basis)
        proofs.append(bases.BasicSolution(basis=basis, point=point, feasible=feasible))
        value = problem.sense * evaluation.objective(form, solution.point) + problem.constant
        named = form.name_basis(solution.basis)
        solutions.append(BasicSolution(named, study.values(point), to_fraction(value), feasible))
    finding = bases.BasicSolutions(solutions=tuple(proofs))
    return BasicSolutions(solutions=tuple(solutions), **certified(study, finding))


def _solutions(study: Study) -> Iterator[evaluation.BasicSolution]:
    form = study.form
    two_sided = [j for j, span in enumerate(form.spans) if span]
    for basic in combinations(range(len(form)), form.matrix.height):
        study.solver.limit.check()
        choices = [((), (j,)) for j in two_sided if j not in basic]
        try:
            for raised in product(*choices):
                basis = NumberedBasis(basic, frozenset().union(*raised))
                solution = evaluation.BasicSolution(form, basis)
                _ = solution.point
                yield solution
        except SingularMatrix:
            continue
