"""Answers can be undone one at a time."""

import pytest

import fmeagraph


def test_undo_goes_back_one_answer_at_a_time(horn):
    states = [(horn.links(), horn.document_map(), horn.items())]
    suggested = [each.id for each in horn.links(status="suggested")]
    for answer in (
        lambda: horn.accept_links(suggested[:2]),
        lambda: horn.reject_links(suggested[0]),
        lambda: horn.place_document("line.csv", "horn.csv", under=False),
        lambda: horn.set_parent("Disc horn 12V", "Audible warning"),
    ):
        answer()
        states.append((horn.links(), horn.document_map(), horn.items()))
    assert horn.last_answer().what == "set the parent of Disc horn 12V"
    for state in states[-2::-1]:
        undone = horn.undo_answer()
        assert (horn.links(), horn.document_map(), horn.items()) == state
    assert (undone.what, horn.last_answer()) == ("accepted 2 links", None)
    with pytest.raises(fmeagraph.NotFound, match="no answer by quality engineer"):
        horn.undo_answer()


def test_undo_reverts_only_the_users_own_answer_and_not_if_another_user_answered_later(horn):
    first, second, *_ = (each.id for each in horn.links(status="suggested"))
    horn.accept_links(first)
    horn.accept_links(second)
    with fmeagraph.open(user="design engineer") as other:
        other.reject_links(first)
    horn.undo_answer()
    assert [(each.id, each.status) for each in horn.links() if each.by == "person"] == [(first, "rejected")]
    with pytest.raises(fmeagraph.BadInput, match="design engineer has answered it since"):
        horn.undo_answer()
