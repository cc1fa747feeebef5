"""Exports the graph as Turtle, JSON-LD or GraphML."""

from collections.abc import Iterator, Sequence

from fmeagraph.export.rdf import describe, json_ld_bytes, turtle_bytes, with_source_data
from fmeagraph.export.whole_graph import network_chunks, network_of
from fmeagraph.model.documents import Document
from fmeagraph.model.export_graph import Network
from fmeagraph.settings import coverage_of
from fmeagraph.store import Store

__all__ = ["GRAPH_FORMATS", "graph_bytes", "whole_network"]

GRAPH_FORMATS = (".ttl", ".jsonld", ".graphml")


def whole_network(store: Store, documents: Sequence[Document] | None = None, *, coverage: bool = True) -> Network:
    """Return the graph of the given documents, or of all. Computing the ``coverage`` is the slow part."""
    check = coverage_of(store) if coverage else None
    return network_of(store, store.documents() if documents is None else documents, check)


def graph_bytes(
    store: Store, documents: Sequence[Document], suffix: str, *, whole: bool
) -> tuple[bytes | Iterator[bytes], list[str]]:
    """Return the file and any warnings.

    Entries such as review decisions span documents, so they are included only in an export of the ``whole`` repository.
    """
    from fmeagraph.export.stored_data import exported_entries, source_data_vertices

    if suffix == ".graphml":
        from fmeagraph.export.graphml import graphml_chunks

        return graphml_chunks(network_chunks(store, documents, coverage_of(store))), []
    network = whole_network(store, documents)
    entries, warnings = exported_entries(store), []
    if entries and not whole:
        warnings.append(f"Only an export of the whole repository has its {', '.join(entries)}.")
    resources = with_source_data(describe(network), source_data_vertices(store, documents, entries if whole else {}))
    return (turtle_bytes if suffix == ".ttl" else json_ld_bytes)(resources), warnings
