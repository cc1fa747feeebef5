"""Adding, changing and removing rows."""

import pytest
from worksheets import chains

import fmeagraph


def test_an_fmea_from_nothing(repo, run):
    run("new", "Hinge", "--kind", "dfmea")
    run(
        "edit",
        "add",
        "Hinge",
        "item=Hinge > Pin",
        "function=Carry the door",
        "mode=Wears",
        "effect=Door sags",
        "s=6",
        "cause=Too soft",
    )
    run(
        "edit",
        "add",
        "Hinge",
        "--after",
        1,
        "cause=No grease",
        "o=3",
        "root_cause=No grease nipple",
        "mechanism=Galling",
    )
    run("edit", "set", "Hinge", 2, "prevention+=Sealed bush", "d=4")
    run("edit", "set", "Hinge", 2, "prevention+=Grease groove")
    rows = repo.rows()
    assert chains(rows) == [
        ("Pin", "Wears", ["Door sags"], 6, "Too soft", None, None),
        ("Pin", "Wears", ["Door sags"], 6, "No grease", 3, 4),
    ]
    assert rows[1].prevention_controls == ("Sealed bush", "Grease groove")
    assert [ref.text for ref in repo.trace("No grease nipple").ends[0].path] == [
        "No grease nipple",
        "No grease",
        "Galling",
        "Wears",
        "Door sags",
    ]
    assert repo.documents()[0].scale == "j1739-design"


@pytest.mark.parametrize(
    ("kind", "cells", "field"),
    [
        ("bom", {"item": "Pin", "parent": "Hinge"}, "item"),
        ("interfaces", {"from": "Pin", "to": "Bush"}, "from_item"),
        ("flow", {"step_number": 10, "step": "Pin"}, "step"),
        ("design", {"function": "Pin"}, "function"),
        ("characteristics", {"characteristic": "Pin", "class": "CC"}, "characteristic"),
        ("p-diagram", {"noise_factor": "Pin"}, "noise_factor"),
    ],
)
def test_anything_can_be_added_changed_and_removed(repo, kind, cells, field):
    made = repo.new("Hinge", kind=kind).id
    assert [each.type for each in repo.add_row(made, cells).changes.rows] == ["added"]
    renamed = repo.rename(made, field, "pin", "Pins").changes.rows
    assert [cell.after for change in renamed for cell in change.cells if cell.name == field and cell.after] == ["Pins"]
    assert [each.type for each in repo.drop(made, field, "Pins").changes.rows] == ["removed"]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("severity=11", "not a whole number from 1 to 10"),
        ("sevrity=3", "severity"),
        ("rpn=4", "calculated from the ratings"),
        ("mode=", "belongs to a failure mode"),
        ("target_date=03/04/2027", "day and month are unclear"),
        ("cause=Pawl tooth shears", "They must differ"),
        ("cause+=More", "has only one entry"),
    ],
)
def test_a_bad_edit_is_refused_and_changes_nothing(door, run, cells, cause):
    assert cause in run("edit", "set", "pawl", 4, cells, status=2).stderr
    assert len(door.history("pawl")) == 1


def test_a_bom_of_levels_keeps_its_shape(door):
    door.add_row("bom", {"item": "Rivet", "parent": "Latch"})
    assert [door.show(name).parents for name in ("Rivet", "D-120", "D-112")] == [("Latch",), ("Door",), ("Latch",)]
    with pytest.raises(fmeagraph.BadInput, match="has parts under it"):
        door.drop("bom", "item", "Latch")


def test_an_edit_on_a_stale_revision_is_refused(door):
    door.change_rows("pawl", 4, {"severity": 7}, based_on=1)
    with pytest.raises(fmeagraph.Stale, match="now at revision 2"):
        door.change_rows("pawl", 4, {"severity": 8}, based_on=1)
