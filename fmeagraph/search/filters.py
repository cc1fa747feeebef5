"""Filter a search by document kind, programme, item and role."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmeagraph.graph.lookup import items_under
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.graph import EdgeKind, Failure, Item, Lesson, Step
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.registry import Kind
from fmeagraph.search.index import LESSON_ROLE, ROLE_BITS, SearchIndex
from fmeagraph.store import Store

__all__ = ["Filters", "entries_in"]

_MAX_ITEMS = 5000
_MAX_LISTED_PROGRAMMES = 12


class Filters(NamedTuple):
    """The filters of a search. A field that is None does not filter."""

    kind: Kind | None = None
    programme: str | None = None
    item: str | None = None
    role: str | None = None


def _has_ids(index: SearchIndex, ids: list[str]) -> NDArray[np.bool_]:
    return np.isin(index.ids, np.array(ids, "S"))


def _ids_on_item(store: Store, words: str) -> list[str]:
    """Return the ids of the failures and lessons on each matching step, item or child item, in any programme."""
    named = list(store.nodes([words]).values()) or store.nodes_containing(lookup_words(words), _MAX_ITEMS, places=True)
    items = {each for node in named if isinstance(node, Item) for each in items_under(store, node.id)}
    places = {edge.source for edge in store.edges(EdgeKind.NAMES, targets=items)}
    places |= {edge.source for edge in store.edges(EdgeKind.MAKES, targets=places)}
    places |= {node.id for node in named if isinstance(node, Step)}
    if not places:
        raise NotFound(f'No item or step matches "{words}". To see the items: fmeagraph list --items')
    documents = {node.document for node in store.nodes(places).values()}
    nodes: list[Failure | Lesson] = [*store.nodes_of(Failure, documents), *store.nodes_of(Lesson, documents)]
    return [node.id for node in nodes if node.place in places]


def _in_programme(
    store: Store, index: SearchIndex, documents: Mapping[str, Document], programme: str
) -> NDArray[np.bool_]:
    """Return a mask of the index entries in a programme.

    A lesson states its own programme. A failure has the programme of its document.
    """
    wanted = set(lookup_words(programme))
    matches = [wanted <= set(lookup_words(documents[id_].header.get("programme", ""))) for id_ in index.documents]
    lessons = [each.id for each in store.nodes_of(Lesson) if wanted <= set(lookup_words(each.programme))]
    if not any(matches) and not lessons:
        known = sorted({each.header["programme"] for each in documents.values() if "programme" in each.header})
        listed = "; ".join(known[:_MAX_LISTED_PROGRAMMES]) or "none"
        raise NotFound(f'No programme matches "{programme}". Known programmes: {listed}.')
    is_lesson = index.roles & ROLE_BITS[LESSON_ROLE] > 0
    return np.where(is_lesson, _has_ids(index, lessons), np.array(matches)[index.document_of])


def entries_in(store: Store, index: SearchIndex, filters: Filters) -> NDArray[np.bool_]:
    """Return a mask of the index entries that pass the filters."""
    if filters.role not in (None, *ROLE_BITS):
        raise BadInput(f'"{filters.role}" is not a role. Use one of: {", ".join(ROLE_BITS)}.')
    if not index.documents:
        return np.zeros(0, bool)
    allowed = index.roles & ROLE_BITS[filters.role] > 0 if filters.role else np.ones(len(index.ids), bool)
    documents = {each.id: each for each in store.documents()} if filters.kind or filters.programme else {}
    if filters.kind:
        allowed &= np.array([documents[id_].kind is filters.kind for id_ in index.documents])[index.document_of]
    if filters.programme:
        allowed &= _in_programme(store, index, documents, filters.programme)
    if filters.item:
        allowed &= _has_ids(index, _ids_on_item(store, filters.item))
    return allowed
