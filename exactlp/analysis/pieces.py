"""One linear piece of an optimal-value function."""

from __future__ import annotations

from fractions import Fraction
from typing import Literal, NamedTuple

from certificates.rationals import to_fraction

Status = Literal["optimal", "infeasible", "unbounded"]


class Piece(NamedTuple):
    """The t from `low` to `high`, on which the status is the same and the optimum is linear.

    `None` is an infinite end. An end that two pieces share belongs to the one that comes first in
    the order optimal, unbounded, infeasible. The optimum is `intercept + slope·t`.
    """

    low: Fraction | None
    high: Fraction | None
    status: Status
    intercept: Fraction | None = None
    slope: Fraction | None = None

    def at(self, t: Fraction | None) -> Fraction | None:
        """The optimum at a finite t, if the piece has one."""
        if t is None or self.intercept is None or self.slope is None:
            return None
        return to_fraction(self.intercept + self.slope * t)
