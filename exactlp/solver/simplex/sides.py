"""The sides of a computational form, and their multipliers.

Sides are numbered: side 2j is the lower bound of variable j of the form, and side 2j + 1 its upper
bound. As in the checker, each is read as a·x ≥ β and takes a nonnegative multiplier.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from certificates.rationals import ONE, Rational
from certificates.vector import Vector

from ..linalg.vectors import Scaled, Sparse
from .evaluation import reduced_costs
from .form import ComputationalForm


def normal(form: ComputationalForm, k: int) -> Sparse:
    """The normal a of side k, by column."""
    j, sign, width = k // 2, -ONE if k % 2 else ONE, form.matrix.width
    if j < width:
        return {j: sign}
    return {i: sign * value for i, value in form.matrix.rows[j - width].terms}


def rhs(form: ComputationalForm, k: int) -> Rational:
    """The right-hand side β of side k, which must be finite."""
    bound = (form.upper if k % 2 else form.lower)[k // 2]
    if bound is None:
        raise ValueError(f"side {k} is infinite")
    return -bound if k % 2 else bound


def finite_sides(form: ComputationalForm, variables: Iterable[int]) -> Iterator[int]:
    """The numbers of the finite sides of some variables."""
    for j in variables:
        for k, bound in ((2 * j, form.lower[j]), (2 * j + 1, form.upper[j])):
            if bound is not None:
                yield k


def tight_sides(form: ComputationalForm, point: Scaled) -> set[int]:
    """The numbers of the sides that are active at a point."""
    entries, denominator = point
    return {
        2 * j + upper
        for upper, bounds in enumerate((form.lower, form.upper))
        for j, bound in enumerate(bounds)
        if bound is not None and entries.get(j, 0) == bound * denominator
    }


def by_side(form: ComputationalForm, duals: Scaled) -> Scaled:
    """Split the reduced costs into multipliers of sides, which add up to the objective."""
    entries, denominator = reduced_costs(form, duals)
    return Scaled({2 * j + (d < 0): -d if d < 0 else d for j, d in entries.items()}, denominator)


def by_row(form: ComputationalForm, multipliers: Scaled) -> Scaled:
    """The duals that multipliers of sides stand for. No row may have both of its sides in use."""
    width = form.matrix.width
    duals = {
        k // 2 - width: -weight if k % 2 else weight
        for k, weight in multipliers.entries.items()
        if k // 2 >= width
    }
    return Scaled(duals, multipliers.denominator)


def labelled(form: ComputationalForm, multipliers: Scaled) -> Vector:
    """Multipliers of sides by the checker's labels, such as `upper row r1`."""
    entries, denominator = multipliers
    labels = {
        k: " ".join(("upper" if k % 2 else "lower", *form.variable(k // 2)))
        for k in sorted(entries)
    }
    if denominator.bit_length() <= 64:
        return Vector({label: multipliers.value(k) for k, label in labels.items()})
    return Vector({label: entries[k] for k, label in labels.items()}, denominator)
