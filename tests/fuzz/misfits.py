"""Solvers and rules that misbehave as processes do. Most do so on models with five rows or more."""

import ctypes
import os
import signal
import time
from functools import cache

import exactlp


def _on_large(misbehave):
    def solver(problem):
        if len(problem.rows) >= 5:
            misbehave()
        return exactlp.solve(problem, pure=True)

    return solver


def _spin():
    while True:
        pass


def _hoard():
    """It keeps what it took, so that a meter which is kept waiting still sees it."""
    heap = b"x" * 200_000_000
    time.sleep(len(heap))


spins = _on_large(_spin)
sleeps = _on_large(lambda: time.sleep(1000))
segfaults = _on_large(lambda: os.kill(os.getpid(), signal.SIGSEGV))
exits = _on_large(lambda: os._exit(7))
hoards = _on_large(_hoard)
chatters = _on_large(lambda: os.write(1, b"noise\n" * 50_000))


def blocks_in_c(path):
    """Says where it runs, and then waits without ever letting Python run again."""
    with open(path, "w") as stream:
        stream.write(str(os.getpid()))
    ctypes.PyDLL(None).sleep(1000)


@cache
def _compile():
    time.sleep(1)


def starts_slowly(problem):
    _compile()
    return exactlp.solve(problem, pure=True)


def computes_briefly(problem):
    end = time.process_time() + 0.1
    while time.process_time() < end:
        pass
    return exactlp.solve(problem, pure=True)


def always_infeasible(problem):
    return "infeasible"


def returns_nonsense(problem):
    return 3


def gives_up(problem):
    return None


class LastImproving:
    """The improving variable of the highest index enters, and the top row leaves."""

    def entering(self, tableau):
        return tableau.entering_candidates()[-1]

    def leaving(self, tableau, entering):
        return tableau.leaving_candidates(entering)[0]


class IgnoresTheRatioTest(LastImproving):
    def leaving(self, tableau, entering):
        return list(tableau.ratios(entering))[-1]
