"""The options that `batch`, `fuzz` and `shrink` share."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, get_args

import click

F = TypeVar("F", bound=Callable[..., Any])


class _Amount(click.FloatRange):
    """A range that also refuses `nan`, which no comparison would."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if math.isnan(number := super().convert(value, param, ctx)):
            self.fail(f"{value} is not a number", param, ctx)
        return number


POSITIVE = _Amount(min=0, min_open=True)

time_limit = partial(click.option, "--time-limit", type=_Amount(min=0), metavar="SECONDS")


def target(function: F) -> F:
    """Add `--solver`, `--rule` and the other options that `arguments` reads."""
    from ...fuzz.options import FORMS, Setup
    from ...fuzz.targets import NAMES
    from ...teach.rules import RULES, EnteringTie, LeavingTie

    def limit(name: str, metavar: str, text: str) -> Callable[[F], F]:
        default = getattr(Setup, name[2:].replace("-", "_"))
        return click.option(
            name, type=POSITIVE, default=default, show_default=True, metavar=metavar, help=text
        )

    options = (
        click.option(
            "--solver",
            metavar="S",
            help=f"One of {', '.join(NAMES)}; or module:function; or a command with {{model}} "
            "and perhaps {answer} in it.",
        ),
        click.option(
            "--rule", metavar="R", help=f"A pivot rule: {', '.join(RULES)}, or module:object."
        ),
        click.option(
            "--entering-tie", type=click.Choice(get_args(EnteringTie)), help="For a named rule."
        ),
        click.option(
            "--leaving-tie", type=click.Choice(get_args(LeavingTie)), help="For a named rule."
        ),
        click.option(
            "--tolerance",
            metavar="T",
            help="How far off an answer may be.  [default: 1e-6, or 0 for an exact solver]",
        ),
        click.option(
            "--form",
            type=click.Choice(FORMS),
            default="general",
            help="Give the solver only max c·x, Ax ≤ b, x ≥ 0 (canonical) or min c·x, Ax = b, "
            "x ≥ 0 (standard).",
        ),
        limit("--case-limit", "SECONDS", "A case that takes longer is a hang."),
        limit("--start-limit", "SECONDS", "For loading the solver, and for its first call."),
        limit("--memory-limit", "MIB", "A case that takes more is a crash."),
        click.option(
            "--stall",
            type=click.IntRange(min=1),
            metavar="N",
            help="More degenerate pivots in a row are a stall.  [default: 10·(rows + columns)]",
        ),
        click.option("-o", "--out", metavar="DIR", help="Give each finding a folder in this one."),
    )
    for option in reversed(options):
        function = option(function)
    return function


def arguments(given: dict[str, Any]) -> dict[str, Any]:
    """Turn those options' values into keyword arguments: the ties become part of the rule."""
    from ...teach.rules import RULES, Rule

    ties = {key: tie for key in ("entering_tie", "leaving_tie") if (tie := given.pop(key))}
    if ties:
        if given["rule"] not in RULES:
            raise click.UsageError("a tie goes with the --rule of one of the classical rules")
        given["rule"] = Rule(given["rule"], **ties)
    return given
