"""`solve`: the options, and which solver they lead to."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from certificates.errors import InputError
from certificates.problem import Problem

from ..basis import Basis
from ..limits import Limit
from ..results import Result
from ..simplex.outcomes import Pivot
from .linear import solve_relaxation
from .solver import Solver


class Builder(Protocol):
    """Anything that can stand for a problem, such as a `Model`."""

    def to_problem(self) -> Problem: ...


def as_problem(model: Problem | Builder) -> Problem:
    """The problem that a model stands for."""
    if isinstance(model, Problem):
        return model
    if not hasattr(model, "to_problem"):
        hint = "; read a file with exactlp.read" if isinstance(model, str) else ""
        raise TypeError(f"expected a Problem or a Model, not a {type(model).__name__}{hint}")
    return model.to_problem()


def solve(
    problem: Problem | Builder,
    *,
    strict: bool = False,
    relax: bool = False,
    pure: bool = False,
    warm: bool = False,
    basis: Basis | None = None,
    time_limit: float | None = None,
    stop: Callable[[], bool] | None = None,
    on_pivot: Callable[[Pivot], object] | None = None,
) -> Result:
    """Solve a problem exactly. The checker has accepted the result's certificate.

    Args:
        problem: A `Problem` or a `Model`.
        strict: Return a strictly complementary pair, with the optimal partition.
        relax: Ignore integrality.
        pure: Use no floating point at all.
        warm: Ask HiGHS for a guess even on a small model.
        basis: Start from this basis, such as an earlier result's.
        time_limit: Return `Stopped` after so many seconds.
        stop: Called often; once it returns true, the result is `Stopped`.
        on_pivot: Called with each exact `Pivot`.
    """
    problem = as_problem(problem)
    if pure and warm:
        raise InputError("pure and warm exclude each other")
    if problem.has_integers and not relax:
        raise InputError(
            "the model has integer columns; --relax (relax=True) solves its linear relaxation"
        )
    solver = Solver(pure=pure, warm=warm, limit=Limit(time_limit, stop), on_pivot=on_pivot)
    return solve_relaxation(problem, solver, strict=strict, basis=basis)
