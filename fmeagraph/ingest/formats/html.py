"""Reads HTML tables. Many systems export these with the extension .xls."""

import re
from html.parser import HTMLParser

from fmeagraph.ingest.sheets import CellBudget, Merge, Sheet, Unreadable

__all__ = ["escape_long_references", "has_html_table", "mark_superscripts", "read_html"]

_BREAKS = {"br", "p", "div", "li", "h1", "h2", "h3", "h4", "h5", "h6", "caption"}
_START = re.compile(r"^[^\S\n]*+<(?:!doctype|html|table)", re.IGNORECASE | re.MULTILINE)
_TABLE, _CELL = re.compile(r"<table[\s>]", re.IGNORECASE), re.compile(r"<t[dh][\s>]", re.IGNORECASE)
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_RAISED = re.compile(r"(?<=\d)<su[pb]>(?=[-−+]?\d)", re.IGNORECASE)
_STRUCK = {"s", "del", "strike"}
_NOT_SHOWN = re.compile(r"display: ?none")
_MAX_COLUMNS = 2**14


def has_html_table(text: str) -> bool:
    """Return whether a text is HTML with at least one table cell."""
    table = _TABLE.search(text)
    return bool(table and _START.search(text) and _CELL.search(text, table.end()))


def escape_long_references(text: str) -> str:
    """Escape "&#" before a number that is too long for a character code, because ``unescape`` may fail on it."""
    return re.sub(r"&(?=#[0-9]{20})", "&amp;", text)


def mark_superscripts(text: str) -> str:
    """Put "^" before a superscript or subscript number, so that 1 with footnote 0 is not read as 10."""
    return _RAISED.sub("^", text)


def read_html(text: str, budget: CellBudget) -> list[Sheet]:
    """Return a sheet for each table, with the text before it as captions."""
    parser = _TableParser(budget)
    # Remove comments and unclosed tags first: for each unclosed one, HTMLParser searches all the remaining text.
    closed, end, rest = _COMMENT.sub("", mark_superscripts(escape_long_references(text))).rpartition(">")
    text = closed + end + rest.replace("<", "&lt;")
    parser.feed(text.replace("<![", "<!-["))  # HTMLParser asserts on sections that it does not know.
    parser.close()
    parser.end_row()
    return parser.sheets


def _lines(pieces: list[str]) -> list[str]:
    return [line.strip() for line in "".join(pieces).split("\n") if line.strip()]


class _TableParser(HTMLParser):
    def __init__(self, budget: CellBudget) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self._budget = budget
        self._depth = 0
        self._row = 0
        self._cells: dict[int, list[str]] = {}
        self._covered_until: dict[int, int] = {}
        self._outside: list[str] = []
        self._pieces = self._outside

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._depth += 1
            if self._depth == 1:
                name = f"Table {len(self.sheets) + 1}"
                self.sheets.append(Sheet(name, self._budget, embedded=True, captions=_lines(self._outside)))
                self._outside.clear()
                self._row, self._covered_until = 0, {}
        elif tag == "tr" and self._depth == 1:
            self.end_row()
            self._row += 1
            if any(name == "hidden" or _NOT_SHOWN.search(value or "") for name, value in attrs):
                self.sheets[-1].hidden_rows.add(self._row)
        elif tag in ("td", "th") and self._depth == 1:
            self._start_cell(dict(attrs))
        elif tag in _BREAKS or tag == "tr":
            self._pieces.append("\n")
        if self._cells and tag in ("img", "svg"):
            self.sheets[-1].drawn.setdefault(self._row, []).append(next(reversed(self._cells)))
        if self._cells and (tag in _STRUCK or any("line-through" in (value or "") for _, value in attrs)):
            self.sheets[-1].struck.setdefault(self._row, []).append(next(reversed(self._cells)))

    def handle_endtag(self, tag: str) -> None:
        if tag == "table" and self._depth:
            self._depth -= 1
            if not self._depth:
                self.end_row()

    def handle_data(self, data: str) -> None:
        if self.cdata_elem is None:
            self._pieces.append(re.sub(r"[ \t\r\n]+", " ", data) if self._depth else data)

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        height, width = (
            max(int(typed), 1) if re.fullmatch("[0-9]{1,4}", typed := attributes.get(name) or "") else 1
            for name in ("rowspan", "colspan")
        )
        self._budget.spend(width)
        self._row = max(self._row, 1)
        column = next(reversed(self._cells), 0)
        while self._covered_until.get(column, 0) >= self._row:
            column += 1
        if column + width > _MAX_COLUMNS:
            raise Unreadable(f"a row has more than {_MAX_COLUMNS:,} columns, which is the limit")
        merge = Merge(self._row, column, self._row + height - 1, column + width - 1)
        self._covered_until.update(dict.fromkeys(range(column, column + width), merge.bottom))
        self.sheets[-1].merges.append(merge)
        self._pieces = self._cells[column] = []

    def end_row(self) -> None:
        if self._cells:
            cells = [""] * (max(self._cells) + 1)
            for column, pieces in self._cells.items():
                cells[column] = "\n".join(_lines(pieces))
            self.sheets[-1].add(self._row, cells)
        self._cells, self._pieces = {}, self._outside
