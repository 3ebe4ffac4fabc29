"""Asking HiGHS for a basis. Its status is only a hint, and any failure is just no guess."""

from __future__ import annotations

from typing import Any

from ...core.limits import Limit
from ..simplex.evaluation import BasicSolution
from ..simplex.form import ComputationalForm, NumberedBasis
from .floats import FloatForm, convert_extension, float_form
from .highs import (
    DEVEX,
    DUAL,
    NO_OPTIMUM,
    TIGHT,
    Status,
    extend,
    get_basis,
    load,
    run_simplex,
    set_basis,
    set_numbers,
    set_options,
    tight_tolerances,
)
from .portfolio import race_methods
from .screening import doubtful_costs

#: From so many nonzeros on, a model is large.
_LARGE = 25_000
#: From a start, a large model gets so many iterations before the race begins.
_FEW_ITERATIONS = 100


class FloatLP:
    """A form in HiGHS, which keeps its basis and factors from one run to the next."""

    def __init__(
        self,
        form: ComputationalForm,
        earlier: FloatLP | None = None,
        *,
        may_substitute: bool = True,
    ) -> None:
        """If the form only adds rows and columns to that of `earlier`, it takes over its state."""
        extends = earlier is not None and convert_extension(earlier.form.matrix, form.matrix)
        self.form: ComputationalForm = form
        self.floats, self.may_substitute = float_form(form), may_substitute
        #: False if the last run ended as infeasible or unbounded, on entries in HiGHS's range.
        self.is_doubtful = True
        self.highs: Any = None
        self._basis: NumberedBasis | None = None
        if earlier is not None and extends and earlier.highs is not None:
            self.highs, earlier.highs = earlier.highs, None
            extend(self.highs, self.floats)
            self._basis = earlier._basis and _extended(earlier._basis, earlier.form, form)

    def propose(self, start: NumberedBasis | None, limit: Limit) -> NumberedBasis | None:
        """Solve in floating point, from `start` if any: a basis, if one seems optimal."""
        if start is not None:
            self.hold(start)
        basis = self._solve(self.floats, limit)
        if basis and self._violation() > TIGHT:
            with tight_tolerances(self.highs):
                status = run_simplex(self.highs, DUAL, _FEW_ITERATIONS, limit)
            self._basis = get_basis(self.highs)
            return self._basis if status == Status.kOptimal and self._basis else basis
        return basis

    def hold(self, basis: NumberedBasis) -> None:
        """Have HiGHS hold this basis, if it takes the model at all."""
        if self.highs is None:
            self.highs, self._basis = load(self.floats), None
        if self.highs is not None and basis != self._basis:
            set_basis(self.highs, self.floats, basis)
            self._basis = basis

    def screen(self, solution: BasicSolution) -> set[int] | None:
        """The variables whose reduced costs must be computed exactly."""
        return doubtful_costs(self.floats, solution)

    def _violation(self) -> float:
        """The largest primal or dual infeasibility that HiGHS saw at the end of its last run."""
        info = self.highs.getInfo()
        return float(max(info.max_primal_infeasibility, info.max_dual_infeasibility))

    def correct(self, floats: FloatForm, limit: Limit) -> NumberedBasis | None:
        """Go on from the basis that is held, with other costs and bounds."""
        set_numbers(self.highs, floats)
        return self._solve(floats, limit)

    def _solve(self, floats: FloatForm, limit: Limit) -> NumberedBasis | None:
        matrix, warm = self.form.matrix, self.highs
        large, status = matrix.nonzeros >= _LARGE, None
        if warm is not None:
            set_options(warm, simplex_dual_edge_weight_strategy=DEVEX)
        elif not large:
            self.highs = load(floats)
        if self.highs is not None:
            iterations = _FEW_ITERATIONS if large else 5000 + 2 * matrix.height
            status = run_simplex(self.highs, DUAL, iterations, limit)
        if matrix.nonzeros and status not in (Status.kOptimal, *NO_OPTIMUM):
            self.highs = None  # if the race is cut short, its threads still use the object
            self.highs = race_methods(floats, warm if large else None, limit)
            status = None if self.highs is None else self.highs.getModelStatus()
        self.is_doubtful = status not in NO_OPTIMUM or floats.matrix.is_scaled
        self._basis = get_basis(self.highs) if status == Status.kOptimal else None
        if self._basis is None:
            self.highs = None
        return self._basis


def _extended(
    basis: NumberedBasis, old: ComputationalForm, new: ComputationalForm
) -> NumberedBasis | None:
    """The basis that HiGHS has after rows are added. It may put new columns on either bound."""
    if old.matrix.width != new.matrix.width:
        return None
    return NumberedBasis([*basis.basic, *range(len(old), len(new))], basis.at_upper)
