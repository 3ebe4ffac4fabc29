"""A real Dask scheduler and two worker processes on loopback. One worker is killed midway."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest

import exactlp
from exactlp.batch import batch
from exactlp.fuzz import fuzz
from tests.batch.waiting import wait_until
from tests.solver.mip.models import steiner_cover
from tests.support import EXAMPLES

distributed = pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.stack, self.workers = folder, stack, []
        file = folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        self.client = stack.enter_context(distributed.Client(self.address, set_as_default=False))

    def start(self, *arguments):
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments, *LOOPBACK],
            cwd=self.folder,
            env={**os.environ, "TMPDIR": str(self.folder)},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process

    def fill(self):
        while len(self.workers) < 2:
            self.workers.append(self.start("worker", self.address, "--nthreads", "1", "--no-nanny"))
        wait_until(
            lambda: set(self.client.run(os.getpid).values()) == {w.pid for w in self.workers}
        )

    def kill_a_worker_at_work(self):
        """One that has a child process, and so tasks. After the first result there is one."""
        if len(self.workers) == 2:
            worker = next(w for w in self.workers if psutil.Process(w.pid).children())
            self.workers.remove(worker)
            worker.kill()
            worker.wait()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with ExitStack() as stack:
        yield Cluster(tmp_path_factory.mktemp("cluster"), stack)


def test_the_cluster_listens_on_loopback_alone(cluster):
    cluster.fill()
    for process in (cluster.scheduler, *cluster.workers):
        sockets = psutil.Process(process.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_batch_outlives_a_worker(cluster, many, tmp_path, monkeypatch):
    """The paths are relative, and mean nothing in the workers' folder."""
    many(40)
    monkeypatch.chdir(tmp_path)
    cluster.fill()
    alive = []

    def on_result(_):
        cluster.kill_a_worker_at_work()
        alive.append(len(cluster.workers))

    batch(
        "models",
        out="far.jsonl",
        certificates="far",
        scheduler=cluster.address,
        on_result=on_result,
    )
    batch("models", out="near.jsonl", certificates="near")
    assert alive == [1] * 40
    assert (tmp_path / "far.jsonl").read_bytes() == (tmp_path / "near.jsonl").read_bytes()
    assert sorted(os.listdir("far")) == sorted(os.listdir("near"))
    wait_until(lambda: not psutil.Process(cluster.workers[0].pid).children())


def test_fuzz_outlives_a_worker(cluster, tmp_path, monkeypatch):
    """The solver's file is gone before any worker looks for it, so its text must travel."""
    solver = tmp_path / "careless.py"
    solver.write_text(
        "import dataclasses, exactlp\n"
        "def solve(problem):\n"
        "    return exactlp.solve(dataclasses.replace(problem, maximize=False)).status\n"
    )
    monkeypatch.chdir(tmp_path)
    options = {"seed": 9, "count": 90, "size": 4, "case_limit": 10}
    near = fuzz("careless:solve", out="near", **options)
    cluster.fill()
    alive = []

    def on_progress(_):
        cluster.kill_a_worker_at_work()
        alive.append(len(cluster.workers))

    far = fuzz(
        "careless:solve",
        out="far",
        scheduler=cluster.address,
        stop=lambda: solver.unlink(missing_ok=True),
        on_progress=on_progress,
        **options,
    )
    assert len(alive) > 5
    assert set(alive) == {1}
    assert near.findings
    assert far.report() == near.report()
    for path in (tmp_path / "near").rglob("*.*"):
        assert (
            tmp_path / "far" / path.relative_to(tmp_path / "near")
        ).read_text() == path.read_text()


def test_a_search_outlives_a_worker(cluster):
    """The proof is the one that as many local processes give, none of which dies."""
    problem, killed = steiner_cover(), []
    near = exactlp.solve(problem, jobs=2)
    cluster.fill()

    def on_node(progress):
        if progress.nodes > 1500 and not killed:
            busy = {address for address, tasks in cluster.client.processing().items() if tasks}
            if pids := [pid for a, pid in cluster.client.run(os.getpid).items() if a in busy]:
                killed.append(next(w for w in cluster.workers if w.pid == pids[0]))
                cluster.workers.remove(killed[0])
                killed[0].kill()

    far = exactlp.solve(problem, jobs=2, scheduler=cluster.address, on_node=on_node)
    assert killed[0].wait() == -9
    assert (far.objective, far.nodes, far.certificate) == (18, near.nodes, near.certificate)
    assert exactlp.check(problem, far.certificate)


def test_the_commands_take_a_scheduler(cluster, cli):
    cluster.fill()
    done = cli("fuzz", "--solver", "exactlp-pure", "--count", 5, "--scheduler", cluster.address)
    assert (done.returncode, done.stderr) == (0, "")
    assert "5 exact" in done.stdout
    done = cli("solve", EXAMPLES / "knapsack.lp", "--scheduler", cluster.address)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_scheduler_that_dies_is_an_error_and_nothing_is_lost(cluster, many, tmp_path):
    folder, _ = many(40)
    out = tmp_path / "results.jsonl"
    with pytest.raises(ValueError, match=r"scheduler|cluster"):
        batch(
            folder, out=out, scheduler=cluster.address, on_result=lambda _: cluster.scheduler.kill()
        )
    summary = batch(folder, out=out)
    assert 0 < summary.resumed < len(summary.results) == 40
