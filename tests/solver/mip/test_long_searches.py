"""Searches that write their proofs as they go, alone and shared among processes."""

import gzip
import json
import pickle
import random
from fractions import Fraction
from functools import partial

import psutil
import pytest

import certificates
import exactlp
from exactlp.core.spool import Spool
from exactlp.solver.mip import branch_and_bound, ledger, sharing
from tests.solver.mip import models


@pytest.fixture
def small_batches(monkeypatch):
    """Small models then go through all that a long search does."""
    monkeypatch.setattr(branch_and_bound, "_FIRST_NODES", 5)
    monkeypatch.setattr(branch_and_bound, "_BATCH", 7)
    monkeypatch.setattr(ledger, "_MOST_IN_MEMORY", 30)
    monkeypatch.setattr("exactlp.core.spool._CHUNK", 11)
    monkeypatch.setattr("exactlp.solver.mip.cuts.rounds._ROUNDS", 0)
    monkeypatch.setattr(sharing, "_MOST_NODES", 6)


def test_a_spooled_proof_is_saved_whole(small_batches, tmp_path):
    problem = models.random_knapsacks(random.Random(1), 14)
    result = exactlp.solve(problem, warm=True)
    steps = result.certificate.derivations
    assert isinstance(steps, Spool)
    assert [steps[0], steps[-1], *steps[20:22]] == [list(steps)[k] for k in (0, -1, 20, 21)]
    assert pickle.loads(pickle.dumps(result.certificate)) == result.certificate
    for name in "proof.json", "proof.json.gz", "proof.json.xz", "proof.vipr.bz2":
        exactlp.save(result.certificate, tmp_path / name, problem=problem)
        verdict = exactlp.check(problem, tmp_path / name)
        assert (verdict.claim, verdict.objective) == ("optimal", result.objective)
    text = certificates.dumps(result.certificate)
    assert (tmp_path / "proof.json").read_text() == text
    assert gzip.decompress((tmp_path / "proof.json.gz").read_bytes()).decode() == text


def test_json_that_the_checker_cannot_read_is_saved_with_a_warning(
    small_batches, monkeypatch, tmp_path
):
    monkeypatch.setattr("exactlp.formats.saving.MAX_SIZE", 1000)
    result = exactlp.solve(models.random_knapsacks(random.Random(1), 14), warm=True)
    with pytest.warns(exactlp.InputWarning, match=r"proof\.json: it is too large.*\.vipr"):
        exactlp.save(result.certificate, tmp_path / "proof.json")
    assert (tmp_path / "proof.json").stat().st_size > 1000


def test_the_checker_holds_few_of_the_lines_that_are_written(monkeypatch):
    held, forget = set(), ledger.Kernel.forget
    most, write = [0], ledger._Receipt.__init__

    def on_write(receipt, kernel, number):
        held.add(number)
        most[0] = max(most[0], len(held))
        write(receipt, kernel, number)

    monkeypatch.setattr(ledger._Receipt, "__init__", on_write)
    monkeypatch.setattr(ledger.Kernel, "forget", lambda k, n: (held.discard(n), forget(k, n)))
    monkeypatch.setattr(branch_and_bound, "_BATCH", 100)
    monkeypatch.setattr(branch_and_bound, "Search", partial(branch_and_bound.Search, few_open=5))
    result = exactlp.solve(models.steiner_cover())
    assert 5 * most[0] < len(result.certificate.derivations)


@pytest.mark.parametrize(
    ("seed", "options"),
    [(1, {"warm": True}), (2, {"pure": True}), (3, {"warm": True, "gap": Fraction(1, 100)})],
)
def test_a_shared_search_proves_the_same_and_repeats(seed, options, small_batches):
    problem = models.random_knapsacks(random.Random(seed), 16)
    best, seen = exactlp.solve(problem).objective, []
    first, second = (exactlp.solve(problem, jobs=2, on_node=seen.append, **options) for _ in "12")
    assert len(seen) < first.nodes + second.nodes
    assert first.certificate == second.certificate
    assert certificates.check(problem, first.certificate)
    if first.status == "limit":
        assert first.best <= best <= first.bound
        assert first.gap <= options["gap"]
    else:
        assert first.objective == best


def test_a_shared_search_that_is_stopped_proves_its_bound(small_batches):
    problem, seen = models.random_knapsacks(random.Random(1), 40, 6), []
    before = psutil.Process().children()
    result = exactlp.solve(problem, jobs=2, on_node=seen.append, stop=lambda: len(seen) > 80)
    assert result.reason == "interrupted"
    assert result.best < result.bound <= seen[-1].bound + Fraction(1, 1000) < seen[0].bound
    assert certificates.check(problem, result.certificate)
    assert psutil.Process().children() == before


def test_a_local_worker_may_die(cli, tmp_path):
    problem, killed = models.steiner_cover(), []
    before = set(psutil.Process().children())

    def on_node(progress):
        if progress.nodes > 1500 and not killed:
            killed.append((set(psutil.Process().children()) - before).pop())
            killed[0].kill()

    result = exactlp.solve(problem, jobs=2, on_node=on_node)
    exactlp.write(problem, tmp_path / "model.json")
    done = cli(
        "solve", tmp_path / "model.json", "--jobs", 2, "--json", "--certificate", tmp_path / "p"
    )
    assert killed
    assert json.loads(done.stdout)["objective"] == "18"
    assert (tmp_path / "p").read_text() == certificates.dumps(result.certificate)


def test_jobs_are_counted():
    with pytest.raises(exactlp.InputError, match="jobs must not be negative"):
        exactlp.solve(models.steiner_cover(), jobs=-1)
