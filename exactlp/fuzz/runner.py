"""Run a solver in a child process, so that its hangs and crashes become data.

Only the work on a case counts against the case limit. A new process first loads the solver and
gives it a trivial problem, under a limit of their own. For a program that starts anew on each case,
twice the time that it takes on the trivial problem is added.
"""

from __future__ import annotations

import os
from dataclasses import replace
from functools import partial

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import ONE, abridge

from ..audit.answer import Answer
from ..audit.solvers.exchange import SolverFailure
from ..workers.child import Child, Died, Lost, OutOfMemory, OutOfTime
from .case import Case
from .classify import OUT_OF_MEMORY, Fault, Outcome, Symptom, Unanswered, Unreadable, classify
from .options import Setup
from .planting import canonical_lp
from .profiles import spelled
from .targets.base import OptionRefused, Request, Run, SolverOptions, Target, died
from .targets.programs import Command

#: The warm-up problem: maximise 2x + 3y subject to x + 2y ≤ 4 and 2x + y ≤ 8.
_TRIVIAL = canonical_lp([2 * ONE, 3 * ONE], [[ONE, 2 * ONE], [2 * ONE, ONE]], [4 * ONE, 8 * ONE])


class SolverRunner:
    """One solver in one process at a time, which is replaced whenever it is lost."""

    def __init__(self, setup: Setup) -> None:
        if os.name != "posix":
            raise InputError("fuzz and shrink need a POSIX system; on Windows, use WSL")
        self.setup = setup
        self._child = Child(megabytes=setup.memory_limit)
        self._version = ""
        #: The seconds that a case is allowed besides; `None` until that is measured.
        self._overhead: float | None = None
        self._survives_warm_up, self._hint = True, ""
        #: What the solver logged on the case that was last examined.
        self.log = ""

    def version(self) -> str:
        """The solver's name and version. Raises `InputError` if it, or an option, does not work."""
        if not self._version:
            self._start()
        for name, value in self.setup.solver_options.items():
            if reason := self.refusal({name: value}):
                (option,) = spelled({name: value})
                raise InputError(f"{self._version} refuses the option {option}: {reason}")
        return self._version

    def refusal(self, options: SolverOptions) -> str | None:
        """Why the solver does not take these options, if it does not."""
        reply = self._ask(self.setup.as_given(_TRIVIAL), options, self.setup.case_limit).reply
        return reply.reason if isinstance(reply, _Refusal | Unreadable) else None

    def examine(self, case: Case, options: SolverOptions, *, haste: float = 1.0) -> Outcome:
        """Give a prepared case to the solver, with 1/`haste` of the time, and judge its reply."""
        run = self._ask(case.problem, options, self.setup.case_limit / haste)
        reply, self.log = run.reply, run.log
        outcome = (
            classify(case, reply, self.setup.tolerance) if isinstance(reply, Answer) else reply
        )
        if isinstance(outcome, Fault):
            message = outcome.message + self._hint.rstrip() * (outcome.symptom.kind == "crash")
            output = outcome.output or run.transcript
            return replace(outcome, message=message, output=output, ending=run.ending)
        return outcome

    def refresh(self) -> None:
        """Let the next case meet a process that has seen no other."""
        self._child.stop()

    def close(self) -> None:
        """End the solver's process for good."""
        self._child.close()

    def _ask(self, problem: Problem, options: SolverOptions, seconds: float) -> Run:
        if fresh := not self._child.is_running:
            self._start()
        try:
            return self._call(problem, options, seconds + (self._overhead or 0))
        except OutOfTime:
            message = f"no answer within {self.setup.case_limit:g} s"
            if not self._survives_warm_up:
                message += "; it also fails on a trivial problem, within the start limit"
            return Run(Fault(Symptom("hang"), message))
        except Lost as lost:
            if not fresh:  # Earlier cases, or a signal from outside, may be to blame.
                return self._ask(problem, options, seconds)
            if isinstance(lost, Died):
                return Run(died(lost.how, lost.output))
            message = f"it used more than {self.setup.memory_limit:g} MiB"
            return Run(Fault(OUT_OF_MEMORY, message))

    def _call(self, problem: Problem, options: SolverOptions, seconds: float) -> Run:
        most = self.setup.stall or 10 * (len(problem.rows) + len(problem.columns))
        return self._child.call(partial(_attempt, Request(problem, options, most)), seconds=seconds)

    def _start(self) -> None:
        setup, name, load = self.setup, self.setup.target.name, partial(_load, self.setup.target)
        try:
            self._version = self._child.call(load, seconds=setup.start_limit)
        except OutOfTime:
            raise InputError(f"{name} did not load within the start limit") from None
        except OutOfMemory:
            raise InputError(f"{name} did not load within the memory limit") from None
        except Died as death:
            last = death.output.rpartition("\n")[2]
            raise InputError(f"{name} ended with {death.how} as it loaded. {last}") from None
        is_program = setup.target.starts_a_program
        if not self._survives_warm_up or (is_program and self._overhead is not None):
            return
        try:
            run = self._call(setup.as_given(_TRIVIAL), {}, max(setup.start_limit, setup.case_limit))
        except Lost as lost:
            if isinstance(lost, OutOfTime):
                _require_protocol(setup.target, "gives no answer within the start limit")
            self._survives_warm_up = False
            self._start()
            return
        if isinstance(run.reply, Fault) and isinstance(setup.target, Command):
            last = run.reply.output.rpartition("\n")[2] or run.log.strip().rpartition("\n")[2]
            _require_protocol(setup.target, f"ends with {run.reply.symptom.detail}. {last}")
            self._hint = f", even on a trivial problem: check the command. {abridge(last, 200)}"
        if isinstance(run.reply, Unreadable):
            cause = f"there is no answer of {name} to judge, even on a trivial problem"
            raise InputError(f"{cause}: {run.reply.reason}")
        self._overhead = 2 * self._child.seconds if is_program else 0.0


def _require_protocol(target: Target, failure: str) -> None:
    if isinstance(target, Command) and target.stays_alive:
        raise InputError(
            "a program that is kept alive must read a line for each case, and then print and "
            f"flush the line done. On a trivial problem, this one {failure.strip()}"
        )


class _Refusal(Unanswered):
    """The solver does not take an option."""


# The rest runs in the child.

_loaded: list[Target] = []


def _load(target: Target) -> str:
    _loaded[:] = [target]
    try:
        return target.load()
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {target.name}: {type(error).__name__}: {error}") from None


def _attempt(request: Request) -> Run:
    try:
        run = _loaded[0].solve(request)
        if isinstance(run.reply, Answer):
            if run.reply.claim is None:
                return Run(Unanswered(": ".join(("it gave up", *run.reply.notes))))
            run.reply.require_names_of(request.problem)
    except OptionRefused as refusal:
        return Run(_Refusal(str(refusal)))
    except SolverFailure as failure:  # The model cannot be put in this solver's terms.
        return Run(Unanswered(failure.cause))
    except Exception as error:
        return Run(Unreadable(f"exactlp's adapter raised {type(error).__name__}: {error}"))
    return run
