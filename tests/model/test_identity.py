"""Comparison keys and stable ids."""

from hypothesis import given
from hypothesis import strategies as st

from fmeagraph.model.identity import key, node_id


def test_ids_are_stable_because_stored_decisions_refer_to_them():
    assert key("Ø 1,5 mm  O-Ring ≥ −40 °C; 10-12 V") == "ø1.5mmoring≥-40c10 12v"
    assert node_id("f", "latch-0123abcd", "place", "jams") == "f0123abcd62ff76fe1317"


@given(
    st.text(st.characters(categories=["Ll"], max_codepoint=0x7F), min_size=1), st.sampled_from([" ", "-", ". ", "\n"])
)
def test_a_key_ignores_case_spacing_and_punctuation(word, gap):
    assert key(gap.join(word.upper()) + gap) == word
