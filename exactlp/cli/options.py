"""Arguments and options that several commands take, so that each has one name and one meaning."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import click

from ..formats.reading import FORMATS

_Command = TypeVar("_Command", bound=Callable[..., object])


def _seconds(context: click.Context, option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value >= 0:
        raise click.BadParameter(f"{value} is not a number of seconds")
    return value


infinity = partial(
    click.option,
    "--infinity",
    metavar="T",
    help="Read every side of size T or more as infinite; with 'none', only Inf.",
)


def _gather(context: click.Context, option: click.Parameter, value: object) -> None:
    context.params.setdefault("reading", {})[option.name] = value


def reading(command: _Command) -> _Command:
    """The options of `read`. The command gets them together, as `reading`."""
    gathered: dict[str, Any] = {"callback": _gather, "expose_value": False}
    model_format = click.option(
        "--format",
        type=click.Choice(FORMATS, case_sensitive=False),
        help="The format of MODEL. By default, its ending decides.",
        **gathered,
    )
    maximize = click.option(
        "--maximize", is_flag=True, help="Maximise an MPS file that states no sense.", **gathered
    )
    return model_format(infinity(**gathered)(maximize(command)))


def _gather_presentation(context: click.Context, option: click.Parameter, value: object) -> None:
    given = context.params.setdefault("presentation", {})
    if value is not None and value is not False:
        given[option.name] = value


def presentation(command: _Command) -> _Command:
    """The options of `document.present`. The command gets those given, as `presentation`."""
    option = partial(click.option, callback=_gather_presentation, expose_value=False)
    for add in (
        option(
            "--decimals",
            type=click.IntRange(0),
            metavar="N",
            help="Write fractions with N decimal places. The proof stays exact.",
        ),
        option("--name", metavar="TEXT", help="Put this name under the title."),
        option("--title", metavar="TEXT", help="Give the document this title."),
        option("--brief", is_flag=True, help="Keep the working and the answer; explain little."),
    ):
        command = add(command)
    return command


FILE = click.Path(allow_dash=True, readable=False)

model = click.argument("model", type=FILE)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
certificate = click.option(
    "--certificate", type=FILE, metavar="FILE", help="Write the certificate: .json, .vipr or .lean."
)
relax = click.option("--relax", is_flag=True, help="Ignore integrality.")
short = click.option(
    "--short", is_flag=True, help="Look for few and small multipliers, and print their sum."
)
up_to_tolerance = click.option(
    "--up-to-tolerance",
    is_flag=True,
    help="Confirm an answer that is right for a model within the tolerance of this one.",
)
gap = click.option(
    "--gap",
    metavar="G",
    help="Stop branch and bound once a bound within this relative gap is proved.",
)
jobs = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=0),
    default=1,
    metavar="N",
    help="Use so many local cores; 0 means all.",
)
scheduler = click.option(
    "--scheduler", metavar="ADDRESS", help="Use the workers of a Dask scheduler."
)
time_limit = click.option(
    "--time-limit",
    type=float,
    callback=_seconds,
    metavar="SECONDS",
    help="Stop after this long, with exit status 3.",
)
write_model = click.option(
    "--write-model",
    type=FILE,
    metavar="FILE",
    help="Write the model that the certificate is for: .lp, .mps or .json.",
)
fragment = click.option(
    "--fragment", is_flag=True, help="Write LaTeX or HTML to put in a document."
)
picture = click.option("--picture", type=FILE, metavar="FILE", help="Draw it, as .svg.")


def typeset_report(command: _Command) -> _Command:
    """A file for the typeset report, and its presentation."""
    help = "Also write a typeset report: .tex, .pdf, .html, .md or .txt."
    output = click.option("-o", "--output", type=FILE, metavar="FILE", help=help)
    return output(presentation(command))


def outputs(command: _Command) -> _Command:
    """The time limit, the worked solution, and how much to print."""
    for option in (
        as_json,
        presentation,
        click.option("--all", "show_all", is_flag=True, help="Cut no list short."),
        time_limit,
        click.option(
            "-o",
            "--output",
            type=FILE,
            metavar="FILE",
            help="Write the worked solution: .txt, .md, .tex, .html or .pdf.",
        ),
        click.option("--explain", is_flag=True, help="Print the worked solution."),
        certificate,
    ):
        command = option(command)
    return command
