"""Short proofs of an analysis's answers. A limit ends only the search, and the answer stands."""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import dataclass
from typing import NamedTuple

from certificates.analysis import optima
from certificates.vector import Vector

from ..core.reporting import MOST_LINES
from ..core.results import Optimal
from ..report.combinations import Side
from ..report.document import Block
from ..report.short_proofs import ShortProof, proof_blocks, proof_lines, proof_report
from ..solver.budget import WORK
from ..solver.linalg.vectors import Scaled
from ..solver.shortening.multipliers import Claim
from ..solver.shortening.outcomes import optimality
from ..solver.shortening.search import shorten
from ..solver.simplex.sides import by_row, by_side
from .answers import Certified
from .context import Study


class Short(NamedTuple):
    """Short multipliers: by the numbers of their sides, for a certificate, and for people."""

    weights: Scaled
    vector: Vector
    proof: ShortProof


def short_multipliers(
    study: Study,
    claim: Claim,
    plain: Scaled,
    *,
    at_most: bool | None = None,
    strict: Set[Side] = frozenset(),
    work: int = WORK,
) -> Short:
    """Shorten a proof of the claim. With `at_most`, it is to be printed with ≤."""
    study.doing = f"shortening a proof of {len(plain.entries):,} terms"
    weights, stopped = shorten(claim, plain, study.solver, work)
    study.cut_short = study.cut_short or stopped
    vector = study.labelled(weights)
    proof = ShortProof(
        study.problem,
        vector,
        plain_terms=len(plain.entries),
        stopped=stopped,
        at_most=at_most,
        strict=strict,
    )
    return Short(weights, vector, proof)


@dataclass(frozen=True, kw_only=True, repr=False)
class ShortOptimum(Certified):
    """A short proof of the optimum. The other answers keep to the duals of the basis."""

    result: Optimal
    proof: ShortProof

    heading = "A short proof"

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        return proof_lines(self.result, self.proof, most)

    def blocks(self, most: int | None) -> Iterator[Block]:
        return proof_blocks(self.result, self.proof, most)

    def report(self) -> dict[str, object]:
        return {"short": proof_report(self.proof)}


def short_optimum(study: Study, result: Optimal) -> ShortOptimum:
    """Shorten the duals of the study's optimum, which `result` holds."""
    form, (point, duals, _) = study.form, study.optimum
    claim, at_most = optimality(form, point), study.problem.maximize
    weights, _, proof = short_multipliers(study, claim, by_side(form, duals), at_most=at_most)
    pair = study.pair(point, by_row(form, weights))
    certificate = study.certify(optima.Solved(proof=pair))
    return ShortOptimum(certificate=certificate, result=result, proof=proof)
