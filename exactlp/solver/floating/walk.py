"""HiGHS walks among the vertices of the multipliers, and so guesses the sides of short proofs.

The weights are positive, so the dual simplex method can start from no multipliers at all, and then
takes few iterations to a sparse vertex. From the last vertex the primal method is usually quicker
still, but may stall. So it gets only as many iterations as the dual method took.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..budget import Budget
from ..simplex.form import ComputationalForm, NumberedBasis
from .floats import float_form
from .highs import DUAL, PRIMAL, Status, basic_variables, load, run_simplex, set_basis, set_options

#: Weights are cut off at 2^± this times their median, which keeps HiGHS's arithmetic sound.
_RANGE = 20
#: A multiplier below this share of the largest is taken for rounding error.
_NOISE = 1e-12
_FEW_ITERATIONS = 20


class FloatWalk:
    """A `Walk` by HiGHS. The columns in `support` are those of a known vertex."""

    def __init__(self, form: ComputationalForm, support: Iterable[int], budget: Budget) -> None:
        self._floats, self._budget, matrix = float_form(form), budget, form.matrix
        self._units = np.array(self._floats.matrix.units[: matrix.width])
        self._known = NumberedBasis(list(support))
        #: The work of starting a run, and of an iteration. Both are fitted to measured times.
        self._start = 100 + len(form) // 3 + matrix.nonzeros // 30
        self._step = 2 + (matrix.nonzeros + 5 * len(form)) // 1500
        #: The iterations that the primal method gets, once there is a vertex to go on from.
        self._patience = 0
        self._highs = load(self._floats)
        if self._highs is not None:
            set_options(self._highs, presolve="off")

    def minimise(self, factors: Sequence[int], powers: Sequence[int]) -> dict[int, int] | None:
        """The vertex with the least Σ factor·2^power·λ, as log₂ of its nonzero entries."""
        if self._highs is None:
            return None
        exponents = np.array(powers) + self._units
        exponents = np.clip(exponents - int(np.median(exponents)), -_RANGE, _RANGE)
        costs = np.ldexp(np.array(factors, dtype=float), exponents)
        self._highs.changeColsCost(len(costs), np.arange(len(costs)), costs)
        if not self._solve():
            return None
        values = np.array(self._highs.getSolution().col_value)
        used = np.flatnonzero(values > _NOISE * values.max(initial=0))
        sizes = np.rint(np.log2(values[used])).astype(int) + self._units[used]
        return dict(zip(used.tolist(), sizes.tolist(), strict=True)) or None

    def basic(self) -> list[int]:
        """The basic columns at the last vertex. Some may have multipliers too small to see."""
        basic = basic_variables(self._highs)
        return [] if basic is None else sorted(basic[basic < len(self._units)].tolist())

    def _solve(self) -> bool:
        """Go to a vertex that is optimal, or as good as the budget allows."""
        highs, affordable = self._highs, 1 + self._budget.left // (2 * self._step)
        if self._patience and self._run(PRIMAL, min(self._patience, affordable)) == Status.kOptimal:
            return True
        highs.clearSolver()
        if self._run(DUAL, affordable) == Status.kOptimal:
            self._patience = _FEW_ITERATIONS + highs.getInfo().simplex_iteration_count
            return True
        set_basis(highs, self._floats, self._known)
        self._patience = affordable
        return self._run(PRIMAL, affordable // 2) in (Status.kOptimal, Status.kIterationLimit)

    def _run(self, strategy: int, iterations: int) -> Any:
        self._budget.spend(self._start)
        status = run_simplex(self._highs, strategy, iterations, self._budget.limit)
        self._budget.charge(self._step * max(0, self._highs.getInfo().simplex_iteration_count))
        return status
