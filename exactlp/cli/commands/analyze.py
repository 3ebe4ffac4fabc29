"""`exactlp analyze`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count
from types import SimpleNamespace
from typing import Any

import click

from ... import analysis
from ...analysis.answers import Certified
from ...analysis.context import Study
from ...analysis.overview import Infeasibility, closing, gather, section, usual_answers
from ...analysis.value_function import PLOT_ENDINGS
from ...core.files import about_file
from ...core.limits import Limit
from ...core.reporting import MOST_LINES
from ...formats import writers
from ...formats.reading import Reading, read
from ...report.document import Presentation, format_of
from .. import options
from ..output import Exit, say, say_json, warn
from ..progress import interruption, progress
from ..requests import Outputs, require_format_for_findings

_Command = Callable[..., Exit]
_SELECTION, _USUAL = ("row", "column"), ("entry", "no_ranges", "move_bounds")
#: The other questions whose answers are multipliers that --short can shorten.
_SHORTENED = ("implies", "redundant", "strict_row", "strict_column")


def _require_coherent(given: list[str], short: bool) -> None:
    """Refuse an option that would be passed over, or would seem to apply and not do so."""
    changes = [name for name in given if name.startswith(("set_", "add_"))]
    selection, usual = ([name for name in given if name in s] for s in (_SELECTION, _USUAL))
    others = [name for name in given if name not in (*changes, *selection, *usual)]
    if changes and others:
        why = "which would be answered for the model without the changes"
        raise click.UsageError(f"{_flag(changes[0])} excludes {_flag(others[0])}, {why}")
    unused = usual if "redundant" in given else selection + usual
    if (instead := changes + others) and unused:
        raise click.UsageError(f"{_flag(unused[0])} has no effect with {_flag(instead[0])}")
    if short and (lacking := [name for name in instead if name not in _SHORTENED]):
        raise click.UsageError(f"--short has no effect with {_flag(lacking[0])}")
    if "no_ranges" in given and (selection or "entry" in given):
        raise click.UsageError("--no-ranges excludes --row, --column and --entry")


def _answers(
    study: Study, asked: SimpleNamespace, given: list[str], short: bool
) -> Iterator[Certified]:
    """Answer the usual questions for the status, or those that take their place."""
    selection = asked.row or None, asked.column or None, asked.entry
    usual = usual_answers(
        study, *selection, ranges=not asked.no_ranges, bounds=asked.move_bounds, short=short
    )
    if all(name in _SELECTION + _USUAL for name in given):
        yield from usual
    changes: dict[str, Any] = {
        "costs": dict(asked.set_cost),
        "sides": dict(asked.set_side) | {name: ends for name, *ends in asked.set_sides},
        "bounds": {name: ends for name, *ends in asked.set_bounds},
        "entries": {(row, column): value for row, column, value in asked.set_entry},
        "new_rows": asked.add_row,
        "new_columns": asked.add_column,
    }
    if any(changes.values()):
        yield (status := next(usual))
        if isinstance(status, Infeasibility):
            yield next(usual)
        yield analysis.what_if(study, **changes)
    if asked.implies is not None:
        yield analysis.implies(study, asked.implies, short=short)
    if asked.strict_row or asked.strict_column:
        yield analysis.solve_strict(
            study, rows=asked.strict_row, columns=asked.strict_column, short=short
        )
    if asked.equalities:
        yield analysis.implicit_equalities(study)
    if asked.then:
        yield analysis.prioritize(study, asked.then)
    if asked.along_sides is not None or asked.along_costs is not None:
        yield analysis.parametric(study, sides=asked.along_sides, costs=asked.along_costs)
    if asked.redundant:
        rows = asked.row if asked.row or asked.column else None
        yield analysis.redundancy(study, rows=rows, columns=asked.column, short=short)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _many(name: str, metavar: str, help: str) -> Callable[[_Command], _Command]:
    return click.option(name, multiple=True, nargs=len(metavar.split()), metavar=metavar, help=help)


@click.command("analyze")
@options.model
@options.certificate
@options.typeset_report
@options.fragment
@_many("--row", "NAME", "Range this row, or those that match a pattern such as 'cap*'.")
@_many("--column", "NAME", "Range this column, or those that match a pattern.")
@_many("--entry", "ROW COLUMN", "Range this entry of a nonbasic column.")
@click.option("--no-ranges", is_flag=True, help="Stop before the ranges.")
@click.option("--move-bounds", is_flag=True, help="Let the least relaxation move bounds too.")
@click.option(
    "--write-conflict", type=options.FILE, metavar="FILE", help="Write the IIS as a model."
)
@click.option("--along-sides", metavar="SUM", help="Trace the optimum along, say, 'r1 - 2 r2'.")
@click.option("--along-costs", metavar="SUM", help="Trace the optimum along, say, 'x1 + x2'.")
@click.option(
    "--picture", "--plot", type=options.FILE, metavar="FILE", help="Draw that: .svg, .html or .tex."
)
@_many("--set-cost", "COLUMN VALUE", "What if this cost changes?")
@_many("--set-side", "ROW VALUE", "What if this row's side changes?")
@_many("--set-sides", "ROW LOWER UPPER", "What if both its sides change? -inf and inf are none.")
@_many("--set-bounds", "COLUMN LOWER UPPER", "What if these bounds change?")
@_many("--set-entry", "ROW COLUMN VALUE", "What if this coefficient changes?")
@_many("--add-row", "CONSTRAINT", "What if there is one more row, such as 'x1 + x2 <= 4'?")
@_many("--add-column", "NAME", "What if there is one more column? Fill it with the options above.")
@_many("--then", "GOAL", "Among the optima, pursue a goal such as 'max x2'.")
@click.option("--implies", metavar="CONSTRAINT", help="Do the constraints imply this one?")
@click.option("--redundant", is_flag=True, help="Find redundant rows, or try the selected ones.")
@click.option("--equalities", is_flag=True, help="Find the implicit equalities.")
@_many("--strict-row", "NAME", "Is there a solution with this row strict?")
@_many("--strict-column", "NAME", "Is there a solution with this column's bounds strict?")
@options.short
@options.relax
@options.time_limit
@click.option("--all", "show_all", is_flag=True, help="Print every line of every table.")
@options.reading
@options.as_json
def command(
    model: str,
    certificate: str | None,
    output: str | None,
    presentation: Presentation,
    fragment: bool,
    write_conflict: str | None,
    picture: str | None,
    short: bool,
    relax: bool,
    time_limit: float | None,
    show_all: bool,
    reading: Reading,
    as_json: bool,
    **asked: Any,
) -> Exit:
    """Answer the next question about MODEL, with proof.

    By default: why it is infeasible (an IIS) or unbounded, or else whether its optimum is unique
    and how far its data can move (sensitivity ranging). The options from --along-sides to
    --strict-column ask other questions. An option that takes names may be repeated. With integer
    columns, all but the IIS need --relax.

    \b
    Example:
      exactlp analyze examples/production.lp --certificate proof.json -o report.html
      exactlp analyze examples/production.lp --along-sides r2 --picture value.svg
    """
    given = [name for name, value in asked.items() if value not in (None, False, ())]
    _require_coherent(given, short)
    files = {"certificate": certificate, "conflict": write_conflict, "plot": picture}
    outputs = Outputs(
        [model],
        as_json=as_json,
        explain=False,
        show_all=show_all,
        presentation=presentation,
        fragment=fragment,
        output=output,
        **files,
    )
    require_format_for_findings(certificate, only_implies=given == ["implies"])
    if write_conflict is not None:
        writers.format_for(write_conflict)
    if picture is not None:
        if "along_sides" not in given and "along_costs" not in given:
            raise click.UsageError("--picture needs --along-sides or --along-costs")
        format_of(picture, PLOT_ENDINGS)
    clock, problem = Limit(time_limit), read(model, **reading)
    most = None if show_all else MOST_LINES

    def printed(answers: Iterator[Certified]) -> Iterator[Certified]:
        """Print each answer as it comes, between lines of progress."""
        for place in count():
            with progress(lambda: study.doing):
                if (answer := next(answers, None)) is None:
                    return
            if not as_json:
                say(*section(answer, most, first=place == 0))
            yield answer

    with interruption() as stop, about_file(model):
        limit = Limit(clock.remaining, stop)
        study = Study(problem, relax, limit, integers=set(given) <= {"no_ranges"})
        found = gather(study, printed(_answers(study, SimpleNamespace(**asked), given, short)))

    outputs.proofs(problem, certificate=found.certificate)
    for answer in found.answers:
        if write_conflict is not None and isinstance(answer, analysis.Conflict):
            writers.write(answer.to_problem(), write_conflict)
            write_conflict = None
        if picture is not None and isinstance(answer, analysis.ValueFunction):
            answer.plot(picture)
            picture = None
    for path in filter(None, (write_conflict, picture)):
        warn(f"nothing was found for {path}, so it was not written")
    if as_json:
        say_json(found.report())
    else:
        say(*closing(found))
    outputs.typeset(lambda: found.document(most=most))
    return Exit.LIMIT if found.stopped else Exit.PROVED
