"""Score pairs of FMEAs for whether the one stands under the other, in passes as for failures."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.documents.evidence import DocumentEvidence
from fmeagraph.linking.scoring.pair_evidence import kinds_of
from fmeagraph.linking.scoring.weights import Model, Scores, probability
from fmeagraph.model.documents import DESIGN_KINDS, Document
from fmeagraph.model.lookup_words import lookup_words

__all__ = ["DocumentScoring", "Pair"]

Pair = tuple[str, str]

_MEASURES = (
    "modes",
    "effects",
    "skipping",
    "ends",
    "alike",
    "whole_chains",
    "things",
    "subject",
    "assembly",
    "chains",
    "equal",
)
_SLIGHT = 0.05
_CLEAR_LEAD = 10.0


def _is_system(document: Document) -> bool:
    titled = document.header.get("level") == "system" or not {"sfmea", "system"}.isdisjoint(lookup_words(document.file))
    return titled and document.kind in DESIGN_KINDS


class DocumentScoring:
    """``log_odds`` is in step with ``pairs``.

    ``known`` has log-odds from outside the evidence, to add to some pairs' scores. ``preferred`` has more that count
    only in choosing between upper documents.
    """

    def __init__(
        self,
        documents: Mapping[str, Document],
        evidence: Mapping[Pair, DocumentEvidence],
        known: Mapping[Pair, float],
        preferred: Mapping[Pair, float],
    ) -> None:
        self.pairs, self._known, self._preferred = sorted(evidence), known, preferred
        self.log_odds: Scores = np.zeros(len(self.pairs))
        found = [evidence[pair] for pair in self.pairs]
        upward: dict[str, float] = defaultdict(float)
        downward: dict[str, float] = defaultdict(float)
        for (lower, upper), each in evidence.items():
            upward[lower], downward[upper] = max(upward[lower], each.strength), max(downward[upper], each.strength)
        strengths = np.array([each.strength for each in found])

        def share_of(strongest: Sequence[float]) -> Scores:
            return np.asarray((strengths + _SLIGHT) / (np.array(strongest) + _SLIGHT))

        systems = {id_: _is_system(each) for id_, each in documents.items()}
        turned = np.array([evidence.get(pair[::-1], DocumentEvidence()).strength for pair in self.pairs])
        self.comparisons: dict[str, NDArray[Any]] = {
            **{name.replace("_", " "): np.array([getattr(each, name) for each in found], float) for name in _MEASURES},
            "kinds": np.array([kinds_of(documents[lower], documents[upper]) for lower, upper in self.pairs], str),
            # A system FMEA is most often the top of its product.
            "lower is a system": np.array([systems[lower] for lower, _ in self.pairs], float),
            "both are systems": np.array([systems[lower] and systems[upper] for lower, upper in self.pairs], float),
            "shared code": np.array([bool(each.code) for each in found], float),
            "share of the lower's strongest": share_of([upward[lower] for lower, _ in self.pairs]),
            "share of the upper's strongest": share_of([downward[upper] for _, upper in self.pairs]),
            # The top of a product matches what is below it far better than anything else.
            "share of the strongest below": np.minimum(share_of([downward[lower] for lower, _ in self.pairs]), 1),
            "stronger the other way": turned - strengths,
        }

    def weigh(self, model: Model) -> None:
        """Make one pass."""
        self.log_odds = model.log_odds(self.comparisons) + [self._known.get(pair, 0) for pair in self.pairs]

    def read_map(self) -> None:
        """Put each FMEA under its likeliest upper one. Each tree that this gives is one product."""
        odds = {**self._known, **dict(zip(self.pairs, self.log_odds.tolist(), strict=True))}
        ranks = {pair: value + self._preferred.get(pair, 0) for pair, value in odds.items()}
        first: dict[str, str] = {}
        products: nx.utils.UnionFind[str] = nx.utils.UnionFind()
        for lower, upper in sorted(ranks, key=lambda pair: (-ranks[pair], pair)):
            if lower not in first and products[lower] != products[upper]:
                first[lower] = upper
                if odds[lower, upper] > 0:
                    products.union(lower, upper)
        above: dict[str, dict[str, float]] = defaultdict(dict)
        outside: dict[str, dict[str, float]] = defaultdict(dict)
        for (lower, upper), score in zip(odds, probability(np.array(list(odds.values()))).tolist(), strict=True):
            if products[lower] == products[upper]:
                above[lower][upper] = score
            else:
                outside[lower][upper] = ranks[lower, upper]
        places, paths, leads = [], [], []
        for lower, upper in self.pairs:
            is_first = first.get(lower) == upper
            places.append(
                "the likeliest" if is_first else "the same product" if upper in above[lower] else "another product"
            )
            paths.append(
                max((score * above[middle].get(upper, 0) for middle, score in above[lower].items()), default=0)
            )
            rival = max((value for other, value in outside[lower].items() if other != upper), default=-np.inf)
            leads.append(min(ranks[lower, upper] - rival, _CLEAR_LEAD) if is_first else _CLEAR_LEAD)
        self.comparisons |= {
            "place": np.array(places, str),
            "through another": np.array(paths),
            "lead over another product": np.array(leads),
            "placed the other way": np.array([above[upper].get(lower, 0.0) for lower, upper in self.pairs]),
        }

    def run(self, models: Sequence[Model]) -> "DocumentScoring":
        """Make every pass."""
        for number, model in enumerate(models):
            if number:
                self.read_map()
            self.weigh(model)
        return self
