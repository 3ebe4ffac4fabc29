"""A short proof as it is printed and typeset."""

import re
from dataclasses import replace
from fractions import Fraction
from random import Random

import exactlp
from benchmarks.entropy_inequalities import inequality
from certificates import Column, Problem, Row
from exactlp.analysis import analyze, implies
from exactlp.report.document import FORMATS, Document, render
from tests.report.documents import NAMES, named
from tests.report.test_latex import compiled
from tests.small_models import random_problem
from tests.support import EXAMPLES

LINE = re.compile(r"\s*(?:(\S+) × \S+|sum):\s+(.*?)\s+(<=|>=|=) (\S+)")


def parsed(line):
    """The multiplier, the relation, and the coefficients with the right-hand side under `""`."""
    weight, left, relation, rhs = LINE.fullmatch(line).groups()
    found = re.findall(r"(-?) ?([\d./]*) ?(x\d+)", left)
    terms = {name: Fraction(sign + (size or "1")) for sign, size, name in found}
    return Fraction(weight or 1), relation, terms | {"": Fraction(rhs)}


def chain(length):
    """x0 ≥ 1 and x(k+1) ≥ 3·xk, which no proof can do without."""
    columns = [Column(f"x{k}", int(k == length - 1), None) for k in range(length)]
    rows = [Row.of(f"r{k}", {k: 1, k - 1: -3}, 0, None) for k in range(1, length)]
    return Problem(columns, [Row.of("r0", {0: 1}, 1, None), *rows])


def test_the_printed_lines_add_up_to_the_printed_claim():
    problems = (random_problem(Random(seed), 6, 4) for seed in range(120))
    proofs = 0
    for problem in (p for p in problems if exactlp.solve(p).status != "unbounded"):
        result = exactlp.solve(problem, short=True)
        if not result.short:
            continue
        *lines, _, last, _ = result.short.describe(None)
        _, way, total = parsed(last)
        summed = {}
        for weight, relation, terms in map(parsed, lines):
            assert relation == "=" or (relation == way and weight > 0)
            for name, a in terms.items():
                summed[name] = summed.get(name, 0) + weight * a
        assert {name: a for name, a in summed.items() if a or not name} == total
        rhs = total.pop("")
        if result.status == "optimal":
            assert total == {c.name: c.cost for c in problem.columns if c.cost}
            assert rhs + problem.constant == result.objective
            assert way in ("=", "<=" if problem.maximize else ">=")
        else:
            assert not total
            assert {">=": rhs > 0, "<=": rhs < 0, "=": rhs != 0}[way]
        proofs += 1
    assert proofs > 50


def test_the_layout():
    assert exactlp.solve(EXAMPLES / "production.lp", short=True).short.describe(None) == [
        "  1/6 × r2:     2 x1 + 2 x2 + 5 x3 <= 24",
        "  2/3 × r3:       4 x1 + x2 + 2 x3 <= 36",
        "  1/6 × bound:                 -x3 <= 0",
        "  --------------------------------------",
        "  sum:            3 x1 + x2 + 2 x3 <= 28",
        "  (3 terms, as in the plain proof)",
    ]


def test_a_long_proof_is_cut_short_unless_all_is_asked_for():
    result = exactlp.solve(chain(120), short=True)
    for cut in str(result), render(result.document()):
        assert "and 90 more" in cut
        assert "sum:" in cut
    for whole in "\n".join(result.short.describe(None)), render(result.document(most=None)):
        assert str(3**119) in whole
        assert "r119" in whole
    assert "r59" in render(exactlp.solve(chain(60), short=True).document())


def test_a_constant_in_the_objective_is_accounted_for():
    problem = Problem([Column("x", 2, 1)], constant=-5)
    result = exactlp.solve(problem, short=True)
    assert "less its constant -5" in str(result)
    assert "z = 2·x − 5 ≥ −3" in render(result.document())
    constant = exactlp.solve(replace(problem, columns=[Column("x")]), short=True)
    assert "the objective is constant" in str(constant)
    assert "z = −5 ≥ −5" in render(constant.document())


def test_each_format_has_the_sum():
    document = exactlp.solve(EXAMPLES / "production.lp", short=True).document()
    rules = {"text": "──\n        sum:", "markdown": r"\hline", "latex": r"\hline", "html": " top"}
    for to in FORMATS:
        assert rules[to] in render(document, to, fragment=True)


def test_latex_compiles_and_names_stay_text(tmp_path):
    problems = [inequality("processing", 4), named(NAMES[:3]), named(NAMES[3:]), chain(40)]
    results = [exactlp.solve(problem, short=True) for problem in problems]
    results.append(analyze(EXAMPLES / "overbooked.lp", short=True))
    results.append(implies(EXAMPLES / "production.lp", "x1 + x2 <= 12", short=True))
    steps = [step for result in results for step in result.document().steps]
    source = render(Document("Proofs", steps), "latex")
    assert "\\input" not in source
    assert compiled(source, tmp_path).count("sum:") == len(results)
    assert "\x1b" not in str(results[2])
