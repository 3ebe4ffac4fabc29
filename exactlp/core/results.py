"""What a solve returns: one type for each outcome, each with a certificate that was checked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, cast

from certificates import claims, lp_checks
from certificates.problem import Column, Problem, Row
from certificates.rationals import ZERO, to_fraction
from certificates.vector import Vector

from .basis import Basis
from .reporting import MOST_LINES, Report

if TYPE_CHECKING:
    from certificates.integer import (
        IntegerBoundCertificate,
        IntegerInfeasibleCertificate,
        IntegerOptimalCertificate,
    )

    from ..report.document import Document
    from ..report.short_proofs import ShortProof


class Values(Mapping[str, Fraction]):
    """A read-only mapping with a value for every row or every column, converted on demand.

    A key is a name, or whatever has that `name`: a model's variable or constraint, a SymPy symbol.
    """

    def __init__(self, names: Mapping[str, int], vector: claims.Values) -> None:
        self._names, self._vector = names, Vector.of(vector)

    def __getitem__(self, key: object) -> Fraction:
        name = key if isinstance(key, str) else getattr(key, "name", None)
        if not isinstance(name, str) or name not in self._names:
            raise KeyError(key)
        return self._vector[name] if name in self._vector else to_fraction(ZERO)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return repr(dict(self))

    def __reduce__(self) -> tuple[type[Values], tuple[dict[str, int], Vector]]:
        return Values, (dict(self._names), self._vector)

    def nonzero(self) -> list[str]:
        """The names whose value is not zero, in the model's order."""
        entries = self._vector.entries
        return [name for name in self._names if entries.get(name)]


class Partition(NamedTuple):
    """The optimal partition of the rows, or of the columns.

    `binding` ones sit on a side at every optimum; `loose` ones leave their sides at some optimum.
    """

    binding: tuple[str, ...]
    loose: tuple[str, ...]


class Progress(NamedTuple):
    """How far branch and bound has come. `best` is a feasible point's value; `bound` is a guess."""

    nodes: int
    best: Fraction | None
    bound: Fraction | None

    @property
    def gap(self) -> Fraction | None:
        """The distance between the two, as a share of the larger."""
        return relative_gap(self.best, self.bound)


def relative_gap(best: Fraction | None, bound: Fraction | None) -> Fraction | None:
    """The distance between a point's objective and a bound, as a share of the larger."""
    if best is None or bound is None:
        return None
    return to_fraction(abs(best - bound) / (max(abs(best), abs(bound)) or 1))


class Shortening(NamedTuple):
    """What a search for a short proof found. The multipliers are by the labels of their sides."""

    multipliers: Vector
    plain_terms: int
    stopped: str | None


