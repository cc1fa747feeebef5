"""Validate and record manual changes to the item hierarchy."""

from collections.abc import Mapping

import networkx

from fmeagraph.graph.lookup import find
from fmeagraph.model.clock import now
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.graph import Item
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import Structure, compute_structure
from fmeagraph.structure.item_decisions import (
    Placement,
    PlacementKind,
    delete_placements,
    load_placements,
    manual_parents,
    save_placement,
)
from fmeagraph.structure.item_parents import bom_edges

__all__ = ["delete_item_corrections", "place_item"]


def place_item(store: Store, kind: str, words: str, other_words: str, who: str) -> str:
    """Record that an item is part of another, or is the same item. Return the id of one of its mentions.

    ``kind`` is the value of a ``PlacementKind``.
    """
    structure, item, other = compute_structure(store), _find_item(store, words), _find_item(store, other_words)
    if item == other:
        raise BadInput(f'"{words}" and "{other_words}" are already one item, {structure.items[item].text}.')
    earlier = {name: each for name, each in load_placements(store).items() if each.kind == PlacementKind.PARENT}
    manual = manual_parents(earlier.values(), structure.item_of)
    if kind == PlacementKind.PARENT:
        _check_parent(structure, manual, item, other)
        overridden = [item]
    else:
        _check_same(structure, manual, item, other)
        # After the merge, a manual parent on the path from the lower item to the upper one would close a cycle.
        lower, upper = (item, other) if other in structure.above(item) else (other, item)
        overridden = [each for each in (lower, *structure.above(lower)) if upper in structure.above(each)]
    replaced = {mention for each in overridden for mention in _mention_ids(structure, each)}
    delete_placements(store, [name for name, each in earlier.items() if not replaced.isdisjoint(each.one)])
    mentions = _mention_ids(structure, item)
    save_placement(store, Placement(kind, mentions, _mention_ids(structure, other), who, now()))
    return mentions[0]


def delete_item_corrections(store: Store, words: str) -> str:
    """Delete the manual changes to an item's parent and names. Return the id of one of its mentions."""
    mentions = _mention_ids(compute_structure(store), _find_item(store, words))
    names = [name for name, each in load_placements(store).items() if set(each.one) & set(mentions)]
    if not names:
        raise NotFound(f'Nobody has set a parent or another name for "{words}". Its place comes from the documents.')
    delete_placements(store, names)
    return mentions[0]


def _find_item(store: Store, words: str) -> str:
    return find(store, words, (Item,), "item", several=False)[0].id


def _mention_ids(structure: Structure, item: str) -> list[str]:
    return [mention.id for mention in structure.mentions_of[item]]


def _bom_hierarchy(structure: Structure, manual: Mapping[str, str]) -> "networkx.DiGraph[str]":
    """Return the child-to-parent graph from BOMs, without the edges that manual parents have replaced.

    Parents inferred from FMEAs are left out: they depend on name matching, so a manual change may contradict them.
    """
    edges = bom_edges(structure.mentions.values(), structure.documents, structure.item_of)
    upward: networkx.DiGraph[str] = networkx.DiGraph()
    upward.add_nodes_from(structure.items)
    upward.add_edges_from((child, parent) for child, parent in edges if child not in manual)
    return upward


def _check_parent(structure: Structure, manual: Mapping[str, str], child: str, parent: str) -> None:
    """Raise BadInput if the new parent would create a cycle."""
    upward = _bom_hierarchy(structure, manual)
    upward.add_edges_from(manual.items())
    if networkx.has_path(upward, parent, child):
        items = structure.items
        raise BadInput(f"{items[parent].text} is part of {items[child].text}, so that would make a loop.")


def _check_same(structure: Structure, manual: Mapping[str, str], item: str, other: str) -> None:
    """Raise BadInput if a BOM puts one of the items inside the other."""
    upward, items = _bom_hierarchy(structure, manual), structure.items
    for part, whole in ((other, item), (item, other)):
        if networkx.has_path(upward, part, whole):
            raise BadInput(f"{items[part].text} is part of {items[whole].text}, so they cannot be one item.")
