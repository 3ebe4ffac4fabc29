import json
import shutil

import pytest

from certificates import read
from tests.support import EXAMPLES

MODEL = EXAMPLES / "production.lp"


@pytest.mark.parametrize("name", ["m.mps", "M.LP", "m.json.gz", "m.mps.xz"])
def test_the_ending_picks_the_format(cli, tmp_path, name):
    run = cli("convert", MODEL, tmp_path / name, "--json")
    assert (run.returncode, run.stderr, json.loads(run.stdout)["nonzeros"]) == (0, "", 9)
    assert read(tmp_path / name) == read(MODEL)


@pytest.mark.parametrize("format", ["mps", "json"])
def test_standard_output_gets_the_stored_sample(cli, format):
    sample = MODEL.with_suffix(f".{format}").read_text()
    assert cli("convert", MODEL, "-", "--to", format).stdout == sample


def test_nothing_is_written_over_the_input_or_in_an_unknown_format(cli, tmp_path):
    model = shutil.copy(MODEL, tmp_path)
    for out in (model, tmp_path / "m.doc"):
        assert cli("convert", model, out).returncode == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == [MODEL.read_text()]


def test_names_change_only_on_request(cli, tmp_path):
    model, out = tmp_path / "m.mps", tmp_path / "m.lp"
    model.write_text("ROWS\n N obj\nCOLUMNS\n 7 obj 1\n x1 obj 1\nENDATA\n")
    run = cli("convert", model, out)
    assert (run.returncode, "--rename" in run.stderr, out.exists()) == (2, True, False)
    assert "renamed '7' to x1_" in cli("convert", model, out, "--rename").stderr
    assert list(read(out).column_index) == ["x1_", "x1"]
