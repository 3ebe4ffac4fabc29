"""The certificate as it is written: each line is checked, stored, and then let go by the solver.

A long search writes its closed subtrees here now and then. So it needs no memory for them, and when
it stops, little is left to check.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from certificates.claims import Certificate, FeasibleCertificate, Values
from certificates.integer.claims import Derivation, RowSide
from certificates.integer.kernel import Kernel
from certificates.integer.verification import Replay
from certificates.verdict import Rejection

from ...core.errors import InternalError
from ...core.spool import Spool
from ...core.timing import stage
from .program import Program
from .proof_dag import Inequality, derivation, reachable, restated

#: A proof with more lines than this goes to a temporary file.
_MOST_IN_MEMORY = 100_000


class _Receipt:
    """Once the solver lets go of a line, nothing can cite it again, and the checker may forget it."""

    __slots__ = ("_kernel", "number")

    def __init__(self, kernel: Kernel, number: int) -> None:
        self._kernel, self.number = kernel, number

    def __del__(self) -> None:
        self._kernel.forget(self.number)


class Ledger:
    """The derivations that the checker has accepted so far."""

    def __init__(self, program: Program) -> None:
        self._program, self._replay = program, Replay(program.problem, relaxed=False)
        self._primal: Values | None = None
        self._lines: list[Derivation] | Spool = []

    @property
    def derivations(self) -> Sequence[Derivation]:
        """All of them."""
        return self._lines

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

    def write_last(self, proof: Inequality, primal: Values | None) -> None:
        """Write the line that closes the root, so that it is the last."""
        self.write([proof], primal)
        if _number(proof) + 1 < len(self._lines) or isinstance(proof.rule, RowSide):
            self.write([restated(proof)], primal)

    def accept(self, certificate: Certificate) -> None:
        """Have the checker judge a claim that rests on all that was written."""
        with _checking():
            self._replay.take_point(certificate)
            self._replay.conclude(certificate)


def _number(line: Any) -> int:
    return int(line.written.number)


@contextmanager
def _checking() -> Iterator[None]:
    try:
        with stage("check"):
            yield
    except Rejection as fault:
        raise InternalError(f"the checker rejected our own certificate: {fault}") from None
