"""Students' work as a spreadsheet or a word processor saves it."""

import pytest

import exactlp
from certificates import InputError, InputWarning
from exactlp.teach.grading import grade
from tests.support import EXAMPLES

PRODUCTION = exactlp.read(EXAMPLES / "production.lp")
TABLE = [
    ["pivot", "x1/s3"],
    [],
    ["basis", "x1", "x2", "x3", "s1", "s2", "s3", "rhs"],
    ["z", "0", "-0.25", "-0.5", "0", "0", "0.75", "27"],
    ["s1", "0", "0.75", "2.5", "1", "0", "-0.25", "21"],
    ["s2", "0", "1.5", "4", "0", "1", "-0.5", "6"],
    ["x1", "1", "0.25", "0.5", "0", "0", "0.25", "9"],
]


def saved(separator, mark, quote):
    rows = ([f"{quote}{c.replace('.', mark)}{quote}" for c in row] for row in TABLE)
    return "\r\n".join(separator.join(row + [""] * (9 - len(row))) for row in rows)


def marks(work):
    result = grade(PRODUCTION, work)
    return result.verdict, result.steps


@pytest.mark.parametrize(
    "style",
    [
        (",", ".", ""),
        (";", ",", ""),
        ("\t", ",", ""),
        (" ", ",", ""),
        (",", ",", '"'),
        (";", ".", '"'),
    ],
)
def test_a_tableau_from_a_spreadsheet(style):
    assert marks(saved(*style)) == ("unfinished", 2)
    assert marks(saved(*style).replace("21", "22")) == ("wrong", 1)


def test_a_spreadsheets_formats_for_numbers():
    assert marks(saved(",", ".", "").replace("-0.25", "-2.5E-01")) == ("unfinished", 2)
    with pytest.raises(InputError, match="may be negative"):
        marks(saved(",", ".", "").replace("-0.25", "(0.25)"))


def test_a_title_is_passed_over_with_a_warning():
    with pytest.warns(InputWarning, match="title"):
        assert marks("Homework 3, Ann Lee\npoint 8, 4, 0") == ("correct", 1)


@pytest.mark.parametrize(
    "line", ["pivto x1/s3", "row 1 1 3 30", "x1 enters here", "I think it is unbounded"]
)
def test_a_step_is_never_taken_for_a_title(line):
    with pytest.raises(InputError, match="no part of a tableau"):
        marks(f"{line}\npoint 8, 4, 0")


@pytest.mark.parametrize("point", ["8,0; 4,0; 0", "8,0 4,0 0", "8,4,0", "x1 = 8,0; x2 = 4,00"])
def test_decimal_commas_in_a_point(point):
    assert marks(f"point {point}") == ("correct", 1)


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        ("8,4, 0", "one number or two"),
        ("8,000; 4; 0", "thousands or a decimal"),
        ("8 8/2,0/1 0", "does not belong"),
    ],
)
def test_a_doubtful_comma_is_refused(point, cause):
    with pytest.raises(InputError, match=cause):
        marks(f"point {point}")


@pytest.mark.parametrize("soft_break", "\v\f\u2028")
def test_a_comment_ends_at_a_soft_line_break(soft_break):
    assert marks(f"point 8, 4, 0 # done{soft_break}objective 29") == ("wrong", 1)


@pytest.mark.parametrize("line", ["sep=,", "sep=;", "```text", ";;;", '"",""'])
def test_lines_that_programs_add(line):
    assert marks(f"{line}\npoint 8, 4, 0\n{line}") == ("correct", 1)
