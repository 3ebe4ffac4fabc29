"""Vertex enumeration: the vertices, extreme rays and lines of a feasible set or optimal face.

The polyhedron is the slice h = 1 of the cone {(x, h): h ≥ 0, h·lower ≤ Ax ≤ h·upper}. An extreme
ray of that cone is a vertex if h > 0, and an extreme ray of the polyhedron if h = 0.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from certificates.analysis.polyhedra import Generator, Generators
from certificates.analysis.records import Finding
from certificates.errors import InputError
from certificates.markers import marker_notes
from certificates.problem import Problem
from certificates.rationals import Rational

from ..analysis.answers import Certified
from ..analysis.context import Study, Subject
from ..analysis.geometry import optimal_face, recession, with_logicals
from ..analysis.iis import conflict
from ..analysis.modular import prove_rank
from ..core.limits import LimitReached, Stop
from ..core.plural import count
from ..core.reporting import MOST_LINES
from ..core.results import Values
from ..report import sections
from ..report.combinations import number
from ..report.display import assignments, table
from ..report.document import (
    Block,
    Bullets,
    Color,
    Document,
    Inline,
    Name,
    Paragraph,
    Step,
    detail,
    joined,
    text,
)
from ..report.document.output import document_of
from ..report.pictures import Scene, can_draw
from ..report.statement import activity, names_in_order, objective_at, objective_name
from ..solver.linalg.vectors import Scaled, over_one_denominator
from ..solver.simplex.form import ComputationalForm
from ..solver.simplex.sides import finite_sides, rhs, tight_sides
from .double_description import Cone, Constraint, Vector, echelon

MOST_COLUMNS = 2000
MOST_RAYS = 100_000
_WIDEST_TABLE = 12
#: The most lines of a typeset table, labelled points of a picture, and rows named as tight.
_MOST_TYPESET, _MOST_DRAWN, _MOST_TIGHT = 500, 40, 30


@dataclass(frozen=True, kw_only=True, repr=False)
class Listing(Certified):
    """Points and directions of a polyhedron, as `exactlp vertices` prints them."""

    #: The names of the coordinates.
    columns: tuple[str, ...] = ()
    #: Where an item rests on a huge side that was read as infinite.
    notes: tuple[str, ...] = ()
    _whole: Problem = field(default_factory=lambda: Problem([]), compare=False)

    @abstractmethod
    def _text(self, most: int | None) -> list[str]: ...

    @abstractmethod
    def _keys(self) -> dict[str, object]: ...

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        return [*self._text(most), self._accepted(), *(f"note: {note}" for note in self.notes)]

    def document(self) -> Document:
        if not self._whole.columns:
            return document_of(self.describe())
        step = Step(self.heading, list(self.blocks(_MOST_TYPESET)))
        words = [self._accepted(), *(f"Note: {note}." for note in self.notes)]
        return sections.report("The polyhedron", self._whole, [step], words, goal=self._has_goal)

    def _accepted(self) -> str:
        about = " of the linear relaxation" if self.certificate.relaxed else ""
        return f"The checker accepted each item{about}."

    @property
    def _has_goal(self) -> bool:
        return any(column.cost for column in self._whole.columns)

    def _table(
        self,
        noun: str,
        letter: str,
        vectors: Sequence[Values],
        more: Mapping[Inline, Callable[[int], Inline]],
        most: int | None,
    ) -> list[Block]:
        """A labelled vector a line. `more` has further columns, which give the cell of a line."""
        names = names_in_order(self._whole)
        narrow = len(names) <= _WIDEST_TABLE

        def cells(k: int) -> list[Inline]:
            values = [sections.amount(vectors[k][name]) for name in names] if narrow else []
            return [label(letter, k), *values, *(cell(k) for cell in more.values())]

        header: list[Inline] = [noun, *map(Name, names if narrow else ()), *more]
        rules = (1, len(header) - len(more))
        table = sections.table(
            header, map(cells, range(len(vectors))), len(vectors), most, rules=rules
        )
        if narrow:
            return table
        points = (sections.point(vector, None) for vector in vectors[:most])
        lines = Bullets([text("{}: {}.", label(letter, k), p) for k, p in enumerate(points)])
        return [lines, *(table if more else table[1:])]

    def _figure(
        self,
        dots: Sequence[tuple[Inline, Color, Mapping[str, Fraction]]],
        rays: Sequence[Values],
        caption: Inline,
    ) -> Iterator[Block]:
        if can_draw(self._whole, empty=not dots) and len(dots) <= _MOST_DRAWN:
            scene = Scene(self._whole, [point for *_, point in dots])
            arrows = [(label("R", k), ray) for k, ray in enumerate(rays)]
            caption = text("{}{}", caption, " The red arrows are the rays." * bool(rays))
            yield detail(scene.marked([dot[:2] for dot in dots], arrows, caption))

    def report(self) -> dict[str, object]:
        facts = {"columns": self.columns, "relaxed": self.certificate.relaxed, "checked": True}
        return self._keys() | facts | ({"notes": self.notes} if self.notes else {})

    def __str__(self) -> str:
        return "\n".join(self.describe(most=None))


def certified(study: Study, *findings: Finding) -> dict[str, Any]:
    """Check some findings, and return the fields that every `Listing` has."""
    certificate, problem = study.certify(*findings), study.problem
    notes = marker_notes(problem, certificate)
    columns = tuple(problem.column_index)
    return {"certificate": certificate, "columns": columns, "notes": notes, "_whole": problem}


def label(letter: str, position: int) -> Name:
    """What a typeset report calls an item of a list: `V1`, `V2`, …."""
    return Name(f"{letter}{position + 1}")


@dataclass(frozen=True, kw_only=True, repr=False)
class Polyhedron(Listing):
    """The convex hull of `vertices`, plus the cone of `rays`, plus the span of `lines`.

    If there are lines then there is no true vertex, and `vertices` has one point of each minimal
    face. An empty polyhedron has none of the three.
    """

    vertices: tuple[Values, ...]
    rays: tuple[Values, ...]
    lines: tuple[Values, ...]
    #: Whether it is the set of optima, and not the whole feasible set.
    _is_optimal: bool = field(default=False, compare=False)

    heading = "Vertices, rays and lines"

    def _text(self, most: int | None) -> list[str]:
        if not self.vertices:
            return ["no vertices: the polyhedron is empty"]
        points = "points, one on each minimal face" if self.lines else "vertices"
        text = []
        for title, group in ((points, self.vertices), ("rays", self.rays), ("lines", self.lines)):
            text += [f"{title}: {len(group):,}", *point_table(group, most)]
        return text

    def _keys(self) -> dict[str, object]:
        groups = {"vertices": self.vertices, "rays": self.rays, "lines": self.lines}
        return {key: list(map(dict, group)) for key, group in groups.items()}

    def blocks(self, most: int | None) -> Iterator[Block]:
        problem, points = self._whole, self.vertices
        if not points:
            yield Paragraph("The polyhedron is empty.", strong=True)
            yield from self._figure([], [], "")
            return
        noun, plural = ("minimal face", "minimal faces") if self.lines else ("vertex", "vertices")
        sizes = [
            f"{len(points):,} {plural if points[1:] else noun}",
            count(len(self.rays), "extreme ray") if self.rays else "no extreme ray",
            count(len(self.lines), "line") if self.lines else "no line",
        ]
        subject = "The set of optima" if self._is_optimal else "The feasible set"
        yield Paragraph.of("{} has {}.", subject, joined(sizes, last=" and "), strong=True)
        more: dict[Inline, Callable[[int], Inline]] = {}
        if self._has_goal:
            more[objective_name(problem)] = lambda k: sections.amount(
                objective_at(problem, points[k])
            )
        if 0 < len(problem.rows) <= _MOST_TIGHT:
            more["tight constraints"] = lambda k: _tight(problem, points[k])
        yield from self._table("point" if self.lines else noun, "V", points, more, most)
        yield from self._table("ray", "R", self.rays, {}, most)
        yield from self._table("line", "L", self.lines, {}, most)
        color: Color = "red" if self._is_optimal else "ink"
        dots = [(label("V", k), color, point) for k, point in enumerate(points)]
        which = "one point of each minimal face" if self.lines else "the vertices"
        yield from self._figure(
            dots,
            self.rays,
            f"The labelled dots are {which}{' of the set of optima' * self._is_optimal}.",
        )
        yield Paragraph("That the lists are complete is not certified.")


def _tight(problem: Problem, point: Values) -> str:
    rows = enumerate(problem.rows, start=1)
    return ", ".join(f"({i})" for i, r in rows if activity(problem, r, point) in (r.lower, r.upper))


def point_table(
    vectors: Sequence[Values], most: int | None, notes: Sequence[Sequence[str]] = ()
) -> list[str]:
    """One vector a line. `notes` are further columns, each with its heading first."""
    if not vectors:
        return []
    narrow = len(vectors[0]) <= _WIDEST_TABLE
    rows = (
        [*(map(number, v.values()) if narrow else [assignments(v, most)]), *(n[k] for n in notes)]
        for k, v in enumerate(vectors, start=1)
    )
    header = [*(vectors[0] if narrow else ["nonzero values"]), *(note[0] for note in notes)]
    return table(rows, header=header, most=most, total=len(vectors))


def vertices(
    model: Subject,
    *,
    optimal: bool = False,
    most: int = MOST_RAYS,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Polyhedron:
    """Enumerate the vertices, extreme rays and lines of the feasible set.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        optimal: Enumerate the optimal face instead.
        most: Raise `LimitReached` once more vertices and rays are held, on the way included.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        The V-representation. Each item is checked; that none is missing is not.

    Examples:
        >>> len(vertices("examples/wedge.ine").vertices)
        3
    """
    study = Study.of(model, relax, time_limit, stop)
    form = optimal_face(study.form, study.optimum.duals) if optimal else study.form
    free = [j for j in range(study.width) if j not in form.fixed]
    if len(free) > MOST_COLUMNS:
        cause = f"{count(len(free), 'column')} can vary, and the limit is {MOST_COLUMNS:,}"
        raise InputError(f"too large to enumerate: {cause}")
    cone = _cone(study, form, free, most)

    def restored(vector: Vector) -> Scaled:
        *entries, h = vector
        x = {j: h * rhs(form, 2 * j) for j in range(study.width) if j in form.fixed}
        x |= zip(free, map(Rational, entries), strict=True)
        return Scaled({j: value / (h or 1) for j, value in x.items() if value})

    def order(vector: Vector) -> list[Fraction]:
        return [Fraction(entry, vector[-1] or 1) for entry in vector]

    ordered = sorted((ray.vector for ray in cone.rays), key=order)
    points = [restored(vector) for vector in ordered if vector[-1]]
    if not points:
        empty = certified(study, *conflict(study).certificate.findings)
        return Polyhedron(vertices=(), rays=(), lines=(), **empty)
    rays = [restored(vector) for vector in reversed(ordered) if not vector[-1]]
    lines = [restored(vector) for vector in echelon(cone.lines)]
    rank = study.width - len(lines)
    finding = Generators(
        optimum=study.optimal if optimal else None,
        vertices=tuple(generators(study, form, points, rank)),
        rays=tuple(generators(study, recession(form), rays, rank - 1)),
        lines=tuple(Generator(vector=study.columns(line)) for line in lines),
    )
    return Polyhedron(
        vertices=tuple(study.values(part.vector) for part in finding.vertices),
        rays=tuple(study.values(part.vector) for part in finding.rays),
        lines=tuple(study.values(part.vector) for part in finding.lines),
        _is_optimal=optimal,
        **certified(study, finding),
    )


def generators(
    study: Study, form: ComputationalForm, vectors: Iterable[Scaled], rank: int
) -> Iterator[Generator]:
    """Vertices of a form or rays of a cone, each with a proof that its tight sides have a rank."""
    for done, vector in enumerate(vectors):
        study.progress(f"proving ranks, {done:,} done")
        tight = {k // 2 for k in tight_sides(form, with_logicals(form, vector))}
        yield Generator(vector=study.columns(vector), rank=prove_rank(study, tight, rank))


def _cone(study: Study, form: ComputationalForm, free: list[int], most: int) -> Cone:
    """The cone over the free columns and h, with the inequalities added in lexicographic order."""
    place, h = {j: k for k, j in enumerate(free)}, len(free)

    def homogeneous(k: int) -> Constraint:
        terms = {h: -rhs(form, k)}
        for j, a in study.normal(k).items():
            if j in place:
                terms[place[j]] = a
            else:
                terms[h] += a * rhs(form, 2 * j)
        whole, _ = over_one_denominator(terms)
        return sorted((j, int(a)) for j, a in whole.items() if a)

    def watch(rays: int) -> None:
        study.solver.limit.check()
        if rays > most:
            raise LimitReached(f"more than {most:,} vertices and rays")

    def lexicographic(constraint: Constraint) -> list[int]:
        terms = dict(constraint)
        return [terms.get(j, 0) for j in (h, *range(h))]

    cone = Cone(h + 1, watch)
    for j in sorted(form.fixed):
        cone.add_equation(homogeneous(2 * j))
    sides = finite_sides(form, (j for j in range(len(form)) if j not in form.fixed))
    inequalities = [[(h, 1)], *sorted(map(homogeneous, sides), key=lexicographic)]
    for done, constraint in enumerate(inequalities):
        held = count(len(cone.rays), "ray")
        study.progress(f"adding constraints, {done:,} of {len(inequalities):,}, with {held}")
        cone.add_inequality(constraint)
    return cone
