"""The output files that a command can be asked for: their checks and their writing."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NoReturn

import click

from certificates.claims import Certificate
from certificates.errors import InputError
from certificates.problem import Problem
from certificates.text import ending

from ..core.files import require_writable, write_file
from ..core.reporting import Report
from .output import say, show, warn

if TYPE_CHECKING:
    from ..report.document import Document, Drawing, Presentation


class Outputs:
    """What a command was asked to write. Bad names are refused before any work is done."""

    def __init__(
        self,
        inputs: Iterable[str],
        *,
        as_json: bool,
        explain: bool = False,
        show_all: bool = False,
        presentation: Presentation | None = None,
        fragment: bool = False,
        **files: str | None,
    ) -> None:
        if explain and as_json:
            raise click.UsageError("--explain and --json exclude each other; use -o with --json")
        self._inputs, self._explain = list(inputs), explain
        self._as_json, self._show_all = as_json, show_all
        self.files = {kind: path for kind, path in files.items() if path is not None}
        if any(path == "-" for kind, path in self.files.items() if kind != "certificate"):
            raise click.UsageError("name a file to write; only --certificate takes -")
        if len(set(map(os.path.realpath, self.files.values()))) < len(self.files):
            raise click.UsageError("two outputs have the same name")
        for kind, path in self.files.items():
            require_writable(path, inputs=self._inputs)
            if kind == "write_model" and ending(path) not in ("lp", "mps", "json"):
                raise InputError("its ending picks the format: use .lp, .mps or .json", path)
            if kind == "picture" and ending(path) != "svg":
                raise InputError("a picture is written as SVG: end its name in .svg", path)
            if kind == "output":
                from ..report.document import format_of

                format_of(path)
        #: Whether a worked solution is wanted, and whether that or a picture is.
        self.worked = explain or "output" in self.files
        self.drawn = self.worked or "picture" in self.files
        self._presentation, self._fragment = presentation or {}, fragment
        if fragment and ending(self.files.get("output", "")) not in ("tex", "html", "htm"):
            raise click.UsageError("--fragment is for a .tex or an .html file; name it with -o")
        if self._presentation and not self.worked:
            option = next(iter(self._presentation))
            raise click.UsageError(f"--{option} is for a document; name its file with -o")
        if self._presentation:
            from ..report.document import Document, present

            present(Document("", []), **self._presentation)  # It refuses what is past its limits.

    def proofs(self, problem: Problem, **certificates: Certificate | None) -> None:
        """Write the model, and each certificate to the file of the option with its name."""
        if path := self.files.get("write_model"):
            from ..formats.writers import write

            write(problem, path)
        for kind, certificate in certificates.items():
            store(certificate, self.files.get(kind), problem=problem, inputs=self._inputs)

    def draw(self, drawing: Callable[[], Drawing], title: str) -> None:
        """Write the picture, if one is wanted."""
        if path := self.files.get("picture"):
            from ..report.document import to_svg

            write_file(path, to_svg(drawing(), title=title) + "\n", inputs=self._inputs)

    def typeset(self, document: Callable[[], Document]) -> None:
        """Write the typeset report, if one is wanted."""
        if path := self.files.get("output"):
            from ..report.document import present, save

            written = present(document(), **self._presentation)
            save(written, path, fragment=self._fragment, inputs=self._inputs)

    def show(self, result: Report, document: Document | None = None) -> None:
        """Write or print the worked solution, if there is one, and print the result."""
        if document is not None:
            from ..report import document as documents

            if "brief" in self._presentation and not documents.has_brief_form(document):
                warn("this worked solution has no briefer form")
            document = documents.present(document, **self._presentation)
            if path := self.files.get("output"):
                documents.save(document, path, inputs=self._inputs)
            if self._explain:
                say(documents.render(document).rstrip("\n"))
                return
        elif self.worked:
            warn("there is no worked solution to show for this outcome")
        show(result, as_json=self._as_json, show_all=self._show_all)


def require_format_for_findings(certificate: str | None, *, only_implies: bool = False) -> None:
    """Refuse, before the work starts, a name that asks for a format which cannot hold findings."""
    if certificate is not None and ending(certificate) == "vipr":
        raise InputError("VIPR cannot state an analysis; use a .json name", certificate)
    if certificate is not None and ending(certificate) == "lean" and not only_implies:
        cause = "of all analyses, Lean can state only `analyze --implies`, asked alone"
        raise InputError(f"{cause}; use a .json name", certificate)


def store(
    certificate: Certificate | None, path: str | None, *, problem: Problem, inputs: Iterable[str]
) -> bool:
    """Write a certificate if a file was named for it, and say whether it is there.

    An answer may have taken hours. So a failure to write is raised only when the command ends,
    after it has printed that answer.
    """
    if path is None:
        return False
    if certificate is None:
        warn(f"nothing is proved, so {path} was not written")
        return False
    from ..formats.saving import save

    try:
        save(certificate, path, problem=problem, inputs=inputs)
    except InputError as error:
        raise_at_the_end(error)
        return False
    return True


def raise_at_the_end(error: InputError) -> None:
    """Fail once the command has printed the answer that it does have."""

    def fail() -> NoReturn:
        raise error

    click.get_current_context().call_on_close(fail)
