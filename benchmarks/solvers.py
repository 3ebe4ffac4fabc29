"""How each solver is run, from the model file to both solutions on disk, and what it answered.

Neither exact peer counts the objective's constant, and SoPlex prints only a float. So their value
is computed here from their primal solution, after the clock has stopped.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from certificates import Problem
from certificates.rationals import format_number, parse_number

from .models import Answer
from .processes import Command, Process, exactlp

OURS, SOPLEX, QSOPT, FLOOR, BEST_FLOOR = "exactlp", "soplex", "qsopt", "highs", "best-highs"
PEERS, IN_FLOATS = (SOPLEX, QSOPT), (FLOOR, BEST_FLOOR)
#: The arguments of each setting that `BEST_FLOOR` tries. The likeliest winners come first.
HIGHS_SETTINGS = {
    "interior point": ("solver=ipm", "run_crossover=on"),
    "no presolve": ("presolve=off",),
    "default": (),
    "primal simplex": ("solver=simplex", "simplex_strategy=4"),
}
_QSOPT_LINE = 4095
STATUSES = ("optimal", "infeasible", "unbounded")


class Solver(NamedTuple):
    """`command` takes the model and the solution file; `answer` is `None` for a failure."""

    command: Callable[[Path, Path], Command]
    answer: Callable[[Process, Path, Problem], Answer | None]


def _exactlp(model: Path, solution: Path) -> Command:
    return exactlp("solve", model, "--certificate", solution, "--json", "--timings")


def _exactlp_answer(process: Process, _solution: Path, _problem: Problem) -> Answer | None:
    if process.status != 0:
        return None
    report = json.loads(process.stdout)
    return Answer(report["status"], report.get("objective"))


def _soplex(model: Path, solution: Path) -> Command:
    exact = ["--readmode=1", "--solvemode=2", "--int:syncmode=1", "--int:checkmode=2", "-f0", "-o0"]
    digits = "--int:multiprecision_limit=2000"  # With the default it gives up on Hilbert matrices.
    return ["soplex", *exact, digits, f"-X={solution}", f"-Y={solution}.dual", model]


def _soplex_answer(process: Process, solution: Path, problem: Problem) -> Answer | None:
    status = re.search(r"SoPlex status *: problem is solved \[(\w+)\]", process.stdout)
    if process.status != 0 or status is None:
        return None
    values = re.findall(r"^(\S+)\t(\S+)$", solution.read_text(), re.MULTILINE)
    return _answer_at(status[1], values, problem)


def _qsopt(model: Path, solution: Path) -> Command:
    return ["esolver", "-O", solution, model]


def _qsopt_answer(process: Process, solution: Path, problem: Problem) -> Answer | None:
    text = solution.read_text() if solution.exists() else ""
    status = re.match(r"status = (\w+)", text)
    if process.status < 0 or status is None:
        return None
    if max(map(len, text.splitlines())) > _QSOPT_LINE:  # it has cut numbers off, line ends and all
        return Answer(status[1].lower())
    primal = text.partition("VARS:")[2].partition("REDUCED COST:")[0]
    values = re.findall(r"^(\S+) = (\S+)$", primal, re.MULTILINE)
    return _answer_at(status[1].lower(), values, problem)


def _answer_at(status: str, values: Iterable[tuple[str, str]], problem: Problem) -> Answer | None:
    if status != "optimal":
        return Answer(status) if status in STATUSES else None
    costs = {column.name: column.cost for column in problem.columns if column.cost}
    terms = (costs[name] * parse_number(value) for name, value in values if name in costs)
    return Answer(status, format_number(sum(terms, problem.constant)))


def _highs(model: Path, solution: Path) -> Command:
    return [sys.executable, "-P", Path(__file__).with_name("plain_highs.py"), model, solution]


def _highs_answer(process: Process, _solution: Path, _problem: Problem) -> Answer | None:
    if process.status != 0:
        return None
    name, objective = process.stdout.split()[-2:]
    status = name.removeprefix("k").lower()
    if status not in STATUSES:
        return None
    return Answer(status, objective if status == "optimal" else None)


SOLVERS = {
    OURS: Solver(_exactlp, _exactlp_answer),
    SOPLEX: Solver(_soplex, _soplex_answer),
    QSOPT: Solver(_qsopt, _qsopt_answer),
    FLOOR: Solver(_highs, _highs_answer),
    BEST_FLOOR: Solver(_highs, _highs_answer),
}
