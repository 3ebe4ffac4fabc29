"""Which reduced costs need exact arithmetic: those whose sign a proved error bound leaves open.

With m rows, the rounded c − Aᵀy differs from the true one by less than (m + 4)·2⁻⁵² times
|c| + |A|ᵀ·|y|, as long as nothing underflows or overflows. The checker computes them all again.
"""

from __future__ import annotations

import numpy as np

from ..linalg.vectors import magnitude
from ..simplex.evaluation import BasicSolution
from .floats import FloatForm

#: More than all that underflow can lose, with entries of A below 2⁴⁰.
_TINY = 2.0**-900
_LARGEST_BITS = 900


def doubtful_costs(floats: FloatForm, solution: BasicSolution) -> set[int] | None:
    """The nonbasic variables that may be dual infeasible; `None` if the floats cannot tell."""
    form, (duals, denominator) = solution.form, solution.duals
    width, height = form.matrix.width, form.matrix.height
    if floats.is_scaled:
        return None
    y = np.zeros(height)
    for i, dual in duals.items():
        if magnitude(dual) - denominator.bit_length() > _LARGEST_BITS:
            return None
        y[i] = int(dual.numerator) / int(dual.denominator * denominator)
    starts, columns, values, *_ = floats.matrix
    terms = values * np.repeat(y, np.diff(starts))
    costs = floats.cost - np.concatenate([np.bincount(columns, terms, width), -y])
    sizes = np.concatenate([np.bincount(columns, np.abs(terms), width), np.abs(y)])
    error = (height + 4) * 2.0**-52 * (np.abs(floats.cost) + sizes) + _TINY

    has_lower, has_upper = np.isfinite(floats.lower), np.isfinite(floats.upper)
    at_upper = ~has_lower
    at_upper[list(solution.basis.at_upper)] = True
    right = np.where(at_upper & has_upper, costs < -error, has_lower & (costs > error))
    right[list(solution.basis.basic)] = True
    return set(np.flatnonzero(~right).tolist())
