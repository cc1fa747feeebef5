"""Keep the stored items, and the stored relations between documents, up to date.

Nothing is computed unless a document's outline or a manual decision has changed. Then the items of the whole repository
are matched again, because any name can affect any other. Relations are computed again only for the affected documents.
"""

import json
from collections.abc import Callable, Mapping
from typing import NamedTuple

from fmeagraph.graph.entries import replace_entries
from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Interface, Step
from fmeagraph.model.identity import digest
from fmeagraph.store import Store
from fmeagraph.structure.document_map import COMPANIONS, DOCUMENT_DECISIONS
from fmeagraph.structure.fingerprints import Fingerprint
from fmeagraph.structure.hierarchy import Structure
from fmeagraph.structure.incomplete_chains import hierarchy_gaps
from fmeagraph.structure.item_decisions import load_placements
from fmeagraph.structure.processes import Processes
from fmeagraph.structure.relations import DIRECT, OF_PARTS, SIDEWAYS, Relation, Relations, context_digests

__all__ = ["RelatedPairs", "documents_in_bom", "parts_of", "relations_between", "stored_gaps", "update_structure"]

_INPUT_DIGEST = "derived: arranged from"
_CONTEXT_DIGESTS = "derived: positions"
_GAPS = "derived: structure gaps"
_IN_BOM = "derived: documents in a BOM"
_PAIRS = "derived: related pairs"
_RELATIONS = "derived: relations"
_PARTS = "derived: parts"


class RelatedPair(NamedTuple):
    """A summary of the relations between a lower and an upper document."""

    digest: str
    """Changes when the relations do."""
    why: str
    """The closest relation that puts the lower document under the upper one. Empty if all are sideways."""
    sure: bool
    direct: bool


RelatedPairs = Mapping[tuple[str, str], RelatedPair]
"""The related pairs of documents, by the lower and the upper document's id."""


def update_structure(
    store: Store,
    documents: Mapping[str, Document],
    fingerprints: Mapping[str, Fingerprint],
    structure: Callable[[], Structure],
) -> RelatedPairs:
    """Update the items, the relations and the gaps if they are stale, and return the related pairs of documents."""
    outlines = [(id_, fingerprints[id_].outline, each.file, each.source) for id_, each in documents.items()]
    inputs = {"digest": digest(json.dumps([outlines, load_placements(store), store.entries(DOCUMENT_DECISIONS)]))}
    if store.entries(_INPUT_DIGEST) == inputs:
        return _load_pairs(store)
    store.put_shared(structure().graph())
    _update_relations(store, structure(), fingerprints)
    replace_entries(store, _GAPS, hierarchy_gaps(structure()))
    in_bom = (id_ for id_, subject in structure().subjects.items() if structure().is_in_bom(subject))
    replace_entries(store, _IN_BOM, dict.fromkeys(in_bom, True))
    store.put_entries(_INPUT_DIGEST, inputs)
    return _load_pairs(store)


def documents_in_bom(store: Store) -> set[str]:
    """Load the ids of the documents with a subject that is in a BOM."""
    return set(store.entries(_IN_BOM))


def stored_gaps(store: Store) -> Mapping[str, str]:
    """Load the last result of ``hierarchy_gaps``."""
    return store.entries(_GAPS)


def relations_between(store: Store, lower: str, upper: str) -> dict[tuple[str, str], Relation]:
    """Load the relations from one document up to another, by the ids of their two places."""
    found = store.entries(_RELATIONS, [name := f"{lower} {upper}"]).get(name, ())
    return {(each[0], each[1]): Relation(*each) for each in found}


def parts_of(store: Store, item: str) -> Mapping[str, str]:
    """Load the names of an item's children, by id. They are stored only for items that have failures."""
    return dict(store.entries(_PARTS, [item]).get(item, {}))


def _load_pairs(store: Store) -> RelatedPairs:
    stored = store.entries(_PAIRS).items()
    return {(name.partition(" ")[0], name.partition(" ")[2]): RelatedPair(*each) for name, each in stored}


def _update_relations(store: Store, structure: Structure, fingerprints: Mapping[str, Fingerprint]) -> None:
    """Compute the relations again for each document with a changed outline or context."""
    processes, interfaces = Processes(structure, store.nodes_of(Step)), store.nodes_of(Interface)
    replace_entries(store, COMPANIONS, {id_: each for id_, each in processes.companions.items() if each})
    contexts = context_digests(structure, processes, interfaces)
    digests = {id_: digest(fingerprints[id_].outline, context) for id_, context in contexts.items()}
    changed = replace_entries(store, _CONTEXT_DIGESTS, digests)
    stale = dict.fromkeys(name for name in store.entries(_PAIRS) if not changed.isdisjoint(name.split(" ")))
    parts = {item: each for item in structure.analysed if (each := structure.parts(item))}
    replace_entries(store, _PARTS, parts)
    relations, summaries = {}, {}
    for (lower, upper), found in Relations(structure, processes, interfaces, changed).pairs.items():
        name = f"{lower} {upper}"
        relations[name] = sorted(found.values())
        summaries[name] = _summarise(relations[name], parts, same_document=lower == upper)
    store.put_entries(_RELATIONS, stale | relations)
    store.put_entries(_PAIRS, stale | summaries)


def _summarise(relations: list[Relation], parts: Mapping[str, dict[str, str]], *, same_document: bool) -> RelatedPair:
    upward = [] if same_document else [each for each in relations if each.kind not in SIDEWAYS]
    closest = min(upward, key=lambda each: (not each.sure, each.kind not in DIRECT), default=None)
    parents = sorted({each.upper_item for each in relations if each.kind in OF_PARTS})
    return RelatedPair(
        digest=digest(json.dumps([relations, *map(parts.get, parents)])),
        why=closest.why if closest else "",
        sure=any(each.sure for each in upward),
        direct=any(each.kind in DIRECT for each in upward),
    )
