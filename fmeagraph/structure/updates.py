"""How the documents stand to each other, kept in the store so that a change need not work it all out again.

While no document's outline changes, nothing here does. When one does, the items are matched up again over the whole
repository, since any name may bear on any other. Only the documents whose position has then moved get new relations.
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
from fmeagraph.structure.relations import DIRECT, OF_PARTS, SIDEWAYS, Relation, Relations, positions

__all__ = ["Arrangement", "documents_in_bom", "parts_of", "relations_between", "stored_gaps", "update_arrangement"]

_BASIS, _POSITIONS, _GAPS = "derived: arranged from", "derived: positions", "derived: structure gaps"
_LISTED = "derived: documents in a BOM"
_PAIRS, _RELATIONS, _PARTS = "derived: related pairs", "derived: relations", "derived: parts"


class RelatedPair(NamedTuple):
    """What the structure says of a lower and an upper document, short of the relations themselves."""

    digest: str
    """Changes when the relations do."""
    why: str
    """The nearest relation that puts the one under the other. Empty if they only stand side by side."""
    sure: bool
    direct: bool


Arrangement = Mapping[tuple[str, str], RelatedPair]


def update_arrangement(
    store: Store,
    documents: Mapping[str, Document],
    prints: Mapping[str, Fingerprint],
    structure: Callable[[], Structure],
) -> Arrangement:
    """Bring the items, the relations and the gaps into step with the documents."""
    outlines = [(id_, prints[id_].outline, each.file, each.source) for id_, each in documents.items()]
    basis = {"digest": digest(json.dumps([outlines, load_placements(store), store.entries(DOCUMENT_DECISIONS)]))}
    if store.entries(_BASIS) == basis:
        return _stored(store)
    store.put_shared(structure().graph())
    _update_relations(store, structure(), prints)
    replace_entries(store, _GAPS, hierarchy_gaps(structure()))
    listed = (id_ for id_, subject in structure().subjects.items() if structure().is_in_bom(subject))
    replace_entries(store, _LISTED, dict.fromkeys(listed, True))
    store.put_entries(_BASIS, basis)
    return _stored(store)


def documents_in_bom(store: Store) -> set[str]:
    """Load the documents whose subjects a BOM lists."""
    return set(store.entries(_LISTED))


def stored_gaps(store: Store) -> Mapping[str, str]:
    """Load what ``hierarchy_gaps`` last gave."""
    return store.entries(_GAPS)


def relations_between(store: Store, lower: str, upper: str) -> dict[tuple[str, str], Relation]:
    """The relations from one document up to another, by their two places."""
    found = store.entries(_RELATIONS, [name := f"{lower} {upper}"]).get(name, ())
    return {(each[0], each[1]): Relation(*each) for each in found}


def parts_of(store: Store, item: str) -> Mapping[str, str]:
    """The names of the parts directly under an item that has failures, by id."""
    return dict(store.entries(_PARTS, [item]).get(item, {}))


def _stored(store: Store) -> Arrangement:
    stored = store.entries(_PAIRS).items()
    return {(name.partition(" ")[0], name.partition(" ")[2]): RelatedPair(*each) for name, each in stored}


def _update_relations(store: Store, structure: Structure, prints: Mapping[str, Fingerprint]) -> None:
    processes, interfaces = Processes(structure, store.nodes_of(Step)), store.nodes_of(Interface)
    replace_entries(store, COMPANIONS, {id_: each for id_, each in processes.companions.items() if each})
    now = positions(structure, processes, interfaces)
    moved = replace_entries(store, _POSITIONS, {id_: digest(prints[id_].outline, each) for id_, each in now.items()})
    gone = dict.fromkeys(name for name in store.entries(_PAIRS) if not moved.isdisjoint(name.split(" ")))
    parts = {item: each for item in structure.analysed if (each := structure.parts(item))}
    replace_entries(store, _PARTS, parts)
    found, pairs = {}, {}
    for (lower, upper), relations in Relations(structure, processes, interfaces, moved).pairs.items():
        found[name := f"{lower} {upper}"] = ordered = sorted(relations.values())
        upward = [each for each in ordered if each.kind not in SIDEWAYS and lower != upper]
        nearest = min(upward, key=lambda each: (not each.sure, each.kind not in DIRECT), default=None)
        parents = sorted({each.upper_item for each in ordered if each.kind in OF_PARTS})
        pairs[name] = RelatedPair(
            digest(json.dumps([ordered, *map(parts.get, parents)])),
            nearest.why if nearest else "",
            any(each.sure for each in upward),
            any(each.kind in DIRECT for each in upward),
        )
    store.put_entries(_RELATIONS, gone | found)
    store.put_entries(_PAIRS, gone | pairs)
