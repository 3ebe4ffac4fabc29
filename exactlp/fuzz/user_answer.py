"""Read the return value of a user's solver function as an `Answer`."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

from certificates.claims import Certificate
from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import abridge

from ..audit.answer import VECTORS, Answer
from ..core.results import Result

_KEYS = ("status", "objective", *VECTORS)
_FIELDS = {field.name for field in dataclasses.fields(Answer)}
_GIVING_UP = re.compile(r"limit|unknown|undefined|not solved|stopped|timeout")


def as_answer(value: Any, problem: Problem | None = None) -> Answer:
    """Read a dict of its fields, a status, a result or a certificate. Lists go by position.

    Raises `InputError` for anything else.
    """
    if isinstance(value, Result):
        value = None if value.status == "limit" else value.certificate
    if isinstance(value, Certificate):
        value = {key: getattr(value, key, None) for key in _KEYS} | {"status": value.claim}
    if value is None or isinstance(value, str):
        value = {"status": value}
    if isinstance(value, Mapping):
        value = _from_fields(dict(value), problem)
    if not isinstance(value, Answer):
        kind = type(value).__name__
        raise InputError(f"a solver must return an Answer, a dict or a status, not a {kind}")
    if problem is not None:
        value.require_names_of(problem)
    return value


def statistics_of(value: Any) -> str:
    """Write a dict's `statistics` as the lines of a log."""
    counts = value.get("statistics", {}) if isinstance(value, Mapping) else {}
    if not (isinstance(counts, Mapping) and all(isinstance(n, Integral) for n in counts.values())):
        raise InputError("statistics must map names to whole numbers")
    return "".join(f"statistic {name} {abs(int(n))}\n" for name, n in counts.items())


def _from_fields(fields: dict[str, Any], problem: Problem | None) -> Answer:
    fields.pop("statistics", None)
    for key in fields:
        if key not in _FIELDS:
            raise InputError(f"an answer has the keys {', '.join(_KEYS)}, not {abridge(repr(key))}")
    if isinstance(status := fields.get("status"), str):
        status = fields["status"] = status.strip().lower().replace("_", " ")
        if _GIVING_UP.search(status):
            return Answer(notes=(abridge(status),))
        if "infeasible" in status or "unbounded" in status:
            fields.pop("objective", None)  # It is often an infinity, and claims nothing.
    for key, kind in VECTORS.items():
        if problem is not None and not isinstance(values := fields.get(key), Mapping | None):
            names = problem.column_index if kind == "column" else problem.row_index
            if not isinstance(values, Iterable) or len(values := list(values)) != len(names):
                raise InputError(f"{key} must hold a number for each {kind}, {len(names)} in all")
            fields[key] = dict(zip(names, values, strict=True))
    return Answer(**{"floats": "binary", **fields})
