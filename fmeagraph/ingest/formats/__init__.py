"""Converts a file into sheets. The format is detected from the content, because the extension is often wrong."""

from collections.abc import Callable

from fmeagraph.ingest.formats.archive import Archive
from fmeagraph.ingest.formats.decoding import decode
from fmeagraph.ingest.formats.delimited import read_delimited
from fmeagraph.ingest.formats.excel import read_binary_workbook, read_xlsx
from fmeagraph.ingest.formats.html import has_html_table, read_html
from fmeagraph.ingest.formats.markdown import has_markdown_table, read_markdown
from fmeagraph.ingest.formats.ods import read_ods
from fmeagraph.ingest.formats.word import read_docx
from fmeagraph.ingest.formats.xls_size_check import check_xls, check_xlsb
from fmeagraph.ingest.sheets import CellBudget, NotAWorksheet, Sheet, Unreadable

__all__ = ["read_sheets"]

_ENCRYPTED = "it is protected by a password. Save a copy without one, and import that"
_OTHERS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"SQLite format 3": "a database",
    b"{\\rtf": "an RTF document",
}


def read_sheets(data: bytes, is_heading: Callable[[str], bool], encoding: str | None = None) -> list[Sheet]:
    """Return a file's sheets. ``is_heading`` helps to detect a text file's encoding and separator."""
    budget = CellBudget()
    if not data.strip():
        raise Unreadable("it is empty")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_archive(data, budget)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise Unreadable(_ENCRYPTED)
        if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
            raise NotAWorksheet("it is a Word 97-2003 document. Save it as .docx, and import that")
        check_xls(data)
        return read_binary_workbook(data, budget)
    for magic, what in _OTHERS.items():
        if data.startswith(magic):
            raise NotAWorksheet(f"it is {what}, not a worksheet")

    text, warning = decode(data, is_heading, encoding)
    if text.lstrip().startswith("<?xml") and "<html" not in text[:2000].lower():
        raise NotAWorksheet("it is XML. If it is a spreadsheet, save it as .xlsx and import that")
    if has_markdown_table(text):
        sheets = read_markdown(text, budget)
    elif has_html_table(text):
        sheets = read_html(text, budget)
    else:
        sheets = [read_delimited(text, is_heading, budget)]
    if warning:
        for sheet in sheets:
            sheet.warnings.insert(0, warning)
    return sheets


def _read_archive(data: bytes, budget: CellBudget) -> list[Sheet]:
    archive = Archive(data)
    if "xl/workbook.xml" in archive:
        return read_xlsx(archive, data, budget)
    if "xl/workbook.bin" in archive:
        check_xlsb(archive)
        return read_binary_workbook(data, budget)
    if "word/document.xml" in archive:
        return read_docx(archive, budget)
    if "content.xml" in archive:
        if "META-INF/manifest.xml" in archive and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise Unreadable(_ENCRYPTED)
        return read_ods(archive, budget)
    if "encrypted-package" in archive:
        raise Unreadable(_ENCRYPTED)
    raise NotAWorksheet("it is a zip archive or a presentation, not a worksheet")
