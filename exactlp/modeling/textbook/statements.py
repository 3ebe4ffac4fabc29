"""Where the statements of a pasted problem start and end.

A line break or `;` ends a statement, unless what stands before it is unfinished. Text before the
objective is a title. Bullets and equation numbers are taken off where they cannot be mathematics.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from certificates.errors import InputError, InputWarning

from .sums import NAME
from .typography import normalized

MAX_LINE_LENGTH = 20_000

RELATION = re.compile(r"<=|>=|=|<|(?<!-)>")
_SENSE = r"(?P<sense>max|min)(?:imi[sz]e|imum)?"
OBJECTIVE = re.compile(
    rf"(?:\(?\w{{1,3}}[.):]\s*)?{_SENSE}(?:(?![\w'])|(?=_))[.:]?(?P<rest>.*)", re.IGNORECASE
)
ARROW = re.compile(rf"(?P<rest>.*)->\s*{_SENSE}\W*", re.IGNORECASE)
_SUBJECT_TO = re.compile(
    r"(?<![\w'])(?:s\. ?t\b\.?|s/t\b|st\b\.?|(?:subject|subj\.) to\b(?: the)?(?: constraints\b)?"
    r"|such that\b|(?:under the )?constraints\b(?=:|$))\s*[:,]?",
    re.IGNORECASE,
)
_CONNECTIVE = re.compile(r"(?:and|where|with)\b:?\s*", re.IGNORECASE)
_NUMBER_BEFORE = re.compile(r"(?:\((\d{1,4})\)|(\d{1,4})[.):])\s+")
_NAME_BEFORE = re.compile(r"([^\W\d][\w'. -]*?)\s*:\s*")
_LABEL_AFTER = re.compile(r"(?<=[\w')])\s+\((\d+(?:\.\d+)?[a-z]?|[^\W\d][\w ]*)\)[.,]?$")
#: Words that say something about variables, so are neither terms of a sum nor labels.
_IN_WORDS = re.compile(
    r"\b(?:free|urs|u\.r\.s|unrestricted|unconstrained|(?:non-?)?(?:negative|positive)|integers?"
    r"|integral|int|binary|whole|in [RZ{])(?!\w)|\bin \{",
    re.IGNORECASE,
)
_SPLIT_FRACTION = "a number stands alone: is it a page number, or a fraction split over lines?"


@dataclass(frozen=True)
class Statement:
    """Normalized text, and the place that it came from."""

    text: str
    file: str | None
    line: int
    source: str
    label: str | None = None

    def error(self, cause: str) -> InputError:
        """An error at this statement."""
        return InputError(cause, self.file, self.line, self.source)

    def warn(self, cause: str) -> None:
        """A warning at this statement."""
        warnings.warn(InputWarning(cause, self.file, self.line, self.source), stacklevel=2)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Turn a `ValueError` into an error at this statement."""
        try:
            yield
        except InputError:
            raise
        except ValueError as error:
            raise self.error(str(error)) from None


def lines_of(text: str, file: str | None) -> Iterator[Statement]:
    """The lines that are not blank, as they were typed."""
    for number, source in enumerate(text.split("\n"), start=1):
        if len(source) > MAX_LINE_LENGTH:
            cause = f"a line is longer than the limit of {MAX_LINE_LENGTH:,} characters"
            raise InputError(cause, file, number)
        if source.strip():
            yield Statement(" ".join(source.split()), file, number, source)


def split(text: str, file: str | None, *, latex: bool) -> tuple[Statement, list[Statement]]:
    """The objective, and the statements after it."""
    pieces = _without_bullets(list(_pieces(text, file, latex)))
    start = next((k for k, piece in enumerate(pieces) if is_objective(piece.text)), None)
    if start is None:
        cause = "no line starts with max or min; if it is not textbook text, give its --format"
        raise InputError(cause if pieces else "there is no problem in it", file)
    for title in pieces[:start]:
        if RELATION.search(title.text):
            raise title.error("this stands before the objective; a problem starts with max or min")
        title.warn("this text before the objective is taken as a title")
    objective, rest = _objective(pieces[start:])
    return objective, list(_labelled(_joined(rest)))


def is_objective(text: str) -> bool:
    """Whether normalized text starts an objective."""
    return bool(OBJECTIVE.fullmatch(text) or ARROW.fullmatch(text))


def _pieces(text: str, file: str | None, latex: bool) -> Iterator[Statement]:
    preamble, opening, body = text.partition(r"\begin{document}")
    if opening:
        text = "\n" * preamble.count("\n") + body
    latex = latex or "\\begin" in text or bool(opening)
    for line in lines_of(text, file):
        with line.blamed():
            whole = normalized(line.text, latex=latex)
        for piece in _SUBJECT_TO.sub(";s.t.;", whole).split(";"):
            if piece := re.sub(r"^[•◦▪●*]\s+|^\{(?!.*\})|^```\w*$", "", piece.strip()).strip():
                yield replace(line, text=piece)


