"""Shrink a failing model: take any reduction that leaves a simpler problem with the same symptom.

Each step lowers `complexity`, so this ends. What is tried depends on the solver's replies alone,
and the budget counts trials, not seconds, so the result is the same on every machine.
"""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Unpack

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import ONE

from ..core.files import Path, require_folder
from ..core.limits import INTERRUPTED, NO_LIMIT, Limit, LimitReached, Stop
from ..core.problems import ModelLike, as_problem, crossed
from ..workers.child import call_in_child
from .case import Case
from .changes import rename
from .classify import Fault, Outcome, Right, Unanswered, Unreadable
from .findings import Finding, new_finding
from .folders import write_finding
from .options import Options, Setup, Solver
from .profiles import spelled
from .reductions import Reduction, complexity, largest_number, reductions
from .runner import SolverRunner

MOST_TRIALS = 5_000
#: A trial that runs out of time counts as so many.
_TRIALS_PER_HANG = 25
#: While a hang is shrunk, a case gets this much less time. The result gets it all.
_HASTE = 8
_GROWTH = 1000


def shrink(
    model: ModelLike,
    solver: Solver | None = None,
    *,
    out: Path | None = None,
    trials: int = MOST_TRIALS,
    time_limit: float | None = None,
    stop: Stop | None = None,
    **options: Unpack[Options],
) -> Finding | None:
    """Find a small model on which a solver fails as it does on this one. Names are kept.

    Args:
        model: A `Problem`, a `Model` or a path.
        solver: As for `fuzz`.
        out: A folder in which the finding gets a folder.
        trials: The most models to give to the solver. One that runs out of time counts as 25.
        time_limit: Seconds, after which no further trial starts.
        stop: Called often; once it returns true, no further trial starts.
        options: As for `fuzz`.

    Returns:
        The finding with the smallest model so far, or `None` if the solver is right.

    Examples:
        >>> shrink("examples/production.lp", lambda problem: "infeasible").shape
        (0, 1)
    """
    setup, limit = Setup.of(solver, **options), Limit(time_limit, stop)
    return _shrink(as_problem(model), setup, out, _files(model), Budget(trials, limit))


def examine(
    model: ModelLike,
    solver: Solver | None = None,
    *,
    out: Path | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    **options: Unpack[Options],
) -> Finding | None:
    """Give one model to a solver and classify its answer, without shrinking.

    Args:
        model: A `Problem`, a `Model` or a path.
        solver: As for `fuzz`.
        out: A folder in which the finding gets a folder.
        time_limit: Seconds, after which `LimitReached` is raised.
        stop: Called often; once it returns true, `LimitReached` is raised.
        options: As for `fuzz`.

    Returns:
        The finding, or `None` if the solver is right.

    Examples:
        >>> examine("examples/production.lp", lambda problem: "unbounded").fault.message
        'it says unbounded, but the model has an optimum'
    """
    setup, limit = Setup.of(solver, **options), Limit(time_limit, stop)
    work = partial(_shrink, as_problem(model), setup, out, _files(model), None)
    # The exact solves that judge an answer heed no limit, but a process can be ended at any time.
    return work() if time_limit is None and stop is None else call_in_child(work, limit)


def _files(model: ModelLike) -> list[Path]:
    return [model] if isinstance(model, str | os.PathLike) else []


def _shrink(
    problem: Problem, setup: Setup, out: Path | None, inputs: list[Path], budget: Budget | None
) -> Finding | None:
    if out is not None:
        require_folder(out)
    case, name = setup.prepared(Case(problem)), setup.target.name
    with closing(SolverRunner(setup)) as runner:
        version, outcome = runner.version(), runner.examine(case, setup.solver_options)
        if isinstance(outcome, Unanswered | Unreadable):
            raise InputError(f"there is no answer of {name} to judge: {outcome.reason}")
        if not isinstance(outcome, Fault):
            return None
        finding = new_finding(version, outcome, case, options=setup.solver_options)
        if budget is not None:
            finding = minimise(runner, finding, budget)
            if budget.limit.reason != INTERRUPTED:
                finding = diagnosed(runner, finding)
    return finding if out is None else write_finding(out, finding, setup, inputs=inputs)


@dataclass
class Budget:
    """What is left for the shrinking of one finding."""

    trials: int = MOST_TRIALS
    limit: Limit = NO_LIMIT

    @property
    def reason(self) -> str | None:
        """Why no further trial may start, if none may."""
        return self.limit.reason or ("trial limit" if self.trials <= 0 else None)


def reproduce(runner: SolverRunner, finding: Finding, case: Case) -> Finding | None:
    """Move a finding to this case, if a solver that has seen no other shows the symptom on it."""
    runner.refresh()
    return _with_case(finding, case, runner.examine(case, finding.options))


