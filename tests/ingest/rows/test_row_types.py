"""Telling data rows from hints, examples, footers, section rows and slipped rows."""

import pytest
from worksheets import HEAD, chains, grid

from fmeagraph.model.fields import BELOW_THE_TABLE
from tests.ingest.readings import BOTH, CAP, SEAL, book, cells, column, sheet


@pytest.mark.parametrize(
    "line",
    [
        "What is it? | How can it fail? | What follows? | How bad? | Why? | How often? | How well found?",
        "1 | 2 | 3 | 4 | 5 | 6 | 7",
        "<name> | <mode> | <effect> | 1-10 | <cause> | 1-10 | 1-10",
        "Example: Hose | Bursts | Fire | 9 | Chafing | 2 | 2",
    ],
)
def test_hint_and_example_rows_are_skipped_and_reported(load, repo, line):
    (result,) = load(a=f"{HEAD}\n{line}\n{SEAL}\n{CAP}")
    assert chains(repo.rows()) == BOTH
    assert any("ow 2" in each and "skipped" in each for each in result.notes + result.warnings)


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
def test_a_units_row_is_not_a_record(units):
    found = sheet(HEAD, units, SEAL, CAP)
    assert column(found, "mode") == ["Leaks", "Cracks"]
    assert not found.warnings


@pytest.mark.parametrize("rating", ["10 = Hazardous", "1 - Remote", "High", "3-4", "1 in 10"])
def test_a_first_row_with_ratings_in_words_is_not_a_units_row(rating):
    found = sheet(HEAD, f"Hose | Bursts | Spray | {rating} | Aged | {rating} | {rating}", SEAL, CAP)
    assert column(found, "mode") == ["Bursts", "Leaks", "Cracks"]


@pytest.mark.parametrize(
    "footer",
    [
        "Page 1 of 2",
        "| | | | Page 1 / 2",
        "Form Q-12 | | | | | | Seite 1 von 2",
        "| 第1页，共2页",
        "Subtotal | | | 8 | | 3 | 4",
    ],
)
def test_a_footer_or_subtotal_is_skipped_and_does_not_end_the_mode(footer):
    found = sheet(HEAD, SEAL, footer, "| | | | Bore rough | 2 | 5")
    assert cells(found, "item", "mode", "cause") == [("Seal", "Leaks", "Lip worn"), ("Seal", "Leaks", "Bore rough")]
    assert not found.warnings
    assert any(note.startswith("Row 3") and "skipped" in note for note in found.notes)


@pytest.mark.parametrize("footer", ["Page 2", "| | | | Confidential | | Page 1 of 2"])
def test_a_footer_that_could_be_a_row_gets_a_warning(footer):
    found = sheet(HEAD, SEAL, footer, CAP)
    assert cells(found, "mode") == [("Leaks",), ("Cracks",)]
    assert [warning[:5] for warning in found.warnings] == ["row 3"]


@pytest.mark.parametrize("row", ["Page 2 | Misprinted", "Page 2 | (blank)", "Total | Is wrong | | 5"])
def test_rows_about_pages_and_totals_are_kept(row):
    assert cells(sheet(HEAD, SEAL, row, CAP), "item") == [("Seal",), (row.partition(" |")[0],), ("Cap",)]


@pytest.mark.parametrize("foot", ["Total RPN (all rows): ||||||| 96", "Approved | Checked | Drawn\nIto | Kato | Sato"])
def test_totals_and_signatures_are_not_rows(reading, foot):
    assert cells(reading(f"{HEAD} | RPN\n{SEAL} | 96\n{foot}"), "mode") == [("Leaks",)]


@pytest.mark.parametrize(
    "tail",
    [
        "| | | 0 | | 0 | 0\n| | | #VALUE! | | #N/A | 0",
        "Total | | | 13 | | 5 | 10",
        "\nNote: ratings agreed in March",
        "\nSeverity | Meaning\n10 | Unsafe\n1 | No effect",
        "\nApproved by: | Quality manager",
    ],
)
def test_content_under_the_table_is_not_read_as_rows(read, tail):
    assert chains(read(f"{HEAD}\n{SEAL}\n{CAP}\n{tail}")) == BOTH


def test_a_scale_right_under_the_table_adds_no_rows():
    assert cells(sheet(HEAD, SEAL, "Severity | Description", "10 | No warning", "9 | Warns"), "mode") == [("Leaks",)]


@pytest.mark.parametrize(
    "below",
    [
        "Changes\nRev | Date | Description | | Author\nA | 2025-01-20 | First issue | | Design",
        "Worst first\nRank | Failure Mode | RPN\n1 | Leaks | 96",
    ],
)
def test_another_table_under_the_analysis_is_kept_as_notes(below):
    found = sheet(HEAD, SEAL, CAP, "", below)
    assert column(found, "item") == ["Seal", "Cap"]
    assert found.header_extra[BELOW_THE_TABLE].startswith(below.split("\n")[0])


def test_section_rows_name_the_item(read):
    head, seal, cap = (each.split("|", 1)[1] for each in (HEAD, SEAL, CAP))
    assert chains(read(f"No. | {head}\nSeal\n1 | {seal}\nComponent: Cap\n2 | {cap}")) == BOTH


def test_a_section_row_may_have_a_remark_beside_it(tmp_path):
    rows = grid(f"{HEAD}\nPump | | | Owner: design\n{SEAL}\n{CAP}")
    (found,) = book(tmp_path, {"DFMEA": rows}, ["A2:C2", "D2:G2"])
    assert column(found, "level_0") == ["Pump", "Pump"]
    assert "Owner: design" in found.header_extra[BELOW_THE_TABLE]


def test_a_slipped_row_is_reported_and_kept(load, repo):
    (result,) = load(a=f"{HEAD}\n{SEAL}\nLid | Warps | Noise | rattle | 4 | Heat | 5 | 2\n{CAP}")
    slipped = repo.rows()[1]
    assert chains([slipped]) == [("Lid", "Warps", [], None, None, None, None)]
    assert list(slipped.extra.values()) == ["Noise", "rattle", "4", "Heat", "5", "2"]
    assert [each[:7] for each in result.warnings] == ["cell D3"]
