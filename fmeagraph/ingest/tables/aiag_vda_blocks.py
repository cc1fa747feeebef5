"""The AIAG-VDA forms that state the structure and the functions once, in blocks above the table of failures."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.sheets import Line

__all__ = ["split_scope", "unread_scope", "with_structure"]

_OUTER = {"higher_item", "lower_item", "higher_function", "lower_function"}
_SCOPE = {*_OUTER, "item", "step", "function"}
_LONGEST = 8


def split_scope(lines: Sequence[Line], headings: Headings) -> tuple[list[Line], dict[str, str]]:
    """The lines less the blocks that they end in, and the fields that those give every row of the next table."""
    fields: dict[str, str] = {}
    end = len(lines)
    for index in range(len(lines) - 2, max(len(lines) - _LONGEST, 0) - 1, -1):
        names, values = _names(lines[index], headings), lines[index + 1]
        between = lines[index + 2 : end]
        if not names or _names(values, headings) or not all(_is_banner(line, headings) for line in between):
            continue
        if {column for column, _ in values.filled()} <= names.keys():
            fields |= {names[column]: text for column, text in values.filled()}
            end = index
    if fields and end and _is_banner(lines[end - 1], headings):
        end -= 1
    return list(lines[:end]), fields


def with_structure(fields: dict[str, str], earlier: dict[str, str]) -> dict[str, str]:
    """A block of functions alone is about the item of the table before."""
    if any("function" not in name for name in fields):
        return fields
    return {name: text for name, text in earlier.items() if not fields or "function" not in name} | fields


def unread_scope(above: Sequence[Line], headings: Headings) -> Iterator[str]:
    """Blocks that were left in the title block, as they have more than one row of values."""
    for line, following in pairwise(above):
        if (names := _names(line, headings)) and not _names(following, headings) and len(following.filled()) > 1:
            yield (
                f"row {line.number} heads the {', '.join(names.values())} of the table below, which were not read. "
                "Give it one row of values, or give them columns in the table."
            )


def _is_banner(line: Line, headings: Headings) -> bool:
    """A line such as "Structure analysis (step 2)"."""
    cells = line.filled()
    return (
        len(cells) == 1
        and headings.has_words(cells[0][1], "groups")
        and not headings.has_words(cells[0][1], "documents")
    )


def _names(line: Line, headings: Headings) -> dict[int, str]:
    """Each cell's field, if the line is a row of such headings."""
    names = {}
    for column, text in line.filled():
        match = headings.sure(text)
        known = [name for name, _ in match.senses.get("fmea", ()) if name in _SCOPE] if match else []
        if not known:
            return {}
        names[column] = known[0]
    return names if len(set(names.values())) == len(names) > 1 and _OUTER & set(names.values()) else {}
