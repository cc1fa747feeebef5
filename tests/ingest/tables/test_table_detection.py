"""Finding a table's header rows."""

import pytest
from worksheets import HEAD, grid, write_xlsx

from tests.ingest.readings import SEAL, cells


def test_a_header_of_three_merged_rows(repo, tmp_path):
    rows = grid("""
        Item | Failure Mode | Effect   | Risk analysis    |              |   |   |
             |              |          | Current controls |              | S | O | D
             |              |          | Prevention       | Detection    |   |   |
        Seal | Leaks        | Oil loss | Harder lip       | Leak test    | 8 | 3 | 4
    """)
    merges = ["A1:A3", "B1:B3", "C1:C3", "D1:H1", "D2:E2", "F2:F3", "G2:G3", "H2:H3"]
    repo.import_files(write_xlsx(tmp_path / "a.xlsx", {"FMEA": rows}, merges))
    (row,) = repo.rows()
    assert (row.row, row.prevention_controls, row.detection_controls, row.rpn) == (
        4,
        ("Harder lip",),
        ("Leak test",),
        96,
    )


def test_rows_with_ids_that_look_like_headings_stay_out_of_the_header(read):
    rows = read("id | hazard | mitigation\nF1 | Scald | Guard\nF2 | Shock | Fuse\nF3 | Cut | Deburr")
    assert [row.mode for row in rows] == ["Scald", "Shock", "Cut"]


@pytest.mark.parametrize(
    "above",
    [
        "Product | Oil pump | Part No. | P-100",
        "Product: Oil pump | | | Engineer: Seals group\nCC = critical characteristic",
        "Product | Drawing no. | Sheet size\nOil pump | P-100 | A3",
    ],
)
def test_a_title_block_that_touches_the_header_stays_out_of_it(load, repo, above):
    (result,) = load(a=f"{above}\n{HEAD} | Shift\n{SEAL} | Night")
    assert [column.heading for column in result.columns] == [*grid(HEAD)[0], "Shift"]
    assert repo.documents()[0].header["subject"] == "Oil pump"


def test_filled_in_labels_are_not_group_headings(reading):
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
