"""Dense 10 × 10 LPs through `linprog`, with its check, against SymPy's `linprog`.

Both get the same lists of integers. Imports and a first call are not timed; the clock is CPU time.
"""

from __future__ import annotations

import argparse
import random
import sys
from time import process_time

from sympy.solvers.simplex import linprog as sympy_linprog

from exactlp.scipy_style import linprog

from .targets import print_table, verdict

SIZE = 10


def production_lp(seed: int) -> tuple[list[int], list[list[int]], list[int]]:
    """c, A and b of a bounded problem that is feasible at 0."""
    rng = random.Random(seed)
    c = [-rng.randint(1, 20) for _ in range(SIZE)]
    A = [[rng.randint(1, 20) for _ in range(SIZE)] for _ in range(SIZE)]
    return c, A, [rng.randint(100, 200) for _ in range(SIZE)]


def main() -> int:
    """Print the mean times and their ratio."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=100)
    count = parser.parse_args().problems
    linprog(*production_lp(count))
    sympy_linprog(*production_lp(count))
    ours = theirs = 0.0
    for seed in range(count):
        lp = production_lp(seed)
        start = process_time()
        value = linprog(*lp).fun
        middle = process_time()
        other, _ = sympy_linprog(*lp)
        ours, theirs = ours + middle - start, theirs + process_time() - middle
        if str(value) != str(other):
            print(f"problem {seed}: SymPy says {other}, but the proved optimum is {value}")
    times = {"exactlp": ours, "SymPy": theirs}
    print_table([[name, f"{1000 * s / count:.3f} ms a problem"] for name, s in times.items()])
    ratio = theirs / ours
    return 0 if verdict("SymPy's time / ours", f"{ratio:.1f}", "at least 10", ratio >= 10) else 1


if __name__ == "__main__":
    sys.exit(main())
