"""A long list of derivations, kept as JSON text in a temporary file."""

from __future__ import annotations

import json
import tempfile
import threading
import weakref
from bisect import bisect
from collections.abc import Iterator, Sequence
from operator import eq
from typing import Any

from certificates.integer.claims import Derivation
from certificates.integer.json_form import read_derivation, write_derivation

from .files import writing

_CHUNK = 2000


class Spool(Sequence[Derivation]):
    """It only grows. Reading in order is quick, and reading one item costs a chunk."""

    def __init__(self, steps: Sequence[Derivation]) -> None:
        with writing(tempfile.gettempdir()):
            self._file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._lock = threading.Lock()
        #: Where each chunk starts, and where the last ends: in the list, and in the file.
        self._numbers, self._offsets = [0], [0]
        self.extend(steps)

    def extend(self, steps: Sequence[Derivation]) -> None:
        """Add derivations at the end."""
        for first in range(0, len(steps), _CHUNK):
            chunk = list(map(write_derivation, steps[first : first + _CHUNK]))
            with self._lock, writing(tempfile.gettempdir()):
                self._file.seek(self._offsets[-1])
                size = self._file.write(json.dumps(chunk, check_circular=False)[1:-1].encode())
                self._file.flush()
            self._numbers.append(self._numbers[-1] + len(chunk))
            self._offsets.append(self._offsets[-1] + size)

    @property
    def size(self) -> int:
        """The bytes in the file."""
        return self._offsets[-1]

    def text(self) -> Iterator[str]:
        """The pieces of what stands between the brackets of the JSON list."""
        for k in range(len(self._offsets) - 1):
            yield ", " * (k > 0) + self._read(k).decode()

    def _read(self, k: int) -> bytes:
        with self._lock:
            self._file.seek(self._offsets[k])
            return self._file.read(self._offsets[k + 1] - self._offsets[k])

    def _chunk(self, k: int) -> list[Derivation]:
        items = json.loads(b"[" + self._read(k) + b"]")
        return [read_derivation(*item) for item in enumerate(items, self._numbers[k])]

    def __len__(self) -> int:
        return self._numbers[-1]

    def __iter__(self) -> Iterator[Derivation]:
        for k in range(len(self._offsets) - 1):
            yield from self._chunk(k)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(self)[index]
        number = range(len(self))[index]
        k = bisect(self._numbers, number) - 1
        return self._chunk(k)[number - self._numbers[k]]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(map(eq, self, other))

    __hash__ = None  # type: ignore[assignment]

    def __reduce__(self) -> tuple[type[Spool], tuple[list[Derivation]]]:
        return Spool, (list(self),)
