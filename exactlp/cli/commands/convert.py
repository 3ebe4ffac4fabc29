"""`exactlp convert`: the same model in another format."""

from __future__ import annotations

import click

from certificates.errors import printable

from ...display import count
from ...files import require_writable
from ...modeling import writers
from ...reading import read
from .. import options
from ..output import Exit, say, say_json


@click.command("convert")
@options.model
@click.argument("out", type=options.FILE)
@options.model_format
@click.option(
    "--to",
    type=click.Choice(writers.FORMATS, case_sensitive=False),
    help="The format of OUT. By default, its ending decides.",
)
@click.option("--rename", is_flag=True, help="Replace names that do not suit the format of OUT.")
@options.as_json
def command(
    model: str, out: str, model_format: str | None, to: str | None, rename: bool, as_json: bool
) -> Exit:
    """Write a model as MPS, LP or JSON, with every number exact.

    What the format cannot hold is refused; JSON holds everything. OUT may end in .gz, .bz2 or .xz,
    or be - for standard output.

    \b
    Example:
      exactlp convert model.mps model.lp
    """
    if out == "-" and as_json:
        raise click.UsageError("--json and the model cannot both go to standard output")
    if out != "-":
        require_writable(out, inputs=[model])
    to = to or writers.format_for(out)
    problem = read(model, format=model_format)
    if out == "-":
        say(writers.dumps(problem, to, rename=rename).removesuffix("\n"))
        return Exit.PROVED
    writers.write(problem, out, format=to, rename=rename)
    sizes = {"row": len(problem.rows), "column": len(problem.columns), "nonzero": problem.nonzeros}
    if as_json:
        say_json({"file": out, "format": to} | {f"{noun}s": n for noun, n in sizes.items()})
    else:
        say(f"wrote {printable(out)}: " + ", ".join(count(n, noun) for noun, n in sizes.items()))
    return Exit.PROVED
