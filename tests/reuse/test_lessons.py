"""Recording lessons and tying them to failures."""

import pytest

import fmeagraph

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


def test_nothing_is_stored_for_a_lesson_about_an_unknown_failure(door):
    with pytest.raises(fmeagraph.NotFound):
        door.add_lesson("Rust", "Plate it", failures="zzzz")
    assert door.lessons() == []
