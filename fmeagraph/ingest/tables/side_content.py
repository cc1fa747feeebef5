"""What stands around a table's rows: a side table, or a section's name over each repeat of the header."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from fmeagraph.ingest.columns.column import Column
from fmeagraph.ingest.sheets import BLANK, Line
from fmeagraph.ingest.tables.table_detection import Table

__all__ = ["split_sections", "split_side"]


def split_side(
    lines: list[Line], columns: Sequence[Column], is_no_row: Callable[[Line], bool]
) -> tuple[list[Line], list[Line]]:
    """The table's lines, and the cells past an empty column that stand beside none of its rows."""
    last = max((each.index for each in columns if each.meaning), default=len(columns))
    gap = next((each.index for each in columns[last:] if not (each.stack or each.values)), len(columns))
    own, beside = [], []
    for line in lines:
        if len(line.cells) > gap + 1 and not line.cells[gap] and BLANK not in line.cells:
            inner = Line(line.number, line.cells[:gap])
            if is_no_row(inner):
                beside.append(Line(line.number, [""] * gap + line.cells[gap:]))
                own += [inner] if any(inner.cells) else []
                continue
        own.append(line)
    return own, beside


def split_sections(tables: list[Table], name_in: Callable[[str], str]) -> list[tuple[Table, str]]:
    """Each table with its name, if the same header recurs and has a different name over it each time."""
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
