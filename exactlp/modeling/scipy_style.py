"""`linprog`: SciPy's function of that name, with exact answers and a certificate.

SciPy's marginals are derivatives of the minimum by each right-hand side, as our duals are. It
splits the reduced costs: a positive one belongs to the lower bound, a negative one to the upper.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from certificates import lp_checks
from certificates.errors import InputError, InputWarning, warn
from certificates.problem import Problem
from certificates.rationals import ONE, ZERO, Rational, to_fraction

from ..core.conversion import Floats
from ..core.limits import Stop
from ..core.results import Result
from ..solver.entry import solve
from .arrays import from_arrays, is_array

_METHODS = ("highs", "highs-ds", "highs-ipm", "simplex", "revised simplex", "interior-point")
_BUDGETS = ("maxiter", "mip_max_nodes")
_HONOURED = {"time_limit", "disp", *_BUDGETS}
# These choose a route or allow an error, and an exact optimum satisfies any setting of them.
_SATISFIED = {
    *("presolve", "simplex_dual_edge_weight_strategy", "mip_rel_gap", "ipm_optimality_tolerance"),
    *("dual_feasibility_tolerance", "primal_feasibility_tolerance", "tol", "autoscale", "rr"),
    *("rr_method", "bland", "maxupdate", "mast", "pivot", "alpha0", "beta", "sparse", "lstsq"),
    *("sym_pos", "cholesky", "pc", "ip", "permc_spec"),
}
_STATUSES = {
    "optimal": (0, "Optimization terminated successfully. The optimum is exact and proved."),
    "limit": (1, "Iteration, node or time limit reached."),
    "infeasible": (2, "The problem is infeasible. This is proved."),
    "unbounded": (3, "The problem is unbounded. This is proved."),
}
_GROUPS = ("ineqlin", "eqlin", "lower", "upper")
_ZERO = to_fraction(ZERO)


class LinprogResult(dict[str, Any]):
    """A dict whose keys are attributes too, like SciPy's `OptimizeResult`."""

    __slots__ = ()

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]

    def __setattr__(self, name: str, value: object) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        indent = "\n" + " " * (width + 2)
        shown = ((key, repr(value)) for key, value in self.items() if key != "certificate")
        return "\n".join(f"{key:>{width}}: " + text.replace("\n", indent) for key, text in shown)


