"""Redundant rows and bounds: the sides that the others imply.

Each side a·x ≥ β in turn is loosened by 1, and a·x is minimised. If the minimum is still at least
β, the side is dropped, and the duals prove it from those that are left.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from certificates.analysis import systems
from certificates.rationals import Rational
from certificates.vector import Vector

from ..core.limits import Stop
from ..core.reporting import MOST_LINES
from ..core.results import Values
from ..report import sections
from ..report.combinations import Combination, Side, side_reports
from ..report.display import listed
from ..report.document import (
    Block,
    Paragraph,
    detail,
    text,
)
from ..solver.budget import WORK
from ..solver.linalg.vectors import Scaled
from ..solver.shortening.multipliers import Claim
from ..solver.shortening.outcomes import nothing_to_shorten
from ..solver.simplex.evaluation import objective
from ..solver.simplex.form import ComputationalForm
from ..solver.simplex.sides import by_side, finite_sides, rhs
from .answers import Certified
from .context import Study, Subject
from .geometry import with_costs
from .shortening import short_multipliers


@dataclass(frozen=True, kw_only=True, repr=False)
class Redundancy(Certified):
    """Sides that can all be dropped together, and sides that are needed once they are gone."""

    #: The redundant sides, each with the multipliers that imply it.
    redundant: Mapping[Side, Combination]
    #: The other sides that were tried, each with a point that breaks it alone among those kept.
    needed: Mapping[Side, Values]

    heading = "Redundancy"

    @property
    def rows(self) -> tuple[str, ...]:
        """The rows that can be dropped whole."""
        kept = {side.name for side in self.needed if side.kind == "row"}
        rows = (side.name for side in self.redundant if side.kind == "row")
        return tuple(name for name in dict.fromkeys(rows) if name not in kept)

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        lines = [
            f"redundant sides, which can all go together: {listed(list(self.redundant), most)}"
        ]
        for side, combination in list(self.redundant.items())[:most]:
            source = "the sum of:" if combination else "no other side"
            lines += [f"{listed([side], 1)} follows from {source}", *combination.describe(most)]
        return lines

    def blocks(self, most: int | None) -> Iterator[Block]:
        sides = sections.enumerated((side.in_words() for side in self.redundant), most)
        found = text("These can all be dropped together: {}.", sides)
        yield Paragraph(
            found if self.redundant else "None of those tried is redundant.", strong=True
        )
        for side, combination in list(self.redundant.items())[:most]:
            source = "these multiples:" if combination else "no other side."
            yield detail(
                Paragraph.of("We get {} from {}", side.in_words(), source),
                *combination.blocks(most),
            )

    def report(self) -> dict[str, object]:
        proofs = {side: combination.report() for side, combination in self.redundant.items()}
        sides = side_reports(self.redundant, multipliers=proofs)
        return {"redundant": {"rows": self.rows, "sides": sides}}


def redundancy(
    model: Subject,
    *,
    rows: Iterable[object] | None = None,
    columns: Iterable[object] | None = (),
    short: bool = False,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Redundancy:
    """Drop every side that the others imply, from the last row to the first, and then the bounds.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        rows: The rows whose sides are tried; `None` is all. Of two equal rows the first is kept.
        columns: The columns whose bounds are tried; `None` is all.
        short: Shorten each proof, as `implies` does. The proofs share one budget of work.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        The redundant sides and the needed ones, each with its proof.

    Examples:
        >>> redundancy("examples/degenerate.lp").rows
        ('storage',)
    """
    study = Study.of(model, relax, time_limit, stop)
    form = with_costs(study.form, {})
    basis = study.feasible(form).basis
    variables = study.variables("column", columns) + study.variables("row", rows)
    sides = list(finite_sides(form, variables))
    plain: dict[int, Scaled] = {}
    needed = []
    for done, k in enumerate(reversed(sides)):
        study.progress(f"looking for redundant sides, {done:,} of {len(sides):,}")
        trial = with_costs(_with_rhs(form, k, rhs(form, k) - 1), study.normal(k))
        point, duals, last = study.solver.optimum(trial, basis)
        if objective(trial, point) < rhs(form, k):
            needed.append(systems.Needed(side=str(study.side(k)), point=study.columns(point)))
        else:
            plain[k] = by_side(trial, duals)
            form, basis = _with_rhs(form, k, None), last
    dropped, proofs = [], {}
    for k, (vector, proof) in zip(plain, _proofs_of_sides(study, plain, short), strict=True):
        dropped.append(systems.Implied(side=str(study.side(k)), multipliers=vector))
        proofs[study.side(k)] = proof
    if short and not dropped:
        nothing_to_shorten("no side is redundant")
    return Redundancy(
        certificate=study.certify(systems.Redundancy(dropped=tuple(dropped), needed=tuple(needed))),
        redundant=dict(reversed(proofs.items())),
        needed={Side.of(n.side): study.values(n.point) for n in needed[::-1]},
    )


def _proofs_of_sides(
    study: Study, plain: Mapping[int, Scaled], short: bool
) -> Iterator[tuple[Vector, Combination]]:
    """For each side that is dropped in turn, its proof from the sides that are still there."""
    form = study.form
    left = {k: rhs(form, k) for k in finite_sides(form, range(len(form)))} if short else {}
    for k, weights in plain.items():
        if short:
            del left[k]
            claim, work = Claim(form, left, study.normal(k), rhs(form, k)), WORK // len(plain)
            yield short_multipliers(study, claim, weights, at_most=k % 2 == 1, work=work)[1:]
        else:
            vector = study.labelled(weights)
            yield vector, Combination(study.problem, vector)


def _with_rhs(form: ComputationalForm, k: int, new: Rational | None) -> ComputationalForm:
    lower, upper = list(form.lower), list(form.upper)
    (upper if k % 2 else lower)[k // 2] = -new if new and k % 2 else new
    return replace(form, lower=lower, upper=upper)
