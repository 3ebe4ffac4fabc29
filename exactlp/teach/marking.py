"""Following a student's tableaus and pivots, step by step.

A basis determines its tableau, so any route can be checked: we pivot our own tableau to the
student's basis and compare. Between neighbouring bases, the move must be one that the primal or
the dual simplex method allows.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from certificates.claims import Certificate

from ..modeling.forms import natural_order
from ..modeling.textbook.statements import Statement
from ..modeling.textbook.sums import plain_name
from .big_m import BigM, Cost, parts, show
from .document import plain
from .notation import Notation, Signs
from .system import System
from .tableau import Objective, Tableau
from .work_reader import Entry, Goal, Setting, WrittenPivot, WrittenRow, WrittenSheet

_ZERO = Fraction(0)
_OBJECTIVE = re.compile(r"(-?)([zfpwg]|obj)_*|(z_?j-c_?j)|(c_?j-z_?j|cbar|c\u0304)", re.IGNORECASE)
#: How a row holds the reduced costs and the objective's value: each times +1 or −1.
Convention = tuple[int, int]
_CONVENTIONS: list[Convention] = [(-1, 1), (1, -1), (1, 1), (-1, -1)]


@dataclass
class Mistake(Exception):
    """The first thing that is wrong. For one wrong entry, `row` and `column` say where it is."""

    line: int
    message: str
    row: str | None = None
    column: str | None = None
    found: Cost | None = None
    expected: Cost | None = None

    def __str__(self) -> str:
        return f"line {self.line}: {self.message}"


def wrong_number(
    place: Statement, what: str, row: str, column: str, found: Cost, expected: Cost
) -> Mistake:
    """A number that should have been another."""
    message = f"{what} is {plain(show(found))}, but should be {plain(show(expected))}"
    if "." in place.text and abs(parts(found - expected)[1]) < Fraction(1, 100):
        message += " (write it exactly, not rounded)"
    return Mistake(place.line, message, row, column, found, expected)


class Follower:
    """Our tableau at the student's basis. It keeps every artificial variable to the end."""

    def __init__(self, system: System, entries: Sequence[Entry]) -> None:
        settings = {e.keyword: e for e in entries if isinstance(e, Setting)}
        mentioned = list(dict.fromkeys(_names(entries)))
        self.system = _with_students_slacks(system, settings.get("slacks"), mentioned)
        self.method = self._method(entries, settings.get("method"), mentioned)
        self.tableau = self._start(settings, mentioned)
        self.artificials = self.system.artificials(self.tableau)
        self.declared: Objective | None = None
        self.conventions: dict[tuple[str, str], list[Convention]] = {}
        self.signs: Signs = "auto"
        #: The kind of the last step: none yet, a `pivot`, or a `sheet`.
        self.last: str | None = None

    def _method(self, entries: Sequence[Entry], said: Setting | None, mentioned: list[str]) -> str:
        rows = [row for e in entries if isinstance(e, WrittenSheet) for row in e.rows]
        if self.system.auxiliary in mentioned:
            return "auxiliary"
        if any(isinstance(number, BigM) for row in rows for number in row.numbers.values()):
            return "big-m"
        if said is not None:
            return {"primal": "two-phase", "revised": "two-phase"}.get(
                m := said.words[0].lower(), m
            )
        return "two-phase" if self._strangers(mentioned) else "dual"

    def _strangers(self, mentioned: list[str]) -> list[str]:
        """The names that can only be artificial variables."""
        names = (self.system.named(name) for name in mentioned)
        unknown = [name for name in names if name not in self.system.variables]
        return natural_order(
            [n for n in dict.fromkeys(unknown) if re.fullmatch(r"[aAuRrty]\d+", n)]
        )

    def _start(self, settings: dict[str, Setting], mentioned: list[str]) -> Tableau:
        system, origin = self.system, self.system.first
        if "basis" in settings:
            try:
                origin = system.at(settings["basis"].words)
            except ValueError as error:
                raise Mistake(settings["basis"].place.line, str(error)) from None
        if self.method in ("auxiliary", "dual"):
            solved = system.solved(origin)
            solved = solved.without([n for n in system.artificials(solved) if not solved.value(n)])
            return system.with_auxiliary(solved) if self.method == "auxiliary" else solved
        start = system.with_artificials(origin)
        ours, said = system.artificials(start), settings.get("artificials")
        theirs = list(map(plain_name, said.words)) if said else self._strangers(mentioned)
        by_row = {system.artificial(i): basic for i, basic in enumerate(origin.basis)}
        if set(theirs) <= set(ours) and not said:
            return start
        if set(ours) <= set(theirs) <= set(by_row):
            return system.with_artificials(origin, [by_row[name] for name in theirs])
        if len(theirs) == len(origin.basis):
            start = system.with_artificials(origin, origin.basis)
            ours = system.artificials(start)
        if len(theirs) != len(ours) or len({*theirs, *system.variables}) < len(start.variables):
            if said:
                raise said.place.error(
                    f"name {len(ours)} artificial variables, or one for every row"
                )
            return start
        new = dict(zip(ours, theirs, strict=True))
        variables, basis = (
            tuple(new.get(n, n) for n in names) for names in (start.variables, start.basis)
        )
        return replace(start, variables=variables, basis=basis).anchored()

    def follow(self, entry: Setting | Goal | WrittenPivot | WrittenSheet) -> None:
        """Take one step of the work, or raise its `Mistake`."""
        if isinstance(entry, Goal):
            costs = {self._variable(n, entry.place): c for n, c in entry.terms.items() if n}
            constant = parts(entry.terms.get("", _ZERO))[1]
            self._declare(Objective(entry.name, entry.maximize, costs, constant), entry.place)
        elif isinstance(entry, Setting) and entry.keyword == "phase":
            self.declared = None
        elif isinstance(entry, WrittenPivot):
            entering, leaving = map(self.system.named, (entry.entering, entry.leaving))
            self._require_legal(entering, leaving, entry.place)
            self.tableau, self.last = self.tableau.exchange(entering, leaving), "pivot"
        elif isinstance(entry, WrittenSheet):
            self._move_to(entry)
            self._compare(entry)
            self.last = "sheet"

    def _declare(self, goal: Objective, place: Statement) -> None:
        """A goal with the objective's own name, and no artificial variable, must be a true copy."""
        own = self.system.objective
        if goal.name.lower() != own.name or any(name in self.artificials for name in goal.costs):
            self.declared = goal
            return
        self.declared, sign = None, 1 if goal.maximize == own.maximize else -1
        for name in self.system.variables:
            found, right = goal.costs.get(name, _ZERO), own.costs.get(name, _ZERO) * sign
            if found != right:
                raise wrong_number(place, f"the cost of {name}", goal.name, name, found, right)

    def _variable(self, written: str, place: Statement) -> str:
        name = self.system.named(written)
        if name not in self.tableau.variables:
            known = ", ".join(self.tableau.variables)
            raise place.error(
                f"there is no variable {written} among {known}; other names for what you add "
                "go on a line that starts with `slacks` or `artificials`"
            )
        return name

    def _phase_one(self) -> Objective:
        if self.method == "auxiliary":
            return self.system.auxiliary_objective()
        return self.system.infeasibility(self.artificials)

    def _require_legal(self, entering: str, leaving: str, place: Statement) -> None:
        tableau = self.tableau
        reason = tableau.why_impossible(entering, leaving) or self._why_illegal(entering, leaving)
        if reason:
            raise Mistake(
                place.line,
                f"the pivot {entering}/{leaving} is not allowed: {reason}",
                leaving,
                entering,
            )

    def _why_illegal(self, entering: str, leaving: str) -> str | None:
        tableau, artificials = self.tableau, self.artificials
        if leaving in artificials and not tableau.value(leaving):
            return None
        if entering in artificials and not tableau.is_feasible:
            if self.method != "auxiliary" or tableau.exchange(entering, leaving).is_feasible:
                return None
            worst = min(tableau.basis, key=tableau.value)
            return f"the most negative variable, {worst}, must leave for {entering}"
        in_phase_one = any(name in artificials for name in tableau.basis)
        goals = [self.declared or self.system.objective]
        if self.method == "big-m":
            goals = [self.system.penalised(artificials), *[self._phase_one()] * in_phase_one]
        elif in_phase_one and not self.declared:
            done = not any(map(tableau.value, artificials))
            goals = [self._phase_one(), *goals * done]
        elif entering in artificials and not self.declared:
            return f"{entering} is artificial, and must stay at zero"
        else:
            tableau = tableau.without(
                [n for n in artificials if n not in (*tableau.basis, entering)]
            )
        reasons = [tableau.with_objective(goal).why_illegal(entering, leaving) for goal in goals]
        return None if None in reasons else reasons[0]

    def _is_objective(self, label: str) -> bool:
        return self.system.named(label) not in self.tableau.variables and bool(
            _OBJECTIVE.fullmatch(label.replace("−", "-"))
            or (self.declared and label.lstrip("-−") == self.declared.name)
        )

    def _move_to(self, sheet: WrittenSheet) -> None:
        rows = [row for row in sheet.rows if not self._is_objective(row.label)]
        labels = [self._variable(row.label, row.place) for row in rows]
        before = self.tableau
        target = before if self.last == "pivot" else before.toward(labels)
        absent = [
            name
            for name in target.basis
            if name not in labels
            and (
                name not in self.artificials
                or target.value(name)
                or self.system.replacements(target, name)
            )
        ]
        for row, label in zip(rows, labels, strict=True):
            if label not in target.basis or labels.count(label) > 1:
                instead = f"; {absent[0]} is basic instead" if absent else ""
                why = "after this pivot" if self.last == "pivot" else "together with the others"
                raise Mistake(row.place.line, f"{label} cannot have a row {why}{instead}", label)
        if absent:
            raise Mistake(
                sheet.place.line, f"the {sheet.layout} lacks a row, such as one for {absent[0]}"
            )
        entered = [name for name in target.basis if name not in before.basis]
        left = [name for name in before.basis if name not in target.basis]
        if self.last == "sheet" and len(entered) == 1:
            self._require_legal(entered[0], left[0], sheet.place)
        elif self.last == "sheet" and before.is_feasible and not target.is_feasible:
            worst = min(target.basis, key=target.value)
            message = f"{worst} is negative in this basis, so a ratio test on the way was wrong"
            raise Mistake(sheet.place.line, message, worst)
        self.tableau = target

    def _compare(self, sheet: WrittenSheet) -> None:
        tableau, is_tableau = self.tableau, sheet.layout == "tableau"
        written = [
            {
                name and self._variable(name, row.place): number
                for name, number in row.numbers.items()
                if not (is_tableau and name and self._is_objective(name))
            }
            for row in sheet.rows
        ]
        present = {name for numbers in written for name in numbers}
        needed = [n for n in tableau.nonbasic if n not in self.artificials or n in present]
        if is_tableau and (absent := [name for name in needed if name not in present]):
            raise Mistake(sheet.place.line, f"the tableau lacks the column of {absent[0]}")
        with_artificials = any(n in present or tableau.value(n) for n in self.artificials)
        for row, numbers in zip(sheet.rows, written, strict=True):
            keys = (
                [*numbers]
                if is_tableau
                else ["", *(n for n in tableau.variables if n in needed or n in numbers)]
            )
            found = {key: numbers.get(key, _ZERO) for key in keys}
            if self._is_objective(row.label):
                right = self._objective_row(row, found, is_tableau, with_artificials)
            else:
                basic = self.system.named(row.label)
                sign = 1 if is_tableau else -1
                right = {
                    n: sign * tableau.entry(basic, n) if n else tableau.value(basic) for n in keys
                }
                right |= {basic: _ZERO} if not is_tableau and basic in keys else {}
            for key in keys:
                if found[key] != right[key]:
                    what = _describe(sheet.layout, row.label, key)
                    raise wrong_number(
                        row.place, what, row.label, key or "value", found[key], right[key]
                    )

    def _objective_row(
        self, row: WrittenRow, found: dict[str, Cost], is_tableau: bool, with_artificials: bool
    ) -> dict[str, Cost]:
        """What the row should hold, in the convention that the work has used so far."""
        label = row.label.replace("−", "-")
        letter, own = label.lstrip("-"), self.system.objective
        if self.declared and letter == self.declared.name:
            goal = self.declared
        elif letter[0] in "wWgG" or (with_artificials and self.method == "auxiliary"):
            goal = self._phase_one()
        elif self.method == "big-m":
            goal = self.system.penalised(self.artificials)
        elif with_artificials:  # Courses give phase one's row the same name, or carry both rows.
            goal = min((own, self._phase_one()), key=lambda g: self._unlike(g, found))
        else:
            goal = own
        priced = self.tableau.with_objective(goal)

        def written(convention: Convention) -> dict[str, Cost]:
            value = priced.objective_value * convention[1]
            return {n: priced.reduced_cost(n) * convention[0] if n else value for n in found}

        def slips(convention: Convention) -> int:
            return sum(found[key] != number for key, number in written(convention).items())

        key = (label, repr((is_tableau, goal.name, *goal.costs)))
        if key not in self.conventions:
            usual = _usual_conventions(label, is_tableau)
            # A whole row in other signs is another course's convention; one sign is a slip.
            others = _CONVENTIONS if is_tableau else [(1, 1), (-1, -1)]
            fitting = [c for c in others if not slips(c)] if min(map(slips, usual)) > 1 else []
            self.conventions[key] = fitting or usual
        least = min(map(slips, self.conventions[key]))
        self.conventions[key] = [c for c in self.conventions[key] if slips(c) == least]
        self.signs = "c-z" if self.conventions[key][0][0] > 0 else "z-c"
        return written(self.conventions[key][0])

    def _unlike(self, goal: Objective, found: dict[str, Cost]) -> int:
        """How many numbers of a row differ in size from those of an objective."""
        priced = self.tableau.with_objective(goal)
        right = {n: priced.reduced_cost(n) if n else priced.objective_value for n in found}
        return sum(right[n] not in (found[n], -found[n]) for n in found)

    def _feasible(self) -> bool:
        return self.tableau.is_feasible and not any(map(self.tableau.value, self.artificials))

    def shown(self, entry: Entry) -> tuple[Tableau, Notation]:
        """The right tableau where an entry went wrong, and how the student writes such."""
        system, tableau = self.system, self.tableau
        goal = self.declared or system.objective
        if self.method == "big-m":
            goal = system.penalised(self.artificials)
        elif any(name in tableau.basis for name in self.artificials):
            goal = self.declared or self._phase_one()
        else:
            tableau = tableau.without(self.artificials)
        is_dictionary = isinstance(entry, WrittenSheet) and entry.layout == "dictionary"
        notation = Notation("dictionary" if is_dictionary else "tableau", signs=self.signs)
        return tableau.with_objective(goal), notation

    def conclusion(self) -> Certificate | None:
        """What the last tableau of the work proves, if anything."""
        system, tableau = self.system, self.tableau
        own = tableau.with_objective(system.objective)

        def settled(priced: Tableau) -> bool:
            return all(priced.gain(name) <= 0 for name in system.variables)

        if self.last is None:
            return None
        if self._feasible():
            for priced in (own, tableau.with_objective(system.penalised(self.artificials))):
                if settled(priced):
                    return system.optimum(priced)
            for name in own.entering_candidates():
                moves = own.direction(name)
                if min(moves.values()) >= 0 and not any(moves[n] for n in self.artificials):
                    return system.ray(own, moves)
            return None
        for basic in tableau.basis:
            value = tableau.value(basic)
            if value and all(tableau.entry(basic, n) * value <= 0 for n in system.variables):
                return system.contradiction(tableau, basic)
        phase_one = tableau.with_objective(system.infeasibility(self.artificials))
        proves = settled(phase_one) and phase_one.objective_value > 0
        return system.contradiction(phase_one) if proves else None


