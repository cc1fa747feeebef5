"""Draw the map of documents from people's answers, the structure and the evidence together."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from graphlib import TopologicalSorter
from pathlib import PurePath

from fmeagraph.linking.documents.evidence import DocumentEvidence
from fmeagraph.linking.documents.scoring import DocumentScoring, Pair
from fmeagraph.linking.scoring.weights import Model
from fmeagraph.model.distances import distances
from fmeagraph.model.documents import Document, Kind
from fmeagraph.structure.document_map import KINDS_ABOVE, LIKELY, Basis, DocumentDecision, DocumentMap, MapEdge
from fmeagraph.structure.programmes import programmes_differ
from fmeagraph.structure.updates import Arrangement

__all__ = ["Placing", "top_down"]

_POSSIBLE = 0.1  # Below this, a pair is left off the map.
_SURE, _SEVERAL_CHAINS = 0.9, 3
_SURE_MOST = 0.99  # Only a person or the structure is certain.
_DIRECT_MODES = 0.15
_SAME_MATCHES, _LEAST_MATCHES = 0.6, 3
# The evaluation products have no examples of these, so they are set by hand. All are log-odds.
_OTHER_PROGRAMME, _NAMED_ACROSS_PROGRAMMES, _APART_IN_BOM, _ACCEPTED_LINK = -2.0, 4.0, -4.0, 1.5
_SAME_FOLDER, _SAME_CODE, _BEYOND_DOUBT = 3.0, 3.0, 40.0


class Placing:
    """``accepted`` counts the links that people have accepted between each pair of documents."""

    def __init__(
        self,
        documents: Mapping[str, Document],
        arrangement: Arrangement,
        in_bom: Collection[str],
        decisions: Mapping[Pair, DocumentDecision],
        evidence: Mapping[Pair, DocumentEvidence],
        accepted: Mapping[Pair, int],
    ) -> None:
        self._documents, self._arrangement, self._evidence, self._accepted = documents, arrangement, evidence, accepted
        self._in_bom = in_bom
        self._refused = {pair for pair, each in decisions.items() if not each.accepted}
        self._known = {
            pair: MapEdge(pair[1], 1.0, Basis.STRUCTURE, each.why, True, each.direct)
            for pair, each in arrangement.items()
            if each.why and each.sure and pair not in self._refused
        }
        for pair, each in decisions.items():
            if each.accepted and self._fits(pair):
                why = f"confirmed by {each.who} on {each.when[:10]}"
                self._known[pair] = MapEdge(pair[1], 1.0, Basis.PERSON, why, True, True)

    def _evidence_of(self, pair: Pair) -> DocumentEvidence:
        return self._evidence.get(pair, DocumentEvidence())

    def _fits(self, pair: Pair) -> bool:
        lower, upper = map(self._documents.get, pair)
        return bool(lower and upper and upper.kind in KINDS_ABOVE.get(lower.kind, ()))

    def draw(self, models: Sequence[Model]) -> DocumentMap:
        """Take the surest edges first, and leave out any that would close a cycle."""
        edges: dict[str, dict[str, MapEdge]] = defaultdict(dict)
        found = self._known | dict(self._guessed(models))
        for (lower, upper), edge in sorted(found.items(), key=self._precedence):
            if lower not in distances(upper, edges):
                edges[lower][upper] = edge
        for lower in top_down(edges):
            self._add_paths(lower, edges)
        return {lower: self._marked_direct(lower, edges) for lower in list(edges) if edges[lower]}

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
        return pair not in self._arrangement and all(each in self._in_bom for each in pair)

    def _outside_the_evidence(self, pair: Pair) -> float:
        """Add up the log-odds that answers, the structure and the title blocks give a pair."""
        if pair in self._refused or pair in self._known:
            return -_BEYOND_DOUBT if pair in self._refused else _BEYOND_DOUBT
        return (
            _OTHER_PROGRAMME * self._other_programme(pair)
            + _NAMED_ACROSS_PROGRAMMES * (pair in self._arrangement)
            + _APART_IN_BOM * self._apart_in_bom(pair)
            + _ACCEPTED_LINK * self._accepted.get(pair, 0)
        )

    def _preference(self, pair: Pair) -> float:
        """Add up the log-odds that count only in choosing between like upper documents."""
        lower, upper = (PurePath(self._documents[each].source).parent for each in pair)
        return _SAME_FOLDER * (lower == upper) + _SAME_CODE * bool(self._evidence_of(pair).code)

    def _guessed(self, models: Sequence[Model]) -> Iterator[tuple[Pair, MapEdge]]:
        pairs = {*self._evidence, *self._known, *(pair for pair, each in self._arrangement.items() if each.why)}
        known, preferred = (
            {pair: rule(pair) for pair in sorted(pairs)} for rule in (self._outside_the_evidence, self._preference)
        )
        scoring = DocumentScoring(self._documents, self._evidence, known, preferred).run(models)
        odds = known | dict(zip(scoring.pairs, scoring.log_odds.tolist(), strict=True))
        likely = defaultdict(list)
        for lower, upper in (pair for pair, value in odds.items() if value >= 0):
            likely[lower].append(upper)
        ancestors = cache(lambda document: distances(document, likely))
        for pair in sorted(pairs - self._known.keys() - self._refused):
            lower, upper = pair
            others = (
                o for o in likely[lower] if o != upper and o not in ancestors(upper) and upper not in ancestors(o)
            )
            rivals = [(lower, other) for other in others if self._match_the_same(pair, (lower, other))]
            own = odds[pair] + preferred[pair]
            against = math.exp(-odds[pair]) + sum(math.exp(odds[each] + preferred[each] - own) for each in rivals)
            if (score := round(min(1 / (1 + against), _SURE_MOST), 2)) >= _POSSIBLE:
                yield pair, self._edge(pair, score)

    def _match_the_same(self, one: Pair, other: Pair) -> bool:
        """Whether two upper FMEAs answer to the same failures. They are then like products, and only one is meant."""
        ours, theirs = (set(self._evidence_of(each).matched) for each in (one, other))
        return len(ours & theirs) >= max(_LEAST_MATCHES, _SAME_MATCHES * len(ours))

    def _edge(self, pair: Pair, score: float) -> MapEdge:
        evidence, accepted = self._evidence_of(pair), self._accepted.get(pair, 0)
        named = self._arrangement.get(pair)
        other_programme = self._other_programme(pair)
        reasons = [
            named.why if named else "",
            {0: "some failures read alike", 1: "1 chain matches"}.get(
                evidence.chains, f"{evidence.chains} chains match"
            ),
            f"both name {evidence.code}" if evidence.code else "",
            "their names agree" if max(evidence.subject, evidence.assembly) >= _SURE else "",
            "links between them were accepted" if accepted else "",
            "but they are of different programmes" if other_programme else "",
            "but the BOM does not put the one inside the other" if self._apart_in_bom(pair) else "",
        ]
        established = score >= _SURE and max(evidence.chains, accepted) >= _SEVERAL_CHAINS
        established &= not other_programme and not self._apart_in_bom(pair)
        return MapEdge(pair[1], score, Basis.EVIDENCE, "; ".join(filter(None, reasons)), established, False)

    def _add_paths(self, lower: str, edges: dict[str, dict[str, MapEdge]]) -> None:
        """A document stands under whatever its upper documents stand under."""
        for first in sorted(edges[lower].values(), key=lambda edge: (-edge.probability, edge.upper)):
            for second in edges[first.upper].values():
                pair, own = (lower, second.upper), edges[lower].get(second.upper)
                score = round(first.probability * second.probability, 2)
                if score < _POSSIBLE or pair in self._refused:
                    continue
                established = first.established and second.established and not self._other_programme(pair)
                if own:
                    score, established = max(score, own.probability), established or own.established
                    edges[lower][second.upper] = own._replace(probability=score, established=established)
                else:
                    why = f"through {self._documents[first.upper].file}"
                    edges[lower][second.upper] = MapEdge(second.upper, score, Basis.PATH, why, established, False)

    def _marked_direct(self, lower: str, edges: DocumentMap) -> dict[str, MapEdge]:
        own = edges[lower]
        between = {
            upper
            for middle in own.values()
            for upper, onward in edges[middle.upper].items()
            if middle.probability * onward.probability >= min(LIKELY, own[upper].probability if upper in own else 1)
        }
        # A PFMEA may make both an assembly and its parts.
        made = {
            upper
            for upper in own
            if self._evidence_of((lower, upper)).modes >= _DIRECT_MODES
            if self._documents[lower].kind is Kind.PROCESS
        }
        return {
            upper: edge._replace(direct=edge.direct or upper in made or upper not in between)
            for upper, edge in own.items()
        }


def top_down(edges: Mapping[str, Mapping[str, MapEdge]]) -> list[str]:
    """Order the documents of a map so that each comes after all that it stands under."""
    return list(TopologicalSorter({lower: sorted(edges[lower]) for lower in sorted(edges)}).static_order())
