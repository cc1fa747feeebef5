"""Tracing failures up to end effects and down to root causes."""

import pytest
from worksheets import BOM, HEAD, PAWL, ends, titled

import fmeagraph


def test_a_trace_climbs_every_level_and_propagates_severity(door):
    trace = door.trace("Tooth too soft")
    (end,) = trace.ends
    assert (end.text, end.severity, end.stops_short, end.certain, trace.severity) == (
        "Occupant falls out",
        10,
        None,
        True,
        10,
    )
    assert list(dict.fromkeys(ref.file for ref in end.path)) == ["pawl.csv", "latch.csv", "door.csv"]
    assert (end.path[0].role, end.path[-1].role, end.row) == ("cause", "effect", 4)
    assert (trace.tree[0].rated, trace.tree[0].reaches) == (6, 10)
    assert door.rows("pawl")[0].severity == 6


def test_a_trace_goes_down_to_root_causes(door):
    trace = door.trace("Occupant falls out", down=True)
    assert [(end.text, end.role, end.severity) for end in trace.ends] == [("Tooth too soft", "cause", 10)]


def test_a_shared_effect_does_not_lead_back_down_into_a_sibling(door, load):
    load(spring=titled("Spring", "| Spring snaps | Latch lets go\\nLoud bang | 9 | Fatigue"))
    assert "Loud bang" in dict(ends(door.trace("Fatigue")))
    assert ends(door.trace("Tooth too soft")) == [("Occupant falls out", 10)]


def test_a_whole_item_includes_its_parts(door):
    assert [ref.text for ref in door.trace("Latch").start] == ["Latch lets go", "Pawl tooth shears"]
    with pytest.raises(fmeagraph.NotFound, match="No FMEA has a failure of Hinge"):
        door.trace("Hinge")


def test_an_effect_has_the_severity_of_the_chain_that_reaches_it(repo, load):
    load(a=f"{HEAD}\nPump | Seizes | No flow | 8 | Grit\nPump | Slips | No flow | 5 | Wear")
    assert [ends(repo.trace(cause)) for cause in ("Grit", "Wear")] == [[("No flow", 8)], [("No flow", 5)]]


def test_a_chain_that_stops_short_gives_the_reason(door, load):
    load(spring=titled("Spring", "| Sags | Feels odd | 3 | Creep\n| Rusts ||| Salt"))
    assert door.trace("Creep").ends[0].stops_short == "not linked to anything in door.csv or latch.csv"
    assert door.trace("Salt").ends[0].stops_short == "no effect is recorded"


def test_a_chain_stops_short_where_the_next_fmea_is_missing(repo, load):
    load(bom=BOM, pawl=PAWL)
    assert repo.trace("Tooth too soft").ends[0].stops_short == "no FMEA is known for Latch, which this is part of"


def test_a_diamond_reaches_its_end_once(repo, load):
    rows = "| Left arm drops | Frame falls | 9 | Pin shears\n| Right arm drops | Frame falls | 7 | Pin shears"
    load(a=titled("Frame", rows))
    trace = repo.trace("Pin shears")
    assert ends(trace) == [("Frame falls", 9)]
    assert [ref.text for ref in trace.ends[0].path] == ["Pin shears", "Left arm drops", "Frame falls"]


def test_sixty_diamonds_in_a_row_are_not_enumerated(repo, load):
    load(
        a=titled("Net", "\n".join(f"| {side} {i} | Stage {i + 1} | 8 | Stage {i}" for i in range(60) for side in "LR"))
    )
    trace = repo.trace("Stage 0")
    assert ends(trace) == [("Stage 60", 8)]
    assert len(trace.ends[0].path) == 121
    assert len(trace.tree) == 241


def test_a_cycle_with_an_exit_ends_at_the_exit(repo, load):
    load(a=titled("Bearing", "| Heat | Wear | 4 | Friction\n| Friction | Seizure | 8 | Wear"))
    for start in ("Heat", "Wear", "Friction"):
        trace = repo.trace(start)
        assert (ends(trace), trace.severity) == ([("Seizure", 8)], 8)
    assert repo.trace("Seizure", down=True).ends[0].stops_short == "the chain loops back on itself"


def test_a_closed_cycle_of_links_is_reported(door):
    door.add_link("Occupant falls out", "Tooth too soft")
    (end,) = door.trace("Tooth too soft").ends
    assert (end.stops_short, end.severity) == ("the chain loops back on itself", 10)


def test_suggestions_change_no_answer_unless_asked_for(repo, load):
    row = "| Cracked | Weak | 5 | {}"
    latch = titled("Latch", "| Lets go | Opens | 9 | Cracked")
    load(bom=BOM, latch=latch, pawl=titled("Pawl", row.format("Quench")), spring=titled("Spring", row.format("Flex")))
    plain, with_suggestions = repo.trace("Quench"), repo.trace("Quench", suggested=True)
    assert (ends(plain), plain.unconfirmed) == ([("Weak", 5)], 1)
    assert [(end.text, end.certain) for end in with_suggestions.ends] == [("Opens", False), ("Weak", True)]


def test_a_chain_ten_thousand_deep_is_traced(repo, load, run):
    rows = (f"Belt | Tooth {n + 1} slips | Tooth {n + 2} slips | 7 | Tooth {n} slips" for n in range(0, 10_000, 2))
    load(belt="Item | Failure Mode | Effect | S | Cause\n" + "\n".join(rows))
    (end,) = repo.trace("Tooth 0 slips").ends
    assert (end.text, end.severity, len(end.path)) == ("Tooth 10000 slips", 7, 10_001)
    assert "1 root cause" in run("trace", "Tooth 10000 slips", "--down").stdout
