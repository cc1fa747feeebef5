"""Score pairs of FMEAs for whether the one stands under the other, in passes as for failures."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.document_evidence import DocumentEvidence
from fmeagraph.linking.pair_evidence import kinds_of
from fmeagraph.linking.weights import Model, Scores, probability
from fmeagraph.model.documents import Document

__all__ = ["DocumentScoring", "Pair"]

Pair = tuple[str, str]

_MEASURES = ("modes", "effects", "others", "whole_chains", "things", "subject", "assembly", "chains")
_SLIGHT = 0.05


class DocumentScoring:
    """``log_odds`` is in step with ``pairs``. ``settled`` has the probability of those that are known either way."""

    def __init__(
        self,
        documents: Mapping[str, Document],
        evidence: Mapping[Pair, DocumentEvidence],
        settled: Mapping[Pair, float],
    ) -> None:
        self.pairs, self._settled = sorted(evidence), settled
        self.log_odds: Scores = np.zeros(len(self.pairs))
        found = [evidence[pair] for pair in self.pairs]
        strongest: dict[str, float] = defaultdict(float)
        for (lower, _), each in evidence.items():
            strongest[lower] = max(strongest[lower], each.strength)
        turned = [evidence.get(pair[::-1], DocumentEvidence()) for pair in self.pairs]
        self.comparisons: dict[str, NDArray[Any]] = {
            **{name.replace("_", " "): np.array([getattr(each, name) for each in found], float) for name in _MEASURES},
            "kinds": np.array([kinds_of(documents[lower], documents[upper]) for lower, upper in self.pairs], str),
            "shared code": np.array([bool(each.code) for each in found], float),
            "share of the strongest": np.array(
                [(evidence[p].strength + _SLIGHT) / (strongest[p[0]] + _SLIGHT) for p in self.pairs]
            ),
            "stronger the other way": np.array([b.strength - a.strength for a, b in zip(found, turned, strict=True)]),
        }

    def weigh(self, model: Model) -> None:
        """Make one pass."""
        self.log_odds = model.log_odds(self.comparisons)

    def read_map(self) -> None:
        """Compare each pair by what the last pass says of the documents around it."""
        above: dict[str, dict[str, float]] = defaultdict(dict)
        scores = dict(zip(self.pairs, probability(self.log_odds).tolist(), strict=True))
        for (lower, upper), score in (scores | dict(self._settled)).items():
            above[lower][upper] = score
        paths, shared = [], []
        for lower, upper in self.pairs:
            others = [(middle, score) for middle, score in above[lower].items() if middle != upper]
            paths.append(max((score * above[middle].get(upper, 0) for middle, score in others), default=0))
            shared.append(max((score * above[upper].get(top, 0) for top, score in others), default=0))
        self.comparisons |= {
            "through another": np.array(paths),
            "both under another": np.array(shared),
            "placed the other way": np.array([above[upper].get(lower, 0.0) for lower, upper in self.pairs]),
        }

    def run(self, models: Sequence[Model]) -> "DocumentScoring":
        """Make every pass."""
        for number, model in enumerate(models):
            if number:
                self.read_map()
            self.weigh(model)
        return self
