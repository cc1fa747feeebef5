"""Consistency of the built-in vocabulary across languages."""

from collections import defaultdict

import pytest

from fmeagraph.ingest.vocabulary import load_vocabulary
from fmeagraph.model.fields import RATINGS


def test_no_heading_means_different_ratings_in_different_languages():
    conflicts = {}
    for phrase, by_form in load_vocabulary().headings.items():
        rated = defaultdict(set)
        for meaning, language in by_form.get("fmea", []) + by_form.get("hazard", []):
            if meaning in (*RATINGS, "rpn"):
                rated[language].add(meaning)
        short = phrase.isascii() and len(phrase) <= 2
        if not short and len(set(map(frozenset, rated.values()))) > 1:
            conflicts[phrase] = dict(rated)
    assert conflicts == {}


@pytest.mark.parametrize("words", ["filler", "qualifiers", "revised", "ditto", "hints", "rating_words"])
def test_no_shared_word_is_a_single_ideograph(words):
    """A single ideograph would match inside unrelated headings and cells."""
    assert [word for word in load_vocabulary().words[words] if len(word) == 1 and "\u4e00" <= word <= "\u9fff"] == []
