"""A short proof as in a paper: weighted inequalities one under another, and their sum.

All of them face the way of the conclusion, so every multiplier of an inequality is positive. An
equation stays as it is, and its multiplier has either sign.
"""

from __future__ import annotations

from collections.abc import Iterator, Set
from typing import NamedTuple

from certificates.errors import printable
from certificates.problem import Problem
from certificates.rationals import ZERO, Rational, exact, format_number, to_fraction
from certificates.vector import Vector

from ..core.plural import count
from ..core.reporting import and_more
from ..core.results import Infeasible, Optimal
from ..solver.linalg.vectors import Number, Scaled
from . import sections
from .combinations import Combination, Side, expression, literal, number
from .display import ACCEPTED, brief, table
from .document import Block, Document, Equations, Inline, Paragraph, Passage, Step, math
from .statement import aligned, objective_name

#: A document has every term and digit of a proof with up to so many terms.
_MOST_TYPESET = 100
#: Up to so many variables get a column each.
_MOST_ALIGNED = 6
#: In the terminal, left sides are padded up to this width, so that the relations line up.
_WIDEST = 60
_ASCII = {"≥": ">=", "≤": "<="}


class _Line(NamedTuple):
    """terms·x relation rhs, with the numerator of its multiplier."""

    name: str
    weight: Number
    terms: dict[str, Rational]
    relation: str
    rhs: Rational


class ShortProof(Combination):
    """The `Combination` that `short=True` found. Its length is the number of its terms.

    It is never longer than the plain proof, and need not be the shortest. A contradiction is scaled
    to coprime whole numbers if those are small, and otherwise to 0 ≥ 1.
    """

    def __init__(
        self,
        problem: Problem,
        multipliers: Vector,
        *,
        plain_terms: int,
        stopped: str | None = None,
        at_most: bool | None = None,
        strict: Set[Side] = frozenset(),
    ) -> None:
        super().__init__(problem, multipliers)
        self._plain_terms, self._stopped = plain_terms, stopped
        self._at_most, self._strict = at_most, strict
        # Over one denominator, a sum of long multipliers takes no long gcds.
        listed = dict(enumerate(multipliers.entries.values()))
        entries, self._denominator = Scaled(listed, multipliers.denominator).simplified()
        self._weights = dict(zip(map(Side.of, multipliers.entries), entries.values(), strict=True))

    @property
    def plain_terms(self) -> int:
        """The number of terms of the plain proof, which the search began with."""
        return self._plain_terms

    @property
    def stopped(self) -> str | None:
        """`time limit` or `interrupted`, if that ended the search before its budget did."""
        return self._stopped

    def describe(self, most: int | None) -> list[str]:
        """The weighted inequalities, their sum, and how many they are."""
        if not self:
            return []
        whole, lines = most is None, self._lines()
        shown = [*lines[:most], self._sum(lines)]
        lefts = [_left_side(line, whole) for line in shown]
        width = min(max(map(len, lefts)), _WIDEST)
        write = format_number if whole else number
        weights = [write(self._multiplier(line)) for line in shown[:-1]]
        room = min(max(map(len, weights), default=0), _WIDEST)
        labels = [f"{w:>{room}} × {line.name}:" for w, line in zip(weights, shown, strict=False)]
        *terms, total = table(
            (label, f"{left:>{width}} {_right_side(line, whole)}")
            for label, left, line in zip([*labels, "sum:"], lefts, shown, strict=True)
        )
        rule = "  " + "-" * (min(max(map(len, [*terms, total])), 100) - 2)
        return [*terms, *and_more(len(lines), most), rule, total, f"  ({self._length()})"]

    def blocks(self, most: int | None) -> Iterator[Block]:
        """The same, typeset. It is a proof, so it is never rounded to decimals."""
        if not self:
            return
        lines = self._lines()
        most = None if len(lines) <= _MOST_TYPESET else most
        shown, total = lines[:most], self._sum(lines)
        used = {name for line in (*shown, total) for name in line.terms}
        names = sorted(used, key=self._problem.column_index.__getitem__)

        def amount(value: Rational) -> Inline:
            return to_fraction(value) if most is None else sections.amount(value)

        def cells(line: _Line) -> list[Inline]:
            left: list[Inline] = [sections.terms(line.terms.items(), whole=most is None)]
            if 0 < len(names) <= _MOST_ALIGNED:
                left = aligned(names, {x: to_fraction(a) for x, a in line.terms.items()})
            return [" ", *left, math(line.relation), amount(line.rhs)]

        rows = [
            [amount(self._multiplier(line)), math("×"), f"{line.name}:", *cells(line)]
            for line in shown
        ]
        if len(shown) < len(lines):
            rows.append(["", "", f"… and {len(lines) - len(shown):,} more"])
        rows.append(["", "", "sum:", *cells(total)])
        yield Passage([Equations(rows, "rclr", summed=True)], exact=True)
        if self.stopped:
            yield Paragraph(f"The search for a shorter proof was stopped: {self.stopped}.")

    def _multiplier(self, line: _Line) -> Rational:
        return Rational(line.weight) / self._denominator

    def _length(self) -> str:
        if len(self) < self.plain_terms:
            return f"{count(len(self), 'term')}, where the plain proof has {self.plain_terms:,}"
        return f"{count(len(self), 'term')}, as in the plain proof"

    def _is_equation(self, side: Side) -> bool:
        item = side.item(self._problem)
        return item.lower == item.upper and side not in self._strict

    def _way(self) -> int:
        """+1 for ≥ and −1 for ≤. A contradiction faces as most of its rows do."""
        if self._at_most is not None:
            return -1 if self._at_most else 1
        rows = [side for side in self if side.kind == "row" and not self._is_equation(side)]
        return -1 if 2 * sum(side.which == "upper" for side in rows) > len(rows) else 1

    def _lines(self) -> list[_Line]:
        way, lines = self._way(), []
        for side in self:
            relation = "≤≥<>"[(way > 0) + 2 * (side in self._strict)]
            sign = way if side.which == "lower" else -way
            if self._is_equation(side):
                relation, sign = "=", 1
            terms = {name: sign * a for name, a in side.terms(self._problem)}
            name = printable(side.name) if side.kind == "row" else "bound"
            rhs = sign * exact(side.value(self._problem))
            weight = self._weights[side] * way * (sign if side.which == "lower" else -sign)
            lines.append(_Line(name, weight, terms, relation, rhs))
        return lines

    def _sum(self, lines: list[_Line]) -> _Line:
        terms: dict[str, Rational] = {}
        for line in lines:
            for name, a in line.terms.items():
                terms[name] = terms.get(name, ZERO) + line.weight * a
        relations = {line.relation for line in lines}
        return _Line(
            "sum",
            ZERO,
            {x: terms[x] / self._denominator for x in self._problem.column_index if terms.get(x)},
            next(relation for relation in "<>≤≥=" if relation in relations),
            sum([line.weight * line.rhs for line in lines], ZERO) / self._denominator,
        )


