"""Reads Excel workbooks: xlsx, xlsm, xlsb and xls."""

import datetime
import html
import io
import posixpath
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from fmeagraph.ingest.formats.archive import DAMAGED, Archive, attribute, tag
from fmeagraph.ingest.formats.drawings import mark_drawings
from fmeagraph.ingest.formats.hidden_cells import HiddenCellFinder
from fmeagraph.ingest.formats.html import escape_long_references
from fmeagraph.ingest.sheets import MAX_CELLS, CellBudget, Merge, Sheet, Unreadable, column_index

__all__ = ["read_binary_workbook", "read_xlsx"]

# calamine allocates the whole rectangle around a sheet's cells, however few they are.
_MAX_DENSE_CELLS = 4_000_000

_FAR = re.compile(rb' r="(?![A-Z]?+\d{1,5}+")')  # Past Z99999.
_COLUMN = re.compile(rb' r="([A-Z]{1,3})\d')
_ROW = re.compile(rb' r="[A-Z]{1,3}(\d{1,9})"')
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,9}):([A-Z]{1,3})(\d{1,9})"')
_ERROR = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,9})"[^<>]*? t="e"[^<>]*>(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)?<v>([^<]*)</v>'
)
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,9})"(?![^<>]*t="str")[^<>]*>(?:<f[^<>]*/>|<f[^<>]*>([^<]*)</f>)(?:<v ?/>|<v></v>)?</c>'
)
_REFERENCE = re.compile(r"=\$?([A-Z]{1,3})\$?(\d{1,9})")

Rows = Iterable[tuple[int, list[str]]]


@contextmanager
def _as_unreadable() -> Iterator[None]:
    """Convert the Excel libraries' errors to ``Unreadable``."""
    try:
        yield
    except PasswordError as error:
        raise Unreadable("it is protected by a password. Save a copy without one, and import that") from error
    except (Unreadable, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A Rust panic in calamine is not an Exception.
        raise Unreadable(DAMAGED) from error


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)


def _sheets(book: CalamineWorkbook, budget: CellBudget) -> list[Sheet]:
    return [
        Sheet(each.name, budget, hidden=each.visible != SheetVisibleEnum.Visible)
        for each in book.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet
    ]


def _dense_rows(book: CalamineWorkbook, sheet: Sheet) -> Rows:
    """Read a sheet's rows and merges with calamine, which is fast."""
    source = book.get_sheet_by_name(sheet.name)
    sheet.merges = [Merge(a[0] + 1, a[1], b[0] + 1, b[1]) for a, b in source.merged_cell_ranges or ()]
    if not source.start:
        return
    _, left = source.start
    # iter_rows begins at the first row, but at the first column that is used.
    for number, values in enumerate(source.iter_rows(), 1):
        if values.count("") < len(values):
            yield number, [""] * left + [value if value.__class__ is str else _text(value) for value in values]


def _sparse_rows(data: bytes, xml: bytes, sheet: Sheet) -> Rows:
    """Read a sheet's rows and merges with openpyxl, which is slow but allocates only the cells in use."""
    import openpyxl

    sheet.merges = [
        Merge(int(top), column_index(left.decode()), int(bottom), column_index(right.decode()))
        for left, top, right, bottom in _MERGE.findall(xml)
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        source = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)[sheet.name]
        source.reset_dimensions()
        for number, values in enumerate(source.iter_rows(values_only=True), 1):
            if number > 2**20:
                raise Unreadable(DAMAGED)
            if values:
                yield number, ["" if value is None else _text(value) for value in values]


def read_binary_workbook(data: bytes, budget: CellBudget) -> list[Sheet]:
    """Read an xls or xlsb workbook."""
    with _as_unreadable():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = _sheets(book, budget)
        for sheet in sheets:
            for number, cells in _dense_rows(book, sheet):
                sheet.add(number, cells)
        return sheets


def read_xlsx(archive: Archive, data: bytes, budget: CellBudget) -> list[Sheet]:
    """Read an xlsx or xlsm workbook."""
    paths, hidden_cells = _sheet_paths(archive), HiddenCellFinder(archive)
    with _as_unreadable():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = _sheets(book, budget)
        for sheet in sheets:
            xml = archive.read(paths[sheet.name])
            if (cells := xml.count(b"</c>")) > MAX_CELLS:
                budget.spend(cells)
            rows = _dense_rows(book, sheet) if _is_dense(xml, cells) else _sparse_rows(data, xml, sheet)
            for number, row in _with_errors_and_formulas(rows, xml):
                sheet.add(number, row)
            hidden_cells.mark(sheet, xml)
            mark_drawings(archive, paths[sheet.name], sheet)
        return sheets


def _is_dense(xml: bytes, cells: int) -> bool:
    """Return whether the rectangle around a sheet's cells is known to be small. Cells may omit their position."""
    cells += xml.count(b":c>")
    if xml.count(b'<c r="') >= cells and not _FAR.search(xml):
        return True
    placed = _COLUMN.findall(xml)
    width = max((column_index(letters.decode()) + 1 for letters in set(placed)), default=0)
    height = max(map(int, set(_ROW.findall(xml))), default=0)
    return width * height <= _MAX_DENSE_CELLS and len(placed) >= cells


def _sheet_paths(archive: Archive) -> dict[str, str]:
    targets = {each.get("Id"): each.get("Target", "") for each in archive.xml("xl/_rels/workbook.xml.rels")}
    return {
        each.get("name", ""): posixpath.normpath(posixpath.join("/xl", targets.get(attribute(each, "id"), "")))[1:]
        for each in archive.xml("xl/workbook.xml").iter()
        if tag(each) == "sheet"
    }


def _with_errors_and_formulas(rows: Rows, xml: bytes) -> Rows:
    """Restore errors and uncalculated formulas, which calamine reads as blank.

    A blank would continue the cell above.
    """
    found = _ERROR.findall(xml) if b't="e"' in xml else []
    if b"</f>" in xml:
        found += [(column, row, b"=" + formula) for column, row, formula in _UNCALCULATED.findall(xml)]
    if not found:
        return rows
    grid, budget = {}, CellBudget()
    for number, cells in rows:
        budget.spend(len(cells))
        grid[number] = cells
    for letters, row, typed in found:
        column, cells = column_index(letters.decode()), grid.setdefault(int(row), [])
        budget.spend(max(column + 1 - len(cells), 0))
        cells.extend([""] * (column + 1 - len(cells)))
        text = html.unescape(escape_long_references(typed.decode(errors="replace")))
        if reference := _REFERENCE.fullmatch(text):
            text = "".join(grid.get(int(reference[2]), [])[column_index(reference[1]) :][:1]) or text
        cells[column] = f"#FORMULA! {text}" if text.startswith("=") else text
    return sorted(grid.items())
