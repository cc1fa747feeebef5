"""Compare two failures using the scores of other pairs: do their chains match, and does another pair score higher?"""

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

_CREDIT_BY_MEANING = (0.1, 0.9), (0.05, 1.0)  # Similarities, and the share of a pair's score that counts as support.
_MIN_SUPPORT = 0.02
_MAX_SUPPORTED = 1500  # A pair that is adjacent to more pairs than this is no evidence for any of them.
_LEAD_SMOOTHING = 1e-3


class Support(NamedTuple):
    """For each pair, the score of the best pair that supports it, and that pair's index or -1."""

    score: Scores
    supporting_pair: Ints


def group_max(groups: Ints, values: Scores, size: int = 0) -> Scores:
    """Return the highest value in each numbered group, or 0 for an empty group."""
    best = np.zeros(max(size, groups.max(initial=0) + 1))
    np.maximum.at(best, groups, values)
    return best


def _combined_ids(ours: Ints, theirs: Ints) -> Ints:
    """Return one id for each distinct combination of two ids."""
    return np.unique(ours * (theirs.max(initial=0) + 1) + theirs, return_inverse=True)[1]


def _best_competitor(groups: Ints, members: Ints, scores: Scores) -> Scores:
    """Return, for each pair, the best score in its group that belongs to a different member."""
    best = group_max(groups, scores)
    leader = np.full(len(best), -1)
    leading = scores == best[groups]
    leader[groups[leading]] = members[leading]
    is_leader = members == leader[groups]
    return np.where(is_leader, group_max(groups, scores * ~is_leader)[groups], best[groups])


def _lead(scores: Scores, competitor: Scores) -> Scores:
    """Return the log of the ratio between each score and its competitor's."""
    return np.asarray(np.log((scores + _LEAD_SMOOTHING) / (competitor + _LEAD_SMOOTHING)))


