"""Sensitivity analysis: ranging of costs and right-hand sides, shadow prices, and degeneracy.

A basis range says how long one basis stays optimal. At a degenerate optimum another basis would
give another range, and even another price. The true prices are the left and right slopes of the
optimal value, and they belong to the model.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

from certificates.analysis import curves
from certificates.analysis.records import Finding
from certificates.rationals import ZERO, Rational, to_fraction

from ..core.basis import Basis
from ..core.limits import Stop
from ..core.plural import count
from ..core.problems import name_of, position
from ..core.reporting import MOST_LINES
from ..report import sections
from ..report.combinations import number
from ..report.display import listed, table
from ..report.document import (
    Block,
    Heading,
    Inline,
    Name,
    Paragraph,
    Text,
    detail,
    joined,
    text,
)
from ..solver.linalg.vectors import magnitude
from ..solver.simplex.form import Variable
from .allowable import allowable_changes
from .answers import Certified
from .context import Study, Subject
from .parameters import Parameter, What, parameters_of
from .parametric_analysis import ParametricLP
from .ranging import BasisRange, Ranging

#: A model is small if the number of its variables times its size is at most this.
_SMALL = 10_000


class Slope(NamedTuple):
    """The left or right shadow price of a parameter, and the value up to which it holds.

    Without a price there is no optimum on that side. `until` is `None` if it holds for ever.
    """

    price: Fraction | None
    until: Fraction | None


@dataclass(frozen=True, kw_only=True)
class Range:
    """The sensitivity range of one parameter. An end that is `None` is infinite."""

    kind: Literal["column", "row"]
    name: str
    #: `both` is the two sides of an equation, or the bounds of a fixed column, moving together.
    what: What
    #: For an entry of a column: its row.
    row: str | None
    current: Fraction
    #: The optimum's rate of change at the basis: a dual, a reduced cost, or a column's value.
    price: Fraction
    #: The values between which the basis is optimal, and what would enter or leave beyond them.
    low: Fraction | None
    high: Fraction | None
    low_limit: Variable | None
    high_limit: Variable | None
    #: The true prices, where they were computed.
    left: Slope | None
    right: Slope | None
    #: Whether the certificate holds this range.
    checked: bool

    @property
    def price_differs(self) -> bool:
        """Whether a true price is not the basis's."""
        return any(s is not None and s.price != self.price for s in (self.left, self.right))

    @property
    def range_differs(self) -> bool:
        """Whether a true price holds beyond the basis's range."""
        ends = (self.left, self.low), (self.right, self.high)
        return any(slope is not None and slope.until != end for slope, end in ends)


