"""Documents as LaTeX that needs only Debian's texlive-latex-base and -recommended.

Those have no drawing package, so a figure is a run of PDF's own path operators, with its labels
placed by LaTeX. Nothing runs off the page: a large table is cut into parts, wide equations wrap,
and whatever is still too wide is scaled down.

No page is nearly empty. The last lines of the document stay together, and whatever cannot be broken
is so much shorter than a page that it never pushes a lone line or heading onto a page of its own.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from certificates.errors import InputWarning, warn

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
from .drawing import PALETTE, Color, Dot, Drawing, Label, Line, Point, Stroke, coordinate as _n
from .inline import Inline
from .latex_math import tex, typewritten, unprintable
from .terminal import plain, typeset_widths

_PACKAGES = r"\usepackage{amsmath,amssymb,graphicx,xcolor,colortbl}"
_PREAMBLE = rf"""\documentclass[11pt]{{article}}
\usepackage[a4paper,margin=25mm]{{geometry}}
{_PACKAGES}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{0.6em}}
\setlength{{\emergencystretch}}{{6em}}
\setlength{{\lineskiplimit}}{{2pt}}
\setlength{{\lineskip}}{{2.5pt}}
\raggedbottom
\clubpenalty=10000
\widowpenalties=3 10000 10000 0
\begin{{document}}"""
_MACROS = r"""\providecommand{\exactlpfit}[1]{{\centering
  \resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}\par}}