def _left_side(line: _Line, whole: bool) -> str:
    terms = line.terms.items()
    return expression(terms, None, write=_in_full) if whole else expression(terms)


def _right_side(line: _Line, whole: bool) -> str:
    relation, write = _ASCII.get(line.relation, line.relation), _in_full if whole else literal
    return f"{relation:>2} {write(line.rhs)}"


def _in_full(value: Rational) -> str:
    return brief(value, len(format_number(value)), decimals=True)


def proof_lines(result: Optimal | Infeasible, proof: ShortProof, most: int | None) -> list[str]:
    """What `solve --short` prints in place of the duals or the Farkas vector."""
    if isinstance(result, Infeasible):
        return ["these add up to a contradiction:", *proof.describe(most)]
    if not proof:
        return ["the objective is constant, so its proof has no terms"]
    constant = result.problem.constant
    less = f", less its constant {brief(constant)}" if constant else ""
    return [f"no point does better; these add up to the objective{less}:", *proof.describe(most)]


def proof_blocks(
    result: Optimal | Infeasible, proof: ShortProof, most: int | None
) -> Iterator[Block]:
    """The claim, its proof and, for an optimum, the point that attains it."""
    problem = result.problem
    if isinstance(result, Infeasible):
        yield Paragraph("The problem is infeasible.", strong=True)
        yield Paragraph("These multiples of its constraints add up to a contradiction:")
        yield from proof.blocks(most)
        return
    z, way = objective_name(problem), "≤" if problem.maximize else "≥"
    costs = ((column.name, column.cost) for column in problem.columns)
    goal = sections.terms(costs, whole=most is None or len(proof) <= _MOST_TYPESET)
    if constant := to_fraction(problem.constant):
        goal = (
            math(goal, " − " if constant < 0 else " + ", abs(constant)) if proof else math(constant)
        )
    claim = "Every feasible point has ${} = {} {} {}$."
    yield Passage([Paragraph.of(claim, z, goal, way, result.objective, strong=True)], exact=True)
    yield Paragraph("Add these multiples of the constraints:" if proof else "It is constant.")
    yield from proof.blocks(most)
    if constant and proof:
        yield Passage([Paragraph.of("Then add the constant ${}$.", constant)], exact=True)
    point = sections.point(result.primal, most)
    yield Paragraph.of("Equality holds at the feasible point {}.", point)


def proof_document(result: Optimal | Infeasible, proof: ShortProof, most: int | None) -> Document:
    """The document of a solve with a short proof."""
    about = ["It is about the linear relaxation."] * result.certificate.relaxed
    step = Step("The proof", list(proof_blocks(result, proof, most)))
    return sections.report("A short proof", result.problem, [step], [ACCEPTED, *about])


def proof_report(proof: ShortProof) -> dict[str, object]:
    """The object under the key `short` of `--json`."""
    return {"terms": len(proof), "plain_terms": proof.plain_terms, "multipliers": proof.report()}
