"""Keeps the links in step with the documents, scoring only the pairs that a change has touched."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache, lru_cache, partial

from fmeagraph.linking.counts import SCORED, count_links, forget_counts
from fmeagraph.linking.decisions import load_decisions
from fmeagraph.linking.equal_wording import propose
from fmeagraph.linking.links import link_of, settle
from fmeagraph.linking.sides import Side
from fmeagraph.linking.strangers import guessed_relations, stranger_pairs
from fmeagraph.linking.suggestions import suggest_links
from fmeagraph.model.identity import digest
from fmeagraph.model.links import Decision, Link
from fmeagraph.model.progress import steps
from fmeagraph.store import Store
from fmeagraph.structure.document_status import is_in_force
from fmeagraph.structure.fingerprints import fingerprints
from fmeagraph.structure.hierarchy import structure_of
from fmeagraph.structure.updates import parts_of, relations_between, update_arrangement
from fmeagraph.text.likeness import Likeness
from fmeagraph.text.senses import Senses

__all__ = ["update_links"]

_PROPOSAL = slice(Link._fields.index("status"))


def update_links(store: Store, senses: Senses, rules: str) -> None:
    """Propose links again for each pair of documents of which one's chains have changed, or whose places are newly
    related. ``rules`` stands for whatever else the proposals depend on."""
    documents, prints, likeness = {each.id: each for each in store.documents()}, fingerprints(store), Likeness(senses)
    structure = cache(partial(structure_of, store))
    arrangement = update_arrangement(store, documents, prints, structure)
    side_of = lru_cache(maxsize=8)(lambda document: Side(store, document, likeness))
    parts = cache(partial(parts_of, store))
    obsolete = {id_ for id_, each in documents.items() if not is_in_force(each)}
    versions = {id_: f"{rules} {prints[id_].chains}{' obsolete' * (id_ in obsolete)}" for id_ in documents}
    strangers = stranger_pairs(store, documents, arrangement, side_of, senses, versions)
    decided: dict[tuple[str, str], list[Decision]] = defaultdict(list)
    for decision in load_decisions(store).values():
        if decision.lower.document in documents and decision.upper.document in documents:
            decided[decision.lower.document, decision.upper.document].append(decision)
    wanted = {
        " ".join(pair): digest(
            *map(versions.__getitem__, pair), arrangement.pairs.get(pair, ""), str(pair in strangers)
        )
        for pair in {*arrangement.pairs, *decided, *strangers}
    }
    scored = store.entries(SCORED)
    changed = sorted(name for name in {*wanted, *scored} if wanted.get(name) != scored.get(name))
    touched: set[str] = set()
    for name in steps("Linking", changed):
        lower, upper = name.split(" ")
        links = {link.id: link for link in map(link_of, decided.get((lower, upper), ()))}
        by_people = list(links.values())
        related = relations_between(store, lower, upper)
        if (lower, upper) in strangers:
            related = {
                each[:2]: each for each in guessed_relations(side_of(lower), side_of(upper), structure(), senses)
            } | related
        if related:
            sides = side_of(lower), side_of(upper)
            outdated = lower != upper and bool({lower, upper} & obsolete)
            equal = list(propose(*sides, related, parts, senses, obsolete=outdated))
            links |= {link.id: link for link in (*equal, *suggest_links(*sides, related, equal, likeness))}
        # A person's word turns suspect when an end is reworded, though the link itself may be proposed as before.
        for link in (*_replace_links(store, lower, upper, links), *by_people):
            touched.update((link.lower, link.upper))
    store.put_entries(SCORED, {name: wanted.get(name) for name in changed})
    forget_counts(store, changed)
    settle(store, touched)
    count_links(store)


def _replace_links(store: Store, lower: str, upper: str, links: Mapping[str, Link]) -> list[Link]:
    """Make these the links between two documents. Returns those that have come, gone or changed."""
    old = {link.id: link for link in store.links_between(lower, upper)}
    gone = [link for id_, link in old.items() if id_ not in links]
    new = [link for id_, link in links.items() if id_ not in old or old[id_][_PROPOSAL] != link[_PROPOSAL]]
    store.delete_links([link.id for link in gone])
    store.put_links(new)
    return gone + new
