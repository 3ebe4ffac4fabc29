"""The solvers that are programs: those that `certify` knows, and a user's command."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from certificates.errors import InputError, held_warnings
from certificates.problem import Problem

from ...audit.answer import Answer, Status
from ...audit.files import GaveUp, read_own_answer
from ...audit.solvers import find_runner, programs
from ...formats.writers import dumps
from ...workers.child import describe_exit
from ..classify import Reply, Unanswered, Unreadable
from .base import Known, OptionRefused, Request, Run, SolverOptions, Target, died
from .resident import Exchange, Resident

_LOG_TAIL = 2000


def _text_of(path: Path) -> str:
    return path.read_text("utf-8", "replace") if path.is_file() else ""


class KnownProgram(Known):
    """A program that we know how to call, and whose options we know how to spell."""

    @property
    def program(self) -> programs.Program:
        return getattr(programs, self.name.upper())  # type: ignore[no-any-return]

    @property
    def is_exact(self) -> bool:
        return self.program.is_exact

    def load(self) -> str:
        return find_runner(self.name).version()

    def arguments(self, options: SolverOptions) -> list[str]:
        """Spell options as its command line has them."""
        dashes, joint = self.profile.dashes, self.profile.joint
        words = []
        for name, value in options.items():
            parts = [dashes + name] if value is None else [dashes + name, value]
            words += [joint.join(parts)] if joint else parts
        return words

    def solve(self, request: Request) -> Run:
        problem, program = request.problem, self.program
        with program.called(problem, self.arguments(request.options)) as call:
            if request.options and (
                line := re.search(self.profile.refusal, call.log, re.MULTILINE)
            ):
                raise OptionRefused(line[0].strip())
            words = program.last_words(call.log) or ""
            is_in_log = program.log_statuses.get(words) is not None
            transcript = words if is_in_log else _text_of(Path(call.folder, "first"))
            return Run(self._reply(problem, call), call.log, transcript, call.exit_status or None)

    def _reply(self, problem: Problem, call: programs.Call) -> Reply:
        if call.exit_status < 0:
            return died(describe_exit(call.exit_status), call.log[-_LOG_TAIL:].strip())
        try:
            return self.program.answer(problem, call)
        except GaveUp as error:
            return Unanswered(error.cause.partition(";")[0])
        except InputError as error:
            return Unreadable(error.cause)


MODEL_FILES = {"model": "model.mps", "mps": "model.mps", "lp": "model.lp", "json": "model.json"}
_FILES = MODEL_FILES | {"answer": "answer.sol"}
#: It stands for the temporary folder, in a transcript and in a script.
FOLDER = "<folder>"
#: The claims of an exit status beside which the answer is read.
_WITH_A_POINT = (None, "optimal", "feasible")
PLACEHOLDER = re.compile(r"\{(" + "|".join(_FILES) + r")\}")


@dataclass(frozen=True)
class Command(Target):
    """A program with its arguments. No shell sees them."""

    words: tuple[str, ...]
    #: What its exit statuses claim. With `None`, it has given up.
    exit_statuses: Mapping[int, Status | None] = field(default_factory=dict)
    #: Whether one process serves all cases, as a `Resident`.
    stays_alive: bool = False

    def arguments(self, folder: str) -> list[str]:
        """Fill in `{model}` and the like with the files of a folder."""
        return [
            PLACEHOLDER.sub(lambda found: os.path.join(folder, _FILES[found[1]]), word)
            for word in self.words
        ]

    @cached_property
    def _keys(self) -> set[str]:
        return {key for word in self.words for key in PLACEHOLDER.findall(word)}

    @property
    def answer_file(self) -> str | None:
        """The file to which it writes its answer, unless it prints that."""
        return _FILES["answer"] if "answer" in self._keys else None

    @cached_property
    def _folder(self) -> Path:
        """It lies in the child's own folder, and goes with that."""
        return Path(tempfile.mkdtemp())

    @cached_property
    def _resident(self) -> Resident:
        return Resident(self.arguments(str(self._folder)))

    def load(self) -> str:
        if shutil.which(self.words[0]) is None:
            raise InputError(f"there is no program {self.words[0]}")
        return self.name

    def solve(self, request: Request) -> Run:
        if request.options and not self.stays_alive:
            raise OptionRefused("write a command's options into the command")
        for file in self._folder.iterdir():  # No answer must outlive its case.
            with suppress(OSError):
                file.unlink()
        try:
            for name, text in self.files(request.problem).items():
                (self._folder / name).write_text(text, "utf-8")
        except InputError as error:
            return Run(Unanswered(error.cause))
        exchange, path = self._exchange(request.options), self._folder / _FILES["answer"]
        log = exchange.errors
        if self.answer_file:
            log = exchange.output + log
        else:
            path.write_text(exchange.output, "utf-8")
        with held_warnings():
            reply = self._reply(request.problem, exchange, path)
        tells = exchange.status or exchange.ended or exchange.status in self.exit_statuses
        is_read = self.exit_statuses.get(exchange.status) in _WITH_A_POINT
        transcript = _text_of(path).replace(str(self._folder), FOLDER) * is_read
        return Run(reply, log, transcript, exchange.status if tells else None)

    def files(self, problem: Problem) -> dict[str, str]:
        """The model files that its placeholders ask for, by name."""
        names = sorted({MODEL_FILES[key] for key in self._keys & MODEL_FILES.keys()})
        with held_warnings():
            return {name: dumps(problem, name.partition(".")[2]) for name in names}

    def _exchange(self, options: SolverOptions) -> Exchange:
        if self.stays_alive:
            return self._resident.ask(json.dumps(dict(options)))
        done = subprocess.run(self.arguments(str(self._folder)), capture_output=True, check=False)
        output, errors = (text.decode("utf-8", "replace") for text in (done.stdout, done.stderr))
        return Exchange(done.returncode, output, errors)

    def _reply(self, problem: Problem, exchange: Exchange, path: Path) -> Reply:
        status, errors = exchange.status, exchange.errors[-_LOG_TAIL:].strip()
        if status < 0 or exchange.ended:
            return died(describe_exit(status), errors)
        claim = self.exit_statuses.get(status)
        if status in self.exit_statuses and claim is None:
            return Unanswered(f"it gave up, with exit status {status}")
        if claim not in _WITH_A_POINT:
            return Answer(status=claim)
        try:
            return read_own_answer(problem, path, None, status=claim)
        except GaveUp as error:
            return Unanswered(error.cause.partition(";")[0])
        except InputError as error:
            if status and claim is None:
                return died(describe_exit(status), errors)
            return Unreadable(f"its answer: {error.cause}")
