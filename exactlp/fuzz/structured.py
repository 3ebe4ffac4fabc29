"""Classical polytopes that are hard on the simplex method, with planted answers."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from certificates.claims import FarkasCertificate
from certificates.problem import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Rational

from .case import Case
from .planting import optimum_at


def assignment(rng: Random, n: int) -> Case:
    """n workers for n jobs. Of the 2n − 1 basic columns at a vertex, n − 1 are zero."""
    jobs = rng.sample(range(n), n)
    flow = [[int(j == job) for j in range(n)] for job in jobs]
    return _shipping(rng, flow, "assignment", surplus=0)


def transport(rng: Random, sources: int, sinks: int, *, surplus: int = 0) -> Case:
    """Sparse shipments, so that partial sums tie. With a `surplus` of demand, it is infeasible."""
    flow = [[rng.choice((0, 0, 1, 2)) for _ in range(sinks)] for _ in range(sources)]
    return _shipping(rng, flow, "transport", surplus)


def _shipping(rng: Random, flow: Sequence[Sequence[int]], family: str, surplus: int) -> Case:
    """Potentials u and v make a flow optimal if cost ≥ u + v, with equality where it flows."""
    m, n = len(flow), len(flow[0])
    u, v = ([Rational(rng.randint(0, 3)) for _ in range(size)] for size in (m, n))
    columns = [
        Column(f"x{i * n + j + 1}", u[i] + v[j] + (0 if flow[i][j] else rng.choice((0, 0, 1, 3))))
        for i in range(m)
        for j in range(n)
    ]
    x = [Rational(amount) for row in flow for amount in row]
    lines = [range(i * n, (i + 1) * n) for i in range(m)] + [range(j, m * n, n) for j in range(n)]
    totals = [sum((x[k] for k in line), ZERO) for line in lines]
    totals[-1] += surplus
    rows = [
        Row.of(f"r{i + 1}", dict.fromkeys(line, ONE), total, total)
        for i, (line, total) in enumerate(zip(lines, totals, strict=True))
    ]
    problem = Problem(columns, rows)
    if not surplus:
        return Case(problem, optimum_at(problem, x, u + v), (family,))
    sign = ONE if surplus > 0 else -ONE
    farkas = {row.name: -sign if i < m else sign for i, row in enumerate(rows)}
    return Case(problem, FarkasCertificate(farkas=farkas), (family,))


def klee_minty(n: int, *, base: int = 10) -> Case:
    """The cube on which Dantzig's rule visits all 2ⁿ vertices, for a base b ≥ 3:

    maximise Σ b^(n−j)·x_j  subject to  2·Σ_{j<i} b^(i−j)·x_j + x_i ≤ b^(2i−2),  x ≥ 0
    """
    b = Rational(base)
    columns = [Column(f"x{j + 1}", b ** (n - 1 - j)) for j in range(n)]
    rows = [
        Row.of(f"r{i + 1}", {j: 2 * b ** (i - j) for j in range(i)} | {i: ONE}, None, b ** (2 * i))
        for i in range(n)
    ]
    problem, zeros = Problem(columns, rows, maximize=True), [ZERO] * (n - 1)
    proof = optimum_at(problem, [*zeros, b ** (2 * n - 2)], [*zeros, ONE])
    return Case(problem, proof, ("klee-minty",))
