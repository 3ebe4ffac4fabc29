"""The forms that courses use, each with its reasons and the way back.

    canonical   maximise c·x subject to Ax ≤ b, x ≥ 0     (or minimise subject to Ax ≥ b)
    standard    minimise c·x subject to Ax = b, x ≥ 0     (or maximise)
    slack       the canonical form with a slack in each row, so that the slacks are a basis
    dual        by the usual table

Each column of the first three stands for plus or minus one column of the original, after a shift,
and each row for plus or minus one row. So points, rays, duals and Farkas vectors go back linearly,
and a certificate for the form becomes a certificate for the original.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor
from typing import Literal, NamedTuple

from certificates import claims
from certificates.errors import InputError, printable
from certificates.problem import Column, Problem, Row
from certificates.rationals import ONE, ZERO, Rational, exact, format_number, to_fraction

__all__ = ["DualForm", "Form", "canonical_form", "dual_form", "slack_form", "standard_form"]

Sense = Literal["max", "min", "keep"]
SlackNames = Literal["auto", "x", "s"]

_NUMBERED = re.compile(r"([^\W\d_]+_?)([0-9]{1,9})")


@dataclass(frozen=True)
class Reason:
    """One step of a rewriting, and why. In `template`, `$` signs enclose mathematics."""

    template: str
    values: tuple[str | Rational, ...] = ()

    def __str__(self) -> str:
        shown = (v if isinstance(v, str) else format_number(v) for v in self.values)
        return printable(self.template.replace("$", "").format(*shown))


class Origin(NamedTuple):
    """The row or column of the original that a row or column stands for, and with which sign."""

    name: str
    sign: int


@dataclass(frozen=True)
class Form:
    """`problem` is `original` in another form. The methods carry its solutions back."""

    original: Problem
    problem: Problem
    reasons: tuple[Reason, ...]
    #: For each column that is not a slack, and each row that is not a bound, what it stands for.
    column_origins: Mapping[str, Origin]
    row_origins: Mapping[str, Origin]
    #: The original's point where all of the form's variables are zero.
    offsets: Mapping[str, Rational]
    #: The slack of each row that was given one.
    slacks: Mapping[str, str]

    @property
    def objective_sign(self) -> int:
        """−1 if the objective was negated, and else +1."""
        return self.problem.sense * self.original.sense

    def primal(self, point: claims.Values) -> dict[str, Fraction]:
        """The original's point, from a point of the form."""
        return {
            name: to_fraction(exact(move) + self.offsets.get(name, ZERO))
            for name, move in self.ray(point).items()
        }

    def ray(self, direction: claims.Values) -> dict[str, Fraction]:
        """The original's direction, from a direction of the form."""
        return _carry(direction, self.column_origins, self.original.column_index, 1)

    def dual(self, duals: claims.Values) -> dict[str, Fraction]:
        """The original's duals, from duals of the form."""
        return _carry(duals, self.row_origins, self.original.row_index, self.objective_sign)

    def certificate(self, proof: claims.Certificate) -> claims.Certificate:
        """A certificate for the original, from one that settles the form."""
        match proof:
            case claims.OptimalCertificate():
                return replace(
                    proof,
                    objective=self.objective_sign * proof.objective,
                    primal=self.primal(proof.primal),
                    dual=self.dual(proof.dual),
                    strict=False,
                )
            case claims.UnboundedCertificate():
                return replace(proof, primal=self.primal(proof.primal), ray=self.ray(proof.ray))
            case claims.FarkasCertificate():
                farkas = _carry(proof.farkas, self.row_origins, self.original.row_index, 1)
                return _crossed(self.original, proof.relaxed) or replace(proof, farkas=farkas)
        raise InputError(f"a certificate of the kind {proof.claim!r} cannot be carried back")


def _carry(
    values: claims.Values, origins: Mapping[str, Origin], names: Collection[str], sign: int
) -> dict[str, Fraction]:
    totals = dict.fromkeys(names, ZERO)
    for name, origin in origins.items():
        totals[origin.name] += sign * origin.sign * exact(values.get(name, ZERO))
    return {name: to_fraction(total) for name, total in totals.items()}


def _crossed(problem: Problem, relaxed: bool) -> claims.CrossedCertificate | None:
    """Multipliers of two sides that cross would cancel, so such sides are their own proof."""
    items: list[Row | Column] = [*problem.columns, *problem.rows]
    for item in items:
        if item.lower is not None and item.upper is not None and item.lower > item.upper:
            kind: Literal["row", "column"] = "row" if isinstance(item, Row) else "column"
            return claims.CrossedCertificate(kind=kind, name=item.name, relaxed=relaxed)
    return None


