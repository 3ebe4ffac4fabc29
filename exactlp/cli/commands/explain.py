"""`exactlp explain`: a worked solution."""

from __future__ import annotations

from typing import Any, get_args

import click

from certificates.errors import InputError, printable
from certificates.text import file_name

from ...display import count
from ...files import require_writable, write_file
from ...modeling.forms import SlackNames
from ...reading import read, showing
from ...saving import save
from ...teach import document
from ...teach.explaining import Solution, explain
from ...teach.narration import answer
from ...teach.pivoting import MAX_PIVOTS
from ...teach.rules import EnteringTie, LeavingTie, Rule
from ...teach.system import Order
from .. import options
from ..output import Exit, say, say_json, warn
from ._homework import choice, course_options, note, take_notation, terminal_width

_ENDINGS = {**document.ENDINGS, ".work": "work"}


@click.command("explain")
@options.model
@course_options
@click.option("--pivots", default="", metavar="LIST", help="Make these first: 'x1/x6 x3/x5'.")
@click.option("--basis", metavar="LIST", help="Start from this basis: 'x1 x4 x5'.")
@choice("--entering-tie", get_args(EnteringTie), "Who enters at a tie.")
@choice("--leaving-tie", get_args(LeavingTie), "Who wins a tie in the ratio test.")
@choice("--variable-order", get_args(Order), "Whose indices are lowest.")
@choice("--slacks", get_args(SlackNames), "Name slacks x4, x5, … or s1, s2, ….")
@click.option("--sensitivity", is_flag=True, help="Add shadow prices and ranges.")
@click.option(
    "--change",
    "changes",
    multiple=True,
    metavar="TEXT",
    help="Go on after a change: 'rhs r2 = 30', 'cost x1 = 5', 'entry r1 x3 = 2', "
    "'row x1 + x2 <= 10' or 'column y: cost = 5, r1 = 1'. May be repeated.",
)
@click.option("--max-pivots", type=click.IntRange(0), default=MAX_PIVOTS, show_default=True)
@click.option("-o", "--output", type=options.FILE, help="Write .txt, .md, .tex, .html or .work.")
@click.option("--to", type=click.Choice([*document.FORMATS, "work"]), help="The output's format.")
@options.certificate
@options.relax
@options.model_format
@options.as_json
def command(
    model: str,
    output: str | None,
    to: str | None,
    fragment: bool,
    certificate: str | None,
    model_format: str | None,
    as_json: bool,
    **how: Any,
) -> Exit:
    """Solve MODEL step by step, as a course would, and end with a proof.

    \b
    Example:
      exactlp explain examples/production.txt --layout dictionary -o solution.html
    """
    output = None if output == "-" else output
    for path in filter(None, (output, certificate)):
        require_writable(path, inputs=[model])
    to = to or (document.format_of(output, _ENDINGS) if output else "text")
    notation = take_notation(how)
    rule = Rule(
        how.pop("rule"), entering_tie=how.pop("entering_tie"), leaving_tie=how.pop("leaving_tie")
    )
    states_it = to != "work" and not as_json and output is None
    with showing(None if states_it else note):
        problem = read(model, format=model_format)
    try:
        solution = explain(problem, rule=rule, notation=notation, **how)
    except InputError as error:
        raise InputError(error.cause, file_name(model)) from None

    def rendered(width: int) -> str:
        if to == "work":
            return solution.work()
        return document.render(solution.document(), to, fragment=fragment, width=width)

    if output is not None:
        write_file(output, rendered(100), inputs=[model])
    if certificate is not None and solution.certificate is not None:
        save(solution.certificate, certificate, inputs=[model, *filter(None, [output])])
    elif certificate is not None:
        warn(f"nothing is proved, so {certificate} was not written")
    if as_json:
        say_json(_report(solution))
    elif output is None:
        say(rendered(terminal_width()).rstrip("\n"))
    else:
        made = count(len(solution.pivots), "pivot")
        say(document.plain(answer(solution.route)), f"wrote {printable(output)}: {made}")
    return Exit.LIMIT if solution.status == "limit" else Exit.PROVED


def _report(solution: Solution) -> dict[str, object]:
    def moves(pivots: Any) -> list[dict[str, str]]:
        return [{"entering": pivot.entering, "leaving": pivot.leaving} for pivot in pivots]

    report: dict[str, object] = {
        "status": solution.status,
        "pivots": len(solution.pivots),
        "cycled": solution.status == "cycled",
        "moves": moves(solution.pivots),
        "cycle": moves(solution.cycle),
        "basis": solution.tableau.basis,
    }
    for key in ("objective", "primal", "dual", "farkas", "ray", "relaxed"):
        if hasattr(solution.certificate, key):
            report[key] = getattr(solution.certificate, key)
    if solution.with_sensitivity and solution.status == "optimal":
        report["rhs_ranges"] = solution.sensitivity.rhs_ranges
        report["cost_ranges"] = solution.sensitivity.cost_ranges
    if solution.changes:
        report["changes"] = [
            _report(Solution(c.route, solution.notation)) for c in solution.changes
        ]
    return report
