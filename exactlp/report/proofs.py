"""Certificates as written proofs: for an LP weak duality, a Farkas proof, or an unbounded ray.

Every proof by multipliers has one shape. Multiples of the rows add up to an inequality that all
feasible points satisfy, and the variables' own bounds account for the difference between its left
side and the objective. For a contradiction, the objective is zero.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import lcm

from certificates import claims
from certificates.checker import check
from certificates.errors import InputError
from certificates.integer.claims import DerivedCertificate
from certificates.problem import Column, Problem, Row
from certificates.rationals import format_number, to_fraction

from ..core.reporting import MOST_LINES, Report
from ..core.results import Result
from ..modeling.forms.maps import Rewriting
from .derivations import derived_proof
from .display import ACCEPTED
from .document.blocks import (
    Block,
    Bullets,
    Document,
    Equations,
    Heading,
    Paragraph,
    Passage,
    Step,
    Table,
    detail,
    leaves,
)
from .document.inline import (
    Inline,
    Math,
    Name,
    Text,
    formula,
    joined,
    linear,
    math,
    signed_sum,
    text,
)
from .document.output import document_of
from .document.presentation import briefly
from .pictures import Scene, can_draw
from .statement import (
    activity,
    aligned,
    between,
    columns_in_order,
    form_document,
    names_in_order,
    objective_at,
    objective_name,
    point_of,
    row_label,
    sum_of,
    terms_of,
)

_ZERO = Fraction(0)
#: With more rows and columns than this, a proof is too long to read.
_LARGEST_WRITTEN = 16
_MOST_DERIVATIONS = 40
_WRITTEN = (
    claims.OptimalCertificate,
    claims.FarkasCertificate,
    claims.CrossedCertificate,
    claims.UnboundedCertificate,
)


def proof(
    problem: Problem, certificate: claims.Certificate, labels: Mapping[int, str] | None = None
) -> list[Block]:
    """Check a certificate of optimality, infeasibility or unboundedness, and write it out.

    For a MIP, `labels` says, by derivation, where in a solution it arises.
    """
    blocks = _argument(problem, certificate, labels or {})
    about = " It is about the linear relaxation." if certificate.relaxed else ""
    blocks.append(Paragraph(ACCEPTED + about))
    return [Passage(blocks, brief=_run_in(briefly(blocks)), exact=True)]


def short_proof(problem: Problem, certificate: claims.Certificate) -> Block:
    """Check an LP's certificate, and write it out in one paragraph."""
    return Passage(_run_in(briefly(_argument(problem, certificate, {}))), exact=True)


def has_short_proof(problem: Problem, certificate: claims.Certificate) -> bool:
    """Whether this is an LP's certificate that is short enough to read."""
    return type(certificate) in _WRITTEN and _is_small(problem)


def _is_small(problem: Problem) -> bool:
    return len(problem.rows) + len(problem.columns) <= _LARGEST_WRITTEN


def _argument(
    problem: Problem, certificate: claims.Certificate, labels: Mapping[int, str]
) -> list[Block]:
    if not (verdict := check(problem, certificate)):
        raise InputError(f"the certificate proves nothing: {verdict}")
    match certificate:
        case DerivedCertificate():
            return derived_proof(problem, certificate, labels)
        case claims.OptimalCertificate():
            return _optimal(problem, certificate)
        case claims.FarkasCertificate():
            return _infeasible(problem, certificate)
        case claims.CrossedCertificate():
            return _crossed(problem, certificate)
        case claims.UnboundedCertificate():
            return _unbounded(problem, certificate)
    raise InputError(f"a certificate of the kind {certificate.claim!r} has no written proof")


def _run_in(blocks: Iterable[Block]) -> list[Block]:
    """A brief proof is all sentences, and makes one paragraph."""
    sentences = (block.text for block in leaves(blocks) if isinstance(block, Paragraph))
    return [Paragraph(joined(sentences, " "))]


def result_document(result: Report, most: int | None = MOST_LINES) -> Document:
    """A rewriting's steps, a small problem's proof and picture, or else the result's lines."""
    if isinstance(result, Rewriting):
        return form_document(result)
    if not isinstance(result, Result):
        return document_of(result.describe())
    problem, certificate = result.problem, result.certificate
    derivations = len(getattr(certificate, "derivations", ()))
    is_short = type(certificate) in _WRITTEN or 0 < derivations <= _MOST_DERIVATIONS
    if certificate is None or not (is_short and _is_small(problem)):
        return document_of(result.describe(most=most))
    blocks = proof(problem, certificate)
    if can_draw(problem) and not derivations:
        point = getattr(certificate, "primal", None)
        blocks.append(Scene(problem, [] if point is None else [point], certificate).figure())
    verdict = Paragraph(str(check(problem, certificate)), strong=True)
    return Document("", [Step("", [verdict, *blocks])])


