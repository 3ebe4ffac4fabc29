"""Primal heuristics: HiGHS's own search, in boxes that promise a better point.

RENS keeps the integer columns whose values at the root are whole, and rounds the others either way.
RINS keeps those on which the root and the incumbent agree. The last box is the whole model.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from certificates.integer.constraints import Number

from ...core.timing import stage
from ..floating.floats import Floats
from ..floating.nodes import Box, to_floats
from .float_relaxation import FloatRelaxation
from .incumbent import Incumbent
from .program import Program
from .relaxation import Estimate

#: A neighbourhood is searched only if it fixes this share of the integer columns.
_LEAST_FIXED = 0.3
_NEIGHBOURHOOD_NODES, _MOST_NODES = 100, 10_000
#: With a point in hand, the whole model is searched once the tree has so many nodes.
_FIRST_DUE = 1000


class Heuristics:
    """Looks for points while the program is at its root."""

    def __init__(self, program: Program, incumbent: Incumbent) -> None:
        self._program, self._incumbent = program, incumbent
        #: Whether HiGHS has searched the whole model to its end.
        self.is_exhausted = False
        self._due = _FIRST_DUE
        self._tried: Sequence[Number] | None = ()

    def at_root(self, relaxation: FloatRelaxation, root: Estimate) -> None:
        """Look for a first point, or for a better one near the incumbent."""
        if self._incumbent.point is None:
            self._near(relaxation, root, None)
        if self._incumbent.point is None:
            self._anywhere(relaxation, root, 1)
        else:
            self._near(relaxation, root, self._incumbent.point)

    def in_tree(self, relaxation: FloatRelaxation, root: Estimate, nodes: int) -> None:
        """Look again, with an effort that fits a tree of so many nodes."""
        self._near(relaxation, root, self._incumbent.point)
        if nodes >= self._due or self._incumbent.point is None:
            known = self._incumbent.point
            self._anywhere(relaxation, root, min(nodes // 4, _MOST_NODES))
            self._due = max(self._due, nodes * (10 if known is self._incumbent.point else 3))

    def _near(
        self, relaxation: FloatRelaxation, root: Estimate, known: Sequence[Number] | None
    ) -> None:
        if known is self._tried:
            return
        self._tried = known
        box, point = self._box(), np.array(root.point[: self._program.width])
        free = box.integer & (box.lower < box.upper)
        lower, upper = np.floor(point + 1e-6), np.ceil(point - 1e-6)
        if known is not None:
            agrees = abs(point - to_floats(known, math.inf)) < 1e-6
            lower, upper = np.where(agrees, lower, box.lower), np.where(agrees, upper, box.upper)
        if not self.is_exhausted and (lower == upper)[free].sum() >= _LEAST_FIXED * free.sum():
            lower, upper = np.where(free, lower, box.lower), np.where(free, upper, box.upper)
            self._search(
                relaxation, root, box._replace(lower=lower, upper=upper), _NEIGHBOURHOOD_NODES
            )

    def _anywhere(self, relaxation: FloatRelaxation, root: Estimate, nodes: int) -> None:
        if not self.is_exhausted:
            self.is_exhausted = self._search(relaxation, root, self._box(), nodes)

    def _box(self) -> Box:
        program, width = self._program, self._program.width
        lower: Floats = to_floats(program.lower[:width], -math.inf)
        upper: Floats = to_floats(program.upper[:width], math.inf)
        return Box(lower, upper, np.array(program.integer[:width]), program.first_cut - width)

    def _search(self, relaxation: FloatRelaxation, root: Estimate, box: Box, nodes: int) -> bool:
        cutoff, step = self._incumbent.cutoff, self._program.objective.step
        bound = float(root.value or 0)
        best = math.ceil(bound - 1e-6) + 0.5 if step else bound + 1e-9 * abs(bound)
        worst = math.inf
        if cutoff is not None:
            worst = relaxation.number(cutoff) + (0.5 if step else -1e-9 * abs(float(cutoff)))
        if best > worst:
            return False
        with stage("incumbents"):
            point, is_complete = relaxation.lp.guess_point(box, nodes, worst, best)
            if point is not None:
                self._incumbent.take_reduced(point.tolist(), exact=False)
        return is_complete
