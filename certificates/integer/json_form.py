"""Certificates with derivations as JSON, as in docs/reference/integer-certificates.md."""

from __future__ import annotations

from collections.abc import Mapping

from ..claims import Certificate
from ..json_fields import Fields, read_number, write_vectors
from ..rationals import Integer, format_number
from ..vector import Vector
from ..verdict import Rejection
from .claims import (
    Derivation,
    DerivedCertificate,
    IntegerBoundCertificate,
    IntegerInfeasibleCertificate,
    IntegerOptimalCertificate,
    RowSide,
    Step,
)
from .constraints import AT_LEAST, AT_MOST, Number, plain
from .kernel import Assume, Combine, CutOff, Reason, Split
from .numerals import parse, show

_SENSES = {">=": AT_LEAST, "<=": AT_MOST}
_SIGNS = {sense: sign for sign, sense in _SENSES.items()}


def read(source: Fields) -> Certificate:
    """Read a claim and its evidence, and refuse any key that is left over."""
    claim, relaxed = source.text("claim"), source.flag("relaxed")
    derivations = [read_derivation(*item) for item in enumerate(source.items("derivations"))]
    certificate: Certificate
    match claim:
        case "optimal":
            certificate = IntegerOptimalCertificate(
                objective=source.number("objective"),
                primal=source.vector("primal"),
                derivations=derivations,
                relaxed=relaxed,
            )
        case "bound":
            certificate = IntegerBoundCertificate(
                objective=source.number("objective"),
                primal=source.vector("primal") if "primal" in source else None,
                derivations=derivations,
                relaxed=relaxed,
            )
        case "infeasible":
            certificate = IntegerInfeasibleCertificate(derivations=derivations, relaxed=relaxed)
        case _:
            raise Rejection(f"derivations prove no claim {claim[:40]!r}", "key claim")
    source.ignore("note")
    source.finish()
    return certificate


def read_derivation(number: int, document: object) -> Derivation:
    """Read one item of `derivations`."""
    try:
        source = Fields(document, "a derivation")
        rule, sense = source.text("rule"), _SENSES.get(source.text("sense"))
        if sense is None:
            raise Rejection('must be ">=" or "<="', "key sense")
        derivation: Derivation
        if rule == "row":
            derivation = RowSide(source.text("name"), sense)
        else:
            reason, side = _read_reason(rule, source), _number(source.take("side"), "key side")
            derivation = Step(_read_terms(source.take("terms")), sense, side, reason)
        source.finish()
    except Rejection as fault:
        where = ", ".join(filter(None, [f"derivation {number}", fault.where]))
        raise Rejection(fault.condition, where) from None
    return derivation


def _read_terms(terms: object) -> dict[str, Number] | None:
    if terms == "objective":
        return None
    if not isinstance(terms, Mapping):
        raise Rejection('must be a JSON object or "objective"', "key terms")
    return {name: _number(value, "key terms") for name, value in terms.items()}


def _read_reason(rule: str, source: Fields) -> Reason:
    if rule == "assume":
        return Assume()
    if rule == "cutoff":
        return CutOff()
    if rule == "split":
        lines, cases = _lines(source, "lines"), _lines(source, "cases")
        if len(lines) != 2 or len(cases) != 2:
            raise Rejection("a split has two lines and two cases")
        return Split(lines[0], cases[0], lines[1], cases[1])
    if rule not in ("combine", "round"):
        raise Rejection(f"unknown rule {rule[:40]!r}", "key rule")
    denominator = plain(source.number("denominator")) if "denominator" in source else 1
    if not isinstance(denominator, int) or denominator <= 0:
        raise Rejection("must be a positive integer", "key denominator")
    return Combine(
        _lines(source, "lines"),
        [_number(value, "key multipliers") for value in source.items("multipliers")],
        denominator,
        _lines(source, "bounds") if "bounds" in source else (),
        rounded=rule == "round",
    )


def _lines(source: Fields, key: str) -> list[int]:
    numbers: list[int] = source.items(key)  # type: ignore[assignment]
    if not set(map(type, numbers)) <= {int, Integer} or max(map(abs, numbers), default=0) >> 63:
        raise Rejection("must be a list of the numbers of derivations", f"key {key}")
    return list(map(int, numbers))


def _number(value: object, where: str) -> Number:
    try:
        return parse(value) if isinstance(value, str) else plain(read_number(value, where))
    except ValueError as error:
        raise Rejection(str(error), where) from None


def write(certificate: Certificate) -> dict[str, object]:
    """A claim and its evidence, as `read` reads them."""
    if not isinstance(certificate, DerivedCertificate):
        raise TypeError(f"a {type(certificate).__name__} has no derivations")
    document: dict[str, object] = {"claim": certificate.claim}
    if certificate.relaxed:
        document["relaxed"] = True
    if isinstance(certificate, IntegerOptimalCertificate | IntegerBoundCertificate):
        document["objective"] = format_number(certificate.objective)
        if certificate.primal is not None:
            document |= write_vectors({"primal": Vector.of(certificate.primal)})
    return document | {"derivations": list(map(write_derivation, certificate.derivations))}


def write_derivation(step: Derivation) -> dict[str, object]:
    """One item of `derivations`."""
    if isinstance(step, RowSide):
        return {"rule": "row", "name": step.name, "sense": _SIGNS[step.sense]}
    terms, sense, side, reason = step
    document: dict[str, object] = {
        "rule": "cutoff" if isinstance(reason, CutOff) else "assume",
        "terms": "objective" if terms is None else {name: show(a) for name, a in terms.items()},
        "sense": _SIGNS[sense],
        "side": show(side),
    }
    if isinstance(reason, Split):
        document["rule"] = "split"
        document["lines"] = [reason.first, reason.second]
        document["cases"] = [reason.first_case, reason.second_case]
    elif isinstance(reason, Combine):
        document["rule"] = "round" if reason.rounded else "combine"
        document["lines"] = list(reason.lines)
        document["multipliers"] = list(map(show, reason.multipliers))
        if reason.denominator != 1:
            document["denominator"] = show(reason.denominator)
        if reason.bounds:
            document["bounds"] = list(reason.bounds)
    return document