\providecommand{\exactlpdraw}[1]{\ifdefined\pdfliteral\pdfliteral{#1}\else
  \ifdefined\pdfextension\pdfextension literal{#1}\else\special{pdf:content #1}\fi\fi}"""
#: What stands before and after a marked cell. The marks differ without colour too.
_MARKS = {
    "pivot": (r"{\fboxsep=2pt\fcolorbox{black}{exactlpamber}{", "}}"),
    "wrong": (r"{\fboxsep=2pt\fcolorbox{exactlpred}{exactlprose}{", r"}}$^{\times}$"),
    "carried": (r"\underline{", r"}$^{\dagger}$"),
}
#: The width of the text in digits, with the little more that scaling down may absorb.
_ROOM = 92
#: The most rows of a table's part, and the height of a figure. Each leaves a third of its page.
_ROWS_ON_A_PAGE, _TALLEST = 24, 440
_LINES_ON_THE_LAST_PAGE = 5
#: No line holds more characters.
_LONGEST_LINE = 130
_CIRCLE = 0.5523  # How far a Bézier curve's control points lie along a unit circle's tangents.


class _Piece(NamedTuple):
    """Source between two places where a page could end, and the least lines that it fills."""

    source: str
    lines: int = 1
    #: Whether it is a table or a figure, and whether it must stay with the piece before it.
    boxed: bool = False
    kept: bool = False


def to_latex(document: Document, *, fragment: bool = False) -> str:
    """A whole LaTeX document, or a fragment to `\\input` into one."""
    lines = [f"% The preamble needs {_PACKAGES}" if fragment else _PREAMBLE, _MACROS]
    lines += [rf"\definecolor{{exactlp{name}}}{{HTML}}{{{rgb}}}" for name, rgb in PALETTE.items()]
    if lacking := unprintable("".join(map(plain, (document.title, *document.subtitles)))):
        cause = f"LaTeX's basic fonts lack {' '.join(lacking)}, so the title shows code points"
        warn(InputWarning(f"{cause}; write an .html file, and print it from a browser"))
    pieces = _heading("section", document.title)
    pieces += [_Piece(rf"{{\parskip=1pt {tex(s)}\par}}", kept=True) for s in document.subtitles]
    for step in document.steps:
        body = [piece for block in step.printed() for piece in _block(block)]
        if body[1:] and body[-1].lines == 1:
            body[-1] = body[-1]._replace(kept=True)
        pieces += [*_heading("subsection", step.title), *body]
    lines += _joined(pieces, 0 if fragment else _LINES_ON_THE_LAST_PAGE)
    return "\n".join(lines if fragment else [*lines, "", r"\end{document}"]) + "\n"


def _joined(pieces: Sequence[_Piece], last_lines: int) -> Iterator[str]:
    """The pieces, with no page break among those that fill the last lines."""
    tail = len(pieces)
    while tail and last_lines > 0:
        tail -= 1
        last_lines -= pieces[tail].lines
    for k, (before, piece) in enumerate(pairwise([_Piece(""), *pieces])):
        yield ""
        if k > tail:  # `\samepage` is for lists and headings, which invite a break.
            yield r"\samepage\interlinepenalty=0 \nopagebreak"
        elif piece.kept and not (piece.boxed and before.boxed):
            yield r"\nopagebreak"
        yield "\\smallskip\n" * (piece.boxed or before.boxed) + piece.source


def _heading(level: str, title: Inline) -> list[_Piece]:
    return [_Piece(rf"\{level}*{{\boldmath {tex(title)}}}", 0)] if tex(title) else []


def _prose(source: str, text: Inline, *, kept: bool = False) -> _Piece:
    return _Piece(source, 1 + len(plain(text)) // _LONGEST_LINE, kept=kept)


def _block(block: Leaf) -> Iterator[_Piece]:
    match block:
        case Paragraph(text, strong=True):  # a conclusion stays with what it concludes
            yield _prose(rf"{{\bfseries\boldmath {tex(text)}\par}}", text, kept=True)
        case Paragraph(text):
            yield _prose(tex(text), text)
        case Heading(text):
            yield from _heading("subsubsection", text)
        case Bullets(items) if items:
            opening = r"\begin{itemize}\setlength{\itemsep}{0pt}\setlength{\parskip}{2pt}"
            for k, item in enumerate(items):
                yield _prose(opening * (not k) + rf"\item[$\bullet$] {tex(item)}", item)
            yield _Piece(r"\end{itemize}", 0)
        case Verbatim():
            for k, line in enumerate(block.shown):
                style = r"\small\ttfamily\raggedright\leftskip=1em\hangindent=2em"
                style += r"\parskip=0pt" * bool(k)
                yield _prose(rf"{{{style}\noindent\strut {typewritten(line)}\par}}", line)
        case Equations() if block.rows:
            yield from _equations(block)
        case Table() if block.rows:
            yield from _table(block)
        case Figure():
            yield _figure(block)


def _pages(rows: range) -> Iterator[range]:
    """The rows in equal parts, each of which leaves room on its page."""
    parts = ceil(len(rows) / _ROWS_ON_A_PAGE) or 1
    return (rows[k * len(rows) // parts : (k + 1) * len(rows) // parts] for k in range(parts))


def _cell(cell: Cell, *, shade: bool) -> str:
    body = tex(cell.text).join(_MARKS.get(cell.mark or "", ("", "")))
    return rf"\cellcolor{{exactlpsky}}{body}" if shade and cell.mark in ("pivot", "line") else body


def _tabular(style: str, columns: str, rows: Sequence[str]) -> _Piece:
    lines = [rf"\exactlpfit{{{style}%", rf"\begin{{tabular}}{{{columns}}}"]
    lines += [*(row + r" \\" for row in rows), r"\end{tabular}}"]
    return _Piece("\n".join(lines), len(rows), boxed=True, kept=True)


def _equations(block: Equations) -> Iterator[_Piece]:
    rows = block.cells
    widths = typeset_widths(rows)
    if sum(width + 1 for width in widths if width) > _ROOM:
        style = r"\raggedright\leftskip=1em\hangindent=3em\parskip=2pt\lineskiplimit=3pt"
        for row in rows:
            line = " ".join(_cell(cell, shade=False) for cell in row if cell.text)
            yield _Piece(rf"{{{style}\lineskip=3pt\noindent {line}\par}}")
        return
    used = [k for k, width in enumerate(widths) if width]
    columns = "".join(map(block.alignment, used)) or "l"
    style = r"\renewcommand{\arraystretch}{1.3}\setlength{\tabcolsep}{2pt}"
    lines = [" & ".join(_cell(r[k], shade=r[k].mark == "line") for k in used) for r in rows]
    if block.summed:
        lines[-1] = "\\hline\n" + lines[-1]
    for page in _pages(range(len(rows))):
        yield _tabular(style, columns, [lines[i] for i in page])


def _table(block: Table) -> Iterator[_Piece]:
    rows, style = block.cells, r"\renewcommand{\arraystretch}{1.35}\arrayrulewidth=0.7pt"
    for group, ruled in block.parts([width + 2.4 for width in typeset_widths(rows)], _ROOM):
        columns = "".join("|" * (k in ruled) + block.alignment(k) for k in group)
        lines = [" & ".join(_cell(row[k], shade=True) for k in group) for row in rows]
        for page in _pages(range(1, len(rows))):
            body = ("\\hline\n" * (i == page[0] or i in block.row_rules) + lines[i] for i in page)
            yield _tabular(style, columns, [lines[0], *body])


def _figure(figure: Figure) -> _Piece:
    drawing = figure.drawing
    scale = min(1, _TALLEST / max(drawing.height, 1))
    lines = [rf"\noindent\begin{{minipage}}{{\linewidth}}\exactlpfit{{\scalebox{{{scale:.3f}}}{{%"]
    lines += [*_picture(drawing), rf"}}}}\smallskip{{\centering\small {tex(figure.caption)}\par}}"]
    return _Piece("\n".join([*lines, r"\end{minipage}"]), 2 + int(drawing.height / 14), boxed=True)


def _picture(drawing: Drawing) -> Iterator[str]:
    """The lines of a `picture` environment."""
    yield r"\setlength{\unitlength}{1bp}%"
    yield rf"\begin{{picture}}({_n(drawing.width)},{_n(drawing.height)})"
    yield r"\put(0,0){\exactlpdraw{q 1 j 1 J"
    yield from map(_path, drawing.strokes())
    yield "Q}}"
    yield from map(_label, drawing.labels())
    yield r"\end{picture}%"


def _rgb(color: Color) -> str:
    return " ".join(_n(byte / 255) for byte in bytes.fromhex(PALETTE[color]))


def _xy(*points: Point) -> str:
    return " ".join(_n(value) for point in points for value in point)


def _path(shape: Stroke) -> str:
    if isinstance(shape, Dot):
        (x, y), r = shape.at, shape.radius
        path = f"{_xy((x + r, y))} m"
        for u, v in ((r, 0), (0, r), (-r, 0), (0, -r)):
            leaving = (x + u - _CIRCLE * v, y + v + _CIRCLE * u)
            arriving = (x - v + _CIRCLE * u, y + u + _CIRCLE * v)
            path += f" {_xy(leaving, arriving, (x - v, y + u))} c"
    else:
        path = " ".join(f"{_xy(p)} {'l' if k else 'm'}" for k, p in enumerate(shape.points))
    if isinstance(shape, Line):
        dashes = "[3 3]" if shape.dashed else "[]"
        return f"{_rgb(shape.color)} RG {_n(shape.width)} w {dashes} 0 d {path} S"
    if shape.outline is None:
        return f"{_rgb(shape.fill)} rg {path} f"
    return f"{_rgb(shape.fill)} rg {_rgb(shape.outline)} RG 0.8 w [] 0 d {path} b"


def _label(label: Label) -> str:
    (x, y), (across, up) = label.anchor, label.direction
    anchor = {-1: "r", 0: "", 1: "l"}[across] + {-1: "t", 0: "", 1: "b"}[up]
    body = rf"\footnotesize\textcolor{{exactlp{label.color}}}{{{tex(label.text)}}}"
    return rf"\put({_n(x)},{_n(y)}){{\makebox(0,0)[{anchor}]{{{body}}}}}"