class ChainEvidence:
    """The comparisons that depend on other pairs' scores. ``meaning`` is the similarity of each pair's wordings.

    The constructor computes everything that is the same in every pass.
    """

    def __init__(self, scope: Scope, pairs: Candidates, meaning: Scores) -> None:
        # A pair gives support in proportion to its own similarity. Otherwise two weak pairs would confirm each other.
        self._credit: Scores = np.interp(meaning, *_CREDIT_BY_MEANING)
        self._scope, self._pairs, lower = scope, pairs, scope.lower
        self._keys = pairs.lower * len(scope.failures) + pairs.upper
        self._documents = scope.document_of[pairs.upper]
        self._lower_identity = Adjacency(len(lower.failures), ((each, each) for each in range(len(lower.failures))))
        self._lower_causes, self._lower_effects = lower.successors.reversed(), lower.predecessors.reversed()
        self._upper_equivalents = Adjacency(
            scope.equivalents.size, [*scope.equivalents.edges, *((at, at) for at in range(scope.equivalents.size))]
        )
        self._upper_reached_from = scope.reachable.reversed()
        self._lower_wordings, self._upper_wordings = (
            lower.wording_ids[pairs.lower],
            scope.concatenate_ids(lambda e: e.wording_ids)[pairs.upper],
        )
        self._in_document = _combined_ids(pairs.lower, self._documents)
        self._for_upper = _combined_ids(pairs.upper, pairs.roles)
        places = scope.concatenate_ids(lambda each: each.place_of)
        self._upper_places = places[pairs.upper]
        self._upper_place_sizes = np.bincount(places)[self._upper_places] + 1
        self._document_roles = _combined_ids(self._documents, pairs.roles)
        self._is_cause = pairs.roles == ROLES_BY_PREFERENCE.index(MODE_TO_CAUSE)

    def _support(self, scores: Scores, ours: Adjacency, theirs: Adjacency) -> Support:
        """Propagate each pair's score to the pairs that are formed by its two failures' neighbours."""
        pairs, scores = self._pairs, np.where(scores == 1, 1, scores * self._credit)
        spread = ours.counts[pairs.lower] * theirs.counts[pairs.upper]
        sources = np.flatnonzero((scores >= _MIN_SUPPORT) & (spread <= _MAX_SUPPORTED))
        sources = sources[np.argsort(scores[sources], kind="stable")]
        at, lowers = ours.expand(pairs.lower[sources])
        again, uppers = theirs.expand(pairs.upper[sources[at]])
        keys, sources = lowers[again] * len(self._scope.failures) + uppers, sources[at[again]]
        targets = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
        found = self._keys[targets] == keys
        supporting_pair = np.full(len(scores), -1)
        supporting_pair[targets[found]] = sources[found]  # Sorted by score, so the best is written last.
        return Support(np.where(supporting_pair < 0, 0, scores[supporting_pair]), supporting_pair)

    def same_effects(self, scores: Scores) -> Support:
        """Return the support for each pair from a shared direct effect."""
        return self._support(scores, self._lower_causes, self._scope.predecessors)

    def same_causes(self, scores: Scores) -> Support:
        """Return the support for each pair from a shared direct cause."""
        return self._support(scores, self._lower_effects, self._scope.successors)

    def compare(self, scores: Scores) -> dict[str, NDArray[Any]]:
        """Compute every comparison that depends on the last pass's scores."""
        scope, pairs, lower = self._scope, self._pairs, self._scope.lower
        effects = self.same_effects(scores)
        further_effects = np.maximum(
            effects.score, self._support(scores, self._lower_causes, self._upper_reached_from).score
        )
        best = group_max(pairs.lower, scores, len(lower.failures))
        places, successors = lower.successors.expand(np.arange(len(best)))
        best_effect = group_max(places, best[successors], len(best))[pairs.lower]
        linked = self._support(scores, self._lower_identity, scope.equivalents).score
        upper_competitor = _best_competitor(self._in_document, self._upper_wordings, scores)
        lower_competitor = _best_competitor(self._for_upper, self._lower_wordings, scores)
        with_roles = self._sum_of_others(scores, self._document_roles) + 1 / len(
            scope.uppers
        )  # Equal shares by default.
        return {
            # An effect with many causes is weaker evidence for each of them.
            "same effect": effects.score
            / np.maximum(scope.predecessors.counts[pairs.upper[effects.supporting_pair]], 1) ** 0.5,
            "same effect further up": further_effects,
            "other effect": best_effect - further_effects,
            "same cause": self.same_causes(scores).score,
            "same cause further down": self._support(scores, self._lower_effects, scope.reachable).score,
            "linked wording": linked,
            # A row's effects are usually successive steps of one chain, so no two of them are the same failure.
            "fellow effect is the same": self._support(scores, lower.sibling_effects, self._upper_equivalents).score,
            "own mode is the same": self._support(scores, lower.successors, self._upper_equivalents).score,
            "rival in the document": upper_competitor,
            "lead in the document": _lead(scores, upper_competitor),
            "lead in all documents": _lead(np.maximum(scores, linked), best[pairs.lower]),
            # An upper cause matches one lower mode. An upper mode can match many lower effects.
            "rival for a cause": lower_competitor * self._is_cause,
            "lead for a cause": _lead(scores, lower_competitor) * self._is_cause,
            "lead for another role": _lead(scores, lower_competitor) * ~self._is_cause,
            "others linked to the upper item": self._sum_of_others(scores, self._upper_places)
            / self._upper_place_sizes,
            "others linked to the document": with_roles / (self._sum_of_others(scores, pairs.roles) + 1),
        }

    def _sum_of_others(self, scores: Scores, groups: Ints) -> Scores:
        """Sum the scores in each pair's group, excluding the pairs of its own lower failure."""
        own = _combined_ids(groups, self._pairs.lower)
        return np.asarray(np.bincount(groups, scores)[groups] - np.bincount(own, scores)[own])
