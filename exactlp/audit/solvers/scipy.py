"""SciPy's `linprog`: a dict of its arguments, and its result."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import scipy

from certificates.errors import InputError
from certificates.problem import Problem

from ...modeling.arrays import from_arrays
from ...modeling.conversion import Floats
from ..answer import Answer, Status
from .exchange import SolverFailure, answer_from, by_row, float_sides, one_sided, to_float

_STATUSES: dict[int, Status] = {0: "optimal", 2: "infeasible", 3: "unbounded"}
_MODEL = ("c", "A_ub", "b_ub", "A_eq", "b_eq", "bounds", "integrality")
_METHOD = ("method", "callback", "options", "x0")


def adapt(arguments: Mapping[str, Any], result: Any, floats: Floats) -> tuple[Problem, Answer]:
    """The columns are `x0`, `x1`, …, and the rows `ub0`, … and `eq0`, …."""
    if "c" not in arguments or not set(arguments) <= {*_MODEL, *_METHOD}:
        raise InputError(
            f"a dict must hold linprog's arguments: c, and any of {', '.join(_MODEL[1:])}"
        )
    problem = from_arrays(**{k: v for k, v in arguments.items() if k in _MODEL}, floats=floats)
    status = None if result is None else _status(result)
    if status != "optimal":
        return problem, answer_from(problem, version(), status)
    dual = None if problem.has_integers else _marginals(result)
    return problem, answer_from(
        problem, version(), status, floats, objective=result.fun, primal=result.x, dual=dual
    )


def _status(result: Any) -> Status | None:
    if "unbounded or infeasible" in result.message.lower():
        return "infeasible or unbounded"
    return None if "model error" in result.message.lower() else _STATUSES.get(result.status)


def _marginals(result: Any) -> list[float] | None:
    """Those of the inequalities and then the equations. The older methods give none."""
    if "ineqlin" not in result:
        return None
    return [*result.ineqlin.marginals, *result.eqlin.marginals]


def run(problem: Problem) -> Answer:
    """Solve with `linprog`, which only minimises, and only knows ≤ and =."""
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    if not problem.columns:
        raise SolverFailure("linprog refuses a model without columns")
    parts = sorted(one_sided(problem), key=lambda part: part[1] == "=")
    signs = [-1 if sense == ">" else 1 for _, sense, _ in parts]
    values, indices, starts = list[float](), list[int](), [0]
    for (i, _, _), sign in zip(parts, signs, strict=True):
        values += [sign * to_float(value) for value in problem.rows[i].values]
        indices += problem.rows[i].indices
        starts.append(len(indices))
    matrix = csr_array((values, indices, starts), (len(parts), len(problem.columns)), dtype=float)
    sides = [sign * side for (_, _, side), sign in zip(parts, signs, strict=True)]
    split, sense = sum(part[1] != "=" for part in parts), problem.sense
    result = linprog(
        [sense * to_float(column.cost) for column in problem.columns],
        *(matrix[:split], sides[:split], matrix[split:], sides[split:]),
        bounds=list(map(float_sides, problem.columns)),
        integrality=[int(column.integer) for column in problem.columns],
    )
    if (status := _status(result)) != "optimal":
        return answer_from(problem, version(), status)
    dual = [sense * sign * y for sign, y in zip(signs, _marginals(result) or (), strict=True)]
    return answer_from(
        problem,
        version(),
        status,
        objective=sense * result.fun + to_float(problem.constant),
        primal=result.x,
        dual=None if problem.has_integers else by_row(problem, parts, dual),
    )


def version() -> str:
    """The name and version."""
    return f"SciPy {scipy.__version__}"
