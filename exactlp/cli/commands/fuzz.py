"""`exactlp fuzz`."""

from __future__ import annotations

import sys
from collections import deque
from contextlib import redirect_stdout
from typing import Any

import click
from click.core import ParameterSource

from ...core.files import require_folder, require_writable, write_file
from ...core.limits import INTERRUPTED, Stop
from ...fuzz import Campaign, Replay, fuzz, replay
from ...fuzz.campaign import DEFAULT_SHRINK_LIMIT
from ...fuzz.families import DEFAULT_SIZE, MAX_SIZE, NAMES
from ...fuzz.junit import junit
from .. import options
from ..output import Exit, show
from ..progress import interruption, progress
from . import _campaigns

#: The options that only a campaign has, and a replay has not.
_OF_A_CAMPAIGN = (
    *("seed", "count", "families", "integer", "corpus", "size", "sweep"),
    *("no_shrink", "trials", "shrink_limit", "tolerated", "out"),
)


@click.command("fuzz")
@_campaigns.target
@click.option("--seed", type=int, default=0, show_default=True, help="It decides every case.")
@click.option(
    "--count",
    type=click.IntRange(min=0),
    metavar="K",
    help="Try so many cases.  [default: 1000, or all that fit in the time limit]",
)
@_campaigns.time_limit(help="Start cases for this long. Shrinking comes after.")
@click.option(
    "--family",
    "families",
    type=_campaigns.ChoiceOrReference(NAMES),
    multiple=True,
    metavar="NAME",
    help=f"Draw from this family or mix; may be repeated. One of {', '.join(NAMES)}; or "
    "module:function.",
)
@click.option(
    "--integer",
    is_flag=True,
    help="Draw from all-integer; or beside --family, also from small-integer.",
)
@click.option("--corpus", metavar="DIR", help="Try the models in this folder, and mutate them.")
@click.option(
    "--size",
    type=click.IntRange(2, MAX_SIZE),
    default=DEFAULT_SIZE,
    show_default=True,
    help="The scale of a case. In the small families, the most rows and columns it starts with.",
)
@click.option("--sweep", is_flag=True, help="Give each case a random few of the solver's options.")
@click.option("--no-shrink", is_flag=True, help="Leave the findings as they were found.")
@_campaigns.trials
@click.option(
    "--shrink-limit",
    type=_campaigns.POSITIVE,
    default=DEFAULT_SHRINK_LIMIT,
    show_default=True,
    metavar="SECONDS",
    help="Shrink one finding for at most this long.",
)
@click.option("--tolerated", is_flag=True, help="Also shrink and write what the tolerance allows.")
@click.option(
    "--replay", "saved", metavar="DIR", help="Only run the findings in this folder again."
)
@click.option("--known", metavar="DIR", help="Set aside the findings that this folder has.")
@click.option("--junit", "junit_file", metavar="FILE", help="Also report as JUnit XML.")
@options.jobs
@options.scheduler
@options.as_json
def command(saved: str | None, junit_file: str | None, as_json: bool, **given: Any) -> Exit:
    """Look for small models on which a solver is provably wrong, or does not end.

    The exit status is 1 if there are any findings.

    \b
    Example:
      exactlp fuzz --solver highs --integer --sweep --count 5000 --out findings
      exactlp fuzz --solver highs --replay findings --junit report.xml
      exactlp fuzz --rule dantzig --count 50
      exactlp fuzz --solver "glpsol --freemps {model} --nopresol -w {answer}"
    """
    if junit_file is not None:
        if given["out"] is not None and saved is None:
            require_folder(given["out"])  # The report may well go there.
        require_writable(junit_file)
    given, latest = _campaigns.arguments(given), deque(["starting"], maxlen=1)
    result: Campaign | Replay
    # A user's family runs in this process, and what it prints is no part of the report.
    with interruption() as stop, progress(lambda: latest[0]), redirect_stdout(sys.stderr):
        if saved is None:
            result, status = _campaign(given, stop, latest)
        else:
            latest.append("replaying")
            result, status = _replay(saved, given, stop)
    show(result, as_json=as_json)
    if junit_file is not None:
        write_file(junit_file, junit(result))
    return status


def _campaign(given: dict[str, Any], stop: Stop, latest: deque[str]) -> tuple[Campaign, Exit]:
    families, shrink = given.pop("families"), not given.pop("no_shrink")
    if given.pop("integer"):
        families += ("small-integer" if families else "all-integer",)
    campaign = fuzz(
        families=families or None, shrink=shrink, stop=stop, on_progress=latest.append, **given
    )
    if campaign.findings or campaign.errors:
        return campaign, Exit.REFUTED if campaign.findings else Exit.BAD_INPUT
    # To spend a time budget is to finish, unless a count was asked for as well.
    early = campaign.stopped == INTERRUPTED or (
        campaign.stopped and (given["count"] is not None or not campaign.cases)
    )
    return campaign, Exit.LIMIT if early else Exit.PROVED


def _replay(folder: str, given: dict[str, Any], stop: Stop) -> tuple[Replay, Exit]:
    context = click.get_current_context()
    for parameter in context.command.params:
        if parameter.name in _OF_A_CAMPAIGN:
            if context.get_parameter_source(parameter.name) is not ParameterSource.DEFAULT:
                raise click.UsageError(f"{parameter.opts[-1]} does not go with --replay")
            del given[parameter.name]
    result = replay(folder, stop=stop, **given)
    if result.having("fails"):
        return result, Exit.REFUTED
    if result.stopped:
        return result, Exit.LIMIT
    return result, Exit.BAD_INPUT if result.having("not judged") else Exit.PROVED
