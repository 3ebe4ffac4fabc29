"""The certificates of integer programming: claims whose evidence is a list of derivations.

A derivation's number is its position in the list, from 0. `kernel` says when each holds.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from ..claims import Certificate, Values
from ..rationals import Rational, exact, to_fraction
from ..vector import Vector
from .constraints import Number
from .kernel import Reason


class RowSide(NamedTuple):
    """The lower side (sense +1) or the upper side (sense −1) of a row of the model."""

    name: str
    sense: int


class Step(NamedTuple):
    """terms·x ≥ side (sense +1) or ≤ side (−1), and why. `None` stands for the terms c·x."""

    terms: Mapping[str, Number] | None
    sense: int
    side: Number
    reason: Reason


Derivation = RowSide | Step


@dataclass(frozen=True, kw_only=True)
class DerivedCertificate(Certificate):
    """What the certificates with derivations share."""

    family = "integer"
    derivations: Sequence[Derivation] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class IntegerOptimalCertificate(DerivedCertificate):
    """A feasible point, and derivations that prove that none is better."""

    claim = "optimal"
    strict: ClassVar[bool] = False
    objective: Rational
    primal: Values


@dataclass(frozen=True, kw_only=True)
class IntegerInfeasibleCertificate(DerivedCertificate):
    """Derivations that end in a contradiction."""

    claim = "infeasible"


@dataclass(frozen=True, kw_only=True)
class IntegerBoundCertificate(DerivedCertificate):
    """Derivations that prove that no point is better than `objective`; perhaps a feasible point."""

    claim = "bound"
    objective: Rational
    primal: Values | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "objective", to_fraction(exact(self.objective)))
        if self.primal is not None:
            object.__setattr__(self, "primal", Vector.of(self.primal))
