"""The verified checker: building it once into the user's cache, and asking it."""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from certificates.claims import Certificate
from certificates.errors import InputError
from certificates.problem import Problem

from ..core.errors import InternalError
from ..core.files import require_folder, writing
from ..core.packages import require_processes
from . import package
from .goals import parts_of
from .wire import requests

_HOW_TO_GET = (
    f"install Lean {package.VERSION} as https://lean-lang.org/install says, or with "
    f"`conda install -c conda-forge lean4={package.VERSION}`"
)
_PROGRAM = "checker.exe" if os.name == "nt" else "checker"


def program(on_build: Callable[[str], object] | None = None) -> Path:
    """The compiled checker. It is built anew for other sources, or another installation of Lean."""
    require_processes("the verified checker")
    if (lake := shutil.which("lake")) is None:
        cause = "the verified checker needs Lean 4, whose `lake` is not on the PATH"
        raise InputError(f"{cause}; {_HOW_TO_GET}")
    from platformdirs import user_cache_path

    lake, sources = os.path.abspath(lake), package.files()
    identity = repr((os.path.realpath(lake), os.stat(lake).st_mtime_ns, sources))
    digest = hashlib.sha256(identity.encode()).hexdigest()[:16]
    target = user_cache_path("exactlp", appauthor=False) / f"lean-{digest}" / _PROGRAM
    if not target.exists():
        require_folder(target.parent)
        if on_build is not None:
            on_build(f"building the verified checker, once, into {target.parent}")
        with writing(str(target)):
            _build(lake, sources, target)
    return target


def _build(lake: str, sources: dict[str, bytes], target: Path) -> None:
    """Build in a folder of its own, so that an interrupted or a second build does no harm."""
    with tempfile.TemporaryDirectory(dir=target.parent, ignore_cleanup_errors=True) as folder:
        for name, content in sources.items():
            Path(folder, name).parent.mkdir(exist_ok=True)
            Path(folder, name).write_bytes(content)
        run = subprocess.run(
            [lake, "build", "checker"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            check=False,
        )
        if run.returncode:
            lines = run.stdout.decode(errors="replace").splitlines() or ["no message"]
            first = next((line for line in lines if line.startswith("error")), lines[-1])
            raise InputError(
                f"{lake} could not build the verified checker ({first}); {_HOW_TO_GET}"
            )
        os.replace(Path(folder, ".lake", "build", "bin", _PROGRAM), target)


def answers(asked: Sequence[bytes]) -> list[bool]:
    """Whether the verified checker accepts each request."""
    run = subprocess.run([program()], input=b"".join(asked), capture_output=True, check=False)
    words = run.stdout.split()
    if run.returncode or len(words) != len(asked):
        cause = run.stderr.decode(errors="replace").strip() or "no message"
        advice = f"if memory did not run out, delete {program().parent} to have it built again"
        raise InputError(
            f"the verified checker failed (status {run.returncode}, {cause}); {advice}"
        )
    return [word == b"valid" for word in words]


def confirm(problem: Problem, certificate: Certificate) -> None:
    """Have the verified checker confirm a certificate that the Python checker has accepted."""
    if not all(answers(requests(parts_of(problem, certificate)))):
        raise InternalError("the verified checker rejects a proof that the Python checker accepts")
