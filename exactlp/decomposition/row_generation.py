"""Row generation (lazy constraints): solve a program whose rows are too many to write down.

The relaxed master holds the rows found so far, and is solved again from where it stood. Its optimum
goes to a separation function, which looks for rows that it violates. When there is none, that point
is feasible for all rows, and so optimal. No row is added twice, so the method ends if the
separation draws on a finite set.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from certificates import claims
from certificates.errors import InputError
from certificates.problem import Problem, Row
from certificates.rationals import ZERO, Rational, abridge
from certificates.vector import Vector

from ..core.conversion import Floats, to_rational, to_side
from ..core.limits import Limit, Stop
from ..core.problems import ModelLike, as_problem, position, unused_name
from ..core.results import Infeasible, Optimal, Result, Stopped, Unbounded
from ..modeling.expressions import Constraint, merged
from ..modeling.model import Model
from ..solver.driver import Solver
from ..solver.lp import solve_relaxation
from ..solver.memory import Memory
from ..solver.proofs import conclude


class NewRow(NamedTuple):
    """The row lower ≤ Σ entries ≤ upper for the master. Unnamed ones become `g1`, `g2`, …"""

    #: Its coefficients, by the columns' names or by a model's variables.
    entries: Mapping[Any, Any]
    lower: Any = None
    upper: Any = None
    name: str | None = None


def generate_rows(
    master: ModelLike,
    separate: Callable[[Optimal | Unbounded], Iterable[NewRow | Constraint]],
    *,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Result:
    """Add rows to a copy of `master` until `separate` offers none that its solution violates.

    Args:
        master: All the columns, with any first rows.
        separate: Given the master's result, returns or yields `NewRow`s, or constraints in the
            variables of `master` if that is a `Model`. Only those are added that cut off the
            point, or stop the ray of an `Unbounded` result.
        relax: Ignore integrality.
        time_limit: Return `Stopped` after so many seconds, for an LP with the last bound.
        stop: Called often; once it returns true, the result is `Stopped`.

    Returns:
        A result about the last master, its `problem`, and checked as such. That its point
        satisfies all other rows rests on `separate`.

    Raises:
        InputError: If the master is unbounded, and `separate` offers nothing against that.

    Examples:
        >>> generate_rows("examples/production.lp", lambda _: [NewRow({"x1": 1}, upper=2)])
        Optimal(objective=Fraction(16, 1))
    """
    problem, memory = as_problem(master), Memory()
    solver, first = Solver(limit=Limit(time_limit, stop)), len(problem.rows)
    bound: claims.BoundCertificate | None = None
    while True:
        result = _solve(problem, solver, memory, relax)
        if isinstance(result, Stopped):
            return conclude(problem, bound, result.reason, pivots=solver.pivots)
        if isinstance(result, Infeasible):
            return replace(result, pivots=solver.pivots)
        if isinstance(proof := result.certificate, claims.OptimalCertificate):
            bound = claims.BoundCertificate(
                objective=proof.objective, dual=proof.dual, relaxed=proof.relaxed
            )
        violated, is_violated = dict[Row, None](), _violated_by(result)
        for offer in separate(result):
            if reason := solver.limit.reason:
                return conclude(problem, bound, reason, pivots=solver.pivots)
            if is_violated(row := _as_row(offer, master, problem)):
                violated[row] = None
        if violated:
            problem = replace(problem, rows=_appended(problem, violated, first))
        elif isinstance(result, Optimal):
            return replace(result, pivots=solver.pivots)
        else:
            raise InputError(
                "the master is unbounded, and no row was offered that stops its ray; "
                "give its columns bounds, or have the separation look at result.ray"
            )


def _solve(problem: Problem, solver: Solver, memory: Memory, relax: bool) -> Result:
    if relax or not problem.has_integers:
        return solve_relaxation(problem, solver, basis=memory.basis, memory=memory)
    from ..solver.mip.entry import solve_integer

    return solve_integer(problem, solver)


def _as_row(row: NewRow | Constraint, master: ModelLike, problem: Problem) -> Row:
    """A row of the problem. An unnamed one has the name ""."""
    floats: Floats = master._scope.floats if isinstance(master, Model) else "decimal"
    if isinstance(row, Constraint) and isinstance(master, Model):
        row = NewRow(merged(master.sum([row.body])), row.lower, row.upper)
    if not isinstance(row, NewRow):
        expected = "a NewRow or a constraint" if isinstance(master, Model) else "a NewRow"
        raise InputError(f"the separation must give {expected}, not {abridge(repr(row))}")
    terms: dict[int, Rational] = {}
    for column, value in row.entries.items():
        j, a = position(problem, "column", column), to_rational(value, floats, "a new row")
        terms[j] = terms[j] + a if j in terms else a
    lower = to_side(row.lower, "lower", floats, "a new row")
    upper = to_side(row.upper, "upper", floats, "a new row")
    return Row.of(row.name or "", dict(sorted(terms.items())), lower, upper)


def _violated_by(result: Optimal | Unbounded) -> Callable[[Row], bool]:
    def by_position(values: Mapping[str, Any]) -> dict[int, Rational]:
        vector, index = Vector.of(values), result.problem.column_index
        return {index[name]: Rational(v) / vector.denominator for name, v in vector.entries.items()}

    point = by_position(result.certificate.primal)
    ray = by_position(result.certificate.ray) if isinstance(result, Unbounded) else {}

    def violated(row: Row) -> bool:
        value, slope = (sum([a * x[j] for j, a in row.terms if j in x], ZERO) for x in (point, ray))
        below = row.lower is not None and (value < row.lower or slope < 0)
        return below or (row.upper is not None and (value > row.upper or slope > 0))

    return violated


def _appended(problem: Problem, new: Iterable[Row], first: int) -> tuple[Row, ...]:
    rows = {row.name: row for row in problem.rows}
    for row in new:
        name = row.name or unused_name(f"g{len(rows) - first + 1}", rows)
        if name in rows:
            raise InputError(f"the master already has a row named {name}")
        rows[name] = row._replace(name=name)
    return tuple(rows.values())
