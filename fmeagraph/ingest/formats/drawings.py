"""Finds the cells of an xlsx sheet that have a small picture or shape on them. Class symbols are often drawn."""

import posixpath
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from fmeagraph.ingest.formats.archive import Archive, children, tag
from fmeagraph.ingest.sheets import Sheet

__all__ = ["mark_drawings"]

_ANCHORS = {"twoCellAnchor", "oneCellAnchor"}
_MAX_SPAN = 3  # A drawing that covers more rows or columns than this is not a symbol.


def mark_drawings(archive: Archive, path: str, sheet: Sheet) -> None:
    """Record the cells with drawings in ``sheet.drawn``. ``path`` is the sheet's XML file in the archive."""
    for drawing in _drawings(archive, path):
        for anchor in children(archive.xml(drawing), _ANCHORS, {"AlternateContent", "Choice"}):
            corners = [_corner(each) for each in anchor if tag(each) in ("from", "to")] or [(0, 0)]
            (top, left), (bottom, right) = corners[0], corners[-1]
            if 0 <= bottom - top < _MAX_SPAN and 0 <= right - left < _MAX_SPAN:
                sheet.drawn.setdefault((top + bottom) // 2 + 1, []).extend(range(left, right + 1))


def _drawings(archive: Archive, path: str) -> Iterator[str]:
    folder, name = posixpath.split(path)
    rels = f"{folder}/_rels/{name}.rels"
    if rels not in archive:
        return
    for each in archive.xml(rels):
        target = posixpath.normpath(posixpath.join(f"/{folder}", each.get("Target", "")))[1:]
        if each.get("Type", "").endswith("/drawing") and target in archive:
            yield target


def _corner(marker: Element) -> tuple[int, int]:
    """Return the row and column of a drawing's corner, counted from 0."""
    numbers = {tag(each): int(each.text) for each in marker if each.text and each.text.isdecimal()}
    return numbers.get("row", 0), numbers.get("col", 0)
