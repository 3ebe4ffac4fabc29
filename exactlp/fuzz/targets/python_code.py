"""The targets that run as Python in our child: exactlp, a user's function, and a pivot rule."""

from __future__ import annotations

import inspect
import sys
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from itertools import groupby
from typing import Any

from certificates.errors import InputError

from ...audit.answer import Answer
from ...core.errors import InternalError
from ...solver.entry import solve
from ..basis_history import BasisLog, Cycling, Trail
from ..classify import Fault, Reply, Symptom, Unanswered, degeneracy_fault
from ..sources import Source
from ..user_answer import as_answer, statistics_of
from .base import NO_INTEGERS, OptionRefused, Request, Run, Target, raised

_EMPTY = inspect.Parameter.empty


class Exact(Target):
    """A solver whose code is all under test, so that any exception is its own."""

    @property
    def is_exact(self) -> bool:
        return True

    def solve(self, request: Request) -> Run:
        if request.options:
            raise OptionRefused("it has no options")
        try:
            return Run(self.reply(request))
        except BaseException as error:
            return Run(raised(error))

    @abstractmethod
    def reply(self, request: Request) -> Reply: ...


class Own(Exact):
    """exactlp. Without a suffix, it solves each case both pure and warm-started."""

    def load(self) -> str:
        return f"exactlp {version('exactlp')}"

    def reply(self, request: Request) -> Reply:
        ways = [way for way in ("pure", "warm") if self.name in ("exactlp", f"exactlp-{way}")]
        results = [solve(request.problem, pure=way == "pure", warm=way == "warm") for way in ways]
        if len({(result.status, getattr(result, "objective", None)) for result in results}) > 1:
            raise InternalError(f"the pure and the warm solve differ: {results}")
        return as_answer(results[-1])


@dataclass(frozen=True)
class UserCode(Target):
    """A Python object that the child must import or unpickle."""

    source: Source


class Function(UserCode):
    """A user's `function(problem)`, which may also have the parameters `on_basis` and `options`."""

    def load(self) -> str:
        if not callable(function := self.source.value):
            raise InputError(f"{self.name} is not a function")
        package = sys.modules.get(getattr(function, "__module__", "").partition(".")[0])
        return f"{self.name} {getattr(package, '__version__', '')}".strip()

    @cached_property
    def _parameters(self) -> Mapping[str, inspect.Parameter]:
        try:
            return inspect.signature(self.source.value).parameters
        except ValueError:  # a compiled function
            return {}

    def solve(self, request: Request) -> Run:
        problem, options, stall = request
        if options and "options" not in self._parameters:
            raise OptionRefused("the function has no parameter named options")
        bases = BasisLog(problem)
        offered: Mapping[str, object] = {"on_basis": bases, "options": dict(options)}
        arguments = {name: value for name, value in offered.items() if name in self._parameters}
        if (
            not options
            and "options" in arguments
            and self._parameters["options"].default is not _EMPTY
        ):
            del arguments["options"]
        try:
            value = self.source.value(problem, **arguments)
        except BaseException as error:  # It may well end a cycle with an error of its own.
            cycle = bases.cycle() if isinstance(error, Cycling | Exception) else None
            return Run(raised(error) if cycle is None else degeneracy_fault(cycle))
        try:
            answer, log = as_answer(value, problem), statistics_of(value)
        except InputError as error:
            return Run(Fault(Symptom("crash", "an answer that cannot be read"), error.cause))
        evidence = (None if answer.claim else bases.cycle()) or bases.stall(stall)
        return Run(answer if evidence is None else degeneracy_fault(evidence), log)


class PivotRuleTarget(UserCode, Exact):
    """The exact primal simplex method from the slack basis, under a rule."""

    def _rule(self) -> Any:
        """Return the rule. If it is a class, each case gets a new instance."""
        return self.source.value() if isinstance(self.source.value, type) else self.source.value

    def load(self) -> str:
        from ...teach.rules import PivotRule

        if not isinstance(self._rule(), PivotRule):
            raise InputError(f"{self.name} is no pivot rule: it needs `entering` and `leaving`")
        return self.name

    def reply(self, request: Request) -> Reply:
        from ...teach.pivoting import primal_simplex
        from ...teach.system import System

        problem, _, stall = request
        if problem.has_integers:
            return NO_INTEGERS
        system = System.of(problem)
        if system.artificials(system.first) or not system.first.is_feasible:
            return Unanswered("a rule starts from the slack basis, which is not feasible")
        run = primal_simplex(system.first, self._rule())
        rows = {slack: row for row, slack in system.form.slacks.items()}

        def bases(pivots: Any) -> tuple[tuple[str, ...], ...]:
            tableaus = [pivots[0].before, *(pivot.after for pivot in pivots)]
            return tuple(tuple(rows.get(name, name) for name in t.basis) for t in tableaus)

        if run.cycle:
            return degeneracy_fault(Trail("cycle", bases(run.cycle)))
        for degenerate, group in groupby(run.pivots, lambda pivot: pivot.is_degenerate):
            if degenerate and len(pivots := list(group)) > stall:
                return degeneracy_fault(Trail("stall", bases(pivots)))
        if run.ending == "optimal":
            return as_answer(system.optimum(run.last))
        return Answer(status="unbounded" if run.ending == "unbounded" else None)
