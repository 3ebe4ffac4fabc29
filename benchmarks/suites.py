"""The sets of models that are judged together: who runs on each, for how long, and by what rules.

A folder's name decides its set.
"""

from __future__ import annotations

from dataclasses import dataclass

from .solvers import BEST_FLOOR, FLOOR, OURS, PEERS, SOPLEX

STANDARD, LARGE = "netlib + infeasible", "large"


@dataclass(frozen=True)
class Suite:
    """One set. `solvers`, `limit` and `held_out` are defaults, which options replace."""

    title: str
    solvers: tuple[str, ...] = (OURS, *PEERS, FLOOR)
    limit: float = 120
    #: Models that were kept out of tuning. Their totals are also reported apart.
    held_out: tuple[str, ...] = ()
    #: Whether the held-out models count towards the targets.
    judges_held_out: bool = True
    #: Whether a peer's failure or wrong answer counts as a time-out.
    strict: bool = False
    #: The target for our seconds on each model.
    slowest: float | None = None
    #: The target for our total over that of the faster exact peer.
    share_of_faster_peer: float | None = None


_SUITES = (
    Suite(STANDARD, share_of_faster_peer=1 / 3),
    Suite("hard", share_of_faster_peer=1 / 2),
    Suite("generated", share_of_faster_peer=2),
    Suite(
        LARGE,
        solvers=(OURS, SOPLEX, BEST_FLOOR),
        limit=60,
        held_out=("dbir1", "from_lp_file", "nw14"),
        slowest=60,
    ),
    Suite(
        "dense",
        solvers=(OURS, *PEERS),
        limit=60,
        held_out=("delsarte-150-24", "minimax-45-260", "cohn-elkies-50-250"),
        judges_held_out=False,
        strict=True,
        slowest=30,
        share_of_faster_peer=1 / 4,
    ),
)


def suite_of(folder: str) -> Suite:
    """The set that a folder belongs to. Any other folder is a set with no targets for speed."""
    title = STANDARD if folder in ("netlib", "infeasible") else folder
    return next((suite for suite in _SUITES if suite.title == title), Suite(title))
