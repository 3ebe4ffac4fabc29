"""Short proofs of the outcomes of a solve: optimal duals, and Farkas vectors."""

from __future__ import annotations

from dataclasses import replace

from certificates.errors import InputWarning, warn
from certificates.rationals import ZERO

from ...core.results import Shortening
from ..driver import Solver
from ..linalg.vectors import Scaled
from ..simplex.form import ComputationalForm
from ..simplex.outcomes import Contradiction, Optimum, Outcome, Ray
from ..simplex.sides import by_row, by_side, finite_sides, labelled, tight_sides
from .multipliers import Claim
from .search import shorten


def optimality(form: ComputationalForm, point: Scaled) -> Claim:
    """That a point is optimal. By complementary slackness, only its tight sides can prove that."""
    costs = {j: cost for j, cost in enumerate(form.cost) if cost}
    return Claim.inequality(form, sorted(tight_sides(form, point)), costs, None)


def infeasibility(form: ComputationalForm) -> Claim:
    """That no point is feasible."""
    return Claim.contradiction(form, finite_sides(form, range(len(form))))


def shortened(
    form: ComputationalForm, outcome: Outcome, solver: Solver
) -> tuple[Outcome, Shortening | None]:
    """The outcome with short multipliers. Its point and its basis stay as they are."""
    if isinstance(outcome, Optimum):
        plain = by_side(form, outcome.duals)
        found, stopped = shorten(optimality(form, outcome.point), plain, solver)
        outcome = outcome._replace(duals=by_row(form, found))
    elif isinstance(outcome, Contradiction):
        plain = by_side(replace(form, cost=[ZERO] * len(form)), outcome.farkas)
        found, stopped = shorten(infeasibility(form), plain, solver)
        outcome = outcome._replace(farkas=by_row(form, found))
    else:
        is_ray = isinstance(outcome, Ray)
        nothing_to_shorten("the model is unbounded" if is_ray else "the solve was stopped")
        return outcome, None
    return outcome, Shortening(labelled(form, found), len(plain.entries), stopped)


def nothing_to_shorten(why: str) -> None:
    """Warn that the answer has no multipliers."""
    warn(InputWarning(f"{why}, so there are no multipliers for --short (short=True) to shorten"))
