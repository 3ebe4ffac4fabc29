"""`exactlp explain`: a worked solution."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, get_args

import click
from click.core import ParameterSource

from certificates.errors import InputError, printable
from certificates.problem import Problem

from ...core.files import about_file, require_writable, write_file
from ...core.plural import count
from ...formats.reading import Reading, read, showing
from ...formats.textbook import Parametric
from ...modeling.forms import SlackNames
from ...report import document
from ...teach.duality.answers import QUESTIONS, Answer
from ...teach.duality.parametric import ParametricAnswer
from ...teach.duality.questions import OPTIONS, explain_duality, read_parametric
from ...teach.explaining import Solution, explain
from ...teach.graphical.solution import GraphicalSolution, graphical_method
from ...teach.integer.branching import BRANCHINGS
from ...teach.integer.cuts import CUT_ROWS, MAX_CUTS
from ...teach.integer.solutions import (
    INTEGER_METHODS,
    Detail,
    IntegerSolution,
    Start,
    branch_and_bound,
    gomory,
)
from ...teach.integer.tree import MAX_NODES, NODE_RULES, Child
from ...teach.methods import METHODS
from ...teach.pivoting import MAX_PIVOTS
from ...teach.rules import EnteringTie, LeavingTie, Rule
from ...teach.system import Order
from .. import options
from ..output import Exit, note, say, show
from ..requests import store
from ._homework import choice, course_options, say_document, take_notation
from ._questions import heeded_by, refuse_ignored

_ENDINGS = {**document.ENDINGS, ".work": "work"}
_PIVOTING = (
    "rule", "layout", "objective_row", "signs", "pivots", "basis", "entering_tie", "leaving_tie",
    "variable_order", "slacks", "max_pivots",
)  # fmt: skip
_LINEAR = (*_PIVOTING, "sensitivity", "changes", "relax")
_INTEGER = (*_PIVOTING, "choose", "start_method", "detail")
_TREE = (*_INTEGER, "node_rule", "branching", "first_child", "round_bounds", "max_nodes")
_CUTS = (*_INTEGER, "cut_row", "max_cuts")
_OWN_OPTIONS = {
    "branch-and-bound": _TREE,
    "gomory": _CUTS,
    "gomory-mixed": _CUTS,
    "graphical": ("relax",),
}


@click.command("explain")
@options.model
@click.option(
    "--method",
    type=click.Choice([*METHODS, "graphical", *INTEGER_METHODS], case_sensitive=False),
    help="By default primal, and for integer variables branch-and-bound.",
)
@click.option(
    "--question",
    type=click.Choice(QUESTIONS, case_sensitive=False),
    help="Answer this duality question, in place of a method.",
)
@click.option("--point", metavar="TEXT", help="Slackness: the point to test, as 'x1=8, x2=4'.")
@click.option("--parameter", metavar="NAME", help="The parameter in the costs or sides.")
@course_options
@click.option("--pivots", default="", metavar="LIST", help="Make these first: 'x1/x6 x3/x5'.")
@click.option("--basis", metavar="LIST", help="Start from, or ask about, a basis: 'x1 x4 x5'.")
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
@choice("--node-rule", NODE_RULES, "Branch and bound: which open node comes next.")
@choice("--branching", BRANCHINGS, "Branch and bound: which variable to branch on.")
@choice("--first-child", get_args(Child), "Branch and bound: which child comes first.")
@click.option("--round-bounds", is_flag=True, help="Branch and bound: round a whole objective.")
@choice("--cut-row", CUT_ROWS, "Gomory: which row gives the cut.")
@click.option("--choose", default="", metavar="LIST", help="Branch or cut on these first: 'x2 x1'.")
@choice("--start-method", get_args(Start), "How an integer model's first relaxation is solved.")
@click.option(
    "--detail",
    type=click.Choice(get_args(Detail)),
    help="Whether relaxations show their pivots. By default, only with Gomory's cuts.",
)
@click.option("--max-nodes", type=click.IntRange(1), default=MAX_NODES, show_default=True)
@click.option("--max-cuts", type=click.IntRange(0), default=MAX_CUTS, show_default=True)
@click.option("--max-pivots", type=click.IntRange(0), default=MAX_PIVOTS, show_default=True)
@click.option(
    "-o", "--output", type=options.FILE, help="Write .txt, .md, .tex, .html, .pdf or .work."
)
@click.option("--to", type=click.Choice([*document.FORMATS, "work"]), help="The output's format.")
@options.presentation
@options.certificate
@options.relax
@options.reading
@options.as_json
def command(
    model: str,
    output: str | None,
    to: str | None,
    fragment: bool,
    presentation: document.Presentation,
    certificate: str | None,
    reading: Reading,
    as_json: bool,
    **how: Any,
) -> Exit:
    """Solve MODEL step by step, as a course would, and end with a proof.

    \b
    Example:
      exactlp explain examples/production.txt --layout dictionary -o solution.html
      exactlp explain examples/diet.tex --method graphical
      exactlp explain examples/knapsack.lp --node-rule best-bound
      exactlp explain examples/production.txt --question slackness --point "x1=8, x2=4"
    """
    output = None if output == "-" else output
    for path in filter(None, (output, certificate)):
        require_writable(path, inputs=[model])
    to = to or (document.format_of(output, _ENDINGS) if output else "text")
    if presentation and (to == "work" or (as_json and output is None)):
        raise click.UsageError(f"--{next(iter(presentation))} is for a document, not work or JSON")
    first_method = how["method"] if how["method"] in METHODS else how["start_method"]
    how["notation"] = take_notation(how, first_method)
    ties = {name: how.pop(name) for name in ("entering_tie", "leaving_tie")}
    how["rule"] = Rule(how["rule"], **ties)
    states_it = to != "work" and not as_json and output is None
    solution: Solution | IntegerSolution | GraphicalSolution | Answer
    if question := _question(how):
        with showing(None if states_it else note):
            solution = _answered(model, reading, question, how)
        problem = solution.problem
    else:
        with showing(None if states_it else note):
            problem = read(model, **reading)
        with about_file(model):
            solution = _worked(problem, to, how)
    work = solution.work() if to == "work" and isinstance(solution, Solution | Answer) else None
    if output is not None and work:
        write_file(output, work, inputs=[model])
    elif output is not None:
        written = document.present(solution.document(), **presentation)
        document.save(written, output, to=to, fragment=fragment, inputs=[model])
    inputs = [model, *filter(None, [output])]
    if certificate is not None:
        caveats = _caveats(solution, question, how)
        origin = problem.origin._replace(notes=(*problem.origin.notes, *caveats))
        stated = replace(problem, origin=origin)  # A Lean file repeats the notes of its problem.
        if store(solution.certificate, certificate, problem=stated, inputs=inputs):
            for caveat in caveats:
                note(f"note: {caveat}")
    if as_json:
        show(solution, as_json=True)
    elif output is not None:
        say(document.plain(solution.answer()), f"wrote {printable(output)}{_extent(solution)}")
    elif work:
        say(work.rstrip("\n"))
    else:
        say_document(document.present(solution.document(), **presentation), to, fragment=fragment)
    for remark in () if as_json else solution.report().get("notes", ()):
        note(f"note: {remark}")  # Standard output may be a document.
    return Exit.LIMIT if solution.status == "limit" else Exit.PROVED


def _caveats(solution: object, question: str | None, how: dict[str, Any]) -> list[str]:
    """Where the certificate proves less than the worked solution shows."""
    caveats = []
    if isinstance(solution, ParametricAnswer):
        caveats.append(f"the certificate is for {solution.parametric.name} = {solution.theta}")
    if how.get("changes"):
        caveats.append("the certificate is for the model without the changes")
    if question == "ranges" or how.get("sensitivity"):
        caveats.append("the certificate does not cover the ranges")
    return caveats


def _extent(solution: Solution | IntegerSolution | GraphicalSolution | Answer) -> str:
    if isinstance(solution, GraphicalSolution):
        return f": {count(len(solution.corners), 'corner')}"
    return "" if isinstance(solution, Answer) else f": {count(len(solution.pivots), 'pivot')}"


def _question(how: dict[str, Any]) -> str | None:
    """The question that is named, or that a parameter or a point implies."""
    question: str | None = how.pop("question")
    for option, implied in (("parameter", "parameter"), ("point", "slackness")):
        question = question or (None if how[option] is None else implied)
    if question is None:
        del how["point"], how["parameter"]
    return question


def _answered(model: str, reading: Reading, question: Any, how: dict[str, Any]) -> Answer:
    """Answer a question, and refuse the options that it would ignore."""
    every = ("method", "point", "parameter", *_LINEAR, *_TREE, *_CUTS)
    refuse_ignored(every, ["relax", *heeded_by(question)], f"the question {question}")
    problem: Problem | Parametric
    if question != "parameter":
        problem = read(model, **reading)
    elif how["parameter"] is None:
        raise InputError("name the parameter with --parameter")
    else:
        refuse_ignored(("infinity", "maximize"), (), "a problem with a parameter")
        problem = read_parametric(model, how["parameter"], reading["format"])
    with about_file(model):
        return explain_duality(
            problem, question, relax=how["relax"], **{k: how[k] for k in OPTIONS[question]}
        )


def _worked(
    problem: Problem, to: str, how: dict[str, Any]
) -> Solution | IntegerSolution | GraphicalSolution:
    """Follow the method, and refuse the options that it would ignore."""
    integer = problem.has_integers and not how["relax"]
    method: Any = how.pop("method") or ("branch-and-bound" if integer else "primal")
    own = _OWN_OPTIONS.get(method, _LINEAR)
    context = click.get_current_context()
    for name in sorted({*_LINEAR, *_TREE, *_CUTS} - {*own}):
        how.pop(name, None)
        if context.get_parameter_source(name) is not ParameterSource.DEFAULT:
            option = next(p.opts[0] for p in context.command.params if p.name == name)
            hint = "; for the relaxation, give --relax" * (
                method in INTEGER_METHODS and name in ("sensitivity", "changes")
            )
            raise InputError(f"{option} does not apply to the method {method}{hint}")
    if method in METHODS:
        return explain(problem, method=method, **how)
    if to == "work":
        raise InputError(
            "`grade` does not follow drawings, branches or cuts, so they have no .work form"
        )
    if method == "graphical":
        return graphical_method(problem, relax=how["relax"])
    if how["detail"] is None:
        del how["detail"]
    if method == "branch-and-bound":
        return branch_and_bound(problem, **how)
    return gomory(problem, mixed=method == "gomory-mixed", **how)
