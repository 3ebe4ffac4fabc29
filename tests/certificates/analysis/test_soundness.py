"""The hunt for a false "valid".

Spoil an analysis certificate or its model. If the checker still accepts it, find out by solving
afresh whether what it now claims is true.
"""

import json
import random
from collections import Counter
from fractions import Fraction

import pytest

from certificates import check, to_json
from exactlp import Basis, analysis, polyhedra
from tests.analysis import oracle
from tests.small_models import solve_square


def side_of(label):
    return tuple(label.split(" ", 2))


def vector(finding, key):
    below = Fraction(finding.get("denominators", {}).get(key, 1))
    return {name: Fraction(value) / below for name, value in finding[key].items()}


def stated(proof):
    return Fraction(proof["objective"]) if proof["claim"] == "optimal" else proof["claim"]


def moved(problem, direction, t):
    for change in direction:
        kind, name = change["of"].split(" ", 1)
        step = t * Fraction(change["value"])
        if change["what"] == "entry":
            problem = oracle.shifted(problem, "column", change["column"], "entry", step, name)
        else:
            problem = oracle.shifted(problem, kind, name, change["what"], step)
    return problem


def ends(finding):
    found = (finding.get(key, {}).get("at") for key in ("low", "high"))
    return [None if at is None else Fraction(at) for at in found]


def rank(problem, items):
    """The rank of some normals, by Gram determinants."""
    chosen = []
    for kind, name in items:
        trial = [*chosen, oracle.normal(problem, kind, name)]
        gram = [[sum(a * v.get(n, 0) for n, a in u.items()) for v in trial] + [0] for u in trial]
        if solve_square(gram) is not None:
            chosen = trial
    return len(chosen)


def value_of(problem, item, x):
    return sum(a * x.get(name, 0) for name, a in oracle.normal(problem, *item).items())


def slacks(problem, x, h=1):
    return {
        side: (value_of(problem, side[1:], x) - h * oracle.located(problem, side)[3])
        * (1 if side[0] == "lower" else -1)
        for side in oracle.sides(problem)
    }


def true_conflict(problem, f):
    members = {side_of(label) for label, weight in vector(f, "multipliers").items() if weight}
    members |= {side_of(member["side"]) for member in f.get("members", [])}
    return not oracle.feasible(oracle.keeping(problem, members)) and all(
        oracle.feasible(oracle.keeping(problem, members - {side})) for side in members
    )


def true_relaxation(problem, f):
    return oracle.least_violation(problem, f.get("bounds")) == Fraction(f["total"])


def true_implication(problem, f):
    low, _ = oracle.extremes(problem, vector(f, "terms"))
    implied = low == "infeasible" or (low is not None and low >= Fraction(f["side"]))
    return implied != ("counterexample" in f) and ("contradiction" not in f or low == "infeasible")


def true_redundancy(problem, f):
    dropped, needed = (
        {side_of(s["side"]) for s in f.get(key, [])} for key in ("dropped", "needed")
    )
    kept = set(oracle.sides(problem)) - dropped

    def implied(side):
        others = oracle.keeping(problem, kept - {side})
        if not oracle.feasible(others):
            return True
        least, _ = oracle.slack_range(others, oracle.located(problem, side))
        return least is not None and least >= 0

    return all(map(implied, dropped)) and not any(map(implied, needed))


def true_equalities(problem, f):
    return oracle.feasible(problem) and all(
        (oracle.slack_range(problem, oracle.located(problem, side))[1] == 0) == (slack == 0)
        for side, slack in slacks(problem, vector(f, "point")).items()
    )


def true_strict(problem, f):
    return oracle.strictly_feasible(problem, list(map(side_of, f["strict"]))) == ("point" in f)


def true_solved(problem, f):
    for change in f.get("changes", []):
        value = Fraction(change["value"]) if "value" in change else None
        problem = oracle.edited(problem, *change["of"].split(" ", 1), **{change["what"]: value})
    return oracle.outcome(problem) == stated(f["proof"])


def true_uniqueness(problem, f):
    face = oracle.optima(problem)
    primal = oracle.single(oracle.extremes(face, {name: 1}) for name in problem.column_index)
    return (f["unique_primal"], f["unique_dual"]) == (
        primal,
        oracle.single(oracle.dual_ranges(problem)),
    )


def true_extents(problem, f):
    return all(
        oracle.outcome(oracle.aimed(oracle.optima(problem), {e["column"]: 1}, key == "greatest"))
        == stated(e[key])
        for e in f["columns"]
        for key in ("least", "greatest")
    )


def true_priorities(problem, f):
    truths = [oracle.outcome(problem) == stated(f["first"])]
    for goal in f.get("goals", []):
        problem = oracle.aimed(oracle.optima(problem), vector(goal, "terms"), goal.get("maximize"))
        truths.append(oracle.outcome(problem) == stated(goal["proof"]))
    return all(truths)


def true_basis(problem, basis):
    nonbasic = [side_of(label)[1:] for label in basis["nonbasic"]]
    return rank(problem, nonbasic) == len(nonbasic) == len(problem.columns)


