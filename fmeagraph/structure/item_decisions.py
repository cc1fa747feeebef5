"""What people have said about items: that one is part of another, or that two names are one item.

An item's id depends on every document that names it, so these are kept against the documents' mentions.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from fmeagraph.model.identity import digest
from fmeagraph.store import Store

__all__ = [
    "PARENT",
    "PLACEMENTS",
    "SAME",
    "Placement",
    "forget_placements",
    "load_placements",
    "pairs_of",
    "save_placement",
]

PARENT, SAME = "parent", "same"

PLACEMENTS = "item decisions"


class Placement(NamedTuple):
    """``one`` is the child, and ``other`` its parent or its other name. Each lists the item's mentions."""

    kind: str
    one: list[str]
    other: list[str]
    who: str
    when: str


def load_placements(store: Store) -> dict[str, Placement]:
    """Placements by name."""
    return {name: Placement(*data) for name, data in store.entries(PLACEMENTS).items()}


def save_placement(store: Store, placement: Placement) -> None:
    """Keep a placement."""
    store.put_entries(PLACEMENTS, {digest(placement.kind, *placement.one, *placement.other): placement})


def forget_placements(store: Store, names: Collection[str]) -> None:
    """Forget placements."""
    store.put_entries(PLACEMENTS, dict.fromkeys(names))


def pairs_of(placements: Collection[Placement], kind: str, present: Collection[str]) -> Iterator[tuple[str, str]]:
    """A mention of each of the two items, oldest word first, where documents still name both."""
    for each in sorted(placements, key=lambda each: (each.when, each.one)):
        one, other = ([id_ for id_ in ids if id_ in present] for ids in (each.one, each.other))
        if each.kind == kind and one and other:
            yield one[0], other[0]
