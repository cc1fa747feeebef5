"""Defines the cell styles of exported workbooks, and measures the space that text needs."""

import io
import math
import textwrap
import zipfile
import zlib
from functools import lru_cache
from pathlib import Path
from typing import Any

import xlsxwriter

from fmeagraph.model.errors import BadInput

__all__ = [
    "A3",
    "A4",
    "LINE",
    "MAX_ROW_HEIGHT",
    "Styles",
    "lines_needed",
    "new_workbook",
    "was_saved_by_another_program",
    "write_text",
]

LINE = 12.0
"""The height of a line of text, in points."""

MAX_ROW_HEIGHT = 409
"""Excel's limit, in points."""

A3, A4 = 8, 9
"""Excel's codes for paper sizes."""

_CHARACTERS_PER_WIDTH_UNIT = 1.15
_LAST_NARROW_CHARACTER = "\u2e7f"  # Chinese, Japanese and Korean characters come after it, and are twice as wide.
_AUTHOR = "fmeagraph"
_MAX_CELL_LENGTH = 32767
_FONT = {"font_name": "Arial", "font_size": 9, "text_wrap": True, "valign": "top"}
_BOXED = {**_FONT, "border": 1, "border_color": "#9AA5B1"}
_HEAD = {**_BOXED, "bold": True, "bg_color": "#DCE4EE", "align": "center", "valign": "vcenter"}
_STYLES: dict[str, dict[str, object]] = {
    "title": {**_FONT, "font_size": 15, "bold": True, "font_color": "#1F3552", "valign": "vcenter"},
    "label": {**_BOXED, "bold": True, "bg_color": "#F1F4F8"},
    # The text format stops Excel from converting an edited cell to a formula or a date.
    "text": {**_BOXED, "num_format": "@"},
    "figure": {**_BOXED, "align": "center"},
    "gap": {**_BOXED, "bold": True, "bg_color": "#FBE3DF"},
    "group": {**_HEAD, "bg_color": "#1F3552", "font_color": "#FFFFFF"},
    "heading": _HEAD,
    "upright": {**_HEAD, "rotation": 90},
    "note": {**_FONT, "italic": True},
}


def new_workbook(out: io.BytesIO) -> Any:
    """Create a workbook that never converts text to a formula or a link."""
    book = xlsxwriter.Workbook(out, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False})
    book.set_properties({"author": _AUTHOR})
    return book


def was_saved_by_another_program(path: Path) -> bool:
    """Return whether another program saved this workbook last. If so, it may contain work that exists nowhere else."""
    try:
        with zipfile.ZipFile(path) as book:
            if "docProps/core.xml" not in book.namelist():
                return True
            with book.open("docProps/core.xml") as properties:
                return f"lastModifiedBy>{_AUTHOR}<".encode() not in properties.read(1 << 16)
    except (OSError, zipfile.BadZipFile, zlib.error):
        return False


class Styles(dict[str, Any]):
    """A workbook's formats, by name."""

    def __init__(self, book: Any) -> None:
        super().__init__({name: book.add_format(style) for name, style in _STYLES.items()})


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Write a cell as text. Refuse a text that Excel would truncate."""
    if len(text) > _MAX_CELL_LENGTH:
        raise BadInput(
            f'{sheet.name}: the text "{text[:40]}..." has more than the {_MAX_CELL_LENGTH:,} characters that an Excel '
            "cell can contain. Export to .csv or .json instead."
        )
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would mistake this for its own rich text markup, and write it as XML.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    elif text:
        sheet.write_string(row, column, text, style)
    else:
        sheet.write_blank(row, column, None, style)


def _wrapped_length(line: str, room: int) -> int:
    if max(line) > _LAST_NARROW_CHARACTER:
        return math.ceil(2 * len(line) / room)
    return len(textwrap.wrap(line, room)) if len(line) > room else 1


@lru_cache(maxsize=1 << 14)
def lines_needed(text: str, width: float) -> int:
    """Return how many lines a text needs in a column. Excel does not adjust row heights for merged cells."""
    room = max(int(width * _CHARACTERS_PER_WIDTH_UNIT), 1)
    return sum(_wrapped_length(line or " ", room) for line in text.split("\n"))
