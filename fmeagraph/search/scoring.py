"""Score every wording in the search index against a query, combining vector similarity with BM25."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmeagraph.search.index import SearchIndex, content_words
from fmeagraph.text.thesaurus import Term, Thesaurus
from fmeagraph.text.vectors import Floats, is_word, text_vectors, unit
from fmeagraph.text.words import grammar, words_of

__all__ = ["Scores", "score_wordings"]

_VECTOR_SHARE = 0.6  # Of the fused score. The rest is BM25.
_SENTENCE_SHARE = 0.7  # Of the cosine, if a sentence model is in use. The rest is from word vectors.
_SYNONYM_VECTOR_WEIGHT = 0.25
_MAX_SYNONYMS = 8

_EXACT_MATCH_COSINE = 0.97
_MIN_BM25_NORMALISER = 0.4
# A wording that shares no term with the query needs this cosine to be a candidate.
_MIN_COSINE = 0.1
_MIN_COSINE_FOR_NONSENSE = 0.6

# The BM25 weight of each kind of match. An exact match has weight 1.
_SYNONYM_WEIGHT = 0.9
_MISSPELT_WEIGHT = 0.7
_RELATED_WEIGHT = 0.4
_UNMATCHED_TERM_WEIGHT = 0.5  # A query term that is not in the index counts this much in the maximum score.

_MIN_FUZZY_LENGTH = 5
_LETTERS_PER_EXTRA_EDIT = 9
_MAX_COMPOUND_MATCHES = 50


class Scores(NamedTuple):
    """The scores of a query. Each array has one value for each wording in the index."""

    fused: Floats
    """The combined score, from 0 to about 1."""
    is_candidate: NDArray[np.bool_]
    lexical: Floats
    """The weighted share of the query's terms that the wording contains."""


def score_wordings(index: SearchIndex, thesaurus: Thesaurus, text: str) -> Scores:
    """Score the similarity of every wording in the index to a query text."""
    words = thesaurus.expand_abbreviations(words_of(text))
    expanded = thesaurus.expand_compounds(thesaurus.terms(words))
    terms = [each for each in expanded if each.concept or each.words[0] not in grammar("stop")]
    lexical = _bm25_scores(index, thesaurus, terms)
    cosine = index.cosines(_query_vector(thesaurus, words, terms))
    if index.model:
        cosine = _SENTENCE_SHARE * (index.sentences @ index.model.embed([text])[0]) + (1 - _SENTENCE_SHARE) * cosine
    # Normalise BM25 by the best score in the index, leaving out exact matches of the query.
    best = max(float(lexical.max(initial=0, where=cosine < _EXACT_MATCH_COSINE)), _MIN_BM25_NORMALISER)
    fused = _VECTOR_SHARE * cosine + (1 - _VECTOR_SHARE) * np.minimum(lexical / best, 1)
    # Random letters also have a vector and a nearest wording, so a query with no real word needs a higher cosine.
    has_real_words = bool(lexical.any()) or any(term.concept or is_word(term.words[0]) for term in terms)
    min_cosine = _MIN_COSINE if has_real_words else _MIN_COSINE_FOR_NONSENSE
    return Scores(np.asarray(fused, np.float32), (lexical > 0) | (cosine >= min_cosine), lexical)


def _bm25_scores(index: SearchIndex, thesaurus: Thesaurus, terms: Sequence[Term]) -> Floats:
    """Return each wording's BM25 score, as a share of the score for matching all the terms."""
    compounds = thesaurus.compounds_of(frozenset(term.name for term in terms))
    scores = np.zeros(len(index.counts), np.float32)
    maximum = 0.0
    for term in dict.fromkeys(terms):
        weights = np.zeros(len(index.counts), np.float32)
        for weight, label in sorted(_variants(term, index, thesaurus, compounds)):
            weights[index.containing(label)] = weight
        found = int(np.count_nonzero(weights >= _MISSPELT_WEIGHT))
        scores += weights * index.idf(found)
        maximum += index.idf(found) * (1 if found else _UNMATCHED_TERM_WEIGHT)
    scores *= index.saturation / max(maximum, 1e-9)
    return scores


def _query_vector(thesaurus: Thesaurus, words: Sequence[str], terms: Sequence[Term]) -> Floats:
    """Return the unit vector of the query's words, moved towards the synonyms of its concepts."""
    synonyms = [
        [word for label in thesaurus.labels[term.name][:_MAX_SYNONYMS] for word in label if word.isascii()]
        for term in terms
        if term.concept
    ]
    vectors = text_vectors([content_words(" ".join(words)), *synonyms])
    return unit(vectors[0] + _SYNONYM_VECTOR_WEIGHT * vectors[1:].sum(axis=0) / max(len(terms), 1))


def _variants(
    term: Term, index: SearchIndex, thesaurus: Thesaurus, compounds: Mapping[str, Sequence[str]]
) -> Iterator[tuple[float, Sequence[str]]]:
    """Yield each phrase that counts as a match for a query term, with its weight."""
    yield 1.0, content_words(" ".join(term.words))
    if term.concept:
        # The compound concept "overheats" matches both terms of "temperature too high".
        synonyms = [term.name, *(each for each, parts in compounds.items() if term.name in parts)]
        for weight, concepts in ((_SYNONYM_WEIGHT, synonyms), (_RELATED_WEIGHT, thesaurus.related.get(term.name, ()))):
            for concept in concepts:
                for label in thesaurus.labels.get(concept, ()):
                    if grammar("stop").isdisjoint(label):
                        yield weight, label
    elif len(word := term.words[0]) >= _MIN_FUZZY_LENGTH and not len(index.containing([word])):
        for match in _fuzzy_matches(word, list(index.vocabulary)):
            yield _MISSPELT_WEIGHT, [match]


def _fuzzy_matches(word: str, vocabulary: Sequence[str]) -> list[str]:
    """Find the words with a similar spelling. For German compounds, add words that contain it or are part of it."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    max_edits = 1 + len(word) // _LETTERS_PER_EXTRA_EDIT
    similar = process.extract(word, vocabulary, scorer=OSA.distance, score_cutoff=max_edits)
    parts = [each for each in vocabulary if len(each) >= _MIN_FUZZY_LENGTH and (word in each or each in word)]
    return [*(each for each, _, _ in similar), *parts[:_MAX_COMPOUND_MATCHES]]
