"""Collect the models of a batch from folders, paths and list files."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from certificates.errors import InputError
from certificates.readers import format_of_name
from certificates.text import Path, ending, file_name, iter_lines, read_text

from ..formats.folders import models_in
from ..formats.lines import Lines, numbered
from ..formats.tables import DECORATION, cell_at, cells_of, delimiter_of
from .journal import key_of

MAX_LINES = 1_000_000
MAX_LINE_LENGTH = 10_000

_SAMPLE_LINES = 20
_LIST_ENDINGS = ("list", "lst", "csv", "tsv")
_TITLES = (("model", "models", "file", "files", "path", "name"), ("answer", "answers", "solution"))


class Entry(NamedTuple):
    """A model's file, and that of the answer to judge, if there is one."""

    model: str
    answer: str | None = None

    @property
    def key(self) -> tuple[str, ...]:
        """The key of its result in the journal."""
        return key_of(self.model, self.answer)

    @property
    def files(self) -> list[str]:
        """Its one or two paths."""
        return [path for path in self if path is not None]


def collect(
    paths: Iterable[Path],
    lists: Iterable[Path] = (),
    *,
    answers: str | None = None,
    skip: Path | None = None,
) -> list[Entry]:
    """Each entry once, in the order given. `answers` is the ending of the answer beside a model."""
    if answers and answers[0].isalnum():
        answers = f".{answers}"
    entries: list[Entry] = []
    for path in [os.fspath(path) for path in paths]:
        if os.path.isdir(path):
            entries += map(Entry, _walk(path, answers, skip))
        elif path == "-" or _is_list(path):
            entries += _listed(path)
        else:
            entries.append(Entry(path))
    for list_file in lists:
        entries += _listed(os.fspath(list_file))
    if answers is not None:
        entries = [Entry(model, answer or stem(model) + answers) for model, answer in entries]
    unique: dict[tuple[str, ...], Entry] = {}
    for entry in entries:
        unique.setdefault(entry.key, entry)
    if not unique:
        raise InputError(
            "there is no model: a folder is searched for .mps, .lp and .json files, "
            "and a list names one in each line"
        )
    return list(unique.values())


def stem(path: str) -> str:
    """`a/afiro` for `a/afiro.mps.gz`."""
    end = ending(path)
    return path[: path.lower().rindex(f".{end}")] if end else path


def _walk(folder: str, answers: str | None, skip: Path | None) -> Iterator[str]:
    for path in models_in(folder, [answers] if answers else []):
        if skip is None or os.path.abspath(path) != os.path.abspath(skip):
            yield path


def _is_list(path: str) -> bool:
    """Unless its ending tells, a file is a list if one of its first lines names a file."""
    if format_of_name(path) or not os.path.isfile(path):
        return False
    if ending(path) in _LIST_ENDINGS:
        return True
    try:
        lines = list(islice(numbered(iter_lines(path), path, MAX_LINE_LENGTH), _SAMPLE_LINES))
    except InputError:
        return False
    return any(_names_a_file(_cells(line.text, path), path) for line in lines)


def _listed(path: str) -> Iterator[Entry]:
    """A line holds a model, and perhaps an answer after a tab, a comma or a semicolon.

    A header may say which cells those are. Whatever stands above it is a title.
    """
    lines = [
        line
        for line in Lines(read_text(path), file_name(path), MAX_LINES, MAX_LINE_LENGTH)
        if not (line.text.lstrip().startswith("#") or DECORATION.fullmatch(line.text))
    ]
    places: Sequence[int | None] | None = None
    header = ""
    for k, line in enumerate(lines[:_SAMPLE_LINES]):
        if _names_a_file(cells := _cells(line.text, path), path):
            break
        titles = [cell.lower() for cell in cells]
        found = [next((titles.index(t) for t in part if t in titles), None) for part in _TITLES]
        if found[0] is not None:
            places, header, lines = found, line.text, lines[k + 1 :]
            break
    for line in lines:
        cells = _cells(line.text, path, header)
        if places is not None:
            cells = [cell_at(cells, k) for k in places]
        names = [cell for cell in cells if cell]
        if len(names) > 2 or (places is not None and not cells[0]):
            cause = "expected a model, and at most an answer; a header may name their columns"
            raise line.error(cause)
        yield Entry(*(_found(name, path) for name in names))


def _cells(text: str, list_file: str, header: str = "") -> list[str]:
    """A path may hold any delimiter, so the header's comes first. A space is never one."""
    if _names_a_file([text.strip()], list_file):
        return [text.strip()]
    delimiter = delimiter_of(header if header and delimiter_of(header) in text else text)
    return cells_of(text, delimiter.replace(" ", ","))


def _names_a_file(cells: Iterable[str], list_file: str) -> bool:
    return any(os.path.isfile(_found(cell, list_file)) for cell in cells)


def _found(name: str, list_file: str) -> str:
    """A path is relative to the list's folder, or failing that to the current one."""
    folder = os.path.dirname(list_file)
    spellings = [name, name.replace("\\", "/")]
    places = [os.path.join(base, spelling) for base in (folder, "") for spelling in spellings]
    return os.path.normpath(next(filter(os.path.isfile, places), places[0]))
