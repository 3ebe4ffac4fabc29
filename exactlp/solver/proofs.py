"""Turn the simplex method's outcome into a certificate that the checker has accepted."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, TypeVar

from certificates import claims
from certificates.checker import check
from certificates.problem import Column, Problem, Row
from certificates.vector import Vector

from ..core.basis import Basis
from ..core.errors import InternalError
from ..core.results import Infeasible, Optimal, Result, Stopped, Unbounded
from ..core.timing import stage
from .linalg.vectors import Scaled
from .simplex.evaluation import objective
from .simplex.form import ComputationalForm
from .simplex.outcomes import Contradiction, Halt, Optimum, Outcome, Ray

_Certificate = TypeVar("_Certificate", bound=claims.Certificate)

_RESULTS = {"optimal": Optimal, "infeasible": Infeasible, "unbounded": Unbounded}

#: Fractions over a denominator this short are written out, which people find easier to read.
_READABLE_BITS = 64


def checked(problem: Problem, certificate: _Certificate) -> _Certificate:
    """Return the certificate if the checker accepts it. Every answer passes through this gate."""
    with stage("check"):
        verdict = check(problem, certificate)
    if not verdict:
        raise InternalError(f"the checker rejected our own certificate: {verdict}")
    return certificate


def named(items: Sequence[Column] | Sequence[Row], vector: Scaled, sign: int = 1) -> Vector:
    """Key sign · vector by name, in the model's order. Entries beyond the items are left out."""
    entries = {j: v for j, v in sorted(vector.entries.items()) if j < len(items)}
    vector = Scaled(entries, vector.denominator)
    longest = max([value.denominator for value in entries.values()], default=1)
    if (longest * vector.denominator).bit_length() > _READABLE_BITS:
        vector = vector.simplified()
    elif vector.denominator != 1:
        vector = Scaled(vector.rationals())
    values = {items[j].name: v if sign > 0 else -v for j, v in vector.entries.items()}
    return Vector(values, vector.denominator)


def conclude(
    problem: Problem,
    certificate: claims.Certificate | None,
    reason: str | None = None,
    *,
    basis: Basis | None = None,
    pivots: int = 0,
    nodes: int = 0,
) -> Result:
    """Check a certificate, and return the result that it proves: with a `reason`, `Stopped`."""
    proof = certificate and checked(problem, certificate)
    return result_of(problem, proof, reason, basis=basis, pivots=pivots, nodes=nodes)


def result_of(problem: Problem, proof: Any, reason: str | None, **details: Any) -> Result:
    """The result that a certificate proves. The checker must have accepted it."""
    result = partial(Stopped, reason=reason) if reason else _RESULTS[proof.claim]
    return result(problem=problem, certificate=proof, **details)


def to_result(
    problem: Problem,
    form: ComputationalForm,
    outcome: Outcome,
    *,
    relaxed: bool,
    pivots: int,
    strict: bool = False,
) -> Result:
    """Build the checked result for an outcome of `form`, the LP relaxation of `problem`."""
    columns, rows, sense = problem.columns, problem.rows, problem.sense
    certificate: claims.Certificate | None = None
    match outcome:
        case Optimum(point, duals):
            certificate = claims.OptimalCertificate(
                objective=sense * objective(form, point) + problem.constant,
                primal=named(columns, point),
                dual=named(rows, duals, sense),
                strict=strict,
                relaxed=relaxed,
            )
        case Contradiction(farkas):
            certificate = claims.FarkasCertificate(farkas=named(rows, farkas), relaxed=relaxed)
        case Ray(point, direction):
            certificate = claims.UnboundedCertificate(
                primal=named(columns, point), ray=named(columns, direction), relaxed=relaxed
            )
        case Halt(point=Scaled() as point):
            certificate = claims.FeasibleCertificate(primal=named(columns, point), relaxed=relaxed)
        case Halt(bound=(duals, value)):
            certificate = claims.BoundCertificate(
                objective=sense * value + problem.constant,
                dual=named(rows, duals, sense),
                relaxed=relaxed,
            )
    reason = outcome.reason if isinstance(outcome, Halt) else None
    basis = outcome.basis and form.name_basis(outcome.basis)
    return conclude(problem, certificate, reason, basis=basis, pivots=pivots)
