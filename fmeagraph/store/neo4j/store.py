"""Store documents, revisions and entries in Neo4j. The nodes, edges and links are in the ``graph`` module."""

import json
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from fmeagraph.model.documents import Document, Record, Revision
from fmeagraph.model.graph import Graph
from fmeagraph.model.identity import digest
from fmeagraph.store.neo4j.cypher import Table, run_query
from fmeagraph.store.neo4j.graph import Neo4jGraph
from fmeagraph.store.neo4j.schema import document_from, document_properties

__all__ = ["Neo4jStore"]


def _id(kind: str, document: str, number: int = 0) -> str:
    """Return the id of a storage-only node, such as a record. The spaces prevent a clash with the model's ids."""
    return f"{kind} {document} {number}"


def _entry_id(collection: str, name: str) -> str:
    return f"Entry {digest(json.dumps([collection, name]), length=32)}"


class Neo4jStore(Neo4jGraph):
    """A store in a Neo4j database. See ``Store`` for what each method does."""

    def cypher(self, text: str, parameters: Mapping[str, Any], seconds: float, limit: int | None = None) -> Table:
        """Run a user's query, if it only reads the graph, for at most ``seconds`` and ``limit`` rows.

        It runs in a separate transaction, which cannot see uncommitted changes. So do not call it inside a ``write``.
        """
        assert self._open is None or not self._open.changed

        def work() -> Table:
            table = run_query(self._server, text, parameters, seconds, limit)
            self._require_same_state()
            return table

        return self.read(work)

    # Documents

    def documents(self, ids: Collection[str] | None = None) -> list[Document]:
        if ids is None:
            rows = self._fetch("MATCH (n:Fmea:Document) RETURN properties(n)")
        else:
            rows = self._fetch("MATCH (n:Fmea:Document) WHERE n.id IN $ids RETURN properties(n)", ids=list(ids))
        return sorted((document_from(properties) for (properties,) in rows), key=lambda document: document.id)

    def digests(self) -> list[tuple[str, str]]:
        return sorted((row[0], row[1]) for row in self._fetch("MATCH (n:Fmea:Document) RETURN n.id, n.digest"))

    def put_document(self, document: Document, records: Sequence[Record], graph: Graph, index: bytes) -> None:
        query = "MATCH (n:Fmea {of: $document}) WHERE n:Record AND n.position >= $count RETURN n.id"
        self._mark_missing(id_ for (id_,) in self._fetch(query, document=document.id, count=len(records)))
        rows: list[tuple[str, object]] = [
            ("Document", document_properties(document)),
            ("SearchBlock", {"id": _id("SearchBlock", document.id), "of": document.id, "data": index}),
        ]
        for position, record in enumerate(records):
            place = {"id": _id("Record", document.id, position), "of": document.id, "position": position}
            cells = {"fields": json.dumps(record.fields), "extra": json.dumps(record.extra)}
            rows.append(("Record", record._asdict() | place | cells))
        self._put_nodes(rows)
        self._replace_graph(document.id, graph)

    def update_document(self, document: Document) -> None:
        query = "MATCH (n:Fmea:Document {id: $properties.id}) SET n = $properties"
        self._change(query, properties=document_properties(document))

    def delete_document(self, document: str) -> None:
        parts = self._fetch("MATCH (n:Fmea {of: $document}) RETURN n.id", document=document)
        self._mark_missing([*(each.id for each in self.documents([document])), *(id_ for (id_,) in parts)])
        self._replace_graph(document, Graph([], []))

    def records(self, document: str, positions: Collection[int] | None = None) -> dict[int, Record]:
        columns = "AND n.position IS NOT NULL RETURN n.position, n.sheet, n.row, n.fields, n.extra ORDER BY n.position"
        if positions is None:
            rows = self._fetch(f"MATCH (n:Fmea) WHERE n.of = $document {columns}", document=document)
        else:
            ids = [_id("Record", document, position) for position in positions]
            rows = self._fetch(f"MATCH (n:Fmea) WHERE n.id IN $ids {columns}", ids=ids)
        return {at: Record(sheet, row, json.loads(fields), json.loads(extra)) for at, sheet, row, fields, extra in rows}

    def search_index(self, document: str) -> bytes:
        return bytes(self._fetch("MATCH (n:Fmea {id: $id}) RETURN n.data", id=_id("SearchBlock", document))[0][0])

    def put_revision(self, revision: Revision, content: bytes | None) -> None:
        properties = revision._asdict()
        # Only the graph's nodes have a ``document``.
        properties |= {"id": _id("Revision", *revision[:2]), "of": properties.pop("document"), "content": content}
        self._put_nodes([("Revision", properties)])

    def revisions(self, document: str) -> list[Revision]:
        columns = ", ".join(f"n.`{name}`" for name in Revision._fields[1:])
        query = f"MATCH (n:Fmea:Revision {{of: $document}}) RETURN {columns} ORDER BY n.number"
        return [Revision(document, *row) for row in self._fetch(query, document=document)]

    def revision_content(self, document: str, number: int) -> bytes | None:
        rows = self._fetch("MATCH (n:Fmea {id: $id}) RETURN n.content", id=_id("Revision", document, number))
        return rows[0][0] if rows else None

    # Entries

    def collections(self) -> list[str]:
        rows = self._fetch("MATCH (n:Fmea) WHERE n.collection IS NOT NULL RETURN DISTINCT n.collection")
        return sorted(name for (name,) in rows)

    def entries(self, collection: str, names: Collection[str] | None = None) -> dict[str, Any]:
        if names is None:
            rows = self._fetch("MATCH (n:Fmea {collection: $collection}) RETURN n.name, n.data", collection=collection)
        else:
            query = "MATCH (n:Fmea) WHERE n.id IN $ids AND n.data IS NOT NULL RETURN n.name, n.data"
            rows = self._fetch(query, ids=[_entry_id(collection, name) for name in names])
        return {name: json.loads(data) for name, data in sorted(rows, key=lambda row: row[0])}

    def put_entries(self, collection: str, entries: dict[str, Any]) -> None:
        if removed := [_entry_id(collection, name) for name, value in entries.items() if value is None]:
            self._mark_missing(removed)
            self._delete_unused_missing()
        kept = (
            {"id": _entry_id(collection, name), "collection": collection, "name": name, "data": json.dumps(value)}
            for name, value in entries.items()
            if value is not None
        )
        self._put_nodes([("Entry", properties) for properties in kept])
