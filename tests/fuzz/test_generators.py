from collections import Counter
from itertools import product
from random import Random

import pytest
from hypothesis import find, given, settings, strategies as st

import exactlp
from certificates import InputError, check, lp_checks
from exactlp import strategies
from exactlp.fuzz import CHANGES, Case, generate, planting
from exactlp.fuzz.families import INTEGER, LINEAR
from exactlp.modeling.forms import dual_form
from exactlp.teach import Rule, primal_simplex, tableau_of

few = settings(max_examples=25)


def solved(problem):
    result = exactlp.solve(problem, pure=True)
    return result.status, getattr(result, "objective", None)


@pytest.mark.parametrize("family", LINEAR)
def test_what_is_planted_is_proved_and_found_by_the_solver(family):
    for index in range(30):
        case = generate(7, index, families=[family])
        assert check(case.problem, case.certificate)
        assert solved(case.problem) == (case.status, case.objective)


def test_a_case_depends_on_its_seed_and_number_alone():
    assert generate(1, 40).problem == generate(1, 40).problem != generate(2, 40).problem
    assert tuple(generate(1, k).history[0] for k in range(len(LINEAR))) == LINEAR


@pytest.mark.parametrize(("primal", "dual"), [*product([0, 0.5, 1], repeat=2)])
def test_the_degree_of_degeneracy_is_the_one_asked_for(primal, dual):
    for seed in range(10):
        case = planting.optimal(Random(seed), 6, 4, primal_degeneracy=primal, dual_degeneracy=dual)
        problem, proof = case.problem, case.certificate
        point = lp_checks.activities(problem, proof.primal)
        pairs = zip((*problem.columns, *problem.rows), (*point.columns, *point.rows), strict=True)
        assert sum(value in (item.lower, item.upper) for item, value in pairs) == 4 + 6 * primal
        prices = [*case.truth.dual.values(), *case.truth.reduced_costs.values()]
        assert sum(map(bool, prices)) == 4 - 4 * dual


@few
@given(strategies.both_infeasible())
def test_both_sides_are_infeasible(case):
    assert case.status == solved(dual_form(case.problem).problem)[0] == "infeasible"


@pytest.mark.parametrize(
    ("strategy", "status"),
    [
        (strategies.optimal(general=False, margin="1e-30"), "optimal"),
        (strategies.infeasible(gap="1e-30"), "infeasible"),
        (strategies.unbounded(strategies.transport()), "unbounded"),
        (strategies.assignment(), "optimal"),
        (strategies.klee_minty(), "optimal"),
    ],
    ids=range(5),
)
@few
@given(data=st.data())
def test_strategies_give_their_status(strategy, status, data):
    case = data.draw(strategy)
    assert case.planted is not None
    assert case.status == solved(case.problem)[0] == status


@pytest.mark.parametrize("name", CHANGES)
@few
@given(case=strategies.cases(), data=st.data())
def test_each_change_has_its_stated_effect(name, case, data):
    after = data.draw(strategies.changed(case, name))
    assert solved(after.problem) == (after.status, after.objective)
    if name == "dualise" and case.status != "optimal" and after is not case:
        assert after.status in ({"infeasible"} | {"unbounded"} - {case.status})
    else:
        sign = -1 if name == "negate_objective" else 1
        assert (after.status, after.objective) == (
            case.status,
            case.objective and sign * case.objective,
        )
        assert (after.planted is None) == (case.planted is None)


@pytest.mark.parametrize("tie", ["lowest-index", "largest-pivot"])
@few
@given(data=st.data())
def test_every_model_of_the_cycling_families_cycles(tie, data):
    start = tableau_of(data.draw(strategies.cycles(leaving_tie=tie)).problem)
    assert len(primal_simplex(start, Rule("dantzig", leaving_tie=tie)).cycle) == 6


@settings(max_examples=8)
@given(strategies.klee_minty(max_size=4))
def test_dantzigs_rule_visits_every_vertex_of_the_cube(case):
    assert len(primal_simplex(tableau_of(case.problem)).pivots) == 2 ** len(case.problem.rows) - 1


def test_hypothesis_can_shrink_a_case():
    case = find(
        strategies.optimal(max_rows=3, max_columns=2), lambda case: len(case.problem.rows) >= 2
    )
    assert (len(case.problem.rows), len(case.problem.columns)) == (2, 1)


def by_enumeration(problem):
    """The best of the linear programs that are left when the integer columns are fixed."""
    choices = [
        [c._replace(lower=v, upper=v, integer=False) for v in range(int(c.lower), int(c.upper) + 1)]
        if c.integer
        else [c]
        for c in problem.columns
    ]
    options = {"maximize": problem.maximize, "constant": problem.constant}
    found = [solved(type(problem)(fixed, problem.rows, **options)) for fixed in product(*choices)]
    if ("unbounded", None) in found:
        return "unbounded", None
    values = [value for status, value in found if status == "optimal"]
    return ("optimal", (max if problem.maximize else min)(values)) if values else found[0]


@pytest.mark.parametrize("family", INTEGER)
def test_integer_cases_agree_with_enumeration(family):
    statuses = Counter()
    for index in range(20):
        case = generate(3, index, families=[family], size=3)
        assert case.problem.has_integers
        assert (case.status, case.objective) == by_enumeration(case.problem)
        statuses[case.status] += 1
    assert statuses["optimal"] >= 5


def test_a_false_plant_is_never_trusted():
    case = generate(1, 0)
    with pytest.raises(exactlp.InternalError):
        _ = Case(generate(1, 2).problem, case.planted).status


@pytest.mark.parametrize(
    "call",
    [
        lambda: generate(0, families=["nice"]),
        lambda: generate(0, size=1),
        lambda: strategies.optimal(primal_degeneracy=2),
        lambda: strategies.infeasible(gap=0),
        lambda: strategies.changed(generate(0), "twist"),
    ],
)
def test_bad_options_are_refused(call):
    with pytest.raises(InputError):
        call()
