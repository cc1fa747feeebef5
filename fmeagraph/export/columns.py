"""Chooses the columns that a document is exported with, from its form and the fields that it uses."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import LEVELS
from fmeagraph.model.registry import FIELDS, FMEA, Field, Kind
from fmeagraph.model.registry.fmea_layouts import Layout, fmea_columns

__all__ = ["Column", "choose_layout", "columns_of", "level_fields"]

_AIAG_VDA_FIELDS = {"lower_item", "higher_function", "lower_function"}


class Column(NamedTuple):
    """An exported column. ``field`` is None if the importer did not recognise the column."""

    field: str | None
    heading: str
    group: str = ""


def choose_layout(asked: str | None, used: Collection[str]) -> Layout:
    """Return the layout that was asked for, or else the one that fits the fields in use."""
    if asked is None:
        return Layout.CLASSIC if _AIAG_VDA_FIELDS.isdisjoint(used) else Layout.AIAG_VDA
    try:
        return Layout(asked.lower().replace("_", "-").replace(" ", "-"))
    except ValueError:
        raise BadInput(f'"{asked}" is not a layout. Use {" or ".join(Layout)}.') from None


def level_fields(used: Collection[str]) -> list[str]:
    """Return the fields level_1, level_2 ... that are in use, from the top down."""
    return sorted((name for name in used if name.startswith("level_")), key=lambda n: int(n.removeprefix("level_")))


def _is_shown(field: Field, used: set[str]) -> bool:
    return field.name in used or not (field.optional or used.intersection(field.replaced_by))


def columns_of(kind: Kind, layout: Layout, used: Collection[str], source: Mapping[str, str]) -> list[Column]:
    """Return the form's standard columns, and a column for each other field in use.

    ``source`` has the headings of the imported file. The item's levels keep those.
    """
    levels = [
        Column(name, source.get(name) or LEVELS[min(depth, len(LEVELS) - 1)].capitalize())
        for depth, name in enumerate(level_fields(used))
    ]
    # Without an item column, an import would read the lowest level as the item.
    in_use = {*used, "item"} if levels else set(used)
    fields = fmea_columns(kind, layout) if kind.form is FMEA else [(each, "") for each in kind.form.fields.values()]
    columns = []
    for field, group in fields:
        if field.name == LEVELS[0]:
            columns += [level._replace(group=group) for level in levels]
        if _is_shown(field, in_use):
            columns.append(Column(field.name, field.heading, group))

    headings = {name: field.heading for name, field in FIELDS.items()} | {each.field: each.heading for each in levels}
    outside_form = sorted(in_use - {column.field for column in columns})
    return columns + [Column(name, headings.get(name) or name.replace("_", " ").title()) for name in outside_form]
