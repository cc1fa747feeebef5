"""Scores every wording in the index against a query: vectors fused with BM25."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmeagraph.search.index import SearchIndex, content_words
from fmeagraph.text.thesaurus import Term, Thesaurus
from fmeagraph.text.vectors import Floats, is_word, text_vectors, unit
from fmeagraph.text.words import grammar, words_of

__all__ = ["Scores", "score_wordings"]

_VECTOR_SHARE, _SENTENCE_SHARE = 0.6, 0.7
_SAME_WORDS, _WEAKEST_BEST, _LEAST_COSINE, _NEAR = 0.97, 0.4, 0.1, 0.6
_SYNONYM, _RELATED, _RESPELT = 0.9, 0.4, 0.7
_CONCEPT_PULL = 0.25


class Scores(NamedTuple):
    """``fused`` runs from 0 to about 1. ``lexical`` is the share of the query's words that a wording has."""

    fused: Floats
    fitting: NDArray[np.bool_]
    lexical: Floats


def score_wordings(index: SearchIndex, thesaurus: Thesaurus, text: str) -> Scores:
    """How like a text each wording is."""
    words = thesaurus.spell_out(words_of(text))
    terms = [
        each for each in thesaurus.meant(thesaurus.terms(words)) if each.concept or each.words[0] not in grammar("stop")
    ]
    whole = thesaurus.meaning_all(frozenset(term.name for term in terms))
    lexical = np.zeros(len(index.counts), np.float32)
    most = 0.0
    for term in dict.fromkeys(terms):
        weights = np.zeros(len(index.counts), np.float32)
        for weight, label in sorted(_labels(term, index, thesaurus, whole)):
            weights[index.having(label)] = weight
        found = int(np.count_nonzero(weights >= _RESPELT))
        lexical += weights * index.rarity(found)
        most += index.rarity(found) * (1 if found else 0.5)
    lexical *= index.saturation / max(most, 1e-9)

    # The words that stand for the query's concepts pull its vector their way.
    synonyms = [
        [word for label in thesaurus.labels[term.name][:8] for word in label if word.isascii()]
        for term in terms
        if term.concept
    ]
    vectors = text_vectors([content_words(" ".join(words)), *synonyms])
    query = unit(vectors[0] + _CONCEPT_PULL * vectors[1:].sum(axis=0) / max(len(terms), 1))
    cosine = index.cosines(query)
    if index.model:
        cosine = _SENTENCE_SHARE * (index.sentences @ index.model.embed([text])[0]) + (1 - _SENTENCE_SHARE) * cosine
    # BM25 counts against the best that the index offers, apart from the very words that were asked for.
    best = max(float(lexical.max(initial=0, where=cosine < _SAME_WORDS)), _WEAKEST_BEST)
    fused = _VECTOR_SHARE * cosine + (1 - _VECTOR_SHARE) * np.minimum(lexical / best, 1)
    # Any letters have a vector, and something is always nearest. If they are no words, it must be very near.
    real = bool(lexical.any()) or any(term.concept or is_word(term.words[0]) for term in terms)
    return Scores(
        np.asarray(fused, np.float32), (lexical > 0) | (cosine >= (_LEAST_COSINE if real else _NEAR)), lexical
    )


def _labels(
    term: Term, index: SearchIndex, thesaurus: Thesaurus, whole: Mapping[str, Sequence[str]]
) -> Iterator[tuple[float, Sequence[str]]]:
    """The words that count as a query's term, each with its weight."""
    yield 1.0, content_words(" ".join(term.words))
    if term.concept:
        # "Overheats" has both the words of "temperature too high".
        alike = [term.name, *(each for each, parts in whole.items() if term.name in parts)]
        for weight, concepts in ((_SYNONYM, alike), (_RELATED, thesaurus.related.get(term.name, ()))):
            for concept in concepts:
                for label in thesaurus.labels.get(concept, ()):
                    if grammar("stop").isdisjoint(label):
                        yield weight, label
    elif len(word := term.words[0]) > 4 and not len(index.having([word])):
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        # A misspelling, or in German a part of a compound.
        near = process.extract(word, list(index.vocabulary), scorer=OSA.distance, score_cutoff=1 + len(word) // 9)
        parts = [each for each in index.vocabulary if len(each) > 4 and (word in each or each in word)]
        yield from ((_RESPELT, [each]) for each in [*(each for each, _, _ in near), *parts[:50]])
