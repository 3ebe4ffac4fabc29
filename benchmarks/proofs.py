"""Solve whole folders, and have each certificate checked by `python -m certificates`.

    default    the status and value must be the expected ones
    strict     the same with --strict; at least 90 in 98 must succeed
    pure       the same with --pure, within 60 s; at least 75 in 98 must succeed
    reversed   the objective's sense is turned round; any proved status will do

The last three take the Netlib models unless folders are named. A rejected certificate or a wrong
value fails in every mode. The exit status is 1 if the target is missed.
"""

from __future__ import annotations

import argparse
import json
import math
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from exactlp.formats.writers import write

from .models import DATA, STANDARD, Answer, ModelFile, add_selection, select
from .processes import byte_compile, exactlp, measure
from .solvers import STATUSES
from .targets import verdict

_CHECK_LIMIT = 600


class Mode(NamedTuple):
    """The options of `solve`, its seconds, and the share of the models that must be proved."""

    flags: tuple[str, ...]
    limit: float
    share: Fraction


MODES = {
    "default": Mode((), 300, Fraction(1)),
    "strict": Mode(("--strict",), 300, Fraction(90, 98)),
    "pure": Mode(("--pure",), 60, Fraction(75, 98)),
    "reversed": Mode((), 300, Fraction(1)),
}


def prove(model: ModelFile, mode: str, limit: float, scratch: Path) -> tuple[str, float, str]:
    """The status that was proved, or else `time-out` or `FAULT`; the seconds; and any details."""
    file, expected, proof = model.path, model.expected, scratch / "certificate.json"
    if mode == "reversed":
        problem, file, expected = model.read(), scratch / "reversed.json", None
        write(replace(problem, maximize=not problem.maximize), file)
    flags = MODES[mode].flags
    solving = measure(exactlp("solve", file, "--certificate", proof, "--json", *flags), limit)
    if solving.timed_out:
        return "time-out", limit, ""
    if solving.status != 0:
        return "FAULT", solving.seconds, solving.complaint
    checking = measure([sys.executable, "-m", "certificates", file, proof, "--json"], _CHECK_LIMIT)
    if checking.status != 0:
        return "FAULT", solving.seconds, f"the checker: {checking.complaint}"
    said, checked = json.loads(solving.stdout), json.loads(checking.stdout)
    proved = Answer(checked["claim"], checked["objective"])
    faults = {
        "the printed answer is not the proved one": not proved.agrees_with(
            Answer(said["status"], said.get("objective"))
        ),
        "not the expected answer": proved.contradicts(expected),
        "not strict": mode == "strict" and proved.status == "optimal" and not checked["strict"],
    }
    if found := [fault for fault, present in faults.items() if present]:
        return "FAULT", solving.seconds, "; ".join(found)
    return proved.status, solving.seconds, f"checked in {checking.seconds:.2f} s"


def main(arguments: Sequence[str] | None = None) -> int:
    """Print a line for each model as it ends, and then the counts."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_selection(parser)
    parser.add_argument("--mode", choices=MODES, default="default")
    parser.add_argument("--limit", type=float, help="seconds for each solve (300; pure: 60)")
    options = parser.parse_args(arguments)
    usual = STANDARD if options.mode == "default" else [DATA / "netlib"]
    models, mode = select(options.folders or usual, options.models), MODES[options.mode]
    limit = options.limit or mode.limit
    byte_compile()
    counts: Counter[str] = Counter()
    for model in models:
        with TemporaryDirectory() as scratch:
            outcome, seconds, details = prove(model, options.mode, limit, Path(scratch))
        counts[outcome] += 1
        name = f"{model.folder}/{model.name}"
        print(f"{name:<24} {outcome:<11}{seconds:8.2f} s  {details}", flush=True)
    print("\n" + ", ".join(f"{count} {outcome}" for outcome, count in sorted(counts.items())))
    proved, needed = sum(counts[s] for s in STATUSES), math.ceil(mode.share * len(models))
    what = f"{options.mode}, proved within {limit:g} s"
    enough = verdict(what, f"{proved} of {len(models)}", f"at least {needed}", proved >= needed)
    sound = verdict("faults", str(counts["FAULT"]), "none", not counts["FAULT"])
    return 0 if enough and sound else 1


if __name__ == "__main__":
    sys.exit(main())
