"""Store the map of documents: which FMEA is under which, with what probability, and users' decisions on that."""

from collections.abc import Collection, Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

from fmeagraph.graph.entries import replace_entries
from fmeagraph.model.clock import now
from fmeagraph.model.registry import DESIGN_KINDS, Kind
from fmeagraph.store import Store

__all__ = [
    "COMPANIONS",
    "DOCUMENT_DECISIONS",
    "KINDS_ABOVE",
    "LIKELY",
    "STOP_REASONS",
    "Basis",
    "DocumentDecision",
    "DocumentMap",
    "MapEdge",
    "decide_documents",
    "load_document_decisions",
    "load_map",
    "save_map",
]

STOP_REASONS = "derived: shortfalls"
"""The store collection that explains, for each FMEA that is not at the top, why its chains stop short."""

COMPANIONS = "derived: companions"
"""The store collection with each PFMEA's flows and control plans, and whether each match is certain."""

DOCUMENT_DECISIONS = "document decisions"
_MAP = "derived: map"

LIKELY = 0.5
"""The probability from which a document counts as being under another."""

KINDS_ABOVE: Mapping[Kind, frozenset[Kind]] = {
    **dict.fromkeys((*DESIGN_KINDS, Kind.PROCESS), DESIGN_KINDS),
    Kind.MACHINERY: DESIGN_KINDS | {Kind.PROCESS},
}
"""The kinds of FMEA that each kind can be under."""


class Basis(StrEnum):
    """The source of an edge of the map."""

    PERSON = "person"
    STRUCTURE = "structure"  # A BOM, a part number, a title block or a flow.
    EVIDENCE = "evidence"  # Names and matching chains.
    PATH = "path"  # The lower document is under a third one, which is under the upper document.


class MapEdge(NamedTuple):
    """An edge from an FMEA to one that it is under, at any depth."""

    upper: str
    probability: float
    basis: str
    why: str
    established: bool
    """It is known, or supported by several independent chains. Only then may a rule create links."""
    direct: bool
    """The lower FMEA's modes are causes in the upper one, or no other FMEA is between them."""


DocumentMap = Mapping[str, Mapping[str, MapEdge]]
"""The edges, by the lower and then the upper document. They form no cycle."""


class DocumentDecision(NamedTuple):
    """A user's decision on whether one document is under another, or belongs with it."""

    accepted: bool
    who: str
    when: str


def load_map(store: Store, lower: Collection[str] | None = None) -> DocumentMap:
    """Load the whole map, or the edges from some documents."""
    stored = store.entries(_MAP, lower)
    return {id_: {edge[0]: MapEdge(*edge) for edge in edges} for id_, edges in stored.items()}


def save_map(store: Store, edges: DocumentMap) -> None:
    """Replace the stored map."""
    replace_entries(store, _MAP, {id_: [list(own[each]) for each in sorted(own)] for id_, own in edges.items() if own})


def load_document_decisions(store: Store) -> dict[tuple[str, str], DocumentDecision]:
    """Load users' decisions, by the lower and the upper document."""
    stored = store.entries(DOCUMENT_DECISIONS)
    return {(name.partition(" ")[0], name.partition(" ")[2]): DocumentDecision(*each) for name, each in stored.items()}


def decide_documents(store: Store, pairs: Iterable[tuple[str, str]], accepted: bool | None, who: str) -> None:
    """Record a user's decision for each (lower, upper) pair of documents. ``accepted=None`` deletes it."""
    decision = None if accepted is None else DocumentDecision(accepted, who, now())
    store.put_entries(DOCUMENT_DECISIONS, {" ".join(pair): decision for pair in pairs})
