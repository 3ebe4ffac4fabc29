"""A textbook model as a whole process, against `python -c 'import gmpy2'`. They run by turns."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from statistics import median

from .processes import ROOT, Process, byte_compile, exactlp, measure
from .targets import at_most, print_table


def main() -> int:
    """Print the medians and their ratio."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", type=Path, default=ROOT / "examples" / "production.lp")
    parser.add_argument("--repeat", type=int, default=30)
    options = parser.parse_args()
    byte_compile()
    commands = {
        "exactlp solve": exactlp("solve", options.model.resolve()),
        "import gmpy2": [sys.executable, "-c", "import gmpy2"],
    }
    samples: dict[str, list[Process]] = {name: [] for name in commands}
    for _ in range(options.repeat):
        for name, command in commands.items():
            process = measure(command, 60)
            if process.status != 0:
                raise SystemExit(f"{name}: {process.complaint}")
            samples[name].append(process)
    wall = {name: 1000 * median(p.seconds for p in runs) for name, runs in samples.items()}
    cpu = {name: 1000 * median(p.cpu for p in runs) for name, runs in samples.items()}
    rows = [[name, f"{wall[name]:.1f}", f"{cpu[name]:.1f}"] for name in commands]
    print_table([["median", "ms", "CPU ms"], *rows])
    ours, floor = wall.values()
    return 0 if at_most("our time / the import's", ours / floor, 2) else 1


if __name__ == "__main__":
    sys.exit(main())
