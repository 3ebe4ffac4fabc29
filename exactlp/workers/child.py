"""A process that serves one call after another, and may hang or die without harm to its caller.

Run as a program, this module is that process. Calls and results travel as pickles over a private
socket, so nothing that a solver prints gets mixed up with them. The child, with the programs that
it starts, ends when its parent does, even a parent that is killed.
"""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import closing, suppress
from multiprocessing import Pipe
from time import monotonic
from typing import Any, NamedTuple, TypeVar

from ..core.limits import INTERRUPTED, NO_LIMIT, Limit, LimitReached
from ..core.packages import require, require_processes

if sys.platform == "win32":
    from multiprocessing.connection import PipeConnection as Connection
else:
    from multiprocessing.connection import Connection

T = TypeVar("T")

#: A child that nobody has called for so long ends by itself, as on a cluster whose client died.
_IDLE_SECONDS = 600
#: Most calls return within this time, and are never metered.
_QUICK_SECONDS = 0.02
#: Where the system does not tell sleep from starvation, the wall clock has the last word.
_PATIENCE, _LEAST_PATIENCE = 100, 60.0
_EXIT_SECONDS = 5
_LOG_TAIL = 2000
#: The user's PYTHONPATH, for the programs that a child starts. Ours would lend them our packages.
_OWN_PATH = "EXACTLP_PYTHONPATH"


class Lost(RuntimeError):
    """A call did not return, and the child is gone. The next call starts another."""


class OutOfTime(Lost):
    """The call used up its time."""


class OutOfMemory(Lost):
    """The call used up its memory."""


class Died(Lost):
    """The process ended by itself, as `how` says. `output` is the last that it printed."""

    def __init__(self, how: str, output: str) -> None:
        super().__init__(how, output)
        self.how, self.output = how, output

    def __str__(self) -> str:
        last = self.output.rpartition("\n")[2]
        return f"it ended with {self.how}{last and ': '}{last}"


def describe_exit(status: int) -> str:
    """How a process ended, in words: `SIGSEGV` or `exit status 3`."""
    with suppress(ValueError):
        return signal.Signals(-status).name
    return f"exit status {status}"


class _Process(NamedTuple):
    popen: subprocess.Popen[bytes]
    connection: Connection
    #: Holds its log and its temporary files.
    folder: str


class Child:
    """A child process. One thread calls it; any may `close` it, which ends a call in progress."""

    def __init__(self, *, megabytes: float | None = None) -> None:
        require_processes("a worker")
        require("psutil", "a worker")
        self._megabytes = megabytes
        self._process: _Process | None = None
        self._lock = threading.RLock()
        self._closed = self._calling = False
        #: What the last call was charged, to within a few hundredths of a second.
        self.seconds = 0.0

    @property
    def is_running(self) -> bool:
        """Whether the next call goes to a process that has served before."""
        process = self._process
        return process is not None and process.popen.poll() is None

    def call(
        self, function: Callable[[], T], *, seconds: float | None = None, limit: Limit = NO_LIMIT
    ) -> T:
        """Return what the picklable `function` returns, or raise what it raises.

        Raises `Lost` if the process dies or uses up its memory or its `seconds`, as `meter` counts
        them. Raises `LimitReached` at the `limit`, and after `close`.
        """
        limit.check()
        with self._lock:
            if self._closed:
                raise LimitReached(INTERRUPTED)
            if not self.is_running:
                self.stop()
            process = self._process = self._process or _start()
            self._calling = True
        answered = False
        try:
            process.connection.send(function)
            self._wait(process, seconds, limit)
            succeeded, value = process.connection.recv()
            answered = True
        except (EOFError, OSError):
            if self._closed:
                raise LimitReached(INTERRUPTED) from None
            raise _death_of(process) from None
        finally:
            with self._lock:
                self._calling = False
                if self._closed or not answered:
                    self.stop()
        if not succeeded:
            raise value
        return value  # type: ignore[no-any-return]

    def _wait(self, process: _Process, seconds: float | None, limit: Limit) -> None:
        self.seconds = 0.0
        if process.connection.poll(_QUICK_SECONDS):
            return
        from .meter import INTERVAL, Meter

        limited = seconds is not None or self._megabytes is not None
        meter, start = Meter(process.popen.pid), monotonic()
        while not process.connection.poll(INTERVAL):
            limit.check()
            if process.popen.poll() is not None:  # A program that it started holds the socket.
                raise EOFError
            if limited:
                meter.read()
            self.seconds = meter.seconds
            if self._megabytes is not None and meter.memory > self._megabytes * 2**20:
                raise OutOfMemory
            if seconds is not None and (
                meter.seconds > seconds
                or monotonic() - start > max(_LEAST_PATIENCE, _PATIENCE * seconds)
            ):
                raise OutOfTime

    def stop(self) -> None:
        """End the process, so that the next call gets a fresh one."""
        with self._lock:
            process, self._process = self._process, None
            if process is not None:
                _kill(process)
                process.popen.communicate()
                process.connection.close()
                shutil.rmtree(process.folder, ignore_errors=True)

    def close(self) -> None:
        """End the process, and refuse further calls."""
        with self._lock:
            self._closed = True
            if not self._calling:
                self.stop()
            elif self._process is not None:
                _kill(self._process)  # The caller wakes, and clears up.