def _side(item: Row | Column, upper: bool) -> Fraction:
    return to_fraction((item.upper if upper else item.lower) or _ZERO)


class _Combination:
    """Σ y_i × (row i), which is an inequality with ≤ if `at_most`, and else with ≥."""

    def __init__(self, problem: Problem, y: Mapping[str, Fraction], at_most: bool) -> None:
        self.problem, self.at_most = problem, at_most
        self.relation = "≤" if at_most else "≥"
        self.used = [(i, row, y[row.name]) for i, row in enumerate(problem.rows) if y.get(row.name)]
        self.terms = dict.fromkeys(problem.column_index, _ZERO)
        for _, row, weight in self.used:
            for name, value in terms_of(problem, row).items():
                self.terms[name] += weight * value
        self.rhs = sum((self._scaled_rhs(row, weight) for _, row, weight in self.used), _ZERO)

    def _scaled_rhs(self, row: Row, weight: Fraction) -> Fraction:
        return weight * _side(row, (weight > 0) == self.at_most)

    def recipe(self) -> Math:
        """`1/6 × (2) + 2/3 × (3)`."""
        return signed_sum((y < 0, formula("{} × ({})", abs(y), i + 1)) for i, _, y in self.used)

    def blocks(self) -> list[Block]:
        """Each multiple of a row, and their sum."""
        names = names_in_order(self.problem)
        lines: list[list[Inline]] = []
        for i, row, weight in self.used:
            scaled = {name: weight * a for name, a in terms_of(self.problem, row).items()}
            relation = math("=" if row.lower == row.upper else self.relation)
            label = text("${} × ({})$:", weight, i + 1)
            lines.append(
                [label, " ", *aligned(names, scaled), relation, self._scaled_rhs(row, weight)]
            )
        if len(lines) > 1:
            lines.append(["sum:", " ", *aligned(names, self.terms), math(self.relation), self.rhs])
        turned = any(weight < 0 and row.lower != row.upper for _, row, weight in self.used)
        note = " A negative multiplier turns its inequality around." if turned else ""
        opening = Paragraph(f"Every feasible point satisfies the following.{note}")
        return [detail(opening, Equations(lines))]

    def bounds(self, terms: Mapping[str, Fraction], at_most: bool) -> tuple[Text, Fraction]:
        """The bounds that limit Σ terms[x]·x from above or below, and the limit."""
        facts, limit = [], _ZERO
        for column in columns_in_order(self.problem):
            if value := terms[column.name]:
                upper = (value > 0) == at_most
                side = _side(column, upper)
                facts.append(formula("{} {} {}", Name(column.name), "≤" if upper else "≥", side))
                limit += value * side
        return joined(facts, last=" and "), limit


def _optimal(problem: Problem, certificate: claims.OptimalCertificate) -> list[Block]:
    z, value, x = objective_name(problem), certificate.objective, certificate.primal
    total = _Combination(problem, certificate.dual, problem.maximize)
    reduced = {c.name: to_fraction(c.cost) - total.terms[c.name] for c in problem.columns}
    facts, _ = total.bounds(reduced, problem.maximize)
    bound = formula("{} {} {}", z, total.relation, value)
    attained = text("The point {} is feasible, with ${} = {}$.", point_of(problem, x), z, value)
    blocks: list[Block] = [Paragraph(attained + text(" No feasible point does better:"))]
    if total.used:
        claim = Paragraph.of("{} gives {}.", total.recipe(), bound, strong=True)
        summed = formula("{} {} {}", sum_of(problem, total.terms), total.relation, total.rhs)
        short = Paragraph.of("{} gives {}.", total.recipe(), summed)
        blocks.append(Passage([claim, *total.blocks()], brief=[short]))
    rest = [(reduced[name], Name(name)) for name in names_in_order(problem)]
    whole = formula("({})", sum_of(problem, total.terms))
    split = linear([(Fraction(any(total.terms.values())), whole), *rest, (problem.constant, None)])
    if facts:
        blocks.append(Paragraph.of("Now ${} = {}$, and {}. So {}.", z, split, facts, bound))
    elif problem.constant or not total.used:
        blocks.append(Paragraph.of("Now ${} = {}$. So {}.", z, split, bound))
    else:
        blocks.append(Paragraph.of("The left side is {} itself.", z))
    return [*blocks, detail(*_slackness(problem, certificate, reduced))]


