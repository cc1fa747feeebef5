"""Describe the map of documents for people: as a tree, and as questions in words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Literal

from fmeagraph.graph.lookup import find_document
from fmeagraph.graph.refs import document_info
from fmeagraph.linking.counts import counts_by_pair
from fmeagraph.model.distances import distances
from fmeagraph.model.documents import DESIGN_KINDS, Document, Kind
from fmeagraph.model.errors import BadInput
from fmeagraph.model.links import NEAR_CERTAIN, Status
from fmeagraph.model.locations import sheet_name
from fmeagraph.model.results import DocumentLink, DocumentMap, MapLine
from fmeagraph.store import Store
from fmeagraph.structure.document_map import (
    COMPANIONS,
    KINDS_ABOVE,
    LIKELY,
    Basis,
    load_document_decisions,
    load_map,
)

__all__ = ["describe_map", "documents_to_place", "named"]

_FITTING = {**KINDS_ABOVE, Kind.CONTROL_PLAN: frozenset({Kind.PROCESS}), Kind.FLOW: frozenset({Kind.PROCESS})}
_QUESTIONS = {
    Kind.PROCESS: "Does the process in {} make or assemble a part that is analysed in {}?",
    Kind.MACHINERY: "Is the machine in {} used to make what is analysed in {}?",
    Kind.CONTROL_PLAN: "Is {} a control plan for the process in {}?",
    Kind.FLOW: "Is {} the flow of the process in {}?",
}
_PART_QUESTION = "Is the item in {} a part of the item in {}?"


def named(document: Document) -> str:
    """Name a document by its file, and by its subject if it has one."""
    file = sheet_name(document.file, document.sheets[0] if len(document.sheets) == 1 else "")
    subject = document.header.get("subject")
    return f'"{file}" ({subject})' if subject else f'"{file}"'


def documents_to_place(
    store: Store, lower_words: str, upper_words: str, under: bool | None
) -> tuple[Document, Document]:
    """Find the two documents that a person's answer is about. Refuse a yes that cannot hold."""
    lower, upper = find_document(store, lower_words), find_document(store, upper_words)
    if lower.id == upper.id:
        raise BadInput(f"{named(lower)} cannot stand under itself. Name the lower document, then the upper one.")
    if under and upper.kind not in _FITTING.get(lower.kind, ()):
        raise BadInput(
            f"{named(lower)} is a {lower.kind.label}, and cannot stand under a {upper.kind.label}. "
            "Name the lower document first."
        )
    confirmed: dict[str, list[str]] = defaultdict(list)
    for (below, above), decision in load_document_decisions(store).items():
        confirmed[below] += [above] * decision.accepted
    if under and lower.id in distances(upper.id, confirmed):
        raise BadInput(f"{named(upper)} was confirmed to stand under {named(lower)}. Change that answer first.")
    return lower, upper


class _Links:
    """Makes the links between documents."""

    def __init__(self, store: Store, documents: Mapping[str, Document]) -> None:
        self._store, self._documents = store, documents
        self._decisions, self._counts = load_document_decisions(store), counts_by_pair(store)

    def all(self) -> Iterator[DocumentLink]:
        for lower, edges in load_map(self._store).items():
            for edge in (each for each in edges.values() if each.direct):
                yield self._link(lower, edge.upper, edge.probability, edge.basis == Basis.STRUCTURE, edge.why)
        for pfmea, companions in self._store.entries(COMPANIONS).items():
            for other, sure in companions.items():
                why = "their steps agree" if sure else "some of their steps agree"
                yield self._link(other, pfmea, 1.0 if sure else LIKELY, sure, why)
        for (lower, upper), decision in self._decisions.items():
            if not decision.accepted and lower in self._documents and upper in self._documents:
                yield self._link(lower, upper, 0.0, False, "")

    def _link(self, lower: str, upper: str, score: float, known: bool, why: str) -> DocumentLink:
        below, above = self._documents[lower], self._documents[upper]
        counts = self._counts.get(f"{lower} {upper}", {})
        decision = self._decisions.get((lower, upper))
        status: Literal["confirmed", "known", "likely", "possible", "rejected"]
        if decision:
            status = "confirmed" if decision.accepted else "rejected"
            why = f"{status} by {decision.who} on {decision.when[:10]}"
        elif known:
            status = "known"
        else:
            status = "likely" if score >= LIKELY else "possible"
        return DocumentLink(
            document_info(below),
            document_info(above),
            status=status,
            score=score,
            near_certain=score >= NEAR_CERTAIN,
            why=why,
            question=_QUESTIONS.get(below.kind, _PART_QUESTION).format(named(below), named(above)),
            links=counts.get(Status.LINKED, 0) + counts.get(Status.SUGGESTED, 0),
        )


def describe_map(store: Store) -> DocumentMap:
    """Lay the map out as a tree, from each top FMEA down."""
    documents = {each.id: each for each in store.documents()}
    links = sorted(_Links(store, documents).all(), key=lambda link: (link.lower.file, link.lower.id, link.upper.id))
    placed = [link for link in links if link.score >= LIKELY]
    under = defaultdict(list)
    for link in sorted(placed, key=lambda link: link.lower.kind not in DESIGN_KINDS):
        under[link.upper.id].append(link)
    lowers = {link.lower.id for link in placed}
    loose = sorted(
        (d for id_, d in documents.items() if d.kind in _FITTING and id_ not in lowers), key=lambda d: (d.file, d.id)
    )
    lines: list[MapLine] = []
    drawn: set[str] = set()
    stack = [MapLine(0, document_info(each), None, False) for each in reversed(loose) if each.id in under]
    while stack:
        line = stack.pop()
        id_ = line.document.id
        lines.append(MapLine(line.depth, line.document, line.link, id_ in drawn))
        if id_ not in drawn:
            drawn.add(id_)
            stack += [MapLine(line.depth + 1, link.lower, link, False) for link in reversed(under.get(id_, []))]
    # A mere possibility is worth a question only if links hang on it, or the document has no other place.
    asked = (
        e for e in links if e.status == "likely" or (e.status == "possible" and (e.links or e.lower.id not in lowers))
    )
    return DocumentMap(
        lines=tuple(lines),
        # A DFMEA with others under it is the top of a product. Any other document should stand under something.
        unplaced=tuple(document_info(each) for each in loose if each.id not in under or each.kind not in DESIGN_KINDS),
        questions=tuple(sorted(asked, key=lambda link: (link.near_certain, -link.links, -link.score))),
        rejected=tuple(link for link in links if link.status == "rejected"),
    )
