"""Scales, ranking, actions, hazards and machinery."""

import math

import pytest
from worksheets import BOM, DOOR, HEAD, LATCH, ends, titled

import fmeagraph


@pytest.mark.parametrize(
    ("given", "rank"),
    [
        ({"per_1000": 2}, 5), ({"per_1000": 3}, 6), ({"per_1000": 60}, 10), ({"per_1000": 0.001}, 1), ({"one_in": 500}, 5),
        ({"per_1000": 2, "scale": "aiag4-design"}, 6), ({"per_1000": 0.0001, "scale": "aiag4-design"}, 2),
        ({"per_1000": 0, "scale": "aiag4-design"}, 1),
        ({"one_in": 2000, "scale": "aiag-older"}, 4), ({"one_in": 1999, "scale": "aiag-older"}, 5),
        ({"cpk": 1.33}, 3), ({"cpk": 1.32}, 4), ({"cpk": 0.32}, 10), ({"cpk": 2}, 1),
        ({"mtbf": 350}, 6), ({"mtbf": 349}, 7), ({"mtbf": 25000}, 1), ({"mtbf": 120, "required_time": 120}, 7),
        ({"mtbf": 10000, "scale": "ford-machinery"}, 2), ({"mtbf": 10001, "scale": "ford-machinery"}, 1),
        ({"mtbf": 1.5, "scale": "ford-machinery"}, 10), ({"one_in": 1000, "scale": "ford-machinery"}, 8),
        ({"downtime": "4h"}, 7), ({"downtime": "40min"}, 5), ({"downtime": "8h"}, 7), ({"downtime": "9 hours"}, 8),
        ({"downtime": "3.5h"}, 6), ({"downtime": "3.5h", "scale": "ford-machinery"}, 7),
        ({"downtime": "20min", "bad_parts": "3h"}, 7), ({"repair": "45min"}, 7),
    ],
)  # fmt: skip
def test_a_figure_earns_its_rank(repo, given, rank):
    assert [each.rank for each in repo.rate(**given)] == [rank]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--downtime", "40"], "with its unit"),
        (["--cpk", "1", "--scale", "j1739-design"], "These have: aiag-older"),
        (["--per-1000", "2000"], "cannot be 2000"),
        (["--one-in", "50000", "--scale", "ford-machinery"], "only ranks 7 and above"),
        ([], "Give something to rate"),
    ],
)
def test_what_cannot_be_rated_is_refused(run, flags, cause):
    assert cause in run("rate", *flags, status=2).stderr


OURS = '[ours]\ntop = 5\nper_1000 = { 5 = 100, 3 = 1, 1 = 0.1 }\n[ours.severity]\n5 = "Unsafe"\n'


def test_a_teams_own_scale_is_named_by_an_fmea_and_survives_an_export(door, run, write, tmp_path):
    (tmp_path / "ours.toml").write_text(OURS)
    run("use", "scales", "ours.toml")
    assert (door.rate(per_1000=0.5, scale="ours")[0].rank, door.scales("ours")[0].severity) == (3, {"5": "Unsafe"})
    (result,) = door.import_files(
        write("hinge.csv", titled("Hinge", "Hinge | Sags | Rubs | 5 | Soft pin | 5 | 5")), scale="ours"
    )
    door.export("out.csv", "hinge")
    door.import_files("out.csv")
    assert [each.scale for each in door.documents()].count("ours") == 2
    assert door.rows(result.document)[0].action_priority is None
    (tmp_path / "ours.toml").write_text(OURS.replace("3 = 1,", "3 = 0.01,"))
    assert "must get worse as the rank rises" in run("use", "scales", "ours.toml", status=2).stderr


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
def test_the_orders(repo, load, options, order):
    load(a=RISKS)
    assert [each.failure.text for each in repo.rank(**options)] == order


def test_fmeas_are_ranked_apart_unless_merging_is_asked_for_and_said(door, run, load):
    assert [each.place for each in door.rank()] == [1, 1, 1]
    merged = run("rank", "--merge", "--by", "rpn", "--json")
    assert [(each["place"], each["rpn"]) for each in merged.json] == [(1, 120), (2, 108), (3, 60)]
    assert "only roughly comparable" in merged.stderr
    load(five="Failure Mode | Effect | Severity (1-5)\nSags | Rubs | 3")
    assert "different scales" in run("rank", "--merge", status=2).stderr