def true_ranges(problem, f):
    places = {
        "column": dict.fromkeys(problem.column_index, "basic"),
        "row": dict.fromkeys(problem.row_index, "basic"),
    }
    for place, kind, name in map(side_of, f["basis"]["nonbasic"]):
        places[kind][name] = "lower" if place == "zero" else place
    basis = Basis(places["column"], places["row"])
    truths = [true_basis(problem, f["basis"]), oracle.keeps_basis(problem, basis)]
    for r in f.get("ranges", []):
        inside, outside = oracle.probes(*ends(r))
        truths += [
            oracle.keeps_basis(moved(problem, r["direction"], t), basis) == (t in inside)
            for t in inside + outside
        ]
    return all(truths)


def true_bases(problem, f):
    truths = []
    for solution in f["solutions"]:
        x = vector(solution, "point")
        room = slacks(problem, x)
        truths += [
            true_basis(problem, solution["basis"]),
            solution["feasible"] == all(s >= 0 for s in room.values()),
        ]
        for side in map(side_of, solution["basis"]["nonbasic"]):
            truths.append(not (value_of(problem, side[1:], x) if side[0] == "zero" else room[side]))
    distinct = {frozenset(s["basis"]["nonbasic"]) for s in f["solutions"]}
    return all(truths) and len(distinct) == len(f["solutions"])


def true_piece(problem, f):
    inside, outside = oracle.probes(*ends(f))
    truths = []
    for t in inside + outside:
        found = oracle.outcome(moved(problem, f["direction"], t))
        claim = "unbounded" if "ray" in f else Fraction(f["value"]) + Fraction(f["slope"]) * t
        truths.append((found == claim) == (t in inside))
        if t in outside and "wall" in f["low" if t < inside[0] else "high"]:
            truths.append(isinstance(found, str))
    return all(truths)


def true_nowhere(problem, f):
    status = "unbounded" if "point" in f else "infeasible"
    times = [Fraction(k, 2) for k in range(-8, 9)] + [-oracle.FAR, oracle.FAR]
    return all(oracle.outcome(moved(problem, f["direction"], t)) == status for t in times)


def true_generators(problem, f):
    if "optimum" in f:
        problem = oracle.optima(problem)
    full = rank(problem, [side[1:] for side in oracle.sides(problem)])
    groups = {
        key: [vector(g, "vector") for g in f.get(key, [])] for key in ("vertices", "rays", "lines")
    }
    truths = [len(groups["lines"]) == len(problem.columns) - full]
    truths += [any(x.values()) and not any(slacks(problem, x, 0).values()) for x in groups["lines"]]
    for key, h in (("vertices", 1), ("rays", 0)):
        tight = set()
        for x in groups[key]:
            room = slacks(problem, x, h)
            on = frozenset(side for side in room if not room[side])
            truths += [
                all(s >= 0 for s in room.values()),
                rank(problem, [s[1:] for s in on]) == full - 1 + h,
            ]
            tight.add(on)
        truths.append(len(tight) == len(groups[key]))
    if "point" in f:
        weights = {key: [Fraction(g.get("weight", 0)) for g in f.get(key, [])] for key in groups}
        truths += [sum(weights["vertices"]) == 1, min(weights["vertices"] + weights["rays"]) >= 0]
        parts = [pair for key in groups for pair in zip(weights[key], groups[key], strict=True)]
        truths += [
            sum(w * x.get(n, 0) for w, x in parts) == vector(f, "point").get(n, 0)
            for n in problem.column_index
        ]
    return all(truths)


def rates(rng, names):
    return {name: rng.randint(-2, 2) for name in names}


def some_sides(rng, problem):
    return [analysis.Side(*side) for side in oracle.sides(problem) if rng.random() < 0.5]


def curve(rng, problem):
    if rng.random() < 0.5:
        return analysis.parametric(problem, costs=rates(rng, problem.column_index))
    return analysis.parametric(problem, sides=rates(rng, some_sides(rng, problem)))


def ranges(rng, problem):
    places = analysis.degeneracy(problem).basis.columns
    row, column = rng.choice(problem.rows).name, rng.choice(problem.columns).name
    if places[column] != "basic" and rng.random() < 0.5:
        return analysis.sensitivity(problem, entries=[(row, column)])
    selection = {"rows": [row]} if rng.random() < 0.5 else {"columns": [column]}
    return analysis.sensitivity(problem, true_prices=False, **selection)


def shapes(rng, problem):
    found = polyhedra.vertices(
        problem, optimal=rng.random() < 0.3 and oracle.outcome(problem) != "unbounded"
    )
    if rng.random() < 0.6:
        return found
    points = [*found.vertices[:2], *found.rays[:1]]
    share = len(found.vertices[:2])
    return polyhedra.decompose(
        problem, {n: sum(x[n] for x in points) / share for n in problem.column_index}
    )


def inequality(rng, problem):
    left = " ".join(f"{a:+} {name}" for name, a in rates(rng, problem.column_index).items())
    return analysis.implies(problem, f"{left} >= {rng.randint(-3, 1)}")


