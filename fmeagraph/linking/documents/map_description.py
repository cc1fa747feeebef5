"""Present the map of documents to users as a tree and a list of questions, and validate their answers."""

from collections.abc import Iterator, Mapping, Sequence

from fmeagraph.graph.lookup import find_document
from fmeagraph.graph.refs import document_info
from fmeagraph.linking.link_counts import counts_by_pair
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import BadInput
from fmeagraph.model.links import NEAR_CERTAIN, Status
from fmeagraph.model.locations import sheet_name
from fmeagraph.model.registry import DESIGN_KINDS, Kind
from fmeagraph.model.results import DocumentLink, DocumentMap, MapLine
from fmeagraph.model.statuses import MapStatus
from fmeagraph.store import Store
from fmeagraph.structure.document_map import (
    COMPANIONS,
    KINDS_ABOVE,
    LIKELY,
    Basis,
    load_document_decisions,
    load_map,
)

__all__ = ["describe_map", "documents_to_place"]

_ALLOWED_PARENTS = {**KINDS_ABOVE, Kind.CONTROL_PLAN: frozenset({Kind.PROCESS}), Kind.FLOW: frozenset({Kind.PROCESS})}
_QUESTIONS = {
    Kind.PROCESS: "Does the process in {} make or assemble a part that is analysed in {}?",
    Kind.MACHINERY: "Is the machine in {} used to make what is analysed in {}?",
    Kind.CONTROL_PLAN: "Is {} a control plan for the process in {}?",
    Kind.FLOW: "Is {} the flow of the process in {}?",
}
_TREE_ROOT = ""  # A virtual parent of all top documents.
_PART_QUESTION = "Is the item in {} a part of the item in {}?"


def _display_name(document: Document) -> str:
    """Return a document's file name, and its subject if it has one."""
    file = sheet_name(document.file, document.sheets[0] if len(document.sheets) == 1 else "")
    subject = document.header.get("subject")
    return f'"{file}" ({subject})' if subject else f'"{file}"'


def documents_to_place(
    store: Store, lower_words: str, upper_words: str, under: bool | None
) -> tuple[Document, Document]:
    """Find the two documents that a user's answer is about. Raise ``BadInput`` if the placement is impossible."""
    lower, upper = find_document(store, lower_words), find_document(store, upper_words)
    lower_name, upper_name = _display_name(lower), _display_name(upper)
    if lower.id == upper.id:
        raise BadInput(f"{lower_name} cannot be under itself. Name the lower document, then the upper one.")
    if under and upper.kind not in _ALLOWED_PARENTS.get(lower.kind, ()):
        raise BadInput(
            f"{lower_name} is a {lower.kind.label}, and cannot be under a {upper.kind.label}. "
            "Name the lower document first."
        )
    if under and _is_confirmed_under(store, upper.id, lower.id):
        raise BadInput(f"{upper_name} was confirmed to be under {lower_name}. Change that answer first.")
    return lower, upper


def _is_confirmed_under(store: Store, lower: str, upper: str) -> bool:
    """Check whether users' answers put one document under another, at any depth."""
    import networkx as nx

    confirmed: nx.DiGraph[str] = nx.DiGraph()
    confirmed.add_nodes_from((lower, upper))
    confirmed.add_edges_from(pair for pair, decision in load_document_decisions(store).items() if decision.accepted)
    return nx.has_path(confirmed, lower, upper)


