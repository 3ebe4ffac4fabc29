"""Generated models whose answers are known by construction.

All are of the form  minimise c·x  subject to  Ax ≥ b, x ≥ 0, with decimal data and no side as large
as 1e30, which a file would mean as infinite. Most are built around a complementary pair (x, y):
with b = Ax − slack and c = Aᵀy + z, both are optimal and the optimum is c·x.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Context, Decimal, Inexact, localcontext
from math import lcm
from typing import NamedTuple

from certificates import Column, OptimalCertificate, Problem, Row
from certificates.rationals import ONE, ZERO, Rational, format_number

from .models import Answer

Matrix = Sequence[dict[int, Rational]]
Numbers = Sequence[Rational]

TEN = Rational(10)
GAP = TEN**-30
#: SoPlex cannot read a longer line of an MPS file.
_SOPLEX_LINE = 254


class Planted(NamedTuple):
    """A problem, and the optimal pair that it was built around."""

    problem: Problem
    certificate: OptimalCertificate

    def with_answer(self) -> tuple[Problem, Answer]:
        """The problem and its optimum."""
        return self.problem, Answer("optimal", format_number(self.certificate.objective))


def plant(A: Matrix, x: Numbers, y: Numbers, margin: Rational = ONE) -> Planted:
    """Make x, y ≥ 0 optimal. Opposite each zero, the slack or reduced cost is `margin`."""
    c = [ZERO if value else margin for value in x]
    rows = []
    for i, (terms, multiplier) in enumerate(zip(A, y, strict=True)):
        activity = sum((a * x[j] for j, a in terms.items()), ZERO)
        rows.append(Row.of(f"r{i}", terms, activity if multiplier else activity - margin))
        for j, a in terms.items():
            c[j] += a * multiplier
    problem = Problem([Column(f"x{j}", cost) for j, cost in enumerate(c)], rows)
    certificate = OptimalCertificate(
        objective=sum((cost * value for cost, value in zip(c, x, strict=True)), ZERO),
        primal=dict(zip(problem.column_index, x, strict=True)),
        dual=dict(zip(problem.row_index, y, strict=True)),
    )
    return Planted(problem, certificate)


def hilbert(order: int) -> Planted:
    """Each row of the Hilbert matrix, scaled to decimals near 1. The optimum is at x = 1."""
    A = []
    for i in range(order):
        multiple = lcm(*range(i + 1, i + order + 1))
        scale = multiple / TEN ** (len(str(multiple)) - 1)
        A.append({j: scale / (i + j + 1) for j in range(order)})
    return plant(A, [ONE] * order, [ONE] * order)


def klee_minty(n: int) -> tuple[Problem, Answer]:
    """Maximise Σ 2^(n−j)·x_j subject to Σ_{j<i} 2^(i−j+1)·x_j + x_i ≤ 5^i, negated. It is 5ⁿ."""
    rows = []
    for i in range(n):
        scale = -(TEN ** -max(0, len(str(5 ** (i + 1))) - 18))
        terms = {j: scale * 2 ** (i - j + 1) for j in range(i)} | {i: scale}
        rows.append(Row.of(f"r{i}", terms, scale * 5 ** (i + 1)))
    columns = [Column(f"x{j}", -Rational(2 ** (n - 1 - j))) for j in range(n)]
    return Problem(columns, rows), Answer("optimal", str(-(5**n)))


def random_sparse(
    size: int, per_row: int, *, exponent: int = 0, unit: Rational = ONE, margin: Rational = ONE
) -> Planted:
    """A square model with entries from 10^−exponent to 10^exponent, and solutions near `unit`."""
    rng = random.Random(size)

    def entry() -> Rational:
        digits = Rational(rng.choice([-1, 1]) * rng.randint(100, 999), 1000)
        return digits * TEN ** rng.randint(min(1 - exponent, 0), exponent)

    A = [{j: entry() for j in rng.sample(range(size), per_row)} for _ in range(size)]
    x, y = ([unit * rng.randint(1, 9) * (k % 2) for k in range(size)] for _ in "xy")
    return plant(A, x, y, margin)


def barely_infeasible(size: int) -> tuple[Problem, Answer]:
    """One more row asks for an objective that beats the optimum by 1e-30."""
    problem, certificate = random_sparse(size, 6)
    terms = {j: -column.cost for j, column in enumerate(problem.columns)}
    beyond = Row.of("beyond", terms, GAP - certificate.objective)
    return replace(problem, rows=(*problem.rows, beyond)), Answer("infeasible")


def hard_for_floats() -> Iterator[tuple[str, Problem, Answer]]:
    """The whole set, by name."""
    for n in range(10, 61, 10):
        yield f"hilbert-{n}", *hilbert(n).with_answer()
        yield f"klee-minty-{n}", *klee_minty(n)
    for n in (10, 30, 100):
        yield f"wide-{n}", *random_sparse(n, 6, exponent=40, unit=TEN**-15).with_answer()
        yield f"gap-{n}", *random_sparse(n, 6, margin=GAP).with_answer()
        yield f"gap-infeasible-{n}", *barely_infeasible(n)


def plain_mps(problem: Problem) -> str:
    """A generated model in MPS with no exponents, which SoPlex would read through a float.

    It must be a minimum with no constant and no ranged row, in free or nonnegative columns.
    """
    entries = [[("cost", column.cost)] for column in problem.columns]
    lines, sides = ["NAME generated", "ROWS", " N  cost"], ["RHS"]
    for row in problem.rows:
        sense = "L" if row.lower is None else "G" if row.upper is None else "E"
        lines.append(f" {sense}  {row.name}")
        sides.append(_line("rhs", row.name, row.lower or row.upper or ZERO))
        for j, a in row.terms:
            entries[j].append((row.name, a))
    lines.append("COLUMNS")
    for column, pairs in zip(problem.columns, entries, strict=True):
        lines += [_line(column.name, name, a) for name, a in pairs]
    free = [f" FR bound     {column.name}" for column in problem.columns if column.lower is None]
    return "\n".join([*lines, *sides, *(["BOUNDS", *free] if free else []), "ENDATA", ""])


def _line(first: str, second: str, value: Rational) -> str:
    try:
        with localcontext(Context(prec=1000, traps=[Inexact])):
            number = f"{Decimal(int(value.numerator)) / int(value.denominator):f}"
    except Inexact:
        number = format_number(value)
    line = f"    {first:<8}  {second:<8}  {number}"
    return line if len(line) <= _SOPLEX_LINE else f"    {first} {second} {number}"
