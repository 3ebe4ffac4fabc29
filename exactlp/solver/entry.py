"""`solve`: check the options, and call the LP or the MIP solver."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from certificates.errors import InputError
from certificates.rationals import Rational, exact, parse_number

from ..core.basis import Basis
from ..core.limits import Limit, Stop
from ..core.problems import ModelLike, as_problem
from ..core.results import Progress, Result
from .driver import Solver
from .lp import solve_relaxation
from .memory import memory_of
from .simplex.outcomes import Pivot


def as_gap(gap: object) -> Rational | None:
    """Convert and check a relative MIP gap, given as a number of any type or as text."""
    if gap is None:
        return None
    try:
        value = exact(gap) if isinstance(gap, numbers.Rational) else parse_number(str(gap))
    except (TypeError, ValueError):
        value = None
    if value is None or not 0 <= value < 1:
        raise InputError(f"the gap must be at least 0 and less than 1, such as 1e-4, not {gap}")
    return value


def solve(
    problem: ModelLike,
    *,
    strict: bool = False,
    short: bool = False,
    relax: bool = False,
    gap: Any = None,
    pure: bool = False,
    warm: bool = False,
    basis: Basis | None = None,
    start: Mapping[Any, object] | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    on_pivot: Callable[[Pivot], object] | None = None,
    on_node: Callable[[Progress], object] | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Result:
    """Solve a problem exactly. The checker has accepted the result's certificate.

    Args:
        problem: A `Problem`, a `Model` or a path. If HiGHS has had a part in solving this `Model`
            as an LP before, the solve goes on from there.
        strict: Return a strictly complementary pair, with the optimal partition.
        short: Search, within a budget of work, for duals or Farkas multipliers that use few rows
            and bounds and are small. They need not be those of the result's `basis`. A limit that
            ends this search keeps the best so far, and `result.short.stopped` names it.
        relax: Ignore integrality, and solve the LP relaxation.
        gap: For an integer program, return `Stopped` as soon as a point is proved to be within
            this relative MIP gap of the optimum, unless it is then proved optimal.
        pure: Use no floating point at all.
        warm: Ask HiGHS for a guess even on a small model.
        basis: Warm-start from this basis, such as an earlier result's.
        start: A MIP start: a point by column to take as the first incumbent. A missing column is
            zero. If it is not feasible, its integer columns are rounded and the others solved for;
            if that fails too, it is passed over.
        time_limit: Return `Stopped` after so many seconds.
        stop: Called often; once it returns true, the result is `Stopped`.
        on_pivot: Called with each exact `Pivot`.
        on_node: Called with the `Progress` after each node of branch and bound, or after each
            batch of nodes if the search is shared.
        jobs: Share the search of an integer program among so many processes; 0 means one for each
            core. With a `scheduler`, it is the number of workers to keep busy, by default 16.
        scheduler: The address of a Dask scheduler, whose workers then share the search.

    Returns:
        `Optimal`, `Infeasible` or `Unbounded`; or `Stopped`, with what was proved by then.

    Examples:
        >>> result = exactlp.solve("examples/production.lp")
        >>> result.objective, result.dual["r2"]
        (Fraction(28, 1), Fraction(1, 6))
    """
    model, problem, allowed = problem, as_problem(problem), as_gap(gap)
    if pure and warm:
        raise InputError("pure and warm exclude each other")
    if strict and short:
        raise InputError(
            "--strict (strict=True) and --short (short=True) exclude each other: "
            "a strictly complementary pair has as many multipliers as there can be"
        )
    solver = Solver(pure=pure, warm=warm, limit=Limit(time_limit, stop), on_pivot=on_pivot)
    if relax or not problem.has_integers:
        solve_lp = partial(solve_relaxation, problem, solver, strict=strict, short=short)
        if pure or not hasattr(model, "to_problem"):
            return solve_lp(basis=basis)
        with memory_of(model) as memory:
            basis = basis or (memory.basis if memory.lp else None)
            return solve_lp(basis=basis, memory=memory)
    if strict:
        raise InputError(
            "an integer program has no duals, and so no strictly complementary pair; "
            "add --relax (relax=True) for that of its linear relaxation"
        )
    if short:
        raise InputError(
            "an integer program has no multipliers for --short (short=True) to shorten; "
            "add --relax (relax=True) for those of its linear relaxation"
        )
    from .mip.entry import solve_integer, within_gap

    enough = within_gap(problem, allowed)
    search = partial(solve_integer, basis=basis, start=start, enough=enough, on_node=on_node)
    if jobs == 1 and scheduler is None:
        return search(problem, solver)
    from .mip.sharing import Crew

    with Crew(jobs, scheduler) as crew:
        return search(problem, solver, crew=crew)
