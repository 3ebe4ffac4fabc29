"""The stored findings say exactly this, however they are scaled, and hold by no margin."""

import json
from fractions import Fraction
from itertools import count

import pytest

from certificates import (
    check,
    dumps,
    from_json,
    read,
)
from certificates.analysis import statements
from tests.certificates.analysis.findings import certificate
from tests.certificates.both_ways import STORED_SAMPLES
from tests.support import python

SAMPLES = STORED_SAMPLES / "analysis-version-1"


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_stored_samples_stay_valid_with_the_standard_library_alone(path):
    source = path.with_suffix(".lp")
    assert dumps(from_json(json.loads(path.read_text()))) == path.read_text()
    run = python("-S", "-m", "certificates", source, path)
    assert run.returncode == 0 and run.stdout.startswith("valid"), run.stderr


def test_every_kind_of_finding_has_a_stored_sample():
    stored = (json.loads(path.read_text())["findings"] for path in SAMPLES.glob("*.json"))
    assert len({finding["finding"] for findings in stored for finding in findings}) == 16


MORE = "0 lines, and perhaps more vertices and rays"
#: For each finding of each sample: the keys whose numbers have some room, and what it proves.
STORED = {
    "blend": [
        (
            "",
            "the problem is infeasible, and an irreducible conflict is {lower column z, "
            "upper row mix, upper row ratio, lower row spread}",
        ),
    ],
    "degenerate": [
        (
            "",
            "the primal optimum is unique",
            "the dual optimum is not unique",
            "3 rows and columns are on a side at every optimum",
        ),
        (
            "direction",
            "the stated basis is optimal, with 1 basic items on a side and 0 movable nonbasic ones "
            "without a multiplier",
            "with upper row storage + 1 t, the basis is optimal exactly for t in [0, inf)",
            "with cost column x + 1 t, the basis is optimal exactly for t in [-1/2, 4]",
            "with lower column x + 1 t, the basis is optimal exactly for t in (-inf, 2]",
        ),
        ("", "with upper row storage + 1 t, the optimum is 10 + 1 t exactly for t in [-1, 0]"),
        (
            "direction",
            "with upper row storage + 1 t, the optimum is 10 + 0 t exactly for t in [0, inf)",
        ),
        ("", "with cost column x + 1 t, the optimum is 10 + 2 t exactly for t in [-1/2, 4]"),
        ("", "with lower column x + 1 t, the optimum is 10 + 0 t exactly for t in (-inf, 2]"),
        ("", "over all optima, x fills [2, 2]"),
        ("", "the optimum is 10", "then maximising 1 x over those optima, the optimum is 2"),
        (
            "changes",
            "with {new column z, new row r4, lower row r4 = none, upper row r4 = 3, "
            "cost column z = 1, entry row r4 column z = 1, and 1 more}, the optimum is 12",
        ),
        (
            "point",
            "the feasible set is the same without {upper row storage}, and then needs each of "
            "{upper row labour, upper row machine}",
        ),
        ("side", "the constraints imply -1 x >= -3"),
        ("side terms counterexample", "the constraints do not imply -1 x >= -1"),
        ("", "10 different bases have the stated solutions, 6 feasible"),
        ("", f"the optimal face has the stated 1 different vertices, 0 extreme rays and {MORE}"),
    ],
    "open": [
        ("primal ray", "the problem is unbounded"),
        ("point", "the implicit equalities are exactly {lower row b, upper row c}"),
        ("point", "with {upper row a} strict, the constraints are feasible"),
        ("", "with {lower row b} strict, the constraints are infeasible"),
        (
            "direction partner ray",
            "with lower row b + 1 t, the problem is unbounded exactly for t in (-inf, 0], and it "
            "is infeasible above",
        ),
        ("direction wall point", "with cost column z + 1 t, it is unbounded for every t"),
        (
            "",
            f"the feasible set has the stated 1 different vertices, 2 extreme rays and {MORE}",
            "the stated point is a convex combination of vertices plus directions",
        ),
    ],
    "overbooked": [
        (
            "point",
            "the problem is infeasible, and an irreducible conflict is {upper column stools, "
            "lower row seats, lower row orders, upper row hours}",
        ),
        ("", "the least total relaxation of the rows and bounds is 2"),
        ("side terms", "the constraints are infeasible, and so imply -1 stools >= -1"),
        ("direction", "with upper row wood + 1 t, it is infeasible for every t"),
    ],
    "trucks": [
        (
            "point side multipliers terms",
            "the problem is infeasible, and an irreducible conflict is {lower row load, "
            "upper row budget, integer column trucks, lower column vans}",
        ),
    ],
}
each_finding = pytest.mark.parametrize(
    ("name", "k"), [(name, k) for name in STORED for k in range(len(STORED[name]))]
)
PROBLEMS = {name: read(SAMPLES / f"{name}.lp") for name in STORED}
VECTORS = {"primal", "dual", "ray", "point", "multipliers", "terms", "contradiction", "vector"}
VECTORS |= {"counterexample", "support", "partner", "bend", "wall", "middle"}


def stored(name, k):
    return json.loads((SAMPLES / f"{name}.json").read_text())["findings"][k]


def with_denominators(node, scales):
    """The same finding, with a denominator of its own for each vector."""
    if isinstance(node, list):
        return [with_denominators(item, scales) for item in node]
    if not isinstance(node, dict) or "derivations" in node:
        return node
    below = {key: next(scales) for key in node if key in VECTORS}
    rest = {key: with_denominators(node[key], scales) for key in node if key not in below}
    vectors = {k: {n: str(Fraction(v) * below[k]) for n, v in node[k].items()} for k in below}
    return rest | vectors | ({"denominators": below} if below else {})


def numbers(node, path=()):
    """The place of each number that is written as text."""
    for key in node if isinstance(node, dict) else range(len(node)):
        if isinstance(node[key], dict | list):
            yield from numbers(node[key], (*path, key))
        elif isinstance(node[key], str) and node[key].lstrip("-")[:1].isdigit():
            yield node, key, (*path, key)


@each_finding
def test_what_a_finding_says_does_not_depend_on_its_denominators(name, k):
    for finding in stored(name, k), with_denominators(stored(name, k), count(2)):
        assert statements(PROBLEMS[name], from_json(certificate(finding))) == [*STORED[name][k][1:]]


@each_finding
def test_no_number_can_move_unless_it_has_room(name, k):
    finding, loose = stored(name, k), set(STORED[name][k][0].split())
    for node, key, path in numbers(finding):
        if loose.isdisjoint(path):
            true = node[key]
            for hair in Fraction(1, 1000), Fraction(-1, 1000):
                node[key] = str(Fraction(true) + hair)
                assert not check(PROBLEMS[name], certificate(finding)), (path, hair)
            node[key] = true


@pytest.mark.parametrize("name", STORED)
def test_a_sample_is_written_as_it_was_read(name):
    text = (SAMPLES / f"{name}.json").read_text()
    assert dumps(from_json(json.loads(text))) == text
    relaxed = from_json(json.loads(text) | {"relaxed": True})
    assert from_json(json.loads(dumps(relaxed))) == relaxed
    assert len(relaxed.findings) == len(STORED[name])
