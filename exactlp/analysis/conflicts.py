"""A conflict as an answer: its members, its text, its JSON, and a model of its own."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from certificates.analysis import AnalysisCertificate
from certificates.problem import Column, Problem, Row
from certificates.rationals import ZERO, Rational
from certificates.vector import Vector

from ..core.plural import count
from ..core.reporting import MOST_LINES
from ..core.results import Values
from ..report import sections
from ..report.combinations import Combination, Side, side_reports
from ..report.display import table
from ..report.document import (
    Block,
    Inline,
    Name,
    Paragraph,
    Passage,
    detail,
    text,
)
from ..report.pictures import Scene, can_draw
from ..report.short_proofs import ShortProof
from .answers import Certified

#: A side, or the name of a column that must be integer.
Member = Side | str

#: The reason for stopping, if the last budget of nodes leaves members undecided.
NODE_LIMIT = "node limit"


def member_of(label: str) -> Member:
    """Parse a label such as `upper row r1` or `integer column x`."""
    name = label.removeprefix("integer column ")
    return Side.of(label) if name == label else name


def label_of(member: Member) -> str:
    """The inverse of `member_of`."""
    return str(member) if isinstance(member, Side) else f"integer column {member}"


def subsystem(whole: Problem, labels: Iterable[str], *, objective: bool = False) -> Problem:
    """Some members as a model, with just the rows and columns that they use."""
    members = {Side.of(label) for label in labels}

    def kept(kind: str, item: Row | Column) -> tuple[Rational | None, Rational | None]:
        lower = item.lower if ("lower", kind, item.name) in members else None
        return lower, item.upper if ("upper", kind, item.name) in members else None

    def column(c: Column) -> Column:
        is_integer = ("integer", "column", c.name) in members
        return Column(c.name, c.cost if objective else ZERO, *kept("column", c), is_integer)

    named = {(kind, name) for _, kind, name in members}
    rows = [row for row in whole.rows if ("row", row.name) in named]
    used = {j for row in rows for j in row.indices}
    used.update(whole.column_index[name] for kind, name in named if kind == "column")
    columns = {j: whole.columns[j] for j in sorted(used)}
    place = {j: k for k, j in enumerate(columns)}
    return Problem(
        map(column, columns.values()),
        [Row.of(r.name, {place[j]: a for j, a in r.terms}, *kept("row", r)) for r in rows],
        maximize=objective and whole.maximize,
        name=whole.name,
    )


@dataclass(frozen=True, kw_only=True, repr=False)
class Conflict(Certified):
    """An IIS: members that cannot all hold, although they can without any one of them.

    A member is a `Side`, or the name of a column, which stands for its integrality.
    """

    #: The sides, with the Farkas multipliers that add them up to 0 ≥ 1, or in a `ShortProof` to
    #: a multiple of that. It is empty if the conflict has `integers`, since its proof is then a
    #: list of derivations.
    multipliers: Combination
    #: For each member that is not `undecided`, a point that satisfies all the others.
    points: Mapping[Side, Values] | Mapping[Member, Values] = field(compare=False)
    #: The columns whose integrality is in the conflict.
    integers: tuple[str, ...] = ()
    #: The members that are not proved to be needed. Without any, the conflict is irreducible.
    undecided: tuple[Member, ...] = ()
    #: The limit that left them so.
    stopped: str | None = None
    _whole: Problem = field(compare=False)

    heading = "An irreducible conflict (IIS)"

    @property
    def sides(self) -> tuple[Side, ...]:
        """The sides of rows, and the bounds, that are members."""
        return tuple(self.multipliers)

    @property
    def rows(self) -> tuple[str, ...]:
        """The rows that have a side in the conflict."""
        return tuple(dict.fromkeys(side.name for side in self.sides if side.kind == "row"))

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns that have a bound in the conflict."""
        return tuple(dict.fromkeys(side.name for side in self.sides if side.kind == "column"))

    def to_problem(self) -> Problem:
        """The conflict as a model of its own, with no objective."""
        return subsystem(self._whole, map(label_of, self.sides + self.integers))

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        total = "a contradiction" if isinstance(self.multipliers, ShortProof) else "0 >= 1"
        return [
            f"an irreducible conflict, of {' and '.join(self._counts())}:",
            *self.multipliers.describe(most),
            f"These add up to {total}. Without any one of them, the others can all hold.",
            *["Integrality plays no part in it."] * self._whole.has_integers,
        ]

    def blocks(self, most: int | None) -> Iterator[Block]:
        size = " and ".join(self._counts())
        yield Paragraph(f"The problem is infeasible: {size} cannot all hold.", strong=True)
        yield from self.multipliers.blocks(most)
        yield Paragraph.of(
            "The multiples add up to {}. Without any one, the others can all hold.{}",
            "a contradiction" if isinstance(self.multipliers, ShortProof) else text("$0 ≥ 1$"),
            " Integrality plays no part in it." * self._whole.has_integers,
        )
        if can_draw(self._whole, empty=True):
            yield detail(Scene(self._whole).figure())

    def report(self) -> dict[str, object]:
        facts = {"rows": self.rows, "columns": self.columns, "sides": self._side_reports()}
        undecided = list(map(label_of, self.undecided))
        more = {"integers": self.integers, "irreducible": not undecided, "undecided": undecided}
        return {"conflict": facts | more}

    def _counts(self) -> tuple[str, str]:
        bounds = sum(side.kind == "column" for side in self.sides)
        return count(len(self.rows), "row"), count(bounds, "bound")

    def _side_reports(self) -> list[dict[str, object]]:
        return self.multipliers.report()


