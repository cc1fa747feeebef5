"""Score a document's candidate links, in passes: first each pair alone, then with what the other pairs say."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.candidates import find_candidates
from fmeagraph.linking.scope import Scope
from fmeagraph.linking.scoring.chain_evidence import ChainEvidence, group_max
from fmeagraph.linking.scoring.pair_evidence import compare_pairs
from fmeagraph.linking.scoring.vetoes import is_vetoed
from fmeagraph.linking.scoring.weights import Model, Scores, probability

__all__ = ["Scoring"]

# The vetoes are slow, and a lower score changes little for the other pairs. Each proposal is checked in the end.
_WORTH_A_VETO, _NEAR_THE_BEST = 0.05, 0.5


class Scoring:
    """A pair is known by its index among the candidates. People's ``answers`` are by the two failures' ids."""

    def __init__(self, scope: Scope, answers: Mapping[tuple[str, str], bool]) -> None:
        self.scope = scope
        self.pairs = pairs = find_candidates(scope, answers)
        self.comparisons: dict[str, NDArray[Any]] = compare_pairs(scope, pairs)
        self.chains = ChainEvidence(scope, pairs, self.comparisons["meaning"])
        self.scores: Scores = np.zeros(len(pairs.lower))
        """Each pair's probability of being one failure."""
        self.answers: Scores = np.full(len(pairs.lower), np.nan)
        """For each pair 1 or 0, or NaN where nobody has answered."""
        ends = ((scope.lower.index.get(a), scope.index.get(b), accepted) for (a, b), accepted in answers.items())
        answered = {a * len(scope.failures) + b: accepted for a, b, accepted in ends if a is not None and b is not None}
        keys = pairs.lower * len(scope.failures) + pairs.upper
        found = np.isin(keys, list(answered))
        self.answers[found] = [answered[each] for each in keys[found].tolist()]
        self._documents = np.array([each.probability for each in scope.uppers])[scope.document_of[pairs.upper]]
        self.is_vetoed = cache(self._is_vetoed)

    def _is_vetoed(self, pair: int) -> bool:
        if self.pairs.equal[pair] or self.answers[pair] == 1:
            return False
        lower, ours, theirs = self.scope.lower, self.pairs.lower[pair], self.pairs.upper[pair]
        texts, read = (
            (lower.words[ours], self.scope.words[theirs]),
            (lower.texts.senses[ours], self.scope.senses[theirs]),
        )
        return is_vetoed(texts, read, lower.vocabulary.senses)

    def weigh(self, model: Model) -> None:
        """Make one pass."""
        scores = probability(model.log_odds(self.comparisons)) * self._documents
        least = np.maximum(group_max(self.pairs.lower, scores)[self.pairs.lower] * _NEAR_THE_BEST, _WORTH_A_VETO)
        scores[list(filter(self.is_vetoed, np.flatnonzero(scores >= least).tolist()))] = 0
        self.scores = np.where(np.isnan(self.answers), scores, self.answers)

    def read_chains(self) -> None:
        """Compare each pair by the last pass's scores."""
        self.comparisons |= self.chains.compare(self.scores)

    def run(self, models: Sequence[Model]) -> "Scoring":
        """Make every pass."""
        for number, model in enumerate(models):
            if number:
                self.read_chains()
            self.weigh(model)
        return self
