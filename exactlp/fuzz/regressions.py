"""Run saved findings again, as regression tests."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, NamedTuple, Unpack

from certificates.errors import InputError, printable
from certificates.problem import Problem

from ..core.files import Path, about_file
from ..core.limits import Limit, LimitReached, Stop
from ..core.plural import count
from ..core.reporting import MOST_LINES, Report
from ..formats.reading import read
from ..workers.pool import Pool
from .case import Case
from .classify import Fault, Right, Symptom
from .options import Options, Setup, Solver
from .runner import SolverRunner
from .saved import Saved, read_findings

State = Literal["passes", "fails", "known", "not judged"]


class Regression(NamedTuple):
    """What became of one saved finding."""

    folder: str
    state: State
    message: str = ""


@dataclass(frozen=True)
class Replay(Report):
    """The outcome of each saved finding, in the order of their folders."""

    solver: str
    regressions: tuple[Regression, ...]
    #: Why some were not run, if so.
    stopped: str | None = None

    def having(self, state: State) -> list[Regression]:
        """Those that `passes`, `fails`, is `known` or is `not judged`."""
        return [regression for regression in self.regressions if regression.state == state]

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        words: Mapping[State, str] = {
            "passes": "passed",
            "fails": "failed",
            "known": "known",
            "not judged": "not judged",
        }
        totals = [f"{len(self.having(s)):,} {word}" for s, word in words.items() if self.having(s)]
        early = f" (stopped: {self.stopped})" if self.stopped else ""
        lines = [f"{self.solver}: {count(len(self.regressions), 'saved finding')}{early}"]
        lines += [", ".join(totals), ""]
        lines += [f"{r.folder}: {r.state}{r.message and ': '}{r.message}" for r in self.regressions]
        return [printable(line) for line in lines]

    def report(self) -> dict[str, object]:
        regressions = [regression._asdict() for regression in self.regressions]
        return {"solver": self.solver, "regressions": regressions, "stopped": self.stopped}


def replay(
    folder: Path,
    solver: Solver | None = None,
    *,
    known: Path | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    **options: Unpack[Options],
) -> Replay:
    """Give each saved finding to a solver again, with the options that it needs, and judge anew.

    Args:
        folder: One finding's folder, or a folder that holds some at any depth.
        solver: As for `fuzz`. It need not be the one that failed.
        known: A folder of findings that are expected to fail as they did.
        time_limit: Seconds, after which the rest is not judged.
        stop: Called often; once it returns true, the rest is not judged.
        jobs: How many local cores to use; 0 means all.
        scheduler: The address of a Dask scheduler, whose workers do the work.
        options: As for `fuzz`. The tolerance and the limits are by default the saved ones.

    Returns:
        The state of each finding: `passes`, `fails`, `known` or `not judged`.

    Examples:
        >>> _ = fuzz(rule="dantzig", count=20, shrink=False, out="findings")
        >>> [regression.state for regression in replay("findings", rule="bland").regressions]
        ['passes']
    """
    setup, findings = Setup.of(solver, **options), read_findings(folder)
    if not findings:
        raise InputError("there is no finding's folder here", os.fspath(folder))
    given: Any = {key: value for key, value in options.items() if value is not None}
    batches: dict[str, tuple[Setup, list[tuple[Saved, Problem]]]] = {}
    for saved in findings:
        with about_file(os.path.dirname(saved.model)):
            own = Setup.of(solver, **{**saved.settings, **given})
            own.target.profile.require_fair(saved.options, own.tolerance)
        batches.setdefault(repr(own.settings()), (own, []))[1].append((saved, read(saved.model)))
    expected = [] if known is None else [(s.group[0], read(s.model)) for s in read_findings(known)]
    version, done, limit = setup.target.name, {}, Limit(time_limit, stop)
    for own, tests in batches.values():
        pool = Pool(partial(SolverRunner, own), jobs=jobs, scheduler=scheduler, heavy=True)
        with suppress(LimitReached), pool:
            ((_, version),) = pool.map(_version, [None], limit)
            for (saved, problem), (regression, symptom) in pool.map(_run, tests, limit):
                is_known = (symptom, problem) in expected
                done[saved.name] = regression._replace(state="known") if is_known else regression
    stopped = limit.reason if len(done) < len(findings) else None
    names = [saved.name for saved in findings]
    regressions = (done.get(name, Regression(name, "not judged", stopped or "")) for name in names)
    return Replay(version, tuple(regressions), stopped)


def _version(runner: SolverRunner, _: None) -> str:
    return runner.version()


def _run(runner: SolverRunner, test: tuple[Saved, Problem]) -> tuple[Regression, Symptom | None]:
    (saved, problem), setup = test, runner.setup
    outcome = runner.examine(
        setup.prepared(Case(problem)), {**saved.options, **setup.solver_options}
    )
    if isinstance(outcome, Right):
        return Regression(saved.name, "passes"), None
    if not isinstance(outcome, Fault):
        return Regression(saved.name, "not judged", outcome.reason), None
    if outcome.symptom.within_tolerance:
        return Regression(saved.name, "passes", "within the tolerance"), None
    change = "" if outcome.symptom == saved.group[0] else f"now as {outcome.symptom}: "
    return Regression(saved.name, "fails", change + outcome.message), outcome.symptom
