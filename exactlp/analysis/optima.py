"""Uniqueness and alternative optima, the optimal partition, and ranges over the optimal face.

A strictly complementary pair lies in the relative interior of the optima. Let M be the rows that
are tight there, in the columns that are off their bounds. The point can move along the null space
of M and the duals along that of its transpose, and in no other way.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from certificates.analysis import optima
from certificates.analysis.rank import Rank
from certificates.claims import Certificate, OptimalCertificate
from certificates.rationals import ONE, ZERO

from ..core.errors import InternalError
from ..core.limits import Stop
from ..core.reporting import MOST_LINES
from ..core.results import Optimal, Partition, Values
from ..report import sections
from ..report.combinations import number
from ..report.display import listed, sparse, table
from ..report.document import (
    Block,
    Bullets,
    Heading,
    Inline,
    Name,
    Paragraph,
    text,
)
from ..report.summary import partition_table
from ..solver.linalg.vectors import Scaled, transposed
from ..solver.simplex.evaluation import reduced_costs
from ..solver.simplex.form import ComputationalForm
from ..solver.simplex.outcomes import Optimum, Ray
from ..solver.strict_complementarity import strictly_complementary
from .answers import Certified, optional
from .context import Study, Subject
from .geometry import combine, longest_step, optimal_face, with_costs, with_logicals
from .modular import eliminations, null_vector, tight_part


@dataclass(frozen=True, kw_only=True, repr=False)
class Uniqueness(Certified):
    """Whether there is one optimal point, and one optimal dual vector."""

    primal: Values
    dual: Values
    #: Another optimal point, and other optimal duals, where there are any.
    other_primal: Values | None
    other_dual: Values | None
    row_partition: Partition
    column_partition: Partition

    heading = "Uniqueness"

    @property
    def unique_primal(self) -> bool:
        """Whether the optimal point is unique."""
        return self.other_primal is None

    @property
    def unique_dual(self) -> bool:
        """Whether the optimal duals are unique."""
        return self.other_dual is None

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        return [
            *_two("the optimal point is", "column", self.primal, self.other_primal, most),
            *_two("the optimal duals are", "row", self.dual, self.other_dual, most),
            "the optimal partition:",
            *partition_table(self.column_partition, self.row_partition, most),
        ]

    def blocks(self, most: int | None) -> Iterator[Block]:
        yield from _compared(
            "The optimal point is", "variable", self.primal, self.other_primal, most
        )
        yield from _compared(
            "The optimal duals are", "constraint", self.dual, self.other_dual, most
        )
        columns, rows = self.column_partition, self.row_partition
        parts: dict[str, Iterable[Inline]] = {
            "Variables on a bound at every optimum": map(Name, columns.binding),
            "Variables off their bounds at some optimum": map(Name, columns.loose),
            "Constraints that are tight at every optimum": rows.binding,
            "Constraints with slack at some optimum": rows.loose,
        }
        yield Heading("The optimal partition")
        yield Bullets([text("{}: {}.", k, sections.enumerated(v, most)) for k, v in parts.items()])

    def report(self) -> dict[str, object]:
        others = {"other_primal": self.other_primal, "other_dual": self.other_dual}
        return {
            "unique_primal": self.unique_primal,
            "unique_dual": self.unique_dual,
            **{key: sparse(values) for key, values in others.items() if values is not None},
            "partition": {
                "columns": self.column_partition._asdict(),
                "rows": self.row_partition._asdict(),
            },
        }


def _two(subject: str, kind: str, one: Values, other: Values | None, most: int | None) -> list[str]:
    if other is None:
        return [f"{subject} unique"]
    differing = [name for name in one if one[name] != other[name]]
    rows = ((name, number(one[name]), number(other[name])) for name in differing)
    body = table(rows, header=(kind, "one", "another"), most=most, total=len(differing))
    return [f"{subject} not unique; here two differ:", *body]


def _compared(
    subject: str, kind: str, one: Values, other: Values | None, most: int | None
) -> list[Block]:
    if other is None:
        return [Paragraph(f"{subject} unique.")]
    differing = [name for name in one if one[name] != other[name]]
    rows: Iterator[list[Inline]] = (
        [Name(n) if kind == "variable" else n, sections.amount(one[n]), sections.amount(other[n])]
        for n in differing
    )
    body = sections.table([kind, "one", "another"], rows, len(differing), most)
    return [Paragraph(f"{subject} not unique. Here two differ:"), *body]


def uniqueness(
    model: Subject,
    *,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Uniqueness:
    """Decide whether the primal and the dual optimum are unique.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        Alternative optima where there are any, and the optimal partition.

    Examples:
        >>> uniqueness("examples/degenerate.lp").unique_dual
        False
    """
    study = Study.of(model, relax, time_limit, stop)
    form, first, problem = study.form, study.optimum, study.problem
    study.progress("finding a strictly complementary pair")
    inner = strictly_complementary(form, first, study.solver)
    study.progress("deciding uniqueness")
    move, dual_move, rank = _moves(study, first, inner)
    strict = study.pair(inner.point, inner.duals, strict=True)
    # The other point is as far away as the bounds allow, or one step if they allow any.
    point = combine((ONE, first.point), (longest_step(form, first.point, move) or ONE, move))
    second = study.pair(point, _far_duals(form, first.duals, dual_move))
    finding = optima.Uniqueness(
        unique_primal=not move.entries,
        unique_dual=not dual_move.entries,
        strict=strict,
        rank=rank,
        pair=(study.optimal, second) if move.entries or dual_move.entries else (),
    )
    strict_result = Optimal(problem=problem, certificate=strict)
    return Uniqueness(
        certificate=study.certify(finding),
        primal=study.values(study.optimal.primal),
        dual=Values(problem.row_index, study.optimal.dual),
        other_primal=study.values(second.primal) if move.entries else None,
        other_dual=Values(problem.row_index, second.dual) if dual_move.entries else None,
        row_partition=strict_result.row_partition,
        column_partition=strict_result.column_partition,
    )


def _moves(study: Study, first: Optimum, inner: Optimum) -> tuple[Scaled, Scaled, Rank | None]:
    """Directions in the primal and the dual optimal face, or else zero and a proof of rank."""
    move = combine((ONE, inner.point), (-ONE, first.point))
    dual_move = combine((ONE, inner.duals), (-ONE, first.duals))
    if move.entries and dual_move.entries:
        return move, dual_move, None
    form, width = study.form, study.width
    rows, columns = tight_part(study, form.fixed.union(reduced_costs(form, inner.duals).entries))
    for found in eliminations(rows, columns, study.solver.limit):
        pivots = [(step.row, step.column) for step in found.steps]
        if not move.entries and len(pivots) < len(columns):
            if (x := null_vector(study, rows, columns, pivots)) is None:
                continue
            move = with_logicals(form, x)
        if not dual_move.entries and len(pivots) < len(rows):
            mirrored = [(j, i) for i, j in pivots]
            if (y := null_vector(study, transposed(rows, columns), rows, mirrored)) is None:
                continue
            dual_move = Scaled({k - width: v for k, v in y.entries.items()}, y.denominator)
        break
    return move, dual_move, None if move.entries and dual_move.entries else found.proof(form)


def _far_duals(form: ComputationalForm, duals: Scaled, move: Scaled) -> Scaled:
    """Move the duals until a reduced cost would change its sign, or one step if none would."""
    costs, changes = reduced_costs(form, duals), reduced_costs(with_costs(form, {}), move)
    signs = [0 if j in form.fixed else costs.entries.get(j, 0) for j in range(len(form))]
    lower = [ZERO if d > 0 else None for d in signs]
    upper = [ZERO if d < 0 else None for d in signs]
    step = longest_step(replace(form, lower=lower, upper=upper), costs, changes)
    return combine((ONE, duals), (step or ONE, move))


@dataclass(frozen=True, kw_only=True, repr=False)
class OptimalRanges(Certified):
    """The least and the greatest value of some columns over all optima. `None` is infinite."""

    ranges: Mapping[str, tuple[Fraction | None, Fraction | None]]

    heading = "Ranges over the optima"

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        free = self._varying()
        rows = ((name, number(low, -1), number(high)) for name, low, high in free)
        if not free:
            return [f"the same at every optimum: {listed(list(self.ranges), most)}"]
        body = table(rows, header=("column", "least", "greatest"), most=most, total=len(free))
        return ["the columns that vary over the optima:", *body]

    def blocks(self, most: int | None) -> Iterator[Block]:
        if not (free := self._varying()):
            names = sections.enumerated(map(Name, self.ranges), most)
            yield Paragraph.of("These are the same at every optimum: {}.", names)
            return
        rows: Iterator[list[Inline]] = (
            [Name(n), sections.amount(a, -1), sections.amount(b)] for n, a, b in free
        )
        yield Paragraph("These variables vary over the optima:")
        yield from sections.table(["variable", "least", "greatest"], rows, len(free), most)

    def report(self) -> dict[str, object]:
        return {"optimal_ranges": self.ranges}

    def _varying(self) -> list[tuple[str, Fraction | None, Fraction | None]]:
        return [(name, a, b) for name, (a, b) in self.ranges.items() if a is None or a != b]


def optimal_ranges(
    model: Subject,
    *,
    columns: Iterable[object] | None = None,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> OptimalRanges:
    """Find the range of each column over all optima, at two solves for each.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        columns: The columns to range; by default, all.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        The least and the greatest value of each.

    Examples:
        >>> optimal_ranges("examples/production.lp", columns=["x1"]).ranges
        {'x1': (Fraction(8, 1), Fraction(8, 1))}
    """
    study = Study.of(model, relax, time_limit, stop)
    face = optimal_face(study.form, study.optimum.duals)
    chosen, extents = study.variables("column", columns), []
    for done, j in enumerate(chosen):
        study.progress(f"ranges over all optima, {done:,} of {len(chosen):,}")
        least, greatest = (_extreme(study, face, j, sign) for sign in (1, -1))
        extents.append(optima.Extent(column=face.names[j], least=least, greatest=greatest))
    return OptimalRanges(
        certificate=study.certify(optima.Extents(optimum=study.optimal, columns=tuple(extents))),
        ranges={e.column: (_value(e.least), _value(e.greatest)) for e in extents},
    )


def _extreme(study: Study, face: ComputationalForm, j: int, sign: int) -> Certificate:
    outcome: object = study.optimum._replace(duals=Scaled({}))
    if j not in face.fixed:
        outcome = study.solve(with_costs(face, {j: sign + ZERO}), study.optimum.basis)
    if isinstance(outcome, Ray):
        return study.unbounded(outcome)
    if not isinstance(outcome, Optimum):
        raise InternalError("the optimal face was found empty")
    return OptimalCertificate(
        objective=outcome.point.value(j),
        primal=study.columns(outcome.point),
        dual=study.rows(outcome.duals, sign),
    )


def _value(proof: Certificate) -> Fraction | None:
    return optional(proof.objective if isinstance(proof, OptimalCertificate) else None)