@pytest.fixture
def redundant(repo, load):
    head = f"{HEAD} | Second Cause | Second Failure"
    rows = """
        Door | Opens while driving | Occupant falls out | 10 | Striker pulls out | 2 | 3
             |                     |                    |    | Pawl shears       | 2 | 3 | Safety catch bent
        Door | Lock is dead        | Theft; Cannot enter | 7 | Fuse blows        | 2 | 3
        Door | Hinge pin snaps     | Door falls off     | 9  | Fuse blows        | 2 | 3 | | Other hinge broken
    """
    load(door=titled("Door", rows, head=head))
    return repo


def test_single_points_need_no_second_failure(redundant):
    assert [(each.failure.text, each.severity) for each in redundant.single_points()] == [("Striker pulls out", 10)]


def test_a_trace_shows_the_second_failure(redundant, run):
    assert [end.needs for end in redundant.trace("Pawl shears").ends] == [("Safety catch bent",)]
    assert "Only together with: Safety catch bent" in run("trace", "Pawl shears").stdout


def test_common_causes_reach_several_effects(redundant):
    (root,) = redundant.common_causes()
    assert (root.failure.text, {ref.text for ref in root.effects}) == (
        "Fuse blows",
        {"Theft", "Cannot enter", "Door falls off"},
    )


def test_a_single_point_is_the_lowest_failure_of_the_chain(door):
    assert [each.failure.text for each in door.single_points()] == ["Tooth too soft"]
    assert [each.failure.text for each in door.single_points("latch")] == ["Pawl tooth shears"]


def test_an_action_through_two_rounds(door, run):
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


