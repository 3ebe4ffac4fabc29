"""Exact rational linear programming, where every answer comes with a proof.

Each public name is imported when it is first used, so that `import exactlp` costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from certificates.errors import InputError, InputWarning

    from .analysis import analyze
    from .audit import Answer, Judgement, certify
    from .basis import Basis
    from .errors import InternalError
    from .modeling.model import Model
    from .modeling.writers import write
    from .polyhedra import vertices
    from .reading import read
    from .results import Infeasible, Optimal, Progress, Result, Stopped, Unbounded
    from .saving import save
    from .scipy_style import linprog
    from .simplex.outcomes import Pivot
    from .solving import solve
    from .teach import exercise, explain, grade

_HOMES = {
    "certificates.errors": ("InputError", "InputWarning"),
    ".analysis": ("analyze",),
    ".audit": ("Answer", "Judgement", "certify"),
    ".basis": ("Basis",),
    ".errors": ("InternalError",),
    ".modeling.model": ("Model",),
    ".modeling.writers": ("write",),
    ".polyhedra": ("vertices",),
    ".reading": ("read",),
    ".results": ("Infeasible", "Optimal", "Progress", "Result", "Stopped", "Unbounded"),
    ".saving": ("save",),
    ".scipy_style": ("linprog",),
    ".simplex.outcomes": ("Pivot",),
    ".solving": ("solve",),
    ".teach": ("exercise", "explain", "grade"),
}

__all__ = [
    "Answer",
    "Basis",
    "Infeasible",
    "InputError",
    "InputWarning",
    "InternalError",
    "Judgement",
    "Model",
    "Optimal",
    "Pivot",
    "Progress",
    "Result",
    "Stopped",
    "Unbounded",
    "analyze",
    "certify",
    "exercise",
    "explain",
    "grade",
    "linprog",
    "read",
    "save",
    "solve",
    "vertices",
    "write",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = value = getattr(import_module(home, __name__), name)
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
