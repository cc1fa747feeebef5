"""Blank, merged and ditto cells that continue the cell above."""

import pytest
from worksheets import HEAD, chains, grid, write_xlsx

from tests.ingest.readings import BOTH, CAP, SEAL, sheet


@pytest.mark.parametrize("mark", ['"', "''", "〃", "ditto", "Same as above"])
def test_a_ditto_mark_is_the_cell_above(repo, tmp_path, mark):
    text = f"{HEAD}\n{SEAL}\nCap | Cracks | {mark} | 8 | {mark} | 2 | 6\n{CAP}"
    (tmp_path / "a.tsv").write_text(text.replace(" | ", "\t"), encoding="utf-8")
    repo.import_files(tmp_path / "a.tsv")
    assert chains(repo.rows()) == [BOTH[0], ("Cap", "Cracks", ["Oil loss"], 8, "Lip worn", 2, 6), BOTH[1]]


def test_staggered_merges(repo, tmp_path):
    rows = grid(f"""
        {HEAD}
        Seal | Leaks | Oil loss | 8 | Lip worn | 3 | 4
             |       | Fire     | 10 |         |   |
             |       |          |   | Cut      | 2 | 5
    """)
    repo.import_files(
        write_xlsx(tmp_path / "a.xlsx", {"A": rows}, ["B2:B4", "C3:C4", "D3:D4", "E2:E3", "F2:F3", "G2:G3"])
    )
    assert [(row.effects[0], row.cause, row.rpn) for row in repo.rows()] == [
        ("Oil loss", "Lip worn", 96), ("Fire", "Lip worn", 120), ("Fire", "Cut", 100),
    ]  # fmt: skip


def test_severity_on_effect_rows_and_the_rest_on_cause_rows(repo, read):
    rows = read(f"""
        {HEAD}
        Seal | Leaks | Oil loss | 8 |          |   |
             |       |          |   | Lip worn | 3 | 4
             |       |          |   | Cut      | 2 | 5
    """)
    assert [(row.mode, row.cause, row.rpn) for row in rows] == [("Leaks", "Lip worn", 96), ("Leaks", "Cut", 80)]


def test_an_effect_before_the_mode_does_not_continue_into_another_severity(read):
    rows = read("Effect | S | Failure Mode\nFire | 10 | Leaks\n | | Bursts\n | 3 | Fades")
    assert [(row.effects, row.severity) for row in rows] == [(("Fire",), 10), (("Fire",), 10), ((), 3)]


def test_a_blank_mark_stops_a_cell_from_continuing(read):
    assert read(f"{HEAD}\n{SEAL}\n| | (blank) | | Cut | 2 | 5")[1].effects == ()


def test_a_mode_continues_over_causes_that_each_have_their_characteristic(read):
    rows = read(
        "Characteristic | Class | Failure Mode | S | Cause\nWidth | CC | Leaks | 9 | Too wide\nDepth | | | | Too deep"
    )
    assert [(row.mode, row.severity, row.classification) for row in rows] == [("Leaks", 9, "CC"), ("Leaks", 9, None)]


def test_a_cause_with_no_mode_gets_a_warning(load):
    (result,) = load(a=f"{HEAD}\n{SEAL}\nCap | | | | Too brittle | 2 | 6")
    assert result.warnings == (
        "cell B3: the row has a cause but no failure mode, and does not continue the mode above.",
    )


def test_ratings_with_no_mode_get_a_warning():
    assert "B3: the row has ratings but no failure mode" in sheet(HEAD, SEAL, "Hose | | | 7 | | 2 | 2", CAP).warnings[0]
