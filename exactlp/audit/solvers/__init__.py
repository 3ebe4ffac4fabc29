"""The solvers that we can run, and the libraries whose models and results we can read.

A solver's module has `run(problem) -> Answer` and `VERSION`. A library's module has
`adapt(model, result, floats) -> (Problem, Answer)`. None is imported before it is needed.
"""

from __future__ import annotations

import shutil
from collections.abc import Mapping, Sized
from dataclasses import dataclass, replace
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import NamedTuple

from certificates.errors import InputError
from certificates.problem import Problem

from ...core.conversion import Floats, require_floats
from ..answer import Answer
from .assembly import full_type
from .exchange import SolverFailure

__all__ = ["SOLVERS", "Adapted", "Runner", "adapt", "find_runner", "is_live"]


@dataclass(frozen=True)
class Runner:
    """One solver, with its default settings. Unless it is exact, it gets the nearest floats."""

    name: str
    _module: str
    #: The Python package that it needs, or else the program.
    package: str | None = None
    program: str | None = None

    @property
    def installed(self) -> bool:
        """Whether it can be run here. This imports nothing."""
        return bool(find_spec(self.package) if self.package else shutil.which(self.program or ""))

    def run(self, problem: Problem) -> Answer:
        """Solve in this process, with no time limit. If the solver gives up, nothing is claimed."""
        answer: Answer = self._load().run(problem)
        return replace(answer, source=self.name)

    def answer(self, problem: Problem) -> Answer:
        """`run`, with the version as the source. Raises `SolverFailure` if the solver gives up."""
        answer = replace(self.run(problem), source=self.version())
        if answer.claim is None:
            raise SolverFailure(": ".join((f"{answer.source} gave no answer", *answer.notes)))
        return answer

    def version(self) -> str:
        """The solver's name and version, such as `HiGHS 1.15.1`."""
        return str(self._load().version() if self.program else self._load().VERSION)

    def _load(self) -> ModuleType:
        module, _, name = self._module.partition(":")
        loaded = import_module(f".{module}", __name__)
        return getattr(loaded, name) if name else loaded


SOLVERS: Mapping[str, Runner] = {
    runner.name: runner
    for runner in (
        Runner("highs", "highs", package="highspy"),
        Runner("scipy", "scipy", package="scipy"),
        Runner("glpk", "programs:GLPK", program="glpsol"),
        Runner("clp", "programs:CLP", program="clp"),
        Runner("cbc", "programs:CBC", program="cbc"),
        Runner("soplex", "programs:SOPLEX", program="soplex"),
        Runner("lp_solve", "programs:LP_SOLVE", program="lp_solve"),
        Runner("esolver", "programs:ESOLVER", program="esolver"),
        Runner("scip", "scip", package="pyscipopt"),
        Runner("glop", "ortools", package="ortools"),
        Runner("gurobi", "gurobi", package="gurobipy"),
        Runner("cplex", "cplex", package="cplex"),
    )
}

#: The adapter for each package. A dict holds the arguments of SciPy's `linprog`.
_ADAPTERS = {
    "highspy": "highs",
    "pulp": "pulp",
    "pyomo": "pyomo",
    "cvxpy": "cvxpy",
    "ortools": "ortools",
    "pyscipopt": "scip",
    "gurobipy": "gurobi",
    "cplex": "cplex",
}


def find_runner(name: str) -> Runner:
    """The solver of this name. Raises `InputError` if it is unknown or not installed."""
    if (runner := SOLVERS.get(name.lower())) is None:
        raise InputError(f"unknown solver {name!r}; choose one of {', '.join(SOLVERS)}")
    if not runner.installed:
        package, program = runner.package, runner.program
        advice = f"pip install {package}" if package else f"put {program} on the PATH"
        raise InputError(f"the solver {runner.name} is not installed: {advice}")
    return runner


class Adapted(NamedTuple):
    """Another library's model as an exact problem, and its answer if it has been solved."""

    problem: Problem
    answer: Answer

    def to_problem(self) -> Problem:
        """The problem, so that `exactlp.solve` takes this. Refuses one that we see only in part."""
        if hidden := dict.fromkeys(u.what for u in self.answer.unseen if u.is_of_the_model):
            raise InputError(
                f"the model may have more than exactlp can read: {'; '.join(hidden)}. "
                "adapt(model).problem is the part that it can"
            )
        return self.problem


def _adapter(model: object) -> str | None:
    if isinstance(model, Mapping):
        return "scipy"
    packages = (kind.__module__.partition(".")[0] for kind in type(model).__mro__)
    return next((_ADAPTERS[package] for package in packages if package in _ADAPTERS), None)


def is_live(model: object) -> bool:
    """Whether `adapt` knows this kind of object."""
    return _adapter(model) is not None


def adapt(model: object, result: object = None, *, floats: Floats = "decimal") -> Adapted:
    """Read a model of highspy, PuLP, Pyomo, CVXPY, OR-Tools, PySCIPOpt, gurobipy or cplex.

    Args:
        model: The library's model. For SciPy, a dict of `linprog`'s arguments.
        result: What the solve returned, which SciPy, Pyomo and OR-Tools do not keep in the model.
        floats: What a float means, as for `certify`.

    Returns:
        The pair of its exact `problem` and its `answer`, which claims nothing if it is unsolved.

    Examples:
        >>> exactlp.solve(adapt({"c": [-0.1], "A_ub": [[3]], "b_ub": [1]})).objective
        Fraction(-1, 30)
    """
    if (module := _adapter(model)) is None:
        known = ", ".join(_ADAPTERS)
        raise TypeError(f"expected a model of {known} or linprog, not a {full_type(model)}")
    if isinstance(result, Sized) and module not in ("scipy", "pyomo"):
        raise TypeError(
            "expected what the solve returned, or for certify an Answer, a Basis, a mapping or a "
            f"file, not a {full_type(result)}"
        )
    try:
        adapter = import_module(f".{module}", __name__)
        return Adapted(*adapter.adapt(model, result, require_floats(floats)))
    except (AttributeError, ImportError) as error:
        cause = f"exactlp cannot read a {full_type(model)} of this version ({error})"
        raise InputError(f"{cause}; certify the model's LP or MPS file") from error
