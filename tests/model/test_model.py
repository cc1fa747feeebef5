from collections import Counter
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fmeagraph.model.identity import key, node_id
from fmeagraph.model.ratings import Ratings, action_priority, parse_rating


def test_action_priority_has_the_published_totals_and_never_falls_as_a_rating_rises():
    table = {sod: action_priority(Ratings(*sod)) for sod in product(range(1, 11), repeat=3)}
    assert Counter(table.values()) == {"H": 318, "M": 214, "L": 468}
    for (s, o, d), priority in table.items():
        for worse in ((s + 1, o, d), (s, o + 1, d), (s, o, d + 1)):
            assert "LMH".index(table.get(worse, "H")) >= "LMH".index(priority)


@pytest.mark.parametrize("ratings", [(11, 5, 5), (5, 0.5, 5), (5, None, 5)])
def test_action_priority_needs_three_ranks_on_the_scale(ratings):
    assert action_priority(Ratings(*ratings)) is None


def test_ids_do_not_change_because_stored_decisions_name_them():
    assert key("Ø 1,5 mm  O-Ring ≥ −40 °C; 10-12 V") == "ø1.5mmoring≥-40c10 12v"
    assert node_id("f", "latch-0123abcd", "place", "jams") == "f0123abcd62ff76fe1317"


@given(
    st.text(st.characters(categories=["Ll"], max_codepoint=0x7F), min_size=1), st.sampled_from([" ", "-", ". ", "\n"])
)
def test_a_key_ignores_case_spacing_and_punctuation(word, gap):
    assert key(gap.join(word.upper()) + gap) == word


@given(st.text())
def test_any_text_is_a_rating_or_none(text):
    rating = parse_rating(text)
    assert rating is None or rating >= 0
