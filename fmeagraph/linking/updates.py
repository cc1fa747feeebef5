"""Keep the map and the links up to date. Only the documents that a change affects are scored again."""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, partial

from fmeagraph.graph.entries import replace_entries
from fmeagraph.graph.refs import load_failures
from fmeagraph.linking.decisions import KEPT_SUGGESTIONS
from fmeagraph.linking.documents.placement import top_down
from fmeagraph.linking.link_counts import SCORED_PAIRS, invalidate_counts, update_counts
from fmeagraph.linking.linker import Linker
from fmeagraph.linking.links import link_of, update_statuses
from fmeagraph.linking.scoring.weights import Weights, built_in_weights
from fmeagraph.model.identity import digest
from fmeagraph.model.links import Link
from fmeagraph.model.progress import steps
from fmeagraph.model.statuses import DecidedBy
from fmeagraph.store import Store
from fmeagraph.structure.document_map import STOP_REASONS, DocumentMap
from fmeagraph.structure.fingerprints import load_fingerprints
from fmeagraph.structure.hierarchy import compute_structure
from fmeagraph.structure.incomplete_chains import stop_reasons
from fmeagraph.structure.updates import stored_gaps, update_structure
from fmeagraph.text.failure_meaning import SenseReader

__all__ = ["create_linker", "update_links"]

_LINKED = "derived: linked documents"
_UNLIKELY_REASON = "it was suggested, but later answers have made it unlikely"
_IDENTITY_FIELDS = slice(Link._fields.index("relation"))
_PROPOSED_FIELDS = slice(Link._fields.index("status"))


def create_linker(store: Store, senses: SenseReader, rules: str, weights: Weights | None = None) -> Linker:
    """Update the items from the documents, and return a linker for the repository."""
    documents = {each.id: each for each in store.documents()}
    related_pairs = update_structure(
        store, documents, load_fingerprints(store), cache(partial(compute_structure, store))
    )
    weights = weights or built_in_weights()
    return Linker(store, senses, digest(rules, repr(weights)), weights, related_pairs)


def update_links(store: Store, linker: Linker, *, keep: bool = False) -> None:
    """Propose links again for each document that has changed, or has changed upper documents or answers.

    Use ``keep`` after a user's answer: suggestions then remain unless they have become almost impossible.
    """
    edges = linker.update_map()
    replace_entries(store, STOP_REASONS, stop_reasons(linker.documents, edges, stored_gaps(store)))
    update = _LinkUpdate(store, linker, edges, keep)
    for lower in steps("Linking", list(dict.fromkeys([*top_down(edges), *linker.documents, *update.linked]))):
        update.update_document(lower)
    update.finish()


class _LinkUpdate:
    """One update of the links. Documents must be given from the top down, since scores depend on the links above."""

    def __init__(self, store: Store, linker: Linker, edges: DocumentMap, keep: bool) -> None:
        self._store, self._linker, self._edges, self._keep = store, linker, edges, keep
        self.linked = store.entries(_LINKED)
        """For each document, a digest of the inputs to its links, and a digest of its likely links."""
        self._kept = store.entries(KEPT_SUGGESTIONS)
        self._uppers: dict[str, set[str]] = defaultdict(set)
        for lower, upper in (name.split(" ") for name in store.entries(SCORED_PAIRS)):
            self._uppers[lower].add(upper)
        self._touched: set[str] = set()

    def _inputs_digest(self, lower: str) -> str:
        linker, own = self._linker, self._edges.get(lower, {})
        uppers = [
            (
                id_,
                linker.versions[id_],
                linker.related_pairs.get((lower, id_)),
                probability,
                id_ in own and (own[id_].established, self.linked[id_][1]),
            )
            for id_, probability in linker.uppers_of(lower, self._edges).items()
        ]
        among = [(a, b) for a in own for b in self._edges.get(a, {}) if b in own]
        decided = [(each, linker.versions[each.upper.document]) for each in linker.decisions.get(lower, ())]
        return digest(json.dumps([linker.versions[lower], uppers, among, decided, self._kept.get(lower)]))

    def update_document(self, lower: str) -> None:
        """Delete a removed document's links, or propose a document's links again if they are stale."""
        if lower not in self._linker.documents:
            self._replace(lower, set(), {}, self._stored(lower))
            del self.linked[lower]
        elif self.linked.get(lower, [None])[0] != self._inputs_digest(lower):
            old = self._stored(lower)
            links = self._with_decisions(lower, self._propose(lower, old))
            uppers = self._linker.uppers_of(lower, self._edges)
            self._replace(lower, {*uppers, *(link.upper_document for link in links.values())}, links, old)
            likely = self._linker.likely_links(links.values())
            self.linked[lower] = [self._inputs_digest(lower), digest(json.dumps(likely))]

    def _stored(self, lower: str) -> dict[str, Link]:
        return {link.id: link for upper in self._uppers[lower] for link in self._store.links_between(lower, upper)}

    def _propose(self, lower: str, old: Mapping[str, Link]) -> Sequence[Link]:
        """Propose a document's links, including the kept suggestions."""
        proposals = self._linker.proposals(lower, self._edges)
        kept = {
            each[0]: Link(*each)._replace(score=0.0, reason=_UNLIKELY_REASON, weak=True)
            for each in self._kept.get(lower, ())
        }
        links = proposals.links(kept) if proposals else []
        shown = {link.id for link in links if not link.weak} | self._answered(lower)
        dropped = [
            link for id_, link in old.items() if not link.weak and link.by != DecidedBy.PERSON and id_ not in shown
        ]
        if self._keep and dropped:
            # Store the dropped suggestions, so that every id that a user has seen stays valid.
            self._kept[lower] = sorted({*(each[_IDENTITY_FIELDS] for each in (*kept.values(), *dropped))})
            self._store.put_entries(KEPT_SUGGESTIONS, {lower: self._kept[lower]})
            return self._propose(lower, {})
        present = load_failures(self._store, {end for link in kept.values() for end in (link.lower, link.upper)})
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
        """Replace a document's stored links with ``links``, writing only the differences."""
        deleted = [link for id_, link in old.items() if id_ not in links]
        # Always rewrite answered links: rewording an end makes one suspect, even if its proposal is unchanged.
        answered = self._answered(lower) | {id_ for id_, link in old.items() if link.by == DecidedBy.PERSON}
        new = [
            link
            for id_, link in links.items()
            if id_ not in old or old[id_][_PROPOSED_FIELDS] != link[_PROPOSED_FIELDS] or id_ in answered
        ]
        self._store.delete_links([link.id for link in deleted])
        self._store.put_links(new)
        self._touched.update(end for link in (*deleted, *new) for end in (link.lower, link.upper))
        pairs = {f"{lower} {upper}": upper in uppers or None for upper in uppers | self._uppers[lower]}
        self._store.put_entries(SCORED_PAIRS, pairs)
        invalidate_counts(self._store, pairs)
        self._uppers[lower] = uppers

    def finish(self) -> None:
        """Store the digests, then update the statuses and the counts."""
        replace_entries(self._store, _LINKED, self.linked)
        update_statuses(self._store, self._touched)
        update_counts(self._store)
