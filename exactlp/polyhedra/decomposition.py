"""The Minkowski–Weyl decomposition of a feasible point: vertices plus rays, plus a line.

Take a vertex v of the smallest face that holds the point p. If p − v is a direction of recession,
stop. Otherwise go from v through p to the boundary: p lies between v and a point on a smaller face.
A direction is taken apart in the same way, by subtracting as much as possible of an extreme ray of
its smallest face. Each step makes one more side tight, so there are at most n + 1 parts.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from certificates.analysis.polyhedra import Generator, Generators
from certificates.checker import check
from certificates.claims import FeasibleCertificate
from certificates.errors import InputError
from certificates.rationals import ONE, ZERO, Rational, to_fraction

from ..analysis.context import Study, Subject
from ..analysis.geometry import combine, held_at, longest_step, recession, with_logicals
from ..analysis.inputs import by_column, read_terms
from ..analysis.modular import free_direction
from ..core.errors import InternalError
from ..core.limits import Stop
from ..core.results import Values
from ..report import sections
from ..report.combinations import number
from ..report.document import (
    Block,
    Color,
    Inline,
    Paragraph,
    linear,
)
from ..report.statement import names_in_order
from ..solver.linalg.vectors import Scaled
from ..solver.simplex.form import ComputationalForm
from ..solver.simplex.sides import finite_sides, tight_sides
from .enumeration import Listing, certified, generators, label, point_table

Part = tuple[Rational, Scaled]


@dataclass(frozen=True, kw_only=True, repr=False)
class Decomposition(Listing):
    """A point as a sum of weights times vectors. The vertices' weights add up to 1."""

    vertices: tuple[tuple[Fraction, Values], ...]
    rays: tuple[tuple[Fraction, Values], ...]
    #: A basis of the lines. Only their weights may be zero or negative.
    lines: tuple[tuple[Fraction, Values], ...]

    heading = "A point, taken apart"

    def _groups(self) -> dict[str, tuple[tuple[Fraction, Values], ...]]:
        return {"vertices": self.vertices, "rays": self.rays, "lines": self.lines}

    def _text(self, most: int | None) -> list[str]:
        text = ["the point is the sum of these, each times its weight:"]
        for title, parts in self._groups().items():
            weights = ["weight", *(number(weight) for weight, _ in parts)]
            table = point_table([vector for _, vector in parts], most, [weights])
            text += [f"{title}:", *table] if parts else []
        return text

    def blocks(self, most: int | None) -> Iterator[Block]:
        groups = {"vertex": self.vertices, "ray": self.rays, "line": self.lines}
        parts = [
            (w, label(noun[0].upper(), k), v)
            for noun, group in groups.items()
            for k, (w, v) in enumerate(group)
        ]
        point = {
            x: sum((w * v[x] for w, _, v in parts), Fraction(0))
            for x in names_in_order(self._whole)
        }
        total = linear((weight, name) for weight, name, _ in parts)
        yield Paragraph.of(
            "The point with {} is {}.", sections.point(point, most), total, strong=True
        )
        for noun, group in groups.items():
            weights: list[Inline] = [sections.amount(weight) for weight, _ in group]
            vectors = [vector for _, vector in group]
            yield from self._table(
                noun, noun[0].upper(), vectors, {"weight": weights.__getitem__}, most
            )
        dots: list[tuple[Inline, Color, Mapping[str, Fraction]]] = [
            (name, "ink", v) for _, name, v in parts[: len(self.vertices)]
        ]
        rays = [ray for _, ray in self.rays]
        yield from self._figure(
            [*dots, ("the point", "red", point)], rays, "The black dots are the point's vertices."
        )

    def _keys(self) -> dict[str, object]:
        groups = self._groups().items()
        weights = {key: [weight for weight, _ in parts] for key, parts in groups}
        return {key: [dict(v) for _, v in parts] for key, parts in groups} | {"weights": weights}


