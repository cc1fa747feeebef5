"""Excel's merged cells, formulas and far-away cells."""

import io
import struct
import tracemalloc

import openpyxl
import pytest
import xlsxwriter
import xlwt
from worksheets import HEAD, chains, grid, write_xlsx

from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents
from fmeagraph.ingest.sheets import Unreadable
from tests.ingest.sample_files import ROWS, ROWS_AS_CHAINS, zipped


def test_a_value_hidden_under_a_merged_cell_is_not_read(repo, tmp_path):
    rows = grid(f"{HEAD}\nLid | Warps | Rattle | 9 | Heat | 5 | 2\n | | | 4 | Thin wall | 2 | 3")
    repo.import_files(write_xlsx(tmp_path / "a.xlsx", {"FMEA": rows}, ["D2:D3"]))
    assert [row.severity for row in repo.rows()] == [9, 9]


def test_a_formula_with_no_stored_value_is_not_read_as_blank(repo, tmp_path):
    book = openpyxl.Workbook()
    book.active.append([*grid(HEAD)[0], "RPN"])
    book.active.append(["Lid", "Warps", "Rattle", 4, "Heat", 5, 2, "=D2*F2*G2"])
    book.active.append([None, None, None, "=D2", "Thin wall", "=VLOOKUP(E3,X:Y,2)", 3, "=D3*F3*G3"])
    book.save(tmp_path / "a.xlsx")
    (result,) = repo.import_files(tmp_path / "a.xlsx")
    assert [(row.severity, row.occurrence, row.rpn) for row in repo.rows()] == [(4, 5, 40), (4, None, None)]
    assert ["cell F3 contains a formula that was never calculated" in each for each in result.warnings] == [True]


def test_a_stray_cell_a_million_rows_down_costs_little_memory(repo, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate(ROWS):
            sheet.write_row(row, 0, cells)
        sheet.write("XFD1000000", "stray")
    repo.import_files(write_xlsx(tmp_path / "warm-up.xlsx", {"FMEA": ROWS}), dry_run=True)
    tracemalloc.start()
    repo.import_files(tmp_path / "a.xlsx", dry_run=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6
    repo.import_files(tmp_path / "a.xlsx")
    assert chains(repo.rows()) == ROWS_AS_CHAINS


def test_far_cells_in_an_xls_are_refused_before_memory_is_allocated():
    book, out = xlwt.Workbook(), io.BytesIO()
    for name in "abcdefgh":
        sheet = book.add_sheet(name)
        sheet.write(0, 0, "Item")
        sheet.write(65535, 255, "x")
    book.save(out)
    with pytest.raises(Unreadable, match="as far as IV65536"):
        read_documents("a", out.getvalue(), parse_options())


def test_a_far_cell_in_an_xlsb_is_refused_before_memory_is_allocated():
    def number_at(row, column):
        return struct.pack("<BBI", 0, 4, row) + struct.pack("<BBIId", 5, 16, column, 0, 1.0)

    data = zipped({"xl/workbook.bin": b"", "xl/worksheets/sheet1.bin": number_at(0, 0) + number_at(999_999, 16_383)})
    with pytest.raises(Unreadable, match="as far as XFD1000000"):
        read_documents("a", data, parse_options())
