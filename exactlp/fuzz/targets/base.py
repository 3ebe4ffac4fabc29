"""What every target has in common, and the ways in which its run can go wrong."""

from __future__ import annotations

import os
import traceback
from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from certificates.problem import Problem
from certificates.rationals import abridge

from ..classify import OUT_OF_MEMORY, Fault, Reply, Symptom, Unanswered
from ..profiles import Profile, profile_of

#: A solver's options by name. A flag has no value.
SolverOptions = Mapping[str, str | None]

NO_INTEGERS = Unanswered("it does not solve integer programs")


class Request(NamedTuple):
    """One case, as a solver gets it."""

    problem: Problem
    options: SolverOptions
    #: More degenerate pivots in a row than this are a fault.
    stall: int


class Run(NamedTuple):
    """A solver's reply, with its log, and a program's answer as it wrote it."""

    reply: Reply
    log: str = ""
    transcript: str = ""
    #: A program's exit status, if it died or the status is part of its answer.
    ending: int | None = None


class OptionRefused(Exception):
    """The solver does not take one of the options, for the reason in the text."""


@dataclass(frozen=True)
class Target(ABC):
    """A solver, by the name that the user gave it. It is data until a child process loads it."""

    name: str
    #: Whether each case pays for the start of a program.
    starts_a_program: bool = field(default=False, kw_only=True)

    @property
    def is_exact(self) -> bool:
        """Whether it claims to be exact, so that its tolerance is zero."""
        return False

    @property
    def profile(self) -> Profile:
        """What we know of its options and its log."""
        return Profile()

    def load(self) -> str:
        """Make it ready in this process, and return its name and version."""
        return self.name

    @abstractmethod
    def solve(self, request: Request) -> Run:
        """Solve a problem. What the solver raises is a reply; what this raises is our failure."""


class Known(Target):
    """A solver that we know by its name."""

    @property
    def profile(self) -> Profile:
        return profile_of(self.name)


def died(how: str, output: str) -> Fault:
    """Report the end of a solver's process as a crash."""
    return Fault(Symptom("crash", how), f"the solver ended with {how}", output=output)


def raised(error: BaseException) -> Reply:
    """Report a solver's exception as a crash. Those of one type and from one line are one group."""
    kind, text = type(error).__name__, ""
    if isinstance(error, NotImplementedError):
        return Unanswered(str(error) or "it does not take such problems")
    with suppress(Exception):
        text = str(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    output = "".join(traceback.format_exception(error, limit=-10))
    return crash(kind, text, f"{os.path.basename(frame.filename)}:{frame.lineno}", output)


def crash(kind: str, text: str, where: str, output: str) -> Fault:
    """Report an exception by its type's name, its text, its file and line, and its traceback."""
    if kind == "MemoryError":
        return Fault(OUT_OF_MEMORY, "it raised MemoryError")
    # The end of a recursion depends on the depth at which it began.
    detail = kind if kind == "RecursionError" else f"{kind} at {where}"
    message = f"it raised {kind}{text and ': '}{abridge(text, 300)}"
    return Fault(Symptom("crash", detail), message, output=output)
