"""Reads OpenDocument spreadsheets. calamine is not used, because it omits merged cells, which an FMEA needs."""

from xml.etree.ElementTree import Element

from fmeagraph.ingest.formats.archive import DAMAGED, Archive, attribute, children, tag
from fmeagraph.ingest.sheets import CellBudget, Merge, Sheet, Unreadable

__all__ = ["read_ods"]

_ROW_GROUPS = {"table-header-rows", "table-row-group", "table-rows"}
_COLUMN_GROUPS = {"table-header-columns", "table-column-group", "table-columns"}
_MAX_COLUMNS = 2**14


def read_ods(archive: Archive, budget: CellBudget) -> list[Sheet]:
    """Return all the sheets."""
    tables = children(archive.xml("content.xml"), {"table"}, {"body", "spreadsheet", "text"})
    return [_sheet(table, budget) for table in tables]


def _count(element: Element, name: str) -> int:
    typed = attribute(element, name, "1")
    if not (typed.isascii() and typed.isdigit() and len(typed) < 10):
        raise Unreadable(DAMAGED)
    return int(typed)


def _sheet(table: Element, budget: CellBudget) -> Sheet:
    sheet = Sheet(attribute(table, "name"), budget)
    span = range(0)
    for each in children(table, {"table-column"}, _COLUMN_GROUPS):
        span = range(span.stop, span.stop + _count(each, "number-columns-repeated"))
        if attribute(each, "visibility") == "collapse":
            sheet.hidden_columns.append(span)
    number = 1
    for row in children(table, {"table-row"}, _ROW_GROUPS):
        cells: list[str] = []
        column = 0
        for cell in row:
            repeats = _count(cell, "number-columns-repeated")
            if tag(cell) == "table-cell" and (text := _value(cell)):
                if column + repeats > _MAX_COLUMNS:
                    raise Unreadable(DAMAGED)
                cells += [""] * (column - len(cells)) + [text] * repeats
                height, width = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
                if height > 1 or width > 1:
                    sheet.merges.append(Merge(number, column, number + height - 1, column + width - 1))
            if any(":drawing:" in child.tag for child in cell):
                sheet.drawn.setdefault(number, []).append(column)
            column += repeats
        repeats = _count(row, "number-rows-repeated")
        if cells:
            budget.spend(len(cells) * (repeats - 1))
            for offset in range(repeats):
                sheet.add(number + offset, cells)
            if attribute(row, "visibility") in ("collapse", "filter"):
                sheet.hidden_rows.update(range(number, number + repeats))
        number += repeats
    return sheet


def _value(cell: Element) -> str:
    if date := attribute(cell, "date-value"):
        return date.removesuffix("T00:00:00").replace("T", " ")
    text = "\n".join(_text(child) for child in cell if tag(child) in ("p", "h"))
    if (number := attribute(cell, "value")) and not text.startswith(("#", "Err:")):
        return number
    return text or (f"#FORMULA! {formula}" if (formula := attribute(cell, "formula")) and len(cell) == 0 else "")


def _text(paragraph: Element) -> str:
    for each in paragraph.iter():
        match tag(each):
            case "s":
                each.text = " " * min(_count(each, "c"), 200)
            case "tab":
                each.text = "\t"
            case "line-break":
                each.text = "\n"
    return "".join(paragraph.itertext())
