"""Telling initial ratings from revised ones."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import CAP, SEAL, cells, meanings, sheet


@pytest.mark.parametrize(
    "head",
    [
        f"{HEAD} | RPN | Action | S | O | D | RPN",
        f"{HEAD} | RPN | Action | New S | New O | New D | New RPN",
        f"{HEAD} | RPN | Action | S' | O' | D' | RPN'",
        f"| | | | | | | | | Action Results\n{HEAD} | RPN | Action | Severity | Occurrence | Detection | RPN",
        f"Analysis | | | | | | | | Optimization\n{HEAD} | RPN | Action | Severity | Occurrence | Detection | RPN",
    ],
)
def test_a_second_set_of_ratings_is_the_revised_one(read, head):
    (row,) = read(f"{head}\n{SEAL} | 96 | Harder lip | 7 | 2 | 1 | 14")
    assert (row.rpn, row.action, row.action_taken) == (96, "Harder lip", None)
    assert (row.revised_severity, row.revised_occurrence, row.revised_detection) == (7, 2, 1)


def test_a_heading_may_name_a_rating_before_and_after():
    found = sheet("Component | Failure mode | S_init → S_res | O before -> after", "Seal | Leaks | 8 → 7 | 5 -> 2")
    assert cells(found, "severity", "revised_severity", "occurrence", "revised_occurrence") == [("8", "7", "5", "2")]


@pytest.mark.parametrize("form", ["Post-improvement {}", "After the redesign {}"])
@pytest.mark.parametrize("names", [("S", "O", "D"), ("Severity", "Occurrence", "Detection")])
def test_a_post_or_after_heading_is_a_revised_rating(form, names):
    found = sheet(f"{HEAD} | Action | {' | '.join(map(form.format, names))}", f"{SEAL} | Harder lip | 7 | 2 | 1")
    revised = ("revised_severity", "revised_occurrence", "revised_detection")
    assert cells(found, "action", *revised) == [("Harder lip", "7", "2", "1")]


def test_a_pre_heading_is_an_initial_rating():
    found = sheet("Failure mode | Effect | Pre-redesign S | Pre-improvement O", "Leaks | Oil loss | 8 | 3")
    assert cells(found, "severity", "occurrence") == [("8", "3")]


def test_a_detection_probability_after_action_is_not_an_occurrence():
    found = sheet(f"{HEAD} | Action | Post mitigation detection probability", f"{SEAL} | Leak test | 2")
    assert meanings(found)[-1] == "revised_detection"


def test_lettered_revised_ratings_follow_the_first_set(reading):
    found = reading(f"""
        {HEAD} | RPN | Action  | Revised |   |   |
        |||||| |     |         | A       | B | C | RPN
        {SEAL} | 96  | New lip | 8       | 2 | 3 | 48
    """)
    assert cells(found, "revised_severity", "revised_occurrence", "revised_detection") == [("8", "2", "3")]


@pytest.mark.parametrize(
    "ratings",
    [
        "S | O | D | Action | Post S | Post O | Post D",
        "S | O | D | Action | Target S | Target O | Target D",
        "S1 | O1 | D1 | Action | S2 | O2 | D2",
        "Pre-control S | Pre-control O | Pre-control D | Action | Post-control S | Post-control O | Post-control D",
        "Failure Mode Severity | Cause Likelihood | Failure Detection | Action | New S | New O | New D",
    ],
)
def test_both_sets_of_ratings_are_read(ratings):
    found = sheet(f"Failure Mode | Effect | Cause | {ratings}", "Leaks | Fire | Worn | 8 | 3 | 4 | Fix | 7 | 2 | 1")
    names = ("severity", "occurrence", "detection")
    assert cells(found, *names, *(f"revised_{name}" for name in names)) == [("8", "3", "4", "7", "2", "1")]
    assert found.kind == "design"


@pytest.mark.parametrize(
    "ratings",
    ["S0 | O0 | Action | S1 | O1", "Sev | Occ | Action | Sev.1 | Occ.1", "Old S | Old O | Action | New S | New O"],
)
def test_a_numbered_second_set_is_the_revised_one(ratings):
    found = sheet(f"Failure Mode | Cause | {ratings}", "Leaks | Worn | 8 | 3 | Fix | 7 | 2")
    assert cells(found, "severity", "occurrence", "revised_severity", "revised_occurrence") == [("8", "3", "7", "2")]


def test_a_table_of_actions_needs_no_initial_ratings():
    found = sheet("Failure Mode | Action | Revised S | Revised O", "Leaks | New lip | 8 | 2")
    assert (cells(found, "revised_severity"), found.warnings) == ([("8",)], [])


def test_an_arrow_separates_a_rating_from_the_revised_one():
    found = sheet(
        f"{HEAD} | RPN (before → after)",
        "Seal | Leaks | Oil loss | 8 | Lip worn | 5 -> 2 | 4 | 160→64",
        f"{CAP} | 60",
    )
    assert cells(found, "occurrence", "revised_occurrence", "rpn", "revised_rpn") == [
        ("5", "2", "160", "64"),
        ("2", None, "60", None),
    ]
    assert found.warnings == []


def test_an_arrow_does_not_overwrite_a_column_of_revised_ratings():
    found = sheet(f"{HEAD} | New O", "Seal | Leaks | Oil loss | 8 | Lip worn | 5 → 2 | 4 | 3", f"{CAP} | 1")
    assert cells(found, "revised_occurrence") == [("3",), ("1",)]
    assert "is not a rating" in found.warnings[0]
