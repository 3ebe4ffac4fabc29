"""`exactlp check`: is this certificate valid for this model?"""

from __future__ import annotations

from functools import partial

import click

from certificates.errors import InputError
from certificates.file_checks import check_files
from certificates.text import ending

from ...core.files import STANDARD_OUTPUT, about_file, require_writable
from ...formats.checking import certificate_of
from ...formats.reading import Reading, read
from .. import options
from ..output import Exit, note, say, say_json
from ..requests import raise_at_the_end, store


@click.command("check")
@options.model
@click.argument("certificate", type=options.FILE, required=False)
@click.option("--show", is_flag=True, help="Print the problem as it was read.")
@click.option("--lean", is_flag=True, help="Have the checker that is verified in Lean confirm it.")
@click.option(
    "--export",
    type=click.Path(readable=False),
    metavar="FILE",
    help="Write a valid proof as .lean, .vipr or .json.",
)
@options.reading
@options.as_json
def command(
    model: str,
    certificate: str | None,
    show: bool,
    lean: bool,
    export: str | None,
    reading: Reading,
    as_json: bool,
) -> Exit:
    """Check a certificate against a model, in exact arithmetic.

    The certificate is JSON or VIPR. A VIPR file states its problem, which must be MODEL; given
    alone, it is checked as a proof about that problem of its own.

    The exit status is 0 if it is valid, 1 if it is not, and 2 if a file cannot be read.

    \b
    Example:
      exactlp check model.mps proof.json
      exactlp check proof.vipr --show
      exactlp check model.mps proof.json --lean --export theorem.lean
    """
    inputs = list(filter(None, [model, certificate]))
    if export is not None:
        if export in STANDARD_OUTPUT:
            raise click.UsageError("name a file for --export; its ending picks the format")
        if certificate is None and ending(export) not in ("lean", "vipr"):
            raise click.UsageError("a JSON certificate does not state its problem; give the MODEL")
        require_writable(export, inputs=inputs)
    if lean:
        from ...lean import checker

        checker.program(on_build=lambda doing: note(f"note: {doing}"))
    keep = lean or export is not None
    report = check_files(model, certificate, read=partial(read, **reading), keep=keep)
    proof, confirmed = certificate_of(report) if keep and report.verdict else None, False
    if lean and proof is not None:
        try:
            with about_file(inputs[-1]):
                checker.confirm(report.problem, proof)
            confirmed = True
        except InputError as error:
            raise_at_the_end(error)
    store(proof, export, problem=report.problem, inputs=inputs)
    if as_json:
        say_json(report.to_json(show=show) | ({"lean": confirmed} if lean else {}))
    else:
        say(report.to_text(show=show), *["confirmed by the verified checker"] * confirmed)
    return Exit.PROVED if report.verdict else Exit.REFUTED
