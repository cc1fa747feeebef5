"""Title blocks and columns as companies lay them out."""

import pytest
import xlsxwriter
from worksheets import HEAD, grid

from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents

SEAL = "Seal | Leaks | Oil loss | 8 | Lip worn | 3 | 4"
CAP = "Cap | Cracks | Dirt enters | 5 | Too brittle | 2 | 6"


@pytest.fixture
def reading(write):
    def reading(text, **options):
        (found,) = read_documents("a.csv", write("a.csv", text).read_bytes(), parse_options(**options))
        return found

    return reading


def cells(reading, *names):
    return [tuple(record.fields.get(name) for name in names) for record in reading.records]


@pytest.mark.parametrize(
    "block",
    [
        "☐ Design FMEA | ☒ Process FMEA",
        "FMEA type: | ☐ Design | ☒ Process",
        "Design FMEA [ ]  Process FMEA [x]",
        "FMEA type: | Process",
        "Process name: | Order picking",
    ],
)
def test_the_kind_is_the_one_that_the_title_block_chooses(reading, block):
    assert reading(f"{block}\n{HEAD}\n{SEAL}").kind == "process"


@pytest.mark.parametrize(
    "block", ["FMEA Date (Orig.) | 2025-01-22 | (Rev.) | 2025-02-14", "FMEA Date (Orig.) 2025-01-22 (Rev.) 2025-02-14"]
)
def test_the_two_dates_of_the_classic_form(reading, block):
    header = reading(f"{block}\n{HEAD}\n{SEAL}").header
    assert header == {"original_date": "2025-01-22", "revision_date": "2025-02-14"}


def test_an_unknown_label_is_not_the_value_of_the_one_beside_it(reading):
    header = reading(f"Part Name | Plant Approval/Date\nGrille\n{HEAD}\n{SEAL}").header
    assert header["subject"] == "Grille"


def test_the_title_is_not_the_value_of_an_empty_label(reading):
    header = reading(f"Acme\nSystem | | (DESIGN FMEA)\nSubsystem | Door\n{HEAD}\n{SEAL}").header
    assert header == {"title": "(DESIGN FMEA)", "subject": "Door", "level": "subsystem"}


@pytest.mark.parametrize(
    ("block", "subject"),
    [
        ("DFMEA - Fuel Rail Assembly", "Fuel Rail Assembly"),
        ("Process FMEA: Hose crimping", "Hose crimping"),
        ("DFMEA - Fuel Rail\nItem: | Cup", "Cup"),
        ("DFMEA - Rev B", None),
        ("FMEA - Failure Mode and Effects Analysis", None),
        ("Acme Seating - DFMEA", None),
    ],
)
def test_a_title_gives_the_subject_if_nothing_else_does(reading, block, subject):
    assert reading(f"{block}\n{HEAD}\n{SEAL}").header.get("subject") == subject


def test_filled_in_labels_are_no_group_headings(reading):
    found = reading(f"Part Name: Shaft | | | Part No: S-9\n{HEAD}\n{SEAL}")
    assert (found.header["subject"], found.header["part_number"], found.headings["item"]) == ("Shaft", "S-9", "Item")


def test_headings_that_are_spelt_down_the_rows(reading):
    found = reading("""
        Item | Failure | Potential | S | Potential | O
             | Mode    | Effect    | e | Cause     | c
             |         |           | v |           | c
        Seal | Leaks   | Oil loss  | 8 | Lip worn  | 3
    """)
    assert cells(found, "severity", "occurrence") == [("8", "3")]


def test_the_reason_for_a_rating_is_no_cause(reading):
    found = reading("""
        Failure Mode | Effect | Severity |               | Cause
                     |        | Rating   | Reason        |
        Leaks        | Fire   | 9        | Function lost | Lip worn
    """)
    assert cells(found, "cause") == [("Lip worn",)]


@pytest.mark.parametrize(
    ("heading", "cell", "meaning"),
    [
        ("Spec. Char. Desig.", "A", "classification"),
        ("Process Name", "Press in", "step"),
        ("Area/Individual Responsible & Completion Date", "Design, 2025-08-15", "owner_and_date"),
        ("Existing Controls?", "Y", None),
    ],
)
def test_a_heading_is_read_whole(reading, heading, cell, meaning):
    assert reading(f"{HEAD} | {heading}\n{SEAL} | {cell}").columns[-1].meaning == meaning


