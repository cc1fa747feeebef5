"""Every plant that runs a process must cover its characteristics."""

import pytest

from tests.coverage.bracket import plan, process

NORTH, SOUTH = "Plant: | North", "Plant: | South"


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"other": process(more=SOUTH)}, "covered"),
        ({"other": process("Label present", "", more=SOUTH)}, "missing"),
        ({"other": process(control="None", more=SOUTH)}, "uncontrolled"),
        ({"other": process("Label present", "", step="Pack", more=SOUTH)}, "covered"),
        ({"ours": plan("| Label | Present | Scan", more=NORTH), "theirs": plan(more=SOUTH)}, "not_in_control_plan"),
    ],
)
def test_each_plant_that_runs_a_step_must_control_it(bracket_status, sheets, expected):
    assert bracket_status(pfmea=process(more=NORTH), **sheets) == expected
