"""Run a campaign: try the cases of a seed, group the faults, and shrink one case of each group.

Workers get batches of recipes and make the cases themselves. Neither the tally nor the feedback
depends on the order in which outcomes arrive, so the number of workers does not change what is
found. The first case of a group is saved as it arrives, and again once it is shrunk.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import Unpack

from certificates.errors import InputError

from ..core.files import Path
from ..core.limits import INTERRUPTED, Limit, LimitReached, Stop
from ..workers.pool import Pool
from . import tasks
from .corpus import read_corpus
from .families import DEFAULT_SIZE, FOR_RULES, INTEGER, LINEAR, MUTANT
from .feedback import Feedback, horizon
from .findings import Campaign, Finding
from .folders import Archive
from .mutations import Parent
from .options import Options, Setup, Solver
from .plan import FamilyLike, Plan, Recipe, turns_of
from .runner import SolverRunner
from .saved import read_findings
from .shrinking import MOST_TRIALS
from .tally import Tally, Trial
from .targets.python_code import PivotRuleTarget

DEFAULT_COUNT = 1000
DEFAULT_SHRINK_LIMIT = 300.0
#: The default case limit where a family has models that may rightly take a while.
LARGE_CASE_LIMIT = 10.0

#: Batches grow up to this length: short ones keep a short campaign even, long ones are cheap.
_LONGEST_BATCH = 20
#: Past the time limit, a last case gets so many case limits: it may be tried without its options.
_GRACE = 10
#: What the summary of a campaign that is still running, or was killed, says.
_UNFINISHED = "unfinished"


def fuzz(
    solver: Solver | None = None,
    *,
    seed: int = 0,
    count: int | None = None,
    time_limit: float | None = None,
    families: Sequence[FamilyLike] | None = None,
    corpus: Path | None = None,
    size: int = DEFAULT_SIZE,
    sweep: bool = False,
    shrink: bool = True,
    trials: int = MOST_TRIALS,
    shrink_limit: float | None = DEFAULT_SHRINK_LIMIT,
    tolerated: bool = False,
    known: Path | None = None,
    out: Path | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    stop: Stop | None = None,
    on_progress: Callable[[str], object] | None = None,
    **options: Unpack[Options],
) -> Campaign:
    """Look for small models on which a solver or a pivot rule is wrong, or does not end.

    Args:
        solver: A solver's name, `"module:function"`, a command template, or a function.
        seed: With the other options, it decides every case.
        count: How many cases to try: by default 1,000, or as many as `time_limit` allows.
        time_limit: The seconds after which no further case starts. Shrinking comes after them.
        families: What to draw from, in turn: names of families or mixes, such as `"all-integer"`,
            or your own `function(rng, size)`, which returns a model.
        corpus: A folder of models, which are tried and then mutated.
        size: The scale of a case. In the small families, the most rows and columns it starts with.
        sweep: Give each case a random few of the solver's options.
        shrink: Whether to shrink the first case of each group.
        trials: The most models that the solver gets while one group is shrunk.
        shrink_limit: The most seconds for shrinking one group.
        tolerated: Also shrink and write the wrong answers that are within the tolerance.
        known: A folder of earlier findings, whose groups are set aside.
        out: A folder in which each finding gets a folder, as soon as it is found.
        jobs: How many local cores to use; 0 means all.
        scheduler: The address of a Dask scheduler, whose workers do the work.
        stop: Called often; once it returns true, what has been found so far is returned.
        on_progress: Called with a line on how far the campaign has come.
        options: `rule` in place of a solver; `solver_options`, a mapping; `exit_statuses`, a
            mapping; `python`, `keep_alive`, `tolerance`, `form`, `case_limit`, `start_limit`,
            `memory_limit` and `stall`, as in the command.

    Returns:
        The counts of right answers, and one finding for each group of faults.

    Examples:
        >>> fuzz(rule="dantzig", count=20, shrink=False).findings[0].kind
        'cycle'
    """
    setup = Setup.of(solver, **options)
    if families is None:
        families = () if corpus is not None else _default_families(setup)
    turns = turns_of(families, has_corpus=corpus is not None)
    if "case_limit" not in options and not all(turn in LINEAR + INTEGER for turn in turns):
        setup = replace(setup, case_limit=LARGE_CASE_LIMIT)
    plan = Plan(setup, seed, turns, size)
    for name, amount in {"count": count, "trials": trials, "shrink limit": shrink_limit}.items():
        if amount is not None and not amount >= 0:
            raise InputError(f"{name} must not be negative, and is {amount}")
    if count is None and time_limit is None:
        count = DEFAULT_COUNT
    archive = None if out is None else Archive(out, setup, seed)
    set_aside = set() if known is None else {saved.group for saved in read_findings(known)}
    say = on_progress or (lambda _: None)
    make_runner = partial(SolverRunner, setup)
    make_pool = partial(Pool, make_runner, jobs=jobs, scheduler=scheduler, heavy=True)

    def is_wanted(finding: Finding) -> bool:
        return tolerated if finding.within_tolerance else finding.group not in set_aside

    def keep(finding: Finding) -> None:
        tally.findings[finding.group] = archive.save(finding) if archive else finding
        if archive:
            archive.summarise(tally.campaign(_UNFINISHED))

    tally, stopped = Tally(setup.target.name, seed, set_aside.__contains__), None
    with make_pool() as pool:
        try:
            ((_, (version, axes)),) = pool.map(tasks.start, [sweep], Limit(None, stop))
            plan, tally = replace(plan, axes=axes), Tally(version, seed, set_aside.__contains__)
            parents = [] if corpus is None else read_corpus(corpus, seed, size, Limit(None, stop))
            dispatcher = _Dispatcher(plan, version, parents, count, time_limit)
            for trial in dispatcher.trials(pool, tally, stop):
                if tally.add(trial) and archive:
                    if not isinstance(trial.outcome, Finding):
                        archive.save_unjudged(trial.outcome, trial.problem)
                    elif is_wanted(trial.outcome):
                        keep(trial.outcome)
                say(str(tally))
        except LimitReached as reached:
            stopped = str(reached)
    _require_an_answer(tally.campaign(stopped), setup)

    groups = [starts for starts in tally.starts.values() if is_wanted(starts[0])]
    if groups and shrink:
        with suppress(LimitReached), make_pool() as pool:
            say(f"{tally}; shrinking")
            task = partial(tasks.shrink_group, trials, shrink_limit)
            for starts, finding in pool.map(task, groups.copy(), Limit(None, stop)):
                keep(finding)
                groups = [other for other in groups if other is not starts]
        for starts in groups:
            keep(replace(starts[0], cut_short=INTERRUPTED))
    campaign = tally.campaign(INTERRUPTED if stop and stop() else stopped)
    if archive:
        archive.summarise(campaign)
    return campaign


def _default_families(setup: Setup) -> Sequence[str]:
    """On large LPs, a solver that is merely slow, as one in Python is, would seem to hang."""
    if isinstance(setup.target, PivotRuleTarget):
        return FOR_RULES
    return ["all-linear" if setup.is_known_float_solver else "small-linear"]


def _require_an_answer(campaign: Campaign, setup: Setup) -> None:
    """If nothing could be judged, a report without findings would only mislead."""
    if campaign.cases and len(campaign.unanswered) + len(campaign.errors) == campaign.cases:
        reason = campaign.first_error or campaign.first_reason
        raise InputError(f"{setup.target.name} answered no case: {reason}")


class _Dispatcher:
    """Hands out the cases in their order, each as soon as the feedback that it needs is in."""

    def __init__(
        self,
        plan: Plan,
        solver: str,
        corpus: Sequence[Parent],
        count: int | None,
        seconds: float | None,
    ) -> None:
        self._plan, self._solver, self._corpus, self._count = plan, solver, corpus, count
        self._feedback, self._next, self._budget = Feedback(), 0, Limit(seconds)
        self._unfinished = deque[Sequence[Recipe]]()

    def trials(self, pool: Pool[SolverRunner], tally: Tally, stop: Stop | None) -> Iterator[Trial]:
        """Raises `LimitReached`: at the time limit, once the cases that have begun are over."""
        task, setup = partial(tasks.try_cases, self._plan, self._solver), self._plan.setup
        left, grace = self._budget.remaining, _GRACE * setup.case_limit + setup.start_limit
        limit = Limit(None if left is None else left + grace, stop)
        while self._feedback.complete != self._count:
            self._budget.check()
            batches = (
                tasks.Batch(recipes, set(tally.findings), self._budget.remaining)
                for recipes in takewhile(lambda _: not self._budget.reason, self._ready())
            )
            for batch, trials in pool.map(task, batches, limit):
                if rest := batch.recipes[len(trials) :]:
                    self._unfinished.append(rest)
                for trial in trials:
                    self._feedback.add(trial.number, trial.features, trial.parent)
                    yield trial

    def _ready(self) -> Iterator[Sequence[Recipe]]:
        while self._unfinished or (numbers := self._next_numbers()):
            if self._unfinished:
                yield self._unfinished.popleft()
            else:
                self._next = numbers.stop
                yield [self._plan.recipe(k, self._corpus, self._feedback) for k in numbers]

    def _next_numbers(self) -> range:
        """The next batch. It is empty at the end, and while it must wait for feedback."""
        end = self._next + min(_LONGEST_BATCH, 1 + self._next // 20)
        if MUTANT in self._plan.turns and horizon(end) > self._feedback.complete:
            return range(0)
        return range(self._next, end if self._count is None else min(end, self._count))
