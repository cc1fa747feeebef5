"""Compare many pairs of short texts at once: by word vectors, by letters, and term by term."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from fmeagraph.text.likeness import LIGHT, RELATED, Likeness, vector_credit
from fmeagraph.text.senses import Sense, Senses
from fmeagraph.text.spelling import Speller
from fmeagraph.text.thesaurus import FAILURE
from fmeagraph.text.vectors import DIMENSIONS, Floats, text_vectors, unit
from fmeagraph.text.words import grammar, stem, words_of

__all__ = ["Ints", "TermCredits", "Texts", "Vocabulary", "row_dots"]

Ints = NDArray[np.int64]

_MOST_TERMS = 14
_TRIGRAM_SLOTS = 512
_SHORTENED = 0.8
_CHUNK = 8192
_VOWELS = frozenset("aeiou")


class Texts(NamedTuple):
    """Some texts, prepared for comparing. Each array has a row for each text."""

    senses: Sequence[Sense]
    terms: Ints
    """The vocabulary's numbers for its terms, padded with 0."""
    meaning: Floats
    """A unit vector in which synonyms are one."""
    words: Floats
    """A unit vector of the words as typed."""
    letters: Floats
    """A unit vector of its character trigrams."""


def row_dots(ours: Floats, theirs: Floats, rows: Ints, columns: Ints) -> Floats:
    """Compute the dot product of each listed pair of rows."""
    dots = np.empty(len(rows), np.float32)
    for at in range(0, len(rows), _CHUNK):
        chunk = slice(at, at + _CHUNK)
        dots[chunk] = np.einsum("ij,ij->i", ours[rows[chunk]], theirs[columns[chunk]])
    return dots


@lru_cache(maxsize=1 << 16)
def _trigrams(word: str) -> tuple[int, ...]:
    padded = f" {word} "
    return tuple(crc32(padded[at : at + 3].encode()) % _TRIGRAM_SLOTS for at in range(len(word)))


def _letter_vectors(texts: Sequence[Sequence[str]]) -> Floats:
    slots = [row * _TRIGRAM_SLOTS + slot for row, words in enumerate(texts) for w in words for slot in _trigrams(w)]
    vectors = np.zeros(len(texts) * _TRIGRAM_SLOTS, np.float32)
    vectors[slots] = 1
    return unit(vectors.reshape(len(texts), _TRIGRAM_SLOTS))


@lru_cache(maxsize=4)
def _speller(senses: Senses) -> Speller:
    return Speller(senses.thesaurus)


class Vocabulary:
    """Numbers the terms of the texts that it prepares. Number 0 stands for no term."""

    def __init__(self, senses: Senses) -> None:
        self.senses = senses
        self._likeness = Likeness(senses)
        self.numbers: dict[str, int] = {"": 0}
        self.names = [""]
        """By number: a concept, or else a word as typed."""
        self.is_way = [False]
        """By number: whether it is a way of failing, and not a thing."""

    def sense(self, text: str) -> Sense:
        """Read a text, with its spelling corrected."""
        return self.senses.of(_speller(self.senses).corrected(text))

    def name_sense(self, name: str) -> Sense:
        """Read the name of an item or a file, less its numbers and the words that any document might have."""
        words = (word for word in words_of(name) if word.isalpha() and not word.endswith("fmea"))
        return self.sense(" ".join(word for word in words if word not in grammar("assemblies") | grammar("filing")))

    def term_numbers(self, senses: Sequence[Sense]) -> Ints:
        """Number the terms of some texts."""
        rows = [[self._number(sense, *each) for each in sense.said.items()][:_MOST_TERMS] for sense in senses]
        width = max(map(len, rows), default=0) or 1
        return np.array([row + [0] * (width - len(row)) for row in rows], np.int64).reshape(len(rows), width)

    def _number(self, sense: Sense, term: str, name: str) -> int:
        if name not in self.numbers:
            self.numbers[name] = len(self.names)
            self.names.append(name)
            self.is_way.append(term not in sense.things)
        return self.numbers[name]

    def meanings(self, senses: Sequence[Sense]) -> Floats:
        """Give each text a unit vector in which synonyms are one."""
        return self._likeness.vectors(senses)

    def prepare(self, texts: Sequence[str]) -> Texts:
        """Prepare some texts for comparing."""
        senses, stop = [self.sense(text) for text in texts], grammar("stop")
        words = [[word for word in sense.words if word not in stop] for sense in senses]
        typed = text_vectors(words) if any(words) else np.zeros((len(texts), DIMENSIONS), np.float32)
        return Texts(senses, self.term_numbers(senses), self.meanings(senses), typed, _letter_vectors(words))

    def vectors(self, numbers: Iterable[int]) -> Floats:
        """Look up the unit vectors of some terms. They must be of texts that have been given their meanings."""
        return self._likeness.term_vectors([self.names[number] for number in numbers])


