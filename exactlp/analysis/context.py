"""The context that analyses share: a problem, its form, a solver, and the outcome of one solve."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fnmatch import fnmatchcase
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias, TypeVar

from certificates.analysis import AnalysisCertificate
from certificates.analysis.records import Finding
from certificates.claims import OptimalCertificate, UnboundedCertificate
from certificates.errors import InputError
from certificates.rationals import ONE
from certificates.vector import Vector

from ..core.limits import NO_LIMIT, Limit, LimitReached, Stop
from ..core.problems import ModelLike, as_problem, name_of, position
from ..core.results import Result, Values
from ..report.combinations import Side
from ..solver.driver import Solver
from ..solver.linalg.vectors import Scaled, Sparse
from ..solver.proofs import checked, named
from ..solver.simplex.evaluation import BasicSolution, objective
from ..solver.simplex.form import ComputationalForm, NumberedBasis
from ..solver.simplex.outcomes import Contradiction, Halt, Optimum, Ray
from ..solver.simplex.sides import by_side, finite_sides, labelled, normal
from .geometry import with_costs
from .inputs import several

#: What can be analysed. An earlier result lends its basis.
Subject: TypeAlias = "ModelLike | Result | Study"
_Part = TypeVar("_Part")


class FarkasProof(NamedTuple):
    """A proof of infeasibility: multipliers, by side, that add up to 0 ≥ β > 0."""

    multipliers: Scaled
    #: The basis at which the solver found them, if it did.
    basis: NumberedBasis | None = None


Outcome = Optimum | Ray | FarkasProof


class Study:
    """One problem under analysis. Every solve obeys its limit, and raises `LimitReached`.

    Without `relax`, integer columns are refused unless the caller heeds them, and says `integers`.
    """

    def __init__(
        self,
        model: ModelLike | Result,
        relax: bool = False,
        limit: Limit = NO_LIMIT,
        *,
        integers: bool = False,
    ) -> None:
        basis = None
        #: The result that stood for the model, if one did.
        self.earlier = model if isinstance(model, Result) else None
        if isinstance(model, Result):
            relax = relax or bool(model.certificate and model.certificate.relaxed)
            basis, model = model.basis, model.problem
        self.problem = as_problem(model)
        #: Whether integrality counts. `form` and `outcome` are the relaxation's all the same.
        self.integral = self.problem.has_integers and not relax
        if self.integral and not integers:
            raise InputError(
                "the model has integer columns; --relax (relax=True) analyses its linear relaxation"
            )
        self.form = ComputationalForm.of(self.problem)
        self.width = len(self.problem.columns)
        self.solver = Solver(limit=limit)
        self.start = None if basis is None else self.form.number_basis(basis)
        #: The proof of infeasibility, once `outcome` has found one.
        self.farkas: FarkasProof | None = None
        #: The step that is under way, for a line of progress.
        self.doing = "solving"
        #: The limit that ended a search for a short proof, if one did.
        self.cut_short: str | None = None
        self._shared: dict[object, Any] = {}

    @classmethod
    def of(cls, model: Subject, relax: bool, time_limit: float | None, stop: Stop | None) -> Study:
        """The study that a public function works on."""
        return model if isinstance(model, Study) else cls(model, relax, Limit(time_limit, stop))

    def shared(self, make: Callable[[Study], _Part]) -> _Part:
        """Cache something costly, such as the ranging, for all the answers of this study."""
        if make not in self._shared:
            self._shared[make] = make(self)
        part: _Part = self._shared[make]
        return part

    def progress(self, doing: str) -> None:
        """Say what is being done, and stop if it is time to."""
        self.solver.limit.check()
        self.doing = doing

    def solve(self, form: ComputationalForm, start: NumberedBasis | None = None) -> Outcome:
        """Solve any form, even one whose bounds cross."""
        self.solver.limit.check()
        for j, (lower, upper) in enumerate(zip(form.lower, form.upper, strict=True)):
            if lower is not None and upper is not None and lower > upper:
                return FarkasProof(Scaled({2 * j: ONE, 2 * j + 1: ONE}))
        outcome = self.solver.solve(form, start)
        if isinstance(outcome, Halt):
            raise LimitReached(outcome.reason)
        if isinstance(outcome, Contradiction):
            return FarkasProof(by_side(with_costs(form, {}), outcome.farkas), outcome.basis)
        return outcome

    def feasible(self, form: ComputationalForm) -> Optimum:
        """Solve a form without costs, for a question that an infeasible model makes pointless."""
        outcome = self.solve(form, self.start)
        if not isinstance(outcome, Optimum):
            raise InputError("the model is infeasible, so it implies everything; analyze says why")
        return outcome

    @cached_property
    def outcome(self) -> Outcome:
        """The outcome of solving the problem itself. Later solves start from its basis."""
        outcome = self.solve(self.form, self.start)
        if isinstance(outcome, FarkasProof):
            self.farkas = outcome
        else:
            self.start = outcome.basis
        return outcome

    @property
    def optimum(self) -> Optimum:
        """An optimal basis with its primal-dual pair. Raises `InputError` if there is none."""
        if isinstance(self.outcome, Optimum):
            return self.outcome
        status = "unbounded" if isinstance(self.outcome, Ray) else "infeasible"
        raise InputError(f"the model is {status}, so it has no optimum; analyze says why")

    @cached_property
    def solution(self) -> BasicSolution:
        """The optimal basis, ready for more solves."""
        return self.solver.evaluate(self.form, self.optimum.basis)

    @cached_property
    def optimal(self) -> OptimalCertificate:
        """The certificate of `optimum`."""
        return self.pair(self.optimum.point, self.optimum.duals)

    def pair(self, point: Scaled, duals: Scaled, *, strict: bool = False) -> OptimalCertificate:
        """An optimal pair of the form, in the model's terms."""
        problem = self.problem
        return OptimalCertificate(
            objective=problem.sense * objective(self.form, point) + problem.constant,
            primal=self.columns(point),
            dual=self.rows(duals, problem.sense),
            strict=strict,
            relaxed=problem.has_integers,
        )

    def unbounded(self, ray: Ray) -> UnboundedCertificate:
        """A ray of the form, in the model's terms."""
        return UnboundedCertificate(primal=self.columns(ray.point), ray=self.columns(ray.direction))

    def certify(self, *findings: Finding) -> AnalysisCertificate:
        """The certificate of some findings, once the checker has accepted it."""
        relaxed = self.problem.has_integers and not all(finding.integral for finding in findings)
        return checked(self.problem, AnalysisCertificate(findings=findings, relaxed=relaxed))

    def columns(self, vector: Scaled) -> Vector:
        """A point or a direction by name."""
        return named(self.problem.columns, vector)

    def rows(self, duals: Scaled, sign: int = 1) -> Vector:
        """sign · duals by name."""
        return named(self.problem.rows, duals, sign)

    def values(self, vector: Mapping[str, Fraction]) -> Values:
        """A point or a direction for users, with a value for every column."""
        return Values(self.problem.column_index, vector)

    def variable(self, kind: str, key: object) -> int:
        """The variable of the form for a user's row or column."""
        return position(self.problem, kind, key) + (self.width if kind == "row" else 0)

    def variables(self, kind: str, keys: Iterable[object] | None) -> list[int]:
        """The variables of some rows or columns, in order; `None` is all. `x*` is a pattern."""
        known = self.problem.row_index if kind == "row" else self.problem.column_index
        found: list[str] = []
        for name in map(name_of, known if keys is None else several(keys)):
            matches = [] if name in known else [n for n in known if fnmatchcase(n, name)]
            found += matches or [name]
        return sorted({self.variable(kind, name) for name in found})

    def title(self, j: int) -> str:
        """The checker's label for a variable, such as `row r1`."""
        return " ".join(self.form.variable(j))

    def side(self, k: int) -> Side:
        """The `Side` with number k; `solver.simplex.sides` has the numbering."""
        return Side("upper" if k % 2 else "lower", *self.form.variable(k // 2))

    def side_number(self, side: Side) -> int:
        """The inverse of `side`, for a side that the model must have."""
        which, kind, name = side
        for k in finite_sides(self.form, [self.variable(kind, name)]):
            if self.side(k) == side:
                return k
        raise InputError(f"{kind} {name} has no {which} side")

    def labelled(self, multipliers: Scaled) -> Vector:
        """Multipliers of sides, by label."""
        return labelled(self.form, multipliers)

    def normal(self, k: int) -> Sparse:
        """The normal a of side k, read as a·x ≥ β."""
        return normal(self.form, k)
