"""The LP's solution in floating point, as the separators see it, and what they return."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from certificates.integer.constraints import AT_LEAST, AT_MOST

from ...floating.nodes import to_floats
from ...floating.sparse import Array, Sparse
from ..program import Program
from ..proof_dag import Inequality

#: A distance below this is taken for none.
TOLERANCE = 1e-6


class Candidates(NamedTuple):
    """Guessed cuts of one kind, terms·x ≥ rhs. `prove(k)` derives the k-th, or one much like it."""

    kind: str
    terms: Sparse
    rhs: Array
    prove: Callable[[int], Inequality | None]

    @classmethod
    def of(
        cls,
        kind: str,
        cuts: Sequence[tuple[dict[int, float], float, Callable[[], Inequality | None]]],
    ) -> Candidates:
        """Collect single cuts, each with its terms, its right-hand side and its derivation."""
        terms, rhs = Sparse.of([cut[0] for cut in cuts]), np.array([cut[1] for cut in cuts])
        return cls(kind, terms, rhs, lambda k: cuts[k][2]())


class Vertex:
    """A point, with every variable measured from its nearer bound."""

    def __init__(self, program: Program, point: Array) -> None:
        self.program, self.width, self.matrix = program, program.width, Sparse.of(program.rows)
        self.point = point = np.concatenate([point[: self.width], self.matrix.dot(point)])
        self.lower, self.upper = to_floats(program.lower, -np.inf), to_floats(program.upper, np.inf)
        self.integer = np.array(program.integer, dtype=bool)
        self.fixed = self.lower == self.upper
        #: The size of a variable's unit: for a row, its largest coefficient.
        self.units = np.concatenate(
            [np.ones(self.width), self.matrix.maxima(abs(self.matrix.values))]
        )
        self.senses = np.where(self.upper - point < point - self.lower, AT_MOST, AT_LEAST)
        self.anchors = np.where(self.senses == AT_LEAST, self.lower, self.upper)
        distances = self.senses * (point - self.anchors)
        self.distances = np.where(distances > 1e-9 * self.units, distances, 0)
        self.fractional = self.integer & (abs(point - np.rint(point)) > TOLERANCE)
        self.fractional[self.width :] = False

    @cached_property
    def equations(self) -> Sparse:
        """The rows as A_i·x − v_i = 0."""
        rows = np.arange(self.matrix.height)
        return self.matrix + Sparse(rows, rows + self.width, -np.ones(len(rows)), len(rows))

    @cached_property
    def in_columns(self) -> Sparse:
        """Each variable in terms of the columns."""
        columns = np.arange(self.width)
        return Sparse.stacked(
            [Sparse(columns, columns, np.ones(self.width), self.width), self.matrix]
        )

    @cached_property
    def values(self) -> list[float]:
        """The point, for loops in Python."""
        return list(self.point.tolist())

    def anchor(self, variable: int) -> int:
        """The sense of a variable's nearer bound."""
        return int(self.senses[variable])
