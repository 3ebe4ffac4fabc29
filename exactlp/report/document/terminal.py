"""Documents as plain text. A pivot stands in [brackets], and a wrong entry in »guillemets«."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

from certificates.errors import printable
from certificates.rationals import format_number

from .blocks import (
    Bullets,
    Cell,
    Document,
    Equations,
    Figure,
    Heading,
    Leaf,
    Paragraph,
    Table,
    Verbatim,
    leaves,
)
from .inline import Atom, Inline, Math, Name, Script, Term, as_text

_RAISED = dict(zip("0123456789−+T*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ᵀ*", strict=True))
_MARKED = {"pivot": "[{}]", "wrong": "»{}«", "carried": "{}†"}
_GLUE = "\0"  # Stands for a space at which a line must not break; `printable` lets none through.
#: A formula of up to so many characters is kept on one line.
SHORT_FORMULA = 30


def to_terminal(document: Document, *, width: int = 100) -> str:
    """The document in lines of at most `width` characters, where its numbers allow."""
    lines = _underlined(document.title, "═", width)
    lines += [line for subtitle in document.subtitles for line in _wrapped(_glued(subtitle), width)]
    for step in document.steps:
        lines += ["", *_underlined(step.title, "─", width)]
        shown = (b for b in leaves(step.blocks) if not isinstance(b, Figure) or b.sketch)
        for position, block in enumerate(shown):
            lines += [""] * bool(position) + block_lines(block, width)
    return "\n".join(lines).lstrip("\n") + "\n"


def plain(value: Inline) -> str:
    """Text on one line, with control characters escaped."""
    return _glued(value).replace(_GLUE, " ")


def _glued(value: Inline) -> str:
    pieces = []
    for part in as_text(value).parts:
        piece = printable(part if isinstance(part, str) else _math(part))
        short = isinstance(part, Math) and len(piece) <= SHORT_FORMULA
        pieces.append(piece.replace(" ", _GLUE) if short else piece)
    return "".join(pieces)


def _math(formula: Math) -> str:
    return "".join(map(_atom, formula.atoms))


def _atom(atom: Atom) -> str:
    if isinstance(atom, str):
        return atom
    if isinstance(atom, Name):
        primes = atom.parts.primes if atom.parts else 0
        return atom.text[:-primes] + "′″‴"[primes - 1] if primes else atom.text
    if isinstance(atom, Term):
        above, _, below = _atom(atom.size).partition("/")
        return f"{'' if above == '1' else above + '·'}{_math(atom.body)}{below and '/'}{below}"
    if isinstance(atom, Script):
        body = _math(atom.body)
        if atom.raised and set(body) <= _RAISED.keys():
            return "".join(map(_RAISED.__getitem__, body))
        return ("^" if atom.raised else "_") + (body if body.isalnum() else f"({body})")
    return format_number(atom).replace("-", "−")


def block_lines(block: Leaf, width: int) -> list[str]:
    """One block as lines. A figure leaves only its sketch, or else its caption."""
    match block:
        case Figure(sketch=sketch) if sketch:
            return ["  " + plain(line) for line in sketch]
        case Paragraph(text) | Figure(caption=text):
            return _wrapped(_glued(text), width)
        case Heading(text):
            return _wrapped(_glued(text) + ":", width)
        case Bullets(items):
            return [line for i in items for line in _wrapped(_glued(i), width, "  • ", "    ")]
        case Verbatim():
            room = max(width - 4, 1)
            return [
                f"  {'┊' if k else '│'} {line[k : k + room]}".rstrip()
                for line in block.shown
                for k in range(0, len(line) or 1, room)
            ]
        case Equations():
            return _equations(block, width)
        case Table():
            return list(_table(block, width))[1:]


def _underlined(title: Inline, rule: str, width: int) -> list[str]:
    lines = _wrapped(_glued(title), width)
    return [*lines, rule * max(map(_length, lines))] if lines else []


def _wrapped(text: str, width: int, first: str = "", others: str = "") -> list[str]:
    wrapper = textwrap.TextWrapper(
        width, first, others, break_long_words=False, break_on_hyphens=False
    )
    return [line.replace(_GLUE, " ") for line in wrapper.wrap(text)]


def _length(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(bool(unicodedata.combining(c)) for c in text)


def _cell(cell: Cell) -> str:
    return _MARKED.get(cell.mark or "", "{}").format(plain(cell.content).strip())


def _aligned(block: Table | Equations) -> tuple[list[list[str]], list[int]]:
    """The cells, each padded to its column's width, and those widths."""
    rows = [list(map(_cell, row)) for row in block.cells]
    widths = [max(map(_length, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        row[:] = (_padded(row[k], width, block.alignment(k)) for k, width in enumerate(widths))
    return rows, widths


def _padded(text: str, width: int, alignment: str) -> str:
    room = width - _length(text)
    before = {"l": 0, "c": room // 2, "r": room}[alignment]
    return " " * before + text + " " * (room - before)


def _equations(block: Equations, width: int) -> list[str]:
    rows, widths = _aligned(block)
    if 2 + sum(w + 1 for w in widths if w) > width:
        flowing = (" ".join(filter(None, map(str.strip, row))) for row in rows)
        return [line for row in flowing for line in _wrapped(row, width, "  ", " " * 8)]
    lines = ["  " + " ".join(filter(None, row)).rstrip() for row in rows]
    if block.summed:
        lines.insert(-1, "  " + "─" * (max(map(_length, lines)) - 2))
    return lines


def _table(block: Table, width: int) -> Iterator[str]:
    rows, widths = _aligned(block)
    padded = [w + 2 + (k in block.column_rules) for k, w in enumerate(widths)]
    for group, ruled in block.parts(padded, width):
        yield ""
        before = {k: " │ " if k in ruled else "  " for k in group}
        rule = "".join(before[k] + " " * widths[k] for k in group)[2:]
        for position, row in enumerate(rows):
            if position == 1 or position in block.row_rules:
                yield "  " + rule.replace(" ", "─").replace("│", "┼")
            yield "".join(before[k] + row[k] for k in group).rstrip()


def typeset_widths(rows: Sequence[Sequence[Cell]]) -> list[float]:
    """Of each column, roughly, in digits. A stacked fraction is narrower than its plain text."""

    def width(cell: Cell) -> float:
        shown = plain(cell.content)
        return len(shown) * (0.65 if "/" in shown and len(shown) < 40 else 1)

    return [max(map(width, column)) for column in zip(*rows, strict=True)]
