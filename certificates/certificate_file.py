"""Certificates as JSON: version 1 of the format in docs/certificates.md.

Reading is strict. Anything that the format does not define raises `Rejection`, since a key that we
skipped might have changed what its writer meant.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from . import claims
from .json_fields import Fields
from .rationals import format_number
from .vector import Vector
from .verdict import Rejection

FORMAT = "exactlp-certificate"
VERSION = 1


def from_json(document: object) -> claims.Certificate:
    """Build a certificate from the parsed JSON of a certificate file."""
    source = Fields(document, "the certificate")
    if source.text("format") != FORMAT:
        raise Rejection(f'the format must be "{FORMAT}"', "key format")
    if source.whole("version") != VERSION:
        raise Rejection(f"unknown version; this checker reads version {VERSION}", "key version")
    return read_claim(source)


def read_claim(source: Fields) -> claims.Certificate:
    """Read a claim and its evidence, and refuse any key that is left over."""
    claim, relaxed = source.text("claim"), source.flag("relaxed")
    certificate: claims.Certificate
    match claim:
        case "optimal":
            certificate = claims.OptimalCertificate(
                objective=source.number("objective"),
                primal=source.vector("primal"),
                dual=source.vector("dual"),
                strict=source.flag("strict"),
                relaxed=relaxed,
            )
        case "infeasible" if "crossed" in source:
            certificate = _read_crossed(Fields(source.take("crossed"), "crossed"), relaxed)
        case "infeasible":
            certificate = claims.FarkasCertificate(farkas=source.vector("farkas"), relaxed=relaxed)
        case "unbounded":
            certificate = claims.UnboundedCertificate(
                primal=source.vector("primal"), ray=source.vector("ray"), relaxed=relaxed
            )
        case "feasible":
            certificate = claims.FeasibleCertificate(
                primal=source.vector("primal"), relaxed=relaxed
            )
        case "bound":
            certificate = claims.BoundCertificate(
                objective=source.number("objective"), dual=source.vector("dual"), relaxed=relaxed
            )
        case _:
            raise Rejection(f"unknown claim {claim[:40]!r}", "key claim")
    source.ignore("note")
    source.finish()
    return certificate


def _read_crossed(source: Fields, relaxed: bool) -> claims.CrossedCertificate:
    kind: Any = "row" if "row" in source else "column"
    certificate = claims.CrossedCertificate(kind=kind, name=source.text(kind), relaxed=relaxed)
    source.finish()
    return certificate


def to_json(certificate: claims.Certificate) -> dict[str, object]:
    """The JSON object of a certificate file."""
    return {"format": FORMAT, "version": VERSION, **write_claim(certificate)}


def write_claim(certificate: claims.Certificate) -> dict[str, object]:
    """A claim and its evidence, as `read_claim` reads them."""
    document: dict[str, object] = {"claim": certificate.claim}
    values = {field.name: getattr(certificate, field.name) for field in fields(certificate)}
    document |= {flag: True for flag in ("relaxed", "strict") if values.get(flag)}
    if "objective" in values:
        document["objective"] = format_number(values["objective"])
    if isinstance(certificate, claims.CrossedCertificate):
        document["crossed"] = {certificate.kind: certificate.name}
    vectors = {key: values[key] for key in claims.VECTOR_FIELDS if key in values}
    return document | write_vectors(vectors)


def write_vectors(vectors: Mapping[str, Vector]) -> dict[str, object]:
    """The keys that hold some vectors, as `Fields.vector` reads them. Zeros are left out."""
    denominators = {
        key: format_number(vector.denominator)
        for key, vector in vectors.items()
        if vector.denominator != 1
    }
    document: dict[str, object] = {"denominators": denominators} if denominators else {}
    for key, vector in vectors.items():
        document[key] = {name: format_number(v) for name, v in vector.entries.items() if v}
    return document


def dumps(certificate: claims.Certificate) -> str:
    """The text of a certificate file: one top-level key a line."""
    lines = (f"{json.dumps(key)}: {json.dumps(v)}" for key, v in to_json(certificate).items())
    return "{" + ",\n ".join(lines) + "}\n"
