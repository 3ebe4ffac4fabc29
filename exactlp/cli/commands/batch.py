"""`exactlp batch`."""

from __future__ import annotations

from typing import Any

import click

from ...batch import batch
from ...batch.results import Record, Summary, is_open
from ...core.plural import count
from ...formats.reading import Reading
from .. import options
from ..output import Exit, note, say_json, show
from ..progress import interruption, progress
from . import _campaigns


@click.command("batch")
@click.argument("models", nargs=-1, type=click.Path(exists=True, allow_dash=True, readable=False))
@click.option(
    "--list", "lists", type=options.FILE, multiple=True, metavar="FILE", help="A list of models."
)
@options.reading
@click.option(
    "-o", "--out", metavar="FILE", help="Append the results to this file, and resume from it."
)
@click.option("--certificates", metavar="DIR", help="Write the certificates to this folder.")
@click.option(
    "--answers", metavar="ENDING", help="Judge the answer beside each model that ends like this."
)
@click.option("--solver", metavar="S", help="Judge what this solver answers, as certify does.")
@click.option("--tolerance", default="1e-6", show_default=True, metavar="T", help="For judging.")
@options.up_to_tolerance
@options.gap
@options.relax
@click.option("--strict", is_flag=True, help="Find strictly complementary pairs.")
@click.option("--pure", is_flag=True, help="Use no floating point at all.")
@_campaigns.time_limit(help="For each model.")
@click.option("--memory-limit", type=_campaigns.POSITIVE, metavar="MIB", help="For each model.")
@click.option("--retry", is_flag=True, help="Do again what ended at a limit or with an error.")
@click.option("--timings", is_flag=True, help="Add the seconds to each line.")
@options.jobs
@options.scheduler
@options.as_json
def command(models: tuple[str, ...], reading: Reading, as_json: bool, **given: Any) -> Exit:
    """Solve or certify many MODELS: folders, files, or lists of files.

    Each gets one line of JSON as it is done. Run the same command again to resume.

    \b
    Example:
      exactlp batch models/ --out results.jsonl --jobs 4 --time-limit 60
      exactlp batch models/ --solver highs --out verdicts.jsonl --scheduler tcp://head:8786
    """
    if not (models or given["lists"]):
        raise click.UsageError("give a folder of models, some models, or a list of them")
    given["out"] = None if given["out"] == "-" else given["out"]
    streaming, done = given["out"] is None and not as_json, 0

    def on_result(record: Record) -> None:
        nonlocal done
        done += 1
        if streaming:
            say_json(record)

    with interruption() as stop, progress(lambda: f"{count(done, 'model')} done"):
        summary = batch(models, **reading, stop=stop, on_result=on_result, **given)
    if streaming:
        note(str(summary))
    else:
        show(summary, as_json=as_json)
    return _gravest(summary)


def _gravest(summary: Summary) -> Exit:
    results = summary.results
    if any(record.get("internal") for record in results):
        return Exit.OUR_FAULT
    if "refuted" in summary.tally("verdict"):
        return Exit.REFUTED
    if "error" in summary.tally("status"):
        return Exit.BAD_INPUT
    return Exit.LIMIT if summary.stopped or any(map(is_open, results)) else Exit.PROVED
