"""Tells a thing's number from its name, and from its place in a list, where their headings do not."""

import re
from collections.abc import Collection

from fmeagraph.ingest.columns.column import GIVEN, Column, having
from fmeagraph.ingest.columns.heading_detection import SURE
from fmeagraph.model.fields import LEVELS

__all__ = ["is_coded", "tell_codes_from_names"]

_NUMBER_OF = {"step": "step_number", "item": "item_number", "parent": "parent_number"}
_CODE = re.compile(r"(?:[A-Za-z]{1,4}\.? )?(?=\S*\d)\S{1,30}")
_POSITION = re.compile(r"\d{1,3}(?:\.\d{1,3}){0,12}")


def is_coded(column: Column) -> bool:
    """Whether its cells are codes, such as "A-100", and not names."""
    return sum(bool(_CODE.fullmatch(text)) for text in column.real) > 0.8 * len(column.real)


def tell_codes_from_names(columns: list[Column], allowed: Collection[str]) -> None:
    """Of two columns that name one thing, the one with codes has its number."""
    if "level" in allowed:
        _read_positions(columns)
    for name, number in _NUMBER_OF.items():
        rivals = [each for each in having(columns, name) if each.real and each.score != GIVEN]
        coded = list(filter(is_coded, rivals))
        if len(coded) == 1 < len(rivals) and number in allowed and not having(columns, number):
            coded[0].meaning = number


def _read_positions(columns: list[Column]) -> None:
    """In a parts list from CAD, "Item No." runs 1, 1.1, 1.2, 2. Taken for part numbers, they would match any list's."""
    linked = having(columns, "parent", "parent_number")
    for column in having(columns, "item_number"):
        if column.score < SURE and column.real and not is_coded(column):
            column.meaning = None  # "Material" may hold a number, or "Steel".
    for column in having(columns, "item_number"):
        real = column.real
        if column.score == GIVEN or len(real) < 2 or real[0] != "1" or not all(map(_POSITION.fullmatch, real)):
            continue
        if len(having(columns, "item_number")) > 1 or (not linked and having(columns, "item", *LEVELS)):
            outlined = any("." in text for text in real) and not (linked or having(columns, "level"))
            column.meaning = "level" if outlined else None
