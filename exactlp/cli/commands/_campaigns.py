"""The options that `batch`, `fuzz` and `shrink` share."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeVar, get_args

import click
from click.core import ParameterSource

F = TypeVar("F", bound=Callable[..., Any])


class _Amount(click.FloatRange):
    """A range that also refuses `nan`, which no comparison would."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if math.isnan(number := super().convert(value, param, ctx)):
            self.fail(f"{value} is not a number", param, ctx)
        return number


class ChoiceOrReference(click.Choice[str]):
    """One of some names, or `module:function`."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return str(value) if ":" in value else super().convert(value, param, ctx)


POSITIVE = _Amount(min=0, min_open=True)

time_limit = partial(click.option, "--time-limit", type=_Amount(min=0), metavar="SECONDS")


def trials(function: F) -> F:
    """Add `--trials`."""
    from ...fuzz.shrinking import MOST_TRIALS

    return click.option(
        "--trials",
        type=click.IntRange(min=0),
        default=MOST_TRIALS,
        show_default=True,
        metavar="N",
        help="To shrink a finding, give the solver at most so many smaller models.",
    )(function)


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
            "--option",
            "solver_options",
            multiple=True,
            metavar="NAME=VALUE",
            help="Set an option of the solver; may be repeated. A flag needs no value.",
        ),
        click.option(
            "--python", metavar="PATH", help="Test the library that this Python or environment has."
        ),
        click.option(
            "--exit-status",
            "exit_statuses",
            multiple=True,
            metavar="CODE=STATUS",
            help="What a command's exit status claims, such as 2=infeasible; may be repeated.",
        ),
        click.option(
            "--keep-alive", is_flag=True, help="Let one process of a command serve all cases."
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
        click.option(
            "--case-limit",
            type=POSITIVE,
            metavar="SECONDS",
            help="A case that takes longer is a hang.  [default: 1, or 10 in a campaign that has "
            "other families than the small ones]",
        ),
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
    for key in ("case_limit", "memory_limit"):  # Their defaults depend on what is run.
        if click.get_current_context().get_parameter_source(key) is ParameterSource.DEFAULT:
            del given[key]
    given["solver_options"] = _pairs(given["solver_options"], "--option")
    statuses = _pairs(given["exit_statuses"], "--exit-status")
    if not all(code.isdecimal() and status for code, status in statuses.items()):
        raise click.UsageError("--exit-status takes CODE=STATUS, such as 2=infeasible")
    given["exit_statuses"] = {int(code): (word or "").lower() for code, word in statuses.items()}
    return given


def _pairs(texts: Iterable[str], flag: str) -> dict[str, str | None]:
    pairs: dict[str, str | None] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if pairs.setdefault(name, given := value if equals else None) != given:
            raise click.UsageError(f"{flag} gives {name} two different values")
    return pairs
