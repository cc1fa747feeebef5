"""Rows that lean on their neighbours: the steps of an outline, text that runs on, and names with no clear reach."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from fmeagraph.ingest.sheets import BLANK, Line, Sheet
from fmeagraph.model.documents import Record
from fmeagraph.model.fields import EFFECTS, RATINGS

__all__ = ["outline_warnings", "without_openers"]

_PLACES = ("item", "step", "level_0")
_CHAIN = ("mode", "cause", *EFFECTS)


def without_openers(records: list[Record], lines: Mapping[int, Line], order: Mapping[str, int]) -> list[Record]:
    """In an outline, an item or a mode has a line to itself. It is no row if the next one, further in, has it all."""
    kept: list[Record] = []
    for record in records:
        above = kept[-1] if kept else None
        if above and "cause" not in above.fields and above.fields and not above.extra and "mode" in record.fields:
            upper, lower = lines[above.row], lines[record.row]
            stepped = not any(lower.cells[: order["mode"] + 1 if "mode" in above.fields else len(upper.cells)])
            if stepped and above.fields.items() <= record.fields.items() and BLANK not in upper.cells + lower.cells:
                kept.pop()
        kept.append(record)
    return kept


def outline_warnings(
    sheet: Sheet, records: Sequence[Record], lines: Mapping[int, Line], order: Mapping[str, int]
) -> Iterator[str]:
    """Layouts that a person reads by eye, and that the cells alone do not settle."""
    if len(records) < 2:
        return
    first, second = records[:2]
    placed = next((name for name in _PLACES if name in order), None)
    if placed is None and first.fields.keys() == {"mode"} and not first.extra and "cause" in second.fields:
        yield (
            f'{sheet.cell(first.row, order["mode"])}: "{first.fields["mode"][:40]}" stands alone, and was read as a '
            'failure mode. If such rows name the item of the rows below, begin each with "Item:".'
        )
    unplaced = "mode" in first.fields and first.fields.keys().isdisjoint(_PLACES)
    if placed and unplaced and BLANK not in lines[first.row].cells and any(placed in each.fields for each in records):
        yield (
            f"{sheet.cell(first.row, order[placed])} is empty, with no {placed} above it. A name counts from its own "
            "row down: if names stand in the middle of their rows, move each to the first."
        )
    if run_on := list(_run_on(records, lines, order)):
        row, column = run_on[0]
        more = f", as do {len(run_on) - 1} more rows" if len(run_on) > 1 else ""
        yield (
            f'{sheet.cell(row, column)}: "{lines[row].at(column)[:40]}" seems to finish the text above it{more}. '
            "It was read as an entry of its own. If it is not, put the whole text in one cell."
        )


def _run_on(
    records: Sequence[Record], lines: Mapping[int, Line], order: Mapping[str, int]
) -> Iterator[tuple[int, int]]:
    """Cells in lower case on an unrated line, straight under a capital on a rated one."""
    rated = [order[name] for name in RATINGS if name in order]
    chain = [order[name] for name in _CHAIN if name in order]
    for above, record in pairwise(records):
        line = lines[record.row]
        if record.row == above.row + 1 and not any(map(line.at, rated)) and any(map(lines[above.row].at, rated)):
            for column in chain:
                if line.at(column).partition(" ")[0].islower() and lines[above.row].at(column)[:1].isupper():
                    yield record.row, column
                    break