def canonical_form(problem: Problem, *, sense: Sense = "max") -> Form:
    """Only inequalities, all ≤ when maximising and all ≥ when minimising, with x ≥ 0."""
    return _one_way(_nonnegative(problem, sense, split_equations=True))


def standard_form(problem: Problem, *, sense: Sense = "min", slacks: SlackNames = "auto") -> Form:
    """Only equations, with x ≥ 0. Slacks continue the numbering of x1, x2, …, or are s1, s2, …."""
    return _with_slacks(_nonnegative(problem, sense, split_equations=False), slacks)


def slack_form(problem: Problem, *, slacks: SlackNames = "auto") -> Form:
    """The maximising canonical form, with a slack in every row."""
    return _with_slacks(canonical_form(problem), slacks)


def fresh(name: str, taken: set[str]) -> str:
    """Take `name`, with `_` appended while it is in use."""
    while name in taken:
        name += "_"
    taken.add(name)
    return name


def natural_order(names: Sequence[str]) -> list[str]:
    """x2 before x10, and x before y, in whatever order they were met. Other names stay put."""
    if all(len(name) == 1 for name in names):
        return sorted(names)
    stems: dict[str, int] = {}

    def place(name: str) -> tuple[int, int]:
        match = _NUMBERED.fullmatch(name.rstrip("'"))
        stem, number = (match[1], int(match[2])) if match else (name, -1)
        return stems.setdefault(stem, len(stems)), number

    return sorted(names, key=place)


def next_numbers(names: Collection[str]) -> tuple[str, int] | None:
    """`("x", 4)` if the variables are x1, x2 and x3; `None` if they are not numbered alike."""
    matches = [_NUMBERED.fullmatch(name.rstrip("'")) for name in names]
    stems = {match[1] if match else None for match in matches}
    stem = stems.pop() if len(stems) == 1 else None
    return None if stem is None else (stem, 1 + max(int(match[2]) for match in matches if match))


class _Substitution(NamedTuple):
    """x = offset + Σ sign·part, with every part nonnegative."""

    offset: Rational
    parts: dict[str, int]
    reason: Reason | None


def _substitute(column: Column, taken: set[str]) -> _Substitution:
    name, lower, upper = column.name, column.lower, column.upper
    if column.integer:  # A whole shift keeps the new variable whole.
        lower = None if lower is None else exact(floor(lower))
        upper = None if upper is None else exact(-floor(-upper))
    if lower == 0:
        return _Substitution(ZERO, {name: 1}, None)
    new = fresh(name + "'", taken)
    if lower is not None:
        why = "Since ${} ≥ {}$, measure it from there: ${} = {} + {}$ with ${} ≥ 0$."
        return _Substitution(lower, {new: 1}, Reason(why, (name, lower, name, lower, new, new)))
    if upper == 0:
        why = "Since ${} ≤ 0$, write ${} = −{}$ with ${} ≥ 0$."
        return _Substitution(ZERO, {new: -1}, Reason(why, (name, name, new, new)))
    if upper is not None:
        why = "Since ${} ≤ {}$, measure it from there: ${} = {} − {}$ with ${} ≥ 0$."
        return _Substitution(upper, {new: -1}, Reason(why, (name, upper, name, upper, new, new)))
    other = fresh(name + "''", taken)
    why = "Since ${}$ is free, write ${} = {} − {}$ with ${}, {} ≥ 0$."
    reason = Reason(why, (name, name, new, other, new, other))
    return _Substitution(ZERO, {new: 1, other: -1}, reason)


def _bound_rows(
    column: Column, index: int, implied: tuple[Rational | None, Rational | None], taken: set[str]
) -> Iterator[tuple[Row, Reason]]:
    """A row for each bound of a column other than the `implied` lower and upper one."""
    name, lower, upper = column.name, column.lower, column.upper
    if lower is not None and lower != implied[0]:
        row = Row(fresh(f"{name}_min", taken), (index,), (ONE,), lower, None)
        yield row, Reason("The bound ${} ≥ {}$ becomes the row ${}$.", (name, lower, row.name))
    if upper is not None and upper != implied[1]:
        row = Row(fresh(f"{name}_max", taken), (index,), (ONE,), None, upper)
        yield row, Reason("The bound ${} ≤ {}$ becomes the row ${}$.", (name, upper, row.name))


