"""Each kind of finding, on either side of each of its conditions.

In a forgery the arithmetic is right, and one rule alone stands between it and "valid".
"""

from fractions import Fraction

import pytest

from certificates import Column, FeasibleCertificate, Problem, Row, check
from certificates.analysis import statements
from certificates.verdict import Rejection
from tests.certificates.analysis.findings import (
    CAP,
    QUADRANT,
    SOME_POINT,
    cap_piece,
    cap_ranges,
    certificate,
    checked,
    finding,
    model,
    optimal,
    rank,
    rate,
    solved,
)

LINE = model("min; 0 x + 0 y; st; a: x + y = 1; b: 2 x + 2 y = 2; bounds; x free; y free")
TWINS = model("min; x; st; a: x >= 1; b: x >= 1; bounds; x free")
CLASH = model("min; x; st; a: x <= -1; b: x <= -2")
PLANE = Problem([Column("x", 0, None), Column("y", 0, None)])


def unique(*steps, modulus=101):
    """That the point of LINE is unique."""
    return {
        "finding": "uniqueness",
        "unique_primal": True,
        "unique_dual": True,
        "strict": optimal(0, {"x": 1}, {}, strict=True),
        "rank": rank(*steps, modulus=modulus),
    }


def generators(vertices=({},), rays=(), lines=(), **more):
    def proved(vectors):
        return [{"vector": vector, "rank": rank()} for vector in vectors]

    groups = {"vertices": proved(vertices), "rays": proved(rays)}
    return {"finding": "generators", **groups, "lines": [{"vector": v} for v in lines], **more}


def needed(side, x):
    return {"side": side, "point": {"x": x}}


