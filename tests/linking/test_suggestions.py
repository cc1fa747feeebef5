"""Links between failures that teams worded differently."""

import pytest
from worksheets import BOM, DOOR, HEAD, LATCH, PAWL, ends, pairs, titled

import fmeagraph

STEPS = "Step | Part | Machine | Failure Mode | Effect | S | Cause"


def suggested(repo):
    return {(link.lower.text, link.upper.text) for link in repo.links(status="suggested")}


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


def test_each_mode_takes_its_best_counterpart_and_never_its_opposite(repo, load):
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


def test_two_files_and_no_bom_lead_to_a_parent(repo, load):
    load(latch=LATCH, pawl=pawl("Pawl | Pawl tooth sheared | Latch lets go | 6\nPawl | Cracked | Noise | 3"))
    assert (pairs(repo), len(suggested(repo))) == (set(), 2)
    (found,) = repo.suggested_parents()
    assert (found.item, found.relation, found.other, len(found.links)) == ("Pawl", "parent", "Latch", 2)
    assert repo.set_parent(found.item_id, found.other_id).parents == ("Latch",)
    assert (pairs(repo), repo.suggested_parents()) == ({("Pawl", "Latch lets go", "Latch")}, [])
    load(latch=LATCH + "\nLatch | Rattles | Noise | 3", pawl=PAWL)
    assert len(pairs(repo)) == 2
    assert repo.reset_item("Pawl").parents == ()
    assert pairs(repo) == set()


def test_general_wording_links_nothing_and_leaves_the_placing_to_a_person(repo, load):
    load(a=titled("Mirror", "Mirror | Cracked | Noise | 3"), b=titled("Pump", "Pump | Noise | Complaint | 3 | Cracked"))
    assert repo.links(status="linked") == []
    assert not any(line.link and line.link.near_certain for line in repo.document_map().lines)


@pytest.mark.parametrize(("parts", "parents"), [(["Pump"], 1), (["Pump", "Fan", "Lamp"], 0)])
def test_a_cause_that_many_items_have_implies_no_parent(repo, load, parts, parents):
    others = "\n".join(f"{part} | Stops | Complaint | 3 | Thermal runaway of the driver" for part in parts)
    load(a=titled("Mirror", "Mirror | Thermal runaway of the driver | Smoke | 3"), b=f"{HEAD}\n{others}")
    assert len(repo.suggested_parents()) == parents


def test_two_names_can_be_made_one_item(repo, load):
    load(bom=BOM, latch=LATCH, pawl=titled("Ratchet catch", "Ratchet catch | Pawl tooth shears | Scrap | 6"))
    assert repo.merge_items("Ratchet catch", "Pawl").parents == ("Latch",)
    assert pairs(repo) == {("Ratchet catch", "Pawl tooth shears", "Latch")}


def test_a_parent_replaces_the_boms_and_cannot_make_a_loop(door):
    assert door.set_parent("Spring", "Hinge").parents == ("Hinge",)
    with pytest.raises(fmeagraph.BadInput, match="would make a loop"):
        door.set_parent("Door", "Pawl")


def test_an_fmea_does_not_put_one_of_a_boms_items_under_its_neighbour(repo, load):
    load(
        bom=BOM,
        latch="Next Higher Level | Focus Element | Next Lower Level | Failure Mode | Cause\nDoor | Latch | Hinge | Sticks | Sags",
    )
    assert repo.show("D-120").parents == ("Door",)


@pytest.fixture
def waiting(repo, load):
    """Two suggestions. The better worded one raises nothing."""
    load(
        bom=BOM,
        door=DOOR + "\nDoor | Squeaks | Annoyance | 3 | Hinge bush worn",
        latch=LATCH,
        hinge=titled("Hinge", "Hinge | Worn hinge bush | Squeaks | 3"),
        pawl=pawl("Pawl | Tooth sheared off | Scrap | 4"),
    )
    return repo


def test_review_puts_first_what_would_raise_a_severity_most(waiting):
    assert [(each.lower.text, each.severity, each.would_be) for each in waiting.pending_links()] == [
        ("Tooth sheared off", 4, 10), ("Worn hinge bush", 3, 3),
    ]  # fmt: skip


def test_an_accepted_suggestion_lasts_and_turns_suspect_when_an_end_changes(waiting, load):
    waiting.accept_links(waiting.pending_links()[0].id)
    load(pawl=pawl("Pawl | Rattles | Noise | 2\nPawl | Tooth sheared off | Scrap | 5"))
    assert waiting.trace("Tooth sheared off").severity == 10
    load(pawl=pawl("Pawl | Rattles | Noise | 2\nPawl | Tooth bent | Scrap | 5"))
    assert [link.lower.text for link in waiting.links(status="suspect")] == ["Tooth bent"]


THESAURUS = """
@prefix : <urn:fmeagraph:thesaurus:> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
:pawl a skos:Concept ; skos:prefLabel "pawl" ; skos:altLabel "klinke" ; skos:hiddenLabel "PWL" .
:shear skos:altLabel "gronked" .
"""


def test_a_users_thesaurus_is_kept_in_the_repository_and_used(repo, load, run, tmp_path):
    load(
        bom=BOM,
        latch=titled("Latch", "Latch | Lets go | Opens | 9 | Pawl shears"),
        pawl=pawl("Pawl | Klinke gronked | Scrap | 6"),
    )
    assert suggested(repo) == set()
    (tmp_path / "ours.ttl").write_text(THESAURUS, encoding="utf-8-sig")
    run("use", "thesaurus", "ours.ttl")
    (tmp_path / "ours.ttl").unlink()
    assert suggested(repo) == {("Klinke gronked", "Pawl shears")}
    assert {hit.text for hit in repo.similar("PWL", limit=2)} == {"Klinke gronked", "Pawl shears"}
    run("use", "thesaurus", "--default")
    assert suggested(repo) == set()


@pytest.mark.parametrize(("text", "cause"), [(":a :b", "is not valid Turtle"), ("# Nothing", "gives no SKOS label")])
def test_a_faulty_thesaurus_is_refused_and_changes_nothing(door, run, tmp_path, text, cause):
    (tmp_path / "ours.ttl").write_text(text)
    assert cause in run("use", "thesaurus", "ours.ttl", status=2).stderr
    assert [each.source for each in door.settings()] == [None] * 4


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
