"""The IIS (irreducible infeasible subsystem), or conflict, of an infeasible model.

The combinations λ ≥ 0 of sides with Σλ·a = 0 form a cone. The support of an extreme ray of that
cone has no smaller dependent subset, so if Σλ·β > 0 it is an IIS. There is such a ray within the
support of any Farkas vector, and often a shorter one elsewhere.

The k normals of its members have rank k − 1, and λ is their only dependence. It uses every member,
so without any one the others are independent, and can all hold as equations. One proof of rank
therefore shows that the conflict is irreducible, and is as sparse as the members' LU factors.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import isqrt

from certificates.analysis import systems
from certificates.errors import InputError
from certificates.problem import Column, Problem, Row
from certificates.rationals import ZERO, Rational

from ..core.limits import Stop
from ..core.plural import count
from ..core.reporting import MOST_LINES
from ..core.results import Values
from ..solver.linalg.vectors import Scaled
from .answers import Certified, Combination, Side
from .context import FarkasProof, Study, Subject
from .extreme_rays import extreme_combination, extreme_farkas
from .geometry import combine, finite_sides, rhs, total_rhs, with_costs
from .modular import prove_rank
from .witnesses import Witnesses

_FEW_MEMBERS = 10
#: The linear program over all sides takes quadratic time, so it is solved only up to these sizes.
_MOST_MEMBERS, _MOST_VARIABLES = 1_000, 10_000


@dataclass(frozen=True, kw_only=True, repr=False)
class Conflict(Certified):
    """An IIS: sides that cannot all hold, although they can without any one of them."""

    #: The members, with the Farkas multipliers that add them up to 0 ≥ 1.
    multipliers: Combination
    #: For each member, a point that satisfies all the others. It is found when it is looked up.
    points: Mapping[Side, Values] = field(compare=False)
    _whole: Problem = field(compare=False)

    @property
    def sides(self) -> tuple[Side, ...]:
        """The members of the IIS."""
        return tuple(self.multipliers)

    @property
    def rows(self) -> tuple[str, ...]:
        """The rows that have a side in the conflict."""
        return tuple(dict.fromkeys(side.name for side in self.sides if side.kind == "row"))

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns that have a bound in the conflict."""
        return tuple(dict.fromkeys(side.name for side in self.sides if side.kind == "column"))

    def to_problem(self) -> Problem:
        """The conflict as a model of its own, with no objective."""
        whole, members = self._whole, set(self.sides)

        def kept(kind: str, item: Row | Column) -> tuple[Rational | None, Rational | None]:
            lower = item.lower if ("lower", kind, item.name) in members else None
            return lower, item.upper if ("upper", kind, item.name) in members else None

        rows = [whole.rows[whole.row_index[name]] for name in self.rows]
        used = {j for row in rows for j in row.indices}
        used.update(whole.column_index[name] for name in self.columns)
        columns = {j: whole.columns[j] for j in sorted(used)}
        place = {j: k for k, j in enumerate(columns)}
        return Problem(
            [Column(c.name, ZERO, *kept("column", c)) for c in columns.values()],
            [Row.of(r.name, {place[j]: a for j, a in r.terms}, *kept("row", r)) for r in rows],
            name=whole.name,
        )

    def describe(self, *, most: int | None = MOST_LINES) -> list[str]:
        bounds = sum(side.kind == "column" for side in self.sides)
        size = f"{count(len(self.rows), 'row')} and {count(bounds, 'bound')}"
        return [
            f"an irreducible conflict, of {size}:",
            *self.multipliers.describe(most),
            "These add up to 0 >= 1. Without any one of them, the others can all hold.",
        ]

    def report(self) -> dict[str, object]:
        sides = self.multipliers.report()
        return {"conflict": {"rows": self.rows, "columns": self.columns, "sides": sides}}


def conflict(
    model: Subject,
    *,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Conflict:
    """Find an irreducible infeasible subsystem (IIS) among an infeasible model's sides and bounds.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis is the start.
        relax: Ignore integrality.
        time_limit: Raise `LimitReached` after so many seconds.
        stop: Raise `LimitReached` once this returns true.

    Returns:
        The IIS with its Farkas multipliers. It need not be the smallest one.

    Examples:
        >>> conflict("examples/overbooked.lp").rows
        ('seats', 'orders', 'hours')
    """
    study = Study.of(model, relax, time_limit, stop)
    if not isinstance(study.outcome, FarkasProof):
        raise InputError("the model is feasible, so it has no conflict")
    ray = _small_iis(study, study.outcome.multipliers)
    weights = Scaled(combine((1 / total_rhs(study.form, ray), ray)).rationals())
    multipliers, members = study.labelled(weights), sorted(weights.entries)
    study.progress("proving the conflict irreducible")
    # Any member can be left out. Without one row, a chain, cycle or tree is triangular.
    rank = prove_rank(study, {k // 2 for k in members[:-1]}, len(members) - 1)
    return Conflict(
        certificate=study.certify(systems.Conflict(multipliers=multipliers, rank=rank)),
        multipliers=Combination(study.problem, multipliers),
        points=Witnesses(study.problem, {study.side(k): k for k in members}, weights),
        _whole=study.problem,
    )


def _small_iis(study: Study, farkas: Scaled) -> Scaled:
    """Find an IIS within a Farkas vector. If it is long, the model may hold a shorter one."""
    form = study.form
    study.progress("shrinking the conflict")
    found = extreme_farkas(study, farkas)
    if (size := len(found.entries)) <= _FEW_MEMBERS:
        return found
    study.progress(f"looking for a conflict with fewer than {size:,} members")
    if size <= _MOST_MEMBERS and len(form) <= _MOST_VARIABLES:
        gains = {k: rhs(form, k) for k in finite_sides(form, range(len(form)))}
        other = extreme_combination(study, gains)
    else:
        other = _another_iis(study, found) or found
    return min(found, other, key=lambda ray: len(ray.entries))


def _another_iis(study: Study, found: Scaled) -> Scaled | None:
    """An IIS that is left without √k of the k members. A much shorter one seldom needs those."""
    form, members = study.form, sorted(found.entries)
    lower, upper, stride = list(form.lower), list(form.upper), isqrt(len(members))
    for k in members[stride // 2 : -stride // 2 : stride]:
        (upper if k % 2 else lower)[k // 2] = None
    outcome = study.solve(replace(with_costs(form, {}), lower=lower, upper=upper))
    return extreme_farkas(study, outcome.multipliers) if isinstance(outcome, FarkasProof) else None
