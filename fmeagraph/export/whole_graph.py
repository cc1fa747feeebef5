"""Collects the whole graph for export: the stored nodes, edges and links, plus the computed coverage."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any

from fmeagraph.coverage.characteristics import ProcessRow
from fmeagraph.coverage.check import CoverageCheck
from fmeagraph.graph.refs import main_role
from fmeagraph.linking.link_counts import links_by_pair
from fmeagraph.model.documents import Document, Record
from fmeagraph.model.export_graph import SAME_HAZARD, Arc, Id, Network, Scalar, Vertex, non_empty
from fmeagraph.model.graph import SHARED, Edge, EdgeKind, Failure, Graph, Node
from fmeagraph.model.links import CANDIDATE, Link, Status
from fmeagraph.model.progress import steps
from fmeagraph.model.registry import Kind
from fmeagraph.search.lessons import LESSONS_BY_FAILURE
from fmeagraph.store import Store
from fmeagraph.structure.document_map import STOP_REASONS

__all__ = ["REFERENCES", "UNPUBLISHED", "match_arcs", "network_chunks", "network_of", "special_properties"]

REFERENCES = frozenset({"document", "place", "parents", "within"})
"""Node fields that contain ids."""

UNPUBLISHED = frozenset({"id", "ends", "makes", "uses", "sheets", "rows", "positions", "position"})
"""Node fields that are not exported, because edges or ``sheet`` and ``row`` give the same information."""


def network_of(store: Store, documents: Sequence[Document], check: CoverageCheck | None) -> Network:
    """Return the graph of the documents and their items, in a fixed order.

    If ``check`` is given, special characteristics are marked with their coverage.
    """
    whole = Network([], [])
    for chunk in network_chunks(store, documents, check):
        whole.vertices.extend(chunk.vertices)
        whole.arcs.extend(chunk.arcs)
    return _ordered(*whole)


def network_chunks(store: Store, documents: Sequence[Document], check: CoverageCheck | None) -> Iterator[Network]:
    """Yield the graph in chunks. Both ends of an arc are in the same chunk or an earlier one."""
    stop_reasons, special = store.entries(STOP_REASONS), special_properties(check) if check else {}
    known: set[str] = set()

    def chunk(vertices: Sequence[Vertex], arcs: Iterable[Arc]) -> Network:
        known.update(each.id for each in vertices)
        marked = (e._replace(properties={**e.properties, **special[e.id]}) if e.id in special else e for e in vertices)
        return _ordered(marked, (arc for arc in arcs if arc.source in known and arc.target in known))

    for document in steps("Gathering the graph", documents):
        graph, records = store.graph(document.id), store.records(document.id)
        nodes = [_vertex(node, document.file, records) for node in graph.nodes]
        yield chunk([_document(document, stop_reasons.get(document.id)), *nodes], map(_arc, graph.edges))
    shared = store.graph(SHARED)
    yield chunk([_vertex(item, "", {}) for item in _items_named(shared, known)], map(_arc, shared.edges))
    hazard_analyses = {each.id for each in store.documents() if each.kind is Kind.HAZARD}
    for links in links_by_pair(store):
        yield chunk([], _links(links, hazard_analyses))
    lessons_by_failure = store.entries(LESSONS_BY_FAILURE).items()
    yield chunk([], (Arc(EdgeKind.TEACHES, each, id_, {}) for id_, lessons in lessons_by_failure for each in lessons))
    yield chunk([], match_arcs(check) if check else ())


def _ordered(vertices: Iterable[Vertex], arcs: Iterable[Arc]) -> Network:
    return Network(sorted(vertices, key=lambda each: each.id), sorted(arcs, key=lambda arc: arc[:3]))


def _document(document: Document, stop_reason: str | None) -> Vertex:
    properties = non_empty(
        text=document.name,
        kind=document.kind.value,
        file=document.file,
        number=document.header.get("number"),
        programme=document.header.get("programme"),
        revision=document.revision,
        scale=document.scale,
        stops_short=stop_reason,
    )
    return Vertex(document.id, "Document", properties)


def _vertex(node: Node, file: str, records: Mapping[int, Record]) -> Vertex:
    fields: dict[str, Any] = node._asdict()
    values = {name: value for name, value in fields.items() if name not in UNPUBLISHED}
    for name in REFERENCES & values.keys():
        values[name] = Id(values[name]) if isinstance(values[name], str) else list(map(Id, values[name]))
    if isinstance(node, Failure):
        index = node.roles.index(main_role(node))
        values |= {"sheet": node.sheets[index], "row": node.rows[index]}
    elif record := records.get(min(fields.get("positions") or [fields.get("position", -1)])):
        values |= {"sheet": record.sheet, "row": record.row}
    return Vertex(node.id, type(node).__name__, non_empty(**values, file=file if "row" in values else None))


def _arc(edge: Edge) -> Arc:
    ratings = non_empty(**dict(zip(edge._fields[3:], edge[3:], strict=True))) if any(edge[3:]) else {}
    return Arc(edge.kind, edge.source, edge.target, ratings)


def _items_named(shared: Graph, known: Set[str]) -> list[Node]:
    named = {edge.target for edge in shared.edges if edge.kind == EdgeKind.NAMES and edge.source in known}
    return [item for item in shared.nodes if item.id in named]


def _links(links: Iterable[Link], hazard_analyses: Set[str]) -> Iterator[Arc]:
    for link in links:
        if link.status != CANDIDATE:
            about = non_empty(id=link.id, status=str(link.status), by=link.by, score=link.score, why=link.why)
            about["certain"] = link.status == Status.LINKED
            if link.upper_document in hazard_analyses - {link.lower_document}:
                yield Arc(SAME_HAZARD, link.lower, link.upper, about | {"type": "hazard"})
            else:
                yield Arc(EdgeKind.SAME_AS, link.lower, link.upper, about)


def match_arcs(check: CoverageCheck) -> Iterator[Arc]:
    """Yield an arc for each PFMEA row or control plan line that matches a special characteristic."""
    for found in (check.matches.rows, check.matches.lines):
        for designed, matches in found.items():
            for match in matches:
                row_or_line, uncertainty = match.row_or_line, match.verdict.uncertainty
                about = non_empty(
                    id=match.id,
                    type="pfmea" if isinstance(row_or_line, ProcessRow) else "control_plan",
                    certain=not uncertainty,
                    why=f"{match.verdict.why}, but {uncertainty}" if uncertainty else match.verdict.why,
                    file=row_or_line.document.file,
                    sheet=row_or_line.record.sheet,
                    row=row_or_line.record.row,
                )
                if isinstance(row_or_line, ProcessRow):
                    about |= {"marked": row_or_line.mark is not None, "controlled": bool(row_or_line.controls)}
                yield Arc(EdgeKind.REALISES, match.subject, designed, about)


def special_properties(check: CoverageCheck) -> dict[str, Mapping[str, Scalar | Sequence[Scalar]]]:
    """Return the properties of each special characteristic, by node id.

    A characteristic that appears in several rows or documents has one entry, with the best of their information.
    """
    return {
        coverage.node: non_empty(
            text=coverage.characteristic,
            number=coverage.id,
            item=coverage.item,
            classification=coverage.classification,
            special=True,
            coverage=coverage.status,
            certain=coverage.certain,
        )
        for coverage in check.results()
    }
