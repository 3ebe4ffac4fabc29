"""The least feasibility relaxation, against an elastic model that is built apart."""

import pytest

from exactlp.analysis import feasibility_relaxation, least_relaxation
from exactlp.analysis.context import Study
from tests.analysis import oracle


@pytest.mark.parametrize("bounds", [False, True])
def test_the_least_relaxation_is_least_and_enough(bounds):
    for problem in [*oracle.sample(None, 80), *oracle.CROSSED]:
        found = least_relaxation(problem, bounds=bounds)
        assert found.total == oracle.least_violation(problem, found.bounds)
        assert found.total == sum(found.moves.values())
        assert oracle.feasible(found.to_problem())


@pytest.mark.parametrize("bounds", [False, True])
def test_the_proof_of_infeasibility_is_reused_only_if_it_is_optimal(bounds, monkeypatch):
    monkeypatch.setattr(feasibility_relaxation, "_FEW_VARIABLES", 0)
    for problem in [*oracle.sample("infeasible", 80), *oracle.CROSSED]:
        study = Study(problem)
        assert study.outcome is study.farkas
        found = least_relaxation(study, bounds=bounds)
        assert found.total == oracle.least_violation(problem, found.bounds)
        assert found.total == sum(found.moves.values())
