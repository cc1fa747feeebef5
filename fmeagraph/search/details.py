"""Build the item hierarchy, and the details of one document, item, step or failure, for display."""

from collections.abc import Iterable, Sequence

from fmeagraph.graph.lookup import failures_of, find, find_document, items_under, match_documents
from fmeagraph.graph.refs import Refs, document_info
from fmeagraph.graph.rows import rows_of
from fmeagraph.linking.links import describe_links
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import Ambiguous, NotFound
from fmeagraph.model.graph import Failure, Item, Step
from fmeagraph.model.identity import key
from fmeagraph.model.links import Status
from fmeagraph.model.registry import FMEA_KINDS
from fmeagraph.model.results import Details, ItemTree
from fmeagraph.search.lessons import lessons_about
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import Structure, stored_structure

__all__ = ["details", "item_tree"]


def item_tree(
    structure: Structure, roots: Iterable[str] | None = None, among: set[str] | None = None
) -> list[ItemTree]:
    """List the item hierarchy depth first, optionally only below ``roots`` or only ``among`` some items.

    An item with several parents is listed under each of them, but its children only under the first.
    """
    among = set(structure.items) if among is None else among
    items = structure.items

    def ordered(ids: Iterable[str]) -> list[str]:
        return sorted(ids, key=lambda id_: (items[id_].machine, not structure.children.get(id_), items[id_].text, id_))

    top_items = ordered(roots or (id_ for id_ in among if among.isdisjoint(structure.parents.get(id_, ()))))
    lines: list[ItemTree] = []
    seen: set[str] = set()
    # Items in a cycle have no top item, so they are listed last. The search is not from networkx, because its
    # depth-first search visits an item only once, and importing it would slow down the list and show commands.
    for top in [*top_items, *([] if roots else ordered(among))]:
        stack = [] if top in seen else [(0, top)]
        while stack:
            depth, id_ = stack.pop()
            analysed = {m.document for m in structure.mentions_of[id_] if m.roles or m.subject}
            item = items[id_]
            lines.append(ItemTree(depth, id_, item.text, item.number or None, item.machine, tuple(sorted(analysed))))
            if id_ not in seen:
                seen.add(id_)
                stack += [(depth + 1, each) for each in ordered(structure.children.get(id_, set()) & among)[::-1]]
    return lines


def details(store: Store, words: str) -> Details:
    """Return the details of the document, item, step or failure that the words identify.

    If the words are the subject of a document, return the item. Its details list that document.
    """
    documents = store.documents()
    named = match_documents(documents, words, loosely=False)
    if named and all(key(each.header.get("subject", "")) != key(words) for each in named):
        return _document_details(store, find_document(store, words))
    try:
        found = find(store, words, (Failure, Item, Step), "document, item or failure")
    except (Ambiguous, NotFound):
        if len(match_documents(documents, words)) != 1:
            raise
        return _document_details(store, find_document(store, words))
    if isinstance(found[0], Failure):
        return _failure_details(store, [each for each in found if isinstance(each, Failure)])
    return _place_details(store, found[0])


def _document_details(store: Store, document: Document) -> Details:
    structure = stored_structure(store)
    named = {structure.item_of[each.id] for each in structure.mentions.values() if each.document == document.id}
    records = {} if document.kind in FMEA_KINDS else store.records(document.id)
    subject = structure.subjects.get(document.id, "")
    return Details(
        *("document", document.id, document.name, (document_info(document),)),
        parents=tuple(sorted(structure.items[each].text for each in structure.parents.get(subject, ()))),
        items=tuple(item_tree(structure, among=named)),
        lines=tuple({"row": str(record.row), **record.fields, **record.extra} for record in records.values()),
    )


def _place_details(store: Store, place: Item | Step) -> Details:
    failures = failures_of(store, place)
    refs = Refs(store, (failure.document for failure in failures))
    modes = tuple(refs.of(failure) for failure in failures)
    if isinstance(place, Step):
        documents = tuple(map(document_info, store.documents([place.document])))
        return Details(
            "step",
            place.id,
            f"{place.number} {place.text}".strip(),
            documents,
            failures=modes,
            lessons=tuple(lessons_about(store, [each.id for each in failures])),
        )
    structure = stored_structure(store)
    mentions = {each.id for item in items_under(store, place.id) for each in structure.mentions_of[item]}
    return Details(
        *("item", place.id, place.text, tuple(map(document_info, store.documents(structure.documents_of(place.id))))),
        parents=tuple(sorted(structure.items[each].text for each in structure.parents.get(place.id, ()))),
        items=tuple(item_tree(structure, [place.id])),
        lessons=tuple(lessons_about(store, [each.id for each in failures], mentions)),
        failures=modes,
    )


def _failure_details(store: Store, occurrences: Sequence[Failure]) -> Details:
    refs = Refs(store, (failure.document for failure in occurrences))
    shown = (link for link in store.links_at([failure.id for failure in occurrences]) if link.status in list(Status))
    links = sorted(shown, key=lambda link: (link.status, link.id))
    return Details(
        *("failure", occurrences[0].id, occurrences[0].text, tuple(map(document_info, refs.documents.values()))),
        failures=tuple(refs.of(failure) for failure in occurrences),
        rows=tuple(
            row for each in occurrences for row in rows_of(store, refs.documents[each.document], each.positions)
        ),
        links=tuple(describe_links(store, links)),
        lessons=tuple(lessons_about(store, [failure.id for failure in occurrences])),
    )
