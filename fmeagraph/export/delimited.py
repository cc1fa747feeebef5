"""Writes a page as CSV."""

import csv
import io
import re

from fmeagraph.export.pages import Page

__all__ = ["csv_bytes", "first_csv_row"]

# A spreadsheet would run these cells as formulas, so they get a leading apostrophe. The importer removes it.
_FORMULA = re.compile(r"(?!-[\d.]*\Z)'*[=+\-@]")


def _title_block(page: Page) -> list[list[str]]:
    return [[page.title], *([f"{label}:", value] for label, value in page.title_block), []]


def first_csv_row(page: Page) -> int:
    """Return the number of the first row under the header."""
    return len(_title_block(page)) + 2


def csv_bytes(page: Page) -> bytes:
    """Return the page as CSV in UTF-8. Excel needs the byte-order mark to show accents correctly."""
    rows = [*_title_block(page), [column.heading for column in page.columns], *page.rows]
    if page.notes:
        rows += [[], *([note] for note in page.notes)]
    out = io.StringIO()
    csv.writer(out).writerows(
        [f"'{cell}" if _FORMULA.match(cell) else cell for cell in row] + [""] * (len(page.columns) - len(row))
        for row in rows
    )
    return out.getvalue().encode("utf-8-sig")
