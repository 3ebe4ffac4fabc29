"""Solve a mixed-integer program (MIP), from its data to a checked result."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from certificates.claims import UnboundedCertificate
from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import ZERO, Rational

from ...core.basis import Basis
from ...core.conversion import to_rational
from ...core.problems import crossed, name_of
from ...core.results import Infeasible, Progress, Result, Stopped
from ..driver import Solver
from ..proofs import conclude, named, to_result
from ..simplex.form import ComputationalForm
from ..simplex.outcomes import Halt, Optimum, Ray
from .branch_and_bound import BranchAndBound, needs_exact_root
from .incumbent import Enough, prove_feasible

if TYPE_CHECKING:
    from .sharing import Crew


def solve_integer(
    problem: Problem,
    solver: Solver,
    *,
    basis: Basis | None = None,
    start: Mapping[Any, object] | None = None,
    enough: Enough | None = None,
    on_node: Callable[[Progress], object] | None = None,
    crew: Crew | None = None,
) -> Result:
    """Solve a MIP to optimality, or until the dual bound is `enough`."""
    point = None if start is None else _by_position(problem, start)
    if crossing := crossed(problem):
        return conclude(problem, crossing)
    form = ComputationalForm.of(problem)
    root = None
    if basis is not None or needs_exact_root(problem, solver):
        root = solver.solve(form, None if basis is None else form.number_basis(basis))
    if isinstance(root, Ray):
        return _unbounded_if_feasible(problem, root, solver, start, on_node, crew)
    if root is None or isinstance(root, Optimum):
        return BranchAndBound(problem, form, root, solver, enough, on_node, crew).solve(point)
    if isinstance(root, Halt):  # A bound on the relaxation holds for the MIP, but a point does not.
        root = root._replace(point=None)
    result = to_result(problem, form, root, relaxed=False, pivots=solver.pivots)
    if isinstance(result, Stopped) and point and (feasible := prove_feasible(problem, point)):
        return replace(result, certificate=feasible)
    return result


def within_gap(problem: Problem, gap: Rational | None) -> Enough | None:
    """The rule that stops a search at a relative MIP gap, if one is allowed."""
    return partial(_short_of, problem.sense * gap) if gap else None


def _short_of(gap: Rational, best: Rational) -> Rational:
    return best - gap * abs(best)


def _by_position(problem: Problem, start: Mapping[Any, object]) -> list[Rational]:
    point = [ZERO] * len(problem.columns)
    for key, value in start.items():
        name = name_of(key)
        if name not in problem.column_index:
            raise InputError(f"start: the model has no column {name}")
        point[problem.column_index[name]] = to_rational(value, where=f"start: column {name}")
    return point


def _unbounded_if_feasible(
    problem: Problem,
    ray: Ray,
    solver: Solver,
    start: Mapping[Any, object] | None,
    on_node: Callable[[Progress], object] | None,
    crew: Crew | None,
) -> Result:
    """Decide a MIP whose relaxation has a ray. That has whole multiples, so feasibility decides."""
    columns = tuple(column._replace(cost=ZERO) for column in problem.columns)

    def count_only(progress: Progress) -> None:
        if on_node is not None:
            on_node(Progress(progress.nodes, None, None))

    aimless = replace(problem, columns=columns)
    found = solve_integer(aimless, solver, start=start, on_node=count_only, crew=crew)
    finish = partial(conclude, problem, pivots=found.pivots, nodes=found.nodes)
    if isinstance(found, Infeasible):
        return finish(found.certificate)
    if found.primal is None:
        return finish(None, found.reason)
    primal = {name: found.primal[name] for name in found.primal.nonzero()}
    return finish(UnboundedCertificate(primal=primal, ray=named(problem.columns, ray.direction)))
