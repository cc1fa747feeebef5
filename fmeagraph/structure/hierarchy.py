"""Combine the items of all the documents into one hierarchy.

networkx and the modules that use it are imported only where they are needed, as it would slow down quick commands.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import SHARED, Edge, EdgeKind, Graph, Item, Mention
from fmeagraph.model.registry import Kind
from fmeagraph.store import Store
from fmeagraph.structure.document_map import DocumentDecision, load_document_decisions
from fmeagraph.structure.item_decisions import PlacementKind, load_placements, manual_parents, mention_pairs
from fmeagraph.structure.mention_numbers import with_numbers

if TYPE_CHECKING:
    import networkx

__all__ = ["Structure", "compute_structure", "stored_structure"]


class Structure:
    """The items, with the parents, children and mentions of each."""

    def __init__(
        self,
        documents: Mapping[str, Document],
        mentions: Mapping[str, Mention],
        items: Iterable[tuple[Item, list[Mention]]],
        child_parent_pairs: Iterable[tuple[str, str]],
        document_decisions: Mapping[tuple[str, str], DocumentDecision],
    ) -> None:
        self.documents, self.mentions, self.document_decisions = documents, mentions, document_decisions
        self.items: dict[str, Item] = {}
        self.item_of: dict[str, str] = {}
        """The item id for each mention id."""
        self.mentions_of: dict[str, list[Mention]] = {}
        for item, members in items:
            self.items[item.id] = item
            self.mentions_of[item.id] = members
            self.item_of.update((each.id, item.id) for each in members)
        self.parents: dict[str, set[str]] = defaultdict(set)
        self.children: dict[str, set[str]] = defaultdict(set)
        for child, parent in child_parent_pairs:
            self.parents[child].add(parent)
            self.children[parent].add(child)
        self.subjects = {
            each.document: self.item_of[each.id] for each in mentions.values() if each.subject and each.text
        }
        """The item that each document is about, if it names one."""
        self._above: dict[str, dict[str, int]] = {}
        self._below: dict[str, dict[str, int]] = {}

    @cached_property
    def analysed(self) -> Mapping[str, list[Mention]]:
        """Return the mentions that have failures, by item."""
        found = defaultdict(list)
        for mention in self.mentions.values():
            if mention.roles:
                found[self.item_of[mention.id]].append(mention)
        return found

    @cached_property
    def _upward(self) -> networkx.DiGraph[str]:
        import networkx

        return networkx.DiGraph((child, parent) for child, parents in self.parents.items() for parent in parents)

    @cached_property
    def _downward(self) -> networkx.DiGraph[str]:
        return self._upward.reverse(copy=False)

    def above(self, item: str) -> Mapping[str, int]:
        """Return an item's ancestors, with the number of levels up to each."""
        if item not in self._above:
            self._above[item] = _levels_from(self._upward, item)
        return self._above[item]

    def below(self, item: str) -> Mapping[str, int]:
        """Return an item's descendants, with the number of levels down to each."""
        if item not in self._below:
            self._below[item] = _levels_from(self._downward, item)
        return self._below[item]

    def parts(self, item: str) -> dict[str, str]:
        """Return the names of an item's children, in order of id."""
        return {child: self.items[child].text for child in sorted(self.children.get(item, ()))}

    def related(self, ours: Iterable[str], theirs: Iterable[str]) -> bool:
        """Return whether any item in ``ours`` equals, contains or is part of any item in ``theirs``."""
        theirs = list(theirs)
        return any(a == b or a in self.above(b) or b in self.above(a) for a in ours for b in theirs)

    def lineage(self, item: str) -> tuple[str, ...]:
        """Return the item, its ancestors and its descendants."""
        return (item, *self.above(item), *self.below(item))

    def is_in_bom(self, item: str) -> bool:
        """Return whether a BOM lists an item."""
        return any(self.documents[mention.document].kind is Kind.BOM for mention in self.mentions_of[item])

    def documents_of(self, item: str) -> set[str]:
        """Return the ids of the documents that name an item."""
        return {mention.document for mention in self.mentions_of[item]}

    def graph(self) -> Graph:
        """Return the items and their edges, for the store."""
        edges = [Edge(EdgeKind.NAMES, mention, item) for mention, item in self.item_of.items()]
        edges += [
            Edge(EdgeKind.PART_OF, child, parent) for child, parents in self.parents.items() for parent in parents
        ]
        return Graph(list(self.items.values()), edges)


def _levels_from(graph: networkx.DiGraph[str], item: str) -> dict[str, int]:
    """Return the distance to each other item that can be reached from an item."""
    import networkx

    if item not in graph:
        return {}
    levels = dict(networkx.single_source_shortest_path_length(graph, item))
    del levels[item]
    return levels


def compute_structure(store: Store) -> Structure:
    """Compute the structure from the stored documents, by matching all their mentions."""
    from fmeagraph.structure.item_matching import match_items
    from fmeagraph.structure.item_parents import find_parents

    documents, mentions = _load_documents_and_mentions(store)
    placements = load_placements(store).values()
    items = match_items(mentions.values(), documents, mention_pairs(placements, PlacementKind.SAME, mentions))
    item_of = {mention.id: item.id for item, members in items for mention in members}
    parents = find_parents(mentions.values(), documents, item_of, manual_parents(placements, item_of))
    return Structure(documents, mentions, items, parents, load_document_decisions(store))


def stored_structure(store: Store) -> Structure:
    """Load the structure that was last saved. This is faster than computing it, but needs an up-to-date store."""
    documents, mentions = _load_documents_and_mentions(store)
    shared = store.graph(SHARED)
    items = {node.id: node for node in shared.nodes if isinstance(node, Item)}
    item_of = {edge.source: edge.target for edge in shared.edges if edge.kind == EdgeKind.NAMES}
    members: dict[Item, list[Mention]] = defaultdict(list)
    for mention in mentions.values():
        members[items[item_of[mention.id]]].append(mention)
    parents = [(edge.source, edge.target) for edge in shared.edges if edge.kind == EdgeKind.PART_OF]
    return Structure(documents, mentions, members.items(), parents, load_document_decisions(store))


def _load_documents_and_mentions(store: Store) -> tuple[dict[str, Document], dict[str, Mention]]:
    mentions = with_numbers(store.nodes_of(Mention))
    return {each.id: each for each in store.documents()}, {each.id: each for each in mentions}
