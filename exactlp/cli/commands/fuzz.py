"""`exactlp fuzz`."""

from __future__ import annotations

from collections import deque
from typing import Any

import click

from ...core.limits import INTERRUPTED
from ...fuzz import FAMILIES, fuzz
from ...fuzz.families import DEFAULT_SIZE, MAX_SIZE, integer_families
from .. import options
from ..output import Exit, show
from ..progress import interruption, progress
from . import _campaigns


@click.command("fuzz")
@_campaigns.target
@click.option("--seed", type=int, default=0, show_default=True, help="It decides every case.")
@click.option(
    "--count",
    type=click.IntRange(min=0),
    metavar="K",
    help="Try so many cases.  [default: 1000, or all that fit in the time limit]",
)
@_campaigns.time_limit(help="Try cases for this long. Shrinking comes after.")
@click.option(
    "--family",
    "families",
    type=click.Choice(list(FAMILIES)),
    multiple=True,
    metavar="NAME",
    help=f"Draw from this family; may be repeated. One of {', '.join(FAMILIES)}.",
)
@click.option("--integer", is_flag=True, help="Draw from the families of integer programs.")
@click.option(
    "--size",
    type=click.IntRange(2, MAX_SIZE),
    default=DEFAULT_SIZE,
    show_default=True,
    help="The most rows and columns that a case starts with.",
)
@click.option("--no-shrink", is_flag=True, help="Leave the findings as they were found.")
@click.option("--tolerated", is_flag=True, help="Also shrink and write what the tolerance allows.")
@options.jobs
@options.scheduler
@options.as_json
def command(
    solver: str | None,
    families: tuple[str, ...],
    integer: bool,
    no_shrink: bool,
    as_json: bool,
    **given: Any,
) -> Exit:
    """Look for small models on which a solver is provably wrong, or does not end.

    The exit status is 1 if there are any findings.

    \b
    Example:
      exactlp fuzz --solver highs --seed 1 --count 5000 --out findings
      exactlp fuzz --rule dantzig --count 50
      exactlp fuzz --solver "glpsol --freemps {model} --nopresol -w {answer}"
    """
    families += integer_families(given["size"]) if integer else ()
    latest = deque(["starting"], maxlen=1)
    with interruption() as stop, progress(lambda: latest[0]):
        campaign = fuzz(
            solver,
            families=families or None,
            shrink=not no_shrink,
            stop=stop,
            on_progress=latest.append,
            **_campaigns.arguments(given),
        )
    show(campaign, as_json=as_json)
    if campaign.findings:
        return Exit.REFUTED
    # To spend a time budget is to finish, unless a count was asked for as well.
    early = campaign.stopped == INTERRUPTED or (campaign.stopped and given["count"] is not None)
    return Exit.LIMIT if early else Exit.PROVED
