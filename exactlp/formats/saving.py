"""`save`: write a certificate file, as JSON or VIPR."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from certificates.certificate_file import dumps
from certificates.checker import check
from certificates.claims import Certificate
from certificates.errors import InputError, InputWarning, warn
from certificates.text import MAX_SIZE, ending, file_name

from ..core.files import Path, about_file, write_file
from ..core.problems import ModelLike, as_problem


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
        path: The file. A name that ends in `.vipr` asks for VIPR, and any other for JSON.
        problem: A `Problem`, a `Model` or a path. VIPR states its problem, and so needs it.
        inputs: Files that must not be overwritten.

    Examples:
        >>> exactlp.save(exactlp.solve("examples/production.lp").certificate, "proof.json")
        >>> print(exactlp.check("examples/production.lp", "proof.json"))
        valid: the optimum is 28
    """
    if ending(path) != "vipr":
        write_file(path, _json(certificate, path), inputs=inputs)
        return
    from .writers.vipr import vipr_lines

    stated = None if problem is None else as_problem(problem)
    with about_file(path):
        if stated is None:
            raise InputError("a VIPR file states its problem: pass problem=result.problem")
        if not (verdict := check(stated, certificate)):
            raise InputError(f"for this problem the certificate is {verdict}")
        write_file(path, vipr_lines(stated, certificate), inputs=inputs)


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
