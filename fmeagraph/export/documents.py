"""Exports documents and blank forms.

The importer takes liberties that untidy sheets need: it continues blank cells, and passes over hints. So each export
is read back before it is saved, and whatever would be misread is marked.
"""

from collections.abc import Sequence
from pathlib import Path

from fmeagraph.atomic_write import save, suffix_of
from fmeagraph.coverage.check import CoverageCheck
from fmeagraph.export.columns import choose_layout
from fmeagraph.export.coverage_matrix import matrix_bytes
from fmeagraph.export.delimited import csv_bytes, first_csv_row
from fmeagraph.export.graph_files import GRAPH_FORMATS, graph_bytes
from fmeagraph.export.json_file import json_bytes
from fmeagraph.export.pages import Page, blank_page, page_of
from fmeagraph.export.styles import is_persons_workbook
from fmeagraph.export.workbook import first_sheet_row, sheet_names, workbook_bytes
from fmeagraph.graph.lookup import find_document
from fmeagraph.ingest.columns.heading_detection import tagged, untagged
from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents
from fmeagraph.ingest.reading import Reading
from fmeagraph.ingest.sheets import BLANK, Unreadable, column_index
from fmeagraph.ingest.vocabulary import IGNORE
from fmeagraph.model.documents import Kind, parse_kind
from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import LEVELS
from fmeagraph.model.results import Exported
from fmeagraph.store import Store

__all__ = ["export_documents", "export_matrix", "export_template"]

_ROUNDS = 5
_MOST_ROWS = 150_000  # For several documents in one workbook, which is held whole and then read back.


def export_documents(store: Store, named: str | None, path: Path, layout: str | None, force: bool) -> Exported:
    """Write one document, or all, in the format that the path's ending names."""
    choose_layout(layout, ())
    suffix, stored = suffix_of(path, ".xlsx", ".csv", ".json", *GRAPH_FORMATS), store.documents()
    if not force and (what := _worth_keeping(store, path)):
        raise BadInput(f"{path} is {what}. Name another file, or replace it with --force.")
    chosen = (
        [find_document(store, named)] if named else sorted(stored, key=lambda d: (list(Kind).index(d.kind), d.name))
    )
    if not chosen:
        raise BadInput("The repository has no documents to export.")
    if suffix in GRAPH_FORMATS:
        graph, notes = graph_bytes(store, chosen, suffix, whole=not named)
        save(path, graph)
        return Exported(str(path), tuple(each.id for each in chosen), tuple(notes))
    documents = ((each, each.content(list(store.records(each.id).values()))) for each in chosen)
    warnings: list[str] = []
    if suffix == ".json":
        data = json_bytes((document.name, content) for document, content in documents)
    elif suffix == ".csv" and len(chosen) > 1:
        raise BadInput(
            f"A CSV file holds one document, and the repository has {len(chosen)}. "
            f'Name one, as in: fmeagraph export "{chosen[0].name}" --to {path.name}. Or export to .xlsx or .json.'
        )
    elif len(chosen) > 1 and (rows := sum(each.rows for each in chosen)) > _MOST_ROWS:
        raise BadInput(
            f"The repository has {rows:,} rows, and the limit for one workbook is {_MOST_ROWS:,}. "
            "Name one document, or export to .json."
        )
    else:
        data, warnings = _proofed([page_of(each.name, content, layout) for each, content in documents], suffix)
    save(path, data)
    return Exported(str(path), tuple(document.id for document in chosen), tuple(warnings))


def _worth_keeping(store: Store, path: Path) -> str:
    """What the file at a path is, if to replace it could lose someone's work."""
    if path.exists() and any(each.source == str(path.resolve()) for each in store.documents()):
        return "a worksheet that was imported"
    return "a workbook that was saved by another program" if path.is_file() and is_persons_workbook(path) else ""


def export_matrix(store: Store, check: CoverageCheck, path: Path, item: str | None, document: str | None) -> Exported:
    """Write the coverage matrix."""
    suffix_of(path, ".xlsx")
    if what := _worth_keeping(store, path):
        raise BadInput(f"{path} is {what}. Name another file.")
    save(path, matrix_bytes(check.answers(item, document), check.answers(item, document, reverse=True)))
    return Exported(str(path))


def export_template(kind: str, path: Path, layout: str | None, force: bool) -> Exported:
    """Write a blank form."""
    page = blank_page(parse_kind(kind), layout)
    suffix = suffix_of(path, ".xlsx", ".csv")
    if path.exists() and not force:
        raise BadInput(f"{path} exists, and may have been filled in. Name another file, or replace it with --force.")
    save(path, _bytes([page], suffix))
    return Exported(str(path))


def _bytes(pages: Sequence[Page], suffix: str) -> bytes:
    return csv_bytes(pages[0]) if suffix == ".csv" else workbook_bytes(pages)


def _proofed(pages: Sequence[Page], suffix: str) -> tuple[bytes, list[str]]:
    """The file, and a warning for each page that no marks could make read back the same."""
    options = parse_options()
    sheets = [""] if suffix == ".csv" else sheet_names([page.name for page in pages])
    for _ in range(_ROUNDS):
        data = _bytes(pages, suffix)
        try:
            readings = {each.sheets[0]: each for each in reversed(read_documents("", data, options))}
            suspects = sheets
        except Unreadable as error:
            readings, suspects = {}, [error.sheet] if error.sheet else sheets
        faults = [
            f"{page.name}: if this file is imported, {fault} may be read differently. A .json export is exact."
            for sheet, page in zip(sheets, pages, strict=True)
            if sheet in suspects and page.rows and (fault := _mark(page, readings.get(sheet), suffix))
        ]
        if not faults:
            break
    return data, faults


def _mark(page: Page, reading: Reading | None, suffix: str) -> str:
    """Mark what was misread, and name the first such place."""
    fields = _fields_as_read(page)
    meant = [IGNORE if field is None else LEVELS[0] if field.startswith("level_") else field for field in fields]
    found = {column_index(each.column): each.meaning or IGNORE for each in reading.columns} if reading else {}
    wrong = [
        i for i, name in enumerate(meant) if found.get(i) != name and not (name in LEVELS and found.get(i) in LEVELS)
    ]
    if reading and not wrong:
        order = reading.cells[reading.sheets[0], reading.records[0].row]
        wrong = [i for i, field in enumerate(fields) if field and order.get(field) != i]
    before = list(page.columns)
    for index in wrong:
        page.columns[index] = before[index]._replace(heading=tagged(before[index].heading, meant[index]))
    if page.columns != before:
        return f'the column "{untagged(page.columns[wrong[0]].heading)}"'

    records = {record.row: record for record in reading.records} if reading else {}
    fault = ""
    for number, row in enumerate(page.rows, (first_csv_row if suffix == ".csv" else first_sheet_row)(page)):
        cells = {field: text for field, text in zip(fields, row, strict=True) if field and text not in ("", BLANK)}
        extra = [text for field, text in zip(fields, row, strict=True) if text and not field]
        record = records.get(number)
        if record is None or record.fields != cells or list(record.extra.values()) != extra:
            fault = fault or f"row {number}"
            empty = [index for index, field in enumerate(fields) if field and not row[index]]
            continued = [index for index in empty if record and fields[index] in record.fields]
            for index in continued or (empty[-1:] if BLANK not in row else []):
                row[index] = BLANK
    return fault


def _fields_as_read(page: Page) -> list[str | None]:
    """Each column's field. The importer numbers the levels from 1."""
    depths = iter(range(1, len(page.columns) + 1))
    return [f"level_{next(depths)}" if "level_" in (each.field or "") else each.field for each in page.columns]
