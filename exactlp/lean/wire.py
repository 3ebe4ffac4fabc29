"""Goals as the input of the compiled checker, which `library/Main.lean` describes and reads."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from certificates.rationals import Rational

from .data import Call, Maybe, Terms, Value, problem_fields
from .goals import CHECKS, Part


def requests(parts: Iterable[Part]) -> list[bytes]:
    """One request for each goal."""
    encoded = []
    for part in parts:
        problem = tuple(problem_fields(part.problem).values())
        for goal in part.goals:
            words: list[str] = []
            value = () if goal.value is None else goal.value
            number = list(CHECKS).index(goal.check)
            _write((problem, number, *goal.evidence.values(), value), words.append)
            encoded.append("".join(words).encode())
    return encoded


def _write(value: Value, emit: Callable[[str], object]) -> None:
    if type(value) is Terms:
        emit(f"{len(value):x} " + "".join([f"{k:x} {a:x} " for k, a in value]))
    elif type(value) is Call:
        if value.tag is not None:
            emit(f"{value.tag:x} ")
        _write(value.arguments, emit)
    elif type(value) is Maybe:
        _write([] if value.value is None else [value.value], emit)
    elif isinstance(value, list | tuple):
        if isinstance(value, list):
            emit(f"{len(value):x} ")
        for item in value:
            _write(item, emit)
    elif isinstance(value, Rational):
        emit(f"{value.numerator:x} {value.denominator:x} ")
    else:
        emit(f"{value:x} ")
