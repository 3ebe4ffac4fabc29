"""Folders of model files, each perhaps with an `expected.tsv` of statuses and values.

The values are exact in a column `objective`, and right to six digits in `approximate_objective`.
"""

from __future__ import annotations

import argparse
import csv
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

from certificates import InputWarning, Problem
from certificates.rationals import parse_number
from exactlp.core.files import write_file
from exactlp.formats.reading import read
from exactlp.formats.writers import write

from .processes import ROOT

DATA = ROOT.parent / "shared" / "data"
STANDARD = [DATA / "netlib", DATA / "infeasible"]

_PACKERS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


@dataclass(frozen=True)
class Answer:
    """A status, with its objective in the model's own sense if it is `optimal`."""

    status: str
    objective: str | None = None
    #: An expectation from floating point, which cannot prove an exact answer wrong.
    approximate: bool = False

    def agrees_with(self, other: Answer, *, rounded: bool = False) -> bool:
        """Compare exactly, or to six digits. A value that is not known differs from none."""
        if self.objective is None or other.objective is None:
            return self.status == other.status
        a, b = parse_number(self.objective), parse_number(other.objective)
        return abs(a - b) * 10**6 <= abs(b) + 1 if rounded or other.approximate else a == b

    def contradicts(self, expected: Answer | None, *, rounded: bool = False) -> bool:
        """Whether the exact answer is known, and is another."""
        if expected is None or expected.approximate:
            return False
        return not self.agrees_with(expected, rounded=rounded)


@dataclass(frozen=True)
class ModelFile:
    """A model, with its expected answer if its folder gives one."""

    path: Path
    expected: Answer | None
    folder_size: int

    @property
    def name(self) -> str:
        """`afiro` for `afiro.mps.gz`."""
        return _unpacked(self.path).stem

    @property
    def folder(self) -> str:
        """The name of its folder."""
        return self.path.parent.name

    def read(self) -> Problem:
        """The problem, without the reader's warnings."""
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            return read(self.path)

    def for_all_solvers(self, scratch: Path) -> tuple[Path, Problem]:
        """One unpacked MPS file that every solver can read, and the problem in it.

        That is the original, unless it is no MPS file or has blanks in its names.
        """
        problem, target = self.read(), scratch / "model.mps"
        names = [*problem.column_index, *problem.row_index]
        if _unpacked(self.path).suffix != ".mps" or any(" " in name for name in names):
            problem = replace(
                problem,
                columns=tuple(c._replace(name=f"x{j}") for j, c in enumerate(problem.columns)),
                rows=tuple(r._replace(name=f"r{i}") for i, r in enumerate(problem.rows)),
                name="model",
            )
            with warnings.catch_warnings(action="ignore", category=InputWarning):
                write(problem, target)
        else:
            packer, data = _PACKERS.get(self.path.suffix), self.path.read_bytes()
            write_file(target, import_module(packer).decompress(data) if packer else data)
        return target, problem


def add_selection(parser: argparse.ArgumentParser) -> None:
    """The arguments that `select` takes."""
    parser.add_argument("folders", nargs="*", type=Path, help="default: netlib and infeasible")
    parser.add_argument("--models", nargs="+", metavar="NAME", help="only these, such as afiro")


def select(folders: Sequence[Path], names: Sequence[str] | None = None) -> list[ModelFile]:
    """The models of some folders, or those of them that are named."""
    models = [model for folder in folders for model in _listing(folder.resolve())]
    if unknown := sorted(set(names or ()) - {model.name for model in models}):
        raise SystemExit(f"no such model: {', '.join(unknown)}")
    return [model for model in models if not names or model.name in names]


def _listing(folder: Path) -> list[ModelFile]:
    paths = [p for p in sorted(folder.glob("*")) if _unpacked(p).suffix in (".mps", ".lp")]
    if not paths:
        raise SystemExit(f"{folder}: no MPS or LP files here")
    expected = {}
    if (table := folder / "expected.tsv").exists():
        with table.open(encoding="utf-8") as stream:
            for row in csv.DictReader(stream, delimiter="\t"):
                approximate = "objective" not in row
                value = row["approximate_objective" if approximate else "objective"]
                objective = None if value == "-" else value
                expected[row["file"]] = Answer(row["status"], objective, approximate)
    return [ModelFile(path, expected.get(path.name), len(paths)) for path in paths]


def _unpacked(path: Path) -> Path:
    return path.with_suffix("") if path.suffix in _PACKERS else path
