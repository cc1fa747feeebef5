"""Build the map of documents, and propose each document's links, from the contents of a repository."""

import json
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cache, cached_property, lru_cache, partial

from fmeagraph.graph.entries import replace_entries
from fmeagraph.linking.decisions import load_decisions
from fmeagraph.linking.documents.evidence import DocumentEvidence, compare_documents
from fmeagraph.linking.documents.nearest import nearest_documents
from fmeagraph.linking.documents.placement import MapBuilder
from fmeagraph.linking.documents.scoring import Pair
from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.linking.proposals import Proposals
from fmeagraph.linking.scope import Scope, UpperDocument
from fmeagraph.linking.scoring.link_scores import LinkScoring
from fmeagraph.linking.scoring.weights import Weights
from fmeagraph.model.identity import digest
from fmeagraph.model.links import Decision, Link
from fmeagraph.model.progress import steps
from fmeagraph.model.registry import Kind
from fmeagraph.store import Store
from fmeagraph.structure.document_map import (
    KINDS_ABOVE,
    DocumentMap,
    load_document_decisions,
    load_map,
    save_map,
)
from fmeagraph.structure.document_status import is_in_force
from fmeagraph.structure.fingerprints import load_fingerprints
from fmeagraph.structure.updates import RelatedPairs, documents_in_bom, parts_of, relations_between
from fmeagraph.text.batch_similarity import TermVocabulary
from fmeagraph.text.failure_meaning import SenseReader

__all__ = ["NEAREST", "Linker"]

NEAREST = "derived: nearest documents"
"""For each FMEA, the most similar FMEAs that it could be under, whether or not it is placed under them."""

_EVIDENCE, _MAP_INPUTS = "derived: document evidence", "derived: mapped from"
_UNPLACED_PROBABILITY = 0.05  # Half of the probability that a pair needs to get on the map.
_CACHED_DOCUMENTS, _CACHED_ROWS = 32, 40_000  # The cache takes whichever of the two allows more documents.
_MAX_ACCEPTED_LINKS = 5  # More accepted links between two documents add no further evidence.


