from tests.support import EXAMPLES


def test_check_reads_the_ine_file_that_a_certificate_is_about(cli, tmp_path):
    model, proof = EXAMPLES / "wedge.ine", tmp_path / "proof.json"
    assert cli("vertices", model, "--certificate", proof).returncode == 0
    checked = cli("check", model, proof)
    assert (checked.returncode, checked.stdout[:6]) == (0, "valid:")


def test_a_vipr_name_is_refused_before_the_enumeration(cli, tmp_path):
    run = cli("vertices", EXAMPLES / "wedge.ine", "--certificate", tmp_path / "proof.vipr")
    assert (run.returncode, run.stdout) == (2, "") and "use a .json name" in run.stderr
