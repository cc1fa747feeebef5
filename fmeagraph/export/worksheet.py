"""Lays out a document as a grid of cells, for viewing and editing."""

from collections.abc import Sequence

from fmeagraph.export.columns import choose_layout, columns_of
from fmeagraph.export.pages import with_figures
from fmeagraph.graph.net import Net
from fmeagraph.model.chains import ChainReader, is_draft
from fmeagraph.model.documents import Document, Record
from fmeagraph.model.ratings import parse_rating
from fmeagraph.model.registry import FMEA_KINDS
from fmeagraph.model.registry.fmea_layouts import Layout
from fmeagraph.model.results import Heading, Line, Worksheet
from fmeagraph.store import Store

__all__ = ["worksheet"]


def _failure_ids(document: Document, reader: ChainReader, record: Record) -> tuple[str | None, str | None]:
    """Return the ids of a record's mode and cause. Drafts, and documents other than FMEAs, have none."""
    if document.kind not in FMEA_KINDS or is_draft(record.fields):
        return None, None
    chain = reader.read(record.fields)
    if not chain:
        return None, None
    return (chain.mode.id if chain.mode else None), (chain.cause.id if chain.cause else None)


def _headings(document: Document, layout: Layout, lines: Sequence[Line]) -> list[Heading]:
    """Return the headings of the form, followed by those of the columns with no known meaning."""
    used = dict.fromkeys(name for line in lines for name in line.cells)
    columns = columns_of(document.kind, layout, {name for name in used if name[0] != "+"}, document.headings)
    headings = [Heading(each.field or "", each.heading, each.group) for each in columns]
    return headings + [Heading(name, name[1:], "") for name in used if name[0] == "+"]


def worksheet(store: Store, document: Document, layout: str | None) -> Worksheet:
    """Return every line of a document, with the ids of its failures and the propagated severity of its mode."""
    records = list(store.records(document.id).values())
    chosen = choose_layout(layout, {name for record in records for name in record.fields})
    reader = ChainReader(document)
    ids = [_failure_ids(document, reader, record) for record in records]
    reaches = Net(store, {mode for mode, _ in ids if mode}).propagated_severities()
    lines = [
        Line(
            record.sheet,
            record.row,
            with_figures(record.fields, document.kind, document.scale, chosen)
            | {f"+{name}": text for name, text in record.extra.items()},
            mode,
            cause,
            parse_rating(record.fields.get("severity", "")),
            reaches.get(mode or ""),
        )
        for record, (mode, cause) in zip(records, ids, strict=True)
    ]
    return Worksheet(
        document.id, document.revision, chosen.value, tuple(_headings(document, chosen, lines)), tuple(lines)
    )