class Linker:
    """Scores a repository's documents and failures.

    ``rules`` is a digest of everything other than the documents that scores depend on, such as the thesaurus.
    """

    def __init__(
        self, store: Store, senses: SenseReader, rules: str, weights: Weights, related_pairs: RelatedPairs
    ) -> None:
        self._store, self._weights, self.related_pairs = store, weights, related_pairs
        self.documents = {each.id: each for each in store.documents()}
        prints, vocabulary = load_fingerprints(store), TermVocabulary(senses)
        self.versions = {
            id_: digest(rules, prints[id_].chains, each.file, str(is_in_force(each)), *each.header_extra.values())
            for id_, each in self.documents.items()
        }
        rows = sum(each.rows for each in self.documents.values())
        cache_size = max(_CACHED_DOCUMENTS, _CACHED_ROWS * len(self.documents) // max(rows, 1))
        self.failures_of = lru_cache(cache_size)(lambda id_: DocumentFailures(store, self.documents[id_], vocabulary))
        self._parts_of = cache(partial(parts_of, store))
        self._in_bom = documents_in_bom(store)
        self._document_decisions = load_document_decisions(store)
        self.decisions: dict[str, list[Decision]] = defaultdict(list)
        """Users' decisions on links, by the id of the lower document."""
        for each in load_decisions(store).values():
            if each.lower.document in self.documents and each.upper.document in self.documents:
                self.decisions[each.lower.document].append(each)

    @cached_property
    def _related(self) -> Mapping[str, list[str]]:
        related = defaultdict(list)
        for lower, upper in self.related_pairs:
            if (lower, upper) not in self._document_decisions or self._document_decisions[lower, upper].accepted:
                related[lower].append(upper)
        return related

    def update_map(self) -> DocumentMap:
        """Rebuild the stored map if its inputs have changed, and return it."""
        counts = Counter(
            (e.lower.document, e.upper.document) for own in self.decisions.values() for e in own if e.accepted
        )
        accepted = {
            pair: min(n, _MAX_ACCEPTED_LINKS) for pair, n in sorted(counts.items()) if self._may_be_under(*pair)
        }
        inputs = [
            self.versions,
            [each.source for each in self.documents.values()],
            sorted(self._in_bom),
            *(sorted(each.items()) for each in (self.related_pairs, self._document_decisions, accepted)),
        ]
        inputs_digest = {"digest": digest(json.dumps(inputs))}
        if self._store.entries(_MAP_INPUTS) != inputs_digest:
            evidence = self.evidence(self._pairs_to_compare(accepted))
            builder = MapBuilder(
                self.documents, self.related_pairs, self._in_bom, self._document_decisions, evidence, accepted
            )
            save_map(self._store, builder.build(self._weights.documents))
            self._store.put_entries(_MAP_INPUTS, inputs_digest)
        return load_map(self._store)

    def _may_be_under(self, lower: str, upper: str) -> bool:
        related = self.related_pairs.get((lower, upper))
        fits = self.documents[upper].kind in KINDS_ABOVE.get(self.documents[lower].kind, ())
        return fits and lower != upper and (related is None or bool(related.why))

    def nearest(self) -> dict[str, list[str]]:
        """Find, store and return the most similar upper FMEAs of each FMEA.

        Two FMEAs that are both already placed by a BOM are not compared.
        """
        joined = {id_ for pair, each in self.related_pairs.items() if each.sure for id_ in pair} & self._in_bom
        nearest = nearest_documents(self._store, self.documents, self.versions, self.failures_of, joined)
        replace_entries(self._store, NEAREST, nearest)
        return nearest

    def _pairs_to_compare(self, accepted: Collection[Pair]) -> set[Pair]:
        """Pair each FMEA with its most similar FMEAs. If any pair is uncertain, add those from the structure too."""
        pairs = {*accepted, *((lower, upper) for lower, uppers in self.nearest().items() for upper in uppers)}
        unsure = {pair[0] for pair in pairs if not (pair in self.related_pairs and self.related_pairs[pair].sure)}
        return {pair for pair in (*pairs, *self.related_pairs) if pair[0] in unsure}

    def evidence(self, wanted: Collection[Pair]) -> dict[Pair, DocumentEvidence]:
        """Compare pairs of FMEAs in both directions. Use the cached result if neither document has changed."""
        pairs = {*wanted, *((upper, lower) for lower, upper in wanted)}
        stored = self._store.entries(_EVIDENCE)
        entries = {}
        for lower, upper in steps(
            "Placing documents", sorted((each for each in pairs if self._may_be_under(*each)), key=sorted)
        ):
            name, version = f"{lower} {upper}", self.versions[lower] + self.versions[upper]
            if stored.get(name, [None])[0] == version:
                entries[name] = stored[name]
            else:
                found = compare_documents(self.failures_of(lower), self.failures_of(upper), self._weights.failures)
                entries[name] = [version, *found[:-1], list(found.matched)]
        replace_entries(self._store, _EVIDENCE, entries)
        return {(n.partition(" ")[0], n.partition(" ")[2]): DocumentEvidence(*each[1:]) for n, each in entries.items()}

    def may_be_placed(self, lower: str, upper: str, edges: DocumentMap) -> bool:
        """Check that the kinds, the map and users' decisions all allow ``lower`` to be under ``upper``."""
        rejected = (lower, upper) in self._document_decisions and not self._document_decisions[lower, upper].accepted
        return self._may_be_under(lower, upper) and not rejected and lower not in edges.get(upper, ())

    def uppers_of(self, lower: str, edges: DocumentMap) -> dict[str, float]:
        """Return the documents to search for one document's links, each with the probability that it is related."""
        uppers = dict.fromkeys(self._related.get(lower, ()), 1.0)
        uppers |= {id_: edge.probability for id_, edge in edges.get(lower, {}).items()}
        if lower not in edges and self.documents[lower].kind in (Kind.PROCESS, Kind.MACHINERY):
            # The document is unplaced, so its traces stop short. They should still offer candidates.
            nearest = self._store.entries(NEAREST, [lower]).get(lower, ())
            uppers = {
                id_: _UNPLACED_PROBABILITY for id_ in nearest[:1] if self.may_be_placed(lower, id_, edges)
            } | uppers
        return dict(sorted(uppers.items()))

    def likely_links(self, links: Iterable[Link]) -> list[tuple[str, str]]:
        """Return the links that count as evidence when lower documents are scored, as pairs of failure ids."""
        return sorted((link.lower, link.upper) for link in links if not link.weak and link.score > 0)

    def proposals(self, lower: str, edges: DocumentMap, unplaced: Iterable[str] = ()) -> Proposals | None:
        """Score a document against its upper documents and any ``unplaced`` ones. Return None if either is empty."""
        own = edges.get(lower, {})
        probabilities = dict.fromkeys(unplaced, _UNPLACED_PROBABILITY) | self.uppers_of(lower, edges)
        uppers = [
            UpperDocument(
                self.failures_of(id_),
                probability,
                relations_between(self._store, lower, id_),
                related_places_only=id_ not in own and id_ in self._related.get(lower, ()),
            )
            for id_, probability in sorted(probabilities.items())
            if self.failures_of(id_).failures
        ]
        if not uppers or not self.failures_of(lower).failures:
            return None
        among = (link for a in own for b in edges.get(a, {}) if b in own for link in self._store.links_between(a, b))
        scope = Scope(self.failures_of(lower), uppers, self.likely_links(among))
        answers = {(each.lower.id, each.upper.id): each.accepted for each in self.decisions.get(lower, ())}
        return Proposals(LinkScoring(scope, answers).run(self._weights.failures), own, self._parts_of)