def scenario(rng, problem):
    return analysis.what_if(
        problem, costs=rates(rng, ["x0"]), sides={"r0": (rng.randint(-1, 1), None)}
    )


FEASIBLE = ("optimal", "unbounded")
#: For each kind of finding: the statuses of its models, and how to get one.
KINDS = {
    "conflict": (["infeasible"], lambda _, p: analysis.conflict(p)),
    "relaxation": (
        ["infeasible"],
        lambda rng, p: analysis.least_relaxation(p, bounds=rng.random() < 0.5),
    ),
    "implication": ([None], inequality),
    "redundancy": (FEASIBLE, lambda _, p: analysis.redundancy(p, columns=None)),
    "equalities": (FEASIBLE, lambda _, p: analysis.implicit_equalities(p)),
    "strict": ([None], lambda rng, p: analysis.solve_strict(p, sides=some_sides(rng, p))),
    "solved": ([None], scenario),
    "uniqueness": (["optimal"], lambda _, p: analysis.uniqueness(p)),
    "extents": (["optimal"], lambda _, p: analysis.optimal_ranges(p, columns=["x0"])),
    "priorities": (
        ["optimal"],
        lambda rng, p: analysis.prioritize(p, [("max", rates(rng, p.column_index))]),
    ),
    "ranges": (["optimal"], ranges),
    "bases": ([None], lambda _, p: polyhedra.basic_solutions(p)),
    "piece": ([None, "optimal"], curve),
    "nowhere": (["infeasible", "unbounded"], curve),
    "generators": (FEASIBLE, shapes),
}
WORDS = [
    ("lower", "upper", "zero"),
    ("x0", "x1", "x2"),
    ("r0", "r1", "r2"),
    ("bend", "wall"),
    ("low", "high"),
]
WORDS += [("least", "greatest"), ("multipliers", "contradiction"), ("rays", "lines", "vertices")]


def places(node):
    """Every container in a JSON value, with each of its keys."""
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def reworded(rng, text):
    words = text.split(" ")
    k = rng.randrange(len(words))
    words[k] = rng.choice(next((group for group in WORDS if words[k] in group), [words[k]]))
    return " ".join(words)


def spoil(rng, finding):
    node, key = rng.choice(list(places(finding)))
    value, way = node[key], rng.random()
    if way < 0.15:
        del node[key]
    elif way < 0.3 and isinstance(node, list):
        node.append(json.loads(json.dumps(value)))
    elif way < 0.3:
        node[reworded(rng, key)] = node.pop(key)
    elif isinstance(value, int):
        node[key] = not value if isinstance(value, bool) else value + rng.choice([-1, 1])
    elif isinstance(value, str) and value.lstrip("-")[:1].isdigit():
        old = Fraction(value)
        node[key] = str(
            rng.choice([0, -old, 2 * old, old / 2, old + 1, old - 1, old + oracle.HAIR])
        )
    elif isinstance(value, str):
        node[key] = reworded(rng, value)
    else:
        node[key] = rng.choice([type(value)(), value, None])


def nudged(rng, problem):
    """The model with one datum changed, added or removed."""
    kind = rng.choice(["column", "row"])
    item, step = rng.choice(getattr(problem, kind + "s")), rng.choice([-1, 1])
    what = rng.choice(
        ["lower", "upper", "cost", "entry"] if kind == "column" else ["lower", "upper"]
    )
    if what in ("lower", "upper") and (getattr(item, what) is None or rng.random() < 0.3):
        return oracle.edited(problem, kind, item.name, **{what: rng.choice([None, -1, 0, 1, 2])})
    return oracle.shifted(problem, kind, item.name, what, step, rng.choice(problem.rows).name)


def hunt(kind, models, tries, seed=0):
    """Count the verdicts on spoiled findings. Each that is accepted must be true."""
    rng, (statuses, ask), verdicts = random.Random(seed), KINDS[kind], Counter()
    for problem in (
        p for status in statuses for p in oracle.sample(status, models // len(statuses), 3, 3)
    ):
        document = to_json(ask(rng, problem).certificate)
        for finding in [f for f in document["findings"] if f["finding"] == kind][:2]:
            assert globals()[f"true_{kind}"](problem, finding)
            for _ in range(tries):
                model, spoiled, way = problem, json.loads(json.dumps(finding)), rng.random()
                if way < 0.7:
                    spoil(rng, spoiled)
                if way > 0.55:
                    model = nudged(rng, model)
                if (model, spoiled) != (problem, finding):
                    verdict = check(model, document | {"findings": [spoiled]})
                    verdicts[verdict.valid] += 1
                    assert not verdict or globals()[f"true_{kind}"](model, spoiled), (
                        str(verdict),
                        spoiled,
                        model.columns,
                        model.rows,
                    )
    return verdicts


@pytest.mark.parametrize("kind", KINDS)
def test_whatever_is_accepted_is_true(kind):
    verdicts = hunt(kind, 24, 30)
    assert verdicts[False] > 50 and verdicts[True] > 5
