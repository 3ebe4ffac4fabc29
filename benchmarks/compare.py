"""Run exactlp, exact SoPlex, QSopt_ex and plain HiGHS in turn on folders of models.

Each is a whole process, from the model file to the primal and dual solution on disk; ours includes
the checker. Runs are stored as they end, and stored ones are not repeated, so the same command
resumes. The exit status is 1 if a target is missed. `benchmarks.suites` gives each folder its
default solvers, limit and held-out models. `best-highs` is HiGHS with the best of four settings.

    python -m benchmarks.compare
    python -m benchmarks.compare ../shared/data/hard --redo exactlp
    python -m benchmarks.compare ../shared/data/large
    python -m benchmarks.compare --report
"""

from __future__ import annotations

import argparse
import json
import shutil
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from certificates import Problem

from . import runs
from .models import STANDARD, ModelFile, add_selection, select
from .processes import ROOT, byte_compile, measure
from .profile_plot import plot
from .report import groups, print_report
from .solvers import BEST_FLOOR, HIGHS_SETTINGS, OURS, SOLVERS
from .suites import Suite, suite_of

RESULTS = ROOT / "benchmarks" / "results"


def run_one(
    solver: str,
    model: ModelFile,
    file: Path,
    problem: Problem,
    limit: float,
    arguments: Sequence[str] = (),
) -> runs.Run:
    """Time one solver on the prepared `file` of a model, and read its answer."""
    with TemporaryDirectory() as folder:
        solution = Path(folder, "solution")
        process = measure([*SOLVERS[solver].command(file, solution), *arguments], limit)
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


def run_best_highs(model: ModelFile, file: Path, problem: Problem, limit: float) -> runs.Run:
    """The fastest setting that ends optimal. Each is cut off at the best time so far."""
    optimal: list[runs.Run] = []
    others = []
    for setting, arguments in HIGHS_SETTINGS.items():
        cutoff = min((run.seconds for run in optimal), default=limit)
        run = run_one(BEST_FLOOR, model, file, problem, cutoff, arguments)
        if run.answer and run.answer.status == "optimal":
            optimal.append(replace(run, limit=limit, setting=setting))
        elif run.answer:
            others.append(replace(run, outcome="failed", answer=None, complaint=run.answer.status))
        else:
            others.append(run)
    if optimal:
        return min(optimal, key=lambda run: run.seconds)
    return max(others, key=lambda run: run.seconds)


def chosen_suite(folder: str, options: argparse.Namespace) -> Suite:
    """A folder's set, with the options in place of its defaults."""
    suite = suite_of(folder)
    return replace(
        suite,
        solvers=tuple(s for s in SOLVERS if s in (options.solvers or suite.solvers)),
        limit=options.limit or suite.limit,
        held_out=suite.held_out if options.held_out is None else tuple(options.held_out),
    )


def run_missing(models: Sequence[ModelFile], options: argparse.Namespace) -> None:
    """Make and store the runs that the results file lacks."""
    suites = {model.folder: chosen_suite(model.folder, options) for model in models}
    for solver in sorted({solver for suite in suites.values() for solver in suite.solvers}):
        program = SOLVERS[solver].command(Path(), Path())[0]
        if not shutil.which(program):
            raise SystemExit(f"{program} is not on the PATH; install it, or choose --solvers")
    byte_compile()
    options.results.parent.mkdir(parents=True, exist_ok=True)
    stored, kept = runs.load(options.results), 0
    for model in models:
        suite, earlier = suites[model.folder], stored.get((model.folder, model.name), {})
        done = {s for s, run in earlier.items() if run.limit == suite.limit} - set(options.redo)
        wanted = [solver for solver in suite.solvers if solver not in done]
        kept += len(suite.solvers) - len(wanted)
        if not wanted:
            continue
        with TemporaryDirectory() as scratch:
            file, problem = model.for_all_solvers(Path(scratch))
            for solver in wanted:
                job = model, file, problem, suite.limit
                run = run_best_highs(*job) if solver == BEST_FLOOR else run_one(solver, *job)
                runs.append(options.results, run)
                line = f"{run.folder}/{run.model:<18} {solver:<10} {run.seconds:8.2f} s"
                print(line, run.outcome, file=sys.stderr)
    if kept:
        print(f"{kept} runs come from {options.results}; --redo repeats them")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run what is missing, and report on the chosen models."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_selection(parser)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, help="default: those of the set")
    parser.add_argument("--redo", nargs="+", choices=SOLVERS, default=[], help="run these again")
    parser.add_argument("--limit", type=float, help="seconds for each run (120; large, dense: 60)")
    parser.add_argument("--held-out", nargs="*", metavar="NAME", help="report these apart too")
    parser.add_argument("--results", type=Path, default=RESULTS / "runs.jsonl", metavar="FILE")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="default: beside the results")
    parser.add_argument("--report", action="store_true", help="run nothing; use the stored runs")
    options = parser.parse_args(arguments)
    if options.limit is not None and not options.limit > 0:
        parser.error("--limit must be positive")

    everything = options.report and not (options.folders or options.models)
    models = [] if everything else select(options.folders or STANDARD, options.models)
    keys = set(runs.load(options.results)) if everything else {(m.folder, m.name) for m in models}
    if unknown := sorted(set(options.held_out or ()) - {name for _, name in keys}):
        parser.error(f"--held-out: not among the chosen models: {', '.join(unknown)}")
    if not options.report:
        run_missing(models, options)
    chosen = {key: r for key, r in runs.load(options.results).items() if key in keys}
    sets = groups(chosen, {folder: chosen_suite(folder, options) for folder, _ in keys})
    if not sets:
        raise SystemExit(f"{options.results} has no runs to report")
    met = [print_report(suite, columns) for suite, columns in sets.items()]
    picture = options.plot or options.results.with_suffix(".svg")
    plot({suite.title: columns for suite, columns in sets.items()}, picture)
    print(f"\nperformance profile: {picture}")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
