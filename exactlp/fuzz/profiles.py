"""What the fuzzer knows of each solver: its meaningful options, and how to read its log.

The facts stand in `profiles.toml`. Options are written there as words. `a=1|2` and `up|down` are
each one *axis*, of whose settings a case gets at most one.
"""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from fractions import Fraction
from functools import cache
from importlib.resources import files
from random import Random

from certificates.errors import InputError
from certificates.rationals import parse_number, to_fraction

from ..report.display import decimal

#: An option's name and its value. A flag has none.
Setting = tuple[str, str | None]
Axis = tuple[Setting, ...]

#: How any solver can report a figure.
_STATISTIC = r"^statistic (?P<name>.+) (?P<count>\d{1,18})\s*$"


@dataclass(frozen=True)
class Profile:
    """One solver's entry. A solver that we do not know has the defaults."""

    #: The settings that turn a part of it off, to see which part a fault lives in.
    switches: str = ""
    #: The axes of a sweep: for all models, for LPs, and for MIPs.
    sweep: str = ""
    sweep_linear: str = ""
    sweep_integer: str = ""
    #: Patterns of the options that change the question, so that a right answer would seem wrong.
    refused: str = ""
    #: Patterns of those that loosen the answer, each with the most that it may be, in tolerances.
    tolerances: Mapping[str, int] = field(default_factory=dict)
    #: For a library, the size up to which it takes an entry of the matrix for zero.
    negligible: float = 0.0
    #: Regular expressions for its log. One counts its matches, or takes the largest sum of the
    #: numbers in its group `count`. With a group `name`, it makes a figure for each name.
    counters: Mapping[str, str] = field(default_factory=dict)
    #: For a program: what precedes an option, what joins it to its value if they are one word,
    #: and the line of its log that refuses one.
    dashes: str = "-"
    joint: str = ""
    refusal: str = r"(?!)"

    def axes(self, *, integer: bool) -> list[Axis]:
        """The axes along which the options of an LP, or of a MIP, are swept."""
        return _axes(f"{self.sweep} {self.sweep_integer if integer else self.sweep_linear}")

    def switch_settings(self) -> list[Setting]:
        return [setting for (setting,) in _axes(self.switches)]

    def allowance(self, option: str) -> int | None:
        """For an option that sets an accuracy, the most that it may be, in tolerances."""
        return next(
            (k for pattern, k in self.tolerances.items() if _matches(option, pattern)), None
        )

    def require_fair(self, options: Mapping[str, str | None], tolerance: Fraction) -> None:
        """Refuse an option under which the solver would be blamed for doing as it was told."""
        for name, value in options.items():
            if any(_matches(name, pattern) for pattern in self.refused.split()):
                raise InputError(
                    f"the option {name} changes the problem, so no answer can be judged"
                )
            if (factor := self.allowance(name)) and (needed := _number(value) / factor) > tolerance:
                cause = f"{name}={value} allows answers that would count as wrong"
                raise InputError(f"{cause}; set the tolerance to at least {decimal(needed)}")

    def statistics(self, log: str) -> dict[str, int]:
        """The figures that a log reports, but for those that are zero."""
        figures: dict[str, int] = {}
        for label, pattern in {**self.counters, "": _STATISTIC}.items():
            for match in re.finditer(pattern, log, re.MULTILINE):
                groups = match.groupdict()
                name = f"{label} {groups.get('name', '')}".strip()
                so_far = figures.get(name, 0)
                count = sum(map(int, groups["count"].split())) if "count" in groups else so_far + 1
                figures[name] = max(so_far, count)
        return {name: count for name, count in figures.items() if count}


@cache
def profile_of(solver: str) -> Profile:
    """The profile of a solver, by its name."""
    entries = tomllib.loads(files(__package__).joinpath("profiles.toml").read_text("utf-8"))
    entry = entries.get(solver, {})
    if isinstance(shared := entry.get("counters"), str):
        entry["counters"] = entries[shared]["counters"]
    return Profile(**entry)


def _matches(name: str, pattern: str) -> bool:
    """Several solvers ignore case, but only for lp_solve's single letters does it matter."""
    if len(pattern.strip("*")) == 1:
        return fnmatchcase(name, pattern)
    return fnmatchcase(name.lower(), pattern.lower())


def _number(value: str | None) -> Fraction:
    try:
        return to_fraction(parse_number(value or ""))
    except ValueError:  # The solver will refuse it.
        return Fraction(0)


def _axes(words: str) -> list[Axis]:
    return [tuple(_settings(word)) for word in words.split()]


def _settings(word: str) -> Iterator[Setting]:
    name, equals, values = word.partition("=")
    for choice in (values if equals else name).split("|"):
        yield (name, choice) if equals else (choice, None)


def draw_options(rng: Random, axes: Sequence[Axis]) -> dict[str, str | None]:
    """Draw the options of one case: none now and then, and mostly a few."""
    count = min(len(axes), rng.choice((0, 1, 1, 2, 3, 5)))
    return dict(rng.choice(axis) for axis in rng.sample(axes, count))


def spelled(options: Mapping[str, str | None]) -> list[str]:
    """Each option as `--option` takes it."""
    return [name if value is None else f"{name}={value}" for name, value in options.items()]