def decompose(
    model: Subject,
    point: Mapping[Any, object],
    *,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Decomposition:
    """Write a feasible point as a convex combination of vertices plus rays, with no enumeration.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        point: Values by column. A column that is left out is zero.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        At most n + 1 vertices and rays, and the lines, each with its weight.

    Examples:
        >>> print(*(w for w, _ in decompose("examples/wedge.ine", {"x1": 1, "x2": 0.5}).vertices))
        1/2 1/2
    """
    study = Study.of(model, relax, time_limit, stop)
    terms = by_column(study.problem, read_terms(point, {}))
    given = Scaled({j: value for j, value in terms.items() if value})
    named = study.columns(given)
    if not (verdict := check(study.problem, FeasibleCertificate(primal=named, relaxed=True))):
        raise InputError(f"the point is not feasible: {verdict.where}: {verdict.condition}")

    lines = _lines(study)
    along = [(given.value(lead), line) for lead, line in lines.items()]
    rest = _sum((ONE, with_logicals(study.form, given)), *((-weight, v) for weight, v in along))
    pointed = held_at(study.form, dict.fromkeys(lines, ZERO))
    corners, direction = _vertices(study, pointed, rest)
    rays = list(_rays(study, recession(pointed), direction))

    def weighted(parts: list[Part], form: ComputationalForm, rank: int) -> tuple[Generator, ...]:
        proved = generators(study, form, (vector for _, vector in parts), rank)
        return tuple(replace(g, weight=w) for g, (w, _) in zip(proved, parts, strict=True))

    finding = Generators(
        vertices=weighted(corners, study.form, study.width - len(lines)),
        rays=weighted(rays, recession(study.form), study.width - len(lines) - 1),
        lines=tuple(Generator(vector=study.columns(line), weight=w) for w, line in along),
        point=named,
    )
    vertices, directions, lineality = (
        tuple((to_fraction(part.weight or ZERO), study.values(part.vector)) for part in parts)
        for parts in (finding.vertices, finding.rays, finding.lines)
    )
    fields = certified(study, finding)
    return Decomposition(vertices=vertices, rays=directions, lines=lineality, **fields)


def _sum(*parts: Part) -> Scaled:
    """A combination in lowest terms, so that numbers do not grow from step to step."""
    return Scaled(combine(*parts).rationals())


def _lines(study: Study) -> dict[int, Scaled]:
    """A basis of the lines. Each is 1 in its first column, where all the others are 0."""
    form = study.form
    sided, lines = {k // 2 for k in finite_sides(form, range(len(form)))}, dict[int, Scaled]()
    while (x := free_direction(study, sided | lines.keys())) is not None:
        lead = min(x.entries)
        line = _sum((1 / x.value(lead), x))
        lines = {j: _sum((ONE, v), (-v.value(lead), line)) for j, v in lines.items()} | {lead: line}
    return dict(sorted(lines.items()))


def _vertices(study: Study, form: ComputationalForm, point: Scaled) -> tuple[list[Part], Scaled]:
    """Vertices with weights, and the direction of recession that is left over."""
    corners, share = list[Part](), ONE
    while True:
        study.progress(f"taking the point apart, {len(corners):,} vertices")
        vertex = _vertex(study, form, point)
        away = _sum((ONE, point), (-ONE, vertex))
        if (step := longest_step(form, vertex, away)) is None:
            return [*corners, (share, vertex)], _sum((share, away))
        corners.append((share * (1 - 1 / step), vertex))
        point, share = _sum((ONE, vertex), (step, away)), share / step


def _vertex(study: Study, form: ComputationalForm, point: Scaled) -> Scaled:
    """A vertex of a point's smallest face: go to the boundary until no way is left to move."""
    while (x := free_direction(study, {k // 2 for k in tight_sides(form, point)})) is not None:
        point = _boundary(form, point, x)
    return point


def _boundary(form: ComputationalForm, point: Scaled, direction: Scaled) -> Scaled:
    """Where a line through a point meets a side, as it must in a form without lines."""
    for move in (direction, _sum((-ONE, direction))):
        if (step := longest_step(form, point, move)) is not None:
            return _sum((ONE, point), (step, move))
    raise InternalError("a line was left in the polyhedron")


def _rays(study: Study, cone: ComputationalForm, direction: Scaled) -> Iterator[Part]:
    """Extreme rays with weights. A ray is a vertex of the cone, with one moving variable held."""
    while direction.entries:
        moving = next(finite_sides(cone, sorted(direction.entries))) // 2
        ray = _vertex(study, held_at(cone, {moving: direction.value(moving)}), direction)
        ray = _sum((1 / max(abs(ray.value(j)) for j in ray.entries if j < study.width), ray))
        weight = longest_step(cone, direction, _sum((-ONE, ray))) or ZERO
        yield weight, ray
        direction = _sum((ONE, direction), (-weight, ray))
