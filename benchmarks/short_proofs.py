"""Plain and short proofs: `python -m benchmarks.short_proofs [--models NAME...]`.

It counts the terms of `solve` on entropy inequalities, and of `solve` and `conflict` on Netlib's
infeasible models. The target is that no short proof is longer than the plain one.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from typing import NamedTuple

import exactlp
from certificates import Problem, lp_checks
from certificates.rationals import ZERO
from exactlp.analysis import conflict

from .entropy_inequalities import inequality, sample
from .models import DATA, select

#: Families and models that were kept out of tuning. The models are every third by name.
HELD_OUT = (
    *("pairs", "secret", "random3", "random4"),
    *("bgindy", "ceria3d", "cplex2", "forest6", "gran", "itest6", "klein3", "pilot4i", "refinery"),
)


class Measurement(NamedTuple):
    """The terms and the CPU seconds of one task, without and with `short`."""

    plain: int
    short: int
    plain_seconds: float
    short_seconds: float


def _solved(problem: Problem, short: bool) -> int:
    """The rows and bounds that have a multiplier, counted from the certificate's own vector."""
    result = exactlp.solve(problem, short=short)
    if isinstance(result, exactlp.Optimal):
        return len(result.dual.nonzero()) + len(result.reduced_costs.nonzero())
    if not isinstance(result, exactlp.Infeasible) or (farkas := result.farkas) is None:
        return 2  # two sides cross
    costs = lp_checks.multipliers(problem, farkas, [ZERO] * len(problem.columns)).columns
    return len(farkas.nonzero()) + sum(map(bool, costs))


def _conflict(problem: Problem, short: bool) -> int:
    return len(conflict(problem, short=short).sides)


def measure(terms: Callable[[Problem, bool], int], problem: Problem) -> Measurement:
    """Run a task both ways."""
    start = time.process_time()
    plain = terms(problem, False)
    middle = time.process_time()
    short = terms(problem, True)
    return Measurement(plain, short, middle - start, time.process_time() - middle)


def _tasks() -> Iterator[tuple[str, str, Callable[[Problem, bool], int], Callable[[], Problem]]]:
    for family, size in sample():
        yield "entropy, solve", f"{family}-{size}", _solved, partial(inequality, family, size)
    for title, terms in ("Netlib, solve", _solved), ("Netlib, conflict", _conflict):
        for model in select([DATA / "infeasible"]):
            yield title, model.name, terms, model.read


def summary(found: list[Measurement]) -> str:
    """The totals of one set."""
    seconds = [m.short_seconds for m in found]
    return (
        f"{len(found)} proofs, {sum(m.short < m.plain for m in found)} shorter, "
        f"{sum(m.short > m.plain for m in found)} longer; "
        f"{sum(m.plain for m in found):,} terms become {sum(m.short for m in found):,}; "
        f"median {median(m.plain_seconds for m in found):.2f} s becomes {median(seconds):.1f} s, "
        f"at most {max(seconds):.1f} s"
    )


def main() -> None:
    """Print one line for each proof, and the totals of each set."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", nargs="+", metavar="NAME", help="only these, such as han-5")
    options = parser.parse_args()
    sets: dict[str, list[Measurement]] = {}
    for title, name, terms, build in _tasks():
        if options.models and name not in options.models:
            continue
        m = measure(terms, build())
        part = "held out" if name.partition("-")[0] in HELD_OUT else "tuned on"
        sets.setdefault(f"{title}, {part}", []).append(m)
        seconds = f"{m.plain_seconds:6.2f} s {m.short_seconds:6.2f} s"
        print(f"{title:17} {name:13} {m.plain:5} {m.short:5} terms {seconds}  {part}", flush=True)
    for title, found in sets.items():
        print(f"{title}: {summary(found)}")
    raise SystemExit(any(m.short > m.plain for found in sets.values() for m in found))


if __name__ == "__main__":
    main()
