"""Classifies a table's lines: data rows, hints, examples, section rows, footers, filler and slipped rows.

A section row names the item of the rows below it. In a slipped row, the cells are under the wrong headings.
"""

import re
from collections.abc import Mapping, Sequence

from fmeagraph.ingest.columns.column import Column
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.sheets import BLANK, ERROR_VALUE, Line
from fmeagraph.ingest.tables.table_detection import Table
from fmeagraph.ingest.title_block.labels import label_of
from fmeagraph.model.fields import CONTROLS, EFFECTS, RATINGS, REVISED, SUBJECT_LABELS
from fmeagraph.model.ratings import parse_rating
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["RowClassifier"]

_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>")
_COLUMN_MARK = re.compile(r"\(?(\d{1,2}[a-z]?|[a-zA-Z]\d?)\)?")
_RANGE = re.compile(r"\(?\s*(?:[01]\s*(?:[-–~]|to|\.\.+)\s*(?:4|5|10)|A\s*[-–]\s*[E-F])\s*\)?")
# "1-10", "Score 1 to 5" and "1 = none, 10 = hazardous" give a whole scale. "3-4" and "7 = High" are ratings.
_SCALE = re.compile(
    r"\D*[01] ?(?:[-–~…]|\.\.+|to|bis|do|[aà]) ?(?:4|5|10)\D*"
    r"|\D*(?:[01] ?[=:(]\D+(?:5|10)|(?:5|10) ?[=:(]\D+[01]) ?[=:(]\D+"
)
_NUMBER = re.compile(r"\d+")
# These two match a row's cells joined by zero bytes.
_LABEL_AND_FIGURES = re.compile(r"\0*+([^\0\d]{2,19}+)\0[\0\d.]++")
_TWO_NUMBERS = re.compile(r"\d[^\0\d]{1,8}+\d")
_SERIAL = re.compile(r"\S*\d\S*|[A-Z]{1,4} \d+")
_TEXT_FIELDS = {"mode", "cause", *EFFECTS, *CONTROLS}
_FOOTER_CELLS = 4
_PLACES = {"item", "higher_item", "item_function", "step", "step_number"}


