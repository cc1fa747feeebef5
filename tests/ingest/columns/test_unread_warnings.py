"""Warnings about unread columns that may contain a missing field."""

import pytest
from worksheets import HEAD

from fmeagraph.model.registry import Kind
from tests.ingest.readings import CAP, SEAL, meanings, sheet, warned


def test_an_unread_effect_on_cycle_time_gets_a_warning():
    found = sheet(HEAD.replace("Effect", "Effect on cycle time"), SEAL, CAP)
    assert warned(found, "--column effect=C")


def test_a_parts_list_with_failure_modes_gets_a_warning():
    found = sheet("Level | Part | Qty | Failure mode", "1 | Pump | 1 | Stalls", "2 | Seal | 2 | Leaks")
    assert found.kind is Kind.BOM
    assert warned(found, "--kind design")


def test_a_hazardous_situation_that_is_not_read_is_reported():
    found = sheet("Hazard | Hazardous situation | Harm | Severity", "Heat | Hand on the hot plate | Burn | 3")
    assert any("--column mode=B" in note for note in found.notes)


def test_text_that_could_be_the_missing_causes_gets_a_warning(reading):
    (warning,) = reading("Failure Mode | Effect | Trigger\nLeaks | Fire | Lip is worn").warnings
    assert "--column cause=C" in warning


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Failure Mode | Effect | Controls | Safe state", "Leaks | Fire | Rig test | Pump stopped"),
        ("Failure Mode | Effect | Cause | D | Action | Evidence", "Leaks | Fire | Worn | 4 | New lip | Rig report"),
    ],
)
def test_unread_text_in_an_unusual_position_gets_only_a_note(head, row):
    found = sheet(head, row)
    assert not found.warnings
    assert any(note.startswith("No column was read as") for note in found.notes)


@pytest.mark.parametrize(
    ("head", "row", "flag"),
    [
        (
            "Failure Mode | Effect | Cause | D | Barrier | Action",
            "Leaks | Fire | Worn | 4 | Rig test | Fix",
            "controls=E",
        ),
        ("Package | Failure Mode | Effect | Cause", "Pump | Leaks | Fire | Worn", "item=A"),
        ("Operation | Watch | Spec | Reaction Plan", "Turn | Bore size | 38 mm | Stop", "characteristic=B"),
    ],
)
def test_unread_text_in_the_place_of_a_missing_column_gets_a_warning(head, row, flag):
    (warning,) = sheet(head, row).warnings
    assert warning.endswith(f"--column {flag}")


def test_a_control_plan_warns_of_an_unread_specification():
    plan = "Step | Characteristic | {} | Reaction plan\nTurn | Bore | 12.0 to 12.1 | Hold the lot"
    assert meanings(sheet(plan.format("Acceptance criteria")))[2] == "specification"
    (warning,) = sheet(plan.format("Good if")).warnings
    assert "--column specification=C" in warning


def test_the_warning_suggests_every_missing_field():
    found = sheet("Item | Failure Mode | Way out | S | O", "Seal | Leaks | Fit a second lip | 8 | 3")
    assert all(f"--column {name}=C" in found.warnings[0] for name in ("effect", "cause", "action", "controls"))
