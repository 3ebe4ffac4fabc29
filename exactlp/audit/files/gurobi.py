"""Gurobi's `.sol` and JSON solution files."""

from __future__ import annotations

from typing import Any

from certificates.errors import InputError
from certificates.json_text import Numeral, parse_json
from certificates.rationals import Rational, format_number

from ...basis import Place
from ..answer import DOUBLE, Status
from .sheet import Entry, Line, Numbers, Places, Sheet, Source

#: By Gurobi's definition, UNBOUNDED (5) says that there is a ray, and not that there is a point.
STATUSES: dict[int, Status] = {
    2: "optimal",
    3: "infeasible",
    4: "infeasible or unbounded",
    5: "infeasible or unbounded",
}
PLACES: dict[int, Place] = {0: "basic", -1: "lower", -2: "upper", -3: "lower"}


def read_sol(source: Source) -> Sheet:
    """Comments, and then every column with its value."""
    sheet = Sheet(format="Gurobi solution", precision=DOUBLE, dense=True)
    sheet.primal, sheet.unfinished = [], source.lacks_line_end
    for line in source:
        fields = line.text.strip().rsplit(maxsplit=1)
        if line.key.startswith("# objective value ="):
            sheet.objective = line.parse(fields[-1])
        elif not line.key.startswith("#"):
            if len(fields) != 2:
                raise source.malformed(line, "a name and a value")
            sheet.primal.append(Entry(fields[0], line.parse(fields[1]), line))
    return sheet


def read_json(source: Source) -> Sheet:
    """The nonzero values; with `JSONSolDetail=1` all of them, the duals and the basis."""
    try:
        document: Any = parse_json(source.text, source.file)
    except InputError as error:
        cause = f"this JSON is damaged or cut off: {error.cause.removeprefix('this is not JSON: ')}"
        raise InputError(cause, source.file, error.line, error.excerpt) from None
    if "SolutionInfo" not in document:
        advice = "; use exactlp check" if "claim" in document else ""
        raise InputError(f"this JSON is not a Gurobi solution{advice}", source.file)
    try:
        return _sheet(document, Line(source.file, 0, ""))
    except (KeyError, TypeError, AttributeError) as error:
        which = f": {error}" if isinstance(error, KeyError) else ""
        cause = f"this Gurobi solution has a missing or misplaced field{which}"
        raise InputError(cause, source.file) from None


def _written(number: Any) -> str:
    """Older versions put their numbers in quotes."""
    if isinstance(number, str):
        return number
    return number.text if isinstance(number, Numeral) else format_number(number)


def _sheet(document: Any, line: Line) -> Sheet:
    def numbers(items: list[Any], name: str, key: str) -> Numbers | None:
        if not all(key in item for item in items):
            return None
        return [Entry(item[name] + "", line.parse(_written(item[key])), line) for item in items]

    def places(entries: Numbers | None) -> Places | None:
        if entries is None:
            return None
        return [Entry(entry.name, PLACES[int(entry.value)], line) for entry in entries]

    sheet = Sheet(format="Gurobi JSON solution", precision=DOUBLE)
    info, columns, rows = document["SolutionInfo"], document.get("Vars"), document.get("Constrs")
    code = line.code(_written(info["Status"]))
    found = line.parse(_written(info.get("SolCount", 0))) > Rational(0)
    sheet.state(f"Gurobi's status {code}", STATUSES.get(code, "feasible" if found else None))
    if sheet.status not in ("optimal", "feasible"):
        return sheet
    sheet.objective = line.parse(_written(info["ObjVal"]))
    if columns is not None:
        sheet.primal = numbers(columns, "VarName", "X")
        sheet.column_places = places(numbers(columns, "VarName", "VBasis"))
    if rows is not None:
        sheet.dual = numbers(rows, "ConstrName", "Pi")
        sheet.row_places = places(numbers(rows, "ConstrName", "CBasis"))
    return sheet
