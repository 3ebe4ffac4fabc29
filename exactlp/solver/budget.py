"""The budget of a search for a short proof. It counts work, so the result is reproducible."""

from __future__ import annotations

from ..core.limits import Limit

#: The work that one proof gets, in the units of `State.work`. It takes a few seconds.
WORK = 2_000_000


class Spent(Exception):
    """The budget is used up."""


class Budget:
    """The work that is left, and the user's limit."""

    def __init__(self, limit: Limit, work: int = WORK) -> None:
        self.limit, self.left = limit, work

    def charge(self, work: int) -> None:
        """Pay for work whose result is still to be used."""
        self.left -= work

    def spend(self, work: int) -> None:
        """Pay for work. Raises `LimitReached`, or `Spent` if the budget was used up before."""
        self.limit.check()
        if self.left <= 0:
            raise Spent
        self.left -= work

    def require(self, work: int) -> None:
        """Pay ahead for work that cannot be cut short, if there is enough left for all of it."""
        self.spend(work)
        if self.left < 0:
            raise Spent
