"""Markdown and HTML tables."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import CAP, SEAL, TABLE, cells, file, html


def test_markdown_with_html_and_a_missing_edge_pipe(repo, tmp_path):
    (tmp_path / "a.md").write_text(
        "# Pump study\n\n| Item | Failure Mode | Effect | S |\n|---|---|:-:|---|\n"
        "| **Seal** | Gap <min> &amp; worn | Leak<br>Fire | <b>9</b>\nShaft | Bends \\| snaps | Stall | 7 |\n"
    )
    repo.import_files(tmp_path / "a.md")
    assert [(row.row, row.item, row.mode, row.effects, row.severity) for row in repo.rows()] == [
        (5, "Seal", "Gap <min> & worn", ("Leak", "Fire"), 9),
        (6, "Shaft", "Bends | snaps", ("Stall",), 7),
    ]


@pytest.mark.parametrize("comment", [f"<!-- | {SEAL} | -->", f"<!--\n| {SEAL} |\n-->"])
def test_a_comment_neither_adds_a_row_nor_ends_a_markdown_table(comment):
    found = file(f"{TABLE}{comment}\n| {CAP} |")
    assert [(each.row, each.fields["item"]) for each in found.records] == [
        (3, "Seal"),
        (5 + comment.count("\n"), "Cap"),
    ]


def test_rows_that_text_separates_from_their_table_get_a_warning():
    (warning,) = file(f"{TABLE}\n### The lid\n| {CAP} |\n| {CAP} |").warnings
    assert "row 6 and the rows directly under it were not read" in warning


@pytest.mark.parametrize("page", [lambda row: f"{TABLE}| {row} |", lambda row: html(HEAD, SEAL, row)])
def test_a_footnote_is_not_a_digit_of_the_rating(page):
    found = file(page("Cap | Cracks | Dirt | 5 | Cold | 1<sup>0</sup> | 6"))
    assert cells(found, "occurrence") == [("3",), ("1^0",)]
    assert '"1^0" is not a rating' in found.warnings[0]
