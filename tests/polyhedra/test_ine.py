"""Reading cdd and lrs files."""

from fractions import Fraction

import pytest

from certificates import Column, InputError, Row
from exactlp.polyhedra import read_ine

MATRIX = "begin\n2 3 rational\n1 -1 1/2\n0.1 1e1 0\nend\n"


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        (tmp_path / "p.ine").write_bytes(text.encode())
        return read_ine(tmp_path / "p.ine")

    return from_text


def test_a_plain_file(read):
    problem = read(f"a name\n* a comment\nH-representation\n{MATRIX}incidence\nminimize\ndebug\n")
    assert problem.columns == (Column("x1", 0, None), Column("x2", 0, None))
    assert problem.rows == (
        Row.of("r1", {0: -1, 1: Fraction(1, 2)}, -1),
        Row.of("r2", {0: 10}, Fraction(-1, 10)),
    )


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + MATRIX.replace("\n", "\r\n"),
        MATRIX.upper().replace(" ", "\t"),
        MATRIX.replace("1 -1 ", "1 −1\n* between\n"),
        MATRIX.replace("2 3", "***** 3"),
        MATRIX.replace("\n", " "),
    ],
)
def test_other_spellings(read, text):
    assert read(text) == read(MATRIX)


def test_options_that_change_the_model(read):
    for text in (f"linearity 1 2\n{MATRIX}", f"{MATRIX}equality\n1 2\n"):
        assert [row.lower == row.upper for row in read(text).rows] == [False, True]
    assert read(f"nonnegative\n{MATRIX}").columns[0].lower == 0
    problem = read(f"{MATRIX}maximize\n7 1 -2\n")
    assert (problem.maximize, problem.constant, problem.columns[1].cost) == (True, 7, -2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no line with the word begin"),
        (f"V-representation\n{MATRIX}", ":1: v-representation is not supported"),
        (f"{MATRIX}project 1 2\n", ":6: project is not supported"),
        (MATRIX.replace("2 3", "3 3"), ":5: expected a number"),
        (MATRIX.replace("2 3", "1 3"), ":4: expected the word end"),
        (MATRIX.replace("2 3", "999999999 99999"), "expected a number"),
        (MATRIX.replace("2 3", "0 999999999"), "a row must have"),
        (MATRIX.replace("1/2", "1/0"), ":3: the denominator"),
        (MATRIX.replace("1/2", "0,5"), ":3: '0,5' is not a number"),
        (MATRIX.replace("rational", "complex"), "number type"),
        (MATRIX.replace("end\n", ""), "expected the word end"),
        (f"linearity 1 3\n{MATRIX}", ":1: there is no row 3"),
        (f"linearity 1 1 2\n{MATRIX}", "more rows are listed"),
        (f"{MATRIX}maximize 1 2\n", "expected a number"),
        (f"{MATRIX}maximize 1 2 3 4\n", "more numbers"),
        (f"maximize 0 1 1\n{MATRIX}", ":1: the objective belongs after"),
        (MATRIX + MATRIX, ":6: a second"),
    ],
)
def test_bad_files(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_an_option_is_not_lost_behind_another_on_its_line(read):
    matrix = "begin\n1 2 integer\n-1 1\nend\n"
    apart = read(f"H-representation\nlinearity 1 1\nnonnegative\n{matrix}")
    assert (apart.rows[0].upper, apart.columns[0].lower) == (1, 0)
    assert read(f"H-representation linearity 1 1 nonnegative\n{matrix}") == apart
    assert read(f"H-representation of a point\nnonnegative\nlinearity 1 1 {matrix}") == apart
