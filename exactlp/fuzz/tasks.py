"""A campaign's tasks, which run on its workers, each with a `SolverRunner` of its own."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from certificates.errors import InputError

from ..core.limits import Limit
from .classify import Fault, Right, Unreadable
from .families import MUTANT
from .feedback import MOST_NODES, features_of
from .findings import Finding, Group, new_finding, options_label
from .mutations import parent_of
from .plan import Plan, Recipe
from .profiles import Axis
from .reductions import complexity
from .runner import SolverRunner
from .shrinking import Budget, diagnosed, minimise, reproduce, with_needed_options
from .tally import Trial

#: A case that shrinks to no more rows and columns than this can be worked by hand. If the first of
#: a group does not, the next get their turn.
_BY_HAND = 4


class Batch(NamedTuple):
    """Some cases to try, the groups that are saved already, and the campaign's time left."""

    recipes: Sequence[Recipe]
    seen: Collection[Group]
    seconds: float | None


def start(runner: SolverRunner, sweep: bool) -> tuple[str, tuple[list[Axis], list[Axis]]]:
    """Load the solver. Return its version, and the axes of a sweep as far as it knows them."""
    version, profile = runner.version(), runner.setup.target.profile
    if not sweep:
        return version, ([], [])
    linear, integer = profile.axes(integer=False), profile.axes(integer=True)
    settings = dict.fromkeys(setting for axis in linear + integer for setting in axis)
    taken = {setting for setting in settings if runner.refusal(dict([setting])) is None}
    if not taken:
        raise InputError(f"exactlp knows no options of {version} to sweep")

    def known(axes: list[Axis]) -> list[Axis]:
        return [kept for axis in axes if (kept := tuple(filter(taken.__contains__, axis)))]

    return version, (known(linear), known(integer))


def try_cases(plan: Plan, solver: str, runner: SolverRunner, batch: Batch) -> list[Trial]:
    """Try a batch, but return at a fault of a new group, so that it is saved at once.

    A case that has begun is not cut off by the time limit: that might hide a hang.
    """
    trials, limit = [], Limit(batch.seconds)
    for recipe in batch.recipes:
        trials.append(trial := _trial(plan, solver, runner, recipe))
        is_new = isinstance(trial.outcome, Finding) and trial.outcome.group not in batch.seen
        if is_new or limit.reason:
            break
    return trials


def _trial(plan: Plan, solver: str, runner: SolverRunner, recipe: Recipe) -> Trial:
    number, fixed = recipe.number, plan.setup.solver_options
    try:
        case = plan.case(recipe)
    except InputError as error:
        return Trial(number, None, Unreadable(error.cause), {})
    outcome = runner.examine(case, options := plan.options(number, case))
    statistics = plan.setup.target.profile.statistics(runner.log)
    if isinstance(outcome, Fault):
        finding = new_finding(solver, outcome, case, origin=number, options=options)
        if not finding.within_tolerance:
            finding = with_needed_options(runner, finding, keep=fixed)
            swept = [name for name in finding.options if name not in fixed]
            finding = replace(finding, label=options_label(swept))
        return Trial(number, case.problem, finding, statistics)
    trial = Trial(number, case.problem, outcome, statistics)
    if MUTANT not in plan.turns or not isinstance(outcome, Right) or case.truth.nodes > MOST_NODES:
        return trial
    parent = parent_of(f"case {number}", case.problem, getattr(case.certificate, "primal", None))
    return trial._replace(features=features_of(case.status, statistics), parent=parent)


def shrink_group(
    trials: int, seconds: float | None, runner: SolverRunner, starts: Sequence[Finding]
) -> Finding:
    """Shrink a group's first cases, out of one budget, and return the simplest result."""
    budget, results = Budget(trials, Limit(seconds)), list[Finding]()
    for first in starts:
        if results and (budget.reason or max(results[-1].shape) <= _BY_HAND):
            break
        if again := reproduce(runner, first, first.case):
            results.append(minimise(runner, again, budget, renaming=True))
    if not results:
        return replace(starts[0], reproduced=False)
    return diagnosed(runner, min(results, key=lambda result: complexity(result.problem)))
