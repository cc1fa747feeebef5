"""Every format gives the same rows, whatever the file's extension."""

import io
import re
import zipfile

import pytest
from worksheets import HEAD, chains, grid, write_xlsx

from tests.ingest.sample_files import ROWS, ROWS_AS_CHAINS, as_docx, as_html, as_ods, as_xls, as_xlsx

WRITERS = [as_xlsx, as_xls, as_ods, as_docx, as_html]


@pytest.mark.parametrize("writer", WRITERS)
def test_the_format_is_detected_from_the_content(repo, tmp_path, writer):
    writer(tmp_path / "wrong.csv", ROWS, 0)
    repo.import_files(tmp_path / "wrong.csv")
    assert chains(repo.rows()) == ROWS_AS_CHAINS
    assert [row.row for row in repo.rows()] == [2, 3, 4]


@pytest.mark.parametrize("writer", WRITERS)
def test_a_merged_cell_continues_where_a_blank_would_not(repo, tmp_path, writer):
    writer(
        tmp_path / "a", grid(f"{HEAD}\nLid | Warps | Rattle | 4 | Heat | 5 | 2\nLid | Cracks | Leak | 8 | | 2 | 3"), 4
    )
    repo.import_files(tmp_path / "a")
    assert [row.cause for row in repo.rows()] == ["Heat", "Heat"]


def test_a_workbook_with_macros(repo, tmp_path):
    plain = zipfile.ZipFile(io.BytesIO(write_xlsx(tmp_path / "a.xlsx", {"FMEA": ROWS}).read_bytes()))
    with zipfile.ZipFile(tmp_path / "a.xlsm", "w") as macros:
        for name in plain.namelist():
            kind = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"
            macros.writestr(name, re.sub(rb"application/[\w.-]*sheet\.main\+xml", kind, plain.read(name)))
        macros.writestr("xl/vbaProject.bin", b"never run")
    repo.import_files(tmp_path / "a.xlsm")
    assert chains(repo.rows()) == ROWS_AS_CHAINS
