"""Every parser on its samples, on seeded changes to them, and on what once broke it."""

from pathlib import Path
from random import Random

import pytest

from tests.parser_fuzzing.mutations import mutated
from tests.parser_fuzzing.targets import TARGETS, exercise

FINDINGS = sorted(Path(__file__).with_name("findings").iterdir())


@pytest.mark.parametrize("name", TARGETS)
def test_samples_and_changes_to_them(name, tmp_path):
    target, random = TARGETS[name], Random(name)
    seeds = target.seeds()
    changed = [mutated(random.choice(seeds), random.choice(seeds), random) for _ in range(100)]
    for content in seeds + changed:
        exercise(target, tmp_path, content)


@pytest.mark.parametrize("path", FINDINGS, ids=lambda path: path.name)
def test_findings(path, tmp_path):
    exercise(TARGETS[path.name.partition("-")[0]], tmp_path, path.read_bytes())
