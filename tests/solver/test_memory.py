"""A model that is solved again gives what a fresh copy gives, whatever has changed in between."""

import copy
import gc
import random
from collections import Counter

import pytest

import exactlp
from exactlp.solver import memory
from exactlp.solver.floating import guess


def answer(result):
    return result.status, getattr(result, "objective", None)


@pytest.fixture
def loads(monkeypatch):
    calls, load = [], guess.load
    monkeypatch.setattr(guess, "load", lambda floats: calls.append(1) or load(floats))
    return calls


def packing(rng, size=8):
    model = exactlp.Model()
    x = list(model.variables("x", size, upper=9))
    model.maximize(sum(rng.randint(1, 9) * v for v in x))
    return model, x, [model.add(some_terms(rng, x) <= 40) for _ in range(3)]


def some_terms(rng, x):
    return sum(rng.randint(-2, 7) * v for v in rng.sample(x, 4))


def test_any_change_between_solves():
    rng, seen = random.Random(0), Counter()
    for _ in range(25):
        model, x, rows = packing(rng)
        for _ in range(12):
            match rng.randrange(8):
                case 0:
                    rows.append(model.add(some_terms(rng, x) <= rng.randint(0, 30)))
                case 1:
                    x.append(model.variable(f"y{len(x)}", lower=rng.choice([0, -3, None]), upper=4))
                case 2:
                    rng.choice(x).upper = rng.choice([None, 0, 1, 20])
                case 3:
                    rng.choice([model.minimize, model.maximize])(some_terms(rng, x))
                case 4:
                    rng.choice(rows).body += rng.randint(1, 5) * rng.choice(x)
                case 5:
                    rng.choice(rows).upper = rng.randint(-9, 60)
                case 6:
                    rows.append(model.add(some_terms(rng, x) * 10 ** rng.choice([0, 25]) <= 3))
            result = exactlp.solve(model, warm=True, strict=rng.random() < 0.2)
            assert result.problem == copy.copy(model).to_problem()  # which converts afresh
            assert answer(result) == answer(exactlp.solve(result.problem, pure=True))
            seen[result.status] += 1
    assert len(seen) == 3


@pytest.mark.parametrize("with_basis", [False, True])
def test_added_rows_and_columns_go_to_the_same_highs(with_basis, loads):
    rng = random.Random(1)
    model, x, _ = packing(rng)
    result = exactlp.solve(model, warm=True)
    for k in range(5):
        x.append(model.variable(f"y{k}", upper=1))
        model.add(sum(x) <= sum(result.primal.values()) - 1)
        result = exactlp.solve(model, warm=True, basis=result.basis if with_basis else None)
        assert result.objective == exactlp.solve(model, pure=True).objective
    assert len(loads) == 1


def test_the_memory_goes_with_its_model():
    model = packing(random.Random(2))[0]
    gc.collect()
    before = len(memory._memories)
    result = exactlp.solve(model, warm=True)
    assert len(memory._memories) == before + 1
    del model
    gc.collect()
    assert (result.status, len(memory._memories)) == ("optimal", before)


def test_a_stopped_solve_spoils_nothing():
    model, x, _ = packing(random.Random(3))
    exactlp.solve(model, warm=True)
    model.add(sum(x) <= 5)
    assert exactlp.solve(model, warm=True, stop=lambda: True).status == "limit"
    assert memory._memories[model] == memory.Memory()
    assert answer(exactlp.solve(model, warm=True)) == answer(exactlp.solve(model, pure=True))
