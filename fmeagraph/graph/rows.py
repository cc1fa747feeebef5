"""Convert an FMEA's stored records into the ``Row`` and ``Chain`` results."""

from collections.abc import Collection, Iterable
from functools import cache
from typing import Any

from fmeagraph.model.chains import Analysis, ChainReader, action_of, controls_of, is_analysis, is_draft
from fmeagraph.model.documents import Document, Record
from fmeagraph.model.fields import item_path
from fmeagraph.model.ratings import action_priority, ratings_of
from fmeagraph.model.results import Chain, Row, RowIds
from fmeagraph.store import Store

__all__ = ["chains_of", "rows_from", "rows_of"]


def _chain_fields(record: Record, analysis: Analysis) -> tuple[Any, ...]:
    """Return the fields of ``Chain`` in order. ``Row`` starts with the same fields.

    They are passed by position, because keyword arguments would double the time to create a row.
    """
    fields = record.fields
    return (
        *(record.row, fields.get("mode"), tuple([effect.text for tier in analysis.effects for effect in tier])),
        *(analysis.cause and analysis.cause.text, *analysis.ratings, *controls_of(fields)),
        *(action_of(fields) or None, fields.get("action_taken"), *ratings_of(fields, "revised_")),
    )


def _analyses(document: Document, records: Iterable[Record]) -> list[tuple[Record, Analysis]]:
    reader = ChainReader(document)
    return [(record, reader.read(record.fields)) for record in records if is_analysis(record.fields)]


def chains_of(store: Store, document: Document, positions: Collection[int]) -> tuple[Chain, ...]:
    """Load the chains in the rows at some positions."""
    return tuple(
        Chain(*_chain_fields(*each)) for each in _analyses(document, store.records(document.id, positions).values())
    )


def rows_of(store: Store, document: Document, positions: Collection[int] | None = None) -> list[Row]:
    """Load all of an FMEA's analysis rows, or those at some positions."""
    return rows_from(document, store.records(document.id, positions).values())


def rows_from(document: Document, records: Iterable[Record]) -> list[Row]:
    """Convert records to rows. Skip those that contain no analysis."""
    rows = []
    rpn_and_priority = cache(lambda ratings: (ratings.rpn, action_priority(ratings, document.scale)))
    for record, analysis in _analyses(document, records):
        fields, mode, cause = record.fields, analysis.mode, analysis.cause
        effects = tuple([effect.id for tier in analysis.effects for effect in tier])
        values: tuple[Any, ...] = (
            *_chain_fields(record, analysis),
            *(document.id, document.file, record.sheet, analysis.place.text or None, tuple(item_path(fields))),
            *(fields.get("function"), fields.get("classification"), *rpn_and_priority(analysis.ratings)),
            RowIds(
                mode.id if mode else None,
                cause.id if cause else None,
                effects,
                tuple([each.id for each in analysis.entries]),
            ),
            *(fields, record.extra, is_draft(fields), tuple([each.text for each in analysis.entries])),
        )
        rows.append(Row(*values))
    return rows
