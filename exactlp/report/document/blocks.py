"""A document, as data: steps, which hold paragraphs, tables, equations and figures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from certificates.errors import printable

from .drawing import Drawing
from .inline import Inline, Text, as_text, text

#: `pivot` boxes a cell, `line` shades it, and `wrong` flags it. `carried` puts a † on an entry that
#: is wrong only through an earlier slip.
Mark: TypeAlias = Literal["pivot", "line", "wrong", "carried"]


@dataclass(frozen=True)
class Cell:
    """An entry of a table or of aligned equations. An unmarked one may be given bare."""

    content: Inline = ""
    mark: Mark | None = None

    @property
    def text(self) -> Text:
        """The content, as a `Text`."""
        return as_text(self.content)


@dataclass(frozen=True)
class Paragraph:
    """Running text. A `strong` one states a result."""

    text: Inline
    strong: bool = False

    @classmethod
    def of(cls, template: str, *values: Inline, strong: bool = False) -> Paragraph:
        """A paragraph from a template, as for `text`."""
        return cls(text(template, *values), strong)


@dataclass(frozen=True)
class Heading:
    """A heading inside a step."""

    text: Inline


@dataclass(frozen=True)
class Bullets:
    """A list."""

    items: Sequence[Inline]


@dataclass(frozen=True)
class Verbatim:
    """Lines quoted as they were typed, in a fixed width. Long ones wrap."""

    lines: Sequence[str]

    @property
    def shown(self) -> list[str]:
        """The lines, with spaces for tabs and with other control characters escaped."""
        return [printable(line.expandtabs().rstrip()) for line in self.lines]


@dataclass(frozen=True)
class _Grid:
    rows: Sequence[Sequence[Cell | Inline]]
    #: One of `l`, `c` and `r` for each column. The last letter serves the remaining columns.
    align: str = "r"

    @property
    def cells(self) -> list[list[Cell]]:
        """The rows, filled up to one length."""
        width = max(map(len, self.rows), default=0)
        return [
            [c if isinstance(c, Cell) else Cell(c) for c in row] + [Cell()] * (width - len(row))
            for row in self.rows
        ]

    def alignment(self, column: int) -> str:
        """`l`, `c` or `r`."""
        return self.align[min(column, len(self.align) - 1)]


@dataclass(frozen=True)
class Equations(_Grid):
    """Lines whose pieces are aligned in columns. Too wide for that, they wrap like prose."""

    #: Whether the last line is the sum of the others, and has a rule above it.
    summed: bool = False


@dataclass(frozen=True)
class Table(_Grid):
    """A table whose first row is its header and whose first column names its rows.

    One that is too wide is cut into parts, each with the first column. A rule is drawn under the
    header, above each row in `row_rules`, and to the left of each column in `column_rules`.
    """

    row_rules: Sequence[int] = ()
    column_rules: Sequence[int] = ()

    def parts(self, widths: Sequence[float], room: float) -> Iterator[tuple[list[int], set[int]]]:
        """Even parts that fit the room: each one's columns, and those with a rule on their left."""
        if not widths:
            return
        groups = list(_greedy_groups(widths, room))
        even = widths[0] + sum(widths[1:]) / len(groups) + max(widths[1:], default=0)
        evened = list(_greedy_groups(widths, min(room, even)))
        for group in evened if len(evened) == len(groups) else groups:
            yield group, {*self.column_rules, *(group[1:2] if 1 in self.column_rules else ())}


@dataclass(frozen=True)
class Figure:
    """A drawing with its caption. One that is `stepper_only` appears only while stepping."""

    drawing: Drawing
    caption: Inline
    stepper_only: bool = False
    #: Lines that stand for the drawing in plain text, where it is otherwise left out.
    sketch: Sequence[Inline] = ()


@dataclass(frozen=True)
class Passage:
    """Blocks that a hand-in treats as one.

    A brief document has the blocks `brief` in their place, unless that is `None`. In an `exact`
    passage no number is ever rounded.
    """

    blocks: Sequence[Block]
    brief: Sequence[Block] | None = None
    exact: bool = False


def detail(*blocks: Block) -> Passage:
    """Blocks that a brief document leaves out."""
    return Passage(blocks, brief=())


#: The blocks that a renderer meets.
Leaf: TypeAlias = Paragraph | Heading | Bullets | Verbatim | Equations | Table | Figure
Block: TypeAlias = Leaf | Passage


def leaves(blocks: Iterable[Block]) -> Iterator[Leaf]:
    """The blocks, with each passage opened."""
    for block in blocks:
        yield from leaves(block.blocks) if isinstance(block, Passage) else [block]


@dataclass(frozen=True)
class Step:
    """What the reader takes in at once: a section on paper, and one screen of the stepper."""

    title: Inline
    blocks: Sequence[Block]

    def printed(self) -> list[Leaf]:
        """The blocks that appear when all steps are shown together."""
        return [b for b in leaves(self.blocks) if not (isinstance(b, Figure) and b.stepper_only)]


@dataclass(frozen=True)
class Document:
    """A titled sequence of steps. `render` turns it into text."""

    title: Inline
    steps: Sequence[Step]
    #: Lines under the title, such as the author's name.
    subtitles: Sequence[Inline] = ()
    #: Whether its web page shows one step at a time.
    stepped: bool = True


def _greedy_groups(widths: Sequence[float], room: float) -> Iterator[list[int]]:
    group, used = [0], widths[0]
    for column in range(1, len(widths)):
        if len(group) > 1 and used + widths[column] > room:
            yield group
            group, used = [0], widths[0]
        group.append(column)
        used += widths[column]
    yield group
