"""Many models, on many cores or machines.

    child, meter    a process that may hang or die, and its limits
    pool            local threads or a Dask cluster, behind one `map`
    inputs, work    which models there are, and what is done with one
    journal, run    the file of results, and the whole of a batch

A child process imports this package as it starts, so `run` is loaded only on first use.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .run import Summary, batch

__all__ = ["Summary", "batch"]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import run

    return getattr(run, name)
