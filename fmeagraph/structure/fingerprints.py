"""What the structure and the links read of each document, as digests. A change to anything else leaves both alone."""

import json
from typing import NamedTuple

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import EdgeKind, Failure, Graph, Interface, Mention, Step
from fmeagraph.model.identity import digest
from fmeagraph.store import Store

__all__ = ["Fingerprint", "fingerprints", "forget_fingerprint", "note_fingerprint"]

_FINGERPRINTS = "derived: fingerprints"
_CHAINS = {EdgeKind.LEADS_TO, EdgeKind.FAILS}
_OUTLINE = {Mention, Step, Interface}


class Fingerprint(NamedTuple):
    """``outline`` is of a document's title, items, steps and interfaces. ``chains`` is of its failures too."""

    outline: str
    chains: str


def note_fingerprint(store: Store, document: Document, graph: Graph) -> None:
    """Keep a document's fingerprint."""
    title = (document.kind, document.name, document.scale, document.header, document.headings)
    places = sorted(node for node in graph.nodes if type(node) in _OUTLINE)
    outline = digest(json.dumps([title, places], sort_keys=True))
    failures = [
        f"{node.id} {node.place} {' '.join(node.roles)} {node.severity} {node.item!r} {node.text}"
        for node in graph.nodes
        if type(node) is Failure
    ]
    # A function's or a characteristic's id follows from its words.
    steps = [edge.source + edge.target for edge in graph.edges if edge.kind in _CHAINS]
    store.put_entries(_FINGERPRINTS, {document.id: Fingerprint(outline, digest(outline, *sorted(failures + steps)))})


def forget_fingerprint(store: Store, document: str) -> None:
    """Note that a document has gone."""
    store.put_entries(_FINGERPRINTS, {document: None})


def fingerprints(store: Store) -> dict[str, Fingerprint]:
    """Each document's fingerprint, in order of id."""
    return {id_: Fingerprint(*each) for id_, each in store.entries(_FINGERPRINTS).items()}
