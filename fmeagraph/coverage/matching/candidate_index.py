"""Index many characteristic wordings, to find the few that could match a given one without comparing them all."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from fmeagraph.coverage.matching.wording import MIN_SIMILARITY, Wording, WordingMatcher
from fmeagraph.model.identity import key
from fmeagraph.text.term_similarity import credit_between

__all__ = ["CandidateIndex"]

_TOLERANCE = 1e-6
_LARGEST_FIGURE = 1e300  # Keeps the tolerance finite for an open-ended limit.


class CandidateIndex:
    """An index of entries, each with one or more wordings. It never omits what ``WordingMatcher.compare`` matches."""

    def __init__(self, matcher: WordingMatcher, entries: Iterable[Iterable[Wording]]) -> None:
        self._thesaurus = matcher.senses.thesaurus
        positions: dict[Wording, list[int]] = defaultdict(list)
        for position, wordings in enumerate(entries):
            for wording in wordings:
                positions[wording].append(position)
        self._wordings, self._positions = list(positions), list(positions.values())
        self._by_key: dict[object, list[int]] = defaultdict(list)
        self._by_term: dict[str, list[int]] = defaultdict(list)
        for index, wording in enumerate(self._wordings):
            for exact_key in _exact_keys(wording):
                self._by_key[exact_key].append(index)
            for term in wording.terms:
                self._by_term[term].append(index)
        self._by_named = [
            [i for i, each in enumerate(self._wordings) if each.named == named] for named in (False, True)
        ]
        self._sizes = np.array([len(wording.terms) for wording in self._wordings])
        spans = [(index, *span) for index, each in enumerate(self._wordings) for span in _spans(each)]
        self._spans = np.array(spans, float).reshape(-1, 3).T
        self._max_overlap = cache(self._max_overlap_of)

    def near(self, ours: Wording) -> set[int]:
        """Return the positions of the entries that may match a wording, whichever of the two is the design's."""
        found = {index for exact_key in _exact_keys(ours) for index in self._by_key.get(exact_key, ())}
        # A failure's text may contain a characteristic's name.
        for index in self._by_named[not ours.named]:
            name, text = (ours, self._wordings[index]) if ours.named else (self._wordings[index], ours)
            if name.stems <= text.stems or name.terms <= text.terms:
                found.add(index)
        owners, lows, highs = self._spans
        for low, high in _spans(ours):
            found.update(owners[_is_close(lows, low) & _is_close(highs, high)].astype(int).tolist())
        most = sum(map(self._max_overlap, ours.terms))
        found.update(np.flatnonzero(most + _TOLERANCE >= MIN_SIMILARITY * (self._sizes + len(ours.terms))).tolist())
        return {position for index in found for position in self._positions[index]}

    def _max_overlap_of(self, term: str) -> NDArray[np.float32]:
        """Return, for each wording, the most that a term can add to their ``overlap``, counting both directions."""
        best, total = np.zeros((2, len(self._wordings)), np.float32)
        for other, indexes in self._by_term.items():
            if credit := credit_between(term, other, self._thesaurus):
                best[indexes] = np.maximum(best[indexes], credit)
                total[indexes] += credit
        return np.asarray(best + total)


def _exact_keys(wording: Wording) -> list[object]:
    """Return the keys on which two wordings match if any is equal: the text, the stems and the id."""
    keys: list[object] = [key(wording.text), wording.stems]
    if wording.number:
        keys.append(("id", wording.number))
    return keys


def _spans(wording: Wording) -> set[tuple[float, float]]:
    return {span for limits in wording.limits for span in limits.spans()}


def _is_close(values: NDArray[np.float64], value: float) -> NDArray[np.bool_]:
    tolerance = _TOLERANCE * (1 + min(abs(value), _LARGEST_FIGURE))
    return (values >= value - tolerance) & (values <= value + tolerance)
