"""Using S x O x D = RPN to identify columns."""

import pytest
from worksheets import HEAD

import fmeagraph
from tests.ingest.readings import SEAL, meanings, sheet


def test_the_rpn_identifies_a_column_with_an_unknown_heading(load, repo):
    (result,) = load(a=f"{HEAD[:-1]} Xq | Remedy\n{SEAL} | 96\nCap | Cracks | Oil loss | 7 | Cold | 2 | 5 | 70")
    assert [row.detection for row in repo.rows()] == [4, 5]
    assert result.warnings == ()


def test_the_rpn_decides_between_two_severities(read):
    rows = read(f"{HEAD} | Severity | RPN\n{SEAL} | 5 | 60\nCap | Cracks | Oil loss | 7 | Cold | 2 | 5 | 6 | 60")
    assert [row.severity for row in rows] == [5, 6]


def test_garbled_rating_headings_are_refused_and_not_guessed(load):
    with pytest.raises(fmeagraph.FilesRefused, match="--column occurrence=C --column detection=E"):
        load(
            a="Failure Mode | Effect | Oxc | Severity | Dtn | Index\nLeaks | Fire | 2 | 9 | 3 | 54\nJams | Stall | 4 | 5 | 6 | 120"
        )


def test_the_rpn_identifies_no_rating_while_another_is_unreadable():
    found = sheet(
        "Failure mode | S | O | Detection | Rest | RPN",
        "Leaks | 8 | ask the test lab | ask the test lab | 6 | 48",
        "Cracks | 5 | ask the test lab | ask the test lab | 4 | 20",
    )
    assert meanings(found) == ["mode", "severity", "occurrence", "detection", None, "rpn"]
