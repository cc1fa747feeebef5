"""Writes pages as a formatted Excel workbook: title block, merged cells, wrapped text, frozen header, print set-up."""

import io
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from fmeagraph.export.pages import Page
from fmeagraph.export.styles import A3, A4, LINE, MAX_ROW_HEIGHT, Styles, lines_needed, new_workbook, write_text
from fmeagraph.model.fields import EFFECTS, RATINGS, REVISED
from fmeagraph.model.registry import FIELDS, FMEA, Display, Kind

__all__ = ["first_sheet_row", "sheet_names", "workbook_bytes"]

_BLANK_ROWS = 25
_MAX_MERGED_ROWS = 12  # A merged cell shows its text once, so a taller one could leave a printed page without it.
_MAX_A4_WIDTH = 170
_PAGE_WIDTH = 260  # Characters across A3, at about 7 points.
_MAX_SHEET_NAME_LENGTH = 31

# Column widths, in characters.
_FIGURE_WIDTH = 4.0
_MIN_TEXT_WIDTH = 7
_MAX_WORD_WIDTH = 16
_MAX_TEXT_WIDTH = 40
_MIN_HORIZONTAL_HEADING_WIDTH = 6
_MIN_LABEL_WIDTH, _MIN_VALUE_WIDTH = 14, 34  # In the title block.

_SAMPLED_ROWS = 2000
_BLANK_FORM_TEXT_LENGTH = 24
_MIN_EXTRA_WIDTH_SHARE = 0.3

_RANKS = {*RATINGS, *(REVISED[name] for name in RATINGS)}
_FIGURES = {name for name, field in FIELDS.items() if field.display is Display.FIGURE}
_MERGED_FIELDS = {
    *("higher_item", "item", "item_number", "step_number", "step", "machine", "higher_function", "function"),
    *("requirement", "mode", *EFFECTS, "severity"),
}
_NUMBER = re.compile(r"(?:0|[1-9][0-9]{0,8})(?:\.[0-9]{0,3}[1-9])?")


def sheet_names(names: Sequence[str]) -> list[str]:
    """Return a unique sheet name that Excel allows for each name."""
    taken = ["History"]  # Excel reserves this name.
    for name in names:
        base = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", name).split()) or "Sheet"
        choices = (
            base[:_MAX_SHEET_NAME_LENGTH] if number == 1 else f"{base[:26]} {number}"
            for number in range(1, len(taken) + 2)
        )
        taken.append(next(each.strip() for each in choices if each.strip().lower() not in map(str.lower, taken)))
    return taken[1:]


def workbook_bytes(pages: Sequence[Page]) -> bytes:
    """Return a workbook with one sheet per page."""
    out = io.BytesIO()
    with new_workbook(out) as book:
        styles = Styles(book)
        for name, page in zip(sheet_names([page.name for page in pages]), pages, strict=True):
            _SheetWriter(book.add_worksheet(name), styles, page).write()
    return out.getvalue()


def first_sheet_row(page: Page) -> int:
    """Return the number of the first row under the header."""
    return _header_top(page, _widths(page)) + _header_rows(page) + 1


def _header_rows(page: Page) -> int:
    return 1 + any(column.group for column in page.columns)


