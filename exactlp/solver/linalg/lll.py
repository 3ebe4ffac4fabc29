"""Lattice basis reduction, after Lenstra, Lenstra and Lovász (LLL)."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from certificates.rationals import ONE, ZERO, Rational

from ...core.limits import Limit

_DELTA = Rational(99, 100)


def reduced_dual(basis: Sequence[Sequence[int]], limit: Limit, *, pure: bool) -> list[list[int]]:
    """Reduce independent vectors; row k gives the k-th new coordinate from the old coordinates.

    FLINT is far quicker, but works in floating point inside, which `pure` forbids.
    """
    if pure:
        return _exactly(basis, limit)
    from flint import fmpz_mat

    _, steps = fmpz_mat([list(vector) for vector in basis]).lll(True)
    return [list(map(int, row)) for row in steps.inv(True).transpose().tolist()]


def _exactly(basis: Sequence[Sequence[int]], limit: Limit) -> list[list[int]]:
    """Only the Gram–Schmidt coefficients `mu` and the squared `norms` are kept, not the vectors."""
    mu: list[list[Rational]] = []
    norms: list[Rational] = []
    for k, vector in enumerate(basis):
        products: list[Rational] = []
        mu.append([])
        for j in range(k + 1):
            products.append(sum(map(mul, vector, basis[j])) - sum(map(mul, products, mu[j]), ZERO))
            mu[k] += [products[j] / norms[j]] if j < k else []
        norms.append(products[k])
    dual, k = [[int(i == j) for j in range(len(basis))] for i in range(len(basis))], 1
    while k < len(basis):
        limit.check()
        for j in reversed(range(k)):
            if q := int((2 * mu[k][j] + 1) // 2):
                mu[k][: j + 1] = [a - q * b for a, b in zip(mu[k], [*mu[j], ONE], strict=False)]
                dual[j] = [a + q * b for a, b in zip(dual[j], dual[k], strict=True)]
        old = mu[k][k - 1]
        if (norm := norms[k] + old * old * norms[k - 1]) >= _DELTA * norms[k - 1]:
            k += 1
            continue
        new = old * norms[k - 1] / norm
        norms[k - 1], norms[k] = norm, norms[k - 1] * norms[k] / norm
        mu[k - 1], mu[k] = mu[k][:-1], [*mu[k - 1], new]
        dual[k - 1], dual[k] = dual[k], dual[k - 1]
        for row in mu[k + 1 :]:
            row[k], later = row[k - 1] - old * row[k], row[k]
            row[k - 1] = later + new * row[k]
        k = max(k - 1, 1)
    return dual
