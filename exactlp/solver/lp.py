"""Solve a problem as a linear program (LP), from its data to a checked result."""

from __future__ import annotations

from dataclasses import replace

from certificates.problem import Problem

from ..core.basis import Basis
from ..core.limits import Limit, LimitReached
from ..core.problems import crossed
from ..core.results import Infeasible, Optimal, Result, Stopped, Unbounded
from ..core.timing import stage
from .driver import Solver
from .memory import Memory
from .proofs import conclude, to_result
from .simplex.form import ComputationalForm
from .simplex.outcomes import Halt, Optimum


def solve_relaxation(
    problem: Problem,
    solver: Solver,
    *,
    strict: bool = False,
    short: bool = False,
    basis: Basis | None = None,
    memory: Memory | None = None,
) -> Result:
    """Solve the LP relaxation of a problem, which for an LP is the problem itself."""
    relaxed = problem.has_integers
    if crossing := crossed(problem, relaxed=relaxed):
        if short:
            from .shortening.outcomes import nothing_to_shorten

            nothing_to_shorten("two sides cross")
        return conclude(problem, crossing)
    form = ComputationalForm.of(problem)
    pivots_before, memory = solver.pivots, memory or Memory()
    if basis is not memory.basis:
        memory.basis = None
    outcome = solver.solve(form, None if basis is None else form.number_basis(basis), memory)
    if strict and isinstance(outcome, Optimum):
        from .strict_complementarity import strictly_complementary

        try:
            outcome = strictly_complementary(form, outcome, solver)
        except LimitReached as reached:
            outcome = Halt(f"{reached}, in making the pair strict", outcome.basis, outcome.point)
    shortening = None
    if short:
        from .shortening.outcomes import shortened

        with stage("shorten"):
            outcome, shortening = shortened(form, outcome, solver)
    pivots = solver.pivots - pivots_before
    result = to_result(problem, form, outcome, relaxed=relaxed, pivots=pivots, strict=strict)
    memory.basis = result.basis
    if isinstance(outcome, Halt):  # where it stopped depends on the clock
        memory.lp = memory.basis = None
    return result if shortening is None else replace(result, _shortening=shortening)


def solve_within(
    problem: Problem, limit: Limit, basis: Basis | None = None
) -> Optimal | Infeasible | Unbounded:
    """Solve the LP relaxation, and raise `LimitReached` in place of returning `Stopped`."""
    limit.check()
    result = solve_relaxation(problem, Solver(limit=limit), basis=basis)
    if isinstance(result, Stopped):
        raise LimitReached(result.reason)
    return result
