"""Solve integer programs with exactlp and with exact SCIP, and check our certificates.

Each run is a whole process. Ours reads the model, solves it, checks the proof and writes it; then
`exactlp check` reads and checks that file in a process of its own. SCIP runs in its exact mode,
with its presolving and with no proof, which is its fastest. A model counts as proved if its CPU
time is within the limit. The exit status is 1 if an answer is wrong or a target is missed.

    python -m benchmarks.integer
    python -m benchmarks.integer --models p0033 lseu --limit 10
"""

from __future__ import annotations

import argparse
import json
import math
import re
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from certificates.rationals import parse_number

from .models import DATA, Answer, ModelFile, add_selection, select
from .processes import Process, byte_compile, exactlp, measure

#: The share of the models that must be proved: 16 of MIPLIB's 24.
_TARGET = 16 / 24


class Result(NamedTuple):
    """One model. `finding` is our CPU time less the check and the writing of the proof."""

    solve: Process
    check: Process
    scip: Process | None
    proved: bool
    scip_proved: bool
    sound: bool
    nodes: int
    finding: float
    megabytes: float


def run_one(model: ModelFile, options: argparse.Namespace) -> Result:
    """Run both solvers on a model."""
    limit, wall = options.limit, options.limit * options.load
    with TemporaryDirectory() as folder:
        file, problem = model.for_all_solvers(Path(folder))
        proof = Path(folder, "proof.json")
        flags = ["--certificate", str(proof), "--json", "--timings", "--time-limit", str(wall)]
        solve = measure(exactlp("solve", file, *flags), 3 * wall + 60)
        if solve.status not in (0, 3) or not proof.exists():
            raise SystemExit(f"{model.name}: {solve.complaint}")
        check = measure(exactlp("check", file, proof, "--json"), 3 * wall + 60)
        script = f"set exact enable TRUE set timing clocktype 1 set limits time {limit} read {file}"
        scip = (
            measure(["scip", "-c", f"{script} optimize quit"], 2 * wall) if options.scip else None
        )
        size = proof.stat().st_size / 1e6
    report, verdict = json.loads(solve.stdout), json.loads(check.stdout)
    sound = verdict["valid"] and _agrees(report, model.expected, problem.sense)
    aside = report["seconds"].get("check", 0) + report["seconds"]["write"]
    finished = scip is not None and re.search(r"problem is solved", scip.stdout) is not None
    return Result(
        solve,
        check,
        scip,
        proved=sound and solve.status == 0 and solve.cpu <= limit,
        scip_proved=finished,
        sound=sound,
        nodes=report.get("nodes", 0),
        finding=solve.cpu * (1 - aside / solve.seconds),
        megabytes=size,
    )


def _agrees(report: dict[str, str], expected: Answer | None, sense: int) -> bool:
    """An answer equals the expected one, and a stop leaves it between the bound and the point."""
    if expected is None:
        return True
    if report["status"] != "limit":
        return Answer(report["status"], report.get("objective")).agrees_with(expected)
    if expected.objective is None:
        return True
    values = (report["bound"], expected.objective, report["best"])
    chain = [sense * parse_number(value) for value in values if value is not None]
    return chain == sorted(chain)


def _line(name: str, result: Result) -> str:
    solve, scip = result.solve, result.scip
    theirs = "" if scip is None else f"{scip.cpu:9.1f} {scip.seconds:9.1f}"
    notes = [
        "" if result.sound else "WRONG",
        "" if result.proved else "(exactlp stopped)",
        "" if scip is None or result.scip_proved else "(SCIP stopped)",
    ]
    return (
        f"{name:<10} {result.nodes:7} {solve.cpu:7.1f} {solve.seconds:7.1f} {result.finding:8.1f} "
        f"{result.check.cpu:7.1f} {result.megabytes:7.1f} {theirs} {' '.join(filter(None, notes))}"
    ).rstrip()


def _summary(name: str, times: Sequence[float], proved: int) -> str:
    mean = math.exp(sum(math.log(t + 1) for t in times) / len(times)) - 1
    return (
        f"{name}: {proved} of {len(times)} proved; CPU time {sum(times):.0f} s in all, "
        f"geometric mean {mean:.2f} s (shifted by 1 s)"
    )


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the models and print the table."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_selection(parser)
    add = parser.add_argument
    add("--limit", type=float, default=120, help="CPU seconds for each run (120)")
    add("--load", type=float, default=1, help="on a busy machine, allow this times more wall time")
    add("--no-scip", dest="scip", action="store_false", help="run exactlp alone")
    options = parser.parse_args(arguments)
    if options.scip and not shutil.which("scip"):
        raise SystemExit("scip is not on the PATH; install it, or use --no-scip")
    byte_compile()
    print("model        nodes     CPU    wall  finding   check      MB  SCIP CPU SCIP wall")
    results = []
    for model in select(options.folders or [DATA / "miplib"], options.models):
        results.append(run_one(model, options))
        print(_line(model.name, results[-1]), flush=True)
    proved = sum(result.proved for result in results)
    print(_summary("exactlp", [result.solve.cpu for result in results], proved))
    if options.scip:
        times = [result.scip.cpu for result in results if result.scip]
        print(_summary("SCIP", times, sum(result.scip_proved for result in results)))
    slowest = max(result.check.cpu / result.finding for result in results)
    print(f"checking a file takes at most {slowest:.2f} times as long as finding its proof")
    sound = all(result.sound for result in results)
    return 0 if sound and proved >= _TARGET * len(results) and slowest <= 1 else 1


if __name__ == "__main__":
    sys.exit(main())
