"""The MIP in whole numbers, as presolve and cuts have left it, with the present node's bounds.

    minimise  W·x   subject to   lower ≤ (x, Ax) ≤ upper

Each row of A has coprime whole coefficients. As in the simplex method's form, variable n + i is the
activity of row i, so rows are bounded, and can be branched on, just as columns are. Columns keep
the numbers that the model gives them, and every bound is proved from the model's own rows.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from math import gcd
from typing import Any, NamedTuple

from certificates.integer.claims import RowSide
from certificates.integer.constraints import AT_LEAST, AT_MOST, Number, Sum, plain
from certificates.problem import Problem
from certificates.rationals import Rational

from .domain import SENSES, Bound, Closed, Domain, Multiples, Terms, rounded
from .objective import Objective, Substitution
from .proof_dag import Inequality, split


class Multipliers(NamedTuple):
    """Row multipliers, as whole numbers over a positive denominator."""

    rows: Mapping[int, int]
    denominator: int


class Program(Domain):
    """The rows and the objective, over the bounds. Rows change at the root only."""

    def __init__(self, problem: Problem) -> None:
        columns = problem.columns
        super().__init__(
            [None if c.lower is None else plain(c.lower) for c in columns],
            [None if c.upper is None else plain(c.upper) for c in columns],
        )
        self.problem, self.width, self.names = problem, len(columns), list(problem.column_index)
        #: Whether each variable is whole at every feasible point.
        self.integer = [column.integer for column in columns]
        self.rows: list[Terms] = []
        #: The variables from this one on are cuts.
        self.first_cut = self.width + len(problem.rows)
        self.substitutions: list[Substitution] = []
        self.objective = Objective(problem, self, ())
        #: W·x ≤ rhs, which holds for the points that improve on the incumbent.
        self.cutoff: Inequality | None = None
        self._best: Rational | None = None
        #: The bounds of columns that were derived at the root, in order. A proof starts with them.
        self.root_proofs: list[Inequality] = []
        #: Splits of the root: the proof that closes one case, that case, and the one that is left.
        self._suppositions: list[tuple[Inequality, Inequality, Inequality]] = []
        self.model_rows = [
            {
                sense: Inequality(dict(row.terms), sense, plain(side), RowSide(row.name, sense))
                for sense, side in ((AT_LEAST, row.lower), (AT_MOST, row.upper))
                if side is not None
            }
            for row in problem.rows
        ]

    def load(self) -> None:
        """Round the bounds of integer columns, and enter the model's rows. Raises `Closed`."""
        for sense, bounds in self.bounds.items():
            for j, value in enumerate(bounds):
                if self.integer[j] and value is not None and value.denominator != 1:
                    self.restrict(Bound(j, rounded(self.derive({j: 1}, sense, ()))))
        for sides in self.model_rows:
            self.set_row(self.add_row({}), list(sides.values()))

    def add_row(self, terms: Terms) -> int:
        """Add a row without bounds, and return its variable."""
        self.rows.append(terms)
        self.integer.append(all(self.integer[j] for j in terms))
        for sense, bounds in self.bounds.items():
            bounds.append(None)
            self.proofs[sense].append(None)
        return len(self.integer) - 1

    def variable_for(self, terms: Terms) -> int:
        """The variable to branch on for a direction with coprime terms: a column, or a new row."""
        return next(iter(terms)) if len(terms) == 1 else self.add_row(terms)

    def set_row(self, variable: int, sides: Sequence[Inequality]) -> None:
        """Replace a row by one or two inequalities with the same terms, scaled and rounded."""
        given = sides[0].terms if sides else {}
        terms, scale = (given, 1) if _all_ints(given) else Sum.of(given)
        divisor = gcd(*terms.values()) or 1
        if divisor > 1:
            terms = {j: a // divisor for j, a in terms.items()}
        self.rows[variable - self.width] = terms
        self.integer[variable] = whole = all(map(self.integer.__getitem__, terms))
        for sense in SENSES:
            self.drop_side(variable, sense)
        for side in sides:
            line = side
            if scale != divisor:
                rhs = plain(side.rhs * Rational(scale, divisor))
                line = Inequality(terms, side.sense, rhs, "combine", [side], [scale], divisor)
            line.terms = terms
            self.restrict(Bound(variable, rounded(line) if whole else line))

    def insert_rows(self, rows: Sequence[Sequence[Inequality]]) -> None:
        """Add rows, each given by its sides, before the cuts."""
        cuts = range(self.first_cut, len(self.integer)) if rows else ()
        later = [self.sides(v) for v in cuts]
        self.drop_rows(cuts)
        self.first_cut += len(rows)
        for sides in (*rows, *later):
            self.set_row(self.add_row({}), sides)

    def drop_side(self, variable: int, sense: int) -> None:
        """Forget one side of a row."""
        self.bounds[sense][variable] = self.proofs[sense][variable] = None

    def drop_rows(self, variables: Collection[int]) -> None:
        """Remove rows. Later ones move up."""
        self.first_cut -= sum(v < self.first_cut for v in variables)
        gone = set(variables)
        self.rows[:] = [terms for v, terms in enumerate(self.rows, self.width) if v not in gone]
        lists: list[list[Any]] = [self.integer, *self.bounds.values(), *self.proofs.values()]
        for items in lists:
            items[:] = [item for v, item in enumerate(items) if v not in gone]

    def row_variables(self) -> range:
        """The variables that are the rows' activities."""
        return range(self.width, self.width + len(self.rows))

    def terms_of(self, variable: int) -> Terms:
        """A variable in terms of the columns."""
        return {variable: 1} if variable < self.width else self.rows[variable - self.width]

    def sides(self, variable: int) -> list[Inequality]:
        """The inequalities of a row."""
        return [line for sense in SENSES if (line := self.proofs[sense][variable])]

    def inequalities(self) -> Iterator[Inequality]:
        """The inequalities of all rows but the cuts."""
        for variable in range(self.width, self.first_cut):
            yield from self.sides(variable)

    def lines(self) -> Iterator[Inequality]:
        """All the inequalities that it holds."""
        for proofs in self.proofs.values():
            yield from filter(None, proofs)
        for substitution in self.substitutions:
            yield from substitution.sides.values()
        for supposition in self._suppositions:
            yield from supposition
        yield from (link for link in self.objective.links.values() if link.terms)
        yield from filter(None, [self.cutoff])

    def is_binary(self, j: int) -> bool:
        """Whether it is an integer variable with just two values left."""
        lower, upper = self.lower[j], self.upper[j]
        return self.integer[j] and lower is not None and upper == lower + 1

    def free_columns(self) -> list[int]:
        """The columns that are neither fixed nor substituted."""
        gone = {substitution.column for substitution in self.substitutions}
        return [j for j in range(self.width) if j not in gone and not self.is_fixed(j)]

    def restrict(self, bound: Bound) -> bool:
        """Tighten a bound for good, at the root, and say if it is new. Raises `Closed`."""
        variable, proof = bound
        sense = proof.sense
        old, other = self.bounds[sense][variable], self.bounds[-sense][variable]
        if old is not None and sense * (proof.rhs - old) <= 0:
            return False
        if other is not None and sense * (proof.rhs - other) > 0:
            opposite = self.proofs[-sense][variable] if variable >= self.width else None
            multiples = [(proof, sense), *([(opposite, -sense)] if opposite else [])]
            raise Closed(self.derive({}, AT_LEAST, multiples))
        self.bounds[sense][variable] = proof.rhs
        self.changed.add(variable)
        if variable < self.width and not self._suppositions:
            self.root_proofs.append(proof)
        else:
            self.proofs[sense][variable] = proof
        return True

    def as_bound(self, line: Inequality) -> list[Bound]:
        """An inequality with one term as a bound, and one with none as none. Raises `Closed`."""
        if line.is_absurd:
            raise Closed(line)
        bounds = []
        for j, a in line.terms.items():
            sense = line.sense if a > 0 else -line.sense
            bound = line if a == 1 else self.derive({j: 1}, sense, [(line, 1 / Rational(a))])
            bounds.append(Bound(j, rounded(bound) if self.integer[j] else bound))
        return bounds

    def cut_off(self, best: Rational) -> None:
        """From now on, look only for points that improve on one with this objective."""
        self._best, self.cutoff = best, self.objective.cutoff(best)

    def reduce_objective(self) -> None:
        """Take the columns that have been fixed or substituted out of the objective."""
        self.objective = Objective(self.problem, self, self.substitutions)
        if self._best is not None:
            self.cut_off(self._best)

    def suppose(self, case: Inequality, other_case: Inequality, proof: Inequality) -> None:
        """Go on in one case of a split of the root. `proof` closes the other."""
        self._suppositions.append((proof, other_case, case))

    @property
    def has_suppositions(self) -> bool:
        """Whether the root's bounds may rest on assumptions, so that lines must cite them."""
        return bool(self._suppositions)

    def discharged(self, proof: Inequality) -> Inequality:
        """From a proof under all that was supposed, one that rests on no assumption."""
        for closing, other_case, case in reversed(self._suppositions):
            proof = split(closing, proof, (other_case, case))
        return proof

    def multiples(self, rows: Mapping[int, int]) -> Multiples:
        """The side of each row that fits its multiplier in a sum of ≥, where there is one."""
        lower, upper, width = self.proofs[AT_LEAST], self.proofs[AT_MOST], self.width
        return [
            (side, y)
            for i, y in rows.items()
            if y and (side := (lower if y > 0 else upper)[width + i])
        ]

    def dual_bound(self, duals: Multipliers) -> Inequality | None:
        """Prove the bound on the objective that the multipliers give, unless it is infinite."""
        multiples = self.multiples(duals.rows)
        line = self.try_derive(self.objective.terms, AT_LEAST, multiples, duals.denominator)
        return line and self.objective.dual_bound(line)

    def reaches(self, proof: Inequality, target: Number) -> bool:
        """Whether a dual bound or a contradiction shows that W·x is at least the target."""
        return proof.is_absurd or self.objective.value(proof) >= target

    def combination(self, multipliers: Mapping[int, int]) -> dict[int, int]:
        """Σ multipliers[v]·v in terms of the columns, without zeros."""
        total: dict[int, int] = {}
        for variable, weight in multipliers.items():
            for j, a in self.terms_of(variable).items():
                total[j] = total.get(j, 0) + weight * a
        return {j: a for j, a in sorted(total.items()) if a}

    def postsolve(self, values: Mapping[int, Number]) -> list[Number]:
        """The model's point that has these values in the free columns."""
        point = [values.get(j, self.lower[j] or 0) for j in range(self.width)]
        for column, sides in reversed(self.substitutions):
            terms, rhs = sides[AT_LEAST].terms, sides[AT_LEAST].rhs
            rest = sum([a * point[j] for j, a in terms.items() if j != column])
            point[column] = plain(Rational(rhs - rest) / terms[column])
        return point

    @property
    def nonzeros(self) -> int:
        """The number of entries of A."""
        return sum(map(len, self.rows))


def _all_ints(terms: Mapping[int, Number]) -> bool:
    return all(type(a) is int and a for a in terms.values())
