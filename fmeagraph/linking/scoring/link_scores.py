"""Score a document's candidate links in passes: first each pair alone, then using the other pairs' scores."""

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

__all__ = ["LinkScoring"]

# Veto checks are slow, so a pass skips low scores, which hardly affect other pairs. Every proposal is checked later.
_MIN_SCORE_TO_CHECK, _MIN_SHARE_OF_BEST = 0.05, 0.5


class LinkScoring:
    """The scores of one document's candidate links.

    A ``pair`` is an index into the candidates. ``answers`` has users' decisions, by the two failure ids.
    """

    def __init__(self, scope: Scope, answers: Mapping[tuple[str, str], bool]) -> None:
        self.scope = scope
        self.pairs = pairs = find_candidates(scope, answers)
        self.comparisons: dict[str, NDArray[Any]] = compare_pairs(scope, pairs)
        self.chains = ChainEvidence(scope, pairs, self.comparisons["meaning"])
        self.scores: Scores = np.zeros(len(pairs.lower))
        """For each pair, the probability that the two are the same failure."""
        self.answers: Scores = np.full(len(pairs.lower), np.nan)
        """For each pair, 1 if it was accepted, 0 if it was rejected, and NaN if it is unanswered."""
        ends = ((scope.lower.index.get(a), scope.index.get(b), accepted) for (a, b), accepted in answers.items())
        answered = {a * len(scope.failures) + b: accepted for a, b, accepted in ends if a is not None and b is not None}
        keys = pairs.lower * len(scope.failures) + pairs.upper
        found = np.isin(keys, list(answered))
        self.answers[found] = [answered[each] for each in keys[found].tolist()]
        self._document_probabilities = np.array([each.probability for each in scope.uppers])[
            scope.document_of[pairs.upper]
        ]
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

    def run_pass(self, model: Model) -> None:
        """Score every pair with one model, then apply the vetoes and users' answers."""
        scores = probability(model.log_odds(self.comparisons)) * self._document_probabilities
        threshold = np.maximum(
            group_max(self.pairs.lower, scores)[self.pairs.lower] * _MIN_SHARE_OF_BEST, _MIN_SCORE_TO_CHECK
        )
        scores[list(filter(self.is_vetoed, np.flatnonzero(scores >= threshold).tolist()))] = 0
        self.scores = np.where(np.isnan(self.answers), scores, self.answers)

    def compare_chains(self) -> None:
        """Add the comparisons that depend on the last pass's scores."""
        self.comparisons |= self.chains.compare(self.scores)

    def run(self, models: Sequence[Model]) -> "LinkScoring":
        """Run one pass for each model, and return self."""
        for number, model in enumerate(models):
            if number:
                self.compare_chains()
            self.run_pass(model)
        return self
