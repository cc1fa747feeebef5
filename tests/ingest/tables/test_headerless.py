"""Sheets with no header row."""

import pytest
from worksheets import HEAD, grid

from fmeagraph.ingest.sheets import Unreadable
from tests.ingest.readings import CAP, SEAL, book, column

TRANSPOSED = [list(column) for column in zip(*grid(f"{HEAD}\n{SEAL}\n{CAP}"), strict=True)]


def test_a_sheet_with_no_header_continues_the_previous_one(tmp_path):
    scale = grid("10 | Grave | No warning\n1 | None | Not noticed")
    first, second = book(tmp_path, {"One": grid(f"{HEAD}\n{SEAL}"), "Two": grid(CAP), "Scale": scale})
    assert (column(first, "mode"), column(second, "mode")) == (["Leaks"], ["Cracks"])
    assert 'the headings of "One" were used' in second.warnings[0]


def test_a_transposed_fmea_is_always_reported(tmp_path):
    with pytest.raises(Unreadable, match="headings run down column A"):
        book(tmp_path, {"Transposed": TRANSPOSED})
    (found,) = book(tmp_path, {"One": grid(f"{HEAD}\n{SEAL}"), "Transposed": TRANSPOSED})
    assert "headings run down column A" in found.warnings[0]
