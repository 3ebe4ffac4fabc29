"""Solvers that are programs: they get an MPS file, and their answer is read from their files.

The file has only what they all read alike: short names, no free rows, no objective constant (which
is added afterwards) and every bound spelled out.
"""

from __future__ import annotations

import os
import re
import subprocess
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import ZERO, Rational, exact, format_number
from certificates.vector import Vector

from ...core.basis import Basis
from ..answer import Answer, Status, vectors_of
from ..files import read_own_answer
from .exchange import SolverFailure, to_float


class Call(NamedTuple):
    """One run of a program: its exit status, its log, and the folder with the files it left."""

    exit_status: int
    log: str
    folder: str


@dataclass(frozen=True)
class Program:
    """How to call one program, in a folder that holds `model.mps`."""

    title: str
    #: The command for a problem and further arguments. It leaves the answer in `first`, and
    #: perhaps more in `second`.
    command: Callable[[Problem, Sequence[str]], list[str]]
    version_command: list[str]
    #: What its log says, for the outcomes that its files do not tell. The last such words count,
    #: since a heuristic may log a solve of its own. `None` leaves it to the files.
    log_statuses: Mapping[str, Status | None]
    states_sense: bool = False
    solves_integers: bool = True
    #: Whether it reads and writes fractions.
    is_exact: bool = False
    #: Whether its log is its answer. Its exit status then stands for a status, and is no failure.
    prints_answer: bool = False

    def run(self, problem: Problem) -> Answer:
        with self.called(problem) as call:
            try:
                return self.answer(problem, call)
            except SolverFailure:
                raise
            except InputError as error:
                return Answer(notes=(error.cause,))

    def mps(self, problem: Problem) -> Iterator[str]:
        """The lines of the file that it gets."""
        number = format_number if self.is_exact else lambda value: repr(to_float(value))
        return _plain_mps(_plain_problem(problem), self.states_sense, number)

    @contextmanager
    def called(self, problem: Problem, arguments: Sequence[str] = ()) -> Iterator[Call]:
        """Run the program. Its files last as long as the block."""
        if problem.has_integers and not self.solves_integers:
            cause = f"{self.title} does not solve integer models; use --relax or another solver"
            raise SolverFailure(cause)
        with TemporaryDirectory(prefix="exactlp-") as folder:
            with open(os.path.join(folder, "model.mps"), "w", encoding="ascii") as stream:
                stream.writelines(f"{line}\n" for line in self.mps(problem))
            done = _call(self.command(problem, arguments), folder)
            if self.prints_answer:
                Path(folder, "first").write_text(done.stdout, encoding="utf-8")
            yield Call(done.returncode, done.stdout, folder)

    def last_words(self, log: str) -> str | None:
        """Which of the `log_statuses` the log says last."""
        return max(
            (words for words in self.log_statuses if words in log), key=log.rfind, default=None
        )

    def answer(self, problem: Problem, call: Call) -> Answer:
        """Read what a call has left. Raises `SolverFailure` if it failed, or else `InputError`."""
        failed = call.exit_status < 0 or (call.exit_status and not self.prints_answer)
        status = self.log_statuses.get(self.last_words(call.log) or "")
        if status is not None and call.exit_status >= 0:
            return _of_the_relaxation(Answer(status=status), problem)
        first, second = (os.path.join(call.folder, name) for name in ("first", "second"))
        if failed or not os.path.exists(first):
            last = " ".join(call.log.strip().splitlines()[-2:])
            failure = SolverFailure(f"{self.title} failed with status {call.exit_status}: {last}")
            failure.exit_status = call.exit_status
            raise failure
        plain = _plain_problem(problem)
        answer = read_own_answer(plain, first, second if os.path.exists(second) else None)
        return _of_the_relaxation(_renamed(answer, problem), problem)

    def version(self) -> str:
        """The title, and the version that the program prints."""
        number = re.search(r"\d+(\.\d+)+", _call(self.version_command).stdout)
        return f"{self.title} {number[0]}" if number else self.title


def _of_the_relaxation(answer: Answer, problem: Problem) -> Answer:
    """These programs call an integer model unbounded as soon as its relaxation is."""
    if problem.has_integers and answer.status == "unbounded":
        return Answer(status="infeasible or unbounded")
    return answer


