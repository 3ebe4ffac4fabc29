"""Read a user's models as parents for mutants, and cut the large ones down to pieces.

A piece is a neighbourhood in the matrix, with all other columns fixed at a point that is feasible
or nearly so. It keeps the model's structure and numbers, and its truth is found in a moment.
"""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from dataclasses import replace
from random import Random

from certificates.errors import InputError, InputWarning, warn
from certificates.problem import Problem, Row
from certificates.rationals import ONE, ZERO, Rational

from ..audit.solvers.exchange import SolverFailure, float_sides, to_float
from ..core.files import Path
from ..core.limits import Limit
from ..core.problems import crossed
from ..formats.folders import models_in
from ..formats.reading import read
from ..solver.entry import solve
from .edits import activity, map_bounds, without
from .mutations import Parent, parent_of

#: For each unit of `size`, the most rows or columns of a piece, and the most that are integer.
_WIDTH, _INTEGERS = 16, 4
_PIECES, _GRID = 8, 64
#: What a campaign writes beside its models, so that findings can serve as a corpus.
_NO_MODELS = ("answer.json", "certificate.json", "summary.json")


def read_corpus(corpus: Path, seed: int, size: int, limit: Limit) -> list[Parent]:
    """Read a folder or one file. In a folder, a file that will not do gets a warning."""
    root, parents, seen = os.fspath(corpus), list[Parent](), set[object]()
    is_folder, cut = os.path.isdir(root), list[str]()
    for path in models_in(root) if is_folder else [root]:
        limit.check()
        if is_folder and os.path.basename(path) in _NO_MODELS:
            continue
        try:
            problem = _usable(read(path), path)
        except InputError as error:
            if not is_folder:
                raise
            warn(InputWarning(f"left out of the corpus: {error.cause}", error.file, error.line))
            continue
        if (content := (problem.columns, problem.rows, problem.maximize)) not in seen:
            seen.add(content)
            name = os.path.relpath(path, root) if is_folder else os.path.basename(path)
            relaxed = solve(problem, relax=True, stop=lambda: bool(limit.reason))
            point = getattr(relaxed.certificate, "primal", None)
            pieces = list(_pieces(parent_of(name, problem, point), Random(f"{seed} {name}"), size))
            parents += pieces
            cut += [name] * (len(pieces) > 1)
    if cut:
        which = cut[0] + f" and {len(cut) - 1:,} more" * (len(cut) > 1)
        cause = f"too large for size {size}, so only pieces are tried: {which}"
        warn(InputWarning(f"{cause}. Raise the size, or give shrink a whole model", root))
    if not parents:
        raise InputError("there is no model here: .mps, .lp and .json files are read", root)
    return parents


def _usable(problem: Problem, path: str) -> Problem:
    if not problem.columns or crossed(problem):
        raise InputError("it has no columns, or sides that cross, which many solvers refuse", path)
    try:
        for item in problem.columns + problem.rows:
            float_sides(item)
        for number in (
            *(c.cost for c in problem.columns),
            *(a for r in problem.rows for a in r.values),
        ):
            to_float(number)
    except SolverFailure as failure:
        raise InputError(failure.cause, path) from None
    return problem


def _pieces(whole: Parent, rng: Random, size: int) -> Iterator[Parent]:
    problem, width = whole.problem, _WIDTH * size
    integers = sum(column.integer for column in problem.columns)
    if max(len(problem.rows), len(problem.columns)) <= width and integers <= _INTEGERS * size:
        yield whole
        return
    rows_of: list[list[int]] = [[] for _ in problem.columns]
    for i, row in enumerate(problem.rows):
        for j in row.indices:
            rows_of[j].append(i)
    for number in range(1, _PIECES + 1):
        columns = _neighbourhood(problem, rows_of, rng, size)
        rows = sorted({i for j in columns for i in rows_of[j]})
        rows = sorted(rng.sample(rows, min(len(rows), width)))
        x = dict(enumerate(whole.point))
        held = tuple(_holding(problem.rows[i], activity(problem.rows[i], x)) for i in rows)
        fixed = {j: value for j, value in x.items() if j not in columns}
        piece = without(replace(problem, rows=held, constant=ZERO), (), fixed)
        piece = replace(piece, rows=tuple(map(_widened, piece.rows)))
        yield Parent(f"{whole.name}, piece {number}", piece, tuple(x[j] for j in sorted(columns)))


def _neighbourhood(problem: Problem, rows_of: list[list[int]], rng: Random, size: int) -> set[int]:
    """Walk at random from column to row to column, and jump where that finds nothing new."""
    found, integers = [rng.randrange(len(problem.columns))], 0
    for step in range(20 * _WIDTH * size):
        rows = rows_of[rng.choice(found)]
        is_stuck = not rows or step > 10 * len(found)
        j = rng.choice(range(len(rows_of)) if is_stuck else problem.rows[rng.choice(rows)].indices)
        if j not in found:
            found.append(j)
            integers += problem.columns[j].integer
        if len(found) >= _WIDTH * size or integers >= _INTEGERS * size:
            break
    return set(found)


def _holding(row: Row, value: Rational) -> Row:
    """Move a row's sides just so far that it holds at the rounded point."""
    nearest = value if row.lower is None else max(value, row.lower)
    nearest = nearest if row.upper is None else min(nearest, row.upper)
    return map_bounds(row, ONE, value - nearest)


def _widened(row: Row) -> Row:
    """Round sides outward, or in doubles a piece's many equations would clash by a hair."""
    lower = None if row.lower is None else Rational(math.floor(row.lower * _GRID), _GRID)
    upper = None if row.upper is None else Rational(math.ceil(row.upper * _GRID), _GRID)
    return row._replace(lower=lower, upper=upper)
