"""Store manual changes to items: that one item is part of another, or that two items are the same.

An item's id can change when a document is imported, so these changes refer to the ids of its mentions.
"""

from collections.abc import Collection, Iterator, Mapping
from enum import StrEnum
from typing import NamedTuple

from fmeagraph.model.identity import digest
from fmeagraph.store import Store

__all__ = [
    "PLACEMENTS",
    "Placement",
    "PlacementKind",
    "delete_placements",
    "load_placements",
    "manual_parents",
    "mention_pairs",
    "save_placement",
]

PLACEMENTS = "item decisions"


class PlacementKind(StrEnum):
    """How the second item of a placement is related to the first."""

    PARENT = "parent"
    SAME = "same"


class Placement(NamedTuple):
    """One manual change. ``one`` has the mention ids of an item, and ``other`` those of its parent or duplicate."""

    kind: str
    one: list[str]
    other: list[str]
    who: str
    when: str


def load_placements(store: Store) -> dict[str, Placement]:
    """Load all the placements, by entry name."""
    return {name: Placement(*data) for name, data in store.entries(PLACEMENTS).items()}


def save_placement(store: Store, placement: Placement) -> None:
    """Store a placement."""
    store.put_entries(PLACEMENTS, {digest(placement.kind, *placement.one, *placement.other): placement})


def delete_placements(store: Store, names: Collection[str]) -> None:
    """Delete placements by entry name."""
    store.put_entries(PLACEMENTS, dict.fromkeys(names))


def mention_pairs(
    placements: Collection[Placement], kind: PlacementKind, existing: Collection[str]
) -> Iterator[tuple[str, str]]:
    """Yield two mention ids for each placement of a kind, oldest first. Skip it if an item has no mention left."""
    for each in sorted(placements, key=lambda each: (each.when, each.one)):
        one, other = ([id_ for id_ in ids if id_ in existing] for ids in (each.one, each.other))
        if each.kind == kind and one and other:
            yield one[0], other[0]


def manual_parents(placements: Collection[Placement], item_of: Mapping[str, str]) -> dict[str, str]:
    """Return the latest parent that a user has set for each item, as item ids."""
    pairs = mention_pairs(placements, PlacementKind.PARENT, item_of)
    return {item_of[child]: item_of[parent] for child, parent in pairs}
