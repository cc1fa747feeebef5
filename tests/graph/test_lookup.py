"""Finding a failure from the words that a user types."""

import pytest
from worksheets import HEAD, LATCH, ends

import fmeagraph


def test_one_failure_under_several_linked_names_is_not_ambiguous(door):
    assert {ref.file for ref in door.trace("latch lets go").start} == {"pawl.csv", "latch.csv", "door.csv"}


def test_words_that_match_several_things_list_them(repo, load):
    load(a=f"{HEAD}\nTank | Leaks | Fire | 9\nHose | Leaks | Drip | 2")
    with pytest.raises(fmeagraph.Ambiguous, match=r"(?s)matches 2 things.*mode of Tank, a.csv row 2"):
        repo.trace("leaks")
    assert ends(repo.trace("hose leak")) == [("Drip", 2)]


def test_words_that_match_nothing_list_the_nearest(repo, load):
    load(latch=LATCH)
    with pytest.raises(fmeagraph.NotFound, match=r"The nearest:\n  \w+ Pawl tooth shears"):
        repo.trace("pawl toth sheers")


@pytest.mark.parametrize("words", ["", '"', "AND OR NEAR(", "*", "'; DROP TABLE nodes; --"])
def test_words_are_never_read_as_query_syntax(door, words):
    with pytest.raises(fmeagraph.NotFound):
        door.trace(words)
