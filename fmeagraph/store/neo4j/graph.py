"""Store nodes, edges and links in Neo4j.

Neo4j needs both ends of a relationship to exist. But a link, an edge to a shared item, or another program's
relationship must survive when one end is deleted. So a deleted node that still has relationships becomes a Missing
node, with only its id. If that id is stored again, the node gets its properties back and keeps its relationships.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import cast

from fmeagraph.model.graph import SHARED, AnyNode, Edge, Graph, Node
from fmeagraph.model.links import Link
from fmeagraph.store.neo4j.database import Neo4jDatabase
from fmeagraph.store.neo4j.schema import KINDS, TOO_LONG, key_digest, node_from, node_properties
from fmeagraph.store.protocol import Reach

__all__ = ["Neo4jGraph"]

# fmeagraph's edges have a document, and its links have a status. Any other relationship belongs to another program.
_EDGE = "[type(r), startNode(r).id, endNode(r).id, r.severity, r.occurrence, r.detection, r.condition]"
_LINK = f"[{', '.join(f'r.{name}' for name in Link._fields)}]"
_OWNED_EDGES = "MATCH (:Fmea {document: $document})-[r {document: $document}]-() WITH DISTINCT r"
_MERGE_ENDS = """
MERGE (a:Fmea {id: row.source}) ON CREATE SET a:Missing
MERGE (b:Fmea {id: row.target}) ON CREATE SET b:Missing
"""
_FOLLOWED = "(type(r) = 'LEADS_TO' AND r.document IS NOT NULL OR type(r) = 'SAME_AS' AND r.status IN $statuses)"
# Asking only for DISTINCT ends lets the server search breadth first, and never enumerate paths.
# With "id IN $start" in place of UNWIND, 5.26 can optimise the DISTINCT away, and return duplicate rows.
_REACH = f"""
UNWIND $start AS id MATCH (start:Fmea {{{{id: id}}}}) USING INDEX SEEK start:Fmea(id)
MATCH path = (start){{0}}[:LEADS_TO|SAME_AS*0..]{{1}}(n) WHERE all(r IN relationships(path) WHERE {_FOLLOWED})
WITH DISTINCT n
MATCH (n){{0}}[r:LEADS_TO|SAME_AS]{{1}}() WHERE {_FOLLOWED}
RETURN type(r) = 'SAME_AS', CASE type(r) WHEN 'SAME_AS' THEN {_LINK} ELSE {_EDGE} END
"""


class Neo4jGraph(Neo4jDatabase):
    """The graph methods of the Neo4j store. See ``Store`` for what each one does."""

    # Nodes and edges

    def _nodes(self, match: str, **parameters: object) -> list[Node]:
        return [node_from(*row) for row in self._fetch(f"{match} RETURN labels(n), properties(n)", **parameters)]

    def nodes(self, ids: Collection[str]) -> dict[str, Node]:
        match = "MATCH (n:Fmea) WHERE n.id IN $ids AND n.text IS NOT NULL"
        return {node.id: node for node in self._nodes(match, ids=list(ids))} if ids else {}

    def nodes_of(self, kind: type[AnyNode], documents: Collection[str] | None = None) -> list[AnyNode]:
        if documents is None:
            found = self._nodes(f"MATCH (n:Fmea:{kind.__name__})")
        else:
            match = "MATCH (n:Fmea) WHERE n.document IN $documents AND $kind IN labels(n)"
            found = self._nodes(match, documents=list(documents), kind=kind.__name__)
        return cast(list[AnyNode], sorted(found, key=lambda node: node.id))

    def nodes_worded(self, keys: Collection[str]) -> list[Node]:
        return self._nodes("MATCH (n:Fmea) WHERE n.lookup_key IN $keys", keys=[key_digest(each) for each in keys])

    def nodes_containing(
        self, words: Sequence[str], limit: int, *, every: bool = True, places: bool = False
    ) -> list[Node]:
        terms = [f" {word.lower()}" for word in words if word.isalnum()]
        if not terms:
            return []
        match = """
            UNWIND $sought AS term MATCH (n:Fmea) WHERE n.lookup_words CONTAINS term AND NOT ($places AND n:Failure)
            WITH n, size([each IN $terms WHERE coalesce(n.lookup_all_words, n.lookup_words) CONTAINS each]) AS found
            WHERE found >= $needed WITH DISTINCT n LIMIT $limit
        """
        # If every term is needed, look up only the longest in the index, and check the others on each result.
        sought, needed = ([max(terms, key=len)], len(terms)) if every else (terms, 1)
        return self._nodes(match, sought=[*sought, TOO_LONG], terms=terms, needed=needed, places=places, limit=limit)

    def edges(
        self, kind: str, *, sources: Collection[str] | None = None, targets: Collection[str] | None = None
    ) -> list[Edge]:
        pattern, ids = ("(n:Fmea)-[r]->()", sources) if targets is None else ("(n:Fmea)<-[r]-()", targets)
        query = f"MATCH {pattern} WHERE n.id IN $ids AND type(r) = $kind AND r.document IS NOT NULL RETURN {_EDGE}"
        return [Edge(*edge) for (edge,) in self._fetch(query, ids=list(ids), kind=kind)] if ids else []

    def graph(self, document: str) -> Graph:
        edges = [Edge(*edge) for (edge,) in self._fetch(f"{_OWNED_EDGES} RETURN {_EDGE}", document=document)]
        return Graph(self._nodes("MATCH (n:Fmea {document: $document})", document=document), edges)

    def put_shared(self, graph: Graph) -> None:
        before = self.graph(SHARED)
        self._change_each(
            "MATCH (:Fmea {id: row[1]})-[r {document: $document}]->(b) WHERE type(r) = row[0] AND b.id = row[2] "
            "DELETE r",
            [edge[:3] for edge in set(before.edges) - set(graph.edges)],
            document=SHARED,
        )
        nodes, edges = set(graph.nodes) - set(before.nodes), set(graph.edges) - set(before.edges)
        self._mark_missing({node.id for node in before.nodes} - {node.id for node in graph.nodes})
        self._add(SHARED, nodes, edges, {node.id for node in graph.nodes})
        if set(before.nodes) - set(graph.nodes) or set(before.edges) - set(graph.edges):
            self._delete_unused_missing()

    def _replace_graph(self, document: str, graph: Graph) -> None:
        self._change(f"{_OWNED_EDGES} DELETE r", document=document)
        before = self._fetch("MATCH (n:Fmea {document: $document}) RETURN n.id", document=document)
        owned = {node.id for node in graph.nodes}
        self._mark_missing({id_ for (id_,) in before} - owned)
        self._add(document, graph.nodes, graph.edges, owned)
        self._delete_unused_missing()

    def _add(self, document: str, nodes: Iterable[Node], edges: Collection[Edge], owned: Collection[str]) -> None:
        # A document's edges are found through its nodes, so each edge needs an end among them.
        assert all(edge.source in owned or edge.target in owned for edge in edges)
        self._put_nodes([(type(node).__name__, node_properties(node)) for node in nodes])
        self._change_each(
            _MERGE_ENDS + "CREATE (a)-[r:$(row.kind)]->(b) SET r = row.properties, r.document = $document",
            [
                {
                    "kind": kind,
                    "source": source,
                    "target": target,
                    "properties": dict(zip(Edge._fields[3:], rest, strict=True)),
                }
                for kind, source, target, *rest in edges
            ],
            document=document,
        )

    def _put_nodes(self, rows: Sequence[tuple[str, object]]) -> None:
        """Add or replace nodes, each given as its kind and its properties."""
        self._change_each(f"MERGE (n:Fmea {{id: row[1].id}}) REMOVE n:{KINDS} SET n = row[1] SET n:$(row[0])", rows)

    def _mark_missing(self, ids: Iterable[str]) -> None:
        """Turn nodes into Missing nodes. ``_delete_unused_missing`` then deletes those that have no relationships."""
        self._change_each(f"MATCH (n:Fmea {{id: row}}) REMOVE n:{KINDS} SET n = {{id: row}} SET n:Missing", list(ids))

    def _delete_unused_missing(self) -> None:
        self._change("MATCH (n:Missing:Fmea) WHERE NOT EXISTS { (n)--() } DELETE n")

    def reach(self, start: Collection[str], statuses: Collection[str], *, down: bool = False) -> Reach:
        query = _REACH.format(*(("<-", "-") if down else ("-", "->")))
        rows = self._fetch(query, start=list(start), statuses=list(statuses))
        edges = dict.fromkeys(Edge(*each) for link, each in rows if not link)
        return Reach(list(edges), list(dict.fromkeys(Link(*each) for link, each in rows if link)))

    # Links

    def _links(self, match: str, **parameters: object) -> list[Link]:
        query = f"{match} WITH r WHERE r.status IS NOT NULL RETURN {_LINK}"
        return list(dict.fromkeys(Link(*link) for (link,) in self._fetch(query, **parameters)))

    def links(self, ids: Collection[str] | None = None) -> list[Link]:
        match = "MATCH (:Fmea)-[r:SAME_AS]->(:Fmea)"
        return self._links(match) if ids is None else self._links(f"{match} WHERE r.id IN $ids", ids=list(ids))

    def links_at(self, failures: Collection[str]) -> list[Link]:
        match = "MATCH (n:Fmea)-[r:SAME_AS]-(:Fmea) USING INDEX SEEK n:Fmea(id) WHERE n.id IN $ids"
        return self._links(match, ids=list(failures)) if failures else []

    def links_between(self, lower_document: str, upper_document: str) -> list[Link]:
        match = "MATCH (:Fmea)-[r:SAME_AS {lower_document: $lower, upper_document: $upper}]->(:Fmea)"
        return self._links(match, lower=lower_document, upper=upper_document)

    def put_links(self, links: Collection[Link]) -> None:
        latest = {link.id: link for link in links}
        self.delete_links(latest)
        self._change_each(
            _MERGE_ENDS + "CREATE (a)-[r:SAME_AS]->(b) SET r = row.properties",
            [{"source": link.lower, "target": link.upper, "properties": link._asdict()} for link in latest.values()],
        )

    def delete_links(self, ids: Collection[str]) -> None:
        if ids:
            query = """
                MATCH (a:Fmea)-[r:SAME_AS]->(b:Fmea) WHERE r.id IN $ids DELETE r
                RETURN count(CASE WHEN a:Missing OR b:Missing THEN 1 END)
            """
            if self._change(query, ids=list(ids))[0][0]:
                self._delete_unused_missing()
