"""Suggested parents, and people's corrections to the hierarchy."""

from collections import defaultdict

from fmeagraph.graph.lookup import find
from fmeagraph.graph.refs import failures
from fmeagraph.linking.strangers import stranger_links
from fmeagraph.model.clock import now
from fmeagraph.model.documents import Kind
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.graph import Failure, Item
from fmeagraph.model.links import Link, Status
from fmeagraph.model.results import ParentSuggestion
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import Structure, structure_of
from fmeagraph.structure.item_decisions import (
    PARENT,
    SAME,
    Placement,
    forget_placements,
    load_placements,
    save_placement,
)

__all__ = ["forget_item", "place_item", "suggested_parents"]


def _item(store: Store, words: str) -> str:
    return find(store, words, (Item,), "item", several=False)[0].id


def place_item(store: Store, kind: str, words: str, others_words: str, who: str) -> str:
    """Record that an item is part of another, or is the same as it. Returns one of its mentions."""
    structure, one, other = structure_of(store), _item(store, words), _item(store, others_words)
    names = [structure.items[each].text for each in (one, other)]
    if one == other:
        raise BadInput(f'"{words}" and "{others_words}" are already one item, {names[0]}.')
    if one in structure.above(other):
        raise BadInput(f"{names[1]} is part of {names[0]}, so that would make a loop.")
    if kind == SAME and other in structure.above(one):
        raise BadInput(f"{names[0]} is part of {names[1]}, so they cannot be one item.")
    ours, theirs = ([mention.id for mention in structure.mentions_of[each]] for each in (one, other))
    if kind == PARENT:
        earlier = load_placements(store).items()
        forget_placements(store, [name for name, each in earlier if each.kind == PARENT and set(each.one) & set(ours)])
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


def _implied(structure: Structure, lower: Failure, upper: Failure) -> tuple[str, str, str] | None:
    """What a link between strangers would mean for their items."""
    kinds = [structure.documents[each.document].kind for each in (lower, upper)]
    child = structure.subjects.get(lower.document) or structure.item_of.get(lower.place)
    if child is None or kinds[1] is Kind.PROCESS:
        return None
    if kinds[0] is Kind.PROCESS:
        return child, SAME, structure.subjects.get(upper.document) or structure.item_of[upper.place]
    return child, PARENT, structure.item_of[upper.place]


def suggested_parents(store: Store) -> list[ParentSuggestion]:
    """The structure that shared wording implies, the best supported first."""
    links = [link for link in stranger_links(store) if link.status in (Status.SUGGESTED, Status.LINKED)]
    if not links:
        return []
    structure = structure_of(store)
    ends = failures(store, {end for link in links for end in (link.lower, link.upper)})
    support: dict[tuple[str, str, str], list[Link]] = defaultdict(list)
    for link in sorted(links, key=lambda link: (-link.score, link.id)):
        if implied := _implied(structure, ends[link.lower], ends[link.upper]):
            support[implied].append(link)
    found = [
        ParentSuggestion(
            *(structure.items[child].text, child, kind, structure.items[parent].text, parent),
            why=f'the {each[0].lower_role} "{ends[each[0].lower].text}" is a {each[0].upper_role} there'
            + (f", and {len(each) - 1} more" if each[1:] else ""),
            links=tuple(link.id for link in each),
        )
        for (child, kind, parent), each in support.items()
    ]
    return sorted(found, key=lambda each: (-len(each.links), each.item, each.other))
