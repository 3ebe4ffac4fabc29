"""Totals, shifted geometric means and targets, from stored runs.

A time-out counts as the limit. So does a failure of ours. A peer's failure, such as a crash or a
file that it cannot read, counts only as the time that it took, so it never flatters us. Only in a
strict set does it count as the limit, as does a peer's wrong answer. Where no exact answer is
expected, the other solvers are held to our checked one.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import geometric_mean

from certificates.rationals import parse_number
from exactlp.report.display import decimal

from .models import Answer
from .runs import Run, Runs
from .solvers import BEST_FLOOR, FLOOR, IN_FLOATS, OURS, PEERS, SOPLEX
from .suites import LARGE, STANDARD, Suite
from .targets import at_most, print_table, verdict

#: The runs of each solver, all on the same models in the same order.
Columns = dict[str, list[Run]]

_PLAIN_HIGHS_TIMES_OUT = ("qap12", "qap15")
_PHASES = ("import", "read", "guess", "exact solve", "repair", "write", "check")
_SHIFT = 1.0


def charged(run: Run) -> float:
    """The seconds that a run counts for."""
    unsolved = run.outcome == "time-out" or (run.outcome == "failed" and run.solver == OURS)
    return run.limit if unsolved else run.seconds


def total(runs: Iterable[Run]) -> float:
    """The sum of the times."""
    return sum(map(charged, runs))


def shifted_mean(runs: Iterable[Run]) -> float:
    """The geometric mean of the times, shifted by one second."""
    return geometric_mean([charged(run) + _SHIFT for run in runs]) - _SHIFT


def is_wrong(run: Run) -> bool:
    """Whether the answer differs from the expected one."""
    rounded = run.solver in IN_FLOATS
    return run.answer is not None and run.answer.contradicts(run.expected, rounded=rounded)


def groups(runs: Runs, suites: Mapping[str, Suite]) -> dict[Suite, Columns]:
    """The runs of each set, given the set of each folder.

    A model counts once each solver of its set has run it.
    """
    members: dict[Suite, list[dict[str, Run]]] = {}
    for (folder, _), by_solver in runs.items():
        suite = suites[folder]
        counted = {s: _counted(run, by_solver.get(OURS), suite) for s, run in by_solver.items()}
        members.setdefault(suite, []).append(counted)
    result = {}
    for suite, models in members.items():
        present = [solver for solver in suite.solvers if any(solver in model for model in models)]
        complete = [model for model in models if all(solver in model for solver in present)]
        if present and complete:
            result[suite] = {solver: [model[solver] for model in complete] for solver in present}
    return result


def _counted(run: Run, ours: Run | None, suite: Suite) -> Run:
    """A run with the reference that it is held to, and the time that its set charges."""
    if run.solver == OURS:
        return run
    if ours and ours.answer and (run.expected is None or run.expected.approximate):
        run = replace(run, expected=ours.answer)
    lost = suite.strict and run.solver in PEERS and (run.answer is None or is_wrong(run))
    return replace(run, seconds=run.limit) if lost else run


def _where(columns: Columns, condition: Callable[[Run], bool]) -> Columns:
    """The models whose first run, which is ours if we ran, meets a condition. It may be `{}`."""
    kept = [k for k, run in enumerate(next(iter(columns.values()))) if condition(run)]
    return {solver: [runs[k] for k in kept] for solver, runs in columns.items() if kept}


def print_report(suite: Suite, columns: Columns) -> bool:
    """Print all that is known of one set of models, and return whether it meets its targets."""
    first = next(iter(columns.values()))
    size = sum({run.folder: run.folder_size for run in first}.values())
    limit = max(run.limit for run in first)
    print(f"\n{suite.title}: {len(first)} of {size} models, limit {limit:g} s\n")
    _print_totals(columns)
    _print_rules(suite, columns)
    tuned = _where(columns, lambda run: run.model not in suite.held_out)
    held_out = _where(columns, lambda run: run.model in suite.held_out)
    for label, part in (("used in tuning", tuned), ("held out of tuning", held_out)):
        if held_out and part:
            print(f"{label}: {', '.join(run.model for run in next(iter(part.values())))}\n")
            _print_totals(part)
    _print_exceptions(columns)
    if OURS not in columns:
        return True
    _print_phases(columns)
    if held_out and not suite.judges_held_out:
        print("  The targets leave out the held-out models.")
        return not tuned or all(_judge(suite, tuned))
    return all(_judge(suite, columns))


def _print_totals(columns: Columns) -> None:
    heads = ["", "solved", "time-out", "failed", "wrong", "total s", "CPU s", "mean s", "peak MB"]
    rows = [heads + ["our total / its", "our mean / its"] * (OURS in columns)]
    for solver, runs in columns.items():
        outcomes = Counter(run.outcome for run in runs)
        row = [solver, *(str(outcomes[key]) for key in ("solved", "time-out", "failed"))]
        row += [str(sum(map(is_wrong, runs))), f"{total(runs):.2f}"]
        row += [f"{sum(run.cpu for run in runs):.2f}", f"{shifted_mean(runs):.3f}"]
        row += [f"{max(run.megabytes for run in runs):.0f}"]
        if OURS in columns:
            row += [f"{f(columns[OURS]) / f(runs):.3f}" for f in (total, shifted_mean)]
        rows.append(row)
    print_table(rows)


def _print_rules(suite: Suite, columns: Columns) -> None:
    print("  mean: geometric, shifted by 1 s. A time-out, or a failure of ours, counts as the")
    if suite.strict:
        print("  limit; so does a peer's failure or wrong answer.\n")
        return
    print("  limit; a peer's failure counts as the time that it took.")
    for peer in PEERS:
        if failures := [run for run in columns.get(peer, ()) if run.outcome == "failed"]:
            stricter = total(columns[peer]) + sum(run.limit - run.seconds for run in failures)
            print(f"  With its failures at the limit, {peer}'s total would be {stricter:.2f} s.")
    print()


def _print_exceptions(columns: Columns) -> None:
    """Failures, time-outs, and answers that differ from the expected one, or else an exact one."""
    rows = []
    for runs in zip(*columns.values(), strict=True):
        known = [("expected", run.expected) for run in runs]
        known += [(run.solver, run.answer) for run in runs if run.solver not in IN_FLOATS]
        known = [(source, a) for source, a in known if not (a and a.approximate)]
        source, reference = max(known, key=lambda k: (bool(k[1]), bool(k[1] and k[1].objective)))
        for run in runs:
            rounded, expected = run.solver in IN_FLOATS, run.expected
            if run.answer is None:
                rows.append([run.model, run.solver, f"{run.outcome}  {run.complaint}"])
            elif reference and not run.answer.agrees_with(reference, rounded=rounded):
                gap = _difference(run.answer, reference)
                rows.append([run.model, run.solver, f"differs from {source}: {gap}"])
            elif expected and expected.approximate and not run.answer.agrees_with(expected):
                gap = _difference(run.answer, expected)
                rows.append([run.model, run.solver, f"differs from the approximate value: {gap}"])
    if rows:
        print_table(rows)


def _difference(answer: Answer, reference: Answer) -> str:
    if answer.objective is None or reference.objective is None:
        return f"{answer.status}, not {reference.status}"
    return f"by {decimal(parse_number(answer.objective) - parse_number(reference.objective), 3)}"


def _print_phases(columns: Columns) -> None:
    """Our time by phase, in all and on our slowest ten. `other` is mostly Python's start-up."""

    def row(name: str, runs: Sequence[Run]) -> list[str]:
        parts = [sum(run.phases.get(phase, 0) for run in runs) for phase in _PHASES]
        return [name, *(f"{s:.2f}" for s in (*parts, total(runs) - sum(parts), total(runs)))]

    others = [solver for solver in columns if solver != OURS]
    ours = columns[OURS]
    best = columns.get(BEST_FLOOR)
    rows = [["seconds", *_PHASES, "other", OURS, *others] + ["setting"] * bool(best)]
    totals = [f"{total(columns[solver]):.2f}" for solver in others]
    rows.append(row("all", ours) + totals + [""] * bool(best))
    for k in sorted(range(len(ours)), key=lambda k: -charged(ours[k]))[:10]:
        theirs = [f"{charged(columns[solver][k]):.2f}" for solver in others]
        rows.append(row(ours[k].model, [ours[k]]) + theirs + ([best[k].setting] if best else []))
    print_table(rows)


