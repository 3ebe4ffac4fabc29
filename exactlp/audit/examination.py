"""Holding each figure of an answer against the truth, and keeping what that finds."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from certificates import lp_checks
from certificates.claims import BoundCertificate
from certificates.integer import IntegerBoundCertificate
from certificates.lp_checks import Scaled
from certificates.problem import Problem
from certificates.rationals import ZERO, Rational, exact, to_fraction
from certificates.vector import Vector

from ..display import count, decimal, fraction_and_decimal
from .answer import Answer
from .judgement import Fault, Figure, Reason
from .tolerance import Measure, Rule, Violation, objective_of


class Examination:
    """The faults, errors and notes that have been found in one answer so far."""

    def __init__(self, problem: Problem, answer: Answer, tolerance: Rational) -> None:
        self.problem, self.answer, self.tolerance = problem, answer, tolerance
        self.rule = Rule(problem, tolerance, answer.precision)
        self.dual_rule = Rule(problem, tolerance, answer.dual_precision)
        self.faults: list[Fault] = []
        self.errors: dict[Figure, Fraction] = {}
        self.notes = list(answer.notes)
        self.bound: BoundCertificate | IntegerBoundCertificate | None = None

    def refute(self, reason: Reason, message: str, violations: tuple[Violation, ...] = ()) -> None:
        """Record a fault."""
        self.faults.append(Fault(reason, message, violations))

    def record(self, figure: Figure, error: Rational) -> None:
        """Record how far off a figure is."""
        self.errors[figure] = to_fraction(abs(error))

    def _measured(self, figure: Figure, reason: Reason, subject: str, measure: Measure) -> None:
        self.record(figure, measure.largest)
        if found := measure.violations:
            broken = count(len(found), "condition")
            self.refute(reason, f"{subject} {broken} by more than the tolerance", found)

    def feasibility(self, point: Scaled, *, integer: bool) -> None:
        """The point keeps to every side."""
        measure = self.rule.feasibility(point, integer=integer)
        self._measured("violation", "infeasible point", "the point breaks", measure)

    def optimality(self, point: Scaled, optimum: Rational, best: str = "the optimum") -> None:
        """The point's objective is the optimum: neither worse, nor better than is possible."""
        value = objective_of(self.problem, point)
        loss = self.problem.sense * (value - optimum)
        self.record("gap", loss)
        if abs(loss) > self.rule.gap_allowance(optimum) and (
            abs(loss) > self.rule.gap_allowance(optimum, point)
        ):
            how = "worse than" if loss > 0 else "beyond"
            gap = fraction_and_decimal(abs(loss))
            message = f"the point's objective, {decimal(value)}, is {how} {best} by {gap}"
            self.refute("not optimal", message)

    def between(self, point: Scaled | None, best: Fraction | None, bound: Fraction | None) -> None:
        """The claimed optimum lies between a feasible point's value and a proved bound.

        The optimum does, so whatever is too far from that range is too far from the optimum.
        """
        if point is None and self.answer.objective is None:
            return
        value = exact(self.answer.objective) if point is None else objective_of(self.problem, point)
        for end, side, name in (best, 1, "a feasible point's"), (bound, -1, "the proved bound"):
            if end is not None and side * self.problem.sense * (value - exact(end)) > 0:
                if point is None:
                    self.stated_objective(exact(end), name)
                elif not any(fault.reason == "not optimal" for fault in self.faults):
                    self.optimality(point, exact(end), name)
        if not any(fault.reason == "not optimal" for fault in self.faults):
            self.errors.pop("gap", None)  # It would pass for the distance to the optimum.

    def stated_objective(self, value: Rational, what: str, point: Scaled | None = None) -> None:
        """The stated objective is `value`, which was computed from `point` if there is one."""
        if self.answer.objective is None:
            return
        stated, constant = exact(self.answer.objective), self.problem.constant
        allowed = max(self.rule.gap_allowance(value, point), self.tolerance * abs(value))
        allowed += exact(self.answer.objective_error)
        self.record("objective", stated - value)
        if abs(stated - value) <= allowed:
            return
        gap = fraction_and_decimal(abs(stated - value))
        self.refute("wrong objective", f"the stated {decimal(stated)} differs from {what} by {gap}")
        readings = {
            "left out the objective's constant": value - constant,
            "read the objective's constant with the other sign": value - 2 * constant,
            "negated the objective": -value,
        }
        self.notes += [
            f"the stated objective is right if the solver {reading}"
            for reading, other in readings.items()
            if abs(stated - other) <= allowed
        ]

    def duals(self, dual: Mapping[str, Any], best: Scaled, optimum: Rational) -> None:
        """The duals have the right signs, and leave no gap at the exact optimum `best`."""

        def measured(values: Mapping[str, Any]) -> tuple[Measure, Rational, tuple[Violation, ...]]:
            duals = lp_checks.multipliers(self.problem, values, self.rule.costs)
            signs = self.dual_rule.dual_feasibility(duals)
            gap, slack = self.dual_rule.slackness(duals, best, optimum)
            return signs, gap, signs.violations + slack

        signs, gap, violations = measured(dual)
        self.record("dual_violation", signs.largest)
        self.record("dual_gap", gap)
        if not violations:
            return
        message = "they do not prove the optimum"
        for convention, values in _other_conventions(self.problem, Vector.of(dual)):
            if not measured(values)[2]:
                message = (
                    f"only their sign convention is off: they are optimal {convention}. Here a "
                    "dual is the change in the optimum per unit of the row's side"
                )
                break
        self.refute("wrong duals", message, violations)

    def ray(self, direction: Mapping[str, Any]) -> None:
        """No side stops the ray, and the objective improves along it."""
        ray = lp_checks.activities(self.problem, direction)
        self._measured("ray_violation", "wrong ray", "the ray breaks", self.rule.recession(ray))
        if not self.rule.improves(ray):
            self.refute("wrong ray", "the objective does not improve along the ray")

    def farkas(self, multipliers: Mapping[str, Any]) -> None:
        """The multipliers add the rows up to a contradiction."""

        def measured(values: Mapping[str, Any]) -> tuple[Measure, bool]:
            costs = [ZERO] * len(self.problem.columns)
            farkas = lp_checks.multipliers(self.problem, values, costs)
            signs, positive = self.dual_rule.contradiction(farkas)
            return signs, positive and not signs.violations

        signs, holds = measured(multipliers)
        self.record("ray_violation", signs.largest)
        if holds:
            return
        message = "the Farkas vector gives no contradiction"
        if measured(_negated(Vector.of(multipliers)))[1]:
            message = (
                "only the Farkas vector's sign convention is off: it holds with every sign "
                "reversed. Here a positive multiplier takes a row's lower side"
            )
        self.refute("wrong ray", message, signs.violations)


def _negated(vector: Vector) -> Vector:
    return Vector({name: -value for name, value in vector.entries.items()}, vector.denominator)


def _other_conventions(problem: Problem, dual: Vector) -> Iterator[tuple[str, Vector]]:
    """The duals as they would be if they followed another widespread convention."""
    yield "with every sign reversed", _negated(dual)
    rows = {name: problem.rows[problem.row_index[name]] for name in dual}
    one_sided = {
        name: problem.sense * (-1 if row.lower is None else 1)
        for name, row in rows.items()
        if (row.lower is None) != (row.upper is None)
    }
    if all(dual.entries[name] >= 0 for name in one_sided):
        for other in (1, -1):
            values = {name: one_sided.get(name, other) * y for name, y in dual.entries.items()}
            yield "if every inequality's dual is taken as ≥ 0", Vector(values, dual.denominator)
