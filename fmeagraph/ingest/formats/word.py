"""Reads the tables in a Word document."""

from xml.etree.ElementTree import Element

from fmeagraph.ingest.formats.archive import Archive, attribute, children, tag
from fmeagraph.ingest.sheets import CellBudget, Merge, Sheet, clean

__all__ = ["read_docx"]

_WRAPPERS = {"body", "sdt", "sdtContent", "customXml"}
# Tracked deletions are not among these, so their text is left out.
_RUN_WRAPPERS = {*_WRAPPERS, "r", "ins", "moveTo", "hyperlink", "smartTag", "fldSimple"}
_STRUCK, _STYLED = {"strike", "dstrike"}, {*_RUN_WRAPPERS, "p", "rPr"}
_DRAWN = {"drawing", "pict", "object"}
_SPECIAL_CHARACTERS = {"br": "\n", "cr": "\n", "tab": "\t", "noBreakHyphen": "-", "sym": "◆"}


def read_docx(archive: Archive, budget: CellBudget) -> list[Sheet]:
    """Return a sheet for each table, with the paragraphs before it as captions."""
    sheets: list[Sheet] = []
    captions: list[str] = []
    for element in children(archive.xml("word/document.xml"), {"p", "tbl"}, _WRAPPERS):
        if tag(element) == "tbl":
            sheets.append(Sheet(f"Table {len(sheets) + 1}", budget, embedded=True, captions=captions))
            _fill(sheets[-1], element)
            captions = []
        elif text := clean(_paragraph(element)):
            captions.append(text)
    return sheets


def _paragraph(paragraph: Element) -> str:
    pieces = children(paragraph, {"t", *_SPECIAL_CHARACTERS}, _RUN_WRAPPERS)
    return "".join(_SPECIAL_CHARACTERS.get(tag(piece), piece.text or "") for piece in pieces)


def _setting(element: Element, name: str) -> str | None:
    found = children(element, {name}, {"tcPr", "trPr"})
    return attribute(found[0], "val") if found else None


def _span(element: Element, name: str, default: int) -> int:
    typed = _setting(element, name) or ""
    return int(typed) if typed.isascii() and typed.isdigit() and len(typed) < 3 else default


def _fill(sheet: Sheet, table: Element) -> None:
    open_merges: dict[int, int] = {}
    namespace = table.tag.removesuffix("tbl")
    marked, drawn = (
        any(next(table.iter(namespace + name), None) is not None for name in names) for names in (_STRUCK, _DRAWN)
    )
    for number, row in enumerate(children(table, {"tr"}, _WRAPPERS), 1):
        if _setting(row, "del") is not None:
            continue
        cells = [""] * _span(row, "gridBefore", 0)
        for cell in children(row, {"tc"}, _WRAPPERS):
            column, width = len(cells), max(_span(cell, "gridSpan", 1), 1)
            if _setting(cell, "vMerge") in ("", "continue") and column in open_merges:
                index = open_merges[column]
                sheet.merges[index] = sheet.merges[index]._replace(bottom=number)
                cells += [""] * width
                continue
            open_merges[column] = len(sheet.merges)
            sheet.merges.append(Merge(number, column, number, column + width - 1))
            paragraphs = children(cell, {"p"}, {*_WRAPPERS, "tbl", "tr", "tc"})
            if marked and any(
                attribute(each, "val") not in ("0", "false") for each in children(cell, _STRUCK, _STYLED)
            ):
                sheet.struck.setdefault(number, []).append(column)
            if drawn and any(tag(each) in _DRAWN for each in cell.iter()):
                sheet.drawn.setdefault(number, []).append(column)
            cells += ["\n".join(map(_paragraph, paragraphs))] + [""] * (width - 1)
        sheet.add(number, cells)
