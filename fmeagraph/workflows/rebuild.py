"""Stores documents, and updates the data derived from them: graphs, the search index, items and links."""

from collections.abc import Sequence

from fmeagraph.graph.building.documents import document_graph
from fmeagraph.linking.decisions import follow_revision
from fmeagraph.linking.link_counts import links_by_pair
from fmeagraph.linking.linker import Linker
from fmeagraph.linking.updates import create_linker, update_links
from fmeagraph.model.clock import now
from fmeagraph.model.documents import Document, Record, Revision
from fmeagraph.model.graph import Failure, Lesson
from fmeagraph.model.progress import steps
from fmeagraph.search.index import Entry, build_block
from fmeagraph.search.lessons import update_ties
from fmeagraph.settings import model_of, senses_of, thesaurus_digest
from fmeagraph.store import Store
from fmeagraph.structure.fingerprints import delete_fingerprint, save_fingerprint
from fmeagraph.text.effect_labels import failure_words
from fmeagraph.text.placeholders import is_placeholder
from fmeagraph.workflows.state import DERIVATION, DERIVED, STATE, mark_stale, renew_stamp

__all__ = ["current_linker", "rebuild", "relink", "remove_document", "save_revision", "update_derived_data"]


def _store_with_graph(store: Store, document: Document, records: Sequence[Record]) -> None:
    """Store a document with its graph and search index, and mark the items and links as stale."""
    graph = document_graph(document, records)
    failures = [node for node in graph.nodes if isinstance(node, Failure)]
    entries = [
        Entry(each.id, failure_words(each), each.item, each.roles)
        for each in failures
        if not is_placeholder(each.text) and not each.is_cause_list
    ]
    entries += [
        Entry(each.id, f"{each.text} {each.cause}", each.item, ["lesson"])
        for each in graph.nodes
        if isinstance(each, Lesson)
    ]
    before = {failure.id for failure in store.nodes_of(Failure, [document.id])}
    store.put_document(document, records, graph, build_block(entries, model_of(store)))
    follow_revision(store, document.id, before, failures)
    save_fingerprint(store, document, graph)
    mark_stale(store)


def save_revision(store: Store, document: Document, records: Sequence[Record], who: str, why: str) -> None:
    """Store the records as the document's current revision, and archive the previous revision."""
    _rebuild_if_stale(store)
    for earlier in store.documents([document.id]):
        content = earlier.content(list(store.records(earlier.id).values()))
        store.put_revision(store.revisions(earlier.id)[-1], content.pack())
    _store_with_graph(store, document, records)
    store.put_revision(
        Revision(document.id, document.revision, now(), who, why, document.source, document.digest), None
    )


def remove_document(store: Store, document: str) -> None:
    """Remove a document. Decisions on its links are kept, and apply again if it is imported again."""
    store.delete_document(document)
    delete_fingerprint(store, document)
    update_derived_data(store)


def rebuild(store: Store) -> None:
    """Rebuild every document's graph and search index."""
    for document in steps("Rebuilding", store.documents()):
        _store_with_graph(store, document, list(store.records(document.id).values()))
    store.put_entries(STATE, {"derivation": DERIVATION})


def _rebuild_if_stale(store: Store) -> None:
    """Delete and rebuild all derived data if it was built with a different ``DERIVATION``."""
    if store.entries(STATE, ["derivation"]).get("derivation") == DERIVATION:
        return
    for links in links_by_pair(store):
        store.delete_links([link.id for link in links])
    for collection in store.collections():
        if collection.startswith(DERIVED):
            store.put_entries(collection, dict.fromkeys(store.entries(collection)))
    rebuild(store)


def current_linker(store: Store) -> Linker:
    """Return a linker that uses the repository's thesaurus."""
    return create_linker(store, senses_of(store), thesaurus_digest(store))


def relink(store: Store, *, keep: bool = False) -> None:
    """Update the items, the map and the links. ``keep`` is passed to ``update_links``."""
    update_links(store, current_linker(store), keep=keep)
    update_ties(store)


def update_derived_data(store: Store) -> None:
    """Bring all derived data up to date with the documents."""
    _rebuild_if_stale(store)
    relink(store)
    store.put_entries(STATE, {"behind": None})
    renew_stamp(store)
