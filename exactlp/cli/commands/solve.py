"""`exactlp solve`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from ...core.files import about_file
from ...core.limits import Limit
from ...core.plural import count
from ...core.reporting import MOST_LINES
from ...core.results import Progress, Stopped
from ...core.timing import recording, stage
from ...formats.reading import Reading, read
from ...report.display import table
from ...report.summary import describe_progress, report
from ...solver.entry import solve
from .. import options
from ..output import Exit, say, say_json, show
from ..progress import interruption, progress
from ..requests import Outputs, store

if TYPE_CHECKING:
    from ...report.document import Presentation


class _Tally:
    """What the line of progress shows: exact pivots, and nodes once there are any."""

    def __init__(self) -> None:
        self._pivots = 0
        self._search: Progress | None = None

    def on_pivot(self, _: object) -> None:
        self._pivots += 1

    def on_node(self, search: Progress) -> None:
        self._search = search

    def describe(self) -> str:
        if self._search is None:
            return f"solving, {count(self._pivots, 'exact pivot')}"
        return describe_progress(self._search)


@click.command("solve")
@options.model
@options.certificate
@options.typeset_report
@options.fragment
@options.short
@click.option("--strict", is_flag=True, help="Find a strictly complementary pair.")
@options.relax
@options.gap
@click.option("--pure", is_flag=True, help="Use no floating point at all.")
@click.option("--warm", is_flag=True, help="Ask HiGHS for a guess even on a small model.")
@options.time_limit
@options.jobs
@options.scheduler
@click.option("--all", "show_all", is_flag=True, help="Print every nonzero value.")
@click.option("--timings", is_flag=True, help="Say where the time went.")
@options.reading
@options.as_json
def command(
    model: str,
    certificate: str | None,
    output: str | None,
    presentation: Presentation,
    fragment: bool,
    short: bool,
    strict: bool,
    relax: bool,
    gap: str | None,
    pure: bool,
    warm: bool,
    time_limit: float | None,
    jobs: int,
    scheduler: str | None,
    show_all: bool,
    timings: bool,
    reading: Reading,
    as_json: bool,
) -> Exit:
    """Solve MODEL exactly, check the proof, and print the answer.

    Integer columns are solved by branch and bound, which --jobs or --scheduler can share out. A
    certificate is JSON, unless its name ends in .vipr or, for a theorem in Lean, in .lean.

    \b
    Example:
      exactlp solve examples/production.lp --certificate proof.json
      exactlp solve examples/production.lp --short -o proof.tex
    """
    if pure and warm:
        raise click.UsageError("--pure and --warm exclude each other")
    outputs = Outputs(
        [model],
        as_json=as_json,
        presentation=presentation,
        fragment=fragment,
        certificate=certificate,
        output=output,
    )
    clock, tally = Limit(time_limit), _Tally()

    with recording() as seconds:
        with stage("read"):
            problem = read(model, **reading)
        with interruption() as stop, progress(tally.describe), about_file(model):
            result = solve(
                problem,
                strict=strict,
                short=short,
                relax=relax,
                gap=gap,
                pure=pure,
                warm=warm,
                time_limit=clock.remaining,
                stop=stop,
                on_pivot=tally.on_pivot,
                on_node=tally.on_node,
                jobs=jobs,
                scheduler=scheduler,
            )
        with stage("write"):
            stored = store(result.certificate, certificate, problem=problem, inputs=[model])

    if as_json:
        say_json(report(result, vectors=not stored) | ({"seconds": seconds} if timings else {}))
    else:
        show(result, as_json=False, show_all=show_all)
        if timings:
            say("seconds:", *table([(name, f"{spent:.3f}") for name, spent in seconds.items()]))
    outputs.typeset(lambda: result.document(most=None if show_all else MOST_LINES))
    cut_short = result.short is not None and result.short.stopped
    return Exit.LIMIT if isinstance(result, Stopped) or cut_short else Exit.PROVED
