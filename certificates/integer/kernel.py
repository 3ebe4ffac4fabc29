"""The rules by which a constraint follows from earlier ones. JSON and VIPR proofs share them.

A proof is a list of numbered lines. Each is a constraint with a set of assumptions, and the
invariant is: *every feasible point that satisfies a line's assumptions satisfies its constraint.*

  given    a constraint of the problem, with no assumptions
  assume   any constraint, with itself as its assumption
  combine  a sum of multiples of lines, whose signs fit their senses. If it is to be *completed*,
           multiples of variables' bounds are added until its left side is the stated one
  round    the same, and then the side is rounded, because the left side can only be whole
  split    what holds if d·x ≤ β and also if d·x ≥ β + 1 holds without either, if d·x is whole
  cut off  the objective is better than at a known point. This narrows "feasible" to the points
           that improve on that one, which `conclude` takes into account

The kernel multiplies, adds and compares. Whatever fails raises `Rejection`. A proof that would
fill the memory with assumptions is neither valid nor invalid, and raises `InputError`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from math import lcm
from typing import NamedTuple

from ..errors import InputError
from ..rationals import Rational
from ..verdict import Rejection
from .constraints import (
    AT_LEAST,
    AT_MOST,
    EQUAL,
    Constraint,
    Number,
    Sum,
    holds,
    plain,
    round_inward,
)

#: The numbers of lines, each once. A tuple takes a fifth of the memory of a set.
Assumptions = tuple[int, ...]

#: A few words can pass on any number of assumptions, so the lines that are held may have only so
#: many in all, and so many more for each line.
MOST_ASSUMPTIONS, ASSUMPTIONS_A_LINE = 50_000_000, 100


class Assume(NamedTuple):
    """The constraint is assumed."""


class Combine(NamedTuple):
    """Σ multipliers[k]·lines[k] / denominator.

    Unless `bounds` is `None` the sum is completed: from those lines where they fit, and else from
    the tightest bounds that have been proved without assumptions.
    """

    lines: Sequence[int]
    multipliers: Sequence[Number]
    denominator: int = 1
    bounds: Sequence[int] | None = ()
    rounded: bool = False


class Split(NamedTuple):
    """The two cases of a split disjunction: two lines, each with the assumption to discharge."""

    first: int
    first_case: int
    second: int
    second_case: int


class CutOff(NamedTuple):
    """The constraint cuts the objective off at the best known point."""


Reason = Assume | Combine | Split | CutOff


class Bound(NamedTuple):
    """A line with one variable, as x_variable ≥ value, = value or ≤ value."""

    variable: int
    sense: int
    value: Number
    line: int | None


class Line(NamedTuple):
    """A constraint, what it depends on, and the bound that it is, if it is one."""

    constraint: Constraint
    assumptions: Assumptions
    bound: Bound | None


class Combination(NamedTuple):
    """terms·x (sense) side, all multiplied by the positive `scale`."""

    terms: defaultdict[int, int]
    sense: int
    side: Number
    scale: int


def references(reason: Reason) -> Sequence[int]:
    """The lines that a reason names."""
    if isinstance(reason, Combine):
        return [*reason.lines, *(reason.bounds or ())]
    return reason if isinstance(reason, Split) else ()


class Kernel:
    """The lines that are proved so far, about one problem.

    `sense` is +1 if the objective is minimised and −1 if not. `best` is its value at the best point
    that the caller has seen to be feasible.
    """

    def __init__(
        self,
        names: Sequence[str],
        integers: frozenset[int],
        objective: Sum,
        sense: int,
        best: Number | None = None,
    ) -> None:
        self._names, self._integers = names, integers
        self._objective, self._sense, self.best = objective, sense, best
        self._lines: dict[int, Line] = {}
        self._last: Line | None = None
        self._held_assumptions = 0
        #: By sense and variable, the tightest bound that depends on no assumption.
        self.tightest: dict[int, dict[int, Bound]] = {AT_LEAST: {}, AT_MOST: {}}

    def give(self, number: int | None, constraint: Constraint) -> None:
        """Enter a constraint of the problem. Without a number, only completions can use it."""
        self._enter(number, constraint, ())

    def derive(self, number: int, constraint: Constraint, reason: Reason) -> None:
        """Enter a constraint, if it follows for this reason. Each number may be used once."""
        if isinstance(reason, Combine):
            assumptions = self._combine(constraint, reason)
        elif isinstance(reason, Split):
            assumptions = self._split(constraint, reason)
        elif isinstance(reason, Assume):
            assumptions = (number,)
        elif isinstance(reason, CutOff):
            assumptions = self._cut_off(constraint)
        else:
            raise Rejection("it gives no known reason")
        self._enter(number, constraint, assumptions)

    def forget(self, number: int) -> None:
        """Free a line that nothing will name again."""
        if line := self._lines.pop(number, None):
            self._held_assumptions -= len(line.assumptions)

    def line(self, number: int) -> Line:
        """An earlier line."""
        if number not in self._lines:
            raise Rejection(f"line {number} is not an earlier line, or is past its last use")
        return self._lines[number]

    def conclude(self, bound: Number | None) -> None:
        """The last line shows that no point is better than `bound`, or with `None` that none is."""
        if self.best is not None and (bound is None or self._sense * (bound - self.best) > 0):
            excess = None if bound is None else abs(Rational(bound - self.best))
            raise Rejection("it goes beyond the value of a feasible point", "the claim", excess)
        if self._last is None:
            raise Rejection("nothing is derived", "the claim")
        last = self._last.constraint
        if self._last.assumptions:
            cause = f"it still depends on the assumption in line {min(self._last.assumptions)}"
            raise Rejection(cause, "the last line")
        if bound is None and not last.absurd:
            raise Rejection("it is not a contradiction", "the last line")
        if bound is not None and not last.implies(Constraint(self._objective, self._sense, bound)):
            raise Rejection("it does not imply the claimed bound", "the last line")

    def _enter(self, number: int | None, constraint: Constraint, assumptions: Assumptions) -> None:
        (terms, denominator), sense, side = constraint
        bound = None
        if len(terms) == 1:
            [(j, a)] = terms.items()
            value = side if a == denominator else plain(Rational(side) * denominator / a)
            bound = Bound(j, sense if a > 0 else -sense, value, number)
            if not assumptions:
                self._tighten(bound)
        self._last = Line(constraint, assumptions, bound)
        if number is not None:
            self._lines[number] = self._last
        self._held_assumptions += len(assumptions)
        if self._held_assumptions > MOST_ASSUMPTIONS + ASSUMPTIONS_A_LINE * len(self._lines):
            raise InputError(
                f"at derivation {number}, the lines still in use have more than the limit of "
                f"{MOST_ASSUMPTIONS:,} open assumptions in all"
            )

    def _tighten(self, bound: Bound) -> None:
        for sense, known in self.tightest.items():
            old = known.get(bound.variable)
            if bound.sense != -sense and not (old and holds(old.value, sense, bound.value)):
                known[bound.variable] = bound

    def add_up(self, reason: Combine, denominator: int) -> Combination:
        """The sum of the multiples, on a scale that `denominator` divides."""
        if len(reason.lines) != len(reason.multipliers):
            raise Rejection("it needs one multiplier a line")
        if type(reason.denominator) is not int or reason.denominator <= 0:
            raise Rejection("its denominator must be a positive integer")
        if len(set(reason.lines)) < len(reason.lines):
            raise Rejection("it names a line twice")
        constraints = [self.line(number).constraint for number in reason.lines]
        pairs = list(zip(reason.multipliers, constraints, strict=True))
        common = lcm(denominator, *{int(m.denominator) * c.left.denominator for m, c in pairs})
        total: defaultdict[int, int] = defaultdict(int)
        total_side: Number = 0
        senses = set()
        for multiplier, ((terms, divisor), sense, side) in pairs:
            if weight := int(multiplier.numerator) * (common // int(multiplier.denominator)):
                senses.add(sense if weight > 0 else -sense)
                total_side += weight * side
                weight //= divisor
                for j, a in terms.items():
                    total[j] += weight * a
        if AT_LEAST in senses and AT_MOST in senses:
            raise Rejection("the signs of its multipliers do not fit the senses of their lines")
        return Combination(total, sum(senses), total_side, common * reason.denominator)

    def _combine(self, stated: Constraint, reason: Combine) -> Assumptions:
        excess, sense, side, scale = self.add_up(reason, stated.left.denominator)
        used = [self._lines[number] for number in reason.lines]
        if any(excess.values()) or holds(0, sense, side):  # else the sum is absurd
            if sense not in (EQUAL, stated.sense):
                raise Rejection("the sum has another sense than the stated constraint")
            factor = scale // stated.left.denominator
            for j, a in stated.left.terms.items():
                excess[j] -= factor * a
            if reason.bounds is not None and stated.sense != EQUAL:
                side -= self._complete(excess, stated.sense, reason.bounds, used)
            elif (j := next((j for j, a in excess.items() if a), -1)) >= 0:
                cause = f"the sum differs from the stated left side at {self._names[j]}"
                raise Rejection(cause, None, Rational(excess[j], scale))
            side = Rational(side) / scale
            if reason.rounded:
                self._require_whole(stated.left, "it is rounded")
                side = side if stated.sense == EQUAL else round_inward(side, stated.sense)
            if not holds(side, stated.sense, stated.side):
                cause = "the stated side is stronger than the one that follows"
                raise Rejection(cause, None, abs(Rational(side - stated.side)))
        return tuple(set().union(*[line.assumptions for line in used]))

    def _complete(
        self, excess: dict[int, int], sense: int, listed: Sequence[int], used: list[Line]
    ) -> Number:
        """The most (for ≥) or the least (for ≤) that excess·x can be. Extends `used`."""
        extreme: Number = 0
        for number in listed:
            line = self.line(number)
            if line.bound is None:
                raise Rejection(f"line {number} is not a bound on one variable")
            j, direction, value, _ = line.bound
            if (a := excess.get(j)) and a * direction * sense <= 0:
                extreme += excess.pop(j) * value
                used.append(line)
        if_positive, if_negative = self.tightest[-sense], self.tightest[sense]
        try:
            return extreme + sum(
                [
                    a * (if_positive if a > 0 else if_negative)[j].value
                    for j, a in excess.items()
                    if a
                ]
            )
        except KeyError as missing:
            j = missing.args[0]
            which = "an upper" if excess[j] * sense > 0 else "a lower"
            cause = f"its completion needs {which} bound on {self._names[j]}, and none is proved"
            raise Rejection(cause) from None

    def _split(self, stated: Constraint, reason: Split) -> Assumptions:
        first, first_case, second, second_case = map(self.line, reason)
        for number, line in (reason.first, first), (reason.second, second):
            if not line.constraint.implies(stated):
                raise Rejection(f"line {number} does not imply the stated constraint")
        below, above = first_case.constraint, second_case.constraint
        if below.sense == AT_LEAST:
            below, above = above, below
        if (below.sense, above.sense) != (AT_MOST, AT_LEAST) or below.left != above.left:
            raise Rejection("its cases are not a ≤ and a ≥ on the same left side")
        if below.side.denominator != 1 or above.side != below.side + 1:
            raise Rejection("its cases do not split between two neighbouring whole numbers")
        self._require_whole(below.left, "it splits")
        return tuple(
            ({*first.assumptions} - {reason.first_case})
            | ({*second.assumptions} - {reason.second_case})
        )

    def _cut_off(self, stated: Constraint) -> Assumptions:
        if self.best is None:
            raise Rejection("it cuts off at the best solution, but there is no solution")
        terms, denominator = self._objective
        step = 1 if denominator == 1 and self._integers.issuperset(terms) else 0
        better = Constraint(self._objective, -self._sense, self.best - self._sense * step)
        if not better.implies(stated):
            raise Rejection("it does not follow from improving on the best solution")
        return ()

    def _require_whole(self, left: Sum, action: str) -> None:
        """Require that the sum is an integer at every feasible point."""
        for j, a in left.terms.items():
            if j not in self._integers:
                raise Rejection(f"{action} on {self._names[j]}, which is not an integer variable")
            if a % left.denominator:
                raise Rejection(
                    f"{action} with a coefficient of {self._names[j]} that is not whole"
                )
