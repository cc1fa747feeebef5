"""Implement the ``Store`` interface with SQL queries."""

import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict
from functools import cache, lru_cache
from itertools import chain, repeat
from operator import itemgetter
from typing import Any, TypeVar, cast

from fmeagraph.datafiles import data_path
from fmeagraph.model.documents import Document, Record, Revision
from fmeagraph.model.graph import NODE_TYPES, SHARED, AnyNode, Edge, Graph, Node
from fmeagraph.model.identity import key
from fmeagraph.model.links import Link
from fmeagraph.model.lookup_words import findable_words
from fmeagraph.model.registry import Kind
from fmeagraph.model.serialization import decode_json, encode_json
from fmeagraph.store.protocol import Reach
from fmeagraph.store.sqlite.file import SqliteFile

__all__ = ["SqliteStore"]

T = TypeVar("T", bound=tuple[Any, ...])

# Passes a list of any length as one parameter.
_LIST = "(SELECT value FROM json_each(?))"
_ROWS_PER_INSERT = 100
_MAX_COMPLETIONS = 12  # A prefix is expanded into whole words only if it has fewer than this.
_NO_RATINGS_OR_CONDITION = (None, None, None, "")
_EDGE = "SELECT kind, source, target, severity, occurrence, detection, condition FROM edges"
# Find a document's edges through its nodes, so that the largest table needs no index on the document.
_OWNED_NODES = "(SELECT id FROM nodes WHERE document = :owner)"
_OWNED_EDGES = f"(source IN {_OWNED_NODES} OR target IN {_OWNED_NODES}) AND document = :owner"


@cache
def _query(name: str) -> str:
    return data_path("queries", "sqlite", f"{name}.sql").read_text(encoding="utf-8")


def _list(values: Iterable[object]) -> str:
    return encode_json(list(values))


def _decode_all(texts: Iterable[str]) -> list[Any]:
    """Decode many JSON values with one call, which is faster than one call for each."""
    return cast(list[Any], decode_json(f"[{','.join(texts)}]"))


def _named_tuples(kind: type[T], rows: Iterable[Iterable[Any]]) -> list[T]:
    """Convert complete rows to named tuples. The normal constructor would take as long as the query."""
    return list(map(tuple.__new__, repeat(kind), rows))


@lru_cache(maxsize=1 << 12)
def _document(text: str) -> Document:
    """Decode a document. This is cached because nearly every command reads documents, and they rarely change."""
    data = decode_json(text)
    return Document(**{**data, "kind": Kind(data["kind"])})


