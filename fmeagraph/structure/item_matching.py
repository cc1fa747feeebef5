"""Decide which mentions, from all the documents, name the same item.

Part numbers are matched first, and then names. Each round looks at all the mentions, in order of id, so the result
does not depend on the order of import.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from networkx.utils import UnionFind

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import SHARED, Item, Mention
from fmeagraph.model.identity import digest
from fmeagraph.model.registry import Kind
from fmeagraph.structure.mention_groups import GroupBuilder
from fmeagraph.structure.mention_numbers import part_number, revision_pairs, same_number_pairs
from fmeagraph.structure.name_matching import NAME_RULES

__all__ = ["match_items"]


class _MentionSets:
    """Disjoint sets of mentions. Each set is identified by its lowest mention id, and has at most one part number."""

    def __init__(self, mentions: Sequence[Mention]) -> None:
        self._sets: UnionFind[str] = UnionFind()
        # UnionFind chooses any member as a set's root, but item ids are computed from the lowest id.
        self._lowest = {mention.id: mention.id for mention in mentions}
        self.numbers = {mention.id: part_number(mention) for mention in mentions}
        """The part number of each set, by the set's id."""

    def _set_id(self, mention: str) -> str:
        return self._lowest[self._sets[mention]]

    def set_ids(self) -> dict[str, str]:
        """Return the id of each mention's set."""
        return {mention: self._set_id(mention) for mention in self._lowest}

    def merge(self, pairs: Iterable[tuple[str, str]], *, ignore_numbers: bool = False) -> bool:
        """Merge the sets of each pair, unless their part numbers conflict. Return whether any were merged."""
        merged = False
        for pair in sorted(pairs):
            lowest, other = sorted(map(self._set_id, pair))
            numbers = {self.numbers[lowest], self.numbers[other]} - {""}
            if lowest != other and (len(numbers) <= 1 or ignore_numbers):
                self._sets.union(lowest, other)
                self._lowest[self._sets[lowest]] = lowest
                self.numbers[lowest] = min(numbers, default="")
                merged = True
        return merged


def match_items(
    mentions: Iterable[Mention], documents: Mapping[str, Document], manual_pairs: Iterable[tuple[str, str]]
) -> list[tuple[Item, list[Mention]]]:
    """Return each item with its mentions. ``manual_pairs`` are mention ids that a user has marked as one item."""
    ordered = sorted(mentions, key=lambda mention: mention.id)
    numbered = [mention for mention in ordered if part_number(mention)]
    sets = _MentionSets(ordered)
    sets.merge(same_number_pairs(numbered))
    sets.merge([*revision_pairs(numbered), *manual_pairs], ignore_numbers=True)

    builder = GroupBuilder(ordered, documents)
    merged = True
    while merged:
        set_ids = sets.set_ids()
        groups = builder.build(set_ids, sets.numbers)
        # After any merge, start again from the most reliable rule.
        merged = any(sets.merge(rule(groups)) for rule in NAME_RULES)

    members: dict[str, list[Mention]] = defaultdict(list)
    for mention in ordered:
        members[set_ids[mention.id]].append(mention)
    return [(_make_item(each, documents), each) for each in members.values()]


def _make_item(mentions: Sequence[Mention], documents: Mapping[str, Document]) -> Item:
    """Make an item from its mentions, which are in order of id. Prefer the name in a BOM, then in a title block."""
    best = min(
        mentions, key=lambda each: (documents[each.document].kind is not Kind.BOM, not each.subject, not each.text)
    )
    numbered = min(filter(part_number, mentions), key=part_number, default=None)
    id_ = "i" + digest(str(best.machine), part_number(numbered) if numbered else mentions[0].id)
    name = best.text or documents[best.document].name
    return Item(id_, SHARED, name, numbered.number if numbered else "", best.machine)
