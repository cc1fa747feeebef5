"""Ranking failure chains by risk."""

import pytest
from worksheets import HEAD

RISKS = f"""
    {HEAD} | New O
    A | Seven  | E1 | 7 | C | 4 | 4
    A | Nine   | E2 | 9 | C | 2 | 5
    A | Common | E3 | 6 | C | 9 | 6 | 1
    A | Unrated | E4
    A | Likely | E5 | 8 | C | 7 | 1
"""


@pytest.mark.parametrize(
    ("options", "order"),
    [
        ({}, ["Nine", "Common", "Likely", "Seven", "Unrated"]),
        ({"by": "ap"}, ["Common", "Nine", "Likely", "Seven", "Unrated"]),
        ({"by": "rpn"}, ["Common", "Seven", "Nine", "Likely", "Unrated"]),
        ({"by": "so"}, ["Likely", "Common", "Seven", "Nine", "Unrated"]),
        ({"by": "rpn", "after": True}, ["Seven", "Nine", "Likely", "Common", "Unrated"]),
    ],
)
def test_each_order_ranks_the_chains(repo, load, options, order):
    load(a=RISKS)
    assert [each.failure.text for each in repo.rank(**options)] == order


def test_fmeas_are_ranked_separately_and_merging_gives_a_warning(door, run, load):
    assert [each.place for each in door.rank()] == [1, 1, 1]
    merged = run("rank", "--merge", "--by", "rpn", "--json")
    assert [(each["place"], each["rpn"]) for each in merged.json] == [(1, 120), (2, 108), (3, 60)]
    assert "only roughly comparable" in merged.stderr
    load(five="Failure Mode | Effect | Severity (1-5)\nSags | Rubs | 3")
    assert "different scales" in run("rank", "--merge", status=2).stderr


def test_a_ranking_by_revised_ratings_warns_about_actions_not_taken(door, run):
    door.add_action("pawl", 4, "Harden it")
    door.update_action("pawl", 4, occurrence=1)
    assert "1 chain has revised ratings, but no action recorded as taken" in run("rank", "--after").stderr
    door.update_action("pawl", 4, taken="Hardened")
    assert run("rank", "--after").stderr == ""
