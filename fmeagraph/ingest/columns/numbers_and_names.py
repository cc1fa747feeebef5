"""Uses cell values to tell part numbers, names and list positions apart, where the headings are ambiguous."""

import re
from collections.abc import Collection

from fmeagraph.ingest.columns.column import USER_SPECIFIED, Column, with_meaning
from fmeagraph.ingest.columns.heading_detection import CONFIDENT
from fmeagraph.model.fields import LEVELS

__all__ = ["is_coded", "separate_codes_from_names"]

_NUMBER_OF = {"step": "step_number", "item": "item_number", "parent": "parent_number"}
_CODE = re.compile(r"(?:[A-Za-z]{1,4}\.? )?(?=\S*\d)\S{1,30}")
_POSITION = re.compile(r"\d{1,3}(?:\.\d{1,3}){0,12}")


def is_coded(column: Column) -> bool:
    """Return whether the column contains codes, such as "A-100", and not names."""
    return sum(bool(_CODE.fullmatch(text)) for text in column.real_values) > 0.8 * len(column.real_values)


def separate_codes_from_names(columns: list[Column], allowed: Collection[str]) -> None:
    """If two columns name the same thing, read the one that contains codes as its number."""
    if "level" in allowed:
        _read_positions(columns)
    for name, number in _NUMBER_OF.items():
        competing = [each for each in with_meaning(columns, name) if each.real_values and each.score != USER_SPECIFIED]
        coded = list(filter(is_coded, competing))
        if len(coded) == 1 < len(competing) and number in allowed and not with_meaning(columns, number):
            coded[0].meaning = number


def _read_positions(columns: list[Column]) -> None:
    """Stop list positions from being read as part numbers.

    In a parts list from CAD, "Item No." runs 1, 1.1, 1.2, 2. As part numbers, these would match every other such list.
    """
    linked = with_meaning(columns, "parent", "parent_number")
    for column in with_meaning(columns, "item_number"):
        if column.score < CONFIDENT and column.real_values and not is_coded(column):
            column.meaning = None  # "Material" may contain a number, or "Steel".
    for column in with_meaning(columns, "item_number"):
        real = column.real_values
        if column.score == USER_SPECIFIED or len(real) < 2 or real[0] != "1" or not all(map(_POSITION.fullmatch, real)):
            continue
        if len(with_meaning(columns, "item_number")) > 1 or (not linked and with_meaning(columns, "item", *LEVELS)):
            outlined = any("." in text for text in real) and not (linked or with_meaning(columns, "level"))
            column.meaning = "level" if outlined else None