def _with_case(finding: Finding, case: Case, outcome: Outcome) -> Finding | None:
    if isinstance(outcome, Fault) and outcome.symptom == finding.fault.symptom:
        return replace(finding, case=case, fault=outcome)
    return None


def with_needed_options(runner: SolverRunner, finding: Finding, keep: Collection[str]) -> Finding:
    """Drop the other options without which the symptom stays: all at once, or else one by one."""

    def without(names: Collection[str]) -> Finding | None:
        options = {name: value for name, value in finding.options.items() if name not in names}
        outcome = runner.examine(finding.case, options)
        return _with_case(replace(finding, options=options), finding.case, outcome)

    spare = [name for name in finding.options if name not in keep]
    if len(spare) > 1 and (bare := without(spare)):
        return bare
    for name in spare:
        finding = without([name]) or finding
    return finding


def diagnosed(runner: SolverRunner, finding: Finding) -> Finding:
    """Find the options that a small model needs, and the switches that make its answer right."""
    profile, remedies = runner.setup.target.profile, {}
    # Without an option that asks for accuracy, the same answer might be no fault.
    keep = [name for name in runner.setup.solver_options if profile.allowance(name)]
    finding = with_needed_options(runner, finding, keep)
    haste = _HASTE if finding.kind == "hang" else 1
    for name, value in profile.switch_settings():
        outcome = runner.examine(finding.case, {**finding.options, name: value}, haste=haste)
        if isinstance(outcome, Right):
            remedies[name] = value
    return replace(finding, gone_with=tuple(spelled(remedies)))


def minimise(
    runner: SolverRunner, start: Finding, budget: Budget, *, renaming: bool = False
) -> Finding:
    """Return the simplest finding that is reached. If the budget runs out first, it says so."""
    for haste in (_HASTE, 1) if start.kind == "hang" else (1,):
        best = _Search(runner, start, haste, budget).run()
        if best.case is start.case:
            return best
        for case in [rename(best.case)] * renaming + [best.case]:
            if final := reproduce(runner, best, case):
                return final
    return replace(start, cut_short=budget.reason)


class _Search:
    """A greedy descent through the reductions, until a whole round of them fails."""

    def __init__(self, runner: SolverRunner, start: Finding, haste: float, budget: Budget) -> None:
        self._best, self._complexity = start, complexity(start.problem)
        self._runner, self._haste, self._budget = runner, haste, budget
        #: Eliminations multiply rows, and unchecked would end in a merely numerical fault.
        self._ceiling = _GROWTH * max(_GROWTH * ONE, largest_number(start.problem))
        self._tried: set[int] = set()

    def run(self) -> Finding:
        before = None
        try:
            while self._best is not before:
                before = self._best
                for reduction in reductions(before.problem, self._point):
                    self._exhaust(reduction)
        except LimitReached as reached:
            return replace(self._best, cut_short=str(reached))
        return self._best

    def _point(self) -> Mapping[str, object]:
        """A feasible point, if judging an answer has found one."""
        if self._best.fault.answer is None:
            return {}
        return getattr(self._best.case.certificate, "primal", {})

    def _exhaust(self, reduction: Reduction) -> None:
        """After a success, go on from the same place in the new problem's list."""
        position, improved = 0, True
        while improved:
            improved = False
            for make in islice(reduction(self._best.problem), position, None):
                if improved := self._try(make()):
                    break
                position += 1

    def _try(self, candidate: Problem) -> bool:
        self._budget.limit.check()
        # Many solvers refuse sides that cross, which would turn one fault into another.
        if not candidate.columns or crossed(candidate):
            return False
        try:
            candidate = self._runner.setup.as_given(candidate)
        except InputError:  # A number has outgrown a float.
            return False
        measure, key = complexity(candidate), _fingerprint(candidate)
        if measure >= self._complexity or key in self._tried:
            return False
        if measure[0] < self._complexity[0] and largest_number(candidate) > self._ceiling:
            return False
        if reason := self._budget.reason:
            raise LimitReached(reason)
        self._tried.add(key)
        case = Case(candidate, None, self._best.case.history)
        outcome = self._runner.examine(case, self._best.options, haste=self._haste)
        is_hang = isinstance(outcome, Fault) and outcome.symptom.kind == "hang"
        self._budget.trials -= _TRIALS_PER_HANG if is_hang else 1
        if found := _with_case(self._best, case, outcome):
            self._best, self._complexity = found, measure
        return found is not None


def _fingerprint(problem: Problem) -> int:
    """Python's own hash will not do: it is the same for −1 as for −2."""
    return hash(repr((problem.columns, problem.rows, problem.constant)))
