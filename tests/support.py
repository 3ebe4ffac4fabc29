"""What tests share: the reference data, outside programs, and running our command."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
DATA = ROOT.parent / "shared" / "data"


def data(*parts):
    """A path in the reference data; the test skips without it."""
    if not DATA.is_dir():
        pytest.skip("the reference data, ../shared/data, is missing")
    return DATA.joinpath(*parts)


def expected(folder):
    """The rows of a folder's expected.tsv as test parameters, each with its `path`."""
    table = DATA / folder / "expected.tsv"
    if not table.is_file():
        return [pytest.param({}, marks=pytest.mark.skip(reason=f"../shared lacks {folder}"))]
    with table.open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream, delimiter="\t"))
    return [
        pytest.param({**row, "path": DATA / folder / row["file"]}, id=f"{folder}/{row['file']}")
        for row in rows
    ]


def program(name):
    """The path of an outside program; the test skips without it."""
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def python(*arguments, **options):
    """Run Python in another process, with this checkout importable."""
    options.setdefault("env", {**os.environ, "PYTHONPATH": str(ROOT)})
    options.setdefault("timeout", 300)
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def exactlp(*arguments, **options):
    """Run the `exactlp` command in another process."""
    return python("-m", "exactlp", *arguments, **options)