def _simple_rows(
    problem: Problem, split_equations: bool, taken: set[str], reasons: list[Reason]
) -> Iterator[tuple[Row, Origin]]:
    """The rows, with two-sided ones split and those without a side left out."""
    for row in problem.rows:
        origin = Origin(row.name, 1)
        if row.lower is None and row.upper is None:
            reasons.append(Reason("The row ${}$ restricts nothing, so it goes.", (row.name,)))
        elif None in (row.lower, row.upper) or (row.lower == row.upper and not split_equations):
            yield row, origin
        else:
            below, above = fresh(f"{row.name}_le", taken), fresh(f"{row.name}_ge", taken)
            why = "The row ${}$ has two sides, so it becomes two rows: ${}$ with ≤ and ${}$ with ≥."
            if row.lower == row.upper:
                why = "The equation ${}$ says two things: ${}$ with ≤ and ${}$ with ≥."
            reasons.append(Reason(why, (row.name, below, above)))
            yield row._replace(name=below, lower=None), origin
            yield row._replace(name=above, upper=None), origin


def _nonnegative(problem: Problem, sense: Sense, *, split_equations: bool) -> Form:
    """The problem in the given sense, with x ≥ 0 and rows that have one right-hand side."""
    if sense not in ("max", "min", "keep"):
        raise InputError(f"sense must be 'max', 'min' or 'keep', not {sense!r}")
    maximize = problem.maximize if sense == "keep" else sense == "max"
    sign = 1 if maximize == problem.maximize else -1
    reasons = []
    if sign < 0:
        verbs = ("Minimising", "maximising") if maximize else ("Maximising", "minimising")
        why = "{} the objective is {} its negative; the optimal value changes sign."
        reasons.append(Reason(why.format(*verbs)))
    column_names, row_names = set(problem.column_index), set(problem.row_index)
    changes = [_substitute(column, column_names) for column in problem.columns]
    reasons += [change.reason for change in changes if change.reason]
    simple = list(_simple_rows(problem, split_equations, row_names, reasons))
    rows = [row for row, _ in simple]
    columns, origins = [], {}
    for j, (column, (offset, parts, _)) in enumerate(zip(problem.columns, changes, strict=True)):
        for name, direction in parts.items():
            columns.append(Column(name, sign * direction * column.cost, integer=column.integer))
            origins[name] = Origin(column.name, direction)
        implied = (None, offset) if column.lower is None else (offset, None)
        for row, reason in _bound_rows(column, j, implied, row_names):
            rows.append(row)
            reasons.append(reason)
    position = {column.name: j for j, column in enumerate(columns)}
    offsets = {c.name: change.offset for c, change in zip(problem.columns, changes, strict=True)}
    constant = sign * (problem.constant + sum(c.cost * offsets[c.name] for c in problem.columns))
    rows = [_substituted(row, changes, position) for row in rows]
    rewritten = Problem(columns, rows, maximize=maximize, constant=constant, name=problem.name)
    row_origins = {row.name: origin for row, origin in simple}
    return Form(problem, rewritten, tuple(reasons), origins, row_origins, offsets, {})


def _substituted(row: Row, changes: Sequence[_Substitution], position: Mapping[str, int]) -> Row:
    shift = sum(value * changes[j].offset for j, value in row.terms)
    terms = {
        position[name]: direction * value
        for j, value in row.terms
        for name, direction in changes[j].parts.items()
    }
    lower, upper = (None if side is None else side - shift for side in (row.lower, row.upper))
    return Row.of(row.name, terms, lower, upper)


def _one_way(form: Form) -> Form:
    rows, origins, reasons = [], dict(form.row_origins), list(form.reasons)
    why = "Multiplying ${}$ by −1 turns its " + (
        "≥ into ≤." if form.problem.maximize else "≤ into ≥."
    )
    for row in form.problem.rows:
        if (row.upper if form.problem.maximize else row.lower) is None:
            upper, lower = (None if side is None else -side for side in (row.lower, row.upper))
            row = Row(row.name, row.indices, tuple(-value for value in row.values), lower, upper)
            reasons.append(Reason(why, (row.name,)))
            if row.name in origins:
                origins[row.name] = Origin(origins[row.name].name, -1)
        rows.append(row)
    problem = replace(form.problem, rows=tuple(rows))
    return replace(form, problem=problem, row_origins=origins, reasons=tuple(reasons))


