"""Exports the graph in open formats."""

from collections.abc import Iterator, Sequence

from fmeagraph.export.rdf import describe, json_ld_bytes, sealed, turtle_bytes
from fmeagraph.export.whole_graph import network_of, pieces_of
from fmeagraph.model.documents import Document
from fmeagraph.model.network import Network
from fmeagraph.settings import coverage_of
from fmeagraph.store import Store

__all__ = ["GRAPH_FORMATS", "graph_bytes", "whole_network"]

GRAPH_FORMATS = (".ttl", ".jsonld", ".graphml")


def whole_network(store: Store, documents: Sequence[Document] | None = None, *, coverage: bool = True) -> Network:
    """The graph of some documents, or of all. Working out the ``coverage`` is the slow part."""
    check = coverage_of(store) if coverage else None
    return network_of(store, store.documents() if documents is None else documents, check)


def graph_bytes(
    store: Store, documents: Sequence[Document], suffix: str, *, whole: bool
) -> tuple[bytes | Iterator[bytes], list[str]]:
    """The file, and warnings. Entries such as decisions span documents, so only a ``whole`` repository has them."""
    from fmeagraph.export.stored_data import given_vertices, shared_entries

    if suffix == ".graphml":
        from fmeagraph.export.graphml import graphml_chunks

        return graphml_chunks(pieces_of(store, documents, coverage_of(store))), []
    network = whole_network(store, documents)
    entries, warnings = shared_entries(store), []
    if entries and not whole:
        warnings.append(f"Only an export of the whole repository has its {', '.join(entries)}.")
    resources = sealed(describe(network), given_vertices(store, documents, entries if whole else {}))
    return (turtle_bytes if suffix == ".ttl" else json_ld_bytes)(resources), warnings
