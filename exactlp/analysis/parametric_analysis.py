"""Parametric linear programming in the right-hand sides or the costs, by cutting with tangents.

Let g(t) be the form's optimum when sides move, and its negative when costs move, so that g is
convex. Every solve of P(t) gives a line: a *support*, which touches g at t and is nowhere above it,
or a *wall*, which is positive only where there is no optimum. To find where a support leaves g,
solve at the nearest point where a known line cuts it off. Either it still touches there, and that
line is the proof that it stops, or the solve gives a line that cuts it off sooner. There are
finitely many lines, since each comes from a basis.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from certificates.analysis import curves
from certificates.analysis.records import Finding
from certificates.errors import InputError
from certificates.rationals import ONE, ZERO, Rational, to_fraction
from certificates.vector import Vector

from ..core.conversion import to_rational
from ..core.errors import InternalError
from ..core.limits import Stop
from ..report import sections
from ..report.combinations import Side, expression
from ..report.document import text
from ..solver.linalg.vectors import Scaled
from ..solver.simplex.evaluation import objective
from ..solver.simplex.form import ComputationalForm, NumberedBasis
from ..solver.simplex.outcomes import Optimum, Ray
from ..solver.simplex.sides import by_side, finite_sides
from .answers import optional
from .context import FarkasProof, Outcome, Study, Subject
from .geometry import combine, recession, total_rhs, with_costs
from .iis import conflict
from .inputs import by_column, read_terms
from .parameters import Direction
from .value_function import Piece, Status, ValueFunction


class Line(NamedTuple):
    """value + slope·t, and the vector that it comes from. A support has its basis too."""

    value: Rational
    slope: Rational
    vector: Scaled
    basis: NumberedBasis | None

    @property
    def wall(self) -> bool:
        """Whether it comes from a Farkas proof or a ray, and not from an optimum."""
        return self.basis is None


class End(NamedTuple):
    """A breakpoint or infinity, the other half of an optimal pair there, and the next line."""

    at: Rational | None
    partner: Scaled
    stop: Line | None = None


class ParametricLP:
    """The problems P(t) of one direction, and what solving some of them has shown."""

    def __init__(self, study: Study, direction: Direction, *, costless: bool = False) -> None:
        self._study, self._direction, self._costs = study, direction, direction.costs
        self._form = with_costs(study.form, {}) if costless else study.form
        self._sense = 1 if costless else study.problem.sense
        self._constant = ZERO if costless else study.problem.constant
        self._unit = self._moved(self._bare(), ONE)
        self._lines: list[Line] = []
        #: The support and the partner at each t that was solved, and at each horizon (t → ±∞).
        self._touches: dict[Rational, tuple[Line, Scaled]] = {}
        self._horizons: dict[int, tuple[Line, Scaled] | None] = {}

    def _bare(self) -> ComputationalForm:
        """The form with zeros for the kind of data that moves."""
        return with_costs(self._form, {}) if self._costs else recession(self._form)

    def _moved(self, form: ComputationalForm, t: Rational) -> ComputationalForm:
        cost, bounds = list(form.cost), (list(form.lower), list(form.upper))
        for k, rate in self._direction.rates.items():
            if self._costs:
                cost[k] += self._sense * rate * t
            else:
                bounds[k % 2][k // 2] = (bounds[k % 2][k // 2] or ZERO) + rate * t
        return replace(form, cost=cost, lower=bounds[0], upper=bounds[1])

    def _line(self, vector: Scaled, measured: Scaled, basis: NumberedBasis | None) -> Line:
        forms = self._form, self._unit
        if self._costs:
            value, slope = (-objective(form, measured) for form in forms)
        else:
            value, slope = (total_rhs(form, measured) for form in forms)
        self._lines.append(Line(value, slope, vector, basis))
        return self._lines[-1]

    def _learn(self, outcome: Outcome) -> tuple[Line, Scaled] | None:
        """Keep the outcome's line. Return it with its partner if it is a support."""
        if isinstance(outcome, Optimum):
            point, duals, basis = outcome
            if self._costs:
                return self._line(point, point, basis), duals
            return self._line(duals, by_side(self._form, duals), basis), point
        if isinstance(outcome, Ray) != self._costs:
            raise InternalError("a parametric problem failed in a way that cannot depend on t")
        vector = outcome.direction if isinstance(outcome, Ray) else outcome.multipliers
        self._line(vector, vector, None)
        return None

    def start(self, outcome: Outcome | None = None) -> Rational | Line | Ray | FarkasProof:
        """A t with an optimum, or a wall for every t, or a failure that does not depend on t.

        `outcome` is that of P(0), if it is known.
        """
        t, behind = ZERO, None
        while True:
            outcome = outcome or self._study.solve(self._moved(self._form, t), self._study.start)
            if not isinstance(outcome, Optimum) and isinstance(outcome, Ray) != self._costs:
                return outcome
            if touch := self._learn(outcome):
                self._touches[t] = touch
                return t
            wall, outcome = self._lines[-1], None
            if not wall.slope:
                return wall
            if behind is not None and wall.slope * behind.slope < 0:
                vector = combine((abs(wall.slope), behind.vector), (abs(behind.slope), wall.vector))
                return self._line(vector, vector, None)
            t, behind = -wall.value / wall.slope, wall

    def supports(self, t: Rational, way: int) -> Iterator[Line]:
        """The supports of the pieces from a solved t onward, in one way."""
        support = self._touches[t][0]
        while True:
            end = self.end(support, way)
            if end.at != t:
                yield support
            if end.at is None or end.stop is None or end.stop.wall:
                return
            support, t = end.stop, end.at

    def touching(self, t: Rational) -> Line:
        """The support that the solve at t gave."""
        return self._touches[t][0]

    def end(self, support: Line, way: int) -> End:
        """Find the breakpoint at which a support leaves g, to the left (−1) or the right (+1)."""
        while True:
            if (cut := _nearest_cut(self._lines, support, way)) is None:
                if way not in self._horizons:
                    horizon = self._moved(self._bare(), Rational(way))
                    self._horizons[way] = self._learn(self._study.solve(horizon, support.basis))
                elif touch := self._horizons[way]:
                    return End(None, touch[1])
                else:
                    raise InternalError("the wall of a horizon cuts nothing off")
            elif (t := cut[0]) in self._touches:
                return End(t, self._touches[t][1], cut[1])
            else:
                self.probe(t, support)

    def probe(self, t: Rational, near: Line) -> None:
        """Solve P(t) from a support's basis. A t just past a breakpoint saves many solves."""
        if touch := self._learn(self._study.solve(self._moved(self._form, t), near.basis)):
            self._touches[t] = touch

    def piece(self, support: Line) -> curves.Piece:
        """The evidence for the whole piece of a support."""
        low, high = self.end(support, -1), self.end(support, 1)
        sign = -self._sense if self._costs else self._sense
        endless = low.at is None and high.at is None
        return curves.Piece(
            direction=self._direction.changes(self._study),
            value=sign * support.value + self._constant,
            slope=sign * support.slope,
            support=self.vector(support),
            low=self._evidence(low),
            high=self._evidence(high),
            middle=self._named(self._touches[ZERO][1], not self._costs) if endless else None,
        )

    def vector(self, line: Line) -> Vector:
        """A line's vector in the model's terms."""
        if line.wall and not self._costs:
            return self._study.labelled(line.vector)
        return self._named(line.vector, self._costs)

    def _named(self, vector: Scaled, primal: bool) -> Vector:
        return self._study.columns(vector) if primal else self._study.rows(vector, self._sense)

    def _evidence(self, end: End) -> curves.End:
        stop = end.stop
        return curves.End(
            at=end.at,
            partner=self._named(end.partner, not self._costs),
            bend=self.vector(stop) if stop and not stop.wall else None,
            wall=self.vector(stop) if stop and stop.wall else None,
        )


