"""The piecewise linear optimal-value function that parametric analysis finds, and its picture."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, NamedTuple, get_args

from certificates.rationals import to_fraction

from ..core.conversion import to_rational
from ..core.files import Path, write_file
from ..core.packages import require
from ..core.reporting import MOST_LINES
from ..report import document as doc, sections
from ..report.combinations import number
from ..report.display import table
from .answers import Certified

if TYPE_CHECKING:
    import sympy

PLOT_ENDINGS = {".svg": "svg", ".html": "html", ".htm": "html", ".tex": "latex"}
_MOST_LABELS = 8
Status = Literal["optimal", "unbounded", "infeasible"]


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


@dataclass(frozen=True, kw_only=True, repr=False)
class ValueFunction(Certified):
    """The optimum as a function of t, for all t. Call it for a value."""

    pieces: tuple[Piece, ...]
    _maximize: bool = field(compare=False)
    _title: str = field(compare=False)
    _caption: doc.Text | None = field(default=None, compare=False)

    heading = "Parametric analysis"

    @property
    def breakpoints(self) -> tuple[Fraction, ...]:
        """The t at which the slope or the status changes."""
        return tuple(dict.fromkeys(p.high for p in self.pieces if p.high is not None))

    def _by_precedence(self) -> list[Piece]:
        return sorted(self.pieces, key=lambda piece: get_args(Status).index(piece.status))

    def piece(self, t: object) -> Piece:
        """The piece that holds t."""
        at = to_rational(t)
        return next(
            piece
            for piece in self._by_precedence()
            if (piece.low is None or piece.low <= at) and (piece.high is None or at <= piece.high)
        )

    def __call__(self, t: object) -> Fraction | None:
        """The optimum at t, or `None` if there is none."""
        return self.piece(t).at(to_fraction(to_rational(t)))

    def to_sympy(self, t: sympy.Symbol | None = None) -> sympy.Expr:
        """Convert to a `Piecewise` in t. An infeasible minimum is +∞, and an unbounded one −∞."""
        require("sympy", "to_sympy")
        import sympy

        t = sympy.Symbol("t", real=True) if t is None else t
        worst = -sympy.oo if self._maximize else sympy.oo
        *others, last = self._by_precedence()
        branches = []
        for piece in (*others, last):
            value = {"infeasible": worst, "unbounded": -worst}.get(piece.status)
            if value is None:
                value = sympy.Rational(piece.intercept) + sympy.Rational(piece.slope) * t
            above = True if piece.low is None else t >= sympy.Rational(piece.low)
            below = True if piece.high is None else t <= sympy.Rational(piece.high)
            branches.append((value, True if piece is last else sympy.And(above, below)))
        return sympy.Piecewise(*branches)

    def plot(self, path: Path) -> None:
        """Draw the function into an `.svg`, `.html` or `.tex` file."""
        if doc.format_of(path, PLOT_ENDINGS) == "svg":
            write_file(path, self._repr_svg_() + "\n")
        else:
            step = doc.Step("The optimal value", [self._figure()])
            doc.save(doc.Document(self.heading, [step]), path)

    def _figure(self) -> doc.Figure:
        return doc.Figure(_draw(self), self._caption or self._title)

    def _repr_svg_(self) -> str:
        return doc.to_svg(_draw(self), title=self._title)

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        def cells(piece: Piece) -> list[str]:
            ends = [number(piece.low, -1), number(piece.high, 1)]
            if piece.slope is None:
                return [*ends, piece.status, "", ""]
            values = (piece.at(piece.low), piece.at(piece.high))
            return [*ends, number(piece.slope), *("" if v is None else number(v) for v in values)]

        header = ("t from", "to", "slope", "optimum from", "to")
        body = table(map(cells, self.pieces), header=header, most=most, total=len(self.pieces))
        return [f"{self._title}:", *body]

    def blocks(self, most: int | None) -> Iterator[doc.Block]:
        def cells(piece: Piece) -> list[doc.Inline]:
            ends = [sections.amount(piece.low, -1), sections.amount(piece.high)]
            if piece.slope is None or piece.intercept is None:
                return [*ends, piece.status]
            values = (piece.at(piece.low), piece.at(piece.high))
            line: doc.Inline = doc.text("slope {}", sections.amount(piece.slope))
            if sections.is_short(piece.intercept) and sections.is_short(piece.slope):
                line = doc.linear([(piece.intercept, None), (piece.slope, doc.Name("t"))])
            return [*ends, line, *("" if v is None else sections.amount(v) for v in values)]

        header: list[doc.Inline] = [doc.text("$t$ from"), "to", "optimum", "from", "to"]
        yield self._figure()
        yield from sections.table(
            header, map(cells, self.pieces), len(self.pieces), most, "rrlr", (2, 3)
        )

    def report(self) -> dict[str, object]:
        pieces = [piece._asdict() for piece in self.pieces]
        return {"parametric": {"breakpoints": self.breakpoints, "pieces": pieces}}


def _padded(values: Sequence[Fraction], share: int) -> tuple[Fraction, Fraction]:
    low, high = min(values, default=Fraction(0)), max(values, default=Fraction(0))
    margin = (high - low) / share or Fraction(1)
    return low - margin, high + margin


def _draw(function: ValueFunction) -> doc.Drawing:
    """Draw the graph, and shade the zones that have no optimum."""
    pieces, breaks = function.pieces, function.breakpoints
    left, right = _padded([*breaks, Fraction(0)], 4)
    cuts = [left, *(piece.low for piece in pieces if piece.low is not None), right]
    spans = list(zip(pieces, cuts[:-1], cuts[1:], strict=True))
    graph = {t: value for piece, *ends in spans for t in ends if (value := piece.at(t)) is not None}
    bottom, top = _padded(list(graph.values()), 8)
    axes = doc.Axes((left, right), (bottom, top), corner=(56, 26), size=(340, 200))

    shapes: list[doc.Shape] = []
    for piece, low, high in spans:
        if piece.status != "optimal":
            corners = ((low, bottom), (high, bottom), (high, top), (low, top))
            outline = tuple(axes.place(*corner) for corner in corners)
            shapes.append(doc.Polygon(outline, "rose" if piece.status == "infeasible" else "mint"))
            shapes.append(doc.Label(axes.place((low + high) / 2, top), piece.status, "below"))
    shapes += axes.shapes(doc.Name("t"), "optimum")
    if len(graph) > 1:
        shapes.append(doc.Line(tuple(axes.place(*point) for point in graph.items()), "blue", 1.6))
    for t in filter(graph.__contains__, breaks):
        shapes.append(doc.Dot(axes.place(t, graph[t]), fill="blue"))
        if len(breaks) <= _MOST_LABELS:
            label = doc.math("(", sections.amount(t), ", ", sections.amount(graph[t]), ")")
            falls = any(piece.low == t and (piece.slope or 0) < 0 for piece in pieces)
            anchor: doc.Side = "above right" if falls else "below right"
            shapes.append(doc.Label(axes.place(t, graph[t]), label, anchor))
    return doc.Drawing(440, 262, tuple(shapes))