def _without_bullets(pieces: list[Statement]) -> list[Statement]:
    """A dash is a bullet if the objective has one too. Then every line needs one."""
    dashed = [piece for piece in pieces if re.match(r"\s*[-–—] ", piece.source)]
    if not any(p.text.startswith("- ") and OBJECTIVE.fullmatch(p.text[2:]) for p in dashed):
        others = [p for p in pieces if p.text != "s.t." and not is_objective(p.text)]
        if len(others) > 1 and {p.line for p in others} == {p.line for p in dashed}:
            raise dashed[0].error("the dashes that start the lines may be bullets or minus signs")
        return pieces
    result, seen, bulleted = [], set(), {piece.line for piece in dashed}
    for piece in pieces:
        if piece.line not in seen and piece.line in bulleted:
            piece = replace(piece, text=piece.text[1:].strip())
        elif piece.line not in seen and piece.line > dashed[0].line and piece.text != "s.t.":
            raise piece.error("other lines start with a bullet, so a dash is unclear; remove them")
        seen.add(piece.line)
        result.append(piece)
    return [piece for piece in result if piece.text]


def _is_unfinished(text: str) -> bool:
    return text.endswith(("+", "-", "*", "/", "(", "=", "<", ">"))


def _extended(statement: Statement, more: Statement) -> Statement:
    source = (
        statement.source if more.line == statement.line else f"{statement.source} {more.source}"
    )
    return replace(statement, text=f"{statement.text} {more.text}", source=source)


def _objective(pieces: list[Statement]) -> tuple[Statement, list[Statement]]:
    objective, k = pieces[0], 1
    marked = any(piece.text == "s.t." for piece in pieces)
    while k < len(pieces) and pieces[k].text != "s.t.":
        following, head = pieces[k], OBJECTIVE.fullmatch(objective.text)
        empty = head is not None and not re.sub(r"^\s*_(?:\{.*\}|\S*)", "", head["rest"]).strip()
        signed = following.text[0] in "+-" and not RELATION.search(following.text)
        if not (empty or signed or _is_unfinished(objective.text) or following.text[0] == "="):
            break
        if signed and not (marked or empty):
            raise following.error(
                "this may continue the objective or start a constraint; put `s.t.` before the "
                "constraints"
            )
        objective, k = _extended(objective, following), k + 1
    return objective, pieces[k:]


def _joined(pieces: list[Statement]) -> list[Statement]:
    statements: list[Statement] = []
    for piece in pieces:
        if connective := _CONNECTIVE.match(piece.text):
            piece = replace(piece, text=piece.text[connective.end() :])
        if piece.text == "s.t." and statements and not RELATION.search(statements[-1].text):
            raise statements[-1].error("this belongs to neither the objective nor a constraint")
        if piece.text in ("", "s.t."):
            continue
        if piece.text.lower() in ("end", "bounds", "general", "generals", "binaries"):
            raise piece.error("this is a heading of the LP format; for that, give --format lp")
        if is_objective(piece.text) and not _NAME_BEFORE.match(piece.text):
            raise piece.error("this is a second objective; keep one problem in a file")
        last = statements[-1].text if statements else "="
        if re.fullmatch(r"[0-9 ]+", piece.text) and not (statements and last[-1] == "="):
            raise piece.error(_SPLIT_FRACTION)
        waiting = not (RELATION.search(last) or _IN_WORDS.search(last)) and piece.text[0] in "+-<>="
        listing = re.fullmatch(rf"(?:{NAME}\s*,\s*)+", last) or last.endswith(":")
        if statements and (_is_unfinished(last) or waiting or listing):
            statements[-1] = _extended(statements[-1], piece)
        else:
            statements.append(piece)
    return statements


def _labelled(statements: list[Statement]) -> Iterator[Statement]:
    numbered = 0
    for statement in statements:
        text, label = statement.text, None
        if number := _NUMBER_BEFORE.match(text):
            numbered += 1
            if int(number[1] or number[2]) != numbered:
                raise statement.error(
                    f"`{number[0].strip()}` may be a label or a coefficient: labels must count "
                    "1, 2, 3, …, and a coefficient needs no brackets"
                )
            text = text[number.end() :]
        elif name := _NAME_BEFORE.match(text):
            if re.fullmatch("(?i)integers?|int|binary|free", name[1]):
                raise statement.error(f"write `x1, x2 {name[1].lower()}`, with the word last")
            text, label = text[name.end() :], name[1]
        after = _LABEL_AFTER.search(text)
        if after and _IN_WORDS.search(after[1]):
            text = f"{text[: after.start()]} {after[1]}"
        elif after:
            text = text[: after.start()]
            label = label or (None if after[1][0].isdigit() else f"({after[1]})")
        yield replace(statement, text=re.sub(r"\s*(?:,|(?<!\.)\.)$", "", text), label=label)
