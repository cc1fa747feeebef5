"""Telling planned controls from controls that are in place."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import CAP, SEAL, meanings, sheet, warned


def test_controls_between_two_sets_of_ratings_may_be_planned():
    row = f"{SEAL} | Leak test | 2"
    assert warned(sheet(f"{HEAD} | Controls | Revised D", row), "--column action=H")
    assert not sheet(f"{HEAD} | Existing controls | Revised D", row).warnings
    assert meanings(sheet(f"{HEAD} | Controls applied | Revised D", row))[7] == "action_taken"


@pytest.mark.parametrize(
    ("heading", "meaning", "flag"),
    [
        ("Existing mitigations", "controls", ""),
        ("Mitigation (implemented)", "action_taken", ""),
        ("Mitigation to be implemented", "action", ""),
        ("Current preventive action", "prevention_action", "--column prevention=H"),
    ],
)
def test_measures_in_place_are_not_silently_read_as_recommendations(heading, meaning, flag):
    found = sheet(f"{HEAD} | {heading}", f"{SEAL} | Guard over the lip")
    assert meanings(found)[-1] == meaning
    assert [flag in warning for warning in found.warnings] == [True] * bool(flag)


def test_a_hazard_analysis_warns_of_planned_and_of_unread_controls():
    planned = sheet("Hazard | Harm | S | P | Planned controls", "Hot lid | Burn | 3 | 2 | Guard over the lid")
    assert meanings(planned)[-1] == "action"
    (warning,) = sheet("Hazard | Harm | S | P | Our answer", "Hot lid | Burn | 3 | 2 | Guard over the lid").warnings
    assert "--column controls=E" in warning


def test_yes_or_no_under_implemented_is_not_an_action():
    assert meanings(sheet(f"{HEAD} | Mitigation implemented", f"{SEAL} | Yes", f"{CAP} | N"))[-1] is None
