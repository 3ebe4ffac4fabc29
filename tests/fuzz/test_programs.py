"""Any program as a solver: its exit statuses, staying alive, and answers that cannot be read."""

import shlex
import sys

import psutil
import pytest

import exactlp
from exactlp.fuzz import examine, fuzz, shrink
from tests.batch.waiting import wait_until
from tests.support import EXAMPLES, ROOT, program, python

MODEL = EXAMPLES / "production.lp"
SERVER = """
import json, os, sys
sys.path.insert(0, {root!r})
import exactlp
for served, line in enumerate(sys.stdin):
    print(os.getpid(), file=open({log!r}, "a"))
    problem = exactlp.read(sys.argv[1])
    {misbehaviour}
    result = exactlp.solve(problem, pure=True)
    print("status", result.status)
    if result.status == "optimal":
        for name in problem.column_index:
            print(name, result.primal[name])
    print("statistic pivots", result.pivots, file=sys.stderr, flush=True)
    print("done", flush=True)
"""


def command(code, *arguments):
    return shlex.join([sys.executable, "-S", "-c", code, *arguments])


def server(folder, misbehaviour="pass"):
    text = SERVER.format(root=str(ROOT), log=str(folder / "pids"), misbehaviour=misbehaviour)
    (folder / "server.py").write_text(text)
    return shlex.join([sys.executable, str(folder / "server.py"), "{json}"])


def is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_one_process_serves_all_cases(tmp_path):
    campaign = fuzz(server(tmp_path), keep_alive=True, count=20, tolerance=0)
    pids = (tmp_path / "pids").read_text().split()
    assert (campaign.exact, len(pids), len(set(pids))) == (20, 21, 1)
    assert campaign.statistics["pivots"] >= 10
    wait_until(lambda: not is_alive(int(pids[0])))


def test_a_death_counts_only_if_a_fresh_process_dies_too(tmp_path):
    tired = server(tmp_path, "served == 3 and os.abort()")
    assert fuzz(tired, keep_alive=True, count=6, tolerance=0, case_limit=30).exact == 6
    picky = server(tmp_path, "len(problem.rows) == 3 and os.abort()")
    finding = examine(MODEL, picky, keep_alive=True, case_limit=30, out=tmp_path)
    assert str(finding.fault.symptom) == "crash (SIGABRT)"
    assert python(tmp_path / finding.folder / "reproduce.py").returncode == 1


def test_a_resident_gets_options_and_may_end_with_a_code(tmp_path):
    lie = "if json.loads(line).get('lie'): print('done 7', flush=True); continue"
    options = {"keep_alive": True, "exit_statuses": {7: "unbounded"}, "out": tmp_path}
    assert examine(MODEL, server(tmp_path, lie), **options) is None
    finding = examine(MODEL, server(tmp_path, lie), solver_options={"lie": 1}, **options)
    assert finding.fault.message == "it says unbounded, but the model has an optimum"
    script = tmp_path / finding.folder / "reproduce.py"
    assert python(script).returncode == 1
    server(tmp_path)
    assert python(script).returncode == 0


def test_lp_solves_exit_statuses_are_its_claims(cli):
    template = shlex.quote(program("lp_solve")) + " -fmps {model} -S0"
    arguments = (
        "fuzz",
        "--solver",
        template,
        "--family",
        "infeasible",
        "--count",
        5,
        "--no-shrink",
    )
    meant = ("--exit-status", "0=unknown", "--exit-status")
    assert "5 exact" in cli(*arguments, *meant, "2=infeasible").stdout
    assert "says unbounded, is infeasible" in cli(*arguments, *meant, "2=unbounded").stdout
    assert "crash (exit status 2)" in cli(*arguments, *meant[:2]).stdout


@pytest.mark.parametrize("given", ["2", "two=infeasible", "2=impossible", "300=infeasible"])
def test_a_bad_exit_status_is_refused(cli, given):
    done = cli("fuzz", "--solver", "true {model}", "--exit-status", given)
    assert (done.returncode, "infeasible" in done.stderr) == (2, True)


def test_an_unreadable_answer_is_never_a_pass(cli, tmp_path):
    code = "import sys; print('? ? ?' if 'r4' in open(sys.argv[1]).read() else 'status feasible')"
    arguments = ("--family", "optimal", "--count", 8, "--out", tmp_path, "--junit", tmp_path / "j")
    done = cli("fuzz", "--solver", command(code, "{lp}"), *arguments)
    assert (done.returncode, "No fault" in done.stdout) == (2, False)
    assert "an error, as in case" in done.stdout
    assert len(exactlp.read(tmp_path / "unreadable-model.lp").rows) >= 4
    assert 'errors="1"' in (tmp_path / "j").read_text()


def test_a_program_that_cannot_be_read_at_all_is_an_error():
    with pytest.raises(exactlp.InputError, match="even on a trivial problem"):
        fuzz(command("print('?! ?! ?!')", "{model}"), count=3)


def test_an_answer_does_not_outlive_its_case():
    code = "import sys\nif 'r3' not in open(sys.argv[1]).read():\n"
    code += "    print('status feasible', file=open(sys.argv[2], 'w'))"
    with pytest.raises(exactlp.InputError, match="no answer"):
        examine(MODEL, command(code, "{lp}", "{answer}"))


def test_cbcs_big_m_fault_shrinks_within_its_budget_and_its_script_shows_it(tmp_path):
    program("cbc")
    model = exactlp.Model()
    x, y = model.variable("x"), model.variable("y", upper=1, integer=True)
    model.add(x + y >= 1), model.add(x <= 9_999_999_999 * y), model.minimize(y)
    finding = shrink(model, "cbc", trials=1500, out=tmp_path)
    assert (finding.kind, finding.cut_short) == ("wrong status", None)
    done = python(tmp_path / finding.folder / "reproduce.py")
    assert (done.returncode, done.stderr) == (1, "it goes wrong as it did\n")


def test_a_script_compares_the_whole_answer_but_not_paths_or_times(tmp_path):
    solver = tmp_path / "solver.py"
    start = "import sys, time; print('#', sys.argv[1], '\\n# time', time.time(), '\\nx1 8')\n"
    solver.write_text(start)
    template = shlex.join([sys.executable, str(solver), "{lp}"])
    script = tmp_path / examine(MODEL, template, out=tmp_path).folder / "reproduce.py"
    assert python(script).returncode == 1
    solver.write_text(start + "print('x2 4')")
    assert (python(script).returncode, examine(MODEL, template)) == (0, None)


def test_a_command_that_never_works_gets_a_hint(tmp_path):
    finding = examine(MODEL, shlex.join([sys.executable, "missing.py", "{model}"]))
    assert "check the command" in finding.fault.message
    assert "missing.py" in finding.fault.message
    for code in ("pass", "import time; time.sleep(99)"):
        with pytest.raises(exactlp.InputError, match="flush the line done"):
            examine(MODEL, command(code, "{model}"), keep_alive=True, start_limit=3)
