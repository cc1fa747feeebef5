"""How alike two short texts are, term by term."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from functools import lru_cache
from itertools import repeat

import numpy as np
from rapidfuzz.distance import OSA

from fmeagraph.model.identity import key
from fmeagraph.text.senses import Sense, Senses
from fmeagraph.text.thesaurus import ABSENCE, FAILURE, LESS, MORE, Thesaurus
from fmeagraph.text.vectors import DIMENSIONS, Floats, sum_rows, text_vectors, unit
from fmeagraph.text.words import grammar, stem

__all__ = ["Likeness", "credit_between", "overlap", "shared_words"]

_RELATED, _KINDRED, _MISSPELT, _SHORTENED = 0.6, 0.35, 0.9, 0.8
_LIGHT = {MORE: 0.6, LESS: 0.6, ABSENCE: 0.7, FAILURE: 0.3}
_NEAR = 0.25  # Below this cosine, two words' vectors say nothing.
_LABELS_USED = 6
_REMEMBERED = 1 << 19


@lru_cache(maxsize=1 << 18)
def _credit(term: str, other: str, thesaurus: Thesaurus) -> float:
    """How far one term stands for another, by the thesaurus and by spelling."""
    if term == other:
        return 1.0
    if term in thesaurus.labels and other in thesaurus.labels:
        ours, theirs = thesaurus.families(term), thesaurus.families(other)
        if other in thesaurus.opposites.get(term, ()):
            return 0.0
        if other in thesaurus.related.get(term, ()) or (
            (other in ours or term in theirs) and FAILURE not in (term, other)
        ):
            return _RELATED
        return (
            _KINDRED if (ours & theirs) - {FAILURE} or (FAILURE in (term, other) and FAILURE in ours & theirs) else 0.0
        )
    if other in thesaurus.labels:
        term, other = other, term
    return max(_spelt_like(each, other) for each in thesaurus.stems.get(term) or (term,))


@lru_cache(maxsize=1 << 18)
def credit_between(term: str, other: str, thesaurus: Thesaurus) -> float:
    """The most that either of two terms counts for the other in ``overlap``."""
    return max(_credit(term, other, thesaurus), _credit(other, term, thesaurus))


def _spelt_like(one: str, other: str) -> float:
    short, long = sorted((one, other), key=len)
    if len(short) < 3 or short[0] != long[0] or not long.isalpha():
        return 0.0
    if len(long) > 4 and OSA.distance(short, long, score_cutoff=1) < 2:
        return _MISSPELT
    return _SHORTENED * (long.startswith(short) and (len(short) > 3 or len(long) > 6))


@lru_cache(maxsize=1 << 16)
def _most(term: str, others: frozenset[str], thesaurus: Thesaurus) -> float:
    return 1.0 if term in others else max(map(_credit, repeat(term), others, repeat(thesaurus)), default=0)


def overlap(ours: Set[str], theirs: Set[str], thesaurus: Thesaurus) -> float:
    """The share of two texts' terms that the other has too, from 0 to 1."""
    ours, theirs = frozenset(ours), frozenset(theirs)
    credit = sum([_most(term, theirs, thesaurus) for term in ours] + [_most(term, ours, thesaurus) for term in theirs])
    return credit / max(len(ours) + len(theirs), 1)


@lru_cache(maxsize=1 << 13)
def _own_stems(words: tuple[str, ...]) -> frozenset[str]:
    return frozenset(stem(word) for word in words if word not in grammar("stop"))


def shared_words(one: Sense, other: Sense) -> float:
    """The share of two texts' own words that the other has too, in any order or inflection."""
    ours, theirs = _own_stems(one.words), _own_stems(other.words)
    return 2 * len(ours & theirs) / max(len(ours) + len(theirs), 1)


class Likeness:
    """Compares texts by the thesaurus, by spelling and by word vectors. It remembers what it has worked out."""

    def __init__(self, senses: Senses) -> None:
        self.senses = senses
        self._vectors: dict[str, Floats] = {}
        self._credits: dict[str, dict[str, float]] = defaultdict(dict)
        self._remembered = 0

    def learn(self, senses: Iterable[Sense]) -> None:
        """Get the vectors of some texts' terms, all at once."""
        labels, english = self.senses.thesaurus.labels, self.senses.thesaurus.english
        new = list({name for sense in senses for name in sense.said.values()} - self._vectors.keys())
        words = [
            [word for label in (english.get(name) or labels[name])[:_LABELS_USED] for word in label if word.isascii()]
            if name in labels
            else [name]
            for name in new
        ]
        self._vectors.update(zip(new, text_vectors(words), strict=True) if new else ())

    def vectors(self, senses: Sequence[Sense]) -> Floats:
        """A unit vector for each text, in which synonyms are one."""
        self.learn(senses)
        numbers: dict[str, int] = {}
        groups = [[numbers.setdefault(name, len(numbers)) for name in sense.said.values()] for sense in senses]
        table = [self._vectors[name] * _LIGHT.get(name, 1.0) for name in numbers]
        return unit(sum_rows(np.array(table or [np.zeros(DIMENSIONS)], np.float32), groups))

    def _credit(self, term: str, name: str, other: str, others_name: str) -> float:
        found = self._credits[name].get(others_name)
        if found is None:
            thesaurus = self.senses.thesaurus
            found = _credit(term, other, thesaurus)
            # Vectors put opposites close together, and numbers too.
            apart = other in thesaurus.opposites.get(term, ()) or term in _LIGHT or other in _LIGHT
            if found < _RELATED and not apart and not any(map(str.isdigit, term + other)):
                cosine = float(self._vectors[name] @ self._vectors[others_name])
                found = max(found, min(1.3 * (cosine - _NEAR), 0.7))
            self._remembered += 2
            if self._remembered > _REMEMBERED:
                self._credits.clear()
                self._remembered = 0
            self._credits[name][others_name] = self._credits[others_name][name] = found
        return found

    def _best_credit(self, term: str, name: str, others: Mapping[str, str]) -> float:
        try:  # Linking spends most of its time here, and nearly every pair of words has been met before.
            return max(map(self._credits[name].__getitem__, others.values())) if others else 0
        except KeyError:
            return max(self._credit(term, name, *each) for each in others.items())

    def covered(self, ours: Sense, theirs: Sense, given: Set[str] = frozenset()) -> float:
        """The share of one text's terms that the other has too. Terms that are ``given`` go without saying."""
        total = credit = 0.0
        others = theirs.said
        for term, name in ours.said.items():
            best = 1.0 if term in others else self._best_credit(term, name, others)
            weight = _LIGHT.get(term, 1.0)
            if term in given:
                weight *= 0.5 if best > _RELATED else 0.1
            total += weight
            credit += weight * best
        return credit / total if total else 0.0

    def between(self, one: Sense, other: Sense, given: Set[str] = frozenset()) -> float:
        """From 0 to 1. The texts' terms must have been learnt."""
        return (self.covered(one, other, given) + self.covered(other, one, given)) / 2

    def same_as(self, text: str, texts: Iterable[str], given: Set[str], least: float) -> str | None:
        """The one of some texts that says the same, if any does."""
        senses = {each: self.senses.of(each) for each in sorted(texts)}
        self.learn([sense := self.senses.of(text), *senses.values()])
        scores = {
            each: 1.0 if key(each) == key(text) else self.between(sense, other, given)
            for each, other in senses.items()
            if not self.senses.conflict(sense, other)
        }
        best = max(scores, key=scores.__getitem__, default=None)
        return best if best is not None and scores[best] >= least else None