def _with_slacks(form: Form, style: SlackNames) -> Form:
    if style not in ("auto", "x", "s"):
        raise InputError(f"slacks must be 'auto', 'x' or 's', not {style!r}")
    taken = {*form.original.column_index, *form.problem.column_index}
    numbers = None if style == "s" else next_numbers(form.original.column_index)
    if style == "x" and numbers is None:
        numbers = ("x", len(form.original.columns) + 1)
    columns, rows, reasons = list(form.problem.columns), [], list(form.reasons)
    slacks: dict[str, str] = {}
    for i, row in enumerate(form.problem.rows, start=1):
        if row.lower != row.upper:
            name = fresh(f"{numbers[0]}{numbers[1] + len(slacks)}" if numbers else f"s{i}", taken)
            side, sign = (row.lower, -ONE) if row.upper is None else (row.upper, ONE)
            row = Row(row.name, (*row.indices, len(columns)), (*row.values, sign), side, side)
            why = "Adding the slack ${} ≥ 0$" if sign > 0 else "Subtracting the surplus ${} ≥ 0$"
            reasons.append(Reason(why + " makes ${}$ an equation.", (name, row.name)))
            columns.append(Column(name))
            slacks[row.name] = name
        rows.append(row)
    problem = replace(form.problem, columns=tuple(columns), rows=tuple(rows))
    return replace(form, problem=problem, slacks=slacks, reasons=tuple(reasons))


@dataclass(frozen=True)
class DualForm:
    """`problem` is the dual of `original`. Its rows have the names of the original's columns."""

    original: Problem
    problem: Problem
    reasons: tuple[Reason, ...]
    #: For each dual variable that does not belong to a bound, its row of the original.
    column_origins: Mapping[str, Origin]

    def dual(self, point: claims.Values) -> dict[str, Fraction]:
        """The original's duals, from a point of the dual."""
        return _carry(point, self.column_origins, self.original.row_index, 1)

    def certificate(self, proof: claims.Certificate) -> claims.Certificate:
        """The original's optimum from the dual's, or its infeasibility from the dual's ray.

        An infeasible dual leaves open whether the original is unbounded or infeasible.
        """
        relaxed = self.original.has_integers
        if isinstance(proof, claims.OptimalCertificate):
            return claims.OptimalCertificate(
                objective=proof.objective,
                primal=proof.dual,
                dual=self.dual(proof.primal),
                relaxed=relaxed,
            )
        if isinstance(proof, claims.UnboundedCertificate):
            rows = self.original.row_index
            farkas = _carry(proof.ray, self.column_origins, rows, self.original.sense)
            crossed = _crossed(self.original, relaxed)
            return crossed or claims.FarkasCertificate(farkas=farkas, relaxed=relaxed)
        raise InputError("only an optimal or unbounded dual settles the original problem")


def dual_form(problem: Problem) -> DualForm:
    """The dual, whose variables are the shadow prices of the rows. Integrality is ignored."""
    verbs = ("maximises", "minimises")[:: -problem.sense]
    reasons = [Reason("The primal {}, so the dual {}.".format(*verbs))]
    if problem.has_integers:
        reasons.append(Reason("Integrality is ignored: this is the dual of the relaxation."))
    taken = set(problem.row_index)
    simple = list(_simple_rows(problem, False, taken, reasons))
    rows = [row for row, _ in simple]
    signs = [1 if c.lower == 0 else -1 if c.upper == 0 else 0 for c in problem.columns]
    for j, (column, sign) in enumerate(zip(problem.columns, signs, strict=True)):
        implied = (ZERO if sign > 0 else None, ZERO if sign < 0 else None)
        for row, reason in _bound_rows(column, j, implied, taken):
            rows.append(row)
            reasons.append(reason)
    letter = "x" if all(name[0] == "y" for name in problem.column_index) else "y"
    prices = []
    transposed: list[dict[int, Rational]] = [{} for _ in problem.columns]
    for i, row in enumerate(rows):
        side = (row.lower is not None) - (row.upper is not None)
        cost = row.upper if row.lower is None else row.lower
        bounds = {1: (ZERO, None), 0: (None, None), -1: (None, ZERO)}[side * problem.sense]
        prices.append(Column(f"{letter}{i + 1}", cost or ZERO, *bounds))
        why = (
            f"The row ${{}}$ has {'=≥≤'[side]}, so its variable has {_SIGNS[side * problem.sense]}."
        )
        reasons.append(Reason(why, (row.name, prices[-1].name)))
        for j, value in row.terms:
            transposed[j][i] = value
    constraints = []
    for column, sign, terms in zip(problem.columns, signs, transposed, strict=True):
        side = -sign * problem.sense
        sides = (column.cost if side >= 0 else None, column.cost if side <= 0 else None)
        constraints.append(Row.of(column.name, terms, *sides))
        why = f"With {_SIGNS[sign]}, its column gives a row with {'=≥≤'[side]}."
        reasons.append(Reason(why, (column.name,)))
    dual = replace(
        problem, columns=tuple(prices), rows=tuple(constraints), maximize=not problem.maximize
    )
    origins = {price.name: origin for price, (_, origin) in zip(prices, simple, strict=False)}
    return DualForm(problem, dual, tuple(reasons), origins)


_SIGNS = {1: "${} ≥ 0$", 0: "${}$ free", -1: "${} ≤ 0$"}
