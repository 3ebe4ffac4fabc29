"""A valid VIPR proof, rewritten as one of our certificates about the model.

The file's constraints are derived from the model's, since they may be scaled or rounded. An
equation becomes two lines, one for each sense. Nothing here is trusted: the result is checked.

A file may scale the objective until it is whole, and then cut off one unit past its best solution.
Our rule for that knows only the model's scale. So the improvement is assumed instead, and a last
split discharges it: a point either improves on that solution by a unit, or is no better.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import cast

from certificates.checker import check
from certificates.claims import Certificate, FeasibleCertificate
from certificates.integer.claims import (
    Derivation,
    IntegerBoundCertificate,
    IntegerInfeasibleCertificate,
    IntegerOptimalCertificate,
    RowSide,
    Step,
)
from certificates.integer.comparison import half_spaces, pairing
from certificates.integer.constraints import (
    AT_LEAST,
    AT_MOST,
    EQUAL,
    Constraint,
    Number,
    Sum,
    holds,
)
from certificates.integer.kernel import Assume, Combine, CutOff, Kernel, Reason, Split
from certificates.integer.verification import integers_of, objective_of, sides_of
from certificates.integer.vipr_reader import Reader
from certificates.problem import Problem
from certificates.rationals import ONE, Rational, exact
from certificates.verdict import Verdict

from ..core.completion import completion
from ..core.errors import InternalError


def from_vipr(lines: Iterable[str], problem: Problem, verdict: Verdict) -> Certificate:
    """The certificate for the `verdict` that these lines got for this problem."""
    reader = Reader(lines)
    statement = reader.statement()
    place = pairing(statement.names, problem)

    def moved(left: Sum) -> Sum:
        return Sum({place[j]: a for j, a in left.terms.items()}, left.denominator)

    points = [point for _, point in statement.solutions]
    best = min(points, key=lambda x: statement.sense * statement.objective.at(x), default=None)
    primal = {problem.columns[place[j]].name: Rational(a) for j, a in (best or {}).items()}
    if verdict.claim == "feasible":
        return FeasibleCertificate(primal=primal, relaxed=verdict.relaxed)
    proof, objective, kernel = _Proof(problem, verdict.relaxed), moved(statement.objective), None
    if best is not None and proof.is_rescaled(objective):
        reached = statement.objective.at(best)
        proof.assume_better(Constraint(objective, statement.sense, reached))
        names = statement.names
        kernel = Kernel(names, statement.integers, statement.objective, statement.sense, reached)
    for number, (_, given) in enumerate(statement.constraints):
        proof.give(given._replace(left=moved(given.left)))
        if kernel is not None:
            kernel.give(number, given)
    for number, entry in enumerate(reader.derivations(), start=len(statement.constraints)):
        stated, reason = entry.constraint, cast(Reason, entry.reason)
        if kernel is not None:
            reason = _with_named_bounds(kernel, number, stated, reason)
        proof.derive(stated._replace(left=moved(stated.left)), reason)

    certificate: Certificate
    if (value := verdict.objective) is None:
        steps = proof.conclude(Constraint(Sum({}), AT_LEAST, 1))
        certificate = IntegerInfeasibleCertificate(derivations=steps, relaxed=verdict.relaxed)
    else:
        side = exact(value) - problem.constant
        steps = proof.conclude(Constraint(objective_of(problem), problem.sense, side))
        kind = IntegerOptimalCertificate if verdict.claim == "optimal" else IntegerBoundCertificate
        point = {} if best is None else {"primal": primal}
        certificate = kind(objective=value, derivations=steps, relaxed=verdict.relaxed, **point)
    if not (converted := check(problem, certificate)):
        raise InternalError(f"the VIPR proof is valid, but its conversion is {converted}")
    return certificate


def _with_named_bounds(kernel: Kernel, number: int, stated: Constraint, reason: Reason) -> Reason:
    """Enter a line. A completion must name a bound that will now rest on an assumption."""
    named = reason
    if isinstance(reason, Combine) and reason.bounds is not None and stated.sense != EQUAL:
        used = completed.shortfalls if (completed := completion(kernel, stated, reason)) else []
        named = reason._replace(bounds=[b.line for _, b in used if b.line is not None])
    kernel.derive(number, stated, reason)
    return named


class _Proof:
    """Our derivations, and for each line of the file the lines of ours that state it."""

    def __init__(self, problem: Problem, relaxed: bool) -> None:
        self._problem, self._integers = problem, integers_of(problem, relaxed)
        self._cost = objective_of(problem)
        self._steps: list[Derivation] = []
        #: Each line's constraint, and our line for each sense that it has.
        self._lines: list[tuple[Constraint, dict[int, int]]] = []
        #: The model's sides. A row's comes with its name, and a bound is there for any completion.
        self._sides: list[tuple[str | None, Constraint]] = [
            (None, side) for j, c in enumerate(problem.columns) for side in sides_of(c, Sum({j: 1}))
        ]
        for row in problem.rows:
            self._sides += [(row.name, side) for side in sides_of(row, Sum.of(dict(row.terms)))]
        numbered = ((str(k), side) for k, (_, side) in enumerate(self._sides))
        self._strongest = half_spaces(numbered, self._integers)
        #: The cases of the last split, if there is to be one: better by a unit, and no better.
        self._cases: list[tuple[Constraint, int]] = []

    def is_rescaled(self, objective: Sum) -> bool:
        """Whether the file's objective is always whole, and on another scale than the model's."""
        whole = objective.denominator == 1 and self._integers.issuperset(objective.terms)
        scale = _factor(Constraint(objective, AT_LEAST, 0), Constraint(self._cost, AT_LEAST, 0))
        return whole and abs(scale) != 1

    def assume_better(self, no_better: Constraint) -> None:
        """Open the split whose second case this is."""
        left, sense, side = no_better
        cases = Constraint(left, -sense, side - sense), no_better
        self._cases = [(case, self._add(case, Assume())) for case in cases]

    def give(self, given: Constraint) -> None:
        """Derive a constraint of the file from the model's side with the same normal."""
        self._lines.append((given, {half.sense: self._from_model(half) for half in _halves(given)}))

    def _from_model(self, goal: Constraint) -> int:
        if not (spaces := half_spaces([("", goal)], self._integers)):
            return self._add(goal, Combine([], []))
        [normal] = spaces
        least, number = self._strongest[normal]
        name, side = self._sides[int(number)]
        lines = [] if name is None else [self._append(RowSide(name, side.sense))]
        if lines and side == goal:
            return lines[0]
        coprime = Constraint(Sum(dict(sorted(normal))), AT_LEAST, least)
        whole = self._integers.issuperset(coprime.left.terms)
        factors = [_factor(side, coprime)] * len(lines)
        return self._scaled(
            coprime, self._add(coprime, Combine(lines, factors, rounded=whole)), goal
        )

    def derive(self, stated: Constraint, reason: Reason) -> None:
        """Rewrite a derivation of the file."""
        halves = _halves(stated)
        self._lines.append((stated, {half.sense: self._rewrite(half, reason) for half in halves}))

    def _rewrite(self, goal: Constraint, reason: Reason) -> int:
        if isinstance(reason, Combine):
            weights = {k: m for k, m in zip(reason.lines, reason.multipliers, strict=True) if m}
            sense = self._sense_of_sum(weights, goal.sense)
            lines = [self._line(k, sense if m > 0 else -sense) for k, m in weights.items()]
            bounds = [line for k in reason.bounds or () for line in self._lines[k][1].values()]
            multipliers = list(weights.values())
            return self._add(
                goal, reason._replace(lines=lines, multipliers=multipliers, bounds=bounds)
            )
        if isinstance(reason, Split):
            return self._add(goal, Split(*(self._implying(k, goal.sense) for k in reason)))
        if isinstance(reason, CutOff) and self._cases:
            return self._scaled(*self._cases[0], goal)
        if isinstance(reason, CutOff) and goal.left.terms and self._cost.terms:
            on_cost = Constraint(self._cost, -self._problem.sense, 0)
            on_cost = on_cost._replace(side=goal.side * _factor(goal, on_cost))
            return self._scaled(on_cost, self._add(on_cost, reason), goal)
        return self._add(goal, reason)

    def _sense_of_sum(self, weights: Mapping[int, Number], wanted: int) -> int:
        """That of its inequalities. A sum of equations has either, unless just one is absurd."""
        parts = [(m, self._lines[k][0]) for k, m in weights.items()]
        if senses := [c.sense if m > 0 else -c.sense for m, c in parts if c.sense != EQUAL]:
            return senses[0]
        total: defaultdict[int, Number] = defaultdict(int)
        for m, (left, _, _) in parts:
            for j, a in left.terms.items():
                total[j] += m * Rational(a, left.denominator)
        side = sum(m * c.side for m, c in parts)
        return -wanted if side and not any(total.values()) and holds(0, wanted, side) else wanted

    def _line(self, number: int, sense: int) -> int:
        ours = self._lines[number][1]
        return ours[sense] if sense in ours else ours[-sense]

    def _implying(self, number: int, sense: int) -> int:
        """Our line that implies a goal of this sense, as a line of the file does."""
        absurd = (half.sense for half in _halves(self._lines[number][0]) if half.absurd)
        return self._line(number, next(absurd, sense))

    def conclude(self, goal: Constraint) -> list[Derivation]:
        """All the derivations, with a last one that states the goal."""
        last = self._lines[-1][0]
        half = next(
            (h for h in _halves(last) if h.absurd or (h.left.terms and _fits(h, goal))),
            _halves(last)[0],
        )
        line = self._scaled(half, self._lines[-1][1][half.sense], goal)
        if self._cases:
            (_, better), no_better = self._cases
            self._add(goal, Split(line, better, self._scaled(*no_better, goal), no_better[1]))
        return self._steps

    def _scaled(self, source: Constraint, line: int, goal: Constraint) -> int:
        return self._add(goal, Combine([line], [_factor(source, goal)]))

    def _add(self, stated: Constraint, reason: Reason) -> int:
        (terms, denominator), columns = stated.left, self._problem.columns
        named = {columns[j].name: Rational(a, denominator) for j, a in terms.items()}
        on_cost = terms and stated.left == self._cost
        return self._append(Step(None if on_cost else named, stated.sense, stated.side, reason))

    def _append(self, derivation: Derivation) -> int:
        self._steps.append(derivation)
        return len(self._steps) - 1


def _halves(constraint: Constraint) -> list[Constraint]:
    senses = [constraint.sense] if constraint.sense != EQUAL else [AT_LEAST, AT_MOST]
    return [constraint._replace(sense=sense) for sense in senses]


def _factor(source: Constraint, goal: Constraint) -> Rational:
    """What turns one left side into a multiple of it, or with no terms one sense into the other."""
    for j, a in source.left.terms.items():
        wanted = Rational(goal.left.terms.get(j, 0), goal.left.denominator)
        return wanted / Rational(a, source.left.denominator)
    return source.sense * goal.sense * ONE


def _fits(source: Constraint, goal: Constraint) -> bool:
    return _factor(source, goal) * source.sense * goal.sense > 0
