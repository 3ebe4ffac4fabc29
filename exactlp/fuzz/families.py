"""The families that a campaign draws from. Case k of a seed depends on nothing but these two."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile
from math import isqrt
from random import Random
from typing import Any

from certificates.errors import InputError
from certificates.rationals import ONE, Rational

from . import changes, cycling, integer, mixtures, planting, structured
from .case import Case

Family = Callable[[Random, int], Case]

DEFAULT_SIZE = 8
MAX_SIZE = 200

_TWO, _TEN = Rational(2), Rational(10)


def _shape(rng: Random, size: int) -> tuple[int, int]:
    return rng.randint(2, size), rng.randint(2, size)


def _optimal(rng: Random, size: int, **options: Any) -> Case:
    matrix = options.get("matrix")
    shape = (len(matrix), len(matrix[0])) if matrix else _shape(rng, size)
    drawn: dict[str, Any] = {
        "primal_degeneracy": rng.choice((0, 0.3, 0.6)),
        "dual_degeneracy": rng.choice((0, 0.3, 0.6)),
        "general": rng.random() < 0.5,
    }
    return planting.optimal(rng, *shape, **(drawn | options))


def _degenerate(rng: Random, size: int) -> Case:
    primal, dual = rng.choice(((1, 0), (1, 0.5), (0.7, 0.7), (0.5, 1), (1, 1)))
    return _optimal(rng, size, primal_degeneracy=primal, dual_degeneracy=dual)


def _infeasible(rng: Random, size: int) -> Case:
    return planting.beyond_optimum(rng, _optimal(rng, size))


def _any_status(rng: Random, case: Case, gap: Rational = ONE) -> Case:
    status = rng.choice(("optimal", "optimal", "infeasible", "unbounded"))
    if status == "infeasible":
        return planting.beyond_optimum(rng, case, gap=gap)
    return planting.with_ray(rng, case, gain=gap) if status == "unbounded" else case


def _dependent(rng: Random, size: int) -> Case:
    case = _any_status(rng, _optimal(rng, max(2, size - 2), primal_degeneracy=0.7, general=True))
    for _ in range(rng.randint(1, 3)):
        case = rng.choice((changes.add_dependent_row, changes.duplicate_row))(rng, case)
    return case


def _equations(rng: Random, size: int) -> Case:
    """The standard form Ax = b with x ≥ 0, often with more equations than are independent."""
    return _any_status(rng, planting.as_equations(_optimal(rng, size, general=False)))


def _inconsistent(rng: Random, size: int) -> Case:
    case = planting.as_equations(_optimal(rng, max(2, size - 1)))
    gap = rng.choice((1, -1)) * rng.choice((ONE, ONE, _tiny(rng)))
    return planting.inconsistent(rng, case, gap=gap)


def _tiny(rng: Random) -> Rational:
    """Draw a number, from well above a solver's tolerance to below a double's precision."""
    return rng.choice((_TWO ** -rng.randint(10, 60), _TEN ** -rng.randint(3, 12)))


def _nearly_parallel(rng: Random, size: int) -> Case:
    A, epsilon = planting.random_matrix(rng, *_shape(rng, size)), _tiny(rng)
    for i in range(1, len(A)):
        if i == 1 or rng.random() < 0.3:
            A[i] = [a * (1 + epsilon * rng.randint(-2, 2)) for a in A[rng.randrange(i)]]
    return _any_status(rng, _optimal(rng, size, matrix=A))


def _tiny_gap(rng: Random, size: int) -> Case:
    gap = _tiny(rng)
    return _any_status(rng, _optimal(rng, size, margin=rng.choice((gap, ONE))), gap)


def _badly_scaled(rng: Random, size: int) -> Case:
    base, most = rng.choice(((_TWO, 7), (_TWO, 13), (_TEN, 2), (_TEN, 4)))
    factors = [base**k for k in range(-most, most + 1)]
    return changes.scale(rng, _any_status(rng, _optimal(rng, size)), factors=factors)


def _transport(rng: Random, size: int) -> Case:
    shape = _shape(rng, isqrt(2 * size))
    return planting.transport(rng, *shape, surplus=rng.choice((0, 0, 0, 1)))


def _klee_minty(rng: Random, size: int) -> Case:
    return planting.klee_minty(rng.randint(2, min(size, 6)), base=rng.choice((3, 4, 5, 10)))


def _disguised(rng: Random, case: Case) -> Case:
    for _ in range(rng.randint(0, 3)):
        case = rng.choice(cycling.KEEPING_A_CYCLE)(rng, case)
    return case


def _cycling(rng: Random, size: int) -> Case:
    tie: cycling.Tie = rng.choice(("lowest-index", "largest-pivot"))
    return _disguised(rng, cycling.dantzig_cycle(rng, leaving_tie=tie))


def _rotating(rng: Random, size: int) -> Case:
    if rng.random() < 0.3:  # for the steepest edge, which any further row or scaling would upset
        return cycling.rotating(rng, third_row=True)
    case = _disguised(rng, rng.choice((cycling.rotating, cycling.dantzig_cycle))(rng))
    if rng.random() < 0.5:
        case = changes.scale(rng, case, factors=[_TWO**k for k in range(-2, 3)])
    return changes.permute(rng, case) if rng.random() < 0.7 else case


def _reordered(rng: Random, size: int) -> Case:
    case = cycling.with_own_slacks(rng, cycling.rotating(rng))
    return changes.permute(rng, case)


def _big_m(rng: Random, size: int) -> Case:
    first, second = _shape(rng, max(2, min(size // 2, 6)))
    if rng.random() < 0.5:
        return integer.fixed_charge(rng, first)
    return integer.either_or(rng, first, second)


FAMILIES: Mapping[str, Family] = {
    "optimal": _optimal,
    "degenerate": _degenerate,
    "infeasible": _infeasible,
    "unbounded": lambda rng, size: planting.with_ray(rng, _optimal(rng, size)),
    "both-infeasible": lambda rng, size: planting.with_ray(rng, _infeasible(rng, size)),
    "dependent": _dependent,
    "equations": _equations,
    "inconsistent": _inconsistent,
    "nearly-parallel": _nearly_parallel,
    "tiny-gap": _tiny_gap,
    "badly-scaled": _badly_scaled,
    "assignment": lambda rng, size: planting.assignment(rng, rng.randint(2, isqrt(2 * size))),
    "transport": _transport,
    "klee-minty": _klee_minty,
    "cycling": _cycling,
    "rotating": _rotating,
    "reordered": _reordered,
    "cone": lambda rng, size: cycling.cone(rng, *_shape(rng, size)),
    "integer": lambda rng, size: integer.mixed(rng, *_shape(rng, min(size, 10))),
    "knapsack": lambda rng, size: integer.knapsack(rng, rng.randint(2, min(size, 10))),
    "parity": lambda rng, size: integer.parity(rng, rng.randint(2, min(size, 5))),
    "big-m": _big_m,
    "structured": structured.draw,
    "presolve": partial(mixtures.presolve, integer=True),
    "applied": mixtures.applied,
    "branching": mixtures.branching,
    "presolve-lp": partial(mixtures.presolve, integer=False),
    "stalling": lambda rng, size: _any_status(rng, mixtures.stalling(rng, size)),
}
INTEGER = ("integer", "knapsack", "parity", "big-m")
LINEAR = tuple(takewhile(lambda name: name not in INTEGER, FAMILIES))
#: These start from the slack basis in a way that a further change would spoil.
FOR_RULES = ("cycling", "rotating", "reordered", "cone")

#: It stands among the families, but a campaign makes its cases from earlier ones.
MUTANT = "mutant"
#: Lists of families. One that is repeated gets more turns.
MIXES: Mapping[str, tuple[str, ...]] = {
    "small-linear": LINEAR,
    "small-integer": INTEGER,
    "all-linear": (*LINEAR, *("presolve-lp", MUTANT) * 8, *("stalling",) * 2),
    "all-integer": (
        *("presolve", "branching", MUTANT, "presolve") * 6,
        *("applied", "branching", "applied") * 2,
        *INTEGER,
    ),
}
NAMES = (*FAMILIES, MUTANT, *MIXES)


def require_families(families: Sequence[str], size: int) -> None:
    """Refuse what `draw` cannot draw."""
    if not families or any(name not in FAMILIES for name in families):
        raise InputError(f"choose families from {', '.join(FAMILIES)}, not {list(families)}")
    require_size(size)


def require_size(size: int) -> None:
    if not 2 <= size <= MAX_SIZE:
        raise InputError(f"size must be from 2 to {MAX_SIZE}, not {size}")


def draw(rng: Random, family: str, size: int) -> Case:
    """Draw a case of a family, with up to two metamorphic changes and in a random order."""
    case = FAMILIES[family](rng, size)
    made = tuple(step for step in case.history[1:] if step != family)
    case = replace(case, history=(family, *made))
    if family not in FOR_RULES:
        choices = list(changes.CHANGES.values())
        if case.problem.has_integers:
            choices.remove(changes.dualise)
        for _ in range(rng.choice((0, 0, 1, 2))):
            case = rng.choice(choices)(rng, case)
        if family != "klee-minty" and case.history[-1] != "permuted":
            case = changes.permute(rng, case)
    return changes.rename(case)


def case_random(seed: int, index: int) -> Random:
    """The source of all that is random in one case."""
    return Random(f"{seed} {index}")


def generate(
    seed: int, index: int = 0, *, families: Sequence[str] = LINEAR, size: int = DEFAULT_SIZE
) -> Case:
    """Generate one case of a campaign, before any rounding for a solver.

    Args:
        seed: The campaign's seed.
        index: The case's number.
        families: Names from `FAMILIES`, or of mixes, which take turns. A mutant depends on a
            solver's replies, so a case of another family stands in for it.
        size: The scale of a case. In the small families, the most rows and columns it starts with.

    Returns:
        The problem, with its exact answer.

    Examples:
        >>> generate(1, families=["assignment"]).status
        'optimal'
    """
    turns = [name for family in families for name in MIXES.get(family, (family,))]
    require_families(drawn := [name for name in turns if name != MUTANT], size)
    rng, family = case_random(seed, index), turns[index % len(turns)]
    return draw(rng, rng.choice(drawn) if family == MUTANT else family, size)
