"""A small problem's theorems in the user's own inequalities and names.

The text follows `library/ExactLP/Written.lean` sign for sign. Lean compares the two, so a slip here
makes a theorem fail, and can never make a false one pass.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from certificates.problem import Column, Problem, Row
from certificates.rationals import ONE, Rational, format_number

from .data import bounded
from .goals import CHECKS, Claim
from .names import Names
from .terms import WIDTH

#: The most rows and columns together, and the most nonzeros, of a problem that is written out.
MOST_ITEMS, MOST_NONZEROS = 200, 1000
#: What the statements and their proofs mention, and so no name of the user's may hide.
_RESERVED = (
    *("K", "IsInteger", "False", "True", "Written", "checked", "point"),
    *(f"{check}_{suffix}" for check in CHECKS for suffix in ("sound", "accepts")),
)
#: A space at which a line may be broken. No identifier holds it.
_BREAK = "\n"

Terms = Sequence[tuple[int, Rational]]


def is_small(problem: Problem) -> bool:
    """Whether a theorem about the problem is worth reading in full."""
    items = len(problem.rows) + len(problem.columns)
    return items <= MOST_ITEMS and problem.nonzeros <= MOST_NONZEROS


class Writer:
    """Writes theorems about one problem. Each is proved from a theorem about its data."""

    def __init__(self, problem: Problem) -> None:
        self._problem, names = problem, Names(_RESERVED)
        self._x = [names.new(column.name) for column in problem.columns]
        rows = [row for row in problem.rows if (row.lower, row.upper) != (None, None)]
        self._rows: list[tuple[Row | Column, Terms]] = [(row, list(row.terms)) for row in rows]
        self._rows += [(column, [(j, ONE)]) for j, column in bounded(problem)]
        self._integers = [j for j, column in enumerate(problem.columns) if column.integer]
        labels = [row.name for row in rows] + [f"{c.name}_bound" for _, c in bounded(problem)]
        labels += [f"{problem.columns[j].name}_integer" for j in self._integers]
        self._labels = [names.new(label) for label in labels]
        self._goal, self._whole = names.new("goal"), names.new("goal_integer")
        self._y = [names.new(column.name) for column in problem.columns]

    def theorems(self, claim: Claim, value: Rational, source: str) -> Iterator[tuple[str, str]]:
        """Names and texts. `source` proves the claim about the data."""
        objective, number = self._objective(self._x), format_number(value)
        no_better = f"{objective}{_BREAK}{'≤' if self._problem.maximize else '≥'} {number}"
        attained = f"{objective}{_BREAK}= {number}"
        match claim:
            case "infeasible":
                yield claim, self._for_all("False", f"infeasible {source}")
            case "bound":
                yield claim, self._for_all(no_better, f"bound {source}")
            case "attained":
                yield claim, self._exists([attained], f"attains {source}")
            case "feasible":
                yield claim, self._exists([], f"solvable {source}")
            case "counterexample":
                yield claim, self._exists([f"¬ ({no_better})"], f"counterexample {source}")
            case "unbounded":
                goal, whole, past = self._goal, self._whole, "<>"[self._problem.maximize]
                better = f"{objective}{_BREAK}{past} {goal}"
                exists = self._exists([better], f"unbounded {source} {goal} {whole}")
                yield claim, f" ({goal} : K) ({whole} : IsInteger {goal}){exists}"
            case "optimal":
                yield from self.theorems("bound", value, f"{source}.1")
                yield from self.theorems("attained", value, f"{source}.2")
            case "strict":
                yield from self.theorems("bound", value, f"{source}.1")
                yield claim, self._strict(number, source)

    def _for_all(self, conclusion: str, lemma: str) -> str:
        given = zip(self._labels, self._conditions(self._x), strict=True)
        lines = [_lines(f"({_spaced(self._x)} : K)")] * bool(self._x)
        lines += [_lines(f"({label} : {condition})") for label, condition in given]
        proof = f"Written.{lemma}{_BREAK}{_point(self._x)}{_BREAK}{_tuple(self._labels)}"
        statement = "".join(f"\n{line}" for line in lines) + f" :\n{_lines(conclusion)}"
        return f"{statement} := by\n{_exact(proof)}"

    def _exists(self, more: list[str], lemma: str) -> str:
        statement = _conjunction([*self._conditions(self._x), *more])
        return self._witnessed(statement, lemma, "checked")

    def _strict(self, number: str, source: str) -> str:
        def optimal(x: list[str]) -> list[str]:
            return [*self._conditions(x), f"{self._objective(x)}{_BREAK}= {number}"]

        stays = [
            f"({_sum(terms, self._x)} = {b} →{_BREAK}{_sum(terms, self._y)} = {b})"
            for item, terms in self._rows
            if item.lower != item.upper
            for b in [format_number(side) for side in (item.lower, item.upper) if side is not None]
        ]
        others = f"{_conjunction(optimal(self._y), 6)} →\n{_conjunction(stays, 6)}"
        proof = f"checked.2 {_point(self._y)}"
        if self._y:
            others = _lines(f"∀ {_spaced(self._y)} : K,", 6) + f"\n{others}"
            proof = f"fun {_spaced(self._y)} =>{_BREAK}{proof}"
        both = _conjunction(optimal(self._x), 6), others
        statement = " ∧\n".join(f"    ( {half.lstrip()} )" for half in both)
        return self._witnessed(statement, f"strict {source}", f"⟨checked.1, {proof}⟩")

    def _witnessed(self, statement: str, lemma: str, proof: str) -> str:
        """That a point exists, with the proof that takes it from a lemma."""
        if self._x:
            statement = _lines(f"∃ {_spaced(self._x)} : K,") + f"\n{statement}"
            proof = _tuple([*(f"point {j}" for j in range(len(self._x))), proof])
        return f" :\n{statement} := by\n  have ⟨point, checked⟩ := Written.{lemma}\n{_exact(proof)}"

    def _conditions(self, x: list[str]) -> list[str]:
        rows = [_row(item, _sum(terms, x)) for item, terms in self._rows]
        return rows + [f"IsInteger {x[j]}" for j in self._integers]

    def _objective(self, x: list[str]) -> str:
        costs = [(j, c.cost) for j, c in enumerate(self._problem.columns) if c.cost]
        if not (constant := self._problem.constant):
            return _sum(costs, x)
        return f"{_sum(costs, x)}{_BREAK}{'-+'[constant > 0]} {format_number(abs(constant))}"


def _sum(terms: Terms, x: list[str]) -> str:
    if not terms:
        return "(0 : K)"

    def multiple(a: Rational, j: int) -> str:
        return x[j] if a == 1 else f"-{x[j]}" if a == -1 else f"{format_number(a)} * {x[j]}"

    (first, a), *rest = terms
    return _BREAK.join(
        [multiple(a, first), *(f"{'-+'[a > 0]} {multiple(abs(a), j)}" for j, a in rest)]
    )


def _row(item: Row | Column, left: str) -> str:
    lower, upper = (None if s is None else format_number(s) for s in (item.lower, item.upper))
    if lower is None or upper is None:
        return f"{left} ≤ {upper}" if lower is None else f"{left} ≥ {lower}"
    return (
        f"{left} = {lower}" if lower == upper else f"({lower} ≤ {left} ∧{_BREAK}{left} ≤ {upper})"
    )


def _spaced(names: Iterable[str]) -> str:
    return _BREAK.join(names)


def _tuple(parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"⟨{f',{_BREAK}'.join(parts)}⟩"


def _exact(proof: str) -> str:
    return f"  with_unfolding_all\n{_lines(f'exact {proof}', 2)}"


def _point(x: list[str]) -> str:
    return f"(Written.point [{f',{_BREAK}'.join(x)}])"


def _conjunction(conditions: list[str], indent: int = 4) -> str:
    return " ∧\n".join(_lines(condition, indent) for condition in conditions or ["True"])


def _lines(text: str, indent: int = 4) -> str:
    """Fill lines, breaking only where the text allows it."""
    first, *rest = text.split(_BREAK)
    lines = [" " * indent + first]
    for word in rest:
        if len(lines[-1]) + len(word) < WIDTH - 8:
            lines[-1] += " " + word
        else:
            lines.append(" " * (indent + 2) + word)
    return "\n".join(lines)
