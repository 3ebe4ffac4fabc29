"""Checking certificates that are in files: all that the two `check` commands have in common.

A file that cannot be opened, or is not JSON at all, is unreadable input and raises `InputError`.
JSON that is no well-formed certificate gets the verdict "invalid".
"""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass

from .certificate_file import from_json
from .checker import check
from .claims import Certificate
from .errors import InputError
from .json_text import RepeatedKeyError, read_json
from .problem import Problem
from .text import Path, file_name
from .verdict import Rejection, Verdict


def load(path: Path) -> Certificate:
    """Read a certificate file, without checking its claim. A malformed one raises `InputError`."""
    try:
        return from_json(read_json(path))
    except Rejection as rejection:
        raise InputError(str(Verdict.invalid(rejection)), file_name(path)) from None


def check_file(problem: Problem, path: Path) -> Verdict:
    """Decide whether the certificate in a file is valid for a problem."""
    try:
        return check(problem, from_json(read_json(path)))
    except RepeatedKeyError as error:
        return Verdict.invalid(Rejection(error.cause, f"line {error.line}"))
    except Rejection as rejection:
        return Verdict.invalid(rejection)


@dataclass(frozen=True)
class Report:
    """A verdict, and the problem that it is about."""

    problem: Problem
    verdict: Verdict

    def to_text(self, *, show: bool) -> str:
        """The verdict's line; with `show`, after the problem as it was read."""
        if not show:
            return str(self.verdict)
        from .listing import list_problem

        return "\n".join([*list_problem(self.problem), str(self.verdict)])

    def to_json(self, *, show: bool) -> dict[str, object]:
        """The verdict's keys; with `show`, also `problem`."""
        if not show:
            return self.verdict.to_json()
        from .readers.json_problem import to_json

        return self.verdict.to_json() | {"problem": to_json(self.problem)}


def check_files(model: Path, certificate: Path, *, read: Callable[[Path], Problem]) -> Report:
    """Check the files named on a command line, with that command's reader of models."""
    if os.fspath(model) == os.fspath(certificate) == "-":
        raise InputError("only one of the model and the certificate can be standard input")
    problem = read(model)
    return Report(problem, check_file(problem, certificate))
