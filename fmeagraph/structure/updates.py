"""How the documents stand to each other, kept in the store so that a change need not work it all out again.

While no document's outline changes, nothing here does. When one does, the items are matched up again over the whole
repository, since any name may bear on any other. Only the documents whose position has then moved get new relations.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Interface, Step
from fmeagraph.model.identity import digest
from fmeagraph.store import Store
from fmeagraph.structure.document_map import SHORTFALLS
from fmeagraph.structure.fingerprints import Fingerprint
from fmeagraph.structure.hierarchy import Structure
from fmeagraph.structure.item_decisions import load_placements
from fmeagraph.structure.processes import Processes
from fmeagraph.structure.relations import OF_PARTS, Relation, Relations, positions
from fmeagraph.structure.shortfalls import shortfalls

__all__ = ["Arrangement", "parts_of", "relations_between", "update_arrangement"]

_BASIS, _POSITIONS, _ROOTS = "derived: arranged from", "derived: positions", "derived: roots"
_PAIRS, _RELATIONS, _PARTS = "derived: related pairs", "derived: relations", "derived: parts"


class Arrangement(NamedTuple):
    """What linking needs to know of the structure, short of the relations themselves."""

    pairs: Mapping[tuple[str, str], str]
    """For each related lower and upper document, a digest of their relations."""
    uppers: Mapping[str, Collection[str]]
    """For each document that has any, those that stand above it."""
    roots: Mapping[str, frozenset[str]]
    """For each document, the tops of the hierarchies that its items are in."""


def update_arrangement(
    store: Store,
    documents: Mapping[str, Document],
    prints: Mapping[str, Fingerprint],
    structure: Callable[[], Structure],
) -> Arrangement:
    """Bring the items, the relations and the shortfalls into step with the documents."""
    outlines = [(id_, prints[id_].outline, each.file, each.source) for id_, each in documents.items()]
    basis = {"digest": digest(json.dumps([outlines, load_placements(store)]))}
    if store.entries(_BASIS) == basis:
        return _stored(store)
    store.put_shared(structure().graph())
    _update_relations(store, structure(), prints)
    _replace(store, _ROOTS, _roots(structure()))
    arrangement = _stored(store)
    _replace(store, SHORTFALLS, shortfalls(structure(), arrangement.uppers))
    store.put_entries(_BASIS, basis)
    return arrangement


def relations_between(store: Store, lower: str, upper: str) -> dict[tuple[str, str], Relation]:
    """The relations from one document up to another, by their two places."""
    found = store.entries(_RELATIONS, [name := f"{lower} {upper}"]).get(name, ())
    return {(each[0], each[1]): Relation(*each) for each in found}


def parts_of(store: Store, item: str) -> Mapping[str, str]:
    """The names of the parts directly under an item that has failures, by id."""
    return dict(store.entries(_PARTS, [item]).get(item, {}))


def _stored(store: Store) -> Arrangement:
    pairs, uppers = {}, defaultdict(list)
    for name, (relations, upward) in store.entries(_PAIRS).items():
        lower, upper = name.split(" ")
        pairs[lower, upper] = relations
        if upward:
            uppers[lower].append(upper)
    return Arrangement(pairs, dict(uppers), {id_: frozenset(each) for id_, each in store.entries(_ROOTS).items()})


def _replace(store: Store, collection: str, entries: Mapping[str, object]) -> set[str]:
    """Make these a collection's entries, and return the names of those that have changed."""
    before = store.entries(collection)
    changed = {name for name in {*before, *entries} if before.get(name) != entries.get(name)}
    store.put_entries(collection, {name: entries.get(name) for name in changed})
    return changed


def _update_relations(store: Store, structure: Structure, prints: Mapping[str, Fingerprint]) -> None:
    processes, interfaces = Processes(structure, store.nodes_of(Step)), store.nodes_of(Interface)
    now = positions(structure, processes, interfaces)
    moved = _replace(store, _POSITIONS, {id_: digest(prints[id_].outline, each) for id_, each in now.items()})
    gone = dict.fromkeys(name for name in store.entries(_PAIRS) if not moved.isdisjoint(name.split(" ")))
    parts = {item: each for item in structure.analysed if (each := structure.parts(item))}
    _replace(store, _PARTS, parts)
    found, pairs = {}, {}
    for (lower, upper), relations in Relations(structure, processes, interfaces, moved).pairs.items():
        found[name := f"{lower} {upper}"] = ordered = sorted(relations.values())
        upward = lower != upper and any(each.kind not in ("interface", "hazard") for each in ordered)
        parents = sorted({each.upper_item for each in ordered if each.kind in OF_PARTS})
        pairs[name] = (digest(json.dumps([ordered, *map(parts.get, parents)])), upward)
    store.put_entries(_RELATIONS, gone | found)
    store.put_entries(_PAIRS, gone | pairs)


def _roots(structure: Structure) -> dict[str, list[str]]:
    roots: dict[str, set[str]] = {id_: set() for id_ in structure.documents}
    for item, mentions in structure.mentions_of.items():
        tops = [each for each in (item, *structure.above(item)) if not structure.parents.get(each)]
        for mention in mentions:
            roots[mention.document].update(tops)
    return {id_: sorted(each) for id_, each in roots.items()}
