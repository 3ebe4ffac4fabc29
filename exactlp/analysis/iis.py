"""The IIS (irreducible infeasible subsystem), or conflict, of an infeasible model.

The combinations λ ≥ 0 of sides with Σλ·a = 0 form a cone. The support of an extreme ray of that
cone has no smaller dependent subset, so if Σλ·β > 0 it is an IIS. There is such a ray within the
support of any Farkas vector, and often a shorter one elsewhere.

The k normals of its members have rank k − 1, and λ is their only dependence. It uses every member,
so without any one the others are independent, and can all hold as equations. One proof of rank
therefore shows that the conflict is irreducible, and is as sparse as the members' LU factors.

If only integrality makes the model infeasible, none of this applies, and `deletion_filter` does.
"""

from __future__ import annotations

from copy import copy
from dataclasses import replace
from math import isqrt
from typing import TYPE_CHECKING

from certificates.analysis import systems
from certificates.errors import InputError
from certificates.vector import Vector

from ..core.limits import Limit, Stop
from ..report.combinations import Combination
from ..solver.driver import Solver
from ..solver.linalg.vectors import Scaled
from ..solver.shortening.outcomes import infeasibility, nothing_to_shorten
from ..solver.simplex.sides import finite_sides, rhs
from .conflicts import Conflict
from .context import FarkasProof, Study, Subject
from .extreme_rays import extreme_combination, extreme_farkas
from .geometry import combine, total_rhs, with_costs
from .modular import prove_rank
from .shortening import short_multipliers
from .witnesses import Witnesses

if TYPE_CHECKING:
    from .deletion_filter import DeletionFilter

_FEW_MEMBERS = 10
#: The linear program over all sides takes quadratic time, so it is solved only up to these sizes.
_MOST_MEMBERS, _MOST_VARIABLES = 1_000, 10_000


def conflict(
    model: Subject,
    *,
    short: bool = False,
    relax: bool = False,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> Conflict:
    """Find an irreducible infeasible subsystem (IIS) of a model's sides, bounds and integrality.

    Args:
        model: A `Problem`, a `Model`, a path, or a result whose basis or proof is the start.
        short: Go on to look for a smaller IIS, within a budget of work. `multipliers` is then a
            `ShortProof`, unless the conflict takes integrality. A limit keeps the best so far.
        relax: Ignore integrality.
        time_limit: Stop after so many seconds. Without it, the search among integer subsystems has
            a budget of nodes.
        stop: Stop once this returns true.

    Returns:
        The IIS, which need not be the smallest one. If it takes integrality and a limit is reached,
        it is a proved conflict with `undecided` members, which may not be needed.

    Raises:
        InputError: The model is feasible.
        LimitReached: A limit was reached before any conflict was proved.

    Examples:
        >>> conflict("examples/overbooked.lp").rows
        ('seats', 'orders', 'hours')
        >>> conflict("examples/trucks.lp").integers
        ('trucks',)
    """
    limit = Limit(time_limit, stop)
    study = model if isinstance(model, Study) else Study(model, relax, limit, integers=True)
    if not isinstance(study.outcome, FarkasProof):
        if study.integral:
            integral = integer_search(study).run()
            if short:
                nothing_to_shorten("the conflict takes integrality")
            return integral
        raise InputError("the model is feasible, so it has no conflict")
    ray = _small_iis(study, study.outcome.multipliers)
    weights = Scaled(combine((1 / total_rhs(study.form, ray), ray)).rationals())
    multipliers = study.labelled(weights)
    study.progress("proving the conflict irreducible")
    plain = _proved(study, weights, multipliers, Combination(study.problem, multipliers))
    if not short:
        return plain
    found = short_multipliers(study, infeasibility(study.form), weights)
    # It is a vertex, and so an IIS too. No limit may lose it: its rank is no larger than the last.
    unlimited = copy(study)
    unlimited.solver = Solver()
    return _proved(unlimited, *found)


def _proved(study: Study, weights: Scaled, multipliers: Vector, shown: Combination) -> Conflict:
    """The conflict of an extreme ray, with the proof that it is irreducible."""
    members = sorted(weights.entries)
    # Any member can be left out. Without one row, a chain, cycle or tree is triangular.
    rank = prove_rank(study, {k // 2 for k in members[:-1]}, len(members) - 1)
    return Conflict(
        certificate=study.certify(systems.Conflict(multipliers=multipliers, rank=rank)),
        multipliers=shown,
        points=Witnesses(study.problem, {study.side(k): k for k in members}, weights),
        _whole=study.problem,
    )


def integer_search(study: Study) -> DeletionFilter:
    """The study's deletion filter. A linear program never pays for importing the MIP solver."""
    from .deletion_filter import DeletionFilter

    return study.shared(DeletionFilter)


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
