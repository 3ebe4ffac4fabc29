"""Problems from arrays: lists, NumPy arrays, data frames, and matrices of SciPy, SymPy or mpmath.

Shapes follow SciPy's `linprog`. Lists never pass through NumPy, which would round their entries.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Set
from functools import lru_cache
from typing import Any

from certificates.errors import InputError
from certificates.problem import Column, Problem, Row
from certificates.rationals import ZERO, Rational

from ..core.conversion import Floats, require_floats, to_rational, to_side

Sides = tuple[Rational | None, Rational | None]

# Small integers repeat, and looking one up is several times as fast as converting it.
_from_int = lru_cache(maxsize=1024)(Rational)


def from_arrays(
    c: object,
    A_ub: object = None,
    b_ub: object = None,
    A_eq: object = None,
    b_eq: object = None,
    bounds: object = (0, None),
    *,
    integrality: object = None,
    maximize: bool = False,
    floats: Floats = "decimal",
) -> Problem:
    """Minimise c·x subject to A_ub·x ≤ b_ub, A_eq·x = b_eq and the bounds.

    The columns are `x0`, `x1`, …; the rows are `ub0`, `ub1`, … and then `eq0`, `eq1`, ….
    """
    costs = _numbers(read_vector(c, "c"), "c", require_floats(floats))
    width = len(costs)
    if not width:
        raise InputError("c is empty; it needs one cost for each variable")
    entries = zip(costs, _bounds(bounds, width, floats), _integers(integrality, width), strict=True)
    columns = [Column(f"x{j}", a, *sides, whole) for j, (a, sides, whole) in enumerate(entries)]
    rows = [
        Row.of(f"ub{i}", terms, None, to_side(rhs, "upper", floats, f"b_ub[{i}]"))
        for i, (terms, rhs) in enumerate(_system(A_ub, b_ub, "ub", width, floats))
    ]
    for i, (terms, rhs) in enumerate(_system(A_eq, b_eq, "eq", width, floats)):
        value = to_rational(rhs, floats, f"b_eq[{i}]")
        rows.append(Row.of(f"eq{i}", terms, value, value))
    return Problem(columns, rows, maximize=maximize)


def is_array(value: object) -> bool:
    """Whether this is a NumPy array, a sparse matrix, or convertible to an array."""
    return _is_sparse(value) or (hasattr(value, "__array__") and not _is_object_matrix(value))


def read_vector(vector: object, what: str) -> list[object]:
    """The entries, unconverted, of a number, a vector, or a matrix with one row or one column."""
    entries = _items(vector, what)
    if entries is None:
        return [vector]
    if set(map(type, entries)) <= {int, float}:
        return entries
    inner = [read_vector(entry, what) for entry in entries]
    if len(inner) > 1 and any(len(part) != 1 for part in inner):
        raise InputError(f"{what} must have one dimension")
    return [entry for part in inner for entry in part]


def read_matrix(
    matrix: Any, what: str, width: int, floats: Floats = "decimal"
) -> list[dict[int, Rational]]:
    """The nonzero entries of each row, by column index."""
    if _is_sparse(matrix) or (is_array(matrix) and _as_array(matrix).dtype.kind in "biuf"):
        return _read_numeric(matrix, what, width, floats)
    lines = _items(matrix, what)
    if lines is None:
        raise InputError(f"{what} must have two dimensions")
    rows = []
    for i, line in enumerate(lines):
        entries = _items(line, what)
        if entries is None:
            raise InputError(f"{what} must have two dimensions: write one row as [[...]]")
        if len(entries) != width:
            raise InputError(f"{what}[{i}] has {len(entries)} entries, but c has {width}")
        rows.append({j: a for j, a in enumerate(_numbers(entries, f"{what}[{i}]", floats)) if a})
    return rows


def _read_numeric(matrix: Any, what: str, width: int, floats: Floats) -> list[dict[int, Rational]]:
    """Visit only the nonzeros, and convert each distinct value once."""
    import numpy

    sparse = _is_sparse(matrix)
    matrix = matrix.tocoo() if sparse else _as_array(matrix)
    if matrix.shape == (0,):
        return []
    if len(matrix.shape) != 2 or matrix.shape[1] != width:
        raise InputError(f"{what} has shape {matrix.shape}; it needs rows of {width}, as c has")
    i_of, j_of = (matrix.row, matrix.col) if sparse else matrix.nonzero()
    data = matrix.data if sparse else matrix[i_of, j_of]
    distinct, first, which = numpy.unique(data, return_index=True, return_inverse=True)
    values = [
        to_rational(value, floats, f"{what}[{i}][{j}]")
        for value, i, j in zip(distinct, i_of[first].tolist(), j_of[first].tolist(), strict=True)
    ]
    rows: list[dict[int, Rational]] = [{} for _ in range(matrix.shape[0])]
    for i, j, k in zip(i_of.tolist(), j_of.tolist(), which.tolist(), strict=True):
        row = rows[i]  # A sparse matrix may hold one place twice; its entries add up.
        row[j] = row[j] + values[k] if j in row else values[k]
    return [row if all(row.values()) else {j: a for j, a in row.items() if a} for row in rows]


def _system(
    matrix: object, rhs: object, kind: str, width: int, floats: Floats
) -> Iterable[tuple[dict[int, Rational], object]]:
    rows = [] if matrix is None else read_matrix(matrix, f"A_{kind}", width, floats)
    entries = [] if rhs is None else read_vector(rhs, f"b_{kind}")
    if len(rows) != len(entries):
        raise InputError(f"A_{kind} has {len(rows)} rows, but b_{kind} has {len(entries)} entries")
    if any(entry is None for entry in entries):
        raise InputError(f"b_{kind} holds None, which is not a number")
    return zip(rows, entries, strict=True)


def _bounds(bounds: Any, width: int, floats: Floats) -> list[Sides]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):  # scipy.optimize.Bounds
        lower, upper = (_broadcast(side, "bounds", width) for side in (bounds.lb, bounds.ub))
        bounds = list(zip(lower, upper, strict=True))
    entries = [] if bounds is None else _items(bounds, "bounds")
    pairs = [read_vector(entry, "bounds") for entry in entries or ()]
    lengths = list(map(len, pairs))
    if entries is not None and lengths in ([], [0]):
        return [(ZERO, None)] * width
    if lengths in ([2], [1, 1]):
        return [_pair([side for pair in pairs for side in pair], "bounds", floats)] * width
    if lengths != [2] * width:
        raise InputError(f"bounds must be one pair (lower, upper), or {width} such pairs")
    return [_pair(pair, f"bounds[{j}]", floats) for j, pair in enumerate(pairs)]


def _pair(pair: list[object], where: str, floats: Floats) -> Sides:
    return to_side(pair[0], "lower", floats, where), to_side(pair[1], "upper", floats, where)


def _integers(integrality: object, width: int) -> list[bool]:
    if integrality is None or not read_vector(integrality, "integrality"):
        return [False] * width
    kinds = _numbers(_broadcast(integrality, "integrality", width), "integrality", "decimal")
    for j, kind in enumerate(kinds):
        if kind not in (0, 1):
            raise InputError(
                f"integrality[{j}] must be 0 (continuous) or 1 (integer); "
                "semi-continuous (2) and semi-integer (3) variables are not supported"
            )
    return list(map(bool, kinds))


def _broadcast(vector: object, what: str, width: int) -> list[object]:
    entries = read_vector(vector, what)
    if len(entries) not in (1, width):
        raise InputError(f"{what} has {len(entries)} entries, but c has {width}")
    return entries * width if len(entries) == 1 else entries


def _numbers(entries: list[object], what: str, floats: Floats) -> list[Rational]:
    if set(map(type, entries)) == {int}:
        return list(map(_from_int, entries))
    return [to_rational(entry, floats, f"{what}[{j}]") for j, entry in enumerate(entries)]


def _items(value: Any, what: str) -> list[Any] | None:
    """The items along the first dimension; `None` for a scalar."""
    if isinstance(value, (list, tuple)):
        return list(value)
    if isinstance(value, (int, float, str, bytes)) or value is None:
        return None
    if isinstance(value, Mapping | Set):
        raise InputError(f"{what} must be a list or an array, not a {type(value).__name__}")
    if _is_object_matrix(value):
        return list(value.tolist())
    if is_array(value):
        array = value.toarray() if _is_sparse(value) else _as_array(value)
        return list(array) if array.ndim else None
    return list(value) if isinstance(value, Iterable) else None


def _as_array(value: object) -> Any:
    import numpy

    if isinstance(value, numpy.ma.MaskedArray) and value.mask.any():
        raise InputError("an array has masked entries; fill them first")
    return numpy.asarray(value)


def _is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def _is_object_matrix(value: object) -> bool:
    """A matrix of SymPy, or of any of mpmath's contexts. Its entries are read without NumPy."""
    sympy = sys.modules.get("sympy")
    if sympy is not None and isinstance(value, sympy.MatrixBase):
        return True
    return type(value).__module__.startswith("mpmath.matrices")
