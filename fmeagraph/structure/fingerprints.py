"""Store digests of the parts of each document that item matching and linking depend on.

An edit that changes neither digest, such as a new action, needs no matching or linking.
"""

import json
from typing import NamedTuple

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import EdgeKind, Failure, Graph, Interface, Mention, Step
from fmeagraph.model.identity import digest
from fmeagraph.store import Store

__all__ = ["Fingerprint", "delete_fingerprint", "load_fingerprints", "save_fingerprint"]

_FINGERPRINTS = "derived: fingerprints"
_CHAIN_EDGES = {EdgeKind.LEADS_TO, EdgeKind.FAILS}
_OUTLINE_NODES = {Mention, Step, Interface}


class Fingerprint(NamedTuple):
    """``outline`` covers a document's title, items, steps and interfaces. ``chains`` also covers its failures."""

    outline: str
    chains: str


def save_fingerprint(store: Store, document: Document, graph: Graph) -> None:
    """Compute and store a document's fingerprint."""
    title = (document.kind, document.name, document.scale, document.header, document.headings)
    places = sorted(node for node in graph.nodes if type(node) in _OUTLINE_NODES)
    outline = digest(json.dumps([title, places], sort_keys=True))
    failures = [
        f"{node.id} {node.place} {' '.join(node.roles)} {node.severity} {node.item!r} {node.text}"
        for node in graph.nodes
        if type(node) is Failure
    ]
    # The id of a function or a characteristic is computed from its text, so the edges cover that text too.
    edges = [edge.source + edge.target for edge in graph.edges if edge.kind in _CHAIN_EDGES]
    store.put_entries(_FINGERPRINTS, {document.id: Fingerprint(outline, digest(outline, *sorted(failures + edges)))})


def delete_fingerprint(store: Store, document: str) -> None:
    """Delete the fingerprint of a removed document."""
    store.put_entries(_FINGERPRINTS, {document: None})


def load_fingerprints(store: Store) -> dict[str, Fingerprint]:
    """Load each document's fingerprint, in order of id."""
    return {id_: Fingerprint(*each) for id_, each in store.entries(_FINGERPRINTS).items()}
