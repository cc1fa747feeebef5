"""Defines ``Sheet``, the grid of text that every file format is converted to, and the import's limits and errors."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

__all__ = [
    "BLANK",
    "ERROR_VALUE",
    "MAX_CELLS",
    "MAX_COLUMNS",
    "MAX_FILE_BYTES",
    "MAX_UNPACKED_BYTES",
    "CellBudget",
    "Line",
    "Merge",
    "NotAWorksheet",
    "Sheet",
    "Unreadable",
    "clean",
    "column_index",
    "column_letter",
]

MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 500 * 2**20
MAX_CELLS = 10_000_000
MAX_COLUMNS = 256
"""The number of columns that are searched for a header or a title block."""

BLANK = "(blank)"
"""The mark for an empty cell that does not continue the cell above. A row with this mark is read exactly as typed."""

# The text of a failed formula, in any language. We write #FORMULA! ourselves, for one that was never calculated.
ERROR_VALUE = re.compile(r"#FORMULA! .*|#(?:[A-Z¡¿/0 _]{3,14}[!?]|N/[AD]|NV)|Err:\d+", re.DOTALL)

# A zero-width joiner is kept after an emoji, and in scripts that need it for spelling.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\ud800-\udfff\ufffe\uffff]"
    "|(?<![\u0600-\u0dff\U0001f000-\U0001faff])[\u200c\u200d]"
)
_LINE_END = re.compile("\r\n|[\r\x0b\x0c\u2028\u2029]")


class Unreadable(Exception):
    """The file cannot be imported. The message gives the cause, and the caller adds the file's name."""

    def __init__(self, cause: str, sheet: str = "") -> None:
        super().__init__(cause)
        self.sheet = sheet


class NotAWorksheet(Unreadable):
    """The file is not a worksheet at all. When a folder is imported, such a file is skipped and is not an error."""


class CellBudget:
    """Counts a file's cells, to refuse the file as soon as it has too many."""

    def __init__(self) -> None:
        self._left = MAX_CELLS

    def spend(self, cells: int) -> None:
        """Count more cells. Raise ``Unreadable`` if the total is over the limit."""
        self._left -= cells
        if self._left < 0:
            raise Unreadable(f"it has more than {MAX_CELLS:,} cells, which is the limit. Split it into several files")


def clean(text: str) -> str:
    """Trim a text, normalise its line ends, and remove invisible characters."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
    if text.isprintable():
        return text.strip()
    return _LINE_END.sub("\n", _INVISIBLE.sub("", text)).replace("\xa0", " ").strip()


def column_letter(index: int) -> str:
    """Return a column's letters: A for 0, AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def column_index(letters: str) -> int:
    """Return a column's index: 0 for A, 26 for AA."""
    return (column_index(letters[:-1]) + 1) * 26 + ord(letters[-1].upper()) - 65 if letters else -1


class Line(NamedTuple):
    """A row that is not empty. ``number`` counts from 1."""

    number: int
    cells: list[str]

    def at(self, column: int) -> str:
        """Return a cell's text, or "" beyond the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""

    def clipped(self) -> "Line":
        """Return the line without the cells beyond ``MAX_COLUMNS``."""
        return self if len(self.cells) <= MAX_COLUMNS else Line(self.number, self.cells[:MAX_COLUMNS])

    def filled(self) -> list[tuple[int, str]]:
        """Return the column and text of each cell that is not empty."""
        return [(column, text) for column, text in enumerate(self.cells) if text]


class Merge(NamedTuple):
    """A range of merged cells. Rows count from 1 and columns from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """A grid of text. Empty rows are not stored, so a stray cell far down uses no extra memory.

    Each table in a Word, Markdown or HTML file is a sheet with ``embedded`` set. ``captions`` is the text before it.
    """

    name: str
    budget: CellBudget
    lines: list[Line] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    indents: dict[tuple[int, int], int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    struck: dict[int, list[int]] = field(default_factory=dict)
    """The columns with struck-through text, by row."""
    drawn: dict[int, list[int]] = field(default_factory=dict)
    """The columns with a picture or a shape, by row."""
    embedded: bool = False
    captions: list[str] = field(default_factory=list)

    def add(self, number: int, typed: Iterable[str]) -> None:
        """Add the next row."""
        raw = list(typed)
        self.budget.spend(len(raw))
        cells = [clean(text) if text else "" for text in raw]
        if cells != raw:
            for column, text in enumerate(raw):
                if cells[column] and text[0].isspace():
                    self.indents[number, column] = len(text) - len(text.lstrip())
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            self.lines.append(Line(number, cells))

    def cell(self, row: int, column: int) -> str:
        """Return a cell's name for a message, such as "cell F3"."""
        return f"cell {column_letter(column)}{row}"
