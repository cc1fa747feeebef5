"""Correct misspelt words, and split compound words, against the thesaurus."""

from collections import defaultdict
from functools import lru_cache

from rapidfuzz.distance import OSA

from fmeagraph.text.thesaurus import Thesaurus
from fmeagraph.text.vectors import is_word
from fmeagraph.text.words import grammar, stem, words_of

__all__ = ["Speller"]

_SHORTEST_MISSPELT = 5
_SHORTEST_PART = 3
_SHORTEST_COMPOUND = 8
_JOINTS = ("", "s", "n", "en", "e")  # What German puts between the parts of a compound.


class Speller:
    """Rewrites a text in words that the thesaurus knows, where it is plain which are meant."""

    def __init__(self, thesaurus: Thesaurus) -> None:
        self._words = {label[0] for labels in thesaurus.labels.values() for label in labels if len(label) == 1}
        self._stems = set(map(stem, self._words))
        self._english: dict[tuple[str, int], list[str]] = defaultdict(list)
        english = {each for stems in thesaurus.stems.values() for each in stems}
        for word in sorted(word for word in self._words if stem(word) in english):
            self._english[word[0], len(stem(word))].append(word)
        self._corrected = lru_cache(maxsize=1 << 16)(self._correct)

    def corrected(self, text: str) -> str:
        """Return a text's words in lower case, corrected and with a space between each two."""
        return " ".join(map(self._corrected, words_of(text)))

    def _correct(self, word: str) -> str:
        known = stem(word) in self._stems or word in grammar("stop")
        if known or len(word) < _SHORTEST_MISSPELT or not word.isalpha() or is_word(word):
            return word
        return self._misspelt(word) or " ".join(self._parts(word)) or word

    def _misspelt(self, word: str) -> str:
        ours = stem(word)
        labels = (each for more in (0, 1, -1) for each in self._english.get((word[0], len(ours) + more), ()))
        close = (each for each in labels if OSA.distance(ours, stem(each), score_cutoff=1) <= 1)
        return min(close, key=lambda each: OSA.distance(word, each), default="") if ours[3:] else ""

    def _parts(self, word: str) -> list[str]:
        """Split off the longest known word at the end, or else at the start, and go on with the rest."""
        if len(word) < _SHORTEST_COMPOUND:
            return []
        for at in range(_SHORTEST_PART, len(word) - _SHORTEST_PART):
            if word[at:] in self._words:
                return [*self._known_start(word[:at]), word[at:]]
        for at in range(len(word) - _SHORTEST_PART - 1, _SHORTEST_PART + 1, -1):
            if word[:at] in self._words:
                return [word[:at], word[at:]]
        return []

    def _known_start(self, start: str) -> list[str]:
        forms = [*(start.removesuffix(joint) for joint in _JOINTS), f"{start}e", f"{start}en"]
        return [form for form in forms if form in self._words][:1] or self._parts(start) or [start]