class SqliteStore(SqliteFile):
    """A store in a SQLite file. See ``Store`` for what each method does."""

    def _run(self, query: str, *parameters: object) -> sqlite3.Cursor:
        return self.connection.execute(query, parameters)

    def _values(self, query: str, *parameters: object) -> list[Any]:
        """Run a query that returns one column of JSON, and decode the values."""
        return _decode_all(map(itemgetter(0), self._run(query, *parameters)))

    def _insert(self, into: str, values: str, rows: Sequence[Sequence[object]]) -> None:
        """Insert rows in batches. OR FAIL avoids a statement journal: an error undoes the whole transaction anyway."""
        for start in range(0, len(rows), _ROWS_PER_INSERT):
            batch = rows[start : start + _ROWS_PER_INSERT]
            query = f"INSERT OR FAIL INTO {into} VALUES {','.join([values] * len(batch))}"
            self.connection.execute(query, list(chain.from_iterable(batch)))

    # Documents

    def documents(self, ids: Collection[str] | None = None) -> list[Document]:
        if ids is not None and not ids:
            return []
        if ids is None:
            rows = self._run("SELECT data FROM documents ORDER BY id")
        else:
            rows = self._run(f"SELECT data FROM documents WHERE id IN {_LIST} ORDER BY id", _list(ids))
        return [_document(data) for (data,) in rows]

    def digests(self) -> list[tuple[str, str]]:
        return self._run("SELECT id, json_extract(data, '$.digest') FROM documents ORDER BY id").fetchall()

    def put_document(self, document: Document, records: Sequence[Record], graph: Graph, index: bytes) -> None:
        self._clear(document.id)
        self._run("INSERT INTO documents VALUES (?, ?)", document.id, encode_json(asdict(document)))
        rows = [(document.id, position, encode_json(record)) for position, record in enumerate(records)]
        self._insert("records", "(?, ?, ?)", rows)
        self._add_graph(document.id, graph)
        self._run("INSERT INTO search_index VALUES (?, ?)", document.id, index)

    def update_document(self, document: Document) -> None:
        self._run("UPDATE documents SET data = ? WHERE id = ?", encode_json(asdict(document)), document.id)

    def delete_document(self, document: str) -> None:
        self._clear(document)
        self._run("DELETE FROM revisions WHERE document = ?", document)

    def _clear(self, document: str) -> None:
        self._run("DELETE FROM words WHERE rowid IN (SELECT number FROM nodes WHERE document = ?)", document)
        self.connection.execute(f"DELETE FROM edges WHERE {_OWNED_EDGES}", {"owner": document})
        for table in ("records", "nodes", "search_index"):
            self._run(f"DELETE FROM {table} WHERE document = ?", document)
        self._run("DELETE FROM documents WHERE id = ?", document)

    def records(self, document: str, positions: Collection[int] | None = None) -> dict[int, Record]:
        query = "SELECT '[' || position || ',' || data || ']' FROM records WHERE document = ?"
        if positions is None:
            found = self._values(f"{query} ORDER BY position", document)
        else:
            found = self._values(f"{query} AND position IN {_LIST} ORDER BY position", document, _list(positions))
        return {position: Record(*record) for position, record in found}

    def search_index(self, document: str) -> bytes:
        return bytes(self._run("SELECT data FROM search_index WHERE document = ?", document).fetchone()[0])

    def put_revision(self, revision: Revision, content: bytes | None) -> None:
        row = (revision.document, revision.number, encode_json(revision), content)
        self._run("INSERT OR REPLACE INTO revisions VALUES (?, ?, ?, ?)", *row)

    def revisions(self, document: str) -> list[Revision]:
        found = self._values("SELECT data FROM revisions WHERE document = ? ORDER BY number", document)
        return [Revision(*data) for data in found]

    def revision_content(self, document: str, number: int) -> bytes | None:
        row = self._run("SELECT content FROM revisions WHERE document = ? AND number = ?", document, number).fetchone()
        return row[0] if row else None

    # Graph

    def _add_graph(self, document: str, graph: Graph) -> None:
        first = self._run("SELECT coalesce(max(number), 0) + 1 FROM nodes").fetchone()[0]
        nodes, words = [], []
        for number, node in enumerate(graph.nodes, first):
            if findable := findable_words(node):
                words.append((number, findable))
            text_key = key(node.text) if findable else None
            nodes.append((number, node.id, document, type(node).__name__, encode_json(node[2:]), text_key))
        self._insert("nodes", "(?, ?, ?, ?, ?, ?)", nodes)
        self._insert("words (rowid, text)", "(?, ?)", words)
        self._add_edges(document, graph.edges)

    def _add_edges(self, document: str, edges: Iterable[Edge]) -> None:
        """Insert edges in key order, so that writes are close together. Avoid binding None and enums, which is slow."""
        groups: dict[tuple[str, bool], list[Edge]] = defaultdict(list)
        for edge in edges:
            groups[edge.kind, edge[3:] == _NO_RATINGS_OR_CONDITION].append(edge)
        for (kind, plain), own in groups.items():
            rows = map(itemgetter(slice(1, 3 if plain else None)), sorted(own, key=itemgetter(1)))
            self._insert(
                "edges (document, kind, source, target, severity, occurrence, detection, condition)",
                "(?, ?, ?, ?, NULL, NULL, NULL, '')" if plain else "(?, ?, ?, ?, ?, ?, ?, ?)",
                list(map((document, str(kind)).__add__, rows)),
            )

    def _nodes(self, condition: str, *parameters: object) -> list[Node]:
        rows = self._run(f"SELECT kind, id, document, data FROM nodes WHERE {condition}", *parameters).fetchall()
        values = _decode_all(map(itemgetter(3), rows))
        return [
            tuple.__new__(NODE_TYPES[kind], (id_, document, *rest))
            for (kind, id_, document, _), rest in zip(rows, values, strict=True)
        ]

    def nodes(self, ids: Collection[str]) -> dict[str, Node]:
        return {node.id: node for node in self._nodes(f"id IN {_LIST}", _list(ids))}

    def nodes_of(self, kind: type[AnyNode], documents: Collection[str] | None = None) -> list[AnyNode]:
        if documents is None:
            documents = [SHARED, *(name for (name,) in self._run("SELECT id FROM documents"))]
        found = self._nodes(f"document IN {_LIST} AND kind = ?", _list(documents), kind.__name__)
        return cast(list[AnyNode], sorted(found, key=itemgetter(0)))

    def nodes_worded(self, keys: Collection[str]) -> list[Node]:
        return self._nodes(f"key IN {_LIST}", _list(keys))

    def _prefix_query(self, prefix: str) -> str:
        """Return a full-text query for a prefix.

        A few whole words are faster than a prefix: SQLite reads every match of a prefix, but can skip ahead for words.
        """
        self._run("CREATE VIRTUAL TABLE IF NOT EXISTS temp.terms USING fts5vocab (main, words, instance)")
        found: list[str] = []
        while len(found) < _MAX_COMPLETIONS:
            lower_bound = f"{found[-1]}0" if found else prefix
            row = self._run("SELECT term FROM terms WHERE term >= ? LIMIT 1", lower_bound).fetchone()
            if row is None or not row[0].startswith(prefix):
                return "(" + " OR ".join(f'"{each}"' for each in found or [prefix]) + ")"
            found.append(row[0])
        return f'"{prefix}"*'

    def nodes_containing(
        self, words: Sequence[str], limit: int, *, every: bool = True, places: bool = False
    ) -> list[Node]:
        terms = [self._prefix_query(word.lower()) for word in words if word.isalnum()]
        if not terms:
            return []
        match = (" AND " if every else " OR ").join(terms)
        if places:
            condition = "number IN (SELECT rowid FROM words WHERE words MATCH ?) AND kind != 'Failure' LIMIT ?"
            return self._nodes(condition, match, limit)
        return self._nodes("number IN (SELECT rowid FROM words WHERE words MATCH ? LIMIT ?)", match, limit)

    def edges(
        self, kind: str, *, sources: Collection[str] | None = None, targets: Collection[str] | None = None
    ) -> list[Edge]:
        end, ids = ("source", sources) if targets is None else ("target", targets)
        return _named_tuples(Edge, self._run(f"{_EDGE} WHERE {end} IN {_LIST} AND kind = ?", _list(ids or ()), kind))

    def graph(self, document: str) -> Graph:
        edges = _named_tuples(Edge, self.connection.execute(f"{_EDGE} WHERE {_OWNED_EDGES}", {"owner": document}))
        return Graph(self._nodes("document = ?", document), edges)

    def put_shared(self, graph: Graph) -> None:
        before = self.graph(SHARED)
        old_nodes, new_nodes = set(before.nodes), set(graph.nodes)
        old_edges, new_edges = set(before.edges), set(graph.edges)
        removed = _list(node.id for node in old_nodes - new_nodes)
        self._run(f"DELETE FROM words WHERE rowid IN (SELECT number FROM nodes WHERE id IN {_LIST})", removed)
        self._run(f"DELETE FROM nodes WHERE id IN {_LIST}", removed)
        self.connection.executemany(
            "DELETE FROM edges WHERE document = ? AND kind = ? AND source = ? AND target = ?",
            ((SHARED, *edge[:3]) for edge in old_edges - new_edges),
        )
        nodes = sorted(new_nodes - old_nodes, key=lambda node: node.id)
        self._add_graph(SHARED, Graph(nodes, list(new_edges - old_edges)))

    def reach(self, start: Collection[str], statuses: Collection[str], *, down: bool = False) -> Reach:
        parameters = {"start": _list(start), "statuses": _list(statuses)}
        rows = self.connection.execute(_query("reach_down" if down else "reach_up"), parameters).fetchall()
        links = _decode_all([row[0] for row in rows if row[0]])
        return Reach(_named_tuples(Edge, [row[1:] for row in rows if not row[0]]), _named_tuples(Link, links))

    # Links

    def _links(self, condition: str, *parameters: object) -> list[Link]:
        return _named_tuples(Link, self._values(f"SELECT data FROM links WHERE {condition}", *parameters))

    def links(self, ids: Collection[str] | None = None) -> list[Link]:
        return self._links("1") if ids is None else self._links(f"id IN {_LIST}", _list(ids))

    def links_at(self, failures: Collection[str]) -> list[Link]:
        ids = _list(failures)
        return self._links(f"lower IN {_LIST} OR upper IN {_LIST}", ids, ids)

    def links_between(self, lower_document: str, upper_document: str) -> list[Link]:
        return self._links("lower_document = ? AND upper_document = ?", lower_document, upper_document)

    def put_links(self, links: Collection[Link]) -> None:
        self.connection.executemany(
            "INSERT OR REPLACE INTO links VALUES (?, ?, ?, ?, ?, ?, ?)",
            ((*link[:5], link.status, encode_json(link)) for link in links),
        )

    def delete_links(self, ids: Collection[str]) -> None:
        self._run(f"DELETE FROM links WHERE id IN {_LIST}", _list(ids))

    # Entries

    def collections(self) -> list[str]:
        return [name for (name,) in self._run("SELECT DISTINCT collection FROM entries ORDER BY collection")]

    def entries(self, collection: str, names: Collection[str] | None = None) -> dict[str, Any]:
        query = "SELECT name, data FROM entries WHERE collection = ?"
        if names is None:
            rows = self._run(f"{query} ORDER BY name", collection).fetchall()
        else:
            rows = self._run(f"{query} AND name IN {_LIST} ORDER BY name", collection, _list(names)).fetchall()
        return dict(zip(map(itemgetter(0), rows), _decode_all(map(itemgetter(1), rows)), strict=True)) if rows else {}

    def put_entries(self, collection: str, entries: dict[str, Any]) -> None:
        removed = _list(name for name, value in entries.items() if value is None)
        self._run(f"DELETE FROM entries WHERE collection = ? AND name IN {_LIST}", collection, removed)
        self.connection.executemany(
            "INSERT OR REPLACE INTO entries VALUES (?, ?, ?)",
            ((collection, name, encode_json(value)) for name, value in entries.items() if value is not None),
        )
