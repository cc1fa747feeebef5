"""Shortlist the PFMEA rows or control plan lines that are closest to a characteristic in figures or in meaning."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

import numpy as np

from fmeagraph.coverage.matching.limits import search_keys
from fmeagraph.coverage.matching.wording import Wording
from fmeagraph.text.batch_similarity import TermVocabulary
from fmeagraph.text.failure_meaning import SenseReader
from fmeagraph.text.vectors import DIMENSIONS, Floats, unit

__all__ = ["ShortlistIndex", "Topic", "TopicVectors"]

_MAX_BY_WORDS, _MAX_BY_FIGURES = 5, 10
_EXACT_TOLERANCE, _ROUGH_TOLERANCE = 1e-6, 0.05
_MAX_WITH_FIGURE = 400  # Limits the work when very many rows share a figure.

Topic = tuple[str, ...]
"""The texts that describe a row: its characteristic's name, and its failures."""


class TopicVectors:
    """Computes and caches the word vectors of topics."""

    def __init__(self, senses: SenseReader) -> None:
        self._vocabulary = TermVocabulary(senses)
        self._vectors: dict[str, Floats] = {}

    def prepare(self, topics: Iterable[Topic]) -> None:
        """Compute the vectors of many topics at once, which is faster than one by one."""
        new = sorted({text for topic in topics for text in topic if text not in self._vectors})
        if new:
            vectors = self._vocabulary.meanings([self._vocabulary.sense(text) for text in new])
            self._vectors.update(zip(new, vectors, strict=True))

    def of(self, topics: Sequence[Topic]) -> Floats:
        """Return one unit vector for each topic."""
        self.prepare(topics)
        sums = np.zeros((len(topics), DIMENSIONS), np.float32)
        for row, topic in zip(sums, topics, strict=True):
            for text in topic:
                row += self._vectors[text]
        return unit(sums)

    def similarity(self, ours: Topic, theirs: Topic) -> float:
        """Return the mean of two cosines: that of the whole topics, and that of their closest texts."""
        if not ours or not theirs:
            return 0.0
        one, other = self.of([ours, theirs])
        closest = max(float(self._vectors[a] @ self._vectors[b]) for a in ours for b in theirs)
        return (float(one @ other) + closest) / 2


class ShortlistIndex:
    """A searchable list of entries, each a wording and a topic. Searches return the entries' positions."""

    def __init__(self, topic_vectors: TopicVectors, entries: Iterable[tuple[Wording, Topic]]) -> None:
        self._topic_vectors = topic_vectors
        positions: dict[tuple[Wording, Topic], list[int]] = defaultdict(list)
        for position, entry in enumerate(entries):
            positions[entry].append(position)
        self._topics, self._positions = [topic for _, topic in positions], list(positions.values())
        self._by_id: dict[str, list[int]] = defaultdict(list)
        keys: list[tuple[float, int]] = []
        for index, (wording, _) in enumerate(positions):
            keys += [(figure, index) for figure in search_keys(wording.figures)]
            if wording.number:
                self._by_id[wording.number].append(index)
        self._figures, self._owners = np.array(sorted(keys), float).reshape(-1, 2).T.copy()

    @cached_property
    def _vectors(self) -> Floats:
        return self._topic_vectors.of(self._topics)

    def by_words(self, topic: Topic) -> set[int]:
        """Find the entries nearest in meaning."""
        scores = self._vectors @ self._topic_vectors.of([topic])[0]
        return {
            position
            for index in np.argsort(-scores, kind="stable")[:_MAX_BY_WORDS]
            for position in self._positions[index]
        }

    def by_figures(self, wording: Wording, topic: Topic) -> set[int]:
        """Find the entries with the same id or about the same limits. If there are many, keep the most similar."""
        found = self._nearest(self._by_id.get(wording.number, [])[:_MAX_WITH_FIGURE], topic)
        for tolerance in (_EXACT_TOLERANCE, _ROUGH_TOLERANCE):
            indexes: set[int] = set()
            for figure in search_keys(wording.figures):
                start, end = np.searchsorted(
                    self._figures, (figure - abs(figure) * tolerance, figure + abs(figure) * tolerance)
                )
                indexes.update(self._owners[start:end][:_MAX_WITH_FIGURE].astype(int).tolist())
            found += self._nearest(indexes, topic)
        return {position for index in found for position in self._positions[index]}

    def _nearest(self, indexes: Collection[int], topic: Topic) -> list[int]:
        ordered = sorted(indexes)
        if len(ordered) <= _MAX_BY_FIGURES:
            return ordered
        scores = self._vectors[ordered] @ self._topic_vectors.of([topic])[0]
        return [ordered[each] for each in np.argsort(-scores, kind="stable")[:_MAX_BY_FIGURES]]
