"""A `cvxpy.Problem` whose objective and constraints are affine.

Each entry of a variable is a column, and each entry of a constraint a row. CVXPY holds a constraint
as `expression ≤ 0` or `= 0`, and its dual is the multiplier of that expression in a minimisation,
which is −s times ours.
"""

from __future__ import annotations

from typing import Any

import cvxpy
import numpy as np
from cvxpy.cvxcore.python import canonInterface
from cvxpy.lin_ops import lin_op

from certificates.problem import Problem

from ...modeling.conversion import Floats
from ..answer import Answer, Status
from .exchange import Assembly, answer_from, not_linear

_STATUSES: dict[str, Status] = {
    **dict.fromkeys(("optimal", "optimal_inaccurate"), "optimal"),
    **dict.fromkeys(("infeasible", "infeasible_inaccurate"), "infeasible"),
    **dict.fromkeys(("unbounded", "unbounded_inaccurate"), "unbounded"),
    "infeasible_or_unbounded": "infeasible or unbounded",
}
#: For each kind of constraint, the sides of its expression, and the sign of its dual.
_KINDS = {
    "Inequality": (None, 0, -1),
    "NonPos": (None, 0, -1),
    "NonNeg": (0, None, 1),
    "Equality": (0, 0, -1),
    "Zero": (0, 0, -1),
}
_ATTRIBUTES = {"nonneg", "nonpos", "pos", "neg", "bounds", "integer", "boolean"}


def adapt(lp: Any, result: object, floats: Floats) -> tuple[Problem, Answer]:
    """Parameters count with their present values."""
    kinds = [_KINDS.get(type(constraint).__name__) for constraint in lp.constraints]
    expressions = [
        lp.objective.expr,
        *(c.expr for c, kind in zip(lp.constraints, kinds, strict=True) if kind),
    ]
    if None in kinds or not all(e.is_affine() and not e.is_complex() for e in expressions):
        raise not_linear("a part that is not affine")
    variables, model = lp.variables(), Assembly(floats)
    (costs, constant), *lines = _lines(expressions, variables)
    entries = (entry for variable in variables for entry in _entries(variable))
    for j, (name, lower, upper, kind) in enumerate(entries):
        if kind == "boolean":
            model.binary(name, costs.get(j, 0), lower, upper)
        else:
            model.column(name, costs.get(j, 0), lower, upper, kind == "integer")
    rows = [
        (name, kind)
        for k, (constraint, kind) in enumerate(
            zip(lp.constraints, filter(None, kinds), strict=True)
        )
        for name in _names(f"c{k}", constraint.shape)
    ]
    for (name, (low, high, _)), (terms, shift) in zip(rows, lines, strict=True):
        model.row(name, terms.items(), low, high, shift)
    problem = model.problem(maximize=isinstance(lp.objective, cvxpy.Maximize), constant=constant)

    status, source = _STATUSES.get(lp.status), f"CVXPY {cvxpy.__version__}"
    if status != "optimal":
        return problem, answer_from(problem, source, status)
    dual = _flat([constraint.dual_value for constraint in lp.constraints])
    if dual is not None:
        dual = [problem.sense * kind[2] * y for (_, kind), y in zip(rows, dual, strict=True)]
    primal = _flat([variable.value for variable in variables])
    return problem, answer_from(
        problem, source, status, floats, objective=lp.value, primal=primal, dual=dual
    )


def _flat(arrays: list[Any]) -> list[float] | None:
    if any(array is None for array in arrays):
        return None
    return [value for array in arrays for value in np.ravel(array, order="F").tolist()]


def _names(name: str, shape: tuple[int, ...]) -> list[str]:
    """The entries' names, by columns."""
    places = (place[::-1] for place in np.ndindex(*shape[::-1]))
    return [f"{name}[{','.join(map(str, place))}]" if place else name for place in places]


def _entries(variable: Any) -> list[tuple[str, float, float, str]]:
    """The name, the bounds and the kind of each entry."""
    given = {
        key
        for key, value in variable.attributes.items()
        if value is not None and value is not False
    }
    if given - _ATTRIBUTES:
        raise not_linear(f"a variable that is {min(given - _ATTRIBUTES)}")
    shape = variable.shape or (1,)
    lower, upper = (
        np.broadcast_to(
            np.asarray(getattr(side, "value", side) if side is not None else far, float), shape
        )
        for side, far in zip(variable.bounds or (None, None), (-np.inf, np.inf), strict=True)
    )
    lower = np.maximum(lower, 0) if given & {"nonneg", "pos"} else lower
    upper = np.minimum(upper, 0) if given & {"nonpos", "neg"} else upper
    kinds = np.full(shape, "", dtype=object)
    for kind in sorted(given & {"integer", "boolean"}, reverse=True):
        chosen = variable.attributes[kind]
        kinds[... if chosen is True else tuple(chosen)] = kind
    parts = (np.ravel(part, order="F").tolist() for part in (lower, upper, kinds))
    return list(zip(_names(variable.name(), variable.shape), *parts, strict=True))


def _lines(expressions: list[Any], variables: list[Any]) -> list[tuple[dict[int, float], float]]:
    """The coefficients and the constant of each entry of each expression."""
    offsets, width = {}, 0
    for variable in variables:
        offsets[variable.id], width = width, width + variable.size
    height = sum(expression.size for expression in expressions)
    try:
        trees = [_evaluated(expression).canonical_form for expression in expressions]
    except NotImplementedError:
        raise not_linear("an atom for which CVXPY gives no coefficients") from None
    if any(extra for _, extra in trees):
        raise not_linear("an atom that needs constraints of its own")
    tensor = canonInterface.get_problem_matrix(
        [tree for tree, _ in trees],
        *(width, offsets, {lin_op.CONSTANT_ID: 1}, {lin_op.CONSTANT_ID: 0}, height),
        cvxpy.SCIPY_CANON_BACKEND,
    ).tocoo()
    tensor.sum_duplicates()
    terms: list[dict[int, float]] = [{} for _ in range(height)]
    for place, value in zip(tensor.row.tolist(), tensor.data.tolist(), strict=True):
        terms[place % height][place // height] = value
    return [(line, line.pop(width, 0)) for line in terms]


def _evaluated(expression: Any) -> Any:
    """The expression with each constant part, parameters included, as one constant."""
    if expression.is_constant():
        return cvxpy.Constant(expression.value)
    if not expression.args:
        return expression
    arguments = [_evaluated(argument) for argument in expression.args]
    if isinstance(expression, cvxpy.cumsum) and 0 < expression.ndim == arguments[0].ndim <= 2:
        # CVXPY would add variables for the partial sums.
        axis = (expression.axis or 0) % expression.ndim
        ones = np.tri(expression.shape[axis])
        return arguments[0] @ ones.T if axis else ones @ arguments[0]
    return expression.copy(arguments)
