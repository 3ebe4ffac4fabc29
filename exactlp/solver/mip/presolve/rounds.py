"""The loop of presolve: cheap reductions until they stop, then probing, and so again."""

from __future__ import annotations

from ....core.limits import Limit
from ....core.timing import tally
from ..program import Program
from ..propagation import Propagator
from .cutoff import split_on_objective_rows
from .parity import use_divisibility, use_parity
from .probing import Prober
from .rows import merge_parallel_rows, simplify_rows
from .substitution import substitute_columns

_MOST_ROUNDS = 12
#: A round must change one part in so many of the model to earn another.
_PROGRESS = 200


def presolve(program: Program, prober: Prober, limit: Limit) -> None:
    """Reduce the program. Raises `Closed` and `LimitReached`."""
    split_on_objective_rows(program)
    for _ in range(_MOST_ROUNDS):
        size = len(program.rows) + len(program.free_columns())
        changes = _tighten(program, limit) + merge_parallel_rows(program)
        changes += use_divisibility(program) + substitute_columns(program, limit)
        program.reduce_objective()
        if changes * _PROGRESS <= size:
            changes += use_parity(program) + prober.probe(limit)
        if changes * _PROGRESS <= size:
            break
    if changes:
        _tighten(program, limit)
        program.reduce_objective()


def _tighten(program: Program, limit: Limit) -> int:
    """Tighten the bounds, and then the rows."""
    limit.check()
    lines = [*program.inequalities(), *filter(None, [program.cutoff])]
    count = Propagator(program, lines, continuous=True).restrict()
    tally("bound tightening", count)
    return count + simplify_rows(program, limit)