def _usual_conventions(label: str, is_tableau: bool) -> list[Convention]:
    if not is_tableau:
        return [(-1, -1) if label[0] == "-" else (1, 1)]
    if label[0] in "cC":
        return [(1, -1), (1, 1)]
    return [(1, -1) if label[0] == "-" else (-1, 1)]


def _describe(layout: str, label: str, column: str) -> str:
    if layout == "tableau":
        return (
            f"the entry in row {label}, column {column}" if column else f"the value in row {label}"
        )
    return f"in the equation of {label}, the {f'coefficient of {column}' if column else 'constant'}"


def _names(entries: Sequence[Entry]) -> Iterator[str]:
    for entry in entries:
        if isinstance(entry, WrittenPivot):
            yield from map(plain_name, (entry.entering, entry.leaving))
        elif isinstance(entry, WrittenSheet):
            yield from (plain_name(n) for row in entry.rows for n in (row.label, *row.numbers) if n)


def _with_students_slacks(system: System, said: Setting | None, mentioned: list[str]) -> System:
    """Messages use the student's names for the slacks."""
    rows = system.form.slacks
    if said is None:
        theirs = {system.named(name): name for name in mentioned if re.fullmatch(r"[sx]\d+", name)}
        return system.with_slack_names(
            {row: theirs.get(slack, slack) for row, slack in rows.items()}
        )
    own = set(system.variables) - set(rows.values())
    if not len(rows) == len(said.words) == len(set(said.words) - own):
        raise said.place.error(f"give {len(rows)} new names: one for each inequality, in order")
    return system.with_slack_names(dict(zip(rows, said.words, strict=True)))
