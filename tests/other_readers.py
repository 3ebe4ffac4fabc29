"""How HiGHS, GLPK and we read a model file, in one comparable form, in floating point."""

import subprocess
import warnings
from math import inf
from typing import NamedTuple

import highspy

from certificates import InputWarning, read
from tests.support import program


class Reading(NamedTuple):
    """Free rows are left out, as both programs drop them, and so are the names of rows."""

    maximize: bool
    constant: float
    columns: dict  # name: (cost, lower, upper, integer)
    rows: list  # (lower, upper, {name: coefficient})


def read_quietly(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        return read(path)


def _rounded(value, default=None):
    if value is None:
        return default
    return float(f"{float(value):.10e}") if abs(value) < 1e30 else float(value) * inf


def _reading(maximize, constant, columns, rows):
    names = [column[0].replace(" ", "") for column in columns]
    columns = {
        name: (_rounded(cost), _rounded(lower, -inf), _rounded(upper, inf), integer)
        for name, (_, cost, lower, upper, integer) in zip(names, columns, strict=True)
    }
    rows = [
        (
            _rounded(lower, -inf),
            _rounded(upper, inf),
            {names[j]: _rounded(a) for j, a in terms if a},
        )
        for lower, upper, terms in rows
    ]
    return Reading(maximize, _rounded(constant), columns, [r for r in rows if r[:2] != (-inf, inf)])


def ours(problem):
    rows = [(row.lower, row.upper, row.terms) for row in problem.rows]
    return _reading(problem.maximize, problem.constant, problem.columns, rows)


def highs(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("small_matrix_value", 1e-12)
    if solver.readModel(str(path)) == highspy.HighsStatus.kError:
        return None
    lp = solver.getLp()
    start, index, value = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    rows = [(lower, upper, []) for lower, upper in zip(lp.row_lower_, lp.row_upper_, strict=True)]
    for j in range(lp.num_col_):
        for k in range(start[j], start[j + 1]):
            rows[index[k]][2].append((j, value[k]))
    integer = [int(kind) == 1 for kind in lp.integrality_] or [False] * lp.num_col_
    columns = zip(lp.col_names_, lp.col_cost_, lp.col_lower_, lp.col_upper_, integer, strict=False)
    return _reading(lp.sense_ == highspy.ObjSense.kMaximize, lp.offset_, list(columns), rows)


def glpk(path, scratch):
    out = scratch / "model.glp"
    for flag in ["--lp"] if path.suffix == ".lp" else ["--mps", "--freemps"]:
        command = [program("glpsol"), flag, path, "--check", "--wglp", out]
        if subprocess.run(command, capture_output=True, timeout=60, check=False).returncode == 0:
            return _from_glpk_format(out.read_text(encoding="latin-1"))
    return None


def _glpk_sides(kind, *values):
    first, last = (float(values[0]), float(values[-1])) if values else (None, None)
    return [first if kind in "lds" else None, last if kind in "uds" else None]


def _from_glpk_format(text):
    (_, kind, sense, height, width, _), *records = map(str.split, text.splitlines())
    mixed, constant = kind == "mip", 0
    columns = [["", 0, 0, 1 if mixed else None, mixed] for _ in range(int(width))]
    rows = [[0, 0, []] for _ in range(int(height))]
    for record in records:
        match record:
            case ["i", i, *sides]:
                rows[int(i) - 1][:2] = _glpk_sides(*sides)
            case ["j", j, *sides]:
                integer = mixed and sides.pop(0) != "c"
                columns[int(j) - 1][2:] = [*(_glpk_sides(*sides) if sides else (0, 1)), integer]
            case ["n", "j", j, name]:
                columns[int(j) - 1][0] = name
            case ["a", "0", "0", value]:
                constant = float(value)
            case ["a", "0", j, value]:
                columns[int(j) - 1][1] = float(value)
            case ["a", i, j, value]:
                rows[int(i) - 1][2].append((int(j) - 1, float(value)))
    return _reading(sense == "max", constant, columns, rows)
