"""Options and output that `explain`, `grade` and `exercise` share."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Callable
from typing import Any, TypeVar, get_args

import click

from ...report.document import Document, render
from ...teach import notation
from ...teach.rules import RULES
from ..options import fragment as fragment_option
from ..output import say

_Command = TypeVar("_Command", bound=Callable[..., object])


def choice(name: str, choices: tuple[str, ...], help: str) -> Callable[[_Command], _Command]:
    """An option whose default is its first choice."""
    kind = click.Choice(choices, case_sensitive=False)
    return click.option(name, type=kind, default=choices[0], show_default=True, help=help)


def course_options(command: _Command) -> _Command:
    """The rule and the notation."""
    options: list[Callable[[_Command], _Command]] = [
        choice("--rule", RULES, "The pivot rule."),
        click.option(
            "--layout",
            type=click.Choice(get_args(notation.Layout), case_sensitive=False),
            help="By default, dictionaries for the auxiliary method and else tableaus.",
        ),
        choice("--objective-row", get_args(notation.Place), "Where the objective stands."),
        choice("--signs", get_args(notation.Signs), "What a tableau's objective row holds."),
        fragment_option,
    ]
    for option in reversed(options):
        command = option(command)
    return command


def take_notation(how: dict[str, Any], method: str) -> notation.Notation:
    """Take the options that make up a notation out of a command's options."""
    layout = how.pop("layout") or notation.default_layout(method)
    return notation.Notation(layout, objective_row=how.pop("objective_row"), signs=how.pop("signs"))


def say_document(document: Document, to: str = "text", *, fragment: bool = False) -> None:
    """Print a document, in a terminal's width up to 100. A file or a pipe always gets 100."""
    width = max(40, min(100, shutil.get_terminal_size().columns)) if sys.stdout.isatty() else 100
    say(render(document, to, fragment=fragment, width=width).rstrip("\n"))
