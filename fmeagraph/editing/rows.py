"""Adds, changes and removes the rows of any kind of document."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import networkx as nx

from fmeagraph.editing.validation import check_row, checked_value, declared_field, field_named
from fmeagraph.graph.building.documents import bom_depths
from fmeagraph.graph.lookup import raise_not_found
from fmeagraph.model.documents import Content, Record
from fmeagraph.model.entries import split_entries
from fmeagraph.model.errors import Ambiguous, BadInput, NotFound
from fmeagraph.model.fields import ACTION_FIELDS, EFFECTS, RATINGS, item_path
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import TEN_POINT
from fmeagraph.model.registry import FMEA, FMEA_KINDS, Kind, ValueType
from fmeagraph.revisions.diff import cells_of, record_with

__all__ = ["Cells", "RowName", "add_row", "change_rows", "drop", "position_of", "remove_rows", "rename"]

Cells = Mapping[str, object]
RowName = int | str

_PLACE_FIELDS = ("higher_item", "item", "item_number", "step_number", "step", "machine")
_MODE_FIELDS = ("higher_function", "function", "requirement", "mode", *EFFECTS, "severity")


def position_of(content: Content, row: RowName) -> int:
    """Return a row's index. A row is named by its number or, if two tables have that number, as "Table 2:7"."""
    sheet, _, number = str(row).strip().rpartition(":")
    found = [i for i, each in enumerate(content.records) if str(each.row) == number and sheet in ("", each.sheet)]
    if not found:
        raise NotFound(f"There is no row {row}. To see the rows' numbers: fmeagraph rows DOCUMENT, or show DOCUMENT")
    if len(found) > 1:
        names = " or ".join(f'"{content.records[index].sheet}:{number}"' for index in found)
        raise Ambiguous(f"Several tables have a row {row}. Specify which: {names}")
    return found[0]


def _is_place(name: str) -> bool:
    return name in _PLACE_FIELDS or name.startswith("level_")


def _is_list(content: Content, name: str) -> bool:
    return declared_field(content.kind, name).value is ValueType.LIST


def _with_typed_values(content: Content, cells: Mapping[str, str], typed: Cells) -> dict[str, str]:
    """Apply typed values to cells. "field+" adds an entry to a cell, and the item "A > B" is B inside A."""
    changed = dict(cells)
    for label, value in typed.items():
        name = field_named(content, label.removesuffix("+"))
        text = checked_value(content, name, value)
        if label.endswith("+") and not _is_list(content, name):
            raise BadInput(f"{name} has only one entry. You can set it, but not add to it.")
        if name == "item" and " > " in text and content.kind is not Kind.BOM:
            *above, text = (part.strip() for part in text.split(" > "))
            changed = {n: t for n, t in changed.items() if n != "higher_item" and not n.startswith("level_")}
            changed |= {f"level_{depth}": part for depth, part in enumerate(above, 1)}
        changed[name] = f"{changed[name]}; {text}" if label.endswith("+") and name in changed and text else text
    return {name: text for name, text in changed.items() if text}


def _check_no_cycle(records: Sequence[Record]) -> None:
    """Raise ``BadInput`` if the lines of a BOM make an item a part of itself through other items."""
    lines = [each.fields for each in records if "parent" in each.fields and "item" in each.fields]
    hierarchy = nx.DiGraph((key(fields["item"]), key(fields["parent"])) for fields in lines)
    for fields in lines:
        if key(fields["item"]) in nx.descendants(hierarchy, key(fields["parent"])):
            raise BadInput(f"That would make {fields['item']} a part of itself.")


def _with_records(content: Content, records: Sequence[Record]) -> Content:
    """Replace the records. An FMEA with no scale gets the scale 1-10 with its first rating."""
    if content.kind is Kind.BOM:
        _check_no_cycle(records)
    rated = content.kind.form is FMEA and any(name in each.fields for each in records for name in RATINGS)
    return replace(content, records=records, scale=content.scale or (TEN_POINT if rated else ""))


def _place_in_indented_bom(content: Content, cells: dict[str, str]) -> int | None:
    """In an indented BOM, replace the parent in ``cells`` with a level. Return the index to insert the line after."""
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
        raise BadInput(f'"{cells["parent"]}" is not the name or number of exactly one line of this BOM.')
    level = content.records[found[0]].fields["level"]
    outlined = any("." in each.fields.get("level", "").strip(".").removesuffix(".0") for each in content.records)
    cells["level"] = f"{level.removesuffix('.0')}.{len(depths)}" if outlined else str(depth + 1)
    del cells["parent"]
    return next((i for i in range(found[0] + 1, len(depths)) if (depths[i] or 0) <= depth), len(depths)) - 1


