"""Lays out the map of documents as a tree with one line for each document."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from fmeagraph import DocumentInfo, DocumentLink, DocumentMap
from fmeagraph.model.statuses import MapStatus
from fmeagraph.web.views.links import percent

__all__ = ["MapEntry", "MapLayout", "confidence_label", "layout_map", "needs_map"]

_ROOT = ""  # A node above all documents, so that one search reaches them all.
_BRIEF_LINES = 20
_BRIEF_UNPLACED = 5


@dataclass(frozen=True)
class MapEntry:
    """One line of the tree. ``link`` leads to the document's main parent, and ``also`` to its other parents."""

    depth: int
    document: DocumentInfo
    link: DocumentLink | None
    also: tuple[DocumentLink, ...]


@dataclass(frozen=True)
class MapLayout:
    """The tree, and each unplaced document with its most likely place. ``hidden`` counts the documents left out."""

    entries: Sequence[MapEntry]
    unplaced: Sequence[tuple[DocumentInfo, DocumentLink | None]]
    hidden: int


def needs_map(found: DocumentMap) -> bool:
    """Return whether there is anything to map. A single FMEA has no other document to be under."""
    return bool(found.lines) or len(found.unplaced) > 1


def confidence_label(link: DocumentLink) -> str:
    """Return how certain a document's place is, such as "85% sure" or "confirmed"."""
    return (
        f"{percent(link.score)} sure"
        if link.status in (MapStatus.LIKELY.value, MapStatus.POSSIBLE.value)
        else link.status
    )


def layout_map(found: DocumentMap, focus: Collection[str] | None = None) -> MapLayout:
    """Lay out the whole map, or only the part around the documents in ``focus``."""
    entries = _entries(found)
    guesses = {each.lower.id: each for each in sorted(found.questions, key=lambda each: each.score)}
    unplaced = [(each, guesses.get(each.id)) for each in found.unplaced]
    if focus is None:
        return MapLayout(entries, unplaced, 0)
    every = {each.document.id for each in entries} | {each.id for each in found.unplaced}
    entries = _around(entries, focus)
    unplaced = [each for each in unplaced if each[0].id in focus][:_BRIEF_UNPLACED]
    shown = {each.document.id for each in entries} | {each.id for each, _ in unplaced}
    return MapLayout(entries, unplaced, len(every - shown))


def _entries(found: DocumentMap) -> list[MapEntry]:
    """List the documents in depth-first order, each under the parent with which it shares the most links."""
    import networkx as nx  # Every command loads this module, and most do not need networkx.

    documents = {line.document.id: line.document for line in found.lines}
    uppers: dict[str, list[DocumentLink]] = defaultdict(list)
    for line in found.lines:
        if line.link:
            uppers[line.document.id].append(line.link)
    tree: nx.DiGraph[str] = nx.DiGraph()
    tree.add_node(_ROOT)
    # The top documents come first. Any document that is not reached from them is in a cycle.
    tree.add_edges_from((_ROOT, id_) for id_ in sorted(documents, key=lambda id_: id_ in uppers))
    for id_, links in uppers.items():
        links.sort(key=lambda link: (-link.links, -link.score))
        tree.add_edge(links[0].upper.id, id_)
    entries: dict[str, MapEntry] = {}
    for parent, id_ in nx.dfs_edges(tree, _ROOT):
        links = uppers.get(id_, [])
        if parent == _ROOT:
            entries[id_] = MapEntry(0, documents[id_], None, tuple(links))
        else:
            entries[id_] = MapEntry(entries[parent].depth + 1, documents[id_], links[0], tuple(links[1:]))
    return list(entries.values())


def _around(entries: Sequence[MapEntry], focus: Collection[str]) -> list[MapEntry]:
    """Keep the documents in ``focus`` and their ancestors. If there is room, also keep their children."""
    above = {each.document.id: each.link.upper.id for each in entries if each.link}
    focused = [each.document.id for each in entries if each.document.id in focus]
    kept: set[str] = set()
    for id_ in (*focused, *(lower for lower, upper in above.items() if upper in focus)):
        if len(kept) >= _BRIEF_LINES:
            break
        while id_ and id_ not in kept:
            kept.add(id_)
            id_ = above.get(id_, "")
    return [each for each in entries if each.document.id in kept]
