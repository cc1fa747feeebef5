"""Finds an xlsx sheet's hidden rows, hidden columns and struck-through cells. The author may consider them deleted."""

import re
from xml.etree.ElementTree import Element

from fmeagraph.ingest.formats.archive import Archive, children, tag
from fmeagraph.ingest.sheets import Sheet, column_index

__all__ = ["HiddenCellFinder"]

_HIDDEN_ROW = re.compile(rb'<row r="(\d{1,9})"[^<>]*? hidden="(?:1|true)"')
_HIDDEN_COLUMNS = re.compile(rb'<col(?=[^<>]*? hidden="(?:1|true)")(?=[^<>]*? min="(\d{1,9})")[^<>]*? max="(\d{1,9})"')
_STYLED = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^<>]*? s="(\d{1,9})"')
_SHARED = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^<>]*? t="s"[^<>]*+><v>(\d{1,9})<')


def _is_struck(element: Element) -> bool:
    return any(tag(each) == "strike" and each.get("val") not in ("0", "false") for each in element.iter())


def _parse_if_struck(archive: Archive, name: str) -> Element | None:
    """Parse an XML file only if it has struck-through text. Most have none, so this saves time."""
    return archive.xml(name) if name in archive and b"<strike" in archive.read(name) else None


class HiddenCellFinder:
    """Finds hidden and struck-through cells, using the workbook's styles and shared strings."""

    def __init__(self, archive: Archive) -> None:
        self._styles: set[int] = set()
        self._texts: set[int] = set()
        if (styles := _parse_if_struck(archive, "xl/styles.xml")) is not None:
            fonts = {str(i) for i, font in enumerate(children(styles, {"font"}, {"fonts"})) if _is_struck(font)}
            formats = children(styles, {"xf"}, {"cellXfs"})
            self._styles = {index for index, each in enumerate(formats) if each.get("fontId") in fonts}
        if (texts := _parse_if_struck(archive, "xl/sharedStrings.xml")) is not None:
            self._texts = {index for index, each in enumerate(texts) if _is_struck(each)}

    def mark(self, sheet: Sheet, xml: bytes) -> None:
        """Record the hidden rows, hidden columns and struck-through cells on the sheet."""
        if b' hidden="1"' in xml or b' hidden="true"' in xml:
            sheet.hidden_rows.update(map(int, _HIDDEN_ROW.findall(xml)))
            sheet.hidden_columns += [range(int(first) - 1, int(last)) for first, last in _HIDDEN_COLUMNS.findall(xml)]
        for pattern, struck in ((_STYLED, self._styles), (_SHARED, self._texts)):
            if struck:
                for letters, row, index in pattern.findall(xml):
                    if int(index) in struck:
                        sheet.struck.setdefault(int(row), []).append(column_index(letters.decode()))
