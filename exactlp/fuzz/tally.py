"""Count the outcomes of a campaign, and group its faults. The order of arrival changes nothing."""

from __future__ import annotations

from bisect import insort
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from certificates.problem import Problem

from ..core import plural
from .classify import KINDS, Right, Unanswered, Unreadable
from .findings import Campaign, Finding, Group
from .mutations import Parent

#: The first so many cases of a group are kept, for shrinking to start from.
_MOST_STARTS = 5


class Trial(NamedTuple):
    """What became of one case."""

    number: int
    #: There is none if it could not be made.
    problem: Problem | None
    outcome: Right | Unanswered | Unreadable | Finding
    statistics: Mapping[str, int]
    features: frozenset[str] = frozenset()
    #: The case as a parent, if it is fit to be one.
    parent: Parent | None = None


class Tally:
    """The counts so far, and for each group the finding that stands for it."""

    def __init__(self, solver: str, seed: int, is_known: Callable[[Group], bool]) -> None:
        self._solver, self._seed, self._is_known = solver, seed, is_known
        self.cases = 0
        self.findings: dict[Group, Finding] = {}
        self.starts: dict[Group, list[Finding]] = {}
        self._numbers: dict[Group, list[int]] = {}
        self._right, self._statistics = Counter[bool](), Counter[str]()
        self._unanswered: list[tuple[int, str]] = []
        self._errors: list[tuple[int, str]] = []

    def add(self, trial: Trial) -> bool:
        """Count a trial. Return whether it is the earliest of its kind, unless it is right."""
        self.cases += 1
        self._statistics.update(trial.statistics.keys())
        match outcome := trial.outcome:
            case Right():
                self._right[outcome.exact] += 1
            case Unanswered():
                insort(self._unanswered, (trial.number, outcome.reason))
                return self._unanswered[0][0] == trial.number
            case Unreadable():
                insort(self._errors, (trial.number, outcome.reason))
                return self._errors[0][0] == trial.number
            case Finding(group=group):
                insort(self._numbers.setdefault(group, []), trial.number)
                starts = self.starts.setdefault(group, [])
                insort(starts, outcome, key=lambda start: start.origin or 0)
                del starts[_MOST_STARTS:]
                if starts[0] is outcome:
                    self.findings[group] = outcome
                    return True
        return False

    def campaign(self, stopped: str | None) -> Campaign:
        """The report, with the groups by their kind and then by their first case."""
        groups = sorted(self.findings, key=lambda g: (KINDS.index(g[0].kind), self._numbers[g]))
        found = [replace(self.findings[g], cases=tuple(self._numbers[g])) for g in groups]
        real = [finding for finding in found if not finding.within_tolerance]
        return Campaign(
            solver=self._solver,
            seed=self._seed,
            cases=self.cases,
            exact=self._right[True],
            rounded=self._right[False],
            findings=tuple(finding for finding in real if not self._is_known(finding.group)),
            known=tuple(finding for finding in real if self._is_known(finding.group)),
            within_tolerance=tuple(finding for finding in found if finding.within_tolerance),
            unanswered=tuple(number for number, _ in self._unanswered),
            first_reason=self._unanswered[0][1] if self._unanswered else None,
            errors=tuple(number for number, _ in self._errors),
            first_error=self._errors[0][1] if self._errors else None,
            statistics=dict(sorted(self._statistics.items())),
            stopped=stopped,
        )

    def __str__(self) -> str:
        new = sum(not (g[0].within_tolerance or self._is_known(g)) for g in self.findings)
        return f"{plural.count(self.cases, 'case')}, {plural.count(new, 'finding')}"