@dataclass(frozen=True, kw_only=True, repr=False)
class _Outcome(Report):
    problem: Problem
    #: The last basis, where there is one. `solve(..., basis=...)` can start from it.
    basis: Basis | None = None
    #: The number of exact pivots.
    pivots: int = 0
    #: The number of nodes of branch and bound.
    nodes: int = 0
    _shortening: Shortening | None = field(default=None, compare=False)

    @cached_property
    def short(self) -> ShortProof | None:
        """With `short=True`, the multipliers of the rows and bounds that the proof uses."""
        if self._shortening is None:
            return None
        from ..report.short_proofs import ShortProof

        multipliers, terms, stopped = self._shortening
        at_most = self.problem.maximize if isinstance(self, Optimal) else None
        return ShortProof(
            self.problem, multipliers, plain_terms=terms, stopped=stopped, at_most=at_most
        )

    def document(self, *, most: int | None = MOST_LINES) -> Document:
        """What `exactlp solve -o` writes. Each list is cut off after `most` entries."""
        from ..report.proofs import result_document
        from ..report.short_proofs import proof_document

        if isinstance(self, Optimal | Infeasible) and (proof := self.short) is not None:
            return proof_document(self, proof, most)
        return result_document(self, most)

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        """The lines that `exactlp solve` prints."""
        from ..report.summary import describe

        return describe(cast(Result, self), most)

    def report(self) -> dict[str, Any]:
        """The keys of `exactlp solve --json`. Vectors list their nonzero entries."""
        from ..report.summary import report

        return report(cast(Result, self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"

    def _columns(self, vector: claims.Values) -> Values:
        return Values(self.problem.column_index, vector)

    def _rows(self, vector: claims.Values) -> Values:
        return Values(self.problem.row_index, vector)


@dataclass(frozen=True, kw_only=True, repr=False)
class Optimal(_Outcome):
    """A best point, with the duals that prove it, or for an integer program the derivations."""

    status: ClassVar[Literal["optimal"]] = "optimal"
    certificate: claims.OptimalCertificate | IntegerOptimalCertificate

    @property
    def objective(self) -> Fraction:
        """The optimal value, in the model's own sense and with its constant."""
        return self.certificate.objective

    @property
    def primal(self) -> Values:
        """The value of each column."""
        return self._columns(self.certificate.primal)

    @property
    def has_duals(self) -> bool:
        """False for an integer program: `dual`, `reduced_costs` and the partitions then raise."""
        return isinstance(self.certificate, claims.OptimalCertificate)

    @property
    def pair(self) -> claims.OptimalCertificate:
        """The certificate, which must be that of a linear program."""
        if not isinstance(self.certificate, claims.OptimalCertificate):
            raise ValueError(
                "an integer program has no duals or reduced costs; "
                "solve with relax=True for those of its linear relaxation"
            )
        return self.certificate

    @property
    def dual(self) -> Values:
        """For each row, the change in the optimum per unit of its active side."""
        return self._rows(self.pair.dual)

    @cached_property
    def activities(self) -> Values:
        """The value Ax of each row."""
        point = lp_checks.activities(self.problem, self.certificate.primal)
        entries = dict(zip(self.problem.row_index, point.rows, strict=True))
        return self._rows(Vector(entries, point.scale))

    @cached_property
    def reduced_costs(self) -> Values:
        """c − Aᵀy for each column."""
        costs = [column.cost for column in self.problem.columns]
        duals = lp_checks.multipliers(self.problem, self.pair.dual, costs)
        entries = dict(zip(self.problem.column_index, duals.columns, strict=True))
        return self._columns(Vector(entries, duals.scale))

    @property
    def row_partition(self) -> Partition:
        """The optimal partition of the rows. It needs `strict=True`."""
        return self._partition(self.problem.rows, self.dual)

    @property
    def column_partition(self) -> Partition:
        """The optimal partition of the columns. It needs `strict=True`."""
        return self._partition(self.problem.columns, self.reduced_costs)

    def _partition(self, items: Iterable[Row | Column], multipliers: Values) -> Partition:
        if not self.certificate.strict:
            raise ValueError("the optimal partition needs a strict pair: solve with strict=True")
        fixed = {item.name for item in items if item.lower is not None and item.lower == item.upper}
        binding = fixed.union(multipliers.nonzero())
        return Partition(
            tuple(name for name in multipliers if name in binding),
            tuple(name for name in multipliers if name not in binding),
        )

    def __repr__(self) -> str:
        return f"Optimal(objective={self.objective!r})"


@dataclass(frozen=True, kw_only=True, repr=False)
class Infeasible(_Outcome):
    """No point satisfies the constraints."""

    status: ClassVar[Literal["infeasible"]] = "infeasible"
    certificate: claims.FarkasCertificate | claims.CrossedCertificate | IntegerInfeasibleCertificate

    @property
    def farkas(self) -> Values | None:
        """The multiplier of each row in a contradiction.

        It is `None` if two sides simply cross, or if it takes integrality to see the contradiction.
        """
        if isinstance(self.certificate, claims.FarkasCertificate):
            return self._rows(self.certificate.farkas)
        return None


@dataclass(frozen=True, kw_only=True, repr=False)
class Unbounded(_Outcome):
    """`primal + t·ray` is feasible for every t ≥ 0, and improves without end."""

    status: ClassVar[Literal["unbounded"]] = "unbounded"
    certificate: claims.UnboundedCertificate

    @property
    def primal(self) -> Values:
        """A feasible point."""
        return self._columns(self.certificate.primal)

    @property
    def ray(self) -> Values:
        """An improving direction that no constraint stops."""
        return self._columns(self.certificate.ray)


@dataclass(frozen=True, kw_only=True, repr=False)
class Stopped(_Outcome):
    """A limit was reached. The certificate, if there is one, holds what was proved by then."""

    status: ClassVar[Literal["limit"]] = "limit"
    reason: str
    certificate: (
        claims.FeasibleCertificate | claims.BoundCertificate | IntegerBoundCertificate | None
    ) = None

    @property
    def primal(self) -> Values | None:
        """A point that is proved feasible, if one was found."""
        point = getattr(self.certificate, "primal", None)
        return None if point is None else self._columns(point)

    @property
    def best(self) -> Fraction | None:
        """The objective at that point."""
        if (point := getattr(self.certificate, "primal", None)) is None:
            return None
        value = lp_checks.cost(self.problem, lp_checks.activities(self.problem, point))
        return to_fraction(value + self.problem.constant)

    @property
    def bound(self) -> Fraction | None:
        """A value that no feasible point improves on, if one was proved."""
        return getattr(self.certificate, "objective", None)

    @property
    def gap(self) -> Fraction | None:
        """The distance between `best` and `bound`, as a share of the larger."""
        return relative_gap(self.best, self.bound)

    def __repr__(self) -> str:
        return f"Stopped(reason={self.reason!r})"


Result = Optimal | Infeasible | Unbounded | Stopped
