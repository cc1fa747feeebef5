"""Build the map of documents from users' answers, the product structure and the evidence in the FMEAs."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache
from graphlib import TopologicalSorter
from pathlib import PurePath

import networkx as nx

from fmeagraph.linking.documents.evidence import DocumentEvidence
from fmeagraph.linking.documents.scoring import DocumentScoring, Pair
from fmeagraph.linking.scoring.weights import Model
from fmeagraph.model.documents import Document
from fmeagraph.model.registry import Kind
from fmeagraph.structure.document_map import KINDS_ABOVE, LIKELY, Basis, DocumentDecision, DocumentMap, MapEdge
from fmeagraph.structure.programmes import programmes_differ
from fmeagraph.structure.updates import RelatedPairs

__all__ = ["MapBuilder", "top_down"]

_MIN_PROBABILITY = 0.1  # Below this, a pair is left off the map.
_ESTABLISHED_PROBABILITY, _ESTABLISHED_CHAINS = 0.9, 3  # Both are needed before an edge allows automatic links.
_MAX_PROBABILITY = 0.99  # Only a user or the structure gives certainty.
_SAME_NAME_SIMILARITY = 0.9
_DIRECT_MODE_SHARE = 0.15  # A PFMEA is directly under a DFMEA if this share of its modes are causes there.
_COMPETING_SHARE, _COMPETING_COUNT = 0.6, 3  # Two upper FMEAs compete if they match this many of the same failures.

# These log-odds are not fitted, because the evaluation products have no examples of them.
_OTHER_PROGRAMME = -2.0
_NAMED_ACROSS_PROGRAMMES = 4.0
_APART_IN_BOM = -4.0
_ACCEPTED_LINK = 1.5
_SAME_FOLDER = 3.0
_SAME_CODE = 3.0
_CERTAIN = 40.0


class MapBuilder:
    """Builds the map. ``accepted`` counts the links that users have accepted between each pair of documents."""

    def __init__(
        self,
        documents: Mapping[str, Document],
        related_pairs: RelatedPairs,
        in_bom: Collection[str],
        decisions: Mapping[Pair, DocumentDecision],
        evidence: Mapping[Pair, DocumentEvidence],
        accepted: Mapping[Pair, int],
    ) -> None:
        self._documents, self._related_pairs, self._evidence, self._accepted = (
            documents,
            related_pairs,
            evidence,
            accepted,
        )
        self._in_bom = in_bom
        self._rejected = {pair for pair, each in decisions.items() if not each.accepted}
        self._known = {
            pair: MapEdge(pair[1], 1.0, Basis.STRUCTURE, each.why, True, each.direct)
            for pair, each in related_pairs.items()
            if each.why and each.sure and pair not in self._rejected
        }
        for pair, each in decisions.items():
            if each.accepted and self._kinds_allow(pair):
                why = f"confirmed by {each.who} on {each.when[:10]}"
                self._known[pair] = MapEdge(pair[1], 1.0, Basis.PERSON, why, True, True)

    def _evidence_of(self, pair: Pair) -> DocumentEvidence:
        return self._evidence.get(pair, DocumentEvidence())

    def _kinds_allow(self, pair: Pair) -> bool:
        lower, upper = map(self._documents.get, pair)
        return bool(lower and upper and upper.kind in KINDS_ABOVE.get(lower.kind, ()))

    def build(self, models: Sequence[Model]) -> DocumentMap:
        """Build the map. Add the most certain edges first, and skip any edge that would create a cycle."""
        edges: dict[str, dict[str, MapEdge]] = defaultdict(dict)
        graph: nx.DiGraph[str] = nx.DiGraph()
        found = self._known | dict(self._scored_edges(models))
        for (lower, upper), edge in sorted(found.items(), key=self._precedence):
            graph.add_node(upper)
            if lower not in nx.descendants(graph, upper):
                graph.add_edge(lower, upper)
                edges[lower][upper] = edge
        for lower in top_down(edges):
            self._add_indirect_edges(lower, edges)
        return {lower: self._with_direct_flags(lower, edges) for lower in list(edges) if edges[lower]}

    def _precedence(self, entry: tuple[Pair, MapEdge]) -> tuple[bool, float, float, Pair]:
        pair, edge = entry
        return (
            edge.basis != Basis.PERSON,
            -edge.probability,
            -self._evidence_of(pair).strength,
            pair,
        )

    def _other_programme(self, pair: Pair) -> bool:
        return programmes_differ(*(self._documents[each].header.get("programme", "") for each in pair))

    def _apart_in_bom(self, pair: Pair) -> bool:
        return pair not in self._related_pairs and all(each in self._in_bom for each in pair)

    def _prior_log_odds(self, pair: Pair) -> float:
        """Return the log-odds that a pair gets from users' answers, the structure and the title blocks."""
        if pair in self._rejected or pair in self._known:
            return -_CERTAIN if pair in self._rejected else _CERTAIN
        return (
            _OTHER_PROGRAMME * self._other_programme(pair)
            + _NAMED_ACROSS_PROGRAMMES * (pair in self._related_pairs)
            + _APART_IN_BOM * self._apart_in_bom(pair)
            + _ACCEPTED_LINK * self._accepted.get(pair, 0)
        )

    def _preference(self, pair: Pair) -> float:
        """Return the log-odds that are used only to choose between similar upper documents."""
        lower, upper = (PurePath(self._documents[each].source).parent for each in pair)
        return _SAME_FOLDER * (lower == upper) + _SAME_CODE * bool(self._evidence_of(pair).code)

    def _scored_edges(self, models: Sequence[Model]) -> Iterator[tuple[Pair, MapEdge]]:
        """Yield an edge for each undecided pair that is probable enough. Competing parents share the probability."""
        pairs = sorted(
            {*self._evidence, *self._known, *(pair for pair, each in self._related_pairs.items() if each.why)}
        )
        priors = {pair: self._prior_log_odds(pair) for pair in pairs}
        preferred = {pair: self._preference(pair) for pair in pairs}
        scoring = DocumentScoring(self._documents, self._evidence, priors, preferred).run(models)
        odds = priors | dict(zip(scoring.pairs, scoring.log_odds.tolist(), strict=True))
        competitors_of = self._competitor_finder(odds)
        for pair in pairs:
            if pair in self._known or pair in self._rejected:
                continue
            own = odds[pair] + preferred[pair]
            competing = sum(math.exp(odds[each] + preferred[each] - own) for each in competitors_of(pair))
            against = math.exp(-odds[pair]) + competing
            if (score := round(min(1 / (1 + against), _MAX_PROBABILITY), 2)) >= _MIN_PROBABILITY:
                yield pair, self._edge(pair, score)

    def _competitor_finder(self, odds: Mapping[Pair, float]) -> Callable[[Pair], list[Pair]]:
        """Return a function that lists the other likely parents that compete with a pair's upper document."""
        likely: nx.DiGraph[str] = nx.DiGraph()
        likely.add_nodes_from(document for pair in odds for document in pair)
        likely.add_edges_from(pair for pair, value in odds.items() if value >= 0)
        above = cache(lambda document: nx.descendants(likely, document))  # The edges point upwards.

        def competitors_of(pair: Pair) -> list[Pair]:
            lower, upper = pair
            others = (e for e in likely[lower] if e != upper and e not in above(upper) and upper not in above(e))
            return [(lower, other) for other in others if self._compete(pair, (lower, other))]

        return competitors_of

    def _compete(self, one: Pair, other: Pair) -> bool:
        """Check whether two upper FMEAs match the same failures. If so they are similar products, and only one fits."""
        ours, theirs = (set(self._evidence_of(each).matched) for each in (one, other))
        return len(ours & theirs) >= max(_COMPETING_COUNT, _COMPETING_SHARE * len(ours))

    def _edge(self, pair: Pair, score: float) -> MapEdge:
        evidence, accepted = self._evidence_of(pair), self._accepted.get(pair, 0)
        named = self._related_pairs.get(pair)
        other_programme = self._other_programme(pair)
        reasons = [
            named.why if named else "",
            {0: "some failures are similar", 1: "1 chain matches"}.get(
                evidence.chains, f"{evidence.chains} chains match"
            ),
            f"both name {evidence.code}" if evidence.code else "",
            "their names match" if max(evidence.subject, evidence.assembly) >= _SAME_NAME_SIMILARITY else "",
            "links between them were accepted" if accepted else "",
            "but they belong to different programmes" if other_programme else "",
            "but the BOM does not list one as a part of the other" if self._apart_in_bom(pair) else "",
        ]
        established = score >= _ESTABLISHED_PROBABILITY and max(evidence.chains, accepted) >= _ESTABLISHED_CHAINS
        established &= not other_programme and not self._apart_in_bom(pair)
        return MapEdge(pair[1], score, Basis.EVIDENCE, "; ".join(filter(None, reasons)), established, False)

    def _add_indirect_edges(self, lower: str, edges: dict[str, dict[str, MapEdge]]) -> None:
        """Add edges from a document to everything that its upper documents are under."""
        for first in sorted(edges[lower].values(), key=lambda edge: (-edge.probability, edge.upper)):
            for second in edges[first.upper].values():
                pair, own = (lower, second.upper), edges[lower].get(second.upper)
                score = round(first.probability * second.probability, 2)
                if score < _MIN_PROBABILITY or pair in self._rejected:
                    continue
                established = first.established and second.established and not self._other_programme(pair)
                if own:
                    score, established = max(score, own.probability), established or own.established
                    edges[lower][second.upper] = own._replace(probability=score, established=established)
                else:
                    why = f"through {self._documents[first.upper].file}"
                    edges[lower][second.upper] = MapEdge(second.upper, score, Basis.PATH, why, established, False)

    def _with_direct_flags(self, lower: str, edges: DocumentMap) -> dict[str, MapEdge]:
        """Return a document's edges, marking as direct those that have no other document in between."""
        own = edges[lower]
        indirect = {
            upper
            for middle in own.values()
            for upper, second in edges[middle.upper].items()
            if middle.probability * second.probability >= min(LIKELY, own[upper].probability if upper in own else 1)
        }
        # A PFMEA may make both an assembly and its parts.
        made = {
            upper
            for upper in own
            if self._evidence_of((lower, upper)).modes >= _DIRECT_MODE_SHARE
            if self._documents[lower].kind is Kind.PROCESS
        }
        return {
            upper: edge._replace(direct=edge.direct or upper in made or upper not in indirect)
            for upper, edge in own.items()
        }


def top_down(edges: Mapping[str, Mapping[str, MapEdge]]) -> list[str]:
    """Sort the documents of a map so that each comes after all the documents above it."""
    return list(TopologicalSorter({lower: sorted(edges[lower]) for lower in sorted(edges)}).static_order())
