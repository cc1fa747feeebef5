"""Files with several tables, pages or sheets."""

from worksheets import HEAD, chains, grid, write_xlsx

from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents
from tests.ingest.readings import BOTH, CAP, SEAL, cells, column, file, markdown


def test_a_report_with_its_ratings_in_a_second_table(repo, tmp_path):
    (tmp_path / "a.md").write_text(
        "| Failure Mode | Effect | Cause |\n|-|-|-|\n| Leaks | Fire | Worn seal |\n| Jams | Stall | Dirt |\n\n"
        "Ratings\n\n| Failure Mode | S | O | D |\n|-|-|-|-|\n| Jams | 5 | 4 | 3 |\n| Leaks | 9 | 2 | 2 |\n"
    )
    repo.import_files(tmp_path / "a.md")
    assert [(row.mode, row.cause, row.rpn) for row in repo.rows()] == [("Leaks", "Worn seal", 36), ("Jams", "Dirt", 60)]


def test_printed_pages_are_one_document_and_a_blank_continues_across_them(repo, read):
    title = "Design FMEA\nItem: | Pump | Page: | 1"
    rows = read(f"{title}\n{HEAD}\n{SEAL}\n\n{title}\n{HEAD}\n| | | | Shaft rough | 2 | 2\n{CAP}")
    assert chains(rows) == [BOTH[0], ("Seal", "Leaks", ["Oil loss"], 8, "Shaft rough", 2, 2), BOTH[1]]


def test_analysis_sheets_beside_a_cover_and_scales(repo, tmp_path):
    sheets = {
        "Cover": grid("Process FMEA\nCustomer: | Truck maker\nPrepared by: | Process engineer"),
        "Scales": grid("Effect | Criteria | Severity\nUnsafe | No warning | 10\nNone | Not noticed | 1"),
        "Seals": grid(f"{HEAD}\n{SEAL}"),
        "Caps": grid(f"{HEAD}\n{CAP}"),
    }
    results = repo.import_files(write_xlsx(tmp_path / "a.xlsx", sheets))
    assert [(each.sheets, each.kind) for each in results] == [(("Seals",), "process"), (("Caps",), "process")]
    assert {each.header["customer"] for each in repo.documents()} == {"Truck maker"}
    assert 'No worksheet rows were found on "Cover", "Scales".' in results[0].notes


def test_a_report_keeps_its_kind_and_items_past_a_table_of_scales():
    head = "Failure mode | Effect | S"
    found = file(
        "# Line 4\n\nMethod: Process FMEA\n\n"
        + markdown("Rank | Meaning", "1 | Slight")
        + "## FMEA table: Washer\n\n"
        + markdown(head, "Too cold | Oil remains | 6")
        + "## FMEA table: Dryer\n\n"
        + markdown(head, "Too short | Rust | 7")
    )
    assert (found.kind.value, cells(found, "level_0")) == ("process", [("Washer",), ("Dryer",)])


def test_a_table_that_is_cut_by_a_page_break_continues_its_blanks():
    rows = [[HEAD, SEAL], [HEAD, " | | | | Cut | 2 | 5"]]
    tables = ["".join(f"<tr><td>{row.replace('|', '</td><td>')}</td></tr>" for row in each) for each in rows]
    html = "<html>" + "".join(f"<table>{table}</table>" for table in tables)
    (found,) = read_documents("a.html", html.encode(), parse_options())
    assert column(found, "mode") == ["Leaks", "Leaks"]
