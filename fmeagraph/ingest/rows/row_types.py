"""Tells a table's real rows from the others: hints, examples, bands, footers, filler and rows that have slipped."""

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

__all__ = ["LineSorter"]

_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>")
_COLUMN_MARK = re.compile(r"\(?(\d{1,2}[a-z]?|[a-zA-Z]\d?)\)?")
_RANGE = re.compile(r"\(?\s*(?:[01]\s*(?:[-–~]|to|\.\.+)\s*(?:4|5|10)|A\s*[-–]\s*[E-F])\s*\)?")
# "1-10", "Score 1 to 5" and "1 = none, 10 = hazardous" give a whole scale. "3-4" and "7 = High" are ratings.
_SCALE = re.compile(
    r"\D*[01] ?(?:[-–~…]|\.\.+|to|bis|do|[aà]) ?(?:4|5|10)\D*"
    r"|\D*(?:[01] ?[=:(]\D+(?:5|10)|(?:5|10) ?[=:(]\D+[01]) ?[=:(]\D+"
)
_NUMBER = re.compile(r"\d+")
# These two are for a row's cells with a zero byte between them.
_LABEL_AND_FIGURES = re.compile(r"\0*+([^\0\d]{2,19}+)\0[\0\d.]++")
_TWO_NUMBERS = re.compile(r"\d[^\0\d]{1,8}+\d")
_SERIAL = re.compile(r"\S*\d\S*|[A-Z]{1,4} \d+")
_PROSE = {"mode", "cause", *EFFECTS, *CONTROLS}
_FOOTER_CELLS = 4
_PLACES = {"item", "higher_item", "item_function", "step", "step_number"}


