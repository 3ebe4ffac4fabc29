"""Read the solution and basis files that solvers write.

`readers/` has a module for each solver, such as `readers/gurobi.py`, and gives a `raw_solution`.
`binding` turns that into an `Answer`, and guards against a verdict about the wrong model:

    reformulations          undoes the auxiliary columns and split rows of a model's writer
    matching                finds each column and row, by `names` or else among `permutations`
    objective_conventions   undoes a negated objective or a lost constant
    pairing                 doubts the pair, by its `consistency` and by the `model_file`'s text
    truncation              detects a file that was cut off
"""

from __future__ import annotations

from dataclasses import replace

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import exact
from certificates.text import Path, ending

from ...core.limits import NO_LIMIT, Limit, Stop
from ...core.problems import ModelLike, as_problem
from ...report.display import decimal
from ..answer import Answer, Status
from ..status import with_multipliers, with_status
from ..tolerance import DEFAULT_TOLERANCE
from .binding import bind
from .model_file import ModelFile
from .raw_solution import RawSolution
from .readers import read_file
from .reformulations import foldings
from .truncation import require_complete

__all__ = ["GaveUp", "read_answer", "read_own_answer", "with_second_file"]


class GaveUp(InputError):
    """An answer file is understood, and says that the solver has no answer."""


def read_answer(
    problem: ModelLike,
    path: Path,
    *,
    duals: Path | None = None,
    status: Status | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    limit: Limit = NO_LIMIT,
) -> Answer:
    """Read a solver's solution or basis file, or a table of values. The content tells the format.

    Args:
        problem: A `Problem`, a `Model` or a path.
        path: The answer file.
        duals: A second file, with duals, a Farkas vector or a basis.
        status: The claim, for a file that states none.
        time_limit: Seconds for the search that tells whether the file is cut off.
        stop: Ends that search once it returns true.
        limit: A caller's running `Limit`, in place of those two. Reaching it leaves a doubt.

    Returns:
        The answer by the model's names, for `certify`.

    Raises:
        InputError: The file claims nothing, is cut off, or is about another model.
        LimitReached: The search was ended.

    Examples:
        >>> read_answer("examples/alloy.lp", "examples/alloy.highs.sol").status
        'optimal'
    """
    own = Limit(time_limit, stop)
    answer = _claimed(as_problem(problem), path, duals, status, own if limit is NO_LIMIT else limit)
    own.check()  # a search that was ended shows nothing
    return answer


def read_own_answer(
    problem: Problem, path: Path, duals: Path | None, *, status: Status | None = None
) -> Answer:
    """Read the answer of a solver that we ran on the problem, so that the pairing is certain."""
    return _claimed(problem, path, duals, status, NO_LIMIT, paired=True)


def _claimed(
    problem: Problem,
    path: Path,
    duals: Path | None,
    status: Status | None,
    limit: Limit,
    paired: bool = False,
) -> Answer:
    raw = read_file(path, problem)
    if raw.is_start or (ending(path) == "mst" and raw.status is None and not raw.typed):
        _require_claimed_start(raw, problem, status)
    answer = require_complete(problem, bind(raw, problem, paired=paired), raw, limit)
    answer = with_status(answer, status, raw.file)
    if duals is not None:
        answer = with_second_file(problem, answer, duals)
    if status is None and (raw.no_claim is not None or answer.claim is None):
        why = f"its status is {raw.no_claim!r}" if raw.no_claim else "no status, point or basis"
        advice = "; duals go with --duals, after a point" if answer.dual else ""
        advice = "; --status states a claim" if raw.no_claim else advice
        kind = GaveUp if raw.no_claim else InputError
        raise kind(f"the file claims nothing ({why}){advice}", raw.file)
    return answer


def _require_claimed_start(raw: RawSolution, problem: Problem, status: Status | None) -> None:
    """A MIP start need not be feasible, and leaves it to the solver to fill in what it omits."""
    cause = "this is a start or a hint for a solver, which claims nothing"
    own = foldings(raw, ModelFile(problem), raw.records("column"), ())[0].problem
    if len(raw.primal or ()) < len(own.columns):
        raise InputError(f"{cause} and leaves columns open; {raw.how_to_export}", raw.file)
    if status is None:
        advice = "say what its point is with --status feasible or optimal"
        raise InputError(f"{cause}; {advice}", raw.file)


def with_second_file(problem: Problem, answer: Answer, path: Path) -> Answer:
    """Add the duals, the Farkas vector or the basis that a second file gives."""
    raw = read_file(path, problem, second=True)
    second = bind(raw, problem)
    answer = _joined(answer, second, raw.file)
    basis = second.basis or answer.basis
    if second.dual is None and second.farkas is None:
        if second.basis is None and answer.claim == "optimal":
            raise InputError("the file gives neither duals nor a basis", raw.file)
        return replace(answer, basis=basis)
    answer = replace(answer, dual_precision=second.dual_precision)
    if raw.typed and second.dual is not None:
        return with_multipliers(answer, second.dual)
    return replace(answer, dual=second.dual, farkas=second.farkas, basis=basis)


def _joined(answer: Answer, second: Answer, file: str) -> Answer:
    """Add the second file's objective, notes and doubt. The two objectives must agree."""
    if answer.objective is None:
        answer = replace(answer, objective=second.objective, objective_error=second.objective_error)
    elif second.objective is not None:
        allowed = DEFAULT_TOLERANCE * max(1, abs(answer.objective))
        allowed += answer.objective_error + second.objective_error
        if abs(second.objective - answer.objective) > allowed:
            values = (decimal(exact(given.objective)) for given in (second, answer))
            cause = "this file states the objective {}, and the answer {}".format(*values)
            raise InputError(f"{cause}; give two files of one run", file)
    notes = [note for note in second.notes if note not in answer.notes]
    in_doubt = second.pairing is not None and second.pairing.doubt is not None
    pairing = second.pairing if in_doubt else answer.pairing
    return replace(answer, notes=(*answer.notes, *notes), pairing=pairing)
