"""Findings about the faces of a polyhedron. Nothing here says that a list is complete.

Let there be n columns and k independent lines. A feasible point whose tight normals have rank
n − k lies on a minimal face, which is a vertex if k = 0; and then the lines span all lines. A
direction of recession that is no line is extreme if its tight normals have rank n − k − 1.
"""

from __future__ import annotations

from dataclasses import dataclass

from .. import lp_checks
from ..claims import OptimalCertificate
from ..problem import Problem
from ..rationals import ZERO, Rational
from ..vector import Vector
from ..verdict import Rejection
from .derived import by_item, cone, face, items, number, tight
from .rank import Rank
from .records import Finding, Record, require


@dataclass(frozen=True, kw_only=True)
class Generator(Record):
    """A vertex or a ray with the rank of its tight items, or a line; and its weight in a sum."""

    vector: Vector
    rank: Rank | None = None
    weight: Rational | None = None


@dataclass(frozen=True, kw_only=True)
class Generators(Finding):
    """Different vertices, extreme rays and lines of the feasible set, or of the optimal face.

    With a `point`, their weights add them up to it.
    """

    finding = "generators"
    optimum: OptimalCertificate | None = None
    vertices: tuple[Generator, ...]
    rays: tuple[Generator, ...] = ()
    lines: tuple[Generator, ...] = ()
    point: Vector | None = None

    def check(self, problem: Problem) -> list[str]:
        if self.optimum is not None:
            problem = face(problem, self.optimum)
        directions = cone(problem)
        sided = {k for k, i in enumerate(items(problem)) if (i.lower, i.upper) != (None, None)}
        leads = set()
        for line in self.lines:
            values = by_item(lp_checks.activities(problem, line.vector))
            require(any(values) and not any(values[k] for k in sided), "a line is not one")
            require(line.rank is None, "a line has no rank")
            leads.add(next(k for k, value in enumerate(values) if value))
        require(len(leads) == len(self.lines), "each line must start in another column")
        require(self.vertices, "there must be a vertex")
        full = len(problem.columns) - len(self.lines)
        _check_faces(problem, self.vertices, full)
        require(frozenset(sided) not in _check_faces(directions, self.rays, full - 1), "not a ray")

        kind = "points on different minimal faces" if self.lines else "different vertices"
        statement = (
            f"the {'feasible set' if self.optimum is None else 'optimal face'} has the stated "
            f"{len(self.vertices)} {kind}, {len(self.rays)} extreme rays and {len(self.lines)} "
            "lines, and perhaps more vertices and rays"
        )
        if self.point is None:
            every = (*self.vertices, *self.rays, *self.lines)
            require(all(part.weight is None for part in every), "weights need a point")
            return [statement]
        self._check_sum(problem, self.point)
        return [statement, "the stated point is a convex combination of vertices plus directions"]

    def _check_sum(self, problem: Problem, point: Vector) -> None:
        weights = [part.weight or ZERO for part in (*self.vertices, *self.rays)]
        require(min(weights) >= 0, "a vertex or a ray has a negative weight")
        require(sum(weights[: len(self.vertices)]) == 1, "the vertices' weights must add up to 1")
        rest = {number(problem, f"column {name}"): Rational(point[name]) for name in point}
        for part in (*self.vertices, *self.rays, *self.lines):
            for name in part.vector:
                j = number(problem, f"column {name}")
                rest[j] = rest.get(j, ZERO) - (part.weight or ZERO) * part.vector[name]
        require(not any(rest.values()), "the weights do not add up to the point")


def _check_faces(problem: Problem, parts: tuple[Generator, ...], rank: int) -> set[frozenset[int]]:
    """Each part is feasible, on a face of its own with so high a rank. Returns the tight sets."""
    sets, faces = set(), set()
    for part in parts:
        point = lp_checks.feasible_point(problem, part.vector, True)
        on_sides, values = frozenset(tight(problem, point)), by_item(point)
        if part.rank is None or part.rank.among(problem, on_sides) < rank:
            raise Rejection("the tight rank is too low for a vertex or an extreme ray")
        sets.add(on_sides)
        faces.add(frozenset((k, Rational(values[k]) / point.scale) for k in on_sides))
    require(len(faces) == len(parts), "a vertex or a ray is listed twice")
    return sets
