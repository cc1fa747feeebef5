"""Converts the failure net to an rdflib graph, which is the baseline for a trace."""

from rdflib import Graph, URIRef

from fmeagraph.model.graph import EdgeKind
from fmeagraph.model.links import Status
from fmeagraph.store import Store

__all__ = ["PREFIX", "net_as_rdf"]

PREFIX = "urn:benchmark:"


def net_as_rdf(store: Store) -> Graph:
    """Return only the edges that a trace follows: LEADS_TO edges and confirmed links."""
    graph = Graph()

    def add(*names: str) -> None:
        subject, predicate, object_ = (URIRef(PREFIX + name) for name in names)
        graph.add((subject, predicate, object_))

    for document, _ in store.digests():
        for edge in store.graph(document).edges:
            if edge.kind == EdgeKind.LEADS_TO:
                add(edge.source, "leadsTo", edge.target)
    for link in store.links():
        if link.status == Status.LINKED:
            add(link.lower, "sameAs", link.upper)
    return graph