class LineSorter:
    """Judges the lines of one table."""

    def __init__(self, table: Table, columns: Sequence[Column], fields: Mapping[int, str], headings: Headings) -> None:
        self._fields, self._headings, self._width = fields, headings, len(columns)
        self._rated = [index for index, name in fields.items() if name in (*RATINGS, "rpn")]
        self._numeric = [index for index in self._rated if columns[index].numeric >= 0.5]
        self._prose = [index for index, name in fields.items() if name in _PROSE and columns[index].numeric < 0.5]
        self._headed = [column.index for column in columns if column.stack] or [0]
        numbered = fields.get(self._headed[0]) == "id" and fields.get(self._headed[0] + 1) == "mode"
        self._first = self._headed[0] + numbered
        self._banners = {
            (each.top, each.left) for each in table.sheet.merges if self._spans(each.left, each.right) >= 3
        }
        self._wide = {row for row, _ in self._banners}
        self._ruled = table.sheet.part  # In a text file's table, nothing can stand beside the columns.
        self._band_column: int | None = None
        self._widest_aside = max(len(self._rated) + 1, _FOOTER_CELLS)

    def _spans(self, left: int, right: int) -> int:
        return sum(left <= index <= right for index in self._fields) if right - left >= 2 else 0

    def _is_rated(self, line: Line) -> bool:
        return any(parse_rating(line.at(index)) for index in self._rated)

    def is_filler(self, line: Line) -> bool:
        """Only what formulas show on a row that nobody has filled in."""
        return all(
            text.strip("-–—_=.` ") in ("", "0", "FALSE")
            or (self._fields.get(index) == "id" and _SERIAL.fullmatch(text))
            or ERROR_VALUE.fullmatch(text)
            for index, text in enumerate(line.cells)
        )

    def is_hint(self, line: Line) -> bool:
        """A row under the header that says how to fill the columns in, or numbers them."""
        texts = [text for _, text in line.filled()]
        marks = [match[1] for text in texts if (match := _COLUMN_MARK.fullmatch(text))]
        if len(texts) > 2 and len(marks) == len(texts) and len(set(marks)) == len(marks):
            return any(line.at(index) for index in self._prose)
        if self._gives_units(line):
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
        wordy = sum(len(line.at(index).split()) > 3 for index in self._numeric)
        return hints > len(texts) / 2 or (wordy > 1 and wordy >= len(self._numeric) - 1)

    def _gives_units(self, line: Line) -> bool:
        """Whether the rating columns have their scales, or have words on a row that names nothing."""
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
            bool(self._prose) and all(not text or is_placeholder(text) for text in named) and not self.is_filler(line)
        )

    def scale_in(self, hint: Line) -> str:
        """The one scale that a row of hints gives the ratings."""
        texts = [hint.at(index) for index, name in self._fields.items() if name in RATINGS]
        tops = {max(map(int, _NUMBER.findall(text))) for text in texts if len(text) < 200 and _SCALE.fullmatch(text)}
        return f"1-{tops.pop()}" if len(tops) == 1 else ""

    def is_no_row(self, line: Line) -> bool:
        """Filler, or a lone text such as a band or a note."""
        cells = line.filled()
        lone = len(cells) == 1 and (line.number in self._wide or cells[0][0] <= self._headed[0])
        return lone or self.is_filler(line)

    def is_example(self, line: Line) -> bool:
        """A template's worked row, marked as such."""
        texts = [text for _, text in line.filled()]
        marked = [self._is_marked_example(text) for text in texts]
        return marked[0] or sum(marked) > 1

    def _is_marked_example(self, text: str) -> bool:
        # "Example: brake hose" and "e.g. brake hose", but not "Example board".
        head = re.split(r"[:：)\]\n]|\s[-–—]\s|(?<=\.)[\s,]", text.lstrip("([<*"), maxsplit=1)[0]
        return self._headings.is_word(head.rstrip("0123456789 "), "examples")

    def is_aside(self, line: Line) -> bool:
        """A page's footer or a subtotal, in the middle of the table."""
        cells = line.cells
        filled = len(cells) - cells.count("")
        if filled > self._widest_aside:
            return False
        joined = "\0".join(cells)
        if self._rated and filled > 1 and (label := _LABEL_AND_FIGURES.fullmatch(joined)):
            return self._headings.is_word(label[1], "totals") and self._is_rated(line)
        # "Page 2" beside other text may be a reference. "Page 2 of 3" is not.
        if filled > _FOOTER_CELLS or (filled > 1 and not _TWO_NUMBERS.search(joined)) or BLANK in cells:
            return False
        return max(map(self._page_numbers, filter(None, cells))) > (filled > 1) and not self._is_rated(line)

    def may_be_a_row(self, aside: Line) -> bool:
        """Whether a footer could also be an item named "Page 2", or has other text where the analysis stands."""
        pages = {index: self._page_numbers(text) for index, text in aside.filled()}
        others = [index for index in self._prose or self._fields if pages.get(index) == 0]
        return max(pages.values()) == 1 or (max(pages.values()) > 1 and bool(others))

    def _page_numbers(self, text: str) -> int:
        """How many numbers a text such as "Page 2 of 3" has. Any other text has none."""
        words, count = _NUMBER.subn(" ", text) if len(text) < 30 else ("", 0)
        return count if count and self._headings.is_word(words, "pages") else 0

    def tail_start(self, lines: Sequence[Line]) -> int:
        """Where the table ends, and its notes, legend or the next page's title begin."""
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
        """A row of headings or labels, such as "Rev | Date | Author", with or without a caption above it."""
        first = lines[0].filled()
        line = lines[-1] if len(first) == 1 and first[0][0] <= self._headed[0] else lines[0]
        texts = [text for _, text in line.filled()]
        known = sum(self._headings.is_exact(text) or label_of(text, self._headings) is not None for text in texts)
        return known > max(len(texts) * 0.6, 1) and BLANK not in texts and not self._is_rated(line)

    def _heads_a_scale(self, line: Line) -> bool:
        """Headings such as "Severity | Description", which need no empty row above them."""
        texts = [text for _, text in line.filled()]
        headed = len(texts) > 1 and len(texts[0]) > 2 and all(map(self._headings.is_exact, texts))
        match = self._headings.sure(texts[0]) if headed else None
        return match is not None and any(name in (*RATINGS, "rpn") for name, _ in match.senses.get("fmea", ())[:1])

    def _is_fully_rated(self, line: Line) -> bool:
        return sum(bool(parse_rating(line.at(index))) for index in self._rated) >= min(len(self._numeric), 3) > 0

    def _opens_legend(self, line: Line) -> bool:
        texts = [text for _, text in line.filled()]
        headed = len(texts) > 1 and sum(map(self._headings.is_heading, texts)) >= len(texts) / 2
        return headed or self._is_footer(texts[0]) or (len(texts) == 1 and self._headings.is_heading(texts[0]))

    def _is_sign_off(self, line: Line) -> bool:
        """Boxes such as "Prepared", "Checked" and "Approved", with the names beside or beneath them."""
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
            # A row of totals, or the "Page: 1" of a title block, has numbers among the ratings.
            worded = any(line.at(index) for index in self._prose if index != cells[0][0])
            if not worded and len(cells) == 2 and self._fields.get(cells[1][0]) == "rpn":
                return self._headings.starts_with(cells[0][1], "footers") or self._is_footer(cells[0][1])
            return self._is_footer(cells[0][1]) and (cells[0][1].endswith((":", "：")) or not worded)
        if self._is_footer(cells[0][1]) or self.is_filler(line):
            return True
        if len(cells) > 1 or not self._prose:
            return False
        name = self._fields.get(cells[0][0], "")
        return line.number in self._wide or (cells[0][0] <= self._headed[0] and name not in (*_PROSE, "function"))

    def band(self, line: Line, following: Line | None, *, first: bool) -> str | None:
        """The item that a row names for the rows below it, if it is such a band."""
        cells = line.filled()
        if len(cells) > 2 or not self._prose:
            return None
        column, text = cells[0][0], " ".join(text for _, text in cells)
        label, colon, value = text.replace("：", ":").partition(":")
        if colon and value.strip() and label_of(label, self._headings) in SUBJECT_LABELS and column <= self._first:
            return value.strip()
        if len(cells) == 2 and following and all((line.number, index) in self._banners for index, _ in cells):
            return cells[0][1] if column <= self._headed[0] else None
        if len(cells) > 1 or following is None or parse_rating(text) is not None:
            return None
        name = self._fields.get(column, "")
        in_place = name in _PLACES or name.startswith("level_")
        if in_place and not following.at(column) and column != self._band_column:
            return None  # An item on a row of its own, which the rows below continue.
        if first and column <= self._headed[0] and (following.at(column) or not name) and name not in _PROSE:
            self._band_column = column
        unnamed = column <= self._headed[0] and name in ("", "id")
        return text if line.number in self._wide or column == self._band_column or unnamed else None

    def slipped_at(self, line: Line) -> int | None:
        """The first column whose cell shows that the row's cells are not under their headings."""
        cells = line.cells
        worded = [
            index
            for index in self._numeric
            if index < len(cells) and (text := cells[index]) and parse_rating(text) is None and _is_wording(text)
        ]
        numbers = [index for index in self._prose if index < len(cells) and _is_bare_number(cells[index])]
        if self._ruled and len(cells) > self._width and not self._is_rated(line):
            return 0
        if not worded and not numbers:
            return None
        overflows = len(cells) > self._width
        short = any(not line.at(index) for index in self._numeric)
        sentence = any(len(cells[index].split()) > 2 and self._fields[index] != "rpn" for index in worded)
        if (worded and (numbers or overflows or sentence)) or (numbers and (short or overflows)):
            return min(worded + numbers)
        return None


def _is_wording(text: str) -> bool:
    return sum(map(str.isalpha, text)) > 3 and not is_placeholder(text) and not ERROR_VALUE.fullmatch(text)


def _is_bare_number(text: str) -> bool:
    return text.isdigit() and text != "0"
