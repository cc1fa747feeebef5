"""Embeds a repository's source data in an RDF export, so that workflows/importing/rdf_import.py can restore it.

Documents, records and revisions are written with their own field names, so a new field needs no change here.
"""

import base64
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from fmeagraph.model.documents import Document
from fmeagraph.model.export_graph import Id, Vertex, non_empty
from fmeagraph.model.identity import digest
from fmeagraph.store import Store

__all__ = ["UNEXPORTED_PREFIXES", "exported_entries", "source_data_vertices"]

UNEXPORTED_PREFIXES = ("derived: ", "private: ")
"""The name prefixes of the collections that are never exported."""


def exported_entries(store: Store) -> dict[str, dict[str, Any]]:
    """Return every collection of entries that is not derived or secret."""
    return {name: store.entries(name) for name in store.collections() if not name.startswith(UNEXPORTED_PREFIXES)}


def _data_vertex(id_: str, type_: str, value: object, **shown: Any) -> Vertex:
    data = json.dumps({type_: value}, ensure_ascii=False, separators=(",", ":"))
    return Vertex(id_, type_, non_empty(**shown, data=data))


def source_data_vertices(
    store: Store, documents: Sequence[Document], entries: Mapping[str, Mapping[str, Any]]
) -> Iterator[Vertex]:
    """Yield all the data that a repository is built from.

    Each vertex has its complete value in ``data``. Its other properties are only for queries.
    """
    for document in documents:
        owner = Id(document.id)
        yield _data_vertex(owner, "Document", asdict(document))
        for position, record in store.records(owner).items():
            value = [owner, position, record._asdict()]
            yield _data_vertex(
                f"{owner}-r{position}", "Record", value, document=owner, sheet=record.sheet, row=record.row
            )
        for each in store.revisions(owner):
            content = store.revision_content(owner, each.number)
            yield _data_vertex(
                *(f"{owner}-v{each.number}", "Revision"),
                [each._asdict(), base64.b64encode(content).decode() if content else content],
                document=owner,
                revision=each.number,
                who=each.who,
                when=each.when,
                why=each.why,
            )
    for collection, named in entries.items():
        for name, entry in named.items():
            yield _data_vertex(
                f"y{digest(collection, name, length=20)}", "Entry", [collection, name, entry], collection=collection
            )
