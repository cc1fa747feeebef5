"""Finds the columns with the class and id of special characteristics.

It looks at the cells, because every company uses different headings. This matters: if a class column is not read, its
characteristics silently drop out of coverage.
"""

import re
from collections.abc import Collection, Iterator
from functools import cache

from fmeagraph.ingest.columns.column import USER_SPECIFIED, Column, with_meaning
from fmeagraph.ingest.columns.heading_detection import Headings, untagged
from fmeagraph.ingest.tables.table_detection import Table
from fmeagraph.ingest.vocabulary import IGNORE
from fmeagraph.text.class_symbols import Symbols

__all__ = ["class_or_characteristic", "drawn_class_warnings", "find_classes", "ticked_class", "unread_class_warnings"]

_CODE = re.compile(r"[A-Za-z]{1,4}[- ]?\d{1,4}")
_MAX_MARK_BYTES = 12  # In bytes, because one Chinese character can be a whole word.
_built_in = cache(Symbols)


def _is_symbol(text: str) -> bool:
    """Return whether a text is clearly a class symbol. Words such as "major" and single letters are too ambiguous."""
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
    return all(map(_is_symbol, column.real_values)) and _has_symbols(column)


def class_or_characteristic(column: Column, columns: list[Column]) -> list[str]:
    """Choose the meaning of a column such as "Special Characteristics", which may contain symbols or descriptions."""
    if column.revised and any("classification" in each.candidates for each in columns[: column.index]):
        return []  # The class again, after the actions.
    classed = any(each.candidates == ["classification"] and _marks(each) for each in columns)
    wordings = [text for text in column.real_values if not ((mark := _built_in().mark(text)) and mark.rank)]
    short = all(len(text.encode()) <= _MAX_MARK_BYTES for text in wordings)
    return ["classification" if short and not classed else "characteristic"]


def _may_be_references(column: Column, columns: list[Column], headings: Headings) -> bool:
    """Return whether marks such as "SR-012" may be requirement ids: the heading suggests it, or every mode has one."""
    marks = [_built_in().mark(text) for text in _marks(column)]
    if headings.has_words(column.heading, "class_hints") or not all(mark and mark.number for mark in marks):
        return False
    named = headings.match_strict(headings.without(column.heading, "qualifiers"))
    if named and "requirement" in dict(named.meanings.get("fmea", ())):
        return True
    alike = len({mark.name for mark in marks if mark}) == 1
    return alike and any(len(marks) >= len(mode.values) > 1 for mode in with_meaning(columns, "mode"))


def _class_in_heading(column: Column) -> str:
    name = untagged(column.stack[-1]) if column.stack else ""
    mark = _built_in().mark(name)
    # A column headed "CC/SC" has both classes, so a cross in it is ambiguous.
    return name if mark and mark.rank and re.fullmatch(r"[\w ]+|\W", name) else ""


def ticked_class(column: Column) -> str:
    """Return the class in the heading of a column of crosses, or ""."""
    return _class_in_heading(column) if column.is_ticked() else ""


def unread_class_warnings(columns: list[Column], allowed: Collection[str], headings: Headings) -> Iterator[str]:
    """Yield a warning for each unread column that may contain classes.

    Such a column has a few short marks, either on only some rows or under a heading that suggests a class.
    """
    if "classification" not in allowed:
        return
    classed = any(column.values for column in with_meaning(columns, "classification"))
    rows = max(len(column.values) for column in columns)
    for column in columns:
        if column.meaning not in (None, IGNORE) or column.score == USER_SPECIFIED or column.revised:
            continue
        # Its cells already showed that it is not a class.
        if column.meaning == IGNORE and "classification" in column.candidates:
            continue
        if classed and not _class_in_heading(column):
            continue
        marks = set(_marks(column))
        if not 0 < len(marks) <= 6 or max(map(len, marks)) > 24:
            continue
        short = max(map(len, marks)) <= 4 and not column.numbers
        # Under "Code" or "Type", a text such as "STD" is just another code. It does not mean "no class".
        filled = column.real_values if headings.has_words(column.heading, "qualifiers") else _marks(column)
        sparse = len(filled) < rows and not any(headings.is_word(text, "answers") for text in marks)
        ranked = all((mark := _built_in().mark(text)) and mark.rank for text in marks)
        hinted = headings.has_words(column.heading, "class_hints") and not column.numbers
        if _has_symbols(column) or (short and (hinted or (sparse and not column.candidates))) or (ranked and hinted):
            yield (
                f"column {column} could mark special characteristics, but was not read. "
                f"If it does, use --column classification={column.letter}"
            )


def drawn_class_warnings(columns: list[Column], table: Table) -> Iterator[str]:
    """Yield a warning for class cells that contain only a picture, which cannot be read."""
    if not table.sheet.drawn:
        return
    for column in with_meaning(columns, "classification"):
        rows = [
            line.number
            for line in table.lines
            if column.index in table.sheet.drawn.get(line.number, ()) and not line.at(column.index)
        ]
        if rows:
            places = ", ".join(f"{column.letter}{row}" for row in rows[:10])
            more = f" and {len(rows) - 10} more" if rows[10:] else ""
            yield (
                f"column {column} has a picture or a shape at {places}{more}, which cannot be read. "
                "If that marks a special characteristic, type its class in the cell. "
                "Until then, coverage does not check it."
            )


def find_classes(columns: list[Column], headings: Headings, notes: list[str]) -> None:
    """Find the class and characteristic id among the unrecognised columns, from their cells."""
    unassigned = [
        column for column in columns if column.meaning is None and column.score != USER_SPECIFIED and column.stack
    ]

    def read(column: Column, meaning: str) -> None:
        column.meaning = meaning
        notes.append(f"Column {column} was read as {meaning}, from its cells. If not: --column ignore={column.letter}")

    if not any(column.values for column in with_meaning(columns, "classification")):
        # A column such as "CTQ" may contain symbols instead of descriptions.
        unassigned += [
            each
            for each in with_meaning(columns, "characteristic")
            if each.score != USER_SPECIFIED and _is_all_symbols(each)
        ]
    if all(ticked_class(each) or not each.values for each in with_meaning(columns, "classification")):
        for column in filter(ticked_class, unassigned):
            read(column, "classification")
    if not any(column.values for column in with_meaning(columns, "classification")):
        marked = [each for each in unassigned if _has_symbols(each) and not _may_be_references(each, columns, headings)]
        for column in sorted(marked, key=lambda each: max(map(len, _marks(each))))[:1]:
            for empty in with_meaning(columns, "classification"):
                empty.meaning = None
            read(column, "classification")
    if with_meaning(columns, "characteristic_id"):
        return
    for classed in with_meaning(columns, "classification"):
        # Ids are next to the class column, and only on rows that have a class.
        for column in (each for each in unassigned if abs(each.index - classed.index) == 1 and each.meaning is None):
            if (
                column.real_values
                and all(map(_CODE.fullmatch, column.real_values))
                and column.values.keys() <= classed.values.keys()
            ):
                read(column, "characteristic_id")
                return
