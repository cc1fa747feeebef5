"""Writes pages as a workbook or CSV, and verifies that the importer reads the file back correctly.

The importer is tolerant of untidy sheets: it fills down blank cells and skips rows of hints. That could change an
exported document, so each export is read back before it is saved, and anything that is misread gets an explicit mark.
"""

from collections.abc import Sequence

from fmeagraph.export.delimited import csv_bytes, first_csv_row
from fmeagraph.export.pages import Page
from fmeagraph.export.workbook import first_sheet_row, sheet_names, workbook_bytes
from fmeagraph.ingest.columns.heading_detection import tagged, untagged
from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.read_result import Reading
from fmeagraph.ingest.reader import read_documents
from fmeagraph.ingest.sheets import BLANK, Unreadable, column_index
from fmeagraph.ingest.vocabulary import IGNORE
from fmeagraph.model.documents import Record
from fmeagraph.model.fields import LEVELS

__all__ = ["pages_bytes", "verified_bytes"]

_MAX_ATTEMPTS = 5


def pages_bytes(pages: Sequence[Page], suffix: str) -> bytes:
    """Return the pages as a workbook, or the first page as CSV, without reading the file back."""
    return csv_bytes(pages[0]) if suffix == ".csv" else workbook_bytes(pages)


def verified_bytes(pages: Sequence[Page], suffix: str) -> tuple[bytes, list[str]]:
    """Return the file, and a warning for each page that is still misread after marking."""
    options = parse_options()
    sheets = [""] if suffix == ".csv" else sheet_names([page.name for page in pages])
    for _ in range(_MAX_ATTEMPTS):
        data = pages_bytes(pages, suffix)
        try:
            readings = {each.sheets[0]: each for each in reversed(read_documents("", data, options))}
            sheets_to_check = sheets
        except Unreadable as error:
            readings, sheets_to_check = {}, [error.sheet] if error.sheet else sheets
        warnings = [
            f"{page.name}: if this file is imported, {place} may be read differently. A .json export is exact."
            for sheet, page in zip(sheets, pages, strict=True)
            if sheet in sheets_to_check and page.rows and (place := _mark_misreads(page, readings.get(sheet), suffix))
        ]
        if not warnings:
            break
    return data, warnings


def _mark_misreads(page: Page, reading: Reading | None, suffix: str) -> str:
    """Mark the misread columns or, if there are none to mark, the misread rows. Name the first such place."""
    fields = _fields_as_read(page)
    first_row = first_csv_row(page) if suffix == ".csv" else first_sheet_row(page)
    return _mark_columns(page, fields, reading) or _mark_rows(page, fields, reading, first_row)


def _intended_meaning(field: str | None) -> str:
    if field is None:
        return IGNORE
    return LEVELS[0] if field.startswith("level_") else field


def _misread_columns(fields: Sequence[str | None], reading: Reading | None) -> list[int]:
    """Return the indexes of the columns that were given the wrong meaning, or that another column took the place of."""
    if not reading:
        return list(range(len(fields)))
    found = {column_index(each.column): each.meaning or IGNORE for each in reading.columns}
    wrong = [
        index
        for index, meaning in enumerate(map(_intended_meaning, fields))
        if found.get(index) != meaning and not (meaning in LEVELS and found.get(index) in LEVELS)
    ]
    if wrong:
        return wrong
    column_of = reading.cells[reading.sheets[0], reading.records[0].row]
    return [index for index, field in enumerate(fields) if field and column_of.get(field) != index]


def _mark_columns(page: Page, fields: Sequence[str | None], reading: Reading | None) -> str:
    """Add a tag with the meaning to each misread heading. If any heading changed, name the first misread column."""
    wrong, before = _misread_columns(fields, reading), list(page.columns)
    for index in wrong:
        heading = tagged(before[index].heading, _intended_meaning(fields[index]))
        page.columns[index] = before[index]._replace(heading=heading)
    return f'the column "{untagged(page.columns[wrong[0]].heading)}"' if page.columns != before else ""


def _matches(record: Record | None, row: Sequence[str], fields: Sequence[str | None]) -> bool:
    """Return whether the record that was read has exactly the cells of the row that was written."""
    cells = {field: text for field, text in zip(fields, row, strict=True) if field and text not in ("", BLANK)}
    extra = [text for field, text in zip(fields, row, strict=True) if text and not field]
    return record is not None and record.fields == cells and list(record.extra.values()) == extra


def _cells_to_mark(record: Record | None, row: Sequence[str], fields: Sequence[str | None]) -> list[int]:
    """Return the empty cells that were filled down, or else the last empty cell if the row has no mark yet."""
    empty = [index for index, field in enumerate(fields) if field and not row[index]]
    if filled_down := [index for index in empty if record and fields[index] in record.fields]:
        return filled_down
    return [] if BLANK in row else empty[-1:]


def _mark_rows(page: Page, fields: Sequence[str | None], reading: Reading | None, first_row: int) -> str:
    """Mark empty cells of each misread row as intentionally blank. Name the first misread row."""
    records = {record.row: record for record in reading.records} if reading else {}
    first_misread = ""
    for number, row in enumerate(page.rows, first_row):
        record = records.get(number)
        if not _matches(record, row, fields):
            first_misread = first_misread or f"row {number}"
            for index in _cells_to_mark(record, row, fields):
                row[index] = BLANK
    return first_misread


def _fields_as_read(page: Page) -> list[str | None]:
    """Return each column's field as the importer names it. The importer numbers level columns from 1."""
    depths = iter(range(1, len(page.columns) + 1))
    return [f"level_{next(depths)}" if "level_" in (each.field or "") else each.field for each in page.columns]
