"""What can be proved of an answer to an integer model without a search.

With its integers rounded and fixed, what remains is a linear program, whose exact optimum is a
feasible point. The relaxation bounds every point. Only where the two meet is optimality proved.
"""

from __future__ import annotations

from dataclasses import replace

from certificates import claims, lp_checks
from certificates.errors import InputError
from certificates.lp_checks import Scaled
from certificates.problem import Column, Problem, Row
from certificates.rationals import ZERO, Rational, exact
from certificates.vector import Vector

from ..display import fraction_and_decimal
from ..results import Infeasible, Optimal, Result, Stopped, Unbounded
from ..solving.linear import solve_relaxation
from ..solving.proofs import checked
from ..solving.solver import Solver
from .examination import Examination
from .nearby import suggested_basis
from .tolerance import Rule
from .truth import result_of

_HALF = Rational(1, 2)


def integer_truth(exam: Examination, point: Scaled | None, solver: Solver) -> Result:
    """What is proved about the integer model. `point` is the answer's, unless it is refuted."""
    problem = exam.problem
    completed = None if point is None else _complete(exam, point, solver)
    relaxation = solve_relaxation(problem, solver)
    if isinstance(relaxation, Infeasible):
        return relaxation
    if isinstance(relaxation, Optimal):
        dual = relaxation.pair.dual
        bound = claims.BoundCertificate(objective=relaxation.objective, dual=dual, relaxed=True)
        exam.bound = checked(problem, bound)
    if isinstance(relaxation, Optimal | Unbounded):
        for primal in (completed, relaxation.certificate.primal):
            if primal is not None:
                whole = replace(relaxation.certificate, primal=primal, relaxed=False)
                if proved := result_of(problem, whole):
                    return proved
    if completed is not None:
        feasible = checked(problem, claims.FeasibleCertificate(primal=completed))
        return Stopped(problem=problem, reason="optimality is not proved", certificate=feasible)
    if isinstance(relaxation, Optimal):
        reason = "the claim is not proved for the integer model"
        return Stopped(problem=problem, reason=reason, certificate=exam.bound)
    return relaxation


def _complete(exam: Examination, point: Scaled, solver: Solver) -> claims.Values | None:
    """The best exactly feasible point with the answer's integers, if there is one."""
    problem, values = exam.problem, _rounded(exam, point)
    fixed = _fix(problem, values)
    rule = Rule(fixed, exam.tolerance, exam.answer.precision)
    rounded = lp_checks.activities(fixed, _named(problem, values))
    result = solve_relaxation(fixed, solver, basis=suggested_basis(rule, rounded))
    if isinstance(result, Infeasible):
        message = "with its integers rounded, no values of the other columns are feasible"
        if violations := rule.feasibility(rounded).violations:
            exam.refute("infeasible point", message, violations)
        else:
            exam.notes.append(f"the point is within the tolerance, but {message}")
        return None
    if isinstance(result, Optimal):
        best = fraction_and_decimal(result.objective)
        exam.notes.append(f"with the answer's integers fixed, the exact optimum is {best}")
        if exam.answer.claim == "optimal":
            exam.optimality(point, exact(result.objective), "the best with the same integers")
    return getattr(result.certificate, "primal", None)


def _rounded(exam: Examination, point: Scaled) -> list[Rational]:
    values = [Rational(value) / point.scale for value in point.columns]
    for j, column in enumerate(exam.problem.columns):
        if column.integer:
            if exam.answer.precision.error(values[j]) > _HALF:
                cause = f"the answer's format has too few digits for the integer {column.name}"
                raise InputError(f"{cause}; write the answer in one with more")
            values[j] = Rational((values[j] + _HALF) // 1)
    return values


def _named(problem: Problem, values: list[Rational]) -> Vector:
    return Vector(dict(zip(problem.column_index, values, strict=True)))


def _fix(problem: Problem, values: list[Rational]) -> Problem:
    """Fix the integers, and move them into the sides: a big M is then no part of a row's size."""
    whole = {j for j, column in enumerate(problem.columns) if column.integer}
    columns = list(problem.columns)
    for j in whole:
        name, cost, lower, upper, _ = columns[j]
        lower = values[j] if lower is None else max(lower, values[j])
        upper = values[j] if upper is None else min(upper, values[j])
        columns[j] = Column(name, cost, lower, upper)
    rows = []
    for row in problem.rows:
        used = sum([a * values[j] for j, a in row.terms if j in whole], ZERO)
        sides = [None if side is None else side - used for side in (row.lower, row.upper)]
        rows.append(Row.of(row.name, {j: a for j, a in row.terms if j not in whole}, *sides))
    return replace(problem, columns=tuple(columns), rows=tuple(rows))
