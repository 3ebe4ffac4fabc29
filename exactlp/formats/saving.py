"""`save`: write a certificate file, as JSON, VIPR or a Lean theorem."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from certificates.certificate_file import dumps
from certificates.checker import check
from certificates.claims import Certificate
from certificates.errors import InputError, InputWarning, warn
from certificates.problem import Problem
from certificates.text import MAX_SIZE, ending, file_name

from ..core.files import Path, about_file, write_file
from ..core.problems import ModelLike, as_problem

_WITH_PROBLEM = {"vipr": "VIPR", "lean": "Lean"}


def save(
    certificate: Certificate,
    path: Path,
    *,
    problem: ModelLike | None = None,
    inputs: Iterable[Path] = (),
) -> None:
    """Write a certificate file, whole or not at all.

    Args:
        certificate: Such as a result's `certificate`.
        path: The file. A name that ends in `.vipr` asks for VIPR, and one in `.lean` for a theorem.
            Any other gives JSON, with a warning unless the ending is `.json` or there is none.
        problem: A `Problem`, a `Model` or a path. VIPR and Lean state the problem, and so need it.
        inputs: Files that must not be overwritten.

    Examples:
        >>> exactlp.save(exactlp.solve("examples/production.lp").certificate, "proof.json")
        >>> print(exactlp.check("examples/production.lp", "proof.json"))
        valid: the optimum is 28
    """
    if (kind := ending(path)) not in _WITH_PROBLEM:
        write_file(path, _json(certificate, path), inputs=inputs)
        if kind not in ("json", ""):
            cause = f"this file is JSON: the ending .{kind} is none of .json, .vipr and .lean"
            warn(InputWarning(cause, file_name(path)))
        return
    stated = None if problem is None else as_problem(problem)
    with about_file(path):
        if stated is None:
            cause = f"a {_WITH_PROBLEM[kind]} file states its problem: pass problem=result.problem"
            raise InputError(cause)
        if not (verdict := check(stated, certificate)):
            raise InputError(f"for this problem the certificate is {verdict}")
        if kind == "vipr":
            from .writers.vipr import vipr_lines

            write_file(path, vipr_lines(stated, certificate), inputs=inputs)
        else:
            write_file(path, _lean(stated, certificate, path), inputs=inputs)


def _lean(problem: Problem, certificate: Certificate, path: Path) -> str:
    from ..lean.theorem_file import KERNEL_REACH, lean_text

    text = lean_text(problem, certificate)
    if text.count(",") > KERNEL_REACH:
        cause = "Lean's kernel may need many minutes and over 10 GB for a theorem of this size"
        advice = "`exactlp check --lean` checks a .json or .vipr certificate far sooner"
        warn(InputWarning(f"{cause}; {advice}", file_name(path)))
    return text


def _json(certificate: Any, path: Path) -> Iterator[str]:
    """The text of `dumps`. Derivations that wait in a file are copied from it in pieces."""
    if not hasattr(getattr(certificate, "derivations", None), "text"):
        yield dumps(certificate)
        return
    if certificate.derivations.size > MAX_SIZE:
        cause = "it is too large for `exactlp check` to read; a .vipr file may be of any size"
        warn(InputWarning(cause, file_name(path)))
    head, _, tail = dumps(replace(certificate, derivations=[])).rpartition("[]")
    yield head + "["
    yield from certificate.derivations.text()
    yield "]" + tail