@dataclass(frozen=True, kw_only=True, repr=False)
class Sensitivity(Certified):
    """The sensitivity report: the ranges of some parameters at one optimal basis."""

    basis: Basis
    ranges: tuple[Range, ...]

    heading = "Sensitivity"

    def cost(self, column: object) -> Range:
        """The range of a column's cost."""
        return self._find("column", column, "cost")

    def side(self, row: object, which: What | None = None) -> Range:
        """The range of a row's right-hand side. `which` chooses between two different sides."""
        return self._find("row", row, which)

    def bound(self, column: object, which: What | None = None) -> Range:
        """The range of a column's bound. `which` chooses between two different bounds."""
        return self._find("column", column, which)

    def entry(self, row: object, column: object) -> Range:
        """The range of an entry that was asked for."""
        return self._find("column", column, "entry", name_of(row))

    @cached_property
    def _index(self) -> dict[tuple[str, str, str, str | None], Range]:
        return {(r.kind, r.name, r.what, r.row): r for r in self.ranges}

    def _find(self, kind: str, key: object, what: What | None, row: str | None = None) -> Range:
        wanted = ("lower", "upper", "both") if what is None else (what,)
        places = ((kind, name_of(key), choice, row) for choice in wanted)
        found = [self._index[place] for place in places if place in self._index]
        if len(found) != 1:
            cause = "give which side" if found else "no such range was computed"
            raise KeyError(f"{kind} {name_of(key)}: {cause}")
        return found[0]

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        lines = [line for title, group in self._groups() for line in _table(title, group, most)]
        if any(r.price_differs or r.range_differs for r in self.ranges):
            lines.append("! the true price is not the basis's; + it holds beyond the basis's range")
        if unchecked := sum(not r.checked for r in self.ranges):
            lines.append(
                f"These {count(unchecked, 'range')} are exact, but not in the certificate. Select "
                "rows or columns to have theirs checked, with their true prices."
            )
        return lines or ["no cost or side to range"]

    def blocks(self, most: int | None) -> Iterator[Block]:
        yield detail(
            Paragraph(
                "A price is the change in the optimum per unit. The basis stays optimal while one "
                "number moves within its range. At each end, the limit enters or leaves the basis."
            )
        )
        for title, group in self._groups():
            yield from _typeset(title, group, most) if group else ()
        if not self.ranges:
            yield Paragraph("There is no cost or side to range.")
        if unchecked := sum(not r.checked for r in self.ranges):
            yield Paragraph(
                f"These {count(unchecked, 'range')} are exact, but not in the certificate."
            )

    def report(self) -> dict[str, object]:
        return {"ranges": [_report(r) for r in self.ranges]}

    def _groups(self) -> Iterable[tuple[str, list[Range]]]:
        groups: dict[str, list[Range]] = {"sides": [], "costs": [], "bounds": [], "entries": []}
        for r in self.ranges:
            other = "sides" if r.kind == "row" else "bounds"
            groups[{"cost": "costs", "entry": "entries"}.get(r.what, other)].append(r)
        return groups.items()


def _report(r: Range) -> dict[str, object]:
    facts = {key: v._asdict() if hasattr(v, "_asdict") else v for key, v in vars(r).items()}
    return facts | {"price_differs": r.price_differs, "range_differs": r.range_differs}


def _table(title: str, ranges: Sequence[Range], most: int | None) -> list[str]:
    header = ["", "now", "price", "basis from", "to", "limited by"]
    if true := any(r.left for r in ranges):
        header += ["left price", "from", "right price", "to", ""]
    rows = (list(_cells(r, true)) for r in ranges)
    body = table(rows, header=header, most=most, total=len(ranges))
    return [f"ranges of the {title}:", *body] if ranges else []


def _cells(r: Range, true: bool) -> Iterator[str]:
    relation = {"lower": " >=", "upper": " <=", "both": " =", "entry": f" in {r.row}"}
    yield r.name + relation.get(r.what, "")
    yield from (number(r.current), number(r.price), number(r.low, -1), number(r.high, 1))
    yield ", ".join("-" if limit is None else limit.name for limit in (r.low_limit, r.high_limit))
    if true and r.left and r.right:
        for slope, way in ((r.left, -1), (r.right, 1)):
            failure = "unbounded" if r.what == "cost" else "infeasible"
            yield failure if slope.price is None else number(slope.price)
            yield "" if slope.price is None else number(slope.until, way)
        yield "!" if r.price_differs else "+" if r.range_differs else ""


