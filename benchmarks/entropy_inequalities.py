"""A sample of Shannon-type inequalities, each as an LP whose minimum is 0."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations
from random import Random
from runpy import run_path
from typing import Any

from certificates import Problem

from .processes import ROOT

Entropies = run_path(str(ROOT / "examples" / "entropy.py"))["Entropies"]

#: Adds its constraints, if any, and returns what is to be nonnegative.
Family = Callable[[Any, str], Any]


def _mutual(h: Any, letters: str) -> Any:
    half = (len(letters) + 1) // 2
    return h.information(letters[:half], letters[half:])


def _han(h: Any, letters: str) -> Any:
    return sum(h.entropy(letters.replace(a, "")) for a in letters) - (len(letters) - 1) * h.entropy(
        letters
    )


def _shearer(h: Any, letters: str) -> Any:
    """The arcs of three letters cover a cycle three times."""
    arcs = ((letters * 2)[k : k + 3] for k in range(len(letters)))
    return sum(map(h.entropy, arcs)) - 3 * h.entropy(letters)


def _pairs(h: Any, letters: str) -> Any:
    """Han's inequality for the sets of two letters."""
    pairs = (a + b for a, b in combinations(letters, 2))
    return sum(map(h.entropy, pairs)) - (len(letters) - 1) * h.entropy(letters)


def _processing(h: Any, letters: str) -> Any:
    """In a Markov chain, the ends share no more than two neighbours in the middle do."""
    for k in range(1, len(letters) - 1):
        h.model.add(h.information(letters[:k], letters[k + 1 :], letters[k]) == 0, f"markov{k}")
    middle = len(letters) // 2
    inner = h.information(letters[middle - 1], letters[middle])
    return inner - h.information(letters[0], letters[-1])


def _secret(h: Any, letters: str) -> Any:
    """If any two shares give the secret and one tells nothing, the shares are as large as it."""
    secret, shares = letters[0], letters[1:]
    for a in shares:
        h.model.add(h.information(secret, a) == 0, f"hides{a}")
    for a, b in combinations(shares, 2):
        h.model.add(h.entropy(secret, a + b) == 0, f"reveals{a}{b}")
    return sum(map(h.entropy, shares)) - len(shares) * h.entropy(secret)


def _random_sum(seed: int) -> Family:
    """Three conditional informations between random sets, with weights up to 3."""

    def family(h: Any, letters: str) -> Any:
        random, total = Random(f"{seed} {letters}"), 0
        for _ in range(3):
            order = "".join(random.sample(letters, len(letters)))
            i, j = sorted(random.sample(range(1, len(letters) + 1), 2))
            given = order[j : random.randint(j, len(letters))]
            total += random.randint(1, 3) * h.information(order[:i], order[i:j], given)
        return total

    return family


FAMILIES: dict[str, Family] = {
    "mutual": _mutual,
    "han": _han,
    "shearer": _shearer,
    "processing": _processing,
    "pairs": _pairs,
    "secret": _secret,
    **{f"random{seed}": _random_sum(seed) for seed in range(1, 5)},
}


def inequality(family: str, size: int) -> Problem:
    """One family's inequality for so many random variables."""
    letters = "ABCDEFGHIJ"[:size]
    h = Entropies(letters)
    h.model.minimize(FAMILIES[family](h, letters))
    problem: Problem = h.model.to_problem()
    return problem


def sample() -> Iterator[tuple[str, int]]:
    """Each family, with 4 to 7 random variables."""
    return ((family, size) for family in FAMILIES for size in range(4, 8))
