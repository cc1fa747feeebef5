"""Rating parsing and the action priority table."""

from collections import Counter
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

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


@given(st.text())
def test_any_text_parses_to_a_non_negative_rating_or_none(text):
    rating = parse_rating(text)
    assert rating is None or rating >= 0
