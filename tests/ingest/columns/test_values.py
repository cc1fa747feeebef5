"""Using a column's cells to choose between the meanings of its heading."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import cells, meanings, sheet


@pytest.mark.parametrize(("cells", "controls", "rating"), [("Leak test", ("Leak test",), None), ("4", (), 4)])
def test_detection_is_a_control_or_a_rating_depending_on_its_cells(read, cells, controls, rating):
    (row,) = read(f"Failure Mode | Effect | S | Detection\nLeaks | Oil loss | 8 | {cells}")
    assert (row.detection_controls, row.detection) == (controls, rating)


@pytest.mark.parametrize("effect", ["Oil", "漏油", "High pressure", "Low flow"])
def test_a_short_effect_is_not_read_as_a_rating(read, effect):
    assert read(f"Failure Mode | Effect | S\nLeaks | {effect} | 8")[0].effects == (effect,)


def test_numbered_lists_are_not_ratings(read):
    (row,) = read("Failure Mode | Effect | Detection\nLeaks | 1. Oil loss | 1. Leak test 2. Teardown")
    assert (row.effects, row.severity, row.detection) == (("Oil loss",), None, None)
    assert row.detection_controls == ("Leak test", "Teardown")


def test_a_german_heading_is_a_rating_or_a_text_depending_on_its_cells(read):
    (row,) = read("""
        Fehlerart  | Auswirkung | Auswirkung     | Entdeckung | Entdeckung
        Undicht    | 7          | Druck fällt ab | Lecktest   | 3
    """)
    assert (row.severity, row.effects) == (7, ("Druck fällt ab",))
    assert (row.detection, row.detection_controls) == (3, ("Lecktest",))


def test_a_rate_or_number_column_is_a_rating_only_if_its_cells_are_1_to_10():
    head = "Failure Mode | Cause | Severity Number | Occurrence Rate | Detection Rate"
    assert meanings(sheet(head, "Leaks | Worn | 8 | 3 | 0.95"))[2:] == ["severity", "occurrence", None]


@pytest.mark.parametrize("heading", ["Risk analysis", "Assessment (S/O/D)"])
def test_ratings_with_their_letters_need_no_heading(heading):
    found = sheet(
        f"Failure mode | Effect | {heading}", "Leaks | Oil loss | S: 8 O: 3 D: 4 AP: Low", "Cracks | Dirt | S5 O2 D6"
    )
    assert cells(found, "mode", "severity", "occurrence", "detection") == [
        ("Leaks", "8", "3", "4"),
        ("Cracks", "5", "2", "6"),
    ]


def test_effects_that_end_in_their_severity_stay_effects():
    found = sheet(HEAD, "Seal | Leaks | Oil loss (8) | 8 | Lip worn | 3 | 4")
    assert (cells(found, "effect", "severity"), found.warnings) == ([("Oil loss (8)", "8")], [])
    alone = sheet("Failure mode | Effect | Cause", "Leaks | High oil loss (8) | Lip worn")
    assert meanings(alone) == ["mode", "effect", "cause"]
    assert "--column severity=B" in alone.warnings[0]
    assert meanings(sheet("Failure mode | Impact | Cause", "Leaks | High (8) | Lip worn"))[1] == "severity"
