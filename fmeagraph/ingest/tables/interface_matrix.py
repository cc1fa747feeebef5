"""Reads an interface matrix: the same items down the side and along the top, with a mark for each interface."""

import re

from fmeagraph.ingest.sheets import Line, Sheet
from fmeagraph.model.documents import Record
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import parse_rating
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["read_matrix"]

_TYPES = {"P": "physical", "E": "energy", "M": "material", "I": "information"}


def read_matrix(sheet: Sheet) -> tuple[list[Line], list[Record]] | None:
    """Return the lines above the matrix and a record for each mark, or None if the sheet is not a matrix."""
    for index, top in enumerate(sheet.lines[:30]):
        names = {column: text for column, text in top.filled() if len(text) > 1 and parse_rating(text) is None}
        keys = set(map(key, names.values()))
        for side in range(3):
            below = [line for line in sheet.lines[index + 1 : index + 500] if key(line.at(side)) in keys]
            shared = {key(line.at(side)) for line in below}
            across = {column: text for column, text in names.items() if column > side}
            if len(shared) >= max(3, 0.8 * len(across)) and len(shared) == len(below):
                rows = [line for line in sheet.lines[index + 1 :] if line.at(side)]
                return sheet.lines[:index], [each for line in rows for each in _marks(sheet, line, side, across)]
    return None


def _marks(sheet: Sheet, line: Line, side: int, across: dict[int, str]) -> list[Record]:
    records = []
    for column, name in across.items():
        mark = line.at(column)
        if mark and key(name) != key(line.at(side)) and (mark in "xX●■✓✔*•" or not is_placeholder(mark)):
            letters = re.sub(r"[\s,;/+]", "", mark)
            coded = letters and set(letters) <= set(_TYPES)
            kind = ", ".join(_TYPES[letter] for letter in letters) if coded else mark
            fields = {"from_item": line.at(side), "to_item": name, "interface_type": kind}
            records.append(Record(sheet.name, line.number, fields, {}))
    return records
