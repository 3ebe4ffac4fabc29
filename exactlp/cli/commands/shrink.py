"""`exactlp shrink`."""

from __future__ import annotations

from typing import Any

import click

from ...formats.reading import Reading, read
from ...fuzz import shrink
from ...fuzz.findings import ShrinkReport
from .. import options
from ..output import Exit, show
from ..progress import interruption, progress
from . import _campaigns


@click.command("shrink")
@options.model
@_campaigns.target
@_campaigns.trials
@_campaigns.time_limit(help="Stop after this long, with the smallest model so far.")
@options.reading
@options.as_json
def command(model: str, solver: str | None, reading: Reading, as_json: bool, **given: Any) -> Exit:
    """Make MODEL as small as it can be while a solver still fails on it in the same way.

    The exit status is 1 if the solver is at fault, and 0 if it is right or within its tolerance.

    \b
    Example:
      exactlp shrink examples/sympy_fails.lp --solver sympy --out findings
    """
    problem = read(model, **reading)
    with interruption() as stop, progress(lambda: "shrinking"):
        finding = shrink(problem, solver, stop=stop, **_campaigns.arguments(given))
    show(ShrinkReport(finding), as_json=as_json)
    return Exit.REFUTED if finding and not finding.within_tolerance else Exit.PROVED
