"""Keep the map and the links in step with the documents, scoring only the documents that a change has touched."""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, partial

from fmeagraph.graph.entries import replace_entries
from fmeagraph.graph.refs import failures
from fmeagraph.linking.counts import SCORED, count_links, forget_counts
from fmeagraph.linking.decisions import KEPT
from fmeagraph.linking.documents.placement import top_down
from fmeagraph.linking.linker import Linker
from fmeagraph.linking.links import link_of, settle
from fmeagraph.linking.scoring.weights import Weights, built_in_weights
from fmeagraph.model.identity import digest
from fmeagraph.model.links import Link
from fmeagraph.model.progress import steps
from fmeagraph.store import Store
from fmeagraph.structure.document_map import SHORTFALLS, DocumentMap
from fmeagraph.structure.fingerprints import fingerprints
from fmeagraph.structure.hierarchy import structure_of
from fmeagraph.structure.incomplete_chains import shortfalls
from fmeagraph.structure.updates import stored_gaps, update_arrangement
from fmeagraph.text.senses import Senses

__all__ = ["linker_of", "update_links"]

_LINKED = "derived: linked documents"
_UNLIKELY = "it was suggested, but answers since then have made it unlikely"
_ENDS = slice(Link._fields.index("relation"))
_PROPOSAL = slice(Link._fields.index("status"))


def linker_of(store: Store, senses: Senses, rules: str, weights: Weights | None = None) -> Linker:
    """Bring the items into step with the documents, and prepare to link those."""
    documents = {each.id: each for each in store.documents()}
    arrangement = update_arrangement(store, documents, fingerprints(store), cache(partial(structure_of, store)))
    weights = weights or built_in_weights()
    return Linker(store, senses, digest(rules, repr(weights)), weights, arrangement)


def update_links(store: Store, linker: Linker, *, keep: bool = False) -> None:
    """Propose links again for each document that has changed, or whose upper documents or answers have.

    With ``keep``, as after a person's answer, no suggestion goes unless it has become all but impossible.
    """
    edges = linker.update_map()
    replace_entries(store, SHORTFALLS, shortfalls(linker.documents, edges, stored_gaps(store)))
    update = _Update(store, linker, edges, keep)
    for lower in steps("Linking", list(dict.fromkeys([*top_down(edges), *linker.documents, *update.linked]))):
        update.document(lower)
    update.finish()


class _Update:
    """Goes from the top down, since a document builds on the links of those above it."""

    def __init__(self, store: Store, linker: Linker, edges: DocumentMap, keep: bool) -> None:
        self._store, self._linker, self._edges, self._keep = store, linker, edges, keep
        self.linked = store.entries(_LINKED)
        """For each document, a digest of what its links were proposed from, and one of its likely links."""
        self._kept = store.entries(KEPT)
        self._uppers: dict[str, set[str]] = defaultdict(set)
        for lower, upper in (name.split(" ") for name in store.entries(SCORED)):
            self._uppers[lower].add(upper)
        self._touched: set[str] = set()

    def _basis(self, lower: str) -> str:
        linker, own = self._linker, self._edges.get(lower, {})
        uppers = [
            (
                id_,
                linker.versions[id_],
                linker.arrangement.get((lower, id_)),
                chance,
                id_ in own and (own[id_].established, self.linked[id_][1]),
            )
            for id_, chance in linker.uppers_of(lower, self._edges).items()
        ]
        among = [(a, b) for a in own for b in self._edges.get(a, {}) if b in own]
        decided = [(each, linker.versions[each.upper.document]) for each in linker.decisions.get(lower, ())]
        return digest(json.dumps([linker.versions[lower], uppers, among, decided, self._kept.get(lower)]))

    def document(self, lower: str) -> None:
        if lower not in self._linker.documents:
            self._replace(lower, set(), {}, self._stored(lower))
            del self.linked[lower]
        elif self.linked.get(lower, [None])[0] != self._basis(lower):
            old = self._stored(lower)
            links = self._with_decisions(lower, self._propose(lower, old))
            uppers = self._linker.uppers_of(lower, self._edges)
            self._replace(lower, {*uppers, *(link.upper_document for link in links.values())}, links, old)
            likely = self._linker.likely_links(links.values())
            self.linked[lower] = [self._basis(lower), digest(json.dumps(likely))]

    def _stored(self, lower: str) -> dict[str, Link]:
        return {link.id: link for upper in self._uppers[lower] for link in self._store.links_between(lower, upper)}

    def _propose(self, lower: str, old: Mapping[str, Link]) -> Sequence[Link]:
        proposals = self._linker.proposals(lower, self._edges)
        kept = {
            each[0]: Link(*each)._replace(score=0.0, reason=_UNLIKELY, weak=True) for each in self._kept.get(lower, ())
        }
        links = proposals.links(kept) if proposals else []
        shown = {link.id for link in links if not link.weak} | self._answered(lower)
        lost = [link for id_, link in old.items() if not link.weak and link.by != "person" and id_ not in shown]
        if self._keep and lost:
            # Each answer saves them, so an id that a person has seen never goes.
            self._kept[lower] = sorted({*(each[_ENDS] for each in (*kept.values(), *lost))})
            self._store.put_entries(KEPT, {lower: self._kept[lower]})
            return self._propose(lower, {})
        present = failures(self._store, {end for link in kept.values() for end in (link.lower, link.upper)})
        return [*(link for link in kept.values() if link.lower in present and link.upper in present), *links]

    def _answered(self, lower: str) -> set[str]:
        return {link_of(each).id for each in self._linker.decisions.get(lower, ())}

    def _with_decisions(self, lower: str, proposed: Sequence[Link]) -> dict[str, Link]:
        links = {link.id: link for link in proposed}
        for decision in self._linker.decisions.get(lower, ()):
            link = link_of(decision)
            links[link.id] = links.get(link.id, link)._replace(score=float(decision.accepted), weak=False)
        return links

    def _replace(self, lower: str, uppers: set[str], links: Mapping[str, Link], old: Mapping[str, Link]) -> None:
        """Make these the links from a document."""
        gone = [link for id_, link in old.items() if id_ not in links]
        # An answer turns suspect when an end is reworded, though the link itself may be proposed as before.
        answered = self._answered(lower) | {id_ for id_, link in old.items() if link.by == "person"}
        new = [
            link
            for id_, link in links.items()
            if id_ not in old or old[id_][_PROPOSAL] != link[_PROPOSAL] or id_ in answered
        ]
        self._store.delete_links([link.id for link in gone])
        self._store.put_links(new)
        self._touched.update(end for link in (*gone, *new) for end in (link.lower, link.upper))
        pairs = {f"{lower} {upper}": upper in uppers or None for upper in uppers | self._uppers[lower]}
        self._store.put_entries(SCORED, pairs)
        forget_counts(self._store, pairs)
        self._uppers[lower] = uppers

    def finish(self) -> None:
        replace_entries(self._store, _LINKED, self.linked)
        settle(self._store, self._touched)
        count_links(self._store)