def _typeset(title: str, ranges: Sequence[Range], most: int | None) -> Iterator[Block]:
    def label(r: Range) -> Text:
        relation = {"lower": "$≥$", "upper": "$≤$", "both": "$=$"}.get(r.what, "")
        where = f"in {r.row}" if r.what == "entry" else text(relation)
        return joined(filter(None, [_called(r.kind, r.name), where]), " ")

    def of_basis(r: Range) -> list[Inline]:
        ends = sections.amount(r.low, -1), sections.amount(r.high)
        limits = ("" if v is None else _called(*v) for v in (r.low_limit, r.high_limit))
        return [label(r), sections.amount(r.current), sections.amount(r.price), *ends, *limits]

    def true_prices(r: Range) -> Iterator[Inline]:
        yield label(r)
        for slope, way in ((r.left, -1), (r.right, 1)):
            if slope is None or slope.price is None:
                yield from ("unbounded" if r.what == "cost" else "infeasible", "")
            else:
                yield from (sections.amount(slope.price), sections.amount(slope.until, way))

    yield Heading("Right-hand sides" if title == "sides" else title.capitalize())
    header = ["", "now", "price", "from", "to", "limit below", "limit above"]
    yield from sections.table(header, map(of_basis, ranges), len(ranges), most, rules=(1, 3, 5))
    if others := [r for r in ranges if r.price_differs or r.range_differs]:
        yield Paragraph("For these the true prices, or their ranges, are not those of the basis:")
        header = ["", "left price", "down to", "right price", "up to"]
        rows = (list(true_prices(r)) for r in others)
        yield from sections.table(header, rows, len(others), most, rules=(1, 3))


def _called(kind: str, name: str) -> Inline:
    return Name(name) if kind == "column" else name


def is_small(study: Study) -> bool:
    """Whether a few solves for each row and column take only moments."""
    return len(study.form) * (study.problem.nonzeros + len(study.form)) <= _SMALL


