"""The bounds that complete a combination in a MIP proof.

A derivation may leave them unnamed, and the kernel then takes the tightest that are proved.
Whoever rewrites a proof, or asks what it rests on, needs them by name.
"""

from __future__ import annotations

from typing import NamedTuple

from certificates.integer.constraints import Constraint, holds
from certificates.integer.kernel import Bound, Combine, Kernel


class Completion(NamedTuple):
    """sum + Σ shortfall·x_j / scale is the stated left side, and each x_j has its bound."""

    shortfalls: list[tuple[int, Bound]]
    scale: int


def completion(kernel: Kernel, goal: Constraint, reason: Combine) -> Completion | None:
    """Complete a valid derivation before the kernel takes it. An absurd sum gives `None`."""
    excess, sense, side, scale = kernel.add_up(reason, goal.left.denominator)
    if not any(excess.values()) and not holds(0, sense, side):
        return None
    for j, a in goal.left.terms.items():
        excess[j] -= scale // goal.left.denominator * a
    listed = (kernel.line(line).bound for line in reversed(reason.bounds or ()))
    local = {(bound.variable, bound.sense): bound for bound in listed if bound}
    shortfalls = []
    for j, a in sorted(excess.items()):
        if a:
            direction = -goal.sense if a > 0 else goal.sense
            shortfalls.append((-a, local.get((j, direction)) or kernel.tightest[direction][j]))
    return Completion(shortfalls, scale)
