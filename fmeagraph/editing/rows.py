"""Adds, changes and removes a document's rows. Everything in a document is a row: an item, a step, an interface."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from fmeagraph.editing.validation import check_row, checked_value, field_named
from fmeagraph.graph.building.documents import bom_depths
from fmeagraph.graph.lookup import nearest
from fmeagraph.model.distances import distances
from fmeagraph.model.documents import FMEA_KINDS, Content, Kind, Record
from fmeagraph.model.entries import split_entries
from fmeagraph.model.errors import Ambiguous, BadInput, NotFound
from fmeagraph.model.fields import EFFECTS, RATINGS, ROUND, item_path
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import TEN_POINT
from fmeagraph.revisions.diff import cells_of, record_with

__all__ = ["Cells", "RowName", "add_row", "change_rows", "drop", "position_of", "remove_rows", "rename"]

Cells = Mapping[str, object]
RowName = int | str


_LISTS = {
    *EFFECTS,
    "controls",
    "prevention",
    "detection_control",
    "input",
    "output",
    "control_factor",
    "noise_factor",
    "error_state",
}
# To drop one of these is to drop its rows. Any other field is only cleared.
_OWNERS = {"item", "step", "step_number", "function", "mode", "from_item", "to_item", "problem", "test", "entry"}
_PLACE = ("higher_item", "item", "item_number", "step_number", "step", "machine")
_OF_A_MODE = ("higher_function", "function", "requirement", "mode", *EFFECTS, "severity")


def position_of(content: Content, row: RowName) -> int:
    """The place of a row, named by its number or, where two tables have that number, as "Table 2:7"."""
    sheet, _, number = str(row).strip().rpartition(":")
    found = [i for i, each in enumerate(content.records) if str(each.row) == number and sheet in ("", each.sheet)]
    if not found:
        raise NotFound(f"There is no row {row}. To see the rows' numbers: fmeagraph rows DOCUMENT, or show DOCUMENT")
    if len(found) > 1:
        names = " or ".join(f'"{content.records[index].sheet}:{number}"' for index in found)
        raise Ambiguous(f"Several tables have a row {row}. Say which: {names}")
    return found[0]


def _is_place(name: str) -> bool:
    return name in _PLACE or name.startswith("level_")


def _applied(content: Content, cells: Mapping[str, str], typed: Cells) -> dict[str, str]:
    """Cells with what was typed. "field+" adds an entry to a cell, and "A > B" is an item with what holds it."""
    changed = dict(cells)
    for label, value in typed.items():
        name = field_named(content, label.removesuffix("+"))
        text = checked_value(content, name, value)
        if label.endswith("+") and name not in _LISTS:
            raise BadInput(f"{name} holds one entry, so it can be set but not added to.")
        if name == "item" and " > " in text and content.kind is not Kind.BOM:
            *above, text = (part.strip() for part in text.split(" > "))
            changed = {n: t for n, t in changed.items() if n != "higher_item" and not n.startswith("level_")}
            changed |= {f"level_{depth}": part for depth, part in enumerate(above, 1)}
        changed[name] = f"{changed[name]}; {text}" if label.endswith("+") and name in changed and text else text
    return {name: text for name, text in changed.items() if text}


def _with(content: Content, records: Sequence[Record]) -> Content:
    if content.kind is Kind.BOM:
        parents: dict[str, list[str]] = {}
        lines = [each.fields for each in records if "parent" in each.fields and "item" in each.fields]
        for fields in lines:
            parents.setdefault(key(fields["item"]), []).append(key(fields["parent"]))
        for fields in lines:
            if key(fields["item"]) in distances(key(fields["parent"]), parents):
                raise BadInput(f"That would make {fields['item']} a part of itself.")
    rated = content.kind in FMEA_KINDS - {Kind.HAZARD} and any(
        name in each.fields for each in records for name in RATINGS
    )
    return replace(content, records=records, scale=content.scale or TEN_POINT * rated)


def _as_indented(content: Content, cells: dict[str, str]) -> int | None:
    """In a BOM of levels, a parent is said by where a line stands. Returns the line that the new one is to follow."""
    if (
        content.kind is not Kind.BOM
        or "parent" not in cells
        or any("parent" in each.fields for each in content.records)
    ):
        return None
    depths = bom_depths(content.records)
    if len(set(depths) - {None}) < 2:
        return None
    wanted = key(cells["parent"])
    found = [
        i
        for i, e in enumerate(content.records)
        if wanted in (key(e.fields.get(n, "")) for n in ("item", "item_number"))
    ]
    if len(found) != 1 or (depth := depths[found[0]]) is None:
        raise BadInput(f'"{cells["parent"]}" is not the name or number of just one line of this BOM.')
    level = content.records[found[0]].fields["level"]
    outlined = any("." in each.fields.get("level", "").strip(".").removesuffix(".0") for each in content.records)
    cells["level"] = f"{level.removesuffix('.0')}.{len(depths)}" if outlined else str(depth + 1)
    del cells["parent"]
    return next((i for i in range(found[0] + 1, len(depths)) if (depths[i] or 0) <= depth), len(depths)) - 1


def add_row(content: Content, typed: Cells, after: RowName | None = None, *, repeat: bool = False) -> Content:
    """A new row at the end, or ``after`` one. There it continues that row's item, and its mode unless it has its own.

    With ``repeat`` it continues the whole chain, for another round of action.
    """
    records = list(content.records)
    position = len(records) - 1 if after is None else position_of(content, after)
    cells = _applied(content, {}, typed)
    if (
        after is not None
        and (repeat or not any(map(_is_place, cells)))
        and content.kind in (*FMEA_KINDS, Kind.CONTROL_PLAN)
    ):
        above = cells_of(records[position])
        kept = [
            name
            for name in above
            if _is_place(name) or (name in _OF_A_MODE and ("mode" not in cells or name.endswith("function")))
        ]
        cells = {name: above[name] for name in (above.keys() - ROUND if repeat else kept)} | cells
    position = position if (under := _as_indented(content, cells)) is None else under
    number = max((each.row for each in records), default=0) + 1
    record = record_with(Record(records[position].sheet if records else "", number, {}, {}), cells)
    check_row(content.kind, record.fields)
    records.insert(position + 1, record)
    return _with(content, records)


def change_rows(content: Content, rows: Iterable[RowName], typed: Cells) -> Content:
    """Set some cells in some rows. An empty value clears one."""
    if not typed:
        raise BadInput("Say what to change, as in severity=9")
    records = list(content.records)
    for position in {position_of(content, row) for row in rows}:
        record = records[position]
        records[position] = record_with(record, _applied(content, cells_of(record), typed))
        check_row(content.kind, records[position].fields, record.fields)
    return _with(content, records)


def remove_rows(content: Content, rows: Iterable[RowName]) -> Content:
    """Take rows out. The others keep their numbers."""
    return _without(content, {position_of(content, row) for row in rows}, content.records)


def _without(content: Content, gone: set[int], records: Sequence[Record]) -> Content:
    if content.kind is Kind.BOM:
        depths = [depth or 0 for depth in bom_depths(records)]
        for index in gone:
            if index + 1 not in gone and depths[index + 1 : index + 2] > [depths[index]]:
                raise BadInput(
                    f"Row {records[index].row} has parts under it, which would pass to another parent. Remove them too."
                )
    return replace(content, records=[each for index, each in enumerate(records) if index not in gone])


def _named(content: Content, field: str, text: str) -> tuple[str, list[tuple[int, str]]]:
    """The cells that hold some words, whole or as an entry. An item may stand at any level."""
    name = field_named(content, field)
    cells = [
        (index, own, each)
        for index, record in enumerate(content.records)
        for own, cell in cells_of(record).items()
        if own == name
        or (
            name == "item"
            and (own.startswith("level_") or own in ("higher_item", "lower_item", "parent", "from_item", "to_item"))
        )
        for each in (split_entries(cell) if name in _LISTS else (cell,))
    ]
    found = [(index, own) for index, own, each in cells if key(each) == key(text)]
    if not found:
        nearest(text, [(each, each) for each in {each for *_, each in cells}], name.replace("_", " "))
    return name, list(dict.fromkeys(found))


def _swapped(cell: str, name: str, old: str, new: str) -> str:
    entries = [new if key(each) == key(old) else each for each in (split_entries(cell) if name in _LISTS else (cell,))]
    return "; ".join(filter(None, entries))


def rename(content: Content, field: str, old: str, new: str) -> Content:
    """Reword an item, step, function, failure, control or anything else, in every row that has it."""
    name, found = _named(content, field, old)
    if not (text := checked_value(content, name, new)):
        raise BadInput("The new wording is empty. To take something out, use: fmeagraph edit drop")
    records = list(content.records)
    for index, own in found:
        cells = cells_of(before := records[index])
        records[index] = record_with(before, cells | {own: _swapped(cells[own], name, old, text)})
        check_row(content.kind, records[index].fields, before.fields)
    renamed = name == "item" and key(content.header.get("subject", "")) == key(old)
    return replace(_with(content, records), header={**content.header, "subject": text} if renamed else content.header)


def drop(content: Content, field: str, text: str) -> Content:
    """Take out an item, step, function or mode with its rows, or anything else from the cells that have it."""
    name, found = _named(content, field, text)
    records, gone = list(content.records), set()
    for index, own in found:
        cells = cells_of(before := records[index])
        records[index] = record_with(before, cells | {own: _swapped(cells[own], name, text, "")})
        lone = not records[index].fields.keys() - {each for each in cells if _is_place(each)} - {"function"}
        listed = content.kind not in FMEA_KINDS and name.endswith("characteristic")
        if name in _OWNERS or listed or (lone and not item_path(cells)):
            gone.add(index)
        else:
            check_row(content.kind, records[index].fields, before.fields)
    return _without(content, gone, records)
