"""What one solve of a changing model leaves for the next."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from ..core.basis import Basis

if TYPE_CHECKING:
    from .floating.guess import FloatLP


@dataclass
class Memory:
    """The model in HiGHS, and its last basis. A model that needs no HiGHS leaves nothing."""

    lp: FloatLP | None = None
    basis: Basis | None = None


_memories: WeakKeyDictionary[object, Memory] = WeakKeyDictionary()


@contextmanager
def memory_of(model: object) -> Iterator[Memory]:
    """Borrow a model's memory. Another thread finds none meanwhile, and an error loses it."""
    try:
        memory = _memories.pop(model, None) or Memory()
    except TypeError:  # a stand-in for a model that cannot be a weak key
        yield Memory()
        return
    yield memory
    _memories[model] = memory
