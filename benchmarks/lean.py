"""Proofs in Lean: `python -m benchmarks.lean [FOLDER...] [--models NAME...] [--kernel]`.

By default each model is solved, and `exactlp check` is timed with and without `--lean`. With
`--kernel`, plain `lean` is timed on the exported theorem, for the smallest models first.
"""

from __future__ import annotations

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from exactlp.lean.checker import program

from .models import DATA, STANDARD, ModelFile, add_selection, select
from .processes import Process, byte_compile, exactlp, measure

_AN_HOUR = 3600
#: The targets: for the total time with `--lean` against without, and for the kernel on Netlib.
MOST_RATIO, LEAST_THEOREMS = 5, 60


def succeeded(*arguments: str | Path) -> Process:
    """Run our command, which must succeed."""
    if (run := measure(exactlp(*arguments), _AN_HOUR)).status:
        raise SystemExit(f"exactlp {' '.join(map(str, arguments))}: {run.complaint}")
    return run


def compare_checkers(models: list[ModelFile], scratch: Path) -> float:
    """Print both checkers' seconds on each model and by folder. Returns the totals' ratio."""
    program()
    totals: dict[str, list[float]] = {}
    for model in models:
        succeeded("solve", model.path, "--certificate", proof := scratch / "proof.json")
        plain, lean = (succeeded("check", model.path, proof, *flag) for flag in ([], ["--lean"]))
        print(
            f"{model.name:14} {plain.seconds:6.2f} s, with --lean {lean.seconds:6.2f} s "
            f"and {lean.megabytes:5.0f} MB",
            flush=True,
        )
        for key in model.folder, "all":
            count, python, verified = totals.get(key, [0, 0, 0])
            totals[key] = [count + 1, python + plain.seconds, verified + lean.seconds]
    for key, (count, python, verified) in sorted(totals.items()):
        ratio = verified / python
        print(f"{key}: {count} accepted, {python:.1f} s, with --lean {verified:.1f} s: {ratio:.2f}")
    return totals["all"][2] / totals["all"][1]


def time_kernel(models: list[ModelFile], scratch: Path, limit: float, most_nonzeros: int) -> int:
    """Print the kernel's seconds and memory on each theorem. Returns how many it has checked."""
    sizes = {model: model.read().nonzeros for model in models}
    tried = sorted((m for m in models if sizes[m] <= most_nonzeros), key=sizes.__getitem__)
    checked = 0
    for model in tried:
        succeeded("solve", model.path, "--certificate", theorem := scratch / "theorem.lean")
        run = measure(["lean", theorem], limit)
        checked += run.status == 0
        outcome = "limit" if run.timed_out else run.complaint if run.status else "checked"
        print(
            f"{model.name:14} {sizes[model]:7,} nonzeros {run.seconds:6.1f} s "
            f"{run.megabytes:6.0f} MB  {outcome}",
            flush=True,
        )
    print(
        f"{checked} checked within {limit:g} s each, of {len(tried)} tried and {len(models)} in all"
    )
    return checked


def main() -> None:
    """Run one of the two measurements, and exit with status 1 if it misses its target."""
    parser = argparse.ArgumentParser(description=__doc__)
    add_selection(parser)
    parser.add_argument("--kernel", action="store_true", help="time the kernel on theorems")
    parser.add_argument("--limit", type=float, default=120, help="the kernel's seconds a model")
    parser.add_argument("--most-nonzeros", type=int, default=10_000, help="for the kernel")
    options = parser.parse_args()
    folders = options.folders or (STANDARD if options.kernel else [*STANDARD, DATA / "miplib"])
    models = select(folders, options.models)
    byte_compile()
    with TemporaryDirectory() as scratch:
        if options.kernel:
            checked = time_kernel(models, Path(scratch), options.limit, options.most_nonzeros)
            missed = checked < (
                len(models) if options.folders or options.models else LEAST_THEOREMS
            )
        else:
            missed = compare_checkers(models, Path(scratch)) > MOST_RATIO
    raise SystemExit(int(missed))


if __name__ == "__main__":
    main()
