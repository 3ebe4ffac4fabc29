"""How often each reduction and cut acts in a campaign of `fuzz --integer`.

It draws the same cases as the campaign, and solves each as the campaign's warm solve does.

    python -m benchmarks.integer_methods --seed 1 --size 30 --count 20000
"""

from __future__ import annotations

import argparse
from collections import Counter

from exactlp import solve
from exactlp.core.timing import counting
from exactlp.fuzz import generate
from exactlp.fuzz.families import INTEGER
from exactlp.report.display import table


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--size", type=int, default=30)
    parser.add_argument("--count", type=int, default=20_000)
    options = parser.parse_args()
    families = (*INTEGER, "structured")
    cases: Counter[str] = Counter()
    uses: Counter[str] = Counter()
    for index in range(options.count):
        case = generate(options.seed, index, families=families, size=options.size)
        with counting() as counts:
            solve(case.problem, warm=True)
        cases.update(counts.keys())
        uses.update(counts)
    lines = [(name, f"{cases[name]:,}", f"{uses[name]:,}") for name in sorted(cases)]
    print(*table([("method", "cases", "uses"), *lines], indent=""), sep="\n")


if __name__ == "__main__":
    main()
