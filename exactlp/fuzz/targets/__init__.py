"""The solvers and pivot rules that can be fuzzed, and how a user names one.

base          a request, a run, and whose fault a failure is
python_code   exactlp, a user's function, a pivot rule
libraries     HiGHS, SCIP and the like, in this environment or another
programs      GLPK, CBC and the like, and any command
resident      a process that stays alive between cases
"""

from __future__ import annotations

import os
import shlex
import shutil
from collections.abc import Callable, Mapping
from dataclasses import replace

from certificates.errors import InputError

from ...audit.answer import STATUSES, Status
from ...audit.solvers import SOLVERS
from ...core.files import Path
from .. import sources
from .base import Target
from .libraries import Library, SymPy
from .programs import MODEL_FILES, PLACEHOLDER, Command, KnownProgram
from .python_code import Function, Own, PivotRuleTarget

OWN_NAMES = ("exactlp", "exactlp-pure", "exactlp-warm")
NAMES = (*OWN_NAMES, "sympy", *SOLVERS)
LIBRARIES = ("sympy", *(name for name, runner in SOLVERS.items() if runner.package))


def solver_target(solver: str | Callable[..., object]) -> Target:
    """Make the target for a name, a `module:function`, a command template or a function."""
    if not isinstance(solver, str):
        source = sources.by_value(solver)
        return Function(source.name, source)
    if (name := solver.lower()) in LIBRARIES:
        return SymPy(name) if name == "sympy" else Library(name)
    if name in NAMES:
        return Own(name) if name in OWN_NAMES else KnownProgram(name, starts_a_program=True)
    if set(PLACEHOLDER.findall(solver)) & MODEL_FILES.keys():
        try:
            return Command(solver, tuple(shlex.split(solver)), starts_a_program=True)
        except ValueError as error:
            raise InputError(f"cannot split the command into words: {error}") from None
    if reference := sources.by_name(solver):
        return Function(solver, reference)
    raise InputError(
        f"unknown solver {solver!r}; give one of {', '.join(NAMES)}, or module:function, "
        "or a command with {model} in it"
    )


def in_environment(target: Target, python: Path) -> Target:
    """Let a library run under another Python, which is given as a program or as its environment."""
    if not isinstance(target, Library):
        raise InputError(
            f"another Python goes with one of {', '.join(LIBRARIES)}; "
            "give any other solver as a command that starts with that Python"
        )
    given = os.path.expanduser(python)
    found = shutil.which(os.path.join(given, "bin", "python") if os.path.isdir(given) else given)
    if found is None:
        raise InputError("there is no such Python", os.fspath(python))
    return replace(target, python=os.path.abspath(found))


def with_conventions(target: Target, exit_statuses: Mapping[int, str], keep_alive: bool) -> Target:
    """Tell a command's target what its exit statuses mean, and whether it stays alive."""
    if not isinstance(target, Command):
        raise InputError("exit statuses, and keeping a process alive, go with a command")
    meanings: dict[str, Status | None] = {status: status for status in STATUSES}
    meanings["unknown"] = None
    for code, word in exit_statuses.items():
        if word not in meanings or code not in range(256):
            raise InputError(
                f"an exit status from 0 to 255 stands for one of {', '.join(meanings)}; "
                f"not {code!r} for {word!r}"
            )
    claims = {code: meanings[word] for code, word in exit_statuses.items()}
    return replace(
        target, exit_statuses=claims, stays_alive=keep_alive, starts_a_program=not keep_alive
    )


def rule_target(rule: object) -> Target:
    """Make the target for a rule's name, a `module:object`, or a rule or its class."""
    from ...teach.rules import Rule

    if isinstance(rule, str):
        if reference := sources.by_name(rule):
            return PivotRuleTarget(rule, reference)
        rule = Rule(rule)  # type: ignore[arg-type]  # It checks the name.
    source = sources.by_value(rule)
    if type(rule) is Rule:
        ties = {"entering": rule.entering_tie, "leaving": rule.leaving_tie}
        unusual = [f"{which} {tie}" for which, tie in ties.items() if tie != "lowest-index"]
        source = replace(source, name=", ".join([rule.name, *unusual]))
    return PivotRuleTarget(source.name, source)