def test_lettered_revised_ratings_follow_the_first_set(reading):
    found = reading(f"""
        {HEAD} | RPN | Action  | Revised |   |   |
        |||||| |     |         | A       | B | C | RPN
        {SEAL} | 96  | New lip | 8       | 2 | 3 | 48
    """)
    assert cells(found, "revised_severity", "revised_occurrence", "revised_detection") == [("8", "2", "3")]


def test_crosses_under_class_symbols(reading):
    found = reading(f"{HEAD} | CC | SC\n{SEAL} | X\n{CAP} | - | X")
    assert [each[0] for each in cells(found, "classification")] == ["CC", "SC"]


def test_a_column_that_could_be_the_class_gets_a_warning_until_it_is_settled(reading):
    text = f"{HEAD} | Imp.\n{SEAL} | A\n{CAP}"
    (warning,) = reading(text).warnings
    assert "--column classification=H" in warning
    assert reading(text, columns={"ignore": "H"}).warnings == []


def test_text_that_could_be_the_missing_causes_gets_a_warning(reading):
    (warning,) = reading("Failure Mode | Effect | Trigger\nLeaks | Fire | Lip is worn").warnings
    assert "--column cause=C" in warning


def test_a_second_column_of_causes_gets_a_warning(reading):
    (warning,) = reading(f"{HEAD} | Failure Cause\n{SEAL} | Shaft too rough").warnings
    assert "--column cause=H" in warning


@pytest.mark.parametrize("foot", ["Total RPN (all rows): ||||||| 96", "Approved | Checked | Drawn\nIto | Kato | Sato"])
def test_totals_and_signatures_are_no_rows(reading, foot):
    assert cells(reading(f"{HEAD} | RPN\n{SEAL} | 96\n{foot}"), "mode") == [("Leaks",)]


@pytest.mark.parametrize(
    ("headings", "figures", "specification"),
    [
        ("Nominal | LSL | USL | Unit", "38 | 37.95 | 38.05 | mm", "37.95 to 38.05 mm"),
        ("LSL | USL | Unit", "12 | - | %", "min 12 %"),
        ("Nominal | Lower Tol | Upper Tol", "38 | -0.1 | 0.2", "38 +0.2/-0.1"),
        ("Specification | Tolerance | Unit", "120 | 0.2 | mm", "120 ±0.2 mm"),
        ("Nominal | Tolerance", "120 | ±0.2", "120 ±0.2"),
        ("Specification | LSL | USL", "24 +/- 2 Nm | 22 | 26", "24 +/- 2 Nm"),
        ("LSL | USL", "9 | 8", None),
    ],
)
def test_limits_give_a_specification(reading, headings, figures, specification):
    found = reading(f"Op | Characteristic | {headings} | Gauge\n10 | Bore | {figures} | Air gauge")
    assert cells(found, "specification") == [(specification,)]
    assert bool(found.warnings) == (specification is None)


def test_limits_come_back_from_an_export(repo, load, tmp_path):
    (result,) = load(plan="Op | Characteristic | Specification | Tolerance | Gauge\n10 | Bore | 38 | 0.1 | Plug")
    repo.export(tmp_path / "out.csv", result.document)
    (found,) = read_documents("out.csv", (tmp_path / "out.csv").read_bytes(), parse_options())
    assert (cells(found, "specification"), found.records[0].extra) == ([("38 ±0.1",)], {"Tolerance": "0.1"})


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


def test_codes_are_told_from_names(reading):
    found = reading("PARENT_ITEM | PARENT_DESC | COMPONENT_ITEM | COMPONENT_DESC\nA-100 | Pump | A-110 | Rotor")
    assert cells(found, "parent_number", "parent", "item_number", "item") == [("A-100", "Pump", "A-110", "Rotor")]


def test_hidden_rows_and_struck_text_are_named(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet, struck = book.add_worksheet("A"), book.add_format({"font_strikeout": True})
        for row, texts in enumerate(grid("\n".join([HEAD, SEAL, CAP, SEAL, CAP])), 2):
            sheet.write_row(row, 1, texts, struck if row == 4 else None)
        sheet.set_row(3, options={"hidden": True})
        sheet.write_rich_string("F6", struck, "Lip worn", " Lip cut")
        sheet.write_blank("K7", None, struck)
    (found,) = read_documents("a.xlsx", (tmp_path / "a.xlsx").read_bytes(), parse_options())
    assert [warning.split(", but")[0] for warning in found.warnings] == [
        'sheet "A", row 4: hidden',
        'sheet "A", cell B5, cell F6: struck through',
    ]
