"""Pack a user's function, family or pivot rule so that another process or machine can load it."""

from __future__ import annotations

import os
import pickle
import re
import sys
import tempfile
from dataclasses import dataclass, field
from functools import cached_property, reduce
from importlib import import_module
from pathlib import Path
from typing import Any

from certificates.errors import InputError

_REFERENCE = re.compile(r"(?P<module>.+\.py|[\w.]+):(?P<name>[\w.]+)")


@dataclass(frozen=True)
class ByName:
    """An object to import: `module:name`, or `path/to/file.py:name`."""

    module: str
    name: str
    #: Where to look first: the current folder, or the file's.
    folder: str
    #: The module's text, if it is one file there. A worker that lacks the file uses this.
    text: bytes | None = field(repr=False)

    @cached_property
    def value(self) -> Any:
        """The object. Importing it runs the user's code, and so belongs in a child process."""
        return self._imported(keep_path=True)

    def hosted(self, *arguments: object) -> Any:
        """Call the object in the host program, whose import path is left as it was."""
        return self._imported(keep_path=False)(*arguments)

    def _imported(self, *, keep_path: bool) -> Any:
        folder = self.folder
        if (
            self.text is not None
            and self.module not in sys.modules
            and _text_of(folder, self.module) != self.text
        ):
            folder = tempfile.mkdtemp()
            Path(folder, f"{self.module}.py").write_bytes(self.text)
        sys.path.insert(0, folder)
        try:
            return reduce(getattr, self.name.split("."), import_module(self.module))
        finally:
            if not keep_path:
                sys.path.remove(folder)


@dataclass(frozen=True)
class ByValue:
    """An object of the running program. One that cannot be imported travels with its code."""

    name: str
    pickled: bytes = field(repr=False)

    @cached_property
    def value(self) -> Any:
        """A copy of the object."""
        return pickle.loads(self.pickled)

    def hosted(self, *arguments: object) -> Any:
        """Call a fresh copy of the object, so that no call depends on an earlier one."""
        return pickle.loads(self.pickled)(*arguments)


Source = ByName | ByValue


def by_name(reference: str) -> ByName | None:
    """Parse `module:name` or `file.py:name`; return `None` for any other text."""
    if (match := _REFERENCE.fullmatch(reference)) is None:
        return None
    module, folder = match["module"], os.getcwd()
    if module.endswith(".py"):
        if not os.path.isfile(module):
            if " " in module:  # a command, whose last argument only looks like a reference
                return None
            raise InputError("there is no such file", module)
        folder, module = os.path.split(os.path.abspath(module.removesuffix(".py")))
    return ByName(module, match["name"], folder, _text_of(folder, module))


def by_value(value: object) -> ByValue:
    """Pickle a function or a rule, with its code."""
    import cloudpickle  # type: ignore[import-untyped]

    name = getattr(value, "__qualname__", type(value).__qualname__)
    try:
        return ByValue(name, cloudpickle.dumps(value))
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"{name} cannot be sent to another process: {error}") from None


def _text_of(folder: str, module: str) -> bytes | None:
    try:
        return Path(folder, f"{module}.py").read_bytes()
    except OSError:
        return None