FORGERIES = {
    "the modulus must": (LINE, unique(("a", "x"), ("b", "y"), modulus=1)),
    "not triangular": (LINE, unique(("a", "x"), ("b", "y", [0], [2]))),
    "share a column": (LINE, unique(("a", "x"), ("b", "x"))),
    "only earlier steps": (LINE, unique(("a", "x"), ("b", "y", [-1], [2]))),
    "earlier and times differ": (LINE, unique(("a", "x"), ("b", "y", [0], []))),
    "pivot is not prime": (LINE, unique(("b", "x"), ("a", "y"), modulus=4)),
    "denominator is not prime": (
        model("min; 0 x; st; a: 0.5 x = 0.5; bounds; x free"),
        unique(("a", "x"), modulus=2),
    ),
    "does not make the primal": (LINE, unique(("a", "x"))),
    "need not be on its side": (
        model("min; 0 x; st; a: x <= 2; bounds; x free"),
        unique(("a", "x")),
    ),
    "column that is on its side": (
        model("min; 0 x + 0 y; st; a: x = 1; bounds; x = 1; y free"),
        unique(("a", "x")),
    ),
    "needs a strictly": (
        QUADRANT,
        unique() | {"strict": optimal(0, {}, {})},
    ),
    "two primal optima must differ": (
        CAP,
        unique(("a", "x"))
        | {
            "unique_primal": False,
            "strict": optimal(1, {"x": 1}, {"a": 1}, strict=True),
            "pair": [
                optimal(1, {"x": 1}, {"a": 1}),
                optimal(1, {"x": 2}, {"a": 1}, denominators={"primal": 2}),
            ],
        },
    ),
    "outside the conflict": (
        CLASH,
        {
            "finding": "conflict",
            "multipliers": {"upper row a": 1, "lower column x": 1},
            "members": [needed("upper row a", 0)],
        },
    ),
    "this side and no other": (
        CLASH,
        {
            "finding": "conflict",
            "multipliers": {"upper row a": 1, "lower column x": 1},
            "members": [
                needed("upper row a", 0),
                needed("upper row b", -1),
                needed("lower column x", -2),
            ],
        },
    ),
    "exceeds 1": (
        CLASH,
        {
            "finding": "relaxation",
            "total": 5,
            "point": {"x": 1},
            "multipliers": {"upper row a": 5, "lower column x": 5},
        },
    ),
    "bound that must stay": (
        CLASH,
        {"finding": "relaxation", "total": 0, "point": {"x": -2}, "multipliers": {}},
    ),
    "wrong sign": (
        CAP,
        {
            "finding": "implication",
            "terms": {"x": 1},
            "side": 1,
            "multipliers": {"upper row a": -1},
        },
    ),
    "exactly one of multipliers": (CAP, {"finding": "implication", "terms": {}, "side": 1}),
    "side that was dropped": (
        TWINS,
        {
            "finding": "redundancy",
            "dropped": [
                {"side": "lower row a", "multipliers": {"lower row b": 1}},
                {"side": "lower row b", "multipliers": {"lower row a": 1}},
            ],
        },
    ),
    "has no multiplier": (QUADRANT, {"finding": "equalities", "point": {}, "multipliers": {}}),
    "no contradiction": (
        LINE,
        {"finding": "strict", "strict": [], "multipliers": {"lower row a": 1, "upper row a": 1}},
    ),
    "needs a new name": (
        CAP,
        {"finding": "solved", "new_rows": ["a"], "proof": optimal(1, {"x": 1}, {"a": 1})},
    ),
    "optimal or an unbounded": (
        CAP,
        {
            "finding": "extents",
            "optimum": optimal(1, {"x": 1}, {"a": 1}),
            "columns": [
                {"column": "x"}
                | {k: {"claim": "feasible", "primal": {"x": 1}} for k in ("least", "greatest")}
            ],
        },
    ),
    "only the last objective": (
        CAP,
        {
            "finding": "priorities",
            "first": {"claim": "feasible", "primal": {}},
            "goals": [{"terms": {"x": 1}, "proof": optimal(0, {}, {})}],
        },
    ),
    "only a nonbasic column's": (
        CAP,
        cap_ranges(
            {
                "direction": [rate("entry", "row a", column="x")],
                "primal": {"x": "1/2"},
                "dual": {"a": "1/2"},
            }
        ),
    ),
    "together with other data": (
        CAP,
        cap_ranges({"direction": [rate("cost", "column x"), rate("entry", "row a", column="x")]}),
    ),
    "a basis is listed twice": (
        Problem([Column("x", 0, 0, 0)]),
        {
            "finding": "bases",
            "solutions": [
                {"basis": {"nonbasic": [label], "rank": rank()}, "point": {}, "feasible": True}
                for label in ("lower column x", "upper column x")
            ],
        },
    ),
    "wrong count": (CAP, cap_ranges(nonbasic=["upper row a", "upper row a"])),
    "not optimal for this direction": (
        model("max; x; st; a: x = 1"),
        cap_ranges({"direction": [rate("upper", "row a")]}, nonbasic=["lower row a"]),
    ),
    "datum is repeated": (CAP, cap_piece(direction=[rate("upper", "row a")] * 2)),
    "only sides, or only costs": (
        CAP,
        cap_piece(direction=[rate("upper", "row a"), rate("cost", "column x", 0)]),
    ),
    "does not bend": (CAP, cap_piece(high={"at": 0, "partner": {"x": 1}, "bend": {"a": 1}})),
    "wall is not at the end": (CAP, cap_piece(high={"at": 0, "partner": {"x": 1}, "wall": {}})),
    "has a bend or a wall": (CAP, cap_piece(high={"at": 0, "partner": {"x": 1}})),
    "middle is misplaced": (
        CAP,
        cap_piece(
            direction=[],
            value=2,
            slope=0,
            support={"b": 1},
            low={"partner": {}},
            high={"partner": {}},
        ),
    ),
    "a point goes with": (
        model("max; y; st; a: x <= -1"),
        {"finding": "nowhere", "direction": [rate("cost", "column x")], "wall": {"y": 1}},
    ),
    "another column": (PLANE, generators(lines=[{"x": 1}, {"x": 2}])),
    "a line is not one": (PLANE, generators(lines=[{"x": 1}, {}])),
    "must be a vertex": (CLASH, generators(vertices=[])),
    "not a ray": (QUADRANT, generators(rays=[{}])),
    "listed twice": (QUADRANT, generators(rays=[{"x": 1}, {"x": 2}])),
    "rank is too low": (QUADRANT, generators(rays=[{"x": 1, "y": 1}])),
    "negative weight": (
        QUADRANT,
        generators(point={"x": -1})
        | {
            "vertices": [{"vector": {}, "rank": rank(), "weight": 1}],
            "rays": [{"vector": {"x": 1}, "rank": rank(), "weight": -1}],
        },
    ),
    "add up to 1": (QUADRANT, generators(point={})),
    "unknown finding": (CAP, {"finding": "hunch"}),
    "not allowed in a finding": (CAP, cap_piece(proof=True)),
    "must not be null": (CAP, cap_piece(low=None)),
    "must be of type bool": (LINE, unique() | {"unique_dual": 0}),
    "must be of type OptimalCertificate": (
        CAP,
        cap_ranges() | {"optimum": {"claim": "feasible", "primal": {}}},
    ),
}


