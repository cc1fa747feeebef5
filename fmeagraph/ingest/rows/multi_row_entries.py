"""Handles entries that span several rows, such as outlines and text that continues on the next row."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from fmeagraph.ingest.sheets import BLANK, Line, Sheet
from fmeagraph.model.documents import Record
from fmeagraph.model.fields import EFFECTS, RATINGS

__all__ = ["drop_outline_parents", "outline_warnings"]

_PLACES = ("item", "step", "level_0")
_CHAIN = ("mode", "cause", *EFFECTS)


def drop_outline_parents(records: list[Record], lines: Mapping[int, Line], order: Mapping[str, int]) -> list[Record]:
    """Drop the rows of an outline that only introduce an item or a mode, which the next, indented row inherits."""
    kept: list[Record] = []
    for record in records:
        above = kept[-1] if kept else None
        if above and "cause" not in above.fields and above.fields and not above.extra and "mode" in record.fields:
            upper, lower = lines[above.row], lines[record.row]
            indented = not any(lower.cells[: order["mode"] + 1 if "mode" in above.fields else len(upper.cells)])
            if indented and above.fields.items() <= record.fields.items() and BLANK not in upper.cells + lower.cells:
                kept.pop()
        kept.append(record)
    return kept


def outline_warnings(
    sheet: Sheet, records: Sequence[Record], lines: Mapping[int, Line], order: Mapping[str, int]
) -> Iterator[str]:
    """Yield warnings for layouts that are clear to a person, but ambiguous from the cells alone."""
    if len(records) < 2:
        return
    first, second = records[:2]
    placed = next((name for name in _PLACES if name in order), None)
    if placed is None and first.fields.keys() == {"mode"} and not first.extra and "cause" in second.fields:
        yield (
            f'{sheet.cell(first.row, order["mode"])}: "{first.fields["mode"][:40]}" is alone in its row, and was read '
            'as a failure mode. If such rows name the item of the rows below, begin each with "Item:".'
        )
    unplaced = "mode" in first.fields and first.fields.keys().isdisjoint(_PLACES)
    if placed and unplaced and BLANK not in lines[first.row].cells and any(placed in each.fields for each in records):
        yield (
            f"{sheet.cell(first.row, order[placed])} is empty, with no {placed} above it. A name applies from its own "
            "row downwards. If names are in the middle of their rows, move each name to its first row."
        )
    if continued := list(_continued_cells(records, lines, order)):
        row, column = continued[0]
        more = f", as do {len(continued) - 1} more rows" if len(continued) > 1 else ""
        yield (
            f'{sheet.cell(row, column)}: "{lines[row].at(column)[:40]}" seems to continue the text above it{more}. '
            "It was read as a separate entry. If that is wrong, put the whole text in one cell."
        )


def _continued_cells(
    records: Sequence[Record], lines: Mapping[int, Line], order: Mapping[str, int]
) -> Iterator[tuple[int, int]]:
    """Yield the lower-case cells on unrated lines that are directly under a capitalised cell on a rated line."""
    rated = [order[name] for name in RATINGS if name in order]
    chain = [order[name] for name in _CHAIN if name in order]
    for above, record in pairwise(records):
        line = lines[record.row]
        if record.row == above.row + 1 and not any(map(line.at, rated)) and any(map(lines[above.row].at, rated)):
            for column in chain:
                if line.at(column).partition(" ")[0].islower() and lines[above.row].at(column)[:1].isupper():
                    yield record.row, column
                    break
