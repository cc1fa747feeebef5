"""Record people's corrections to the hierarchy."""

from fmeagraph.graph.lookup import find
from fmeagraph.model.clock import now
from fmeagraph.model.distances import distances
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.graph import Item
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import structure_of
from fmeagraph.structure.item_decisions import (
    PARENT,
    SAME,
    Placement,
    forget_placements,
    load_placements,
    pairs_of,
    save_placement,
)

__all__ = ["forget_item", "place_item"]


def _item(store: Store, words: str) -> str:
    return find(store, words, (Item,), "item", several=False)[0].id


def place_item(store: Store, kind: str, words: str, others_words: str, who: str) -> str:
    """Record that an item is part of another, or is the same as it. Returns one of its mentions."""
    structure, one, other = structure_of(store), _item(store, words), _item(store, others_words)
    names = [structure.items[each].text for each in (one, other)]
    if one == other:
        raise BadInput(f'"{words}" and "{others_words}" are already one item, {names[0]}.')
    ours, theirs = ([mention.id for mention in structure.mentions_of[each]] for each in (one, other))
    earlier = {name: each for name, each in load_placements(store).items() if each.kind == PARENT}
    # Any other parent rests on how names were read, and gives way to what the person says now.
    stated = {item: set(parents) for item, parents in structure.stated_parents.items()}
    for child, parent in pairs_of(earlier.values(), PARENT, structure.mentions) if kind == PARENT else ():
        stated[structure.item_of[child]] = {structure.item_of[parent]}
    if one in distances(other, stated):
        outcome = "that would make a loop" if kind == PARENT else "they cannot be one item"
        raise BadInput(f"{names[1]} is part of {names[0]}, so {outcome}.")
    if kind == SAME and other in distances(one, stated):
        raise BadInput(f"{names[0]} is part of {names[1]}, so they cannot be one item.")
    if kind == PARENT:
        replaced = set(ours)
    else:  # A parent that leads from the one up to the other would now close a loop.
        low, high = (one, other) if other in structure.above(one) else (other, one)
        between = (each for each in (low, *structure.above(low)) if high in structure.above(each))
        replaced = {mention.id for each in between for mention in structure.mentions_of[each]}
    forget_placements(store, [name for name, each in earlier.items() if not replaced.isdisjoint(each.one)])
    save_placement(store, Placement(kind, ours, theirs, who, now()))
    return ours[0]


def forget_item(store: Store, words: str) -> str:
    """Forget what people have said of an item's parent and names. Returns one of its mentions."""
    ours = [mention.id for mention in structure_of(store).mentions_of[_item(store, words)]]
    names = [name for name, each in load_placements(store).items() if set(each.one) & set(ours)]
    if not names:
        raise NotFound(f'Nobody has set a parent or another name for "{words}". Its place comes from the documents.')
    forget_placements(store, names)
    return ours[0]