class _DocumentLinks:
    """Converts the stored map to ``DocumentLink`` results."""

    def __init__(self, store: Store, documents: Mapping[str, Document]) -> None:
        self._store, self._documents = store, documents
        self._decisions, self._counts = load_document_decisions(store), counts_by_pair(store)

    def all(self) -> Iterator[DocumentLink]:
        """Yield the direct edges between FMEAs, each PFMEA's control plans and flows, and the rejected pairs."""
        for lower, edges in load_map(self._store).items():
            for edge in (each for each in edges.values() if each.direct):
                yield self._link(lower, edge.upper, edge.probability, edge.basis == Basis.STRUCTURE, edge.why)
        for pfmea, companions in self._store.entries(COMPANIONS).items():
            for other, sure in companions.items():
                why = "their steps match" if sure else "some of their steps match"
                yield self._link(other, pfmea, 1.0 if sure else LIKELY, sure, why)
        for (lower, upper), decision in self._decisions.items():
            if not decision.accepted and lower in self._documents and upper in self._documents:
                yield self._link(lower, upper, 0.0, False, "")

    def _link(self, lower: str, upper: str, score: float, known: bool, why: str) -> DocumentLink:
        below, above = self._documents[lower], self._documents[upper]
        counts = self._counts.get(f"{lower} {upper}", {})
        decision = self._decisions.get((lower, upper))
        if decision:
            status = MapStatus.CONFIRMED if decision.accepted else MapStatus.REJECTED
            why = f"{status} by {decision.who} on {decision.when[:10]}"
        elif known:
            status = MapStatus.KNOWN
        else:
            status = MapStatus.LIKELY if score >= LIKELY else MapStatus.POSSIBLE
        return DocumentLink(
            document_info(below),
            document_info(above),
            status=status.value,
            score=score,
            near_certain=score >= NEAR_CERTAIN,
            why=why,
            question=_QUESTIONS.get(below.kind, _PART_QUESTION).format(_display_name(below), _display_name(above)),
            links=counts.get(Status.LINKED, 0) + counts.get(Status.SUGGESTED, 0),
        )


def describe_map(store: Store) -> DocumentMap:
    """Return the map as a tree from each top FMEA down, with the unplaced documents and the open questions."""
    documents = {each.id: each for each in store.documents()}
    links = sorted(
        _DocumentLinks(store, documents).all(), key=lambda link: (link.lower.file, link.lower.id, link.upper.id)
    )
    placed = [link for link in links if link.score >= LIKELY]
    has_parent, has_child = {link.lower.id for link in placed}, {link.upper.id for link in placed}
    roots = sorted(
        (each for each in documents.values() if each.kind in _ALLOWED_PARENTS and each.id not in has_parent),
        key=lambda each: (each.file, each.id),
    )
    return DocumentMap(
        lines=tuple(_tree_lines([each for each in roots if each.id in has_child], placed)),
        # A DFMEA with documents under it is the top of a product. Any other document should have a parent.
        unplaced=tuple(
            document_info(each) for each in roots if each.id not in has_child or each.kind not in DESIGN_KINDS
        ),
        questions=_questions(links, has_parent),
        rejected=tuple(link for link in links if link.status == MapStatus.REJECTED.value),
    )


def _tree_lines(roots: Sequence[Document], links: Sequence[DocumentLink]) -> Iterator[MapLine]:
    """Yield the tree's lines depth first. A document with several parents is expanded only under the first."""
    import networkx as nx

    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_node(_TREE_ROOT)
    for root in roots:
        graph.add_edge(_TREE_ROOT, root.id, document=document_info(root), link=None)
    for link in sorted(links, key=lambda link: link.lower.kind not in DESIGN_KINDS):
        graph.add_edge(link.upper.id, link.lower.id, document=link.lower, link=link)
    depths = {_TREE_ROOT: -1}
    for parent, child, direction in nx.dfs_labeled_edges(graph, _TREE_ROOT):
        if child != _TREE_ROOT and direction != "reverse":
            edge, depth, repeat = graph[parent][child], depths[parent] + 1, child in depths
            depths.setdefault(child, depth)
            yield MapLine(depth, edge["document"], edge["link"], repeat)


def _questions(links: Sequence[DocumentLink], has_parent: set[str]) -> tuple[DocumentLink, ...]:
    """Return the unconfirmed links to ask a user about, the most useful first."""

    def is_useful(link: DocumentLink) -> bool:
        if link.status == MapStatus.POSSIBLE.value:
            # Ask only if failure links depend on it, or the document has no other parent.
            return bool(link.links) or link.lower.id not in has_parent
        return link.status == MapStatus.LIKELY.value

    return tuple(sorted(filter(is_useful, links), key=lambda link: (link.near_certain, -link.links, -link.score)))
