"""Run exactlp, exact SoPlex, QSopt_ex and plain HiGHS in turn on folders of models.

Each is a whole process, from the model file to the primal and dual solution on disk; ours includes
the checker. Runs are stored as they end, and stored ones are not repeated, so the same command
resumes. The exit status is 1 if a target is missed.

    python -m benchmarks.compare
    python -m benchmarks.compare ../shared/data/hard --redo exactlp
    python -m benchmarks.compare --report
"""

from __future__ import annotations

import argparse
import json
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from certificates import Problem

from . import runs
from .models import STANDARD, ModelFile, add_selection, select
from .processes import ROOT, byte_compile, measure
from .profile_plot import plot
from .report import groups, print_report
from .solvers import OURS, SOLVERS

RESULTS = ROOT / "benchmarks" / "results"


def run_one(solver: str, model: ModelFile, file: Path, problem: Problem, limit: float) -> runs.Run:
    """Time one solver on the prepared `file` of a model, and read its answer."""
    with TemporaryDirectory() as folder:
        solution = Path(folder, "solution")
        process = measure(SOLVERS[solver].command(file, solution), limit)
        answer = None if process.timed_out else SOLVERS[solver].answer(process, solution, problem)
    return runs.Run(
        folder=model.folder,
        folder_size=model.folder_size,
        model=model.name,
        solver=solver,
        outcome="solved" if answer else "time-out" if process.timed_out else "failed",
        limit=limit,
        seconds=process.seconds,
        cpu=process.cpu,
        megabytes=process.megabytes,
        answer=answer,
        expected=model.expected,
        complaint="" if answer or process.timed_out else process.complaint,
        phases=json.loads(process.stdout)["seconds"] if answer and solver == OURS else {},
    )


def run_missing(models: Sequence[ModelFile], options: argparse.Namespace) -> None:
    """Make and store the runs that the results file lacks."""
    for solver in options.solvers:
        program = SOLVERS[solver].command(Path(), Path())[0]
        if not shutil.which(program):
            raise SystemExit(f"{program} is not on the PATH; install it, or choose --solvers")
    byte_compile()
    options.results.parent.mkdir(parents=True, exist_ok=True)
    stored, kept = runs.load(options.results), 0
    for model in models:
        earlier = stored.get((model.folder, model.name), {})
        done = {s for s, run in earlier.items() if run.limit == options.limit} - set(options.redo)
        wanted = [solver for solver in options.solvers if solver not in done]
        kept += len(options.solvers) - len(wanted)
        if not wanted:
            continue
        with TemporaryDirectory() as scratch:
            file, problem = model.for_all_solvers(Path(scratch))
            for solver in wanted:
                run = run_one(solver, model, file, problem, options.limit)
                runs.append(options.results, run)
                line = f"{run.folder}/{run.model:<14} {solver:<8} {run.seconds:8.2f} s"
                print(line, run.outcome, file=sys.stderr)
    if kept:
        print(f"{kept} runs come from {options.results}; --redo repeats them")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run what is missing, and report on the chosen models."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_selection(parser)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--redo", nargs="+", choices=SOLVERS, default=[], help="run these again")
    parser.add_argument("--limit", type=float, default=120, help="seconds for each run (120)")
    parser.add_argument("--results", type=Path, default=RESULTS / "runs.jsonl", metavar="FILE")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="default: beside the results")
    parser.add_argument("--report", action="store_true", help="run nothing; use the stored runs")
    options = parser.parse_args(arguments)
    if not options.limit > 0:
        parser.error("--limit must be positive")

    everything = options.report and not (options.folders or options.models)
    models = [] if everything else select(options.folders or STANDARD, options.models)
    if not options.report:
        run_missing(models, options)
    keys = {(model.folder, model.name) for model in models}
    chosen = {key: r for key, r in runs.load(options.results).items() if everything or key in keys}
    sets = groups(chosen, [solver for solver in SOLVERS if solver in options.solvers])
    if not sets:
        raise SystemExit(f"{options.results} has no runs to report")
    met = [print_report(title, columns) for title, columns in sets.items()]
    picture = options.plot or options.results.with_suffix(".svg")
    plot(sets, picture)
    print(f"\nperformance profile: {picture}")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
