"""The objective as the search sees it, and its ties to the model's own.

The search minimises W·x, where W has coprime whole coefficients on the columns that presolve has
left. At every point that the reduced model allows,

    factor·(c·x) = W·x + offset,

and `links` proves that. A dual bound on W·x is stated as one on c·x, which a certificate writes as
one word, however many terms it has.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import gcd
from typing import NamedTuple

from certificates.integer.constraints import AT_LEAST, AT_MOST, Number, Sum, plain, round_inward
from certificates.problem import Problem
from certificates.rationals import ZERO, Rational

from .domain import SENSES, Domain, Terms, rounded
from .proof_dag import Inequality


class Substitution(NamedTuple):
    """A column that presolve has replaced by an equation, whose two sides are proved by sense."""

    column: int
    sides: Mapping[int, Inequality]


class Objective:
    """W, from the model's costs by leaving out the fixed columns and substituting."""

    def __init__(self, problem: Problem, domain: Domain, substitutions: Sequence[Substitution]):
        self._sense, self._constant = problem.sense, problem.constant
        columns = problem.columns
        own = {j: problem.sense * column.cost for j, column in enumerate(columns) if column.cost}
        #: By how much the kernel lets a cut-off improve on a point.
        self._unit = int(all(columns[j].integer and c.denominator == 1 for j, c in own.items()))
        cost, used = dict(own), []
        for column, sides in substitutions:
            if cost.get(column):
                equation = sides[AT_LEAST].terms
                used.append((sides, weight := cost[column] / equation[column]))
                for j, a in equation.items():
                    cost[j] = cost.get(j, ZERO) - weight * a
        whole, scale = Sum.of({j: c for j, c in cost.items() if not domain.is_fixed(j)})
        divisor = gcd(*whole.values()) or 1
        self.terms: Terms = {j: c // divisor for j, c in whole.items()}
        #: The size of the factor, whose sign is the sense of the model.
        self.scale = Rational(scale, divisor)
        #: 1 if W·x can only be whole, and else 0.
        self.step = int(all(columns[j].integer for j in self.terms))
        rest = {
            j: plain(difference)
            for j in cost
            if (difference := own.get(j, ZERO) * self.scale - self.terms.get(j, 0))
        }
        self.links = {
            sense: domain.derive(
                rest, sense, [(s[sense if y > 0 else -sense], y * self.scale) for s, y in used]
            )
            for sense in SENSES
        }
        self._offset = self.links[AT_LEAST].rhs

    def in_model(self, value: Number | float) -> Rational:
        """Convert a value of W·x to a value of the model's objective."""
        return self._sense * (Rational(value) + self._offset) / self.scale + self._constant

    def from_model(self, value: Number) -> Number:
        """Convert a value of the model's objective to a value of W·x."""
        return plain(self._sense * (value - self._constant) * self.scale - self._offset)

    def ceiling(self, value: Number) -> Number:
        """The least that W·x can be, if it is at least this."""
        return round_inward(value, AT_LEAST) if self.step else value

    def value(self, proof: Inequality) -> Number:
        """The least W·x that a dual bound on c·x allows."""
        return self.ceiling(self.from_model(proof.rhs + self._constant))

    def dual_bound(self, line: Inequality) -> Inequality:
        """Restate a combination that ends in W·x ≥ rhs as a bound on c·x."""
        premises, multipliers = list(line.premises), list(line.multipliers)
        if self.links[AT_LEAST].terms:
            premises.append(self.links[AT_LEAST])
            multipliers.append(line.denominator)
        up, down = self._sense * int(self.scale.denominator), int(self.scale.numerator)
        rhs = plain(self.in_model(line.rhs) - self._constant)
        multipliers = multipliers if up == 1 else [up * y for y in multipliers]
        reason = premises, multipliers, line.denominator * down, line.bounds
        return Inequality({}, self._sense, rhs, "combine", *reason, is_objective=True)

    def rounded(self, proof: Inequality) -> Inequality:
        """Round a dual bound on c·x to the objective's granularity, with the proof of that."""
        if proof.is_absurd or (line := self._reduced(proof)).rhs.denominator == 1 or not self.step:
            return proof
        line = rounded(line)
        return self.dual_bound(Inequality(self.terms, AT_LEAST, line.rhs, "combine", [line], [1]))

    def cutoff(self, best: Rational) -> Inequality:
        """W·x ≤ rhs, for the points that improve on a known one whose objective is `best`."""
        rhs = plain(best - self._constant - self._sense * self._unit)
        line = self._reduced(Inequality({}, -self._sense, rhs, "cutoff", is_objective=True))
        return rounded(line) if self.step else line

    def _reduced(self, line: Inequality) -> Inequality:
        """Restate a bound on c·x as one on W·x."""
        sense = self._sense * line.sense
        link = self.links[AT_MOST if sense == AT_LEAST else AT_LEAST]
        premises, multipliers = [line], [plain(self._sense * self.scale)]
        if link.terms:
            premises, multipliers = [*premises, link], [*multipliers, -1]
        rhs = self.from_model(line.rhs + self._constant)
        return Inequality(self.terms, sense, rhs, "combine", premises, multipliers)
