"""Exact rational linear programming, where every answer comes with a proof.

Each public name is imported when it is first used, so that `import exactlp` costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from certificates.errors import InputError, InputWarning

    from .basis import Basis
    from .errors import InternalError
    from .modeling.model import Model
    from .modeling.writers import write
    from .reading import read
    from .results import Infeasible, Optimal, Result, Stopped, Unbounded
    from .saving import save
    from .scipy_style import linprog
    from .simplex.outcomes import Pivot
    from .solving import solve

_HOMES = {
    "certificates.errors": ("InputError", "InputWarning"),
    ".basis": ("Basis",),
    ".errors": ("InternalError",),
    ".modeling.model": ("Model",),
    ".modeling.writers": ("write",),
    ".reading": ("read",),
    ".results": ("Infeasible", "Optimal", "Result", "Stopped", "Unbounded"),
    ".saving": ("save",),
    ".scipy_style": ("linprog",),
    ".simplex.outcomes": ("Pivot",),
    ".solving": ("solve",),
}

__all__ = [
    "Basis",
    "Infeasible",
    "InputError",
    "InputWarning",
    "InternalError",
    "Model",
    "Optimal",
    "Pivot",
    "Result",
    "Stopped",
    "Unbounded",
    "linprog",
    "read",
    "save",
    "solve",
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