@pytest.mark.parametrize("rule", FORGERIES)
def test_a_forgery_fails_by_its_rule(rule):
    problem, finding = FORGERIES[rule]
    verdict = check(problem, certificate(finding))
    assert not verdict and rule in verdict.condition


def test_nothing_is_proved_by_nothing_or_about_integers():
    assert not check(CAP, certificate())
    whole = Problem([Column("x", 0, 0, 1, True)], [Row.of("a", {0: 2}, 1, 1)])
    finding = {"finding": "solved", "proof": {"claim": "feasible", "primal": {"x": "1/2"}}}
    assert not check(whole, certificate(finding))
    assert check(whole, certificate(finding, relaxed=True)).relaxed


UNIT = Problem([Column("x", 1, 0, 1)])
ABOVE, BELOW = Problem([Column("x", 1, 1)]), Problem([Column("x", -1, None, 0)])
FLAT = Problem([Column("x"), Column("free", 0, None), Column("fixed", 0, 0, 0)])
SLAB = Problem([Column("x", Fraction(1, 2), 1, 3), Column("y", 0, 0, 2), Column("z", -1, 0, 4)])
EQUATION = model("min; x + 5; st; a: x = 1; bounds; x free")
ENDLESS = model("max; y; st; a: x <= 1")
CAPS = model("max; x; st; a: x <= 1; b: x <= 2; c: x <= 3")
CLASHING = {"upper row a": 1, "lower column x": 1}


def bases(*solutions):
    """Each is its nonbasic labels, its point and whether that is feasible."""
    listed = [
        {"basis": {"nonbasic": labels, "rank": rank()}, "point": point, "feasible": feasible}
        for labels, point, feasible in solutions
    ]
    return finding("bases", solutions=listed)


def at_zero(labels, *direction, **ends):
    """The ranges of an optimum at the origin."""
    ranges = [{"direction": list(direction), **ends}] if direction else []
    basis = {"nonbasic": labels, "rank": rank()}
    return finding("ranges", optimum=optimal(0, {}, {}), basis=basis, ranges=ranges)


def stop(at, by="column x"):
    return {"at": at, "by": by}


def caps_range(**high):
    moved = {"direction": [rate("upper", "row a")], "primal": {"x": 2}, "low": stop(-1)}
    return cap_ranges(moved | high)


def whole_line(**changes):
    """The optimum of EQUATION is 6 + t."""
    direction = [rate("lower", "row a"), rate("upper", "row a")]
    ends = {"low": {"partner": {"x": -1}}, "high": {"partner": {"x": 1}}, "middle": {"x": 1}}
    return cap_piece(direction=direction, value=6, **ends) | changes


def endless(direction, **ends):
    """Where ENDLESS is unbounded."""
    ends = {"low": {"partner": {}}, "high": {"partner": {}}} | ends
    return cap_piece(direction=[direction], value=0, slope=0, support={}, ray={"y": 1}, **ends)


def nowhere(what, of, value, wall, **point):
    return finding("nowhere", direction=[rate(what, of, value)], wall=wall, **point)


def extent(column, least, greatest):
    def end(value):
        return optimal(value, {"x": 1, "z": 4, column: value}, {})

    return {"column": column, "least": end(least), "greatest": end(greatest)}


SLAB_OPTIMUM = optimal("-7/2", {"x": 1, "z": 4}, {})


def two_points(*points):
    """That these optima of LINE differ."""
    return unique() | {"unique_primal": False, "pair": [optimal(0, x, {}) for x in points]}


def vertices(*parts, **more):
    return finding("generators", vertices=[{"rank": rank()} | part for part in parts], **more)


def relaxation(total, x, multipliers, **bounds):
    return finding("relaxation", total=total, point={"x": x}, multipliers=multipliers, **bounds)


def implication(side, **reason):
    """About −x ≥ side."""
    return finding("implication", terms={"x": -1}, side=side, **reason)


def dropped(side, by):
    return finding("redundancy", dropped=[{"side": side, "multipliers": {by: 1}}])


def strict(*labels, **reason):
    return finding("strict", strict=list(labels), **reason)


def equalities(x, multipliers):
    return finding("equalities", point={"x": x}, multipliers=multipliers)


