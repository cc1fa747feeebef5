"""Suggest parent items from the map of documents."""

from collections import Counter
from collections.abc import Iterable, Sequence

from fmeagraph.graph.refs import load_failures
from fmeagraph.model.graph import Failure, Role
from fmeagraph.model.links import Link, Status
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.registry import Kind
from fmeagraph.model.results import ParentSuggestion
from fmeagraph.store import Store
from fmeagraph.structure.document_map import LIKELY, Basis, MapEdge, load_map
from fmeagraph.structure.hierarchy import Structure, compute_structure
from fmeagraph.structure.item_decisions import PlacementKind

__all__ = ["suggested_parents"]


def suggested_parents(store: Store) -> list[ParentSuggestion]:
    """Suggest a parent for the item of each FMEA that the structure does not place, the best supported first."""
    placed = {
        lower: [each for each in edges.values() if each.direct and each.probability >= LIKELY]
        for lower, edges in load_map(store).items()
        if all(each.basis != Basis.STRUCTURE for each in edges.values())
    }
    if not any(placed.values()):
        return []
    structure = compute_structure(store)
    found = []
    for lower, edges in placed.items():
        own = (_suggestion_for(store, structure, lower, edge) for edge in edges)
        found += sorted(filter(None, own), key=lambda each: -len(each.links))[:1]
    return sorted(found, key=lambda each: (-len(each.links), each.item, each.other))


def _only_item(store: Store, structure: Structure, document: str) -> str | None:
    items = {structure.item_of.get(each.place) for each in store.nodes_of(Failure, [document])}
    return items.pop() if len(items) == 1 else None


def _most_common_item(structure: Structure, ends: Iterable[Failure]) -> str | None:
    items = Counter(structure.item_of.get(each.place) for each in ends)
    return items.most_common(1)[0][0] if items else None


def _suggestion_for(store: Store, structure: Structure, lower: str, edge: MapEdge) -> ParentSuggestion | None:
    """Return the relation between two items that one edge of the map implies, unless it is already known."""
    links = sorted(
        each for each in store.links_between(lower, edge.upper) if each.status in (Status.LINKED, Status.SUGGESTED)
    )
    kind = structure.documents[lower].kind
    if not links or kind is Kind.MACHINERY:
        return None
    child, parent = _linked_items(store, structure, links)
    if not child or not parent or structure.related([child], [parent]):
        return None
    names = structure.items[child].text, structure.items[parent].text
    same = kind is Kind.PROCESS and set(lookup_words(names[1])) <= set(lookup_words(names[0]))
    why = f"{structure.documents[lower].file} is under {structure.documents[edge.upper].file}: {edge.why}"
    return ParentSuggestion(
        names[0],
        child,
        (PlacementKind.SAME if same else PlacementKind.PARENT).value,
        names[1],
        parent,
        why,
        tuple(e.id for e in links),
    )


def _linked_items(store: Store, structure: Structure, links: Sequence[Link]) -> tuple[str | None, str | None]:
    """Return the lower and the upper item that the links between two documents are about."""
    lower, upper = links[0].lower_document, links[0].upper_document
    ends = load_failures(store, {end for link in links for end in (link.lower, link.upper)})
    child = structure.subjects.get(lower) or _most_common_item(structure, (ends[link.lower] for link in links))
    # Causes are skipped: a cause's item may be the lower FMEA's own subject under another name.
    parent = (
        _most_common_item(structure, (ends[link.upper] for link in links if link.upper_role != Role.CAUSE))
        or structure.subjects.get(upper)
        or _only_item(store, structure, upper)
    )
    return child, parent