def call_in_child(function: Callable[[], T], limit: Limit) -> T:
    """`Child.call` in a process that serves this one call."""
    with closing(Child()) as child:
        result = child.call(function, limit=limit)
        with suppress(Lost, LimitReached):  # A solver hands its licence back at an orderly exit.
            child.call(sys.exit, limit=Limit(_EXIT_SECONDS))
        return result


def _start() -> _Process:
    folder, (ours, theirs) = tempfile.mkdtemp(prefix="exactlp-"), Pipe()
    settings = {
        "PYTHONPATH": os.pathsep.join(os.path.abspath(path) for path in sys.path),
        _OWN_PATH: os.environ.get("PYTHONPATH", ""),
        "PYTHONHASHSEED": "0",  # so that a solver which walks through a set repeats itself
        "TMPDIR": folder,
    }
    with theirs, open(os.path.join(folder, "log"), "ab") as log:
        popen = subprocess.Popen(
            [sys.executable, "-Pu", "-m", __name__, str(theirs.fileno())],
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ, **settings},
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            **_inheriting(theirs.fileno()),
        )
    process = _Process(popen, ours, folder)
    with suppress(EOFError, OSError):
        ours.recv()  # It is ready: Python's own start is charged to no call.
    return process


def _inheriting(descriptor: int) -> dict[str, Any]:
    """The options of `Popen` that pass our connection on, and start a process group."""
    if sys.platform == "win32":
        os.set_handle_inheritable(descriptor, True)
        handles = {"handle_list": [descriptor]}
        return {"startupinfo": subprocess.STARTUPINFO(lpAttributeList=handles)}
    return {"pass_fds": [descriptor], "start_new_session": True}


def _kill(process: _Process) -> None:
    """Kill the whole group: programs that the child started may have outlived it."""
    with suppress(ProcessLookupError, PermissionError):
        if sys.platform == "win32":
            process.popen.kill()
        else:
            os.killpg(process.popen.pid, signal.SIGKILL)


def _death_of(process: _Process) -> Died:
    with suppress(subprocess.TimeoutExpired):
        process.popen.wait(_EXIT_SECONDS)
    _kill(process)
    with open(os.path.join(process.folder, "log"), "rb") as log:
        log.seek(max(0, log.seek(0, os.SEEK_END) - _LOG_TAIL))
        output = log.read().decode("utf-8", "replace").strip()
    return Died(describe_exit(process.popen.wait()), output)


def _end_with_parent() -> None:
    """Die when standard input closes: it is a pipe that the parent holds and never writes to.

    Our group then gets a signal. Linux lets that be SIGKILL, which also ends a loop in compiled
    code. Windows has neither groups nor signals, so there a thread waits.
    """
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    if sys.platform == "win32":
        threading.Thread(target=lambda: os.read(lifeline, 1) or os._exit(1), daemon=True).start()
        return
    import fcntl

    if sys.platform == "linux":
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
    else:
        signal.signal(signal.SIGIO, lambda *_: os.killpg(0, signal.SIGKILL))
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpgrp())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _serve(descriptor: int) -> None:
    _end_with_parent()
    os.environ["PYTHONPATH"] = os.environ.pop(_OWN_PATH)
    if sys.platform != "win32":
        os.set_inheritable(descriptor, False)
    connection, log = Connection(descriptor), os.dup(1)  # A solver may redirect its output.
    connection.send(None)
    while connection.poll(_IDLE_SECONDS):
        function = connection.recv()
        os.ftruncate(log, 0)  # The log holds what this call prints.
        try:
            result = True, function()
        except Exception as error:
            result = False, error
        connection.send(result)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