LOWER, UPPER, ZERO = ["lower column x"], ["upper column x"], ["zero column x"]
FLAT_BASIS = [*LOWER, "zero column free", "lower column fixed"]
COST = rate("cost", "column x")
SHIFT = [rate(side, "column fixed") for side in ("lower", "upper")]
HALF_CLASH = dict.fromkeys(CLASHING, "1/2")
#: A model, a finding that holds, and part of what it says.
TRUE = [
    (UNIT, bases((LOWER, {}, True), (UPPER, {"x": 1}, True)), "2 different bases"),
    (model("min; x; st; a: x >= 0.5"), bases((LOWER, {}, False)), "0 feasible"),
    (FLAT, at_zero(FLAT_BASIS), "and 2 movable nonbasic ones"),
    (FLAT, at_zero(FLAT_BASIS, rate("cost", "column fixed")), "t in (-inf, inf)"),
    (UNIT, at_zero(LOWER, COST, low=stop(-1)), "t in [-1, inf)"),
    (UNIT, at_zero(LOWER, rate("cost", "column x", 0)), "cost column x + 0 t,"),
    (FLAT, at_zero(FLAT_BASIS, *SHIFT, primal={"fixed": 1}), "t in (-inf, inf)"),
    (BELOW, at_zero(UPPER, COST, high=stop(1)), "t in (-inf, 1]"),
    (CAPS, caps_range(high=stop(1, "row b")), "t in [-1, 1]"),
    (EQUATION, whole_line(), "6 + 1 t exactly for t in (-inf, inf)"),
    (
        ABOVE,
        cap_piece(
            direction=[COST],
            support={"x": 1},
            low={"at": -1, "partner": {}, "wall": {"x": "1/2"}},
            high={"partner": {}},
        ),
        "1 + 1 t exactly for t in [-1, inf), and it is unbounded below",
    ),
    (
        CAP,
        cap_piece(
            value="3/2",
            slope="1/2",
            support={"a": "1/2", "b": "1/2"},
            low={"at": 1, "partner": {"x": 2}, "bend": {"a": 1}},
        ),
        "t in [1, 1]",
    ),
    (
        SLAB,
        finding(
            "extents",
            optimum=SLAB_OPTIMUM,
            columns=[extent("x", 1, 1), extent("y", 0, 2), extent("z", 4, 4)],
        ),
        "x fills [1, 1]; over all optima, y fills [0, 2]; over all optima, z fills [4, 4]",
    ),
    (SLAB, finding("extents", optimum=SLAB_OPTIMUM, columns=[]), "the optimum is -7/2"),
    (
        UNIT,
        finding("priorities", first=optimal(0, {}, {}), goals=[{"terms": {}, "proof": SOME_POINT}]),
        "then minimising 0 over",
    ),
    (PLANE, generators(lines=[{"x": 1, "y": 1}, {"y": 1}]), "1 points on different minimal faces"),
    (BELOW, generators(rays=[{"x": -1}]), "1 extreme rays"),
    (
        UNIT,
        vertices({"vector": {}, "weight": 1}, {"vector": {"x": 1}}, point={}),
        "is a convex combination",
    ),
    (
        model("min; 0 x + 0 y; st; a: x + y = 1; b: x = 1; bounds; x free; y free"),
        unique(("a", "x"), ("b", "y", [0], [1]), modulus=2),
        "the primal optimum is unique",
    ),
    (
        model("min; 0 x + 0 y; st; a: 0.5 x = 0.5; b: x + y = 1; bounds; x free; y free"),
        unique(("a", "x"), ("b", "y", [0], [2]), modulus=2**64 - 1),
        "the dual optimum is unique",
    ),
    (
        CLASH,
        finding(
            "conflict",
            multipliers=HALF_CLASH | {"upper row b": 0},
            members=[needed("upper row a", 0), needed("lower column x", -1)],
        ),
        "an irreducible conflict",
    ),
    (
        CLASH,
        relaxation(3, 0, {"upper row a": 1, "upper row b": 1, "lower column x": 2}),
        "of the rows is 3",
    ),
    (UNIT, relaxation(0, 0, {}), "of the rows is 0"),
    (CLASH, relaxation(2, -1, {"upper row b": 1, "lower column x": 1}, bounds=True), "bounds is 2"),
    (CLASH, implication(0, contradiction=HALF_CLASH), "are infeasible, and so imply"),
    (CAP, implication(-2, multipliers={"upper row a": 1}), "imply -1 x >= -2"),
    (CAP, dropped("upper row b", "upper row a"), "and then needs each of {none}"),
    (model("min; x; st; a: x >= 0"), dropped("lower row a", *LOWER), "without {lower row a}"),
    (EQUATION, equalities(1, {}), "the implicit equalities are exactly {none}"),
    (CLASH, strict(multipliers=HALF_CLASH), "the constraints are infeasible"),
]
#: A model, a finding that fails, and the condition by which it does.
FALSE = [
    (PLANE, bases((ZERO * 2, {}, True)), "wrong count"),
    (PLANE, bases((ZERO, {}, True)), "wrong count"),
    (CAP, bases(([*LOWER, "upper row a"], {}, True)), "wrong count"),
    (LINE, bases((["lower row a", "lower row b"], {"x": 1}, True)), "not shown nonsingular"),
    (Problem([Column("x")]), bases((ZERO, {}, True)), "not in its place"),
    (BELOW, bases((ZERO, {}, True)), "not in its place"),
    (UNIT, bases((LOWER, {}, False)), "feasibility is misstated"),
    (
        TWINS,
        cap_ranges(nonbasic=["lower row a"]) | {"optimum": optimal(1, {"x": 1}, {"b": 1})},
        "it is basic, but has a multiplier",
    ),
    (CAPS, caps_range(), "stated to have no end has one"),
    (CAPS, caps_range(high=stop(1, "row c")), "the range ends elsewhere"),
    (CAPS, caps_range(high=stop(2, "row c")), "the range ends elsewhere"),
    # The basis fails from t = 1/2, but is optimal again at t = 1, where the column is fixed.
    (
        UNIT,
        at_zero(
            LOWER, rate("cost", "column x", -2), rate("upper", "column x", -1), high=stop("1/2")
        ),
        "together with other data",
    ),
    (FLAT, at_zero(FLAT_BASIS, *SHIFT, COST), "together with other data"),
    (EQUATION, whole_line(middle={"x": 2}), "above its upper side"),
    (EQUATION, whole_line(high={"partner": {}}), "below its lower side"),
    (CAP, cap_piece(slope=2), "the support differs"),
    (CAP, cap_piece(low=cap_piece()["high"], high=cap_piece()["low"]), "ends of a piece cross"),
    (CAP, cap_piece(middle={"x": 1}), "middle is misplaced"),
    (CAP, cap_piece(low=cap_piece()["low"] | {"bend": {}}), "has a bend or a wall"),
    (CAP, cap_piece(ray={"x": 1}), "the ray runs into its upper side"),
    (
        ENDLESS,
        endless(rate("upper", "row a"), low={"at": -1, "partner": {}, "bend": {"a": -1}}),
        "a ray goes only with",
    ),
    (
        ENDLESS,
        endless(rate("upper", "row a", -1), high={"at": 1, "partner": {}, "bend": {"a": -1}}),
        "a ray goes only with",
    ),
    (
        ENDLESS,
        endless(rate("cost", "column y"), low={"at": 0, "partner": {}, "wall": {"y": 1}}),
        "a ray goes only with",
    ),
    (CAP, nowhere("upper", "row a", 1, {}), "leaves room for some t"),
    (CLASH, nowhere("upper", "row a", 1, CLASHING), "leaves room for some t"),
    (CLASH, nowhere("upper", "row a", -1, CLASHING), "leaves room for some t"),
    (CLASH, nowhere("upper", "row b", 1, CLASHING, point={}), "a point goes with"),
    (ENDLESS, nowhere("cost", "column x", 1, {"y": 1}, point={"x": 2}), "above its upper side"),
    (CLASH, nowhere("lower", "row a", 1, CLASHING), "needs a finite datum and a rate"),
    (CAP, cap_piece(direction=[{"what": "upper", "of": "row a"}]), "a finite datum and a rate"),
    *(
        (CAP, strict(f"lower {title}", point={}), "no such row or column")
        for title in ("row x", "column a", "row nothing", "column nothing", "item a")
    ),
    *(
        (CAP, strict(label, point={}), "no such side")
        for label in ("lower row a", "upper column x", "zero row a")
    ),
    (CAP, strict(*LOWER, *LOWER, point={"x": 1}), "a side is listed twice"),
    (CAP, solved(rate("upper", "row a", column="x")), "no such datum"),
    (CAP, solved(rate("entry", "column x", column="x")), "no such datum"),
    (CAP, solved(rate("entry", "row a")), "no such datum"),
    (CAP, solved(rate("cost", "row a")), "no such datum"),
    (CAP, solved(rate("cost", "column x", column="x")), "no such datum"),
    (CAP, solved(rate("integer", "column x")), "no such datum"),
    (CAP, solved({"what": "cost", "of": "column x"}), "no value"),
    (CAP, solved(new_columns=["x"]), "needs a new name"),
    (CAP, solved(new_columns=[""]), "needs a new name"),
    (LINE, {k: v for k, v in unique().items() if k != "rank"}, "does not make the primal"),
    (LINE, two_points({"x": 1}), "two primal optima must differ"),
    (LINE, two_points({"x": 1}, {"y": 1}, {"x": 1}), "two primal optima must differ"),
    (BELOW, generators(lines=[{"x": 1}]), "a line is not one"),
    (PLANE, generators() | {"lines": [{"vector": {"x": 1}, "rank": rank()}]}, "has no rank"),
    (UNIT, vertices({"vector": {}, "weight": 1}, {"vector": {"x": 1}}), "weights need a point"),
    (UNIT, vertices({"vector": {}, "weight": 2}, point={}), "must add up to 1"),
    (UNIT, finding("generators", vertices=[{"vector": {}}]), "rank is too low"),
    (
        UNIT,
        vertices({"vector": {"x": 1}}, {"vector": {"x": 2}, "denominators": {"vector": 2}}),
        "listed twice",
    ),
    (LINE, unique(modulus=2**64), "the modulus must"),
    (LINE, unique(("a", "x", [], [1])), "earlier and times differ"),
    (LINE, unique(("a", "x", [0], [1])), "only earlier steps"),
    (LINE, unique(("b", "x"), modulus=2), "not triangular"),
    (
        model("min; 0 x + 0 y; st; a: y = 0; b: x = 1; bounds; x free; y free"),
        unique(("a", "x"), ("b", "y")),
        "not triangular",
    ),
    (CAP, finding("conflict", multipliers={}, members=[]), "no contradiction"),
    (CAP, finding("redundancy", needed=[needed("upper row a", 0)]), "this side and no other"),
    (CAP, relaxation(0, "-1/2", {}), "a bound that must stay"),
    (CLASH, relaxation(4, 0, {}), "the point's total differs"),
    (CLASH, relaxation(3, 0, {}), "the multipliers' total differs"),
    (CAP, implication("-1/2", multipliers={"upper row a": 1}), "a weaker inequality"),
    (CAP, implication(0, contradiction={}), "no contradiction"),
    (CAP, implication(-1, counterexample={"x": 1}), "satisfies the inequality"),
    (CAP, dropped("upper row a", "upper row b"), "a weaker inequality"),
    (model("min; x; st; a: x >= -0.5"), dropped(*LOWER, "lower row a"), "a weaker inequality"),
    (CAP, equalities("1/2", CLASHING), "must add up to 0 >= 0"),
    (CLASH, equalities(0, CLASHING), "must add up to 0 >= 0"),
    (CAP, equalities("-1/2", {}), "the point breaks this side"),
    (CAP, strict(point={"x": 2}), "above its upper side"),
    (CAP, strict(*LOWER, point={}), "the point is on a strict side"),
    (CAP, strict(*LOWER, multipliers=CLASHING), "no contradiction"),
    (CAP, finding("conflict", members=[]), "missing from a finding"),
    (LINE, unique() | {"unique_dual": 1}, "must be of type bool"),
    (LINE, unique(modulus="101"), "must be of type int"),
    (LINE, unique(("a", "x", [], [True])), "must be of type int"),
]


@pytest.mark.parametrize(("problem", "claim", "words"), TRUE)
def test_a_true_finding(problem, claim, words):
    verdict = checked(problem, claim)
    assert words in verdict.statement, str(verdict)


@pytest.mark.parametrize(("problem", "claim", "condition"), FALSE)
def test_a_false_finding(problem, claim, condition):
    verdict = checked(problem, claim)
    assert not verdict and condition in verdict.condition, str(verdict)


def test_only_findings_are_allowed():
    assert checked(QUADRANT, solved(), objective=1).where == "key objective"
    with pytest.raises(Rejection, match="not a kind of certificate"):
        statements(QUADRANT, FeasibleCertificate(primal={}))
