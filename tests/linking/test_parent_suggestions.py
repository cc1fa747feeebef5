"""Parent items that the links between two FMEAs suggest."""

import pytest
from worksheets import HEAD, LATCH, PAWL, pairs, titled

from tests.linking.link_lookup import suggested


def test_a_parent_is_suggested_from_two_fmeas_without_a_bom(repo, load):
    load(latch=LATCH, pawl=titled("Pawl", "Pawl | Pawl tooth sheared | Latch lets go | 6\nPawl | Cracked | Noise | 3"))
    assert (pairs(repo), len(suggested(repo))) == (set(), 2)
    (found,) = repo.suggested_parents()
    assert (found.item, found.relation, found.other, len(found.links)) == ("Pawl", "parent", "Latch", 2)
    assert repo.set_parent(found.item_id, found.other_id).parents == ("Latch",)
    assert (pairs(repo), repo.suggested_parents()) == ({("Pawl", "Latch lets go", "Latch")}, [])
    load(latch=LATCH + "\nLatch | Rattles | Noise | 3", pawl=PAWL)
    assert len(pairs(repo)) == 2
    assert repo.reset_item("Pawl").parents == ()
    assert pairs(repo) == set()


@pytest.mark.parametrize(("parts", "parents"), [(["Pump"], 1), (["Pump", "Fan", "Lamp"], 0)])
def test_a_cause_that_many_items_have_implies_no_parent(repo, load, parts, parents):
    others = "\n".join(f"{part} | Stops | Complaint | 3 | Thermal runaway of the driver" for part in parts)
    load(a=titled("Mirror", "Mirror | Thermal runaway of the driver | Smoke | 3"), b=f"{HEAD}\n{others}")
    assert len(repo.suggested_parents()) == parents
