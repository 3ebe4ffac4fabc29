"""One random change to a solver's JSON certificate, or to its problem."""

import json
from dataclasses import replace
from fractions import Fraction

HAIR = Fraction(1, 10**30)


def moved(rng, number):
    value = Fraction(number)
    near = [value + 1, value - 1, value + HAIR, value - HAIR, value + Fraction(1, 2)]
    return rng.choice([*near, -value, 2 * value, value / 2, Fraction(0)])


def spoiled(rng, problem, original):
    document = json.loads(json.dumps(original))
    if rng.random() < 0.15:
        return _spoil_problem(rng, problem), document
    if "derivations" in document and rng.random() < 0.85:
        _spoil_step(rng, problem, document["derivations"])
    else:
        _spoil_claim(rng, problem, document)
    return problem, document


def _spoil_problem(rng, problem):
    columns, rows = list(problem.columns), list(problem.rows)
    items = rng.choice([columns, rows or columns])
    k = rng.randrange(len(items))
    key = rng.choice([key for key in items[k]._fields if key not in ("name", "indices")])
    old = getattr(items[k], key)
    if key == "integer":
        new = not old
    elif key == "values":
        place = rng.randrange(len(old) or 1)
        new = [moved(rng, str(a)) if j == place else a for j, a in enumerate(old)]
    else:
        new = None if key != "cost" and rng.random() < 0.3 else moved(rng, str(old or 0))
    items[k] = items[k]._replace(**{key: new})
    return replace(problem, columns=columns, rows=rows)


def _spoil_claim(rng, problem, document):
    key = rng.choice(
        [key for key in ("objective", "primal", "dual", "farkas") if key in document] + ["relaxed"]
    )
    if key == "relaxed":
        document[key] = not document.get(key)
    elif key == "objective":
        document[key] = str(moved(rng, document[key]))
        if "derivations" in document and rng.random() < 0.7:
            document["claim"] = "bound"
    else:
        name = rng.choice(list(problem.column_index if key == "primal" else problem.row_index))
        document[key][name] = str(moved(rng, document[key].get(name, 0)))


def _spoil_step(rng, problem, steps):
    k = rng.randrange(len(steps))
    step = steps[k]
    key = rng.choice([*step, "place"])
    if key == "place":
        steps[k : k + 2] = rng.choice([steps[k + 1 : k + 2], steps[k : k + 2][::-1]])
    elif key == "sense":
        step[key] = {">=": "<=", "<=": ">="}[step[key]]
    elif key == "name":
        step[key] = rng.choice(problem.rows).name
    elif key == "rule" and step[key] != "row":
        swapped = {"combine": "round", "round": "combine"}.get(step[key])
        rule = rng.choice(["assume", "cutoff", *[swapped] * 3 * bool(swapped)])
        kept = step if rule == swapped else {key: step[key] for key in ("terms", "sense", "side")}
        steps[k] = kept | {"rule": rule}
    elif key == "terms":
        terms = {} if step[key] == "objective" else step[key]
        name = rng.choice([*terms, rng.choice(problem.columns).name])
        step[key] = terms | {name: str(moved(rng, terms.get(name, 0)))}
    elif key == "side":
        step[key] = str(moved(rng, step[key]))
    elif key == "denominator":
        step[key] = str(int(step[key]) * 2 + rng.choice([0, 1]))
    elif key != "rule" and step[key]:
        place = rng.randrange(len(step[key]))
        old = step[key][place]
        step[key][place] = str(moved(rng, old)) if key == "multipliers" else rng.randrange(k + 1)
    else:
        steps.append(dict(step))
