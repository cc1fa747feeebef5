"""Detecting a table's form from its headings."""

import pytest

from fmeagraph.ingest.columns.column import AmbiguousColumns
from fmeagraph.ingest.sheets import NotAWorksheet
from tests.ingest.readings import cells, meanings, sheet


def test_levels_with_failure_modes_are_not_a_parts_list():
    with pytest.raises(NotAWorksheet, match="--column mode="):
        sheet("Subsystem | Component | Failure mode", "Pump | Seal | Leaks", "Pump | Cap | Cracks")


@pytest.mark.parametrize("head", ["Hazardous event | S | E", "危害事件 | S | E"])
def test_a_table_of_hazardous_events_and_their_severity(head):
    found = sheet(head, "Wheels lock | S3 | E4")
    assert (found.kind, cells(found, "mode", "severity")) == ("hazard", [("Wheels lock", "S3")])


def test_a_column_after_the_ratings_is_not_offered_as_the_mode():
    with pytest.raises(AmbiguousColumns) as refusal:
        sheet("Cause | Effect | Severity | Afterthought", "Worn | Fire | 8 | Ask the maker")
    assert refusal.value.flags == "--column mode=LETTER"


def test_modes_with_one_column_of_ratings_are_an_fmea():
    assert cells(sheet("No. | Failure mode | S/O/D", "1 | Leaks | 8/3/4"), "mode", "detection") == [("Leaks", "4")]


@pytest.mark.parametrize(
    ("head", "kind", "read"),
    [
        ("Part name | Qty | Supplier", "bom", ["item", "quantity", None]),
        ("MPN | Order qty | Description", "bom", ["item_number", "quantity", "item"]),
        (
            "Failure mode | Planned validation test | Acceptance criteria",
            "verification-plan",
            ["verifies", "test", "acceptance"],
        ),
    ],
)
def test_short_lists_are_recognised_by_their_headings(head, kind, read):
    found = sheet(head, "A-1 | 2 | Acme" if kind == "bom" else "Leaks | Pressure soak | No drop in an hour")
    assert (found.kind.value, meanings(found)) == (kind, read)


def test_tables_that_resemble_rarer_forms_are_read_as_usual():
    plan = sheet(
        "Characteristic | Acceptance criteria | Test rig used | Reaction plan", "Bore | 12 max | Air gauge | Hold"
    )
    assert plan.kind.value == "control-plan"
    rated = sheet("Failure mode | S | F | D | M", "Leaks | 8 | 3 | 4 | 2")
    assert meanings(rated) == ["mode", "severity", "occurrence", "detection", None]
    after = sheet("Failure mode | Effect | After mitigation", "Leaks | Oil loss | S8 O1 D2")
    assert cells(after, "occurrence") == [(None,)]
    with pytest.raises(NotAWorksheet):
        sheet("Component | Qty | Failure mode", "Seal | 2 | Leaks")
