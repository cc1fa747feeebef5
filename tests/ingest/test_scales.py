"""Detecting a document's rating scale."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import file, markdown, report, sheet


@pytest.mark.parametrize(
    ("above", "scale"),
    [
        ("Severity: 1 (slight) to 5 (fatal)", "1-5"),
        ("Scale: 1 (best) to 5 (worst)", "1-5"),
        ("Severity: 1-5 slight, 6-10 grave", "1-10"),
        ("Operators: 1 to 5", "1-10"),
    ],
)
def test_a_rating_that_is_defined_above_the_table_gives_the_scale(above, scale):
    assert report(above, HEAD, "Seal | Leaks | Oil loss | 4 | Lip worn | 3 | 2").scale == scale


def test_a_heading_from_a_database_may_state_its_scale():
    assert sheet("failure_mode | effect | severity_1_5 | likelihood_1_5", "Leaks | Oil loss | 4 | 2").scale == "1-5"


def test_hints_above_the_headings_give_the_scale(repo, read):
    read("| | (1 - 6) | (1 - 6)\nFailure Mode | Effect | Severity | Probability\nLeaks | Oil loss | 6 | 2")
    assert [(each.scale, each.header) for each in repo.documents()] == [("1-6", {})]


def test_a_five_point_scale_has_no_action_priority(repo, read):
    text = HEAD + "".join(f"\nSeal | Mode {i} | Leak | 5 | Wear | 5 | 5" for i in range(6))
    assert {(row.rpn, row.action_priority) for row in read(text)} == {(125, None)}
    assert {row.action_priority for row in read(text, scale="1-10")} == {"L"}


@pytest.mark.parametrize(
    ("text", "rows", "scale"),
    [
        ("Ratings are on a scale of 1 to 5.", 1, "1-5"),
        ("Escala de 1 a 10.", 6, "1-10"),
        ("Covers stations 1 to 5.", 1, "1-10"),
        ("S has a scale of 1-10 and O one of 1-5.", 1, "1-10"),
    ],
)
def test_the_text_above_a_table_may_state_its_scale(text, rows, scale):
    found = file(f"# Pump\n\n{text}\n\n" + markdown(HEAD, *["Cap | Cracks | Dirt | 5 | Cold | 2 | 3"] * rows))
    assert found.scale == scale


def test_a_units_row_states_the_scale():
    assert sheet(HEAD, " | | | 1 to 5 | | 1 to 5 | 1 to 5", "Cap | Cracks | Dirt | 5 | Brittle | 2 | 3").scale == "1-5"
