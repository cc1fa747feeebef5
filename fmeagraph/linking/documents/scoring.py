"""Score pairs of FMEAs for whether one is under the other. Each pass uses the map that the previous pass gives."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.documents.evidence import DocumentEvidence
from fmeagraph.linking.scoring.pair_evidence import kinds_of
from fmeagraph.linking.scoring.weights import Model, Scores, probability
from fmeagraph.model.documents import Document
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.registry import DESIGN_KINDS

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
_SMOOTHING = 0.05  # Added to both sides of a ratio of strengths, so that two weak ones count as equal.
_MAX_LEAD = 10.0


def _is_system(document: Document) -> bool:
    titled = document.header.get("level") == "system" or not {"sfmea", "system"}.isdisjoint(lookup_words(document.file))
    return titled and document.kind in DESIGN_KINDS


def _group_into_products(
    odds: Mapping[Pair, float], ranks: Mapping[Pair, float]
) -> tuple[dict[str, str], "nx.utils.UnionFind[str]"]:
    """Put each FMEA under its best-ranked parent. Return those parents, and the resulting trees as products."""
    best_parent: dict[str, str] = {}
    products: nx.utils.UnionFind[str] = nx.utils.UnionFind()
    for lower, upper in sorted(ranks, key=lambda pair: (-ranks[pair], pair)):
        if lower not in best_parent and products[lower] != products[upper]:
            best_parent[lower] = upper
            if odds[lower, upper] > 0:
                products.union(lower, upper)
    return best_parent, products


class DocumentScoring:
    """The scores of pairs of FMEAs. ``log_odds`` has one entry for each of ``pairs``.

    ``priors`` are log-odds from outside the evidence, which are added to the scores. ``preferred`` are further log-odds
    that are used only to choose between upper documents.
    """

    def __init__(
        self,
        documents: Mapping[str, Document],
        evidence: Mapping[Pair, DocumentEvidence],
        priors: Mapping[Pair, float],
        preferred: Mapping[Pair, float],
    ) -> None:
        self.pairs, self._priors, self._preferred = sorted(evidence), priors, preferred
        self.log_odds: Scores = np.zeros(len(self.pairs))
        found = [evidence[pair] for pair in self.pairs]
        upward: dict[str, float] = defaultdict(float)
        downward: dict[str, float] = defaultdict(float)
        for (lower, upper), each in evidence.items():
            upward[lower], downward[upper] = max(upward[lower], each.strength), max(downward[upper], each.strength)
        strengths = np.array([each.strength for each in found])

        def share_of(strongest: Sequence[float]) -> Scores:
            return np.asarray((strengths + _SMOOTHING) / (np.array(strongest) + _SMOOTHING))

        systems = {id_: _is_system(each) for id_, each in documents.items()}
        reversed_strengths = np.array([evidence.get(pair[::-1], DocumentEvidence()).strength for pair in self.pairs])
        self.comparisons: dict[str, NDArray[Any]] = {
            **{name.replace("_", " "): np.array([getattr(each, name) for each in found], float) for name in _MEASURES},
            "kinds": np.array([kinds_of(documents[lower], documents[upper]) for lower, upper in self.pairs], str),
            # A system FMEA is usually the top of its product.
            "lower is a system": np.array([systems[lower] for lower, _ in self.pairs], float),
            "both are systems": np.array([systems[lower] and systems[upper] for lower, upper in self.pairs], float),
            "shared code": np.array([bool(each.code) for each in found], float),
            "share of the lower's strongest": share_of([upward[lower] for lower, _ in self.pairs]),
            "share of the upper's strongest": share_of([downward[upper] for _, upper in self.pairs]),
            # The top of a product matches what is below it far better than anything else.
            "share of the strongest below": np.minimum(share_of([downward[lower] for lower, _ in self.pairs]), 1),
            "stronger the other way": reversed_strengths - strengths,
        }

    def run_pass(self, model: Model) -> None:
        """Score every pair with one model."""
        self.log_odds = model.log_odds(self.comparisons) + [self._priors.get(pair, 0) for pair in self.pairs]

    def compare_with_map(self) -> None:
        """Build a provisional map from the last pass's scores, and add the comparisons that depend on it."""
        odds = {**self._priors, **dict(zip(self.pairs, self.log_odds.tolist(), strict=True))}
        ranks = {pair: value + self._preferred.get(pair, 0) for pair, value in odds.items()}
        best_parent, products = _group_into_products(odds, ranks)
        above: dict[str, dict[str, float]] = defaultdict(dict)
        outside: dict[str, dict[str, float]] = defaultdict(dict)
        for (lower, upper), score in zip(odds, probability(np.array(list(odds.values()))).tolist(), strict=True):
            if products[lower] == products[upper]:
                above[lower][upper] = score
            else:
                outside[lower][upper] = ranks[lower, upper]
        places, paths, leads = [], [], []
        for lower, upper in self.pairs:
            if best_parent.get(lower) == upper:
                runner_up = max((value for other, value in outside[lower].items() if other != upper), default=-np.inf)
                places.append("the likeliest")
                leads.append(min(ranks[lower, upper] - runner_up, _MAX_LEAD))
            else:
                places.append("the same product" if upper in above[lower] else "another product")
                leads.append(_MAX_LEAD)
            paths.append(
                max((score * above[middle].get(upper, 0) for middle, score in above[lower].items()), default=0)
            )
        self.comparisons |= {
            "place": np.array(places, str),
            "through another": np.array(paths),
            "lead over another product": np.array(leads),
            "placed the other way": np.array([above[upper].get(lower, 0.0) for lower, upper in self.pairs]),
        }

    def run(self, models: Sequence[Model]) -> "DocumentScoring":
        """Run one pass for each model, and return self."""
        for number, model in enumerate(models):
            if number:
                self.compare_with_map()
            self.run_pass(model)
        return self