def _call(command: list[str], folder: str | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def _glpk(problem: Problem, arguments: Sequence[str]) -> list[str]:
    sense = "--max" if problem.maximize else "--min"
    return ["glpsol", "--freemps", "model.mps", sense, *arguments, "-w", "first"]


def _coin(program: str, problem: Problem, arguments: Sequence[str]) -> list[str]:
    sense = "-maximize" if problem.maximize else "-minimize"
    basis = [] if problem.has_integers else ["-basisOut", "second"]
    output = ["-printing", "all", "-solution", "first", *basis]
    return [program, "model.mps", sense, *arguments, "-solve", *output]


def _lp_solve(problem: Problem, arguments: Sequence[str]) -> list[str]:
    sense = "-max" if problem.maximize else "-min"
    return ["lp_solve", "-fmps", "model.mps", sense, "-S4", "-v4", *arguments]


GLPK = Program(
    "GLPK",
    _glpk,
    ["glpsol", "--version"],
    {
        "HAS NO PRIMAL FEASIBLE SOLUTION": "infeasible",
        "HAS NO FEASIBLE SOLUTION": "infeasible",
        "HAS NO DUAL FEASIBLE SOLUTION": "infeasible or unbounded",
        "HAS UNBOUNDED": "unbounded",
        "OPTIMAL SOLUTION FOUND": None,
    },
)
CLP = Program("CLP", partial(_coin, "clp"), ["clp", "-quit"], {}, solves_integers=False)
CBC = Program(
    "CBC",
    partial(_coin, "cbc"),
    ["cbc", "-quit"],
    {"Pre-processing says infeasible or unbounded": "infeasible or unbounded"},
)
SOPLEX = Program(
    "SoPlex",
    lambda _, arguments: ["soplex", *arguments, "-x=first", "-y=second", "model.mps"],
    ["soplex"],
    {
        "[infeasible]": "infeasible",
        "[unbounded]": "unbounded",
        "[infeasible or unbounded]": "infeasible or unbounded",
    },
    states_sense=True,
    solves_integers=False,
)
LP_SOLVE = Program("lp_solve", _lp_solve, ["lp_solve", "-h"], {}, prints_answer=True)
ESOLVER = Program(
    "QSopt_ex",
    lambda _, arguments: ["esolver", *arguments, "-O", "first", "model.mps"],
    ["esolver", "-v"],
    {},
    states_sense=True,
    solves_integers=False,
    is_exact=True,
)


def _plain_problem(problem: Problem) -> Problem:
    """The problem as the program sees it. Each name ends in the position in the original."""
    return Problem(
        [column._replace(name=f"x{j}") for j, column in enumerate(problem.columns)],
        [
            row._replace(name=f"y{i}")
            for i, row in enumerate(problem.rows)
            if (row.lower, row.upper) != (None, None)
        ],
        maximize=problem.maximize,
    )


def _renamed(answer: Answer, problem: Problem) -> Answer:
    names = {"x": list(problem.column_index), "y": list(problem.row_index)}

    def original(values: Mapping[str, Any]) -> dict[str, Any]:
        return {names[name[0]][int(name[1:])]: value for name, value in values.items()}

    vectors = vectors_of(answer).items()
    changes: dict[str, Any] = {key: Vector(original(values.entries)) for key, values in vectors}
    if answer.basis is not None:
        changes["basis"] = Basis(original(answer.basis.columns), original(answer.basis.rows))
    if answer.objective is not None:
        changes["objective"] = exact(answer.objective) + problem.constant
    return replace(answer, **changes)


def _plain_mps(
    problem: Problem, states_sense: bool, number: Callable[[Rational], str]
) -> Iterator[str]:
    """The lines of the free MPS file for a `_plain_problem`."""
    yield "NAME model FREE"
    if states_sense and problem.maximize:
        yield from ("OBJSENSE", " MAX")
    yield from ("ROWS", " N objective")
    entries = [[("objective", column.cost)] for column in problem.columns]
    sides, ranges = [], []
    for row in problem.rows:
        kind = "L" if row.lower is None else "E" if row.lower == row.upper else "G"
        yield f" {kind} {row.name}"
        side = row.upper if row.lower is None else row.lower
        sides.append(f"    rhs {row.name} {number(side or ZERO)}")
        if kind == "G" and row.lower is not None and row.upper is not None:
            if row.upper < row.lower:
                raise SolverFailure("a row whose sides cross cannot be given to this solver")
            ranges.append(f"    range {row.name} {number(row.upper - row.lower)}")
        for j, value in row.terms:
            entries[j].append((row.name, value))
    yield "COLUMNS"
    for column, line in zip(problem.columns, entries, strict=True):
        yield from ["    marker 'MARKER' 'INTORG'"] * column.integer
        yield from (f"    {column.name} {name} {number(value)}" for name, value in line)
        yield from ["    marker 'MARKER' 'INTEND'"] * column.integer
    yield from ("RHS", *sides, "RANGES", *ranges, "BOUNDS")
    for name, _, lower, upper, _ in problem.columns:
        if lower is None and upper is None:
            yield f" FR bound {name}"
            continue
        yield f" MI bound {name}" if lower is None else f" LO bound {name} {number(lower)}"
        yield f" PL bound {name}" if upper is None else f" UP bound {name} {number(upper)}"
    yield "ENDATA"
