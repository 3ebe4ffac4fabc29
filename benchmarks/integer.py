"""Solve integer programs with exactlp, exact SCIP and plain HiGHS, and check our certificates.

Each run is a whole process, timed by the CPU. Ours reads the model, solves it, checks the proof and
writes it; then `exactlp check` reads and checks that file in a process of its own. SCIP runs in its
exact mode, with its presolving and with no proof, which is its fastest. A time-out counts as the
limit. The exit status is 1 if an answer is wrong or a target is missed.

    python -m benchmarks.integer
    python -m benchmarks.integer ../shared/data/mip
    python -m benchmarks.integer --models p0033 lseu --limit 10
"""

from __future__ import annotations

import argparse
import json
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from certificates.rationals import parse_number

from .models import DATA, Answer, ModelFile, add_selection, select
from .processes import Process, byte_compile, exactlp, measure
from .targets import at_most, verdict


class Suite(NamedTuple):
    """The limit for a folder, the share to prove, and the most for our total over SCIP's."""

    limit: float
    proved: float
    share_of_scip: float
    held_out: Sequence[str] = ()


_HELD_OUT = ("dsbmip", "fiber", "gesa2", "p2756", "pp08a", "qnet1", "set1ch", "sp150x300d")
_SUITES = {"miplib": Suite(120, 1, 1 / 4), "mip": Suite(60, 21 / 25, 1 / 3, _HELD_OUT)}
_OTHER = Suite(60, 0, 1)


class Result(NamedTuple):
    """One model. A time that reaches the limit is a time-out."""

    name: str
    sound: bool
    nodes: int
    ours: float
    check: float
    megabytes: float
    scip: float
    highs: float


def run_one(model: ModelFile, limit: float, options: argparse.Namespace) -> Result:
    """Run the solvers on a model."""
    wall = limit * options.load

    def seconds(process: Process, *, finished: bool) -> float:
        return min(process.cpu, limit) if finished else limit

    with TemporaryDirectory() as folder:
        file, problem = model.for_all_solvers(Path(folder))
        proof = Path(folder, "proof.json")
        flags = ["--certificate", str(proof), "--json", "--time-limit", str(wall)]
        solve = measure(exactlp("solve", file, *flags), 3 * wall + 60)
        if solve.status not in (0, 3) or not proof.exists():
            raise SystemExit(f"{model.name}: {solve.complaint}")
        check = measure(exactlp("check", file, proof, "--json"), 3 * wall + 60)
        size, scip, highs = proof.stat().st_size / 1e6, limit, limit
        if options.peers:
            script = f"set exact enable TRUE set timing clocktype 1 set limits time {limit}"
            run = measure(["scip", "-c", f"{script} read {file} optimize quit"], 1.1 * wall)
            scip = seconds(run, finished="problem is solved" in run.stdout)
            plain = sys.executable, Path(__file__).with_name("plain_highs.py")
            run = measure([*plain, file, Path(folder, "solution"), "threads=1"], wall)
            highs = seconds(run, finished=run.status == 0)
    report = json.loads(solve.stdout)
    sound = json.loads(check.stdout)["valid"] and _agrees(report, model.expected, problem.sense)
    ours = seconds(solve, finished=solve.status == 0)
    return Result(model.name, sound, report.get("nodes", 0), ours, check.cpu, size, scip, highs)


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


def _line(result: Result, *, peers: bool) -> str:
    figures = " ".join(f"{figure:7.1f}" for figure in result[3 : None if peers else -2])
    return f"{result.name:<15} {result.nodes:7} {figures}{'' if result.sound else '  WRONG'}"


def _totals(title: str, results: Sequence[Result], limit: float, *, peers: bool) -> None:
    for solver in ("ours", "scip", "highs") if peers else ("ours",):
        times = [getattr(result, solver) for result in results]
        solved = sum(time < limit for time in times)
        print(f"{title}, {solver}: {solved} of {len(times)} solved, {sum(times):.1f} s in all")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the models and print the table."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_selection(parser)
    add = parser.add_argument
    add("--limit", type=float, help="CPU seconds for each run (miplib: 120, others: 60)")
    add("--load", type=float, default=1, help="on a busy machine, allow this times more wall time")
    add("--no-scip", dest="peers", action="store_false", help="run exactlp alone")
    options = parser.parse_args(arguments)
    if options.peers and not shutil.which("scip"):
        raise SystemExit("scip is not on the PATH; install it, or use --no-scip")
    byte_compile()
    models = select(options.folders or [DATA / "miplib"], options.models)
    suite = _SUITES.get(models[0].folder, _OTHER)
    limit, results = options.limit or suite.limit, []
    print("model             nodes    ours   check      MB" + "    SCIP   HiGHS" * options.peers)
    for model in models:
        results.append(run_one(model, limit, options))
        print(_line(results[-1], peers=options.peers), flush=True)
    _totals("all", results, limit, peers=options.peers)
    if held_out := [result for result in results if result.name in suite.held_out]:
        _totals("held out", held_out, limit, peers=options.peers)
    proved, least = sum(r.ours < limit for r in results), round(suite.proved * len(results))
    wrong = [result.name for result in results if not result.sound]
    met = [
        verdict("wrong", ", ".join(wrong) or "none", "none", not wrong),
        verdict("proved", str(proved), f"at least {least}", proved >= least),
    ]
    if options.peers:
        ratio = sum(r.ours for r in results) / sum(r.scip for r in results)
        met.append(at_most("total / SCIP's", ratio, suite.share_of_scip))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
