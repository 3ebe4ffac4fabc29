"""A result in words for people, and as JSON for programs."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from certificates.claims import VECTOR_FIELDS, CrossedCertificate
from certificates.errors import printable
from certificates.markers import marker_notes

from ..core.plural import count
from ..core.reporting import MOST_LINES
from ..core.results import Infeasible, Optimal, Partition, Progress, Result, Stopped, Unbounded
from .display import (
    ACCEPTED,
    brief,
    decimal,
    fraction_and_decimal,
    listed,
    sparse,
    table,
    vector_table,
)

if TYPE_CHECKING:
    from .short_proofs import ShortProof


def describe(result: Result, most: int | None = MOST_LINES) -> list[str]:
    """The lines that `exactlp solve` prints. Vectors are cut off after `most` entries."""
    certificate = result.certificate
    relaxed = " (of the linear relaxation)" if certificate and certificate.relaxed else ""
    lines = [f"status: {result.status}{relaxed}"]
    short = result.short
    match result:
        case Optimal():
            lines.append(f"objective: {fraction_and_decimal(result.objective)}")
            lines += vector_table("nonzero values", result.primal, most)
            if short is not None:
                lines += _short_lines(result, short, most)
            elif result.has_duals:
                lines += vector_table("nonzero duals", result.dual, most)
            if result.certificate.strict:
                lines.append("the pair is strictly complementary, with this optimal partition:")
                lines += partition_table(result.column_partition, result.row_partition, most)
        case Infeasible(certificate=CrossedCertificate(kind=kind, name=name)):
            lines.append(printable(f"the lower side of {kind} {name} exceeds its upper side"))
        case Infeasible(farkas=None):
            lines.append("no point with whole values in the integer columns satisfies the rows")
        case Infeasible() if short is not None:
            lines += _short_lines(result, short, most)
        case Infeasible():
            lines += vector_table(
                "these multiples of rows add up to a contradiction", result.farkas, most
            )
        case Unbounded():
            lines += vector_table("nonzero values of a feasible point", result.primal, most)
            lines += vector_table("a ray from it that improves without end", result.ray, most)
        case Stopped():
            lines.append(f"stopped: {result.reason}")
            if result.bound is not None:
                beyond = "at most" if result.problem.maximize else "at least"
                lines.append(f"proved so far: any objective is {beyond} {brief(result.bound)}")
            if result.best is not None:
                gap = "" if result.gap is None else f", a gap of {_percent(result.gap)}"
                lines.append(f"best objective so far: {brief(result.best)}{gap}")
            lines += vector_table("proved so far: a feasible point", result.primal, most)
    if steps := getattr(certificate, "derivations", None):
        lines.append(f"search: {count(result.nodes, 'node')}, {count(len(steps), 'derivation')}")
    lines += [printable(f"note: {note}") for note in marker_notes(result.problem, certificate)]
    lines.append(ACCEPTED if certificate else "Nothing is proved yet.")
    return lines


def _short_lines(result: Optimal | Infeasible, proof: ShortProof, most: int | None) -> list[str]:
    from .short_proofs import proof_lines

    stopped = [f"stopped: {proof.stopped}, in shortening the proof"] if proof.stopped else []
    return proof_lines(result, proof, most) + stopped


def describe_progress(progress: Progress) -> str:
    """One line on how far branch and bound has come."""
    parts = [count(progress.nodes, "node")]
    for label, value in ("best", progress.best), ("bound", progress.bound):
        if value is not None:
            parts.append(f"{label} {decimal(value, 8)}")
    gap = progress.gap
    return ", ".join([*parts, "no point yet" if gap is None else f"gap {_percent(gap)}"])


def _percent(share: Fraction) -> str:
    return f"{decimal(100 * share, 3)}%"


def partition_table(columns: Partition, rows: Partition, most: int | None) -> list[str]:
    """The optimal partition, in four lines."""
    parts = (
        ("columns on a bound at every optimum:", columns.binding),
        ("columns off their bounds at some:", columns.loose),
        ("rows tight at every optimum:", rows.binding),
        ("rows slack at some:", rows.loose),
    )
    return table((title, listed(names, most)) for title, names in parts)


def report(result: Result, *, vectors: bool = True) -> dict[str, object]:
    """The object that `exactlp solve --json` prints. Vectors list their nonzero entries."""
    facts: dict[str, object] = {"status": result.status}
    if isinstance(result, Optimal):
        facts |= {"objective": result.objective, "strict": result.certificate.strict}
        facts["gap"] = Fraction(0)
        if result.certificate.strict:
            facts["partition"] = {
                "columns": result.column_partition._asdict(),
                "rows": result.row_partition._asdict(),
            }
    if isinstance(result, Stopped):
        facts |= {"reason": result.reason, "bound": result.bound, "best": result.best}
        facts["gap"] = result.gap
    if isinstance(result.certificate, CrossedCertificate):
        facts["crossed"] = {result.certificate.kind: result.certificate.name}
    facts |= {
        "relaxed": bool(result.certificate and result.certificate.relaxed),
        "checked": result.certificate is not None,
        "pivots": result.pivots,
    }
    if notes := marker_notes(result.problem, result.certificate):
        facts["notes"] = notes
    if result.problem.has_integers and not facts["relaxed"]:
        facts["nodes"] = result.nodes
    if (short := result.short) is not None:
        from .short_proofs import proof_report

        facts["short"] = proof_report(short)
        facts |= {"stopped": short.stopped} if short.stopped else {}
    for key in VECTOR_FIELDS if vectors else ():
        if hasattr(result.certificate, key) and (values := getattr(result, key, None)) is not None:
            facts[key] = sparse(values)
    return facts