def _nearest_cut(lines: Sequence[Line], support: Line, way: int) -> tuple[Rational, Line] | None:
    """Where the first line cuts a support off. Of several, a wall, or else the steepest."""
    cuts = []
    for k, line in enumerate(lines):
        value, slope = line.value, line.slope
        if not line.wall:
            value, slope = value - support.value, slope - support.slope
        if way * slope > 0:
            cuts.append((way * -value / slope, not line.wall, -way * slope, k))
    if not cuts:
        return None
    distance, _, _, k = min(cuts)
    return way * distance, lines[k]


def parametric(
    model: Subject,
    *,
    sides: object = None,
    costs: object = None,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> ValueFunction:
    """Trace the optimum for all t, as t times a direction is added to the sides or the costs.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        sides: Rates by row, as a mapping or as text such as `"r1 - 2 r2"`. All sides of a row move
            together; a `Side` as a key moves that one side or bound alone.
        costs: Rates by column, in place of `sides`.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        The piecewise linear optimal-value function.

    Examples:
        >>> print(*parametric("examples/production.lp", costs="x3").breakpoints)
        1/6 11/2
    """
    study = Study.of(model, relax, time_limit, stop)
    if (sides is None) == (costs is None):
        raise InputError("give a direction either in the sides or in the costs")
    if sides is not None:
        direction, terms = _side_rates(study, sides)
    elif terms := read_terms(costs, study.problem.column_index):
        direction = Direction(True, by_column(study.problem, terms))
    else:
        raise InputError("the direction names no column")
    findings, pieces = _trace(study, direction)
    moving = "costs" if direction.costs else "sides"
    return ValueFunction(
        certificate=study.certify(*findings),
        pieces=tuple(pieces),
        _maximize=study.problem.maximize,
        _title=f"the optimum as the {moving} move by t × ({expression(terms.items())})",
        _caption=text(
            "The optimum as the {} move by $t × ({})$.", moving, sections.terms(terms.items())
        ),
    )


def _side_rates(study: Study, sides: object) -> tuple[Direction, dict[str, Rational]]:
    rows = study.problem.row_index
    given: Mapping[Any, object] = sides if isinstance(sides, Mapping) else read_terms(sides, rows)
    rates, terms = dict[int, Rational](), {}
    for key, value in given.items():
        if isinstance(key, Side):
            name, moved = str(key), [study.side_number(key)]
        else:
            j = study.variable("row", key)
            name, moved = study.form.names[j], list(finite_sides(study.form, [j]))
        terms[name] = to_rational(value, where=name)
        for k in moved:
            rates[k] = rates.get(k, ZERO) + terms[name]
    return Direction(False, rates), terms


def _trace(study: Study, direction: Direction) -> tuple[list[Finding], list[Piece]]:
    lp = ParametricLP(study, direction)
    failure: Status = "unbounded" if direction.costs else "infeasible"
    start = lp.start(study.outcome)
    if isinstance(start, FarkasProof):
        return list(conflict(study).certificate.findings), [Piece(None, None, "infeasible")]
    if isinstance(start, Line):
        point = study.columns(study.outcome.point) if isinstance(study.outcome, Ray) else None
        changes = direction.changes(study)
        nowhere = curves.Nowhere(direction=changes, wall=lp.vector(start), point=point)
        return [nowhere], [Piece(None, None, failure)]
    if isinstance(start, Ray):
        found = [_where_feasible(study, direction, start)]
    else:
        found = _pieces(study, lp, start)
    pieces = list(map(_for_users, found))
    if pieces[0].low is not None:
        pieces.insert(0, Piece(None, pieces[0].low, failure))
    if pieces[-1].high is not None:
        pieces.append(Piece(pieces[-1].high, None, failure))
    return list(found), pieces


def _for_users(piece: curves.Piece) -> Piece:
    low, high = optional(piece.low.at), optional(piece.high.at)
    if piece.ray is not None:
        return Piece(low, high, "unbounded")
    return Piece(low, high, "optimal", to_fraction(piece.value), to_fraction(piece.slope))


def _pieces(study: Study, lp: ParametricLP, start: Rational) -> list[curves.Piece]:
    supports: dict[Rational, Line] = {}
    for way in (-1, 1):
        for support in lp.supports(start, way):
            supports[support.slope] = support
            study.progress(f"tracing the optimum, {len(supports):,} pieces")
    ordered = [supports[slope] for slope in sorted(supports)] or [lp.touching(start)]
    return [lp.piece(support) for support in ordered]


def _where_feasible(study: Study, direction: Direction, ray: Ray) -> curves.Piece:
    """Find the t at which an unbounded model is feasible: its ray holds for all of them."""
    lp = ParametricLP(study, direction, costless=True)
    start = lp.start()
    if not isinstance(start, Rational):
        raise InternalError("an unbounded problem was found infeasible")
    (piece,) = _pieces(study, lp, start)
    return replace(piece, ray=study.columns(ray.direction))
