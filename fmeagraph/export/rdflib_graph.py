"""Builds an rdflib graph of the whole repository."""

import rdflib

from fmeagraph.export.graph_files import graph_bytes
from fmeagraph.store import Store

__all__ = ["rdflib_graph"]


def rdflib_graph(store: Store) -> rdflib.Graph:
    """Return the triples and prefixes of the Turtle export. The export is parsed, so the two cannot differ."""
    turtle, _ = graph_bytes(store, store.documents(), ".ttl", whole=True)
    assert isinstance(turtle, bytes)  # Only GraphML comes in chunks.
    return rdflib.Graph(bind_namespaces="core").parse(data=turtle, format="turtle")
