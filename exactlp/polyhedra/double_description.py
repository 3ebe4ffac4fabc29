"""The double description method: from the constraints of a cone to its lines and extreme rays.

Invariant: the lines are a basis of the lineality space of the constraints added so far, and the
rays are its extreme rays modulo those lines, one each. A constraint that cuts a line turns it into
a ray. Any other keeps the rays on its good side, and adds one for each adjacent pair that it
separates. Two rays are adjacent if no third is tight on all the constraints that both are.

Vectors are integers without a common factor, and sets are the bits of an integer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import gcd
from typing import NamedTuple

Vector = tuple[int, ...]
#: The nonzero coefficients of a·x ≥ 0 or a·x = 0.
Constraint = Sequence[tuple[int, int]]


class Ray(NamedTuple):
    """An extreme ray, and the set of inequalities on which it is tight."""

    vector: Vector
    tight: int


class Cone:
    """The whole space at first. `watch` is given the number of rays now and then, and may raise."""

    def __init__(self, dimension: int, watch: Callable[[int], object]) -> None:
        self.lines = [tuple(int(i == j) for i in range(dimension)) for j in range(dimension)]
        self.rays: list[Ray] = []
        self._watch, self._inequalities = watch, 0
        #: The dimension that the rays can span: the number of lines that became rays.
        self._rank = 0

    def add_equation(self, constraint: Constraint) -> None:
        """Require a·x = 0. All equations must come before the first inequality."""
        self._cut_line(constraint)

    def add_inequality(self, constraint: Constraint) -> None:
        """Require a·x ≥ 0."""
        bit = 1 << self._inequalities
        self._inequalities += 1
        if (line := self._cut_line(constraint)) is not None:
            self.rays = [
                Ray(_onto(constraint, line, ray.vector), ray.tight | bit) for ray in self.rays
            ]
            self.rays.append(Ray(line, bit - 1))
            self._rank += 1
            return
        values = [_value(constraint, ray.vector) for ray in self.rays]
        kept = [
            ray if value else Ray(ray.vector, ray.tight | bit)
            for ray, value in zip(self.rays, values, strict=True)
            if value >= 0
        ]
        for good, bad, common in self._separated_pairs(values):
            vector = _mix(values[good], self.rays[bad].vector, values[bad], self.rays[good].vector)
            kept.append(Ray(vector, common | bit))
            self._watch(len(kept))
        self.rays = kept

    def _cut_line(self, constraint: Constraint) -> Vector | None:
        """Take out a line that the constraint cuts, pointing inward, and move the rest onto it."""
        self._watch(len(self.rays))
        for k, line in enumerate(self.lines):
            if value := _value(constraint, line):
                del self.lines[k]
                inward = line if value > 0 else tuple(-entry for entry in line)
                self.lines = [_onto(constraint, inward, other) for other in self.lines]
                return inward
        return None

    def _separated_pairs(self, values: list[int]) -> Iterator[tuple[int, int, int]]:
        """The adjacent rays with a positive and a negative value, and their common tight set."""
        bad = [(k, ray.tight) for k, ray in enumerate(self.rays) if values[k] < 0]
        if not bad:
            return
        tight_on = [0] * self._inequalities
        for k, ray in enumerate(self.rays):
            for constraint in _members(ray.tight):
                tight_on[constraint] |= 1 << k
        everyone, fewest = (1 << len(self.rays)) - 1, self._rank - 2
        for k, (_, tight) in enumerate(self.rays):
            if values[k] <= 0:
                continue
            self._watch(len(self.rays))
            for other in [j for j, theirs in bad if (tight & theirs).bit_count() >= fewest]:
                common = tight & self.rays[other].tight
                on_face = everyone
                for constraint in _members(common):
                    on_face &= tight_on[constraint]
                if on_face.bit_count() == 2:
                    yield k, other, common


def _members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def _value(constraint: Constraint, vector: Vector) -> int:
    return sum([a * vector[j] for j, a in constraint])


def _mix(a: int, u: Vector, b: int, v: Vector) -> Vector:
    """a·u − b·v, without its common factor."""
    entries = [a * p - b * q for p, q in zip(u, v, strict=True)]
    common = gcd(*entries)
    return tuple([entry // common for entry in entries])


def _onto(constraint: Constraint, inward: Vector, vector: Vector) -> Vector:
    """Move a vector along a line until it is on the constraint."""
    value = _value(constraint, vector)
    return _mix(_value(constraint, inward), vector, value, inward) if value else vector


def echelon(lines: Sequence[Vector]) -> list[Vector]:
    """Another basis of the same lines, in which each starts in a column that the others lack."""
    done: list[Vector] = []
    left = list(lines)
    while left:
        lead = min(next(j for j, entry in enumerate(line) if entry) for line in left)
        line = left.pop(next(k for k, other in enumerate(left) if other[lead]))
        line = line if line[lead] > 0 else tuple(-entry for entry in line)
        done, left = ([_onto([(lead, 1)], line, other) for other in part] for part in (done, left))
        done.append(line)
    return done
