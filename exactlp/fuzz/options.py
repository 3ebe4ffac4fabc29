"""The options of a test: the target, its tolerance and limits, and the form of its problems."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from numbers import Real
from typing import Any, Literal, TypedDict, get_args

from certificates.errors import InputError
from certificates.problem import Problem
from certificates.rationals import ZERO, Rational, to_fraction

from ..audit.solvers.exchange import to_float
from ..audit.tolerance import DEFAULT_TOLERANCE
from ..core.conversion import as_tolerance
from ..core.files import Path
from ..core.problems import unused_name
from ..modeling.forms import canonical_form, standard_form
from .case import Case
from .edits import Item, flip_sense
from .targets import in_environment, rule_target, solver_target, with_conventions
from .targets.base import Known, SolverOptions, Target
from .targets.programs import Command

ModelForm = Literal["general", "canonical", "standard"]
FORMS: tuple[ModelForm, ...] = get_args(ModelForm)
#: The options by which a finding was judged, and their types in its folder.
SETTINGS = {"tolerance": str, "case_limit": Real, "memory_limit": Real, "stall": int}
Solver = str | Callable[..., object]


class Options(TypedDict, total=False):
    """The options that `fuzz`, `shrink` and `examine` share."""

    #: A pivot rule to test, in place of a solver.
    rule: object
    #: How far off an answer may be. By default 0 for exact solvers, and else 1e-6.
    tolerance: object
    form: ModelForm
    case_limit: float
    start_limit: float
    memory_limit: float
    stall: int | None
    #: The solver's own options. `None` is the value of a flag.
    solver_options: Mapping[str, object]
    #: The Python, or the environment, in which a library is tested.
    python: Path | None
    #: What a command's exit statuses claim, and whether one process of it serves all cases.
    exit_statuses: Mapping[int, str]
    keep_alive: bool


@dataclass(frozen=True)
class Setup:
    """All that a worker needs to give a problem to a solver, and to judge what comes back."""

    target: Target
    tolerance: Fraction
    form: ModelForm = "general"
    #: The seconds for one case, and for loading the solver or its first, trivial problem.
    case_limit: float = 1.0
    start_limit: float = 15.0
    #: In MiB.
    memory_limit: float = 2048
    #: More degenerate pivots in a row than this are a stall. By default, 10·(rows + columns).
    stall: int | None = None
    solver_options: SolverOptions = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.form not in FORMS:
            raise InputError(f"form must be one of {', '.join(FORMS)}, not {self.form!r}")
        for name in ("case_limit", "start_limit", "memory_limit", "stall"):
            if (value := getattr(self, name)) is not None and not value > 0:
                raise InputError(f"{name.replace('_', ' ')} must be positive, not {value}")
        self.target.profile.require_fair(self.solver_options, self.tolerance)

    @classmethod
    def of(
        cls,
        solver: Solver | None,
        *,
        rule: object = None,
        tolerance: object = None,
        solver_options: Mapping[str, object] | None = None,
        python: Path | None = None,
        exit_statuses: Mapping[int, str] | None = None,
        keep_alive: bool = False,
        **rest: Any,
    ) -> Setup:
        """Build the setup for a solver, or else for a rule, from the `Options`."""
        if (solver is None) == (rule is None):
            raise InputError("give either a solver or a pivot rule")
        target = rule_target(rule) if solver is None else solver_target(solver)
        if python is not None:
            target = in_environment(target, python)
        if exit_statuses or keep_alive:
            target = with_conventions(target, exit_statuses or {}, keep_alive)
        if tolerance is None:
            tolerance = _usual_tolerance(target)
        given = as_solver_options(solver_options or {})
        return cls(target, to_fraction(as_tolerance(tolerance)), solver_options=given, **rest)

    @property
    def is_known_float_solver(self) -> bool:
        """Whether it is one of the named solvers that take their numbers as doubles."""
        return isinstance(self.target, Known) and not self.target.is_exact

    def settings(self) -> dict[str, object]:
        """The tolerance and the limits, as far as they are not the defaults."""
        usual = Setup(self.target, _usual_tolerance(self.target))
        values = {
            key: getattr(self, key) for key in SETTINGS if getattr(self, key) != getattr(usual, key)
        }
        return {key: str(value) if key == "tolerance" else value for key, value in values.items()}

    def as_given(self, problem: Problem) -> Problem:
        """Convert a problem to the one that the solver gets, and on which it is judged."""
        if self.form != "general":
            convert = canonical_form if self.form == "canonical" else standard_form
            problem = replace(convert(problem).problem, constant=ZERO)
        if isinstance(self.target, Command):
            return _portable(problem, keep_sense=self.form != "general")
        return _in_doubles(problem) if self.tolerance or self.is_known_float_solver else problem

    def prepared(self, case: Case) -> Case:
        """Convert a case for the solver. If its problem changes, that is solved anew."""
        given = self.as_given(case.problem)
        return case if given == case.problem else Case(given, None, case.history)


def _usual_tolerance(target: Target) -> Fraction:
    return Fraction(0) if target.is_exact else to_fraction(DEFAULT_TOLERANCE)


def as_solver_options(options: Mapping[str, object]) -> SolverOptions:
    """Write each value as the text that a command line would have."""
    for name in options:
        if not (isinstance(name, str) and re.fullmatch(r"\w[\w/:.-]*", name)):
            raise InputError(f"give an option as NAME=VALUE, with no dash before it, not {name!r}")
    texts = {name: str(v).lower() if isinstance(v, bool) else v for name, v in options.items()}
    return {name: None if value is None else str(value) for name, value in texts.items()}


def _portable(problem: Problem, *, keep_sense: bool) -> Problem:
    """Remove what programs read differently in a file: a sense, a constant and free rows."""
    rows = tuple(row for row in problem.rows if (row.lower, row.upper) != (None, None))
    problem = replace(problem, rows=rows, constant=ZERO)
    return flip_sense(problem) if problem.maximize and not keep_sense else problem


def _double(value: Rational) -> Rational:
    return Rational(*to_float(value).as_integer_ratio())


def _with_double_sides(item: Item) -> Item:
    lower, upper = (side and _double(side) for side in (item.lower, item.upper))
    return item._replace(lower=lower, upper=upper)


def _in_doubles(problem: Problem) -> Problem:
    """Round each number to a double, so that a solver's own rounding changes nothing.

    MPS states the width of a range. Where that is no double, the row becomes two.
    """
    columns = tuple(_with_double_sides(c)._replace(cost=_double(c.cost)) for c in problem.columns)
    rows, taken = [], {*problem.row_index}
    for given in problem.rows:
        row = _with_double_sides(given)._replace(values=tuple(map(_double, given.values)))
        width = ZERO if row.lower is None or row.upper is None else row.upper - row.lower
        if _double(width) == width:
            rows.append(row)
        else:
            taken.add(second := unused_name(row.name, taken))
            rows += [row._replace(upper=None), row._replace(name=second, lower=None)]
    return replace(problem, columns=columns, rows=tuple(rows), constant=_double(problem.constant))
