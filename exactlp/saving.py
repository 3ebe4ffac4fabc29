"""Storing a certificate."""

from __future__ import annotations

from collections.abc import Iterable

from certificates.certificate_file import dumps
from certificates.claims import Certificate

from .files import Path, write_file


def save(certificate: Certificate, path: Path, *, inputs: Iterable[Path] = ()) -> None:
    """Write a certificate file, whole or not at all, and never over one of `inputs`."""
    write_file(path, dumps(certificate), inputs=inputs)
