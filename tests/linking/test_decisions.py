"""Users' decisions on links survive imports, and become suspect when a failure changes."""

import pytest
from worksheets import DOOR, HEAD, PAWL, ends, pairs, titled

import fmeagraph
from tests.linking.link_lookup import link_from


def test_an_added_link_survives_a_reimport(repo, load):
    pawl = titled("Pawl", "| Gives way | Nothing holds | 6 | Soft")
    load(door=DOOR, pawl=pawl)
    (link,) = repo.add_link("Gives way", "Latch lets go")
    assert (link.status, link.by, link.lower.role, link.upper.role) == ("linked", "person", "mode", "cause")
    assert link.why.startswith("accepted by quality engineer on 20")
    load(pawl=pawl.replace("| Gives", "| Bends | Jams | 4\n| GIVES"))
    assert ends(repo.trace("Soft"))[0] == ("Occupant falls out", 10)
    assert [(each.id, each.lower.row) for each in repo.links(status="linked")] == [(link.id, 5)]


def test_adding_a_link_that_exists_confirms_it(door):
    link = link_from(door, "Pawl tooth shears")
    (added,) = door.add_link(link.lower.id, link.upper.id)
    assert (added.id, added.by, len(door.links())) == (link.id, "person", 5)


def test_a_rejection_survives_reimport_and_removal(door, load):
    door.reject_links(link_from(door, "Pawl tooth shears").id)
    door.remove("pawl.csv")
    assert pairs(door, "rejected") == set()
    load(pawl=PAWL.replace("| 6 |", "| 7 |"))
    assert pairs(door, "rejected") == {("Pawl", "Pawl tooth shears", "Latch")}


def test_a_decision_turns_suspect_when_an_end_is_reworded(door, load):
    door.accept_links(link_from(door, "Pawl tooth shears").id)
    load(pawl=PAWL.replace("tooth shears", "tooth bends"))
    (link,) = door.links(status="suspect")
    assert link.lower.text == "Pawl tooth bends"
    assert '"Pawl tooth shears" now reads "Pawl tooth bends"' in link.why
    assert door.accept_links(link.id)[0].status == "linked"


def test_a_suspect_link_is_linked_again_if_the_wording_is_restored(door, load):
    door.accept_links(link_from(door, "Pawl tooth shears").id)
    load(pawl=PAWL.replace("tooth shears", "tooth bends"))
    load(pawl=PAWL)
    link = link_from(door, "Pawl tooth shears")
    assert (link.status, link.by) == ("linked", "person")


def test_a_link_with_a_deleted_end_is_suspect_and_can_only_be_rejected(door, load):
    door.accept_links(link_from(door, "Pawl tooth shears").id)
    load(pawl=titled("Pawl", "Pawl || Latch lets go | 6"))
    (link,) = door.links(status="suspect")
    assert (link.lower.text, link.lower.row) == ("Pawl tooth shears", 4)
    assert ends(door.trace("Occupant falls out", down=True, suggested=True))
    with pytest.raises(fmeagraph.BadInput, match="no longer in its FMEA"):
        door.accept_links(link.id)
    door.reject_links(link.id)
    assert door.links(status="suspect") == []


def test_one_unknown_id_changes_no_link(door):
    with pytest.raises(fmeagraph.NotFound, match="k000"):
        door.reject_links([door.links()[0].id, "k000"])
    assert pairs(door, "rejected") == set()


def test_a_failure_cannot_be_linked_to_itself(repo, load):
    load(a=f"{HEAD}\nLatch | Jams | Stuck")
    with pytest.raises(fmeagraph.BadInput, match="itself"):
        repo.add_link("Jams", "Jams")
