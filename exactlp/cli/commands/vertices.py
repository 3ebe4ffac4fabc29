"""`exactlp vertices`."""

from __future__ import annotations

import re

import click

from certificates.rationals import abridge

from ... import polyhedra
from ...analysis.context import Study
from ...analysis.overview import Analysis
from ...core.files import about_file
from ...core.limits import Limit, LimitReached
from ...formats.reading import Reading, read
from ...polyhedra.bases import MOST_BASES
from ...polyhedra.enumeration import MOST_RAYS, Listing
from ...report.document import Presentation
from .. import options
from ..output import Exit, show, warn
from ..progress import interruption, progress
from ..requests import Outputs, require_format_for_findings

_ASSIGNMENT = re.compile(r"\s*([^\s=]+)\s*=\s*([^\s,;]+)\s*[,;]?")


@click.command("vertices")
@options.model
@options.certificate
@options.typeset_report
@click.option("--optimal", is_flag=True, help="Enumerate the set of optima.")
@click.option("--bases", is_flag=True, help="List all basic solutions, feasible or not.")
@click.option("--point", metavar="VALUES", help="Take apart a point such as 'x1=1, x2=1/2'.")
@click.option(
    "--most",
    type=click.IntRange(1),
    metavar="N",
    help=f"Hold at most so many vertices and rays ({MOST_RAYS:,}), or bases ({MOST_BASES:,}).",
)
@options.relax
@options.time_limit
@options.reading
@options.as_json
def command(
    model: str,
    certificate: str | None,
    output: str | None,
    presentation: Presentation,
    optimal: bool,
    bases: bool,
    point: str | None,
    most: int | None,
    relax: bool,
    time_limit: float | None,
    reading: Reading,
    as_json: bool,
) -> Exit:
    """List the vertices, extreme rays and lines of MODEL, which may be a cdd or lrs .ine file.

    Each item is checked. That the list is complete is not certified.

    \b
    Example:
      exactlp vertices examples/production.lp -o vertices.html
      exactlp vertices examples/production.lp --point "x1=2, x2=1"
    """
    if optimal + bases + (point is not None) > 1:
        raise click.UsageError("--optimal, --bases and --point exclude each other")
    outputs = Outputs(
        [model], as_json=as_json, presentation=presentation, certificate=certificate, output=output
    )
    require_format_for_findings(certificate)
    values = None if point is None else _values(point)
    clock, problem = Limit(time_limit), read(model, **reading)
    answer: Listing
    try:
        with interruption() as stop, about_file(model):
            study = Study(problem, relax, Limit(clock.remaining, stop))
            with progress(lambda: study.doing):
                if values is not None:
                    answer = polyhedra.decompose(study, values)
                elif bases:
                    answer = polyhedra.basic_solutions(study, most=most or MOST_BASES)
                else:
                    answer = polyhedra.vertices(study, optimal=optimal, most=most or MOST_RAYS)
    except LimitReached as reached:
        why, relaxed = str(reached), problem.has_integers
        show(Analysis(status="limit", answers=(), stopped=why, relaxed=relaxed), as_json=as_json)
        if output is not None:
            warn(f"nothing was found for {output}, so it was not written")
        return Exit.LIMIT
    outputs.proofs(problem, certificate=answer.certificate)
    show(answer, as_json=as_json, show_all=True)
    outputs.typeset(answer.document)
    return Exit.PROVED


def _values(text: str) -> dict[str, str]:
    """`x1=1, x2=1/2` as a mapping."""
    pairs = _ASSIGNMENT.findall(text)
    if _ASSIGNMENT.sub("", text).strip() or len(dict(pairs)) < len(pairs):
        cause = f"--point takes NAME=VALUE, once for each name, not {abridge(text)!r}"
        raise click.UsageError(cause)
    return dict(pairs)
