"""Measure the similarity of two short texts, term by term."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from functools import lru_cache
from itertools import repeat

import numpy as np
from rapidfuzz.distance import OSA

from fmeagraph.model.identity import key
from fmeagraph.text.failure_meaning import Sense, SenseReader
from fmeagraph.text.thesaurus import ABSENCE, FAILURE, LESS, MORE, Thesaurus
from fmeagraph.text.vectors import DIMENSIONS, Floats, sum_rows, text_vectors, unit
from fmeagraph.text.words import grammar, stem

__all__ = ["TermSimilarity", "credit_between", "overlap", "shared_words"]

# A credit is the similarity of two terms: 1 if they are equal, and 0 if they are unrelated.
_MISSPELT_CREDIT = 0.9
_ABBREVIATION_CREDIT = 0.8
_RELATED_CREDIT = 0.6
_SHARED_ANCESTOR_CREDIT = 0.35

# The credit from word vectors rises from 0 at _MIN_COSINE, with this slope, up to _MAX_VECTOR_CREDIT.
_MIN_COSINE = 0.25
_VECTOR_CREDIT_SLOPE = 1.3
_MAX_VECTOR_CREDIT = 0.7

# Word lengths for the comparison by spelling.
_MIN_SPELLING_LENGTH = 3
_MIN_MISSPELT_LENGTH = 5
_MIN_ABBREVIATION_LENGTH = 4
_LONG_WORD_LENGTH = 7  # A word this long may have a shorter abbreviation.

# Generic concepts appear in many failures, so their weight is less than 1.
_GENERIC_WEIGHTS = {MORE: 0.6, LESS: 0.6, ABSENCE: 0.7, FAILURE: 0.3}
# Factors for the weight of a term that the context already implies.
_GIVEN_MATCHED_WEIGHT = 0.5
_GIVEN_UNMATCHED_WEIGHT = 0.1

_MAX_LABELS = 6
_MAX_CACHED_CREDITS = 1 << 19


@lru_cache(maxsize=1 << 18)
def _credit(term: str, other: str, thesaurus: Thesaurus) -> float:
    """Return the similarity of two terms, from 0 to 1, by the thesaurus and by spelling."""
    if term == other:
        return 1.0
    if term in thesaurus.labels and other in thesaurus.labels:
        return _concept_credit(term, other, thesaurus)
    if other in thesaurus.labels:
        term, other = other, term
    return max(_spelling_credit(each, other) for each in thesaurus.stems.get(term) or (term,))


def _concept_credit(concept: str, other: str, thesaurus: Thesaurus) -> float:
    """Return the similarity of two different concepts, from their relation in the thesaurus."""
    if other in thesaurus.opposites.get(concept, ()):
        return 0.0
    ours, theirs = thesaurus.with_ancestors(concept), thesaurus.with_ancestors(other)
    is_generic = FAILURE in (concept, other)
    if other in thesaurus.related.get(concept, ()) or ((other in ours or concept in theirs) and not is_generic):
        return _RELATED_CREDIT
    if (ours & theirs) - {FAILURE} or (is_generic and FAILURE in ours & theirs):
        return _SHARED_ANCESTOR_CREDIT
    return 0.0


@lru_cache(maxsize=1 << 18)
def credit_between(term: str, other: str, thesaurus: Thesaurus) -> float:
    """Return the higher of the two credits that ``overlap`` can give a pair of terms, one for each direction."""
    return max(_credit(term, other, thesaurus), _credit(other, term, thesaurus))


def _spelling_credit(one: str, other: str) -> float:
    """Return a credit if one word looks like a misspelling or an abbreviation of the other, and otherwise 0."""
    short, long = sorted((one, other), key=len)
    if len(short) < _MIN_SPELLING_LENGTH or short[0] != long[0] or not long.isalpha():
        return 0.0
    if len(long) >= _MIN_MISSPELT_LENGTH and OSA.distance(short, long, score_cutoff=1) <= 1:
        return _MISSPELT_CREDIT
    if long.startswith(short) and (len(short) >= _MIN_ABBREVIATION_LENGTH or len(long) >= _LONG_WORD_LENGTH):
        return _ABBREVIATION_CREDIT
    return 0.0


@lru_cache(maxsize=1 << 16)
def _max_credit(term: str, others: frozenset[str], thesaurus: Thesaurus) -> float:
    return 1.0 if term in others else max(map(_credit, repeat(term), others, repeat(thesaurus)), default=0)


def overlap(ours: Set[str], theirs: Set[str], thesaurus: Thesaurus) -> float:
    """Return the share of the terms in two sets that have a match in the other set, from 0 to 1."""
    ours, theirs = frozenset(ours), frozenset(theirs)
    credit = sum(
        [_max_credit(term, theirs, thesaurus) for term in ours]
        + [_max_credit(term, ours, thesaurus) for term in theirs]
    )
    return credit / max(len(ours) + len(theirs), 1)


@lru_cache(maxsize=1 << 13)
def _content_stems(words: tuple[str, ...]) -> frozenset[str]:
    return frozenset(stem(word) for word in words if word not in grammar("stop"))


def shared_words(one: Sense, other: Sense) -> float:
    """Return the share of content words that two texts have in common, in any order or inflection."""
    ours, theirs = _content_stems(one.words), _content_stems(other.words)
    return 2 * len(ours & theirs) / max(len(ours) + len(theirs), 1)


class TermSimilarity:
    """Compares texts by the thesaurus, by spelling and by word vectors. Caches term vectors and credits."""

    def __init__(self, senses: SenseReader) -> None:
        self.senses = senses
        self._vectors: dict[str, Floats] = {}
        self._credits: dict[str, dict[str, float]] = defaultdict(dict)
        self._cached_count = 0

    def load_vectors(self, senses: Iterable[Sense]) -> None:
        """Compute and cache the vectors of the texts' terms, in one batch."""
        labels, english = self.senses.thesaurus.labels, self.senses.thesaurus.english
        new = list({name for sense in senses for name in sense.term_names.values()} - self._vectors.keys())
        words = [
            [word for label in (english.get(name) or labels[name])[:_MAX_LABELS] for word in label if word.isascii()]
            if name in labels
            else [name]
            for name in new
        ]
        if new:
            self._vectors.update(zip(new, text_vectors(words), strict=True))

    def vectors(self, senses: Sequence[Sense]) -> Floats:
        """Return a unit vector for each text. Synonyms give the same vector."""
        self.load_vectors(senses)
        numbers: dict[str, int] = {}
        groups = [[numbers.setdefault(name, len(numbers)) for name in sense.term_names.values()] for sense in senses]
        table = [self._vectors[name] * _GENERIC_WEIGHTS.get(name, 1.0) for name in numbers]
        return unit(sum_rows(np.array(table or [np.zeros(DIMENSIONS)], np.float32), groups))

    def _credit(self, term: str, name: str, other: str, other_name: str) -> float:
        found = self._credits[name].get(other_name)
        if found is None:
            thesaurus = self.senses.thesaurus
            found = _credit(term, other, thesaurus)
            # Word vectors are misleading for opposites and for numbers: both have a high cosine.
            skip_vectors = (
                other in thesaurus.opposites.get(term, ()) or term in _GENERIC_WEIGHTS or other in _GENERIC_WEIGHTS
            )
            if found < _RELATED_CREDIT and not skip_vectors and not any(map(str.isdigit, term + other)):
                cosine = float(self._vectors[name] @ self._vectors[other_name])
                found = max(found, min(_VECTOR_CREDIT_SLOPE * (cosine - _MIN_COSINE), _MAX_VECTOR_CREDIT))
            self._cached_count += 2
            if self._cached_count > _MAX_CACHED_CREDITS:
                self._credits.clear()
                self._cached_count = 0
            self._credits[name][other_name] = self._credits[other_name][name] = found
        return found

    def _best_credit(self, term: str, name: str, others: Mapping[str, str]) -> float:
        try:  # Fast path: nearly every pair of terms is already in the cache.
            return max(map(self._credits[name].__getitem__, others.values())) if others else 0
        except KeyError:
            return max(self._credit(term, name, *each) for each in others.items())

    def _matched_share(self, ours: Sense, theirs: Sense, given: Set[str] = frozenset()) -> float:
        """Return the weighted share of our terms that match one of theirs. Terms in ``given`` have a low weight."""
        total = credit = 0.0
        others = theirs.term_names
        for term, name in ours.term_names.items():
            best = 1.0 if term in others else self._best_credit(term, name, others)
            weight = _GENERIC_WEIGHTS.get(term, 1.0)
            if term in given:
                weight *= _GIVEN_MATCHED_WEIGHT if best > _RELATED_CREDIT else _GIVEN_UNMATCHED_WEIGHT
            total += weight
            credit += weight * best
        return credit / total if total else 0.0

    def between(self, one: Sense, other: Sense, given: Set[str] = frozenset()) -> float:
        """Return the similarity of two texts, from 0 to 1.

        Call ``vectors`` or ``load_vectors`` for both texts first. ``given`` contains the terms that the context
        already implies, such as the item's name.
        """
        return (self._matched_share(one, other, given) + self._matched_share(other, one, given)) / 2

    def find_equivalent(self, text: str, texts: Iterable[str], given: Set[str], threshold: float) -> str | None:
        """Return the most similar of ``texts`` that does not conflict with ``text``, if it reaches the threshold."""
        senses = {each: self.senses.of(each) for each in sorted(texts)}
        self.load_vectors([sense := self.senses.of(text), *senses.values()])
        scores = {
            each: 1.0 if key(each) == key(text) else self.between(sense, other, given)
            for each, other in senses.items()
            if not self.senses.conflict(sense, other)
        }
        best = max(scores, key=scores.__getitem__, default=None)
        return best if best is not None and scores[best] >= threshold else None
