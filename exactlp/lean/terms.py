"""Values as Lean's source text."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import cast

from certificates.errors import printable
from certificates.rationals import Rational, format_number

from .data import Call, Maybe, Terms, Value

WIDTH = 100
#: Only the kernel reads the data, so Lean need not compile them.
DEF = "noncomputable def"
#: Lean's time on one definition grows faster than its length, so long lists are cut into pieces.
_PIECE = 10_000


def term(value: Value) -> str:
    """A value, in brackets if it is to be an argument."""
    if type(value) is Terms:
        return f"[{', '.join([f'term {k} {term(a)}' for k, a in value])}]"
    if type(value) is Call:
        text = " ".join(filter(None, [value.name, *map(term, value.arguments)]))
        return f"({text})" if value.name and value.arguments else text
    if type(value) is Maybe:
        return "none" if value.value is None else f"(some {term(value.value)})"
    if isinstance(value, list | tuple):
        inside = ", ".join(map(bare, cast("Sequence[Value]", value)))
        return f"[{inside}]" if isinstance(value, list) else f"⟨{inside}⟩"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Rational) and value.denominator != 1:
        return f"(mkRat {term(value.numerator)} {term(value.denominator)})"
    return f"({format_number(value)})" if value < 0 else format_number(value)


def bare(value: Value) -> str:
    """A value, without brackets around it."""
    text = term(value)
    return text[1:-1] if text[0] == "(" else text


def wrapped(text: str, indent: int = 2) -> str:
    """Text without names, broken into lines. Those after the first are indented further."""
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + 2),
        break_long_words=False,
        break_on_hyphens=False,
    )


def comment(text: str) -> str:
    """A comment that ends with its line, whatever the text."""
    return f"-- {printable(text)}"


def list_definition(
    name: str, kind: str, items: Sequence[Value], labels: Sequence[str] = ()
) -> str:
    """The definition of a list, one item a line, after those of its pieces if it is long."""
    pieces: list[list[str]] = [[]]
    size = 0
    for k, item in enumerate(items):
        if size > _PIECE:
            pieces.append([])
            size = 0
        line = wrapped(bare(item) + ",")
        pieces[-1].append(f"{line} {comment(labels[k])}" if labels else line)
        size += len(line)
    bodies = ["\n".join(["[", *lines, "]"]) if lines else "[]" for lines in pieces]
    if len(bodies) == 1:
        return f"{DEF} {name} : List {kind} := {bodies[0]}"
    names = [f"{name}{k}" for k in range(len(bodies))]
    whole = f"{DEF} {name} : List {kind} := List.flatten\n" + wrapped(f"[{', '.join(names)}]")
    defined = (f"{DEF} {n} : List {kind} := {body}" for n, body in zip(names, bodies, strict=True))
    return "\n".join([*defined, whole])
