"""Reading the files in which solvers leave their answers. The content tells the format."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from itertools import islice

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.text import Path, file_name, read_text, split_lines

from ...limits import NO_LIMIT, Limit
from ..answer import Answer, Status
from ..truth import with_multipliers, with_status
from .binding import bind
from .completeness import require_complete, require_last_digits
from .sheet import Sheet, Source

__all__ = ["read_answer", "with_second_file"]

#: How each format starts, in lower case and with single spaces, and its module and reader.
_FORMATS = (
    (r"model status\n", "highs", "read_raw"),
    (r"highs(_basis_file)? v\d", "highs", "read_basis"),
    (r"columns\nindex ", "highs", "read_pretty"),
    (r"\d{1,12} \d{1,12} : number of columns", "highs", "read_old"),
    (r"c problem:|(c( .*)?\n)*s (bas|ipt|mip) ", "glpk", "read_raw"),
    (r"problem:.*\nrows:", "glpk", "read_report"),
    (r".* - objective value |(\*\* )?\d+ [^\s\d]\S* [-\d]\S* [-\d]\S*\n", "coin", "read"),
    (r"solution status:|objective value:.*\n.*\(obj:", "zib", "read_scip"),
    (r"(primal|dual) \w+ \(name, value\):|no (primal|dual) .*available", "zib", "read_soplex"),
    (r"(#.*\n)*# (objective value =|solution for model)", "gurobi", "read_sol"),
    (r"\{", "gurobi", "read_json"),
    (r"<[?!a-z]", "cplex", "read"),
    (
        r"(\*.*\n)*name\b(?! value\n).*\n(\*.*\n)*((xu|xl|ul|ll|bs) |endata|rows\n|objsense)",
        "mps_basis",
        "read",
    ),
    (r"", "plain", "read"),
)


def read_answer(
    problem: Problem,
    path: Path,
    *,
    duals: Path | None = None,
    status: Status | None = None,
    limit: Limit = NO_LIMIT,
) -> Answer:
    """Read a solver's answer to a problem. Raises `InputError` if it claims nothing.

    `duals` names a second file, which may give duals, a Farkas vector or a basis. `status` is the
    claim, for a file that states none.
    """
    answer, sheet = _read(problem, path, second=False)
    if sheet.open_ended:
        require_complete(problem, answer, file_name(path), limit)
    if sheet.unfinished:
        require_last_digits(problem, answer, file_name(path))
    answer = with_status(answer, status, file_name(path))
    if duals is not None:
        answer = with_second_file(problem, answer, duals)
    if status is None and (sheet.no_claim is not None or answer.claim is None):
        why = f"its status is {sheet.no_claim!r}" if sheet.no_claim else "no status, point or basis"
        advice = (
            "; duals go with --duals, after a point" if answer.dual and not sheet.no_claim else ""
        )
        raise InputError(f"the file claims nothing ({why}){advice}", file_name(path))
    return answer


def _read(problem: Problem, path: Path, *, second: bool) -> tuple[Answer, Sheet]:
    text, file = read_text(path), file_name(path)
    sheet = _reader(text)(Source(text, file, problem, second=second))
    return bind(sheet, problem, file), sheet


def _reader(text: str) -> Callable[[Source], Sheet]:
    lines = filter(None, (" ".join(line[:300].lower().split()) for line in split_lines(text)))
    start = "".join(line + "\n" for line in islice(lines, 40))
    module, name = next(found for pattern, *found in _FORMATS if re.match(pattern, start))
    reader: Callable[[Source], Sheet] = getattr(import_module(f".{module}", __name__), name)
    return reader


def with_second_file(problem: Problem, answer: Answer, path: Path) -> Answer:
    """The answer with the duals, the Farkas vector or the basis that another file gives."""
    second, sheet = _read(problem, path, second=True)
    if second.dual is None and second.farkas is None:
        if second.basis is None and answer.claim == "optimal":
            raise InputError("the file gives neither duals nor a basis", file_name(path))
        return replace(answer, basis=second.basis or answer.basis)
    if sheet.typed and second.dual is not None:
        return replace(with_multipliers(answer, second.dual), dual_precision=second.dual_precision)
    return replace(
        answer,
        dual=second.dual,
        farkas=second.farkas,
        basis=second.basis or answer.basis,
        dual_precision=second.dual_precision,
    )
