"""When a certificate with derivations holds for a model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..claims import Certificate
from ..lp_checks import cost, feasible_point
from ..problem import Column, Problem, Row
from ..rationals import Rational, abridge, exact
from ..verdict import Rejection, Verdict, show_number
from .claims import (
    Derivation,
    DerivedCertificate,
    IntegerBoundCertificate,
    IntegerInfeasibleCertificate,
    IntegerOptimalCertificate,
    RowSide,
    Step,
)
from .constraints import AT_LEAST, AT_MOST, Constraint, Number, Sum, plain
from .kernel import Kernel, references


def verify(problem: Problem, certificate: Certificate) -> Verdict:
    """Return a valid verdict, or raise `Rejection`."""
    certificate = _of_known_kind(certificate)
    replay = Replay(problem, certificate.relaxed)
    replay.take_point(certificate)
    if not certificate.derivations:
        raise Rejection("nothing is derived", "key derivations")
    last_use = last_uses(certificate.derivations)
    for number, step in enumerate(certificate.derivations):
        replay.take_line(step)
        if isinstance(step, Step):
            for earlier in (*references(step.reason), number):
                if last_use.get(earlier, number) == number:
                    replay.kernel.forget(earlier)
    return replay.conclude(certificate)


def _of_known_kind(certificate: Certificate) -> DerivedCertificate:
    kinds = IntegerInfeasibleCertificate, IntegerOptimalCertificate, IntegerBoundCertificate
    if not isinstance(certificate, kinds):
        raise Rejection(f"{type(certificate).__name__} is not a kind of certificate")
    return certificate


class Replay:
    """Checks a proof line by line, so that one may be checked while it is being written.

    The point may only improve, so a cut-off at an earlier point also holds at the last one.
    """

    def __init__(self, problem: Problem, relaxed: bool) -> None:
        self._problem, self._relaxed, self._objective = problem, relaxed, objective_of(problem)
        names, integers = list(problem.column_index), integers_of(problem, relaxed)
        self.kernel, self._count = Kernel(names, integers, self._objective, problem.sense), 0
        for j, column in enumerate(problem.columns):
            for bound in sides_of(column, Sum({j: 1})):
                self.kernel.give(None, bound)

    def take_point(self, certificate: Certificate) -> None:
        """Check a certificate's point, if it has one. Later lines may cut off at its value."""
        problem, value = self._problem, None
        if (primal := getattr(certificate, "primal", None)) is not None:
            value = cost(problem, feasible_point(problem, primal, self._relaxed))
        if isinstance(certificate, IntegerOptimalCertificate):
            stated = exact(certificate.objective) - problem.constant
            if value != stated:
                gap = None if value is None else value - stated
                raise Rejection("the point's value differs from the stated objective", None, gap)
        best = self.kernel.best
        if best is not None and (value is None or problem.sense * (value - best) > 0):
            raise Rejection("its point is worse than one at which the objective was cut off")
        self.kernel.best = value

    def take_line(self, step: Derivation) -> None:
        """Check the next derivation."""
        problem, number = self._problem, self._count
        try:
            if isinstance(step, RowSide):
                self.kernel.give(number, _row_side(problem, step))
            else:
                constraint = stated(step, problem.column_index, self._objective)
                self.kernel.derive(number, constraint, step.reason)
        except Rejection as fault:
            raise Rejection(fault.condition, f"derivation {number}", fault.amount) from None
        self._count += 1

    def conclude(self, certificate: Certificate) -> Verdict:
        """Judge a certificate's point and claim by the lines that have been taken."""
        if _of_known_kind(certificate).relaxed != self._relaxed:
            raise Rejection("it and its lines differ on whether integrality counts", "the claim")
        self.take_point(certificate)
        problem, best, objective = self._problem, self.kernel.best, None
        if isinstance(certificate, IntegerOptimalCertificate | IntegerBoundCertificate):
            objective, bound = certificate.objective, exact(certificate.objective)
            self.kernel.conclude(bound - problem.constant)
            value = None if best is None else best + problem.constant
            statement = in_words(bound, value, problem.maximize)
        else:
            self.kernel.conclude(None)
            statement = "the problem is infeasible"
        return Verdict(
            valid=True,
            claim=certificate.claim,
            objective=objective,
            relaxed=self._relaxed,
            statement=statement,
        )


def in_words(bound: Rational | None, value: Rational | None, maximize: bool) -> str:
    """What a proved bound and the value of a feasible point say together."""
    if value is not None and value == bound:
        return f"the optimum is {show_number(value)}"
    parts = []
    if bound is not None:
        beyond = "above" if maximize else "below"
        parts.append(f"no feasible point has an objective {beyond} {show_number(bound)}")
    if value is not None:
        parts.append(f"a feasible point has the objective {show_number(value)}")
    return ", and ".join(parts)


def objective_of(problem: Problem) -> Sum:
    """c·x, without the constant."""
    return Sum.of({j: column.cost for j, column in enumerate(problem.columns)})


def sides_of(item: Row | Column, left: Sum) -> Iterator[Constraint]:
    """The finite sides of a row or column whose left side is given."""
    for sense, side in (AT_LEAST, item.lower), (AT_MOST, item.upper):
        if side is not None:
            yield Constraint(left, sense, plain(side))


def integers_of(problem: Problem, relaxed: bool) -> frozenset[int]:
    """The columns that must be whole."""
    return frozenset(j for j, c in enumerate(problem.columns) if c.integer and not relaxed)


def stated(step: Step, positions: Mapping[str, int], objective: Sum) -> Constraint:
    """The constraint of a step, with its columns by position."""
    if type(step.sense) is not int or step.sense not in (AT_LEAST, AT_MOST):
        raise Rejection("its sense must be ≥ or ≤")
    if step.terms is None:
        return Constraint(objective, step.sense, _exact(step.side))
    try:
        left = Sum.of({positions[name]: _exact(a) for name, a in step.terms.items()})
    except KeyError as missing:
        raise Rejection(f"the model has no column {abridge(str(missing.args[0]))}") from None
    return Constraint(left, step.sense, _exact(step.side))


def _exact(value: Number) -> Number:
    return value if type(value) is int else exact(value)


def last_uses(derivations: Sequence[Derivation]) -> dict[int, int]:
    """For each line that is named, the last derivation that names it."""
    last_use: dict[int, int] = {}
    for number, step in enumerate(derivations):
        if isinstance(step, Step):
            last_use.update(dict.fromkeys(references(step.reason), number))
    return last_use


def _row_side(problem: Problem, wanted: RowSide) -> Constraint:
    if wanted.name not in problem.row_index:
        raise Rejection(f"the model has no row {abridge(wanted.name)}")
    row = problem.rows[problem.row_index[wanted.name]]
    for constraint in sides_of(row, Sum.of(dict(row.terms))):
        if constraint.sense == wanted.sense:
            return constraint
    raise Rejection(f"row {row.name} has no such side")
