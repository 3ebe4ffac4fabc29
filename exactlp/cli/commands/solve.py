"""`exactlp solve`."""

from __future__ import annotations

import click

from certificates.errors import InputError

from ...display import count, table
from ...files import require_writable
from ...limits import Limit
from ...reading import read
from ...results import Stopped
from ...saving import save
from ...solving import solve
from ...summary import describe, report
from ...timing import recording, stage
from .. import options
from ..output import Exit, say, say_json, warn
from ..progress import interruption, progress


@click.command("solve")
@options.model
@options.certificate
@click.option("--strict", is_flag=True, help="Find a strictly complementary pair.")
@options.relax
@click.option("--pure", is_flag=True, help="Use no floating point at all.")
@click.option("--warm", is_flag=True, help="Ask HiGHS for a guess even on a small model.")
@options.time_limit
@click.option("--all", "show_all", is_flag=True, help="Print every nonzero value.")
@click.option("--timings", is_flag=True, help="Say where the time went.")
@options.model_format
@options.as_json
def command(
    model: str,
    certificate: str | None,
    strict: bool,
    relax: bool,
    pure: bool,
    warm: bool,
    time_limit: float | None,
    show_all: bool,
    timings: bool,
    model_format: str | None,
    as_json: bool,
) -> Exit:
    """Solve MODEL exactly, check the proof, and print the answer.

    \b
    Example:
      exactlp solve examples/production.lp --certificate proof.json
    """
    if pure and warm:
        raise click.UsageError("--pure and --warm exclude each other")
    if certificate is not None:
        require_writable(certificate, inputs=[model])
    clock, pivots = Limit(time_limit), 0

    def count_pivot(_: object) -> None:
        nonlocal pivots
        pivots += 1

    with recording() as seconds:
        with stage("read"):
            problem = read(model, format=model_format)
        with interruption() as stop, progress(lambda: f"solving, {count(pivots, 'exact pivot')}"):
            try:
                result = solve(
                    problem,
                    strict=strict,
                    relax=relax,
                    pure=pure,
                    warm=warm,
                    time_limit=clock.remaining,
                    stop=stop,
                    on_pivot=count_pivot,
                )
            except InputError as error:
                raise InputError(error.cause, model) from None
        with stage("write"):
            if certificate is not None and result.certificate is None:
                warn(f"nothing is proved, so {certificate} was not written")
            elif certificate is not None and result.certificate is not None:
                save(result.certificate, certificate, inputs=[model])

    if as_json:
        say_json(
            report(result, vectors=not certificate) | ({"seconds": seconds} if timings else {})
        )
    else:
        say(*(describe(result, most=None) if show_all else describe(result)))
        if timings:
            say("seconds:", *table([(name, f"{spent:.3f}") for name, spent in seconds.items()]))
    return Exit.LIMIT if isinstance(result, Stopped) else Exit.PROVED
