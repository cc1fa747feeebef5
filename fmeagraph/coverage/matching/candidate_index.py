"""Finds, among many wordings of characteristics, the few that are worth comparing with one."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from fmeagraph.coverage.matching.wording import ALIKE, Matcher, Wording
from fmeagraph.model.identity import key
from fmeagraph.text.term_similarity import credit_between

__all__ = ["CandidateIndex"]

_SLACK = 1e-6


class CandidateIndex:
    """Each entry has one wording or several. What the sieve drops, ``Matcher.compare`` would not have matched."""

    def __init__(self, matcher: Matcher, entries: Iterable[Iterable[Wording]]) -> None:
        self._thesaurus = matcher.senses.thesaurus
        places: dict[Wording, list[int]] = defaultdict(list)
        for place, wordings in enumerate(entries):
            for wording in wordings:
                places[wording].append(place)
        self._wordings, self._places = list(places), list(places.values())
        self._equal: dict[object, list[int]] = defaultdict(list)
        self._having: dict[str, list[int]] = defaultdict(list)
        for index, wording in enumerate(self._wordings):
            for mark in _marks(wording):
                self._equal[mark].append(index)
            for term in wording.terms:
                self._having[term].append(index)
        self._by_named = [
            [i for i, each in enumerate(self._wordings) if each.named == named] for named in (False, True)
        ]
        self._sizes = np.array([len(wording.terms) for wording in self._wordings])
        spans = [(index, *span) for index, each in enumerate(self._wordings) for span in _spans(each)]
        self._spans = np.array(spans, float).reshape(-1, 3).T
        self._gains = cache(self._gains_of)

    def near(self, ours: Wording) -> set[int]:
        """The places of the entries that may match a wording, whichever of the two is the design's."""
        found = {index for mark in _marks(ours) for index in self._equal.get(mark, ())}
        # A failure's text may hold a characteristic's name.
        for index in self._by_named[not ours.named]:
            name, text = (ours, self._wordings[index]) if ours.named else (self._wordings[index], ours)
            if name.stems <= text.stems or name.terms <= text.terms:
                found.add(index)
        owners, lows, highs = self._spans
        for low, high in _spans(ours):
            found.update(owners[_about(lows, low) & _about(highs, high)].astype(int).tolist())
        most = sum(map(self._gains, ours.terms))
        found.update(np.flatnonzero(most + _SLACK >= ALIKE * (self._sizes + len(ours.terms))).tolist())
        return {place for index in found for place in self._places[index]}

    def _gains_of(self, term: str) -> NDArray[np.float32]:
        """For each wording, the most that a term can add to their ``overlap``, on its own side and on the other."""
        best, total = np.zeros((2, len(self._wordings)), np.float32)
        for other, having in self._having.items():
            if credit := credit_between(term, other, self._thesaurus):
                best[having] = np.maximum(best[having], credit)
                total[having] += credit
        return np.asarray(best + total)


def _marks(wording: Wording) -> list[object]:
    """What makes a match when it is equal."""
    return [key(wording.text), wording.stems, *([("id", wording.number)] if wording.number else [])]


def _spans(wording: Wording) -> set[tuple[float, float]]:
    return {span for limits in wording.limits for span in limits.spans()}


def _about(values: NDArray[np.float64], value: float) -> NDArray[np.bool_]:
    slack = _SLACK * (1 + min(abs(value), 1e300))
    return (values >= value - slack) & (values <= value + slack)
