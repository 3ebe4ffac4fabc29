"""The solvers that are Python libraries. Their `drivers` run here, or under another Python."""

from __future__ import annotations

import json
import os
import re
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import ZERO, format_number, parse_number

from ...audit.answer import VECTORS, Answer
from ...audit.solvers import SOLVERS, find_runner
from ...audit.solvers.exchange import HUGE, answer_from, float_sides, to_float
from ...modeling.forms import canonical_form
from ...workers.child import describe_exit
from ..classify import Fault, Symptom, Unanswered, Unreadable
from ..drivers import serve
from .base import NO_INTEGERS, Known, OptionRefused, Request, Run, crash, died
from .resident import Resident

_FRAME = re.compile(r'^  File "(.*)", line (\d+)', re.MULTILINE)


@dataclass(frozen=True)
class Library(Known):
    """A library that takes a model in doubles."""

    #: The Python of the environment that has it, if that is not ours.
    python: str | None = None

    @property
    def driver(self) -> str:
        """The name of its module among the `drivers`."""
        return f"run_{self.name}"

    @cached_property
    def _module(self) -> Any:
        return import_module(f"{serve.__package__}.{self.driver}")

    @cached_property
    def _server(self) -> Resident:
        return Resident([self.python or "", "-B", "-u", serve.__file__, self.driver])

    def load(self) -> str:
        if self.python is None:
            if self.name in SOLVERS:
                find_runner(self.name)
            return str(self._module.VERSION)
        exchange = self._server.ask("null")
        if exchange.ended:
            last = exchange.errors.strip().rpartition("\n")[2] or "it is no Python"
            raise InputError(f"it cannot load {self.name}: {last}", self.python)
        return str(json.loads(exchange.output.splitlines()[-1]))

    def model(self, problem: Problem) -> dict[str, Any]:
        """The problem as its driver takes it."""
        rows = problem.rows
        return {
            "maximize": problem.maximize,
            "constant": to_float(problem.constant),
            "columns": [(to_float(c.cost), *float_sides(c), c.integer) for c in problem.columns],
            "rows": [([(j, to_float(a)) for j, a in r.terms], *float_sides(r)) for r in rows],
        }

    def answer(self, problem: Problem, result: dict[str, Any]) -> Answer:
        """Read a driver's result. Raises `InputError` for a number that is not finite."""
        parts: dict[str, Any] = {key: result.get(key) for key in ("objective", *VECTORS)}
        return answer_from(
            problem, self.name, result["status"], statuses=result.get("basis"), **parts
        )

    def solve(self, request: Request) -> Run:
        model, options = self.model(request.problem), dict(request.options)
        if None in options.values():
            raise OptionRefused("each of its options needs a value, as in NAME=VALUE")
        if not self.is_exact and (why := self._out_of_range(request.problem)):
            return Run(Unanswered(why))
        if self.python is None:
            result = serve.attempt(self._module, model, options)
        elif (exchange := self._server.ask(json.dumps([model, options]))).ended:
            return Run(died(describe_exit(exchange.status), exchange.errors[-2000:].strip()))
        else:
            result = json.loads(exchange.output.splitlines()[-1])
        log, step = result["log"], result.get("step")
        if step == "options" and options:
            raise OptionRefused(result["text"])
        if step == "solve":
            file, line = _FRAME.findall(result["traceback"])[-1]
            where = f"{os.path.basename(file)}:{line}"
            return Run(crash(result["type"], result["text"], where, result["traceback"]), log)
        if step:
            cause = f"{result['type']}: {result['text']}"
            return Run(Unreadable(f"exactlp's driver failed, in the step {step}: {cause}"))
        if result.get("status") is None:
            return Run(Unanswered(result["note"]), log)
        try:
            return Run(self.answer(request.problem, result), log)
        except InputError as error:
            return Run(Fault(Symptom("crash", "an answer that cannot be read"), error.cause), log)

    def _out_of_range(self, problem: Problem) -> str | None:
        """Why it would solve another problem than this one, by its own documented rules."""
        items, least = problem.columns + problem.rows, self.profile.negligible
        numbers = [side for item in items for side in (item.lower, item.upper) if side]
        if any(abs(number) >= HUGE for number in (*numbers, *(c.cost for c in problem.columns))):
            return "it takes a side or a cost of 1e20 or more for infinite"
        if any(abs(to_float(a)) <= least for row in problem.rows for a in row.values):
            return f"it takes an entry of {least:g} or less for zero"
        return None


class SymPy(Library):
    """SymPy's `linprog`. It gets Ax ≤ b with x ≥ 0, which it hands straight to its simplex."""

    @property
    def is_exact(self) -> bool:
        return True

    def model(self, problem: Problem) -> dict[str, Any]:
        """With no rows, there is 0 ≤ 0."""
        canonical = canonical_form(problem).problem
        rows = [(dict(row.terms), row.upper or ZERO) for row in canonical.rows] or [({}, ZERO)]
        width = range(len(canonical.columns))
        return {
            "c": [format_number(-column.cost) for column in canonical.columns],
            "A": [[format_number(terms.get(j, ZERO)) for j in width] for terms, _ in rows],
            "b": [format_number(side) for _, side in rows],
        }

    def answer(self, problem: Problem, result: dict[str, Any]) -> Answer:
        if result["status"] != "optimal":
            return Answer(status=result["status"])
        form = canonical_form(problem)
        x = dict(zip(form.problem.column_index, map(parse_number, result["primal"]), strict=True))
        value = form.objective_sign * (form.problem.constant - parse_number(result["objective"]))
        return Answer(status="optimal", objective=value, primal=form.primal(x))

    def solve(self, request: Request) -> Run:
        return Run(NO_INTEGERS) if request.problem.has_integers else super().solve(request)
