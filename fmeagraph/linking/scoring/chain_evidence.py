"""Compare two failures by the other pairs' scores: do their chains agree, and is there a better rival?"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.adjacency import Adjacency
from fmeagraph.linking.candidates import Candidates
from fmeagraph.linking.scope import Scope
from fmeagraph.linking.scoring.weights import Scores
from fmeagraph.structure.relations import MODE_TO_CAUSE, ROLES_BY_PREFERENCE
from fmeagraph.text.batch_similarity import Ints

__all__ = ["ChainEvidence", "Support", "group_max"]

_CREDIT_BY_MEANING = (0.1, 0.9), (0.05, 1.0)
_LEAST_SUPPORT = 0.02
_MOST_SUPPORTED = 1500  # A pair that stands beside more pairs than this says nothing of any one of them.


class Support(NamedTuple):
    """For each pair, the score of the best pair that speaks for it, and that pair's index or -1."""

    score: Scores
    witness: Ints


def group_max(groups: Ints, values: Scores, size: int = 0) -> Scores:
    """Find the highest value in each numbered group, or 0."""
    best = np.zeros(max(size, groups.max(initial=0) + 1))
    np.maximum.at(best, groups, values)
    return best


def _numbered(ours: Ints, theirs: Ints) -> Ints:
    return np.unique(ours * (theirs.max(initial=0) + 1) + theirs, return_inverse=True)[1]


def _best_rival(contests: Ints, entrants: Ints, scores: Scores) -> Scores:
    """For each pair, the best score in its contest that is another entrant's."""
    best = group_max(contests, scores)
    leader = np.full(len(best), -1)
    leading = scores == best[contests]
    leader[contests[leading]] = entrants[leading]
    is_leader = entrants == leader[contests]
    return np.where(is_leader, group_max(contests, scores * ~is_leader)[contests], best[contests])


def _lead(scores: Scores, rival: Scores) -> Scores:
    return np.asarray(np.log((scores + 1e-3) / (rival + 1e-3)))


class ChainEvidence:
    """Holds what stays the same from one pass to the next. ``meaning`` is how alike each pair's words are."""

    def __init__(self, scope: Scope, pairs: Candidates, meaning: Scores) -> None:
        # A pair is a witness only as far as its own words bear it out. Else two weak pairs would prove each other.
        self._credit: Scores = np.interp(meaning, *_CREDIT_BY_MEANING)
        self._scope, self._pairs, lower = scope, pairs, scope.lower
        self._keys = pairs.lower * len(scope.failures) + pairs.upper
        self._documents = scope.document_of[pairs.upper]
        self._alone = Adjacency(len(lower.failures), ((each, each) for each in range(len(lower.failures))))
        self._our_back, self._our_twin_onward = lower.onward.reversed(), lower.back.reversed()
        self._their_own = Adjacency(scope.same.size, [*scope.same.edges, *((at, at) for at in range(scope.same.size))])
        self._their_reached_from = scope.reach.reversed()
        self._our_words, self._their_words = (
            lower.wordings[pairs.lower],
            scope.numbered(lambda e: e.wordings)[pairs.upper],
        )
        self._in_document = _numbered(pairs.lower, self._documents)
        self._for_upper = _numbered(pairs.upper, pairs.roles)
        places = scope.numbered(lambda each: each.place_of)
        self._their_places = places[pairs.upper]
        self._their_place_sizes = np.bincount(places)[self._their_places] + 1
        self._document_roles = _numbered(self._documents, pairs.roles)
        self._is_cause = pairs.roles == ROLES_BY_PREFERENCE.index(MODE_TO_CAUSE)

    def _support(self, scores: Scores, ours: Adjacency, theirs: Adjacency) -> Support:
        """Pass each pair's score on to the pairs of its two failures' neighbours."""
        pairs, scores = self._pairs, np.where(scores == 1, 1, scores * self._credit)
        spread = ours.counts[pairs.lower] * theirs.counts[pairs.upper]
        sources = np.flatnonzero((scores >= _LEAST_SUPPORT) & (spread <= _MOST_SUPPORTED))
        sources = sources[np.argsort(scores[sources], kind="stable")]
        at, lowers = ours.expand(pairs.lower[sources])
        again, uppers = theirs.expand(pairs.upper[sources[at]])
        keys, sources = lowers[again] * len(self._scope.failures) + uppers, sources[at[again]]
        targets = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
        found = self._keys[targets] == keys
        witness = np.full(len(scores), -1)
        witness[targets[found]] = sources[found]  # The best comes last, and so stays.
        return Support(np.where(witness < 0, 0, scores[witness]), witness)

    def same_effects(self, scores: Scores) -> Support:
        """Score how surely the two failures of each pair lead straight to one failure."""
        return self._support(scores, self._our_back, self._scope.back)

    def same_causes(self, scores: Scores) -> Support:
        """Score how surely the two failures of each pair follow straight from one failure."""
        return self._support(scores, self._our_twin_onward, self._scope.onward)

    def compare(self, scores: Scores) -> dict[str, NDArray[Any]]:
        """Work out each comparison that reads the last pass's scores."""
        scope, pairs, lower = self._scope, self._pairs, self._scope.lower
        effects = self.same_effects(scores)
        further_effects = np.maximum(
            effects.score, self._support(scores, self._our_back, self._their_reached_from).score
        )
        best = group_max(pairs.lower, scores, len(lower.failures))
        places, onward = lower.onward.expand(np.arange(len(best)))
        best_effect = group_max(places, best[onward], len(best))[pairs.lower]
        linked = self._support(scores, self._alone, scope.same).score
        rival_above = _best_rival(self._in_document, self._their_words, scores)
        rival_below = _best_rival(self._for_upper, self._our_words, scores)
        with_roles = self._others(scores, self._document_roles) + 1 / len(scope.uppers)  # Even shares, at first.
        return {
            # An effect that has many causes says less about each.
            "same effect": effects.score / np.maximum(scope.back.counts[pairs.upper[effects.witness]], 1) ** 0.5,
            "same effect further up": further_effects,
            "other effect": best_effect - further_effects,
            "same cause": self.same_causes(scores).score,
            "same cause further down": self._support(scores, self._our_twin_onward, scope.reach).score,
            "linked wording": linked,
            # A row's effects are most often the steps of one chain, so two of them are not one failure.
            "fellow effect is the same": self._support(scores, lower.fellow_effects, self._their_own).score,
            "own mode is the same": self._support(scores, lower.onward, self._their_own).score,
            "rival in the document": rival_above,
            "lead in the document": _lead(scores, rival_above),
            "lead in all documents": _lead(np.maximum(scores, linked), best[pairs.lower]),
            # A cause is one lower mode. A mode may be the effect of many.
            "rival for a cause": rival_below * self._is_cause,
            "lead for a cause": _lead(scores, rival_below) * self._is_cause,
            "lead for another role": _lead(scores, rival_below) * ~self._is_cause,
            "others linked to the upper item": self._others(scores, self._their_places) / self._their_place_sizes,
            "others linked to the document": with_roles / (self._others(scores, pairs.roles) + 1),
        }

    def _others(self, scores: Scores, groups: Ints) -> Scores:
        """Add up the scores in each pair's group that are of other lower failures."""
        own = _numbered(groups, self._pairs.lower)
        return np.asarray(np.bincount(groups, scores)[groups] - np.bincount(own, scores)[own])
