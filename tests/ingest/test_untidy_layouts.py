"""Units rows, side tables, sections, outlines and pages with no header."""

import pytest
from worksheets import HEAD, csv_text, grid, write_xlsx

from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents
from fmeagraph.ingest.sheets import Unreadable
from fmeagraph.model.fields import BELOW_THE_TABLE

SEAL = "Seal | Leaks | Oil loss | 8 | Lip worn | 3 | 4"
CAP = "Cap | Cracks | Dirt enters | 5 | Too brittle | 2 | 6"
NO_ITEM = "Failure Mode | Effect | S | Cause | O | D"
LEAKS, CRACKS = (row.partition(" | ")[2] for row in (SEAL, CAP))
TURNED = [list(column) for column in zip(*grid(f"{HEAD}\n{SEAL}\n{CAP}"), strict=True)]


def sheet(*rows):
    (reading,) = read_documents("a.csv", csv_text(grid("\n".join(rows))).encode(), parse_options())
    return reading


def column(reading, name):
    return [record.fields.get(name) for record in reading.records]


def book(tmp_path, sheets, merges=()):
    return read_documents("a.xlsx", write_xlsx(tmp_path / "a.xlsx", sheets, merges).read_bytes(), parse_options())


@pytest.mark.parametrize(
    "units",
    [
        " | | | 10 = worst | | 10 = worst | 10 = worst",
        " | | | points | | points | points",
        "- | - | - | rank | - | rank | rank",
        "text | text | text | 1..10 | text | 1..10 | 1..10",
        "Name | Fault seen | Harm done | 1 = none, 10 = grave | Origin | 1 = rare, 10 = daily | 1 = sure, 10 = never",
    ],
)
def test_a_units_row_is_no_record(units):
    found = sheet(HEAD, units, SEAL, CAP)
    assert column(found, "mode") == ["Leaks", "Cracks"]
    assert not found.warnings


@pytest.mark.parametrize("rating", ["10 = Hazardous", "1 - Remote", "High", "3-4", "1 in 10"])
def test_a_first_row_with_worded_ratings_is_no_units_row(rating):
    found = sheet(HEAD, f"Hose | Bursts | Spray | {rating} | Aged | {rating} | {rating}", SEAL, CAP)
    assert column(found, "mode") == ["Bursts", "Leaks", "Cracks"]


def test_a_units_row_states_the_scale():
    assert sheet(HEAD, " | | | 1 to 5 | | 1 to 5 | 1 to 5", "Cap | Cracks | Dirt | 5 | Brittle | 2 | 3").scale == "1-5"


def test_ratings_with_no_mode_get_a_warning():
    assert "B3: the row has ratings but no failure mode" in sheet(HEAD, SEAL, "Hose | | | 7 | | 2 | 2", CAP).warnings[0]


def test_a_side_table_beside_unfilled_rows_adds_no_rows():
    found = sheet(f"{HEAD} | RPN", f"{SEAL} | 96", "|||||||0|| Limit | 100", f"{CAP} | 60", "||||||||| Rows | 2")
    assert column(found, "mode") == ["Leaks", "Cracks"]
    assert found.header_extra[BELOW_THE_TABLE] == "Limit | 100\nRows | 2"


@pytest.mark.parametrize(
    "below",
    [
        "Changes\nRev | Date | Description | | Author\nA | 2025-01-20 | First issue | | Design",
        "Worst first\nRank | Failure Mode | RPN\n1 | Leaks | 96",
    ],
)
def test_another_table_under_the_analysis_is_notes_with_its_caption(below):
    found = sheet(HEAD, SEAL, CAP, "", below)
    assert column(found, "item") == ["Seal", "Cap"]
    assert found.header_extra[BELOW_THE_TABLE].startswith(below.split("\n")[0])


