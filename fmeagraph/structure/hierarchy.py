"""The one hierarchy of items that all documents add up to."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property

from fmeagraph.model.distances import distances
from fmeagraph.model.documents import Document, Kind
from fmeagraph.model.graph import SHARED, Edge, EdgeKind, Graph, Item, Mention
from fmeagraph.model.identity import digest
from fmeagraph.store import Store
from fmeagraph.structure.document_map import DocumentDecision, load_document_decisions
from fmeagraph.structure.item_decisions import PARENT, SAME, Placement, load_placements, pairs_of
from fmeagraph.structure.item_matching import group_mentions, part_number, with_numbers

__all__ = ["Structure", "structure_of"]


class Structure:
    """Items, their parents, and the mentions of each."""

    def __init__(
        self,
        documents: Sequence[Document],
        mentions: Sequence[Mention],
        placements: Collection[Placement],
        document_decisions: Mapping[tuple[str, str], DocumentDecision],
    ) -> None:
        self.document_decisions = document_decisions
        self.documents = {document.id: document for document in documents}
        mentions = with_numbers(mentions)
        self.mentions = {mention.id: mention for mention in mentions}
        self.items: dict[str, Item] = {}
        self.item_of: dict[str, str] = {}
        self.mentions_of: dict[str, list[Mention]] = {}
        self.parents: dict[str, set[str]] = defaultdict(set)
        self.children: dict[str, set[str]] = defaultdict(set)
        self.stated_parents: dict[str, set[str]] = defaultdict(set)
        """Only those that a BOM gives. The others rest on how an FMEA's names were read."""
        self._above: dict[str, dict[str, int]] = {}

        same = list(pairs_of(placements, SAME, self.mentions))
        groups: dict[str, list[Mention]] = defaultdict(list)
        for id_, leader in sorted(group_mentions(mentions, self.documents, same).items()):
            groups[leader].append(self.mentions[id_])
        for leader, members in groups.items():
            self._add_item(leader, members)
        self._add_parents({self.item_of[a]: self.item_of[b] for a, b in pairs_of(placements, PARENT, self.mentions)})
        self.subjects = {each.document: self.item_of[each.id] for each in mentions if each.subject and each.text}

    def _add_item(self, leader: str, members: list[Mention]) -> None:
        best = min(members, key=lambda each: (not self._in_bom(each), not each.subject, not each.text, each.id))
        numbered = min((each for each in members if part_number(each)), key=part_number, default=None)
        id_ = "i" + digest(str(best.machine), part_number(numbered) if numbered else leader)
        name = best.text or self.documents[best.document].name
        self.items[id_] = Item(id_, SHARED, name, numbered.number if numbered else "", best.machine)
        self.mentions_of[id_] = members
        self.item_of.update(dict.fromkeys((each.id for each in members), id_))

    def _in_bom(self, mention: Mention) -> bool:
        return self.documents[mention.document].kind is Kind.BOM

    def _add_parents(self, placed: Mapping[str, str]) -> None:
        """A parent that a person has set is the only one. Otherwise a BOM's parents all stand.

        An FMEA may skip levels, so its word counts only where it adds something.
        """
        firm = set(placed.items())
        loose = [(False, child, parent) for child, parent in firm]
        for mention in self.mentions.values():
            child = self.item_of[mention.id]
            if child in placed:
                continue
            for parent in mention.parents:
                loose.append((False, child, self.item_of[parent]))
                if self._in_bom(mention):
                    firm.add((child, self.item_of[parent]))
                    self.stated_parents[child].add(self.item_of[parent])
            if mention.within:
                loose.append((True, child, self.item_of[mention.within]))
        listed = {item for pair in firm - placed.items() for item in pair}
        parented = {child for child, _ in firm}
        # Between two items that a BOM lists, an FMEA's "next lower level" may only be a neighbour.
        loose = [
            each for each in loose if each[1:] in firm or not (listed.issuperset(each[1:]) and each[1] in parented)
        ]
        for _, child, parent in sorted(set(loose), key=lambda each: (each[1:] not in firm, each)):
            if child != parent and ((child, parent) in firm or child not in distances(parent, self.parents)):
                self.parents[child].add(parent)
        for child, parents in list(self.parents.items()):
            implied = (
                {each for parent in parents for each in distances(parent, self.parents)} if len(parents) > 1 else ()
            )
            parents -= {parent for parent in implied if (child, parent) not in firm}
            for parent in parents:
                self.children[parent].add(child)

    @cached_property
    def analysed(self) -> Mapping[str, list[Mention]]:
        """For each item that has failures, the mentions on which they are placed."""
        found = defaultdict(list)
        for mention in self.mentions.values():
            if mention.roles:
                found[self.item_of[mention.id]].append(mention)
        return found

    def above(self, item: str) -> Mapping[str, int]:
        """An item's ancestors, with the number of levels up to each."""
        if item not in self._above:
            self._above[item] = distances(item, self.parents)
        return self._above[item]

    def below(self, item: str) -> Mapping[str, int]:
        """An item's descendants, with the number of levels down to each."""
        return distances(item, self.children)

    def parts(self, item: str) -> dict[str, str]:
        """The names of an item's children, in order of id."""
        return {child: self.items[child].text for child in sorted(self.children.get(item, ()))}

    def related(self, ours: Iterable[str], theirs: Iterable[str]) -> bool:
        """Whether one of some items is, holds or is part of one of some others."""
        theirs = list(theirs)
        return any(a == b or a in self.above(b) or b in self.above(a) for a in ours for b in theirs)

    def lineage(self, item: str) -> tuple[str, ...]:
        """The items that are ``related`` to one: itself, its ancestors and its descendants."""
        return (item, *self.above(item), *self.below(item))

    def is_in_bom(self, item: str) -> bool:
        """Whether a BOM lists an item."""
        return any(map(self._in_bom, self.mentions_of[item]))

    def documents_of(self, item: str) -> set[str]:
        """The documents that name an item."""
        return {mention.document for mention in self.mentions_of[item]}

    def graph(self) -> Graph:
        """The items and their edges, for the store."""
        edges = [Edge(EdgeKind.NAMES, mention, item) for mention, item in self.item_of.items()]
        edges += [
            Edge(EdgeKind.PART_OF, child, parent) for child, parents in self.parents.items() for parent in parents
        ]
        return Graph(list(self.items.values()), edges)


def structure_of(store: Store) -> Structure:
    """The structure that the stored documents give."""
    return Structure(
        store.documents(), store.nodes_of(Mention), load_placements(store).values(), load_document_decisions(store)
    )
