"""How many cases a second the fuzzer tries on one core, by the clock and by CPU time.

    python -m benchmarks.fuzz_rate --count 2000 exactlp highs glpk
    python -m benchmarks.fuzz_rate --family all-integer --figure reduced --figure branched highs

Each `--figure` adds the share of the cases in which the solver's log reported it.
The CPU time is that of the fuzzer and the solver together, with their start. Nothing is shrunk.
"""

from __future__ import annotations

import argparse
import resource
from time import perf_counter

from exactlp.fuzz import fuzz
from exactlp.fuzz.families import DEFAULT_SIZE
from exactlp.report.display import table


def cpu_seconds() -> float:
    """Of this process and its finished children."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solvers", nargs="*", default=["exactlp-pure", "exactlp-warm", "exactlp"])
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--family", action="append", help="such as all-integer")
    parser.add_argument("--size", type=int, default=DEFAULT_SIZE)
    parser.add_argument("--figure", action="append", default=[], help="such as branched")
    options = parser.parse_args()
    lines = [("solver", "cases", "findings", "per CPU second", "per second", *options.figure)]
    for solver in options.solvers:
        cpu, clock = cpu_seconds(), perf_counter()
        cases = {"count": options.count, "families": options.family, "size": options.size}
        done = fuzz(solver, seed=options.seed, shrink=False, **cases)
        rates = (done.cases / (cpu_seconds() - cpu), done.cases / (perf_counter() - clock))
        first, second = (f"{rate:.0f}" for rate in rates)
        shares = (f"{done.statistics.get(name, 0) / done.cases:.0%}" for name in options.figure)
        lines.append((solver, f"{done.cases:,}", str(len(done.findings)), first, second, *shares))
    print(*table(lines, indent=""), sep="\n")


if __name__ == "__main__":
    main()