def _header_top(page: Page, widths: Sequence[float]) -> int:
    return 2 + -(-len(page.title_block) // len(_title_block_slots(widths)))


def _width_range(page: Page, index: int) -> tuple[float, float]:
    """Return a column's minimum width, which fits nearly all of its words, and its preferred width."""
    column = page.columns[index]
    texts = [row[index] for row in page.rows[:_SAMPLED_ROWS] if row[index]]
    lengths = sorted(len(text.encode()) for text in texts) or [0 if page.rows else _BLANK_FORM_TEXT_LENGTH]
    if column.field in _FIGURES and (not texts or lengths[-1] <= _FIGURE_WIDTH):
        return _FIGURE_WIDTH, _FIGURE_WIDTH
    words = sorted(len(word) for text in texts for word in text.split()) or [0]
    long_word, long_text = words[len(words) * 98 // 100], lengths[len(lengths) * 3 // 4]
    heading = max(map(len, column.heading.split() or [""]))
    minimum = min(max(long_word * 0.9 + 1, heading + 0.5, _MIN_TEXT_WIDTH), _MAX_WORD_WIDTH)
    return minimum, max(minimum, min(long_text * 0.6 + 4, _MAX_TEXT_WIDTH))


def _widths(page: Page) -> list[float]:
    """Return the column widths: each wide enough for its words, and the total narrow enough to print legibly."""
    ranges = [_width_range(page, index) for index in range(len(page.columns))]
    minimum, preferred = sum(low for low, _ in ranges), sum(high for _, high in ranges)
    share = min(max((_PAGE_WIDTH - minimum) / max(preferred - minimum, 1), _MIN_EXTRA_WIDTH_SHARE), 1)
    return [low + (high - low) * share for low, high in ranges]


def _title_block_slots(widths: Sequence[float]) -> list[tuple[range, range]]:
    """Return the columns for each label and its value, for up to three pairs in one row of the title block."""
    spans: list[range] = []
    start = 0
    for end in range(1, len(widths) + 1):
        if sum(widths[start:end]) >= (_MIN_VALUE_WIDTH if len(spans) % 2 else _MIN_LABEL_WIDTH):
            spans.append(range(start, end))
            start = end
    return list(zip(spans[:6:2], spans[1:6:2], strict=False)) or [(range(1), range(1, len(widths)))]


class _SheetWriter:
    """Writes one page to one sheet."""

    def __init__(self, sheet: Any, styles: Styles, page: Page) -> None:
        self.sheet, self.styles, self.page = sheet, styles, page
        self.widths = _widths(page)
        self.top = _header_top(page, self.widths)
        self.first = self.top + _header_rows(page)
        self.heights: dict[int, float] = {}

    def write(self) -> None:
        page, across = self.page, range(len(self.widths))
        self._put(range(1), across, page.title, "title")
        self.heights[0] = 28
        slots = _title_block_slots(self.widths)
        for index, (label, value) in enumerate(page.title_block):
            row, slot = divmod(index, len(slots))
            self._put(range(row + 1, row + 2), slots[slot][0], f"{label}:", "label")
            self._put(range(row + 1, row + 2), slots[slot][1], value, "text")
        self._write_header()
        if page.rows:
            self._write_body()
        else:
            self._write_blank_rows()
        for row, note in enumerate(page.notes, self.first + len(page.rows) + 1):
            self._put(range(row, row + 1), across, note, "note")
        for column, width in enumerate(self.widths):
            self.sheet.set_column(column, column, width)
        for row, height in self.heights.items():
            self.sheet.set_row(row, min(height, MAX_ROW_HEIGHT))
        self._set_up_page()

    def _put(self, rows: range, columns: range, text: str, style: str) -> None:
        cell_format = self.styles[style]
        if len(rows) > 1 or len(columns) > 1:
            self.sheet.merge_range(rows[0], columns[0], rows[-1], columns[-1], "", cell_format)
        if style == "figure" and _NUMBER.fullmatch(text):
            self.sheet.write_number(rows[0], columns[0], float(text), cell_format)
        else:
            write_text(self.sheet, rows[0], columns[0], text, cell_format)
        lines = 8 if style == "upright" else lines_needed(text, sum(self.widths[columns[0] : columns[-1] + 1]))
        for row in rows:
            self.heights[row] = max(self.heights.get(row, LINE + 4), (lines * LINE + 4) / len(rows))

    def _write_header(self) -> None:
        columns = self.page.columns
        for group, run in groupby(range(len(columns)), lambda index: columns[index].group):
            indexes = list(run)
            if group:
                self._put(range(self.top, self.top + 1), range(indexes[0], indexes[-1] + 1), group, "group")
            for index in indexes:
                style = "upright" if self.widths[index] < _MIN_HORIZONTAL_HEADING_WIDTH else "heading"
                rows = range(self.top + bool(group), self.first)
                self._put(rows, range(index, index + 1), columns[index].heading, style)
        if self.first - self.top > 1:
            self.heights[self.first - 1] += self.heights[self.top] - LINE - 4
            self.heights[self.top] = LINE + 4

    def _write_body(self) -> None:
        for column, rows in self._cell_ranges():
            style = "figure" if self.page.columns[column].field in _FIGURES else "text"
            shifted = range(rows.start + self.first, rows.stop + self.first)
            self._put(shifted, range(column, column + 1), self.page.rows[rows.start][column], style)

    def _cell_ranges(self) -> Iterator[tuple[int, range]]:
        """Yield the column and the rows of each cell.

        Equal items, functions, modes and effects are merged downwards, but not past a change in a column to their left.
        """
        rows = self.page.rows
        breaks = {0, len(rows)}
        for index, column in enumerate(self.page.columns):
            field = column.field or ""
            if self.page.kind is not Kind.BOM and (field in _MERGED_FIELDS or field.startswith("level_")):
                breaks |= {row for row in range(1, len(rows)) if rows[row][index] != rows[row - 1][index]}
                start = 0
                for end in range(1, len(rows) + 1):
                    if (
                        end in breaks
                        or end - start == _MAX_MERGED_ROWS
                        or not rows[start][index]
                        or self._would_vanish(end)
                    ):
                        yield index, range(start, end)
                        start = end
            else:
                yield from ((index, range(row, row + 1)) for row in range(len(rows)))

    def _would_vanish(self, row: int) -> bool:
        """Return whether merging could leave the row with no text of its own, so that it would disappear."""
        own = zip(self.page.rows[row], self.page.rows[row - 1], self.page.columns, strict=True)
        return not any(
            text.strip("-–—_=. 0") and (text != above or column.field not in _MERGED_FIELDS)
            for text, above, column in own
            if column.field != "id" and not (column.field or "").startswith("level_")
        )

    def _write_blank_rows(self) -> None:
        fields = [column.field for column in self.page.columns]
        last = self.first + _BLANK_ROWS - 1
        for row in range(self.first, last + 1):
            self.heights[row] = 3 * LINE
            for column, field in enumerate(fields):
                self._put(range(row, row + 1), range(column, column + 1), "", "figure" if field in _FIGURES else "text")
            for prefix in ("", "revised_"):
                if {prefix + "rpn", prefix + "detection"} <= set(fields):
                    cells = ",".join(xl_rowcol_to_cell(row, fields.index(prefix + name)) for name in RATINGS)
                    formula = f'=IF(COUNT({cells})=3,PRODUCT({cells}),"")'
                    self.sheet.write_formula(row, fields.index(prefix + "rpn"), formula, self.styles["figure"], "")
        rule = {"validate": "integer", "criteria": "between", "minimum": 1, "maximum": 10}
        for column, field in enumerate(fields):
            if field in _RANKS and self.page.kind.form is FMEA:
                self.sheet.data_validation(self.first, column, last, column, rule | {"error_message": "Rate 1 to 10."})

    def _set_up_page(self) -> None:
        sheet = self.sheet
        sheet.hide_gridlines(2)
        sheet.freeze_panes(self.first, 0)
        sheet.set_landscape()
        sheet.set_paper(A3 if sum(self.widths) > _MAX_A4_WIDTH else A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.4, 0.4, 0.5, 0.6)
        sheet.repeat_rows(self.top, self.first - 1)
        # In a footer, & starts a format code. The space stops a digit in the name from joining the font size.
        sheet.set_footer(f"&L&8 {self.page.name[:80].replace('&', '&&')}&R&8Page &P of &N")
