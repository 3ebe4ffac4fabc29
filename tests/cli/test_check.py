import json

from tests.support import EXAMPLES

MODEL, PROOF = EXAMPLES / "production.lp", EXAMPLES / "production.certificate.json"


def test_show_prints_the_problem_and_then_the_verdict(cli):
    run = cli("check", MODEL, PROOF, "--show")
    assert run.returncode == 0
    assert "  r2: 2 x1 + 2 x2 + 5 x3 <= 24\n" in run.stdout
    assert run.stdout.endswith("valid: the optimum is 28\n")


def test_json_that_is_no_certificate_is_invalid(cli, tmp_path):
    (tmp_path / "c.json").write_text("[]")
    run = cli("check", MODEL, tmp_path / "c.json", "--json")
    assert (run.returncode, json.loads(run.stdout)["valid"]) == (1, False)


def test_unreadable_input(cli, tmp_path):
    for files in ((MODEL, tmp_path / "missing"), (MODEL, MODEL), (PROOF, MODEL), ("-", "-")):
        run = cli("check", *files)
        assert (run.returncode, run.stdout, run.stderr[:6]) == (2, "", "error:")
