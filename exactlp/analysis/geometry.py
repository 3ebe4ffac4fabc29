"""The geometry of a computational form: its faces and recession cone, and steps within it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from certificates.rationals import ZERO, Rational

from ..solver.linalg.vectors import Number, Scaled, Sparse, over_one_denominator
from ..solver.simplex.evaluation import reduced_costs
from ..solver.simplex.form import ComputationalForm
from ..solver.simplex.sides import rhs


def total_rhs(form: ComputationalForm, multipliers: Scaled) -> Rational:
    """The right-hand side β of a combination of sides."""
    total = sum([weight * rhs(form, k) for k, weight in multipliers.entries.items()], ZERO)
    return total / multipliers.denominator


def with_costs(form: ComputationalForm, costs: Sparse) -> ComputationalForm:
    """The form with another objective to minimise."""
    return replace(form, cost=[costs.get(j, ZERO) for j in range(len(form))])


def held_at(form: ComputationalForm, values: Mapping[int, Rational | None]) -> ComputationalForm:
    """The form with some variables fixed."""
    lower, upper = ([values.get(j, b) for j, b in enumerate(bs)] for bs in (form.lower, form.upper))
    return replace(form, lower=lower, upper=upper)


def optimal_face(form: ComputationalForm, duals: Scaled) -> ComputationalForm:
    """The optimal face: each variable with a nonzero reduced cost is fixed at its bound."""
    costs = reduced_costs(form, duals).entries
    return held_at(form, {j: form.lower[j] if d > 0 else form.upper[j] for j, d in costs.items()})


def recession(form: ComputationalForm) -> ComputationalForm:
    """The recession cone: the form with every finite bound at zero."""
    lower, upper = ([bound and ZERO for bound in bounds] for bounds in (form.lower, form.upper))
    return replace(form, lower=lower, upper=upper)


def with_logicals(form: ComputationalForm, x: Scaled) -> Scaled:
    """Extend the columns' values by the rows' activities."""
    entries = dict(x.entries)
    for k, row in zip(form.logicals, form.matrix.rows, strict=True):
        if activity := sum([a * x.entries[j] for j, a in row.terms if j in x.entries]):
            entries[k] = activity
    return Scaled(entries, x.denominator)


def longest_step(form: ComputationalForm, point: Scaled, move: Scaled) -> Rational | None:
    """The greatest t that keeps point + t·move within the bounds, if there is one."""
    ratios = (
        Rational(bound * point.denominator - point.entries.get(j, 0)) / rate
        for j, rate in move.entries.items()
        if (bound := form.upper[j] if rate > 0 else form.lower[j]) is not None
    )
    least = min(ratios, default=None)
    return None if least is None else least * move.denominator / point.denominator


def combine(*parts: tuple[Rational, Scaled]) -> Scaled:
    """A linear combination of vectors, with no gcd for each entry."""
    weights, denominator = over_one_denominator(
        {k: weight / vector.denominator for k, (weight, vector) in enumerate(parts)}
    )
    total: dict[int, Number] = {}
    for k, (_, vector) in enumerate(parts):
        for j, value in vector.entries.items():
            total[j] = total.get(j, 0) + weights[k] * value
    return Scaled({j: value for j, value in total.items() if value}, denominator)
