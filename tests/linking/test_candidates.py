"""Listing the link candidates of one failure."""

import pytest


def test_candidates_are_offered_where_none_is_suggested_and_any_can_be_accepted(horn):
    offered = horn.link_candidates("Paint flakes off", limit=8)
    assert [(each.status, each.upper.file) for each in offered] == [("candidate", "system.csv")] * 8
    assert [each.score for each in offered] == sorted((each.score for each in offered), reverse=True)
    horn.reject_links(offered[0].id)
    horn.accept_links(offered[-1].id)
    again = horn.link_candidates("Paint flakes off", limit=8)
    assert (again[0].upper, again[0].status) == (offered[-1].upper, "linked")
    assert offered[0].upper not in [each.upper for each in again]


@pytest.mark.parametrize("down", [True, False])
def test_the_candidates_of_a_cause_are_below_it(horn, down):
    assert horn.link_candidates("Air gap too large", down=down, limit=1)[0].lower.text == "Gap o/s"
