"""A race between threads whose winner does not depend on the clock.

Each lane counts its work on a meter, from iteration counts and sizes alone. The winner is the lane
that finishes with the least work. So a lane that finishes first must wait until the others have
either finished too or spent more. The closer work is to time, the shorter that wait is; a poor
estimate costs time, and never changes the result from one run to the next.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf
from threading import Event, Thread
from time import sleep
from typing import Any, Generic, TypeVar

import highspy

from ...core.limits import Limit

_Result = TypeVar("_Result")
_LEAD, _POLL = 1.25, 0.02


class Beaten(Exception):
    """The lane can no longer win."""


class Meter:
    """The work of one lane, in units of about a nanosecond, and the most that could still win."""

    def __init__(self) -> None:
        self.work, self.budget = 0.0, inf
        #: The least work of any lane that is still running.
        self.last = inf

    @property
    def beaten(self) -> bool:
        """Whether another lane has finished with less work."""
        return self.work > self.budget

    def charge(self, work: float) -> None:
        """Add work, ahead of a step that cannot be interrupted. Raises `Beaten`."""
        self.work += work
        if self.beaten:
            raise Beaten

    def rest(self) -> None:
        """Leave the core to others while far ahead: a win would have to wait for them anyway."""
        while self.work > _LEAD * self.last:
            self.charge(0)
            sleep(_POLL)


class _Lane(Generic[_Result]):
    def __init__(self, method: Callable[[Meter], _Result | None], changed: Event) -> None:
        self._method, self._changed = method, changed
        self.meter, self.running = Meter(), True
        self.result: _Result | None = None
        self.error: BaseException | None = None

    def run(self) -> None:
        try:
            self.result = self._method(self.meter)
        except Beaten:
            pass
        except BaseException as error:
            self.error = error
        finally:
            self.running = False
            self._changed.set()
            scheduler: Any = highspy.Highs
            scheduler.resetGlobalScheduler(False)  # this thread's own pool of workers


def race(methods: Sequence[Callable[[Meter], _Result | None]], limit: Limit) -> _Result | None:
    """The result that took the least work; `None` is a failure. Raises `LimitReached`.

    An error counts as a result. The losers are told to stop but not waited for, since presolve
    does not call back.
    """
    changed = Event()
    lanes = [_Lane(method, changed) for method in methods]
    try:
        for lane in lanes:
            Thread(target=lane.run, name="HiGHS").start()
        while True:
            changed.wait(_POLL)
            changed.clear()
            limit.check()
            ended = [lane for lane in lanes if not lane.running]
            finishers = [lane for lane in ended if lane.result is not None or lane.error]
            best = min(finishers, key=lambda lane: lane.meter.work, default=None)
            last = min((lane.meter.work for lane in lanes if lane.running), default=inf)
            for lane in lanes:
                lane.meter.budget, lane.meter.last = best.meter.work if best else inf, last
            if all(lane in ended or lane.meter.beaten for lane in lanes):
                if best is not None and best.error:
                    raise best.error
                return None if best is None else best.result
    finally:
        for lane in lanes:
            lane.meter.budget = -inf