def linprog(
    c: object,
    A_ub: object = None,
    b_ub: object = None,
    A_eq: object = None,
    b_eq: object = None,
    bounds: object = (0, None),
    method: str = "highs",
    callback: object = None,
    options: Mapping[str, Any] | None = None,
    x0: object = None,
    integrality: object = None,
    *,
    floats: Floats = "decimal",
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> LinprogResult:
    """Minimise c·x subject to A_ub·x ≤ b_ub, A_eq·x = b_eq and the bounds, exactly.

    Args:
        c: The costs.
        A_ub: The matrix of the inequalities: lists, an array, or a sparse, SymPy or mpmath matrix.
        b_ub: Their right-hand side.
        A_eq: The matrix of the equations.
        b_eq: Their right-hand side.
        bounds: One pair (lower, upper), or one for each variable; `None` is no bound.
        method: Any of SciPy's. Each gives the same exact answer.
        callback: Not supported; use `solve` with `on_pivot`.
        options: `time_limit`, `maxiter` (exact pivots), `mip_max_nodes` and `disp` take effect.
        x0: Not used.
        integrality: 1 for an integer variable, and 0 for a continuous one.
        floats: What a float means, as for `Model`.
        time_limit: End with status 1 after so many seconds, or at the `options`' earlier limit.
        stop: Called often; once it returns true, the status is 1.

    Returns:
        SciPy's fields with `Fraction` values, and also `problem` and its checked `certificate`.
        Vectors are lists, or NumPy arrays of objects if any argument was an array. An integer
        program has no marginals, and its `mip_dual_bound` is proved, also at a limit.

    Examples:
        >>> exactlp.linprog([-1, -1], A_ub=[[2, 1], [1, 2]], b_ub=[1, 1]).fun
        Fraction(-2, 3)
    """
    options = options or {}
    _review(method, callback, options, x0)
    arrays = (c, A_ub, b_ub, A_eq, b_eq, bounds)
    problem = from_arrays(*arrays, integrality=integrality, floats=floats)
    result = _solve_within(problem, options, time_limit, stop)
    report = _report(result, as_arrays=any(map(is_array, arrays)))
    if options.get("disp"):
        print(report.message)
    return report


def _review(method: str, callback: object, options: Mapping[str, object], x0: object) -> None:
    """Refuse, or warn of, whatever is asked for and would not be done."""
    if not isinstance(method, str) or method.lower() not in _METHODS:
        raise InputError(f"unknown method {method!r}; SciPy's are {', '.join(_METHODS)}")
    if callback is not None:
        raise NotImplementedError("linprog has no callback; use solve(problem, on_pivot=...)")
    if x0 is not None:
        warn(InputWarning("x0 is not used; it cannot change the optimum"))
    if unused := [str(key) for key in options if key not in _HONOURED and key not in _SATISFIED]:
        warn(InputWarning(f"options that are not used: {', '.join(unused)}"))


def _solve_within(
    problem: Problem, options: Mapping[str, Any], time_limit: float | None, stop: Stop | None
) -> Result:
    left = {key: options[key] for key in _BUDGETS if options.get(key) is not None}
    for key, budget in left.items():
        if not budget >= 0:
            raise InputError(f"{key} must not be negative, and is {budget}")

    def spend(key: str, _: object) -> None:
        left[key] = left.get(key, math.inf) - 1

    limits = [s for s in (options.get("time_limit"), time_limit) if s is not None]
    return solve(
        problem,
        time_limit=min(limits, default=None),
        on_pivot=partial(spend, "maxiter"),
        on_node=partial(spend, "mip_max_nodes"),
        stop=lambda: min(left.values(), default=0) < 0 or bool(stop and stop()),
    )


def _report(result: Any, *, as_arrays: bool) -> LinprogResult:
    problem, (status, message) = result.problem, _STATUSES[result.status]
    residuals: list[Any] = [None] * len(_GROUPS)
    marginals = residuals.copy()
    x = fun = None
    if status in (0, 1) and result.primal is not None:
        # The certificate's own vector has one denominator, so computing Ax takes no gcd.
        point = lp_checks.activities(problem, result.certificate.primal)
        values = _divided(point.columns, point)
        x = _vector(values, as_arrays)
        fun = to_fraction(lp_checks.cost(problem, point))
        residuals = [_vector(part, as_arrays) for part in _residuals(problem, values, point)]
    if status == 0 and not problem.has_integers:
        marginals = [_vector(p, as_arrays) for p in _marginals(problem, result.certificate.dual)]
    return LinprogResult(
        message=message,
        success=status == 0,
        status=status,
        fun=fun,
        x=x,
        nit=result.pivots,
        crossover_nit=0,
        slack=residuals[0],
        con=residuals[1],
        **{
            group: LinprogResult(residual=residual, marginals=marginal)
            for group, residual, marginal in zip(_GROUPS, residuals, marginals, strict=True)
        },
        **_search_fields(result, fun),
        problem=problem,
        certificate=result.certificate,
    )


def _search_fields(result: Result, fun: Fraction | None) -> dict[str, object]:
    """SciPy's figures on branch and bound, which are zero for a linear program."""
    bound = getattr(result.certificate, "objective", None) if result.problem.has_integers else _ZERO
    gap: Fraction | float | None = None
    if not result.problem.has_integers or (fun is not None and fun == bound):
        gap = _ZERO
    elif fun is not None and bound is not None:
        gap = to_fraction((fun - bound) / abs(fun)) if fun else math.inf
    return {"mip_node_count": result.nodes, "mip_dual_bound": bound, "mip_gap": gap}


def _residuals(
    problem: Problem, x: list[Rational], point: lp_checks.Scaled
) -> list[list[Rational | None]]:
    """The distance to each side, in the order of `_GROUPS`; `None` where there is no side."""
    rows = zip(problem.rows, _divided(point.rows, point), strict=True)
    slacks = [None if row.upper is None else row.upper - value for row, value in rows]
    columns = list(zip(problem.columns, x, strict=True))
    split = _inequalities(problem)
    return [
        slacks[:split],
        slacks[split:],
        [None if column.lower is None else value - column.lower for column, value in columns],
        [None if column.upper is None else column.upper - value for column, value in columns],
    ]


def _marginals(problem: Problem, dual: Mapping[str, Rational]) -> list[list[Rational]]:
    duals = lp_checks.multipliers(problem, dual, [column.cost for column in problem.columns])
    y, z = _divided(duals.rows, duals), _divided(duals.columns, duals)
    split = _inequalities(problem)
    return [y[:split], y[split:], [max(v, ZERO) for v in z], [min(v, ZERO) for v in z]]


def _inequalities(problem: Problem) -> int:
    return sum(row.lower is None for row in problem.rows)


def _divided(values: Iterable[lp_checks.Number], source: lp_checks.Scaled) -> list[Rational]:
    unit = ONE / source.scale
    return [value * unit if value else ZERO for value in values]


def _vector(values: Iterable[Rational | None], as_array: bool) -> Any:
    entries: list[Fraction | float] = [
        math.inf if value is None else to_fraction(value) if value else _ZERO for value in values
    ]
    if not as_array:
        return entries
    import numpy

    return numpy.array(entries, dtype=object)
