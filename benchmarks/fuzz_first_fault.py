"""How long the fuzzer takes to its first wrong answer in old releases, with each mix of families.

    python -m benchmarks.fuzz_first_fault highs=envs/highs-1.11 scipy=envs/scipy-1.15

Each argument is a solver and the environment that has its release. A run ends at the first wrong
answer, which is then shrunk, and confirmed by its own script. Hangs and crashes do not count.
"""

from __future__ import annotations

import argparse
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from exactlp.fuzz import fuzz, shrink
from exactlp.report.display import table

_WRONG = ("wrong status", "infeasible point", "not optimal")
_HEADINGS = ("solver", "mix", "seed", "cases", "seconds", "fault", "shrunk", "confirmed")


def first_fault(solver: str, environment: Path, mix: str, seed: int, count: int) -> tuple[str, ...]:
    """One line of the table."""
    with TemporaryDirectory() as out:

        def is_found() -> bool:
            return any(any(Path(out).glob(f"{kind.replace(' ', '-')}-*")) for kind in _WRONG)

        start = perf_counter()
        campaign = fuzz(
            solver,
            python=environment,
            families=[mix],
            seed=seed,
            count=count,
            shrink=False,
            out=out,
            stop=is_found,
        )
        seconds = f"{perf_counter() - start:.0f}"
        found = next((finding for finding in campaign.findings if finding.kind in _WRONG), None)
        if found is None:
            return campaign.solver, mix, str(seed), f"{campaign.cases:,}", seconds, "none", "", ""
        small = shrink(found.problem, solver, python=environment, out=out) or found
        script = Path(out, small.folder or "", "reproduce.py")
        done = subprocess.run([environment / "bin" / "python", script], capture_output=True)
    sizes = "{} × {} to {} × {}".format(*found.shape, *small.shape)
    confirmed = "yes" if done.returncode == 1 and b"Traceback" not in done.stderr else "no"
    cases = f"{(found.origin or 0) + 1:,}"
    return campaign.solver, mix, str(seed), cases, seconds, found.kind, sizes, confirmed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("releases", nargs="+", metavar="SOLVER=ENVIRONMENT")
    parser.add_argument("--mix", nargs="+", default=["all-integer", "small-integer"])
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3, 4, 5])
    parser.add_argument("--count", type=int, default=2000)
    options = parser.parse_args()
    for release in options.releases:
        solver, _, environment = release.partition("=")
        lines = [
            first_fault(solver, Path(environment), mix, seed, options.count)
            for mix in options.mix
            for seed in options.seeds
        ]
        print(*table([_HEADINGS, *lines], indent=""), "", sep="\n", flush=True)


if __name__ == "__main__":
    main()