class RowClassifier:
    """Classifies the lines of one table."""

    def __init__(self, table: Table, columns: Sequence[Column], fields: Mapping[int, str], headings: Headings) -> None:
        self._fields, self._headings, self._width = fields, headings, len(columns)
        self._rated = [index for index, name in fields.items() if name in (*RATINGS, "rpn")]
        self._numeric = [index for index in self._rated if columns[index].is_numeric]
        self._text_columns = [
            index for index, name in fields.items() if name in _TEXT_FIELDS and not columns[index].is_numeric
        ]
        self._headed = [column.index for column in columns if column.stack] or [0]
        numbered = fields.get(self._headed[0]) == "id" and fields.get(self._headed[0] + 1) == "mode"
        self._first = self._headed[0] + numbered
        self._wide_merges = {
            (each.top, each.left) for each in table.sheet.merges if self._spans(each.left, each.right) >= 3
        }
        self._wide_rows = {row for row, _ in self._wide_merges}
        self._embedded = table.sheet.embedded  # A table in a text file has no side content.
        self._section_column: int | None = None
        self._max_footer_cells = max(len(self._rated) + 1, _FOOTER_CELLS)

    def _spans(self, left: int, right: int) -> int:
        return sum(left <= index <= right for index in self._fields) if right - left >= 2 else 0

    def _is_rated(self, line: Line) -> bool:
        return any(parse_rating(line.at(index)) for index in self._rated)

    def is_filler(self, line: Line) -> bool:
        """Return whether a line has only what formulas show on an unused row: zeros, errors and a row number."""
        return all(
            text.strip("-–—_=.` ") in ("", "0", "FALSE")
            or (self._fields.get(index) == "id" and _SERIAL.fullmatch(text))
            or ERROR_VALUE.fullmatch(text)
            for index, text in enumerate(line.cells)
        )

    def is_hint(self, line: Line) -> bool:
        """Return whether a line explains how to fill in the columns, or numbers them."""
        texts = [text for _, text in line.filled()]
        marks = [match[1] for text in texts if (match := _COLUMN_MARK.fullmatch(text))]
        if len(texts) > 2 and len(marks) == len(texts) and len(set(marks)) == len(marks):
            return any(line.at(index) for index in self._text_columns)
        if self._is_units_row(line):
            return True
        if self._is_rated(line):
            return False
        hints = sum(
            "?" in text
            or "？" in text
            or bool(_BRACKETED.fullmatch(text) or _RANGE.fullmatch(text))
            or self._headings.starts_with(text, "hints")
            for text in texts
            if not is_placeholder(text)
        )
        sentences = sum(len(line.at(index).split()) > 3 for index in self._numeric)
        return hints > len(texts) / 2 or (sentences > 1 and sentences >= len(self._numeric) - 1)

    def _is_units_row(self, line: Line) -> bool:
        """Return whether the rating cells state their scales, or contain words on an otherwise empty row."""
        cells = [text for index in self._rated if (text := line.at(index))]
        if not cells or any(text.replace(".", "", 1).isdigit() or ERROR_VALUE.fullmatch(text) for text in cells):
            return False
        ranks = [text for index in self._rated if self._fields[index] != "rpn" and (text := line.at(index))]
        if len(ranks) > 1 and all(len(text) < 200 and _SCALE.fullmatch(text) for text in ranks):
            return True
        named = [
            line.at(index)
            for index, name in self._fields.items()
            if index not in self._rated and name not in REVISED.values()
        ]
        return (
            bool(self._text_columns)
            and all(not text or is_placeholder(text) for text in named)
            and not self.is_filler(line)
        )

    def scale_in(self, hint: Line) -> str:
        """Return the scale that a row of hints states, or "" unless it states exactly one."""
        texts = [hint.at(index) for index, name in self._fields.items() if name in RATINGS]
        tops = {max(map(int, _NUMBER.findall(text))) for text in texts if len(text) < 200 and _SCALE.fullmatch(text)}
        return f"1-{tops.pop()}" if len(tops) == 1 else ""

    def is_not_data(self, line: Line) -> bool:
        """Return whether a line is filler, or a single text such as a section name or a note."""
        cells = line.filled()
        lone = len(cells) == 1 and (line.number in self._wide_rows or cells[0][0] <= self._headed[0])
        return lone or self.is_filler(line)

    def is_example(self, line: Line) -> bool:
        """Return whether a line is marked as a template's example."""
        texts = [text for _, text in line.filled()]
        marked = [self._is_marked_example(text) for text in texts]
        return marked[0] or sum(marked) > 1

    def _is_marked_example(self, text: str) -> bool:
        # "Example: brake hose" and "e.g. brake hose", but not "Example board".
        head = re.split(r"[:：)\]\n]|\s[-–—]\s|(?<=\.)[\s,]", text.lstrip("([<*"), maxsplit=1)[0]
        return self._headings.is_word(head.rstrip("0123456789 "), "examples")

    def is_footer_or_total(self, line: Line) -> bool:
        """Return whether a line in the middle of the table is a page footer or a subtotal."""
        cells = line.cells
        filled = len(cells) - cells.count("")
        if filled > self._max_footer_cells:
            return False
        joined = "\0".join(cells)
        if self._rated and filled > 1 and (label := _LABEL_AND_FIGURES.fullmatch(joined)):
            return self._headings.is_word(label[1], "totals") and self._is_rated(line)
        # "Page 2" beside other text may be a reference. "Page 2 of 3" is not.
        if filled > _FOOTER_CELLS or (filled > 1 and not _TWO_NUMBERS.search(joined)) or BLANK in cells:
            return False
        return max(map(self._page_numbers, filter(None, cells))) > (filled > 1) and not self._is_rated(line)

    def may_be_data(self, footer: Line) -> bool:
        """Return whether a footer could be a data row.

        It may be an item named "Page 2", or have other text in the data columns.
        """
        pages = {index: self._page_numbers(text) for index, text in footer.filled()}
        others = [index for index in self._text_columns or self._fields if pages.get(index) == 0]
        return max(pages.values()) == 1 or (max(pages.values()) > 1 and bool(others))

    def _page_numbers(self, text: str) -> int:
        """Count the numbers in a text such as "Page 2 of 3". Return 0 for any other text."""
        words, count = _NUMBER.subn(" ", text) if len(text) < 30 else ("", 0)
        return count if count and self._headings.is_word(words, "pages") else 0

    def tail_start(self, lines: Sequence[Line]) -> int:
        """Return the index at which the table ends, and its notes, its legend or the next page's title begin."""
        start = len(lines)
        while start and self._is_note(lines[start - 1]):
            start -= 1
        last_rated = next((i for i in range(start - 1, -1, -1) if self._is_fully_rated(lines[i])), 0)
        for index in range(last_rated + 1, start):
            apart = lines[index].number > lines[index - 1].number + 1
            if (apart or self._heads_a_scale(lines[index])) and self._opens_legend(lines[index]):
                return index
            if self._is_sign_off(lines[index]) or (apart and self._opens_a_table(lines[index : index + 2])):
                return index
        return start

    def _opens_a_table(self, lines: Sequence[Line]) -> bool:
        """Return whether the lines begin another table, such as "Rev | Date | Author", with or without a caption."""
        first = lines[0].filled()
        line = lines[-1] if len(first) == 1 and first[0][0] <= self._headed[0] else lines[0]
        texts = [text for _, text in line.filled()]
        known = sum(self._headings.is_exact(text) or label_of(text, self._headings) is not None for text in texts)
        return known > max(len(texts) * 0.6, 1) and BLANK not in texts and not self._is_rated(line)

    def _heads_a_scale(self, line: Line) -> bool:
        """Return whether a line heads a scale, as "Severity | Description" does. It needs no empty row above it."""
        texts = [text for _, text in line.filled()]
        headed = len(texts) > 1 and len(texts[0]) > 2 and all(map(self._headings.is_exact, texts))
        match = self._headings.match_strict(texts[0]) if headed else None
        return match is not None and any(name in (*RATINGS, "rpn") for name, _ in match.meanings.get("fmea", ())[:1])

    def _is_fully_rated(self, line: Line) -> bool:
        return sum(bool(parse_rating(line.at(index))) for index in self._rated) >= min(len(self._numeric), 3) > 0

    def _opens_legend(self, line: Line) -> bool:
        texts = [text for _, text in line.filled()]
        headed = len(texts) > 1 and sum(map(self._headings.is_heading, texts)) >= len(texts) / 2
        return headed or self._is_footer(texts[0]) or (len(texts) == 1 and self._headings.is_heading(texts[0]))

    def _is_sign_off(self, line: Line) -> bool:
        """Return whether a line has signature boxes, such as "Prepared", "Checked" and "Approved"."""
        texts = [text for _, text in line.filled()]
        boxes = {text for text in texts if len(text) < 40 and self._is_footer(text)}
        return len(boxes) > 1 and texts[0] in boxes and BLANK not in texts and not self._is_rated(line)

    def _is_footer(self, text: str) -> bool:
        head = re.split(r"[:：]", text, maxsplit=1)[0]
        labelled = head != text and label_of(head, self._headings) is not None
        return labelled or self._headings.is_word(head.rstrip("0123456789 /"), "footers")

    def _is_note(self, line: Line) -> bool:
        cells = line.filled()
        if BLANK in line.cells:
            return False
        if self._is_rated(line):
            # A row of totals, or a title block's "Page: 1", has numbers in the rating columns.
            textual = any(line.at(index) for index in self._text_columns if index != cells[0][0])
            if not textual and len(cells) == 2 and self._fields.get(cells[1][0]) == "rpn":
                return self._headings.starts_with(cells[0][1], "footers") or self._is_footer(cells[0][1])
            return self._is_footer(cells[0][1]) and (cells[0][1].endswith((":", "：")) or not textual)
        if self._is_footer(cells[0][1]) or self.is_filler(line):
            return True
        if len(cells) > 1 or not self._text_columns:
            return False
        name = self._fields.get(cells[0][0], "")
        return line.number in self._wide_rows or (
            cells[0][0] <= self._headed[0] and name not in (*_TEXT_FIELDS, "function")
        )

    def section(self, line: Line, following: Line | None, *, first: bool) -> str | None:
        """Return the item that a section row names for the rows below it, or None for any other row."""
        cells = line.filled()
        if len(cells) > 2 or not self._text_columns:
            return None
        column, text = cells[0][0], " ".join(text for _, text in cells)
        label, colon, value = text.replace("：", ":").partition(":")
        if colon and value.strip() and label_of(label, self._headings) in SUBJECT_LABELS and column <= self._first:
            return value.strip()
        if len(cells) == 2 and following and all((line.number, index) in self._wide_merges for index, _ in cells):
            return cells[0][1] if column <= self._headed[0] else None
        if len(cells) > 1 or following is None or parse_rating(text) is not None:
            return None
        name = self._fields.get(column, "")
        in_place = name in _PLACES or name.startswith("level_")
        if in_place and not following.at(column) and column != self._section_column:
            return None  # The item is alone in its row, and fill-down gives it to the rows below.
        if first and column <= self._headed[0] and (following.at(column) or not name) and name not in _TEXT_FIELDS:
            self._section_column = column
        unnamed = column <= self._headed[0] and name in ("", "id")
        return text if line.number in self._wide_rows or column == self._section_column or unnamed else None

    def slipped_at(self, line: Line) -> int | None:
        """Return the first column that shows that the row's cells are under the wrong headings, or None."""
        cells = line.cells
        textual = [
            index
            for index in self._numeric
            if index < len(cells) and (text := cells[index]) and parse_rating(text) is None and _is_text(text)
        ]
        numbers = [index for index in self._text_columns if index < len(cells) and _is_bare_number(cells[index])]
        if self._embedded and len(cells) > self._width and not self._is_rated(line):
            return 0
        if not textual and not numbers:
            return None
        overflows = len(cells) > self._width
        short = any(not line.at(index) for index in self._numeric)
        sentence = any(len(cells[index].split()) > 2 and self._fields[index] != "rpn" for index in textual)
        if (textual and (numbers or overflows or sentence)) or (numbers and (short or overflows)):
            return min(textual + numbers)
        return None


def _is_text(text: str) -> bool:
    return sum(map(str.isalpha, text)) > 3 and not is_placeholder(text) and not ERROR_VALUE.fullmatch(text)


def _is_bare_number(text: str) -> bool:
    return text.isdigit() and text != "0"
