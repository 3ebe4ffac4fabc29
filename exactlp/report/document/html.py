"""Documents as HTML: a page that one steps through, or a fragment for a notebook.

The page holds its own style and script, and its security policy forbids everything else. Without
scripts, and in print, it shows all steps at once.
"""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Container, Mapping, Sequence
from hashlib import sha256
from html import escape
from pathlib import Path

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
from .svg import to_svg
from .terminal import SHORT_FORMULA, plain, typeset_widths

_CONTROLS = """<nav hidden aria-label="Steps">
<button id="previous" type="button">← Back</button>
<select id="steps" aria-label="Go to a step"></select>
<button id="next" type="button">Next →</button>
<label><input id="all" type="checkbox"> Show all</label>
</nav>"""
#: The width of the text in digits. What is wider is cut into parts or wrapped, as on paper.
_ROOM = 84
_WIDEST_PINNED = 12


def to_html(document: Document, *, fragment: bool = False) -> str:
    """A self-contained page, or a fragment with all steps and no script."""
    sections = "\n".join(
        f'<section data-title="{escape(plain(step.title))}">\n{_heading("h2", step.title)}\n'
        + "\n".join(map(block_html, step.printed() if fragment else leaves(step.blocks)))
        + "\n</section>"
        for step in document.steps
    )
    heading = _heading("h1", document.title)
    heading += "".join(
        f'<p class="subtitle">{inline_html(line)}</p>' for line in document.subtitles
    )
    style = _asset("document.css")
    if fragment:
        classes = "exactlp tex2jax_ignore mathjax_ignore"
        return f'<div class="{classes}"><style>{style}</style>\n{heading}\n{sections}\n</div>\n'
    style, script = style + _asset("page.css"), _asset("stepper.js") * document.stepped
    policy = f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}"
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{escape(plain(document.title))}</title>
<style>{style}</style>
</head>
<body>
<main class="exactlp">
{heading}
{_CONTROLS * document.stepped}
{sections}
</main>
<script>{script}</script>
</body>
</html>
"""


def _heading(tag: str, title: Inline) -> str:
    return f"<{tag}>{inline_html(title)}</{tag}>" if as_text(title) else ""


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _digest(source: str) -> str:
    return f"'sha256-{b64encode(sha256(source.encode()).digest()).decode()}'"


def inline_html(value: Inline) -> str:
    """Text with its formulas."""
    pieces = []
    for part in as_text(value).parts:
        if isinstance(part, str):
            pieces.append(escape(printable(part)))
        else:
            short = " short" if len(plain(part)) <= SHORT_FORMULA else ""
            pieces.append(f'<span class="math{short}">{_math(part)}</span>')
    return "".join(pieces)


def _math(formula: Math) -> str:
    return "".join(map(_atom, formula.atoms))


def _atom(atom: Atom) -> str:
    if isinstance(atom, str):
        pieces = re.split(r"((?<![A-Za-z])[A-Za-z]\u0304?(?![a-z]))", printable(atom))
        return "".join(f"<i>{p}</i>" if k % 2 else escape(p) for k, p in enumerate(pieces))
    if isinstance(atom, Name):
        if atom.sign:
            return f"{_atom(atom.unsigned)}<sup>{atom.sign}</sup>"
        if atom.parts is None:
            return f"<i>{escape(printable(atom.text))}</i>"
        stem, subscript, primes = atom.parts
        return f"<i>{stem}</i>{subscript and f'<sub>{subscript}</sub>'}{'′' * primes}"
    if isinstance(atom, Term):
        return _atom(atom.size) + "\u202f" * atom.is_spaced + _math(atom.body)
    if isinstance(atom, Script):
        tag = "sup" if atom.raised else "sub"
        return f"<{tag}>{_math(atom.body)}</{tag}>"
    above, _, below = format_number(atom).lstrip("-").partition("/")
    if below:
        above = f'<span class="frac"><span>{above}</span><b>/</b><span>{below}</span></span>'
    return "−" * int(atom < 0) + above


def block_html(block: Leaf) -> str:
    """One block, for a page that has `document.css`."""
    match block:
        case Paragraph(text, strong):
            return (
                f'<p class="result">{inline_html(text)}</p>'
                if strong
                else f"<p>{inline_html(text)}</p>"
            )
        case Heading(text):
            return f"<h3>{inline_html(text)}</h3>"
        case Bullets(items):
            return "<ul>" + "".join(f"<li>{inline_html(item)}</li>" for item in items) + "</ul>"
        case Verbatim():
            return "<pre>\n" + "\n".join(map(escape, block.shown)) + "</pre>"
        case Equations():
            return _equations(block)
        case Table():
            parts = block.parts([width + 2 for width in typeset_widths(block.cells)], _ROOM)
            return "<div>" + "\n".join(_grid(block, *part) for part in parts) + "</div>"
        case Figure(drawing, caption, stepper_only):
            opening = '<figure class="stepper-only">' if stepper_only else "<figure>"
            image = to_svg(drawing, title=caption)
            return f"{opening}{image}<figcaption>{inline_html(caption)}</figcaption></figure>"


def with_buttons(block: Table | Equations, buttons: Mapping[tuple[int, int], str]) -> str:
    """A grid in one piece. The cells at these (row, column) are buttons, with these attributes."""
    rules = block.column_rules if isinstance(block, Table) else ()
    return _grid(block, range(len(block.cells[0])), rules, buttons)


def _equations(block: Equations) -> str:
    widths = typeset_widths(block.cells)
    if sum(width + 0.5 for width in widths if width) <= _ROOM:
        return _grid(block, range(len(widths)), ())
    lines = (" ".join(_marked(cell) for cell in row if cell.text) for row in block.cells)
    return "\n".join(f'<p class="wrapped">{line}</p>' for line in lines)


def _marked(cell: Cell) -> str:
    content = inline_html(cell.content)
    return f'<span class="{cell.mark}">{content}</span>' if cell.mark else content


def _grid(
    block: Table | Equations,
    columns: Sequence[int],
    column_rules: Container[int],
    buttons: Mapping[tuple[int, int], str] | None = None,
) -> str:
    kind = "table" if isinstance(block, Table) else "equations"
    row_rules = (
        (1, *block.row_rules) if isinstance(block, Table) else [len(block.rows) - 1] * block.summed
    )
    # While a table scrolls, its short outer columns stay: in a tableau, the basis and the ratios.
    widths, first, last = typeset_widths(block.cells), 0, max(columns, default=0)
    ends = [k for k, rule in ((first, 1), (last, last)) if rule in column_rules]
    pinned = [k for k in ends if widths[k] <= _WIDEST_PINNED]
    lines = []
    for i, row in enumerate(block.cells):
        tag = "th" if kind == "table" and i == 0 else "td"
        cells = []
        for k in columns:
            cell = row[k]
            rules = (
                ["top"] * (i in row_rules)
                + ["left"] * (k in column_rules)
                + ["pinned"] * (k in pinned)
            )
            classes = " ".join(filter(None, [block.alignment(k), cell.mark, *rules]))
            content = inline_html(cell.content)
            if buttons and content and (i, k) in buttons:
                content = f'<button type="button" {buttons[i, k]}>{content}</button>'
            cells.append(f'<{tag} class="{classes}">{content}</{tag}>')
        lines.append(f"<tr>{''.join(cells)}</tr>")
    body = "\n".join(lines)
    return f'<div class="scroll" tabindex="0"><table class="{kind}">\n{body}\n</table></div>'
