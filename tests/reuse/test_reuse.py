"""Lessons, suggestions from similar items, and copies that follow their source."""

import pytest
from worksheets import HEAD, chains, titled

import fmeagraph

LONG = f"{HEAD} | Prevention | Action Taken | S | O | D"
OLD = """
    Rear piston | Seizes in bore | Brake drags | 8 | Corrosion of plating | 6 | 7 | Salt spray test | Twin-lip boot | 8 | 2 | 3
                |                |             |   | Bore too small       | 3 | 3
    Rear piston | Cracks         | Fluid loss  | 10 | Wall too thin       | 2 | 4
    Piston seal | Swells         | Brake drags | 8 | Mineral oil          | 2 | 4
"""
LESSONS = (
    "No. | Part | Problem | Root Cause | Fix\nL-1 | Pawl | Pawl tooth shears | Case too shallow | Carburise longer"
)


def test_an_imported_lesson_is_tied_to_its_items_failure_and_found(door, load):
    load(lessons=LESSONS)
    (lesson,) = door.lessons("Latch")
    assert [(ref.text, ref.file) for ref in lesson.failures] == [("Pawl tooth shears", "pawl.csv")]
    assert door.similar("shallow case", role="lesson")[0].id == lesson.id
    assert door.tie_lesson("L-1", lesson.failures[0].id, undo=True).failures == ()
    load(lessons=LESSONS + "\nL-2 | Hinge | Sags | Soft pin | Harden it")
    assert [each.failures for each in door.lessons()] == [(), ()]


def test_an_added_lesson_is_tied_and_shown_with_its_failure(door, run):
    run("lesson", "add", "Teeth mushroomed in taxis", "--fix", "Test to 500,000 cycles", "--failure", "Tooth too soft")
    run("lesson", "add", "Hinges squeak", "--fix", "Use a PTFE bush", "--item", "Hinge")
    assert [each.text for each in door.lessons("Pawl")] == ["Teeth mushroomed in taxis"]
    assert [each.fix for each in door.similar("tooth too soft")[0].lessons] == ["Test to 500,000 cycles"]
    assert door.similar("squeaking")[0].chains[0].action_taken == "Use a PTFE bush"


def test_a_lesson_about_an_unknown_failure_is_not_half_stored(door):
    with pytest.raises(fmeagraph.NotFound):
        door.add_lesson("Rust", "Plate it", failures="zzzz")
    assert door.lessons() == []


def test_suggest_offers_what_a_similar_item_has_and_this_one_lacks(repo, load):
    load(
        old=titled("Rear caliper", OLD, head=LONG),
        new=titled("Front caliper", "Piston | Seized in its bore | Drag | 8 | Plating corrodes | 5 | 5"),
        lessons="Part | Problem | Fix\nPiston | Overheats on passes | Use phenolic\nPiston | Seizes in bore | Grease it",
    )
    found = repo.suggest("new")
    assert [(each.type, each.text, each.under, each.source.file, each.source.row) for each in found] == [
        ("lesson", "Overheats on passes", None, "lessons.csv", 2),
        ("mode", "Cracks", None, "old.csv", 6),
        ("cause", "Bore too small", "Seized in its bore", "old.csv", 5),
        ("action", "Twin-lip boot", "Plating corrodes", "old.csv", 4),
        ("control", "Salt spray test", "Plating corrodes", "old.csv", 4),
    ]
    action = found[3]
    assert (action.occurrence, action.detection, action.revised_occurrence, action.revised_detection) == (6, 7, 2, 3)


def test_suggest_compares_steps_with_steps(repo, load):
    load(
        a="Step | Failure Mode | Effect\nTighten cover bolts | Torque too low | Leak\nPaint | Runs | Rework",
        b="Step | Failure Mode | Effect\nTighten screws | Torque too high | Stripped",
    )
    assert [(each.item, each.text) for each in repo.suggest("b")] == [("Tighten screws", "Torque too low")]


@pytest.fixture
def family(repo, load):
    load(old=titled("Rear piston", OLD, head=LONG, number="P-100"))
    repo.new("Van piston", source="old", programme="V4")
    return repo


def test_a_copy_remembers_its_source_and_claims_none_of_its_work(family):
    row = family.rows("Van piston")[0]
    assert chains([row]) == [("Van piston", "Seizes in bore", ["Brake drags"], 8, "Corrosion of plating", 6, 7)]
    assert (row.action_taken, row.revised_occurrence) == (None, None)
    assert row.extra == {
        "Done in the source": "Twin-lip boot (then rated S 8, O 2, D 3)",
        "Copied from": "Rear piston, row 4",
    }
    assert family.updates() == []


def test_each_change_of_the_source_can_be_taken_or_declined(family, load, run):
    changed = OLD.replace("| 3 | 3", "| 5 | 3").replace("Piston seal | Swells ", "Dust boot | Tears ")
    (result,) = load(old=titled("Rear piston", changed, head=LONG, number="P-100"))
    assert "its copies are now behind: NEW-1 Van piston" in result.warnings[0]
    rerated, added, removed = family.updates("Van piston")
    assert [(each.type, each.text) for each in (rerated, added, removed)] == [
        ("re-rated", "Seizes in bore"), ("added", "Tears"), ("removed", "Swells"),
    ]  # fmt: skip
    assert "occurrence: 3 -> 5" in run("updates").stdout
    run("update", "take", rerated.id)
    run("update", "decline", removed.id)
    assert [each.id for each in family.updates()] == [added.id]
    run("update", "take", added.id)
    assert [(row.mode, row.occurrence) for row in family.rows("Van piston")] == [
        ("Seizes in bore", 6), ("Seizes in bore", 5), ("Cracks", 2), ("Swells", 2), ("Tears", 2),
    ]  # fmt: skip
    assert family.updates() == []


def test_a_copy_that_was_worked_on_in_a_spreadsheet_is_told_of_a_conflict(family, load, tmp_path):
    family.export("van.csv", "Van piston")
    path = tmp_path / "van.csv"
    path.write_text(path.read_text("utf-8").replace("Wall too thin,2", "Wall too thin,1"), "utf-8")
    assert family.import_files(path)[0].outcome == "revised"
    load(old=titled("Rear piston", OLD.replace("thin       | 2", "thin | 7"), head=LONG, number="P-100"))
    assert [(each.text, each.conflict) for each in family.updates()] == [("Cracks", "the copy has its own occurrence")]
