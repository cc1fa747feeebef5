"""Meanings that depend on the other columns, or on a group heading."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import SEAL, cells, meanings, sheet


@pytest.mark.parametrize("heading", ["Prevention/Detection", "Prevention and detection", "Detection & prevention"])
def test_a_heading_for_prevention_and_detection_means_controls(heading):
    found = sheet(f"{HEAD} | {heading}", f"{SEAL} | Leak test at the end of the line")
    assert meanings(found)[-1] == "controls"


def test_a_system_effect_leads_to_the_vehicle_effect():
    found = sheet("Failure mode | Local effect | System effect | Vehicle effect", "Leaks | Oil loss | No brake | Crash")
    assert cells(found, "next_effect", "end_effect") == [("No brake", "Crash")]


def test_a_target_date_under_the_optimisation_group_is_not_a_completion_date(read):
    (row,) = read(f"""
        Analysis | | | | | | | Optimization
        {HEAD} | Target Completion Date | Completion Date
        {SEAL} | 2027-03-01 |
    """)
    assert (row.cells.get("target_date"), row.cells.get("completion_date")) == ("2027-03-01", None)


def test_a_component_function_is_not_read_as_the_item(read):
    (row,) = read("Component | Component Function | Failure Mode | Effect\nSeal | Holds oil | Leaks | Oil loss")
    assert (row.item, row.function) == ("Seal", "Holds oil")


def test_next_higher_level_among_the_effects_is_an_effect(read):
    (row,) = read(
        "Item / failure mode | Local effect | Next higher level | End effect\nDiode open | Ripple | Heat | Trip"
    )
    assert (row.mode, row.effects, row.item_path) == ("Diode open", ("Ripple", "Heat", "Trip"), ())


def test_the_result_of_an_action_is_not_an_effect(read):
    (row,) = read(f"Analysis | | | | | | | Improvement\n{HEAD} | Action | Result\n{SEAL} | Harder lip | Passed")
    assert (row.effects, row.action_taken) == (("Oil loss",), "Passed")


def test_the_reason_for_a_rating_is_not_a_cause(reading):
    found = reading("""
        Failure Mode | Effect | Severity |               | Cause
                     |        | Rating   | Reason        |
        Leaks        | Fire   | 9        | Function lost | Lip worn
    """)
    assert cells(found, "cause") == [("Lip worn",)]
