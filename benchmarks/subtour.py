"""Solving again: the subtour LP of random cities, against the first release with `basis=`.

Each run is a fresh process, and the ways take turns. The least CPU time of building and solving
counts, our check included; the time of finding the cuts does not. It needs the git history.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from .processes import ROOT
from .targets import print_table, verdict

_RELEASE = "29bb64e"
_WAYS = ("basis", "plain", "generate_rows")
_LEAST_GAIN = 2


def run(source: Path, cities: int, seed: int, way: str) -> tuple[str, float]:
    """The optimum and the seconds, with the packages in `source`."""
    script = Path(__file__).with_name("subtour_rounds.py")
    command = [sys.executable, "-P", str(script), str(cities), str(seed), way]
    environment = os.environ | {"PYTHONPATH": str(source), "PYTHONDONTWRITEBYTECODE": ""}
    report = json.loads(subprocess.check_output(command, env=environment))
    return report["optimum"], report["seconds"]


def main() -> int:
    """Time each way on each seed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cities", type=int, default=150)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--repeat", type=int, default=2)
    options = parser.parse_args()
    seconds: dict[str, dict[int, float]] = {name: {} for name in ("release", *_WAYS)}
    optima = set()
    with TemporaryDirectory() as release:
        archive = subprocess.check_output(["git", "archive", _RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", release], input=archive, check=True)
        runs = [("release", Path(release), "basis"), *((way, ROOT, way) for way in _WAYS)]
        for seed in options.seeds * options.repeat:
            for name, source, way in runs:
                optimum, spent = run(source, options.cities, seed, way)
                optima.add((seed, optimum))
                seconds[name][seed] = min(spent, seconds[name].get(seed, spent))
    rows = [[name, *(f"{s:.2f}" for s in times.values())] for name, times in seconds.items()]
    print_table([["seconds, by seed", *map(str, options.seeds)], *rows])
    agree = len(optima) == len(options.seeds)
    met = [verdict("optima", "equal" if agree else "differ", "equal", agree)]
    for way in _WAYS:
        gain = sum(seconds["release"].values()) / sum(seconds[way].values())
        target = f"at least {_LEAST_GAIN}"
        met.append(verdict(f"release / {way}", f"{gain:.2f}", target, gain >= _LEAST_GAIN))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
