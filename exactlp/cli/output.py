"""What the commands print, and how they exit."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Mapping
from enum import IntEnum

import click

from certificates.rationals import exact, format_number


class Exit(IntEnum):
    """The exit statuses, which every command shares."""

    PROVED = 0  # also: valid, confirmed, nothing found
    REFUTED = 1  # also: an invalid certificate, a wrong step, a fault found
    BAD_INPUT = 2
    LIMIT = 3
    OUR_FAULT = 4


def say(*lines: str) -> None:
    """Print lines on standard output. If its reader has left, carry on to the true exit status."""
    try:
        click.echo("\n".join(lines))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def say_json(report: Mapping[str, object]) -> None:
    """Print one JSON object. Fractions become `"p/q"` strings, and mappings objects."""
    say(json.dumps(report, default=_jsonable))


def _jsonable(value: object) -> object:
    return dict(value) if isinstance(value, Mapping) else format_number(exact(value))


def warn(message: str) -> None:
    """Print a warning on standard error."""
    click.echo(f"warning: {message}", err=True)
