"""Checking certificates that are in files: all that the two `check` commands have in common.

A file that cannot be opened, or is neither JSON nor VIPR, is unreadable input and raises
`InputError`. JSON that is no well-formed certificate gets the verdict "invalid".

A file whose name ends in `.vipr` is streamed. Any other is read whole, and is VIPR if it starts so.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from .certificate_file import from_json
from .checker import ModelLike, as_problem, check
from .claims import Certificate
from .errors import InputError
from .json_text import RepeatedKeyError, parse_json
from .problem import Problem
from .text import Path, clean, ending, file_name, iter_lines, read_text, split_lines
from .verdict import Rejection, Verdict

_VIPR_START = re.compile(r"\s*+(?:%|VER\s)")


def _open(path: Path) -> str | Iterator[str]:
    """The text of a JSON file, or the lines of a VIPR file."""
    if ending(path) == "vipr":
        return iter_lines(path)
    text = read_text(path, verbatim=True)
    if ending(path) == "lean" and not text.lstrip().startswith("{"):
        raise InputError("this is a theorem for Lean: check it with `lean FILE`", file_name(path))
    return split_lines(clean(text)) if _VIPR_START.match(text) else text


def load(path: Path) -> Certificate:
    """Read a JSON certificate, without checking its claim.

    Args:
        path: The file. If it is malformed, `InputError` is raised.

    Returns:
        The certificate.

    Examples:
        >>> print(load("examples/production.certificate.json").objective)
        28
    """
    if not isinstance(content := _open(path), str):
        raise InputError("a VIPR file is checked as it is read: use check_file", file_name(path))
    try:
        return from_json(parse_json(content, file_name(path)))
    except Rejection as rejection:
        raise InputError(str(Verdict.invalid(rejection)), file_name(path)) from None


def check_file(problem: ModelLike, path: Path) -> Verdict:
    """Decide whether the certificate in a file is valid for a problem.

    Args:
        problem: A `Problem`, a `Model`, or the path of an MPS, LP or JSON file.
        path: A JSON or VIPR file.

    Returns:
        A verdict, as `check` gives it.

    Examples:
        >>> check_file("examples/production.lp", "examples/production.certificate.json").valid
        True
    """
    return examine(as_problem(problem), path).verdict


def examine(problem: Problem, path: Path, *, keep: bool = False) -> Report:
    """`check_file`, with what was read. The lines of a VIPR file are held only with `keep`."""
    if not isinstance(content := _open(path), str):
        from .integer.vipr import check_vipr_lines

        kept = list(content) if keep else None
        verdict = check_vipr_lines(kept or content, problem, file=file_name(path))
        return Report(problem, verdict, kept)
    try:
        certificate = from_json(parse_json(content, file_name(path)))
        return Report(problem, check(problem, certificate), certificate)
    except RepeatedKeyError as error:
        return Report(problem, Verdict.invalid(Rejection(error.cause, f"line {error.line}")))
    except InputError as error:
        raise InputError(error.cause, file_name(path), error.line, error.excerpt) from None
    except Rejection as rejection:
        return Report(problem, Verdict.invalid(rejection))


@dataclass(frozen=True)
class Report:
    """A verdict, and the problem that it is about."""

    problem: Problem
    verdict: Verdict
    #: The certificate that was judged, or the lines of a VIPR file if they were kept.
    proof: Certificate | list[str] | None = field(default=None, repr=False, compare=False)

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


def check_files(
    model: Path, certificate: Path | None, *, read: Callable[[Path], Problem], keep: bool = False
) -> Report:
    """Check the files named on a command line, with that command's reader of models.

    With no certificate, the first file must be VIPR, which states its own problem.
    """
    if certificate is None:
        return _check_alone(model, keep)
    if ending(model) == "vipr":
        raise InputError("a VIPR file goes after its model, or alone", file_name(model))
    if os.fspath(model) == os.fspath(certificate) == "-":
        raise InputError("only one of the model and the certificate can be standard input")
    return examine(read(model), certificate, keep=keep)


def _check_alone(path: Path, keep: bool) -> Report:
    from .integer.vipr import check_vipr_alone

    if isinstance(content := _open(path), str):
        cause = "only a VIPR file can be checked alone; give a MODEL and then its CERTIFICATE"
        raise InputError(cause, file_name(path))
    kept = list(content) if keep else None
    return Report(*check_vipr_alone(kept or content, file=file_name(path)), kept)
