"""Long searches: the memory and the overrun at a time limit, and the gain from a second core.

The long search is on a market split problem of Cornuéjols and Dawande with 6 rows, in which slack
is minimised. No solver closes it in minutes, and its nodes are cheap, so the proof grows quickly.

    python -m benchmarks.long_search limit --seconds 600
    python -m benchmarks.long_search jobs
"""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from certificates import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Rational
from exactlp import write

from .models import DATA
from .processes import Process, byte_compile, exactlp, measure
from .targets import at_most

_HEIGHT, _WIDTH = 6, 50


def _market_split() -> Problem:
    rng, rows = Random(1), []
    columns = [Column(f"x{j}", ZERO, ZERO, ONE, True) for j in range(_WIDTH)]
    for i in range(_HEIGHT):
        terms = {j: Rational(rng.randrange(1, 100)) for j in range(_WIDTH)}
        half = Rational(sum(terms.values()) // 2)
        rows.append(
            Row.of(f"r{i}", {**terms, len(columns): ONE, len(columns) + 1: -ONE}, half, half)
        )
        columns += [Column(f"{name}{i}", ONE, ZERO, None) for name in ("under", "over")]
    return Problem(columns, rows)


def _solve(model: Path, folder: Path, limit: float, *flags: str) -> Process:
    proof = folder / "proof.json"
    command = exactlp("solve", model, "--json", "--certificate", proof, "--time-limit", str(limit))
    run = measure([*command, *flags], 3 * limit + 60)
    if run.status not in (0, 3):
        raise SystemExit(run.complaint)
    report, size = json.loads(run.stdout), proof.stat().st_size / 1e6
    print(
        f"{' '.join([model.name, *flags])}: {report['status']}, {report['nodes']:,} nodes, "
        f"{run.seconds:.1f} s, {run.megabytes:.0f} MB of memory, {size:.0f} MB of proof"
    )
    return run


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("what", choices=["limit", "jobs"])
    parser.add_argument("--model", type=Path, help="default: the market split, or stein45")
    parser.add_argument("--seconds", type=float, default=600)
    options = parser.parse_args()
    byte_compile()
    with TemporaryDirectory() as name:
        folder, limit, model = Path(name), options.seconds, options.model
        if options.what == "jobs":
            model = model or DATA / "miplib" / "stein45.mps.gz"
            one, two = (_solve(model, folder, limit, "--jobs", jobs) for jobs in "12")
            return int(not at_most("time on two cores / on one", two.seconds / one.seconds, 0.65))
        if model is None:
            write(_market_split(), model := folder / "market_split.mps")
        run = _solve(model, folder, limit)
    met = at_most("GB of memory", run.megabytes / 1000, 1)
    return int(not (at_most("time / the limit", run.seconds / limit, 1.05) and met))


if __name__ == "__main__":
    sys.exit(main())