def test_a_name_over_each_repeat_of_the_header_is_the_item():
    found = sheet("DFMEA", "Seal", NO_ITEM, LEAKS, "", "Cap", NO_ITEM, CRACKS)
    assert (column(found, "level_0"), column(found, "mode")) == (["Seal", "Cap"], ["Leaks", "Cracks"])


def test_the_same_text_over_each_page_is_no_item():
    assert column(sheet("Acme", HEAD, SEAL, "Acme", HEAD, CAP), "level_0") == [None, None]


def test_a_band_may_have_a_remark_beside_it(tmp_path):
    rows = grid(f"{HEAD}\nPump | | | Owner: design\n{SEAL}\n{CAP}")
    (found,) = book(tmp_path, {"DFMEA": rows}, ["A2:C2", "D2:G2"])
    assert column(found, "level_0") == ["Pump", "Pump"]
    assert "Owner: design" in found.header_extra[BELOW_THE_TABLE]


def test_an_outline_has_one_row_for_each_cause():
    found = sheet(HEAD, "Seal", "| Leaks | Oil loss | 8", "|||| Lip worn | 3 | 4", "|||| Cut | 2 | 5", "| Squeals", CAP)
    assert column(found, "cause") == ["Lip worn", "Cut", None, "Too brittle"]
    assert column(found, "severity") == ["8", "8", None, "5"]
    assert column(found, "item") == ["Seal", "Seal", "Seal", "Cap"]


def test_a_sheet_with_no_header_carries_on_the_one_before(tmp_path):
    scale = grid("10 | Grave | No warning\n1 | None | Not noticed")
    first, second = book(tmp_path, {"One": grid(f"{HEAD}\n{SEAL}"), "Two": grid(CAP), "Scale": scale})
    assert (column(first, "mode"), column(second, "mode")) == (["Leaks"], ["Cracks"])
    assert 'read under those of "One"' in second.warnings[0]


def test_a_table_that_is_cut_by_a_page_break_continues_its_blanks():
    rows = [[HEAD, SEAL], [HEAD, " | | | | Cut | 2 | 5"]]
    tables = ["".join(f"<tr><td>{row.replace('|', '</td><td>')}</td></tr>" for row in each) for each in rows]
    html = "<html>" + "".join(f"<table>{table}</table>" for table in tables)
    (found,) = read_documents("a.html", html.encode(), parse_options())
    assert column(found, "mode") == ["Leaks", "Leaks"]


def test_an_fmea_on_its_side_is_never_passed_over_in_silence(tmp_path):
    with pytest.raises(Unreadable, match="headings run down column A"):
        book(tmp_path, {"Turned": TURNED})
    (found,) = book(tmp_path, {"One": grid(f"{HEAD}\n{SEAL}"), "Turned": TURNED})
    assert "headings run down column A" in found.warnings[0]


def test_text_that_runs_on_in_the_row_below_gets_a_warning():
    assert 'E3: "by the shaft" seems to finish' in sheet(HEAD, SEAL, "|||| by the shaft", CAP).warnings[0]
    assert not sheet(HEAD, SEAL, "|| Smoke", CAP).warnings


def test_an_item_in_the_middle_of_its_rows_gets_a_warning():
    assert "A2 is empty, with no item above it" in sheet(HEAD, f" | {CRACKS}", SEAL).warnings[0]


def test_a_lone_first_mode_may_be_an_item_and_the_advice_settles_it():
    assert 'begin each with "Item:"' in sheet(f"No. | {NO_ITEM}", "| Seal", f"1 | {LEAKS}").warnings[0]
    assert column(sheet(f"No. | {NO_ITEM}", "| Item: Seal", f"1 | {LEAKS}"), "level_0") == ["Seal"]


def test_no_one_meaning_is_pressed_on_an_unread_column_when_several_are_missing():
    found = sheet("Item | Failure Mode | Way out | S | O", "Seal | Leaks | Fit a second lip | 8 | 3")
    assert all(f"--column {name}=C" in found.warnings[0] for name in ("effect", "cause", "action", "controls"))
