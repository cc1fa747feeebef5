"""Correct misspelt words and split compound words, using the thesaurus as the dictionary."""

from collections import defaultdict
from functools import lru_cache

from rapidfuzz.distance import OSA

from fmeagraph.text.thesaurus import Thesaurus
from fmeagraph.text.vectors import is_word
from fmeagraph.text.words import grammar, stem, words_of

__all__ = ["Speller"]

_MIN_WORD_LENGTH = 5
_MIN_STEM_LENGTH = 4
_MIN_PART_LENGTH = 3
_MIN_COMPOUND_LENGTH = 8
_LINKING_LETTERS = ("", "s", "n", "en", "e")  # German puts these between the parts of a compound.


class Speller:
    """Replaces unknown words with thesaurus words, where the intended word is clear."""

    def __init__(self, thesaurus: Thesaurus) -> None:
        self._words = {label[0] for labels in thesaurus.labels.values() for label in labels if len(label) == 1}
        self._stems = set(map(stem, self._words))
        self._english: dict[tuple[str, int], list[str]] = defaultdict(list)
        english = {each for stems in thesaurus.stems.values() for each in stems}
        for word in sorted(word for word in self._words if stem(word) in english):
            self._english[word[0], len(stem(word))].append(word)
        self._corrected = lru_cache(maxsize=1 << 16)(self._correct)

    def corrected(self, text: str) -> str:
        """Return a text's words, corrected, in lower case and separated by single spaces."""
        return " ".join(map(self._corrected, words_of(text)))

    def _correct(self, word: str) -> str:
        known = stem(word) in self._stems or word in grammar("stop")
        if known or len(word) < _MIN_WORD_LENGTH or not word.isalpha() or is_word(word):
            return word
        return self._closest_word(word) or " ".join(self._split_compound(word)) or word

    def _closest_word(self, word: str) -> str:
        """Return the closest English thesaurus word with a stem at most one edit away, or ""."""
        word_stem = stem(word)
        labels = (each for extra in (0, 1, -1) for each in self._english.get((word[0], len(word_stem) + extra), ()))
        close = (each for each in labels if OSA.distance(word_stem, stem(each), score_cutoff=1) <= 1)
        return (
            min(close, key=lambda each: OSA.distance(word, each), default="")
            if len(word_stem) >= _MIN_STEM_LENGTH
            else ""
        )

    def _split_compound(self, word: str) -> list[str]:
        """Split off the longest known word at the end of a compound, or else at its start. Return [] if neither."""
        if len(word) < _MIN_COMPOUND_LENGTH:
            return []
        for at in range(_MIN_PART_LENGTH, len(word) - _MIN_PART_LENGTH):
            if word[at:] in self._words:
                return [*self._split_start(word[:at]), word[at:]]
        for at in range(len(word) - _MIN_PART_LENGTH - 1, _MIN_PART_LENGTH + 1, -1):
            if word[:at] in self._words:
                return [word[:at], word[at:]]
        return []

    def _split_start(self, start: str) -> list[str]:
        """Return the start of a compound as a known word, or else split it further."""
        forms = [*(start.removesuffix(letters) for letters in _LINKING_LETTERS), f"{start}e", f"{start}en"]
        known = next((form for form in forms if form in self._words), None)
        if known is not None:
            return [known]
        return self._split_compound(start) or [start]
