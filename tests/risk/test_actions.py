"""Actions: their rounds, owners, dates and statuses."""

import pytest

import fmeagraph


def test_two_rounds_of_action_revise_the_ratings(door, run):
    run("action", "add", "pawl", 4, "Harden the tooth", "--owner", "Metallurgist", "--target-date", "2020-05-01")
    run("action", "add", "door", 4, "Add a switch", "--owner", "Body engineer", "--target-date", "2999-01-01")
    assert [each.text for each in door.actions(overdue=True)] == ["Harden the tooth"]
    run("action", "set", "pawl", 4, "--taken", "Carburised", "--occurrence", 2)
    run("action", "add", "pawl", 4, "Test every lot", "--owner", "Metallurgist")
    run("action", "set", "pawl", 5, "--taken", "Lot test added", "--detection", 3)
    assert [(e.round, e.status, e.overdue) for e in door.actions(owner="metallurgist")] == [
        (1, "completed", False),
        (2, "completed", False),
    ]
    assert [each.rpn for after in (False, True) for each in door.rank("pawl", after=after)] == [6 * 4 * 5, 6 * 2 * 3]


def test_owners_dates_and_statuses_are_read_from_a_worksheet(repo, load):
    load(
        a="""
        Failure Mode | Effect | Action            | Responsibility & Target Date | Action Taken
        Bends        | Rub    | None: proven      |                              |
        Sags         | Rub    | Stiffen the arm   | Tool room, 15/05/2020    | In progress
        Cracks       | Rub    | Thicken the wall  | Designer 01/02/2020          | Wall now 3 mm
    """
    )
    assert [(e.text, e.owner, e.target_date, e.status, e.overdue) for e in repo.actions()] == [
        ("Stiffen the arm", "Tool room", "2020-05-15", "open", True),
        ("Thicken the wall", "Designer", "2020-02-01", "completed", False),
    ]


@pytest.mark.parametrize(
    ("status", "taken", "expected"),
    [
        *((text, "", "open") for text in ("To be completed", "Will be done in May", "80% complete", "Closed?")),
        *((text, "", "open") for text in ("Nicht erledigt", "Non terminé", "Partly implemented", "미완료")),
        *((text, "", "completed") for text in ("100% complete", "Closed, no change", "Erledigt", "Done 2026-05-01")),
        ("50%", "First samples made", "open"),
        ("", "In progress: the supplier's trial is in March", "open"),
        ("", "Awaiting the toolmaker's quotation", "open"),
        ("", "Open gap cut by 20% with a shim", "completed"),
        ("Closed", "Waiting time after curing raised to 2 h", "completed"),
    ],
)
def test_an_action_is_completed_only_once_it_is_done(repo, load, status, taken, expected):
    load(a=f"Failure Mode | Effect | Action | Status | Action Taken\nSags | Rub | Stiffen it | {status} | {taken}")
    assert [each.status for each in repo.actions()] == [expected]


def test_a_further_round_of_action_stays_with_its_own_step(repo, load):
    rows = (
        "10 | Wash | Dirty | Leaks | 7 | Cold bath | 3 | Heat it\n50 | Wash | Dirty | Leaks | 7 | Cold bath | 5 | None"
    )
    load(a=f"Op No. | Process Step | Failure Mode | Effect | S | Cause | O | Action\n{rows}")
    repo.add_action("a.csv", 2, "Add an alarm")
    assert [(row.cells["step_number"], row.occurrence, row.action) for row in repo.rows()][1] == (
        "10",
        3,
        "Add an alarm",
    )


def test_an_action_cannot_have_been_completed_in_the_future(door):
    door.add_action("pawl", 4, "Harden it")
    with pytest.raises(fmeagraph.BadInput, match="in the future"):
        door.update_action("pawl", 4, taken="Hardened", completion_date="2999-01-31")
