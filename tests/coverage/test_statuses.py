"""The status of a special characteristic, and when it is certain."""

import pytest

from tests.coverage.pawl import PLAN, design, process


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({}, "missing?"),
        ({"pfmea": process("Label present")}, "missing"),
        ({"pfmea": process(mark="")}, "unmarked"),
        ({"pfmea": process(mark="N/A", controls="|")}, "unmarked"),
        ({"pfmea": process(controls="|")}, "uncontrolled"),
        ({"pfmea": process(controls="None | No current controls")}, "uncontrolled"),
        ({"pfmea": process(controls="TBD | -")}, "uncontrolled"),
        ({"pfmea": process(controls="| Tester")}, "covered"),
        ({"pfmea": process(mark="▽")}, "covered"),
        ({"pfmea": process(), "plan": PLAN.format("Pawl", "| Oil temperature | 60 C | Log")}, "not_in_control_plan"),
        ({"pfmea": process(), "plan": PLAN.format("Pawl", "4 | Tooth hardness | 52 +/- 2 HRC | Chart")}, "covered"),
        (
            {"pfmea": process(), "plan": PLAN.format("Pawl", "| Tooth hardness | 45-54 HRC | Chart")},
            "not_in_control_plan?",
        ),
        ({"pfmea": process(), "plan": PLAN.format("Hinge", "| Oil temperature | 60 C | Log")}, "covered"),
    ],
)
def test_the_status_is_the_first_that_applies(pawl_status, sheets, expected):
    assert pawl_status(**sheets) == [expected]


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        (design(number="CC-01"), process("Case 50-54 HRC", "cc 1"), "covered"),
        (design(mark="CC-01"), process("Case hardness", mark="CC-01"), "covered"),
        (design(), process("Hardness of tooth 52 ± 2 HRC"), "covered"),
        (design(), process("", mode="Tooth hardness too low"), "covered"),
        (design(), process("", mode="Tooth too soft"), "covered"),
        (design(""), process("", mode="Tooth too soft"), "covered"),
        (design(number="CC-01"), process(number="CC-02"), "missing?"),
        (design(number="CC-01"), process("Tooth hardness 40-44 HRC", "CC-01"), "missing?"),
        (design(), process("Tooth hardness 40-44 HRC"), "missing?"),
        (design(), process("Flank reading 50-54 HRC"), "covered?"),
        (design(), process("Furnace at 850 +/- 10 C", mode="Tooth too soft"), "missing?"),
        (design(number="3"), process("Label present", "3"), "covered?"),
        (design("Inlet port diameter 8 +/- 0.1 mm"), process("Outlet port diameter 8 +/- 0.1 mm"), "covered?"),
        (design("Port A diameter"), process("Port B diameter"), "missing?"),
        (design(number="CC-01"), process(number="CC-01", item="Hinge"), "missing?"),
        (design(number="CC-01"), process(number="CC-01", item="Some other product"), "missing?"),
        (design(), process(item="Latch"), "covered"),
    ],
)
def test_a_match_is_certain_only_with_the_same_id_or_wording_or_a_link(pawl_status, ours, theirs, expected):
    assert pawl_status(design=ours, pfmea=theirs) == [expected]


def test_one_row_cannot_certainly_cover_two_parts(pawl_status):
    assert pawl_status(spring=design(item="Spring"), pfmea=process(item="Latch")) == ["covered?", "covered?"]


def test_an_id_that_two_dfmeas_use_matches_the_one_with_the_same_wording(pawl_status):
    spring = design("Spring rate 4-5 N/mm", "CC-01", item="Spring")
    found = pawl_status(design=design(number="CC-01"), spring=spring, pfmea=process(number="CC-01", item="Latch"))
    assert found == ["covered", "missing"]


def test_a_row_that_may_be_about_a_non_special_characteristic_of_another_part_is_uncertain(pawl_status):
    assert pawl_status(spring=design(item="Spring", mark=""), pfmea=process(item="Latch")) == ["covered?"]


def test_a_list_and_a_dfmea_name_one_characteristic(pawl_status):
    listed = "Item | Char ID | Characteristic | Class\nPawl | CC-01 | Hardness | CC\nSpring | CC-02 | Rate | SC"
    assert pawl_status(design=design(number="CC-01"), special=listed, pfmea=process()) == ["covered", "missing?"]


def test_a_feature_of_a_very_different_size_does_not_match(pawl_status):
    assert pawl_status(design=design("Hole diameter 6 ± 0.1 mm"), pfmea=process("Hole diameter 18 ± 0.1 mm")) == [
        "missing"
    ]