def _judge(suite: Suite, columns: Columns) -> list[bool]:
    ours = columns[OURS]
    bad = sum(run.answer is None or is_wrong(run) for run in ours)
    peak = max(run.megabytes for run in ours)
    results = [
        verdict("unsolved or wrong", str(bad), "none", bad == 0),
        verdict("peak memory", f"{peak:.0f} MB", "under 2,000", peak < 2000),
    ]
    if suite.slowest:
        late = ", ".join(r.model for r in ours if r.answer is None or r.seconds > suite.slowest)
        what = f"not solved within {suite.slowest:g} s"
        results.append(verdict(what, late or "none", "none", not late))
    peers = [peer for peer in PEERS if peer in columns]
    if peers and suite.share_of_faster_peer:
        faster = min(peers, key=lambda peer: total(columns[peer]))
        what = f"total / {faster}'s, the {'faster' if len(peers) > 1 else 'only'} peer"
        ratio = total(ours) / total(columns[faster])
        results.append(at_most(what, ratio, suite.share_of_faster_peer))
    if suite.title == STANDARD:
        results += _judge_standard(columns, peers)
    if suite.title == LARGE:
        results += _judge_large(columns)
    return results


def _judge_large(columns: Columns) -> list[bool]:
    results = []
    if SOPLEX in columns:
        pairs = zip(columns[OURS], columns[SOPLEX], strict=True)
        slower = ", ".join(ours.model for ours, peer in pairs if charged(ours) > charged(peer))
        results.append(verdict(f"slower than {SOPLEX}", slower or "none", "none", not slower))
    if BEST_FLOOR in columns:
        what = f"total / {BEST_FLOOR}'s"
        results.append(at_most(what, total(columns[OURS]) / total(columns[BEST_FLOOR]), 3))
        if part := _where(columns, lambda run: bool(run.answer) and "repair" not in run.phases):
            what += f", on the {len(part[OURS])} solved with no repair"
            results.append(at_most(what, total(part[OURS]) / total(part[BEST_FLOOR]), 2))
    return results


def _judge_standard(columns: Columns, peers: Sequence[str]) -> list[bool]:
    ours, results = columns[OURS], []
    for peer in peers:
        ratio = shifted_mean(ours) / shifted_mean(columns[peer])
        results.append(verdict(f"mean / {peer}'s", f"{ratio:.3f}", "below 1", ratio < 1))
    mine, floor = (
        total(run for run in columns.get(solver, ()) if run.model not in _PLAIN_HIGHS_TIMES_OUT)
        for solver in (OURS, FLOOR)
    )
    if floor:
        what = f"total / plain HiGHS's, without {' and '.join(_PLAIN_HIGHS_TIMES_OUT)}"
        results.append(at_most(what, mine / floor, 2))
    return results