def test_actions_as_worksheets_have_them(repo, load):
    load(
        a="""
        Failure Mode | Effect | Action            | Responsibility & Target Date | Action Taken
        Bends        | Rub    | None: proven      |                              |
        Sags         | Rub    | Stiffen the arm   | Test engineer, 15/05/2020    | In progress
        Cracks       | Rub    | Thicken the wall  | Designer 01/02/2020          | Wall now 3 mm
    """
    )
    assert [(e.text, e.owner, e.target_date, e.status, e.overdue) for e in repo.actions()] == [
        ("Stiffen the arm", "Test engineer", "2020-05-15", "open", True),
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


@pytest.mark.parametrize(
    ("status", "expected"),
    [
        *((text, None) for text in ("To be eliminated", "Cannot be eliminated", "Partly reduced", "Accepted?")),
        ("Closed - eliminated", "eliminated"),
        ("Accepted by the plant manager", "accepted"),
    ],
)
def test_a_hazard_is_closed_only_if_its_status_says_that_it_was(repo, load, status, expected):
    load(a=f"Hazard Analysis\nHazard | Effects | Severity | Occurrence | Status\nPinch | Bruise | 5 | 2 | {status}")
    assert [each.closed for each in repo.hazards()] == [expected]


HAZARDS = """
    System: | Door | Rating Scale: | hazard-20
    Hazard       | Cause              | Effects | Severity | Occurrence
    Run over     | Occupant falls out | Death   | 20       | 0.001
    Finger pinch | Gap at the hinge   | Bruise  | 5        | 0.1
"""


@pytest.fixture
def hazardous(repo, load):
    load(bom=BOM, door=DOOR, latch=LATCH, hazards=HAZARDS)
    return repo


def test_hazards_rank_by_their_index_and_name_the_failures_that_lead_to_them(hazardous):
    assert [(e.hazard.text, e.index, [ref.file for ref in e.failures]) for e in hazardous.hazards()] == [
        ("Finger pinch", 50, []), ("Run over", 2, ["door.csv"]),
    ]  # fmt: skip


def test_a_trace_notes_a_hazard_and_keeps_its_scale_out(hazardous):
    trace = hazardous.trace("Pawl tooth shears")
    assert (ends(trace), [ref.text for ref in trace.hazards]) == ([("Occupant falls out", 10)], ["Run over"])
    assert [end.text for end in hazardous.trace("Run over", down=True).ends] == ["Pawl tooth shears"]


@pytest.mark.parametrize(
    ("how", "lacking", "whole"),
    [
        ("eliminated", {}, {"evidence": "Gap closed"}),
        ("reduced", {"evidence": "Probe test"}, {"evidence": "Probe test", "occurrence": 0.01}),
        ("accepted", {"evidence": "Slight"}, {"evidence": "Slight", "by": "Chief engineer"}),
    ],
)
def test_each_way_of_closing_needs_its_evidence(hazardous, how, lacking, whole):
    with pytest.raises(fmeagraph.BadInput):
        hazardous.close_hazard("hazards", 4, how, **lacking)
    hazardous.close_hazard("hazards", 4, how, **whole)
    closed = hazardous.hazards()[0]
    assert (closed.closed, closed.revised_index) == (how, 5 if how == "reduced" else None)


PRESS = """
    Machinery FMEA
    Machine: | Press
    System     | Subsystem | Component | Part | MTBF  | MTTR   | Failure Mode | Effect                 | Loss
    Hydraulics | Pump      | Rotor     | Vane | 1,000 | 2      | Vane wears   | Cycle time grows       |
               |           | Shaft     | Key  | 1,000 | 2      | Key shears   | Machine down for a day |
    Controls   | Guarding  | Switch    | Cam  | 250   | 30 min | Cam loose    | Hand reaches the die   | Safety
               | Panel     | Relay     | Coil |       |        | Coil open    | Lamp dark              |
"""


def test_an_mtbf_that_may_have_a_point_for_thousands_gets_a_warning(repo, load):
    load(press=PRESS.replace("1,000", "1.000"))
    assert repo.machine("press").warnings[0] == 'Row 4: the point in the MTBF "1.000" was read as a decimal point.'


def test_a_machine_is_its_subsystems_in_series(repo, load):
    load(press=PRESS)
    machine = repo.machine("press", hours=250)
    assert [(each.name, round(each.reliability, 2)) for each in machine.subsystems] == [
        ("Guarding", 0.37),
        ("Pump", 0.78),
    ]
    assert (machine.weakest, machine.whole.mtbf, machine.whole.mttr) == ("Guarding", 200, pytest.approx(0.8))
    assert machine.whole.reliability == pytest.approx(math.exp(-1) * math.exp(-0.25))
    assert machine.warnings == ("Panel has no MTBF, so the machine is less reliable than is shown.",)
    assert max(item.depth for item in repo.items()) == 4


def test_a_machines_modes_by_loss(repo, load):
    load(press=PRESS)
    losses = repo.machine("press").losses
    assert len(losses) == 9
    assert {name: [ref.text for ref in modes] for name, modes in losses.items() if modes} == {
        "safety": ["Cam loose"], "reduced cycle": ["Vane wears"], "breakdown": ["Key shears"], "not stated": ["Coil open"],
    }  # fmt: skip


def test_roots_are_the_same_when_the_fmeas_are_traced_in_batches(door, monkeypatch):
    monkeypatch.setattr("fmeagraph.trace.roots._BATCH", 1)
    assert [(each.failure.text, each.severity) for each in door.single_points()] == [("Tooth too soft", 10)]


def test_a_hazard_whose_index_rises_is_not_reduced(repo, load):
    load(a="Hazard Analysis\nHazard | Effects | Severity | Occurrence\nPinch | Bruise | 5 | 2")
    with pytest.raises(fmeagraph.BadInput, match="lower S x O"):
        repo.close_hazard("a.csv", 3, "reduced", evidence="Probe test", severity=4, occurrence=3)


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


def test_a_ranking_on_revised_ratings_says_which_are_only_forecast(door, run):
    door.add_action("pawl", 4, "Harden it")
    door.update_action("pawl", 4, occurrence=1)
    assert "1 chain has revised ratings, but no action recorded as taken" in run("rank", "--after").stderr
    door.update_action("pawl", 4, taken="Hardened")
    assert run("rank", "--after").stderr == ""