@dataclass(frozen=True, kw_only=True, repr=False)
class IntegerConflict(Conflict):
    """A conflict that takes integrality, and so has no multipliers."""

    _sides: tuple[Side, ...]

    heading = "A conflict with integrality"

    @classmethod
    def of(
        cls,
        whole: Problem,
        certificate: AnalysisCertificate,
        points: Mapping[str, Vector | None],
        stopped: str | None,
    ) -> IntegerConflict:
        """The conflict with these labels. One without a point is undecided."""
        members = {member_of(label): point for label, point in points.items()}
        return cls(
            certificate=certificate,
            multipliers=Combination(whole, Vector({})),
            points={m: Values(whole.column_index, x) for m, x in members.items() if x is not None},
            integers=tuple(member for member in members if isinstance(member, str)),
            undecided=tuple(member for member, point in members.items() if point is None),
            stopped=stopped,
            _whole=whole,
            _sides=tuple(member for member in members if isinstance(member, Side)),
        )

    @property
    def sides(self) -> tuple[Side, ...]:
        return self._sides

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        size = self._size()
        members = table(self._cells(most is None), most=most, total=len(self.sides + self.integers))
        if not self.undecided:
            ending = "These cannot all hold. Without any one of them, the others can."
            return [f"an irreducible conflict, of {size}:", *members, ending]
        return [
            f"a conflict that may not be minimal, of {size}:",
            *members,
            f"These cannot all hold. The {len(self.undecided):,} marked ? may not be needed.",
            *["With --time-limit, the search goes on until then."] * (self.stopped == NODE_LIMIT),
        ]

    def blocks(self, most: int | None) -> Iterator[Block]:
        def cells(member: Member) -> list[Inline]:
            needed = ["not known" if member in self.undecided else "yes"] * bool(self.undecided)
            if not isinstance(member, Side):
                return ["integrality", text("{} is whole", Name(member)), *needed]
            name = member.name if member.kind == "row" else "bound"
            return [name, member.typeset(self._whole, whole=most is None), *needed]

        members = self._members()
        yield Paragraph(f"The problem is infeasible: {self._size()} cannot all hold.", strong=True)
        header = ["from", "condition", *["needed"] * bool(self.undecided)]
        table = sections.table(header, map(cells, members), len(members), most, "l")
        yield Passage(table, exact=True)
        minimal = "Without any one of them, the others can all hold."
        yield Paragraph("The conflict may not be minimal." if self.undecided else minimal)

    def _size(self) -> str:
        return f"{', '.join(self._counts())} and {count(len(self.integers), 'integer column')}"

    def _members(self) -> list[Member]:
        """The rows, the integrality, and then the bounds, which are the least likely to be news."""
        rows = [side for side in self.sides if side.kind == "row"]
        return [*rows, *self.integers, *self.sides[len(rows) :]]

    def _cells(self, whole: bool) -> Iterator[tuple[str, ...]]:
        undecided = set(self.undecided)
        for member in self._members():
            mark = ["?" if member in undecided else ""] if undecided else []
            if isinstance(member, Side):
                name = member.name if member.kind == "row" else "bound"
                yield *mark, f"{name}:", member.constraint(self._whole, whole=whole)
            else:
                yield *mark, "integer:", member

    def _side_reports(self) -> list[dict[str, object]]:
        return side_reports(self.sides, multiplier=dict.fromkeys(self.sides))
