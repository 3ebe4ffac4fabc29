"""Read back the findings that a campaign has saved, of this release or an earlier one."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from certificates.errors import InputError
from certificates.text import read_text

from ..core.files import Path, about_file
from .classify import KINDS, Symptom
from .findings import Group
from .options import SETTINGS, as_solver_options
from .targets.base import SolverOptions

#: The members of `answer.json` that we need, with their types, and defaults for older files.
_MEMBERS: dict[str, tuple[Any, object]] = {
    "kind": (str, None),
    "detail": (str, None),
    "within_tolerance": (bool, None),
    "options": (dict, {}),
    "group": (str, ""),
    "settings": (dict, {}),
}


class Saved(NamedTuple):
    """A finding's folder."""

    #: Its path below the folder that was searched.
    name: str
    model: str
    group: Group
    options: SolverOptions
    #: The tolerance and the limits, where they were not the defaults.
    settings: Mapping[str, Any]


def read_findings(folder: Path) -> list[Saved]:
    """List the findings in a folder at any depth, by name. The folder may itself be one."""
    if not os.path.isdir(folder):
        raise InputError("there is no such folder", os.fspath(folder))
    found = []
    for place, below, files in os.walk(folder):
        below[:] = sorted(name for name in below if not name.startswith("."))
        if "answer.json" in files or "reproduce.py" in files:
            name = os.path.relpath(place, folder)
            found.append(
                _read(place, os.path.basename(os.path.abspath(place)) if name == "." else name)
            )
    return found


def _read(folder: str, name: str) -> Saved:
    path = os.path.join(folder, "answer.json")
    try:
        members = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InputError(f"this is not JSON: {error.msg}", path, error.lineno) from None
    values: dict[str, Any] = {}
    for key, (kind, default) in _MEMBERS.items():
        values[key] = value = members.get(key, default) if isinstance(members, dict) else None
        if not isinstance(value, kind) or (key == "kind" and value not in KINDS):
            raise InputError(f"this is not a finding's answer: its {key} is missing or wrong", path)
    for key, value in values["settings"].items():
        if not isinstance(value, SETTINGS.get(key, ())):
            raise InputError(f"this is not a finding's answer: its setting {key} is wrong", path)
    symptom = Symptom(values["kind"], values["detail"], values["within_tolerance"])
    with about_file(path):
        options = as_solver_options(values["options"])
    model = os.path.join(folder, "model.json")
    return Saved(name, model, (symptom, values["group"]), options, values["settings"])