def _is_short_for(short: str, word: str) -> bool:
    """Whether a word is cut short, as in "toler", or has lost letters, as in "brkt"."""
    if len(short) < 3 or len(word) <= len(short) or not short.isalpha():
        return False
    letters = iter(word)
    return word.startswith(short) or (_VOWELS.isdisjoint(short[1:]) and all(each in letters for each in short))


class TermCredits:
    """How far each term of some texts stands for each term of some others, from 0 to 1."""

    def __init__(self, vocabulary: Vocabulary, ours: Sequence[Ints], theirs: Sequence[Ints]) -> None:
        self._vocabulary = vocabulary
        sides = [np.unique(np.concatenate([[0], *(each.ravel() for each in side)])) for side in (ours, theirs)]
        self._places = np.zeros((2, len(vocabulary.names)), np.int64)
        for places, numbers in zip(self._places, sides, strict=True):
            places[numbers] = np.arange(len(numbers))
        names = [[vocabulary.names[number] for number in numbers] for numbers in sides]
        self._credits = vector_credit(vocabulary.vectors(sides[0]) @ vocabulary.vectors(sides[1]).T)
        # Vectors put opposites close together, and numbers too.
        for axis, side in enumerate(names):
            unfit = [name in LIGHT or any(map(str.isdigit, name)) for name in side]
            self._credits.swapaxes(0, axis)[unfit] = 0
        self._add_thesaurus(*names)
        self._add_spellings(names[0], names[1], self._credits)
        self._add_spellings(names[1], names[0], self._credits.T)
        self._credits[0] = self._credits[:, 0] = 0

    def _add_thesaurus(self, ours: Sequence[str], theirs: Sequence[str]) -> None:
        thesaurus = self._vocabulary.senses.thesaurus
        column = {name: at for at, name in enumerate(theirs)}
        narrower = defaultdict(list)
        for name in theirs:
            for family in thesaurus.families(name) - {FAILURE}:
                narrower[family].append(name)
        for row, name in enumerate(ours):
            related = (*thesaurus.related.get(name, ()), *thesaurus.families(name), *narrower.get(name, ()))
            for names, credit in ((related, RELATED), (thesaurus.opposites.get(name, ()), 0), ([name], 1)):
                for other in names:
                    if other in column and (other != FAILURE or other == name):
                        self._credits[row, column[other]] = credit

    def _add_spellings(self, ours: Sequence[str], theirs: Sequence[str], credits: Floats) -> None:
        """Credit the words that the thesaurus lacks, where they are another word's stem or abbreviation."""
        thesaurus = self._vocabulary.senses.thesaurus
        by_initial = defaultdict(list)
        for column, name in enumerate(theirs):
            for word in thesaurus.preferred.get(name, (name,))[:1]:
                by_initial[word[:1]].append((column, word))
        for row, name in enumerate(ours):
            for column, word in by_initial[name[:1]] if name not in thesaurus.labels else ():
                if stem(name) == stem(word):
                    credits[row, column] = 1
                elif _is_short_for(name, word):
                    credits[row, column] = max(credits[row, column], _SHORTENED)

    def best(self, ours: Ints, theirs: Ints) -> tuple[Floats, Floats]:
        """For pairs of texts, row by row: each of our terms' best credit in their text, and each of theirs in ours."""
        best = np.empty(ours.shape, np.float32), np.empty(theirs.shape, np.float32)
        for at in range(0, len(ours), _CHUNK):
            chunk = slice(at, at + _CHUNK)
            rows, columns = self._places[0][ours[chunk].T], self._places[1][theirs[chunk].T]
            credits = self._credits[rows[:, None, :], columns[None, :, :]]
            best[0][chunk], best[1][chunk] = credits.max(axis=1).T, credits.max(axis=0).T
        return best
