"""A test case: a problem, and the proof of its answer."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from certificates.claims import Certificate
from certificates.problem import Problem

from ..audit.status import result_of
from ..core.errors import InternalError
from ..core.problems import as_problem
from ..core.results import Optimal, Result
from ..solver.entry import solve

#: Up to this many entries, floating point would not speed up the exact solve of an LP or a MIP.
_SMALL_LP, _SMALL_MIP = 400, 50
#: Branch and bound gives up after so many nodes. A count, unlike a clock, is the same everywhere.
_MOST_NODES = 5_000


@dataclass(frozen=True)
class Case:
    """A problem with its answer. Where none was `planted`, the exact solver finds it on demand."""

    problem: Problem
    #: The certificate that the problem was built around.
    planted: Certificate | None = field(default=None, repr=False)
    #: The family that it comes from, and then the changes that were made to it.
    history: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "problem", as_problem(self.problem))

    @cached_property
    def truth(self) -> Result:
        """The exact result. The checker has accepted its certificate."""
        if self.planted is None:
            nodes: list[object] = []
            return solve(
                self.problem,
                pure=self.problem.nonzeros
                <= (_SMALL_MIP if self.problem.has_integers else _SMALL_LP),
                on_node=nodes.append,
                stop=lambda: len(nodes) > _MOST_NODES,
            )
        if (result := result_of(self.problem, self.planted)) is None:
            raise InternalError(f"the checker rejected what was planted by {self.history}")
        return result

    @property
    def certificate(self) -> Certificate | None:
        """The proof of `status`."""
        return self.truth.certificate

    @property
    def status(self) -> str:
        """`optimal`, `infeasible` or `unbounded`; `limit` if an integer program is too hard."""
        return self.truth.status

    @property
    def objective(self) -> Fraction | None:
        """The optimum, if there is one."""
        return self.truth.objective if isinstance(self.truth, Optimal) else None

    def changed(self, how: str, problem: Problem, planted: Certificate | None) -> Case:
        """Return the case after one more change, which `how` names in its history."""
        return Case(problem, planted, (*self.history, how))
