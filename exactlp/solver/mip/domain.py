"""The bounds of the variables with their proofs, and what follows from them by one combination.

For any multiples y of inequalities A·x ≥ b, and any terms g,

    g·x = y·(Ax) + (g − Aᵀy)·x,

and each term on the right is limited by a side or a bound. `derive` does that sum exactly. So
multipliers may come from anywhere: poor ones give a weak inequality, never a false one. Dual
bounds, cuts and the reductions of presolve all get their right-hand sides from it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from certificates.integer.constraints import AT_LEAST, AT_MOST, Number, plain, round_inward
from certificates.rationals import Rational

from ...core.errors import InternalError
from ..linalg.vectors import magnitude
from .proof_dag import Inequality, split

#: Whole coefficients by column.
Terms = Mapping[int, int]
#: Inequalities, each with a multiplier whose sign fits its sense.
Multiples = Sequence[tuple[Inequality, Number]]
SENSES = (AT_LEAST, AT_MOST)

_SHORT_BITS = 30


class Bound(NamedTuple):
    """A bound on one variable, a column or a row's activity, with its proof."""

    variable: int
    proof: Inequality


class Closed(Exception):
    """The root is closed, by the contradiction or the dual bound `proof`."""

    def __init__(self, proof: Inequality) -> None:
        self.proof = proof


class Domain:
    """Each variable's bounds: `bounds[sense][v]`, proved by `proofs[sense][v]`.

    A column's bound has no proof if it rests on no assumption: the checker then finds it by itself.
    """

    def __init__(self, lower: Iterable[Number | None], upper: Iterable[Number | None]) -> None:
        self.lower, self.upper = list(lower), list(upper)
        self.bounds = {AT_LEAST: self.lower, AT_MOST: self.upper}
        self.proofs: dict[int, list[Inequality | None]] = {
            sense: [None] * len(self.lower) for sense in SENSES
        }
        #: The variables whose bounds have changed since the relaxation last looked.
        self.changed: set[int] = set()
        #: For each local bound: its variable and sense, and the bound and the proof before it.
        self.trail: list[tuple[int, int, Number | None, Inequality | None]] = []

    def snapshot(self) -> Domain:
        """A copy of the present bounds."""
        copy = Domain(self.lower, self.upper)
        copy.proofs = {sense: list(proofs) for sense, proofs in self.proofs.items()}
        return copy

    def is_fixed(self, variable: int) -> bool:
        """Whether its two bounds are equal."""
        lower = self.lower[variable]
        return lower is not None and lower == self.upper[variable]

    def tighten(self, bound: Bound) -> None:
        """Tighten a bound locally, until `undo`."""
        variable, proof = bound
        bounds, proofs = self.bounds[proof.sense], self.proofs[proof.sense]
        self.trail.append((variable, proof.sense, bounds[variable], proofs[variable]))
        bounds[variable], proofs[variable] = proof.rhs, proof
        self.changed.add(variable)

    def undo(self) -> None:
        """Take back the last local bound."""
        variable, sense, value, proof = self.trail.pop()
        self.bounds[sense][variable], self.proofs[sense][variable] = value, proof
        self.changed.add(variable)

    def extreme(self, terms: Mapping[int, Number], sense: int) -> Number | None:
        """The least (for ≥) or the greatest (for ≤) activity within the bounds, if it is finite."""
        same, other = self.bounds[sense], self.bounds[-sense]
        total: Number = 0
        for j, a in terms.items():
            if bound := (same if a > 0 else other)[j]:
                total += a * bound
            elif bound is None and a:
                return None
        return total

    def bounds_used(self, terms: Mapping[int, Number], sense: int) -> list[Inequality]:
        """The proofs that `extreme` rests on."""
        same, other = self.proofs[sense], self.proofs[-sense]
        return [proof for j, a in terms.items() if a and (proof := (same if a > 0 else other)[j])]

    @staticmethod
    def residual(
        terms: Mapping[int, Number], multiples: Multiples
    ) -> tuple[dict[int, Number], Number]:
        """The terms less the left side of a sum of multiples, and the sum's right-hand side."""
        rest = dict(terms)
        get = rest.get
        total: Number = 0
        for premise, y in multiples:
            total += y * premise.rhs
            for j, a in premise.terms.items():
                rest[j] = get(j, 0) - y * a
        return rest, total

    def try_derive(
        self, terms: Mapping[int, Number], sense: int, multiples: Multiples, denominator: int = 1
    ) -> Inequality | None:
        """Bound terms·x by Σ multiples / denominator and the bounds, unless one is missing.

        No inequality may be among the multiples twice.
        """
        multiples = [multiple for multiple in multiples if multiple[1]]
        scaled = terms if denominator == 1 else {j: a * denominator for j, a in terms.items()}
        rest, total = self.residual(scaled, multiples)
        if (completion := self.extreme(rest, sense)) is None:
            return None
        used = self.bounds_used(rest, sense)
        total += completion
        rhs = plain(total if denominator == 1 else Rational(total) / denominator)
        premises, multipliers = zip(*multiples, strict=True) if multiples else ((), ())
        return Inequality(terms, sense, rhs, "combine", premises, multipliers, denominator, used)

    def derive(
        self, terms: Mapping[int, Number], sense: int, multiples: Multiples, denominator: int = 1
    ) -> Inequality:
        """The same, where the bounds that it takes are known to be there."""
        if (line := self.try_derive(terms, sense, multiples, denominator)) is None:
            raise InternalError("a derivation needs a bound that is missing")
        return line

    def by_cases(
        self,
        terms: Mapping[int, Number],
        sense: int,
        cases: Sequence[Inequality],
        multiples: Iterable[Multiples],
        denominator: int = 1,
    ) -> Inequality:
        """Bound terms·x in both cases of a disjunction, each by its own multiples."""
        first, second = (self.derive(terms, sense, each, denominator) for each in multiples)
        return split(first, second, cases)


def rounded(line: Inequality) -> Inequality:
    """Round the right-hand side of an inequality whose left side can only be whole."""
    if line.rhs.denominator == 1:
        return line
    return Inequality(
        line.terms, line.sense, round_inward(line.rhs, line.sense), "round", [line], [1]
    )


def shortened(value: Number, sense: int) -> Number:
    """Weaken a bound of this sense to about 30 bits, unless it is that short already."""
    if value.denominator.bit_length() <= _SHORT_BITS:
        return plain(value)
    unit = Rational(2) ** (magnitude(value) - _SHORT_BITS)
    return plain(round_inward(value / unit, -sense) * unit)
