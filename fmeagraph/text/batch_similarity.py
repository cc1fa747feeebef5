"""Prepare short texts so that many pairs can be compared at once: by meaning, by letters, and term by term."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from fmeagraph.text.failure_meaning import Sense, SenseReader
from fmeagraph.text.paraphrases import built_in_offsets
from fmeagraph.text.spelling import Speller
from fmeagraph.text.term_similarity import TermSimilarity
from fmeagraph.text.vectors import DIMENSIONS, Floats, text_vectors, unit
from fmeagraph.text.words import grammar, words_of

__all__ = ["Ints", "PreparedTexts", "TermVocabulary", "row_dots"]

Ints = NDArray[np.int64]

_MAX_TERMS = 14
_TRIGRAM_SLOTS = 256
_CHUNK_SIZE = 8192


class PreparedTexts(NamedTuple):
    """Texts prepared for comparison. Each array has one row for each text."""

    senses: Sequence[Sense]
    terms: Ints
    """The vocabulary number of each term in the text, padded with 0."""
    meaning: Floats
    """A unit vector with the paraphrase offsets added, so that paraphrases are close to each other."""
    general: Floats
    """A unit vector from the thesaurus and the general word vectors, without the paraphrase offsets."""
    letters: Floats
    """A unit vector of the text's character trigrams."""


def row_dots(left: Floats, right: Floats, rows: Ints, columns: Ints) -> Floats:
    """Compute the dot product of each listed pair of rows."""
    dots = np.empty(len(rows), np.float32)
    for at in range(0, len(rows), _CHUNK_SIZE):
        chunk = slice(at, at + _CHUNK_SIZE)
        dots[chunk] = np.einsum("ij,ij->i", left[rows[chunk]], right[columns[chunk]])
    return dots


@lru_cache(maxsize=1 << 16)
def _trigrams(word: str) -> tuple[int, ...]:
    padded = f" {word} "
    return tuple(crc32(padded[at : at + 3].encode()) % _TRIGRAM_SLOTS for at in range(len(word)))


def _content_words(senses: Sequence[Sense]) -> list[list[str]]:
    stop = grammar("stop")
    return [[word for word in sense.words if word not in stop] for sense in senses]


def _letter_vectors(texts: Sequence[Sequence[str]]) -> Floats:
    slots = [row * _TRIGRAM_SLOTS + slot for row, words in enumerate(texts) for w in words for slot in _trigrams(w)]
    vectors = np.zeros(len(texts) * _TRIGRAM_SLOTS, np.float32)
    vectors[slots] = 1
    return unit(vectors.reshape(len(texts), _TRIGRAM_SLOTS))


@lru_cache(maxsize=4)
def _speller(senses: SenseReader) -> Speller:
    return Speller(senses.thesaurus)


class TermVocabulary:
    """Prepares texts for comparison and gives each distinct term a number. Number 0 is padding."""

    def __init__(self, senses: SenseReader) -> None:
        self.senses = senses
        self._term_similarity = TermSimilarity(senses)
        self._numbers: dict[str, int] = {"": 0}
        self._term_meanings: list[Floats] = [np.zeros(DIMENSIONS, np.float32)]

    def sense(self, text: str) -> Sense:
        """Correct a text's spelling and parse it."""
        return self.senses.of(_speller(self.senses).corrected(text))

    def name_sense(self, name: str) -> Sense:
        """Parse the name of an item or a file, ignoring numbers and generic words such as "assembly" or "draft"."""
        words = (word for word in words_of(name) if word.isalpha() and not word.endswith("fmea"))
        return self.sense(" ".join(word for word in words if word not in grammar("assemblies") | grammar("filing")))

    def term_numbers(self, senses: Sequence[Sense]) -> Ints:
        """Return one row of term numbers for each text, padded with 0."""
        numbers = self._numbers
        rows = [[numbers.setdefault(term, len(numbers)) for term in sense.term_names][:_MAX_TERMS] for sense in senses]
        width = max(map(len, rows), default=0) or 1
        return np.array([row + [0] * (width - len(row)) for row in rows], np.int64).reshape(len(rows), width)

    def sum_of_terms(self, terms: Ints) -> Floats:
        """Return a unit vector for each row of term numbers: the sum of the vectors of the separate terms."""
        preferred, known = self.senses.thesaurus.preferred, self._term_meanings
        if len(known) < len(self._numbers):
            new = list(self._numbers)[len(known) :]
            known.extend(self.meanings([self.senses.of(" ".join(preferred.get(term, [term]))) for term in new]))
        used, places = np.unique(terms, return_inverse=True)
        table = np.array([known[number] for number in used.tolist()], np.float32).reshape(-1, DIMENSIONS)
        return unit(sum((table[column] for column in places.reshape(terms.shape).T), table[:0].sum(axis=0)))

    def general_vectors(self, senses: Sequence[Sense]) -> Floats:
        """Return, for each text, the unit vector of its concepts plus the unit vector of its words as typed."""
        words = _content_words(senses)
        typed = text_vectors(words) if any(words) else np.zeros((len(senses), DIMENSIONS), np.float32)
        return self._term_similarity.vectors(senses) + typed

    def meanings(self, senses: Sequence[Sense]) -> Floats:
        """Return a unit vector for each text, with the paraphrase offsets added."""
        return unit(self.general_vectors(senses) + built_in_offsets().of(senses))

    def prepare(self, texts: Sequence[str]) -> PreparedTexts:
        """Compute the terms and vectors that are needed to compare the texts."""
        senses = [self.sense(text) for text in texts]
        general = self.general_vectors(senses)
        meaning = unit(general + built_in_offsets().of(senses))
        return PreparedTexts(
            senses, self.term_numbers(senses), meaning, unit(general), _letter_vectors(_content_words(senses))
        )
