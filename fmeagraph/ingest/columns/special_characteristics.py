"""Finds the class and the number of special characteristics by their cells, for every company heads them its own way.

A class column that went unread would drop its characteristics from coverage, and nothing would fail.
"""

import re
from collections.abc import Collection, Iterator
from functools import cache

from fmeagraph.ingest.columns.column import GIVEN, Column, having
from fmeagraph.ingest.columns.heading_detection import Headings, untagged
from fmeagraph.ingest.tables.table_detection import Table
from fmeagraph.ingest.vocabulary import IGNORE
from fmeagraph.text.class_symbols import Symbols

__all__ = ["class_or_characteristic", "drawn_classes", "find_classes", "ticked_class", "unread_classes"]

_CODE = re.compile(r"[A-Za-z]{1,4}[- ]?\d{1,4}")
_LONGEST_MARK = 12  # In bytes, since a Chinese character says as much as a word.
_built_in = cache(Symbols)


def _is_symbol(text: str) -> bool:
    """Words such as "major", and single letters with or without a number, may be grades or ids of anything."""
    mark = _built_in().mark(text)
    lettered = len(text) < 8 and text.isupper() and len(text.rstrip("0123456789-. ")) > 1
    return mark is not None and mark.rank is not None and (not text.isascii() or lettered)


def _marks(column: Column) -> list[str]:
    return [text for text in column.values.values() if _built_in().mark(text) is not None]


def _has_symbols(column: Column) -> bool:
    marks = _marks(column)
    if set(marks) == {column.heading} and (mark := _built_in().mark(column.heading)) and mark.rank:
        return True  # A "D" on some rows, under the heading "D".
    return sum(map(_is_symbol, marks)) > len(marks) / 2


def _is_all_symbols(column: Column) -> bool:
    return all(map(_is_symbol, column.real)) and _has_symbols(column)


def class_or_characteristic(column: Column, columns: list[Column]) -> list[str]:
    """Choose the meaning of a column headed like "Special Characteristics", which may hold marks or wordings."""
    if column.revised and any("classification" in each.options for each in columns[: column.index]):
        return []  # The class again, after the actions.
    classed = any(each.options == ["classification"] and _marks(each) for each in columns)
    wordings = [text for text in column.real if not ((mark := _built_in().mark(text)) and mark.rank)]
    short = all(len(text.encode()) <= _LONGEST_MARK for text in wordings)
    return ["classification" if short and not classed else "characteristic"]


def _may_be_references(column: Column, columns: list[Column], headings: Headings) -> bool:
    """ "SR-012" may be a safety requirement: so it is if it is headed as one, or if every failure has such a number."""
    marks = [_built_in().mark(text) for text in _marks(column)]
    if headings.has_words(column.heading, "class_hints") or not all(mark and mark.number for mark in marks):
        return False
    named = headings.sure(headings.without(column.heading, "qualifiers"))
    if named and "requirement" in dict(named.senses.get("fmea", ())):
        return True
    alike = len({mark.name for mark in marks if mark}) == 1
    return alike and any(len(marks) >= len(mode.values) > 1 for mode in having(columns, "mode"))


def _class_in_heading(column: Column) -> str:
    name = untagged(column.stack[-1]) if column.stack else ""
    mark = _built_in().mark(name)
    # "CC/SC" heads a column of both, and does not say which of them a cross is.
    return name if mark and mark.rank and re.fullmatch(r"[\w ]+|\W", name) else ""


def ticked_class(column: Column) -> str:
    """The class that a column of crosses is headed with."""
    return _class_in_heading(column) if column.is_ticked() else ""


def unread_classes(columns: list[Column], allowed: Collection[str], headings: Headings) -> Iterator[str]:
    """Where no class was read, the columns that could hold one: a few short marks, on some rows or under a hint."""
    if "classification" not in allowed:
        return
    classed = any(column.values for column in having(columns, "classification"))
    rows = max(len(column.values) for column in columns)
    for column in columns:
        if column.meaning not in (None, IGNORE) or column.score == GIVEN or column.revised:
            continue
        if column.meaning == IGNORE and "classification" in column.options:  # Its cells showed what it is.
            continue
        if classed and not _class_in_heading(column):
            continue
        marks = set(_marks(column))
        if not 0 < len(marks) <= 6 or max(map(len, marks)) > 24:
            continue
        short = max(map(len, marks)) <= 4 and not column.numbers
        # Under "Code" or "Type", a text such as "STD" is one more code, and does not say that the row has no class.
        filled = column.real if headings.has_words(column.heading, "qualifiers") else _marks(column)
        sparse = len(filled) < rows and not any(headings.is_word(text, "answers") for text in marks)
        ranked = all((mark := _built_in().mark(text)) and mark.rank for text in marks)
        hinted = headings.has_words(column.heading, "class_hints") and not column.numbers
        if _has_symbols(column) or (short and (hinted or (sparse and not column.options))) or (ranked and hinted):
            yield (
                f"column {column} could mark special characteristics, but was not read. "
                f"If it does, say so: --column classification={column.letter}"
            )


def drawn_classes(columns: list[Column], table: Table) -> Iterator[str]:
    """A symbol that is a picture cannot be read, and its cell looks empty."""
    for column in having(columns, "classification") if table.sheet.drawn else ():
        rows = [
            line.number
            for line in table.lines
            if column.index in table.sheet.drawn.get(line.number, ()) and not line.at(column.index)
        ]
        if rows:
            places = ", ".join(f"{column.letter}{row}" for row in rows[:10])
            more = f" and {len(rows) - 10} more" if rows[10:] else ""
            yield (
                f"column {column} has a picture or a shape at {places}{more}, which cannot be read. If that marks a "
                "special characteristic, type its class in the cell: until then, coverage does not check it."
            )


def find_classes(columns: list[Column], headings: Headings, notes: list[str]) -> None:
    """Give these meanings to columns that have none."""
    spare = [column for column in columns if column.meaning is None and column.score != GIVEN and column.stack]

    def read(column: Column, meaning: str) -> None:
        column.meaning = meaning
        notes.append(f"Column {column} was read as {meaning}, from its cells. If not: --column ignore={column.letter}")

    if not any(column.values for column in having(columns, "classification")):
        # Under a heading such as "CTQ" there may be marks, and no wordings.
        spare += [each for each in having(columns, "characteristic") if each.score != GIVEN and _is_all_symbols(each)]
    if all(ticked_class(each) or not each.values for each in having(columns, "classification")):
        for column in filter(ticked_class, spare):
            read(column, "classification")
    if not any(column.values for column in having(columns, "classification")):
        marked = [each for each in spare if _has_symbols(each) and not _may_be_references(each, columns, headings)]
        for column in sorted(marked, key=lambda each: max(map(len, _marks(each))))[:1]:
            for empty in having(columns, "classification"):
                empty.meaning = None
            read(column, "classification")
    for classed in having(columns, "classification") if not having(columns, "characteristic_id") else ():
        # Ids stand beside the class, and only on rows that have one.
        for column in (each for each in spare if abs(each.index - classed.index) == 1 and each.meaning is None):
            if column.real and all(map(_CODE.fullmatch, column.real)) and column.values.keys() <= classed.values.keys():
                read(column, "characteristic_id")
                return
