"""Find, among many PFMEA rows or plan lines, the few with a characteristic's figures or with its meaning."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

import numpy as np

from fmeagraph.coverage.matching.limits import search_keys
from fmeagraph.coverage.matching.wording import Wording
from fmeagraph.text.batch_similarity import Vocabulary
from fmeagraph.text.senses import Senses
from fmeagraph.text.vectors import DIMENSIONS, Floats, unit

__all__ = ["Meanings", "Ranking", "Topic"]

_BY_WORDS, _BY_FIGURES = 5, 10
_EXACT, _ROUGH = 1e-6, 0.05
_MOST_WITH_FIGURE = 400  # Bounds the work where a great many rows share a figure.

Topic = tuple[str, ...]
"""The texts that say what a row is about: its characteristic's name, and its failures."""


class Meanings:
    """Compare topics by their word vectors."""

    def __init__(self, senses: Senses) -> None:
        self._vocabulary = Vocabulary(senses)
        self._vectors: dict[str, Floats] = {}

    def prepare(self, topics: Iterable[Topic]) -> None:
        """Work out the vectors of many topics at once, which is faster than one by one."""
        new = sorted({text for topic in topics for text in topic if text not in self._vectors})
        if new:
            vectors = self._vocabulary.meanings([self._vocabulary.sense(text) for text in new])
            self._vectors.update(zip(new, vectors, strict=True))

    def of(self, topics: Sequence[Topic]) -> Floats:
        """Give each topic one unit vector."""
        self.prepare(topics)
        sums = np.zeros((len(topics), DIMENSIONS), np.float32)
        for row, topic in zip(sums, topics, strict=True):
            for text in topic:
                row += self._vectors[text]
        return unit(sums)

    def likeness(self, ours: Topic, theirs: Topic) -> float:
        """Average the cosine of two topics as wholes with that of their closest texts."""
        if not ours or not theirs:
            return 0.0
        one, other = self.of([ours, theirs])
        closest = max(float(self._vectors[a] @ self._vectors[b]) for a in ours for b in theirs)
        return (float(one @ other) + closest) / 2


class Ranking:
    """Each entry has a wording and a topic. The methods return the places of entries."""

    def __init__(self, meanings: Meanings, entries: Iterable[tuple[Wording, Topic]]) -> None:
        self._meanings = meanings
        places: dict[tuple[Wording, Topic], list[int]] = defaultdict(list)
        for place, entry in enumerate(entries):
            places[entry].append(place)
        self._topics, self._places = [topic for _, topic in places], list(places.values())
        self._numbered: dict[str, list[int]] = defaultdict(list)
        keys: list[tuple[float, int]] = []
        for index, (wording, _) in enumerate(places):
            keys += [(figure, index) for figure in search_keys(wording.figures)]
            if wording.number:
                self._numbered[wording.number].append(index)
        self._figures, self._owners = np.array(sorted(keys), float).reshape(-1, 2).T.copy()

    @cached_property
    def _vectors(self) -> Floats:
        return self._meanings.of(self._topics)

    def by_words(self, topic: Topic) -> set[int]:
        """Find the entries nearest in meaning."""
        scores = self._vectors @ self._meanings.of([topic])[0]
        return {place for index in np.argsort(-scores, kind="stable")[:_BY_WORDS] for place in self._places[index]}

    def by_figures(self, wording: Wording, topic: Topic) -> set[int]:
        """Find the entries with the same id, or about the same limits. Of many, take the nearest in meaning."""
        found = self._nearest(self._numbered.get(wording.number, [])[:_MOST_WITH_FIGURE], topic)
        for slack in (_EXACT, _ROUGH):
            having: set[int] = set()
            for figure in search_keys(wording.figures):
                start, end = np.searchsorted(
                    self._figures, (figure - abs(figure) * slack, figure + abs(figure) * slack)
                )
                having.update(self._owners[start:end][:_MOST_WITH_FIGURE].astype(int).tolist())
            found += self._nearest(having, topic)
        return {place for index in found for place in self._places[index]}

    def _nearest(self, indexes: Collection[int], topic: Topic) -> list[int]:
        ordered = sorted(indexes)
        if len(ordered) <= _BY_FIGURES:
            return ordered
        scores = self._vectors[ordered] @ self._meanings.of([topic])[0]
        return [ordered[each] for each in np.argsort(-scores, kind="stable")[:_BY_FIGURES]]
