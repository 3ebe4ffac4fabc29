"""Telling that a file was cut off, in a format with no mark at its end.

Such a file contradicts itself: its values do not add up to its objective. One that omits zeros is
taken for cut off if the omitted columns could make up the difference and leave the point feasible.
"""

from __future__ import annotations

from dataclasses import replace

from certificates import lp_checks
from certificates.errors import InputError
from certificates.problem import Column, Problem, Row
from certificates.rationals import ZERO, Rational, exact
from certificates.vector import Vector

from ...display import decimal
from ...limits import Limit
from ...results import Optimal
from ...solving.linear import solve_relaxation
from ...solving.solver import Solver
from ..answer import Answer
from ..tolerance import DEFAULT_TOLERANCE, Rule, objective_of


def require_last_digits(problem: Problem, answer: Answer, file: str) -> None:
    """Refuse an answer whose last line is not ended, if its numbers do not fit together."""
    if answer.primal is None:
        return
    point = lp_checks.activities(problem, answer.primal)
    rule = Rule(problem, DEFAULT_TOLERANCE, answer.precision)
    if _objective_slack(rule, answer, point) is not None or rule.feasibility(point).violations:
        cause = "the file seems cut off: its last line is not ended, and its numbers do not fit"
        raise InputError(f"{cause}; if it is whole, end that line", file)


def _objective_slack(rule: Rule, answer: Answer, point: lp_checks.Scaled) -> Rational | None:
    """The allowance of the stated objective, if the point's objective is not within it."""
    if answer.objective is None:
        return None
    stated = exact(answer.objective)
    slack = rule.gap_allowance(stated, point) + exact(answer.objective_error)
    return slack if abs(stated - objective_of(rule.problem, point)) > slack else None


def require_complete(problem: Problem, answer: Answer, file: str, limit: Limit) -> None:
    """Refuse an answer that looks like the first lines of a good one."""
    if answer.primal is None or len(answer.primal) == len(problem.columns):
        return
    point = lp_checks.activities(problem, answer.primal)
    rule = Rule(problem, DEFAULT_TOLERANCE, answer.precision)
    if (slack := _objective_slack(rule, answer, point)) is None:
        return
    listed = Vector.of(answer.primal).entries
    stated, value = exact(answer.objective), objective_of(problem, point)
    columns = []
    for column in problem.columns:
        if (given := listed.get(column.name)) is not None:
            room = rule.column_allowance(given, point, 1)
            column = Column(column.name, ZERO, given - room, given + room)
        columns.append(column._replace(cost=ZERO))
    target: Rational = stated - problem.constant
    objective = Row.of("objective", dict(enumerate(rule.costs)), target - slack, target + slack)
    rows = [row._replace(name=str(i)) for i, row in enumerate([*problem.rows, objective])]
    completion = replace(problem, columns=tuple(columns), rows=tuple(rows))
    if isinstance(solve_relaxation(completion, Solver(limit=limit)), Optimal):
        raise InputError(
            f"the file is cut off: its values give the objective {decimal(value)}, and only with "
            f"columns that it lacks do they give the stated {decimal(stated)}",
            file,
        )
