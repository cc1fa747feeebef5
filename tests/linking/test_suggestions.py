"""Links are suggested between failures that have different wordings."""

import pytest
from worksheets import BOM, DOOR, LATCH, PAWL, ends, pairs, titled

from tests.linking.link_lookup import suggested

STEPS = "Step | Part | Machine | Failure Mode | Effect | S | Cause"


def pawl(rows):
    return titled("Pawl", rows)


@pytest.mark.parametrize("mode", ["Shearing of pawl teeth", "PAWL TOOTH SHEARED", "Pawl toth shears", "Tooth shears"])
def test_a_reworded_failure_is_suggested_and_changes_no_answer(repo, load, mode):
    load(bom=BOM, door=DOOR, latch=LATCH, pawl=pawl(f"Pawl | {mode} | Scrap | 6"))
    assert suggested(repo) == {(mode, "Pawl tooth shears")}
    start = repo.rows("pawl")[0].ids.mode
    assert ends(repo.trace(start)) == [("Scrap", 6)]
    assert ends(repo.trace(start, suggested=True))[0] == ("Occupant falls out", 10)


def test_a_paraphrase_is_near_certain_only_with_an_effect_that_both_rows_share(repo, load):
    load(bom=BOM, latch=LATCH, pawl=pawl("Pawl | Catch nose gives way | Scrap | 9"))
    assert repo.link_candidates("Catch nose gives way")[0].score < 0.7
    load(pawl=pawl("Pawl | Catch nose gives way | Latch lets go | 9"))
    (link,) = repo.links(status="suggested")
    assert link.why.partition("; ")[2] == 'both lead to "Latch lets go"; both are S 9; Pawl is part of Latch'
    assert link.score > 0.9


def test_each_mode_gets_its_best_match_and_never_its_opposite(repo, load):
    load(
        bom=BOM,
        latch=titled(
            "Latch", "Latch | Sticks | Door stuck | 7 | Pawl clearance too large\n| | | | Pawl clearance too small"
        ),
        pawl=pawl("Pawl | Excessive gap | Sticks | 7\nPawl | Insufficient gap | Sticks | 7"),
    )
    assert suggested(repo) == {
        ("Excessive gap", "Pawl clearance too large"),
        ("Insufficient gap", "Pawl clearance too small"),
    }


def test_different_numbers_are_different_failures(repo, load):
    load(
        bom=BOM,
        latch=titled("Latch", "Latch | Sticks | Stuck | 7 | Rivet 1 loose"),
        pawl=pawl("Pawl | Rivet 2 loose | Sticks | 7"),
    )
    assert suggested(repo) == set()


def test_process_machine_and_flow_links_are_suggested(repo, load):
    load(
        bom=BOM,
        pawl=PAWL,
        pfmea=f"""{STEPS}
            Harden | Pawl | Furnace F-2 | Teeth too soft | Shearing of pawl tooth | 6 | Furnace temperature too low
            Harden | Pawl | Furnace F-2 | Scale left on the face | Rework | 3 | Air leak
            Plate  | Pawl |             | Plating peels | Rust | 4 | Face has scale left""",
        mfmea=titled("Furnace F-2", "Heater | Low furnace temp | Line stops | 6", kind="Machinery", label="Machine"),
    )
    assert suggested(repo) == {
        ("Teeth too soft", "Tooth too soft"),
        ("Shearing of pawl tooth", "Pawl tooth shears"),
        ("Low furnace temp", "Furnace temperature too low"),
        ("Scale left on the face", "Face has scale left"),
    }


def test_a_flow_joins_the_steps_of_two_pfmeas(repo, load):
    load(
        bom=BOM,
        flow="Op | Operation | Part\n10 | Blank pawl | Pawl\n20 | Rivet latch | Latch",
        press=titled("Pawl", "Blank pawl | | | Burr on the pivot hole | Rework | 4", kind="Process", head=STEPS),
        line=titled(
            "Latch", "Rivet latch | | | Pawl binds | Scrap | 7 | Burr on the pivot hole", kind="Process", head=STEPS
        ),
    )
    assert pairs(repo) == {("Blank pawl", "Burr on the pivot hole", "Rivet latch")}


def test_a_neighbours_cause_is_suggested_across_an_interface(repo, load):
    load(
        bom=BOM,
        hinge=titled("Hinge", "Hinge | Hinge pin worn | Rattle | 4"),
        latch=titled("Latch", "Latch | Misses the striker | Door ajar | 7 | Worn pin of the hinge"),
    )
    assert suggested(repo) == set()
    load(interfaces="From | To\nHinge | Latch")
    assert suggested(repo) == {("Hinge pin worn", "Worn pin of the hinge")}


def test_general_wording_makes_no_link_and_no_near_certain_placement(repo, load):
    load(a=titled("Mirror", "Mirror | Cracked | Noise | 3"), b=titled("Pump", "Pump | Noise | Complaint | 3 | Cracked"))
    assert repo.links(status="linked") == []
    assert not any(line.link and line.link.near_certain for line in repo.document_map().lines)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("Supply voltage > 9 V", "Supply voltage < 9 V"),
        ("Pawl offset +2 mm", "Pawl offset -2 mm"),
        ("Pawl speed ↓", "Pawl speed ↑"),
        ("Terminal B+ shorted to case", "Terminal B- shorted to case"),
    ],
)
def test_opposite_signs_are_neither_linked_nor_suggested(repo, load, ours, theirs):
    load(
        bom=BOM,
        latch=titled("Latch", f"Latch | Lets go | Opens | 9 | {theirs}"),
        pawl=titled("Pawl", f"Pawl | {ours} | Noise | 3"),
    )
    assert [each for each in repo.links() if each.lower.text == ours] == []


@pytest.mark.parametrize(("side", "status"), [("LH", "linked"), ("RH", "suggested")])
def test_the_left_parts_failure_is_not_the_right_ones(repo, load, side, status):
    load(
        bom="Level | Name\n0 | Frame\n1 | Bracket LH\n1 | Bracket RH",
        frame=titled("Frame", f"Frame | Bracket {side} detaches | Belt lost | 10 | Weld cracks at flange"),
        left=titled("Bracket LH", "Bracket LH | Weld cracks at flange | Noise | 3"),
    )
    assert [each.status for each in repo.links() if each.lower.role == "mode"] == [status]


@pytest.mark.parametrize(("hazard", "found"), [("Door opening while it is driven", 1), ("Door opens into traffic", 0)])
def test_only_close_wording_suggests_a_hazard_and_its_severity_is_not_compared(repo, load, hazard, found):
    load(
        door=titled("Door", "Door | Door opens while driving | Occupant falls out | 10"),
        hazards=f"Hazard Analysis\nItem: | Door\nHazard | Effect | S | O\n{hazard} | Injury | 2 | 3",
    )
    assert ["S 10" in each.why for each in repo.links()] == [False] * found


def test_a_general_mode_that_only_makes_scrap_is_less_likely_than_one_that_reaches_the_field(repo, load):
    def score(cause, effect):
        load(
            pawl=pawl(f"Pawl | Lets go | Door opens | 6 | {cause}"),
            pfmea=f"{STEPS}\nStamp | Pawl | | Cracked | {effect} | 6",
        )
        return repo.link_candidates("Cracked")[0].score

    in_the_plant = score("Tooth fractures", "Scrap")
    assert in_the_plant + 0.2 < min(score("Tooth fractures", "Field return"), score("Tooth cracks", "Scrap"))