def _slackness(
    problem: Problem, certificate: claims.OptimalCertificate, reduced: Mapping[str, Fraction]
) -> list[Block]:
    def gap(item: Row | Column, value: Fraction) -> Inline:
        sides = [to_fraction(side) for side in (item.lower, item.upper) if side is not None]
        return min(abs(value - side) for side in sides) if sides else "free"

    x, y = certificate.primal, certificate.dual
    rows: list[list[Inline]] = [["constraint", "left side", "slack", "dual value"]]
    for i, row in enumerate(problem.rows):
        left = activity(problem, row, x)
        rows.append([row_label(problem, i), left, gap(row, left), y.get(row.name, _ZERO)])
    columns: list[list[Inline]] = [["variable", "value", "from its bound", "reduced cost"]]
    for column in columns_in_order(problem):
        value = x.get(column.name, _ZERO)
        columns.append([Name(column.name), value, gap(column, value), reduced[column.name]])
    return [
        Heading("Complementary slackness"),
        Paragraph("In every line, at least one of the last two numbers is zero."),
        *(Table(table, "lr", column_rules=[2]) for table in (rows, columns) if len(table) > 1),
    ]


def _infeasible(problem: Problem, certificate: claims.FarkasCertificate) -> list[Block]:
    total = _Combination(problem, {name: -y for name, y in certificate.farkas.items()}, True)
    facts, least = total.bounds(total.terms, at_most=False)
    left = sum_of(problem, total.terms)
    claim = text("{} gives ${} ≤ {}$, which no point satisfies.", total.recipe(), left, total.rhs)
    blocks = [Paragraph(claim, strong=True), *total.blocks()]
    if facts:
        why = "But {}, so the left side is at least ${}$, which is more than ${}$."
        blocks.append(Paragraph.of(why, facts, least, total.rhs))
    return blocks


def _crossed(problem: Problem, certificate: claims.CrossedCertificate) -> list[Block]:
    item: Row | Column
    if certificate.kind == "row":
        item = problem.rows[problem.row_index[certificate.name]]
        body = sum_of(problem, terms_of(problem, item))
    else:
        item = problem.columns[problem.column_index[certificate.name]]
        body = math(Name(certificate.name))
    sides = between(item.lower, body, item.upper)
    return [Paragraph.of("No point satisfies {}.", sides, strong=True)]


def _unbounded(problem: Problem, certificate: claims.UnboundedCertificate) -> list[Block]:
    x, d = certificate.primal, certificate.ray
    t = next((name for name in "tθλ" if name not in problem.column_index), "t'")

    def along(start: Fraction, move: Fraction) -> Math:
        return linear([(start, None), (move, Name(t))])

    def holds(row: Row) -> Math:
        body = along(activity(problem, row, x), activity(problem, row, d))
        if row.lower is not None and row.lower == row.upper:
            return formula("{} = {}", body, row.lower)
        return between(row.lower, body, row.upper)

    line = {name: along(x.get(name, _ZERO), d.get(name, _ZERO)) for name in problem.column_index}
    checks = [text("{}: {}", row_label(problem, i), holds(r)) for i, r in enumerate(problem.rows)]
    goal = along(objective_at(problem, x), objective_at(problem, d) - objective_at(problem, {}))
    claim = "The ray {} is feasible for every {}${} ≥ 0$, and along it ${} = {} → {}$."
    which = ""
    if problem.has_integers and not certificate.relaxed:
        period = lcm(*(d.get(c.name, _ZERO).denominator for c in problem.columns if c.integer))
        which = "whole " if period == 1 else f"multiple of {format_number(period)} for "
    limit = "∞" if problem.maximize else "−∞"
    ray = text(claim, point_of(problem, line), which, Name(t), objective_name(problem), goal, limit)
    blocks: list[Block] = [Paragraph(ray, strong=True)]
    if not checks:
        return [*blocks, Paragraph("Each variable stays within its bounds.")]
    within = "Each variable stays within its bounds, and the constraints read:"
    return [*blocks, detail(Paragraph(within), Bullets(checks))]
