"""The polyhedron of all multipliers that prove one claim, and the length of such a proof.

With each side read as a·x ≥ β, multipliers λ ≥ 0 prove

    an inequality c·x ≥ t    if  Σλ·a = c  and  Σλ·β ≥ t,
    a contradiction          if  Σλ·a = 0  and  Σλ·β > 0, where any positive multiple will do.

A proof that can spare none of its sides is a vertex of that polyhedron, once Σλ·β is fixed for a
contradiction. The vertices of the latter are just the IISs (Gleeson and Ryan, 1990).
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from certificates.problem import Column, Row
from certificates.rationals import ONE, ZERO, Rational

from ...core.packages import gcd
from ..linalg.vectors import Sparse, over_one_denominator, transposed
from ..simplex.form import ComputationalForm
from ..simplex.sides import normal, rhs

#: A whole multiplier is small up to here.
_SMALL = 10**9


class Length(NamedTuple):
    """What makes one proof shorter than another, in this order."""

    terms: int
    #: Whether some multiplier is not a small whole number.
    is_awkward: bool
    bits: int

    @classmethod
    def of(cls, multipliers: Sparse) -> Length:
        """The length of a combination."""
        values = multipliers.values()
        return cls(
            len(values),
            any(v.denominator != 1 or v > _SMALL for v in values),
            sum(v.numerator.bit_length() + v.denominator.bit_length() for v in values),
        )

    @classmethod
    def least(cls, terms: int) -> Length:
        """The length of so many terms, each with the multiplier 1."""
        return cls(terms, False, 2 * terms)


@dataclass(frozen=True)
class Claim:
    """What multipliers of the sides of `form` must add up to."""

    form: ComputationalForm
    #: The sides that may be used, each with its share of the right-hand side, which is usually β.
    gains: Mapping[int, Rational]
    #: The left side c. It is `None` for a contradiction.
    terms: Sparse | None
    #: The least right-hand side. It is `None` if all the sides are tight at an optimum of c·x,
    #: since every combination with the left side c then proves that optimum.
    level: Rational | None

    @classmethod
    def inequality(
        cls, form: ComputationalForm, sides: Iterable[int], terms: Sparse, level: Rational | None
    ) -> Claim:
        """terms·x ≥ level, from some sides that can all hold."""
        return cls(form, {k: rhs(form, k) for k in sides}, terms, level)

    @classmethod
    def contradiction(cls, form: ComputationalForm, sides: Iterable[int]) -> Claim:
        """0 ≥ 1, from some sides."""
        return cls(form, {k: rhs(form, k) for k in sides}, None, ONE)

    def gain(self, multipliers: Sparse) -> Rational:
        """The right-hand side of a combination."""
        return sum([self.gains[k] * weight for k, weight in multipliers.items()], ZERO)

    def among(self, sides: Iterable[int]) -> Claim:
        """The same claim, from fewer sides."""
        return replace(self, gains={k: self.gains[k] for k in sides})

    def without_useless_sides(self) -> Claim:
        """Drop each side with a term that c lacks and that no other side can cancel."""
        normals = {k: normal(self.form, k) for k in self.gains}
        users: dict[tuple[int, bool], set[int]] = {}
        for k, line in normals.items():
            for j, a in line.items():
                users.setdefault((j, a > 0), set()).add(k)
        waiting, terms = list(users), self.terms or {}
        while waiting:
            j, is_positive = key = waiting.pop()
            is_wanted = j in terms and (terms[j] > 0) == is_positive
            if is_wanted or users.get((j, not is_positive)):
                continue
            for k in list(users.get(key, ())):
                for i, a in normals.pop(k).items():
                    users[i, a > 0].remove(k)
                    if not users[i, a > 0]:
                        waiting.append((i, a < 0))
        return self.among(normals)

    def polyhedron(self) -> ComputationalForm:
        """The LP whose columns are the multipliers, in the order of `gains`. It maximises the gain.

        If the sides can all hold, that is bounded.
        """
        terms = self.terms or {}
        normals = {place: normal(self.form, k) for place, k in enumerate(self.gains)}
        balances = transposed(normals, sorted(set(terms).union(*normals.values())))
        rows = [
            Row.of("", line, terms.get(j, ZERO), terms.get(j, ZERO)) for j, line in balances.items()
        ]
        if self.level is not None:
            most = self.level if self.terms is None else None
            gains = {place: gain for place, gain in enumerate(self.gains.values()) if gain}
            rows.append(Row.of("", gains, self.level, most))
        return ComputationalForm.build([Column("", -gain) for gain in self.gains.values()], rows)

    def tidied(self, multipliers: Sparse) -> Sparse:
        """Scale a contradiction to coprime whole numbers if they are small, and else to 0 ≥ 1."""
        if self.terms is not None:
            return multipliers
        numerators, _ = over_one_denominator(multipliers)
        common = gcd(*numerators.values())
        if max(numerators.values()) <= _SMALL * common:
            return {k: Rational(value // common) for k, value in numerators.items()}
        gain = self.gain(multipliers)
        return {k: value / gain for k, value in multipliers.items()}
