"""Reads CSV and TSV files, with any common separator.

The csv module is not used, because it cannot read a single quote mark as a ditto mark. It treats the mark as the start
of a quoted cell, and silently loses rows.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from fmeagraph.ingest.sheets import MAX_CELLS, CellBudget, Sheet

__all__ = ["read_delimited"]

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n')
# An apostrophe that was added to stop a spreadsheet from treating the text as a formula.
_GUARD = re.compile(r"'+[=+\-@]")


def read_delimited(text: str, is_heading: Callable[[str], bool], budget: CellBudget) -> Sheet:
    """Parse the text into one sheet."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\x00")
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _score_separator(text[:200_000], each, is_heading))
    if (cells := text.count(separator) + text.count("\n")) > MAX_CELLS:
        budget.spend(cells)
    sheet = Sheet("", budget)
    for number, (row, unclosed) in enumerate(_rows(text, separator), 1):
        if unclosed is not None:
            sheet.warnings.append(f"{sheet.cell(number, unclosed)}: a quote is never closed, and was read as text.")
        sheet.add(number, (cell[1:] if cell[:1] == "'" and _GUARD.match(cell) else cell for cell in row))
    return sheet


def _score_separator(text: str, separator: str, is_heading: Callable[[str], bool]) -> tuple[int, int]:
    """Score a separator: first by the most known headings in one row, then by how evenly it splits the rows."""
    rows = [row for row, _ in islice(_rows(text, separator), 100) if len(row) > 1]
    headings = max((sum(map(is_heading, row[:100])) for row in rows), default=0)
    return headings, max((count * min(width, 5) for width, count in Counter(map(len, rows)).items()), default=0)


def _rows(text: str, separator: str) -> Iterator[tuple[list[str], int | None]]:
    """Yield each row's cells, and the column of any quote that is never closed."""
    end = re.escape(separator)
    quoted = re.compile(rf' *+"((?:[^"]++|"")*+)" *+(?={end}|\n|\Z)')
    bare = re.compile(rf"[^\n{end}]*")
    position = 0
    while position < len(text):
        line_end = text.find("\n", position)
        line = text[position:] if line_end < 0 else text[position:line_end]
        if '"' not in line:
            yield line.split(separator), None
            position += len(line) + 1
            continue
        cells: list[str] = []
        unclosed = None
        while True:
            match = quoted.match(text, position)
            if match and not _between_ditto_marks(match[1], separator):
                cells.append(match[1].replace('""', '"'))
            else:
                match = bare.match(text, position)
                assert match is not None
                if match[0].startswith('"') and match[0].count('"') == 1 and match[0].strip() != '"':
                    unclosed = len(cells)
                cells.append(match[0])
            position = match.end() + 1
            if text[position - 1 : position] != separator:
                break
        yield cells, unclosed


def _between_ditto_marks(inside: str, separator: str) -> bool:
    return separator in inside and inside[0] in (separator, "\n") and inside[-1] in (separator, "\n")
