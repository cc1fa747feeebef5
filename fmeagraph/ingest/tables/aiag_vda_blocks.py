"""Reads the structure and function blocks that some AIAG-VDA forms put above the table of failures."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.sheets import Line

__all__ = ["split_scope", "unread_scope_warnings", "with_structure"]

_OUTER = {"higher_item", "lower_item", "higher_function", "lower_function"}
_SCOPE = {*_OUTER, "item", "step", "function"}
_MAX_BLOCK_LINES = 8


def split_scope(lines: Sequence[Line], headings: Headings) -> tuple[list[Line], dict[str, str]]:
    """Split the blocks from the end of the lines. Return the other lines, and the fields for the next table's rows."""
    fields: dict[str, str] = {}
    end = len(lines)
    for index in range(len(lines) - 2, max(len(lines) - _MAX_BLOCK_LINES, 0) - 1, -1):
        names, values = _block_fields(lines[index], headings), lines[index + 1]
        between = lines[index + 2 : end]
        if not names or _block_fields(values, headings) or not all(_is_block_title(line, headings) for line in between):
            continue
        if {column for column, _ in values.filled()} <= names.keys():
            fields |= {names[column]: text for column, text in values.filled()}
            end = index
    if fields and end and _is_block_title(lines[end - 1], headings):
        end -= 1
    return list(lines[:end]), fields


def with_structure(fields: dict[str, str], earlier: dict[str, str]) -> dict[str, str]:
    """Add the previous table's structure to a block that has only functions. With no block, reuse all its fields."""
    if any("function" not in name for name in fields):
        return fields
    return {name: text for name, text in earlier.items() if not fields or "function" not in name} | fields


def unread_scope_warnings(above: Sequence[Line], headings: Headings) -> Iterator[str]:
    """Yield a warning for each block that was not read because it has more than one row of values."""
    for line, following in pairwise(above):
        if (
            (names := _block_fields(line, headings))
            and not _block_fields(following, headings)
            and len(following.filled()) > 1
        ):
            yield (
                f"row {line.number} has headings for the {', '.join(names.values())} of the table below, "
                "but their values were not read. Use only one row of values, or add these columns to the table."
            )


def _is_block_title(line: Line, headings: Headings) -> bool:
    """Return whether a line is a block's title, such as "Structure analysis (step 2)"."""
    cells = line.filled()
    return (
        len(cells) == 1
        and headings.has_words(cells[0][1], "groups")
        and not headings.has_words(cells[0][1], "documents")
    )


def _block_fields(line: Line, headings: Headings) -> dict[int, str]:
    """Return the field of each column if the line is a block's row of headings, or else an empty dict."""
    names = {}
    for column, text in line.filled():
        match = headings.match_strict(text)
        known = [name for name, _ in match.meanings.get("fmea", ()) if name in _SCOPE] if match else []
        if not known:
            return {}
        names[column] = known[0]
    return names if len(set(names.values())) == len(names) > 1 and _OUTER & set(names.values()) else {}
