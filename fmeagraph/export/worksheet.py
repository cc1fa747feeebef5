"""A document as the cells of its form, for showing and editing."""

from fmeagraph.export.columns import choose_layout, columns_of
from fmeagraph.export.pages import with_figures
from fmeagraph.graph.net import Net
from fmeagraph.model.chains import ChainReader, is_draft
from fmeagraph.model.documents import FMEA_KINDS, Document
from fmeagraph.model.ratings import parse_rating
from fmeagraph.model.results import Heading, Line, Worksheet
from fmeagraph.store import Store

__all__ = ["worksheet"]


def worksheet(store: Store, document: Document, layout: str | None) -> Worksheet:
    """Every line, with the ids of its failures and its mode's propagated severity."""
    records = list(store.records(document.id).values())
    layout = choose_layout(layout, {name for record in records for name in record.fields})
    reader = ChainReader(document)
    analyses = [
        reader.read(e.fields) if document.kind in FMEA_KINDS and not is_draft(e.fields) else None for e in records
    ]
    reaches = Net(store, {each.mode.id for each in analyses if each and each.mode}).reaches()
    lines = [
        Line(
            record.sheet,
            record.row,
            with_figures(record.fields, document.kind, document.scale, layout)
            | {f"+{name}": text for name, text in record.extra.items()},
            mode := analysis.mode.id if analysis and analysis.mode else None,
            analysis.cause.id if analysis and analysis.cause else None,
            parse_rating(record.fields.get("severity", "")),
            reaches.get(mode or ""),
        )
        for record, analysis in zip(records, analyses, strict=True)
    ]
    used = dict.fromkeys(name for line in lines for name in line.cells)
    columns = columns_of(document.kind, layout, {name for name in used if name[0] != "+"}, document.headings)
    headings = [Heading(each.field or "", each.heading, each.group) for each in columns]
    headings += [Heading(name, name[1:], "") for name in used if name[0] == "+"]
    return Worksheet(document.id, document.revision, layout, tuple(headings), tuple(lines))
