"""A textbook two-phase simplex method in exact arithmetic, and variants with one fault each.

All take the canonical form: maximise c·x subject to Ax ≤ b and x ≥ 0.
"""

from fractions import Fraction


class Simplex:
    """Bland's rule on a dense tableau. The columns are x, the slacks, one artificial, and b."""

    def __init__(self, problem, on_basis):
        self.m, self.n = m, n = len(problem.rows), len(problem.columns)
        self.costs = [number(column.cost) for column in problem.columns] + [0] * (m + 1)
        self.rows = [
            [number(dict(row.terms).get(j, 0)) for j in range(n)]
            + [Fraction(k == i) for k in range(m)]
            + [Fraction(-1), number(row.upper)]
            for i, row in enumerate(problem.rows)
        ]
        self.basis, self.artificial, self.on_basis = list(range(n, n + m)), n + m, on_basis

    def solve(self):
        if not self.phase_one():
            return "infeasible"
        if not self.maximise(self.costs, self.artificial):
            return "unbounded"
        gains = self.gains(self.costs)
        return {
            "status": "optimal",
            "objective": self.value(self.costs),
            "primal": self.point()[: self.n],
            "dual": self.duals(gains[self.n : self.artificial]),
        }

    def phase_one(self):
        if all(row[-1] >= 0 for row in self.rows):
            return True
        self.pivot(min(range(self.m), key=lambda i: self.rows[i][-1]), self.artificial)
        costs = [0] * self.artificial + [-1]
        self.maximise(costs, self.artificial + 1)
        if not self.is_zero(self.value(costs)):
            return False
        if self.artificial in self.basis:
            self.drive_out(self.basis.index(self.artificial))
        return True

    def drive_out(self, i):
        self.pivot(i, next(j for j in range(self.artificial) if self.rows[i][j]))

    def maximise(self, costs, width):
        while True:
            self.on_basis(self.basis, self.value(costs))
            gains = self.gains(costs)[:width]
            if not (improving := [j for j, gain in enumerate(gains) if self.improves(gain)]):
                return True
            j = self.entering(improving, gains)
            if not (ratios := self.ratios(j)):
                return False
            tied = [i for i, ratio in ratios.items() if ratio == min(ratios.values())]
            if self.stops_at(ratios[tied[0]]):
                return True
            self.pivot(min(tied, key=self.basis.__getitem__), j)

    def pivot(self, i, j):
        unit = [entry / self.rows[i][j] for entry in self.rows[i]]
        self.rows = [
            [a - row[j] * b for a, b in zip(row, unit, strict=True)] if row[j] else row
            for row in self.rows
        ]
        self.rows[i], self.basis[i] = unit, j

    def gains(self, costs):
        priced = [(costs[k], row) for k, row in zip(self.basis, self.rows, strict=True) if costs[k]]
        return [cost - sum(c * row[j] for c, row in priced) for j, cost in enumerate(costs)]

    def point(self):
        values = dict(zip(self.basis, (row[-1] for row in self.rows), strict=True))
        return [values.get(j, 0) for j in range(self.artificial + 1)]

    def value(self, costs):
        return sum(cost * x for cost, x in zip(costs, self.point(), strict=True))

    # What the variants change.

    def is_zero(self, value):
        return value == 0

    def improves(self, gain):
        return gain > 0

    def entering(self, improving, gains):
        return improving[0]

    def ratios(self, j):
        return {i: row[-1] / row[j] for i, row in enumerate(self.rows) if row[j] > 0}

    def stops_at(self, step):
        return False

    def duals(self, slack_gains):
        return [-gain for gain in slack_gains]


def number(value):
    return Fraction(int(value.numerator), int(value.denominator))


class NoAntiCycling(Simplex):
    def entering(self, improving, gains):
        return max(improving, key=gains.__getitem__)


class SkipsZeroRatios(Simplex):
    def ratios(self, j):
        ratios = super().ratios(j)
        return {i: ratio for i, ratio in ratios.items() if ratio > 0} or ratios


class StopsWhenDegenerate(Simplex):
    def stops_at(self, step):
        return step == 0


class KeepsTheArtificial(Simplex):
    def drive_out(self, i):
        pass


class NoPhaseOne(Simplex):
    def phase_one(self):
        return True


class DualsWithWrongSign(Simplex):
    def duals(self, slack_gains):
        return slack_gains


class EpsilonInPhaseOne(Simplex):
    def is_zero(self, value):
        return abs(value) < Fraction(1, 10**7)


class EpsilonInPricing(Simplex):
    def improves(self, gain):
        return gain > Fraction(1, 10**7)


class DividesByZero(Simplex):
    def ratios(self, j):
        return {i: row[-1] / row[j] for i, row in enumerate(self.rows) if row[j] >= 0}


class MissesTheLastRow(Simplex):
    def ratios(self, j):
        return {i: ratio for i, ratio in super().ratios(j).items() if i < self.m - 1}


class FallsBackOnBland(NoAntiCycling):
    """No fault: it goes round a cycle for a while, and then changes its rule."""

    pivots = 0

    def entering(self, improving, gains):
        self.pivots += 1
        return super().entering(improving, gains) if self.pivots < 50 else improving[0]


def solver(variant):
    return lambda problem, on_basis: variant(problem, on_basis).solve()


def cycles_in_silence(problem):
    return NoAntiCycling(problem, lambda *_: None).solve()
