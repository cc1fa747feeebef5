"""Columns of control plans, flow charts and parts lists."""

from tests.ingest.readings import cells, sheet


def test_a_control_plan_with_short_headings():
    found = sheet(
        "Operation | No. | Product | Spec | Measurement | Sample | Reaction plan",
        "Turn | 7 | Bore | 38 | Gauge | 5 | Stop",
    )
    assert cells(found, "characteristic_id", "technique", "sample_size") == [("7", "Gauge", "5")]


def test_a_control_plan_with_row_numbers_and_parameters():
    found = sheet("No. | Step/Parameter | Spec | Reaction plan", "1 | Oven heat | 180 C | Stop")
    assert cells(found, "characteristic_id", "characteristic") == [(None, "Oven heat")]


def test_a_flow_chart_with_a_column_for_each_symbol(reading):
    found = reading("""
        Op No | Operation | Move | Inspect | Description
        10    | ●         |      |         | Forge blank
        20    |           |      | X       | Check bore
    """)
    assert cells(found, "step", "step_type") == [("Forge blank", "Operation"), ("Check bore", "Inspect")]


def test_a_parts_list_from_cad(reading):
    found = reading("Item No. | Description | Material | Qty\n1 | Gearbox | Iron | 1\n1.1 | Shaft | Steel | 1")
    assert cells(found, "level", "item", "item_number") == [("1", "Gearbox", None), ("1.1", "Shaft", None)]


def test_part_numbers_are_told_apart_from_names(reading):
    found = reading("PARENT_ITEM | PARENT_DESC | COMPONENT_ITEM | COMPONENT_DESC\nA-100 | Pump | A-110 | Rotor")
    assert cells(found, "parent_number", "parent", "item_number", "item") == [("A-100", "Pump", "A-110", "Rotor")]
