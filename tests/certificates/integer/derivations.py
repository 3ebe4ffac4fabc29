"""Small models, and derivations about them in JSON."""

from dataclasses import replace
from fractions import Fraction

from certificates import Column, Problem, Row, from_json
from tests.certificates.both_ways import document


def model(checker):
    """Minimise x over 2x ≥ 1 and x − z = 0, with x and n whole. Its optimum is 1."""
    columns = [
        checker.Column("x", 1, 0, 5, True),
        checker.Column("z", 0, 0, None),
        checker.Column("n", 0, None, None, True),
    ]
    rows = [checker.Row.of("half", {0: 2}, 1), checker.Row.of("tie", {0: 1, 1: -1}, 0, 0)]
    return checker.Problem(columns, rows)


def row(name, sense=">="):
    return {"rule": "row", "name": name, "sense": sense}


def step(rule, terms, sense, side, **more):
    return {"rule": rule, "terms": terms, "sense": sense, "side": str(side), **more}


def assume(terms, sense, side):
    return step("assume", terms, sense, side)


def cutoff(sense, side, terms="objective"):
    return step("cutoff", terms, sense, side)


def combine(terms, sense, side, multiples, rule="combine", **more):
    multipliers = list(map(str, multiples.values()))
    return step(rule, terms, sense, side, lines=list(multiples), multipliers=multipliers, **more)


def rounded(*arguments, **more):
    return combine(*arguments, rule="round", **more)


def split(side, lines, cases):
    return step("split", "objective", ">=", side, lines=lines, cases=cases)


def bound(checker, value, derivations, **more):
    certificate = document("bound", objective=str(value), derivations=derivations, **more)
    return checker.check(model(checker), certificate)


X, OBJECTIVE = {"x": "1"}, "objective"


def by_cases(below, above, *, lines=(3, 4), cases=(1, 2), side=1):
    """x ≥ 1 by a split on x at 0, with the two cases given."""
    return [
        row("half"),
        assume(X, "<=", 0),
        assume(X, ">=", 1),
        combine({}, ">=", 1, {0: 1, 1: -2}),
        combine(OBJECTIVE, ">=", 1, {2: 1}),
        below,
        above,
        split(side, list(lines), list(cases)),
    ]


LOW, HIGH = assume(X, "<=", 0), assume(X, ">=", 1)
TRUE = {
    "round": [row("half"), rounded(OBJECTIVE, ">=", 1, {0: "1/2"})],
    "a denominator": [row("half"), rounded(OBJECTIVE, ">=", 1, {0: 3}, denominator="6")],
    "split": by_cases(LOW, HIGH),
    "split, upper case first": by_cases(LOW, HIGH, lines=(4, 3), cases=(2, 1)),
    "completion from a derived bound": [
        row("half"),
        rounded({"x": "-1"}, "<=", -1, {0: "-1/2"}),
        combine(OBJECTIVE, ">=", 1, {}),
    ],
    "completion from a listed bound": [
        *by_cases(LOW, HIGH)[:3],
        combine({}, ">=", 1, {0: 1}, bounds=[1]),
        combine(OBJECTIVE, ">=", 1, {}, bounds=[1, 2]),
        split(1, [3, 4], [1, 2]),
    ],
}
ONLY_X, Y, N = {"x": 1}, {"y": 1}, {"n": 1}
#: Its rows contradict each other, but a proof sees only those that it cites.
MODEL = Problem(
    [Column("x", 1), Column("y", 0, 1, 3), Column("n", 0, None, None, True)],
    [
        Row.of("mixed", {0: Fraction(1, 2), 1: Fraction(1, 3)}, 2),
        Row.of("six", {0: Fraction(2, 3)}, 4),
        Row.of("half", {0: 2}, 1),
        Row.of("sum", {0: 1, 1: 1}, 5),
        Row.of("cap", {0: 1}, None, 1),
    ],
)
CASES = assume(N, "<=", 0), assume(N, ">=", 1)
TWO = [row("sum"), combine("objective", ">=", 2, {0: 1})]
SUM = replace(MODEL, rows=MODEL.rows[3:4])


def built(**changes):
    """The proof of x ≥ 2 as Python objects, with changes to its last step or to that one's sum."""
    certificate = from_json(document("bound", objective=2, derivations=TWO))
    first, last = certificate.derivations
    own = {key: changes.pop(key) for key in last._fields if key in changes}
    last = last._replace(reason=last.reason._replace(**changes))._replace(**own)
    return replace(certificate, derivations=[first, last])


def cut_off(sign, cost=1, integer=True, beyond=1):
    """Make x ≥ 1 least, as a minimum or a maximum. The proof cuts off at x ≤ 1 − beyond."""
    column = Column("x", sign * cost, 0, 5, integer)
    problem = Problem([column], [Row.of("one", {0: 1}, 1)], maximize=sign < 0)
    better = cutoff("<=" if sign > 0 else ">=", sign * cost * (1 - beyond))
    return problem, [better, row("one"), combine({}, ">=", 1, {0: -sign, 1: cost})]
