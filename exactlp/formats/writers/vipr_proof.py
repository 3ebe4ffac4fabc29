"""Our derivations, rewritten for the narrower rules of VIPR and of its reference checker.

There, bounds are numbered constraints, an equation is one constraint, and no sum is completed.
`rnd` leaves an equation's side as it is, `sol` must state the objective, and so must the last line
of a bound. Each step becomes one or more lines that keep these rules, and the kernel follows them.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Mapping, Sequence

from certificates.integer.claims import Derivation, RowSide, Step
from certificates.integer.constraints import AT_LEAST, AT_MOST, EQUAL, Constraint, Number, Sum
from certificates.integer.kernel import Combine, CutOff, Kernel, Reason, Split, references
from certificates.integer.verification import integers_of, last_uses, objective_of, sides_of, stated
from certificates.problem import Problem
from certificates.rationals import Rational

from ...core.completion import completion


class ViprProof:
    """The problem's constraints as VIPR numbers them, and then the lines of one proof."""

    def __init__(self, problem: Problem, relaxed: bool, point: Mapping[int, Number] | None) -> None:
        self._problem, self.objective = problem, objective_of(problem)
        self.integers = integers_of(problem, relaxed)
        self.best = None if point is None else self.objective.at(point)
        self.givens = [
            side for j, c in enumerate(problem.columns) for side in sides_of(c, Sum({j: 1}))
        ]
        self.bound_count = len(self.givens)
        self._rows: dict[RowSide, int] = {}
        for row in problem.rows:
            sides = list(sides_of(row, Sum.of(dict(row.terms))))
            if row.lower is not None and row.lower == row.upper:
                sides = [sides[0]._replace(sense=EQUAL)]
            for side in sides:
                for sense in [side.sense] if side.sense else [AT_LEAST, AT_MOST]:
                    self._rows[RowSide(row.name, sense)] = len(self.givens)
                self.givens.append(side)
        if not self.givens:  # The reference checker refuses an empty section CON.
            self.givens.append(Constraint(Sum({}), AT_LEAST, 0))
        names = list(problem.column_index)
        self._kernel = Kernel(names, self.integers, self.objective, problem.sense, self.best)
        for number, given in enumerate(self.givens):
            self._kernel.give(number, given)
        self._count = len(self.givens)
        #: For each step so far, the number and the sense of the line that states it.
        self._numbers, self._senses = array("q"), array("b")
        self._pending: list[tuple[Constraint, Reason]] = []

    def lines(
        self, steps: Sequence[Derivation], bound: Number | None
    ) -> Iterator[tuple[Constraint, Reason]]:
        """The derived lines of a proof of `bound` on the objective, or else of infeasibility."""
        kernel, numbers, needed_until = self._kernel, self._numbers, last_uses(steps)
        for position, step in enumerate(steps):
            numbers.append(self._rows[step] if isinstance(step, RowSide) else self._rewrite(step))
            self._senses.append(step.sense)
            yield from self._pending
            self._pending.clear()
            for k in set(references(step.reason)) if isinstance(step, Step) else ():
                if 0 <= k < position == needed_until[k]:
                    self._release(numbers[k])
        if numbers:
            last = self._inequality(len(numbers) - 1)
            if bound is not None and kernel.line(last).constraint.left != self.objective:
                self._restate(Constraint(self.objective, self._problem.sense, bound), last)
            yield from self._pending

    def _rewrite(self, step: Step) -> int:
        """Derive the lines of a step, and return the number of the last."""
        goal, reason = stated(step, self._problem.column_index, self.objective), step.reason
        if isinstance(reason, Combine):
            return self._combine(goal, reason)
        if isinstance(reason, Split):
            return self._derive(goal, Split(*map(self._inequality, reason)))
        if isinstance(reason, CutOff) and not self.objective.terms:  # It is absurd: 0 is the best.
            sense = self._problem.sense
            absurd = self._derive(Constraint(self.objective, -sense, -sense), reason)
            return self._restate(goal, absurd)
        return self._derive(goal, reason)

    def _combine(self, goal: Constraint, reason: Combine) -> int:
        """Spell the completion out among the multiples."""
        kernel, weights = self._kernel, dict[int, Number]()
        for k, y in zip(reason.lines, reason.multipliers, strict=True):
            line = self._numbers[k]
            weights[line] = weights.get(line, 0) + Rational(y) / reason.denominator
        # With an absurd sum, the kernel never looks at the bounds, so they may be anything.
        known = (k for k in reason.bounds or () if 0 <= k < len(self._numbers))
        summed = Combine(list(weights), list(weights.values()), 1, [*map(self._inequality, known)])
        completed = completion(kernel, goal, summed)
        if completed is not None:
            for shortfall, bound in completed.shortfalls:
                line = bound.line or 0
                terms, denominator = kernel.line(line).constraint.left
                weight = Rational(shortfall * denominator, completed.scale * terms[bound.variable])
                weights[line] = weights[line] + weight if line in weights else weight
        weights = {line: y for line, y in weights.items() if y}
        explicit = Combine(list(weights), list(weights.values()), 1, None)
        if completed is None or not reason.rounded:
            return self._derive(goal, explicit)
        if any(kernel.line(line).constraint.sense != EQUAL for line in weights):
            return self._derive(goal, explicit._replace(rounded=True))
        side = sum(y * kernel.line(line).constraint.side for line, y in weights.items())
        unrounded = self._derive(goal._replace(side=side), explicit)
        return self._derive(goal, Combine([unrounded], [1], 1, None, rounded=True))

    def _inequality(self, position: int) -> int:
        """A derived line for a step. A row is restated, with the one sense that was cited."""
        if (line := self._numbers[position]) >= len(self.givens):
            return line
        return self._restate(self.givens[line]._replace(sense=self._senses[position]), line)

    def _restate(self, goal: Constraint, line: int) -> int:
        return self._derive(goal, Combine([line], [1], 1, None))

    def _derive(self, goal: Constraint, reason: Reason) -> int:
        self._kernel.derive(self._count, goal, reason)
        self._pending.append((goal, reason))
        self._count += 1
        return self._count - 1

    def _release(self, number: int) -> None:
        """Free a derived line after its last use, unless it is a bound that may complete a sum."""
        line = self._kernel.line(number)
        if number >= len(self.givens) and (line.assumptions or not line.bound):
            self._kernel.forget(number)
