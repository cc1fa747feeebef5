"""Lays out a document on its form as a page, which can then be written as a workbook or CSV."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

from fmeagraph.export.columns import Column, choose_layout, columns_of, level_fields
from fmeagraph.model.chains import is_draft
from fmeagraph.model.documents import Content
from fmeagraph.model.fields import BELOW_THE_TABLE, HEADER, LEVELS, SUBJECT_LABELS
from fmeagraph.model.ratings import TEN_POINT, action_priority, ratings_of
from fmeagraph.model.registry import FMEA, FMEA_KINDS, Kind
from fmeagraph.model.registry.fmea_layouts import Layout

__all__ = ["Page", "blank_page", "page_of", "with_figures"]

_LABELS = {"number": "Document Number", "parent": "Part Of", "team": "Core Team", "scale": "Rating Scale"}
_BLANK_HEADER = ("number", "subject", "part_number", "programme", "prepared_by", "original_date", "revision_date")
_BLANK_FMEA_HEADER = ("parent", "customer", "responsibility", "key_date", "team")


@dataclass
class Page:
    """A document that is ready to be written.

    ``title_block`` has labels and values. Each of ``rows`` has one cell per column. A blank form has no rows.
    """

    name: str
    kind: Kind
    title: str
    title_block: list[tuple[str, str]]
    columns: list[Column]
    rows: list[list[str]]
    notes: Sequence[str] = ()


def _labelled_header(kind: Kind, header: Mapping[str, str]) -> list[tuple[str, str]]:
    labels = dict(_LABELS)
    if kind.form is FMEA:
        labels["number"] = "FMEA Number"
    # "Component: Piston" gives the subject and its level at once.
    by_level = header.get("level") in SUBJECT_LABELS and "subject" in header
    if by_level:
        labels["subject"] = header["level"].title()
    shown = [name for name in HEADER if name in header and name != "title" and not (name == "level" and by_level)]
    return [(labels.get(name) or name.replace("_", " ").title(), header[name]) for name in shown]


def with_figures(fields: Mapping[str, str], kind: Kind, scale: str, layout: str) -> dict[str, str]:
    """Return the fields with the RPN or the Action Priority added. A value that the source states is kept as typed."""
    filled = dict(fields)
    if kind.form is not FMEA:
        return filled
    for prefix in ("", "revised_"):
        ratings = ratings_of(fields, prefix)
        name, value = (
            ("rpn", ratings.rpn) if layout == Layout.CLASSIC else ("action_priority", action_priority(ratings, scale))
        )
        if value is not None:
            filled.setdefault(prefix + name, str(value))
    return filled


def _renamed_fields(kind: Kind, layout: str, used: Set[str]) -> dict[str, str]:
    """Return the fields to rename. The AIAG-VDA layout shows the deepest level column as the higher item."""
    if layout != Layout.AIAG_VDA or "higher_item" in used or kind.form is not FMEA or kind is Kind.PROCESS:
        return {}
    levels = level_fields(used)
    return {levels[-1]: "higher_item"} if levels else {}


def _table(content: Content, layout: str | None) -> tuple[list[Column], list[list[str]]]:
    """Return the columns and the rows. Columns with no known meaning come last."""
    kind, records = content.kind, content.records
    used = {field for record in records for field in record.fields}
    layout = choose_layout(layout, used)
    renamed = _renamed_fields(kind, layout, used)
    cells = [
        {
            renamed.get(field, field): text
            for field, text in with_figures(each.fields, kind, content.scale, layout).items()
        }
        for each in records
    ]
    columns = columns_of(kind, layout, {field for each in cells for field in each}, content.headings)
    columns += [Column(None, heading) for heading in dict.fromkeys(key for each in records for key in each.extra)]
    rows = [
        [own.get(column.field, "") if column.field else record.extra.get(column.heading, "") for column in columns]
        for own, record in zip(cells, records, strict=True)
    ]
    return columns, rows


def page_of(name: str, content: Content, layout: str | None) -> Page:
    """Lay out a document with all of its cells."""
    kind = content.kind
    columns, rows = _table(content, layout)
    title = content.header.get("title") or kind.form_title
    title_block = _labelled_header(kind, {**({"scale": content.scale} if content.scale else {}), **content.header})
    if any(is_draft(each.fields) for each in content.records):
        title_block.insert(0, ("Document Type", "DRAFT: " + kind.form_title))
    elif title != kind.form_title:
        title_block.insert(0, ("Document Type", kind.form_title))
    extra = dict(content.header_extra)
    notes = extra.pop(BELOW_THE_TABLE, "").splitlines()
    if notes and notes[0] != "Notes":
        notes.insert(0, "Notes")
    return Page(name, kind, title, title_block + list(extra.items()), columns, rows, notes)


def blank_page(kind: Kind, layout: str | None) -> Page:
    """Lay out a blank form."""
    header = dict.fromkeys(_BLANK_HEADER, "")
    if kind in FMEA_KINDS:
        header |= dict.fromkeys(_BLANK_FMEA_HEADER, "")
    if kind.form is FMEA:
        header["scale"] = TEN_POINT
    chosen = choose_layout(layout, ())
    wanted = {*kind.declaration.template_fields, *(kind.form.fields.keys() & {"remarks"})}
    if kind is Kind.DESIGN and chosen is Layout.CLASSIC:  # The AIAG-VDA DFMEA has no columns for characteristics.
        wanted.add("characteristic_id")
    columns = columns_of(kind, chosen, wanted, {"level_1": LEVELS[1].capitalize()})
    return Page(kind.form_title, kind, kind.form_title, _labelled_header(kind, header), columns, [])
