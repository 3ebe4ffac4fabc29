"""Which model, and which options, each case of a campaign gets."""

from __future__ import annotations

import os
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple

from certificates.errors import InputError

from ..core.problems import as_problem
from . import sources
from .case import Case
from .families import MIXES, MUTANT, NAMES, case_random, draw, require_size
from .feedback import Feedback
from .mutations import Parent, mutate
from .options import Setup
from .profiles import Axis, draw_options
from .sources import Source
from .targets.base import SolverOptions

#: A family's name, or a user's `function(rng, size)` or its reference.
FamilyLike = str | Callable[..., object]

CORPUS = "corpus"


class Recipe(NamedTuple):
    """What a worker needs besides the plan to make a case."""

    number: int
    family: str | Source
    parent: Parent | None = None
    #: Whether the parent is to be taken as it is.
    is_verbatim: bool = False


def turns_of(families: Sequence[FamilyLike], *, has_corpus: bool) -> tuple[str | Source, ...]:
    """Spell out the mixes. A corpus and its mutants get about half of the turns."""
    if isinstance(families, str):
        raise InputError(f"families must be a list, such as [{families!r}]")
    turns: list[str | Source] = []
    for family in families:
        if not isinstance(family, str):
            turns.append(sources.by_value(family))
        elif family in NAMES:
            turns += MIXES.get(family, (family,))
        elif reference := sources.by_name(family):
            turns.append(reference)
        else:
            known = ", ".join(NAMES)
            raise InputError(f"unknown family {family!r}; give one of {known}, or module:function")
    turns += (CORPUS, MUTANT) * max(1, len(turns) // 2) * has_corpus
    if all(turn == MUTANT for turn in turns):
        raise InputError("choose families, or a corpus, from which the first cases can come")
    return tuple(turns)


@dataclass(frozen=True)
class Plan:
    """All that decides the cases of a campaign, but for the corpus and the feedback."""

    setup: Setup
    seed: int
    #: The families, as they take turns.
    turns: tuple[str | Source, ...]
    size: int
    #: The axes of a sweep, for LPs and for MIPs.
    axes: tuple[Sequence[Axis], Sequence[Axis]] = ((), ())

    def __post_init__(self) -> None:
        require_size(self.size)

    def recipe(self, index: int, corpus: Sequence[Parent], feedback: Feedback) -> Recipe:
        """Choose a case's family and parent. Each model of a corpus first goes as it is."""
        rounds, turn = divmod(index, len(self.turns))
        rng, family = Random(f"{self.seed} {index} parent"), self.turns[turn]
        if family == MUTANT:
            if parent := feedback.parent(rng, index):
                return Recipe(index, MUTANT, parent)
            family = rng.choice([other for other in self.turns if other != MUTANT])
        elif family == CORPUS:
            earlier = rounds * self.turns.count(CORPUS) + self.turns[:turn].count(CORPUS)
            if earlier < len(corpus):
                return Recipe(index, CORPUS, corpus[earlier], is_verbatim=True)
        return Recipe(index, family, rng.choice(corpus) if family == CORPUS else None)

    def case(self, recipe: Recipe) -> Case:
        """Make a case, as the solver gets it."""
        index, family, parent, is_verbatim = recipe
        rng = case_random(self.seed, index)
        if not isinstance(family, str):
            case = _from_user(family, rng, self.size)
        elif parent is None:
            case = draw(rng, family, self.size)
        elif is_verbatim:
            case = Case(parent.problem, None, (family, parent.name))
        else:
            case = mutate(rng, parent, family)
        return self.setup.prepared(case)

    def options(self, index: int, case: Case) -> SolverOptions:
        """Draw a case's options. Those that the user has set stay."""
        rng = Random(f"{self.seed} {index} options")
        drawn = draw_options(rng, self.axes[case.problem.has_integers])
        return {**drawn, **self.setup.solver_options}


def _from_user(source: Source, rng: Random, size: int) -> Case:
    """Call a user's family. What goes wrong in it is no fault of the solver."""
    try:
        made = source.hosted(rng, size)
        case = made if isinstance(made, Case) else Case(as_problem(made))
    except (Exception, SystemExit) as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        cause = f"{type(error).__name__} at {os.path.basename(frame.filename)}:{frame.lineno}"
        raise InputError(f"the family {source.name} raised {cause}: {error}") from None
    if not case.problem.columns:
        raise InputError(f"the family {source.name} made a model without columns")
    return replace(case, history=(source.name, *case.history))