def sensitivity(
    model: Subject,
    *,
    rows: Iterable[object] | None = None,
    columns: Iterable[object] | None = None,
    entries: Iterable[tuple[object, object]] = (),
    true_prices: bool = True,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Sensitivity:
    """Range the costs, right-hand sides and bounds: all of them, or only a selection.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        rows: The rows whose sides are ranged, as names or patterns such as `"cap*"`.
        columns: The columns whose costs and bounds are ranged.
        entries: Coefficients to range, each a pair of a row and a nonbasic column.
        true_prices: Also find the left and right shadow prices, at a few solves for each.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        The ranges. For the whole of a large model they have no evidence and no true prices.

    Examples:
        >>> sensitivity("examples/production.lp").side("r2").high
        Fraction(60, 1)
    """
    study = Study.of(model, relax, time_limit, stop)
    ranging = study.shared(Ranging)
    cells = [(study.variable("column", c), position(study.problem, "row", r)) for r, c in entries]
    everything = rows is None and columns is None and not cells
    if not everything:
        rows, columns = rows or (), columns or ()
    variables = study.variables("row", rows) + study.variables("column", columns)
    data = [*parameters_of(study, variables), *(Parameter("entry", *cell) for cell in cells)]

    ranges, proofs, pieces = [], [], list[Finding]()
    if everything and not is_small(study):
        changes = allowable_changes(study, ranging.slacks)
        ranges = [_range(study, p, ranging.basis_range(p, changes[p.variable])) for p in data]
    else:
        for done, parameter in enumerate(data):
            study.progress(f"ranges, {done:,} of {len(data):,}")
            span, proof = ranging.proved(parameter)
            found = replace(_range(study, parameter, span), checked=True)
            if true_prices and parameter.what != "entry":
                left, right = _true_prices(study, parameter, span, pieces)
                found = replace(found, left=left, right=right)
            ranges.append(found)
            proofs.append(proof)
    return Sensitivity(
        certificate=study.certify(ranging.finding(proofs), *pieces),
        basis=study.form.name_basis(study.optimum.basis),
        ranges=tuple(ranges),
    )


def _true_prices(
    study: Study, parameter: Parameter, span: BasisRange, evidence: list[Finding]
) -> list[Slope]:
    """The left and the right slope. Their pieces are added to the evidence."""
    lp, current = ParametricLP(study, parameter.direction()), parameter.current(study)
    lp.start(study.optimum)
    for way, block in zip((-1, 1), span.allowable, strict=True):
        if block is not None:
            lp.probe(way * _just_beyond(block.distance), lp.touching(ZERO))
    supports = [next(lp.supports(ZERO, way), None) for way in (-1, 1)]
    distinct = {s.slope: s for s in supports if s} or {ZERO: lp.touching(ZERO)}
    pieces: dict[Rational, curves.Piece] = {k: lp.piece(s) for k, s in distinct.items()}
    evidence += pieces.values()
    slopes = []
    for support, way in zip(supports, (-1, 1), strict=True):
        if support is None:
            slopes.append(Slope(None, to_fraction(current)))
        else:
            piece = pieces[support.slope]
            until = (piece.high if way > 0 else piece.low).at
            end = None if until is None else to_fraction(current + until)
            slopes.append(Slope(to_fraction(piece.slope), end))
    return slopes


def _just_beyond(distance: Rational) -> Rational:
    """A short number that is a little larger."""
    unit = Rational(2) ** ((magnitude(distance) if distance else 0) - 10)
    return (distance // unit + 2) * unit


def _range(study: Study, parameter: Parameter, span: BasisRange) -> Range:
    """A basis range in the user's terms, with no true prices or evidence."""
    form, current, (down, up) = study.form, parameter.current(study), span.allowable
    kind, name = form.variable(parameter.variable)
    return Range(
        kind=kind,
        name=name,
        what=parameter.what,
        row=study.problem.rows[parameter.row].name if parameter.what == "entry" else None,
        current=to_fraction(current),
        price=to_fraction(span.price),
        low=down and to_fraction(current - down.distance),
        high=up and to_fraction(current + up.distance),
        low_limit=down and form.variable(down.variable),
        high_limit=up and form.variable(up.variable),
        left=None,
        right=None,
        checked=False,
    )


@dataclass(frozen=True, kw_only=True, repr=False)
class Degeneracy(Certified):
    """Where an optimal basis is degenerate."""

    basis: Basis
    #: The basic columns and rows that sit on a side.
    primal: tuple[Variable, ...]
    #: The nonbasic ones that are not fixed, and have no reduced cost or dual.
    dual: tuple[Variable, ...]

    heading = "Degeneracy"

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        parts = (
            ("primal degenerate; basic but on a side", self.primal),
            ("dual degenerate; nonbasic but without a price", self.dual),
        )
        return [
            f"the basis is {what}: {listed([' '.join(v) for v in variables], most)}"
            for what, variables in parts
            if variables
        ] or ["the basis is not degenerate"]

    def blocks(self, most: int | None) -> Iterator[Block]:
        parts = (
            ("primal degenerate. These are basic, but on a side", self.primal),
            ("dual degenerate. These are nonbasic, but have no price", self.dual),
        )
        for what, variables in parts:
            if variables:
                names = sections.enumerated((_called(*v) for v in variables), most)
                yield Paragraph.of("The basis is {}: {}.", what, names)
        if not (self.primal or self.dual):
            yield Paragraph("The basis is not degenerate.")

    def report(self) -> dict[str, object]:
        parts = {"primal": self.primal, "dual": self.dual}
        return {"degenerate": {key: [v._asdict() for v in vs] for key, vs in parts.items()}}


def degeneracy(
    model: Subject,
    *,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Degeneracy:
    """Find where the optimal basis is degenerate.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        The rows and columns that make it primal degenerate, and dual degenerate.

    Examples:
        >>> print(degeneracy("examples/degenerate.lp"))
        the basis is primal degenerate; basic but on a side: row storage
    """
    study = Study.of(model, relax, time_limit, stop)
    ranging = study.shared(Ranging)
    stuck = [j for j, slack in enumerate(ranging.slacks) if ZERO in slack]
    return Degeneracy(
        certificate=study.certify(ranging.finding()),
        basis=study.form.name_basis(study.optimum.basis),
        primal=tuple(study.form.variable(j) for j in stuck if j in ranging.basic),
        dual=tuple(study.form.variable(j) for j in stuck if j not in ranging.basic),
    )
