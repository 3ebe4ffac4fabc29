"""`exactlp network`, and the output files that it shares with `decompose` and `cutting-stock`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from certificates.claims import Certificate
from certificates.errors import InputError
from certificates.problem import Problem
from certificates.text import ending, file_name

from ...files import require_writable, write_file
from ...limits import Limit
from ...network import Dimacs, TreePivot, max_flow, min_cost_flow, read_dimacs, shortest_paths
from ...network.summary import Outcome, describe, report
from ...results import Stopped
from ...saving import save
from .. import options
from ..output import Exit, say, say_json, warn
from ..progress import interruption, progress

if TYPE_CHECKING:
    from ...teach.document import Document, Drawing

_Command = TypeVar("_Command", bound=Callable[..., object])

write_model = click.option(
    "--write-model",
    type=options.FILE,
    metavar="FILE",
    help="Write the model that the certificate is for: .lp, .mps or .json.",
)
picture = click.option("--picture", type=options.FILE, metavar="FILE", help="Draw it, as .svg.")


def output_options(command: _Command) -> _Command:
    """The time limit, the worked solution, and how much to print."""
    for option in (
        options.as_json,
        click.option("--all", "show_all", is_flag=True, help="Cut no list short."),
        options.time_limit,
        click.option(
            "-o",
            "--output",
            type=options.FILE,
            metavar="FILE",
            help="Write the worked solution: .txt, .md, .tex or .html.",
        ),
        click.option("--explain", is_flag=True, help="Print the worked solution."),
        options.certificate,
    ):
        command = option(command)
    return command


class Outputs:
    """What a command was asked to write. Bad names are refused before any work is done."""

    def __init__(
        self,
        inputs: Iterable[str],
        *,
        as_json: bool,
        explain: bool,
        **files: str | None,
    ) -> None:
        if explain and as_json:
            raise click.UsageError("--explain and --json exclude each other; use -o with --json")
        self._inputs, self._explain, self._as_json = list(inputs), explain, as_json
        self.files = {kind: path for kind, path in files.items() if path is not None}
        if "-" in self.files.values():
            raise click.UsageError("name a file to write; - stands for standard input only")
        if len(set(map(os.path.realpath, self.files.values()))) < len(self.files):
            raise click.UsageError("two outputs have the same name")
        for kind, path in self.files.items():
            require_writable(path, inputs=self._inputs)
            if kind == "write_model" and ending(path) not in ("lp", "mps", "json"):
                raise InputError("its ending picks the format: use .lp, .mps or .json", path)
            if kind == "picture" and ending(path) != "svg":
                raise InputError("a picture is written as SVG: end its name in .svg", path)
            if kind == "output":
                from ...teach.document import format_of

                format_of(path)

    @property
    def worked(self) -> bool:
        """Whether a worked solution is wanted."""
        return self._explain or "output" in self.files

    def proofs(self, problem: Problem, **certificates: Certificate | None) -> None:
        """Write the model, and each certificate to the file of the option with its name."""
        if path := self.files.get("write_model"):
            from ...modeling.writers import write

            write(problem, path)
        for kind, certificate in certificates.items():
            if (path := self.files.get(kind)) and certificate is None:
                warn(f"nothing is proved, so {path} was not written")
            elif path and certificate is not None:
                save(certificate, path, inputs=self._inputs)

    def draw(self, drawing: Callable[[], Drawing], title: str) -> None:
        """Write the picture, if one is wanted."""
        if path := self.files.get("picture"):
            from ...teach.document import to_svg

            write_file(path, to_svg(drawing(), title=title) + "\n", inputs=self._inputs)

    def finish(
        self,
        document: Document | None,
        lines: Callable[[], list[str]],
        facts: Callable[[], dict[str, object]],
    ) -> None:
        """Write or print the worked solution, and print the answer."""
        if document is not None:
            from ...teach import document as documents

            if path := self.files.get("output"):
                documents.save(document, path, inputs=self._inputs)
            if self._explain:
                say(documents.render(document).rstrip("\n"))
                return
        elif self.worked:
            warn("there is no worked solution to show for this outcome")
        if self._as_json:
            say_json(facts())
        else:
            say(*lines())


@click.command("network")
@click.argument("file", type=options.FILE)
@click.option("--source", type=int, metavar="NODE", help="Where the flow or the paths start.")
@click.option("--target", "--sink", type=int, metavar="NODE", help="Where they end.")
@write_model
@output_options
def command(
    file: str,
    source: int | None,
    target: int | None,
    time_limit: float | None,
    show_all: bool,
    **wanted: Any,
) -> Exit:
    """Solve the network in a DIMACS FILE (.min, .max, .sp or .asn), and check the proof.

    Shortest paths start at node 1, unless the file or --source names another.

    \b
    Example:
      exactlp network examples/depots.min --write-model flow.lp --certificate proof.json
      exactlp check flow.lp proof.json
    """
    outputs, clock = Outputs([file], **wanted), Limit(time_limit)
    dimacs = read_dimacs(file)
    source = dimacs.source if source is None else source
    target = dimacs.sink if target is None else target
    pivots: list[TreePivot] = []
    document = None
    try:
        if outputs.worked:
            from ...network.worked import require_small, worked_solution

            require_small(dimacs.network)
        with interruption() as stop, progress(lambda: "solving"):
            listener = pivots.append if outputs.worked else None
            result = _solve(
                dimacs, source, target, time_limit=clock.remaining, stop=stop, on_pivot=listener
            )
        if outputs.worked and not isinstance(result, Stopped):
            document = worked_solution(result, pivots)
    except InputError as error:
        raise InputError(error.cause, file_name(file)) from None
    outputs.proofs(result.problem, certificate=result.certificate)
    outputs.finish(
        document,
        lambda: describe(result, target=target, most=None if show_all else 20),
        lambda: report(result, target=target),
    )
    return Exit.LIMIT if isinstance(result, Stopped) else Exit.PROVED


def _solve(dimacs: Dimacs, source: int | None, target: int | None, **how: Any) -> Outcome:
    if dimacs.kind == "sp":
        return shortest_paths(dimacs.network, 1 if source is None else source, target, **how)
    if dimacs.kind == "max":
        if source is None or target is None:
            raise InputError("name both ends: 'n NODE s' and 'n NODE t', or --source and --sink")
        return max_flow(dimacs.network, source, target, **how)
    if source is not None or target is not None:
        raise InputError("--source and --target are for maximum flows and shortest paths")
    return min_cost_flow(dimacs.network, **how)
