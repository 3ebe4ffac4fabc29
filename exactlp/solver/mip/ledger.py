"""The certificate as it is written: each line is checked, stored, and then let go by the solver.

A long search writes its closed subtrees here now and then. So it needs no memory for them, and when
it stops, little is left to check.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from certificates.claims import FeasibleCertificate, Values
from certificates.integer import (
    IntegerBoundCertificate,
    IntegerInfeasibleCertificate,
    IntegerOptimalCertificate,
)
from certificates.integer.claims import Derivation, DerivedCertificate, RowSide
from certificates.integer.kernel import Kernel
from certificates.integer.verification import Replay
from certificates.rationals import Rational
from certificates.verdict import Rejection

from ...core.errors import InternalError
from ...core.spool import Spool
from ...core.timing import stage
from .program import Program
from .proof_dag import Inequality, derivation, reachable, restated

#: A proof with more lines than this goes to a temporary file.
_MOST_IN_MEMORY = 100_000


class _Place(NamedTuple):
    number: int


class _Receipt:
    """Once the solver lets go of a line, nothing can cite it, and the checker may forget it."""

    __slots__ = ("_kernel", "number")

    def __init__(self, kernel: Kernel, number: int) -> None:
        self._kernel, self.number = kernel, number

    def __del__(self) -> None:
        self._kernel.forget(self.number)

    def __reduce__(self) -> tuple[type[_Place], tuple[int]]:
        """A worker's copy of a line has only its number."""
        return _Place, (self.number,)


class Ledger:
    """The derivations that the checker has accepted so far."""

    def __init__(self, program: Program) -> None:
        self._program, self._replay = program, Replay(program.problem, relaxed=False)
        self._primal: Values | None = None
        self._lines: list[Derivation] | Spool = []

    def write(self, conclusions: Iterable[Inequality], primal: Values | None) -> None:
        """Write lines, after the root's bounds and all else that they rest on.

        `primal` is the point at which they may cut the objective off.
        """
        program, replay, steps = self._program, self._replay, []
        roots, program.root_proofs = program.root_proofs, []
        with _checking():
            if primal is not self._primal:
                replay.take_point(FeasibleCertificate(primal=primal or {}))
                self._primal = primal
            for line in reachable([*roots, *conclusions]):
                steps.append(derivation(line, _number, program.names))
                replay.take_line(steps[-1])
                line.written = _Receipt(replay.kernel, len(self._lines) + len(steps) - 1)
                line.premises = line.multipliers = line.bounds = ()
        with stage("write"):
            self._lines.extend(steps)
            if isinstance(self._lines, list) and len(self._lines) > _MOST_IN_MEMORY:
                self._lines = Spool(self._lines)

    def conclude(
        self, proof: Inequality, primal: Values | None, best: Rational | None
    ) -> DerivedCertificate:
        """The checked certificate that ends in the line which closes the root.

        `best` is the objective at `primal`.
        """
        self.write([proof], primal)
        if _number(proof) + 1 < len(self._lines) or isinstance(proof.rule, RowSide):
            self.write([restated(proof)], primal)
        problem, steps = self._program.problem, self._lines
        bound = problem.constant + proof.rhs
        claim: DerivedCertificate
        if primal is None or best is None:
            claim = IntegerBoundCertificate(objective=bound, derivations=steps)
            claim = IntegerInfeasibleCertificate(derivations=steps) if proof.is_absurd else claim
        elif proof.is_absurd or problem.sense * (bound - best) >= 0:
            claim = IntegerOptimalCertificate(objective=best, primal=primal, derivations=steps)
        else:
            claim = IntegerBoundCertificate(objective=bound, primal=primal, derivations=steps)
        with _checking():
            self._replay.take_point(claim)
            self._replay.conclude(claim)
        return claim


def _number(line: Any) -> int:
    return int(line.written.number)


@contextmanager
def _checking() -> Iterator[None]:
    try:
        with stage("check"):
            yield
    except Rejection as fault:
        raise InternalError(f"the checker rejected our own certificate: {fault}") from None