def add_row(content: Content, typed: Cells, after: RowName | None = None, *, repeat: bool = False) -> Content:
    """Add a row at the end, or ``after`` a row. It then copies that row's item, and its mode unless one is given.

    With ``repeat`` it copies the whole failure chain, to hold a further action.
    """
    records = list(content.records)
    position = len(records) - 1 if after is None else position_of(content, after)
    cells = _with_typed_values(content, {}, typed)
    if (
        after is not None
        and (repeat or not any(map(_is_place, cells)))
        and content.kind in (*FMEA_KINDS, Kind.CONTROL_PLAN)
    ):
        above = cells_of(records[position])
        kept = [
            name
            for name in above
            if _is_place(name) or (name in _MODE_FIELDS and ("mode" not in cells or name.endswith("function")))
        ]
        cells = {name: above[name] for name in (above.keys() - ACTION_FIELDS if repeat else kept)} | cells
    position = position if (under := _place_in_indented_bom(content, cells)) is None else under
    number = max((each.row for each in records), default=0) + 1
    record = record_with(Record(records[position].sheet if records else "", number, {}, {}), cells)
    check_row(content.kind, record.fields)
    records.insert(position + 1, record)
    return _with_records(content, records)


def change_rows(content: Content, rows: Iterable[RowName], typed: Cells) -> Content:
    """Set some cells in some rows. An empty value clears one."""
    if not typed:
        raise BadInput("Specify what to change, as in severity=9")
    records = list(content.records)
    for position in {position_of(content, row) for row in rows}:
        record = records[position]
        records[position] = record_with(record, _with_typed_values(content, cells_of(record), typed))
        check_row(content.kind, records[position].fields, record.fields)
    return _with_records(content, records)


def remove_rows(content: Content, rows: Iterable[RowName]) -> Content:
    """Remove rows. The others keep their numbers."""
    return _without(content, {position_of(content, row) for row in rows}, content.records)


def _without(content: Content, removed: set[int], records: Sequence[Record]) -> Content:
    if content.kind is Kind.BOM:
        depths = [depth or 0 for depth in bom_depths(records)]
        for index in removed:
            if index + 1 not in removed and depths[index + 1 : index + 2] > [depths[index]]:
                raise BadInput(
                    f"Row {records[index].row} has parts under it, which would move to another parent. Remove them too."
                )
    return replace(content, records=[each for index, each in enumerate(records) if index not in removed])


def _entries(content: Content, name: str, cell: str) -> Sequence[str]:
    return split_entries(cell) if _is_list(content, name) else (cell,)


def _find_cells(content: Content, field: str, text: str) -> tuple[str, list[tuple[int, str]]]:
    """Find the cells that have a text, whole or as one entry. Return the field, and each cell's index and field."""
    name = field_named(content, field)
    cells = [
        (index, cell_field, each)
        for index, record in enumerate(content.records)
        for cell_field, cell in cells_of(record).items()
        if cell_field == name
        or (
            name == "item"
            and (
                cell_field.startswith("level_")
                or cell_field in ("higher_item", "lower_item", "parent", "from_item", "to_item")
            )
        )
        for each in _entries(content, name, cell)
    ]
    found = [(index, cell_field) for index, cell_field, each in cells if key(each) == key(text)]
    if not found:
        raise_not_found(text, [(each, each) for each in {each for *_, each in cells}], name.replace("_", " "))
    return name, list(dict.fromkeys(found))


def _replaced(entries: Sequence[str], old: str, new: str) -> str:
    entries = [new if key(each) == key(old) else each for each in entries]
    return "; ".join(filter(None, entries))


def rename(content: Content, field: str, old: str, new: str) -> Content:
    """Reword an item, step, function, failure, control or anything else, in every row that has it."""
    name, found = _find_cells(content, field, old)
    if not (text := checked_value(content, name, new)):
        raise BadInput("The new wording is empty. To remove something, use: fmeagraph edit drop")
    records = list(content.records)
    for index, cell_field in found:
        cells = cells_of(before := records[index])
        records[index] = record_with(
            before, cells | {cell_field: _replaced(_entries(content, name, cells[cell_field]), old, text)}
        )
        check_row(content.kind, records[index].fields, before.fields)
    renamed = name == "item" and key(content.header.get("subject", "")) == key(old)
    return replace(
        _with_records(content, records), header={**content.header, "subject": text} if renamed else content.header
    )


def drop(content: Content, field: str, text: str) -> Content:
    """Remove an item, step, function or mode with its rows. For other fields, clear the value from its cells."""
    name, found = _find_cells(content, field, text)
    records, removed = list(content.records), set()
    for index, cell_field in found:
        cells = cells_of(before := records[index])
        records[index] = record_with(
            before, cells | {cell_field: _replaced(_entries(content, name, cells[cell_field]), text, "")}
        )
        nothing_left = not records[index].fields.keys() - {each for each in cells if _is_place(each)} - {"function"}
        if declared_field(content.kind, name).identifies_row or (nothing_left and not item_path(cells)):
            removed.add(index)
        else:
            check_row(content.kind, records[index].fields, before.fields)
    return _without(content, removed, records)
