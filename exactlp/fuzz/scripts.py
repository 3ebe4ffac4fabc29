"""Write the script that reproduces a finding, without exactlp where the solver allows that.

A script is fixed text around data. The data goes in through `repr` alone, so no name, command or
message can become code.
"""

from __future__ import annotations

import json
import math
import re
from contextlib import suppress
from importlib import resources
from pprint import pformat

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import format_number

from ..audit.answer import vectors_of
from ..core.results import Optimal, Result
from ..modeling.forms import canonical_form
from . import drivers
from .basis_history import Trail
from .classify import OUT_OF_MEMORY, STATED_OBJECTIVE
from .findings import Finding
from .options import Setup
from .sources import ByName
from .targets.libraries import Library, SymPy
from .targets.programs import FOLDER, Command, KnownProgram
from .targets.python_code import Own, PivotRuleTarget, UserCode

_TIMING = re.compile(r"(?i)\b(time|elapsed|seconds?)\b|\d ?m?s(ecs?)?\b")

Data = dict[str, object]


def script(finding: Finding, setup: Setup, truth: Result | None) -> str | None:
    """Write `reproduce.py`. A function that was given as an object has none."""
    target, problem = setup.target, finding.problem
    if finding.trail is not None:
        with suppress(InputError):  # A user's bases may be those of a problem of its own.
            return _filled("pivots", _pivots(problem, finding.trail))
    expected: Data = {
        "FAULT": finding.fault.message,
        "STATUS": truth and truth.status,
        "SECONDS": math.ceil(max(10, 3 * setup.case_limit)),
    }
    optimum = truth.objective if isinstance(truth, Optimal) else None
    expected["OPTIMUM"] = None if optimum is None else float(optimum)
    options = dict(finding.options)
    match target:
        case SymPy():
            form = canonical_form(problem)
            least = optimum is not None and form.problem.constant - form.objective_sign * optimum
            expected["OPTIMUM"] = None if optimum is None else format_number(least)
            return _filled("sympy", expected | {"MODEL": target.model(problem)}, _driver(target))
        case Library():
            model = {"OPTIONS": options, "MODEL": target.model(problem)}
            judging: Data = {"TOLERANCE": float(setup.tolerance), "WRONG": _wrong_part(finding)}
            is_greedy = finding.fault.symptom == OUT_OF_MEMORY
            judging["MEBIBYTES"] = math.ceil(2 * setup.memory_limit) if is_greedy else None
            return _filled("library", expected | judging | model, _driver(target))
        case KnownProgram(program=program):
            expected["OPTIMUM"] = None if optimum is None else float(optimum - problem.constant)
            command = program.command(problem, target.arguments(options))
            files = {"model.mps": list(program.mps(problem))}
            call: Data = {"COMMAND": command, "INPUT": "", "FILES": files}
            is_logged = finding.fault.output in program.log_statuses
            place = "the log" if is_logged else None if program.prints_answer else "first"
            call |= {"ANSWER_IN": place}
            return _filled("program", expected | _wrong_run(finding) | call)
        case Command():
            line = json.dumps(options) + "\n" if target.stays_alive else ""
            files = {name: text.splitlines() for name, text in target.files(problem).items()}
            call = {"COMMAND": target.arguments(FOLDER), "INPUT": line, "FILES": files}
            call |= {"ANSWER_IN": target.answer_file}
            return _filled("program", expected | _wrong_run(finding) | call)
        case Own() | UserCode(source=ByName()):
            terms = {
                "rule" if isinstance(target, PivotRuleTarget) else "solver": target.name,
                "solver_options": options,
                "tolerance": format_number(setup.tolerance),
                "case_limit": setup.case_limit,
                "start_limit": setup.start_limit,
                "memory_limit": setup.memory_limit,
                "stall": setup.stall,
            }
            return _filled("examine", {"TERMS": terms})
    return None


def _driver(target: Library) -> str:
    """The source of a library's driver, after its docstring and its import of annotations."""
    source = resources.files(drivers).joinpath(f"{target.driver}.py").read_text(encoding="utf-8")
    return re.sub(r"  # type: .*", "", source.partition("import annotations\n\n")[2])


def _filled(template: str, data: Data, driver: str = "") -> str:
    path = resources.files(__package__).joinpath("templates", f"{template}.txt")
    text = path.read_text(encoding="utf-8").replace("<driver>\n", driver)
    lines = []
    for name, value in data.items():
        indent, literal = "\n" + " " * (len(name) + 3), pformat(value, width=90, compact=True)
        lines.append(f"{name} = " + literal.replace("\n", indent))
    return text.replace("<data>", "\n".join(lines), 1)


def _wrong_part(finding: Finding) -> Data:
    """The part of an answer that is wrong, where a script cannot see that for itself."""
    answer, symptom = finding.fault.answer, finding.fault.symptom
    if answer is None:
        return {}
    if symptom.kind == "wrong duals":
        vectors = {key: v for key, v in vectors_of(answer).items() if key != "primal"}
        return {key: [float(value) for value in v.values()] for key, v in vectors.items()}
    if answer.basis and symptom.kind == "not optimal" and symptom.detail != STATED_OBJECTIVE:
        basis = [*answer.basis.columns.values(), *answer.basis.rows.values()]
        return {"basis": basis, "primal": [float(x) for x in (answer.primal or {}).values()]}
    return {}


def _wrong_run(finding: Finding) -> Data:
    """How a program went wrong: the lines of its answer, but for timings, and its exit status."""
    fault = finding.fault
    lines = (line.strip() for line in fault.output.splitlines() if not _TIMING.search(line))
    answer = [*filter(None, lines)] if fault.answer else []
    return {"ANSWER": answer, "ENDING": fault.ending, "TIMING": _TIMING.pattern}


def _pivots(problem: Problem, evidence: Trail) -> Data:
    from ..teach.system import System, tableau_of

    start, first = evidence.replay(problem)[0], tableau_of(problem)
    named = System.of(problem).named
    lines = [[*row, rhs] for row, rhs in zip(first.rows, first.rhs, strict=True)]
    return {
        "VARIABLES": list(first.variables),
        "GAINS": [str(first.gain(name)) for name in first.variables],
        "ROWS": [[format_number(entry) for entry in line] for line in lines],
        "BASIS": list(first.basis),
        "START": list(start.basis),
        "PIVOTS": [(named(entering), named(leaving)) for entering, leaving in evidence.pivots],
    }
