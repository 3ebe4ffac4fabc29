"""Documents as Markdown, with `$` mathematics as GitHub, Jupyter and Pandoc read it.

Those readers disagree on escapes inside mathematics, so a formula with an unusual name is written
as plain text instead. Figures are embedded SVG images.
"""

from __future__ import annotations

import re
from base64 import b64encode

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
)
from .inline import Inline, Math, as_text
from .latex_math import is_portable, tex_math, words
from .svg import to_svg
from .terminal import block_lines, plain

_SPECIAL = re.compile(r"[\\`*_{}\[\]<>#|~&!$@]|:(?=\S)|(?<=www)\.|^[-+=]|(?<=\d)[.)](?= )")
_PLAIN_WORDS = re.compile(r"[A-Za-z0-9 .,:()]*")
_RULES = {"l": ":--", "c": ":-:", "r": "--:"}
#: How a mark is shown on a formula, and on words.
_MARKED_TEX = {
    "pivot": r"\boxed{{{}}}",
    "wrong": r"\boxed{{{}}}^{{\times}}",
    "carried": r"\underline{{{}}}^{{\dagger}}",
}
_MARKED_WORDS = {"pivot": "**{}**", "wrong": "**»{}«**", "carried": "{}†"}


def to_markdown(document: Document) -> str:
    """The document as Markdown."""
    blocks = [_heading("#", document.title), *map(_inline, document.subtitles)]
    for step in document.steps:
        blocks += [_heading("##", step.title), *map(_block, step.printed())]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _heading(level: str, title: Inline) -> str:
    return f"{level} {_inline(title)}" if as_text(title) else ""


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda match: "\\" + match[0], plain(text))


def _tex(formula: Math) -> str:
    return tex_math(formula).replace("<", r"\lt ").replace(">", r"\gt ").strip()


def _inline(value: Inline) -> str:
    return "".join(
        f"${_tex(part)}$" if isinstance(part, Math) and is_portable(part) else _escaped(plain(part))
        for part in as_text(value).parts
    ).strip()


def _block(block: Leaf) -> str:
    match block:
        case Paragraph(text, strong):
            return f"**{_inline(text)}**" if strong else _inline(text)
        case Heading(text):
            return f"### {_inline(text)}"
        case Bullets(items):
            return "\n".join(f"- {_inline(item)}" for item in items)
        case Verbatim():
            return _fenced(block.shown)
        case Equations():
            return _equations(block)
        case Table():
            return _table(block)
        case Figure(drawing, caption):
            image = b64encode(to_svg(drawing, title=caption).encode()).decode()
            return f"![Figure](data:image/svg+xml;base64,{image})\n\n{_inline(caption)}"


def _fenced(lines: list[str]) -> str:
    body = "\n".join(lines)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", body))])
    return f"{fence}text\n{body}\n{fence}"


def _equations(block: Equations) -> str:
    rows = block.cells
    parts = [part for row in rows for cell in row for part in cell.text.parts]
    if not all(is_portable(p) if isinstance(p, Math) else _PLAIN_WORDS.fullmatch(p) for p in parts):
        return _fenced(block_lines(block, 100))
    used = [k for k, column in enumerate(zip(*rows, strict=True)) if any(c.text for c in column)]
    columns = "".join(map(block.alignment, used))
    lines = ["{}" + " & ".join(_array_cell(row[k]) for k in used) for row in rows]
    if block.summed:
        lines[-1] = "\\hline " + lines[-1]
    body = " \\\\\n".join(lines)
    return f"$$\n\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}\n$$" if used else ""


def _array_cell(cell: Cell) -> str:
    parts = cell.text.parts
    body = "".join(_tex(p) if isinstance(p, Math) else f"\\text{{{words(p)}}}" for p in parts)
    return _MARKED_TEX.get(cell.mark or "", "{}").format(body)


def _table(block: Table) -> str:
    def shown(cell: Cell) -> str:
        body = _inline(cell.content)
        if cell.mark is None or cell.mark not in _MARKED_TEX:
            return body
        if body.count("$") == 2 and body[0] == body[-1] == "$":
            return f"${_MARKED_TEX[cell.mark].format(body[1:-1])}$"
        return _MARKED_WORDS[cell.mark].format(body)

    rows = [list(map(shown, row)) for row in block.cells]
    if rows:
        rows.insert(1, [_RULES[block.alignment(k)] for k in range(len(rows[0]))])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
