"""Write the dense, ill-conditioned models, and compare the exact solvers on them.

They are bounds on codes, kissing numbers and sphere packings, and minimax approximations. Our
checked answer is the reference. The options are those of `benchmarks.compare`.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path

from certificates import Problem
from exactlp.core.files import write_file

from . import compare
from .dense_families import cohn_elkies, delsarte, kissing, minimax
from .families import plain_mps

MODELS: dict[str, Callable[[], Problem]] = {
    "delsarte-128-20": lambda: delsarte(128, 20),
    "delsarte-150-24": lambda: delsarte(150, 24),
    "delsarte-200-30": lambda: delsarte(200, 30),
    "minimax-40-200": lambda: minimax(40, 200),
    "minimax-45-260": lambda: minimax(45, 260),
    "minimax-50-300": lambda: minimax(50, 300),
    "cohn-elkies-40-200": lambda: cohn_elkies(40, 200),
    "cohn-elkies-50-250": lambda: cohn_elkies(50, 250),
    "kissing-24-30-300": lambda: kissing(24, 30, 300),
}


def write_models(folder: Path) -> None:
    """One MPS file for each model."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, problem in MODELS.items():
        write_file(folder / f"{name}.mps", plain_mps(problem()))


if __name__ == "__main__":
    write_models(compare.RESULTS / "dense")
    sys.exit(compare.main([str(compare.RESULTS / "dense"), *sys.argv[1:]]))
