"""Separates a table's rows from the content around them: side tables, and section names above repeated headers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from fmeagraph.ingest.columns.column import Column
from fmeagraph.ingest.sheets import BLANK, Line
from fmeagraph.ingest.tables.table_detection import Table

__all__ = ["split_sections", "split_side_content"]


def split_side_content(
    lines: list[Line], columns: Sequence[Column], is_not_data: Callable[[Line], bool]
) -> tuple[list[Line], list[Line]]:
    """Return the table's own lines, and the side content that is on lines with no table row.

    Side content is divided from the table by an empty column.
    """
    last = max((each.index for each in columns if each.meaning), default=len(columns))
    gap = next((each.index for each in columns[last:] if not (each.stack or each.values)), len(columns))
    own, beside = [], []
    for line in lines:
        if len(line.cells) > gap + 1 and not line.cells[gap] and BLANK not in line.cells:
            inner = Line(line.number, line.cells[:gap])
            if is_not_data(inner):
                beside.append(Line(line.number, [""] * gap + line.cells[gap:]))
                own += [inner] if any(inner.cells) else []
                continue
        own.append(line)
    return own, beside


def split_sections(tables: list[Table], name_in: Callable[[str], str]) -> list[tuple[Table, str]]:
    """Pair each table with its section name, if the header repeats with a different name above it each time."""
    unnamed = [(table, "") for table in tables]
    over = [tables[0].above, *(table.lines for table in tables[:-1])]
    if len(tables) < 2 or not all(over) or any(a.header.stacks != b.header.stacks for a, b in pairwise(tables)):
        return unnamed
    cells = [lines[-1].filled() for lines in over]
    left = next(index for index, stack in enumerate(tables[0].header.stacks) if stack)
    if any(len(each) > 1 or each[0][0] > left for each in cells):
        return unnamed
    names = [name_in(each[0][1]) if ":" not in each[0][1] else "" for each in cells]
    if not all(names) or len(set(names)) < len(names):
        return unnamed
    cut = [replace(table, lines=table.lines[:-1]) for table in tables[:-1]] + tables[-1:]
    cut[0] = replace(cut[0], above=cut[0].above[:-1])
    return list(zip(cut, names, strict=True))
